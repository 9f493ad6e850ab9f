// The selected range of a grid. It reaches from the cell with the focus to an opposite corner.

const within = (number, count) => Math.max(0, Math.min(count - 1, number));
const fromTo = (one, other) => Array.from({ length: Math.abs(one - other) + 1 }, (_, at) => Math.min(one, other) + at);

export class GridSelection {
  #marked = [];

  constructor(grid) {
    this.grid = grid;
    // Like the grid's current cell, the corner is a `line` and the position `at` in it.
    this.corner = null;
  }

  get lines() {
    const { lines, current } = this.grid;
    return fromTo(lines.indexOf(current.line), lines.indexOf((this.corner ?? current).line)).map((at) => lines[at]);
  }

  get columns() {
    return fromTo(this.grid.current.at, (this.corner ?? this.grid.current).at);
  }

  get isRange() {
    return this.#marked.length > 0;
  }

  extendTo(corner) {
    this.corner = corner;
    for (const node of this.#marked) node.removeAttribute("aria-selected");
    const columns = corner ? this.columns : [];
    const nodes = corner ? this.lines.flatMap((line) => columns.map((at) => line.inputs[at].parentNode)) : [];
    this.#marked = nodes.length > 1 ? nodes : [];
    for (const node of this.#marked) node.setAttribute("aria-selected", "true");
  }

  // A step that would leave the grid ends at its edge.
  extendBy(down, across) {
    const { lines, current } = this.grid;
    const from = this.corner ?? current;
    const line = lines[within(lines.indexOf(from.line) + down, lines.length)];
    const at = within(from.at + across, line.inputs.length);
    this.extendTo({ line, at });
    line.inputs[at].scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  collapse() {
    this.extendTo(null);
  }
}
