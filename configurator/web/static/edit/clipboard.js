// Reads and writes a block of cells as spreadsheets put it on the clipboard.

import { h } from "../shared/dom.js";

// On the clipboard, a spreadsheet quotes only a cell that holds a line break or a tab.
// So the quote in 1/2" is part of its text.
const CLIPBOARD_CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/y;
const NEEDS_QUOTES = /^"|[\t\n\r]/;

export function parseClipboard(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  CLIPBOARD_CELL.lastIndex = 0;
  for (;;) {
    const [, quoted, plain, end] = CLIPBOARD_CELL.exec(text);
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/[^\S\n]+/g, " ").trim());
    if (end === "") return rows;
    if (end === "\n") rows.push([]);
  }
}

function asText(block) {
  const quoted = ({ text }) => (NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return block.map((cells) => `${cells.map(quoted).join("\t")}\r\n`).join("");
}

// From plain text, a German Excel would make a date of 2.5, and any Excel would make 10 of 010.
// So each cell says what it is, once for Excel and once for LibreOffice.
function asHtml(block) {
  function cell({ text, number }) {
    if (number !== null) return h("td", { "x:num": number, sdval: number }, text);
    const lines = text.split(/\r\n?|\n/);
    const lineBreak = () => h("br", { style: "mso-data-placement:same-cell" });
    const content = lines.map((line, at) => [at > 0 && lineBreak(), line]);
    return h("td", { style: 'mso-number-format:"\\@"', sdnum: "1033;0;@" }, content);
  }
  const rows = block.map((cells) => h("tr", {}, cells.map(cell)));
  return h("table", { "xmlns:x": "urn:schemas-microsoft-com:office:excel" }, rows).outerHTML;
}

// Each cell has a `text`, and a `number` with a decimal point, which is null for any other text.
export function writeClipboard(clipboardData, block) {
  clipboardData.setData("text/plain", asText(block));
  clipboardData.setData("text/html", asHtml(block));
}
