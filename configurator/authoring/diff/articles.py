"""Reports the article numbers that an edit adds, removes, changes, or gives to another variant."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from configurator.authoring.diff.alignment import Alignment
from configurator.codes.article_numbers import variant_of
from configurator.codes.printer import print_code, print_template
from configurator.model.articles import OUR_LABEL, ArticleNumber
from configurator.model.family import Family
from configurator.orders.completions import can_be_ordered
from configurator.results import Difference
from configurator.wording import counted, series

_MAX_LINES = 20

Spelt = frozenset[tuple[str, str]]
"""A variant as both versions know it: the options that its code shows, by our names, each with its spelling."""


class _Entry(NamedTuple):
    text: str
    is_ours: bool
    variant: Spelt


class _Numbers:
    """Holds one version's numbers in a form that can be compared with the other's."""

    def __init__(self, family: Family, our_names: Mapping[str, str]) -> None:
        self._family = family
        self._our_names = our_names
        keys, numbers = (family.articles.keys, family.articles.numbers) if family.articles else ((), ())
        spelt = cache(self._spelt)
        self.entries = {
            _Entry(each.text, not each.whose, frozenset(filter(None, map(spelt, keys, each.keys)))): each
            for each in numbers
            if each.is_in_use
        }

    def _spelt(self, name: str, value: Any) -> tuple[str, str] | None:
        option = self._family.options[name]
        is_shown = not self._family.template.is_silent(option, value)
        return (self._our_names.get(name, name), option.spell(value)) if is_shown else None

    def describe(self, entry: _Entry) -> str:
        return print_template(self._family, variant_of(self._family, self.entries[entry]))

    def name(self, entry: _Entry) -> str:
        return f"{self.entries[entry].whose or OUR_LABEL} {entry.text}"


class NumberChanges:
    def __init__(self, forward: Alignment) -> None:
        self._old = _Numbers(forward.ours.family, {})
        self._new = _Numbers(forward.theirs.family, forward.partners)
        self._gone = [entry for entry in self._old.entries if entry not in self._new.entries]
        self._come = [entry for entry in self._new.entries if entry not in self._old.entries]

    def differences(self) -> Iterator[Difference]:
        """A number that changes its meaning matters most, and so comes first."""
        found = list(self._each_difference())
        yield from sorted(found, key=lambda each: each.kind != "meaning")[:_MAX_LINES]
        if len(found) > _MAX_LINES:
            yield Difference("codes", f"{counted(len(found) - _MAX_LINES, 'more change')} of article numbers")

    def _each_difference(self) -> Iterator[Difference]:
        old, new = self._old, self._new
        come_by_text = {(entry.text, entry.is_ours): entry for entry in self._come}
        come_by_variant = {entry.variant: entry for entry in self._come if entry.is_ours}
        reported = set()
        for was in self._gone:
            if now := come_by_text.get((was.text, was.is_ours)):
                message = f"{old.name(was)} stood for {old.describe(was)}, and now stands for {new.describe(now)}"
                yield Difference("meaning", message, was.text)
            elif was.is_ours and (now := come_by_variant.get(was.variant)):
                message = f"the article number of {old.describe(was)}: {was.text} → {now.text}"
                yield Difference("codes", message, was.text)
            else:
                yield Difference("codes", f"{old.name(was)} is removed, which stood for {old.describe(was)}", was.text)
            reported.add(now)
        for now in (entry for entry in self._come if entry not in reported):
            yield Difference("codes", f"{new.name(now)} is added for {new.describe(now)}", now.text)

    def wording(self) -> Iterator[str]:
        kept = self._old.entries.keys() & self._new.entries.keys()
        labels = {(self._old.entries[entry].whose, self._new.entries[entry].whose) for entry in kept}
        if changed := [f"“{was}” → “{now}”" for was, now in sorted(labels) if was != now]:
            yield f"whose numbers they are: {series(changed)}"

    def change_codes(self, forward: Alignment, backward: Alignment) -> bool:
        """Tells whether a code now has another variant, or a variant another code. Variants then do not count codes."""
        gone = (_is_recoded(forward, self._old.entries[entry]) for entry in self._gone if entry.is_ours)
        come = (_is_recoded(backward, self._new.entries[entry]) for entry in self._come if entry.is_ours)
        old, new = forward.ours.family, forward.theirs.family
        return old.is_coded_by_number != new.is_coded_by_number or (old.is_coded_by_number and (any(gone) or any(come)))


def _is_recoded(alignment: Alignment, number: ArticleNumber) -> bool:
    ours, theirs = alignment.ours, alignment.theirs
    variant = variant_of(ours.family, number)
    is_listed = all(variant[name] in alignment.domains[name] for name in ours.family.shown(variant))
    if not is_listed or not can_be_ordered(ours, variant):
        return False
    if any(can_be_ordered(theirs, each) for each in theirs.printed_as(number.text)):
        return True
    counterpart = alignment.to_their_variant(
        variant | {name: each[0] for name, each in alignment.added_domains.items()}
    )
    return can_be_ordered(theirs, counterpart) and print_code(theirs.family, counterpart) != number.text
