// The Configure page: picks a variant. The choices live in the address, so links and the back button work.

import {
  address,
  asAssignments,
  fromAddress,
  JOB,
  jobInAddress,
  pagePath,
  parseJob,
  pathParts,
} from "../shared/addresses.js";
import { checkResults } from "../shared/candidate.js";
import { clear, fill, h } from "../shared/dom.js";
import { isFramed, reportCode } from "../shared/embedding.js";
import { get, latestOnly } from "../shared/http.js";
import { setTitle } from "../shared/maker.js";
import { pasteForm } from "../shared/paste-form.js";
import { button, heading, picture, problem, remark, small } from "../shared/widgets.js";
import { dataSheet, partsList } from "./data-sheet.js";
import { finishedCode } from "./next-step.js";
import { optionForm } from "./option-form.js";
import { dialog, showOffer, showProblem, showReasons } from "./reason-dialog.js";
import { lazyReasons } from "./ruled-out.js";
import { stripContent, summaryContent } from "./summary.js";
import { ownValue } from "./value-states.js";

const family = decodeURIComponent(pathParts[1]);
const head = h("div", { class: "product" });
const formCard = h("div", { class: "card options" });
const summary = h("aside", { class: "card summary", "aria-label": "Your order code", "aria-live": "polite" });
const strip = h("button", {
  class: "strip",
  "aria-hidden": "true",
  tabindex: "-1",
  onclick: () => summary.scrollIntoView(),
});
const sheet = h("div", { class: "sheet" });
const latest = latestOnly();
let described = null;
let form = null;
let reasons = null;

const chosen = () => fromAddress([...described.presentation.order, ...Object.keys(described.presentation.sets)]);
const choicesWith = (field, value) => ({ ...chosen(), [field.name]: value });
const controlOf = (field) => form.nodeOf(field.name);

// The reasons take far longer than the rest, so they are asked for one option at a time.
function optionsFor(choices, explained = "") {
  return get("options", { family, set: asAssignments(choices), alternatives: true, reasons_for: [explained] });
}

function open(parameters) {
  history.pushState(null, "", address(location.pathname, parameters));
  draw();
}

const go = (choices) => open({ ...choices, [JOB]: jobInAddress() });

// An empty value clears the choice. Any other goes last, so that the address has the order of choosing.
function choose(name, value) {
  const { [name]: _, ...others } = chosen();
  go(value ? { ...others, [name]: value } : others);
}

// A typed value is tried first, so that a typing error never ends up in the address.
async function tryTypedValue(field, text) {
  if (!text) {
    choose(field.name, null);
    return;
  }
  try {
    const found = await optionsFor(choicesWith(field, text));
    if (found.status === "invalid") offerRepair(field, text);
    else choose(field.name, text);
  } catch (error) {
    showProblem(controlOf(field), field.label, error.message);
  }
}

// Says why a value is ruled out, and offers the change that would allow it.
async function offerRepair(field, value) {
  const [why, change] = await Promise.allSettled([
    get("why", { family, name: field.name, value, set: asAssignments(chosen()) }),
    get("repair", { family, set: asAssignments(choicesWith(field, value)), keep: field.name }),
  ]);
  showOffer(controlOf(field), `${field.label}: ${field.values[value] ?? value}`, { why, change }, go);
}

const showAllReasons = (field, lines) => showReasons(controlOf(field), field.label, lines);

// A link may choose several values of an `any of` option at once. The form has a choice for each.
function expandSets(choices, { settled }) {
  const { sets } = described.presentation;
  if (!Object.keys(choices).some((name) => Object.hasOwn(sets, name))) return choices;
  const names = Object.keys(choices).flatMap((name) => ownValue(sets, name) ?? [name]);
  const single = Object.fromEntries(names.map((name) => [name, settled[name]]));
  history.replaceState(null, "", address(location.pathname, { ...single, [JOB]: jobInAddress() }));
  return single;
}

async function fetchView() {
  const [asked, job] = [chosen(), parseJob(jobInAddress())];
  const found = await optionsFor(asked);
  const choices = expandSets(asked, found);
  const verdict = found.code ? await get("show", { code: found.code, given: asAssignments(job) }) : null;
  return { family, fields: described.options, inputs: described.inputs, choices, job, found, verdict };
}

// If the page became shorter below, the browser would pull the form away from under the pointer.
function keepScrollPosition() {
  if (!isFramed) document.body.style.minHeight = `${scrollY + innerHeight}px`;
}

function showView(view) {
  keepScrollPosition();
  reasons?.stop();
  reasons = lazyReasons(async (name) => (await optionsFor(view.choices, name)).ruled_out[name] ?? {});
  form.update(view, reasons);
  if (!form.node.isConnected) fill(formCard, form.node);
  fill(strip, stripContent(view));
  fill(summary, summaryContent(view, go));
  fill(sheet, jobCard(view), view.verdict && [dataSheet(view.verdict), partsList(view.verdict)]);
  formCard.removeAttribute("aria-busy");
  reportCode(finishedCode(view));
}

// The job that the customer came from is checked again with every change.
function jobCard({ verdict, job, inputs }) {
  if (!jobInAddress()) return null;
  const back = h("a", { href: address(pagePath("/size"), job) }, "Back to sizing");
  const title = h("h2", {}, "Your job ", small(back));
  const labelOf = (name) => inputs.find((input) => input.name === name)?.label ?? name;
  const isChecked = verdict?.checks.length > 0;
  const unchecked = [title, remark("It is checked once the choices make a code that can be ordered.")];
  const content = isChecked ? checkResults(verdict, title, { text: jobInAddress(), labelOf }) : unchecked;
  return h("section", { class: "card candidate", id: "job" }, content);
}

function showRefusal(error) {
  const startAgain = button("Start again", () => open({}));
  fill(formCard, problem(error.message), startAgain);
  clear(summary, sheet, strip);
  formCard.removeAttribute("aria-busy");
  reportCode(null);
}

function draw() {
  formCard.setAttribute("aria-busy", "true");
  return latest({ work: fetchView, show: showView, fail: showRefusal });
}

// The form is made anew only if its description in the rule files has changed.
async function describeFamily() {
  const [fields, presentation] = await Promise.all([get("fields", { family }), get("presentation", { family })]);
  const now = { ...fields[family], presentation };
  if (JSON.stringify(now) === JSON.stringify(described)) return;
  described = now;
  form = optionForm(now.options, presentation, { go, choose, tryTypedValue, offerRepair, showAllReasons });
  setTitle(now.title);
  const lead = presentation.family.description || "Choose in any order. The order code builds as you go.";
  fill(head, picture(presentation.family.picture), heading(now.title, lead));
}

export async function start(main) {
  await describeFamily();
  const top = h("div", { class: "page-head" }, head, pasteForm());
  fill(main, top, strip, h("div", { class: "columns" }, formCard, summary), sheet, dialog);
  addEventListener("popstate", draw);
  addEventListener("pagehide", () => reportCode(null));
  addEventListener("pageshow", (event) => event.persisted && draw());
  await draw();
  return () => describeFamily().then(draw, showRefusal);
}
