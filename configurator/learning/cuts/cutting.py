"""Cuts the slots of a code into fields and fixed text.

A slot is cut where a column shows, where fixed text ends, or where its halves combine so freely that listing them
apart is shorter than listing the whole. That last test is the principle of minimum description length.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import lgamma, log
from typing import NamedTuple

from configurator.learning.cuts.alignment import Slot, align
from configurator.learning.cuts.spellings import labels_from, notations_of, repeats_of, ways_to_write
from configurator.learning.input.columns import TypedColumn
from configurator.learning.segments import Segment, shape_of, shared_start

Cuts = dict[str, int]
"""Where each text is cut."""
_ATOM = re.compile(r"[0-9]+(?:[.,][0-9]+)?|[^\W\d_]+|.")
_TOKEN = re.compile(r"[^0-9]+[0-9]*|[0-9]+")
_FEWEST_SUFFIX_COUNTS = 4
_BITS_A_CHARACTER = 5
_LEAST_SAVING_INSIDE_A_WORD = 0.25
_FEWEST_FOR_A_GUESS = 12
_SHORTEST_TYPE_NUMBER = 5
_TEXTS_TRIED = 20_000
_USUAL = 0.8
_NEARLY_ALL = 0.97


class CodePiece(NamedTuple):
    """A field or fixed text. Its texts are one for each code, and empty where the code lacks the piece."""

    texts: list[str]
    before: str = ""
    after: str = ""
    """These two are printed only with an optional piece."""
    is_guessed: bool = False
    """Whether a cut beside it rests on nothing but the widths of the texts."""
    name: str = ""
    """What the user's pattern calls it."""

    @property
    def is_fixed(self) -> bool:
        return self.texts.count(self.texts[0]) == len(self.texts)

    @property
    def is_optional(self) -> bool:
        return "" in self.texts

    def printed(self, at: int) -> str:
        return self.texts[at] and self.before + self.texts[at] + self.after


class CutRule(NamedTuple):
    cut: Callable[[str], int]
    is_by_width: bool


Cutter = Callable[[int, list[str]], list[CodePiece]]
"""Takes the position of a slot that all codes have, and its texts."""


def pieces_of(slots: Sequence[Slot], cutter: Cutter) -> list[CodePiece]:
    pieces = []
    has_begun = False
    for at, slot in enumerate(slots):
        if "" not in slot.texts:
            separator = [CodePiece([slot.separator] * len(slot.texts))] if has_begun and slot.separator else []
            pieces += [*separator, *cutter(at, slot.texts)]
            has_begun = True
        elif has_begun or not any("" not in later.texts for later in slots[at:]):
            pieces.append(optional_piece(slot.texts, before=slot.separator))
        else:
            pieces.append(optional_piece(slot.texts, after=slots[at + 1].separator))
    return pieces


def optional_piece(texts: list[str], before: str = "", after: str = "") -> CodePiece:
    """An optional piece holds one field. Letters that stand beside all its numbers become fixed text."""
    matches = [re.fullmatch(r"([^0-9]*)([0-9]+(?:[.,][0-9]+)?)([^0-9]*)", text) for text in set(texts) - {""}]
    affixes = {match and (match[1], match[3]) for match in matches}
    if len(matches) < 2 or len(affixes) > 1 or not (shared := affixes.pop()):
        return CodePiece(texts, before, after)
    front, back = shared
    return CodePiece([text.removeprefix(front).removesuffix(back) for text in texts], before + front, back + after)


def cut_freely(texts: list[str], columns: Sequence[TypedColumn], is_guessed: bool = False) -> list[CodePiece]:
    distinct = set(texts)
    if len(distinct) == 1:
        return [CodePiece(texts)] if texts[0] else []
    if "" in distinct:
        return [optional_piece(texts)]
    if next(repeats_of(texts, columns), None):
        return [CodePiece(texts)]
    if spans := _find_a_column(texts, columns):
        left = [text[: spans[text][0]] for text in texts]
        field = [text[slice(*spans[text])] for text in texts]
        right = [text[spans[text][1] :] for text in texts]
        return [*cut_freely(left, columns), CodePiece(field), *cut_freely(right, columns)]
    cuts = _fixed_text_cuts(distinct) or _cuts_around_a_number(distinct)
    if cuts is None and (suffixes := _cut_into_suffixes(texts)):
        return suffixes
    if cuts is None and not _is_one_thing(texts, columns) and (best := _cheapest_cuts(distinct)):
        cuts, is_guessed = best[0], is_guessed or best[1]
    if cuts is None:
        return [CodePiece(texts, is_guessed=is_guessed)]
    return [piece for half in halves(texts, cuts) for piece in cut_freely(half, columns, is_guessed)]


