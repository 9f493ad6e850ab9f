// Makes a set of buttons one stop for the Tab key. Within it, arrow keys and typing move the focus.

const TYPING_PAUSE_MS = 800;

// The nearest button in the row above or below.
function inNextRow(buttons, from, direction) {
  const start = from.getBoundingClientRect();
  const boxes = buttons.map((button) => ({ button, box: button.getBoundingClientRect() }));
  const rowsAway = ({ box }) => (box.top - start.top) * direction;
  const sideways = ({ box }) => Math.abs(box.left - start.left);
  const beyond = boxes.filter((each) => rowsAway(each) > 1);
  beyond.sort((one, other) => rowsAway(one) - rowsAway(other) || sideways(one) - sideways(other));
  return beyond[0]?.button;
}

const MOVES = {
  ArrowLeft: (buttons, from) => buttons[buttons.indexOf(from) - 1],
  ArrowRight: (buttons, from) => buttons[buttons.indexOf(from) + 1],
  ArrowUp: (buttons, from) => inNextRow(buttons, from, -1) ?? MOVES.ArrowLeft(buttons, from),
  ArrowDown: (buttons, from) => inNextRow(buttons, from, 1) ?? MOVES.ArrowRight(buttons, from),
  Home: (buttons) => buttons[0],
  End: (buttons) => buttons.at(-1),
};

// Gives the function that says on which button the Tab key arrives.
export function oneTabStop(holder) {
  const buttons = [...holder.querySelectorAll("button")];
  let typed = { text: "", at: 0 };

  function arriveAt(stop) {
    for (const button of buttons) button.tabIndex = button === stop ? 0 : -1;
  }

  function byTyping(event) {
    const goesOn = event.timeStamp - typed.at < TYPING_PAUSE_MS;
    typed = { text: (goesOn ? typed.text : "") + event.key.toLowerCase(), at: event.timeStamp };
    return buttons.find((button) => button.textContent.toLowerCase().startsWith(typed.text));
  }

  holder.addEventListener("focusin", (event) => arriveAt(event.target));
  holder.addEventListener("keydown", (event) => {
    const move = MOVES[event.key];
    const isCharacter = event.key.length === 1 && event.key !== " ";
    if (event.ctrlKey || event.metaKey || event.altKey || !(move || isCharacter)) return;
    event.preventDefault();
    (move ? move(buttons, event.target) : byTyping(event))?.focus();
  });
  return (stop) => holder.contains(document.activeElement) || arriveAt(stop);
}
