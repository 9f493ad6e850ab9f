// Builds the page from nodes, never from markup, so that users' text stays text.

const SVG = new Set(["svg", "line", "path", "circle", "text"]);

export function h(tag, attributes = {}, ...children) {
  const node = SVG.has(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

const STATUS = {
  valid: ["good", "✓", "Valid"],
  on_request: ["doubt", "?", "On request"],
  invalid: ["bad", "✕", "Invalid"],
  unknown: ["bad", "✕", "Unknown"],
  passed: ["good", "✓", "Passed"],
  not_made: ["doubt", "?", "Not made"],
  failed: ["bad", "✕", "Failed"],
  error: ["bad", "✕", "Error"],
  warning: ["doubt", "!", "Warning"],
};

export function badge(status, text) {
  const [tone, sign, words] = STATUS[status];
  return h("span", { class: `badge ${tone}` }, h("span", { "aria-hidden": "true" }, sign), text ?? words);
}

export const problem = (message) => h("p", { class: "notice bad", role: "alert" }, message);
export const grouped = (count) => BigInt(count).toLocaleString("en");
export const counted = (count, noun) => `${grouped(count)} ${noun}${String(count) === "1" ? "" : "s"}`;
export const heading = (title, lead) => h("header", { class: "lead" }, h("h1", {}, title), lead && h("p", {}, lead));

export function table(titles, rows, kind = "") {
  const cells = (row) => row.map((cell, at) => h("td", { "data-title": titles[at] }, cell));
  return h(
    "table",
    { class: kind },
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        titles.map((title) => h("th", { scope: "col" }, title)),
      ),
    ),
    h(
      "tbody",
      {},
      rows.map((row) => h("tr", {}, cells(row))),
    ),
  );
}

export function onSubmit(action) {
  return (event) => {
    event.preventDefault();
    action(event.target);
  };
}

// Of several overlapping requests, only the answer to the last may be shown.
export function latestOnly() {
  let turn = 0;
  return async (work, show, fail) => {
    const mine = ++turn;
    try {
      const result = await work();
      if (mine === turn) show(result);
    } catch (error) {
      if (mine === turn) fail(error.message);
    }
  };
}
