"""The rules that follow from an option's declaration, so that nobody has to write them."""

from collections.abc import Iterator

from configurator.model import expressions as ex
from configurator.model.expressions import Expr, State
from configurator.model.family import Dependent
from configurator.model.kinds import TEXT, TRUTH
from configurator.model.options import OptionRule
from configurator.model.rules import Effect, Rule
from configurator.model.values import ABSENT

_ALWAYS = ex.Constant(TRUTH, True)
_NO_STANDARD = ex.Constant(TEXT, ABSENT)


def rules_of(dependent: Dependent, source: Expr) -> Iterator[Rule]:
    option, condition, standard = dependent
    value = ex.Variable(option.kind, option.name)

    def option_is(state: State) -> Expr:
        return ex.OptionIs(TRUTH, option, value, state)

    def applies() -> Expr:
        return ex.Applies(TRUTH, condition or _ALWAYS)

    def rule(which: OptionRule, effect: Effect, fault: Expr, yields: bool = False) -> Rule:
        sentence = ex.OptionSentence(TEXT, which, option, value, standard or _NO_STANDARD)
        name = f"{option.name}-{which.value}"
        yields_on = option.name if yields else ""
        return Rule(name, effect, fault, sentence, source, option.place, built_in=which, yields_on=yields_on)

    yield rule(OptionRule.VALUE, "invalid", option_is(State.NOT_OFFERED), yields=option.kind.sort == "number")
    if option.in_between:
        yield rule(OptionRule.IN_BETWEEN, "on_request", option_is(State.IN_BETWEEN))
    if option.form == "measure":
        is_measured = ex.all_of(option_is(State.PRESENT), applies())
        yield rule(OptionRule.MADE_TO_MEASURE, "on_request", is_measured, yields=True)
    if option.form == "special":
        yield rule(OptionRule.SPECIAL, "on_request", option_is(State.PRESENT))
    if standard and option.form == "special":
        yield rule(OptionRule.STANDARD, "invalid", ex.IsStandard(TRUTH, value, standard))
    if condition:
        yield rule(OptionRule.NOT_WANTED, "invalid", ex.all_of(option_is(State.PRESENT), ex.negation(applies())))
    if option.form != "special" and not option.offers_absence:
        is_absent = option_is(State.ABSENT)
        yield rule(OptionRule.MISSING, "invalid", ex.all_of(is_absent, applies()) if condition else is_absent)
