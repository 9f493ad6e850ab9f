// One learnt family: its code beside the list's columns, its options and facts to name, and its rules.

import { h } from "../shared/dom.js";
import { caution, remark, small, table } from "../shared/widgets.js";
import { counted } from "../shared/wording.js";
import { colouredCode, cutEditor, nameFieldId, optionNumber } from "./cuts.js";
import { columnTicks } from "./reading.js";
import { foldedList } from "./report.js";

const LONGEST_SUMMARY = 120;
const FAMILIES_UNFOLDED = 2;

const ROLES = {
  code: "Order code",
  "article number": "Article number",
  "other number": "Other number",
  option: "Option",
  fact: "Data sheet",
  "not used": "Not used",
};

function rowsBesideCodes(family, columns) {
  const isCut = family.pattern !== null;
  const isCodeColumn = (column) => isCut && column.role === "code";
  function title(column) {
    const at = family.options.findIndex((option) => option.column === column.letter);
    return [column.heading || column.letter, small(at >= 0 && [optionNumber(at), " "], ROLES[column.role])];
  }
  // The code comes first, since a wide list is scrolled sideways.
  const order = [...columns.filter(isCodeColumn), ...columns.filter((column) => !isCodeColumn(column))];
  const cell = (shownRow, column) =>
    isCodeColumn(column) ? colouredCode(family, shownRow) : shownRow.cells[columns.indexOf(column)];
  const rows = family.shown.map((shownRow) => [shownRow.row, ...order.map((column) => cell(shownRow, column))]);
  return h(
    "div",
    { class: "sheet", tabindex: 0, role: "group", "aria-label": "Some rows of the list" },
    table(["Row", ...order.map(title)], rows),
  );
}

function foldedText(text, id) {
  if (text.length <= LONGEST_SUMMARY) return text;
  const start = text.slice(0, text.lastIndexOf(" ", LONGEST_SUMMARY / 2) + 1);
  return h("details", { id }, h("summary", {}, `${start}…`), text);
}

function fieldRow(field, mark, id, corrections) {
  const label = corrections.textInput("labels", field.key, field.label, {
    id: nameFieldId(id, field),
    "aria-label": `Name of ${field.label}`,
  });
  const unit =
    field.is_number &&
    corrections.textInput("units", field.key, field.unit, {
      id: `${id}-unit-${field.key}`,
      "aria-label": `Unit of ${field.label}`,
      placeholder: "No unit",
    });
  return [[mark, label], unit, foldedText(field.summary, `${id}-summary-${field.key}`)];
}

function fieldTables(family, id, corrections) {
  const options = family.options.map((option, at) => fieldRow(option, optionNumber(at), id, corrections));
  const facts = family.facts.map((fact) => fieldRow(fact, null, id, corrections));
  return [
    options.length > 0 && [
      h("h3", {}, "What the customer chooses"),
      table(["Name", "Unit", "Values"], options, "fields"),
    ],
    facts.length > 0 && [
      h("h3", {}, "What the data sheet shows"),
      table(["Name", "Unit", "Where it comes from"], facts, "fields"),
    ],
  ];
}

function sentences(title, id, texts) {
  return texts.length > 0 && [h("h3", {}, title), foldedList(id, texts, (text) => text)];
}

export function familyPanel(family, at, report, corrections) {
  const id = `family-${at}`;
  const title = corrections.textInput("labels", family.key, family.title, { id: `${id}-title`, class: "title" });
  const content = [
    h("div", { class: "field" }, h("label", { for: title.id }, "Title that customers see"), title),
    family.pattern !== null && [
      h("h3", {}, "How the code is cut"),
      remark("Each coloured field is an option. Click between two characters to add a cut or to remove one."),
      cutEditor(family, id, report, corrections),
    ],
    family.doubts.length > 0 && caution(family.doubts.join("\n")),
    rowsBesideCodes(family, report.columns),
    columnTicks(report.columns, id, corrections),
    fieldTables(family, id, corrections),
    sentences("What goes together", `${id}-rules`, family.rules),
    sentences("Added to what was sold", `${id}-added`, family.added),
  ];
  if (report.families.length === 1) return h("section", { class: "card" }, content);
  const head = h("summary", {}, h("h2", {}, family.title), ` ${counted(family.rows, "row")}`);
  return h("details", { id, class: "card", open: at < FAMILIES_UNFOLDED }, head, content);
}
