// The step that the maker names for a finished code: a link to a cart, or a prepared mail.

import { asAssignments } from "../shared/addresses.js";
import { h } from "../shared/dom.js";
import { mailAddress, maker } from "../shared/maker.js";
import { articleBeside, isOrderable } from "../shared/verdict.js";
import { withSpaces } from "../shared/wording.js";

const CHECKS_IN_WORDS = { passed: "all passed", failed: "at least one FAILED", not_made: "not all could be made" };

function outcomeOfChecks({ checks, fully_checked: isFullyChecked }, job) {
  if (Object.keys(job).length === 0) return "";
  if (checks.some((check) => check.status === "failed")) return "failed";
  return isFullyChecked ? "passed" : "not_made";
}

// Returns what a cart or a framing site is told, or null if the code cannot be ordered.
export function finishedCode({ verdict, job }) {
  if (!verdict || !isOrderable(verdict)) return null;
  const { code, article, status, family, values } = verdict;
  return { code, ...(article && { article }), status, family, values, job, checks: outcomeOfChecks(verdict, job) };
}

function filledLink(link, { code, article = "", status, family, job, checks }) {
  const blanks = { code, article, verdict: status, family, job: asAssignments(job).join("; "), checks };
  return link.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(blanks[name]));
}

function jobLines({ verdict, job, inputs }) {
  function line([name, text]) {
    const input = inputs.find((each) => each.name === name);
    const lacksUnit = input?.unit && /\d$/.test(text);
    return `- ${input?.label ?? name}: ${text}${lacksUnit ? ` ${input.unit}` : ""}`;
  }
  const outcome = outcomeOfChecks(verdict, job);
  if (!outcome) return [];
  const failed = verdict.checks.filter((check) => check.status === "failed").map((check) => `- ${check.message}`);
  return ["", "The job:", ...Object.entries(job).map(line), `Checks: ${CHECKS_IN_WORDS[outcome]}`, ...failed];
}

function preparedMail(step, view) {
  const { code, title, status, reasons } = view.verdict;
  const lines = [
    `Order code: ${code}`,
    ...[articleBeside(view.verdict)].filter(Boolean),
    `Product: ${title}`,
    `Status: ${withSpaces(status)}`,
    ...new Set(reasons.map((reason) => `- ${reason.message}`)),
    ...jobLines(view),
    "",
    location.href,
  ];
  const [subject, body] = [`${step.label}: ${code}`, lines.join("\r\n")].map(encodeURIComponent);
  return `${mailAddress(step.mail)}?subject=${subject}&body=${body}`;
}

export function nextStep(view) {
  const finished = finishedCode(view);
  const step = finished && maker[finished.status];
  if (!step) return null;
  const href = step.link ? filledLink(step.link, finished) : preparedMail(step, view);
  return h("a", { id: "next-step", href, target: "_top" }, step.label);
}