def halves(texts: Sequence[str], cuts: Cuts) -> tuple[list[str], list[str]]:
    return [text[: cuts[text]] for text in texts], [text[cuts[text] :] for text in texts]


def _is_one_thing(texts: list[str], columns: Sequence[TypedColumn]) -> bool:
    """A number is not cut, unless it is a long type number. Nor is a word that a column of texts explains."""
    distinct = set(texts)
    if next(notations_of(distinct), None):
        lengths = set(map(len, distinct))
        return len(lengths) > 1 or lengths.pop() <= _SHORTEST_TYPE_NUMBER or not all("." in text for text in distinct)
    is_repeated = len(distinct) * 2 <= len(texts)
    return is_repeated and any(column.unit is None and labels_from(texts, column) for column in columns)


# Cutting where a column shows


def _find_a_column(texts: list[str], columns: Sequence[TypedColumn]) -> dict[str, tuple[int, int]] | None:
    """Finds the span of each text that spells a column's cell. Of several columns, that of the longest spans wins."""
    rows = dict(zip(reversed(texts), reversed(range(len(texts))), strict=True))
    found = []
    for column in columns:
        for write in ways_to_write(column):
            cells = _cells_inside(rows, write)
            if cells and len(set(cells.values())) > 1 and (spans := _anchored_spans(rows, cells)):
                found.append(spans)
    return max(found, key=lambda spans: sum(end - start for start, end in spans.values()), default=None)


def _cells_inside(rows: dict[str, int], write: Callable[[int], str]) -> dict[str, str] | None:
    """Returns the spelt cell of each text that holds it, or `None` unless nearly all do."""
    cells = {}
    for tried, (text, at) in enumerate(rows.items(), 1):
        cell = write(at)
        if cell and cell in text:
            cells[text] = cell
        elif tried - len(cells) > 1 + (1 - _NEARLY_ALL) * tried:
            return None
    return cells if len(cells) >= _NEARLY_ALL * len(rows) else None


def _anchored_spans(texts: Collection[str], cells: dict[str, str]) -> dict[str, tuple[int, int]] | None:
    """A cell counts only if it starts or ends at a like place in each text. Elsewhere it stands there by chance."""
    usual_length = Counter(map(len, cells.values())).most_common(1)[0][0]
    for splitter in [*_ENDS, *splitters(cells)]:
        for is_start in (True, False):
            spans = {}
            for text in texts:
                length = len(cells.get(text, "")) or usual_length
                start = splitter.cut(text) - (0 if is_start else length)
                if start < 0 or start + length > len(text) or not text.startswith(cells.get(text, ""), start):
                    break
                spans[text] = start, start + length
            else:
                return spans
    return None


# Cutting by the texts alone

_ENDS = [CutRule(lambda _: 0, False), CutRule(len, False)]


@lru_cache(1 << 14)
def _atom_edges(text: str) -> list[int]:
    return [0, *(atom.end() for atom in _ATOM.finditer(text))]


def _after_atoms(count: int) -> CutRule:
    """A negative count is from the end."""

    def cut(text: str) -> int:
        edges = _atom_edges(text)
        return edges[min(count, len(edges) - 1) if count > 0 else max(0, len(edges) - 1 + count)]

    return CutRule(cut, False)


def _after_characters(count: int) -> CutRule:
    return CutRule(lambda text: min(count, len(text)) if count > 0 else max(0, len(text) + count), True)


def splitters(texts: Collection[str]) -> Iterator[CutRule]:
    """Yields the ways to cut all texts alike: where letters and digits meet, at a point, and at a fixed width."""
    atoms = max(len(_atom_edges(text)) for text in texts) - 1
    longest = max(map(len, texts))
    yield from (_after_atoms(sign * count) for count in range(1, atoms) for sign in (1, -1))
    if all("." in text for text in texts):
        yield CutRule(lambda text: text.index("."), False)
        yield CutRule(lambda text: text.index(".") + 1, False)
    yield from (_after_characters(sign * count) for sign in (1, -1) for count in range(1, longest))


