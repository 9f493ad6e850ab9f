"""Works out the values that a code does not spell: a standard, a no, a value written as nothing, or no value at all."""

from typing import Any

from configurator.model.evaluate import evaluate, holds
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.values import ABSENT, UNSET, Missing, Values, is_missing


def complete_values(family: Family, written: Values, is_cut_short: bool) -> Values:
    """Returns a value for every option. Hidden ones are `UNSET`, and so are those that a code cut short lacks."""
    values = {}
    for name, option in family.options.items():
        unspoken = family.template.unspoken_value(option)
        is_unknown = is_cut_short and unspoken is ABSENT and option.form != "special" and not option.nothing
        values[name] = written.get(name, UNSET if is_unknown or option.is_hidden else unspoken)
    for option, applies, standard in family.dependents:
        name = option.name
        is_ruled_out = applies and written.get(name, UNSET) is UNSET and not _may_apply(applies, values)
        is_no_special = standard and option.form == "special" and _is_standard(values[name], standard, values)
        if is_ruled_out or is_no_special:
            values[name] = ABSENT
        elif standard and option.form == "listed" and name not in written:
            values[name] = _standard_value(family, standard, values)
    return values


def follow_change(family: Family, before: Values, changed: Values) -> Values:
    """Gives an option that has come to apply its implied value, and drops that value from one that no longer does."""
    values = dict(changed)
    for option, applies, standard in (each for each in family.dependents if not each.option.is_hidden):
        did_apply, does_apply = holds(applies, before), holds(applies, values)
        implied = family.template.unspoken_value(option)
        if standard and option.form == "listed":
            implied = _standard_value(family, standard, values if does_apply else before)
        if does_apply and not did_apply and values[option.name] is ABSENT:
            values[option.name] = implied
        elif did_apply and not does_apply and values[option.name] == implied:
            values[option.name] = ABSENT
    return values


def _is_standard(value: Any, standard: Expr, values: Values) -> bool:
    """Where the standard depends on an option that could not be read, any value that it can take counts."""
    if not isinstance(value, str):
        return False
    usual = evaluate(standard, values)
    return value in standard.kind.values if _is_unset(usual) else bool(value == usual)


def _may_apply(applies: Expr, values: Values) -> bool:
    outcome = evaluate(applies, values)
    return outcome is True or _is_unset(outcome)


def _standard_value(family: Family, standard: Expr, values: Values) -> Any:
    """The standard is `UNSET` if it follows from a value that is wrong itself."""
    usual = evaluate(standard, values)
    if type(usual) is not Missing:
        return usual
    reads = [(family.options[name], values[name]) for name in standard.reads]
    has_a_wrong_cause = any(not is_missing(value) and not option.lists(value) for option, value in reads)
    return UNSET if usual.unset or has_a_wrong_cause else ABSENT


def _is_unset(value: Any) -> bool:
    return type(value) is Missing and value.unset
