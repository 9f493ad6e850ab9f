"""Sheets and their cells. A cell is the text that it shows."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from configurator.errors import ConfiguratorError

TRUNCATION_MARK = " [cut here: too long]"
SAMPLE_ROWS = 2000
MAX_CELLS = 50_000_000
MAX_MERGED_CELLS = 2_000_000
SHEET_COLUMNS = 16_384
_MERGED_PAST_THE_EDGE = 64
_SUPERSCRIPTS = str.maketrans("0123456789+-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾")


class Cell(str):
    """A cell's text together with what else is known of the cell. Most cells are plain `str`."""

    value: object = None
    """The number, date or truth value that a workbook holds."""
    number_format: str = ""
    """How the workbook shows that number."""
    formula: str | None = None
    """The start of the formula that it comes from, which is empty where the file does not say."""
    fault: str = ""
    """Why the cell has no content, as the end of a sentence."""
    is_repeat: bool = False
    """Whether it only continues a merged cell."""
    spelling: str = ""
    """How a CSV file wrote it, if that has to be kept."""


_PLAIN = Cell()


def cell_details(cell: str) -> Cell:
    """Returns what is known of a cell besides its text. For a plain `str`, those are the defaults."""
    return cell if isinstance(cell, Cell) else _PLAIN


class Area(NamedTuple):
    """A rectangle of cells. Rows and columns count from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


class Sheet(NamedTuple):
    name: str
    stored_rows: Callable[[], Iterator[list[str]]]
    """Each call starts at the first row. Of a merged area, only the first cell is filled."""
    format: str = "text"
    """The kind of file that the sheet is in, such as text or xlsx."""
    separator: str = ""
    is_separator_stated: bool = False
    encoding: str = ""
    is_hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    merged: Sequence[Area] = ()
    has_comments: bool = False

    def rows(self, *, sideways: bool = False) -> Iterator[list[str]]:
        """Yields the rows, with a merged cell repeated in each of its rows and, if `sideways`, its columns."""
        return _repeat_merged_cells(self.stored_rows(), self.merged, sideways) if self.merged else self.stored_rows()


def _repeat_merged_cells(rows: Iterable[list[str]], merged: Sequence[Area], sideways: bool) -> Iterator[list[str]]:
    starting: dict[int, list[Area]] = {}
    for area in merged:
        starting.setdefault(area.top, []).append(area)
    running: dict[Area, str] = {}
    for at, cells in enumerate(rows):
        running = {area: text for area, text in running.items() if area.bottom >= at}
        running |= {area: _repeat(cells[area.left]) for area in starting.get(at, ()) if area.left < len(cells)}
        yield _fill_merged(cells, at, running, sideways) if running else cells


def _fill_merged(stored: list[str], row: int, running: dict[Area, str], sideways: bool) -> list[str]:
    cells = list(stored)
    # A row with nothing of its own is the lower half of a tall one, and a row with one cell is a caption.
    own = sum(1 for cell in cells if cell.strip())
    for area, text in running.items():
        is_top = area.top == row
        is_caption = is_top and own == 1 and len(running) == 1
        last = area.right if sideways and not is_caption else area.left
        for column in range(area.left + is_top, last + 1):
            cells += [""] * (column + 1 - len(cells))
            if own and not cells[column]:
                cells[column] = text
    return cells


def _repeat(cell: str) -> Cell:
    repeat = Cell(cell)
    vars(repeat).update(vars(cell_details(cell)), is_repeat=True)
    return repeat


def append_superscript(text: str, superscript: str) -> str:
    """Appends a superscript. After a digit it stays raised, so that a footnote mark does not join the figure."""
    return text + (superscript.translate(_SUPERSCRIPTS) if text[-1:].isdigit() else superscript)


def require_cell_limit(name: str, height: int, width: int, earlier: int = 0) -> None:
    """Refuses a sheet past the limit. It is held as one rectangle, so a few far-flung cells could fill the memory."""
    if earlier + height * width > MAX_CELLS:
        raise ConfiguratorError(
            f"{name} has a sheet of {height} rows by {width} columns, past the limit of {MAX_CELLS} cells."
        )


def clip_merged_areas(name: str, merged: Iterable[Area], height: int, width: int) -> list[Area]:
    """Clips merged areas near the last cells that hold something, and refuses too many merged cells."""
    cut = [
        area._replace(bottom=min(area.bottom, height - 1), right=min(area.right, width + _MERGED_PAST_THE_EDGE))
        for area in merged
    ]
    cut = [area for area in cut if area.top <= area.bottom and area.left <= area.right]
    if sum((area.bottom - area.top + 1) * (area.right - area.left + 1) for area in cut) > MAX_MERGED_CELLS:
        raise ConfiguratorError(f"{name} has more than the limit of {MAX_MERGED_CELLS} merged cells.")
    return cut


def column_number(letters: str) -> int:
    """Gives 1 for A, and 27 for AA."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""
