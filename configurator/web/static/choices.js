// One option of the configure page, with the state of each value.

import { fill, h, onSubmit, problem } from "./dom.js";

const MOST_BUTTONS = 130;
const SIGNS = { request: "?", out: "✕" };
const WORDS = { request: "on request", out: "ruled out" };

export function optionField(field, found, chosen, actions) {
  const out = found.ruled_out[field.name] ?? {};
  const onRequest = new Set(found.on_request[field.name]);
  const state = (value) => (Object.hasOwn(out, value) ? "out" : onRequest.has(value) ? "request" : "open");
  const pick = (value) => {
    if (value !== chosen && state(value) === "out") actions.offer(field, value, out[value]);
    else actions.choose(field.name, value === chosen ? null : value);
  };
  const values = field.order;
  const states = new Set(values.map(state));
  const typed = field.free && freeValue(field, chosen, actions);
  if (values.length === 0) {
    const needed = chosen || found.parts.some((part) => part.option === field.name);
    return h("details", { class: "extra", open: Boolean(needed) }, h("summary", {}, field.label), typed);
  }
  return h(
    "fieldset",
    {},
    h("legend", {}, field.label, field.unit && h("small", {}, ` in ${field.unit}`)),
    (values.length > MOST_BUTTONS ? menu : buttons)(field, values, state, chosen, pick, out),
    states.has("request") && h("p", { class: "why" }, h("b", {}, "? On request."), " The maker must confirm these."),
    causes(field, out),
    typed,
  );
}

function buttons(field, values, state, chosen, pick, out) {
  const button = (value) =>
    h(
      "button",
      {
        id: `${field.name}=${value}`,
        class: `value ${state(value)}`,
        "aria-pressed": String(value === chosen),
        "aria-label": [field.values[value], WORDS[state(value)]].filter(Boolean).join(", "),
        title: out[value]?.message,
        onclick: () => pick(value),
      },
      h("span", {}, field.unit ? value : field.values[value]),
      SIGNS[state(value)] && h("i", {}, SIGNS[state(value)]),
    );
  return h("div", { class: field.unit ? "values numbers" : "values" }, values.map(button));
}

function menu(field, values, state, chosen, pick) {
  const entry = (value) =>
    h(
      "option",
      { value, selected: value === chosen },
      [field.values[value], WORDS[state(value)]].filter(Boolean).join(", "),
    );
  const change = (event) => {
    const value = event.target.value;
    event.target.value = chosen ?? "";
    pick(value || chosen);
  };
  return h(
    "select",
    { id: field.name, "aria-label": field.label, onchange: change },
    h("option", { value: "" }, "Not chosen"),
    values.map(entry),
  );
}

// Values that the same choices and rules exclude share one line.
function causes(field, out) {
  const values = field.order;
  const groups = new Map();
  values.forEach((value, at) => {
    if (!Object.hasOwn(out, value)) return;
    const key = JSON.stringify([out[value].choices, out[value].rules.map((rule) => rule.rule)]);
    if (!groups.has(key)) groups.set(key, { message: out[value].message, runs: [] });
    groups.get(key).varies ||= out[value].message !== groups.get(key).message;
    const last = groups.get(key).runs.at(-1);
    if (last?.end === at - 1) last.end = at;
    else groups.get(key).runs.push({ start: at, end: at });
  });
  const names = values.map((value) => (field.unit ? value : field.values[value]));
  const run = ({ start, end }) =>
    field.unit && end - start > 1 ? `${names[start]} to ${names[end]}` : names.slice(start, end + 1).join(", ");
  const said = ({ message, varies }) =>
    varies && !message.startsWith("For example") ? ` For example: ${message}` : ` ${message}`;
  return [...groups.values()].map((group) =>
    h("p", { class: "why" }, h("b", {}, `✕ ${group.runs.map(run).join(", ")}.`), said(group)),
  );
}

function freeValue(field, chosen, actions) {
  const listed = field.order.length > 0;
  const input = h("input", {
    id: `${field.name}-typed`,
    size: 8,
    value: field.order.includes(chosen) ? "" : chosen,
    inputmode: field.unit ? "decimal" : null,
  });
  const complaint = h("div");
  const submit = () => actions.type(field, input.value.trim(), (message) => fill(complaint, problem(message)));
  return h(
    "form",
    { class: "typed", onsubmit: onSubmit(submit) },
    h(
      "div",
      { class: "row" },
      h("label", { for: input.id }, listed ? "Another value" : "Value", field.unit && ` in ${field.unit}`),
      input,
      h("button", {}, "Set"),
    ),
    complaint,
  );
}
