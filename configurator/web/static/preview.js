// What the editor shows of a draft: its findings, its examples and its effect. `linkTo` gives a link to a place.

import { h } from "./dom.js";
import { badge, itemList, remark, small } from "./widgets.js";
import { counted, grouped } from "./wording.js";

export function findingsReport(findings, linkTo) {
  if (findings.length === 0) return badge("valid", "No mistakes");
  const item = (finding) =>
    h("li", {}, badge(finding.severity), " ", linkTo(finding), h("p", {}, finding.message), small(finding.hint));
  return itemList(findings.map(item));
}

export function examplesReport({ examples, untested }, linkTo) {
  const failed = examples.filter((example) => !example.passed);
  const tally =
    failed.length > 0
      ? badge("failed", `${failed.length} of ${examples.length} fail`)
      : badge("passed", `All ${examples.length} hold`);
  const item = (example) =>
    h("li", {}, linkTo(example), h("p", { class: "code" }, example.text), small(example.message));
  const rules = untested.map((reason) => reason.rule);
  return [tally, itemList(failed.map(item)), rules.length > 0 && remark(`No example breaks: ${rules.join(", ")}`)];
}

export function effectReport(diff) {
  const sections = Object.entries(diff.families).flatMap(([id, family]) => familySection(id, family));
  return sections.length > 0 ? sections : h("p", {}, "No change.");
}

const addedAndRemoved = (added, removed) => `${grouped(added)} added, ${grouped(removed)} removed`;

// Empty if the edit leaves the family as it is.
function familySection(id, family) {
  const lines = changeLines(family);
  if (lines.length === 0 && !family.added && !family.removed) return [];
  const items = lines.map((line) => h("li", {}, line));
  return [h("h3", {}, `${id}: ${addedAndRemoved(family.added, family.removed)}`), itemList(items)];
}

function changeLines(family) {
  const changeLine = (change) => [change.message, small(`${counted(change.count, "code")}, rule ${change.rule}`)];
  const differenceLine = ({ message, count }) => [message, count && small(counted(count, "code"))];
  const lines = [
    ...family.declarations,
    ...family.changes.map(changeLine),
    ...family.differences.map(differenceLine),
    ...family.tables,
    ...family.wording.map((line) => `wording, ${line}`),
  ];
  if (family.on_request_added || family.on_request_removed) {
    lines.unshift(`on request: ${addedAndRemoved(family.on_request_added, family.on_request_removed)}`);
  }
  return lines;
}
