// A table that is worked like a spreadsheet: type over a cell, move with the keys, paste a block.

import { h } from "../shared/dom.js";
import { counted } from "../shared/wording.js";
import { GridLine } from "./grid-line.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// On the clipboard, a spreadsheet quotes only a cell that holds a line break or a tab.
// So the quote in 1/2" is part of its text.
const CLIPBOARD_CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/y;

function parseClipboard(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const rows = [[]];
  CLIPBOARD_CELL.lastIndex = 0;
  for (;;) {
    const [, quoted, plain, end] = CLIPBOARD_CELL.exec(text);
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "") return rows;
    if (end === "\n") rows.push([]);
  }
}

// Sideways, the keys move the caret within a text that is being typed.
function staysInCell(input, columnStep) {
  const isAllSelected = input.selectionEnd - input.selectionStart === input.value.length;
  const edge = columnStep < 0 ? 0 : input.value.length;
  return columnStep !== 0 && !isAllSelected && input.selectionStart !== edge;
}

export class Grid {
  // `changed` is called after each entry, and `refused` with the reason why a paste does not fit.
  constructor(table, { changed, refused }) {
    Object.assign(this, { changed, refused, isWritable: table.is_writable, columns: table.columns });
    this.header = new GridLine(table.headings, { isHeader: true });
    this.rows = table.rows.map((cells) => new GridLine(cells));
    this.body = h(
      "tbody",
      {},
      this.rows.map((row) => row.node),
    );
    this.node = h("table", { class: "grid" }, h("thead", {}, this.header.node), this.body);
    // The cell that had the focus last.
    this.current = null;
    this.node.addEventListener("focusin", (event) => this.#arrive(event.target));
    this.node.addEventListener("mousedown", (event) => this.#click(event));
    this.node.addEventListener("change", () => this.finishTyping());
    this.node.addEventListener("keydown", (event) => this.#press(event));
    this.node.addEventListener("paste", (event) => this.#paste(event));
    this.label();
  }

  get lines() {
    return [this.header, ...this.rows];
  }

  get isBeingTyped() {
    return Boolean(this.current?.line.isBeingTyped(this.current.at));
  }

  finishTyping() {
    if (!this.isBeingTyped) return;
    const { line, at } = this.current;
    line.enter(at, line.inputs[at].value);
    this.label();
    this.changed();
  }

  // Numbers the rows as the findings do, and tells each cell of its column.
  label() {
    let count = 0;
    for (const line of this.lines) {
      if (!line.isHeader) line.number.textContent = line.isInTable ? ++count : "new";
      line.inputs.forEach((input, at) => {
        const name = line.isHeader ? `Heading ${at + 1}` : `${this.header.texts[at]}, row ${line.number.textContent}`;
        input.setAttribute("aria-label", name);
        input.readOnly = !this.isWritable;
        input.parentNode.classList.toggle("key", Boolean(this.columns[at]?.is_key));
        input.parentNode.classList.toggle("figure", Boolean(this.columns[at]?.holds_numbers));
      });
    }
  }

  addRow(texts, position, options) {
    const row = new GridLine(texts ?? this.header.texts.map(() => ""), options);
    this.body.insertBefore(row.node, this.rows[position]?.node ?? null);
    this.rows.splice(position, 0, row);
    return row;
  }

  addRowBelow() {
    const position = this.current ? this.lines.indexOf(this.current.line) : this.rows.length;
    const row = this.addRow(null, position);
    this.label();
    row.inputs[0].focus();
  }

  removeRow(row) {
    if (this.current?.line === row) this.current = null;
    this.rows.splice(this.rows.indexOf(row), 1);
    row.node.remove();
    this.label();
  }

  addColumn(heading, at) {
    for (const line of this.lines) line.insert(at, line.isHeader ? heading : "");
    this.current = null;
    this.label();
  }

  removeColumn(at) {
    this.current = null;
    for (const line of this.lines) line.remove(at);
    this.label();
  }

  #arrive(input) {
    this.finishTyping();
    const line = this.lines.find((each) => each.inputs.includes(input));
    this.current = { line, at: line.inputs.indexOf(input) };
    input.select();
  }

  // As in a spreadsheet, one click is for typing over a cell, and two are for changing its text.
  #click(event) {
    const input = event.target.closest("input");
    const isEdited = input === document.activeElement && (this.current.isEdited || this.isBeingTyped);
    if (!input || isEdited) return;
    event.preventDefault();
    input.focus();
    this.#arrive(input);
    if (event.detail > 1) this.#editText(input);
  }

  #editText(input) {
    input.setSelectionRange(input.value.length, input.value.length);
    this.current.isEdited = true;
  }

  #press(event) {
    const { line, at } = this.current;
    if (event.key === "Escape") line.show(at, line.texts[at]);
    if (event.key === "F2") this.#editText(event.target);
    const step = STEPS[event.key];
    if (!step || event.shiftKey || event.isComposing || staysInCell(event.target, step[1])) return;
    event.preventDefault();
    this.finishTyping();
    const next = this.lines[this.lines.indexOf(line) + step[0]]?.inputs[at + step[1]] ?? event.target;
    next.focus();
    this.#arrive(next);
  }

  #paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!this.isWritable || !/[\t\n\r]/.test(text)) return;
    event.preventDefault();
    const block = parseClipboard(text);
    const { line, at } = this.current;
    const room = line.texts.length - at;
    const width = Math.max(...block.map((cells) => cells.findLastIndex(Boolean) + 1));
    if (width > room && !line.isHeader) {
      const advice = "Start further left, add columns first, or paste with the headings.";
      return this.refused(
        `Nothing was pasted: it has ${counted(width, "column")}, and there is room for ${room}. ${advice}`,
      );
    }
    while (line.texts.length < at + width) this.addColumn("", line.texts.length);
    this.#fill(block, this.lines.indexOf(line), at);
    this.current = { line, at };
    this.label();
    this.changed();
  }

  #fill(block, top, left) {
    block.forEach((cells, down) => {
      const line = this.lines[top + down] ?? this.addRow(null, this.rows.length);
      cells.slice(0, line.texts.length - left).forEach((cell, across) => line.enter(left + across, cell));
    });
  }
}
