// What the answer of /options means for the values of one option.

const OPEN = { style: "open" };
const ON_REQUEST = { style: "request", words: "on request" };
export const RULED_OUT = { style: "out", words: "ruled out" };

const CHOSEN = { remark: "" };
const FORCED = { remark: "No other standard value is left.", words: "the only one left" };
const IMPLIED = { remark: "Taken, unless you choose another.", words: "taken unless you choose another" };

export const ownValue = (mapping, name) => (mapping && Object.hasOwn(mapping, name) ? mapping[name] : undefined);

// Returns the value that the code has, and whether it was chosen, forced or implied.
function valueInCode(name, { found, choices, verdict }) {
  const settled = ownValue(found.settled, name);
  if (settled !== undefined) return { value: settled, how: Object.hasOwn(choices, name) ? CHOSEN : FORCED };
  const implied = ownValue(verdict?.values, name);
  return implied === undefined ? {} : { value: implied, how: IMPLIED };
}

export function valueStates(field, view) {
  const valid = new Set(ownValue(view.found.options, field.name));
  const onRequest = new Set(ownValue(view.found.on_request, field.name));
  const { value: taken, how } = valueInCode(field.name, view);
  const runs = {
    orderable: ownValue(view.found.ranges, field.name),
    valid: ownValue(view.found.valid_ranges, field.name),
    onRequest: ownValue(view.found.on_request_ranges, field.name),
  };
  // The lists leave out the steps of a vast range.
  const isAmong = (some, value) =>
    field.steps.length > 0 && some?.some(([first, last]) => Number(first) <= value && value <= Number(last));
  function stateOf(value) {
    if (valid.has(value)) return OPEN;
    if (onRequest.has(value) || isAmong(runs.onRequest, value)) return ON_REQUEST;
    return isAmong(runs.valid, value) ? OPEN : RULED_OUT;
  }
  function inWords(value, description) {
    const origin = value === taken && how.words;
    const parts = [
      ownValue(field.values, value) ?? `${value} ${field.unit}`.trim(),
      value === field.default && "default",
      description,
      stateOf(value).words,
      origin,
    ];
    return parts.filter(Boolean).join(", ");
  }
  const hasValuesLeft = valid.size + onRequest.size > 0 || runs.orderable?.length > 0;
  return {
    stateOf,
    inWords,
    taken,
    chosen: how === CHOSEN ? taken : undefined,
    remark: how?.remark,
    runs,
    isOpen: taken === undefined && (hasValuesLeft || view.found.parts.some((part) => part.option === field.name)),
  };
}
