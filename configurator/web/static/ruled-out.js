// Says why an option's values are ruled out. Values that the same rule excludes share one line.

import { hasBareNumbers } from "./widgets.js";

const SHORTEST_RANGE = 3;

// Several rules may exclude a value together. The message is that of one of them.
function ruleThatSpeaks(why) {
  const speaks = (reason) => why.message.toLowerCase().includes(reason.message.toLowerCase());
  return why.rules.find(speaks)?.rule ?? why.message;
}

// Each group has the values' positions in the option's order, and the why-not of each.
function groupsByCause(field, ruledOut) {
  const groups = new Map();
  for (const [position, value] of field.order.entries()) {
    if (!Object.hasOwn(ruledOut, value)) continue;
    const why = ruledOut[value];
    const cause = ruleThatSpeaks(why);
    if (!groups.has(cause)) groups.set(cause, { positions: [], whyNots: [] });
    const group = groups.get(cause);
    group.positions.push(position);
    group.whyNots.push(why);
  }
  return [...groups.values()];
}

// [1, 2, 3, 7] gives [[1, 2, 3], [7]].
function unbrokenRuns(positions) {
  const runs = [];
  for (const position of positions) {
    const lastRun = runs.at(-1);
    if (lastRun?.at(-1) === position - 1) lastRun.push(position);
    else runs.push([position]);
  }
  return runs;
}

// Measures that follow each other become a range. Other values go by their meanings.
function runText(field, run) {
  const values = run.map((position) => field.order[position]);
  const texts = hasBareNumbers(field) ? values : values.map((value) => field.values[value]);
  // A default stands first, and so out of its order.
  const isRange = field.unit && texts.length >= SHORTEST_RANGE && !values.includes(field.default);
  return isRange ? `${texts[0]} to ${texts.at(-1)}` : texts.join(", ");
}

// A why-not has the message of one of its rules, and the server alters it only to mark it as an example.
function isMarkedAsExample(why) {
  return why.rules.every((reason) => !why.message.startsWith(reason.message));
}

// The first value's message stands for all. Where the others differ from it, it is only an example.
function explanation(whyNots) {
  const [first] = whyNots;
  const holdsForAll = whyNots.every((why) => why.message === first.message);
  if (holdsForAll || isMarkedAsExample(first)) return first.message;
  return `For example: ${first.message}`;
}

export function ruledOutLines(field, ruledOut) {
  return groupsByCause(field, ruledOut).map(({ positions, whyNots }) => {
    const runs = unbrokenRuns(positions).map((run) => runText(field, run));
    return { values: runs.join(", "), reason: explanation(whyNots) };
  });
}
