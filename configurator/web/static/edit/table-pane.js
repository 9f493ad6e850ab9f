// A table as a grid. Every entry saves it in the draft.

import { clear, fill, h } from "../shared/dom.js";
import { button, caution, problem, remark } from "../shared/widgets.js";
import { counted } from "../shared/wording.js";
import { askToChoose, askWithForm, field, filePicker, textInput } from "../shared/workbench/dialogs.js";
import { draftAddress, put, read, upload } from "../shared/workbench/draft-api.js";
import { Grid } from "./grid.js";
import { MERGED, mergeWithOtherWindow, saveQueue } from "./save-queue.js";

const ADVICE =
  "Type over a cell or a heading, or paste from Excel. Drag over cells to copy or clear them. An empty cell has no figure.";
const IN_A_WORKBOOK = "This table is kept in a workbook. To change it, download the workbook and upload it again.";
const TWO_READINGS = /^-?\d{1,3}[.,]\d{3}$/;

// The server asks about a number such as 1.200 for each column that cannot tell. An answer holds for this attempt only.
async function withDecimalMarks(attempt, answers = "") {
  try {
    return await attempt(answers);
  } catch (error) {
    const readings = error.details?.readings;
    if (!readings) throw error;
    const hint = h("p", {}, "The other figures of this column do not tell.");
    const mark = await askToChoose(error.message, hint, readings);
    if (!mark) throw error;
    return withDecimalMarks(attempt, answers + mark);
  }
}

function renamingText(renaming) {
  const others = renaming.other_tables.length > 0 ? `, and in the tables ${renaming.other_tables.join(", ")}` : "";
  return `${renaming.old} is now called ${renaming.new}, also in ${counted(renaming.places, "place")} in the rules${others}.`;
}

// The column may have decided this without a question, so it is said.
function thousandsText(sent, stored) {
  const isReadAsThousands = (text, now) => TWO_READINGS.test(text) && now === text.replace(/[.,]/, "");
  const [first, ...more] = sent.flatMap((cells, row) =>
    cells.filter((text, at) => isReadAsThousands(text, stored?.[row][at])),
  );
  const others = more.length > 0 ? `, and ${counted(more.length, "other number")} likewise` : "";
  return first && `${first} was read as ${first.replace(/[.,]/, "")}${others}.`;
}

function description(table) {
  const figures = table.cell_unit && `Figures in ${table.cell_unit}`;
  const parts = [table.source, table.across && `Across the top: ${table.across}`, table.across && figures];
  return h("p", { class: "about" }, parts.filter(Boolean).join(" · "));
}

export function workbookTools(path, table, version, page) {
  async function take(file) {
    const send = (marks) => upload("workbook", file, { path, table, version: version(), decimal_marks: marks });
    const { renamings = [] } = await withDecimalMarks(send);
    page.tell([`${file.name} is in the draft.`, ...renamings.map(renamingText)].join(" "));
  }
  const download = h(
    "a",
    { class: "button", href: draftAddress("workbook", { path, table }), download: true },
    "Download for Excel",
  );
  return [download, filePicker("Upload", (file) => page.change(() => take(file)))];
}

const SEVERITIES = ["error", "warning"];

// `stored` holds the header and then the rows, as the server has them.
const lineOf = (stored, row) => (row == null ? undefined : stored[Number(row) + 1]);

function markFindings(grid, stored, findings) {
  for (const node of grid.node.querySelectorAll(".error, .warning")) {
    node.classList.remove(...SEVERITIES);
    node.removeAttribute("title");
    node.querySelector("input")?.removeAttribute("aria-invalid");
  }
  for (const finding of findings) {
    const line = lineOf(stored, finding.row);
    const input = line?.inputs[finding.cell];
    const node = input?.parentNode ?? line?.number;
    node?.classList.add(finding.severity);
    node?.setAttribute("title", `${finding.message} ${finding.hint}`);
    input?.setAttribute("aria-invalid", "true");
  }
}

// Returns the cells of a missing row. A matrix's keys stand in their order, and its corner may have no name.
function cellsOf(keys, columns, isMatrix) {
  const key = (column, at) => (isMatrix ? Object.values(keys)[at] : keys[column.name]);
  return columns.map((column, at) => (column.is_key ? (key(column, at) ?? "") : ""));
}

