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
import { amountText } from "./number-runs.js";
import { optionForm } from "./option-form.js";
import { dialog, showOffer, showReasons } from "./reason-dialog.js";
import { lazyReasons } from "./ruled-out.js";
import { stripContent, summaryContent, withDrafts } from "./summary.js";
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
let shownView = null;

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

const giveUp = (name) => Object.hasOwn(chosen(), name) && choose(name, null);
const about = (field, choices) => ({ family, name: field.name, set: asAssignments(choices) });
const nearest = (field, value) => get("nearest", { ...about(field, chosen()), value });
const reasonsByRun = (field, choices) => get("ruled-out", about(field, choices));
const reasonsByValue = async ({ name }, choices) => ownValue((await optionsFor(choices, name)).ruled_out, name) ?? {};

// Says why a value is ruled out, and offers the change that would allow it.
async function offerRepair(field, value) {
  const [why, change] = await Promise.allSettled([
    get("why", { ...about(field, chosen()), value }),
    get("repair", { family, set: asAssignments(choicesWith(field, value)), keep: field.name }),
  ]);
  const meaning = ownValue(field.values, value) ?? amountText(field, value);
  showOffer(controlOf(field), `${field.label}: ${meaning}`, { why, change }, go);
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

// A code has the best status that an option outside it allows, but here that option may be chosen.
function asChosen(verdict, { status, conflict }) {
  const isWorse = verdict.status === "valid" && status === "on_request";
  return isWorse ? { ...verdict, status, reasons: conflict.rules } : verdict;
}

async function fetchView() {
  const [asked, job] = [chosen(), parseJob(jobInAddress())];
  const found = await optionsFor(asked);
  const choices = expandSets(asked, found);
  const verdict = found.code && asChosen(await get("show", { code: found.code, given: asAssignments(job) }), found);
  return { family, fields: described.options, inputs: described.inputs, choices, job, found, verdict };
}

// If the page became shorter below, the browser would pull the form away from under the pointer.
function keepScrollPosition() {
  if (!isFramed) document.body.style.minHeight = `${scrollY + innerHeight}px`;
}

function showView(view) {
  // The code is drawn once, after all boxes have caught up.
  shownView = null;
  reasons?.stop();
  reasons = lazyReasons();
  keepScrollPosition();
  form.update(view, reasons);
  if (!form.node.isConnected) fill(formCard, form.node);
  shownView = view;
  showCode();
  formCard.removeAttribute("aria-busy");
}

function showCode() {
  if (!shownView) return;
  keepScrollPosition();
  const view = withDrafts(shownView, form.drafted());
  fill(strip, stripContent(view));
  fill(summary, summaryContent(view, go));
  fill(sheet, jobCard(view), view.verdict && [dataSheet(view.verdict), partsList(view.verdict)]);
  reportCode(finishedCode(view));
}

const ACTIONS = {
  go,
  choose,
  giveUp,
  nearest,
  offerRepair,
  reasonsByRun,
  reasonsByValue,
  showAllReasons,
  showDrafts: showCode,
};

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
  shownView = null;
  form.discardDrafts();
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
  shownView = null;
  form = optionForm(now.options, presentation, ACTIONS);
  setTitle(now.title);
  const lead = presentation.family.description || "Choose in any order. The order code builds as you go.";
  fill(head, picture(presentation.family.picture), heading(now.title, lead));
}

export async function start(main) {
  await describeFamily();
  const top = h("div", { class: "page-head" }, head, pasteForm());
  fill(main, top, strip, h("div", { class: "columns" }, formCard, summary), sheet, dialog);
  addEventListener("popstate", () => {
    form.discardDrafts();
    draw();
  });
  addEventListener("pagehide", () => reportCode(null));
  addEventListener("pageshow", (event) => event.persisted && draw());
  await draw();
  return () => describeFamily().then(draw, showRefusal);
}
