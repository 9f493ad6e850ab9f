// The order code so far, beside the options of the configure page.
//
// A `view` has the `family`, its `fields`, the `choices`, what /options `found` for them and, once they settle a code,
// its `verdict`. `go` opens the page with other choices.

import { address, apiPath, settings } from "./addresses.js";
import { tally } from "./candidate.js";
import { h } from "./dom.js";
import { reasons } from "./verdict.js";
import { badge, button, mainButton, problem, small } from "./widgets.js";
import { counted, grouped, plural, spaced } from "./wording.js";

// What stands in a code for an option that is still open.
const STILL_OPEN = "…";
const MOST_ROWS_FOR_EXCEL = 1_000_000;

const codeSoFar = (found) => found.parts.map((part) => part.text).join("");

// The short form, which stays in sight on a narrow screen.
export function stripContent({ found, verdict }) {
  const state = verdict ? `Status: ${spaced(verdict.status)}` : standardsLeft(found);
  return [codeSoFar(found), small(state)];
}

function standardsLeft({ count }) {
  return count === null ? "Variants left: not counted" : `${counted(count, "standard variant")} left`;
}

export function summaryContent(view, go) {
  const { found } = view;
  return [
    h("h2", { id: "summary" }, "Order code"),
    h("p", { class: "code big", id: "code" }, codeSoFar(found)),
    standing(view, go),
    forTheJob(view.verdict),
    partMeanings(found),
    variantsLeft(found),
    found.count === 0 ? leftOnRequest(found) : downloads(view),
    actions(view, go),
  ];
}

// A valid code may be too weak for the job that it was opened with.
function forTheJob(verdict) {
  if (!verdict || verdict.checks.length === 0) return null;
  return h("div", { id: "job-tally" }, h("p", {}, h("a", { href: "#job" }, "For your job")), tally(verdict));
}

function standing({ fields, found, verdict }, go) {
  if (verdict) return [badge(verdict.status), reasons(verdict)];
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
  return h("dl", { class: "parts" }, optionParts.map(entry));
}

function variantsLeft({ count }) {
  if (count === null) return h("p", { class: "left" }, "There are variants left, but they cannot be counted yet.");
  const number = h("strong", { id: "count" }, grouped(count));
  return h("p", { class: "left" }, number, ` ${plural(count, "standard variant")} left`);
}

function leftOnRequest(found) {
  if (!found.count_with_on_request) return null;
  return h("p", { class: "downloads" }, `${grouped(found.count_with_on_request)} on request`);
}

function downloads({ family, found, choices }) {
  function link(format, label) {
    const href = address(apiPath("enumerate"), { family, set: settings(choices), format });
    return h("a", { href, download: true }, label);
  }
  return h(
    "p",
    { class: "downloads" },
    "Download them as ",
    link("csv", "CSV"),
    found.count !== null && found.count <= MOST_ROWS_FOR_EXCEL && [" or ", link("xlsx", "Excel")],
  );
}

function actions({ found, choices, verdict }, go) {
  // A browser offers the clipboard only on loopback or with TLS.
  const canCopy = verdict && navigator.clipboard;
  const hasChoices = Object.keys(choices).length > 0;
  const hasDefaults = Object.keys(found.defaults).length > 0;
  return h(
    "div",
    { class: "row actions" },
    hasDefaults && button("Take the defaults", () => go({ ...choices, ...found.defaults })),
    canCopy && mainButton("Copy code", (event) => copy(codeSoFar(found), event.target)),
    verdict && button("Print data sheet", () => print()),
    hasChoices && button("Start again", () => go({})),
  );
}

async function copy(code, copyButton) {
  await navigator.clipboard.writeText(code);
  copyButton.textContent = "Copied";
}
