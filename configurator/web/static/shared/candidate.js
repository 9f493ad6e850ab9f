// One result of sizing, with its checks and their working.
//
// A `job` has the `text` that links carry, and `labelOf`, which gives an input's label by its name. It may have `ask`,
// which makes a form for some questions.

import { configureAddress } from "./addresses.js";
import { h } from "./dom.js";
import { articleBeside, codeLink, reasons } from "./verdict.js";
import { badge, remark, row, small, spreadRow, table } from "./widgets.js";
import { counted, formatCount } from "./wording.js";

const WORST_FIRST = ["failed", "not_made", "passed"];
const INPUTS_NAMED = 4;
const QUESTIONS_ASKED = 3;

const titledRemark = (title, content) => remark(h("b", {}, title), " ", content);
const bestMargin = (check) => check.margin ?? check.margin_at_most;

export function candidateCard(sheet, rank, job) {
  const link = h("a", { class: "code", href: configureAddress(sheet, job.text) }, sheet.code);
  const standing = sheet.status !== "valid" && badge(sheet.status);
  const subtitle = [sheet.title, articleBeside(sheet)].filter(Boolean).join(", ");
  const title = h("h3", {}, `${rank}. `, link, " ", standing, small(subtitle));
  return h("article", { class: "card candidate" }, checkResults(sheet, title, job), reasons(sheet));
}

export function checkResults(sheet, title, job) {
  return [
    spreadRow(title, checkTally(sheet)),
    headline(sheet),
    leastMargin(sheet),
    sheet.unused.length > 0 && titledRemark("Not used by this family.", inputLabels(sheet.unused, job)),
    questions(sheet, job),
    sheet.rests_on.length > 0 && titledRemark("It rests on:", assumptions(sheet, sheet.rests_on, job)),
    sheet.sides_swapped && titledRemark("Sides swapped.", "What you gave for side 1 is on side 2 of this code."),
    details(sheet, job),
  ];
}

// What follows a comma in a label is an explanation, and is left out here.
const shortLabel = (name, { labelOf }) => labelOf(name).split(", ")[0];

function firstFew(texts) {
  const more = texts.length - INPUTS_NAMED;
  return texts.slice(0, INPUTS_NAMED).join("; ") + (more > 0 ? `; and ${more} more` : "");
}

const inputLabels = (names, job) => firstFew(names.map((name) => shortLabel(name, job)));
const assumptions = (sheet, names, job) =>
  names.map((name) => `${job.labelOf(name)}: ${sheet.assumed[name]}`).join("; ");
export const leewayText = (each) => (each.holds_for ? `It holds for ${each.holds_for}.` : "");

function questions(sheet, job) {
  const asked = job.ask ? sheet.questions.slice(0, QUESTIONS_ASKED) : [];
  const named = sheet.questions
    .slice(asked.length)
    .map(({ input, holds_for }) => shortLabel(input, job) + (holds_for ? ` (holds for ${holds_for})` : ""));
  const title = "To complete the checks, give:";
  return [
    asked.length > 0 && [titledRemark(title), job.ask(asked)],
    named.length > 0 && titledRemark(asked.length > 0 ? "And then:" : title, firstFew(named)),
  ];
}

export function checkTally(sheet) {
  const [failed, notMade, passed] = WORST_FIRST.map((status) => sheet.checks.filter((each) => each.status === status));
  const assumed = sheet.rests_on.length;
  return row(
    failed.length > 0 && badge("failed", `${failed.length} failed`),
    failed.length === 0 && !sheet.fully_checked && badge("not_made", "Not fully checked"),
    notMade.length > 0 && badge("not_made", `${counted(notMade.length, "check")} not made`),
    badge("passed", `${passed.length} passed`),
    failed.length === 0 && assumed > 0 && badge("not_made", `On ${counted(assumed, "assumption")}`),
  );
}

function headline(sheet) {
  const figures = sheet.headline.map((name) => sheet.data[name]);
  return figures.length > 0 && remark(figures.map((figure) => [`${figure.label} `, h("b", {}, `${figure.text}. `)]));
}

function leastMargin(sheet) {
  const deciding = sheet.checks[sheet.deciding];
  if (!deciding || bestMargin(deciding) === null) return null;
  const atBest = sheet.checks.some((check) => check.status === "not_made") ? " at best" : "";
  return titledRemark(`Least margin ${bestMargin(deciding)} %${atBest}.`, deciding.message);
}

function decidingFirst(sheet) {
  const place = (check) => (check === sheet.checks[sheet.deciding] ? -1 : WORST_FIRST.indexOf(check.status));
  return [...sheet.checks].sort((one, other) => place(one) - place(other));
}

function details(sheet, job) {
  const stepsShown = new Set();
  const rows = decidingFirst(sheet).map((check) => checkCells(check, stepsShown, job));
  const assumed = Object.keys(sheet.assumed);
  const howMany = sheet.alternative_count === null ? "Many" : formatCount(sheet.alternative_count);
  const others = sheet.alternatives.map((code) => [codeLink(code, job.text), " "]);
  return h(
    "details",
    { open: sheet.checks.some((check) => check.status === "failed") },
    h("summary", {}, "Checks, working and assumptions"),
    table(["Result", "Check", "Working", "Margin"], rows, "checks"),
    assumed.length > 0 && titledRemark("Assumed.", assumptions(sheet, assumed, job)),
    others.length > 0 && titledRemark(`${howMany} more fit.`, others),
  );
}

function checkCells(check, stepsShown, job) {
  const whyNotMade = check.missing.length > 0 ? `Needs: ${check.missing.map(job.labelOf).join("; ")}` : check.reason;
  const description = [check.message, small(whyNotMade), small(leewayText(check)), small(check.source)];
  const steps = check.calculations.filter((step) => !stepsShown.has(step));
  for (const step of steps) stepsShown.add(step);
  const working = [
    h("span", { class: "code" }, check.numbers),
    small(check.in_words),
    steps.map((step) => small(step)),
  ];
  return [badge(check.status), description, working, marginText(check)];
}

function marginText(check) {
  const margin = bestMargin(check);
  if (margin === null) return "";
  const sign = margin > 0 ? "+" : "";
  const atBest = check.status === "not_made" ? " at best" : "";
  return `${sign}${margin} %${atBest}`;
}
