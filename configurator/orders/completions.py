"""Judges a code that does not show some options, by judging each variant that it may stand for.

The code gets the best status of these variants. Whatever holds for only some of them is said with its condition.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from configurator.judge import Judgement
from configurator.library import FamilyRuntime
from configurator.model.family import Family
from configurator.model.options import OptionRule
from configurator.model.values import ABSENT, Values
from configurator.results import Reason
from configurator.wording import in_sentence, series

BEST_FIRST = ("valid", "on_request", "invalid")
_STATUS_IN_WORDS = {"on_request": "on request", "invalid": "invalid"}
_MOST_CASES_NAMED = 4


class _Filling(NamedTuple):
    hidden: Values
    judgement: Judgement


def judge_code(runtime: FamilyRuntime, values: Values) -> tuple[Judgement, Values]:
    """Also returns the values, with each hidden one that is the same in all variants that can be ordered."""
    family = runtime.family
    if not family.hidden:
        return runtime.judge.judge(values), values
    every = _completions(runtime, values)
    status = min((each.judgement.status for each in every), key=BEST_FIRST.index)
    best = [each for each in every if each.judgement.status == status]
    reasons, _ = _split_reasons(family, best, lambda judgement: judgement.reasons)
    if set(reasons).isdisjoint(_gravest_reasons(best[0].judgement)):
        reasons = _split_reasons(family, best, _gravest_reasons)[1] + reasons
    notes, in_some_cases = _split_reasons(family, best, lambda judgement: judgement.notes)
    notes += () if status == "invalid" else in_some_cases
    for worse in BEST_FIRST[BEST_FIRST.index(status) + 1 :]:
        cases = _cases_by_reason([each for each in every if each.judgement.status == worse], _gravest_reasons)
        ending = f" it is {_STATUS_IN_WORDS[worse]}"
        notes += tuple(
            _conditional(family, reason, own, ending) for reason, own in cases.items() if reason not in reasons
        )
    rules = tuple(dict.fromkeys(rule for each in best for rule in each.judgement.rules))
    orderable = [each.hidden for each in every if each.judgement.status != "invalid"]
    settled = {name: orderable[0][name] for name in family.hidden if len({each[name] for each in orderable}) == 1}
    return Judgement(status, reasons, notes, rules), values | settled


def can_be_ordered(runtime: FamilyRuntime, values: Values) -> bool:
    return judge_code(runtime, values)[0].status != "invalid"


def _completions(runtime: FamilyRuntime, values: Values) -> list[_Filling]:
    """Leaves out those that only give a value to an option that does not apply, or the other way round."""
    names = runtime.family.hidden
    options = [runtime.family.options[name] for name in names]
    rows = product(*([ABSENT] * option.may_be_absent + list(option.values) for option in options))
    hidden = [dict(zip(names, row, strict=True)) for row in rows]
    every = [_Filling(each, runtime.judge.judge(values | each)) for each in hidden]
    misfits = {f"{name}-{rule.value}" for name in names for rule in (OptionRule.NOT_WANTED, OptionRule.MISSING)}
    return [each for each in every if misfits.isdisjoint(rule.name for rule in each.judgement.rules)] or every


def _gravest_reasons(judgement: Judgement) -> list[Reason]:
    pairs = zip(judgement.reasons, judgement.rules, strict=True)
    return [reason for reason, rule in pairs if rule.effect == judgement.status]


def _cases_by_reason(
    completions: Sequence[_Filling], reasons_of: Callable[[Judgement], Iterable[Reason]]
) -> dict[Reason, list[Values]]:
    found: dict[Reason, list[Values]] = {}
    for hidden, judgement in completions:
        for reason in reasons_of(judgement):
            found.setdefault(reason, []).append(hidden)
    return found


def _split_reasons(
    family: Family, completions: Sequence[_Filling], reasons_of: Callable[[Judgement], Iterable[Reason]]
) -> tuple[tuple[Reason, ...], tuple[Reason, ...]]:
    """Returns the reasons that hold in every case, and then the others with their conditions."""
    cases = _cases_by_reason(completions, reasons_of)
    common = tuple(reason for reason, own in cases.items() if len(own) == len(completions))
    return common, tuple(_conditional(family, reason, own) for reason, own in cases.items() if reason not in common)


def _conditional(family: Family, reason: Reason, cases: list[Values], ending: str = "") -> Reason:
    """Names only the hidden options that the reason's rule reads."""
    read = {name for rule in family.rules if rule.name == reason.rule for name in rule.reads}
    options = [family.options[name] for name in family.hidden if name in read]
    described = dict.fromkeys(
        " and ".join(
            f"no {in_sentence(option.label)}"
            if case[option.name] is ABSENT and not option.offers_absence
            else f"{in_sentence(option.label)} {option.kind.show(case[option.name])}"
            for option in options
        )
        for case in cases
    )
    return replace(reason, message=f"With {series(described, 'or', _MOST_CASES_NAMED)}{ending}: {reason.message}")
