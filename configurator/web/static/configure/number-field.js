// A number that is typed, with a line that says which values are open.

import { fill, h } from "../shared/dom.js";
import {
  amountText,
  evenStep,
  isMadeToMeasure,
  isNarrowed,
  isNumeral,
  narrowedBy,
  openText,
  withUnit,
} from "./number-runs.js";
import { linesOfRuns } from "./ruled-out.js";
import { typedValue } from "./typed-value.js";
import { ownValue, RULED_OUT } from "./value-states.js";

// Returns the field with only the values that keep a button: its words, its default and those that are described.
export function withShortcutsOnly(field, described) {
  const words = field.order.filter((value) => !isNumeral(value));
  const order = [...new Set([field.default, ...words, ...Object.keys(described)])].filter(Boolean);
  const meaning = (value) => ownValue(field.values, value) ?? amountText(field, value);
  const values = Object.fromEntries(order.map((value) => [value, meaning(value)]));
  return { ...field, order, values, areShortcuts: true };
}

// Single values are named one by one, and so show their spacing themselves.
function spacingOf(field, step, runs = []) {
  if (isMadeToMeasure(field) || runs.length === 0) return "";
  const inBetween = field.free ? " Values in between are on request." : "";
  if (step === "1" || runs.every(([first, last]) => first === last)) return inBetween;
  const steps = step ?? [...new Set(field.steps.map((stretch) => stretch.at(-1)))].join(" or ");
  return ` ${steps ? `In steps of ${withUnit(field, steps)}` : "In a series of fixed values"}.${inBetween}`;
}

// A phone's keypad for numbers has no minus sign, no fraction bar and no prefix such as k.
function fitsKeypad(field, step, runs) {
  const mayBeNegative = runs?.[0]?.[0]?.startsWith("-");
  return !mayBeNegative && field.unit !== "inch" && (Boolean(step) || field.order.length === 0);
}

export function numberField(field, actions) {
  const step = evenStep(field);
  const open = h("p", { class: "open-values", id: `${field.name}-open` });
  const typed = typedValue(
    field,
    {
      name: field.unit ? `${field.label} in ${field.unit}` : field.label,
      unit: field.unit && h("span", { "aria-hidden": "true" }, field.unit),
      describedBy: [open.id, `${field.name}-state`],
    },
    actions,
  );
  // The browser suggests the open values of a list, which no line could name in full.
  const suggestions = field.steps.length === 0 && h("datalist", { id: `${field.name}-suggestions` });
  if (suggestions) typed.input.setAttribute("list", suggestions.id);
  let last = null;

  function say(where) {
    const { runs } = last.states;
    fill(open, h("b", {}, openText(field, runs, where)), spacingOf(field, step, runs.orderable));
    open.title = open.textContent;
  }

  function show(states, { fields }) {
    last = { states, fields };
    say("");
    typed.input.inputMode = fitsKeypad(field, step, states.runs.orderable) ? "decimal" : "text";
    if (!suggestions) return;
    const values = field.order.filter((value) => isNumeral(value) && states.stateOf(value) !== RULED_OUT);
    const suggestion = (value) => h("option", { value }, states.inWords(value));
    fill(suggestions, values.map(suggestion));
  }

  // Takes the answer of /ruled-out, and returns the lines that give its reasons.
  function explain(causes) {
    // The fixed limits of a made-to-measure value need no more reason than the ends of a range do.
    const news = causes.filter(({ reason }) => !isMadeToMeasure(field) || Object.keys(reason.choices).length > 0);
    say(narrowedBy(news, last.fields));
    return linesOfRuns(field, news);
  }

  const hasReasons = () => isNarrowed(field, last.states.runs.orderable);
  return { typed, node: [open, typed.node, suggestions], show, explain, hasReasons };
}
