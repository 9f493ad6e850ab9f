"""Finds how a field of the code writes its numbers, and which column it repeats."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from configurator.learning.input.columns import TypedColumn
from configurator.model.notations import Notation
from configurator.model.units import PLAIN, Unit
from configurator.model.values import Number, exact, spell

POINT_LETTERS = ("R", "K", "M")
_SCALES = [Fraction(10) ** power for power in (0, -1, -2, -3, 1, 2, 3, -6, -9, -12, 6)] + [Fraction(5)]
_DECIMAL = re.compile(r"-?([0-9]{1,15})(?:[.,]([0-9]{1,15}))?")
_FEWEST_FOR_A_SCALE = 3
"""With fewer values, a constant ratio between a field and a column may well be chance."""
_WIDEST_PADDING = 6
_LONGEST_LABEL = 60


class Spelling(NamedTuple):
    """A notation for plain numbers, each of which counts `scale` of the option's unit."""

    notation: Notation
    scale: Number = 1

    def amount(self, text: str) -> Number:
        read = self.notation.read(text.casefold())
        assert read is not None
        return exact(read * Fraction(self.scale))

    def spell(self, amount: Number) -> str:
        return self.notation.spell(exact(amount / Fraction(self.scale)))

    def clause(self, unit: Unit) -> str:
        """Returns the `written` line of an option, or nothing for plain numbers."""
        notation = self.notation
        letters = ", ".join(f'"{letter}"' for letter in notation.letters)
        styles = {
            f"{notation.digits} digits": notation.digits,
            f"{notation.decimals} decimal{'s' * (notation.decimals > 1)}": notation.decimals,
            "a decimal comma": notation.point == ",",
            "fractions": notation.has_fractions,
            f"{letters} for the point": letters,
            f"{notation.figures or notation.width} figures": notation.figures or notation.width,
            "zeros": notation.figures,
        }
        used = " and ".join(style for style, is_used in styles.items() if is_used)
        scale = f" in {unit.after(spell(self.scale))}" if self.scale != 1 else ""
        clause = scale + (f" with {used}" if used else "")
        return clause and f"written{clause}"


def notations_of(texts: Collection[str]) -> Iterator[Notation]:
    """Yields each notation that reads every text as a number and prints it again. The plainest comes first."""
    for notation in _likely_notations(texts):
        numbers = (
            notation.read(text.casefold()) if re.fullmatch("[-0-9.,/RKM]{1,20}", text) else None for text in texts
        )
        if all(each is not None and notation.spell(each) == text for each, text in zip(numbers, texts, strict=True)):
            yield notation


def _likely_notations(texts: Collection[str]) -> Iterator[Notation]:
    matches = [match for text in texts if (match := _DECIMAL.fullmatch(text))]
    if len(matches) == len(texts):
        digits = max((len(match[1]) for match in matches if re.match("0[0-9]", match[1])), default=0)
        decimals = min((len(match[2]) for match in matches if (match[2] or "").endswith("0")), default=0)
        yield Notation(PLAIN, digits, decimals, point="," if any("," in text for text in texts) else ".")
    else:
        yield Notation(PLAIN, has_fractions=True)
        yield from (Notation(PLAIN, letters=POINT_LETTERS, width=width) for width in (0, 2, 3, 4))
    yield from (Notation(PLAIN, letters=("R",), figures=figures) for figures in (2, 3))


def amounts_in(column: TypedColumn) -> list[Number | None] | None:
    """Returns the column's numbers in its own unit. Texts such as 4.7k count too, if they all are numbers."""
    if column.unit is not None:
        amount = cache(column.unit.amount)
        return [None if each is None or isinstance(each, str) else amount(each) for each in column.figures]
    notation = Notation(PLAIN, letters=POINT_LETTERS)
    read = {}
    for text in set(column.texts) - {""}:
        read[text] = notation.read(text.casefold()) if re.fullmatch("[0-9][0-9.,RKMrk]{0,20}", text) else None
        if read[text] is None:
            return None
    return [read.get(text) for text in column.texts]


class Repeat(NamedTuple):
    """A column that says what a field of the code says."""

    column: TypedColumn
    spelling: Spelling | None
    """It is `None` if the two are the same as texts."""
    is_exact: bool
    """Whether they agree in every row. A few may differ, by a slip."""


