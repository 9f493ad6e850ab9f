// A table that is worked like a spreadsheet: type over a cell, move with the keys, select, copy and paste a block.

import { fill, h } from "../shared/dom.js";
import { counted } from "../shared/wording.js";
import { parseClipboard, writeClipboard } from "./clipboard.js";
import { GridLine, LINE_BREAK } from "./grid-line.js";
import { GridSelection } from "./grid-selection.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const PLAIN_NUMBER = { ".": /^-?\d+(\.\d+)?$/, ",": /^-?\d+(,\d+)?$/ };
const LEFT_BUTTON = 1;

// Sideways, the keys move the caret within a text that is being typed.
function staysInCell(input, columnStep) {
  const isAllSelected = input.selectionEnd - input.selectionStart === input.value.length;
  const edge = columnStep < 0 ? 0 : input.value.length;
  return columnStep !== 0 && !isAllSelected && input.selectionStart !== edge;
}

export class Grid {
  #typingEnded = () => {};
  #isDragging = false;

  // `changed` is called after each entry, and `refused` with the reason why a paste does not fit.
  constructor(table, { changed, refused }) {
    Object.assign(this, { changed, refused, isWritable: table.is_writable, decimalMark: table.decimal_mark });
    this.body = h("tbody");
    this.node = h("table", { class: "grid", role: "grid", "aria-multiselectable": "true" });
    this.selection = new GridSelection(this);
    this.node.addEventListener("focusin", (event) => this.#arrive(event.target));
    this.node.addEventListener("mousedown", (event) => this.#click(event));
    this.node.addEventListener("mouseover", (event) => this.#drag(event));
    this.node.addEventListener("change", () => this.finishTyping());
    this.node.addEventListener("input", () => this.selection.collapse());
    this.node.addEventListener("keydown", (event) => this.#press(event));
    this.node.addEventListener("copy", (event) => this.#copy(event));
    this.node.addEventListener("cut", (event) => this.#copy(event) && this.#clear());
    this.node.addEventListener("paste", (event) => this.#paste(event));
    this.load(table);
  }

  load({ headings, rows, columns }) {
    // The cell that had the focus last.
    this.current = null;
    this.selection.collapse();
    this.columns = columns;
    this.header = new GridLine(headings, { isHeader: true });
    this.rows = rows.map((cells) => new GridLine(cells));
    const rowNodes = this.rows.map((row) => row.node);
    fill(this.node, h("thead", {}, this.header.node), fill(this.body, rowNodes));
    this.label();
  }

  get lines() {
    return [this.header, ...this.rows];
  }

  get isBeingTyped() {
    return Boolean(this.current?.line.isBeingTyped(this.current.at));
  }

  // Within a cell's text, the keys and the clipboard work as in any other input.
  get #isInText() {
    return Boolean(this.current?.isEdited) || this.isBeingTyped;
  }

  // Resolves once no cell is half typed.
  afterTyping() {
    return this.isBeingTyped ? new Promise((resolve) => (this.#typingEnded = resolve)) : null;
  }

  finishTyping() {
    this.#typingEnded();
    if (!this.isBeingTyped) return;
    const { line, at } = this.current;
    line.enter(at, line.typedText(at));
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
    if ([this.current?.line, this.selection.corner?.line].includes(row)) this.selection.collapse();
    if (this.current?.line === row) this.current = null;
    this.rows.splice(this.rows.indexOf(row), 1);
    row.node.remove();
  }

  addColumn(heading, at) {
    this.selection.collapse();
    for (const line of this.lines) line.insert(at, line.isHeader ? heading : "");
    this.current = null;
    this.label();
  }

  removeColumn(at) {
    this.selection.collapse();
    this.current = null;
    for (const line of this.lines) line.remove(at);
    this.label();
  }

  // The node of a row's number gives the position -1.
  #cellOf(node) {
    const line = this.lines.find((each) => each.node.contains(node));
    return line && { line, at: line.inputs.findIndex((input) => input.parentNode.contains(node)) };
  }

  #arrive(input) {
    this.finishTyping();
    this.current = this.#cellOf(input);
    this.selection.collapse();
    input.select();
  }

  #goTo(input) {
    input.focus();
    this.#arrive(input);
  }

  // As in a spreadsheet, one click is for typing over a cell, and two are for changing its text.
  #click(event) {
    const cell = this.#cellOf(event.target);
    const isInOwnText = event.target === document.activeElement && this.#isInText;
    this.#isDragging = false;
    if (!cell || isInOwnText) return;
    event.preventDefault();
    // The menu of the right button is for the range that is selected.
    if (event.buttons !== LEFT_BUTTON && event.target.closest("[aria-selected]")) return;
    if (cell.at < 0) return this.#selectRows(cell.line, event.shiftKey);
    this.#isDragging = true;
    if (event.shiftKey && this.current) return this.#selectFrom(this.current, cell);
    this.#goTo(cell.line.inputs[cell.at]);
    if (event.detail > 1) this.#editText(cell.line.inputs[cell.at]);
  }

  #drag(event) {
    this.#isDragging &&= event.buttons === LEFT_BUTTON;
    const cell = this.#isDragging && this.current && this.#cellOf(event.target);
    if (cell) this.selection.extendTo({ line: cell.line, at: Math.max(0, cell.at) });
  }

  #selectFrom({ line, at }, corner) {
    this.#goTo(line.inputs[at]);
    this.selection.extendTo(corner);
  }

  // The corner above the numbers selects the whole table.
  #selectRows(line, isExtending) {
    const first = isExtending && this.current ? this.current.line : line;
    const last = line.isHeader ? this.lines.at(-1) : line;
    this.#selectFrom({ line: first, at: 0 }, { line: last, at: last.inputs.length - 1 });
  }

  #editText(input) {
    this.selection.collapse();
    input.setSelectionRange(input.value.length, input.value.length);
    this.current.isEdited = true;
  }

