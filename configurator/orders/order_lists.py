"""Finds the order codes in a text file or spreadsheet, and judges them row by row."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice
from typing import IO

from configurator.errors import ConfiguratorError, ParameterNeededError
from configurator.files.sheets import SAMPLE_ROWS, Sheet, read_sheets
from configurator.files.workbooks import column_letters, column_number
from configurator.library import Library
from configurator.orders.validate import validate
from configurator.orders.verdicts import read_and_judge, refusal
from configurator.results import Reason, Row, Verdict
from configurator.wording import did_you_mean, series

MAX_FILE_BYTES = 500_000_000
_SAMPLE_CODES = 200
_HEADING = re.compile(
    r"(?i)\b(?:c[oó]d|k[oó]d|order|bestell|arti[ckg]|item|part|produ[ckt]|r[eé]f|num|nr\b|no\b|n°|typ|sku|material"
    r"|bezeichn|d[eé]si|descr|commande|pedido|ordine)|код|артикул|型号|型番|品番|编号|代码|订货|コード|코드"
)


class OrderList:
    def __init__(
        self,
        library: Library,
        file: IO[bytes],
        name: str,
        column: str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        separator: str | None = None,
    ) -> None:
        if file.seek(0, 2) > MAX_FILE_BYTES:
            raise ConfiguratorError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. Split it.")
        separator = {"tab": "\t", "\\t": "\t", "none": ""}.get(separator or "", separator)
        if separator is not None and (len(separator) > 1 or separator in ('"', "\n", "\r")):
            raise ConfiguratorError("A separator is one sign such as ; or the word tab or none.")
        self.name = name
        self.notes: list[str] = []
        """What was assumed in reading the file."""
        self._library = library
        self._glance = lru_cache(4096)(lambda text: read_and_judge(library, text).verdict)
        self.sheet = self._choose_sheet(read_sheets(file, name, encoding, separator), sheet)
        if self.sheet.separator == "," and not self.sheet.declared and self._commas_are_decimal():
            (self.sheet,) = read_sheets(file, name, encoding, "")
        self._sample = list(islice(self.sheet.rows(), SAMPLE_ROWS))
        self.column = self._find_column() if column is None else self._named_column(column)
        self.header_row, self._first_row = self._find_header()
        widths = Counter(len(row) for row in self._sample if _filled(row))
        self._width = (
            len(self._sample[self.header_row - 1])
            if self.header_row
            else max(widths, key=lambda each: (widths[each], -each), default=1)
        )
        self.notes += self._assumptions(guessed_encoding=not encoding)

    def _assumptions(self, guessed_encoding: bool) -> Iterator[str]:
        if guessed_encoding and self.sheet.encoding and not self.sheet.encoding.startswith("utf"):
            yield f"The file is not Unicode, and is read as {self.sheet.encoding}. --encoding names another."
        if self.header_row:
            letters, heading = column_letters(self.column + 1), _cell(self._sample[self.header_row - 1], self.column)
            yield f'Row {self.header_row} is the header; the codes are in column {letters} ("{heading[:40]}").'
        above = enumerate(self._sample[: self._first_row - 1], 1)
        if titles := [str(at) for at, row in above if _filled(row) and at != self.header_row]:
            yield f"Taken as a title and not checked: row {series(titles)}."

    def rows(self, *, suggest: bool = True) -> Iterator[Row]:
        """Every row of the sheet, in order."""
        judge = lru_cache(4096)(partial(validate, self._library, suggest=suggest))
        for number, cells in enumerate(self.sheet.rows(), 1):
            text = _cell(cells, self.column)
            if number < self._first_row or not (text or _filled(cells)):
                yield Row(number, cells, None)
            elif not text:
                yield Row(number, cells, refusal("", "no-code", "This row has data but no order code."))
            elif self.sheet.separator == "," and len(cells) <= self._width and self._is_printed_with_comma(cells):
                yield Row(number, cells, self._in_doubt(cells[self.column], ",".join(cells[self.column :][:2])))
            elif self.sheet.separator == "," and len(cells) > self._width:
                cells, doubt = self._mended(cells)
                yield Row(number, cells, doubt or judge(_cell(cells, self.column)))
            else:
                yield Row(number, cells, judge(text))

    def annotate(self, file: IO[bytes], format: str, *, suggest: bool = True) -> Iterator[Row]:
        """Like `rows`, and writes them with their verdicts as csv, tsv or xlsx. Take every row to finish the file."""
        from configurator.orders.annotate import annotated

        return annotated(self.sheet, self.rows(suggest=suggest), self.column, self.header_row, file, format)

    def _is_code(self, text: str) -> bool:
        return bool(text) and self._glance(text).family is not None

    def _is_whole(self, text: str) -> bool:
        return self._glance(text.strip()).code is not None

    def _mended(self, cells: list[str]) -> tuple[list[str], Verdict | None]:
        """A row that is too long may have been split at a decimal comma in its code."""
        at = self.column
        for end in range(min(len(cells), at + 1 + len(cells) - self._width), at + 1, -1):
            joined = ",".join(cells[at:end])
            if self._is_whole(joined):
                if not self._is_whole(cells[at]):
                    return [*cells[:at], joined, *cells[end:]], None
                return cells, self._in_doubt(cells[at], joined, "This row has a cell too many, so its code")
        return cells, None

    def _in_doubt(self, cell: str, joined: str, subject: str = "The code in this row") -> Verdict:
        reasons = (Reason("ambiguous-row", f"{subject} may be {cell} or {joined}. Put it in quotes.", "", None, None),)
        return Verdict(cell, "invalid", self._glance(joined).family, None, {}, reasons)

    def _is_printed_with_comma(self, cells: list[str]) -> bool:
        """Whether the code's cell and the next one together are a code that has a comma as it is printed."""
        pair = cells[self.column :][:2]
        if len(pair) < 2 or not self._library.prints_commas:
            return False
        together = self._glance(",".join(pair).strip())
        return together.status != "invalid" and (together.code or "").count(",") > pair[0].count(",")

    def _commas_are_decimal(self) -> bool:
        """Whether the file has a code a line, some with a decimal comma."""
        rows = [row for row in islice(self.sheet.rows(), _SAMPLE_CODES) if _filled(row)]
        split = [row for row in rows if len(row) > 1]
        whole = [row for row in split if self._is_whole(",".join(row))]
        if not whole or any(self._is_whole(cell) for row in split if row not in whole for cell in row):
            return False
        if not self._is_code(rows[0][0]) and len(rows[0]) > 1:
            return False
        if all("," in (self._glance(",".join(row).strip()).code or "") for row in whole):
            return True
        if (
            not self.name.lower().endswith(".csv")
            or len(split) < len(rows)
            or not all(self._is_whole(row[0]) for row in whole)
        ):
            return True
        self.notes.append("The number after each comma is read as a column. If it is a decimal, use --separator none.")
        return False

    def _scores(self, sheet: Sheet) -> Counter[int]:
        """How much each column looks like codes, in the first rows that have any."""
        scores: Counter[int] = Counter()
        rows = 0
        for row in sheet.rows():
            for at, cell in enumerate(row):
                if type(cell) is str and self._is_code(cell.strip()):
                    # A description that mentions a type is no rival to a column of whole codes.
                    scores[at] += 10 if self._is_whole(cell) else 1
            rows += bool(scores)
            if rows == _SAMPLE_CODES:
                break
        return scores

    def _choose_sheet(self, sheets: list[Sheet], wanted: str | None) -> Sheet:
        names = [sheet.name for sheet in sheets if sheet.name]
        if wanted is not None:
            for at, sheet in enumerate(sheets, 1):
                if wanted.casefold() == sheet.name.casefold() or (wanted == str(at) and wanted not in names):
                    return sheet
            raise ConfiguratorError(f"{self.name} has no sheet {wanted}. {did_you_mean(wanted, names, 'sheets')}")
        if not sheets:
            raise ConfiguratorError(f"{self.name} is empty.")
        found = sheets if len(sheets) == 1 else [sheet for sheet in sheets if self._scores(sheet)]
        if len(found) != 1:
            which = (
                f"order codes on the sheets {series(each.name for each in found)}"
                if found
                else f"no order codes on {series(names, 'or')}"
            )
            raise ParameterNeededError("sheet", f"{self.name} has {which}.", "Say which")
        if len(sheets) > 1:
            self.notes.append(f"The codes are on the sheet {found[0].name}.")
        return found[0]

    def _find_column(self) -> int:
        used = {at for row in self._sample for at, cell in enumerate(row) if cell.strip()}
        if len(used) <= 1 and (used or len(self._sample) < SAMPLE_ROWS):
            return min(used, default=0)
        scores = self._scores(self.sheet)
        found = sorted(at for at, score in scores.items() if score * 4 >= max(scores.values()))
        if len(found) == 1:
            return found[0]
        if not found:
            raise ParameterNeededError("column", f"No column of {self.name} holds order codes.", "Name one")
        first = [next((text for row in self._sample if (text := _cell(row, at))), "") for at in found]
        columns = series(f'{column_letters(at + 1)} ("{text[:40]}")' for at, text in zip(found, first, strict=True))
        raise ParameterNeededError("column", f"{self.name} has order codes in the columns {columns}.", "Say which")

    def _named_column(self, wanted: str) -> int:
        key = " ".join(wanted.split()).casefold()
        for row in self._sample[:50]:
            found = [at for at, cell in enumerate(row) if " ".join(cell.split()).casefold() == key]
            if found and not key.isdigit() and not any(self._is_code(cell.strip()) for cell in row):
                if len(found) > 1:
                    letters = series((column_letters(at + 1) for at in found), "or")
                    raise ParameterNeededError(
                        "column", f"Several columns of {self.name} are headed {wanted}.", "Say", letters
                    )
                return found[0]
        number = column_number(key) if re.fullmatch("[a-z]{1,3}", key) else 0
        number = int(key) if re.fullmatch("[0-9]{1,5}", key) else number
        if not 1 <= number <= max(map(len, self._sample), default=1):
            headings = filter(None, map(str.strip, max(self._sample[:20], key=_filled, default=[])))
            raise ConfiguratorError(f"{self.name} has no column {wanted}. {did_you_mean(wanted, headings, 'columns')}")
        return number - 1

    def _find_header(self) -> tuple[int, int]:
        """The header's row number or 0, and the first row of data. In doubt a row is data, so that it is reported."""
        above = []
        for row in self._sample[:50]:
            if any(self._is_code(cell.strip()) for cell in row):
                break
            above.append(row)
        width = max(map(_filled, self._sample[: len(above) + 50]), default=1)
        plain_text = width == 1 and bool(self.sheet.encoding) and not self.name.lower().endswith((".csv", ".tsv"))

        def merit(number: int) -> tuple[int, bool, int] | None:
            row = above[number - 1]
            text = _cell(row, self.column)
            known = bool(_HEADING.search(text))
            if (
                not text
                or any(re.fullmatch(r"[-0-9.,: /]+", cell) for cell in row if cell.strip())
                or _filled(row) * 2 <= width
            ):
                return None
            if (plain_text and not all(map(_HEADING.search, text.split()))) or (
                re.search("[0-9]", text) and (width == 1 or not known)
            ):
                return None
            return _filled(row), known, number if known else -number

        merits = {number: found for number in range(1, len(above) + 1) if (found := merit(number))}
        if merits:
            header = max(merits, key=merits.__getitem__)
            return header, header + 1
        return 0, 1 + next((at for at, row in enumerate(above) if _filled(row) > (width > 1)), len(above))


def _cell(row: list[str], at: int) -> str:
    return row[at].strip() if at < len(row) else ""


def _filled(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip(" \t\r\n\xa0\u200b\ufeff"))
