// A data sheet's chart: a stepped curve, with this variant as a dot and a limit as a dashed line.

import { h } from "../shared/dom.js";

const WIDTH = 460;
const HEIGHT = 250;
// The edges of the plot. The labels stand around it.
const PLOT = { left: 52, right: WIDTH - 16, top: 26, bottom: HEIGHT - 44 };
const X_LABELS = { baseline: PLOT.bottom + 18, titleBaseline: HEIGHT - 6, titleCentre: (WIDTH + PLOT.left) / 2 };
const Y_LABELS = { right: PLOT.left - 8, dropToBaseline: 4, unitBaseline: 12 };
const DOT_RADIUS = 5.5;
// Keeps the highest value off the top edge.
const HEADROOM = 1.08;
const STEPS_WANTED = 5;
const ROUND_FACTORS = [1, 2, 5, 10];
// Few enough digits to turn 0.30000000000000004 into 0.3.
const TICK_DIGITS = 12;

function roundStep(span) {
  const rough = span / STEPS_WANTED || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ROUND_FACTORS.find((factor) => factor * power >= rough);
}

// Round values at even steps, from at most `low` to at least `high`.
function ticksAround(low, high) {
  const step = roundStep(high - low);
  const first = Math.floor(low / step);
  const last = Math.ceil(high / step);
  const tick = (_, at) => Number(((first + at) * step).toPrecision(TICK_DIGITS));
  return Array.from({ length: last - first + 1 }, tick);
}

// `place` gives a value's position, with the first tick at `from` and the last at `to`.
function axis({ low, high, from, to }) {
  const ticks = ticksAround(low, high);
  const span = ticks.at(-1) - ticks[0] || 1;
  const place = (value) => from + ((value - ticks[0]) / span) * (to - from);
  return { ticks, place };
}

function label(text, x, y, anchor) {
  return h("text", { x, y, "text-anchor": anchor }, String(text));
}

function horizontalLine(y, kind) {
  return h("line", { x1: PLOT.left, x2: PLOT.right, y1: y, y2: y, class: kind });
}

function gridLine(value, y) {
  return [horizontalLine(y, "grid"), label(value, Y_LABELS.right, y + Y_LABELS.dropToBaseline, "end")];
}

// A value holds until the next point: first across, then up or down.
function steppedCurve(points, across, up) {
  const [first, ...others] = points;
  const start = `M${across.place(first.x)} ${up.place(first.y)}`;
  const steps = others.map((point) => `H${across.place(point.x)}V${up.place(point.y)}`);
  return h("path", { d: start + steps.join(""), class: "curve" });
}

const asPoint = ([x, y]) => ({ x, y });

export function chart(data) {
  const { title, x, y, against } = data;
  const points = data.points.map(asPoint);
  const current = asPoint(data.current);
  const hasCurrent = current.x !== null && current.y !== null;
  const limit = against?.value;
  const hasLimit = limit != null;

  const heights = [0, ...points.map((point) => point.y), limit ?? 0];
  const across = axis({ low: points[0].x, high: points.at(-1).x, from: PLOT.left, to: PLOT.right });
  const ceiling = Math.max(...heights) * HEADROOM;
  const up = axis({ low: Math.min(...heights), high: ceiling, from: PLOT.bottom, to: PLOT.top });

  const legend = [];
  if (hasCurrent) legend.push(`● This variant: ${current.y} ${y.unit} at ${current.x} ${x.unit}`);
  if (hasLimit) legend.push(`╌ ${against.label}: ${limit} ${y.unit}`);

  const drawing = h(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": [title, ...legend].join(". ") },
    up.ticks.map((value) => gridLine(value, up.place(value))),
    across.ticks.map((value) => label(value, across.place(value), X_LABELS.baseline, "middle")),
    label(`${x.label} in ${x.unit}`, X_LABELS.titleCentre, X_LABELS.titleBaseline, "middle"),
    label(y.unit, Y_LABELS.right, Y_LABELS.unitBaseline, "end"),
    hasLimit && horizontalLine(up.place(limit), "limit"),
    steppedCurve(points, across, up),
    hasCurrent && h("circle", { cx: across.place(current.x), cy: up.place(current.y), r: DOT_RADIUS }),
  );
  const captions = legend.map((text) => h("span", {}, text));
  return h("figure", {}, h("h3", {}, title), drawing, h("figcaption", {}, captions));
}
