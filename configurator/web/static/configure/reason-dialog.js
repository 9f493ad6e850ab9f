// The dialog that says why something cannot be chosen.

import { fill, h } from "../shared/dom.js";
import { isFramed } from "../shared/embedding.js";
import { button, caution, mainButton, problem, row } from "../shared/widgets.js";

export const dialog = h("dialog", { "aria-labelledby": "offer" });

const close = () => dialog.close();

// A frame may be far higher than the screen, so there its middle would be out of sight.
function showBeside(control, title, ...content) {
  fill(dialog, h("h2", { id: "offer" }, title), content);
  if (isFramed) dialog.style.setProperty("--beside", `${control.getBoundingClientRect().top}px`);
  dialog.showModal();
}

export function showReasons(control, title, lines) {
  const line = ({ values, reason }) => h("p", {}, h("b", {}, `✕ ${values}.`), ` ${reason}`);
  showBeside(control, title, lines.map(line), row(button("Close", close)));
}

// `why` and `change` are the settled answers of /why and /repair. `go` opens the page with other choices.
export function showOffer(control, title, { why, change }, go) {
  const repair = change.value;
  function accept() {
    close();
    go(repair.choices);
  }
  showBeside(
    control,
    title,
    why.reason ? problem(why.reason.message) : h("p", {}, why.value.message),
    change.reason ? problem(change.reason.message) : caution(repairText(repair)),
    repair?.warning && problem(repair.warning),
    row(offerButtons(repair, accept)),
  );
}

function offerButtons(repair, accept) {
  if (repair?.warning) return [mainButton("Keep my choices", close), button("Change it all the same", accept)];
  return [repair && mainButton("Make this change", accept), button("Keep my choices", close)];
}

function repairText(repair) {
  if (!repair) return "No variant has this value.";
  const oneChangeALine = repair.message.replaceAll("; ", "\n");
  return `The smallest change that allows it\n${oneChangeALine}`;
}
