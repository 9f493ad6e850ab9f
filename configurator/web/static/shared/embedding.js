// Tells the site that frames the page how high it is, and which code is finished.

export const isFramed = parent !== window;

const allowedHosts = document.documentElement.dataset.hosts.split(" ").filter(Boolean);
const NO_CODE = { code: null, status: null, family: null, values: {}, job: {}, checks: "" };
let lastCode = JSON.stringify(NO_CODE);

// A message reaches only the site that it is addressed to. Not every browser says which one frames the page.
function postToHost(message) {
  const framing = location.ancestorOrigins?.[0];
  const hosts = allowedHosts.includes(framing) ? [framing] : allowedHosts;
  if (isFramed) for (const host of hosts) parent.postMessage(message, host);
}

// `finished` is null while there is no code that can be ordered, so that the host drops the last one.
export function reportCode(finished) {
  const now = finished ?? NO_CODE;
  if (JSON.stringify(now) === lastCode) return;
  lastCode = JSON.stringify(now);
  postToHost({ type: "configurator:code", ...now });
}

export function reportHeight() {
  if (!isFramed) return;
  document.documentElement.classList.add("framed");
  const height = () => Math.ceil(document.body.getBoundingClientRect().height);
  new ResizeObserver(() => postToHost({ type: "configurator:height", height: height() })).observe(document.body);
}
