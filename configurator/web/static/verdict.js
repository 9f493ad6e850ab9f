// Shows a verdict, and takes a pasted code.

import { badge, fill, h, onSubmit, problem } from "./dom.js";
import { address, configureAddress, send } from "./http.js";

export const codeLink = (code) => h("a", { class: "code", href: address("/", { code }) }, code);

export function reasons(verdict) {
  const item = (reason, kind) =>
    h("li", { class: kind }, reason.message, reason.source && h("small", {}, reason.source));
  const items = [...verdict.reasons.map((each) => item(each, "")), ...verdict.notes.map((each) => item(each, "note"))];
  return items.length > 0 && h("ul", { class: "reasons" }, items);
}

export function suggestions(verdict) {
  const items = verdict.suggestions.map((code, at) => h("li", {}, codeLink(code), h("small", {}, verdict.changes[at])));
  return items.length > 0 && h("ul", { class: "reasons" }, items);
}

export function pasteForm(code = "") {
  const input = h("input", {
    id: "paste",
    class: "code",
    value: code,
    required: true,
    autocomplete: "off",
    spellcheck: "false",
  });
  const answer = h("div", { "aria-live": "polite" });
  async function open(go) {
    try {
      const [verdict] = (await send("POST", "/api/v1/validate", { codes: [input.value] })).results;
      if (["valid", "on_request"].includes(verdict.status)) return go(configureAddress(verdict));
      const instead = suggestions(verdict);
      fill(
        answer,
        h(
          "div",
          { class: "card" },
          badge(verdict.status),
          reasons(verdict),
          instead && [h("h3", {}, "Order instead"), instead],
        ),
      );
    } catch (error) {
      fill(answer, problem(error.message));
    }
  }
  if (code) open((url) => location.replace(url));
  return h(
    "form",
    { class: "paste", onsubmit: onSubmit(() => open((url) => location.assign(url))) },
    h("label", { for: "paste" }, "Have an order code? Paste it"),
    h("div", { class: "row" }, input, h("button", { class: "primary" }, "Open")),
    answer,
  );
}
