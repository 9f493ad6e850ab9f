// The verdicts on an order list, with their tally.

import { fill, h } from "../shared/dom.js";
import { articleBeside, codeLink, isOrderable, reasons, suggestions } from "../shared/verdict.js";
import { badge, button, remark, row, small, spreadRow, table } from "../shared/widgets.js";
import { counted, formatCount, withSpaces } from "../shared/wording.js";

const TITLES = ["Row", "Code", "Quantity", "Status", "Why", "Order instead"];
const LONGEST_ECHO = 300;
const FOREIGN_ROWS_SHOWN = 5;

function codeCell(verdict) {
  if (!isOrderable(verdict)) return h("span", { class: "code" }, verdict.input.slice(0, LONGEST_ECHO));
  const isRespelt = ![verdict.code, verdict.article].includes(verdict.input);
  const article = articleBeside(verdict);
  return [codeLink(verdict.code), article && small(article), isRespelt && small(`typed as ${verdict.input}`)];
}

function cells(verdict) {
  const place = [String(verdict.row), verdict.column && small(`column ${verdict.column}`)];
  const quantity = verdict.quantity === null ? "" : `${verdict.quantity} ${verdict.unit ?? ""}`.trim();
  return [place, codeCell(verdict), quantity, badge(verdict.status), reasons(verdict), suggestions(verdict)];
}

function tally(countsByStatus) {
  return Object.entries(countsByStatus)
    .filter(([, count]) => count > 0)
    .map(([status, count]) => badge(status, `${formatCount(count)} ${withSpaces(status)}`));
}

const isForeign = (verdict) => verdict.status === "unknown" && verdict.reasons[0].rule === "unknown";

// Other makers' articles are folded away, unless they are few or there is nothing else to see.
function foldedTables(verdicts) {
  const foreign = verdicts.filter(isForeign);
  if (foreign.length <= FOREIGN_ROWS_SHOWN || foreign.length === verdicts.length) return filterableTable(verdicts);
  const summary = h("summary", {}, `${counted(foreign.length, "row")} like no order code of ours`);
  return [
    filterableTable(verdicts.filter((verdict) => !isForeign(verdict))),
    h("details", { id: "foreign" }, summary, table(TITLES, foreign.map(cells), "verdicts")),
  ];
}

function question(id, text, choices, answer) {
  const buttons = choices.map(([label, value]) => button(label, () => answer(id, value)));
  return h("div", { id: `ask-${id}`, class: "notice doubt" }, h("p", {}, text), row(buttons));
}

// Asks what the list leaves open and could change a figure or a verdict.
function questions({ results, quantity_columns = [], remark_columns = [], needs_decimal }, answer) {
  const choice = ({ column, heading }) => [heading ? `${column}: ${heading}` : `Column ${column}`, column];
  const hasRemarks = results.some((verdict) => verdict.reasons.some(({ rule }) => rule === "words-beside"));
  const quantities = [...quantity_columns.map(choice), ["None of these", "none"]];
  const marks = [
    ["Comma, as in 1,5", "comma"],
    ["Point, as in 1.5", "point"],
  ];
  return [
    quantity_columns.length > 0 && question("quantity", "Which column holds the quantities?", quantities, answer),
    needs_decimal && question("decimal", "Which is the decimal mark?", marks, answer),
    remark_columns.length > 0 &&
      hasRemarks &&
      question("ignore", "Does a column say nothing about the order? Ignore it:", remark_columns.map(choice), answer),
  ];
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

export function checkedList(found, download, answer) {
  const total = Object.values(found.summary).reduce((sum, count) => sum + count, 0);
  const shown = found.results.length;
  const downloads = row(button("Download Excel", download.excel), button("Download CSV", download.csv));
  return h(
    "section",
    { class: "card" },
    spreadRow(row(h("h2", {}, counted(total, "row")), tally(found.summary)), downloads),
    h("div", { id: "not-kept" }),
    questions(found, answer),
    found.is_mail && remark("Read as a mail: the codes are picked out of the text."),
    found.notes.map((note) => remark(note)),
    shown < total && remark(`${formatCount(shown)} rows are shown. The download has them all.`),
    foldedTables(found.results),
  );
}
