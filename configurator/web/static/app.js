// Starts the page that the address names, and says when the files on disk are broken.

import { fill, h, problem } from "./dom.js";
import { get } from "./http.js";

const section = location.pathname.split("/")[1];
const main = document.getElementById("main");
document
  .querySelector(`nav a[href="/${section === "configure" ? "" : section}"]`)
  ?.setAttribute("aria-current", "page");

let status = null;
let refresh = null;

async function watch() {
  const now = await get("status").catch(() => status);
  if (now && now.version !== status?.version) {
    fill(
      document.getElementById("banner"),
      now.problem &&
        h(
          "details",
          { class: "notice doubt" },
          h("summary", {}, "The rule files on disk are broken. Answers come from the last good catalogue."),
          h("pre", {}, now.problem),
        ),
    );
    if (status && !now.problem) refresh?.();
  }
  status = now;
  setTimeout(watch, 2000);
}

try {
  const [page] = await Promise.all([import(`./${section || "home"}.js`), watch()]);
  refresh = await page.start(main, status);
} catch (error) {
  fill(main, problem(error.message), h("a", { href: "/" }, "See all families"));
}
