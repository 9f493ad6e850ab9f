"""Finds the orders in a mail: each code with its line, its quantity and the remarks that bear on it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from configurator.files.sheets.cells import TRUNCATION_MARK, cell_details
from configurator.files.sheets.separated import is_ruled
from configurator.orders.lists import harmless, quantities, remarks, vocabulary
from configurator.orders.lists.code_cells import cell_at, column_at, heading_key
from configurator.orders.lists.cross_checks import are_of_two_kinds, cross_check, may_agree
from configurator.orders.lists.mail_lines import MAIL_HEADER, MailLine, in_parts
from configurator.orders.lists.quantities import NOT_STATED, OrderQuantity, QuantityMention, QuantityReader, order_row
from configurator.orders.lists.remarks import Remarks
from configurator.orders.lists.spans import CodeSpan, Likeness
from configurator.orders.lists.spotting import CodeSpotter, text_around
from configurator.orders.verdicts import unknown_verdict
from configurator.results import Row, Verdict

_LISTED_PRODUCT = re.compile(r"\s*(?:[-–•*]|[0-9]+[.)])\s+[A-Z]{3}[\w-]* ?[0-9]")
_COLUMN_END = re.compile(r"[\t;|]| {2,}")
_NUMBER_IN_A_COLUMN = re.compile(
    r"(?:(?<=[\t;|])|(?<=[\t;| ] ))[0-9][0-9.,]*(?= ?(?:[\t;|]|  |$))|^[0-9][0-9.,]*(?=[\t;|]|  )"
)
_NUMBER_IN_FRONT = re.compile(r"(?<!\S)[0-9][0-9.,]*\s+$")
_DANGLING = re.compile(r"[/-]|\.\.|\s*[+/]\s*$")
"""A code that ends so may have lost its rest."""
_LISTS_ANOTHER = re.compile(r"(?i), |[+&]|\b(?:and|und|et|sowie|plus|or|oder|instead|statt)\b")
_ANY_WORD = re.compile(r"\w\w")
_POSTSCRIPT = re.compile(r"(?i)\s*(?:p\.? ?s|n\.?b)\b[.:\s]*")
_GOES_ON = re.compile(r"(?i)(?:,|\b(?:and|und|et|sowie))\s*$")


class _TextGap(NamedTuple):
    """A gap is the text before, between or after the codes of a line."""

    text: str
    mentions: list[QuantityMention]

    @property
    def words(self) -> str:
        """Returns the text without its quantities."""
        return " ".join(text_around(self.text, self.mentions))

    @property
    def is_a_quantity(self) -> bool:
        return len(self.mentions) == 1 and not _ANY_WORD.search(self.words)


class _LineRemark(NamedTuple):
    number: int
    text: str
    is_strict: bool = True
    """In a signature or a header, only a plain request counts."""
    is_lead_in: bool = False
    """A lead-in, such as `Please cancel these:`, bears only on the orders below it."""


class TextOrders:
    def __init__(
        self,
        spotter: CodeSpotter,
        checker: Remarks,
        reader: QuantityReader,
        judge: Callable[[str], Verdict],
        quantity_column: str | None,
    ) -> None:
        """`quantity_column` is the user's choice for a table that is pasted into the text."""
        self._spotter = spotter
        self._checker = checker
        self._reader = reader
        self._judge = judge
        self._chosen_column = quantity_column
        self._column = column_at(quantity_column or "")

    def rows(self, rows: Iterable[list[str]], joint: str, ignored: range) -> Iterator[Row]:
        """`joint` stands between the cells of a row."""

        def read(number: int, cells: list[str]) -> MailLine:
            text = joint.join(cell for at, cell in enumerate(cells) if at not in ignored)
            return MailLine(number, cells, text if text.strip(f"{joint} ") else "", self._spotter.spots(text))

        for lines in in_parts((read(*each) for each in enumerate(rows, 1)), self._spotter):
            yield from self._rows_of_part(lines)

    def _rows_of_part(self, lines: list[MailLine]) -> Iterator[Row]:
        _drop_codes_of_the_subject(lines)
        self._drop_figures_of_the_signature(lines)
        apart = _quantities_in_own_lines(lines)
        taken = {line.number for line in apart.values()}
        others = {line.number: self._row_without_code(line, line.number in taken) for line in lines if not line.spots}
        prose = {number for number, row in others.items() if row.kind == "text" and number not in taken}
        near, general = self._remarks_by_reach(lines, prose)
        for line in lines:
            if line.spots:
                further = [*near[line.number], *(each for each in general if _reaches(each, line))]
                yield from self._order_rows(line, apart.get(line.number), further)
            else:
                self._note_header(line.text)
                yield others[line.number]

    def _drop_figures_of_the_signature(self, lines: list[MailLine]) -> None:
        """Below the closing words, a bare figure that happens to be an article number is rather a postcode."""
        closings = [
            line.number for line in lines if self._spotter.has_numbers and harmless.CLOSING.fullmatch(line.text)
        ]
        for line in lines if closings else ():
            if line.number > closings[-1] and not _POSTSCRIPT.match(line.text):
                line.spots = tuple(spot for spot in line.spots if not self._is_a_mere_figure(line, spot))

    def _is_a_mere_figure(self, line: MailLine, spot: CodeSpan) -> bool:
        return spot.likeness is Likeness.MENTION and bool(self._spotter.numbers.readings(line.text_of(spot)))

    def _note_header(self, text: str) -> None:
        """The header of a pasted table says where the quantities of the following lines are."""
        cells = _COLUMN_END.split(text)
        if self._chosen_column:
            found = [at for at, cell in enumerate(cells) if heading_key(cell) == heading_key(self._chosen_column)]
            self._column = found[0] if found else self._column
        elif text and not is_ruled(text):
            found = [at for at, cell in enumerate(cells) if vocabulary.mentions_quantities(cell)]
            self._column = found[0] if len(found) == 1 and vocabulary.heads_quantities(cells[found[0]]) else None

    def _row_without_code(self, line: MailLine, is_of_a_code: bool) -> Row:
        if not line.text.strip():
            return Row(line.number, line.cells, None, "continuation" if line.is_continuation else "empty")
        if faulty := next((cell for cell in line.cells if cell_details(cell).fault), None):
            return _refuse(line, line.text, "error-cell", f"A cell {cell_details(faulty).fault}.")
        if line.text.endswith(TRUNCATION_MARK):
            return _refuse(line, line.text, "cut-line", remarks.CUT_LINE)
        mentions = quantities.find_mentions(line.text)
        names_a_product = self._checker.names.search(line.text) and remarks.has_free_number(line.text)
        is_like_an_order = mentions or _LISTED_PRODUCT.match(line.text) or names_a_product
        if is_like_an_order and not is_of_a_code and not line.is_history and not MAIL_HEADER.match(line.text):
            return _refuse_foreign(line, line.text, self._reader.in_text(mentions[0]) if mentions else NOT_STATED)
        return Row(line.number, line.cells, None, "text")

    # Remarks

    def _remarks_by_reach(
        self, lines: list[MailLine], prose: set[int]
    ) -> tuple[dict[int, list[_LineRemark]], list[_LineRemark]]:
        """A line within a list of orders bears on its neighbours, and any other on the whole mail."""
        near: dict[int, list[_LineRemark]] = defaultdict(list)
        general = []
        signature = _start_of_signature(lines)
        for at, line in enumerate(lines):
            if line.spots and not line.is_history and _leads_on(line):
                general.append(_LineRemark(line.number, _read_gap(line.text[: line.spots[0].start]).words, True, True))
            remark = self._as_remark(line, line.number >= signature) if line.number in prose else None
            if remark is None:
                continue
            above, below = _next_order(lines, at, -1), _next_order(lines, at, 1)
            if above and line.indent > above.indent:
                near[above.number].append(remark)
            elif above and below and not remark.is_lead_in:
                near[above.number].append(remark)
                near[below.number].append(remark)
            else:
                general.append(remark)
        return near, [each for each in general if not each.is_strict or harmless.doubtful_words(each.text)]

    def _as_remark(self, line: MailLine, is_in_signature: bool) -> _LineRemark | None:
        text = line.text.strip()
        if postscript := _POSTSCRIPT.match(text):
            return _LineRemark(line.number, text[postscript.end() :])
        if line.is_history or is_ruled(text) or harmless.CLOSING.fullmatch(text):
            return None
        cells = _COLUMN_END.split(text)
        is_header = MAIL_HEADER.match(text) or (len(cells) > 1 and all(map(vocabulary.is_heading, filter(None, cells))))
        if is_in_signature or is_header or harmless.GREETING.fullmatch(text):
            return _LineRemark(line.number, text, is_strict=False) if self._checker.may_request(text) else None
        return _LineRemark(line.number, text, is_lead_in=text.endswith(":"))

    def _with_doubts(self, verdict: Verdict, line: MailLine, beside: list[str], further: list[_LineRemark]) -> Verdict:
        if line.is_history:
            return remarks.put_on_request(verdict, "quoted", "The code stands in quoted or forwarded text.")
        if withdrawn := remarks.if_struck_or_cut(verdict, line.cells, line.cells):
            return withdrawn
        if verdict.family is None:
            return verdict
        verdict = self._checker.if_text_is_open_ended(verdict, line.text) or verdict
        for text in beside:
            if _DANGLING.match(text) or self._checker.is_doubtful(text, verdict):
                return self._checker.with_remark(verdict, text)
        for number, text, is_strict, _ in further:
            if (self._checker.is_doubtful if is_strict else self._checker.asks_for_more)(text, verdict):
                return self._checker.with_remark(verdict, text, f"in line {number}")
        return verdict

    # Orders

    def _order_rows(self, line: MailLine, apart: MailLine | None, further: list[_LineRemark]) -> Iterator[Row]:
        line, names = self._with_one_spot_for_each_order(line)
        gaps = [_read_gap(text) for text in text_around(line.text, line.spots)]
        found, left_over = _assign_quantities(gaps, self._reader)
        found[0] = quantities.reconcile(found[0], self._quantity_elsewhere(line, gaps, apart))
        beside = _remarks_in(gaps, [text for text, _ in left_over])
        for texts, quantity in zip(names, found, strict=True):
            verdict = self._with_doubts(cross_check(texts, self._judge, self._spotter), line, beside, further)
            if quantity == NOT_STATED:
                quantity = remarks.hidden_quantity(verdict, (gap.words for gap in gaps))
            yield order_row(line.number, line.cells, verdict, quantity)
        for text, quantity in () if line.is_history else left_over:
            yield _refuse_foreign(line, text, quantity)

    def _with_one_spot_for_each_order(self, line: MailLine) -> tuple[MailLine, list[list[str]]]:
        """Blanks a number or type that names the order before it once more. Also returns each order's texts."""
        text, spots, names = line.text, [line.spots[0]], [[line.text_of(line.spots[0])]]
        for before, spot in pairwise(line.spots):
            if self._is_one_order(line, before, spot, names[-1]):
                names[-1].append(line.text_of(spot))
                text = text[: spot.start] + " " * (spot.end - spot.start) + text[spot.end :]
            else:
                spots.append(spot)
                names.append([line.text_of(spot)])
        return replace(line, text=text, spots=tuple(spots)), names

    def _is_one_order(self, line: MailLine, before: CodeSpan, spot: CodeSpan, names: list[str]) -> bool:
        text, between = line.text_of(spot), line.text[before.end : spot.start]
        if not all(are_of_two_kinds(name, text, self._spotter) for name in names):
            return False
        mentions = [each for gap in text_around(line.text, line.spots) for each in quantities.find_mentions(gap)]
        if len(mentions) > 1 and quantities.find_mentions(between):
            return False
        first = self._judge(names[0])
        return not _LISTS_ANOTHER.search(between) or may_agree(first, self._judge(text), self._spotter)

    def _quantity_elsewhere(self, line: MailLine, gaps: list[_TextGap], apart: MailLine | None) -> OrderQuantity:
        """Finds a quantity in a line of its own, or in the column of a pasted table."""
        if apart:
            return self._reader.in_text(quantities.find_mentions(apart.text)[0])
        if self._column is None:
            return NOT_STATED
        cells = _COLUMN_END.split(line.text)
        return self._reader.in_cell(
            cell_at(cells if len(cells) > 1 else [gaps[0].text, "", gaps[-1].text], self._column)
        )


