"""Finds the article numbers that a typed text stands for, or that a spreadsheet may have turned into it.

A text is looked up by its stem, and the few numbers that have the same stem are then compared with it closely.
"""

import re
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from configurator.codes.implied_values import complete_values
from configurator.codes.normalise import normalise
from configurator.model.articles import ArticleNumber
from configurator.model.family import Family
from configurator.model.values import Values

_SIGNS = re.compile(r"[\W_]+")
_WITH_DECIMALS = re.compile(r"([0-9]+)[.,]([0-9]+)")
_FIGURE = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_EMPTY_DECIMALS = re.compile(r"(?<=[0-9])[.,]0{1,2}$")


def spelling_of(text: str) -> str:
    """Texts with the same spelling are the same number. Capitals, spaces and the kind of dash do not count."""
    return text if text.isdecimal() and text.isascii() else normalise(text).replace(" ", "")


def in_a_spreadsheet(number: str) -> set[str]:
    """Gives what a spreadsheet makes of a number that it takes for a figure: 123 of 000123, and 100,2 of 100.200."""
    if not _FIGURE.fullmatch(number):
        return set()
    figures = _as_figures(number)
    return {*figures, *(each.replace(".", ",") for each in figures)} - {number}


def may_be_damaged(number: str, text: str) -> bool:
    """Tells whether the text may be the number, with its signs or its zeros changed as a spreadsheet does it."""
    return not _as_figures(spelling_of(number)).isdisjoint(_as_figures(spelling_of(text)))


def _as_figures(spelling: str) -> set[str]:
    """Gives what a spreadsheet may take a text for: 100.200 for 100200 or for 100.2, and 0123.0 for 123."""
    found = {_SIGNS.sub("", each).lstrip("0") for each in (spelling, _EMPTY_DECIMALS.sub("", spelling))}
    if decimal := _WITH_DECIMALS.fullmatch(spelling):
        found.add(f"{decimal[1].lstrip('0')}.{decimal[2].rstrip('0')}".removesuffix("."))
    return found - {""}


def variant_of(family: Family, number: ArticleNumber) -> Values:
    assert family.articles
    return complete_values(family, dict(zip(family.articles.keys, number.keys, strict=True)), is_cut_short=False)


class NumberMatches(NamedTuple):
    same: list[ArticleNumber]
    damaged: list[ArticleNumber]
    """The text differs from these, but may have been one of them."""


class StemIndex:
    """Finds the positions of a stem among many. The first few questions scan, since one code needs no index."""

    _SCANS = 10

    def __init__(self, stems: str) -> None:
        self._stems = f" {stems} "
        self._questions = 0

    def positions(self, stem: str) -> Iterable[int]:
        self._questions += 1
        if self._questions > self._SCANS:
            return self._positions.get(stem, ())
        starts = (match.start() for match in re.finditer(f" {re.escape(stem)}(?= )", self._stems))
        return [self._stems.count(" ", 0, start) for start in starts]

    @cached_property
    def _positions(self) -> dict[str, tuple[int, ...]]:
        found: dict[str, tuple[int, ...]] = {}
        for at, stem in enumerate(self._stems.split()):
            found[stem] = (*found[stem], at) if stem in found else (at,)
        return found


def compare_numbers(text: str, numbers: Iterable[ArticleNumber]) -> NumberMatches:
    found = NumberMatches([], [])
    for number in numbers:
        if number.text == text or spelling_of(number.text) == spelling_of(text):
            found.same.append(number)
        elif may_be_damaged(number.text, text):
            found.damaged.append(number)
    return found
