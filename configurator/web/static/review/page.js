// The Review page: all that the draft changes, and the form that publishes it.

import { sitePath } from "../shared/addresses.js";
import { clear, fill, h, onSubmit } from "../shared/dom.js";
import { latestOnly } from "../shared/http.js";
import { badge, button, caution, problem, remark, row } from "../shared/widgets.js";
import { counted } from "../shared/wording.js";
import { askWhichToKeep } from "../shared/workbench/clashes.js";
import { askToConfirm, field, textInput } from "../shared/workbench/dialogs.js";
import { post, read } from "../shared/workbench/draft-api.js";
import { drawFrame, panel, waiting } from "../shared/workbench/frame.js";
import {
  changedFile,
  countJumps,
  effectReport,
  examplesReport,
  examplesTally,
  findingsReport,
  isError,
  jumpsReport,
  orProblem,
} from "../shared/workbench/reports.js";
import { ordersReport, ordersTally, ordersTools } from "./past-orders.js";

const LONGEST_SENTENCE = 300;

const messages = h("div", { role: "status" });
const content = h("div");
const sentence = textInput("sentence", { maxlength: LONGEST_SENTENCE });
const latest = latestOnly();

const showRefusal = (error) => fill(messages, problem(error.message));

async function change(action) {
  clear(messages);
  await action().catch(showRefusal);
  await draw();
}

function conflictPanel(conflict) {
  const { path } = conflict.on_disk;
  const { clashes, version } = conflict;
  async function takeIn() {
    const choices = clashes.length > 0 ? await askWhichToKeep(clashes, { theirs: "On disk", mayKeepBoth: true }) : [];
    if (choices) await change(() => post("take-in", { path, version, choices }));
  }
  return panel(
    "Changed on disk meanwhile",
    h(
      "p",
      {},
      "Someone changed this file outside the workbench. Nothing can be published until the draft has that change.",
    ),
    changedFile(conflict.on_disk),
    !conflict.is_by_line && caution("It cannot be joined with yours, so your change to this file will be dropped."),
    clashes.length > 0 &&
      caution(`Both of you changed ${counted(clashes.length, "place")}. You will be asked which stays.`),
    h("p", {}, button("Take it into the draft", takeIn)),
  );
}

function filesPanel(files) {
  const takeBack = (file) =>
    h("button", { class: "link", onclick: () => change(() => post("discard", { path: file.path })) }, "Take back");
  return panel(
    "Changed tables and rules",
    files.map((file) => changedFile(file, takeBack(file))),
  );
}

async function publish(version) {
  const publication = { sentence: sentence.value, version };
  const done = await post("publish", publication).catch(async (error) => {
    if (!error.details?.ask_again) throw error;
    const question = `${error.message} An example states what should be true, so either it or the draft is wrong.`;
    const isConfirmed = await askToConfirm("Publish although examples fail?", question, "Publish anyway");
    return isConfirmed && post("publish", { ...publication, despite_examples: true });
  });
  if (!done) return;
  sentence.value = "";
  const link = (path, label) => h("a", { href: sitePath(path) }, label);
  const text = [
    "Published. Customers see it now. ",
    link("/", "Open their page"),
    " · ",
    link("/history", "See the history"),
  ];
  fill(messages, h("p", { class: "notice good" }, text), done.note !== "" && remark(done.note));
}

async function discardAll() {
  const isConfirmed = await askToConfirm("Discard the draft?", "All files go back to what is published.", "Discard");
  if (isConfirmed) await change(() => post("discard"));
}

function obstacle(review) {
  const errors = review.findings.filter(isError).length;
  if (review.conflicts.length > 0) return "Take in what has changed on disk first.";
  return errors > 0 && `Mend ${counted(errors, "error")} first.`;
}

function publishPanel(review, tallies) {
  const submit = h("button", { class: "primary", disabled: !tallies || obstacle(review) !== false }, "Publish");
  async function publishOnce() {
    submit.disabled = true;
    await change(() => publish(review.version));
  }
  const form = h(
    "form",
    { onsubmit: onSubmit(publishOnce) },
    field("What does this version change?", sentence, "One sentence, for the history."),
    row(submit, h("button", { type: "button", onclick: discardAll }, "Discard the draft")),
  );
  const state = obstacle(review)
    ? problem(obstacle(review))
    : h("div", { class: "tallies" }, tallies ?? waiting("Comparing"));
  return h("section", { class: "card summary" }, h("h2", {}, "Publish"), state, form);
}

function tallies(review, effect, orders) {
  const tally = (result, report, unknown) => (result.problem ? badge("not_made", unknown) : report(result.answer));
  const jumps = countJumps(review.files);
  return [
    jumps > 0 && badge("warning", `${counted(jumps, "figure")} to check`),
    tally(effect.diff, () => null, "What changes is not known"),
    tally(effect.examples, examplesTally, "Examples not run"),
    !review.is_first && tally(orders, ordersTally, "Past orders not compared"),
  ];
}

// The slow parts are null until they have come.
function show({ review, changes, effect, orders }) {
  const isJustPublished = messages.querySelector(".good") !== null;
  if (review.files.length === 0 && isJustPublished) return clear(content);
  if (review.files.length === 0) {
    return fill(
      content,
      panel(
        "Nothing to publish",
        h(
          "p",
          {},
          "The draft is the same as what is published. ",
          h("a", { href: sitePath("/edit") }, "Change something"),
        ),
      ),
    );
  }
  sentence.value ||= review.sentence;
  const wasTyping = document.activeElement === sentence;
  const part = (result, report) => (result ? orProblem(result, report) : waiting("Working it out"));
  const panels = [
    review.conflicts.map(conflictPanel),
    review.findings.length > 0 && panel("Findings", findingsReport(review.findings)),
    countJumps(review.files) > 0 && panel("Figures that jump", h("div", { id: "jumps" }, jumpsReport(review.files))),
    changes,
    panel("What changes for customers", h("div", { id: "effect" }, part(effect?.diff, effectReport))),
    panel("Examples", h("div", { id: "examples" }, part(effect?.examples, examplesReport))),
    !review.is_first &&
      panel(
        "Past orders",
        h("div", { id: "orders" }, part(orders, ordersReport)),
        orders && ordersTools(change, orders.answer !== null),
      ),
  ];
  fill(
    content,
    h(
      "div",
      { class: "columns" },
      h("div", {}, panels),
      publishPanel(review, effect && tallies(review, effect, orders)),
    ),
  );
  if (wasTyping) sentence.focus();
}

// All parts must be of one version, which is the one that is published.
async function draw() {
  let review = null;
  // The changes are drawn once, so that a table that was unfolded stays so when the slow parts come.
  let changes = null;
  function showFirst(found) {
    [review, changes] = [found, filesPanel(found.files)];
    show({ review, changes });
  }
  await latest({ work: () => read("review"), show: showFirst, fail: showRefusal });
  if (!review?.files.length) return;
  function showAll([effect, orders]) {
    const isOneVersion = effect.version === review.version && orders.version === review.version;
    if (isOneVersion) show({ review, changes, effect, orders });
    else draw();
  }
  await latest({ work: () => Promise.all([read("effect"), read("orders")]), show: showAll, fail: showRefusal });
}

export function start(main, status) {
  if (!drawFrame(main, status, "Review and publish", messages, fill(content, waiting("Checking the draft"))))
    return null;
  draw();
  return draw;
}
