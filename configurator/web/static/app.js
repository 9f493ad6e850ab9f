// Starts the page that the address names, and says when the files on disk are broken.
//
// Each page has a folder. Its page.js exports `start`, which may return a function to call when the files have changed.

import { isOnDraft, pagePath, pathParts, sitePath } from "./shared/addresses.js";
import { fill, h } from "./shared/dom.js";
import { reportHeight } from "./shared/embedding.js";
import { get } from "./shared/http.js";
import { showMaker } from "./shared/maker.js";
import { problem } from "./shared/widgets.js";

const WATCH_EVERY_MS = 2000;
const LAST_EDITOR = "configurator-last-editor";
const LINK_OF_SECTION = { configure: "/", learn: "/edit", review: "/edit", history: "/edit" };

const section = pathParts[0];
const main = document.getElementById("main");
let status = null;
let refreshPage = null;

function markCurrentLink() {
  const href = sitePath(LINK_OF_SECTION[section] ?? `/${section}`);
  document.querySelector(`nav a[href="${href}"]`)?.setAttribute("aria-current", "page");
}

function showDraftMode() {
  for (const link of document.querySelectorAll(".top a:not(#edit-link)")) {
    link.setAttribute("href", link.getAttribute("href").replace(sitePath("/"), pagePath("/")));
  }
  const link = (path, label) => h("a", { href: sitePath(path) }, label);
  const cameFromList = sessionStorage.getItem(LAST_EDITOR) === "learn";
  const back = cameFromList ? link("/learn", "Back to the spreadsheet") : link("/edit", "Back to the workbench");
  const text = "You are trying the draft. Customers do not see it.";
  document.querySelector(".top").after(h("p", { id: "on-draft" }, text, back, link("/review", "Review and publish")));
}

function brokenFilesNotice(cause) {
  const summary = h(
    "summary",
    {},
    "The latest change to the catalogue has a mistake. Answers come from the last good catalogue.",
  );
  return h("details", { class: "notice doubt" }, summary, h("pre", {}, cause));
}

async function watchFiles() {
  const now = await get("status").catch(() => status);
  if (now && now.version !== status?.version) {
    fill(document.getElementById("banner"), now.problem && brokenFilesNotice(now.problem));
    const isFirstAnswer = status === null;
    if (!isFirstAnswer && !now.problem) showMaker().then(() => refreshPage?.(now));
  }
  status = now;
  setTimeout(watchFiles, WATCH_EVERY_MS);
}

reportHeight();
markCurrentLink();
if (isOnDraft) showDraftMode();
if (["learn", "edit"].includes(section)) sessionStorage.setItem(LAST_EDITOR, section);
try {
  const [page] = await Promise.all([import(`./${section || "home"}/page.js`), watchFiles(), showMaker()]);
  refreshPage = await page.start(main, status);
} catch (error) {
  fill(main, problem(error.message), h("a", { href: pagePath("/") }, "See all products"));
}
