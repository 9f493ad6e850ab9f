// The home page: lists the families.

import { familyAddress, fromAddress, sitePath } from "../shared/addresses.js";
import { fill, h } from "../shared/dom.js";
import { get } from "../shared/http.js";
import { setTitle } from "../shared/maker.js";
import { pasteForm } from "../shared/paste-form.js";
import { groupByTitle, heading, picture, small } from "../shared/widgets.js";
import { counted } from "../shared/wording.js";

function card(family) {
  return h(
    "a",
    { class: "card family", href: familyAddress(family.id) },
    picture(family.picture),
    h(family.group ? "h3" : "h2", {}, family.title),
    family.description && h("p", { class: "description" }, family.description),
    h("span", { class: "code" }, family.example),
    small(family.count === null ? "The variants are not counted" : counted(family.count, "standard variant")),
  );
}

const section = ({ title, members }) => [
  title && h("h2", {}, title),
  h("div", { class: "families" }, members.map(card)),
];

export async function start(main, status) {
  const list = h("div");
  async function draw() {
    const families = await get("families");
    // Only the workbench serves a folder in which nothing is published yet.
    if (families.length === 0 && status?.editable) return location.replace(sitePath("/learn"));
    fill(list, groupByTitle(families, (family) => family.group).map(section));
  }
  setTitle("Products");
  const lead = heading("Configure a product", "Pick a product and its options. The order code builds as you go.");
  fill(main, h("div", { class: "page-head" }, lead, pasteForm(fromAddress(["code"]).code)), list);
  await draw();
  return draw;
}
