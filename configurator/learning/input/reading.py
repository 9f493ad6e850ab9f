"""Reads an article list as headings and rows, without knowing what its codes look like."""

import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import PurePath
from typing import IO, NamedTuple

from configurator.errors import ConfiguratorError, ParameterNeededError
from configurator.files.sheets.cells import SAMPLE_ROWS, Sheet
from configurator.files.sheets.formats import format_of
from configurator.files.sheets.opening import stored_sheets
from configurator.files.sheets.separated import is_ruled
from configurator.files.sheets.text_files import FIXED_WIDTH, TextFile
from configurator.files.text import certain_encoding
from configurator.learning.hints import LearnHints
from configurator.learning.segments import shape_of
from configurator.model.unit_names import find_unit
from configurator.orders.lists import vocabulary
from configurator.orders.lists.choosing import name_sheets, named_sheet, notes_on_sheet, parse_separator
from configurator.orders.lists.code_cells import HEADER_WITHIN, cell_at, filled, heading_key
from configurator.orders.lists.order_list import MAX_FILE_BYTES
from configurator.orders.lists.row_ledger import name_rows
from configurator.tables.headings import split_heading

MAX_ROWS = 1_000_000
MAX_COLUMNS = 200
_SHORTEST_LIST = 4
"""A sheet with fewer rows is a cover or a note, if another has more."""
_NUMBER = re.compile(r"[-+]?[0-9.,' ]+")
_BRACKETED = re.compile(r"[(\[].*[)\]]")


class ListRow(NamedTuple):
    number: int
    cells: list[str]


class ArticleList(NamedTuple):
    name: str
    source: str
    """How rules and tables cite the list."""
    headings: list[str]
    """There is one for each column. Without a header, they are empty."""
    rows: list[ListRow]
    separator: str
    notes: list[str]


def read_list(file: IO[bytes], name: str, hints: LearnHints) -> ArticleList:
    if file.seek(0, 2) > MAX_FILE_BYTES:
        raise ConfiguratorError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. Split it.")
    sheet, notes = _choose_sheet(file, name, hints)
    notes += notes_on_sheet(sheet, hints.encoding)
    rows = _filled_rows(sheet, name)
    header_at = _find_header([row.cells for row in rows[:SAMPLE_ROWS]], hints.column)
    if header_at is None:
        headings = [""] * _usual([len(row.cells) for row in rows], is_longest=not sheet.separator)
        notes.append("The list has no header, so its columns go by their letters.")
    else:
        notes += _not_read("a title", rows[:header_at])
        notes.append(f"Row {rows[header_at].number} is the header.")
        headings, rows = _take_header(rows[header_at:], is_ragged=not sheet.separator)
    rows = _without_totals_and_headers(rows, headings, notes)
    if not rows:
        raise ConfiguratorError(f"{name} holds no articles.")
    if len(headings) > MAX_COLUMNS:
        raise ConfiguratorError(f"{name} has more than the limit of {MAX_COLUMNS} columns. Remove some.")
    source = PurePath(name).name + (f", sheet {sheet.name}" if sheet.name else "")
    return ArticleList(name, source, headings, rows, sheet.separator, notes)


def _filled_rows(sheet: Sheet, name: str) -> list[ListRow]:
    numbered = (ListRow(number, cells) for number, cells in enumerate(sheet.rows(), 1))
    rows = list(islice((row for row in numbered if _has_content(row.cells)), MAX_ROWS + 1))
    if not rows:
        raise ConfiguratorError(f"{name} is empty.")
    if len(rows) > MAX_ROWS:
        raise ConfiguratorError(f"{name} has more than the limit of {MAX_ROWS} rows. Split it.")
    return rows


def _has_content(cells: list[str]) -> bool:
    return bool(filled(cells)) and not is_ruled("".join(cells))


def _usual(counts: Sequence[int], is_longest: bool = False) -> int:
    return max(counts) if is_longest else max(Counter(counts).items(), key=lambda each: (each[1], each[0]))[0]


def _not_read(what: str, rows: Sequence[ListRow]) -> list[str]:
    runs = [range(row.number - 1, row.number) for row in rows]
    return [f"Taken as {what} and not learnt: {name_rows(runs)}."] if rows else []


# The sheet


def _choose_sheet(file: IO[bytes], name: str, hints: LearnHints) -> tuple[Sheet, list[str]]:
    format = format_of(file, name)
    sheets = [_split_text(file, name, hints)] if format == "text" else stored_sheets(file, name, format, hints.encoding)
    if format == "mail":
        sheets = [_table_in_mail(sheets[0], name, hints)]
    if not sheets:
        raise ConfiguratorError(f"{name} is empty.")
    chosen = _sheet_with_articles(sheets, name) if hints.sheet is None else named_sheet(sheets, hints.sheet, name)
    others = [each for each in sheets if each is not chosen]
    return chosen, [f"Not read: the {name_sheets(others)}."] if others else []


def _table_in_mail(mail: Sheet, name: str, hints: LearnHints) -> Sheet:
    """A mail comes as lines, with tabs between the cells of a table. Its subject is no part of the list."""
    text = "\n".join(map("\t".join, mail.rows()))
    body = io.BytesIO(re.sub("^Subject:.*", "", text).encode())
    return _split_text(body, name, replace(hints, encoding="utf-8"))._replace(attachments=mail.attachments)


