// Numbers that are too many for buttons: which options have them, and their runs in words.

import { MOST_BUTTONS } from "./value-pickers.js";
import { ownValue } from "./value-states.js";

const MOST_EVEN_BUTTONS = 30;
const LONGEST_LIST_OF_RUNS = 60;
const FIRST_RUNS_NAMED = 3;
const MOST_CAUSES_NAMED = 2;

// A numeric option may also have a word, such as the one for doing without it.
export const isNumeral = (value) => /^-?\d[\d./ -]*$/.test(value);

// A default stands first in a field's order, so the numbers are sorted again.
const sortedNumbers = (field) => field.order.filter(isNumeral).sort((one, other) => one - other);

// Returns the distance between the numbers, or nothing if it varies.
export function evenStep(field) {
  if (field.steps.length > 0) return field.steps.length === 1 ? field.steps[0][2] : undefined;
  const numbers = sortedNumbers(field);
  const gaps = new Set(numbers.slice(1).map((number, at) => Number((number - numbers[at]).toPrecision(9))));
  const [gap] = gaps;
  return gaps.size === 1 && gap > 0 ? String(gap) : undefined;
}

// An uneven series keeps its buttons for longer, since nobody can guess its values.
export function isEnteredAsNumber(field, described) {
  if (!field.is_number) return false;
  if (isMadeToMeasure(field) || field.steps.length > 0 || field.order.length > MOST_BUTTONS) return true;
  return field.order.length > MOST_EVEN_BUTTONS && Boolean(evenStep(field)) && Object.keys(described).length === 0;
}

export const isMadeToMeasure = (field) => field.free && field.order.length + field.steps.length === 0;

export const withUnit = ({ unit }, text) => (["", "°"].includes(unit) ? `${text}${unit}` : `${text} ${unit}`);

// A meaning may be rounded, so it is used only where it has a larger unit, as 4.7 kΩ has.
function inLargerUnit(field, value) {
  const meaning = ownValue(field.values, value);
  return field.unit && meaning?.includes(" ") && !meaning.endsWith(` ${field.unit}`) ? meaning : undefined;
}

export const amountText = (field, value) => inLargerUnit(field, value) ?? withUnit(field, value);

// Gives "8, 10 to 14 mm". The middle of a long list is left out.
export function runsText(field, runs) {
  const isBare = runs.flat().every((end) => end !== null && !inLargerUnit(field, end));
  const text = (end) => (isBare ? end : amountText(field, end));
  const texts = runs.map(([first, last]) => {
    if (first === null) return last === null ? "any value" : `up to ${text(last)}`;
    if (last === null) return `${text(first)} or more`;
    return first === last ? text(first) : `${text(first)} to ${text(last)}`;
  });
  const isLong = texts.join(", ").length > LONGEST_LIST_OF_RUNS && texts.length > FIRST_RUNS_NAMED + 1;
  const list = isLong ? `${texts.slice(0, FIRST_RUNS_NAMED).join(", ")} … ${texts.at(-1)}` : texts.join(", ");
  return isBare ? withUnit(field, list) : list;
}

export function openText(field, { valid, onRequest, orderable }, where) {
  if (!orderable) return "The limits are not known. A value is checked when you set it.";
  if (orderable.length === 0) return "No number goes with these choices.";
  const parts = [valid && runsText(field, valid), onRequest && `${runsText(field, onRequest)} on request`];
  return `${parts.filter(Boolean).join("; ")}${where}.`;
}

// Whether the runs leave out anything that a reason could be given for.
export function isNarrowed(field, runs) {
  if (isMadeToMeasure(field)) return Boolean(runs?.flat().some((end) => end !== null));
  const all = field.steps.length > 0 ? field.steps.flatMap((each) => each.slice(0, 2)) : sortedNumbers(field);
  return String(runs) !== String([all[0], all.at(-1)]);
}

// Names the choices that narrow an option, as in "at this width". `causes` is the answer of /ruled-out.
export function narrowedBy(causes, fields) {
  const names = new Set(causes.flatMap(({ reason }) => Object.keys(reason.choices)));
  if (names.size === 0) return "";
  const named = fields.filter((field) => field.is_number && names.has(field.name));
  if (named.length < names.size || names.size > MOST_CAUSES_NAMED) return " with these choices";
  const inSentence = ({ label }) => label.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase());
  return ` at this ${named.map(inSentence).join(" and ")}`;
}
