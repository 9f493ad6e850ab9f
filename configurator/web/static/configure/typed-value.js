// The box in which a value is typed. Only a value that can be ordered becomes a choice, and so reaches the address.
//
// Any other text is a draft: it is being typed, checked or taken, or it was refused. While a box has a draft, the page
// shows no finished code, since that code would not have what the box shows.

import { clear, fill, h, onSubmit } from "../shared/dom.js";
import { amountText } from "./number-runs.js";

// `parts` has a `label` before the box or else its unseen `name`, the `unit` after it, and what it is `describedBy`.
export function typedValue(field, parts, actions) {
  const id = `${field.name}-typed`;
  const message = h("p", { class: "refusal", id: `${id}-refusal`, role: "alert" });
  const offers = h("span", { class: "offers" });
  const input = h("input", {
    id,
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": parts.name,
    "aria-describedby": [message.id, ...parts.describedBy].join(" "),
    oninput: () => setDraft(text() === shown && !isTaking() ? null : { stage: "typing" }),
    // The box stays the active element if it is only the window that is left.
    onblur: () => draft?.stage === "typing" && document.activeElement !== input && submit(),
    onkeydown: (event) => event.key === "Escape" && discard(),
  });
  const label = parts.label && h("label", { for: id }, parts.label);
  const set = h("button", {}, "Set");
  const form = h("form", { class: "row", onsubmit: onSubmit(submit) }, label, input, parts.unit, set);
  const node = h("div", { class: "typed row" }, form, message, offers);
  const text = () => input.value.trim();
  const isTaking = () => draft?.stage === "taking";
  let draft = null;
  let shown = "";
  let latest = null;
  let refusal = null;

  function setDraft(next) {
    const isNews = Boolean(next) !== Boolean(draft);
    draft = next;
    latest = null;
    if (next?.stage !== "refused") showRefusal(null);
    if (isNews) actions.showDrafts();
  }

  function discard() {
    input.value = shown;
    setDraft(null);
  }

  function take(value) {
    input.value = value;
    setDraft({ stage: "taking" });
    actions.choose(field.name, value);
  }

  // An answer counts only if nothing was typed or asked in the meantime.
  async function ask(value, then) {
    const request = actions.nearest(field, value).catch((error) => ({ value: null, message: error.message }));
    latest = request;
    const answer = await request;
    if (latest === request) then(answer);
  }

  function submit() {
    if (!["typing", "refused"].includes(draft?.stage)) return;
    if (!text()) return take("");
    setDraft({ stage: "checking" });
    ask(text(), takeOrRefuse);
  }

  // The earlier value is given up, or it would go on narrowing the other options unseen.
  function takeOrRefuse(answer) {
    if (answer.possible) return take(answer.value);
    draft = { stage: "refused" };
    showRefusal(answer);
    actions.giveUp(field.name);
  }

  function showRefusal(answer) {
    // Buttons that were made anew would lose the focus, or a click.
    if (JSON.stringify(answer) === JSON.stringify(refusal)) return;
    refusal = answer;
    input.ariaInvalid = answer ? "true" : null;
    if (offers.contains(document.activeElement)) set.focus({ preventScroll: true });
    if (!answer) return clear(message, offers);
    const offer = (style, words) => (value) =>
      h("button", { class: style, onclick: () => take(value) }, `Take ${amountText(field, value)}${words}`);
    const repair = () => actions.offerRepair(field, answer.value);
    fill(message, answer.message);
    fill(
      offers,
      answer.valid?.map(offer("nearest", "")),
      answer.on_request?.map(offer("nearest request", " on request")),
      answer.ruled_out_by?.length > 0 && h("button", { onclick: repair }, "Keep it, change the rest …"),
    );
  }

  // `value` is the choice that the box stands for. What is being typed is left alone.
  function show(value, { isChosen, isInConflict }) {
    shown = value;
    // The other choices have changed, and may now allow what was refused.
    if (draft?.stage === "refused" && !isChosen) return ask(text(), takeOrRefuse);
    if (draft?.stage === "typing" || draft?.stage === "checking") return;
    discard();
    // A link may bring a conflict. It is shown at each box in which another number would end it.
    const hasOffers = (answer) => answer.valid?.length > 0 || answer.on_request?.length > 0;
    if (value && isInConflict) ask(value, (answer) => hasOffers(answer) && showRefusal(answer));
  }

  return { node, input, show, discard, hasDraft: () => draft !== null };
}
