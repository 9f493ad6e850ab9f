"""Keeps the cells of rows such as `[a,  10]` aligned. A majority vote of each column's cells finds its edge."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

_FIGURE = re.compile(r"[-+]?[0-9.]*")
_BETWEEN = len(", ")

Extents = Sequence[range]
"""Holds the positions of each cell of a row, counted from the row's bracket."""


class Edge(NamedTuple):
    """A column's cells all begin at its edge, or all end there."""

    is_right: bool
    position: int


Edges = Sequence[Edge | None]


def infer_edges(extents: Sequence[Extents], rows: Sequence[Sequence[str]]) -> Edges:
    columns = zip(zip(*extents, strict=True), zip(*rows, strict=True), strict=True)
    return [_edge(cells, prefers_right=are_figures(texts)) for cells, texts in columns]


def are_figures(column: Sequence[str]) -> bool:
    """Half of the cells suffice, so that one typing error does not align a column to the left."""
    return sum(bool(_FIGURE.fullmatch(text)) for text in column) * 2 >= len(column)


def _edge(cells: Sequence[range], prefers_right: bool) -> Edge | None:
    left = [Edge(False, cell.start) for cell in cells]
    right = [Edge(True, cell.stop) for cell in cells]
    # Of two that are equally common, the first counts.
    ((edge, count),) = Counter(right + left if prefers_right else left + right).most_common(1)
    return edge if count > 1 and count * 2 > len(cells) else None


def is_on_edges(row: Extents, edges: Edges) -> bool:
    return all(edge in (Edge(False, cell.start), Edge(True, cell.stop)) for cell, edge in zip(row, edges, strict=True))


def fit_edges(rows: Sequence[Sequence[str]], right_aligned: Sequence[bool]) -> Edges:
    """Makes each column as wide as its widest cell."""
    edges = []
    start = len("[")
    for at, is_right in enumerate(right_aligned):
        width = max(len(row[at]) for row in rows)
        edges.append(Edge(is_right, start + width if is_right else start))
        start += width + _BETWEEN
    return edges


def align_row(cells: Sequence[str], edges: Edges) -> str:
    """Pads the cells to their columns' edges. A cell that is too wide shifts only its own row."""
    line = "["
    for at, (cell, edge) in enumerate(zip(cells, edges, strict=True)):
        line += ", " if at else ""
        if edge:
            line = line.ljust(edge.position - len(cell) if edge.is_right else edge.position)
        line += cell
    return f"{line}]"
