// A text area with line numbers, which carry the marks of findings.

import { fill, h } from "./dom.js";

const SIGNS = { error: "✕ ", warning: "! " };
const LINES_ABOVE_A_JUMP = 5;

export const source = h("textarea", {
  id: "source",
  class: "code",
  wrap: "off",
  spellcheck: "false",
  "aria-label": "The file's text",
  onscroll: alignGutter,
});
export const gutter = h("div", { class: "gutter code", "aria-hidden": "true" });

const sourceLines = () => source.value.split("\n");

function alignGutter() {
  gutter.scrollTop = source.scrollTop;
}

export function drawGutter(findings = []) {
  const findingsByLine = new Map(findings.map((finding) => [finding.line, finding]));
  function lineNumber(_, at) {
    const number = at + 1;
    const finding = findingsByLine.get(number);
    if (!finding) return h("div", {}, String(number));
    return h("div", { class: finding.severity, title: finding.message }, SIGNS[finding.severity], String(number));
  }
  fill(gutter, sourceLines().map(lineNumber));
  alignGutter();
}

// The marks stay until lines are added or removed, which would put them beside the wrong ones.
export function renumberIfNeeded() {
  if (gutter.childElementCount !== sourceLines().length) drawGutter();
}

// Selects from a place to the end of its line. Lines and columns count from 1.
export function jumpTo(place) {
  const lines = sourceLines();
  const linesBefore = place.line - 1;
  const columnsBefore = (place.column ?? 1) - 1;
  const lineStart = lines.slice(0, linesBefore).reduce((length, line) => length + line.length + "\n".length, 0);
  const line = lines[linesBefore] ?? "";
  source.focus();
  source.setSelectionRange(lineStart + columnsBefore, lineStart + line.length);
  const lineHeight = gutter.firstChild.offsetHeight;
  source.scrollTop = (linesBefore - LINES_ABOVE_A_JUMP) * lineHeight;
}
