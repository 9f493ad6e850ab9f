// One line of a grid: the headings, or a row of cells.

import { h } from "../shared/dom.js";

const NO_FIGURE = "-";
const NARROWEST = 2;
const WIDEST = 40;

// An input cannot hold a line break, so this sign stands for one.
export const LINE_BREAK = "↵";

// A dash is shown as a placeholder, so that typing never adds to it.
const withoutDash = (text) => (text === NO_FIGURE ? "" : text);
const displayText = (text) =>
  withoutDash(text)
    .replace(/\r\n?|\n/g, LINE_BREAK)
    .replace(/\s+/g, " ");

export class GridLine {
  // `texts` holds what has been entered, and the inputs what is being typed. A proposed row is not yet in the table.
  constructor(texts, { isHeader = false, isProposed = false } = {}) {
    this.texts = [...texts];
    this.isHeader = isHeader;
    this.number = isHeader ? h("td", { class: "number" }) : h("th", { scope: "row", class: "number" });
    this.node = h("tr", { class: isProposed && "proposed" }, this.number);
    this.inputs = [];
    texts.forEach((text, at) => this.#draw(at, text));
  }

  get isProposed() {
    return this.node.classList.contains("proposed");
  }

  get isInTable() {
    return !this.isProposed && this.texts.some((text) => text.trim() !== "");
  }

  isBeingTyped(at) {
    return this.inputs[at].value !== displayText(this.texts[at]);
  }

  typedText(at) {
    return this.inputs[at].value.replaceAll(LINE_BREAK, "\n");
  }

  textToCopy(at) {
    return withoutDash(this.texts[at]);
  }

  enter(at, text) {
    this.node.classList.remove("proposed");
    this.show(at, text);
  }

  show(at, text) {
    this.texts[at] = text;
    const input = this.inputs[at];
    input.size = Math.min(WIDEST, Math.max(NARROWEST, text.length));
    input.placeholder = text === NO_FIGURE ? "–" : "";
    if (input.value === displayText(text)) return;
    input.value = displayText(text);
    if (input === document.activeElement) input.select();
  }

  insert(at, text) {
    this.texts.splice(at, 0, text);
    this.#draw(at, text);
  }

  remove(at) {
    this.texts.splice(at, 1);
    this.inputs.splice(at, 1)[0].parentNode.remove();
  }

  #draw(at, text) {
    const input = h("input", { autocomplete: "off", spellcheck: "false" });
    this.inputs.splice(at, 0, input);
    this.node.children[at].after(h(this.isHeader ? "th" : "td", { scope: this.isHeader && "col" }, input));
    this.show(at, text);
  }
}
