// The families.

import { counted, fill, h, heading } from "./dom.js";
import { fromAddress, get } from "./http.js";
import { pasteForm } from "./verdict.js";

const card = (family) =>
  h(
    "a",
    { class: "card family", href: `/configure/${encodeURIComponent(family.id)}` },
    h("h2", {}, family.title),
    h("span", { class: "code" }, family.example?.slice(0, 80)),
    h("small", {}, family.count === null ? "Too entangled to count" : counted(family.count, "standard variant")),
  );

export async function start(main) {
  const list = h("div", { class: "families" });
  const draw = async () => fill(list, (await get("families")).map(card));
  fill(
    main,
    heading("Configure a product", "Pick a family and its options. The order code builds as you go."),
    list,
    pasteForm(fromAddress().code),
  );
  await draw();
  return draw;
}
