// Says why an option's values are ruled out. Values that the same rule excludes share one line.

import { groupByTitle, hasBareNumbers } from "../shared/widgets.js";
import { runsText } from "./number-runs.js";

const SHORTEST_RANGE = 3;

// Several rules may exclude a value together. The message is that of one of them.
function ruleOfMessage(why) {
  const isQuoted = (reason) => why.message.toLowerCase().includes(reason.message.toLowerCase());
  return why.rules.find(isQuoted)?.rule ?? why.message;
}

// Each group has the values' positions in the option's order, and each one's explanation from the server.
function groupsByCause(field, ruledOut) {
  const groups = new Map();
  for (const [position, value] of field.order.entries()) {
    if (!Object.hasOwn(ruledOut, value)) continue;
    const why = ruledOut[value];
    const cause = ruleOfMessage(why);
    if (!groups.has(cause)) groups.set(cause, { positions: [], whyNots: [] });
    const group = groups.get(cause);
    group.positions.push(position);
    group.whyNots.push(why);
  }
  return [...groups.values()];
}

// [1, 2, 3, 7] gives [[1, 2, 3], [7]].
function consecutiveRuns(positions) {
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

// An explanation has the message of one of its rules, and the server alters it only to mark it as an example.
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
    const runs = consecutiveRuns(positions).map((run) => runText(field, run));
    return { values: runs.join(", "), reason: explanation(whyNots) };
  });
}

// `causes` is the answer of /ruled-out, in which one rule may stand with several sets of choices.
export function linesOfRuns(field, causes) {
  return groupByTitle(causes, ({ reason }) => ruleOfMessage(reason)).map(({ members }) => {
    const start = ([first]) => first ?? -Infinity;
    const runs = members.flatMap(({ ranges }) => ranges).sort((one, other) => start(one) - start(other));
    return { values: runsText(field, runs), reason: explanation(members.map(({ reason }) => reason)) };
  });
}

const PRELOAD_MARGIN = "200px";

// Fetches the reasons for an option's ruled-out values once the option scrolls into view.
// One request runs at a time, so that the next click never waits behind many.
export function lazyReasons() {
  const waiting = new Map();
  const firstLabelByReason = new Map();
  let queue = Promise.resolve();
  let isStopped = false;

  async function load(element) {
    const watcher = waiting.get(element);
    if (!watcher) return;
    waiting.delete(element);
    observer.unobserve(element);
    const show = (reasons) => isStopped || watcher.show(reasons, firstLabelByReason);
    await watcher.load().then(show, (error) => isStopped || watcher.fail(error));
  }

  function enqueueVisible(entries) {
    for (const entry of entries.filter((each) => each.isIntersecting)) queue = queue.then(() => load(entry.target));
  }

  const observer = new IntersectionObserver(enqueueVisible, { rootMargin: PRELOAD_MARGIN });
  return {
    // `watcher` can `load` the option's reasons, and then `show` them or `fail`.
    // `show` also gets a map that all options share, in which they note the reasons that they have shown.
    watch(element, watcher) {
      waiting.set(element, watcher);
      observer.observe(element);
    },
    stop() {
      isStopped = true;
      waiting.clear();
      observer.disconnect();
    },
  };
}
