// Takes a pasted code, and opens its variant or says why it cannot be ordered.

import { apiPath, configureAddress, jobInAddress } from "./addresses.js";
import { fill, h, onSubmit } from "./dom.js";
import { send } from "./http.js";
import { isOrderable, reasons, suggestions } from "./verdict.js";
import { badge, problem, row } from "./widgets.js";

function refusalCard(verdict) {
  const instead = suggestions(verdict);
  return h(
    "div",
    { class: "card" },
    badge(verdict.status),
    reasons(verdict),
    instead && [h("h3", {}, "Order instead"), instead],
  );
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

  async function open(navigate) {
    try {
      const { results } = await send("POST", apiPath("validate"), { codes: [input.value] });
      const [verdict] = results;
      if (isOrderable(verdict)) navigate(configureAddress(verdict, jobInAddress()));
      else fill(answer, refusalCard(verdict));
    } catch (error) {
      fill(answer, problem(error.message));
    }
  }

  // A code from a link leaves no entry in the history, or the back button would lead forward again.
  if (code) open((url) => location.replace(url));
  const submit = () => open((url) => location.assign(url));
  return h(
    "form",
    { class: "paste", onsubmit: onSubmit(submit) },
    h("label", { for: "paste" }, "Have an order code? Paste it"),
    row(input, h("button", { class: "primary" }, "Open")),
    answer,
  );
}
