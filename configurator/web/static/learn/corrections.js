// What the user has said about the list, with the steps that can be undone, and the controls that change it.

import { h } from "../shared/dom.js";

const NO_HINTS = {
  column: null,
  sheet: null,
  encoding: null,
  separator: null,
  decimal: null,
  ignore: [],
  patterns: [],
  is_sample: false,
  labels: {},
  units: {},
};

const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export class Corrections {
  #steps;
  #learn;
  #draw;
  #isDrawing = false;

  // `learn` asks for a new report, and `draw` shows a correction before that has come.
  constructor({ name, hints }, learn, draw) {
    this.current = { name, hints };
    this.#steps = [this.current];
    this.#learn = learn;
    this.#draw = draw;
  }

  get hints() {
    return this.current.hints;
  }

  get hasHints() {
    return Object.keys(NO_HINTS).some((name) => !isSame(this.hints[name], NO_HINTS[name]));
  }

  get canUndo() {
    return this.#steps.length > 1;
  }

  change(hints) {
    this.current = this.#withHints(hints);
    this.#commit();
    this.#draw();
  }

  forget() {
    this.change(NO_HINTS);
  }

  undo() {
    this.#steps.pop();
    this.current = this.#steps.at(-1);
    this.#learn();
    this.#draw();
  }

  // A field that is replaced loses the focus, which must not count as the end of the typing.
  whileDrawing(draw) {
    this.#isDrawing = true;
    draw();
    this.#isDrawing = false;
  }

  nameInput(attributes) {
    return this.#input({ ...attributes, value: this.current.name }, (name) => ({ ...this.current, name }));
  }

  // `kind` is "labels" or "units". `learnt` is what stands there until the user corrects it.
  textInput(kind, key, learnt, attributes) {
    const withText = (text) => this.#withHints({ [kind]: { ...this.hints[kind], [key]: text } });
    const value = Object.hasOwn(this.hints[kind], key) ? this.hints[kind][key] : learnt;
    return this.#input({ ...attributes, value }, withText);
  }

  // Each letter is kept at once, so that it outlasts a redrawing. The server is asked when the typing ends.
  #input(attributes, withText) {
    return h("input", {
      ...attributes,
      autocomplete: "off",
      oninput: (event) => {
        this.current = withText(event.target.value);
      },
      onblur: () => this.#isDrawing || this.#commit(),
      onkeydown: (event) => event.key === "Enter" && this.#commit(),
    });
  }

  #withHints(hints) {
    return { ...this.current, hints: { ...this.hints, ...hints } };
  }

  #commit() {
    if (isSame(this.current, this.#steps.at(-1))) return;
    this.#steps.push(this.current);
    this.#learn();
  }
}
