// Numbers and names as they are shown. A count may be a text, if it is too large for a number.

export const formatCount = (count) => BigInt(count).toLocaleString("en");
export const plural = (count, noun) => (String(count) === "1" ? noun : `${noun}s`);
export const counted = (count, noun) => `${formatCount(count)} ${plural(count, noun)}`;
export const withSpaces = (name) => name.replaceAll("_", " ");
