"""Judges the rows of a list: the code in each, and any code that stands in another of its cells."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import compress

from configurator.codes.normalise import normalise
from configurator.codes.text_matchers import shape_of
from configurator.files.sheets.cells import TRUNCATION_MARK, Sheet, cell_details, column_letters
from configurator.files.sheets.text_files import FIXED_WIDTH
from configurator.orders.lists import quantities, remarks, vocabulary
from configurator.orders.lists.code_cells import cell_at
from configurator.orders.lists.columns import Role
from configurator.orders.lists.commas import CommaResolver
from configurator.orders.lists.cross_checks import are_of_two_kinds, cross_check, doubt_among_other_numbers
from configurator.orders.lists.layouts import PLACEHOLDERS, ListLayout, blank_columns
from configurator.orders.lists.number_spotting import is_bare
from configurator.orders.lists.quantities import NOT_STATED, OrderQuantity, QuantityReader, order_row
from configurator.orders.lists.remarks import Remarks
from configurator.orders.lists.row_kinds import RowClassifier
from configurator.orders.lists.spans import Likeness
from configurator.orders.verdicts import unknown_verdict
from configurator.results import Row, Verdict

_NO_CODE = unknown_verdict("", "no-code", "This row has data but no order code.")


class TableOrders:
    def __init__(
        self,
        sheet: Sheet,
        layout: ListLayout,
        commas: CommaResolver,
        checker: Remarks,
        reader: QuantityReader,
        judge: Callable[[str], Verdict],
    ) -> None:
        self._sheet = sheet
        self._layout = layout
        self._columns = layout.columns
        self._commas = commas
        self._spotter = commas.spotter
        self._checker = checker
        self._reader = reader
        self._judge = judge
        self._kinds = RowClassifier(layout)
        self._column = layout.code.columns[0]
        self._is_joined = layout.code.fixed != ("", "")
        self._usual_unit = self._columns.unit_in_heading
        self._lacks_quantities = self._columns.quantity is None and not self._columns.candidates
        self._no_quantities = {each.at for each in self._columns.all if each.is_no_quantity}
        self._counts = (layout.position, self._columns.quantity)
        self._titles = self._without_codes(self._kinds.title_text)
        self._titles_count = [self._titles] if self._lacks_quantities and quantities.find_mentions(self._titles) else []
        self._titles_matter = bool(self._titles_count or checker.may_request(self._titles))
        self._width = layout.width
        self._is_other = [at not in (*layout.code.columns, *layout.second, *layout.own) for at in range(layout.width)]
        self._descriptions = [at for at, role in self._columns.roles.items() if role is Role.NAMES]
        self._is_quiet = lru_cache(4096)(self._has_quiet_shape)
        self._in_cell = lru_cache(4096)(reader.in_cell) if sheet.format == "text" else reader.in_cell
        self._may_matter = lru_cache(4096)(self._may_be_remark)

    def rows(self) -> Iterator[Row]:
        """Yields a result for each row of the sheet, followed by one for each further code in that row."""
        for number, cells in enumerate(self._sheet.rows(sideways=self._is_joined), 1):
            row = self._main_row(number, cells)
            if row.verdict and self._is_plain(cells):
                yield row
                continue
            others = self._other_cells(row)
            yield self._with_doubts(row, row.verdict, others) if row.verdict else row
            if others and self._spotter.may_hold_code("\n".join(others.values())):
                yield from self._further_codes(row, others)

    def _is_plain(self, cells: list[str]) -> bool:
        """Tells quickly that a row holds no remark and no further code, as most rows do."""
        if len(cells) != self._width or self._titles_matter or cells[-1].endswith(TRUNCATION_MARK):
            return False
        if self._sheet.format != "text" and any(cell_details(cell).struck for cell in cells):
            return False
        text = "\0".join(compress(cells, self._is_other))
        may_name_a_number = self._spotter.has_numbers and any(map(self._codes_in, text.split("\0")))
        return self._is_quiet(shape_of(text)) and not (
            self._spotter.prefilter.names_a_family(text) or may_name_a_number
        )

    def _codes_in(self, cell: str) -> list[str]:
        """Outside the columns of codes, a bare figure is no article number."""
        return [] if self._spotter.has_numbers and is_bare(cell.strip()) else self._spotter.codes_in(cell)

    def _has_quiet_shape(self, shape: str) -> bool:
        """Rows that differ only in their digits get the same answer, so it is cached by their shape."""
        cells = shape.split("\0")
        columns = list(compress(range(self._width), self._is_other))
        if self._spotter.prefilter.is_shaped_like_a_code(shape):
            return False
        return len(cells) == max(len(columns), 1) and not any(
            cell and (at not in self._columns.roles or self._may_matter(at, cell) or self._may_count(at, cell))
            for at, cell in zip(columns, cells, strict=False)
        )

    def _may_count(self, at: int, cell: str) -> bool:
        is_free = at not in self._no_quantities and self._columns.roles[at] is not Role.IGNORED
        return self._lacks_quantities and is_free and re.search(r"\d", cell) is not None

    def _other_cells(self, row: Row) -> dict[int, str]:
        """Returns the cells by column, except the code, the verdicts of an earlier check, and plain counts."""
        own, code = self._layout.own, (*self._layout.code.columns, *self._layout.second) if row.verdict else ()
        return {
            at: cell
            for at, cell in enumerate(row.cells)
            if cell and at not in code and not (at in self._counts and cell.isdigit()) and at not in own
        }

    def _main_row(self, number: int, cells: list[str]) -> Row:
        doubt = None
        if self._sheet.separator == "," and not self._is_joined:
            cells, doubt = self._commas.rejoin(cells, self._column, self._layout.width)
        text = self._layout.code.text(cells)
        verdict, quantity = self._judge_cell(text) if text else (_NO_CODE, NOT_STATED)
        if self._spotter.has_numbers and number != self._layout.header_row:
            verdict = self._cross_checked(verdict, cells)
        may_be_no_order = verdict.family is None or (self._is_joined and verdict.status == "invalid")
        if may_be_no_order or number <= len(self._layout.opening):
            kind = self._kinds.classify(number, blank_columns(cells, self._layout.own))
            if kind != "order":
                return Row(number, cells, None, kind)
        if verdict.family is None or self._is_joined:
            doubt = self._cell_error(number, cells, text)
        elif self._sheet.format == FIXED_WIDTH and not self._layout.header_row:
            doubt = self._check_column_gap(cells, text)
        stated = self._read_quantity(cells)
        return order_row(
            number,
            cells,
            doubt or verdict,
            stated if quantity is NOT_STATED else quantities.reconcile(quantity, stated),
        )

    def _cross_checked(self, verdict: Verdict, cells: list[str]) -> Verdict:
        texts = [verdict.input] if _says_something(verdict.input) else []
        for at, whose in self._layout.second.items():
            text = cell_at(cells, at)
            # Only some of another party's numbers may be on file.
            if _says_something(text) and (not whose or self._spotter.numbers.readings(text)):
                texts.append(text)
        for at in self._descriptions if texts else ():
            texts += [text for text in self._codes_in(cell_at(cells, at)) if self._restates(verdict, text)]
        if texts and texts != [verdict.input]:
            return cross_check(texts, self._judge, self._spotter)
        party = self._layout.party
        return doubt_among_other_numbers(verdict, party, self._spotter) if party else verdict

    def _restates(self, verdict: Verdict, text: str) -> bool:
        """A description may give the type of a row's number, or the number of its type."""
        return self._spotter.is_code_or_number(text) and are_of_two_kinds(verdict.input, text, self._spotter)

    def _read_quantity(self, cells: list[str]) -> OrderQuantity:
        at, unit_at = self._columns.quantity, self._columns.unit
        if at is None or at >= len(cells):
            return NOT_STATED
        if len(cells) > self._layout.width and self._sheet.separator and any(cells[self._layout.width :]):
            return OrderQuantity(doubt="The row has more cells than the header, so its quantity is not certain.")
        if self._sheet.merged and cell_details(cells[at]).is_repeat:
            return OrderQuantity(doubt="The quantity is merged with the row above, and counted there.")
        unit = "" if unit_at is None else cell_at(cells, unit_at)
        return self._in_cell(cells[at], unit or self._usual_unit)

    def _judge_cell(self, text: str) -> tuple[Verdict, OrderQuantity]:
        verdict = self._judge(text)
        is_unread = verdict.status in ("invalid", "unknown") and verdict.code is None
        if is_unread and (first := quantities.find_leading(text)):
            rest = self._judge(text[first.end :])
            if rest.code or not verdict.family or self._spotter.likeness(rest.input) >= Likeness.NEAR:
                return rest, self._reader.in_text(first)
        return verdict, NOT_STATED

    def _cell_error(self, number: int, cells: list[str], text: str) -> Verdict | None:
        for at in self._layout.code.columns:
            if at < len(cells) and (fault := cell_details(cells[at]).fault):
                return unknown_verdict(text, "error-cell", f"Cell {column_letters(at + 1)}{number} {fault}.")
        return None

    def _check_column_gap(self, cells: list[str], text: str) -> Verdict | None:
        following = next(filter(None, cells[self._column + 1 :]), "")
        if not following or not self._spotter.is_whole(joined := f"{text} {following}"):
            return None
        return self._commas.ambiguous_verdict(text, joined, "The list has no header, so the code in this row")

    def _with_doubts(self, row: Row, verdict: Verdict, others: dict[int, str]) -> Row:
        """Puts the order on request if anything else in its row may change it."""
        roles = self._columns.roles
        for at in others.keys() - roles.keys():
            roles[at] = Role.OTHER
        if verdict.family is None:
            return row
        for at, cell in others.items():
            remark = self._remark_in(at, cell, verdict) if self._may_matter(at, cell) else ""
            if remark and not self._checker.repeats_the_variant(self._columns[at].heading, cell, verdict):
                verdict = self._checker.with_remark(verdict, remark, f"in column {column_letters(at + 1)}")
        if self._titles_matter and self._checker.asks_for_more(self._titles, verdict):
            verdict = self._checker.with_remark(verdict, self._titles, "in the title")
        if self._sheet.format != "text" or row.cells[-1].endswith(TRUNCATION_MARK):
            vital = (cell for at, cell in enumerate(row.cells) if roles.get(at) is Role.USED)
            verdict = remarks.if_struck_or_cut(verdict, row.cells, vital) or verdict
        if self._lacks_quantities and row.quantity is None and not quantities.doubt_in(verdict):
            free = [self._without_codes(cell) for at, cell in others.items() if self._may_count(at, cell)]
            hidden = remarks.hidden_quantity(verdict, free + self._titles_count)
            return order_row(row.number, row.cells, verdict, hidden)
        row.verdict = verdict
        return row

    def _may_be_remark(self, at: int, cell: str) -> bool:
        role, heading = self._columns.roles[at], self._columns[at].heading
        if role is Role.NAMES:
            return self._checker.may_request(cell) is not None
        if at in (self._columns.quantity, self._columns.unit):
            # A word that is no known unit may as well say that the order is cancelled.
            words = vocabulary.words_of(quantities.narrow(cell))
            return any(remarks.has_words(word) and not vocabulary.is_unit(word) for word in words)
        is_worded = (
            remarks.has_words(cell) or remarks.is_answer(cell) or self._checker.extras.search(f"{heading} {cell}")
        )
        return role is Role.REMARKS or (role is Role.OTHER and bool(is_worded) and not quantities.is_in_pieces(cell))

    def _remark_in(self, at: int, cell: str, verdict: Verdict) -> str:
        """A yes or a no says what its heading says."""
        text, heading = self._without_codes(cell), self._columns[at].heading
        if self._columns.roles[at] is Role.NAMES:
            return cell if self._checker.asks_for_more(text, verdict) else ""
        if self._checker.names_a_grade(heading, cell):
            text = cell = f"{heading} {cell}"
        elif heading and (remarks.is_answer(cell) or (cell in ("0", "1") and self._checker.extras.search(heading))):
            text, cell = heading if remarks.is_yes(cell) else f"no {heading}", f"{heading}: {cell}"
        return cell if self._checker.is_doubtful(text, verdict) else ""

    def _without_codes(self, text: str) -> str:
        for spot in reversed(self._spotter.spots(text)):
            if spot.likeness is Likeness.WHOLE:
                text = f"{text[: spot.start]}\n{text[spot.end :]}"
        return text

    def _further_codes(self, row: Row, others: dict[int, str]) -> Iterator[Row]:
        """Judges the codes in other cells, except those that repeat the row's own code or a part of it."""
        own = row.verdict or _NO_CODE
        seen: set[str] = set()
        for at, cell in others.items():
            is_passed_over = cell_details(cell).is_repeat or self._columns.roles.get(at) is Role.IGNORED
            for text in () if is_passed_over else self._codes_in(cell):
                verdict = self._judge(text)
                if own is not _NO_CODE and at in self._descriptions and self._restates(own, text):
                    continue
                verdict = remarks.if_struck_or_cut(verdict, [cell], [cell]) or verdict
                if (
                    verdict.family
                    and verdict.status != "valid"
                    and self._checker.asks_for_more(cell.replace(text, ""), verdict)
                ):
                    verdict = self._checker.with_remark(verdict, cell)
                spelt = _compact(verdict.code or text)
                if spelt not in seen and not _compact(own.code or own.input).startswith(spelt):
                    seen.add(spelt)
                    yield order_row(row.number, row.cells, verdict, NOT_STATED, column_letters(at + 1))


def _says_something(cell: str) -> bool:
    return cell.strip().lower() not in ("", *PLACEHOLDERS)


def _compact(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|[0-9]+", normalise(text))) + " "
