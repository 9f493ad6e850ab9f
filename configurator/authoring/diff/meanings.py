"""Finds the texts in a code that are still written, but stand for something else than they did."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from configurator.authoring.diff.observables import Shown, changes_of
from configurator.authoring.diff.versions import Versions, plainest
from configurator.model import expressions as ex
from configurator.model.family import Family
from configurator.model.kinds import NOTHING, Choice
from configurator.model.options import Option
from configurator.model.values import ABSENT, OPEN, is_missing
from configurator.results import Difference
from configurator.wording import counted


def meaning_changes(versions: Versions) -> Iterator[Difference]:
    for was, now in versions.options:
        if has_another_label(versions.options, was, now):
            message = f"{was.name}: its place in the code stood for {was.label}, and now stands for {now.label}"
            yield _for_values(versions, was, versions.listed.domains[was.name], message)
        yield from _other_values(versions, was, now)
        if has_another_scale(was, now):
            yield _for_values(versions, was, [OPEN], f"{was.name}: every number stands for another size than it did")
        standards = standard_of(versions.ours, was), standard_of(versions.theirs, now)
        if was.form == now.form == "special" or all(each.value.kind.sort != "nothing" for each in standards):
            yield from changes_of(versions, "meaning", f"{was.name}, where none is written", *standards)


def standard_of(family: Family, option: Option) -> Shown:
    standards = (each.standard for each in family.dependents if each.option.name == option.name)
    return Shown(next(standards, None) or ex.Constant(NOTHING, ABSENT))


def has_another_label(options: Iterable[tuple[Option, Option]], was: Option, now: Option) -> bool:
    """Whether its label has gone to another option, and it has taken that of another."""
    if was.label == now.label:
        return False
    others = [(old.label, new.label) for old, new in options if old is not was and old.label != new.label]
    return any(new == was.label or old == now.label for old, new in others)


def has_another_scale(was: Option, now: Option) -> bool:
    old, new = was.notation.unit, now.notation.unit
    is_same_unit = (old.factor, old.zero, old.dimension) == (new.factor, new.zero, new.dimension)
    return was.form == now.form == "measure" and not is_same_unit


def _other_values(versions: Versions, was: Option, now: Option) -> Iterator[Difference]:
    before, after = _by_text(was), _by_text(now)
    changed = [text for text in before if text in after and means_another(was, before[text], now, after[text])]
    if changed:
        text, *others = changed
        message = f"{was.name}: {text or 'writing nothing'} stood for {in_words(was, before[text])}"
        message += f", and now stands for {in_words(now, after[text])}"
        message += f"; {counted(len(others), 'other spelling')} changed too" if others else ""
        printed = [before[text] for text in changed if was.spell(before[text]) == text]
        yield _for_values(versions, was, printed, message)


def _by_text(option: Option) -> Mapping[str, Any]:
    return {option.spell(value): value for value in option.choices} | dict(option.synonyms)


def in_words(option: Option, value: Any) -> str:
    choice = (option.kind.choices or {}).get(value)
    return choice.label or choice.name or value if choice else option.kind.show(value)


def means_another(was: Option, old: Any, now: Option, new: Any) -> bool:
    """For two values that are spelt alike."""
    if is_missing(old) or is_missing(new):
        return False
    if was.kind.sort != now.kind.sort:
        return False
    if was.kind.sort == "number":
        return bool(old != new or was.kind.unit.dimension != now.kind.unit.dimension)
    before, after = was.kind.choices or {}, now.kind.choices or {}
    return bool(old != new) or (old in before and old in after and _names_another(before, after, old))


def _names_another(before: Mapping[str, Choice], after: Mapping[str, Choice], value: str) -> bool:
    """A name or a label has moved from one value to another, or both are new. Anything less is wording."""
    was, now = before[value], after[value]
    if was == now:
        return False
    lost, gained = _words([was]) - _words([now]), _words([now]) - _words([was])
    has_moved = bool(lost & _words(after.values()) or gained & _words(before.values()))
    has_both = all([was.name, was.label, now.name, now.label])
    return has_moved or (has_both and _words([was]).isdisjoint(_words([now])))


def _words(choices: Iterable[Choice]) -> set[str]:
    return {word.casefold() for choice in choices for word in (choice.name, choice.label) if word}


def _for_values(versions: Versions, option: Option, values: Iterable[Any], message: str) -> Difference:
    """With the codes that have one of these values, if they are spelt as they were."""
    wanted = {option.name: list(values)}
    variant = plainest(versions.listed.overlay.common(on_request=True).among(wanted), versions.listed)
    if variant is None or not versions.listed.is_spelt_alike:
        return Difference("meaning", message)
    code = versions.example(variant).code
    count = versions.listed.overlay.common(on_request=False).count_among(wanted)
    return Difference("meaning", f"{message}, as in {code}", code, count or None)
