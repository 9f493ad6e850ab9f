// The parts of a verdict: its code, its reasons and what to order instead.

import { address, JOB, pagePath } from "./addresses.js";
import { h } from "./dom.js";
import { itemList, small } from "./widgets.js";

export const isOrderable = (verdict) => ["valid", "on_request"].includes(verdict.status);
export const codeLink = (code, job) =>
  h("a", { class: "code", href: address(pagePath("/"), { code, [JOB]: job }) }, code);

// Where the number is the code, it need not be said twice.
export const articleBeside = ({ article, code }) => article && article !== code && `Article number ${article}`;

function reasonItem(reason, kind) {
  return h("li", { class: kind }, reason.message, reason.source && small(reason.source));
}

// The two sides of a product may break a rule with the same words.
const distinct = (items) => [...new Map(items.map((each) => [`${each.message}\n${each.source}`, each])).values()];

export function reasons(verdict) {
  const items = [
    ...distinct(verdict.reasons).map((reason) => reasonItem(reason, "")),
    ...distinct(verdict.notes).map((note) => reasonItem(note, "note")),
  ];
  return items.length > 0 && itemList(items);
}

export function suggestions(verdict) {
  const items = verdict.suggestions.map((code, at) => h("li", {}, codeLink(code), small(verdict.changes[at])));
  return items.length > 0 && itemList(items);
}
