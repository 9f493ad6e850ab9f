"""Finds the valid codes nearest to one that is not.

Candidates come from corrected typos, named successors, swapped sides and the engine's least-cost search. All are ranked
on one scale of costs, and the three cheapest are returned.
"""

from collections.abc import Iterable, Iterator
from math import inf
from typing import Any, NamedTuple

from configurator.codes.implied_values import follow_change
from configurator.codes.printer import print_code
from configurator.engine import key_positions
from configurator.errors import TooEntangledError
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate
from configurator.model.family import Family, Link, figures_lacking
from configurator.model.rules import takes_effect
from configurator.model.values import ABSENT, UNSET, Values, is_missing
from configurator.orders.number_readings import DAMAGED, NOT_IN_USE
from configurator.orders.typos import Typo, try_other_separators
from configurator.orders.verdicts import Judged
from configurator.orders.wishes import NO_WISHES, Wishes
from configurator.ranges.changes import change_costs, describe_changes
from configurator.ranges.kept_figures import KeptFigures, kept_figures
from configurator.results import Reason
from configurator.wording import in_sentence

_MAX_SHOWN = 3
_MAX_CANDIDATES = 8
# These correct the spelling or the order, and so come before a change of any value, which costs at least 1.
_SEPARATORS_COST = 0.1
_SWAP_COST = 0.5
_TYPO_COST = 0.6
_TEXT_UNREAD = frozenset(["leftover", "unreadable", "ambiguous-number", "other-unit"])


class Suggestion(NamedTuple):
    cost: float
    code: str
    change: str


class _Neighbour(NamedTuple):
    cost: float
    variant: Values
    loses: bool = False
    """Whether it is worse in a figure that should be kept."""
    heading: str = ""


def find_suggestions(library: Library, judged: Judged, typos: list[Typo]) -> list[Suggestion]:
    if DAMAGED in judged.problems:
        return _suggest_undamaged(judged)
    if judged.rivals:
        return _suggest_readings(judged)
    found = []
    if judged.verdict.code is None:
        codes = try_other_separators(library, judged.verdict.input)
        found += [Suggestion(_SEPARATORS_COST, code, "separators") for code in codes]
    for typo in typos:
        found.append(Suggestion(_TYPO_COST, typo.code, f"type number {typo.typed} → {typo.meant}"))
    if judged.runtime:
        found += _suggest_successor(library, judged.runtime, judged)
        found += _suggest_in_family(judged.runtime, judged)
    by_code: dict[str, Suggestion] = {}
    for suggestion in sorted(found, key=lambda each: each.cost):
        by_code.setdefault(suggestion.code, suggestion)
    return list(by_code.values())[:_MAX_SHOWN]


def _suggest_successor(library: Library, runtime: FamilyRuntime, judged: Judged) -> list[Suggestion]:
    """Suggests the successor that the rule files name or, if that cannot be ordered, the variant nearest to it."""
    named = None if judged.problems - {NOT_IN_USE} else _find_successor(library, runtime, judged.values)
    if named is None:
        return []
    family, status = named.runtime.family, named.runtime.judge.judge(named.variant).status

    def changes(variant: Values) -> str:
        if named.runtime is not runtime:
            return family.title
        return describe_changes(family, judged.values, variant, kept_figures(runtime).losses(judged.values, variant))

    if status != "invalid":
        heading = "successor" if status == "valid" else "successor, on request"
        return [Suggestion(0, print_code(family, named.variant), f"{heading}: {changes(named.variant)}")]
    try:
        nearest = _find_nearest(named.runtime, named.variant)[:1]
    except TooEntangledError:
        return []
    return [
        Suggestion(0, print_code(family, each.variant), f"nearest to its successor: {changes(each.variant)}")
        for each in nearest
    ]


def _suggest_readings(ambiguous: Judged) -> list[Suggestion]:
    """Suggests the valid codes that an ambiguous text may mean, except those that are one and the same text."""
    if len(ambiguous.rivals) == 1:
        return []
    codes = [rival.verdict.code for rival in ambiguous.rivals]
    valid = [rival.verdict.code for rival in ambiguous.rivals if rival.verdict.status == "valid"]
    distinct = [code for code in valid if code and codes.count(code) == 1]
    return [Suggestion(0, code, "one of the readings") for code in distinct[:_MAX_SHOWN]]


