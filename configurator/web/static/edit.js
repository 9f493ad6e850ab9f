// Edits a rule file or table, with findings, examples and the effect shown before saving.

import { badge, counted, fill, grouped, h, heading, problem } from "./dom.js";
import { address, fromAddress, json, send } from "./http.js";

const PAUSE = 350;
const text = h("textarea", {
  id: "source",
  class: "code",
  wrap: "off",
  spellcheck: "false",
  "aria-label": "The file's text",
});
const gutter = h("div", { class: "gutter code", "aria-hidden": "true" });
const files = h("select", { id: "files" });
const saveButton = h("button", { class: "primary", disabled: true, onclick: save }, "Save");
const state = h("span", { id: "state", role: "status" });
const refusal = h("div");
const [findings, examples, effect] = ["findings", "examples", "effect"].map((id) => h("div", { id }));
let file = null;
let editable = false;
let timer = null;
let running = false;

const isEdited = () => file !== null && text.value !== file.text;

function drawGutter(found = []) {
  const marks = new Map(found.filter((each) => each.file === file.path).map((each) => [each.line, each]));
  const line = (_, at) => {
    const mark = marks.get(at + 1);
    return h(
      "div",
      { class: mark?.severity, title: mark?.message },
      mark && (mark.severity === "error" ? "✕ " : "! "),
      String(at + 1),
    );
  };
  fill(gutter, text.value.split("\n").map(line));
  gutter.scrollTop = text.scrollTop;
}

function placeLink(place) {
  if (place.file !== file.path)
    return h("a", { href: address("/edit", { file: place.file }) }, `${place.file}, line ${place.line}`);
  const jump = () => {
    const start = text.value.split("\n", place.line - 1).reduce((length, line) => length + line.length + 1, 0);
    text.focus();
    text.setSelectionRange(
      start + (place.column ?? 1) - 1,
      start + (text.value.split("\n")[place.line - 1] ?? "").length,
    );
    text.scrollTop = (place.line - 6) * gutter.firstChild.offsetHeight;
  };
  return h("button", { class: "link", onclick: jump }, `Line ${place.line}`);
}

const list = (items) => h("ul", { class: "reasons" }, items);

function drawFindings(found) {
  drawGutter(found);
  const item = (each) =>
    h("li", {}, badge(each.severity), " ", placeLink(each), h("p", {}, each.message), h("small", {}, each.hint));
  fill(findings, found.length ? list(found.map(item)) : badge("valid", "No mistakes"));
}

function drawExamples(report) {
  const failed = report.examples.filter((each) => !each.passed);
  fill(
    examples,
    failed.length
      ? badge("failed", `${failed.length} of ${report.examples.length} fail`)
      : badge("passed", `All ${report.examples.length} hold`),
    list(
      failed.map((each) =>
        h("li", {}, placeLink(each), h("p", { class: "code" }, each.text), h("small", {}, each.message)),
      ),
    ),
    report.untested.length > 0 &&
      h("p", { class: "why" }, `No example breaks: ${report.untested.map((each) => each.rule).join(", ")}`),
  );
}

function drawEffect(diff) {
  const family = ([id, each]) => {
    const onRequest = each.on_request_added || each.on_request_removed;
    const lines = [
      onRequest && `on request: ${grouped(each.on_request_added)} added, ${grouped(each.on_request_removed)} removed`,
      ...each.declarations,
      ...each.changes.map((change) => [
        change.message,
        h("small", {}, `${counted(change.count, "code")}, rule ${change.rule}`),
      ]),
      ...each.tables,
    ].filter(Boolean);
    const counts = `${id}: ${grouped(each.added)} added, ${grouped(each.removed)} removed`;
    return (
      (lines.length > 0 || each.added || each.removed) && [
        h("h3", {}, counts),
        list(lines.map((line) => h("li", {}, line))),
      ]
    );
  };
  const changed = Object.entries(diff.families).map(family).filter(Boolean);
  fill(effect, changed.length ? changed : h("p", {}, "No change to what can be ordered."));
}

