// Checks pasted codes or a dropped file.

import { badge, counted, fill, grouped, h, heading, latestOnly, onSubmit, problem, table } from "./dom.js";
import { address, json, request } from "./http.js";
import { codeLink, reasons, suggestions } from "./verdict.js";

const codes = h("textarea", { id: "codes", class: "code", rows: 6, spellcheck: "false" });
const picker = h("input", { id: "file", type: "file", onchange: () => takeFile(picker.files[0]) });
const column = h("input", { id: "column", size: 14 });
const sheet = h("input", { id: "sheet", size: 14 });
const which = h(
  "form",
  { class: "row card", hidden: true, onsubmit: onSubmit(() => check(list)) },
  h("label", { for: "column" }, "Column"),
  column,
  h("label", { for: "sheet" }, "Sheet"),
  sheet,
  h("button", {}, "Check again"),
);
const results = h("div", { id: "results", "aria-live": "polite" });
const latest = latestOnly();
let list = null;

const url = (format) =>
  address("/api/v1/validate-file", { name: list.name, column: column.value, sheet: sheet.value, format });

function takeFile(file) {
  column.value = sheet.value = "";
  which.hidden = true;
  if (file) check(file);
}

function check(file) {
  list = file;
  fill(results, h("p", {}, `Checking ${file.name} …`));
  latest(
    () => json(url("json"), { method: "POST", body: file }),
    show,
    (message) => {
      which.hidden &&= !/--(column|sheet)/.test(message);
      fill(results, problem(message.replace(/ with --(column|sheet)/, " in the $1 field above")));
    },
  );
}

async function download(format) {
  try {
    const content = await (await request(url(format), { method: "POST", body: list })).blob();
    const link = h("a", {
      href: URL.createObjectURL(content),
      download: `${list.name.replace(/\.\w+$/, "")} checked.${format}`,
    });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  } catch (error) {
    results.prepend(problem(error.message));
  }
}

function row(verdict) {
  const orderable = ["valid", "on_request"].includes(verdict.status);
  const shown = orderable ? codeLink(verdict.code) : h("span", { class: "code" }, verdict.input.slice(0, 300));
  const typed = orderable && verdict.code !== verdict.input && h("small", {}, `typed as ${verdict.input}`);
  return [String(verdict.row), [shown, typed], badge(verdict.status), reasons(verdict), suggestions(verdict)];
}

function show(found) {
  const total = Object.values(found.summary).reduce((sum, count) => sum + count, 0);
  const rows = h("div");
  const draw = (hideValid) => {
    const shown = found.results.filter((verdict) => !hideValid || verdict.status !== "valid");
    fill(rows, table(["Row", "Code", "Status", "Why", "Order instead"], shown.map(row), "verdicts"));
  };
  draw(false);
  const tally = Object.entries(found.summary).map(
    ([status, count]) => count > 0 && badge(status, `${grouped(count)} ${status.replace("_", " ")}`),
  );
  fill(
    results,
    h(
      "section",
      { class: "card" },
      h(
        "div",
        { class: "row spread" },
        h("div", { class: "row" }, h("h2", {}, counted(total, "row")), tally),
        h(
          "div",
          { class: "row" },
          h("button", { onclick: () => download("xlsx") }, "Download Excel"),
          h("button", { onclick: () => download("csv") }, "Download CSV"),
        ),
      ),
      found.notes.map((note) => h("p", { class: "why" }, note)),
      total > found.results.length &&
        h("p", { class: "why" }, `${grouped(found.results.length)} rows are shown. The download has them all.`),
      h(
        "label",
        { class: "tick" },
        h("input", { type: "checkbox", onchange: (event) => draw(event.target.checked) }),
        " Hide the valid rows",
      ),
      rows,
    ),
  );
}

export function start(main) {
  document.title = "Check order codes – Configurator";
  const zone = h(
    "div",
    { class: "drop" },
    h("label", { for: "file" }, "Or drop a spreadsheet here"),
    h("small", {}, "xlsx, xls, ods, CSV or text, up to 20 MB"),
    picker,
  );
  addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (event.dataTransfer.files.length === 0) return;
    event.preventDefault();
    takeFile(event.dataTransfer.files[0]);
  });
  const paste = h(
    "form",
    { onsubmit: onSubmit(() => takeFile(new File([codes.value], "codes.txt"))) },
    h("label", { for: "codes" }, "Paste codes, one a line"),
    codes,
    h("button", { class: "primary" }, "Check"),
  );
  const lead =
    "Spelling does not matter. For each code you see whether it can be ordered, why not, and what to order instead.";
  fill(main, heading("Check order codes", lead), h("div", { class: "card intake" }, paste, zone), which, results);
}
