// The Edit page: the draft's files, the one that is open, and the results of the checks.

import { fromAddress, sitePath } from "../shared/addresses.js";
import { clear, fill, fillIfChanged, h } from "../shared/dom.js";
import { latestOnly } from "../shared/http.js";
import { button, caution, problem, remark, row, spreadRow } from "../shared/widgets.js";
import { counted } from "../shared/wording.js";
import { askToConfirm, askWithForm, field, menu, textInput } from "../shared/workbench/dialogs.js";
import { placeAddress, post, put, read, remove } from "../shared/workbench/draft-api.js";
import { drawFrame } from "../shared/workbench/frame.js";
import { startFamily } from "../shared/workbench/starter.js";
import { checkDraft, checkPanels, markChecksStale } from "./draft-checks.js";
import { fileList } from "./file-list.js";
import { makeChange } from "./forms.js";
import { messagePane, paneFor } from "./panes.js";
import { siteButtons } from "./site-files.js";

const list = h("nav", { id: "files", "aria-label": "Files" });
const state = h("span", { id: "state", role: "status" });
const undoButton = button("Undo", undo);
const messages = h("div", { role: "status" });
const fileNotice = h("div");
const fileActions = h("div", { class: "row file-actions" });
const paneNode = h("div", { id: "pane" });
const [latestOverview, latestPane] = [latestOnly(), latestOnly()];

let overview = { files: [] };
let report = { findings: [], lacks: [] };
let place = {};
let pane = messagePane("");

const openFile = () => overview.files.find((file) => file.path === place.file);
const showRefusal = (error) => fill(messages, problem(error.message));

// Panes call back into the page through this object.
const page = {
  go,
  change,
  tell: (text) => fill(messages, remark(text)),
  reopen: () => refresh().then(reopenPane),
  editing() {
    state.textContent = "Saving …";
    markChecksStale();
  },
  saved(isSaved) {
    if (isSaved) refresh();
    else state.textContent = "Not saved";
  },
};

function draftStatusText() {
  const changed = overview.files.filter((file) => file.status).length;
  return changed > 0 ? `Draft saved: ${counted(changed, "file")} changed` : "Nothing is changed yet";
}

function drawOverview() {
  const file = openFile();
  fillIfChanged(list, fileList(overview.files, place, report));
  if (pane.isSaved()) state.textContent = draftStatusText();
  undoButton.disabled = !overview.can_undo;
  const conflict = [
    "This file was also changed on disk. ",
    h("a", { href: sitePath("/review") }, "Take that change in"),
  ];
  fill(fileNotice, file?.is_in_conflict && caution(conflict));
  const link = (label, action) => h("button", { class: "link", onclick: () => change(action) }, label);
  const discard = () => post("discard", { path: file.path });
  async function deleteFile() {
    const isConfirmed = await askToConfirm(`Delete ${file.path}?`, "The whole file goes from the draft.", "Delete");
    if (isConfirmed) await remove("file", { path: file.path, version: pane.version() });
  }
  fill(
    fileActions,
    pane.views,
    file?.status && link(`Take back the changes to ${file.path}`, discard),
    file?.version && link(`Delete ${file.path}`, deleteFile),
  );
}

function showReport(found) {
  report = found;
  fillIfChanged(list, fileList(overview.files, place, report));
  if (pane.isSaved()) pane.mark(report);
}

function refresh() {
  function show(found) {
    overview = found;
    drawOverview();
    checkDraft(showReport);
  }
  return latestOverview({ work: () => read("files"), show, fail: showRefusal });
}

// `arrive` runs once the pane is drawn, to set its focus or scroll position.
function openPane(arrive = () => pane.jumpTo(place)) {
  function show(made) {
    pane = made;
    fill(paneNode, spreadRow(h("h2", {}, pane.title), row(pane.tools)), pane.node);
    drawOverview();
    pane.mark(report);
    arrive();
  }
  return latestPane({ work: () => paneFor(place, openFile(), page), show, fail: showRefusal });
}

function reopenPane() {
  const { scrollLeft = 0, scrollTop = 0 } = pane.scrolling ?? {};
  return openPane(() => pane.scrolling?.scrollTo(scrollLeft, scrollTop));
}

async function mayLeavePane() {
  await pane.save();
  return pane.isSaved() || askToConfirm("Your last change is not saved", "It will be lost if you go on.", "Go on");
}