def _remarks_in(gaps: list[_TextGap], other_orders: list[str]) -> list[str]:
    """Returns the gaps without their quantities, other orders, and numbers that may be a quantity or a position."""
    texts = [_NUMBER_IN_A_COLUMN.sub(" ", gap.words) for gap in gaps]
    texts[0] = (texts[0] if gaps[0].mentions else _NUMBER_IN_FRONT.sub(" ", texts[0])).lstrip("-+ ")
    for order in other_orders:
        texts = [text.replace(_read_gap(order).words.strip(), "") for text in texts]
    return [f"{text}," if gap.mentions else text for gap, text in zip(gaps, texts, strict=True) if text.strip(' "”')]


def _refuse(line: MailLine, text: str, rule: str, message: str, quantity: OrderQuantity = NOT_STATED) -> Row:
    return order_row(line.number, line.cells, unknown_verdict(text.strip(), rule, message), quantity)


def _refuse_foreign(line: MailLine, text: str, quantity: OrderQuantity) -> Row:
    message = "This looks like an order, but no family has order codes of this form."
    return _refuse(line, text, "unknown", message, quantity)


def _read_gap(text: str) -> _TextGap:
    return _TextGap(text, quantities.find_mentions(text))


def _reaches(remark: _LineRemark, line: MailLine) -> bool:
    return not remark.is_lead_in or remark.number < line.number


