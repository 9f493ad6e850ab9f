// The forms that start a family, a table or a file. Each gives the new place, or null.

import { field, fillIn, menu, textInput } from "./dialogs.js";
import { post, put } from "./draft.js";

export function startFamily() {
  const hint = "Letters, digits and dashes, as in wall-shelf. You get a small family that works, to change into yours.";
  return fillIn("New family", field("Name", textInput("name"), hint), "Start", (said) => post("families", said));
}

export function startTable(files, openFile) {
  const families = menu(
    "family_file",
    files.filter((file) => file.family).map((file) => [file.path, file.family]),
  );
  if ([...families.options].some((each) => each.value === openFile)) families.value = openFile;
  const fields = [
    field("Family", families),
    field("Name", textInput("name"), "What the rules will call it, as in weights"),
    field("Headings", textInput("headings"), "With commas between them, and the key first, as in: size, weight in kg"),
    field("Source", textInput("source"), "Where the figures come from, as in: Catalogue, Table 3"),
  ];
  const headings = (said) => said.headings.split(/[,;\t]/).map((heading) => heading.trim());
  return fillIn("New table", fields, "Start", (said) => post("tables", { ...said, headings: headings(said) }));
}

export function startFile() {
  const hint = 'As in common/limits. A family takes it in with the line: use "common/limits.rules"';
  async function create({ name }) {
    const file = `rules/${name.trim().replace(/\.rules$/, "")}.rules`;
    await put("file", { path: file, text: "language 1\n", version: "" });
    return { file };
  }
  return fillIn("New file for shared rules", field("Name", textInput("name"), hint), "Start", create);
}
