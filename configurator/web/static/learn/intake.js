// Takes the user's list: a file that is chosen or dropped, or cells that are pasted.

import { h } from "../shared/dom.js";
import { small, table } from "../shared/widgets.js";
import { filePicker } from "../shared/workbench/dialogs.js";
import { placeAddress } from "../shared/workbench/draft-api.js";
import { startFamily } from "../shared/workbench/starter.js";

export const PASTED = "Pasted cells.tsv";

const SAMPLE_HEADINGS = ["Order code", "Size in mm", "Colour", "Price"];
const SAMPLE_ROWS = [
  ["AB-10-R", "10", "Red", "4.50"],
  ["AB-10-G", "10", "Green", "4.50"],
  ["AB-20-R", "20", "Red", "6.90"],
];

export const anotherFileButton = (take) => filePicker("Choose another file", take);

// A file may be dropped anywhere on the page, and cells pasted anywhere outside a field.
export function acceptFiles(take) {
  const light = (isOn) => document.querySelector(".drop")?.classList.toggle("over", isOn);
  function takeFrom(event, file) {
    light(false);
    if (!file) return;
    event.preventDefault();
    take(file);
  }
  addEventListener("dragover", (event) => {
    event.preventDefault();
    light(true);
  });
  addEventListener("dragleave", () => light(false));
  addEventListener("drop", (event) => takeFrom(event, event.dataTransfer.files[0]));
  addEventListener("paste", (event) => {
    const cells = event.clipboardData.getData("text/plain");
    const hasSeveralRows = cells.trim().includes("\n");
    if (hasSeveralRows && !event.target.closest("input, dialog")) takeFrom(event, new File([cells], PASTED));
  });
}

async function startWithoutList() {
  const place = await startFamily();
  if (place) location.assign(placeAddress(place));
}

export function intakePanel(take) {
  const zone = h(
    "div",
    { class: "drop" },
    h("h2", {}, "Drop your list of articles here"),
    h("p", {}, filePicker("Choose a file", take)),
    h("p", {}, "Or copy the cells in Excel, with their headings, and press Ctrl+V."),
    small("An Excel workbook or a CSV file, up to 20 MB. It stays on this computer."),
  );
  const about = h(
    "div",
    {},
    h("h2", {}, "What the list needs"),
    h(
      "p",
      {},
      "One row for each article, with its order code or article number. Other columns may describe it, as in this made-up list:",
    ),
    h("div", { class: "sheet" }, table(SAMPLE_HEADINGS, SAMPLE_ROWS)),
    h(
      "p",
      {},
      "You get a family: a product line with the options that customers choose. You can correct it and try it before they see it.",
    ),
  );
  const withoutList = h("button", { class: "link", onclick: startWithoutList }, "Start from a small example");
  return [h("div", { class: "card intake" }, zone, about), h("p", { class: "about" }, "No list? ", withoutList)];
}
