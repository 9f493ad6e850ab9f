// The panels beside the draft. Quick checks follow every change; the slow ones run one at a time.

import { fill, h } from "../shared/dom.js";
import { itemList, problem } from "../shared/widgets.js";
import { placeAddress, read } from "../shared/workbench/draft-api.js";
import { panel, waiting } from "../shared/workbench/frame.js";
import { effectReport, examplesReport, findingsReport, isError, orProblem } from "../shared/workbench/reports.js";

const findings = h("div", { id: "findings" });
const lacks = h("div", { id: "lacks" });
const lacksPanel = panel("Tables that lack rows", lacks);
const effect = h("div", { id: "effect" });
const examples = h("div", { id: "examples" });
export const checkPanels = h(
  "div",
  { class: "checks-side" },
  lacksPanel,
  h("div", { "aria-live": "polite" }, panel("Findings", findings)),
  panel("What the draft changes", effect),
  panel("Examples", examples),
);
lacksPanel.hidden = true;

let generation = 0;
let slowChecks = Promise.resolve();

function fillEffectPanels(content) {
  for (const node of [effect, examples]) fill(node, content());
}

function showLacks(found) {
  const item = (lack) => h("li", {}, h("a", { href: placeAddress(lack) }, lack.table), ` for ${lack.value}`);
  lacksPanel.hidden = found.length === 0;
  fill(lacks, itemList(found.map(item)));
}

export function markChecksStale() {
  generation += 1;
  checkPanels.setAttribute("aria-busy", "true");
}

// `onReport` gets each new report of findings and lacking rows.
export async function checkDraft(onReport) {
  markChecksStale();
  const ownGeneration = generation;

  // Resolves to whether the next step should run.
  async function step(route, parameters, show) {
    if (ownGeneration !== generation) return false;
    const found = await read(route, parameters).catch((error) => ({ failure: error.message }));
    if (ownGeneration !== generation) return false;
    checkPanels.removeAttribute("aria-busy");
    if (!found.failure) return show(found);
    fill(findings, problem(found.failure));
    fillEffectPanels(() => h("p", {}, "Not known."));
    return false;
  }

  function showFindings(report, isAll) {
    const hasErrors = report.findings.some(isError);
    const isFinal = isAll || hasErrors;
    fill(findings, isFinal ? findingsReport(report.findings) : waiting("Checking the whole range"));
    fillEffectPanels(() => (hasErrors ? h("p", {}, "Mend the errors first.") : waiting("Working it out")));
    showLacks(report.lacks);
    onReport(report);
    return !hasErrors;
  }

  function showEffect(found) {
    fill(effect, orProblem(found.diff, effectReport));
    fill(examples, orProblem(found.examples, examplesReport));
  }

  async function runSlowChecks() {
    const isSound = await step("findings", {}, (report) => showFindings(report, true));
    if (isSound) await step("effect", {}, showEffect);
  }

  const isReadable = await step("findings", { thorough: false }, (report) => showFindings(report, false));
  if (isReadable) slowChecks = slowChecks.then(runSlowChecks);
}
