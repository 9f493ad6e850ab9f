// Talks to the server.

import { address, apiPath } from "./addresses.js";

// Strings are matched too, so that digits inside them are passed over.
const JSON_STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const LONG_INTEGER = /^\d{16,}$/;

// JavaScript rounds integers past 2^53, so long ones are kept as text.
function parseExactly(text) {
  const quoteIfLong = (token) => (LONG_INTEGER.test(token) ? `"${token}"` : token);
  return JSON.parse(text.replace(JSON_STRING_OR_NUMBER, quoteIfLong));
}

// An error status from the server. `details` is the body of its reply.
class Refusal extends Error {
  constructor(status, details) {
    super(details.error ?? `The server answered with status ${status}.`);
    this.status = status;
    this.details = details;
  }
}

export async function request(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("The server does not answer. Is it still running?");
  });
  if (response.ok) return response;
  const details = await response.json().catch(() => ({}));
  throw new Refusal(response.status, details);
}

export async function json(url, options) {
  const response = await request(url, options);
  return parseExactly(await response.text());
}

export function get(route, parameters) {
  return json(address(apiPath(route), parameters));
}

export function send(method, url, body) {
  return json(url, { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
}

// Of several overlapping requests, only the answer to the last may be shown.
export function latestOnly() {
  let generation = 0;
  return async ({ work, show, fail }) => {
    generation += 1;
    const ownGeneration = generation;
    try {
      const result = await work();
      if (ownGeneration === generation) show(result);
    } catch (error) {
      if (ownGeneration === generation) fail(error);
    }
  };
}
