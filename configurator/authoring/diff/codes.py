"""Counts the codes that an edit adds and removes.

If both versions spell their codes alike, the engine counts the common variants. Otherwise the codes are listed and
compared as text, by a hash join that holds the smaller version in memory.
"""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from configurator.authoring.diff.alignment import Alignment, spelt_alike
from configurator.codes.printer import print_code
from configurator.engine import TextJoiner, TextPiece, key_positions
from configurator.library import FamilyRuntime
from configurator.model.options import Option
from configurator.model.values import Values, is_missing
from configurator.ranges.listing import RangeQuery
from configurator.results import Difference, FamilyDiff
from configurator.wording import series

MAX_CODES_HELD = 3_000_000
MAX_CODES_LISTED = 30_000_000


def code_changes(forward: Alignment, backward: Alignment, is_renumbered: bool) -> FamilyDiff:
    is_spelt_alike = forward.is_spelt_alike and backward.is_spelt_alike
    if is_spelt_alike and not is_renumbered:
        return _count_with_engine(forward, backward)
    found = _count_by_enumeration(forward)
    if is_spelt_alike:
        found.differences = ()  # Each number has a line of its own.
    elif found.added or found.removed or found.on_request_added or found.on_request_removed:
        found.declarations = (_describe_respelling(forward),)
    return found


def count_valid(runtime: FamilyRuntime) -> int:
    return runtime.engine.valid().total


def _count_with_engine(forward: Alignment, backward: Alignment) -> FamilyDiff:
    common = forward.overlay.common(on_request=False).total
    return FamilyDiff(
        added=count_valid(forward.theirs) - common,
        removed=count_valid(forward.ours) - common,
        on_request_added=_on_request_only_in_ours(backward),
        on_request_removed=_on_request_only_in_ours(forward),
    )


def _on_request_only_in_ours(alignment: Alignment) -> int:
    """Counts our variants on request that the other version does not have at all."""
    orderable = alignment.ours.engine.orderable().total
    orderable_lost = orderable - alignment.overlay.common(on_request=True).total
    their_refusals = alignment.theirs.family.binding_rules(on_request=True)
    valid_lost = count_valid(alignment.ours) - alignment.overlay.keeping(their_refusals, on_request=False).total
    return orderable_lost - valid_lost


class _VersionCodes(NamedTuple):
    runtime: FamilyRuntime
    shared: list[Option]
    """These are the options that the other version has too, in an order that both agree on."""

    def size(self, on_request: bool) -> int:
        """Counts codes, of which there are fewer than variants if some options are not in the code."""
        variants = self.runtime.engine.orderable().total if on_request else count_valid(self.runtime)
        if self.runtime.family.hidden and variants <= MAX_CODES_HELD:
            return len({code for code, _ in self.listed(on_request)})
        return variants

    def listed(self, on_request: bool) -> Iterator[tuple[str, str]]:
        """Yields each code with a text that encodes the values that it stands for."""
        everything = RangeQuery(self.runtime, {}, on_request=on_request)
        pieces = [TextPiece([option.name], partial(_meaning_key, option)) for option in self.shared]
        meanings = TextJoiner([TextPiece([], lambda _: ""), *pieces], everything.listing.domains)
        for block in everything.listing.blocks():
            yield from zip(everything.printer.texts(block), meanings.texts(block), strict=True)


def _meaning_key(option: Option, values: Values) -> str:
    """Spells a value so that a no and an option that does not apply come out the same."""
    value = values[option.name]
    is_nothing = is_missing(value) or value == "no" or option.is_blank(value)
    return "\0" if is_nothing else f"{option.spell(value)}\0"


class _CommonCodes(NamedTuple):
    codes: int
    with_another_meaning: list[str]


def _count_by_enumeration(alignment: Alignment) -> FamilyDiff:
    """Compares the codes as text. If they are too many to list, none is taken to be common."""
    shown = [(was, now) for was, now in alignment.options if not (was.is_hidden or now.is_hidden)]
    old = _VersionCodes(alignment.ours, [was for was, _ in shown])
    new = _VersionCodes(alignment.theirs, [now for _, now in shown])
    valid = _intersect(old, False, new, False)
    found = FamilyDiff(added=new.size(False), removed=old.size(False), exact=valid is not None)
    if valid:
        found.added -= valid.codes
        found.removed -= valid.codes
    orderable = _count_on_request(found, old, new, valid)
    if codes := (valid and valid.with_another_meaning) or (orderable and orderable.with_another_meaning):
        count = len(valid.with_another_meaning) if valid else 0
        message = _describe_other_meaning(alignment, codes[0])
        found.differences = (Difference("meaning", message, codes[0], count or None),)
    return found


