// How the file is read: the sheet, the columns and the spelling. The server asks about these where it cannot tell.

import { h } from "../shared/dom.js";
import { problem, remark } from "../shared/widgets.js";
import { panel } from "../shared/workbench/frame.js";

const ANSWER = "answer";
const LABELS = {
  sheet: "Sheet",
  column: "Column with the codes",
  decimal: "Decimal mark",
  separator: "Between the columns",
  encoding: "Alphabet",
};
const FIXED_CHOICES = {
  decimal: { comma: "Comma, as in 1,5", point: "Point, as in 1.5" },
  separator: { ",": "Comma", ";": "Semicolon", tab: "Tab", none: "There is one column" },
  encoding: {
    "utf-8": "Unicode",
    cp1252: "Western European",
    cp1250: "Central European",
    cp1251: "Cyrillic",
    cp1253: "Greek",
    cp1254: "Turkish",
    cp1257: "Baltic",
    cp850: "Western European (DOS)",
    gb18030: "Chinese (simplified)",
    cp950: "Chinese (traditional)",
    cp932: "Japanese",
    cp949: "Korean",
  },
};

const columnName = ({ letter, heading }) => (heading ? `${letter}: ${heading}` : letter);

// Returns pairs of a value and its label.
function choicesFor(hint, list, report) {
  if (hint === "sheet") return list.sheets.map((name) => [name, name]);
  if (hint === "column") return (report?.columns ?? []).map((column) => [column.letter, columnName(column)]);
  return Object.entries(FIXED_CHOICES[hint]);
}

function hintControl(hint, id, list, report, corrections) {
  const chosen = corrections.hints[hint];
  // Another sheet has other columns and other codes.
  const outdated = hint === "sheet" ? { column: null, ignore: [], patterns: [] } : {};
  const onchange = (event) => corrections.change({ ...outdated, [hint]: event.target.value || null });
  const choices = choicesFor(hint, list, report);
  const option = ([value, label]) => h("option", { value, selected: value === chosen }, label);
  const control =
    choices.length > 0
      ? h("select", { id, onchange }, [["", id === ANSWER ? "Choose …" : "Automatic"], ...choices].map(option))
      : h("input", { id, onchange, value: chosen, placeholder: "Its letter or heading" });
  return h("div", { class: "control" }, h("label", { for: id }, LABELS[hint]), control);
}

// A refusal that names a parameter is a question, and gets the control that answers it.
export function questionPanel(refusal, list, report, corrections) {
  const { parameter, problem: doubt } = refusal.details ?? {};
  if (!Object.hasOwn(LABELS, parameter)) return problem(refusal.message);
  const control = hintControl(parameter, ANSWER, list, report, corrections);
  return h(
    "div",
    { id: "question", role: "alert" },
    panel("One question", h("p", {}, doubt), h("div", { class: "controls" }, control)),
  );
}

export function columnTicks(columns, id, corrections) {
  const { ignore } = corrections.hints;
  function tick(column) {
    const others = ignore.filter((letter) => letter !== column.letter);
    const box = h("input", {
      id: `${id}-use-${column.letter}`,
      type: "checkbox",
      checked: !ignore.includes(column.letter),
      onchange: () => corrections.change({ ignore: box.checked ? others : [...others, column.letter] }),
    });
    return h("label", { class: "tick" }, box, ` ${columnName(column)}`);
  }
  const ticks = columns.filter((column) => column.role !== "code").map(tick);
  return (
    ticks.length > 0 &&
    h("fieldset", { class: "ticks" }, h("legend", {}, "Columns to use. Untick what customers must not see."), ticks)
  );
}

export function readingPanel(list, report, corrections) {
  // A text file is one sheet without a name.
  const isText = !list.sheets.some(Boolean);
  const hints = [list.sheets.length > 1 && "sheet", "column", "decimal", isText && "separator", isText && "encoding"];
  const controls = hints.filter(Boolean).map((hint) => hintControl(hint, hint, list, report, corrections));
  return panel(
    "How the list was read",
    report?.notes.map((note) => remark(note)),
    h("div", { class: "controls" }, controls),
  );
}
