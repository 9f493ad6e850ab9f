"""The random models reach the behaviour that they are there to test. Each measure asks what happens to a variant."""

from dataclasses import replace

import pytest
from random_models import formulas as f
from random_models.generator import MODEL_SEEDS, random_model
from random_models.reference import FORBID, REQUIRE, status_of

pytestmark = pytest.mark.slow


def variants(model):
    """The combinations that have just the options that apply."""
    return [each for each in model.typable if not each.misfits]


def answers(model, formula):
    return [formula.value(model.scene(each.values)) for each in variants(model)]


def parts_of_rules(model, kind):
    return [part for rule in model.rules for part in rule.fault.walk() if isinstance(part, kind)]


def verdicts_differ(model, other):
    return [each.status for each in model.combinations] != [each.status for each in other.combinations]


def has_no_valid_variant(model):
    return not model.having("valid")


def has_valid_and_refused_variants(model):
    statuses = {each.status for each in variants(model)}
    return "valid" in statuses and len(statuses) > 1


def has_all_three_statuses(model):
    return len({each.status for each in variants(model)}) == 3


def a_missing_figure_decides_a_verdict(model):
    def status_if_excused(each):
        return status_of([breach for breach in each.broken if not breach.lacks_figure])

    return any(each.status != status_if_excused(each) for each in variants(model))


def a_dash_decides_a_verdict(model):
    def filled(cells):
        return cells | {column: 0 for column, cell in cells.items() if cell is f.NO_FIGURE}

    tables = [replace(each, rows={keys: filled(cells) for keys, cells in each.rows.items()}) for each in model.tables]
    return verdicts_differ(model, replace(model, tables=tuple(tables)))


def a_missing_row_breaks_a_rule(model):
    def lacks_row(look_up, each):
        keys = tuple(each.values[option] for option in look_up.options)
        return f.ABSENT not in keys and keys not in model.scene(each.values).tables[look_up.table].rows

    def is_broken_so(rule, each):
        look_ups = [part for part in rule.fault.walk() if isinstance(part, f.LookUp)]
        lacks_figure = any(breach.rule == rule.name and breach.lacks_figure for breach in each.broken)
        return lacks_figure and any(lacks_row(look_up, each) for look_up in look_ups)

    return any(is_broken_so(rule, each) for rule in model.rules for each in variants(model))


def the_rest_settles_a_gap(model):
    def is_settled(junction, scene):
        has_gap = f.gap_among([part.value(scene) for part in junction.parts])
        return has_gap and isinstance(junction.value(scene), bool)

    scenes = [model.scene(each.values) for each in variants(model)]
    return any(is_settled(junction, scene) for junction in parts_of_rules(model, f.And | f.Or) for scene in scenes)


def an_absent_option_passes_a_rule_over_in_a_valid_variant(model):
    return any(each.passed_over for each in model.having("valid"))


def flag_values(model, option):
    return {each.values[option.name] for each in model.having("valid")}


def a_flag_is_printed_and_left_out(model):
    return any({"no", "yes"} <= flag_values(model, option) for option in filter(model.is_suffix, model.options))


def a_flag_is_printed_and_does_not_apply(model):
    return any({f.ABSENT, "yes"} <= flag_values(model, option) for option in filter(model.is_suffix, model.options))


def valid_codes_are_pairs_with_one_left_out(model):
    return any("=" in each.code and f.ABSENT in each.values.values() for each in model.having("valid"))


def a_comparison_converts_units(model):
    def mixes_units(comparison):
        units = {option.name: option.unit for option in model.options}
        used = {units[part.option] for part in comparison.walk() if isinstance(part, f.Chosen)}
        used |= {part.unit for part in comparison.walk() if isinstance(part, f.Quantity)}
        return used == {"mm", "cm"}

    return any(mixes_units(part) and goes_both_ways(model, part) for part in parts_of_rules(model, f.Operation))


def goes_both_ways(model, condition):
    return {answer for answer in answers(model, condition) if isinstance(answer, bool)} == {True, False}


def a_value_is_asked_for_by_name(model):
    by_name = [part for part in parts_of_rules(model, f.OneOf) if part.words[0].strip('"') != part.wanted[0]]
    return any(goes_both_ways(model, part) for part in by_name)


def is_listed_goes_both_ways(model):
    return any(goes_both_ways(model, part) for part in parts_of_rules(model, f.IsListed))


def is_given_goes_both_ways(model):
    return any(goes_both_ways(model, part) for part in parts_of_rules(model, f.IsGiven))


def is_known_goes_both_ways(model):
    return any(goes_both_ways(model, part) for part in parts_of_rules(model, f.IsKnown))


def otherwise_fills_a_gap(model):
    return any(answers(model, part) != answers(model, part.first) for part in parts_of_rules(model, f.Otherwise))


def a_rule_reads_a_let_that_varies(model):
    return any(len(set(answers(model, part))) > 1 for part in parts_of_rules(model, f.Let))


def a_guard_decides_a_verdict(model):
    unguarded = tuple(replace(rule, guards=()) for rule in model.rules)
    return verdicts_differ(model, replace(model, rules=unguarded))


def a_table_of_combinations_decides_a_verdict(model):
    keys_alone = {table.name for table in model.tables if not table.columns}

    def reads_one(rule):
        return any(isinstance(part, f.LookUp) and part.table in keys_alone for part in rule.fault.walk())

    return verdicts_differ(model, replace(model, rules=tuple(rule for rule in model.rules if not reads_one(rule))))


def require_and_forbid_both_refuse(model):
    named = {rule for each in variants(model) for rule in each.named_rules}
    return {REQUIRE, FORBID} <= {rule.ending for rule in model.rules if rule.name in named}


def a_valid_variant_has_a_note(model):
    return any(each.notes for each in model.having("valid"))


def models_where(happens):
    return sum(bool(happens(random_model(seed))) for seed in MODEL_SEEDS)


@pytest.mark.parametrize(
    ("happens", "fewest"),
    [
        (has_valid_and_refused_variants, 110),
        (has_all_three_statuses, 20),
        (a_missing_figure_decides_a_verdict, 20),
        (a_dash_decides_a_verdict, 30),
        (a_missing_row_breaks_a_rule, 20),
        (the_rest_settles_a_gap, 40),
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
def test_enough_models_reach(happens, fewest):
    assert models_where(happens) >= fewest


def test_a_few_models_have_no_valid_variant():
    assert 1 <= models_where(has_no_valid_variant) <= len(MODEL_SEEDS) * 3 / 100