def _leads_on(line: MailLine) -> bool:
    """Tells whether the words before the line's first code may govern the next lines too."""
    return ":" in line.text[: line.spots[0].start] or _GOES_ON.search(line.text) is not None


def _next_order(lines: Sequence[MailLine], at: int, step: int) -> MailLine | None:
    """Finds the nearest line with a code, above or below, within the same paragraph and a few lines."""
    for other in range(at + step, at + 6 * step, step):
        if not 0 <= other < len(lines) or not (lines[other].text.strip() or lines[other].is_continuation):
            return None
        if lines[other].spots:
            return lines[other]
    return None


def _start_of_signature(lines: Sequence[MailLine]) -> float:
    last_order = max((line.number for line in lines if line.spots and not line.is_history), default=0)
    closings = (line.number for line in lines if line.number > last_order and harmless.CLOSING.fullmatch(line.text))
    return next(closings, float("inf"))


def _drop_codes_of_the_subject(lines: Sequence[MailLine]) -> None:
    """A subject that only repeats the body's codes orders nothing more."""
    for line in lines:
        if line.spots and MAIL_HEADER.match(line.text):
            body = "\n".join(other.text for other in lines if other is not line and not other.is_history)
            if all(line.text[spot.start : spot.end] in body for spot in line.spots):
                line.spots = ()


