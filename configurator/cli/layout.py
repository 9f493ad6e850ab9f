"""Lays text out for the terminal, in wrapped lines or aligned columns."""

import re
import shutil
import textwrap
from collections.abc import Iterator

_MIN_WIDTH = 40
_HANGING = "  "
_BEFORE_A_UNIT = re.compile(r"(?<=[0-9]) (?=[%°]|[^\W\d]{1,4}\b)")
_NO_BREAK = "\ue000"


def wrap(text: str, indent: str = "", first: str | None = None) -> Iterator[str]:
    """Wraps a text without cutting a word, or a number from its unit. `first` replaces the first line's indent."""
    lines = textwrap.wrap(
        _BEFORE_A_UNIT.sub(_NO_BREAK, text),
        max(shutil.get_terminal_size().columns, _MIN_WIDTH),
        initial_indent=indent if first is None else first,
        subsequent_indent=indent + _HANGING if first is None else indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return (line.replace(_NO_BREAK, " ") for line in lines)


def align(rows: list[list[str]], right: tuple[int, ...] = ()) -> list[str]:
    """Returns a line for each row. `right` has the positions of the columns that are flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]

    def padded(at: int, cell: str) -> str:
        return cell.rjust(widths[at]) if at in right else cell.ljust(widths[at])

    lines = []
    for row in rows:
        cells = [padded(at, cell) for at, cell in enumerate(row)]
        lines.append("  ".join(cells).rstrip())
    return lines
