// Picks a variant. The choices live in the address, so links and the back button work.

import { optionField } from "./choices.js";
import { badge, counted, fill, grouped, h, heading, latestOnly, problem } from "./dom.js";
import { address, fromAddress, get, settings } from "./http.js";
import { dataSheet } from "./sheet.js";
import { pasteForm, reasons } from "./verdict.js";

const family = decodeURIComponent(location.pathname.split("/")[2]);
const form = h("div", { class: "card options" });
const summary = h("aside", { class: "card summary", "aria-label": "Your order code", "aria-live": "polite" });
const strip = h("a", { class: "strip code", href: "#summary", "aria-hidden": "true", tabindex: "-1" });
const sheet = h("div", { class: "sheet" });
const dialog = h("dialog", { "aria-labelledby": "offer" });
const latest = latestOnly();
let fields = [];

function go(choices) {
  history.pushState(null, "", address(location.pathname, choices));
  draw();
}

function choose(name, value) {
  const { [name]: _, ...others } = fromAddress();
  go(value ? { ...others, [name]: value } : others);
}

const ask = (choices) => get("options", { family, set: settings(choices), alternatives: true });

// A typed value is tried first, so that a slip never ends up in the address.
async function type(field, text, complain) {
  try {
    const found = text && (await ask({ ...fromAddress(), [field.name]: text }));
    if (found && !found.count_with_on_request) return offer(field, text, found.conflict);
    choose(field.name, text);
  } catch (error) {
    complain(error.message);
  }
}

async function offer(field, value, why) {
  const wanted = { ...fromAddress(), [field.name]: value };
  const repair = await get("repair", { family, set: settings(wanted), keep: field.name }).catch(() => null);
  const accept = () => {
    dialog.close();
    go(repair.choices);
  };
  fill(
    dialog,
    h("h2", { id: "offer" }, `${field.label}: ${field.values[value] ?? value}`),
    h("p", {}, why.message),
    h(
      "p",
      { class: "notice doubt" },
      repair
        ? `The smallest change that allows it\n${repair.message.replaceAll("; ", "\n")}`
        : "No variant has this value.",
    ),
    h(
      "div",
      { class: "row" },
      repair && h("button", { class: "primary", onclick: accept }, "Make this change"),
      h("button", { onclick: () => dialog.close() }, "Keep my choices"),
    ),
  );
  dialog.showModal();
}

function standing(found, verdict) {
  if (verdict) return [badge(verdict.status), reasons(verdict)];
  if (!found.conflict) return null;
  return [
    found.count_with_on_request ? badge("on_request") : badge("invalid", "These choices conflict"),
    reasons({ reasons: found.conflict.rules.filter((each) => !each.rule.endsWith("-missing")), notes: [] }),
    found.repair?.message && h("button", { onclick: () => go(found.repair.choices) }, `Change ${found.repair.message}`),
  ];
}

function drawSummary(found, choices, verdict) {
  const code = found.parts.map((part) => part.text).join("");
  const download = (format, label) =>
    h("a", { href: address("/api/v1/enumerate", { family, set: settings(choices), format }), download: true }, label);
  const explained = found.parts.filter((part) => part.option);
  fill(
    strip,
    code,
    h(
      "small",
      {},
      verdict ? `Status: ${verdict.status.replace("_", " ")}` : `${counted(found.count, "standard variant")} left`,
    ),
  );
  fill(
    summary,
    h("h2", { id: "summary" }, "Order code"),
    h("p", { class: "code big", id: "code" }, code),
    standing(found, verdict),
    h(
      "dl",
      { class: "parts" },
      explained.map((part) => [
        h("dt", { class: "code" }, part.text),
        h("dd", {}, h("small", {}, part.label), part.meaning === "…" ? "not chosen" : part.meaning),
      ]),
    ),
    h(
      "p",
      { class: "left" },
      h("strong", { id: "count" }, grouped(found.count)),
      ` standard variant${found.count === 1 ? "" : "s"} left`,
    ),
    found.count === 0 &&
      found.count_with_on_request !== 0 &&
      h("p", { class: "downloads" }, `${grouped(found.count_with_on_request)} on request`),
    found.count > 0 &&
      h(
        "p",
        { class: "downloads" },
        "Download them as ",
        download("csv", "CSV"),
        found.count <= 1e6 && [" or ", download("xlsx", "Excel")],
      ),
    h(
      "div",
      { class: "row actions" },
      verdict &&
        navigator.clipboard &&
        h("button", { class: "primary", onclick: (event) => copy(code, event.target) }, "Copy code"),
      verdict && h("button", { onclick: () => print() }, "Print data sheet"),
      Object.keys(choices).length > 0 && h("button", { onclick: () => go({}) }, "Start again"),
    ),
  );
}

async function copy(code, button) {
  await navigator.clipboard.writeText(code);
  button.textContent = "Copied";
}

function draw() {
  const choices = fromAddress();
  form.setAttribute("aria-busy", "true");
  const work = async () => {
    const found = await ask(choices);
    return [found, found.code && (await get("show", { code: found.code }))];
  };
  const show = ([found, verdict]) => {
    const focused = document.activeElement?.id;
    fill(
      form,
      fields.map((field) => optionField(field, found, choices[field.name], { choose, type, offer })),
    );
    drawSummary(found, choices, verdict);
    fill(sheet, verdict && dataSheet(verdict));
    form.removeAttribute("aria-busy");
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  };
  return latest(work, show, (message) => {
    fill(form, problem(message), h("button", { onclick: () => go({}) }, "Start again"));
    [summary, sheet, strip].forEach((node) => fill(node));
    form.removeAttribute("aria-busy");
  });
}

export async function start(main) {
  const describe = async () => (await get("fields", { family }))[family];
  const { title, options } = await describe();
  fields = options;
  document.title = `${title} – Configurator`;
  const lead = "Choose in any order. A value that is ruled out tells you why, and what would allow it.";
  fill(main, heading(title, lead), strip, h("div", { class: "columns" }, form, summary), sheet, pasteForm(), dialog);
  addEventListener("popstate", draw);
  await draw();
  return async () => {
    fields = (await describe()).options;
    draw();
  };
}
