// Writes and reads addresses and their parameters.

const BASE_PATH = document.documentElement.dataset.base;
export const sitePath = (path) => `${BASE_PATH}${path}`;
const hasBasePath = `${location.pathname}/`.startsWith(`${BASE_PATH}/`);
export const ownPath = location.pathname.slice(hasBasePath ? BASE_PATH.length : 0) || "/";

// Configure, Check and Size are also served under /draft, where they answer from the draft.
export const isOnDraft = ownPath.startsWith("/draft/");
export const DRAFT_ROUTES = sitePath("/editor/draft");
export const pagePath = (path) => sitePath(isOnDraft ? `/draft${path}` : path);
export const apiPath = (route) => `${isOnDraft ? DRAFT_ROUTES : BASE_PATH}/api/v1/${route}`;
export const pathParts = ownPath.split("/").slice(isOnDraft ? 2 : 1);

// A parameter whose value is an array is repeated. A single value that is empty is left out.
export function address(path, parameters = {}) {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(parameters)) {
    if (values === "") continue;
    for (const value of [values].flat()) {
      if (value != null) query.append(name, value);
    }
  }
  return String(query) ? `${path}?${query}` : path;
}

// The API takes choices and inputs as NAME=VALUE.
export const asAssignments = (values) => Object.entries(values).map(([name, value]) => `${name}=${value}`);
export const pictureAddress = (name) => address(apiPath("picture"), { name });
export const familyAddress = (family) => pagePath(`/configure/${encodeURIComponent(family)}`);

// Like the server, this ignores letter case and treats - as _.
const normaliseName = (name) => name.toLowerCase().replaceAll("-", "_");

// `nameOf` gives the name that a parameter stands for, or nothing if it is to be passed over.
function parseParameters(text, nameOf) {
  const found = new Map();
  for (const [typed, value] of new URLSearchParams(text)) {
    const name = nameOf(typed);
    if (!name || value === "") continue;
    const earlier = found.get(name) ?? value;
    if (earlier !== value) throw new Error(`This link gives ${name} twice: as ${earlier} and as ${value}.`);
    found.set(name, value);
  }
  return Object.fromEntries(found);
}

// Reads only the parameters with these names, since links from newsletters and advertisements bring others.
export function fromAddress(names) {
  const byLooseName = new Map(names.map((name) => [normaliseName(name), name]));
  return parseParameters(location.search, (typed) =>
    names.includes(typed) ? typed : byLooseName.get(normaliseName(typed)),
  );
}

// This parameter carries the sizing inputs (the job) to other pages. No option can have this name.
export const JOB = "@job";
export const jobText = (given) => String(new URLSearchParams(given));
export const jobInAddress = () => fromAddress([JOB])[JOB];
export const parseJob = (text) => parseParameters(text, (name) => name);
export const configureAddress = (verdict, job) =>
  address(familyAddress(verdict.family), { ...verdict.values, [JOB]: job });
