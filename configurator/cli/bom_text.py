"""Formats a parts list as lines of text."""

from collections.abc import Iterator, Sequence

from configurator.cli.layout import align
from configurator.results import BomLine


def bom_lines(lines: Sequence[BomLine], *, names_families: bool = False) -> Iterator[str]:
    """The parts of a part are indented below it."""
    if not lines:
        return
    from configurator.parts.sheets import remarks_on

    rows = [["", _quantity(line), _indented(line), _code(line, names_families), _source(line)] for line in lines]
    for line, text in zip(lines, align(rows, right=(1,)), strict=True):
        yield text
        yield from (f"      {remark}" for remark in remarks_on(line))


def _quantity(line: BomLine) -> str:
    return f"{'?' if line.quantity is None else line.quantity} {line.unit or '×'}"


def _indented(line: BomLine) -> str:
    return "  " * (line.level - 1) + line.label


def _source(line: BomLine) -> str:
    return f"[{line.source}]" if line.source else ""


def _code(line: BomLine, names_families: bool) -> str:
    return line.code or (f"({line.listed_by})" if names_families else "")
