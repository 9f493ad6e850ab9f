// Offers the names, values and columns that fit at the caret.

import { fill, h } from "../shared/dom.js";

const MOST_OFFERED = 8;
const LETTERS_BEFORE_AN_OFFER = 2;
const WORD = String.raw`[\p{L}\p{N}_]`;
const pattern = (text) => new RegExp(text, "u");
const WORD_PREFIX = pattern(`${WORD}*$`);
const BEFORE_A_COLUMN = pattern(String.raw`(${WORD}+)(?:\[[^\]]*\])?\.$`);
const BEFORE_A_VALUE = pattern(String.raw`(${WORD}+) +(?:is not|is|has|=|!=) +(?:one of \((?:[^()]*, *)?)?$`);
const CLOSED_TEXT = /"(?:\\.|[^"\\])*"/g;
const OPEN_PLACEHOLDER = /\{[^{}]*$/;
const SORTS = { let: "formula", fact: "data sheet" };
const LONGEST_LOOK_BACK = 300;

function nameOffer(word) {
  const sort = SORTS[word.sort] ?? word.sort;
  return { text: word.name, note: word.label ? `${sort}: ${word.label}` : sort };
}

// `lead` is the line up to the word at the caret. `isNarrow` says that only a column or a value can follow.
function offersAfter(lead, { words, keywords }) {
  const outsideTexts = lead.replace(CLOSED_TEXT, "");
  const isInText = outsideTexts.includes('"');
  const isInComment = outsideTexts.split('"')[0].includes("#");
  if (isInComment || (isInText && !OPEN_PLACEHOLDER.test(lead))) return { offers: [] };
  const named = (before) => words.find((word) => word.name === lead.slice(-LONGEST_LOOK_BACK).match(before)?.[1]);
  const [row, option] = [named(BEFORE_A_COLUMN), named(BEFORE_A_VALUE)];
  const all = (texts, note) => texts.map((text) => ({ text, note }));
  if (row) return { offers: all(row.columns, "column"), isNarrow: true };
  if (option?.values.length > 0) return { offers: all(option.values, `value of ${option.name}`), isNarrow: true };
  return { offers: [...words.map(nameOffer), ...(isInText ? [] : all(keywords, ""))] };
}

// `vocabulary` gives the words and keywords that are known now.
export function offerCompletions(editor, vocabulary) {
  const { source } = editor;
  const list = h("ul", { id: "offers", role: "listbox", "aria-label": "Suggestions", hidden: true });
  let offers = [];
  let prefix = "";
  let chosen = 0;

  function update(isAskedFor) {
    const { before } = editor.caret();
    prefix = before.slice(-LONGEST_LOOK_BACK).match(WORD_PREFIX)[0];
    const found = offersAfter(before.slice(0, before.length - prefix.length), vocabulary());
    const isWanted = isAskedFor || found.isNarrow || prefix.length >= LETTERS_BEFORE_AN_OFFER;
    const isComplete = found.offers.some(({ text }) => text === prefix);
    const matchesPrefix = ({ text }) => text.replace(/^"/, "").toLowerCase().startsWith(prefix.toLowerCase());
    show(isWanted && !isComplete ? found.offers.filter(matchesPrefix).slice(0, MOST_OFFERED) : [], 0);
  }

  function show(shown, at) {
    [offers, chosen] = [shown, at];
    list.hidden = offers.length === 0;
    fill(list, offers.map(item));
    if (list.hidden) return source.removeAttribute("aria-activedescendant");
    source.setAttribute("aria-activedescendant", `offer-${chosen}`);
    const { left, top } = editor.belowCaret(prefix.length);
    list.style.left = `${Math.max(0, Math.min(left, source.clientWidth - list.offsetWidth))}px`;
    list.style.top = `${top}px`;
  }

  function item(offer, at) {
    const onmousedown = (event) => {
      event.preventDefault();
      accept(offer);
    };
    const attributes = { id: `offer-${at}`, role: "option", "aria-selected": String(at === chosen), onmousedown };
    return h("li", attributes, offer.text, h("small", {}, offer.note));
  }

  function accept(offer) {
    editor.type(source.selectionStart - prefix.length, source.selectionStart, offer.text);
    close();
  }

  const close = () => show([], 0);
  const step = (by) => show(offers, (chosen + by + offers.length) % offers.length);
  const takeChosen = () => accept(offers[chosen]);
  const KEYS = { ArrowDown: () => step(1), ArrowUp: () => step(-1), Enter: takeChosen, Tab: takeChosen, Escape: close };

  source.addEventListener("keydown", (event) => {
    const isAskedFor = event.ctrlKey && event.key === " ";
    const action = isAskedFor ? () => update(true) : offers.length > 0 && KEYS[event.key];
    if (!action) return close();
    event.preventDefault();
    action();
  });
  source.addEventListener("input", (event) => (event.data?.length === 1 ? update(false) : close()));
  for (const kind of ["blur", "mousedown", "wheel"]) source.addEventListener(kind, close);
  editor.surface.append(list);
}
