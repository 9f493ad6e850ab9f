// Writes the usual rules from a form.

import { fill, h } from "../shared/dom.js";
import { askWithForm, field, menu, textInput } from "../shared/workbench/dialogs.js";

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
const rule = (name, answers, ...lines) => [
  `rule ${name} ${quoted(answers.sentence)}`,
  `source ${quoted(answers.source)}`,
  ...lines,
];

const TEMPLATES = [
  {
    title: "Two choices do not go together",
    blanks: { ...CHOICE, b: option("Then this option"), y: valueOf("b", "Cannot have this value") },
    lines: (name, answers) =>
      rule(name, answers, `forbid ${answers.a} is ${answers.x} and ${answers.b} is ${answers.y}`),
  },
  {
    title: "One choice needs another",
    blanks: { ...CHOICE, b: option("Then this option"), y: valueOf("b", "Must have this value") },
    lines: (name, answers) =>
      rule(name, answers, `when ${answers.a} is ${answers.x}`, `require ${answers.b} is ${answers.y}`),
  },
  {
    title: "A choice limits a number",
    blanks: { ...CHOICE, b: option("Then this option"), y: valueOf("b", "Can be at most") },
    lines: (name, answers) =>
      rule(name, answers, `when ${answers.a} is ${answers.x}`, `require ${answers.b} <= ${answers.y}`),
  },
  {
    title: "A number must be within limits from a table",
    blanks: {
      a: option("This option"),
      table: TABLE,
      low: columnOf("table", "Column with the lowest value"),
      high: columnOf("table", "Column with the highest value"),
    },
    lines: (name, answers, row) =>
      rule(name, answers, `require ${answers.a} between ${row}.${answers.low} and ${row}.${answers.high}`),
  },
  {
    title: "Only the combinations in a table are made",
    blanks: { table: TABLE },
    lines: (name, answers, row) => rule(name, answers, `require ${row} is listed`),
  },
  {
    title: "A choice is on request",
    blanks: CHOICE,
    lines: (name, answers) => rule(name, answers, `on request when ${answers.a} is ${answers.x}`),
  },
  {
    title: "A choice gets a note",
    blanks: CHOICE,
    lines: (name, answers) => rule(name, answers, `note when ${answers.a} is ${answers.x}`),
  },
];

const findWord = (words, name) => words.find((word) => word.name === name);

function namesOfSort(words, sort) {
  const label = (word) => (sort === "option" ? `${word.label} (${word.name})` : word.name);
  return words.filter((word) => word.sort === sort).map((word) => [word.name, label(word)]);
}

function control(name, blank, words, answers) {
  if (blank.sort) return menu(name, namesOfSort(words, blank.sort));
  const owner = findWord(words, answers[blank.of]);
  const listed = owner?.[blank.list] ?? [];
  if (listed.length > 0)
    return menu(
      name,
      listed.map((each) => [each, each]),
    );
  return textInput(name, { placeholder: owner?.unit ? `in ${owner.unit}` : "" });
}

// After the table come its keys: the option whose value finds the row.
function blanksOf(template, words, answers) {
  const keys = findWord(words, answers.table)?.keys ?? [];
  const keyBlanks = keys.map((key, at) => [`key${at}`, { ...option(`Option that gives its ${key}`), likely: key }]);
  const blanks = Object.entries({ ...template.blanks, ...WORDING });
  return blanks.flatMap((entry) => (entry[1] === TABLE ? [entry, ...keyBlanks] : [entry]));
}

// Each control depends on those above it, and keeps what it held if it still can.
function fields(template, words, before) {
  const answers = { table: before.table ?? namesOfSort(words, "table")[0]?.[0] };
  return blanksOf(template, words, answers).map(([name, blank]) => {
    const made = control(name, blank, words, answers);
    const unused = namesOfSort(words, blank.sort).find(([each]) => !Object.values(answers).includes(each))?.[0];
    const wanted = before[name] ?? blank.likely ?? unused ?? "";
    if (!made.options || [...made.options].some((each) => each.value === wanted)) made.value = wanted;
    answers[name] = made.value;
    return field(blank.label, made);
  });
}

function withUnits(template, words, answers) {
  const isBareNumber = (text) => /^-?[\d.,]+$/.test(text);
  const values = Object.entries(template.blanks).filter(
    ([name, { list }]) => list === "values" && isBareNumber(answers[name]),
  );
  const withUnit = ([name, blank]) => [name, `${answers[name]} ${findWord(words, answers[blank.of]).unit}`.trim()];
  return { ...answers, ...Object.fromEntries(values.map(withUnit)) };
}

function unusedRuleName(answers, text) {
  const stem = [answers.a, answers.b, answers.table].filter(Boolean).join("-");
  let name = stem;
  for (let number = 2; text.includes(`rule ${name}`); number += 1) name = `${stem}-${number}`;
  return name;
}

// Resolves to the text of the rule, or to null if the user cancels. `text` is that of the file.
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

  function ruleText(typed) {
    const template = TEMPLATES[typed.kind];
    const answers = withUnits(template, words, typed);
    const keys = Object.keys(answers).filter((name) => name.startsWith("key"));
    const row = `${answers.table}[${keys.map((name) => answers[name]).join(", ")}]`;
    return template.lines(unusedRuleName(answers, text), answers, row).join("\n    ");
  }

  fill(blanks, fields(TEMPLATES[0], words, {}));
  return askWithForm("Add a rule", form, "Add the rule", ruleText);
}
