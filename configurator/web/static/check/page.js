// The Check page: validates pasted codes or a dropped file.

import { address, apiPath } from "../shared/addresses.js";
import { fill, h, onSubmit } from "../shared/dom.js";
import { json, latestOnly, request } from "../shared/http.js";
import { setTitle } from "../shared/maker.js";
import { heading, problem, remark, small } from "../shared/widgets.js";
import { checkedList } from "./results.js";

// The browser does not say when it has saved a download.
const KEEP_DOWNLOAD_MS = 60_000;

const codes = h("textarea", { id: "codes", class: "code", rows: 6, spellcheck: "false" });
const picker = h("input", { id: "file", type: "file", onchange: () => takeFile(picker.files[0]) });
const find = h("input", { id: "find", type: "checkbox", onchange: () => orderList && check(orderList) });
const FIELDS = {
  column: { label: "Column", size: 14 },
  code: { label: "Or a pattern that joins cells", size: 28, placeholder: "{Size}/{Type}" },
  quantity: { label: "Quantity column, or none", size: 14 },
  decimal: { label: "Decimal mark: comma or point", size: 8 },
  ignore: { label: "Columns to ignore", size: 10, placeholder: "D, E" },
  sheet: { label: "Sheet", size: 14 },
  encoding: { label: "Encoding", size: 10 },
};
const fields = Object.entries(FIELDS).map(([id, { label, ...attributes }]) => ({
  label,
  input: h("input", { id, ...attributes }),
}));
// Opens by itself when the server cannot tell where the codes are.
const whereForm = h(
  "details",
  { id: "where", class: "card", hidden: true },
  h("summary", {}, "Where the codes and quantities are"),
  h(
    "form",
    { class: "row", onsubmit: onSubmit(() => check(orderList)) },
    fields.map(({ label, input }) => h("div", {}, h("label", { for: input.id }, label), input)),
    h("button", {}, "Check again"),
  ),
);
const results = h("div", { id: "results", "aria-live": "polite" });
const latest = latestOnly();
let orderList = null;
let catalogueVersion = null;

const LARGEST_FILE_KEPT = 2_000_000;

// The checked list is saved in the browser's history entry, so that Back finds it again.
let historyGeneration = 0;

function clearSavedCheck() {
  historyGeneration += 1;
  history.replaceState(null, "");
}

async function saveCheck(state, file) {
  const ownGeneration = historyGeneration;
  const content = file.size <= LARGEST_FILE_KEPT ? await file.arrayBuffer() : null;
  if (ownGeneration === historyGeneration)
    history.replaceState({ ...state, name: file.name, content, scrolled: 0 }, "");
}

// `file` is null if it was too large.
function savedCheck() {
  const kept = history.state;
  return kept && { ...kept, file: kept.content && new File([kept.content], kept.name) };
}

// The scroll position is saved too, since the browser would restore it before the rows are drawn.
addEventListener("click", (event) => {
  if (history.state && event.target.closest("a")) history.replaceState({ ...history.state, scrolled: scrollY }, "");
});

function uploadAddress(format) {
  const stated = Object.fromEntries(fields.map(({ input }) => [input.id, input.value]));
  const where = find.checked ? { column: "", code: "", find: "true" } : { notice_mail: "true" };
  const ignore = stated.ignore.match(/[^,\s][^,]*/g) ?? [];
  return address(apiPath("validate-file"), { name: orderList.name, ...stated, ignore, ...where, format });
}

function takeFile(file) {
  for (const { input } of fields) input.value = "";
  whereForm.open = false;
  if (file) check(file);
}

function check(file) {
  orderList = file;
  whereForm.hidden = false;
  clearSavedCheck();
  fill(results, h("p", {}, `Checking ${file.name} …`));
  latest({
    work: () => json(uploadAddress("json"), { method: "POST", body: file }),
    show(found) {
      showResults(file.name, found);
      saveCheck({ typed: formValues(), found, version: catalogueVersion }, file);
    },
    fail: showRefusal,
  });
}

function showResults(name, found) {
  fill(results, checkedList(found, downloads(name, found), answer));
}

// An answer goes into the form, where it can be seen and taken back.
function answer(id, value) {
  const { input } = fields.find((field) => field.input.id === id);
  input.value = id === "ignore" && input.value ? `${input.value}, ${value}` : value;
  if (orderList) check(orderList);
  else results.prepend(problem("The file was too large to keep. Drop it here again."));
}

const formValues = () => ({ codes: codes.value, find: find.checked, fields: fields.map(({ input }) => input.value) });

// Restores the page after Back. If the catalogue has changed since, the old verdicts are not shown.
function restore({ typed, found, version, name, file, scrolled }) {
  codes.value = typed.codes;
  find.checked = typed.find;
  for (const [at, { input }] of fields.entries()) input.value = typed.fields[at] ?? "";
  orderList = file;
  whereForm.hidden = !file;
  if (version === catalogueVersion) showResults(name, found);
  else checkAgain();
  scrollTo(0, scrolled);
}

// No verdict stays on the page once the catalogue has changed.
function checkAgain() {
  const kept = savedCheck();
  if (orderList) check(orderList);
  else if (kept) fill(results, problem(`The catalogue has changed. Drop ${kept.name} here again to check it.`));
}

function showRefusal(error) {
  const needsParameter = Boolean(error.details?.parameter);
  if (needsParameter) whereForm.open = true;
  fill(results, problem(needsParameter ? askForField(error.details) : error.message));
}

// Points to the form's field in place of the command's flag.
function askForField(details) {
  // Candidates are named only when the field is filled in already.
  if (details.candidates) return details.error;
  return `${details.problem} ${details.request} in the ${details.parameter} field above.`;
}

function downloads(name, found) {
  const workbook = /\.xlsm$/i.test(name) ? "xlsm" : "xlsx";
  return { excel: () => download(workbook, found), csv: () => download("csv", found) };
}

async function download(format, found) {
  try {
    if (!orderList) throw new Error("The file was too large to keep. Drop it here again to download the results.");
    const response = await request(uploadAddress(format), { method: "POST", body: orderList });
    const content = await response.blob();
    const stem = orderList.name.replace(/\.\w+$/, "");
    saveAs(content, `${stem} checked.${format}`);
    const notes = JSON.parse(decodeURIComponent(response.headers.get("x-notes") ?? "[]"));
    const notKept = notes.filter((note) => !found.notes.includes(note));
    fill(
      document.getElementById("not-kept"),
      notKept.map((note) => remark(note)),
    );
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
    small("A workbook, CSV, text, a saved mail or an ERP export, up to 20 MB"),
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
    h("label", { for: "codes" }, "Paste codes, one a line, or a mail"),
    codes,
    h("label", { class: "tick" }, find, " This is a mail: pick the codes out of the text"),
    h("button", { class: "primary" }, "Check"),
  );
}

export function start(main, status) {
  setTitle("Check order codes");
  const lead =
    "Spelling does not matter. For each code you see whether it can be ordered, why not, and what to order instead.";
  const intake = h("div", { class: "card intake" }, codesForm(), dropZone());
  fill(main, heading("Check order codes", lead), intake, whereForm, results);
  catalogueVersion = status?.version;
  const kept = savedCheck();
  if (kept) restore(kept);
  return ({ version }) => {
    catalogueVersion = version;
    checkAgain();
  };
}
