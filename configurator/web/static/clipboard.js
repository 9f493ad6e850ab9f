// Reads what a spreadsheet puts on the clipboard.

// A spreadsheet quotes only a cell that holds a line break or a tab, so the quote in 1/2" is part of its text.
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/y;

export function pastedRows(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const rows = [[]];
  CELL.lastIndex = 0;
  for (;;) {
    const [, quoted, plain, end] = CELL.exec(text);
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "") return rows;
    if (end === "\n") rows.push([]);
  }
}