def _suggest_undamaged(damaged: Judged) -> list[Suggestion]:
    numbers: dict[str, str] = {}
    for verdict in (rival.verdict for rival in damaged.rivals):
        if verdict.status == "valid" and verdict.code:
            numbers.setdefault(verdict.code, verdict.input)
    return [Suggestion(0, code, f"if {number} is meant") for code, number in numbers.items()][:_MAX_SHOWN]


def reasons_for_none(runtime: FamilyRuntime, judged: Judged) -> tuple[Reason, ...]:
    """Says why nothing is suggested, where the other reasons do not."""
    if judged.wishes.is_understood or "leftover" not in judged.problems:
        return _empty_family_reasons(runtime)
    message = (
        "The words beside the code may be a wish that is not understood, so nothing is suggested. Ask what is meant."
    )
    return (Reason("unclear-wish", message, "", None, None),)


def _empty_family_reasons(runtime: FamilyRuntime) -> tuple[Reason, ...]:
    """Gives a reason if the family has no variant at all, since the order is then not to blame."""
    try:
        if not runtime.family.is_offered or runtime.engine.orderable().is_possible({}):
            return ()
    except TooEntangledError:
        return ()
    family = runtime.family
    message = f"The family {family.id} has no variants at all: its rules contradict each other. check says which."
    return (Reason("no-variants", message, "", family.place.file, family.place.line),)


def _suggest_in_family(runtime: FamilyRuntime, judged: Judged) -> list[Suggestion]:
    options, wishes = runtime.family.options, judged.wishes
    # A number in another unit seldom has its equal, so it is only rounded where a change is easy.
    meant = {
        name: value
        for name, value in (judged.meant or {}).items()
        if options[name].change == "easy" or options[name].lists(value)
    }
    values = judged.values | meant
    unknown = [options[name] for name in runtime.family.shown(values) if values[name] is UNSET]
    lacks_key_value = any(
        each.change != "easy" or (each.kind.sort == "number" and not each.is_conditional) for each in unknown
    )
    if not wishes.is_understood or (lacks_key_value and not judged.problems.isdisjoint(_TEXT_UNREAD)):
        return []  # What the customer asks for could not be read, and is not to be guessed.
    try:
        nearby = [*_swap_sides(runtime, values), *_find_nearest(runtime, values, wishes)]
    except TooEntangledError:
        return []
    corrections = list(_corrections(runtime.family, judged, meant))
    meeting = [each for each in nearby if _meets(wishes, each.variant)]
    return [_as_suggestion(runtime, values, each, corrections, wishes) for each in meeting]


def _corrections(family: Family, judged: Judged, meant: Values) -> Iterator[str]:
    """Says what was made of the text that could not be read as a code."""
    for name, value in (meant | judged.wishes.values).items():
        option = family.options[name]
        yield f"{in_sentence(option.label)}{' read as' if name in meant else ':'} {option.kind.show(value)}"
    if not judged.wishes.values and (judged.unread or "leftover" in judged.problems):
        yield "leaves out the text that does not fit" + (f": “{judged.unread}”" if judged.unread else "")
    if NOT_IN_USE in judged.problems:
        yield "as it is ordered on this day"
    if "conflict" in judged.problems:
        yield "one value throughout"


def _meets(wishes: Wishes, variant: Values) -> bool:
    is_as_wished = all(wishes.allow(name, variant[name]) for name in wishes.values)
    return is_as_wished and all(rule.effect != "invalid" for rule in wishes.broken_rules(variant))


def _as_suggestion(
    runtime: FamilyRuntime, values: Values, nearby: _Neighbour, corrections: list[str], wishes: Wishes
) -> Suggestion:
    family, losses = runtime.family, kept_figures(runtime).losses(values, nearby.variant)
    change = nearby.heading + describe_changes(family, values, nearby.variant, losses)
    caveats = [
        in_sentence(evaluate(rule.sentence, nearby.variant)).removesuffix(".")
        for rule in wishes.broken_rules(nearby.variant)
    ]
    all_changes = "; ".join(filter(None, [change, *corrections, *caveats]))
    return Suggestion(nearby.cost, print_code(family, nearby.variant), all_changes or "spelling")