def most_slips_among(rows: int) -> int:
    """Returns how many rows may break a pattern that is still taken to be meant."""
    return max(rows >= 8, rows // 100)


def repeats_of(texts: Sequence[str], columns: Sequence[TypedColumn]) -> Iterator[Repeat]:
    """Yields the columns that repeat a field, the closest first."""
    notations = list(notations_of(set(texts) - {""}))
    found = [each for column in columns if (each := _repeat(texts, notations, column))]
    yield from sorted(found, key=lambda each: (bool(each.spelling and each.spelling.scale != 1), not each.is_exact))


def _repeat(texts: Sequence[str], notations: list[Notation], column: TypedColumn) -> Repeat | None:
    amounts = amounts_in(column) if notations else None
    if amounts is not None:
        pairs = Counter(pair for pair in zip(texts, amounts, strict=True) if pair[0] and pair[1] is not None)
        has_scale = len({text for text, _ in pairs}) >= _FEWEST_FOR_A_SCALE and not column.is_outcome
        for spelling in (
            Spelling(each, exact(scale)) for scale in _SCALES[: None if has_scale else 1] for each in notations
        ):
            if (slips := _count_slips(pairs, spelling.amount, len(texts))) is not None:
                return Repeat(column, spelling, not slips and not column.unread)
    words = Counter((text, cell.casefold()) for text, cell in zip(texts, column.texts, strict=True) if cell)
    slips = _count_slips(words, str.casefold, len(texts))
    return None if slips is None else Repeat(column, None, not slips)


def _count_slips(pairs: Counter[tuple[str, Any]], meaning: Callable[[str], object], rows: int) -> int | None:
    """Counts the rows whose cell is not what their text means. Returns `None` if they are more than a few."""
    slips = 0
    agreeing = set()
    for (text, cell), count in pairs.items():
        if meaning(text) == cell:
            agreeing.add(text)
        elif (slips := slips + count) > most_slips_among(rows):
            return None
    return slips if len(agreeing) > 1 else None


def ways_to_write(column: TypedColumn) -> Iterator[Callable[[int], str]]:
    """Yields functions that spell an article's cell as a code might. Each gives an empty text for an empty cell."""
    yield column.texts.__getitem__
    amounts = amounts_in(column)
    if amounts is None or column.is_outcome:
        return
    has_scale = len(set(amounts) - {None}) >= _FEWEST_FOR_A_SCALE
    notations = [
        *(Notation(PLAIN, digits) for digits in (0, *range(2, _WIDEST_PADDING + 1))),
        *(Notation(PLAIN, 0, decimals, point) for decimals in (0, 1, 2) for point in ".,"),
        *(Notation(PLAIN, letters=POINT_LETTERS, width=width) for width in (0, 3)),
        *(Notation(PLAIN, letters=("R",), figures=figures) for figures in (2, 3)),
    ]
    for spelling in (Spelling(each, scale) for scale in _SCALES[: None if has_scale else 1] for each in notations):
        yield _speller(spelling, amounts)


def _speller(spelling: Spelling, amounts: list[Number | None]) -> Callable[[int], str]:
    return lambda at: "" if (amount := amounts[at]) is None else spelling.spell(amount)


def labels_from(texts: Sequence[str], column: TypedColumn) -> tuple[dict[str, str], bool] | None:
    """If a field and a column map one to one but for a few slips, returns each text's cell, and whether all agree."""
    pairs = Counter(zip(texts, column.texts, strict=True))
    if len(pairs) > len(set(texts)) + most_slips_among(len(texts)):
        return None
    labels: dict[str, str] = {}
    slips = 0
    for (text, cell), count in pairs.most_common():
        if labels.setdefault(text, cell) != cell:
            slips += count
    is_one_to_one = len(set(labels.values())) == len(labels) and all(cell for text, cell in labels.items() if text)
    are_short = all(len(cell) <= _LONGEST_LABEL and "://" not in cell for cell in labels.values())
    return (labels, not slips) if is_one_to_one and are_short and slips <= most_slips_among(len(texts)) else None
