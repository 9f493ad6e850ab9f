// A variant's data sheet and parts list.

import { address, apiPath } from "../shared/addresses.js";
import { h } from "../shared/dom.js";
import { articleBeside, codeLink, reasons } from "../shared/verdict.js";
import { badge, small, table } from "../shared/widgets.js";
import { chart } from "./chart.js";

function figureCells(figure) {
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
    table(["Property", "Value", "Source"], figures.map(figureCells), "figures"),
  );
}

function partCells(line) {
  const quantity = line.quantity === null ? "not given" : `${line.quantity} ${line.unit}`;
  const label = h("div", {}, line.label, line.note && [" ", small(line.note)]);
  label.style.marginLeft = `${(line.level - 1) * 1.5}em`;
  const doubt = line.status && line.status !== "valid" && [" ", badge(line.status), reasons({ ...line, notes: [] })];
  const article = articleBeside(line);
  const code = [line.code && codeLink(line.code), article && small(article), doubt];
  return [h("strong", {}, quantity), label, code, small(line.source)];
}

export function partsList(sheet) {
  if (sheet.bom.length === 0) return null;
  const link = (format, label) => h("a", { href: address(apiPath("bom"), { code: sheet.code, format }) }, label);
  return h(
    "section",
    { class: "card", id: "parts" },
    h("h2", {}, "Parts"),
    table(["Quantity", "Part", "Order code", "Source"], sheet.bom.map(partCells)),
    h("p", { class: "downloads" }, "Download them as ", link("csv", "CSV"), " or ", link("xlsx", "Excel")),
  );
}
