// Talks to the server about the draft.

import { address, DRAFT_ROUTES, sitePath } from "../addresses.js";
import { json, send } from "../http.js";

const LONGEST_CLICK_MS = 1000;

export const draftAddress = (route, parameters) => address(`${DRAFT_ROUTES}/${route}`, parameters);
export const post = (route, body = {}) => send("POST", draftAddress(route), body);
export const put = (route, body) => send("PUT", draftAddress(route), body);
export const remove = (route, parameters) => json(draftAddress(route, parameters), { method: "DELETE" });

// A click on a link ends the typing in a cell. It would be lost if the answer redrew the link before it is over.
let click = null;
addEventListener("pointerdown", () => {
  click = new Promise((resolve) => {
    addEventListener("pointerup", () => setTimeout(resolve), { once: true });
    setTimeout(resolve, LONGEST_CLICK_MS);
  });
});

export const afterClick = () => click;

export async function read(route, parameters) {
  const answer = await json(draftAddress(route, parameters));
  await afterClick();
  return answer;
}

export function upload(route, file, parameters) {
  return json(draftAddress(route, { name: file.name, ...parameters }), { method: "PUT", body: file });
}

// A place is a file with a line and a column, or with a table and perhaps a row, a cell or a heading.
export function placeAddress({ file, line, column, table, row, cell, heading }) {
  return address(sitePath("/edit"), table ? { file, table, row, cell, heading } : { file, line, column });
}
