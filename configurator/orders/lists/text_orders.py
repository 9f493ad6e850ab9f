"""Finds the orders in a mail: each code with its line, its quantity and the words around it."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from configurator.files.sheets.cells import cell_details
from configurator.files.sheets.separated import is_ruled
from configurator.orders.lists import quantities, vocabulary
from configurator.orders.lists.code_cells import cell_at
from configurator.orders.lists.quantities import NOT_STATED, OrderQuantity, QuantityMention, order_row
from configurator.orders.lists.spotting import CodeSpan, CodeSpotter
from configurator.orders.lists.words_beside import WordsBeside, put_on_request
from configurator.orders.verdicts import unknown_verdict
from configurator.results import ORDERABLE, Row, Verdict

_LISTED_PRODUCT = re.compile(r"\s*(?:[-–•*]|[0-9]+[.)])\s+[A-Z]{3}[\w-]* ?[0-9]")
_COLUMN_END = re.compile(r"[\t;|]| {2,}")
_ANY_WORD = re.compile(r"\w\w")


class _MailLine(NamedTuple):
    number: int
    cells: list[str]
    text: str
    spots: tuple[CodeSpan, ...]


class _TextGap(NamedTuple):
    """A gap is the text before, between or after the codes of a line."""

    text: str
    mentions: list[QuantityMention]

    @property
    def words(self) -> str:
        """Returns the text without its quantities."""
        edges = [0, *(edge for each in self.mentions for edge in (each.start, each.end)), len(self.text)]
        return ",".join(self.text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


class _MailContext(NamedTuple):
    """Holds what the earlier lines say about the current one."""

    has_code: bool = False
    """The line just above has a code."""
    wants_quantity: bool = False
    """That code would take a quantity that stands alone below it."""
    quantity: OrderQuantity | None = None
    """This quantity stands alone in the line above."""
    quantity_column: int | None = None
    """The header of a pasted table puts the quantities in this column."""
    lead_in: str = ""
    """A lead-in is a line such as `Please cancel these:`."""


_NO_LINE = _MailLine(0, [], "", ())


class TextOrders:
    def __init__(self, spotter: CodeSpotter, words: WordsBeside, judge: Callable[[str], Verdict], joint: str) -> None:
        """`joint` stands between the cells of a row."""
        self._spotter = spotter
        self._words = words
        self._judge = judge
        self._joint = joint

    def rows(self, rows: Iterable[list[str]], ignored: range) -> Iterator[Row]:
        lines = (self._read_line(number, cells, ignored) for number, cells in enumerate(rows, 1))
        above = _MailContext()
        for line, following in pairwise(chain(lines, [_NO_LINE])):
            if line.spots:
                yield from self._order_rows(line, above, _NO_LINE if following.spots else following)
            else:
                yield self._row_without_code(line, above, following)
            above = self._advance(line, above)

    def _advance(self, line: _MailLine, above: _MailContext) -> _MailContext:
        """Returns the context for the next line."""
        if line.spots:
            return above._replace(has_code=True, wants_quantity=above.quantity is None, quantity=None)
        if not line.text.strip():
            return _MailContext(lead_in=above.lead_in, quantity_column=above.quantity_column)
        gap = _read_gap(line.text)
        if _is_only_a_quantity(gap):
            quantity = None if above.wants_quantity else gap.mentions[0].quantity
            return _MailContext(lead_in=above.lead_in, quantity=quantity)
        columns = [at for at, cell in enumerate(_COLUMN_END.split(line.text)) if vocabulary.heads_quantities(cell)]
        if len(columns) == 1:
            return _MailContext(lead_in=above.lead_in, quantity_column=columns[0])
        if is_ruled(line.text):
            return above
        return _MailContext(lead_in=line.text if line.text.rstrip().endswith(":") else "")

    def _read_line(self, number: int, cells: list[str], ignored: range) -> _MailLine:
        text = self._joint.join(cell for at, cell in enumerate(cells) if at not in ignored)
        return _MailLine(number, cells, text, self._spotter.spots(text))

    def _row_without_code(self, line: _MailLine, above: _MailContext, following: _MailLine) -> Row:
        if not line.text.replace(self._joint, "").strip():
            return Row(line.number, line.cells, None, kind="empty")
        gap = _read_gap(line.text)
        if faulty := next((cell for cell in line.cells if cell_details(cell).fault), None):
            return self._refuse(line, line.text, "error-cell", f"A cell {cell_details(faulty).fault}.")
        is_of_a_code = _is_only_a_quantity(gap) and (above.wants_quantity or following.spots)
        if (gap.mentions and not is_of_a_code) or _LISTED_PRODUCT.match(line.text):
            return self._refuse_foreign(line, line.text, gap.mentions[0].quantity if gap.mentions else NOT_STATED)
        leads_in = following.spots and line.text.rstrip().endswith(":")
        if not above.has_code and not leads_in and (extra := self._words.extras.search(line.text)):
            message = f"This line has no code, but “{extra[0]}” may change what is ordered."
            return self._refuse(line, line.text, "words-beside", message)
        return Row(line.number, line.cells, None, kind="text")

    def _refuse(self, line: _MailLine, text: str, rule: str, message: str, quantity: OrderQuantity = NOT_STATED) -> Row:
        return order_row(line.number, line.cells, unknown_verdict(text.strip(), rule, message), quantity)

    def _refuse_foreign(self, line: _MailLine, text: str, quantity: OrderQuantity) -> Row:
        message = "This looks like an order, but no family has order codes of this form."
        return self._refuse(line, text, "unknown", message, quantity)

    def _order_rows(self, line: _MailLine, above: _MailContext, below: _MailLine) -> Iterator[Row]:
        edges = [0, *(edge for spot in line.spots for edge in (spot.start, spot.end)), len(line.text)]
        gaps = [_read_gap(line.text[start:end]) for start, end in zip(edges[::2], edges[1::2], strict=True)]
        found, left_over = _assign_quantities(gaps)
        found[0] = quantities.reconcile(found[0], _quantity_elsewhere(line, above, below))
        all_words = ", ".join([*(gap.words for gap in gaps), below.text, above.lead_in])
        for at, spot in enumerate(line.spots):
            verdict = self._judge(line.text[spot.start : spot.end])
            if verdict.status in ORDERABLE:
                is_last = at == len(line.spots) - 1
                words = (
                    self._words.before(gaps[at].words)
                    or self._words.before(above.lead_in)
                    or self._words.after(gaps[at + 1].words, verdict)
                    or self._words.in_line(all_words, verdict)
                    or (is_last and self._continuation(line.text, spot, below.text, verdict))
                )
                verdict = put_on_request(verdict, words) if words else verdict
            yield order_row(line.number, line.cells, verdict, found[at])
        for text, quantity in left_over:
            yield self._refuse_foreign(line, text, quantity)

    def _continuation(self, line: str, spot: CodeSpan, below: str, verdict: Verdict) -> str:
        """Returns what the next line adds, in words or because a mail program has broken the code."""
        first_words = below.lstrip("> \t").split()[:2]
        for count in range(1, len(first_words) + 1):
            more = " ".join(first_words[:count]).rstrip(".,;")
            joined = [f"{line[spot.start :].rstrip()}{joint}{more}" for joint in (" ", "")]
            if not _read_gap(below).mentions and any(map(self._spotter.has_only_known_values, joined)):
                return more
        return self._words.on_next_line(_read_gap(below).words, _indent(below) > _indent(line), verdict)


def _read_gap(text: str) -> _TextGap:
    return _TextGap(text, quantities.find_mentions(text))


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip("> \t"))


def _quantity_elsewhere(line: _MailLine, above: _MailContext, below: _MailLine) -> OrderQuantity:
    """Finds a quantity in a line of its own, or in the column that a header names."""
    if above.quantity:
        return above.quantity
    if _is_only_a_quantity(next_gap := _read_gap(below.text)):
        return next_gap.mentions[0].quantity
    if above.quantity_column is None:
        return NOT_STATED
    return quantities.read_cell(cell_at(_COLUMN_END.split(line.text), above.quantity_column))


def _is_only_a_quantity(gap: _TextGap) -> bool:
    return len(gap.mentions) == 1 and not _ANY_WORD.search(gap.words)


def _assign_quantities(gaps: list[_TextGap]) -> tuple[list[OrderQuantity], list[tuple[str, OrderQuantity]]]:
    """Returns a quantity for each code, and the texts that have a quantity but no code.

    A line puts its quantities either before the codes or after them, and its first code shows which.
    """
    stand_before = bool(gaps[0].mentions) or not gaps[-1].mentions
    free = [list(gap.mentions) for gap in gaps]
    own_gaps = free[:-1] if stand_before else free[1:]
    nearest = -1 if stand_before else 0
    found = [mentions.pop(nearest).quantity if mentions else NOT_STATED for mentions in own_gaps]
    left_over = []
    for at, (gap, mentions) in enumerate(zip(gaps, free, strict=True)):
        starts = dict(zip(gap.mentions, [0, *(each.end for each in gap.mentions)], strict=False))
        ends = dict(zip(gap.mentions, [*(each.start for each in gap.mentions[1:]), len(gap.text)], strict=False))
        for mention in mentions:
            start, end = starts[mention], ends[mention]
            ends_the_clause = re.match(r"\s*(?:[,;.)\]]|$)", gap.text[mention.end : end])
            follows_the_code = at and not _ANY_WORD.search(gap.text, 0, mention.start)
            if ends_the_clause and follows_the_code:
                found[at - 1] = quantities.reconcile(found[at - 1], mention.quantity)
            else:
                text = gap.text[start:end] if ends_the_clause else gap.text[mention.start : end]
                left_over.append((text.strip(" ,;"), mention.quantity))
    return found, left_over
