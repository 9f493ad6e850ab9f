// One option of the form. It is made once, and keeps its size whatever is chosen, so that nothing moves.

import { fill, h, onSubmit } from "./dom.js";
import { ruledOutLines } from "./ruled-out.js";
import { valuePicker } from "./value-pickers.js";
import { own, RULED_OUT, valueStates } from "./value-states.js";
import { hasBareNumbers, labelWithUnit, picture, row } from "./widgets.js";

// `actions` has what the page does to `choose`, `type` or `offer` a value, and to `tell` all reasons.
export function optionControl(field, presentation, actions) {
  const about = own(presentation.options, field.name) ?? {};
  const described = own(presentation.values, field.name) ?? {};
  const picker = field.order.length > 0 && valuePicker(field, described, pick);
  const typed = field.free && typedValue(field, actions);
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
    else if (states.stateOf(value) === RULED_OUT) actions.offer(field, value);
    else actions.choose(field.name, value);
  }

  // `said` has the label of the option under which each reason stands already.
  function showReasons(ruledOut, said) {
    picker.explain(ruledOut);
    const lines = ruledOutLines(field, ruledOut);
    // The values are struck through, so only different reasons need them named.
    const named = (values) => (lines.length > 1 ? `✕\u00a0${values}.` : "✕");
    const text = lines.map(({ values, reason }) => [h("b", {}, named(values)), ` ${saidOnce(reason, said)} `]);
    const tell = () => actions.tell(field, lines);
    fill(line, h("button", { class: "why", onclick: tell }, h("span", {}, text)));
  }

  function saidOnce(reason, said) {
    const gist = reason
      .toLowerCase()
      .replace(/^for example[,:] /, "")
      .replaceAll(field.label.toLowerCase(), "");
    if (!said.has(gist)) said.set(gist, field.label);
    return said.get(gist) === field.label ? reason : `As for ${said.get(gist)}.`;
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

function typedValue(field, actions) {
  const isBesideList = field.order.length > 0;
  const input = h("input", { id: `${field.name}-typed`, size: 6, inputmode: field.unit ? "decimal" : null });
  const label = h(
    "label",
    { for: input.id },
    isBesideList ? "Another value" : "Value",
    field.unit && ` in ${field.unit}`,
  );
  const submit = () => actions.type(field, input.value.trim());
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
