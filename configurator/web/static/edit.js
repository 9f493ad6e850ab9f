// Edits a rule file or table, with findings, examples and the effect shown before saving.

import { address, fromAddress } from "./addresses.js";
import { clear, fill, h } from "./dom.js";
import { json, send } from "./http.js";
import { effectReport, examplesReport, findingsReport } from "./preview.js";
import { drawGutter, gutter, jumpTo, renumberIfNeeded, source } from "./text-editor.js";
import { caution, heading, problem, row, spreadRow } from "./widgets.js";

const TYPING_PAUSE_MS = 350;

const fileMenu = h("select", { id: "files", onchange: switchFile });
const saveButton = h("button", { class: "primary", disabled: true, onclick: save }, "Save");
const state = h("span", { id: "state", role: "status" });
const refusal = h("div");
const findings = h("div", { id: "findings" });
const examples = h("div", { id: "examples" });
const effect = h("div", { id: "effect" });
// The open file as it is on disk: its path, text and version, and whether this page has saved it.
let file = null;
let isSavingAllowed = false;
let previewTimer = null;
let isPreviewRunning = false;

const isEdited = () => file !== null && source.value !== file.text;
const isInOpenFile = (place) => place.file === file.path;
const isError = (finding) => finding.severity === "error";
const isCurrent = (draft) => draft.path === file.path && draft.text === source.value;

function linkTo(place) {
  if (isInOpenFile(place)) return h("button", { class: "link", onclick: () => jumpTo(place) }, `Line ${place.line}`);
  return h("a", { href: address("/edit", { file: place.file }) }, `${place.file}, line ${place.line}`);
}

function savingState() {
  if (isEdited()) return "Not saved";
  return file.saved ? "Saved" : "";
}

function showPreview(found) {
  drawGutter(found.findings.filter(isInOpenFile));
  fill(findings, findingsReport(found.findings, linkTo));
  if (found.diff) {
    fill(examples, examplesReport(found.examples, linkTo));
    fill(effect, effectReport(found.diff));
  } else {
    const cause = found.problem ?? "Mend the errors first.";
    fill(examples, h("p", {}, cause));
    fill(effect, h("p", {}, cause));
  }
  // Errors in other files do not stand in the way, so that each file can be mended in turn.
  const hasOwnErrors = found.findings.filter(isError).some(isInOpenFile);
  saveButton.disabled = !isSavingAllowed || !isEdited() || hasOwnErrors;
  state.textContent = savingState();
}

// The quick check comes first. The thorough one follows if that finds no error and the text has not moved on.
async function checkDraft(draft) {
  const quick = await send("POST", "/editor/preview", { ...draft, thorough: false });
  if (!isCurrent(draft) || quick.findings.some(isError)) return quick;
  return send("POST", "/editor/preview", { ...draft, thorough: true });
}

// One preview runs at a time. If the text has moved on, it starts over.
async function preview() {
  if (isPreviewRunning) return;
  isPreviewRunning = true;
  const draft = { path: file.path, text: source.value };
  try {
    const found = await checkDraft(draft);
    if (isCurrent(draft)) showPreview(found);
  } catch (error) {
    fill(refusal, problem(error.message));
  }
  isPreviewRunning = false;
  if (!isCurrent(draft)) preview();
}

function textChanged() {
  saveButton.disabled = true;
  state.textContent = "Checking …";
  renumberIfNeeded();
  clearTimeout(previewTimer);
  previewTimer = setTimeout(preview, TYPING_PAUSE_MS);
}

async function open(path) {
  try {
    const { text, version } = await json(address("/editor/file", { path }));
    file = { path, text, version, saved: false };
    history.replaceState(null, "", address("/edit", { file: path }));
    fileMenu.value = path;
    source.value = text;
    source.scrollTop = 0;
    clear(refusal, findings, examples, effect);
    drawGutter();
    textChanged();
  } catch (error) {
    fill(refusal, problem(error.message));
  }
}

function switchFile() {
  const mayLeave = !isEdited() || confirm("Leave this file without saving?");
  if (mayLeave) open(fileMenu.value);
  else fileMenu.value = file.path;
}

async function save() {
  saveButton.disabled = true;
  state.textContent = "Saving …";
  const draft = { path: file.path, text: source.value, version: file.version };
  try {
    const { version } = await send("PUT", "/editor/file", draft);
    const isStillOpen = file.path === draft.path;
    if (isStillOpen) file = { ...draft, version, saved: true };
    clear(refusal);
    textChanged();
  } catch (error) {
    state.textContent = "Not saved";
    saveButton.disabled = false;
    fill(refusal, problem(error.message));
  }
}

function warnOfUnsavedEdit(event) {
  if (isEdited()) event.preventDefault();
}

function workspace() {
  const bar = spreadRow(row(h("label", { for: "files" }, "File"), fileMenu), row(state, saveButton));
  const editor = h("div", { class: "card" }, bar, h("div", { class: "editor" }, gutter, source));
  const panel = (title, content) => h("section", { class: "card" }, h("h2", {}, title), content);
  const panels = [panel("Findings", findings), panel("What the edit changes", effect), panel("Examples", examples)];
  return h("div", { class: "columns" }, editor, h("div", { "aria-live": "polite" }, panels));
}

export async function start(main, status) {
  document.title = "Edit the rules – Configurator";
  isSavingAllowed = status.editable;
  const paths = await json("/editor/files");
  const menuItems = paths.map((path) => h("option", {}, path));
  fill(fileMenu, menuItems);
  source.addEventListener("input", textChanged);
  addEventListener("beforeunload", warnOfUnsavedEdit);
  document.body.classList.add("wide");
  fill(
    main,
    heading("Edit the rules", "See your mistakes, and what the edit does to customers, before you save."),
    !isSavingAllowed && caution("You can try edits here, but saving is off. Start the server with --edit to allow it."),
    refusal,
    workspace(),
  );
  const wanted = fromAddress().file;
  await open(paths.includes(wanted) ? wanted : paths[0]);
}
