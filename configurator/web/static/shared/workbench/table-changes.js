// A changed table as a grid. Every mark is a word, a sign or a line as well as a colour.

import { fill, h } from "../dom.js";
import { button, remark, small } from "../widgets.js";
import { counted } from "../wording.js";

const IS_NARROW = matchMedia("(max-width: 860px)").matches;
const MOST_COLUMNS_UNFOLDED = IS_NARROW ? 3 : 8;
const MOST_ROWS_UNFOLDED = 30;
const WORDS = { added: "+ new", removed: "− removed", moved: "⇄ moved" };

// A cell is its text and, if that has changed, its old text.
const isChanged = ([, old]) => old !== null;
const orDash = (text) => (["", "-"].includes(text.trim()) ? "–" : text);

function cellContent([text, old], status) {
  if (old !== null) return [h("del", {}, orDash(old)), " → ", h("ins", {}, orDash(text))];
  return status === "removed" ? h("del", {}, orDash(text)) : orDash(text);
}

// Returns the positions that are marked, or next to one that is. A single one between them is not worth folding.
function withNeighbours(marks) {
  const isNear = (at) => marks[at - 1] || marks[at] || marks[at + 1];
  return [...marks.keys()].filter((at) => isNear(at) || (isNear(at - 1) && isNear(at + 1)));
}

function changedColumns(table) {
  const all = [...table.columns.keys()];
  const wholeRows = table.rows.filter((row) => row.status === "added" || row.status === "removed");
  const marks = all.map(
    (at) =>
      table.columns[at].status ||
      isChanged(table.headings[at]) ||
      table.rows.some((row) => isChanged(row.cells[at])) ||
      wholeRows.some((row) => orDash(row.cells[at][0]) !== "–"),
  );
  const near = IS_NARROW ? all.filter((at) => marks[at]) : withNeighbours(marks);
  return all.filter((at) => all.length <= MOST_COLUMNS_UNFOLDED || table.columns[at].is_key || near.includes(at));
}

function changedRows(table) {
  const isFilledIn = (row, at) => ["added", "removed"].includes(table.columns[at].status) && row.cells[at][0] !== "-";
  const hasJump = (row) => table.jumps.some((jump) => jump.row === row.now);
  const isMarked = (row) =>
    row.status || hasJump(row) || row.cells.some((cell, at) => isChanged(cell) || isFilledIn(row, at));
  const near = withNeighbours(table.rows.map(isMarked)).map((at) => table.rows[at]);
  return near.length > 0 ? near : table.rows.slice(0, 2);
}

// Draws the items that are shown, and `gap` for each run of those that are not.
function withGaps(items, positionOf, count, draw, gap) {
  let next = 0;
  const drawn = items.map((item) => {
    const skipped = positionOf(item) - next;
    next = positionOf(item) + 1;
    return [skipped > 0 && gap(skipped), draw(item)];
  });
  return [drawn, next < count && gap(count - next)];
}

function grid(table, rows, columns) {
  const across = (draw, gap) => withGaps(columns, (at) => at, table.columns.length, draw, gap);
  const classes = (column, ...more) =>
    [column.is_key && "key", column.holds_numbers && "figure", ...more].filter(Boolean).join(" ");

  function heading(at) {
    const [column, cell] = [table.columns[at], table.headings[at]];
    const style = classes(column, column.status, isChanged(cell) && "changed");
    const mark = table.status === "changed" && column.status && small(WORDS[column.status]);
    return h("th", { scope: "col", class: style }, cell[0] || cell[1] ? cellContent(cell, column.status) : "", mark);
  }

  function cell(row, at) {
    const column = table.columns[at];
    const status = ["removed", "added"].find((each) => [row.status, column.status].includes(each));
    const jump = table.jumps.find((each) => each.row === row.now && each.cell === column.now);
    const style = classes(column, status, isChanged(row.cells[at]) && "changed", jump && "warning");
    return h(
      "td",
      { class: style, title: jump?.message },
      jump && h("b", {}, "! "),
      cellContent(row.cells[at], status),
    );
  }

  function line(row) {
    const label = row.status === "moved" ? `⇅ was row ${row.was + 1}` : (WORDS[row.status] ?? row.now + 1);
    const cells = across(
      (at) => cell(row, at),
      () => h("td", { class: "gap" }, "…"),
    );
    return h("tr", {}, h("th", { scope: "row", class: "number" }, label), cells);
  }

  const headings = across(heading, (count) => h("th", { class: "gap", title: counted(count, "other column") }, "…"));
  const head = h("tr", {}, h("td", { class: "number" }), headings);
  const rowGap = (count) =>
    h("tr", {}, h("td", { class: "gap", colspan: head.children.length }, `… ${counted(count, "other row")}`));
  const body = withGaps(rows, (row) => row.position, table.row_count, line, rowGap);
  return h("table", { class: "grid compared" }, h("thead", {}, head), h("tbody", {}, body));
}

function foldingGrid(table) {
  const allColumns = [...table.columns.keys()];
  const [changed, columns] = [changedRows(table), changedColumns(table)];
  const rows = changed.slice(0, MOST_ROWS_UNFOLDED);
  const frame = h("div", {
    class: "grid-frame",
    tabindex: 0,
    role: "region",
    "aria-label": `Changes in ${table.name}`,
  });
  const hasMoreChanges = rows.length < changed.length;
  const toggle = button("", () => show(toggle.ariaExpanded === "false"));
  function show(isUnfolded) {
    fill(frame, isUnfolded ? grid(table, table.rows, allColumns) : grid(table, rows, columns));
    const unfold = hasMoreChanges ? "More rows have changed. Show them" : "Show the other rows and columns";
    toggle.textContent = isUnfolded ? "Show less" : unfold;
    toggle.ariaExpanded = String(isUnfolded);
  }
  toggle.className = "link";
  show(false);
  const isFolded = rows.length < table.rows.length || columns.length < allColumns.length;
  return [frame, isFolded && h("p", { class: "about" }, toggle)];
}

export function changedTable(table) {
  const setting = ([title, ...cell]) => h("p", { class: "about setting" }, `${title}: `, cellContent(cell));
  const hasSetting = table.settings.some(([title]) => title === "Across the top");
  const figures = table.cell_unit && `. Figures in ${table.cell_unit}`;
  const leftOut = table.changed_rows_left_out;
  return h(
    "div",
    { class: "table-change" },
    h("h3", {}, `${table.name} `, h("span", { class: `status ${table.status}` }, `${table.status} table`)),
    table.settings.map(setting),
    table.across && !hasSetting && h("p", { class: "about" }, `Across the top: ${table.across}`, figures),
    foldingGrid(table),
    leftOut > 0 && remark(`There is no room for ${counted(leftOut, "more changed row")}.`),
  );
}
