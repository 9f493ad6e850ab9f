// The families.

import { familyAddress, fromAddress } from "./addresses.js";
import { fill, h } from "./dom.js";
import { get } from "./http.js";
import { pasteForm } from "./paste.js";
import { heading, small } from "./widgets.js";
import { counted } from "./wording.js";

const LONGEST_EXAMPLE = 80;

function card(family) {
  const variants = family.count === null ? "Too entangled to count" : counted(family.count, "standard variant");
  return h(
    "a",
    { class: "card family", href: familyAddress(family.id) },
    h("h2", {}, family.title),
    h("span", { class: "code" }, family.example?.slice(0, LONGEST_EXAMPLE)),
    small(variants),
  );
}

export async function start(main) {
  const list = h("div", { class: "families" });
  async function draw() {
    const families = await get("families");
    fill(list, families.map(card));
  }
  fill(
    main,
    heading("Configure a product", "Pick a family and its options. The order code builds as you go."),
    list,
    pasteForm(fromAddress().code),
  );
  await draw();
  return draw;
}
