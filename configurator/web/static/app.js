// Starts the page that the address names, and says when the files on disk are broken.
//
// A page is a module with a function `start`, which may return a function to call when the files have changed.

import { fill, h } from "./dom.js";
import { get } from "./http.js";
import { problem } from "./widgets.js";

const WATCH_EVERY_MS = 2000;

const section = location.pathname.split("/")[1];
const main = document.getElementById("main");
let status = null;
let refreshPage = null;

function markCurrentLink() {
  // The list of families is the way to a family's page.
  const href = section === "configure" ? "/" : `/${section}`;
  document.querySelector(`nav a[href="${href}"]`)?.setAttribute("aria-current", "page");
}

function brokenFilesNotice(cause) {
  return h(
    "details",
    { class: "notice doubt" },
    h("summary", {}, "The rule files on disk are broken. Answers come from the last good catalogue."),
    h("pre", {}, cause),
  );
}

async function watchFiles() {
  const now = await get("status").catch(() => status);
  if (now && now.version !== status?.version) {
    fill(document.getElementById("banner"), now.problem && brokenFilesNotice(now.problem));
    const isFirstAnswer = status === null;
    if (!isFirstAnswer && !now.problem) refreshPage?.();
  }
  status = now;
  setTimeout(watchFiles, WATCH_EVERY_MS);
}

markCurrentLink();
try {
  const [page] = await Promise.all([import(`./${section || "home"}.js`), watchFiles()]);
  refreshPage = await page.start(main, status);
} catch (error) {
  fill(main, problem(error.message), h("a", { href: "/" }, "See all families"));
}
