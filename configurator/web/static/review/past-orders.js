// Shows what a draft does to past orders, and lets the user choose their list.

import { h } from "../shared/dom.js";
import { reasons } from "../shared/verdict.js";
import { badge, button, itemList, remark, row, table } from "../shared/widgets.js";
import { counted, formatCount } from "../shared/wording.js";
import { askWithForm, field, filePicker, textInput } from "../shared/workbench/dialogs.js";
import { remove, upload } from "../shared/workbench/draft-api.js";

// Asks for the column, sheet or encoding for as long as the server cannot tell.
async function uploadList(file, stated = {}) {
  try {
    await upload("orders", file, stated);
  } catch (error) {
    const { parameter, problem, candidates } = error.details ?? {};
    if (!parameter) throw error;
    const form = [h("p", {}, problem), field(`Which ${parameter}?`, textInput(parameter), candidates)];
    const answers = await askWithForm(`Reading ${file.name}`, form, "Read it", (typed) => typed);
    if (answers) await uploadList(file, { ...stated, ...answers });
  }
}

// `change` runs a step and draws the page again.
export function ordersTools(change, hasList) {
  const picker = filePicker(hasList ? "Choose another list" : "Choose a list", (file) =>
    change(() => uploadList(file)),
  );
  return row(picker, hasList && button("Forget the list", () => change(() => remove("orders"))));
}

export function ordersTally(found) {
  if (!found) return badge("not_made", "No past orders compared");
  if (found.compared === 0) return badge("not_made", "No past order could be compared");
  const counts = `of ${counted(found.compared, "past order")}`;
  const broken = found.broken_count > 0 && badge("failed", `${formatCount(found.broken_count)} ${counts} would break`);
  const changed =
    found.changed_count > 0 && badge("warning", `${formatCount(found.changed_count)} ${counts} would change`);
  return broken || changed ? [broken, changed] : badge("passed", `None ${counts} is affected`);
}

function truncatedTable(titles, rows, count) {
  return (
    rows.length > 0 && [
      table(titles, rows),
      count > rows.length && remark(`And ${formatCount(count - rows.length)} more.`),
    ]
  );
}

export function ordersReport(found) {
  if (!found)
    return h(
      "p",
      {},
      "Choose a spreadsheet of past orders to see which of them a draft would break. It is kept for later drafts.",
    );
  const code = (text) => h("span", { class: "code" }, text);
  const brokenRow = ({ row: number, after }) => [number, code(after.input), [badge(after.status), reasons(after)]];
  const changedRow = (order) => [order.row, code(order.code), itemList(order.changes.map((line) => h("li", {}, line)))];
  const left = `${counted(found.not_compared, "order")} cannot be ordered as published either, and ${found.not_compared === 1 ? "is" : "are"} left out.`;
  return [
    row(ordersTally(found), `in ${found.name}`),
    found.not_compared > 0 && remark(left),
    found.notes.map((note) => remark(note)),
    truncatedTable(["Row", "Order", "Would be"], found.broken.map(brokenRow), found.broken_count),
    truncatedTable(["Row", "Order", "Would change"], found.changed.map(changedRow), found.changed_count),
  ];
}
