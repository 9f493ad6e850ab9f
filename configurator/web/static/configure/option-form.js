// All options of a family, in their groups. A large form gets a search, and a view of what is still open.

import { h } from "../shared/dom.js";
import { button, groupAdjacent, row } from "../shared/widgets.js";
import { optionControl } from "./option-control.js";

const MOST_IN_A_SMALL_FORM = 20;
const VIEWS = {
  All: () => true,
  "Still open": (states) => states.isOpen,
  Chosen: (states) => states.chosen !== undefined,
};

// The search ignores accents and letter case.
const foldForSearch = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// Options that the rule file puts in no group are taken twenty at a time.
function titledGroups({ title, members }) {
  if (title) return [{ title, members }];
  const groups = [];
  for (let start = 0; start < members.length; start += MOST_IN_A_SMALL_FORM) {
    const some = members.slice(start, start + MOST_IN_A_SMALL_FORM);
    const ends = new Set([some[0].label, some.at(-1).label]);
    groups.push({ title: [...ends].join(" to "), members: some });
  }
  return groups;
}

function section({ title, members }, isLarge) {
  const nodes = members.map((control) => control.node);
  const tally = h("small");
  const head = h("h2", {}, title);
  const node = isLarge
    ? h("details", { class: "group", open: true }, h("summary", {}, head, tally), nodes)
    : h("section", { class: "group" }, title && head, nodes);
  function update() {
    const open = members.filter((control) => control.states().isOpen).length;
    tally.textContent = open > 0 ? `${open} open` : "settled";
  }
  return { title, members, node, update };
}

// The view is applied when it is asked for. An option that a click settles stays until then, under the pointer.
function searchBar(sections) {
  const search = h("input", { type: "search", placeholder: "Search", "aria-label": "Search the options" });
  const nothing = h("p", { hidden: true, role: "status" }, "No option matches.");
  const views = Object.keys(VIEWS).map((name) => button(name, () => applyView(name)));
  const titles = sections.map(({ title }, at) => h("option", { value: at }, title));
  const jump = h("select", { "aria-label": "Go to a group" }, h("option", { value: "" }, "Go to …"), titles);
  const controls = sections.flatMap(({ members }) => members);
  const searched = new Map(controls.map((control) => [control, foldForSearch(control.words.join(" "))]));
  let view = "All";

  function applyView(name) {
    view = name;
    for (const each of views) each.setAttribute("aria-pressed", String(each.textContent === name));
    const wanted = foldForSearch(search.value).split(/\s+/).filter(Boolean);
    const isFound = (control) => wanted.every((word) => searched.get(control).includes(word));
    for (const { members, node } of sections) {
      for (const control of members) control.node.hidden = !isFound(control) || !VIEWS[name](control.states());
      node.hidden = members.every((control) => control.node.hidden);
      node.open ||= wanted.length > 0;
    }
    for (const [at, title] of titles.entries()) title.disabled = sections[at].node.hidden;
    nothing.hidden = sections.some(({ node }) => !node.hidden);
  }

  search.addEventListener("input", () => applyView(view));
  jump.addEventListener("change", () => {
    const { node } = sections[jump.value];
    jump.value = "";
    node.open = true;
    node.scrollIntoView();
    node.querySelector("summary").focus({ preventScroll: true });
  });
  applyView(view);
  return [h("div", { class: "finder row" }, search, h("div", { class: "views" }, views), jump), nothing];
}

// `actions` also has `go`, which opens the page with other choices.
export function optionForm(fields, presentation, actions) {
  const byName = new Map(fields.map((field) => [field.name, field]));
  const controls = presentation.order.map((name) => optionControl(byName.get(name), presentation, actions));
  const isLarge = controls.length > MOST_IN_A_SMALL_FORM;
  const groups = groupAdjacent(controls, (control) => control.group);
  const sections = (isLarge ? groups.flatMap(titledGroups) : groups).map((group) => section(group, isLarge));
  let last = null;

  const withDrafts = () => controls.filter((control) => control.typed?.hasDraft());
  function discardDrafts() {
    for (const control of withDrafts()) control.typed.discard();
  }
  // Returns the fields whose boxes show something that the choices do not have.
  function drafted() {
    const fields = withDrafts().map((control) => control.field);
    startAgain.disabled = fields.length + Object.keys(last.choices).length === 0;
    return fields;
  }

  const takeDefaults = button("Take the defaults", () => actions.go({ ...last.choices, ...last.found.defaults }));
  const startAgain = button("Start again", () => {
    discardDrafts();
    actions.go({});
  });
  const hasDefaults = fields.some((field) => field.default !== null);
  const key = h(
    "p",
    { class: "signs" },
    h("span", {}, h("b", {}, "✕"), " ruled out: click it to see why"),
    h("span", {}, h("b", {}, "?"), " on request: the maker must confirm it"),
  );
  const tools = h("div", { class: "row spread tools" }, key, row(hasDefaults && takeDefaults, startAgain));

  function update(view, reasons) {
    last = view;
    for (const control of controls) control.update(view, reasons);
    for (const each of sections) each.update();
    takeDefaults.disabled = Object.keys(view.found.defaults).length === 0;
  }
  const nodeOf = (name) => controls[presentation.order.indexOf(name)].node;
  const nodes = sections.map((each) => each.node);
  return { node: h("div", {}, tools, isLarge && searchBar(sections), nodes), update, nodeOf, drafted, discardDrafts };
}
