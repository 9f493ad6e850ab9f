"""Locates the code in a row: in one column, or in several that a pattern joins."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from configurator.errors import ConfiguratorError, ParameterNeededError
from configurator.files.sheets.cells import column_letters, column_number
from configurator.wording import did_you_mean, series

HEADER_WITHIN = 200
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


class CodeCells(NamedTuple):
    columns: tuple[int, ...]
    fixed: tuple[str, ...] = ("", "")
    """These texts stand before, between and after the cells."""

    def text(self, row: list[str]) -> str:
        """Joins the cells. Empty ones at the end are dropped with the text before them, like an unwanted suffix."""
        if self.fixed == ("", ""):
            return cell_at(row, self.columns[0])
        parts = [cell_at(row, column) for column in self.columns]
        while parts and not parts[-1]:
            parts.pop()
        if not parts:
            return ""
        return "".join(before + part for before, part in zip(self.fixed, parts, strict=False)) + self.fixed[-1]


def cell_at(row: list[str], column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell.strip(" \t\r\n\xa0\u200b\ufeff")]


def _headings_in(pattern: str) -> list[str]:
    headings = _PLACEHOLDER.findall(pattern)
    if not headings or not all(map(str.strip, headings)) or re.search("[{}]", _PLACEHOLDER.sub("", pattern)):
        raise ConfiguratorError('A code is joined from headings in braces, as in "{Size}/{Type}".')
    return headings


def has_headings(sample: Sequence[list[str]], pattern: str) -> bool:
    return row_with_headings(sample, _headings_in(pattern)) > 0


def locate_by_pattern(sample: Sequence[list[str]], pattern: str, name: str) -> tuple[CodeCells, int]:
    columns, header_row = _find_columns(sample, _headings_in(pattern), name)
    return CodeCells(columns, tuple(_PLACEHOLDER.split(pattern)[::2])), header_row


def locate_by_name(sample: Sequence[list[str]], column: str, name: str) -> tuple[CodeCells, int]:
    columns, header_row = _find_columns(sample, [column], name)
    return CodeCells(columns), header_row


def heading_key(heading: str) -> str:
    return " ".join(heading.split()).casefold()


def row_with_headings(sample: Sequence[list[str]], headings: Sequence[str]) -> int:
    """Returns the number of the first row that holds most of the headings, or 0 if none holds any."""
    wanted = {key for key in map(heading_key, headings) if not key.isdigit()}
    held = [len(wanted.intersection(map(heading_key, row))) for row in sample[:HEADER_WITHIN]]
    return held.index(max(held)) + 1 if any(held) else 0


def _find_columns(sample: Sequence[list[str]], headings: Sequence[str], name: str) -> tuple[tuple[int, ...], int]:
    header_row = row_with_headings(sample, headings)
    header = sample[header_row - 1] if header_row else []
    return tuple(find_column(sample, header, heading, name) for heading in headings), header_row


def find_column(sample: Sequence[list[str]], header: list[str], wanted: str, name: str, flag: str = "column") -> int:
    """Finds a column by its heading, its letter or its number."""
    key = heading_key(wanted)
    found = [at for at, cell in enumerate(header) if heading_key(cell) == key and not key.isdigit()]
    if len(found) > 1:
        letters = series((column_letters(at + 1) for at in found), "or")
        raise ParameterNeededError(flag, f"Several columns of {name} are headed {wanted}.", "Say", letters)
    if found:
        return found[0]
    at = column_at(key)
    if at is None or at >= max(map(len, sample), default=1):
        widest = header or max(sample[:20], key=lambda row: len(filled(row)), default=[])
        hint = did_you_mean(wanted, map(str.strip, filled(widest)), "columns")
        raise ConfiguratorError(f"{name} has no column {wanted[:80]}. {hint}")
    return at


def column_at(name: str) -> int | None:
    """Gives 0 for A or 1, and `None` for what is neither a column's letter nor its number."""
    if re.fullmatch("[A-Za-z]{1,3}", name):
        return column_number(name) - 1
    return int(name) - 1 if re.fullmatch("[1-9][0-9]{0,4}", name) else None
