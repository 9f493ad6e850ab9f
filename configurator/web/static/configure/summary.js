// The order code so far, beside the options of the configure page.
//
// A `view` has the `family`, its `fields` and `inputs`, the `choices`, the `job`, what /options `found` and, once the
// choices settle a code, its `verdict`. `go` opens the page with other choices.

import { address, apiPath, asAssignments } from "../shared/addresses.js";
import { checkTally } from "../shared/candidate.js";
import { h } from "../shared/dom.js";
import { articleBeside, reasons } from "../shared/verdict.js";
import { badge, button, mainButton, problem, small } from "../shared/widgets.js";
import { counted, formatCount, plural, withSpaces } from "../shared/wording.js";
import { nextStep } from "./next-step.js";

// What stands in a code for an option that is still open.
const STILL_OPEN = "…";
const MOST_PARTS_LISTED = 30;
const MOST_ROWS_OFFERED = 20_000_000;
const MOST_ROWS_FOR_EXCEL = 1_000_000;

const codeSoFar = (found) => found.parts.map((part) => part.text).join("");

// `drafted` has the fields whose boxes show something that the choices do not have. They count as still open.
export function withDrafts(view, drafted) {
  if (drafted.length === 0) return view;
  const open = ({ name, label }) => ({ option: name, label, text: STILL_OPEN, meaning: STILL_OPEN });
  const parts = view.found.parts.map((part) => {
    const field = drafted.find(({ name }) => name === part.option);
    return field ? open(field) : part;
  });
  // A code may have no place for an option that is left out, and must look unfinished all the same.
  if (!parts.some((part) => part.text.includes(STILL_OPEN))) parts.push(open(drafted[0]));
  const unfinished = `Not set yet: ${drafted.map((field) => field.label).join(", ")}`;
  return { ...view, found: { ...view.found, parts, code: null }, verdict: null, unfinished };
}

// The strip is a short summary, which stays in sight on a narrow screen.
export function stripContent({ found, verdict, unfinished }) {
  const state = unfinished ?? (verdict ? statusInWords(verdict) : standardsLeft(found));
  return [h("span", { class: "code" }, codeSoFar(found)), small(state)];
}

function statusInWords({ status, checks }) {
  const failsTheJob = checks.some((check) => check.status === "failed");
  return `Status: ${withSpaces(status)}${failsTheJob ? ", but it fails a check for your job" : ""}`;
}

function standardsLeft({ count, status }) {
  if (status !== "valid") return status === "on_request" ? "On request, not complete yet" : "These choices conflict";
  return count === null ? "Variants left: not counted" : `${counted(count, "standard variant")} left`;
}

export function summaryContent(view, go) {
  const { found } = view;
  const mayScroll = found.parts.length > MOST_PARTS_LISTED;
  return [
    h("h2", {}, "Order code"),
    h("p", { class: "code big", id: "code", tabindex: mayScroll && "0" }, codeSoFar(found)),
    view.verdict ? completeSummary(view) : incompleteSummary(view, go),
    partMeanings(found),
  ];
}

function completeSummary(view) {
  const { verdict } = view;
  const article = articleBeside(verdict);
  return [article && h("p", { id: "article" }, article), badge(verdict.status), jobTally(verdict), actions(view), reasons(verdict)];
}

function incompleteSummary(view, go) {
  const { found, unfinished } = view;
  if (unfinished) return h("p", { class: "left" }, unfinished);
  return [conflictOf(view, go), variantsLeft(found), found.count === 0 ? leftOnRequest(found) : downloads(view)];
}

// A valid code may be too weak for the job that it was opened with.
function jobTally(verdict) {
  if (verdict.checks.length === 0) return null;
  return h("div", { id: "job-tally" }, h("p", {}, h("a", { href: "#job" }, "For your job")), checkTally(verdict));
}

function conflictOf({ fields, found }, go) {
  if (!found.conflict) return null;
  const { conflict, repair } = found;
  return [
    found.status === "on_request" ? badge("on_request") : badge("invalid", "These choices conflict"),
    reasons({ reasons: withoutMissingOptions(conflict.rules, fields), notes: [] }),
    repair?.warning && problem(repair.warning),
    repair?.message && button(`Change ${repair.message}`, () => go(repair.choices)),
  ];
}

// That the code is incomplete is no news to someone who is still choosing.
function withoutMissingOptions(causes, fields) {
  const builtInRules = new Set(fields.map((field) => `${field.name}-missing`));
  return causes.filter((reason) => !builtInRules.has(reason.rule));
}

function partMeanings(found) {
  function entry(part) {
    const meaning = part.meaning === STILL_OPEN ? "not chosen" : part.meaning;
    return [h("dt", { class: "code" }, part.text), h("dd", {}, small(part.label), meaning)];
  }
  const optionParts = found.parts.filter((part) => part.option);
  const isLong = optionParts.length > MOST_PARTS_LISTED;
  return !isLong && h("dl", { class: "parts" }, optionParts.map(entry));
}

function variantsLeft({ count }) {
  if (count === null) return h("p", { class: "left" }, "There are variants left, but they cannot be counted yet.");
  const number = h("strong", { id: "count" }, formatCount(count));
  return h("p", { class: "left" }, number, ` ${plural(count, "standard variant")} left`);
}

function leftOnRequest(found) {
  if (!found.count_with_on_request) return null;
  return h("p", { class: "downloads" }, `${formatCount(found.count_with_on_request)} on request`);
}

function downloads({ family, found, choices }) {
  if (found.count === null || found.count > MOST_ROWS_OFFERED) return null;
  function link(format, label) {
    const href = address(apiPath("enumerate"), { family, set: asAssignments(choices), format });
    return h("a", { href, download: true }, label);
  }
  return h(
    "p",
    { class: "downloads" },
    "Download them as ",
    link("csv", "CSV"),
    found.count <= MOST_ROWS_FOR_EXCEL && [" or ", link("xlsx", "Excel")],
  );
}

function actions(view) {
  const step = nextStep(view);
  const copyButton = (step ? button : mainButton)("Copy code", copy);
  const printButton = button("Print data sheet", () => print());
  return h("div", { class: "actions" }, step, copyButton, printButton);
}

// A browser offers the clipboard only with TLS or on loopback, and in a frame only if the host allows it.
async function copy({ target }) {
  const code = document.getElementById("code");
  try {
    await navigator.clipboard.writeText(code.textContent);
    target.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(code);
    target.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }
}
