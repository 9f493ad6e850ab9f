// The parts list of a variant.

import { address, apiPath } from "./addresses.js";
import { h } from "./dom.js";
import { codeLink, reasons } from "./verdict.js";
import { badge, small, table } from "./widgets.js";

function cells(line) {
  const quantity = line.quantity === null ? "not given" : `${line.quantity} ${line.unit}`;
  const label = h("div", {}, line.label);
  label.style.marginLeft = `${(line.level - 1) * 1.5}em`;
  const doubt = line.status && line.status !== "valid" && [" ", badge(line.status), reasons({ ...line, notes: [] })];
  return [h("strong", {}, quantity), label, line.code && [codeLink(line.code), doubt], small(line.source)];
}

export function partsList(sheet) {
  if (sheet.bom.length === 0) return null;
  const link = (format, label) => h("a", { href: address(apiPath("bom"), { code: sheet.code, format }) }, label);
  return h(
    "section",
    { class: "card", id: "parts" },
    h("h2", {}, "Parts"),
    table(["Quantity", "Part", "Order code", "Source"], sheet.bom.map(cells)),
    h("p", { class: "downloads" }, "Download them as ", link("csv", "CSV"), " or ", link("xlsx", "Excel")),
  );
}
