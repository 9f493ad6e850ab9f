// One option of the configure page, with the state of each value.

import { fill, h, onSubmit } from "./dom.js";
import { ruledOutLines } from "./ruled-out.js";
import { hasBareNumbers, labelWithUnit, problem, remark, row } from "./widgets.js";

const MOST_BUTTONS = 130;
const OPEN = { style: "open" };
const ON_REQUEST = { style: "request", sign: "?", words: "on request" };
const RULED_OUT = { style: "out", sign: "✕", words: "ruled out" };

// `found` is the answer of /options. `actions` has what the page does to `choose`, `type` or `offer` a value, and to
// `explain` those that are ruled out.
export function optionField(field, found, chosen, actions) {
  const typed = field.free && freeValue(field, chosen, actions);
  if (field.order.length === 0) {
    // With no values to list, the option stays folded away unless the code needs it.
    const isInCode = found.parts.some((part) => part.option === field.name);
    const open = Boolean(chosen) || isInCode;
    return h("details", { class: "extra", open }, h("summary", {}, field.label), typed);
  }

  const valid = new Set(found.options[field.name]);
  const onRequest = new Set(found.on_request[field.name]);
  function stateOf(value) {
    if (valid.has(value)) return OPEN;
    if (onRequest.has(value)) return ON_REQUEST;
    return RULED_OUT;
  }
  function pick(value) {
    if (value === chosen) actions.choose(field.name, null);
    else if (stateOf(value) === RULED_OUT) actions.offer(field, value);
    else actions.choose(field.name, value);
  }

  const entries = field.order.map((value) => ({
    value,
    meaning: field.values[value],
    state: stateOf(value),
    isChosen: value === chosen,
    isDefault: value === field.default,
  }));
  const anyOnRequest = entries.some((entry) => entry.state === ON_REQUEST);
  const reasons = h("div", { class: "why-not" });
  const fieldset = h(
    "fieldset",
    {},
    h("legend", {}, hasBareNumbers(field) ? labelWithUnit(field) : field.label),
    entries.length > MOST_BUTTONS ? menu(field, entries, chosen, pick) : buttons(field, entries, pick),
    anyOnRequest && remark(h("b", {}, "? On request."), " The maker must confirm these."),
    reasons,
    typed,
  );
  if (entries.some((entry) => entry.state === RULED_OUT)) explainWhenSeen(field, fieldset, reasons, actions);
  return fieldset;
}

function explainWhenSeen(field, fieldset, place, actions) {
  function show(ruledOut) {
    fill(place, ruledOutLines(field, ruledOut));
    place.removeAttribute("aria-busy");
    for (const [value, why] of Object.entries(ruledOut)) {
      fieldset.querySelector(`#${CSS.escape(`${field.name}=${value}`)}`)?.setAttribute("title", why.message);
    }
  }
  function fail(error) {
    fill(place, problem(error.message));
    place.removeAttribute("aria-busy");
  }
  fill(place, remark(h("b", {}, "✕ Ruled out."), " Finding out why …"));
  place.setAttribute("aria-busy", "true");
  actions.explain(fieldset, { name: field.name, show, fail });
}

function meaningAndState(entry) {
  return [entry.meaning, entry.isDefault && "default", entry.state.words].filter(Boolean).join(", ");
}

function buttons(field, entries, pick) {
  const isBare = hasBareNumbers(field);
  const valueButton = (entry) =>
    h(
      "button",
      {
        id: `${field.name}=${entry.value}`,
        class: `value ${entry.state.style}`,
        "aria-pressed": String(entry.isChosen),
        "aria-label": meaningAndState(entry),
        onclick: () => pick(entry.value),
      },
      h("span", {}, isBare ? entry.value : entry.meaning),
      entry.isDefault && h("small", {}, "default"),
      entry.state.sign && h("i", {}, entry.state.sign),
    );
  return h("div", { class: isBare ? "values numbers" : "values" }, entries.map(valueButton));
}

function menu(field, entries, chosen, pick) {
  const menuItem = (entry) => h("option", { value: entry.value, selected: entry.isChosen }, meaningAndState(entry));
  function change(event) {
    const value = event.target.value;
    // The menu keeps the old choice until the page is drawn again, since the new one may be declined.
    event.target.value = chosen ?? "";
    // "Not chosen" is empty, and picking the chosen value again gives it up.
    pick(value || chosen);
  }
  return h(
    "select",
    { id: field.name, "aria-label": field.label, onchange: change },
    h("option", { value: "" }, "Not chosen"),
    entries.map(menuItem),
  );
}

function freeValue(field, chosen, actions) {
  const input = h("input", {
    id: `${field.name}-typed`,
    size: 8,
    value: field.order.includes(chosen) ? "" : chosen,
    inputmode: field.unit ? "decimal" : null,
  });
  const caption = field.order.length > 0 ? "Another value" : "Value";
  const label = h("label", { for: input.id }, caption, field.unit && ` in ${field.unit}`);
  const complaint = h("div");
  const complain = (message) => fill(complaint, problem(message));
  const submit = () => actions.type(field, input.value.trim(), complain);
  const controls = row(label, input, h("button", {}, "Set"));
  return h("form", { class: "typed", onsubmit: onSubmit(submit) }, controls, complaint);
}
