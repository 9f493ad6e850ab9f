// What the checks add to a grid: findings at their cells, and the rows that a new value still lacks.

import { counted } from "./wording.js";

const SEVERITIES = ["error", "warning"];

// `stored` holds the header and then the rows, as the server has them.
export const lineOf = (stored, row) => (row == null ? undefined : stored[Number(row) + 1]);

export function markFindings(grid, stored, findings) {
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

// The cells of a lacking row. A matrix's keys stand in their order, and its corner may have no name.
function cellsOf(keys, columns, isMatrix) {
  const key = (column, at) => (isMatrix ? Object.values(keys)[at] : keys[column.name]);
  return columns.map((column, at) => (column.is_key ? (key(column, at) ?? "") : ""));
}

// Adds the lacking rows with their keys filled in, and says what is lacking.
export function proposeRows(grid, lacks, isMatrix) {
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