def _quantities_in_own_lines(lines: Sequence[MailLine]) -> dict[int, MailLine]:
    """Maps the number of a code's line to the line just above or else just below it that holds only a quantity."""
    free = {line.number: line for line in lines if not line.spots and _read_gap(line.text).is_a_quantity}
    found = {}
    for line in lines if free else ():
        if line.spots and (apart := free.pop(line.number - 1, None) or free.pop(line.number + 1, None)):
            found[line.number] = apart
    return found


def _assign_quantities(
    gaps: list[_TextGap], reader: QuantityReader
) -> tuple[list[OrderQuantity], list[tuple[str, OrderQuantity]]]:
    """Returns a quantity for each code, and the texts that have a quantity but no code.

    A line puts its quantities either before the codes or after them, and its first code shows which.
    """
    stand_before = bool(gaps[0].mentions) or not gaps[-1].mentions
    free = [list(gap.mentions) for gap in gaps]
    own_gaps = free[:-1] if stand_before else free[1:]
    nearest = -1 if stand_before else 0
    found = [reader.in_text(mentions.pop(nearest)) if mentions else NOT_STATED for mentions in own_gaps]
    left_over = []
    for at, (gap, mentions) in enumerate(zip(gaps, free, strict=True)):
        starts = dict(zip(gap.mentions, [0, *(each.end for each in gap.mentions)], strict=False))
        ends = dict(zip(gap.mentions, [*(each.start for each in gap.mentions[1:]), len(gap.text)], strict=False))
        first_word = _ANY_WORD.search(gap.text)
        for mention in mentions:
            start, end = starts[mention], ends[mention]
            ends_the_clause = re.match(r"\s*(?:[,;.)\]]|$)", gap.text[mention.end : end])
            if at and ends_the_clause and (not first_word or first_word.end() > mention.start):
                found[at - 1] = quantities.reconcile(found[at - 1], reader.in_text(mention))
            else:
                text = gap.text[start:end] if ends_the_clause else gap.text[mention.start : end]
                left_over.append((text.strip(" ,;"), reader.in_text(mention)))
    return found, left_over
