// What a draft does to past orders, and the choice of their list.

import { field, filePicker, fillIn, textInput } from "./dialogs.js";
import { h } from "./dom.js";
import { remove, upload } from "./draft.js";
import { reasons } from "./verdict.js";
import { badge, button, itemList, remark, row, table } from "./widgets.js";
import { counted, grouped } from "./wording.js";

// Asks for the column, sheet or encoding for as long as the server cannot tell.
async function keepList(file, stated = {}) {
  try {
    await upload("orders", file, stated);
  } catch (error) {
    const { parameter, problem, candidates } = error.details ?? {};
    if (!parameter) throw error;
    const form = [h("p", {}, problem), field(`Which ${parameter}?`, textInput(parameter), candidates)];
    const said = await fillIn(`Reading ${file.name}`, form, "Read it", (typed) => typed);
    if (said) await keepList(file, { ...stated, ...said });
  }
}

// `change` runs a step and draws the page again.
export function ordersTools(change, hasList) {
  const picker = filePicker(hasList ? "Choose another list" : "Choose a list", (file) => change(() => keepList(file)));
  return row(picker, hasList && button("Forget the list", () => change(() => remove("orders"))));
}

export function ordersTally(found) {
  if (!found) return badge("not_made", "No past orders compared");
  if (found.compared === 0) return badge("not_made", "No past order could be compared");
  const counts = `of ${counted(found.compared, "past order")}`;
  const broken = found.broken_count > 0 && badge("failed", `${grouped(found.broken_count)} ${counts} would break`);
  const changed = found.changed_count > 0 && badge("warning", `${grouped(found.changed_count)} ${counts} would change`);
  return broken || changed ? [broken, changed] : badge("passed", `None ${counts} is affected`);
}

function listed(titles, rows, count) {
  return (
    rows.length > 0 && [table(titles, rows), count > rows.length && remark(`And ${grouped(count - rows.length)} more.`)]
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
    listed(["Row", "Order", "Would be"], found.broken.map(brokenRow), found.broken_count),
    listed(["Row", "Order", "Would change"], found.changed.map(changedRow), found.changed_count),
  ];
}
