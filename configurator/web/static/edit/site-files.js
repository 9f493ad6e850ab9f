// The workbench's tools for maker.yaml and for pictures.

import { h } from "../shared/dom.js";
import { button, remark } from "../shared/widgets.js";
import { filePicker } from "../shared/workbench/dialogs.js";
import { draftAddress, put, upload } from "../shared/workbench/draft-api.js";

export const MAKER_FILE = "maker.yaml";
export const pictureName = (path) => path.replace("catalog/pictures/", "");

const MAKER_TO_FILL_IN = `# Remove the # before each line that you want, and put in your own words.

# name: Your company
# logo: logo.svg
# colour: "#1f6f54"
# email: sales@maker.example
# phone: +44 20 7946 0000
# website: https://maker.example

# What a finished code leads to. Without these, it is a prepared mail to the address above.
# valid:
#   label: Add to cart
#   link: https://shop.maker.example/cart?item={code}
# on request:
#   label: Ask for a quote
#   mail: quotes@maker.example
`;

// `files` gives those of the draft as they are at the click.
export function siteButtons(files, page) {
  async function openMaker() {
    const isThere = files().some((file) => file.path === MAKER_FILE);
    if (!isThere) await put("file", { path: MAKER_FILE, text: MAKER_TO_FILL_IN, version: "" });
    return { file: MAKER_FILE };
  }
  return [
    filePicker("Add a picture", (file) => page.change(() => upload("picture", file))),
    button("Name and logo", () => page.change(openMaker)),
  ];
}

export function picturePane({ path, version }, page) {
  const replace = (file) => page.change(() => upload("picture", file, { path, version }));
  const name = pictureName(path);
  const usage = [
    "A rule file shows it with a line such as ",
    h("span", { class: "code" }, `describe this family: picture "${name}"`),
    `, and ${MAKER_FILE} with `,
    h("span", { class: "code" }, `logo: ${name}`),
  ];
  const image = h("img", { class: "picture", src: draftAddress("picture", { path, version }), alt: name });
  return { title: path, tools: filePicker("Replace", replace), node: [image, remark(usage)] };
}
