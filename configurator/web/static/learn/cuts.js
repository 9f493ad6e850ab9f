// Shows a code cut into its fields, and lets the user add and remove cuts.

import { h } from "../shared/dom.js";

const COLOURS = 6;
const BAR = "|";
const SEPARATOR = /[^\p{L}\p{N}]/u;
const STEP_OF_KEY = { ArrowLeft: -1, ArrowRight: 1 };

const codeOf = (shownRow) => shownRow.cuts.map((cut) => cut.text).join("");
const colourClass = (at) => (at < 0 ? "piece fixed" : `piece colour-${at % COLOURS}`);
const positionOf = (family, name) => family.options.findIndex((option) => option.name === name);

export const nameFieldId = (id, field) => `${id}-name-${field.key}`;

// The number ties a piece of the code to its option for those who cannot tell the colours apart.
export const optionNumber = (at) => h("span", { class: `${colourClass(at)} option-number` }, at + 1);

export function colouredCode(family, shownRow) {
  function piece({ text, option }) {
    const at = positionOf(family, option);
    return h("span", { class: colourClass(at), title: family.options[at]?.label }, text);
  }
  return h("span", { class: "code cut-code" }, shownRow.cuts.map(piece));
}

// Returns the code's characters, each with its option, and with whether a cut stands before it.
function charactersOf(shownRow, pattern) {
  const characters = shownRow.cuts.flatMap(({ text, option }) =>
    [...text].map((character, at) => ({ character, option, isCut: at === 0 })),
  );
  if (!pattern) return characters;
  // The user's own cuts are shown at once, and stay even where both sides turn out to be fixed text.
  const cuts = pattern.split(BAR).flatMap((text) => [...text].map((_, at) => at === 0));
  return characters.map((each, at) => ({ ...each, isCut: cuts[at] }));
}

function piecesOf(characters) {
  const pieces = [];
  for (const [at, { character, option, isCut }] of characters.entries()) {
    if (isCut) pieces.push({ option, start: at, characters: [] });
    pieces.at(-1).characters.push(character);
  }
  return pieces;
}

// A separator such as a dash cuts on both sides or not at all, so one click changes both.
function gapsAroundSeparator(characters, before) {
  const isSeparator = (at) => at > 0 && at < characters.length && SEPARATOR.test(characters[at].character);
  let [first, last] = [before, before];
  while (isSeparator(first - 1)) first -= 1;
  while (isSeparator(last)) last += 1;
  return { first, last };
}

// The gaps are one stop for Tab, and the arrow keys move among them.
function moveFocus(event) {
  const gaps = [...event.currentTarget.querySelectorAll("button")];
  const next = gaps[gaps.indexOf(event.target) + STEP_OF_KEY[event.key]];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

function makeTabStop(event) {
  for (const gap of event.currentTarget.querySelectorAll("button")) gap.tabIndex = gap === event.target ? 0 : -1;
}

export function cutEditor(family, id, report, corrections) {
  const [shownRow] = family.shown;
  const patternOf = ({ shown }) =>
    corrections.hints.patterns.find((each) => each.replaceAll(BAR, "") === codeOf(shown[0]));
  const patternsOfOthers = report.families.filter((each) => each !== family).flatMap((each) => patternOf(each) ?? []);
  const characters = charactersOf(shownRow, patternOf(family));
  const text = (from, to) => [...codeOf(shownRow)].slice(from, to).join("");

  function toggleCut(before) {
    const { first, last } = gapsAroundSeparator(characters, before);
    const isCutNow = (at) => (at >= first && at <= last ? !characters[before].isCut : characters[at].isCut);
    const barred = ({ character }, at) => (isCutNow(at) ? BAR + character : character);
    corrections.change({ patterns: [...patternsOfOthers, characters.map(barred).join("")] });
  }

  function gap(before) {
    if (before === 0) return null;
    const { isCut } = characters[before];
    return h("button", {
      id: `${id}-gap-${before}`,
      class: "gap",
      tabindex: before === 1 ? 0 : -1,
      title: isCut ? "Remove this cut" : "Cut here",
      "aria-label": `Cut after ${text(0, before)}`,
      "aria-pressed": String(isCut),
      onclick: () => toggleCut(before),
    });
  }

  const captionOf = (option, at) =>
    h("label", { for: nameFieldId(id, option) }, h("b", {}, at + 1), ` ${option.label}`);

  function piece({ option, start, characters: inside }) {
    const at = positionOf(family, option);
    const spelt = inside.map((character, offset) => [offset > 0 && gap(start + offset), h("span", {}, character)]);
    const caption = at >= 0 && captionOf(family.options[at], at);
    const box = h("span", { class: `code ${colourClass(at)}` }, spelt);
    return [gap(start), h("span", { class: "captioned" }, box, h("small", {}, caption))];
  }

  const attributes = {
    role: "toolbar",
    "aria-label": `Cuts of ${text(0)}`,
    onkeydown: moveFocus,
    onfocusin: makeTabStop,
  };
  return h("div", { class: "cuts", ...attributes }, piecesOf(characters).map(piece));
}
