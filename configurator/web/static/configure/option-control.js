// One option of the form. It is made once, and keeps its size whatever is chosen, so that nothing moves.

import { fill, h, onSubmit } from "../shared/dom.js";
import { hasBareNumbers, labelWithUnit, picture, row } from "../shared/widgets.js";
import { ruledOutLines } from "./ruled-out.js";
import { valuePicker } from "./value-pickers.js";
import { ownValue, RULED_OUT, valueStates } from "./value-states.js";

// `actions` has the page's callbacks: `choose`, `tryTypedValue`, `offerRepair` and `showAllReasons`.
export function optionControl(field, presentation, actions) {
  const about = ownValue(presentation.options, field.name) ?? {};
  const described = ownValue(presentation.values, field.name) ?? {};
  const picker = field.order.length > 0 && valuePicker(field, described, pick);
  const typed = field.free && valueInput(field, actions);
  const line = h("p", { class: "state-line" });
  const node = h(
    "fieldset",
    { class: picker ? "option" : "option unlisted" },
    h("legend", {}, picker && hasBareNumbers(field) ? labelWithUnit(field) : field.label),
    about.description && h("p", { class: "description" }, about.description),
    picture(about.picture),
    picker?.node,
    typed?.node,
    line,
  );
  let states = null;
  let shown = "";

  function pick(value) {
    if (!value || value === states.chosen) actions.choose(field.name, null);
    else if (states.stateOf(value) === RULED_OUT) actions.offerRepair(field, value);
    else actions.choose(field.name, value);
  }

  // `firstLabelByReason` has the label of the option under which each reason stands already.
  function showReasons(ruledOut, firstLabelByReason) {
    picker.explain(ruledOut);
    const lines = ruledOutLines(field, ruledOut);
    // The values are struck through, so only different reasons need them named.
    const named = (values) => (lines.length > 1 ? `✕\u00a0${values}.` : "✕");
    const text = lines.map(({ values, reason }) => [
      h("b", {}, named(values)),
      ` ${withoutRepetition(reason, firstLabelByReason)} `,
    ]);
    const showAll = () => actions.showAllReasons(field, lines);
    fill(line, h("button", { class: "why", onclick: showAll }, h("span", {}, text)));
  }

  function withoutRepetition(reason, firstLabelByReason) {
    const gist = reason
      .toLowerCase()
      .replace(/^for example[,:] /, "")
      .replaceAll(field.label.toLowerCase(), "");
    if (!firstLabelByReason.has(gist)) firstLabelByReason.set(gist, field.label);
    return firstLabelByReason.get(gist) === field.label ? reason : `As for ${firstLabelByReason.get(gist)}.`;
  }

  function update(view, reasons) {
    states = valueStates(field, view);
    // Most options of a large form are as they were.
    const now = JSON.stringify(field.order.map((value) => states.inWords(value))) + states.taken + states.chosen;
    if (now !== shown) for (const part of [picker, typed].filter(Boolean)) part.show(states);
    shown = now;
    fill(line, states.anyRuledOut ? "Finding out why …" : remarkOn(states, picker));
    if (!states.anyRuledOut) return;
    reasons.watch(node, { name: field.name, show: showReasons, fail: (error) => fill(line, error.message) });
  }

  const words = [field.name, field.label, about.group, about.description, ...Object.values(field.values)];
  return { node, update, group: about.group, label: field.label, words, states: () => states };
}

function remarkOn(states, isListed) {
  if (isListed) return states.remark;
  return states.isOpen && h("b", {}, "The code needs this.");
}

function valueInput(field, actions) {
  const isBesideList = field.order.length > 0;
  const input = h("input", { id: `${field.name}-typed`, size: 6, inputmode: field.unit ? "decimal" : null });
  const label = h(
    "label",
    { for: input.id },
    isBesideList ? "Another value" : "Value",
    field.unit && ` in ${field.unit}`,
  );
  const submit = () => actions.tryTypedValue(field, input.value.trim());
  const node = h("form", { class: "typed", onsubmit: onSubmit(submit) }, row(label, input, h("button", {}, "Set")));
  let shown = "";
  // What is being typed is left alone.
  function show({ chosen = "" }) {
    const text = field.order.includes(chosen) ? "" : chosen;
    if (text !== shown || chosen) input.value = text;
    shown = text;
  }
  return { node, show };
}
