"""`validate` on random roots: verdicts, suggestions and successors, against the plain reference."""

from typing import NamedTuple

import pytest
from random_models.asking import case_in_boxes, case_of, check_reads_back, rules_in, variant_printed_as
from random_models.draw import DAYS
from random_models.features import sample_of_answers
from random_models.generator import SEEDS
from random_models.links import successor_of
from random_models.reference import ORDERABLE
from support import slow_after

from configurator.engine.jointree import elimination

VERDICTS_A_FAMILY = 20
SUGGESTIONS_A_FAMILY = 5
ADVICE = {"dates", "no-variants"}
"""These reasons are no rules. They say when a refused code could be ordered, and why nothing is suggested."""


class Said(NamedTuple):
    """What a verdict says, as far as the reference knows it."""

    status: str
    family: str
    code: str
    values: dict
    rules: set
    notes: set


def compared(rules):
    """The manual does not say whether a made-to-measure value is named beside other reasons."""
    return rules - ADVICE - {"cut-made-to-measure"} or rules - ADVICE


def said(verdict):
    rules = compared({reason.rule for reason in verdict.reasons})
    return Said(verdict.status, verdict.family, verdict.code, dict(verdict.values), rules, rules_in(verdict.notes))


def expected_of(variant):
    rules = compared(variant.reasons)
    return Said(variant.status, variant.family.id, variant.code, variant.spelt, rules, variant.notes)


@pytest.mark.parametrize("seed", slow_after(6, SEEDS))
def test_every_way_to_a_verdict_agrees_with_the_reference(seed):
    for day in DAYS:
        case = case_of(seed, day)
        for expected in case.ranges.values():
            for variant in case.some(expected.typable, VERDICTS_A_FAMILY):
                for text in (variant.code, f"  {variant.code.swapcase()} "):
                    assert said(case.catalogue.validate(text, suggest=False)) == expected_of(variant), variant


@pytest.mark.parametrize("seed", slow_after(6, SEEDS))
def test_suggestions_are_the_successor_and_the_nearest_valid_codes(seed, monkeypatch):
    uses_sat = seed % 3 == 1
    if uses_sat:
        monkeypatch.setenv("CONFIGURATOR_CACHE", "off")
        monkeypatch.setattr(elimination, "MAX_TOTAL_CELLS", -1)
    for day in DAYS:
        case = case_in_boxes(seed, day, monkeypatch) if seed % 3 == 2 else case_of(seed, day, solves_anew=uses_sat)
        withdrawn = [answer.asked for answer in sample_of_answers(seed, day) if answer.asked.is_only_withdrawn]
        others = [
            each for expected in case.ranges.values() for each in case.some(expected.typable, SUGGESTIONS_A_FAMILY)
        ]
        for variant in withdrawn + others:
            check_suggestions(case, variant)


def check_suggestions(case, typed):
    verdict = case.catalogue.validate(typed.code)
    assert said(verdict) == expected_of(typed), typed
    successors = sum(change.startswith("successor") for change in verdict.changes)
    for at, code in enumerate(verdict.suggestions):
        suggested = variant_printed_as(code, case.ranges) or successor_of(typed)
        assert suggested.code == code, typed
        assert suggested.status in (ORDERABLE if at < successors else ["valid"]), typed
        check_reads_back(case.catalogue, suggested)
    if typed.is_only_withdrawn:
        check_successor(typed, verdict.suggestions[:successors])
    if typed.status == "valid" or not (typed.range.valid or typed.family.successors):
        assert verdict.suggestions[successors:] == (), typed
    elif typed.range.valid and not any("successor" in change for change in verdict.changes):
        check_nearest(typed, verdict.suggestions)


def check_successor(typed, offered):
    successor = successor_of(typed)
    if successor and successor.status in ORDERABLE:
        assert offered == (successor.code,), typed
    else:
        assert offered == (), typed


def check_nearest(typed, suggestions):
    """All are valid, and the first changes as few options as any valid code does, perhaps with its sides swapped."""
    valid = {each.code: each for each in typed.range.valid}
    assert suggestions, typed
    assert set(suggestions) <= set(valid), typed
    fewest = min(options_changed(typed.stated, each) for each in valid.values())
    first = valid[suggestions[0]]
    assert min(options_changed(typed.stated, first), options_changed(swapped(typed), first)) <= fewest, typed


def swapped(variant):
    stem, stated = variant.family.stem, variant.stated
    return stated | {f"{stem}1": stated[f"{stem}2"], f"{stem}2": stated[f"{stem}1"]} if stem else stated


def options_changed(stated, after):
    return sum(value != after.stated[name] for name, value in stated.items())
