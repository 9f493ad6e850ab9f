"""Chooses the sheet that holds the orders, and for a text file the way in which its lines are split."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import IO, NamedTuple

from configurator.errors import ConfiguratorError, ParameterNeededError
from configurator.files.sheets.cells import SAMPLE_ROWS, Sheet
from configurator.files.sheets.formats import format_of
from configurator.files.sheets.opening import stored_sheets
from configurator.files.sheets.text_files import FIXED_WIDTH, TextFile
from configurator.files.text import certain_encoding
from configurator.orders.lists import code_cells, layouts, quantities, vocabulary
from configurator.orders.lists.code_cells import filled
from configurator.orders.lists.commas import CommaResolver
from configurator.orders.lists.hints import ListHints
from configurator.orders.lists.mail_lines import is_like_a_mail
from configurator.orders.lists.number_spotting import is_short
from configurator.orders.lists.row_ledger import name_rows
from configurator.orders.lists.spans import Likeness
from configurator.orders.lists.spotting import CodeSpotter
from configurator.wording import did_you_mean, series

MAIL = "mail"
_ROWS_SCORED = 200
_SEPARATOR_WORDS = {"tab": "\t", "\\t": "\t", "none": ""}


class _SplitFit(NamedTuple):
    """Measures how well a way of splitting lines suits a text."""

    has_header: bool
    codes: int
    is_table: bool


class SheetChooser:
    def __init__(self, name: str, hints: ListHints, spotter: CodeSpotter, commas: CommaResolver) -> None:
        self._name = name
        self._hints = hints
        self._spotter = spotter
        self._commas = commas
        self._notes: list[str] = []

    def choose(self, file: IO[bytes]) -> tuple[Sheet, list[Sheet], list[str]]:
        """Returns the sheet with the orders, all sheets, and notes on what was assumed."""
        separator = parse_separator(self._hints.separator)
        format = format_of(file, self._name)
        if format == "text":
            sheets = [self._split(file, separator)]
        else:
            sheets = stored_sheets(file, self._name, format, self._hints.encoding)
        if not sheets:
            raise ConfiguratorError(f"{self._name} is empty.")
        wanted = self._hints.sheet
        sheet = self._sheet_with_orders(sheets) if wanted is None else named_sheet(sheets, wanted, self._name)
        self._notes += self._notes_on_others([each for each in sheets if each is not sheet])
        self._notes += notes_on_sheet(sheet, self._hints.encoding)
        return sheet, sheets, self._notes

    # Text

    def _split(self, file: IO[bytes], separator: str | None) -> Sheet:
        text = TextFile(file, self._name, self._hints.encoding or certain_encoding(file, self._name))
        is_csv = self._name.lower().endswith((".csv", ".tsv"))
        if separator is None and not is_csv and self._is_running_text(text.as_lines()):
            return text.as_lines()._replace(format=MAIL if self._hints.find is None else "text")
        likeliest, *others = text.sheets(separator)
        if likeliest.separator == "," and not likeliest.is_separator_stated and self._keeps_commas(likeliest, is_csv):
            likeliest = text.separated_by("")
        best, best_fit = likeliest, self._measure_fit(likeliest)
        for sheet in others:
            fit = self._measure_fit(sheet)
            has_no_fewer = fit.codes >= best_fit.codes or (fit.has_header and not best_fit.has_header and fit.codes)
            if fit.is_table and has_no_fewer and fit[:2] > best_fit[:2]:
                best, best_fit = sheet, fit
        return best

    def _is_running_text(self, sheet: Sheet) -> bool:
        if self._hints.find or self._hints.column or self._hints.code:
            return bool(self._hints.find)
        lines = [line for (line,) in islice(sheet.rows(), _ROWS_SCORED)]
        has_header = any(layouts.count_headings(re.split(r"[\t;|,]| {2,}", line)) > 1 for line in lines[:1])
        is_mail = not has_header and is_like_a_mail(lines, self._spotter)
        if is_mail and self._hints.find is not None:
            self._notes.append("This looks like a mail. --find picks the codes out of running text.")
        return is_mail and self._hints.find is None

    def _keeps_commas(self, sheet: Sheet, is_csv: bool) -> bool:
        answer = self._commas.are_part_of_codes(list(islice(sheet.rows(), _ROWS_SCORED)), is_csv)
        if answer is None:
            self._notes.append(
                "The number after each comma is read as a column. If it is a decimal, use --separator none."
            )
        return bool(answer)

    def _measure_fit(self, sheet: Sheet) -> _SplitFit:
        rows = [cells for row in islice(sheet.rows(), _ROWS_SCORED) if (cells := filled(row))]
        if self._hints.code:
            has_headings = code_cells.has_headings(rows, self._hints.code)
            return _SplitFit(has_headings, 0, has_headings)
        with_code = [row for row in rows if any(self._spotter.is_code_or_number(cell.strip()) for cell in row)]
        has_header = any(layouts.count_headings(row) > 1 for row in rows)
        # Without a header, words after a code may be part of it. Numbers make it a table.
        numbered = [row for row in with_code if len(row) > 1 and any(map(quantities.is_quantity, row))]
        is_lined_up = sheet.format == FIXED_WIDTH and len(numbered) * 2 > len(with_code)
        return _SplitFit(has_header, len(with_code), has_header or is_lined_up)

    # Sheets

    def _sheet_with_orders(self, sheets: list[Sheet]) -> Sheet:
        visible = [sheet for sheet in sheets if not sheet.is_hidden]
        if not visible:
            problem = f"{self._name} shows nothing. Only the hidden {name_sheets(sheets)} holds anything."
            raise ParameterNeededError("sheet", problem, "To check it all the same, name it")
        found = visible if len(visible) == 1 else [sheet for sheet in visible if self._may_hold_orders(sheet)]
        if not found:
            names = series((sheet.name for sheet in visible), "or")
            raise ParameterNeededError("sheet", f"{self._name} has no order codes on {names}.", "Say which")
        if len(found) > 1:
            raise ParameterNeededError("sheet", f"{self._name} has orders on the {name_sheets(found)}.", "Say which")
        if len(sheets) > 1:
            self._notes.append(f"The codes are on the sheet {found[0].name}.")
        return found[0]

    def _may_hold_orders(self, sheet: Sheet) -> bool:
        sample = list(islice(sheet.rows(), SAMPLE_ROWS))
        if self._hints.code and code_cells.has_headings(sample, self._hints.code):
            return True
        return _is_headed_like_orders(sample) or any(
            self._spotter.codes_in(cell) or self._is_a_long_number(cell) for row in sheet.rows() for cell in row if cell
        )

    def _is_a_long_number(self, cell: str) -> bool:
        return not is_short(cell) and self._spotter.numbers.likeness(cell) is Likeness.WHOLE

    def _notes_on_others(self, others: list[Sheet]) -> Iterator[str]:
        hidden = [sheet for sheet in others if sheet.is_hidden]
        visible = [sheet for sheet in others if not sheet.is_hidden]
        with_orders = [sheet for sheet in visible if self._hints.sheet is not None and self._may_hold_orders(sheet)]
        without_orders = [sheet for sheet in visible if not any(sheet is each for each in with_orders)]
        if with_orders:
            yield f"Not checked, though it may hold orders too: the {name_sheets(with_orders)}."
        if without_orders:
            yield f"Not checked, since nothing there is like an order: the {name_sheets(without_orders)}."
        if hidden:
            yield f"Hidden and not checked: the {name_sheets(hidden)}."


def named_sheet(sheets: list[Sheet], wanted: str, file_name: str) -> Sheet:
    names = [sheet.name for sheet in sheets if sheet.name]
    for at, sheet in enumerate(sheets, 1):
        if wanted.casefold() == sheet.name.casefold() or (wanted == str(at) and wanted not in names):
            return sheet
    raise ConfiguratorError(f"{file_name} has no sheet {wanted}. {did_you_mean(wanted, names, 'sheets')}")


def notes_on_sheet(sheet: Sheet, stated_encoding: str | None) -> Iterator[str]:
    """Says what the sheet has that is not read, or not read as the user may expect."""
    if sheet.has_comments:
        yield "The sheet has comments, which are not read."
    if sheet.has_conditional_strikes:
        yield "A conditional format may strike cells out. It is not followed, so look at the sheet."
    if sheet.attachments:
        yield f"Attached and not checked: {series(sheet.attachments)}."
    if sheet.hidden_rows:
        yield f"Hidden or filtered out, and read all the same: {name_rows(sheet.hidden_rows)}."
    if not stated_encoding and sheet.encoding and not sheet.encoding.startswith("utf"):
        yield f"The file is not Unicode, and is read as {sheet.encoding}. --encoding names another."


def parse_separator(given: str | None) -> str | None:
    separator = _SEPARATOR_WORDS.get(given or "", given)
    if separator is not None and (len(separator) > 1 or separator in ('"', "\n", "\r")):
        raise ConfiguratorError("A separator is one sign such as ; or the word tab or none.")
    return separator


def _is_headed_like_orders(sample: list[list[str]]) -> bool:
    """Tells whether something stands under a heading for codes, beside one for quantities or as the only column."""
    for number, row in enumerate(sample[: code_cells.HEADER_WITHIN], 1):
        columns = [at for at, cell in enumerate(row) if vocabulary.heads_codes(cell)]
        is_header = any(map(vocabulary.heads_quantities, row)) or (number == 1 and len(filled(row)) == 1)
        if is_header and any(code_cells.cell_at(below, at) for at in columns for below in sample[number:]):
            return True
    return False


def name_sheets(sheets: list[Sheet]) -> str:
    return f"{'sheet' if len(sheets) == 1 else 'sheets'} {series(sheet.name for sheet in sheets)}"
