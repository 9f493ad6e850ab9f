// Starts a family from the small example, for those who have no list.

import { askWithForm, field, textInput } from "./dialogs.js";
import { post } from "./draft-api.js";

// Resolves to the place to open, or to null if the user cancels.
export function startFamily() {
  const hint = "Letters, digits and dashes, as in wall-shelf. You get a small family that works, to change into yours.";
  return askWithForm("New family", field("Name", textInput("name"), hint), "Start", (answers) =>
    post("families", answers),
  );
}
