// Starts the page that the address names, and says when the files on disk are broken.
//
// A page is a module with a function `start`, which may return a function to call when the files have changed.

import { isOnDraft, pagePath, pathParts } from "./addresses.js";
import { fill, h } from "./dom.js";
import { get } from "./http.js";
import { problem } from "./widgets.js";

const WATCH_EVERY_MS = 2000;
const LINK_OF_SECTION = { configure: "/", review: "/edit", history: "/edit" };

const section = pathParts[0];
const main = document.getElementById("main");
let status = null;
let refreshPage = null;

function markCurrentLink() {
  const href = LINK_OF_SECTION[section] ?? `/${section}`;
  document.querySelector(`nav a[href="${href}"]`)?.setAttribute("aria-current", "page");
}

function stayOnTheDraft() {
  for (const link of document.querySelectorAll(".top a:not([href='/edit'])")) {
    link.setAttribute("href", pagePath(link.getAttribute("href")));
  }
  const back = h("a", { href: "/edit" }, "Back to the workbench");
  document
    .querySelector(".top")
    .after(h("p", { id: "on-draft" }, "You are trying the draft. Customers do not see it. ", back));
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
if (isOnDraft) stayOnTheDraft();
try {
  const [page] = await Promise.all([import(`./${section || "home"}.js`), watchFiles()]);
  refreshPage = await page.start(main, status);
} catch (error) {
  fill(main, problem(error.message), h("a", { href: pagePath("/") }, "See all families"));
}
