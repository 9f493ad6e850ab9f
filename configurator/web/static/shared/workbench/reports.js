// What the workbench shows of a draft: its findings, its examples, its effect and its changed files.

import { h } from "../dom.js";
import { badge, caution, itemList, remark, small } from "../widgets.js";
import { counted, formatCount } from "../wording.js";
import { placeAddress } from "./draft-api.js";
import { changedTable } from "./table-changes.js";

const HEADER = -1;
const MOST_LINES_UNFOLDED = 5;

export const isError = (finding) => finding.severity === "error";
const failing = (report) => report.examples.filter((example) => !example.passed);
export const shortName = (path) => path.replace(/^(rules|catalog)\//, "");

function placeText({ file, line, table, row }) {
  if (!table) return `${shortName(file)}, line ${line}`;
  if (row == null) return table;
  return row === HEADER ? `${table}, headings` : `${table}, row ${row + 1}`;
}

const linkTo = (place) => h("a", { href: placeAddress(place) }, placeText(place));

// The server gives an answer, or the problem that kept it from one.
export const orProblem = (result, report) => (result.problem ? caution(result.problem) : report(result.answer));

export function findingsReport(findings) {
  if (findings.length === 0) return badge("valid", "No mistakes");
  const item = (finding) =>
    h("li", {}, badge(finding.severity), " ", linkTo(finding), h("p", {}, finding.message), small(finding.hint));
  const errorsFirst = [...findings.filter(isError), ...findings.filter((finding) => !isError(finding))];
  return itemList(errorsFirst.map(item));
}

export function examplesTally(report) {
  const [failed, all] = [failing(report).length, report.examples.length];
  if (all === 0) return badge("not_made", "No examples");
  return failed > 0
    ? badge("failed", `${failed} of ${all} examples fail`)
    : badge("passed", `All ${all} examples hold`);
}

export function examplesReport(report) {
  const item = (example) =>
    h("li", {}, linkTo(example), h("p", { class: "code" }, example.text), small(example.message));
  return [examplesTally(report), itemList(failing(report).map(item)), untestedRules(report)];
}

function untestedRules({ untested }) {
  if (untested.length === 0) return null;
  const summary = h("summary", {}, `${counted(untested.length, "rule")} that no example breaks`);
  return h("details", {}, summary, remark(untested.map((reason) => reason.rule).join(", ")));
}

export function effectReport(diff) {
  function datedSection({ family, first_day: first, last_day: last, diff: changes }) {
    const ends = [first && `from ${first}`, last && `until ${last}`];
    return familySection(`${family}, ${ends.filter(Boolean).join(" ")}`, changes);
  }
  const today = Object.entries(diff.families).flatMap(([id, family]) => familySection(id, family));
  const ofMaker = [h("h3", {}, "Name, logo and next steps"), itemList(diff.maker.map((line) => h("li", {}, line)))];
  const sections = [...today, ...diff.other_days.flatMap(datedSection), ...(diff.maker.length > 0 ? ofMaker : [])];
  return sections.length > 0 ? sections : h("p", {}, "Nothing changes for customers.");
}

// Empty if the edit leaves the family as it is.
function familySection(id, family) {
  const lines = changeLines(family);
  if (lines.length === 0 && !family.added && !family.removed) return [];
  const counts = `${counted(family.added, "valid code")} added, ${formatCount(family.removed)} removed`;
  const items = lines.map((line) => h("li", {}, line));
  if (!family.is_counted) return [h("h3", {}, `${id}: codes come or go, but they cannot be counted`), itemList(items)];
  return [h("h3", {}, `${id}: ${counts}${family.exact ? "" : " at most"}`), itemList(items)];
}

function changeLines(family) {
  const changeLine = (change) => [change.message, small(`${counted(change.count, "code")}, rule ${change.rule}`)];
  const differenceLine = ({ message, count }) => [message, count && small(counted(count, "code"))];
  const isOfSizing = (difference) => difference.kind === "sizing";
  const onRequest = `on request: ${formatCount(family.on_request_added)} added, ${formatCount(family.on_request_removed)} removed`;
  return [
    (family.on_request_added || family.on_request_removed) && onRequest,
    ...family.declarations,
    ...family.changes.map(changeLine),
    ...folded(family.tables, "in tables"),
    ...family.differences.filter((each) => !isOfSizing(each)).map(differenceLine),
    ...folded(family.differences.filter(isOfSizing).map(differenceLine), "in sizing"),
    ...folded(
      family.wording.map((line) => `wording, ${line}`),
      "in wording",
    ),
  ].filter(Boolean);
}

function folded(lines, where) {
  if (lines.length <= MOST_LINES_UNFOLDED) return lines;
  const summary = h("summary", {}, `${counted(lines.length, "change")} ${where}`);
  return [h("details", {}, summary, itemList(lines.map((line) => h("li", {}, line))))];
}

export function changedLines({ lines, more }) {
  const line = ([kind, text]) => h(kind === "added" ? "ins" : "del", {}, text);
  return [
    lines.length > 0 && h("div", { class: "lines code", tabindex: 0 }, lines.map(line)),
    more > 0 && remark(`And ${counted(more, "more line")}.`),
  ];
}

export function changedFile(file, ...actions) {
  const hasTables = file.tables.length > 0;
  const status = h("span", { class: `status ${file.status}` }, file.status);
  const title = h(hasTables ? "small" : "h3", {}, `${file.path} `, status);
  // Every line of a new file is a change, so they tell little and are folded away.
  const isFolded = file.status === "new" && file.lines.length > 0;
  const lines = isFolded ? h("details", {}, h("summary", {}, "Show its text"), changedLines(file)) : changedLines(file);
  return [
    h("div", { class: "row spread file-head" }, title, actions),
    file.tables.map(changedTable),
    hasTables && !isFolded && file.lines.length > 0 && h("h3", {}, "Comments and other text"),
    lines,
    file.notes.map(caution),
  ];
}

export const countJumps = (files) =>
  files.flatMap((file) => file.tables).reduce((count, table) => count + table.jump_count, 0);

export function jumpsReport(files) {
  function item(file, table, { row, cell, where, message }) {
    const address = placeAddress({ file: file.path, table: table.name, row, cell });
    return h(
      "li",
      {},
      badge("warning"),
      " ",
      h("a", { href: address }, `${table.name}: ${where}`),
      h("p", {}, message),
    );
  }
  const items = files.flatMap((file) =>
    file.tables.flatMap((table) => table.jumps.map((jump) => item(file, table, jump))),
  );
  const more = countJumps(files) - items.length;
  return [
    remark("A decimal mark or a zero may have slipped. If a figure is right, nothing needs to be done."),
    itemList(items),
    more > 0 && remark(`And ${counted(more, "more figure")}.`),
  ];
}
