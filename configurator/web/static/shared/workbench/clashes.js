// Lets the user choose where two people, or two windows, have changed the same thing.

import { h } from "../dom.js";
import { askWithForm } from "./dialogs.js";

function shown(text) {
  if (text === null) return h("i", {}, "Deleted");
  return text.trim() === "" ? h("i", {}, "Empty") : h("span", { class: "code" }, text);
}

function clashField(clash, number, { theirs, mayKeepBoth }) {
  const choice = (value, title, content) =>
    h("label", {}, h("input", { type: "radio", name: `clash-${number}`, value, required: true }), title, content);
  const hasBoth = mayKeepBoth && clash.mine !== null && clash.theirs !== null;
  return h(
    "fieldset",
    { class: "clash" },
    h("legend", {}, clash.where),
    clash.base !== null && h("div", {}, h("span"), "Before", shown(clash.base)),
    choice("mine", "Yours", shown(clash.mine)),
    choice("theirs", theirs, shown(clash.theirs)),
    hasBoth && choice("both", "Both", h("i", {}, "One below the other")),
  );
}

// Resolves to one choice for each clash, or to null if the user cancels. `theirs` names the other side.
export function askWhichToKeep(clashes, sides) {
  const chooseAll = (value) => (event) => {
    for (const input of event.target.form.querySelectorAll(`[value=${value}]`)) input.checked = true;
  };
  const forAll = (value, label) => h("button", { type: "button", class: "link", onclick: chooseAll(value) }, label);
  const content = [
    // The focus starts here, so that a key that was meant for the page chooses nothing.
    h("p", { tabindex: -1, autofocus: true }, "Both sides changed what is listed here. All other changes are kept."),
    clashes.length > 1 && h("p", { class: "row" }, forAll("mine", "All yours"), forAll("theirs", "None of yours")),
    clashes.map((clash, number) => clashField(clash, number, sides)),
  ];
  const choices = (answers) => clashes.map((_, number) => answers[`clash-${number}`]);
  return askWithForm("Which should stay?", content, "Keep these", choices);
}
