"""Finds the orders in a mail: each code with its line, its quantity and the words around it."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from configurator.files.sheets.cells import about
from configurator.files.sheets.separated import is_ruled
from configurator.orders.lists import office_words, quantities
from configurator.orders.lists.code_cells import cell_at
from configurator.orders.lists.quantities import NOT_STATED, Mention, Quantity, order_row
from configurator.orders.lists.spotting import Spot, Spotter
from configurator.orders.lists.words_beside import WordsBeside, in_doubt
from configurator.orders.verdicts import refusal
from configurator.results import ORDERABLE, Row, Verdict

_LISTED_PRODUCT = re.compile(r"\s*(?:[-–•*]|[0-9]+[.)])\s+[A-Z]{3}[\w-]* ?[0-9]")
_COLUMN_END = re.compile(r"[\t;|]| {2,}")
_SOMETHING = re.compile(r"\w\w")


class _Line(NamedTuple):
    number: int
    cells: list[str]
    text: str
    spots: tuple[Spot, ...]


class _Gap(NamedTuple):
    """The text before, between or after the codes of a line."""

    text: str
    mentions: list[Mention]

    @property
    def words(self) -> str:
        """The text without the quantities."""
        edges = [0, *(edge for each in self.mentions for edge in (each.start, each.end)), len(self.text)]
        return ",".join(self.text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


class _Above(NamedTuple):
    """What the lines before say about this one."""

    has_code: bool = False
    """The line just above has one."""
    wants_quantity: bool = False
    """That code would take a quantity that stands alone below it."""
    quantity: Quantity | None = None
    """One that stands alone in the line above."""
    quantity_column: int | None = None
    """Under the header of a pasted table."""
    lead_in: str = ""
    """Such as `Please cancel these:`."""


_NO_LINE = _Line(0, [], "", ())


class RunningText:
    def __init__(self, spotter: Spotter, words: WordsBeside, judge: Callable[[str], Verdict], joint: str) -> None:
        """`joint` stands between the cells of a row."""
        self._spotter = spotter
        self._words = words
        self._judge = judge
        self._joint = joint

    def rows(self, rows: Iterable[list[str]], ignored: range) -> Iterator[Row]:
        lines = (self._line(number, cells, ignored) for number, cells in enumerate(rows, 1))
        above = _Above()
        for line, following in pairwise(chain(lines, [_NO_LINE])):
            if line.spots:
                yield from self._orders(line, above, _NO_LINE if following.spots else following)
            else:
                yield self._without_code(line, above, following)
            above = self._past(line, above)

    def _past(self, line: _Line, above: _Above) -> _Above:
        """What holds for the next line."""
        if line.spots:
            return above._replace(has_code=True, wants_quantity=above.quantity is None, quantity=None)
        if not line.text.strip():
            return _Above(lead_in=above.lead_in, quantity_column=above.quantity_column)
        gap = _gap(line.text)
        if _is_only_a_quantity(gap):
            return _Above(lead_in=above.lead_in, quantity=None if above.wants_quantity else gap.mentions[0].quantity)
        columns = [at for at, cell in enumerate(_COLUMN_END.split(line.text)) if office_words.heads_quantities(cell)]
        if len(columns) == 1:
            return _Above(lead_in=above.lead_in, quantity_column=columns[0])
        if is_ruled(line.text):
            return above
        return _Above(lead_in=line.text if line.text.rstrip().endswith(":") else "")

    def _line(self, number: int, cells: list[str], ignored: range) -> _Line:
        text = self._joint.join(cell for at, cell in enumerate(cells) if at not in ignored)
        return _Line(number, cells, text, self._spotter.spots(text))

    def _without_code(self, line: _Line, above: _Above, following: _Line) -> Row:
        if not line.text.replace(self._joint, "").strip():
            return Row(line.number, line.cells, None, kind="empty")
        gap = _gap(line.text)
        if faulty := next((cell for cell in line.cells if about(cell).fault), None):
            return self._unknown(line, line.text, "error-cell", f"A cell {about(faulty).fault}.")
        is_of_a_code = _is_only_a_quantity(gap) and (above.wants_quantity or following.spots)
        if (gap.mentions and not is_of_a_code) or _LISTED_PRODUCT.match(line.text):
            return self._not_ours(line, line.text, gap.mentions[0].quantity if gap.mentions else NOT_STATED)
        leads_in = following.spots and line.text.rstrip().endswith(":")
        if not above.has_code and not leads_in and (extra := self._words.extras.search(line.text)):
            message = f"This line has no code, but “{extra[0]}” may change what is ordered."
            return self._unknown(line, line.text, "words-beside", message)
        return Row(line.number, line.cells, None, kind="text")

    def _unknown(self, line: _Line, text: str, rule: str, message: str, quantity: Quantity = NOT_STATED) -> Row:
        return order_row(line.number, line.cells, refusal(text.strip(), rule, message), quantity)

    def _not_ours(self, line: _Line, text: str, quantity: Quantity) -> Row:
        message = "This looks like an order, but no family has order codes of this form."
        return self._unknown(line, text, "unknown", message, quantity)

    def _orders(self, line: _Line, above: _Above, below: _Line) -> Iterator[Row]:
        edges = [0, *(edge for spot in line.spots for edge in (spot.start, spot.end)), len(line.text)]
        gaps = [_gap(line.text[start:end]) for start, end in zip(edges[::2], edges[1::2], strict=True)]
        found, left_over = _share_quantities(gaps)
        found[0] = quantities.agreed(found[0], _quantity_elsewhere(line, above, below))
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
                    or (is_last and self._carried_over(line.text, spot, below.text, verdict))
                )
                verdict = in_doubt(verdict, words) if words else verdict
            yield order_row(line.number, line.cells, verdict, found[at])
        for text, quantity in left_over:
            yield self._not_ours(line, text, quantity)

    def _carried_over(self, line: str, spot: Spot, below: str, verdict: Verdict) -> str:
        """What the next line adds, in words or because a mail program has broken the code."""
        first_words = below.lstrip("> \t").split()[:2]
        for count in range(1, len(first_words) + 1):
            more = " ".join(first_words[:count]).rstrip(".,;")
            joined = [f"{line[spot.start :].rstrip()}{joint}{more}" for joint in (" ", "")]
            if not _gap(below).mentions and any(map(self._spotter.has_only_known_values, joined)):
                return more
        return self._words.on_next_line(_gap(below).words, _indent(below) > _indent(line), verdict)


def _gap(text: str) -> _Gap:
    return _Gap(text, quantities.mentioned_in(text))


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip("> \t"))


def _quantity_elsewhere(line: _Line, above: _Above, below: _Line) -> Quantity:
    """In a line of its own, or in the column that a header names."""
    if above.quantity:
        return above.quantity
    if _is_only_a_quantity(next_gap := _gap(below.text)):
        return next_gap.mentions[0].quantity
    if above.quantity_column is None:
        return NOT_STATED
    return quantities.in_cell(cell_at(_COLUMN_END.split(line.text), above.quantity_column))


def _is_only_a_quantity(gap: _Gap) -> bool:
    return len(gap.mentions) == 1 and not _SOMETHING.search(gap.words)


def _share_quantities(gaps: list[_Gap]) -> tuple[list[Quantity], list[tuple[str, Quantity]]]:
    """A quantity for each code, and the texts that have a quantity but no code.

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
            follows_the_code = at and not _SOMETHING.search(gap.text, 0, mention.start)
            if ends_the_clause and follows_the_code:
                found[at - 1] = quantities.agreed(found[at - 1], mention.quantity)
            else:
                text = gap.text[start:end] if ends_the_clause else gap.text[mention.start : end]
                left_over.append((text.strip(" ,;"), mention.quantity))
    return found, left_over
