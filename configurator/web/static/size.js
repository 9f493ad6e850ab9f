// Sizes a product for a job. The form is made from the inputs that the rule files declare.

import { badge, counted, fill, h, heading, latestOnly, onSubmit, problem, table } from "./dom.js";
import { address, configureAddress, fromAddress, get, settings } from "./http.js";
import { codeLink, reasons } from "./verdict.js";

const MAIN_INPUTS = 8;
const form = h("form", { class: "card", onsubmit: onSubmit(submit) });
const results = h("div", { id: "results", "aria-live": "polite" });
const latest = latestOnly();
let families = {};
let labels = {};

const entered = () => Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim()));

function submit() {
  history.pushState(null, "", address("/size", entered()));
  size();
}

function control(name, label, value, choices) {
  const id = `input-${name}`;
  const input = choices
    ? h(
        "select",
        { id, name },
        choices.map(([key, text]) => h("option", { value: key, selected: key === (value ?? "") }, text)),
      )
    : h("input", { id, name, value, autocomplete: "off" });
  return h("div", { class: "control" }, h("label", { for: id }, label), input);
}

function drawForm(given) {
  const chosen = given["@family"] in families ? [families[given["@family"]]] : Object.values(families);
  const inputs = [...new Map(chosen.flatMap((family) => family.inputs).map((input) => [input.name, input])).values()];
  labels = Object.fromEntries(inputs.map((input) => [input.name, input.label]));
  const field = (input) => {
    const choices = !input.free && [
      ["", "Not given"],
      ...input.order.map((value) => [value, input.values[value].replaceAll("_", " ")]),
    ];
    return control(
      input.name,
      [input.label, input.unit && h("small", {}, ` in ${input.unit}`)],
      given[input.name],
      choices,
    );
  };
  const titles = Object.entries(families).map(([id, family]) => [id, family.title]);
  const family = control("@family", "Family", given["@family"], [["", "All families"], ...titles]);
  family.addEventListener("change", () => {
    drawForm(entered());
    document.getElementById("input-@family").focus();
  });
  const more = inputs.slice(MAIN_INPUTS);
  fill(
    form,
    h("div", { class: "controls" }, family, inputs.slice(0, MAIN_INPUTS).map(field)),
    more.length > 0 &&
      h(
        "details",
        { open: more.some((input) => input.name in given) },
        h("summary", {}, `More inputs (${more.length})`),
        h("div", { class: "controls" }, more.map(field)),
      ),
    h("button", { class: "primary" }, "Find the size"),
  );
}

function checkRow(check) {
  const wanted = check.missing.map((name) => labels[name] ?? name).join("; ");
  const working = [
    h("span", { class: "code" }, check.numbers),
    h("small", {}, check.formula),
    check.steps.map((step) => h("small", {}, step)),
  ];
  const said = [
    check.message,
    h("small", {}, wanted ? `Needs: ${wanted}` : check.reason),
    h("small", {}, check.source),
  ];
  return [
    badge(check.status),
    said,
    working,
    check.margin === null ? "" : `${check.margin > 0 ? "+" : ""}${check.margin} %`,
  ];
}

function candidate(sheet, at) {
  const having = (status) => sheet.checks.filter((check) => check.status === status);
  const [passed, open, failed] = ["passed", "not_made", "failed"].map(having);
  const margins = sheet.checks.filter((check) => check.margin !== null).sort((a, b) => a.margin - b.margin);
  const assumed = Object.entries(sheet.assumed).map(([name, text]) => `${labels[name] ?? name}: ${text}`);
  const line = (title, content) => h("p", { class: "why" }, h("b", {}, title), " ", content);
  return h(
    "article",
    { class: "card candidate" },
    h(
      "div",
      { class: "row spread" },
      h(
        "h3",
        {},
        `${at + 1}. `,
        h("a", { class: "code", href: configureAddress(sheet) }, sheet.code),
        h("small", {}, sheet.title),
      ),
      h(
        "div",
        { class: "row" },
        failed.length > 0 && badge("failed", `${failed.length} failed`),
        open.length > 0 && badge("not_made", `${open.length} not made`),
        badge("passed", `${passed.length} passed`),
      ),
    ),
    margins.length > 0 && line(`Least margin ${margins[0].margin} %.`, margins[0].message),
    sheet.sides_swapped && line("Sides swapped.", "What you gave for side 1 is on side 2 of this code."),
    h(
      "details",
      { open: failed.length > 0 },
      h("summary", {}, "Checks, working and assumptions"),
      table(["Result", "Check", "Working", "Margin"], [...failed, ...open, ...passed].map(checkRow), "checks"),
      assumed.length > 0 && line("Assumed.", assumed.join("; ")),
      sheet.unused.length > 0 &&
        line("Not read by this family.", sheet.unused.map((name) => labels[name] ?? name).join("; ")),
      sheet.alternatives.length > 0 &&
        line(
          `${counted(sheet.alternative_count, "near twin")}.`,
          sheet.alternatives.map((code) => [codeLink(code), " "]),
        ),
    ),
    reasons(sheet),
  );
}

function size() {
  const { "@family": family, ...given } = fromAddress();
  if (!location.search) return fill(results);
  fill(results, h("p", {}, "Sizing …"));
  const show = (found) =>
    fill(
      results,
      h(
        "h2",
        {},
        found.candidates.length ? counted(found.candidates.length, "candidate") : "Nothing fits. These come closest",
      ),
      [...found.candidates, ...found.closest].map(candidate),
      Object.entries(found.obstacles).map(([id, obstacle]) =>
        h("p", { class: "notice doubt" }, `${families[id].title}: ${obstacle}`),
      ),
    );
  latest(
    () => get("select", { family, given: settings(given) }),
    show,
    (message) => fill(results, problem(message)),
  );
}

export async function start(main) {
  document.title = "Size – Configurator";
  families = Object.fromEntries(Object.entries(await get("fields")).filter(([, family]) => family.inputs.length));
  const lead = "Give what you know. A check that lacks an input is reported as not made, never as passed.";
  const any = Object.keys(families).length > 0;
  fill(
    main,
    heading("Find the right size", any ? lead : "No family in this catalogue has checks for sizing."),
    any && form,
    results,
  );
  const draw = () => {
    drawForm(fromAddress());
    size();
  };
  addEventListener("popstate", draw);
  draw();
}
