// Writes and reads addresses and their parameters.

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
export const familyAddress = (family) => `/configure/${encodeURIComponent(family)}`;

// The parameter in which a job goes along from sizing. No option can have this name.
export const JOB = "@job";
export const jobText = (given) => String(new URLSearchParams(given));
export const jobFrom = (text) => Object.fromEntries(new URLSearchParams(text));
export const configureAddress = (verdict, job) =>
  address(familyAddress(verdict.family), { ...verdict.values, [JOB]: job });
