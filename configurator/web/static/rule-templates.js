// Writes the usual rules from a form.

import { field, fillIn, menu, textInput } from "./dialogs.js";
import { fill, h } from "./dom.js";

// A blank is filled with the name of an option or a table, with a value or a column of one, or with any text.
const option = (label) => ({ label, sort: "option" });
const valueOf = (of, label) => ({ label, of, list: "values" });
const columnOf = (of, label) => ({ label, of, list: "columns" });
const TABLE = { label: "Table", sort: "table" };
const CHOICE = { a: option("When this option"), x: valueOf("a", "Has this value") };
const WORDING = {
  sentence: { label: "What the customer reads" },
  source: { label: "Source, such as a catalogue page" },
};

const quoted = (text) => `"${text.replace(/["\\]/g, "\\$&")}"`;
const rule = (name, said, ...lines) => [
  `rule ${name} ${quoted(said.sentence)}`,
  `source ${quoted(said.source)}`,
  ...lines,
];

const TEMPLATES = [
  {
    title: "Two choices do not go together",
    blanks: { ...CHOICE, b: option("Then this option"), y: valueOf("b", "Cannot have this value") },
    lines: (name, said) => rule(name, said, `forbid ${said.a} is ${said.x} and ${said.b} is ${said.y}`),
  },
  {
    title: "One choice needs another",
    blanks: { ...CHOICE, b: option("Then this option"), y: valueOf("b", "Must have this value") },
    lines: (name, said) => rule(name, said, `when ${said.a} is ${said.x}`, `require ${said.b} is ${said.y}`),
  },
  {
    title: "A choice limits a number",
    blanks: { ...CHOICE, b: option("Then this option"), y: valueOf("b", "Can be at most") },
    lines: (name, said) => rule(name, said, `when ${said.a} is ${said.x}`, `require ${said.b} <= ${said.y}`),
  },
  {
    title: "A number must be within limits from a table",
    blanks: {
      a: option("This option"),
      table: TABLE,
      low: columnOf("table", "Column with the lowest value"),
      high: columnOf("table", "Column with the highest value"),
    },
    lines: (name, said, row) =>
      rule(name, said, `require ${said.a} between ${row}.${said.low} and ${row}.${said.high}`),
  },
  {
    title: "Only the combinations in a table are made",
    blanks: { table: TABLE },
    lines: (name, said, row) => rule(name, said, `require ${row} is listed`),
  },
  {
    title: "A choice is on request",
    blanks: CHOICE,
    lines: (name, said) => rule(name, said, `on request when ${said.a} is ${said.x}`),
  },
  {
    title: "A choice gets a note",
    blanks: CHOICE,
    lines: (name, said) => rule(name, said, `note when ${said.a} is ${said.x}`),
  },
];

const wordCalled = (words, name) => words.find((word) => word.name === name);

function namesOfSort(words, sort) {
  const label = (word) => (sort === "option" ? `${word.label} (${word.name})` : word.name);
  return words.filter((word) => word.sort === sort).map((word) => [word.name, label(word)]);
}

function control(name, blank, words, said) {
  if (blank.sort) return menu(name, namesOfSort(words, blank.sort));
  const owner = wordCalled(words, said[blank.of]);
  const listed = owner?.[blank.list] ?? [];
  if (listed.length > 0)
    return menu(
      name,
      listed.map((each) => [each, each]),
    );
  return textInput(name, { placeholder: owner?.unit ? `in ${owner.unit}` : "" });
}

// After the table come its keys: the option whose value finds the row.
function blanksOf(template, words, said) {
  const keys = wordCalled(words, said.table)?.keys ?? [];
  const keyBlanks = keys.map((key, at) => [`key${at}`, { ...option(`Option that gives its ${key}`), likely: key }]);
  const blanks = Object.entries({ ...template.blanks, ...WORDING });
  return blanks.flatMap((entry) => (entry[1] === TABLE ? [entry, ...keyBlanks] : [entry]));
}

// Each control depends on those above it, and keeps what it held if it still can.
function fields(template, words, before) {
  const said = { table: before.table ?? namesOfSort(words, "table")[0]?.[0] };
  return blanksOf(template, words, said).map(([name, blank]) => {
    const made = control(name, blank, words, said);
    const unused = namesOfSort(words, blank.sort).find(([each]) => !Object.values(said).includes(each))?.[0];
    const wanted = before[name] ?? blank.likely ?? unused ?? "";
    if (!made.options || [...made.options].some((each) => each.value === wanted)) made.value = wanted;
    said[name] = made.value;
    return field(blank.label, made);
  });
}

function withUnits(template, words, said) {
  const isBareNumber = (text) => /^-?[\d.,]+$/.test(text);
  const values = Object.entries(template.blanks).filter(
    ([name, { list }]) => list === "values" && isBareNumber(said[name]),
  );
  const withUnit = ([name, blank]) => [name, `${said[name]} ${wordCalled(words, said[blank.of]).unit}`.trim()];
  return { ...said, ...Object.fromEntries(values.map(withUnit)) };
}

function freeName(said, text) {
  const stem = [said.a, said.b, said.table].filter(Boolean).join("-");
  let name = stem;
  for (let number = 2; text.includes(`rule ${name}`); number += 1) name = `${stem}-${number}`;
  return name;
}

// Gives the text of the rule, or null. `text` is that of the file.
export function askForRule(allWords, text) {
  const words = allWords.filter((word) => !word.is_in_block);
  const kinds = menu(
    "kind",
    TEMPLATES.map(({ title }, at) => [at, title]),
  );
  const blanks = h("div");
  const form = h("div", { onchange: redraw }, field("Kind of rule", kinds), blanks);

  function redraw(event) {
    if (!event.target.options) return;
    const before = Object.fromEntries(new FormData(event.target.form));
    fill(blanks, fields(TEMPLATES[kinds.value], words, before));
    document.getElementById(event.target.id).focus();
  }

  function written(typed) {
    const template = TEMPLATES[typed.kind];
    const said = withUnits(template, words, typed);
    const keys = Object.keys(said).filter((name) => name.startsWith("key"));
    const row = `${said.table}[${keys.map((name) => said[name]).join(", ")}]`;
    return template.lines(freeName(said, text), said, row).join("\n    ");
  }

  fill(blanks, fields(TEMPLATES[0], words, {}));
  return fillIn("Add a rule", form, "Add the rule", written);
}
