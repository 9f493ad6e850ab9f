// Saves one thing after another, so that each save builds on the version that the last one left.

import { clear, fill, h } from "../shared/dom.js";
import { button, problem, row } from "../shared/widgets.js";

// `save` sends what is on the screen. `page` is told of every outcome, and can open the place again.
export function saveQueue(save, page) {
  const refusal = h("div");
  let isWanted = false;
  let running = null;
  let hasFailed = false;

  async function run() {
    while (isWanted) {
      isWanted = false;
      hasFailed = false;
      await save().catch(showRefusal);
    }
    running = null;
    if (!hasFailed) clear(refusal);
    page.saved(!hasFailed);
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
