"""The random roots reach the behaviour that they are there to test. Each measure asks what happens to a variant."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest
from random_models import formulas as f
from random_models.codes import Marker
from random_models.draw import DAYS
from random_models.features import FEATURES, sample_of_answers
from random_models.generator import PREFIXES, SEEDS, reference
from random_models.records import FORBID, REQUIRE
from random_models.reference import ORDERABLE, Range, status_of

pytestmark = pytest.mark.slow
FEWEST_ROOTS_A_PAIR = 2


def pairs_in(seed):
    """The pairs of features that bear on one and the same answer."""
    answers = [answer for day in DAYS for answer in sample_of_answers(seed, day)]
    together = {tuple(feature.__name__ for feature in FEATURES if feature(answer)) for answer in answers}
    return {pair for features in together for pair in combinations(features, 2)}


def test_each_pair_of_features_meets_in_an_answer():
    roots = Counter(pair for seed in SEEDS for pair in pairs_in(seed))
    every_pair = combinations([feature.__name__ for feature in FEATURES], 2)
    assert {pair: roots[pair] for pair in every_pair if roots[pair] < FEWEST_ROOTS_A_PAIR} == {}


def a_missing_figure_is_not_the_standard(use, ranges):
    """The part cannot be chosen, though its family has a standard for a number that is looked up."""
    if use.status != "unknown":
        return False
    target = ranges[use.part.link.family].family
    looked_up = [name for name, setting in use.part.link.settings.items() if isinstance(setting, f.LookUp | f.Column)]
    return any(target.option(name).standard for name in looked_up)


def a_word_passes_under_another_letter(use, ranges):
    if use.status not in ORDERABLE:
        return False
    passed = [name for name, setting in use.part.link.settings.items() if setting == f.Chosen(name)]
    ours, theirs = ranges[use.listed_by].family, use.variant.stated
    words = [
        (word, theirs[name]) for name in passed if isinstance(theirs[name], f.Word) for word in ours.option(name).values
    ]
    return any(word.meanings & other.meanings and word.letter != other.letter for word, other in words)


def a_part_is_of_its_own_family(use, ranges):
    return use.status in ORDERABLE and use.variant.family.id == use.listed_by


@pytest.mark.parametrize(
    "happens", [a_missing_figure_is_not_the_standard, a_word_passes_under_another_letter, a_part_is_of_its_own_family]
)
def test_the_parts_of_enough_roots_reach(happens):
    def is_reached(seed, day):
        lines = [line for answer in sample_of_answers(seed, day) for line in answer.lines]
        return any(happens(line.use, reference(seed, day)) for line in lines)

    assert sum(any(is_reached(seed, day) for day in DAYS) for seed in SEEDS) >= 3


# The finer points of rules and formulas. Each measure takes one family's range on one day.


def variants(model):
    """The listed combinations that have just the options that apply."""
    return [each for each in model.combinations({}) if not each.misfits and not each.untimely]


def scenes(model, rule):
    return [scene for each in variants(model) for scene in each.scenes_for(rule).values()]


def parts_of_rules(model, kind):
    """Each formula of this kind, with the scenes in which its rule counts."""
    rules = model.family.rules
    return [(part, scenes(model, rule)) for rule in rules for part in rule.fault.walk() if isinstance(part, kind)]


def answers(formula, scenes):
    return [formula.value(scene) for scene in scenes]


def goes_both_ways(condition, scenes):
    return {answer for answer in answers(condition, scenes) if isinstance(answer, bool)} == {True, False}


def verdicts_differ(model, **changes):
    other = Range(replace(model.family, **changes), model.day, model.ranges)
    return any(each.status != other.variant(each.stated).status for each in variants(model))


def has_no_valid_variant_for_its_rules(model):
    return model.is_made and not model.valid


def has_valid_and_refused_variants(model):
    statuses = {each.status for each in variants(model)}
    return "valid" in statuses and len(statuses) > 1


def has_all_three_statuses(model):
    return len({each.status for each in variants(model)}) == 3


def a_missing_figure_decides_a_verdict(model):
    def status_if_excused(each):
        return status_of([breach for breach in each.breaches if not breach.lacks_figure])

    return any(each.status != status_if_excused(each) for each in variants(model))


def a_dash_decides_a_verdict(model):
    def filled(row):
        return row._replace(cells=row.cells | {column: 0 for column, cell in row.cells.items() if cell is f.NO_FIGURE})

    tables = [replace(table, rows=tuple(map(filled, table.rows))) for table in model.family.tables]
    return verdicts_differ(model, tables=tuple(tables))


def a_missing_row_breaks_a_rule(model):
    def lacks_row(look_up, scene):
        keys = tuple(scene.values[option] for option in look_up.options)
        return f.ABSENT not in keys and look_up.row(scene) is f.NO_FIGURE

    def is_broken_so(rule, scene):
        look_ups = [part for part in rule.fault.walk() if isinstance(part, f.LookUp)]
        return rule.fault.value(scene) is f.NO_FIGURE and any(lacks_row(look_up, scene) for look_up in look_ups)

    rules = [rule for rule in model.family.rules if rule.ending.effect != "note"]
    return any(is_broken_so(rule, scene) for rule in rules for scene in scenes(model, rule))


def is_settled_despite_a_gap(formula, scenes):
    def is_settled(scene):
        has_gap = f.gap_among([part.value(scene) for part in formula.parts])
        return has_gap and isinstance(formula.value(scene), bool)

    return any(map(is_settled, scenes))


def the_rest_settles_a_gap(model):
    return any(is_settled_despite_a_gap(*each) for each in parts_of_rules(model, f.And | f.Or))


def the_rest_settles_a_count(model):
    return any(is_settled_despite_a_gap(*each) for each in parts_of_rules(model, f.SomeOf))


def an_absent_option_passes_a_rule_over_in_a_valid_variant(model):
    return any(fault is f.ABSENT for each in model.valid for _, _, fault in each.faults)


def values_of_flags(model):
    """For each yes/no option that the code shows by a text, the values that valid variants have."""
    pieces = model.family.layout.pieces if model.family.layout else ()
    return [{each.stated[piece.option] for each in model.valid} for piece in pieces if isinstance(piece, Marker)]


def a_flag_is_printed_and_left_out(model):
    return any({"no", "yes"} <= values for values in values_of_flags(model))


def a_flag_is_printed_and_does_not_apply(model):
    return any({f.ABSENT, "yes"} <= values for values in values_of_flags(model))


def valid_codes_are_pairs_with_one_left_out(model):
    return any("=" in each.code and f.ABSENT in each.stated.values() for each in model.valid)


def a_comparison_converts_units(model):
    def mixes_units(comparison):
        units = {name: option.unit for option in model.family.options for name in (option.name, option.stem)}
        used = {units[part.option] for part in comparison.walk() if isinstance(part, f.Chosen)}
        used |= {part.unit for part in comparison.walk() if isinstance(part, f.Quantity)}
        return used == {"mm", "cm"}

    return any(
        mixes_units(part) and goes_both_ways(part, scenes) for part, scenes in parts_of_rules(model, f.Operation)
    )


def a_value_is_asked_for_by_name(model):
    tests = parts_of_rules(model, f.OneOf)
    return any(part.by_name and part.wanted[0].name and goes_both_ways(part, scenes) for part, scenes in tests)


def is_listed_goes_both_ways(model):
    return any(goes_both_ways(*each) for each in parts_of_rules(model, f.IsListed))


def is_given_goes_both_ways(model):
    return any(goes_both_ways(*each) for each in parts_of_rules(model, f.IsGiven))


def is_known_goes_both_ways(model):
    return any(goes_both_ways(*each) for each in parts_of_rules(model, f.IsKnown))


def otherwise_fills_a_gap(model):
    found = parts_of_rules(model, f.Otherwise)
    return any(answers(part, scenes) != answers(part.first, scenes) for part, scenes in found)


def a_rule_reads_a_let_that_varies(model):
    return any(len(set(answers(*each))) > 1 for each in parts_of_rules(model, f.Let))


def a_guard_decides_a_verdict(model):
    return verdicts_differ(model, rules=tuple(replace(rule, guards=()) for rule in model.family.rules))


def a_table_of_combinations_decides_a_verdict(model):
    keys_alone = {table.name for table in model.family.tables if not table.columns}

    def reads_one(rule):
        return any(isinstance(part, f.LookUp) and part.table in keys_alone for part in rule.fault.walk())

    return verdicts_differ(model, rules=tuple(rule for rule in model.family.rules if not reads_one(rule)))


def require_and_forbid_both_refuse(model):
    named = {rule for each in variants(model) for rule in each.reasons}
    return {REQUIRE, FORBID} <= {rule.ending for rule in model.family.rules if rule.name in named}


def a_valid_variant_has_a_note(model):
    return any(each.notes for each in model.valid)


def families_where(happens):
    return sum(bool(happens(model)) for seed in SEEDS for model in reference(seed, DAYS[0]).values())


@pytest.mark.parametrize(
    ("happens", "fewest"),
    [
        (has_valid_and_refused_variants, 110),
        (has_all_three_statuses, 20),
        (a_missing_figure_decides_a_verdict, 20),
        (a_dash_decides_a_verdict, 30),
        (a_missing_row_breaks_a_rule, 20),
        (the_rest_settles_a_gap, 40),
        (the_rest_settles_a_count, 3),
        (an_absent_option_passes_a_rule_over_in_a_valid_variant, 30),
        (a_flag_is_printed_and_left_out, 30),
        (a_flag_is_printed_and_does_not_apply, 10),
        (valid_codes_are_pairs_with_one_left_out, 10),
        (a_comparison_converts_units, 35),
        (a_value_is_asked_for_by_name, 15),
        (is_listed_goes_both_ways, 35),
        (is_given_goes_both_ways, 15),
        (is_known_goes_both_ways, 30),
        (otherwise_fills_a_gap, 30),
        (a_rule_reads_a_let_that_varies, 45),
        (a_guard_decides_a_verdict, 40),
        (a_table_of_combinations_decides_a_verdict, 10),
        (require_and_forbid_both_refuse, 25),
        (a_valid_variant_has_a_note, 30),
    ],
)
def test_enough_families_reach(happens, fewest):
    assert families_where(happens) >= fewest


def test_the_rules_of_a_few_families_leave_no_valid_variant():
    assert 3 <= families_where(has_no_valid_variant_for_its_rules) <= len(SEEDS) * len(PREFIXES) / 10
