// The page that makes families from a spreadsheet: it shows what was learnt, and takes the user's corrections.

import { sitePath } from "../shared/addresses.js";
import { clear, fill, h } from "../shared/dom.js";
import { button, caution, mainButton, problem, row } from "../shared/widgets.js";
import { askToChoose, askToConfirm } from "../shared/workbench/dialogs.js";
import { afterClick, post, read, remove, upload } from "../shared/workbench/draft-api.js";
import { drawFrame } from "../shared/workbench/frame.js";
import { Corrections } from "./corrections.js";
import { familyPanel } from "./family.js";
import { acceptFiles, anotherFileButton, intakePanel, PASTED } from "./intake.js";
import { questionPanel, readingPanel } from "./reading.js";
import { notesPanels, summary } from "./report.js";

const [DRAFT, TRY_IT, REVIEW] = ["/edit", "/draft/", "/review"].map(sitePath);

const state = h("span", { id: "busy", role: "status" });
const messages = h("div", { id: "messages" });
const content = h("div", { id: "learnt" });

let list = null;
let corrections = null;
// The last report stays on the page while a correction is refused, so that the user can mend the correction.
let report = null;
let refusal = null;
let isDraftEmpty = false;
let lastAsked = null;
let requests = Promise.resolve();
let generation = 0;

const requestBody = () => ({ version: list.version, ...corrections.current });

function showRefusal(error) {
  fill(messages, problem(error.message));
  messages.scrollIntoView({ block: "nearest" });
}

function setBusy(text) {
  state.textContent = text && `${text} …`;
  content.setAttribute("aria-busy", Boolean(text));
}

// Requests run one at a time, so that the server stores the newest corrections. One that is overtaken is dropped.
function enqueue(text, work, show) {
  generation += 1;
  const ownGeneration = generation;
  const isNewest = () => ownGeneration === generation;
  setBusy(text);
  requests = requests.then(async () => {
    if (!isNewest()) return;
    const outcome = await work().then(
      (answer) => ({ answer }),
      (error) => ({ error }),
    );
    await afterClick();
    if (!isNewest()) return;
    setBusy("");
    show(outcome);
  });
}

function learn() {
  const body = requestBody();
  if (JSON.stringify(body) === lastAsked) return;
  lastAsked = JSON.stringify(body);
  enqueue(
    `Reading ${list.file_name}`,
    () => post("list/learn", body),
    ({ answer, error }) => {
      report = answer ?? report;
      refusal = error;
      draw();
      // A question may stand far above the correction that has raised it.
      document.querySelector("#question :is(select, input)")?.focus();
    },
  );
}

function openList(found, earlierCorrections) {
  list = found;
  corrections = earlierCorrections ?? new Corrections(found, learn, draw);
  report = refusal = lastAsked = null;
  draw();
  learn();
}

async function takeFile(file) {
  const kind = await kindOf(file);
  if (!kind) return;
  clear(messages);
  // No correction may overtake the upload, since it would concern a list that is gone.
  document.activeElement.blur();
  content.inert = true;
  // The list on the page stays if this file is refused, and is then read again.
  lastAsked = null;
  enqueue(
    `Reading ${file.name}`,
    () => upload("list", file, { is_correction: kind === "corrected" }),
    ({ answer, error }) => {
      content.inert = false;
      if (answer) return openList(answer, kind === "corrected" ? corrections : null);
      showRefusal(error);
      if (list) learn();
    },
  );
}

// Resolves to "corrected" or "another", or to null if the user cancels.
async function kindOf(file) {
  if (!list) return "another";
  if (file.name === list.file_name && file.name !== PASTED) return "corrected";
  const text = `A corrected list takes the place of ${list.file_name}, and keeps your corrections. Another list starts afresh, and what is in the draft stays there.`;
  return askToChoose(`What is ${file.name}?`, h("p", {}, text), {
    corrected: "A corrected list",
    another: "Another list",
  });
}