def _sheet_with_articles(sheets: list[Sheet], name: str) -> Sheet:
    visible = [sheet for sheet in sheets if not sheet.is_hidden]
    if not visible:
        raise ParameterNeededError(
            "sheet", f"Only the hidden {name_sheets(sheets)} of {name} holds anything.", "Name it"
        )
    found = [sheet for sheet in visible if len(_sample(sheet)) >= _SHORTEST_LIST] or visible
    if len(found) > 1:
        raise ParameterNeededError("sheet", f"{name} has lists on the {name_sheets(found)}.", "Say which")
    return found[0]


def _sample(sheet: Sheet) -> list[list[str]]:
    return list(islice(filter(_has_content, sheet.rows()), HEADER_WITHIN))


def _split_text(file: IO[bytes], name: str, hints: LearnHints) -> Sheet:
    text = TextFile(file, name, hints.encoding or certain_encoding(file, name))
    likeliest, *others = text.sheets(parse_separator(hints.separator))
    if likeliest.is_separator_stated or likeliest.separator not in ("", ","):
        return likeliest
    sample = _sample(likeliest)
    header_at = _find_header(sample, hints.column) if sample else None
    if header_at is not None and len(filled(sample[header_at])) > 1:
        return likeliest
    is_lined_up = sum(bool(re.search(r"\S  +\S", ",".join(row))) for row in sample) * 2 > len(sample)
    lined_up = [sheet for sheet in others if sheet.format == FIXED_WIDTH and is_lined_up]
    if lined_up:
        return max(lined_up, key=_count_full_columns)
    if header_at is not None:
        return text.separated_by("") if len(sample[header_at]) == 1 else likeliest
    if sample and all(len(row) == 1 or _may_be_one_number(row) for row in sample) and likeliest.separator:
        problem = f"The commas in {name} may be part of the codes, or stand between columns."
        raise ParameterNeededError("separator", problem, "Say", "none or --separator ,")
    return likeliest


def _count_full_columns(sheet: Sheet) -> int:
    return _usual([len(filled(row)) for row in _sample(sheet)])


def _may_be_one_number(row: list[str]) -> bool:
    return len(row) == 2 and row[0][-1:].isdigit() and row[1][:1].isdigit()


# The header


def _find_header(sample: list[list[str]], named_column: str | None) -> int | None:
    """Returns the row that is most like a header, among those above the first row that is like the rest."""
    contents = Counter((at, cell.strip()) for row in sample for at, cell in enumerate(row))
    shapes = Counter((at, shape_of(cell)) for (at, cell) in contents.elements() if re.search("[0-9]", cell))
    width = _usual([len(filled(row)) for row in sample])

    def is_usual(at: int, cell: str) -> bool:
        recurs = contents[at, cell] > 1 and not vocabulary.is_heading(cell)
        return (
            recurs
            or bool(_NUMBER.fullmatch(cell))
            or (bool(re.search("[0-9]", cell)) and shapes[at, shape_of(cell)] > 1)
        )

    scores = []
    for row in sample[:HEADER_WITHIN]:
        cells = {at: cell.strip() for at, cell in enumerate(row) if cell.strip()}
        usual = sum(is_usual(at, cell) for at, cell in cells.items())
        is_known = sum(map(vocabulary.is_heading, cells.values())) > (width > 1)
        if usual * 2 >= len(cells) and len(cells) * 2 > width and not is_known:
            break
        is_named = len(named_column or "") > 1 and heading_key(named_column or "") in map(heading_key, row)
        scores.append(_header_score(list(cells.values()), usual, width, is_named))
    else:
        # No row is like the rest, so only known words can tell a header.
        return next((at for at, row in enumerate(sample[:3]) if any(map(vocabulary.is_heading, filled(row)))), None)
    return scores.index(max(scores)) if any(scores) else None


def _header_score(cells: list[str], usual: int, width: int, is_named: bool) -> int:
    known = sum(map(vocabulary.is_heading, cells))
    with_digits = sum(bool(re.search("[0-9]", cell)) for cell in cells)
    if not (is_named or known) and (len(cells) * 2 <= width or with_digits * 2 > len(cells)):
        return 0
    return len(cells) - usual + known + is_named * MAX_COLUMNS


def _take_header(rows: list[ListRow], is_ragged: bool) -> tuple[list[str], list[ListRow]]:
    """Returns the headings, with the units of a second header row, and the rows below."""
    header, body = rows[0].cells, rows[1:]
    width = max(len(header), _usual([len(row.cells) for row in body], is_ragged) if body else 0)
    headings = [" ".join(cell_at(header, at).split()) for at in range(width)]
    if body and all(map(_is_a_unit, filled(body[0].cells))):
        units = [cell_at(body[0].cells, at).strip("()[]") for at in range(width)]
        return [
            f"{name} [{unit}]" if unit not in ("", split_heading(name).unit) else name
            for name, unit in zip(headings, units, strict=True)
        ], body[1:]
    return headings, body


def _is_a_unit(cell: str) -> bool:
    text = cell.strip()
    return bool(_BRACKETED.fullmatch(text)) or text == "€" or (not text.isdigit() and find_unit(text) is not None)


def _without_totals_and_headers(rows: list[ListRow], headings: list[str], notes: list[str]) -> list[ListRow]:
    header = filled(headings)
    first = header[0] if header else None
    kept, repeats, totals = [], [], []
    for row in rows:
        cells = filled(row.cells)
        if cells[0].strip() == first and [" ".join(cell.split()) for cell in cells] == header:
            repeats.append(row)
        elif not cells[0][-1].isdigit() and vocabulary.names_a_total(" ".join(cells)):
            totals.append(row)
        else:
            kept.append(row)
    notes += _not_read("a header", repeats) + _not_read("a total", totals)
    return kept