// Adds the missing rows with their keys filled in, and returns a message about them.
function proposeRows(grid, lacks, isMatrix) {
  const keysOf = (texts) => JSON.stringify(texts.filter((_, at) => grid.columns[at]?.is_key));
  const lacking = lacks.flatMap((lack) => lack.rows).map((keys) => cellsOf(keys, grid.columns, isMatrix));
  const wanted = new Map(lacking.map((cells) => [keysOf(cells), cells]));
  const isStale = (row) => row.isProposed && row !== grid.current?.line && !wanted.has(keysOf(row.texts));
  grid.rows.filter(isStale).forEach((row) => grid.removeRow(row));
  for (const row of grid.rows) wanted.delete(keysOf(row.texts));
  if (grid.isWritable) wanted.forEach((cells) => grid.addRow(cells, grid.rows.length, { isProposed: true }));
  grid.label();
  if (lacks.length === 0) return null;
  const proposed = grid.rows.filter((row) => row.isProposed).length;
  const advice =
    proposed > 0 ? ` Fill in the ${counted(proposed, "new row")} at the end, or leave out what is not made.` : "";
  return `This table lacks figures for ${lacks.map((lack) => lack.value).join(", ")}.${advice}`;
}

export async function tablePane(path, name, page) {
  let table = await read("table", { path, table: name });
  const version = () => table.version;
  const exchange = workbookTools(path, name, version, page);
  if (table.rows === null) {
    const advice = `With ${counted(table.row_count, "row")}, this table is too large for a grid. Change it in Excel.`;
    return { title: name, tools: exchange, node: [description(table), caution(advice)], version };
  }

  const messages = h("div", { role: "status" });
  const lackNotice = h("div");
  const saving = saveQueue({ save, merge }, page);
  const grid = new Grid(table, { changed, refused: (reason) => fill(messages, problem(reason)) });
  let stored = grid.lines;

  function changed() {
    clear(messages);
    saving.want();
    saving.now();
  }

  const rowsInTable = () => grid.rows.filter((row) => row.isInTable);
  const onScreen = () => ({ headings: [...grid.header.texts], rows: rowsInTable().map((row) => [...row.texts]) });

  async function merge() {
    await grid.afterTyping();
    const mine = onScreen();
    const base = { headings: table.headings, rows: table.rows };
    const keys = table.columns.flatMap((column, at) => (column.is_key ? [at] : []));
    const body = { path, table: name, base, mine, key_columns: keys };
    const merged = await mergeWithOtherWindow("merge-table", body, { mayKeepBoth: false });
    // What was typed meanwhile is merged in the next round.
    if (grid.isBeingTyped || JSON.stringify(onScreen()) !== JSON.stringify(mine)) return;
    table = merged.theirs;
    showMerged(merged);
    fill(messages, remark(MERGED));
  }

  // The focus stays on its cell, wherever that has moved.
  function showMerged({ headings, rows, my_rows: myRows, my_columns: myColumns }) {
    const { line, at } = grid.current ?? {};
    const hadFocus = grid.node.contains(document.activeElement);
    const row = myRows.indexOf(rowsInTable().indexOf(line));
    const isUnfilled = line && !line.isHeader && !line.isInTable;
    grid.load({ headings, rows, columns: table.columns });
    if (isUnfilled)
      grid.addRow(
        myColumns.map((was) => line.texts[was] ?? ""),
        rows.length,
        line,
      );
    const now = isUnfilled ? grid.rows.at(-1) : grid.lines[row + 1];
    const isStillThere = isUnfilled || line?.isHeader || row >= 0;
    if (hadFocus && isStillThere) now.inputs[myColumns.indexOf(at)]?.focus({ preventScroll: true });
  }

  async function save() {
    const lines = [grid.header, ...rowsInTable()];
    const sent = lines.map((line) => ({ texts: [...line.texts], inputs: [...line.inputs] }));
    const [headings, ...rows] = sent.map((line) => line.texts);
    const body = { path, table: name, version: table.version, headings, rows };
    table = await withDecimalMarks((marks) => put("table", { ...body, decimal_marks: marks }));
    stored = lines;
    [table.headings, ...(table.rows ?? [])].forEach((texts, at) => showAsStored(lines[at], sent[at], texts));
    grid.columns = table.columns;
    grid.label();
    const news = [...table.renamings.map(renamingText), thousandsText(rows, table.rows)].filter(Boolean);
    if (news.length > 0) fill(messages, h("p", { class: "notice good" }, news.join(" ")));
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
    const heading = await askWithForm(
      "Add a column",
      field("Heading", textInput("heading"), hint),
      "Add",
      (answers) => answers.heading,
    );
    if (!heading) return;
    grid.addColumn(heading, Math.max(at, grid.columns.findLastIndex((column) => column.is_key) + 1));
    changed();
  }

  function deleteRow() {
    const rows = grid.current ? grid.selection.lines.filter((line) => !line.isHeader) : [];
    if (rows.length === 0) return fill(messages, caution("Click a cell of the row first."));
    rows.forEach((row) => grid.removeRow(row));
    grid.label();
    changed();
  }

  function deleteColumn() {
    if (!grid.current) return fill(messages, caution("Click a cell of the column first."));
    const { columns } = grid.selection;
    if (columns.length === grid.header.texts.length) return fill(messages, caution("A table needs a column."));
    columns.reverse().forEach((at) => grid.removeColumn(at));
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
      messages,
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