// Runs an action that may change any file, such as an upload. The action may return the place to open next.
async function change(action) {
  if (!(await mayLeavePane())) return;
  clear(messages);
  const next = await action().catch(showRefusal);
  await refresh();
  if (!next?.file) return reopenPane();
  history.pushState(null, "", placeAddress(next));
  return followAddress();
}

function undo() {
  return change(async () => {
    const { undone } = await post("undo");
    page.tell(`Undone: the last change to ${undone.join(", ")}.`);
  });
}

// While something is being typed, Ctrl+Z is left to the browser.
function handleUndoKey(event) {
  const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === "z";
  if (!isUndo || pane.isTyping() || event.target.closest("dialog")) return;
  event.preventDefault();
  undo();
}

async function go(url) {
  if (!(await mayLeavePane())) return;
  pane = { ...pane, isSaved: () => true };
  if (new URL(url, location.href).pathname !== sitePath("/edit")) return location.assign(url);
  history.pushState(null, "", url);
  followAddress();
}

function placeInAddress() {
  const named = fromAddress(["file", "line", "column", "table", "row", "cell", "heading"]);
  const first = overview.files.find((file) => file.family) ?? overview.files[0];
  return named.file ? named : { file: first?.path };
}

function followAddress() {
  clear(messages);
  place = placeInAddress();
  return openPane();
}

// Links wait for the save, so that they lead to what was just typed.
function handleLinkClick(event) {
  const link = event.target.closest("a[href^='/']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.hasAttribute("download")) Promise.resolve(pane.save()).then(() => location.assign(link.href));
  else go(link.href);
}

// The draft may have changed on disk or in another window.
async function reloadIfChanged() {
  const known = overview.version;
  const now = await read("files").catch(() => overview);
  if (now.version === known || !pane.isSaved()) return;
  await refresh();
  if (pane.isSaved() && openFile()?.version !== pane.version()) await reopenPane();
}

// Each of these two forms resolves to the place to open, or to null if the user cancels.
function startTable(files, currentPath) {
  const families = menu(
    "family_file",
    files.filter((file) => file.family).map((file) => [file.path, file.family]),
  );
  if ([...families.options].some((each) => each.value === currentPath)) families.value = currentPath;
  const fields = [
    field("Family", families),
    field("Name", textInput("name"), "What the rules will call it, as in weights"),
    field("Headings", textInput("headings"), "With commas between them, and the key first, as in: size, weight in kg"),
    field("Source", textInput("source"), "Where the figures come from, as in: Catalogue, Table 3"),
  ];
  const headings = (answers) => answers.headings.split(/[,;\t]/).map((heading) => heading.trim());
  return askWithForm("New table", fields, "Start", (answers) =>
    post("tables", { ...answers, headings: headings(answers) }),
  );
}

function startFile() {
  const hint = 'As in common/limits. A family takes it in with the line: use "common/limits.rules"';
  async function create({ name }) {
    const file = `rules/${name.trim().replace(/\.rules$/, "")}.rules`;
    await put("file", { path: file, text: "language 1.1\n", version: "" });
    return { file };
  }
  return askWithForm("New file for shared rules", field("Name", textInput("name"), hint), "Start", create);
}

function layout() {
  const starters = row(
    button("Make a change", () => change(() => makeChange(place.file, page))),
    h("a", { class: "button", href: sitePath("/learn") }, "New family from a spreadsheet"),
    button("New family", () => change(startFamily)),
    button("New table", () => change(() => startTable(overview.files, place.file))),
    button("New file", () => change(startFile)),
    siteButtons(() => overview.files, page),
  );
  const workspace = h("div", { class: "card" }, messages, fileNotice, paneNode, fileActions);
  return [
    h("div", { class: "bar" }, spreadRow(starters, row(state, undoButton))),
    h("div", { class: "bench-columns" }, h("div", { class: "card files" }, list), workspace, checkPanels),
  ];
}

export async function start(main, status) {
  if (!drawFrame(main, status, "Workbench", layout())) return null;
  document.addEventListener("click", handleLinkClick);
  addEventListener("popstate", async () => (await mayLeavePane()) && followAddress());
  addEventListener("keydown", handleUndoKey);
  addEventListener("focus", reloadIfChanged);
  addEventListener("pageshow", (event) => event.persisted && page.reopen());
  addEventListener("beforeunload", (event) => pane.isSaved() || event.preventDefault());
  await refresh();
  const isEmptyFolder = overview.version && !overview.files.some((file) => file.path.startsWith("rules/"));
  if (isEmptyFolder) return location.replace(sitePath("/learn"));
  await followAddress();
  return reloadIfChanged;
}
