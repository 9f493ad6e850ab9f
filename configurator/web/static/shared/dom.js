// Builds the page from nodes, never from markup, so that users' text stays text.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const SVG_TAGS = new Set(["svg", "line", "path", "circle", "text"]);

// Makes an element. An attribute such as `onclick` is a listener; one that is false, null or undefined is left out.
export function h(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag) ? document.createElementNS(SVG_NAMESPACE, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice("on".length), value);
    else if (value === true) node.setAttribute(name, "");
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  return fill(node, ...children);
}

// Replaces a node's children. Arrays are flattened and empty values dropped, so a child may be `condition && node`.
export function fill(node, ...children) {
  const isShown = (child) => child || child === 0;
  node.replaceChildren(...children.flat(Infinity).filter(isShown));
  return node;
}

// Keeping children that have not changed also keeps the focus.
export function fillIfChanged(node, ...children) {
  const fresh = fill(node.cloneNode(), children);
  if (!fresh.isEqualNode(node)) fill(node, [...fresh.childNodes]);
}

export function clear(...nodes) {
  for (const node of nodes) node.replaceChildren();
}

export function onSubmit(action) {
  return (event) => {
    event.preventDefault();
    action(event.target);
  };
}