def _fixed_text_cuts(texts: set[str]) -> Cuts | None:
    """Cuts off a first or last atom that all texts share. A single digit, as that of H7 and F7, stays."""
    for count in (1, -1):
        cut = _after_atoms(count).cut
        shared = {text[: cut(text)] if count > 0 else text[cut(text) :] for text in texts}
        if len(shared) == 1 and not re.fullmatch("[0-9]", shared.pop()):
            return {text: cut(text) for text in texts}
    return None


def _cuts_around_a_number(texts: set[str]) -> Cuts | None:
    """Cuts off the shared digits in front of numbers such as 4K7, or the shared letters behind them."""
    if len(texts) < _FEWEST_FOR_A_GUESS:
        return None
    front, back = shared_start(texts), shared_start([text[::-1] for text in texts])
    for start, end in product(range(len(front), -1, -1), range(len(back) + 1)):
        notation = next(notations_of([text[start : len(text) - end] for text in texts]), None)
        if notation and notation.letters and not notation.figures:
            return {text: start or len(text) - end for text in texts} if start or end else None
    return None


def _cut_into_suffixes(texts: list[str]) -> list[CodePiece] | None:
    """Lines up texts that hold any number of tokens such as B4 or M5, one after another."""
    tokens = {text: _TOKEN.findall(text) for text in set(texts)}
    if len(set(map(len, tokens.values()))) < _FEWEST_SUFFIX_COUNTS:
        return None
    known = {token for each in tokens.values() for token in each}
    segments = {
        text: [Segment("", part) for token in own for part in _parted(token, known)] for text, own in tokens.items()
    }
    slots = align([segments[text] for text in texts])
    return pieces_of(slots, lambda _, own: cut_freely(own, ())) if slots else None


def _parted(token: str, known: set[str]) -> list[str]:
    """Parts a token that is two others which have run together, as A and T1 do in AT1."""
    pairs = ([token[:at], token[at:]] for at in range(1, len(token)) if token[at].isalpha())
    return next(filter(known.issuperset, pairs), [token])


def _listing_bits(texts: Collection[str]) -> float:
    return _BITS_A_CHARACTER * sum(len(text) + 1 for text in texts)


def description_bits(texts: Collection[str], splitter: CutRule) -> float:
    """Measures what it takes to list the left halves, the right halves, and which of their pairs occur."""
    cuts = {text: splitter.cut(text) for text in texts}
    lefts, rights = {text[:at] for text, at in cuts.items()}, {text[at:] for text, at in cuts.items()}
    pairs = len(lefts) * len(rights)
    choice = (lgamma(pairs + 1) - lgamma(len(texts) + 1) - lgamma(pairs - len(texts) + 1)) / log(2)
    return _listing_bits(lefts) + _listing_bits(rights) + choice


def some_of(texts: Collection[str]) -> list[str]:
    """Returns a bounded number of the texts. They are neighbours, so that their pieces combine as in the whole."""
    return sorted(texts)[:_TEXTS_TRIED]


def are_mostly_as_long(texts: Collection[str]) -> bool:
    return max(Counter(map(len, texts)).values()) >= _USUAL * len(texts)


def _cheapest_cuts(distinct: set[str]) -> tuple[Cuts, bool] | None:
    """Returns the cuts that shorten the description most, and whether they are by width."""
    texts = some_of(distinct)
    whole = _listing_bits(texts)
    may_guess = len(texts) >= _FEWEST_FOR_A_GUESS and are_mostly_as_long(texts)
    is_regular = len(set(map(shape_of, texts))) == 1
    costs = {}
    for splitter in splitters(texts):
        if splitter.is_by_width and (not may_guess or (is_regular and len(_atom_edges(texts[0])) > 2)):
            continue
        lefts, rights = halves(texts, {text: splitter.cut(text) for text in texts})
        counts = len(set(lefts)), len(set(rights))
        frees_fixed_text = min(counts) == 1 and all(lefts) and all(rights) and (may_guess or lefts[0].endswith("."))
        if sum(counts) > len(texts) and not frees_fixed_text:
            continue
        bits = description_bits(texts, splitter)
        if bits < whole * (1 - splitter.is_by_width * _LEAST_SAVING_INSIDE_A_WORD):
            costs[splitter] = bits * (1 + splitter.is_by_width * _LEAST_SAVING_INSIDE_A_WORD)
    if not costs:
        return None
    best = min(costs, key=costs.__getitem__)
    return {text: best.cut(text) for text in distinct}, best.is_by_width
