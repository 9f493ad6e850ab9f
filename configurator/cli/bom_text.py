"""A parts list as lines of text."""

from collections.abc import Iterator, Sequence

from configurator.cli.columns import aligned
from configurator.results import BomLine


def bom_lines(lines: Sequence[BomLine], *, names_families: bool = False) -> Iterator[str]:
    """The parts of a part are indented below it."""
    if not lines:
        return
    from configurator.parts.sheets import remarks_on

    rows = [["", _quantity(line), "  " * (line.level - 1) + line.label, _last(line, names_families)] for line in lines]
    for line, text in zip(lines, aligned(rows, right=(1,)), strict=True):
        yield text
        yield from (f"      {remark}" for remark in remarks_on(line))


def _quantity(line: BomLine) -> str:
    return f"{'?' if line.quantity is None else line.quantity} {line.unit or '×'}"


def _last(line: BomLine, names_families: bool) -> str:
    return line.code or (f"({line.listed_by})" if names_families else "")