// One check runs at a time, first the quick one. If the text has moved on, it starts over.
async function preview() {
  if (running) return;
  running = true;
  const draft = { path: file.path, text: text.value };
  const isCurrent = () => draft.path === file.path && draft.text === text.value;
  try {
    for (const thorough of [false, true]) {
      const found = await send("POST", "/editor/preview", { ...draft, thorough });
      if (!isCurrent()) break;
      const errors = found.findings.filter((each) => each.severity === "error");
      if (thorough || errors.length) drawFindings(found.findings);
      if (found.examples) drawExamples(found.examples);
      if (found.diff) drawEffect(found.diff);
      else if (thorough || errors.length)
        [examples, effect].forEach((node) => fill(node, h("p", {}, found.problem ?? "Mend the errors first.")));
      if (!thorough && !errors.length) continue;
      saveButton.disabled = !editable || !isEdited() || errors.some((each) => each.file === file.path);
      state.textContent = isEdited() ? "Not saved" : file.saved ? "Saved" : "";
      break;
    }
  } catch (error) {
    fill(refusal, problem(error.message));
  }
  running = false;
  if (!isCurrent()) preview();
}

function changed() {
  saveButton.disabled = true;
  state.textContent = "Checking …";
  if (gutter.childElementCount !== text.value.split("\n").length) drawGutter();
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE);
}

async function open(path) {
  try {
    file = { path, ...(await json(address("/editor/file", { path }))) };
    history.replaceState(null, "", address("/edit", { file: path }));
    [files.value, text.value] = [path, file.text];
    text.scrollTop = 0;
    [refusal, findings, examples, effect].forEach((node) => fill(node));
    drawGutter();
    changed();
  } catch (error) {
    fill(refusal, problem(error.message));
  }
}

async function save() {
  saveButton.disabled = true;
  state.textContent = "Saving …";
  const draft = { path: file.path, text: text.value, version: file.version };
  try {
    const { version } = await send("PUT", "/editor/file", draft);
    if (file.path === draft.path) file = { ...draft, version, saved: true };
    fill(refusal);
    changed();
  } catch (error) {
    state.textContent = "Not saved";
    saveButton.disabled = false;
    fill(refusal, problem(error.message));
  }
}

export async function start(main, status) {
  document.title = "Edit the rules – Configurator";
  editable = status.editable;
  const names = await json("/editor/files");
  fill(
    files,
    names.map((name) => h("option", {}, name)),
  );
  files.addEventListener("change", () => {
    if (!isEdited() || confirm("Leave this file without saving?")) open(files.value);
    else files.value = file.path;
  });
  text.addEventListener("input", changed);
  text.addEventListener("scroll", () => (gutter.scrollTop = text.scrollTop));
  addEventListener("beforeunload", (event) => isEdited() && event.preventDefault());
  const panel = (title, content) => h("section", { class: "card" }, h("h2", {}, title), content);
  const bar = h(
    "div",
    { class: "row spread" },
    h("div", { class: "row" }, h("label", { for: "files" }, "File"), files),
    h("div", { class: "row" }, state, saveButton),
  );
  document.body.classList.add("wide");
  fill(
    main,
    heading("Edit the rules", "See your mistakes, and what the edit does to customers, before you save."),
    !editable &&
      h(
        "p",
        { class: "notice doubt" },
        "You can try edits here, but saving is off. Start the server with --edit to allow it.",
      ),
    refusal,
    h(
      "div",
      { class: "columns" },
      h("div", { class: "card" }, bar, h("div", { class: "editor" }, gutter, text)),
      h(
        "div",
        { "aria-live": "polite" },
        panel("Findings", findings),
        panel("What the edit changes", effect),
        panel("Examples", examples),
      ),
    ),
  );
  await open(names.includes(fromAddress().file) ? fromAddress().file : names[0]);
}
