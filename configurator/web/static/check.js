// Checks pasted codes or a dropped file.

import { address } from "./addresses.js";
import { checkedList } from "./checked-list.js";
import { fill, h, onSubmit } from "./dom.js";
import { json, latestOnly, request } from "./http.js";
import { heading, problem, small } from "./widgets.js";

// The browser does not say when it has saved a download.
const KEEP_DOWNLOAD_MS = 60_000;

const codes = h("textarea", { id: "codes", class: "code", rows: 6, spellcheck: "false" });
const picker = h("input", { id: "file", type: "file", onchange: () => takeFile(picker.files[0]) });
const column = h("input", { id: "column", size: 14 });
const sheet = h("input", { id: "sheet", size: 14 });
// Hidden until the server cannot tell where the codes are.
const whereForm = h(
  "form",
  { class: "row card", hidden: true, onsubmit: onSubmit(() => check(orderList)) },
  h("label", { for: "column" }, "Column"),
  column,
  h("label", { for: "sheet" }, "Sheet"),
  sheet,
  h("button", {}, "Check again"),
);
const results = h("div", { id: "results", "aria-live": "polite" });
const latest = latestOnly();
let orderList = null;

function uploadAddress(format) {
  return address("/api/v1/validate-file", { name: orderList.name, column: column.value, sheet: sheet.value, format });
}

function takeFile(file) {
  column.value = "";
  sheet.value = "";
  whereForm.hidden = true;
  if (file) check(file);
}

function check(file) {
  orderList = file;
  fill(results, h("p", {}, `Checking ${file.name} …`));
  latest({
    work: () => json(uploadAddress("json"), { method: "POST", body: file }),
    show: (found) => fill(results, checkedList(found, download)),
    fail: showRefusal,
  });
}

function showRefusal(error) {
  const needsParameter = Boolean(error.details?.parameter);
  if (needsParameter) whereForm.hidden = false;
  fill(results, problem(needsParameter ? askForField(error.details) : error.message));
}

// Points to the form's field in place of the command's flag.
function askForField(details) {
  // Candidates are named only when the field is filled in already.
  if (details.candidates) return details.error;
  return `${details.problem} ${details.request} in the ${details.parameter} field above.`;
}

async function download(format) {
  try {
    const response = await request(uploadAddress(format), { method: "POST", body: orderList });
    const content = await response.blob();
    const stem = orderList.name.replace(/\.\w+$/, "");
    saveAs(content, `${stem} checked.${format}`);
  } catch (error) {
    results.prepend(problem(error.message));
  }
}

function saveAs(content, name) {
  const link = h("a", { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_DOWNLOAD_MS);
}

// The zone lights up, but a file may be dropped anywhere on the page.
function dropZone() {
  const zone = h(
    "div",
    { class: "drop" },
    h("label", { for: "file" }, "Or drop a spreadsheet here"),
    small("xlsx, xls, ods, CSV or text, up to 20 MB"),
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
  return zone;
}

function codesForm() {
  const submit = () => takeFile(new File([codes.value], "codes.txt"));
  return h(
    "form",
    { onsubmit: onSubmit(submit) },
    h("label", { for: "codes" }, "Paste codes, one a line"),
    codes,
    h("button", { class: "primary" }, "Check"),
  );
}

export function start(main) {
  document.title = "Check order codes – Configurator";
  const lead =
    "Spelling does not matter. For each code you see whether it can be ordered, why not, and what to order instead.";
  const intake = h("div", { class: "card intake" }, codesForm(), dropZone());
  fill(main, heading("Check order codes", lead), intake, whereForm, results);
}