async function closeList() {
  const text = "Its corrections are forgotten. What is in the draft stays there.";
  if (!(await askToConfirm(`Close ${list.file_name}?`, text, "Close it"))) return;
  enqueue(
    "Closing the list",
    () => remove("list"),
    ({ error }) => (error ? showRefusal(error) : location.reload()),
  );
}

function takeIntoDraft() {
  return post("list/take", requestBody()).catch(async (error) => {
    if (!error.details?.ask_again) throw error;
    const isConfirmed = await askToConfirm("Replace your changes?", error.message, "Replace them");
    return isConfirmed && post("list/take", { ...requestBody(), despite_edits: true });
  });
}

function takeAndGo(page) {
  clear(messages);
  lastAsked = null;
  enqueue("Putting it into the draft", takeIntoDraft, ({ answer, error }) => {
    if (answer) return location.assign(page === TRY_IT ? tryAddress(answer.families) : page);
    if (error) showRefusal(error);
    learn();
  });
}

const tryAddress = (families) => (families.length === 1 ? `${TRY_IT}configure/${families[0]}` : TRY_IT);

// The links above the page lead to the draft too, so they must not leave the list behind.
function handleStepClick(event) {
  const page = event.target.closest(".steps a")?.getAttribute("href");
  const needsList = page === TRY_IT || page === REVIEW || (page === DRAFT && isDraftEmpty);
  if (!needsList || !report || refusal || content.inert) return;
  event.preventDefault();
  takeAndGo(page);
}

function toolbar() {
  const undo = h("button", { id: "undo", disabled: !corrections.canUndo, onclick: () => corrections.undo() }, "Undo");
  const reset = h(
    "button",
    { disabled: !corrections.hasHints, onclick: () => corrections.forget() },
    "Forget my corrections",
  );
  const tools = [anotherFileButton(takeFile), button("Close the list", closeList), reset, undo];
  return h("div", { class: "bar row" }, h("b", {}, list.file_name), tools);
}

function nextSteps() {
  const buttons = [
    mainButton("Try it", () => takeAndGo(TRY_IT)),
    button("Review and publish", () => takeAndGo(REVIEW)),
  ];
  for (const each of buttons) each.disabled = Boolean(refusal);
  return row(buttons);
}

function listView() {
  const question = refusal && questionPanel(refusal, list, report, corrections);
  const reading = readingPanel(list, report, corrections);
  if (!report) return [toolbar(), question, refusal && !refusal.details?.parameter && reading];
  const families = report.families.map((family, at) => familyPanel(family, at, report, corrections));
  const main = h("div", {}, families, notesPanels(report), reading);
  return [toolbar(), question, h("div", { class: "columns" }, main, summary(report, corrections, nextSteps()))];
}

// A report may arrive while the user works, so the focus, the caret and the folds are carried over by their ids.
function draw() {
  const { id, selectionStart, selectionEnd } = document.activeElement;
  const folds = [...content.querySelectorAll("details[id]")].map((fold) => [fold.id, fold.open]);
  corrections.whileDrawing(() => fill(content, listView()));
  for (const [foldId, isOpen] of folds) document.getElementById(foldId)?.toggleAttribute("open", isOpen);
  const focused = document.getElementById(id);
  focused?.focus({ preventScroll: true });
  if (selectionStart != null) focused?.setSelectionRange(selectionStart, selectionEnd);
}

function draftNotice() {
  return caution(["The draft has changes that are not published. ", h("a", { href: DRAFT }, "Open it")]);
}

export async function start(main, status) {
  if (!drawFrame(main, status, "New family from a spreadsheet", state, messages, content)) return null;
  main.addEventListener("click", handleStepClick);
  // Back may restore the page with a list that has been published since.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  acceptFiles(takeFile);
  const [stored, draft] = await Promise.all([read("list").catch(showRefusal), read("files")]);
  isDraftEmpty = !draft.files.some((file) => file.path.startsWith("rules/"));
  const hasChanges = draft.files.some((file) => file.status);
  if (stored) openList(stored);
  else fill(content, hasChanges && draftNotice(), intakePanel(takeFile));
  return null;
}
