// Talks to the server.

export function address(path, parameters = {}) {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(parameters)) {
    for (const value of [values].flat()) if (value != null && value !== "") query.append(name, value);
  }
  return String(query) ? `${path}?${query}` : path;
}

export const settings = (values) => Object.entries(values).map(([name, value]) => `${name}=${value}`);
export const fromAddress = () => Object.fromEntries(new URLSearchParams(location.search));
export const configureAddress = (verdict) =>
  address(`/configure/${encodeURIComponent(verdict.family)}`, verdict.values);

// JavaScript rounds integers past 2^53, so long ones are kept as text.
function parseExactly(text) {
  const tokens = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
  return JSON.parse(text.replace(tokens, (token) => (/^\d{16,}$/.test(token) ? `"${token}"` : token)));
}

export async function request(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("The server does not answer. Is it still running?");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `The server answered with status ${response.status}.`);
}

export const json = async (url, options) => parseExactly(await (await request(url, options)).text());
export const get = (route, parameters) => json(address(`/api/v1/${route}`, parameters));
export const send = (method, url, body) =>
  json(url, { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
