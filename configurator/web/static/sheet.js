// The data sheet and its charts.

import { h, table } from "./dom.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [460, 250, 52, 16, 26, 44];

function ticks(low, high) {
  const rough = (high - low) / 5 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, at) =>
    Number(((first + at) * step).toPrecision(12)),
  );
}

const scale = (marks, from, to) => (value) =>
  from + ((value - marks[0]) / (marks.at(-1) - marks[0] || 1)) * (to - from);

function chart({ title, x, y, points, current, against }) {
  const limit = against?.value;
  const heights = [0, ...points.map((point) => point[1]), limit ?? 0];
  const xs = ticks(points[0][0], points.at(-1)[0]);
  const ys = ticks(Math.min(...heights), Math.max(...heights) * 1.08);
  const [across, up] = [scale(xs, LEFT, WIDTH - RIGHT), scale(ys, HEIGHT - BOTTOM, TOP)];
  const label = (text, left, top, anchor, kind) =>
    h("text", { x: left, y: top, "text-anchor": anchor, class: kind }, String(text));
  const level = (value, kind) => h("line", { x1: LEFT, x2: WIDTH - RIGHT, y1: up(value), y2: up(value), class: kind });
  const steps = points.map(([a, b], at) => (at ? `H${across(a)}V${up(b)}` : `M${across(a)} ${up(b)}`)).join("");
  const chosen = current.every((value) => value !== null);
  const words = [
    chosen && `● This variant: ${current[1]} ${y.unit} at ${current[0]} ${x.unit}`,
    limit != null && `╌ ${against.label}: ${limit} ${y.unit}`,
  ].filter(Boolean);
  return h(
    "figure",
    {},
    h("h3", {}, title),
    h(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": [title, ...words].join(". ") },
      ys.map((value) => [level(value, "grid"), label(value, LEFT - 8, up(value) + 4, "end")]),
      xs.map((value) => label(value, across(value), HEIGHT - BOTTOM + 18, "middle")),
      label(`${x.label} in ${x.unit}`, (WIDTH + LEFT) / 2, HEIGHT - 6, "middle"),
      label(y.unit, LEFT - 8, 12, "end"),
      limit != null && level(limit, "limit"),
      h("path", { d: steps, class: "curve" }),
      chosen && h("circle", { cx: across(current[0]), cy: up(current[1]), r: 5.5 }),
    ),
    h(
      "figcaption",
      {},
      words.map((text) => h("span", {}, text)),
    ),
  );
}

export function dataSheet(sheet) {
  const rows = Object.values(sheet.data).map((figure) => [
    figure.label,
    [h("strong", {}, figure.text), figure.remarks.map((remark) => h("small", {}, remark))],
    h("small", {}, figure.source),
  ]);
  return (
    rows.length > 0 &&
    h(
      "section",
      { class: "card", id: "data-sheet" },
      h("h2", {}, "Data sheet"),
      h("div", { class: "charts" }, sheet.charts.map(chart)),
      table(["Property", "Value", "Source"], rows, "figures"),
    )
  );
}
