// The Size page: sizes a product for a job. The form is made from the inputs that the rule files declare.

import { address, asAssignments, fromAddress, jobText, pagePath } from "../shared/addresses.js";
import { candidateCard, leewayText } from "../shared/candidate.js";
import { clear, fill, h, onSubmit } from "../shared/dom.js";
import { get, latestOnly } from "../shared/http.js";
import { setTitle } from "../shared/maker.js";
import { caution, heading, labelWithUnit, problem, small } from "../shared/widgets.js";
import { counted, withSpaces } from "../shared/wording.js";

// The inputs after these are folded away.
const MAIN_INPUTS = 9;
// The name of the family's control. No input can have it.
const FAMILY = "@family";

const form = h("form", { class: "card", onsubmit: onSubmit(submit) });
const results = h("div", { id: "results", "aria-live": "polite" });
const latest = latestOnly();
let families = {};
let labels = {};

const labelOf = (name) => labels[name] ?? name;
const inAddress = () => fromAddress([FAMILY, ...inputsOf(null).map((input) => input.name)]);
const idOf = (name) => `input-${name}`;

const filledIn = (source) => Object.fromEntries([...new FormData(source)].filter(([, value]) => value.trim()));
const entered = () => filledIn(form);

function submit() {
  history.pushState(null, "", address(pagePath("/size"), entered()));
  runSizing();
}

function labelled(label, input) {
  return h("div", { class: "control" }, h("label", { for: input.id }, label), input);
}

function menu(name, entries, chosen = "", id = idOf(name)) {
  const menuItem = ({ value, text }) => h("option", { value, selected: value === chosen }, text);
  return h("select", { id, name }, entries.map(menuItem));
}

function inputControl(input, given, id = idOf(input.name)) {
  const { name } = input;
  const label = labelWithUnit(input);
  if (input.free) return labelled(label, h("input", { id, name, value: given, autocomplete: "off" }));
  const entries = input.order.map((value) => ({ value, text: withSpaces(input.values[value]) }));
  return labelled(label, menu(name, [{ value: "", text: "Not given" }, ...entries], given, id));
}

function familyControl(chosen) {
  const entries = Object.entries(families).map(([id, family]) => ({ value: id, text: family.title }));
  const control = labelled("Product", menu(FAMILY, [{ value: "", text: "All products" }, ...entries], chosen));
  control.addEventListener("change", () => {
    drawForm(entered());
    document.getElementById(idOf(FAMILY)).focus();
  });
  return control;
}

// Returns the inputs of one family or, if none is chosen, those of all, each once.
function inputsOf(familyId) {
  const chosen = familyId in families ? [families[familyId]] : Object.values(families);
  const byName = new Map();
  for (const family of chosen) {
    for (const input of family.inputs) byName.set(input.name, input);
  }
  return [...byName.values()];
}

function drawForm(given) {
  const inputs = inputsOf(given[FAMILY]);
  labels = Object.fromEntries(inputs.map((input) => [input.name, input.label]));
  const controls = inputs.slice(0, MAIN_INPUTS).map((input) => inputControl(input, given[input.name]));
  fill(
    form,
    h("div", { class: "controls" }, familyControl(given[FAMILY]), controls),
    foldedInputs(inputs.slice(MAIN_INPUTS), given),
    h("button", { class: "primary" }, "Find the size"),
  );
}

function foldedInputs(inputs, given) {
  if (inputs.length === 0) return null;
  const controls = inputs.map((input) => inputControl(input, given[input.name]));
  return h(
    "details",
    { open: inputs.some((input) => input.name in given) },
    h("summary", {}, `More inputs (${inputs.length})`),
    h("div", { class: "controls" }, controls),
  );
}

// The answers join the main form, which holds the whole job.
function questionForm(questions) {
  const inputs = inputsOf(null);
  const controls = questions.map((question) => {
    const input = inputs.find(({ name }) => name === question.input);
    const control = inputControl(input, "", `answer-${input.name}`);
    const usual = question.usually && `Usually ${question.usually}. `;
    control.querySelector("label").append(small(usual, leewayText(question)));
    return control;
  });
  const send = onSubmit(() => {
    drawForm({ ...entered(), ...filledIn(answers) });
    submit();
  });
  const button = h("button", {}, "Check again");
  const answers = h("form", { onsubmit: send }, h("div", { class: "controls" }, controls), button);
  return answers;
}

function titleFor(candidates) {
  if (candidates.length === 0) return "Nothing fits";
  return candidates[0].status === "valid" ? "Recommended" : "No standard product fits. Recommended, on request";
}

function showSelection({ candidates, recommended, closest, obstacles, size_limits: sizeLimits }) {
  const { [FAMILY]: _, ...given } = inAddress();
  const job = { text: jobText(given), labelOf };
  const cautions = (texts) => Object.entries(texts).map(([id, text]) => caution(`${families[id].title}: ${text}`));
  const first = candidates[recommended];
  const others = candidates.filter((sheet) => sheet !== first);
  fill(
    results,
    h("h2", {}, titleFor(candidates)),
    first && candidateCard(first, 1, { ...job, ask: questionForm }),
    others.length > 0 && h("h2", {}, counted(others.length, "other candidate")),
    others.map((sheet, at) => candidateCard(sheet, at + 2, job)),
    cautions(sizeLimits),
    closest.length > 0 && h("h2", {}, "These come closest"),
    closest.map((sheet, at) => candidateCard(sheet, at + 1, job)),
    cautions(obstacles),
  );
}

function showAndScroll(selection) {
  showSelection(selection);
  results.scrollIntoView();
}

const showRefusal = (error) => fill(results, problem(error.message));

function runSizing(show = showAndScroll) {
  if (Object.keys(inAddress()).length === 0) {
    clear(results);
    return;
  }
  const { [FAMILY]: family, ...given } = inAddress();
  fill(results, h("p", {}, "Sizing …"));
  latest({
    work: () => get("select", { family, given: asAssignments(given) }),
    show,
    fail: showRefusal,
  });
}

function draw() {
  drawForm(inAddress());
  runSizing();
}

async function familiesWithInputs() {
  const described = Object.entries(await get("fields"));
  return Object.fromEntries(described.filter(([, family]) => family.inputs.length > 0));
}

// What is typed but not yet sent stays in the form.
async function refresh() {
  families = await familiesWithInputs();
  drawForm(entered());
  runSizing(showSelection);
}

export async function start(main) {
  setTitle("Find the right size");
  families = await familiesWithInputs();
  const canSize = Object.keys(families).length > 0;
  const lead = canSize
    ? "Give what you know. Where a check needs more, you are told what is missing."
    : "No product in this catalogue can be sized.";
  fill(main, heading("Find the right size", lead), canSize && form, results);
  addEventListener("popstate", draw);
  draw();
  return () => refresh().catch(showRefusal);
}