def _count_on_request(
    found: FamilyDiff, old: _VersionCodes, new: _VersionCodes, valid: _CommonCodes | None
) -> _CommonCodes | None:
    """Sets the counts of codes on request that only one version has. Returns the codes that both let be ordered."""
    found.on_request_removed, found.on_request_added = (side.size(True) - side.size(False) for side in (old, new))
    if not found.on_request_removed and not found.on_request_added:
        return valid
    orderable = _intersect(old, True, new, True)
    if orderable is None:
        found.exact = False
    elif orderable.codes:
        was_valid, is_valid = _intersect(old, False, new, True), _intersect(old, True, new, False)
        assert was_valid
        assert is_valid
        found.on_request_removed -= orderable.codes - was_valid.codes
        found.on_request_added -= orderable.codes - is_valid.codes
    return orderable


def _intersect(
    old: _VersionCodes, old_on_request: bool, new: _VersionCodes, new_on_request: bool
) -> _CommonCodes | None:
    sides = sorted([(old, old_on_request), (new, new_on_request)], key=lambda each: each[0].size(each[1]))
    (smaller, small_on_request), (larger, large_on_request) = sides
    if smaller.size(small_on_request) > MAX_CODES_HELD or larger.size(large_on_request) > MAX_CODES_LISTED:
        return None
    held = {code: hash(meaning) for code, meaning in smaller.listed(small_on_request)}
    count, with_another_meaning = 0, []
    for code, meaning in larger.listed(large_on_request):
        if code in held:
            count += 1
            with_another_meaning += [code] if held.pop(code) != hash(meaning) else []
    return _CommonCodes(count, with_another_meaning)


def _describe_other_meaning(alignment: Alignment, code: str) -> str:
    before, after = (next(iter(runtime.printed_as(code)), {}) for runtime in (alignment.ours, alignment.theirs))
    if not before or not after:
        return f"{code} keeps its text, and stands for another variant"
    their_option = dict(alignment.options)
    was, now = [], []
    for ours in alignment.ours.family.options.values():
        theirs = their_option.get(ours)
        if theirs and ours.spell(before[ours.name]) != theirs.spell(after[theirs.name]):
            was.append(f"{ours.name} {ours.kind.show(before[ours.name])}")
            now.append(f"{theirs.name} {theirs.kind.show(after[theirs.name])}")
    return f"{code} stood for {series(was)}, and now stands for {series(now)}"


def _describe_respelling(alignment: Alignment) -> str:
    """Says that the code is spelt differently, with an example if a variant that is tried shows it."""
    for variant in _first_and_last_variants(alignment.ours):
        if counterpart := _counterpart(alignment, variant):
            was, now = print_code(alignment.ours.family, variant), print_code(alignment.theirs.family, counterpart)
            if was != now:
                return f"the code is spelt differently: {was} is now {now}"
    return "the code is spelt differently"


def _first_and_last_variants(runtime: FamilyRuntime) -> Iterator[Values]:
    """The last variant is tried too, because it has most of the optional parts."""
    for variants in (runtime.engine.valid(), runtime.engine.orderable()):
        yield from islice(variants.each({}, size=1), 1)
        latest_first = {
            name: {at: len(domain) - at for at in key_positions(domain)} for name, domain in variants.domains.items()
        }
        yield from filter(None, [variants.cheapest({}, latest_first)])


def _counterpart(alignment: Alignment, variant: Values) -> Values | None:
    """Finds a variant of theirs whose values are spelt like those of our variant."""
    theirs = alignment.theirs.engine.orderable()
    choices: Values = {}
    for their_name, our_name in alignment.partners.items():
        ours, option = alignment.ours.family.options[our_name], alignment.theirs.family.options[their_name]
        if (value := spelt_alike(ours, option)(variant[our_name])) in theirs.domains[their_name]:
            choices[their_name] = value
    return theirs.one(choices)
