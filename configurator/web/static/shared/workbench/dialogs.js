// Modal questions and small forms.

import { fill, h, onSubmit } from "../dom.js";
import { problem, row, small } from "../widgets.js";

function show(title, form, resolve) {
  const dialog = h("dialog", { "aria-label": title }, h("h2", {}, title), form);
  dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(null);
  });
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

const cancelButton = () =>
  h("button", { type: "button", onclick: (event) => event.target.closest("dialog").close() }, "Cancel");

// Resolves to the key of the chosen answer, or to null if the user cancels.
export function askToChoose(title, content, answers) {
  return new Promise((resolve) => {
    function answerButton([key, label]) {
      const answer = () => {
        resolve(key);
        dialog.close();
      };
      return h("button", { class: "primary", onclick: answer }, label);
    }
    const cancel = cancelButton();
    const dialog = show(title, [content, row(Object.entries(answers).map(answerButton), cancel)], resolve);
    // An Enter that was meant for the page must not answer.
    cancel.focus();
  });
}

export const askToConfirm = (title, text, yes) => askToChoose(title, h("p", {}, text), { yes });

// Resolves to the result of `submit`, or to null if the user cancels. If `submit` fails,
// the form stays open and says why.
export function askWithForm(title, content, submitLabel, submit) {
  return new Promise((resolve) => {
    const refusal = h("div");
    async function trySubmit(form) {
      try {
        resolve(await submit(Object.fromEntries(new FormData(form))));
        dialog.close();
      } catch (error) {
        fill(refusal, problem(error.message));
      }
    }
    const buttons = row(h("button", { class: "primary" }, submitLabel), cancelButton());
    const dialog = show(title, h("form", { onsubmit: onSubmit(trySubmit) }, content, refusal, buttons), resolve);
  });
}

export function field(label, control, hint) {
  control.id = `field-${control.name}`;
  return h("div", { class: "field" }, h("label", { for: control.id }, label), control, hint && small(hint));
}

export const textInput = (name, attributes) => h("input", { name, required: true, autocomplete: "off", ...attributes });

// Each choice is a value and its label.
export function menu(name, choices) {
  return h(
    "select",
    { name, required: true },
    choices.map(([value, label]) => h("option", { value }, label)),
  );
}

export function filePicker(label, take) {
  const picker = h("input", { type: "file", hidden: true, "aria-label": label });
  picker.addEventListener("change", () => {
    const [file] = picker.files;
    // Clearing it lets the same file be picked again.
    picker.value = "";
    if (file) take(file);
  });
  return [h("button", { type: "button", onclick: () => picker.click() }, label), picker];
}
