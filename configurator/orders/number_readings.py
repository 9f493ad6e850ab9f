"""Reads a text as an article number: finds the variants that it may stand for, and says in words how."""

import re
from typing import NamedTuple

from configurator.codes.article_numbers import variant_of
from configurator.library import FamilyRuntime, Library
from configurator.model.articles import OUR_LABEL, ArticleNumber
from configurator.model.values import Values
from configurator.results import Reason, Verdict

DAMAGED = "damaged-number"
NOT_IN_USE = "number-not-in-use"
OTHER_NUMBER = "other-number"
OTHER_READING = "other-reading"
_WORD = re.compile(r"[^\s,;:()]{5,}")
"""A shorter word is an article number only by chance."""


class NumberReading(NamedTuple):
    runtime: FamilyRuntime
    number: ArticleNumber
    is_as_typed: bool
    """If not, the text differs from the number in its signs or zeros."""

    @property
    def values(self) -> Values:
        return variant_of(self.runtime.family, self.number)

    @property
    def rank(self) -> tuple[bool, bool, bool]:
        """The lowest rank counts. The maker's own number comes before another party's."""
        return not self.is_as_typed, not self.number.is_in_use, bool(self.number.whose)

    @property
    def name(self) -> str:
        return f"{self.number.whose or OUR_LABEL} {self.number.text}"

    def reason(self, rule: str, message: str) -> Reason:
        articles, place = self.runtime.family.articles, self.number.place
        assert articles
        return Reason(rule, message, articles.table.source, place.file, place.line)


def number_among_words(library: Library, text: str) -> Verdict | None:
    """Refuses a text in which other words stand beside a number. They may be a wish, so nothing is suggested."""
    words = _WORD.findall(text) if library.has_numbers and len(text) <= library.longest_text else []
    found = (each for word in words for each in number_readings(library, word.rstrip(".")) if each.is_as_typed)
    if reading := next(found, None):
        reason = reading.reason("leftover", f"Other text stands beside “{reading.name}”. Ask what is meant.")
        return Verdict(text, "invalid", reading.runtime.family.id, None, {}, (reason,))
    return None


def number_readings(library: Library, text: str) -> list[NumberReading]:
    """Returns the readings in the order of their rank."""
    found = []
    for runtime, matches in library.numbers_like(text):
        found += [NumberReading(runtime, number, is_as_typed=True) for number in matches.same]
        found += [NumberReading(runtime, number, is_as_typed=False) for number in matches.damaged]
    return sorted(found, key=lambda reading: reading.rank) if len(found) > 1 else found
