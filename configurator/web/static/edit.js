// The draft: its files, the one that is open, and what the checks say.

import { fromAddress, sitePath } from "./addresses.js";
import { confirmed } from "./dialogs.js";
import { clear, fill, h, refill } from "./dom.js";
import { placeAddress, post, read, remove } from "./draft.js";
import { checkDraft, checkPanels, markChecksAsOld } from "./draft-checks.js";
import { fileList } from "./file-list.js";
import { latestOnly } from "./http.js";
import { messagePane, paneFor } from "./panes.js";
import { siteButtons } from "./site-files.js";
import { startFamily, startFile, startTable } from "./starting.js";
import { button, caution, problem, remark, row, spreadRow } from "./widgets.js";
import { counted } from "./wording.js";
import { drawFrame } from "./workbench-frame.js";

const list = h("nav", { id: "files", "aria-label": "Files" });
const state = h("span", { id: "state", role: "status" });
const undoButton = button("Undo", undo);
const news = h("div", { role: "status" });
const fileNotice = h("div");
const fileActions = h("div", { class: "row file-actions" });
const paneNode = h("div", { id: "pane" });
const [latestOverview, latestPane] = [latestOnly(), latestOnly()];

let overview = { files: [] };
let report = { findings: [], lacks: [] };
let place = {};
let pane = messagePane("");

const openFile = () => overview.files.find((file) => file.path === place.file);
const showRefusal = (error) => fill(news, problem(error.message));

// What a pane may ask of the page.
const page = {
  go,
  change,
  tell: (text) => fill(news, remark(text)),
  reopen: () => refresh().then(reopenPane),
  editing() {
    state.textContent = "Saving …";
    markChecksAsOld();
  },
  saved(isSaved) {
    if (isSaved) refresh();
    else state.textContent = "Not saved";
  },
};

function draftInWords() {
  const changed = overview.files.filter((file) => file.status).length;
  return changed > 0 ? `Draft saved: ${counted(changed, "file")} changed` : "Nothing is changed yet";
}

function drawOverview() {
  const file = openFile();
  refill(list, fileList(overview.files, place, report));
  if (pane.isSaved()) state.textContent = draftInWords();
  undoButton.disabled = !overview.can_undo;
  const conflict = [
    "This file was also changed on disk. ",
    h("a", { href: sitePath("/review") }, "Take that change in"),
  ];
  fill(fileNotice, file?.is_in_conflict && caution(conflict));
  const link = (label, action) => h("button", { class: "link", onclick: () => change(action) }, label);
  const discard = () => post("discard", { path: file.path });
  async function deleteFile() {
    const isMeant = await confirmed(`Delete ${file.path}?`, "The whole file goes from the draft.", "Delete");
    if (isMeant) await remove("file", { path: file.path, version: pane.version() });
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
  refill(list, fileList(overview.files, place, report));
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

// `arrive` says what to bring into sight.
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
  return pane.isSaved() || confirmed("Your last change is not saved", "It will be lost if you go on.", "Go on");
}

// A step that may change any file, such as an upload. It may give the place to open next.
async function change(action) {
  if (!(await mayLeavePane())) return;
  clear(news);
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

// While something is being typed, the keys are the browser's.
function takeUndoKeys(event) {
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
  clear(news);
  place = placeInAddress();
  return openPane();
}

// Links wait for the save, so that they lead to what was just typed.
function takeLink(event) {
  const link = event.target.closest("a[href^='/']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.hasAttribute("download")) Promise.resolve(pane.save()).then(() => location.assign(link.href));
  else go(link.href);
}

// After a change on disk or in another window.
async function catchUp() {
  const known = overview.version;
  const now = await read("files").catch(() => overview);
  if (now.version === known || !pane.isSaved()) return;
  await refresh();
  if (pane.isSaved() && openFile()?.version !== pane.version()) await reopenPane();
}

function layout() {
  const starters = row(
    button("New family", () => change(startFamily)),
    button("New table", () => change(() => startTable(overview.files, place.file))),
    button("New file", () => change(startFile)),
    siteButtons(() => overview.files, page),
  );
  const workspace = h("div", { class: "card" }, news, fileNotice, paneNode, fileActions);
  return [
    h("div", { class: "bar" }, spreadRow(starters, row(state, undoButton))),
    h("div", { class: "bench-columns" }, h("div", { class: "card files" }, list), workspace, checkPanels),
  ];
}

export async function start(main, status) {
  if (!drawFrame(main, status, "Workbench", layout())) return null;
  document.addEventListener("click", takeLink);
  addEventListener("popstate", async () => (await mayLeavePane()) && followAddress());
  addEventListener("keydown", takeUndoKeys);
  addEventListener("focus", catchUp);
  addEventListener("pageshow", (event) => event.persisted && page.reopen());
  addEventListener("beforeunload", (event) => pane.isSaved() || event.preventDefault());
  await refresh();
  await followAddress();
  return catchUp;
}
