// The verdicts on an order list, with their tally.

import { fill, h } from "../shared/dom.js";
import { codeLink, isOrderable, reasons, suggestions } from "../shared/verdict.js";
import { badge, button, remark, row, small, spreadRow, table } from "../shared/widgets.js";
import { counted, formatCount, withSpaces } from "../shared/wording.js";

const TITLES = ["Row", "Code", "Quantity", "Status", "Why", "Order instead"];
const LONGEST_ECHO = 300;

function codeCell(verdict) {
  if (!isOrderable(verdict)) return h("span", { class: "code" }, verdict.input.slice(0, LONGEST_ECHO));
  const isRespelt = verdict.code !== verdict.input;
  return [codeLink(verdict.code), isRespelt && small(`typed as ${verdict.input}`)];
}

function cells(verdict) {
  const place = [String(verdict.row), verdict.column && small(`column ${verdict.column}`)];
  const quantity = String(verdict.quantity ?? "");
  return [place, codeCell(verdict), quantity, badge(verdict.status), reasons(verdict), suggestions(verdict)];
}

function tally(countsByStatus) {
  return Object.entries(countsByStatus)
    .filter(([, count]) => count > 0)
    .map(([status, count]) => badge(status, `${formatCount(count)} ${withSpaces(status)}`));
}

function filterableTable(verdicts) {
  const holder = h("div");
  function draw(hideValid) {
    const shown = hideValid ? verdicts.filter((verdict) => verdict.status !== "valid") : verdicts;
    fill(holder, table(TITLES, shown.map(cells), "verdicts"));
  }
  draw(false);
  const tick = h("input", { type: "checkbox", onchange: () => draw(tick.checked) });
  return [h("label", { class: "tick" }, tick, " Hide the valid rows"), holder];
}

export function checkedList(found, download) {
  const total = Object.values(found.summary).reduce((sum, count) => sum + count, 0);
  const shown = found.results.length;
  const downloads = row(button("Download Excel", download.excel), button("Download CSV", download.csv));
  return h(
    "section",
    { class: "card" },
    spreadRow(row(h("h2", {}, counted(total, "row")), tally(found.summary)), downloads),
    h("div", { id: "not-kept" }),
    found.notes.map((note) => remark(note)),
    shown < total && remark(`${formatCount(shown)} rows are shown. The download has them all.`),
    filterableTable(found.results),
  );
}
