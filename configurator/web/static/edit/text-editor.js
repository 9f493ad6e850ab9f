// A text area that is drawn in colour, with line numbers and with findings at their places.
//
// The text area itself is invisible. Behind it, only the lines that are in sight are drawn.

import { fill, h } from "../shared/dom.js";

const LINE_HEIGHT = 21;
const PADDING = 8;
const LINES_ABOVE_A_JUMP = 5;
const NEIGHBOURS = [-2, -1, 1, 2];
const SIGNS = { error: "✕ ", warning: "! " };

// Lines and columns count from 1, and a column is a character, as on the server.
const covers = (mark, column) => mark.column <= column && column < mark.column + mark.width;

// Marks belong to the text of their line, so they move with it, and go when it is changed.
function marksOn(text, marks) {
  const lines = text.split("\n");
  const byNumber = lines.map(() => []);
  for (const mark of marks) byNumber[mark.line - 1]?.push(mark);
  const byText = new Map(lines.map((line, at) => [line, byNumber[at]]));
  return (line, at) => (lines[at] === line ? byNumber[at] : (byText.get(line) ?? []));
}

function paintedLine(line, marks) {
  const pieces = [];
  [...line].forEach((character, at) => {
    const style = marks.flatMap((mark) => (covers(mark, at + 1) ? [mark.style] : [])).join(" ");
    if (pieces.at(-1)?.style === style) pieces.at(-1).text += character;
    else pieces.push({ style, text: character });
  });
  const finding = marks.find((mark) => mark.message);
  const message = finding && h("span", { class: `aside ${finding.severity}` }, finding.message);
  return h(
    "div",
    {},
    pieces.map(({ style, text }) => h("span", { class: style }, text)),
    message,
  );
}

function lineNumber(number, marks) {
  const severity = marks.find((mark) => mark.message)?.severity;
  return h("div", { class: severity }, SIGNS[severity], String(number));
}

export function textEditor(text) {
  const source = h("textarea", { id: "source", wrap: "off", spellcheck: "false", "aria-label": "The file's text" });
  const painted = h("div", { class: "painted" });
  const numbers = h("div");
  const ruler = h("span", { class: "ruler" });
  const surface = h(
    "div",
    { class: "surface" },
    h("div", { class: "behind", "aria-hidden": "true" }, ruler, painted),
    source,
  );
  const node = h(
    "div",
    { class: "editor code" },
    h("div", { class: "gutter", "aria-hidden": "true" }, numbers),
    surface,
  );
  const layers = { help: () => [], findings: () => [] };
  const lines = () => source.value.split("\n");
  const marksOf = (line, at) => Object.values(layers).flatMap((layer) => layer(line, at));

  function paint() {
    const first = Math.floor(source.scrollTop / LINE_HEIGHT);
    const inSight = lines().slice(first, first + Math.ceil(source.clientHeight / LINE_HEIGHT) + 1);
    const marks = inSight.map((line, at) => marksOf(line, first + at));
    fill(
      painted,
      inSight.map((line, at) => paintedLine(line, marks[at])),
    );
    fill(
      numbers,
      marks.map((own, at) => lineNumber(first + at + 1, own)),
    );
    const up = first * LINE_HEIGHT - source.scrollTop;
    painted.style.translate = `${-source.scrollLeft}px ${up}px`;
    numbers.style.translate = `0 ${up}px`;
  }

  // Returns the line of the caret, and its text up to the caret.
  function caret() {
    const above = source.value.slice(0, source.selectionStart).split("\n");
    return { at: above.length - 1, before: above.at(-1) };
  }

  function linkAtCaret() {
    const { at, before } = caret();
    const column = [...before].length + 1;
    const links = marksOf(lines()[at], at).filter((mark) => mark.target);
    return links.find((link) => covers(link, column)) ?? links.find((link) => covers(link, column - 1));
  }

  // Returns the position just below the caret, relative to the surface.
  function belowCaret(charactersBack) {
    const { at, before } = caret();
    ruler.textContent = before.slice(0, before.length - charactersBack);
    return {
      left: PADDING + ruler.offsetWidth - source.scrollLeft,
      top: PADDING + (at + 1) * LINE_HEIGHT - source.scrollTop,
    };
  }

  // Inserts the text as if it were typed, so that Ctrl+Z undoes it.
  function type(start, end, typed) {
    source.focus();
    source.setSelectionRange(start, end);
    document.execCommand("insertText", false, typed);
  }

  // The caret stays in its line, wherever that has moved, so that typing can go on.
  function replaceText(text) {
    const { at, before } = caret();
    const { scrollTop, scrollLeft } = source;
    const [oldLines, newLines] = [lines(), text.split("\n")];
    const likeness = (number) =>
      NEIGHBOURS.filter((step) => newLines[number + step] === oldLines[at + step]).length -
      Math.abs(number - at) / newLines.length;
    const same = [...newLines.keys()].filter((number) => newLines[number] === oldLines[at]);
    const line = same.sort((one, other) => likeness(other) - likeness(one))[0] ?? at;
    source.value = text;
    const position = startOfLine(line) + Math.min(before.length, newLines[line]?.length ?? 0);
    source.setSelectionRange(position, position);
    source.scrollTo(scrollLeft, scrollTop + (line - at) * LINE_HEIGHT);
    mark("jump", "", []);
  }

  function startOfLine(at) {
    const above = lines().slice(0, at);
    return above.reduce((length, each) => length + each.length + "\n".length, 0);
  }

  function jumpTo(line, column = 1) {
    const position = startOfLine(line - 1) + [...(lines()[line - 1] ?? "")].slice(0, column - 1).join("").length;
    source.setSelectionRange(position, position);
    source.focus();
    source.scrollTop = (line - 1 - LINES_ABOVE_A_JUMP) * LINE_HEIGHT;
    mark("jump", source.value, [{ line, column: 1, width: Infinity, style: "found" }]);
  }

  function mark(layer, markedText, marks) {
    layers[layer] = marksOn(markedText, marks);
    paint();
  }

  source.value = text;
  source.setSelectionRange(0, 0);
  source.addEventListener("input", () => mark("jump", "", []));
  source.addEventListener("scroll", paint);
  new ResizeObserver(paint).observe(source);
  return { node, source, surface, caret, belowCaret, linkAtCaret, type, replaceText, jumpTo, mark };
}
