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
  function stateOf(value) {
    if (valid.has(value)) return OPEN;
    return onRequest.has(value) ? ON_REQUEST : RULED_OUT;
  }
  function inWords(value, description) {
    const origin = value === taken && how.words;
    const parts = [
      field.values[value],
      value === field.default && "default",
      description,
      stateOf(value).words,
      origin,
    ];
    return parts.filter(Boolean).join(", ");
  }
  const hasValuesLeft = valid.size + onRequest.size > 0;
  return {
    stateOf,
    inWords,
    taken,
    chosen: how === CHOSEN ? taken : undefined,
    remark: how?.remark,
    anyRuledOut: field.order.some((value) => stateOf(value) === RULED_OUT),
    isOpen: taken === undefined && (hasValuesLeft || view.found.parts.some((part) => part.option === field.name)),
  };
}
