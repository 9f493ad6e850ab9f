// The forms for everyday changes. The server asks the questions, and writes the rule text.

import { fill, h } from "../shared/dom.js";
import { latestOnly } from "../shared/http.js";
import { badge, caution, itemList, problem, remark } from "../shared/widgets.js";
import { askToChoose, askWithForm, field, menu, textInput } from "../shared/workbench/dialogs.js";
import { post } from "../shared/workbench/draft-api.js";
import { changedFile, effectReport, orProblem, shortName } from "../shared/workbench/reports.js";

const MOST_FINDINGS = 8;

function controlFor({ name, control, choices, is_required: required }) {
  if (control === "menu") return Object.assign(menu(name, choices), { required: false });
  if (control === "lines") return h("textarea", { name, required, rows: 4 });
  return textInput(name, { required, type: control });
}

function question(asked) {
  const control = controlFor(asked);
  control.value = asked.answer;
  return field(asked.label, control, asked.hint);
}

// What stands below a changed menu may no longer fit, unless the user has typed it.
function answersUpTo(changed, typed) {
  const controls = [...changed.form.elements].filter((control) => control.name);
  const above = controls.slice(0, controls.indexOf(changed) + 1);
  const isKept = (control) =>
    above.includes(control) || control.name === "family" || (changed.name !== "form" && typed.has(control.name));
  return Object.fromEntries(controls.filter(isKept).map((control) => [control.name, control.value]));
}

async function questionnaire(file) {
  const node = h("div", { oninput: noteTyping, onchange: askAgain });
  const latest = latestOnly();
  const typed = new Set();
  const ask = (answers) => post("forms/questions", { answers, file });
  const draw = (asked) => fill(node, asked.fields.map(question), asked.problem && caution(asked.problem));

  function noteTyping({ target }) {
    if (!target.options) typed.add(target.name);
  }

  function askAgain({ target }) {
    if (!target.options) return;
    if (target.name === "form") typed.clear();
    const answers = answersUpTo(target, typed);
    // Nothing may be typed into questions that are about to be replaced.
    node.inert = true;
    const finish = (redraw) => (result) => {
      redraw(result);
      node.inert = false;
      document.getElementById(target.id)?.focus();
    };
    const fail = (error) => node.append(problem(error.message));
    latest({ work: () => ask(answers), show: finish(draw), fail: finish(fail) });
  }

  return draw(await ask({}));
}

function stillToDo({ findings, examples }) {
  const finding = ({ severity, message }) => h("li", {}, badge(severity), " ", message);
  const example = (text) => h("li", {}, badge("failed", "Example fails"), " ", h("span", { class: "code" }, text));
  const items = [...findings.slice(0, MOST_FINDINGS).map(finding), ...(examples.answer ?? []).map(example)];
  const more = findings.length > MOST_FINDINGS && remark("Findings will list the others.");
  return items.length > 0 && [h("h3", {}, "To look at afterwards"), itemList(items), more];
}

function previewReport(preview) {
  const files = preview.files.map((file) => changedFile(file));
  const effect = h("details", {}, h("summary", {}, "What changes for customers"), orProblem(preview.diff, effectReport));
  const remarks = preview.remarks.map((text) => h("p", {}, text));
  return h("div", { class: "form-preview", tabindex: 0 }, remarks, files, stillToDo(preview), effect);
}

// Resolves once the change is in the draft, or the user has cancelled. `file` is the one that is open.
export async function makeChange(file, page) {
  const questions = await questionnaire(file);
  const busy = h("p", { class: "waiting", role: "status" });

  async function workOut(answers) {
    busy.textContent = "Working out the change …";
    const preview = await post("forms/preview", { answers }).finally(() => busy.replaceChildren());
    return { answers, preview };
  }

  for (;;) {
    const shown = await askWithForm("Make a change", [questions, busy], "Show the change", workOut);
    if (!shown) return;
    const buttons = { apply: "Put it into the draft", back: "Back" };
    const answer = await askToChoose("This is what changes", previewReport(shown.preview), buttons);
    if (answer === "apply") {
      page.tell("Making the change …");
      const { changed } = await post("forms/apply", { answers: shown.answers, version: shown.preview.version });
      page.tell(`Changed: ${changed.map(shortName).join(", ")}. Undo takes it back.`);
    }
    if (answer !== "back") return;
  }
}
