// Saves one thing after another, so that each save builds on the version that the last one left.

import { clear, fill, h } from "../shared/dom.js";
import { button, problem, row } from "../shared/widgets.js";
import { askWhichToKeep } from "../shared/workbench/clashes.js";
import { post } from "../shared/workbench/draft-api.js";

export const MERGED =
  "This was also changed in another window or on disk. You now see those changes together with yours.";
const OUT_OF_DATE = 409;

// Resolves to the server's merge of this window's work with another's, once the user has settled every clash.
export async function mergeWithOtherWindow(route, body, { mayKeepBoth }) {
  const merged = await post(route, body);
  if (merged.clashes.length === 0) return merged;
  const choices = await askWhichToKeep(merged.clashes, { theirs: "Other window", mayKeepBoth });
  if (!choices) throw new Error("The same place was changed in another window or on disk. Try again to choose.");
  const settled = await post(route, { ...body, choices });
  const isWhatWasShown = settled.theirs.version === merged.theirs.version;
  return isWhatWasShown ? settled : mergeWithOtherWindow(route, body, { mayKeepBoth });
}

// `save` sends what is on the screen. If another window was first, `merge` brings its changes onto the screen.
// `page` is told of every outcome, and can open the place again.
export function saveQueue({ save, merge }, page) {
  const refusal = h("div");
  let isWanted = false;
  let running = null;
  let hasFailed = false;

  async function run() {
    while (isWanted) {
      isWanted = false;
      hasFailed = false;
      await save().catch(mergeIfOutOfDate).catch(showRefusal);
    }
    running = null;
    if (!hasFailed) clear(refusal);
    page.saved(!hasFailed);
  }

  async function mergeIfOutOfDate(error) {
    if (error.status !== OUT_OF_DATE) throw error;
    await merge();
    isWanted = true;
  }

  function showRefusal(error) {
    hasFailed = true;
    const ways = row(button("Try again", tryAgain), button("Drop what is not saved", page.reopen));
    fill(refusal, problem(`Not saved. ${error.message}`), ways);
  }

  function want() {
    isWanted = true;
    page.editing();
  }

  // Resolves when nothing is left to save.
  function now() {
    if (isWanted) running ??= run();
    return running;
  }

  function tryAgain() {
    want();
    now();
  }

  return { refusal, want, now, isSaved: () => !isWanted && !running && !hasFailed };
}
