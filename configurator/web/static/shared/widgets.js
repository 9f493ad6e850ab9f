// The small parts that all pages are built from.

import { pictureAddress } from "./addresses.js";
import { h } from "./dom.js";

const BADGES = {
  valid: { tone: "good", sign: "✓", words: "Valid" },
  on_request: { tone: "doubt", sign: "?", words: "On request" },
  invalid: { tone: "bad", sign: "✕", words: "Invalid" },
  unknown: { tone: "bad", sign: "✕", words: "Unknown" },
  passed: { tone: "good", sign: "✓", words: "Passed" },
  not_made: { tone: "doubt", sign: "?", words: "Not made" },
  failed: { tone: "bad", sign: "✕", words: "Failed" },
  error: { tone: "bad", sign: "✕", words: "Error" },
  warning: { tone: "doubt", sign: "!", words: "Warning" },
};

const LONGEST_BARE_NUMBER = 5;

export function badge(status, text) {
  const { tone, sign, words } = BADGES[status];
  return h("span", { class: `badge ${tone}` }, h("span", { "aria-hidden": "true" }, sign), text ?? words);
}

export const problem = (message) => h("p", { class: "notice bad", role: "alert" }, message);
export const caution = (message) => h("p", { class: "notice doubt" }, message);
export const remark = (...children) => h("p", { class: "why" }, children);
export const small = (...children) => h("small", {}, children);
export const row = (...children) => h("div", { class: "row" }, children);
export const spreadRow = (left, right) => h("div", { class: "row spread" }, left, right);
export const itemList = (items) => h("ul", { class: "reasons" }, items);
export const button = (label, onclick) => h("button", { onclick }, label);
export const mainButton = (label, onclick) => h("button", { class: "primary", onclick }, label);
export const heading = (title, lead) => h("header", { class: "lead" }, h("h1", {}, title), lead && h("p", {}, lead));
// The text beside a picture says what it shows.
export const picture = (name) =>
  name && h("img", { class: "picture", src: pictureAddress(name), alt: "", loading: "lazy" });

// Returns a list of `title` and `members`, with one entry for each run of neighbours that share a title.
export function groupAdjacent(things, titleOf) {
  const runs = [];
  for (const thing of things) {
    const title = titleOf(thing) ?? "";
    if (runs.at(-1)?.title !== title) runs.push({ title, members: [] });
    runs.at(-1).members.push(thing);
  }
  return runs;
}

// Returns one group for each title. Things without a title come first, so that they do not seem to be in a group.
export function groupByTitle(things, titleOf) {
  const titles = [...new Set(["", ...things.map((thing) => titleOf(thing) ?? "")])];
  const position = (thing) => titles.indexOf(titleOf(thing) ?? "");
  return groupAdjacent(
    [...things].sort((one, other) => position(one) - position(other)),
    titleOf,
  );
}

// Short numbers in one unit are shown without it. Others go by their meanings, such as 4.7 kΩ.
export function hasBareNumbers(field) {
  const isShortNumber = (value) => value.length <= LONGEST_BARE_NUMBER && field.values[value].startsWith(value);
  return Boolean(field.unit) && field.order.every(isShortNumber);
}

export const labelWithUnit = (field) => [field.label, field.unit && small(` in ${field.unit}`)];

export function table(titles, rows, kind = "") {
  const titleCell = (title) => h("th", { scope: "col" }, title);
  // On a narrow screen, the style sheet shows each cell's title beside it.
  const cell = (content, at) => h("td", { "data-title": titles[at] }, content);
  const tableRow = (cells) => h("tr", {}, cells.map(cell));
  const head = h("thead", {}, h("tr", {}, titles.map(titleCell)));
  const body = h("tbody", {}, rows.map(tableRow));
  return h("table", { class: kind }, head, body);
}
