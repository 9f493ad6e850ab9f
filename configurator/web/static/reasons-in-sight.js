// Fetches the reasons for an option's ruled-out values once the option comes into sight.
// One request runs at a time, so that the next click never waits behind many.

const LOOKING_AHEAD = "200px";

export function reasonsInSight(fetchReasons) {
  const waiting = new Map();
  const said = new Map();
  let queue = Promise.resolve();
  let isStopped = false;

  async function load(element) {
    const wish = waiting.get(element);
    if (!wish) return;
    waiting.delete(element);
    observer.unobserve(element);
    const show = (reasons) => isStopped || wish.show(reasons, said);
    await fetchReasons(wish.name).then(show, (error) => isStopped || wish.fail(error));
  }

  function noticed(entries) {
    for (const entry of entries.filter((each) => each.isIntersecting)) queue = queue.then(() => load(entry.target));
  }

  const observer = new IntersectionObserver(noticed, { rootMargin: LOOKING_AHEAD });
  return {
    // `wish` has the option's `name`, and what to do with its reasons: `show` them, or `fail`.
    // `show` also gets a map that all options share, in which they note what they have said.
    watch(element, wish) {
      waiting.set(element, wish);
      observer.observe(element);
    },
    stop() {
      isStopped = true;
      waiting.clear();
      observer.disconnect();
    },
  };
}
