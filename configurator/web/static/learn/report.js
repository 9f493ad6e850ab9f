// What came of the list as a whole: the totals, the rows that were set aside, and what looks like a slip.

import { h } from "../shared/dom.js";
import { badge, itemList, remark, small } from "../shared/widgets.js";
import { counted, formatCount, plural } from "../shared/wording.js";
import { panel } from "../shared/workbench/frame.js";

const ITEMS_UNFOLDED = 5;
const ITEMS_A_STEP = 200;

// Shows the first few things. Each click adds a batch of the rest, so that thousands of them stay quick.
export function foldedList(id, things, contentOf) {
  const item = (thing) => h("li", {}, contentOf(thing));
  const shown = itemList(things.slice(0, ITEMS_UNFOLDED).map(item));
  const more = h("button", { id, class: "link", onclick: showMore });
  function offerRest() {
    const left = things.length - shown.children.length;
    more.hidden = left === 0;
    more.textContent = left > ITEMS_A_STEP ? `Show ${ITEMS_A_STEP} more of ${formatCount(left)}` : `Show ${left} more`;
  }
  function showMore() {
    const from = shown.children.length;
    shown.append(...things.slice(from, from + ITEMS_A_STEP).map(item));
    offerRest();
  }
  offerRest();
  return [shown, more];
}

function rowNote({ row, code, message }) {
  return [row !== null && h("b", {}, `Row ${row} `), h("span", { class: "code" }, code), h("p", {}, message)];
}

function notesPanel(id, title, lead, notes) {
  return notes.length > 0 && h("div", { id }, panel(title, remark(lead), foldedList(`more-${id}`, notes, rowNote)));
}

export function notesPanels(report) {
  const advice = "To change that, correct the list in Excel and drop it here again.";
  return [
    notesPanel(
      "set-aside",
      "Rows that were set aside",
      `These were not taken. ${advice} If there are many, see below whether the right column was read.`,
      report.set_aside,
    ),
    notesPanel("slips", "Possible slips in the list", `These were taken as they stand. ${advice}`, report.slips),
  ];
}

function tallies({ families, set_aside: setAside, slips }) {
  const total = (name) => families.reduce((sum, family) => sum + BigInt(family[name]), 0n);
  const valid = total("valid");
  const linkTo = (id, content) => h("a", { href: `#${id}` }, content);
  const hasDoubts = families.some((family) => family.doubts.length > 0);
  const isBadlyCut = families.some((family) => family.is_badly_cut);
  const inFamilies = families.length > 1 ? ` in ${families.length} families` : "";
  return [
    h("p", { class: "left" }, h("strong", {}, formatCount(valid)), ` ${plural(valid, "article")}${inFamilies}`),
    badge("passed", `${counted(total("rows"), "row")} taken`),
    total("on_request") > 0 && badge("on_request", `${formatCount(total("on_request"))} more on request`),
    setAside.length > 0 && linkTo("set-aside", badge("failed", `${counted(setAside.length, "row")} set aside`)),
    slips.length > 0 && linkTo("slips", badge("warning", counted(slips.length, "possible slip"))),
    hasDoubts && badge("warning", isBadlyCut ? "The cuts need your help" : "There are notes to read"),
  ];
}

export function summary(report, corrections, nextSteps) {
  const isSample = h("input", {
    id: "is-sample",
    type: "checkbox",
    checked: corrections.hints.is_sample,
    onchange: () => corrections.change({ is_sample: isSample.checked }),
  });
  return h(
    "section",
    { class: "card summary" },
    h("h2", {}, "Result"),
    h("div", { class: "tallies" }, tallies(report)),
    nextSteps,
    remark("Customers see nothing until you publish."),
    h("label", { class: "tick" }, isSample, " This is a list of sales"),
    small("The range is then wider than the list. You see what was added, and what is on request."),
    h(
      "div",
      { class: "field" },
      h("label", { for: "name" }, "Short name"),
      corrections.nameInput({ id: "name" }),
      small("For the family's files and web address."),
    ),
  );
}