  #press(event) {
    if (event.isComposing) return;
    const { line, at } = this.current;
    if (event.key === "Escape") {
      line.show(at, line.texts[at]);
      this.#arrive(event.target);
    }
    if (event.key === "F2") this.#editText(event.target);
    const action = this.#actionOf(event);
    if (!action) return;
    event.preventDefault();
    action();
  }

  #actionOf({ key, target, shiftKey, altKey, ctrlKey, metaKey }) {
    const isCommand = ctrlKey || metaKey;
    const step = STEPS[key];
    if (key === "Enter" && altKey) return () => document.execCommand("insertText", false, LINE_BREAK);
    if (step && !shiftKey) return !staysInCell(target, step[1]) && (() => this.#move(step));
    if (this.#isInText) return null;
    const far = isCommand ? this.lines.length + this.header.texts.length : 1;
    if (key.startsWith("Arrow")) return () => this.selection.extendBy(step[0] * far, step[1] * far);
    if (key === "a" && isCommand) return () => this.#selectRows(this.header, false);
    // On a Mac, Backspace is the key that deletes.
    const clears = (key === "Delete" && !shiftKey) || (key === "Backspace" && this.selection.isRange);
    return clears && (() => this.#clear());
  }

  #move([down, across]) {
    const { line, at } = this.current;
    this.finishTyping();
    this.#goTo(this.lines[this.lines.indexOf(line) + down]?.inputs[at + across] ?? line.inputs[at]);
  }

  // Returns whether the grid has taken the event.
  #copy(event) {
    if (!this.current || this.#isInText) return false;
    event.preventDefault();
    const cell = (line, at) => {
      const text = line.textToCopy(at);
      const isFigure = !line.isHeader && this.columns[at]?.holds_numbers && PLAIN_NUMBER[this.decimalMark].test(text);
      return { text, number: isFigure ? text.replace(",", ".") : null };
    };
    const { lines, columns } = this.selection;
    const block = lines.map((line) => columns.map((at) => cell(line, at)));
    writeClipboard(event.clipboardData, block);
    return true;
  }

  // Headings stay, since a column cannot be without one.
  #clear() {
    const rows = this.selection.lines.filter((line) => !line.isHeader && !line.isProposed);
    if (!this.isWritable || rows.length === 0) return;
    const { columns } = this.selection;
    for (const row of rows) columns.forEach((at) => row.enter(at, ""));
    this.label();
    this.changed();
  }

  #paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const { lines, columns, isRange } = this.selection;
    if (!this.isWritable || !text || !(isRange || /[\t\n\r]/.test(text))) return;
    event.preventDefault();
    const copied = parseClipboard(text);
    // One cell fills the whole range.
    const isOneCell = copied.length === 1 && copied[0].length === 1;
    const block = isOneCell ? lines.map(() => columns.map(() => copied[0][0])) : copied;
    const [line, at] = [lines[0], columns[0]];
    const room = line.texts.length - at;
    const width = block.reduce((widest, cells) => Math.max(widest, cells.findLastIndex(Boolean) + 1), 0);
    if (width > room && !line.isHeader) {
      const advice = "Start further left, add columns first, or paste with the headings.";
      return this.refused(
        `Nothing was pasted: it has ${counted(width, "column")}, and there is room for ${room}. ${advice}`,
      );
    }
    const { current } = this;
    while (line.texts.length < at + width) this.addColumn("", line.texts.length);
    this.#fill(block, this.lines.indexOf(line), at);
    this.current = { line: current.line, at: current.at };
    this.label();
    this.changed();
  }

  // Empty rows at the end of the block clear cells, but add no rows.
  #fill(block, top, left) {
    const { lines } = this;
    const height = Math.max(lines.length - top, block.findLastIndex((cells) => cells.some(Boolean)) + 1);
    block.slice(0, height).forEach((cells, down) => {
      const line = lines[top + down] ?? this.addRow(null, this.rows.length);
      cells.slice(0, line.texts.length - left).forEach((cell, across) => line.enter(left + across, cell));
    });
  }
}
