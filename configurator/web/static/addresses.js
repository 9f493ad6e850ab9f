// Writes and reads addresses and their parameters.

// Configure, Check and Size are also served under /draft, where they answer from the draft.
export const isOnDraft = location.pathname.startsWith("/draft/");
export const DRAFT_ROUTES = "/editor/draft";
export const pagePath = (path) => (isOnDraft ? `/draft${path}` : path);
export const apiPath = (route) => `${isOnDraft ? DRAFT_ROUTES : ""}/api/v1/${route}`;
export const pathParts = location.pathname.split("/").slice(isOnDraft ? 2 : 1);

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
export const fromAddress = () => Object.fromEntries(new URLSearchParams(location.search));
export const familyAddress = (family) => pagePath(`/configure/${encodeURIComponent(family)}`);

// The parameter in which a job goes along from sizing. No option can have this name.
export const JOB = "@job";
export const jobText = (given) => String(new URLSearchParams(given));
export const jobFrom = (text) => Object.fromEntries(new URLSearchParams(text));
export const configureAddress = (verdict, job) =>
  address(familyAddress(verdict.family), { ...verdict.values, [JOB]: job });
