"""Compiles a family's rules: the written ones, and the implicit ones that follow from each option's declaration."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas.interpolation import NO_TEXT
from configurator.compiler.periods import compile_period
from configurator.compiler.sides import Side
from configurator.compiler.statements.options import compile_dependent
from configurator.errors import Mistake, Place
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, OptionState
from configurator.model.family import Dependent
from configurator.model.kinds import TEXT, TRUTH
from configurator.model.options import Option, OptionRule
from configurator.model.rewriting import guesses_in
from configurator.model.rules import Effect, Rule
from configurator.model.values import ABSENT
from configurator.syntax import statements as syntax
from configurator.syntax.statements import Ending
from configurator.wording import series

_NO_STANDARD = ex.Constant(TEXT, ABSENT)
_MAX_INPUTS_NAMED = 3


class _EndingEffect(NamedTuple):
    effect: Effect
    when_true: bool
    """If this is false, the effect applies when the condition does not hold."""


_ENDINGS = {
    Ending.REQUIRE: _EndingEffect("invalid", when_true=False),
    Ending.FORBID: _EndingEffect("invalid", when_true=True),
    Ending.NEVER_OFFER: _EndingEffect("invalid", when_true=True),
    Ending.ON_REQUEST_WHEN: _EndingEffect("on_request", when_true=True),
    Ending.ON_REQUEST_UNLESS: _EndingEffect("on_request", when_true=False),
    Ending.NOTE_WHEN: _EndingEffect("note", when_true=True),
}


class CompiledRules(NamedTuple):
    of_variants: list[Rule]
    of_wishes: list[Rule]
    advice: list[Rule]
    """These notes read inputs, and so belong to sizing."""
    dependents: list[Dependent]


def compile_rules(definitions: Definitions, options: Mapping[str, Option]) -> CompiledRules:
    report = definitions.report
    rules: list[Rule] = []
    dependents: dict[str, Dependent] = {}
    for name, option in options.items():
        statement, side, *_ = definitions.declared[name]
        assert isinstance(statement, syntax.Option)
        with report.collecting(option.place):
            dependents[name] = dependent = compile_dependent(option, statement, definitions.formulas(side))
            for clause, formula in ((statement.only_when, dependent.applies), (statement.standard, dependent.standard)):
                if clause and formula:
                    _require_no_inputs(formula, clause.place, definitions)
            source = definitions.formulas(side).source(statement.source) or NO_TEXT
            _require_no_inputs(source, statement.place, definitions)
            rules += _implicit_rules(dependent, source)
    advice: list[Rule] = []
    of_wishes: list[Rule] = []
    for written, side in definitions.expansion.of(syntax.Rule):
        with report.collecting(written):
            rule = _compile_rule(written, side, definitions)
            group = rules if rule.reads.isdisjoint(definitions.inputs) else advice
            if written.words:
                rule, group = _with_words(rule, written, options, definitions), of_wishes
            if definitions.calendar.is_in(compile_period(written.period)):
                group.append(rule)
    rules, advice = (list(_with_guesses_named(each)) for each in (rules, advice))
    return CompiledRules(rules, of_wishes, advice, _sort_topologically(dependents, definitions))


def _with_words(rule: Rule, written: syntax.Rule, options: Mapping[str, Option], definitions: Definitions) -> Rule:
    """Only the words that mention an option are looked for in an order, so any other would never be noticed."""
    for expr in (rule.fault, rule.sentence, rule.source):
        _require_no_inputs(expr, rule.place, definitions)
    known = {
        word.casefold() for option in options.values() for word in (option.name, *option.mentions) if option.mentions
    }
    for word in written.words:
        if word.content.strip().casefold() not in known:
            hint = f'Add it to the option that it asks for: mentioned as "{word.content}"'
            raise Mistake("unknown-name", f'No option is mentioned as "{word.content}".', word.place, hint)
    return replace(rule, words=tuple(word.content.strip() for word in written.words))


def _with_guesses_named(rules: list[Rule]) -> Iterator[Rule]:
    """A rule that rests on a guess says so in its sentence. Where it is kept, a note says so."""
    for rule in rules:
        if note := " ".join(guesses_in(rule.fault, rule.sentence)):
            yield replace(rule, sentence=ex.Sentence(TEXT, ("", f" {note}"), (rule.sentence,), False))
            is_kept = ex.all_of(rule.guard or ex.ALWAYS, ex.negation(rule.fault))
            yield guess_note(f"Rule {rule.name}: {note}", is_kept, rule.place)
        else:
            yield rule


def guess_note(sentence: str, when: Expr, place: Place) -> Rule:
    return Rule(
        OptionRule.GUESS.value, "note", when, ex.Constant(TEXT, sentence), NO_TEXT, place, built_in=OptionRule.GUESS
    )


def _require_no_inputs(expr: Expr, place: Place, definitions: Definitions) -> None:
    if inputs := definitions.inputs_read_by(expr):
        message = f"Whether a code can be ordered cannot depend on the input {series(inputs, most=_MAX_INPUTS_NAMED)}."
        raise Mistake("type", message, place, "Write it as a check, which is made when sizing.")


def _implicit_rules(dependent: Dependent, source: Expr) -> Iterator[Rule]:
    option, condition, standard = dependent
    value = ex.Variable(option.kind, option.name)
    option_is = partial(ex.option_is, option)
    applies = ex.Applies(TRUTH, condition or ex.ALWAYS)

    def rule(which: OptionRule, effect: Effect, fault: Expr, yields: bool = False) -> Rule:
        sentence = ex.OptionSentence(TEXT, which, option, value, standard or _NO_STANDARD)
        name = f"{option.name}-{which.value}"
        yields_on = option.name if yields else ""
        return Rule(name, effect, fault, sentence, source, option.place, built_in=which, yields_on=yields_on)

    yield rule(OptionRule.VALUE, "invalid", option_is(OptionState.NOT_OFFERED), yields=option.kind.sort == "number")
    if option.in_between:
        yield rule(OptionRule.IN_BETWEEN, "on_request", option_is(OptionState.IN_BETWEEN))
    if option.form == "measure":
        is_measured = ex.all_of(option_is(OptionState.PRESENT), applies)
        yield rule(OptionRule.MADE_TO_MEASURE, "on_request", is_measured, yields=True)
    if option.form == "special":
        is_special = option_is(OptionState.PRESENT)
        if standard:
            # A code never holds the standard, but a customer may choose it.
            is_special = ex.all_of(is_special, ex.negation(ex.IsStandard(TRUTH, value, standard)))
        yield rule(OptionRule.SPECIAL, "on_request", is_special)
    if condition:
        yield rule(OptionRule.NOT_WANTED, "invalid", ex.all_of(option_is(OptionState.PRESENT), ex.negation(applies)))
    if option.form != "special" and not option.offers_absence:
        is_absent = option_is(OptionState.ABSENT)
        yield rule(OptionRule.MISSING, "invalid", ex.all_of(is_absent, applies) if condition else is_absent)


def _sort_topologically(dependents: Mapping[str, Dependent], definitions: Definitions) -> list[Dependent]:
    """Returns the options with an `only when` or a `standard`, each after the options that it reads."""
    needs = {}
    for name, (_, applies, standard) in dependents.items():
        if clauses := [each for each in (applies, standard) if each]:
            needs[name] = sorted(other for clause in clauses for other in clause.reads)
    try:
        return [dependents[name] for name in TopologicalSorter(needs).static_order() if name in needs]
    except CycleError as error:
        _, circle = error.args
        message = f"These options depend on each other: {' → '.join(circle)}."
        place = dependents[circle[0]].option.place
        definitions.report.error("circle", message, place, "Say one direction with a rule.")
        return []


def _compile_rule(statement: syntax.Rule, side: Side, definitions: Definitions) -> Rule:
    report, formulas = definitions.report, definitions.formulas(side)
    name, place = statement.name.text, statement.name.place
    # A mistake in one clause does not hide those in the others.
    sentence: Expr = NO_TEXT
    source: Expr = NO_TEXT
    guard = None
    with report.collecting(statement):
        sentence = formulas.sentence(statement.sentence)
    with report.collecting(statement):
        source = formulas.source(statement.source) or NO_TEXT
    with report.collecting(statement):
        guard = formulas.guard(statement.when)
    condition = formulas.top_condition(statement.condition)
    if statement.source is None:
        hint = 'Add the catalogue\'s table or page: source "Table 1"'
        report.warn("no-source", f"The rule {name} does not say where it comes from.", place, hint)

    effect, when_true = _ENDINGS[statement.ending]
    fault = condition if when_true else ex.negation(condition)
    if guard:
        fault = ex.all_of(guard, fault)
    if effect != "note":
        for expr in (fault, sentence, source):
            _require_no_inputs(expr, place, definitions)
    return Rule(name, effect, fault, sentence, source, place, guard, deliberate=statement.ending is Ending.NEVER_OFFER)
