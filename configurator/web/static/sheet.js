// The data sheet.

import { chart } from "./chart.js";
import { h } from "./dom.js";
import { small, table } from "./widgets.js";

function cells(figure) {
  const remarks = figure.remarks.map((remark) => small(remark));
  return [figure.label, [h("strong", {}, figure.text), remarks], small(figure.source)];
}

export function dataSheet(sheet) {
  const figures = Object.values(sheet.data);
  if (figures.length === 0) return null;
  return h(
    "section",
    { class: "card", id: "data-sheet" },
    h("h2", {}, "Data sheet"),
    h("div", { class: "charts" }, sheet.charts.map(chart)),
    table(["Property", "Value", "Source"], figures.map(cells), "figures"),
  );
}
