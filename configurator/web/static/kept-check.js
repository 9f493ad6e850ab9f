// Keeps a checked list with the page's entry in the browser's history, so that Back finds it again.

const LARGEST_FILE_KEPT = 2_000_000;

let turn = 0;

export function forgetInHistory() {
  turn += 1;
  history.replaceState(null, "");
}

export async function keepInHistory(state, file) {
  const mine = turn;
  const content = file.size <= LARGEST_FILE_KEPT ? await file.arrayBuffer() : null;
  if (mine === turn) history.replaceState({ ...state, name: file.name, content, scrolled: 0 }, "");
}

// `file` is null if it was too large.
export function keptInHistory() {
  const kept = history.state;
  return kept && { ...kept, file: kept.content && new File([kept.content], kept.name) };
}

// The browser would look for the old place before the rows are there.
addEventListener("click", (event) => {
  if (history.state && event.target.closest("a")) history.replaceState({ ...history.state, scrolled: scrollY }, "");
});
