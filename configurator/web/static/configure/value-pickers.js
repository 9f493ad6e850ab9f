// The listed values of an option, as buttons or as a menu.
//
// A picker has a `node`, which is made once, and can `show` the states of the values and `explain` the ruled-out ones.
// Neither changes the size of anything.

import { h } from "../shared/dom.js";
import { groupByTitle, hasBareNumbers, picture, small } from "../shared/widgets.js";
import { ownValue, RULED_OUT } from "./value-states.js";

export const MOST_BUTTONS = 130;

// `described` has what the rule file says about the values. `pick` is called with the one that is clicked.
export function valuePicker(field, described, pick) {
  const about = (value) => ownValue(described, value) ?? {};
  const groups = groupByTitle(field.order, (value) => about(value).group);
  return (field.order.length > MOST_BUTTONS ? menu : buttons)(field, groups, about, pick);
}

function layoutOf(field, about) {
  if (field.order.some((value) => about(value).picture || about(value).description)) return "tiles";
  return hasBareNumbers(field) && !field.areShortcuts ? "numbers" : "words";
}

function buttons(field, groups, about, pick) {
  const layout = layoutOf(field, about);
  const valueButton = (value) =>
    h(
      "button",
      {
        id: `${field.name}=${value}`,
        onclick: () => pick(value),
      },
      picture(about(value).picture),
      h("span", {}, layout === "numbers" ? value : field.values[value]),
      // The spaces keep the words apart for those who choose by voice.
      value === field.default && [" ", small("default")],
      about(value).description && [" ", small(about(value).description)],
    );
  const byValue = new Map(field.order.map((value) => [value, valueButton(value)]));
  const section = ({ title, members }) => [
    title && h("p", { class: "value-group" }, title),
    h(
      "div",
      { class: `values ${layout}` },
      members.map((value) => byValue.get(value)),
    ),
  ];
  const node = h("div", { role: "toolbar", "aria-label": field.label }, groups.map(section));
  const setTabStop = rovingTabIndex(node);

  function show(states) {
    for (const [value, button] of byValue) {
      button.className = `value ${states.stateOf(value).style}`;
      button.classList.toggle("chosen", value === states.chosen);
      button.setAttribute("aria-pressed", String(value === states.taken));
      button.setAttribute("aria-label", states.inWords(value, about(value).description));
      button.removeAttribute("title");
    }
    const firstOpen = field.order.find((value) => states.stateOf(value) !== RULED_OUT);
    setTabStop(byValue.get(states.taken) ?? byValue.get(firstOpen ?? field.order[0]));
  }

  function explain(ruledOut) {
    for (const [value, why] of Object.entries(ruledOut)) byValue.get(value)?.setAttribute("title", why.message);
  }
  return { node, show, explain };
}

function menu(field, groups, about, pick) {
  const byValue = new Map(field.order.map((value) => [value, h("option", { value })]));
  function section({ title, members }) {
    const items = members.map((value) => byValue.get(value));
    return title ? h("optgroup", { label: title }, items) : items;
  }
  let shown = "";
  function change() {
    const value = node.value;
    // The menu keeps the old choice until the answer comes, since the new one may be declined.
    node.value = shown;
    pick(value);
  }
  const notChosen = h("option", { value: "" }, "Not chosen");
  const attributes = { id: `${field.name}=`, "aria-label": field.label, onchange: change };
  const node = h("select", attributes, notChosen, groups.map(section));

  function show(states) {
    for (const [value, item] of byValue) {
      item.textContent = states.inWords(value, about(value).description);
    }
    shown = byValue.has(states.taken) ? states.taken : "";
    node.value = shown;
  }
  return { node, show, explain() {} };
}

const TYPING_PAUSE_MS = 800;

function nearestInNextRow(buttons, from, direction) {
  const start = from.getBoundingClientRect();
  const boxes = buttons.map((button) => ({ button, box: button.getBoundingClientRect() }));
  const rowsAway = ({ box }) => (box.top - start.top) * direction;
  const sideways = ({ box }) => Math.abs(box.left - start.left);
  const beyond = boxes.filter((each) => rowsAway(each) > 1);
  beyond.sort((one, other) => rowsAway(one) - rowsAway(other) || sideways(one) - sideways(other));
  return beyond[0]?.button;
}

const MOVES = {
  ArrowLeft: (buttons, from) => buttons[buttons.indexOf(from) - 1],
  ArrowRight: (buttons, from) => buttons[buttons.indexOf(from) + 1],
  ArrowUp: (buttons, from) => nearestInNextRow(buttons, from, -1) ?? MOVES.ArrowLeft(buttons, from),
  ArrowDown: (buttons, from) => nearestInNextRow(buttons, from, 1) ?? MOVES.ArrowRight(buttons, from),
  Home: (buttons) => buttons[0],
  End: (buttons) => buttons.at(-1),
};

// Makes the buttons one stop for the Tab key. Among them, arrow keys and typing move the focus.
// Returns a function that sets the button on which the Tab key arrives.
function rovingTabIndex(holder) {
  const buttons = [...holder.querySelectorAll("button")];
  let typed = { text: "", at: 0 };

  function setTabStop(stop) {
    for (const button of buttons) button.tabIndex = button === stop ? 0 : -1;
  }

  function typeAhead(event) {
    const continuesWord = event.timeStamp - typed.at < TYPING_PAUSE_MS;
    typed = { text: (continuesWord ? typed.text : "") + event.key.toLowerCase(), at: event.timeStamp };
    return buttons.find((button) => button.textContent.toLowerCase().startsWith(typed.text));
  }

  holder.addEventListener("focusin", (event) => setTabStop(event.target));
  holder.addEventListener("keydown", (event) => {
    const move = MOVES[event.key];
    const isCharacter = event.key.length === 1 && event.key !== " ";
    if (event.ctrlKey || event.metaKey || event.altKey || !(move || isCharacter)) return;
    event.preventDefault();
    (move ? move(buttons, event.target) : typeAhead(event))?.focus();
  });
  return (stop) => holder.contains(document.activeElement) || setTabStop(stop);
}
