// Picks a variant. The choices live in the address, so links and the back button work.

import { address, fromAddress, JOB, jobFrom, pagePath, pathParts, settings } from "./addresses.js";
import { checkedAgainst } from "./candidate.js";
import { optionField } from "./choices.js";
import { clear, fill, h } from "./dom.js";
import { get, latestOnly } from "./http.js";
import { partsList } from "./parts.js";
import { pasteForm } from "./paste.js";
import { reasonsInSight } from "./reasons-in-sight.js";
import { dataSheet } from "./sheet.js";
import { stripContent, summaryContent } from "./summary.js";
import { button, caution, heading, mainButton, problem, remark, row, small } from "./widgets.js";

const family = decodeURIComponent(pathParts[1]);
const form = h("div", { class: "card options" });
const summary = h("aside", { class: "card summary", "aria-label": "Your order code", "aria-live": "polite" });
const strip = h("a", { class: "strip code", href: "#summary", "aria-hidden": "true", tabindex: "-1" });
const sheet = h("div", { class: "sheet" });
const dialog = h("dialog", { "aria-labelledby": "offer" });
const latest = latestOnly();
let fields = [];
let inputs = [];
let reasons = null;

function chosen() {
  const { [JOB]: _, ...choices } = fromAddress();
  return choices;
}

// The reasons take far longer than the rest, so they are asked for one option at a time.
function optionsFor(choices, explained = "") {
  return get("options", { family, set: settings(choices), alternatives: true, reasons_for: [explained] });
}

const choicesWith = (field, value) => ({ ...chosen(), [field.name]: value });

function go(choices) {
  history.pushState(null, "", address(location.pathname, { ...choices, [JOB]: fromAddress()[JOB] }));
  draw();
}

// An empty value gives the choice up. Any other goes last, so that the address has the order of choosing.
function choose(name, value) {
  const { [name]: _, ...others } = chosen();
  go(value ? { ...others, [name]: value } : others);
}

// A typed value is tried first, so that a slip never ends up in the address.
async function type(field, text, complain) {
  if (!text) {
    choose(field.name, null);
    return;
  }
  try {
    const found = await optionsFor(choicesWith(field, text));
    if (found.status === "invalid") offer(field, text);
    else choose(field.name, text);
  } catch (error) {
    complain(error.message);
  }
}

// Says why a value is ruled out, and offers the change that would allow it.
async function offer(field, value) {
  const wanted = settings(choicesWith(field, value));
  const [why, change] = await Promise.allSettled([
    get("why", { family, name: field.name, value, set: settings(chosen()) }),
    get("repair", { family, set: wanted, keep: field.name }),
  ]);
  const repair = change.value;
  const decline = () => dialog.close();
  function accept() {
    dialog.close();
    go(repair.choices);
  }
  fill(
    dialog,
    h("h2", { id: "offer" }, `${field.label}: ${field.values[value] ?? value}`),
    why.reason ? problem(why.reason.message) : h("p", {}, why.value.message),
    change.reason ? problem(change.reason.message) : caution(repairText(repair)),
    repair?.warning && problem(repair.warning),
    row(offerButtons(repair, accept, decline)),
  );
  dialog.showModal();
}

function offerButtons(repair, accept, decline) {
  if (repair?.warning) return [mainButton("Keep my choices", decline), button("Change it all the same", accept)];
  return [repair && mainButton("Make this change", accept), button("Keep my choices", decline)];
}

function repairText(repair) {
  if (!repair) return "No variant has this value.";
  const oneChangeALine = repair.message.replaceAll("; ", "\n");
  return `The smallest change that allows it\n${oneChangeALine}`;
}

async function fetchView(choices) {
  const found = await optionsFor(choices);
  const given = settings(jobFrom(fromAddress()[JOB]));
  const verdict = found.code ? await get("show", { code: found.code, given }) : null;
  return { family, fields, choices, found, verdict };
}

function showView(view) {
  // The controls are made anew, so the focus is handed on by id.
  const focusedId = document.activeElement?.id;
  reasons?.stop();
  reasons = reasonsInSight(async (name) => (await optionsFor(view.choices, name)).ruled_out[name] ?? {});
  const actions = { choose, type, offer, explain: reasons.watch };
  const control = (field) => optionField(field, view.found, view.choices[field.name], actions);
  fill(form, view.fields.map(control));
  fill(strip, stripContent(view));
  fill(summary, summaryContent(view, go));
  fill(sheet, jobCard(view.verdict), view.verdict && [dataSheet(view.verdict), partsList(view.verdict)]);
  form.removeAttribute("aria-busy");
  if (focusedId) document.getElementById(focusedId)?.focus({ preventScroll: true });
}

// The job that the customer came from is checked again with every change.
function jobCard(verdict) {
  const text = fromAddress()[JOB];
  if (!text) return null;
  const back = h("a", { href: address(pagePath("/size"), jobFrom(text)) }, "Back to sizing");
  const title = h("h2", {}, "Your job ", small(back));
  const labelOf = (name) => inputs.find((input) => input.name === name)?.label ?? name;
  const isChecked = verdict?.checks.length > 0;
  const unchecked = [title, remark("It is checked once the choices make a code that can be ordered.")];
  const content = isChecked ? checkedAgainst(verdict, title, { text, labelOf }) : unchecked;
  return h("section", { class: "card candidate", id: "job" }, content);
}

function showRefusal(error) {
  const startAgain = button("Start again", () => go({}));
  fill(form, problem(error.message), startAgain);
  clear(summary, sheet, strip);
  form.removeAttribute("aria-busy");
}

function draw() {
  form.setAttribute("aria-busy", "true");
  return latest({ work: () => fetchView(chosen()), show: showView, fail: showRefusal });
}

async function describeFamily() {
  const described = await get("fields", { family });
  return described[family];
}

async function refresh() {
  ({ options: fields, inputs } = await describeFamily());
  draw();
}

export async function start(main) {
  const { title, ...described } = await describeFamily();
  ({ options: fields, inputs } = described);
  document.title = `${title} – Configurator`;
  const lead = "Choose in any order. A value that is ruled out tells you why, and what would allow it.";
  fill(main, heading(title, lead), strip, h("div", { class: "columns" }, form, summary), sheet, pasteForm(), dialog);
  addEventListener("popstate", draw);
  await draw();
  return refresh;
}
