"""Finds the texts in a code that are still written, but stand for something else than they did."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from configurator.authoring.diff.observables import Observable, compare_observables
from configurator.authoring.diff.versions import Versions, simplest_variant
from configurator.model import expressions as ex
from configurator.model.family import Family
from configurator.model.kinds import NOTHING, Choice
from configurator.model.options import Option
from configurator.model.values import ABSENT, OPEN, is_missing
from configurator.results import Difference
from configurator.wording import counted


def meaning_changes(versions: Versions) -> Iterator[Difference]:
    for was, now in versions.options:
        if has_swapped_label(versions.options, was, now):
            message = f"{was.name}: its place in the code stood for {was.label}, and now stands for {now.label}"
            yield _meaning_difference(versions, was, versions.listed.domains[was.name], message)
        yield from _value_meaning_changes(versions, was, now)
        if _has_other_scale(was, now):
            message = f"{was.name}: every number stands for another size than it did"
            yield _meaning_difference(versions, was, [OPEN], message)
        standards = standard_observable(versions.ours, was), standard_observable(versions.theirs, now)
        if was.form == now.form == "special" or all(each.value.kind.sort != "nothing" for each in standards):
            yield from compare_observables(versions, "meaning", f"{was.name}, where none is written", *standards)


def standard_observable(family: Family, option: Option) -> Observable:
    standards = (each.standard for each in family.dependents if each.option.name == option.name)
    return Observable(next(standards, None) or ex.Constant(NOTHING, ABSENT))


def has_swapped_label(options: Iterable[tuple[Option, Option]], was: Option, now: Option) -> bool:
    """Tells whether the option's old label has gone to another option, or its new label has come from one."""
    if was.label == now.label:
        return False
    others = [(old.label, new.label) for old, new in options if old is not was and old.label != new.label]
    return any(new == was.label or old == now.label for old, new in others)


def _has_other_scale(was: Option, now: Option) -> bool:
    old, new = was.notation.unit, now.notation.unit
    is_same_unit = (old.factor, old.zero, old.dimension) == (new.factor, new.zero, new.dimension)
    return was.form == now.form == "measure" and not is_same_unit


def _value_meaning_changes(versions: Versions, was: Option, now: Option) -> Iterator[Difference]:
    before, after = _values_by_spelling(was, now), _values_by_spelling(now, was)
    changed = [text for text in before if text in after and has_other_meaning(was, before[text], now, after[text])]
    if changed:
        text, *others = changed
        message = f"{was.name}: {text or 'writing nothing'} stood for {describe_value(was, before[text])}"
        message += f", and now stands for {describe_value(now, after[text])}"
        are_all = not (was.is_sampled and now.is_sampled)
        if others:
            message += f"; {counted(len(others), 'other spelling') if are_all else 'other spellings'} changed too"
        printed = [before[text] for text in changed if was.spell(before[text]) == text]
        difference = _meaning_difference(versions, was, printed, message)
        yield difference if are_all else Difference("meaning", difference.message, difference.example)


def _values_by_spelling(option: Option, other: Option) -> Mapping[str, Any]:
    """Of a long range, this has only the samples, and the values that are spelt like those of the other version."""
    values = option.choices
    if option.is_sampled:
        alike = map(option.value_spelt, [*map(other.spell, other.samples), *other.synonyms])
        values = [*option.choices[:1], *option.samples, *(value for value in alike if value is not None)]
    return {option.spell(value): value for value in values} | dict(option.synonyms)


def describe_value(option: Option, value: Any) -> str:
    choice = (option.kind.choices or {}).get(value)
    return choice.label or choice.name or value if choice else option.kind.show(value)


def has_other_meaning(was: Option, old: Any, now: Option, new: Any) -> bool:
    """Tells whether two values that are spelt alike stand for different things."""
    if is_missing(old) or is_missing(new) or was.kind.sort != now.kind.sort:
        return False
    if was.kind.sort == "number":
        return bool(old != new or was.kind.unit.dimension != now.kind.unit.dimension)
    before, after = was.kind.choices or {}, now.kind.choices or {}
    return bool(old != new) or (old in before and old in after and _is_relabelled_as_other(before, after, old))


def _is_relabelled_as_other(before: Mapping[str, Choice], after: Mapping[str, Choice], value: str) -> bool:
    """Tells whether a name or label has moved between values, or both are new. Anything less is only wording."""
    was, now = before[value], after[value]
    if was == now:
        return False
    lost, gained = _words([was]) - _words([now]), _words([now]) - _words([was])
    has_moved = bool(lost & _words(after.values()) or gained & _words(before.values()))
    has_both = all([was.name, was.label, now.name, now.label])
    return has_moved or (has_both and _words([was]).isdisjoint(_words([now])))


def _words(choices: Iterable[Choice]) -> set[str]:
    return {word.casefold() for choice in choices for word in (choice.name, choice.label) if word}


def _meaning_difference(versions: Versions, option: Option, values: Sequence[Any], message: str) -> Difference:
    """Adds to the message an example and a count of the codes with these values, if codes are spelt as before."""
    wanted = {option.name: values}
    variant = simplest_variant(versions.listed.overlay.common(on_request=True).among(wanted), versions.listed)
    if variant is None or not versions.listed.is_spelt_alike:
        return Difference("meaning", message)
    code = versions.example(variant).code
    count = versions.listed.overlay.common(on_request=False).among(wanted).count_if_quick({})
    return Difference("meaning", f"{message}, as in {code}", code, count or None)
