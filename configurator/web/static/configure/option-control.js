// One option of the form. It is made once, and keeps its size whatever is chosen, so that nothing moves.
// Only the refusal of a typed value may take more room.

import { fill, h } from "../shared/dom.js";
import { hasBareNumbers, labelWithUnit, picture } from "../shared/widgets.js";
import { numberField, withShortcutsOnly } from "./number-field.js";
import { isEnteredAsNumber, isMadeToMeasure, isNumeral } from "./number-runs.js";
import { ruledOutLines } from "./ruled-out.js";
import { typedValue } from "./typed-value.js";
import { valuePicker } from "./value-pickers.js";
import { ownValue, RULED_OUT, valueStates } from "./value-states.js";

// `actions` has the page's callbacks.
export function optionControl(field, presentation, actions) {
  const about = ownValue(presentation.options, field.name) ?? {};
  const described = ownValue(presentation.values, field.name) ?? {};
  const number = isEnteredAsNumber(field, described) ? numberField(field, actions) : null;
  const listed = number ? withShortcutsOnly(field, described) : field;
  const picker = listed.order.length > 0 ? valuePicker(listed, described, pick) : null;
  const box = number ?? (field.free ? (field.text ? textBox : plainBox)(field, actions) : null);
  const typed = box?.typed;
  const line = h("p", { class: "state-line", id: `${field.name}-state` });
  const node = h(
    "fieldset",
    { class: picker || number ? "option" : "option unlisted" },
    h("legend", {}, picker && !number && hasBareNumbers(field) ? labelWithUnit(field) : field.label),
    about.description && h("p", { class: "description" }, about.description),
    !field.in_code && h("p", { class: "description" }, "The order code does not show this."),
    picture(about.picture),
    picker?.node,
    box?.node,
    line,
  );
  let states = null;
  let shown = "";

  function pick(value) {
    const replacesDraft = typed?.hasDraft();
    typed?.discard();
    if (!value || (value === states.chosen && !replacesDraft)) actions.choose(field.name, null);
    else if (states.stateOf(value) === RULED_OUT) actions.offerRepair(field, value);
    else actions.choose(field.name, value);
  }

  // `firstLabelByReason` has the label of the option under which each reason stands already.
  function showReasons(ruledOut, firstLabelByReason) {
    if (!number) picker.explain(ruledOut);
    const lines = number ? number.explain(ruledOut) : ruledOutLines(field, ruledOut);
    if (lines.length === 0) return showRemark();
    // The open values can be seen, so only different reasons need them named.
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

  const showRemark = () => fill(line, remarkOn(states, !isMadeToMeasure(field)));

  // The box has a chosen value, unless that has only a button. A value that was not chosen stands in it faintly.
  function showTyped({ found }) {
    const inBox = (value = "") => ((number ? isNumeral(value) : !field.order.includes(value)) ? value : "");
    const value = inBox(states.chosen);
    typed.input.placeholder = value ? "" : inBox(states.taken);
    typed.input.className = value && found.status !== "invalid" ? `chosen ${states.stateOf(value).style}` : "";
    typed.show(value, { isChosen: states.chosen !== undefined, isInConflict: found.status === "invalid" });
  }

  function update(view, reasons) {
    states = valueStates(field, view);
    // Most options of a large form are as they were.
    const now = JSON.stringify(listed.order.map((value) => states.inWords(value))) + states.taken + states.chosen;
    if (now !== shown) picker?.show(states);
    shown = now;
    number?.show(states, view);
    if (typed) showTyped(view);
    const hasReasons = number ? number.hasReasons() : field.order.some((value) => states.stateOf(value) === RULED_OUT);
    if (!hasReasons) return showRemark();
    fill(line, "Finding out why …");
    const load = () => (number ? actions.reasonsByRun : actions.reasonsByValue)(field, view.choices);
    reasons.watch(node, { load, show: showReasons, fail: (error) => fill(line, error.message) });
  }

  const words = [field.name, field.label, about.group, about.description, ...Object.values(listed.values)];
  return { node, update, typed, field, group: about.group, label: field.label, words, states: () => states };
}

function remarkOn(states, isListed) {
  if (isListed) return states.remark;
  return states.isOpen && h("b", {}, "The code needs this.");
}

function plainBox(field, actions) {
  const label = `${field.order.length > 0 ? "Another value" : "Value"}${field.unit && ` in ${field.unit}`}`;
  const typed = typedValue(field, { label, describedBy: [`${field.name}-state`] }, actions);
  if (field.unit) typed.input.inputMode = "decimal";
  return { typed, node: typed.node };
}

// The box has no `maxlength`, which would cut a pasted text short in silence.
function textBox(field, actions) {
  const limits = h("p", { class: "description", id: `${field.name}-limits` }, `${field.text.description}.`);
  const typed = typedValue(field, { name: field.label, describedBy: [limits.id, `${field.name}-state`] }, actions);
  typed.node.classList.add("free-text");
  return { typed, node: [limits, typed.node] };
}