def _swap_sides(runtime: FamilyRuntime, values: Values) -> Iterator[_Neighbour]:
    is_whole = not any(is_missing(value) and value is not ABSENT for value in values.values())
    if not is_whole or runtime.judge.is_valid(values):
        return
    options = runtime.family.options
    for swapped in runtime.sides.swaps(values, lambda name: options[name].change == "dear"):
        keeps_what_it_must = all(swapped[name] == values[name] for name in values if options[name].change == "never")
        if keeps_what_it_must and runtime.judge.is_valid(swapped):
            yield _Neighbour(_SWAP_COST, swapped, heading="sides swapped: ")


def _find_nearest(runtime: FamilyRuntime, values: Values, wishes: Wishes = NO_WISHES) -> list[_Neighbour]:
    """If all of the nearest lose a figure that should be kept, the last gives way to one that does not."""
    family, figures = runtime.family, kept_figures(runtime)
    free = [name for name, option in family.options.items() if option.free_text]
    texts = {name: values[name] for name in free if values[name] is not ABSENT}
    if any(map(is_missing, texts.values())):
        return []  # Only the customer can say what the text is to be.
    valid = runtime.engine.valid(texts) if texts else figures.variants
    costs_of_losses = {} if texts else figures.costs(valid, values)
    costs = change_costs(runtime, valid, values) | costs_of_losses
    for name in free:
        costs[name] = [0.0 if value == values[name] else inf for value in valid.domains[name]]
    for name in wishes.values:
        domain = valid.domains[name]
        positions = key_positions(domain, wishes.values[name])
        costs[name] = {at: 0.0 if wishes.allow(name, domain[at]) else inf for at in positions}
    found = _rank_by_loss(figures, _each_code_once(family, valid.nearest(costs, values, _MAX_CANDIDATES)), values)
    if not costs_of_losses or not all(each.loses for each in found):
        return found
    lossless = {name: [inf if cost else 0.0 for cost in each] for name, each in costs_of_losses.items()}
    for cost, variant in valid.nearest(costs | lossless, values, 1):
        if all(variant != each.variant for each in found):
            return [*found[: _MAX_SHOWN - 1], _Neighbour(cost, variant)]
    return found


def _each_code_once(family: Family, nearest: Iterable[tuple[float, Values]]) -> Iterator[tuple[float, Values]]:
    seen = []
    for cost, variant in nearest:
        if family.shown(variant) not in seen:
            seen.append(family.shown(variant))
            yield cost, variant


def _rank_by_loss(figures: KeptFigures, nearest: Iterable[tuple[float, Values]], values: Values) -> list[_Neighbour]:
    """A figure of too many options for the engine is weighed here, among a few more variants than are shown."""
    found = []
    without_loss = 0
    for cost, variant in nearest:
        losses = figures.weighed_losses(values, variant)
        more = figures.cost_outside_engine(losses)
        found.append(_Neighbour(cost + more, variant, bool(losses)))
        without_loss += not more
        if without_loss == _MAX_SHOWN:
            break
    return sorted(found, key=lambda each: each.cost)[:_MAX_SHOWN]


class _SuccessorVariant(NamedTuple):
    runtime: FamilyRuntime
    variant: Values
    """The variant may break a rule, which an author who names successors value by value cannot foresee."""


def _find_successor(library: Library, runtime: FamilyRuntime, variant: Values) -> _SuccessorVariant | None:
    """Follows a variant that is no longer made to its successor, and on to the next if that has ended too."""
    last = _SuccessorVariant(runtime, _replace_ended_values(runtime.family, variant))
    while link := _link_to_successor(last.runtime.family, last.variant):
        linked = link.variant_for(last.variant)
        if figures_lacking(linked):
            return None
        last = _SuccessorVariant(library.runtime(link.family.id), _replace_ended_values(link.family, linked))
    return None if last == _SuccessorVariant(runtime, variant) else last


def _link_to_successor(family: Family, variant: Values) -> Link | None:
    """Where a `when` lacks a figure, it is not known which successor is meant."""
    for link, guard, _ in family.successors.of_family:
        if takes_effect(outcome := guard is None or evaluate(guard, variant)):
            return link if outcome is True else None
    return None


def _replace_ended_values(family: Family, variant: Values) -> Values:
    newest = {name: _newest_value(family, name, value) for name, value in variant.items()}
    return variant if newest == variant else follow_change(family, variant, newest)


def _newest_value(family: Family, option: str, value: Any) -> Any:
    successors = family.successors.of_values
    # Bounded, since two values that have both ended may name each other.
    for _ in successors:
        value = successors.get((option, value), value)
    return value
