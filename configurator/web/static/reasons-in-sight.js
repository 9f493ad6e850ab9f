// Fetches the reasons for an option's ruled-out values once the option comes into sight.
// One request runs at a time, so that the next click never waits behind many.

const LOOKING_AHEAD = "200px";

export function reasonsInSight(fetchReasons) {
  const waiting = new Map();
  let queue = Promise.resolve();

  async function load(element) {
    const wish = waiting.get(element);
    if (!wish) return;
    waiting.delete(element);
    observer.unobserve(element);
    await fetchReasons(wish.name).then(wish.show, wish.fail);
  }

  function noticed(entries) {
    for (const entry of entries.filter((each) => each.isIntersecting)) queue = queue.then(() => load(entry.target));
  }

  const observer = new IntersectionObserver(noticed, { rootMargin: LOOKING_AHEAD });
  return {
    // `wish` has the option's `name`, and what to do with its reasons: `show` them, or `fail`.
    watch(element, wish) {
      waiting.set(element, wish);
      observer.observe(element);
    },
    stop() {
      waiting.clear();
      observer.disconnect();
    },
  };
}
