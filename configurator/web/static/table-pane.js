// A table as a grid. Every entry saves it in the draft.

import { choose, field, filePicker, fillIn, textInput } from "./dialogs.js";
import { clear, fill, h } from "./dom.js";
import { draftAddress, put, read, upload } from "./draft.js";
import { Grid } from "./grid.js";
import { lineOf, markFindings, proposeRows } from "./grid-marks.js";
import { saver } from "./saver.js";
import { button, caution, problem, remark } from "./widgets.js";
import { counted } from "./wording.js";

const ADVICE =
  "Type over a cell, or paste from Excel. An empty cell means that there is no figure. Type over a heading to rename it.";
const IN_A_WORKBOOK = "This table is kept in a workbook. To change it, download the workbook and upload it again.";

// The user's answer for numbers such as 1.200. It holds until the page is left.
let decimalMark = null;

async function withDecimalMark(attempt) {
  try {
    return await attempt(decimalMark);
  } catch (error) {
    const readings = error.details?.readings;
    if (!readings) throw error;
    decimalMark = await choose(error.message, h("p", {}, "Other such numbers will be read the same way."), readings);
    if (!decimalMark) throw error;
    return attempt(decimalMark);
  }
}

function renamingInWords(renaming) {
  const others = renaming.other_tables.length > 0 ? `, and in the tables ${renaming.other_tables.join(", ")}` : "";
  return `${renaming.old} is now called ${renaming.new}, also in ${counted(renaming.places, "place")} in the rules${others}.`;
}

function description(table) {
  const figures = table.cell_unit && `Figures in ${table.cell_unit}`;
  const parts = [table.source, table.across && `Across the top: ${table.across}`, table.across && figures];
  return h("p", { class: "about" }, parts.filter(Boolean).join(" · "));
}

export function workbookTools(path, table, version, page) {
  async function take(file) {
    const send = (mark) => upload("workbook", file, { path, table, version: version(), decimal_mark: mark });
    const { renamings = [] } = await withDecimalMark(send);
    page.tell([`${file.name} is in the draft.`, ...renamings.map(renamingInWords)].join(" "));
  }
  const download = h(
    "a",
    { class: "button", href: draftAddress("workbook", { path, table }), download: true },
    "Download for Excel",
  );
  return [download, filePicker("Upload", (file) => page.change(() => take(file)))];
}

export async function tablePane(path, name, page) {
  let table = await read("table", { path, table: name });
  const version = () => table.version;
  const exchange = workbookTools(path, name, version, page);
  if (table.rows === null) {
    const advice = `With ${counted(table.row_count, "row")}, this table is too large for a grid. Change it in Excel.`;
    return { title: name, tools: exchange, node: [description(table), caution(advice)], version };
  }

  const news = h("div", { role: "status" });
  const lackNotice = h("div");
  const saving = saver(save, page);
  const grid = new Grid(table, { changed, refused: (reason) => fill(news, problem(reason)) });
  let stored = grid.lines;

  function changed() {
    clear(news);
    saving.want();
    saving.now();
  }

  async function save() {
    const lines = [grid.header, ...grid.rows.filter((row) => row.isInTable)];
    const sent = lines.map((line) => ({ texts: [...line.texts], inputs: [...line.inputs] }));
    const [headings, ...rows] = sent.map((line) => line.texts);
    const body = { path, table: name, version: table.version, headings, rows };
    table = await withDecimalMark((mark) => put("table", { ...body, decimal_mark: mark }));
    stored = lines;
    [table.headings, ...(table.rows ?? [])].forEach((texts, at) => showAsStored(lines[at], sent[at], texts));
    grid.columns = table.columns;
    grid.label();
    if (table.renamings.length > 0)
      fill(news, h("p", { class: "notice good" }, table.renamings.map(renamingInWords).join(" ")));
  }

  // The server may have respelt a cell. One that was changed again meanwhile is left alone.
  function showAsStored(line, sent, texts) {
    texts.forEach((text, at) => {
      const isAsSent = line.inputs[at] === sent.inputs[at] && line.texts[at] === sent.texts[at];
      if (isAsSent && !line.isBeingTyped(at)) line.show(at, text);
    });
  }

  async function addColumn() {
    const at = grid.current ? grid.current.at + 1 : grid.header.texts.length;
    const hint = table.across ? `A value of ${table.across}` : "With the unit of its figures, as in: weight in kg";
    const heading = await fillIn(
      "Add a column",
      field("Heading", textInput("heading"), hint),
      "Add",
      (said) => said.heading,
    );
    if (!heading) return;
    grid.addColumn(heading, Math.max(at, grid.columns.findLastIndex((column) => column.is_key) + 1));
    changed();
  }

  function deleteRow() {
    if (!grid.current || grid.current.line.isHeader) return fill(news, caution("Click a cell of the row first."));
    grid.removeRow(grid.current.line);
    changed();
  }

  function deleteColumn() {
    if (!grid.current) return fill(news, caution("Click a cell of the column first."));
    grid.removeColumn(grid.current.at);
    changed();
  }

  function jumpTo({ row, cell, heading }) {
    const named = table.columns.findIndex((column) => column.name === heading);
    const input = heading ? grid.header.inputs[named] : lineOf(stored, row)?.inputs[cell ?? 0];
    const firstToFill = grid.body.querySelector(".proposed td:not(.key) input");
    (input ?? firstToFill)?.focus();
  }

  function mark({ findings, lacks }) {
    const isOwn = (each) => each.file === path && each.table === name;
    markFindings(grid, stored, findings.filter(isOwn));
    const lacking = proposeRows(grid, lacks.filter(isOwn), Boolean(table.across));
    fill(lackNotice, lacking && caution(lacking));
  }

  const editing = [
    button("Add row", () => grid.addRowBelow()),
    button("Add column", addColumn),
    button("Delete row", deleteRow),
    button("Delete column", deleteColumn),
  ];
  const sheet = h("div", { class: "grid-frame" }, grid.node);
  return {
    title: name,
    tools: [table.is_writable && editing, exchange],
    // Messages stand below the grid, so that no cell moves while it is being filled in.
    scrolling: sheet,
    node: [
      description(table),
      sheet,
      saving.refusal,
      news,
      lackNotice,
      remark(table.is_writable ? ADVICE : IN_A_WORKBOOK),
    ],
    version,
    isTyping: () => grid.isBeingTyped,
    isSaved: () => saving.isSaved() && !grid.isBeingTyped,
    save() {
      grid.finishTyping();
      return saving.now();
    },
    jumpTo,
    mark,
  };
}
