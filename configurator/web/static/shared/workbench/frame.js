// What the pages of the workbench share.

import { ownPath, sitePath } from "../addresses.js";
import { fill, h } from "../dom.js";
import { setTitle } from "../maker.js";
import { caution, heading } from "../widgets.js";

const STEPS = {
  "/learn": "Spreadsheet",
  "/edit": "Draft",
  "/draft/": "Try it",
  "/review": "Review and publish",
  "/history": "History",
};

function stepLink([path, label]) {
  return h("a", { href: sitePath(path), "aria-current": path === ownPath && "page" }, label);
}

// Draws the head of the page, and says whether the workbench may be used.
export function drawFrame(main, status, title, ...content) {
  setTitle(title);
  if (!status?.editable) {
    const advice = "Editing is off. To open the workbench, start the server with: configurator serve --edit";
    fill(main, heading("Workbench"), caution(advice));
    return false;
  }
  document.body.classList.add("wide");
  const steps = h("nav", { class: "steps", "aria-label": "Workbench" }, Object.entries(STEPS).map(stepLink));
  fill(main, h("header", { class: "bench row spread" }, h("h1", {}, title), steps), content);
  return true;
}

export const panel = (title, ...content) => h("section", { class: "card" }, h("h2", {}, title), content);
export const waiting = (text) => h("p", { class: "waiting" }, `${text} …`);
