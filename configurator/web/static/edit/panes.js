// Picks the way to show a place: as a grid, as text, or as a file that can only be exchanged or brought back.
//
// A pane has a `title`, `tools` and a `node`. It may have other `views`, a `scrolling` part, and the methods of `IDLE`.

import { h } from "../shared/dom.js";
import { caution } from "../shared/widgets.js";
import { placeAddress } from "../shared/workbench/draft-api.js";
import { picturePane } from "./site-files.js";
import { tablePane, workbookTools } from "./table-pane.js";
import { textPane } from "./text-pane.js";

const IDLE = { version: () => null, isTyping: () => false, isSaved: () => true, save() {}, jumpTo() {}, mark() {} };

export const messagePane = (title, ...node) => ({ ...IDLE, title, node });

export async function paneFor(place, file, page) {
  if (!file) return messagePane(place.file ?? "", caution("The draft holds no such file."));
  const fixed = { version: () => file.version };
  if (file.status === "deleted")
    return { ...messagePane(file.path, caution("The draft deletes this file.")), ...fixed };
  if (!place.table) return { ...IDLE, ...fixed, ...(await wholeFile(file, page)) };
  try {
    const pane = await tablePane(file.path, place.table, page);
    const asText = !file.is_workbook && h("a", { href: placeAddress({ file: file.path }) }, "Show as text");
    return { ...IDLE, ...pane, views: asText };
  } catch (error) {
    const pane = await wholeFile(file, page);
    return {
      ...IDLE,
      ...fixed,
      ...pane,
      node: [caution(`This table cannot be shown as a grid. ${error.message}`), pane.node],
    };
  }
}

function wholeFile(file, page) {
  if (file.is_picture) return picturePane(file, page);
  if (!file.is_workbook) return textPane(file.path, page);
  const tools = workbookTools(file.path, "", () => file.version, page);
  return { title: file.path, tools, node: h("p", {}, "To change this workbook, download it and upload it again.") };
}
