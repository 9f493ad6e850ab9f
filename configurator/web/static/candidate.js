// One result of sizing, with its checks and their working. `labelOf` gives an input's label by its name.

import { configureAddress } from "./addresses.js";
import { h } from "./dom.js";
import { codeLink, reasons } from "./verdict.js";
import { badge, remark, row, small, spreadRow, table } from "./widgets.js";
import { counted } from "./wording.js";

const titled = (title, content) => remark(h("b", {}, title), " ", content);

export function candidateCard(sheet, rank, labelOf) {
  const having = (status) => sheet.checks.filter((check) => check.status === status);
  const checks = { failed: having("failed"), notMade: having("not_made"), passed: having("passed") };
  const link = h("a", { class: "code", href: configureAddress(sheet) }, sheet.code);
  return h(
    "article",
    { class: "card candidate" },
    spreadRow(h("h3", {}, `${rank}. `, link, small(sheet.title)), tally(checks)),
    leastMargin(sheet.checks),
    sheet.sides_swapped && titled("Sides swapped.", "What you gave for side 1 is on side 2 of this code."),
    details(sheet, checks, labelOf),
    reasons(sheet),
  );
}

function tally({ failed, notMade, passed }) {
  return row(
    failed.length > 0 && badge("failed", `${failed.length} failed`),
    notMade.length > 0 && badge("not_made", `${notMade.length} not made`),
    badge("passed", `${passed.length} passed`),
  );
}

function leastMargin(checks) {
  const withMargin = checks.filter((check) => check.margin !== null);
  if (withMargin.length === 0) return null;
  const [tightest] = withMargin.sort((one, other) => one.margin - other.margin);
  return titled(`Least margin ${tightest.margin} %.`, tightest.message);
}

function details(sheet, { failed, notMade, passed }, labelOf) {
  const worstFirst = [...failed, ...notMade, ...passed];
  const rows = worstFirst.map((check) => checkCells(check, labelOf));
  const assumed = Object.entries(sheet.assumed).map(([name, text]) => `${labelOf(name)}: ${text}`);
  const unused = sheet.unused.map(labelOf);
  const twins = sheet.alternatives.map((code) => [codeLink(code), " "]);
  return h(
    "details",
    { open: failed.length > 0 },
    h("summary", {}, "Checks, working and assumptions"),
    table(["Result", "Check", "Working", "Margin"], rows, "checks"),
    assumed.length > 0 && titled("Assumed.", assumed.join("; ")),
    unused.length > 0 && titled("Not read by this family.", unused.join("; ")),
    twins.length > 0 && titled(`${counted(sheet.alternative_count, "near twin")}.`, twins),
  );
}

function checkCells(check, labelOf) {
  const missing = check.missing.map(labelOf).join("; ");
  const whyNotMade = missing ? `Needs: ${missing}` : check.reason;
  const description = [check.message, small(whyNotMade), small(check.source)];
  const steps = check.steps.map((step) => small(step));
  const working = [h("span", { class: "code" }, check.numbers), small(check.formula), steps];
  return [badge(check.status), description, working, marginText(check.margin)];
}

function marginText(margin) {
  if (margin === null) return "";
  const sign = margin > 0 ? "+" : "";
  return `${sign}${margin} %`;
}
