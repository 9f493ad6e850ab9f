"""Joins the runs of a rich text into a cell, so that what is struck out or raised never joins a figure."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from configurator.files.sheets.cells import Cell

_SUPERSCRIPTS = str.maketrans("0123456789+-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾")


class TextRun(NamedTuple):
    """A piece of text in one font."""

    text: str
    is_struck: bool | None = None
    """This is `None` where the cell's font decides."""
    is_raised: bool = False


def split_runs(text: str, fonts: Sequence[tuple[int, TextRun]]) -> list[TextRun]:
    """Cuts a text where its fonts start. The binary formats count those offsets in UTF-16 units."""
    data = text.encode("utf-16-le", "replace")
    ends = [*(start for start, _ in fonts), len(data)]
    return [
        font._replace(text=data[2 * start : 2 * end].decode("utf-16-le", "replace"))
        for (start, font), end in zip([(0, TextRun("")), *fonts], ends, strict=True)
    ]


def whole_text(runs: Iterable[TextRun]) -> str:
    """Joins the runs. A superscript after a digit stays raised, since it may be a footnote mark."""
    text = ""
    for run in runs:
        text += run.text.translate(_SUPERSCRIPTS) if run.is_raised and text[-1:].isdigit() else run.text
    return text


def struck_text(runs: Iterable[TextRun]) -> str:
    """Joins what is struck out, with a space between passages that do not touch."""
    passages = (whole_text(group).strip() for is_struck, group in groupby(runs, lambda run: run.is_struck) if is_struck)
    return " ".join(filter(None, passages))


def rich_cell(runs: Sequence[TextRun], is_font_struck: bool = False, before: str = "", after: str = "") -> Cell:
    """Makes a cell of what is not struck out, or of the whole text if all is. It stands between the two affixes."""
    runs = [run._replace(is_struck=is_font_struck) if run.is_struck is None else run for run in runs]
    struck = struck_text(runs)
    left = whole_text(run for run in runs if not run.is_struck).strip()
    cell = Cell(before + (left if struck and left else whole_text(runs)) + after)
    if struck:
        cell.struck = struck if left else str(cell)
    return cell
