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

// The form in which the API takes choices and inputs.
export const settings = (values) => Object.entries(values).map(([name, value]) => `${name}=${value}`);
export const pictureAddress = (name) => address(apiPath("picture"), { name });
export const familyAddress = (family) => pagePath(`/configure/${encodeURIComponent(family)}`);

// As the server does, in any letter case and with - or _.
const loosely = (name) => name.toLowerCase().replaceAll("-", "_");

// `nameOf` gives the name that a parameter stands for, or nothing if it is to be passed over.
function parametersIn(text, nameOf) {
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

// The parameters with these names. Links from newsletters and advertisements bring others.
export function fromAddress(names) {
  const byLooseName = new Map(names.map((name) => [loosely(name), name]));
  return parametersIn(location.search, (typed) => (names.includes(typed) ? typed : byLooseName.get(loosely(typed))));
}

// The parameter in which a job goes along from sizing. No option can have this name.
export const JOB = "@job";
export const jobText = (given) => String(new URLSearchParams(given));
export const jobInAddress = () => fromAddress([JOB])[JOB];
export const jobFrom = (text) => parametersIn(text, (name) => name);
export const configureAddress = (verdict, job) =>
  address(familyAddress(verdict.family), { ...verdict.values, [JOB]: job });
