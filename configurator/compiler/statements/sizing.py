"""Compiles the statements for sizing: `check`, `match` and `select`."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas.arithmetic import Operand, require_same_unit
from configurator.compiler.formulas.interpolation import NO_TEXT
from configurator.compiler.formulas.names import Sort
from configurator.compiler.sides import Side
from configurator.compiler.statements.data_sheets import resolve_fact
from configurator.compiler.statements.options import compile_input_value
from configurator.compiler.statements.rules import guess_note
from configurator.errors import Mistake, Place
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.rewriting import guesses_in
from configurator.model.rules import Rule
from configurator.model.sizing import Balance, Cap, Check, Fact, Sizing
from configurator.syntax import formulas
from configurator.syntax import statements as syntax
from configurator.syntax.operators import Comparison


class _Ranking(NamedTuple):
    one_for_each: tuple[str, ...] = ()
    rank: Expr | None = None


def compile_sizing(definitions: Definitions, facts: Mapping[str, Fact], advice: list[Rule], place: Place) -> Sizing:
    checks = definitions.compile_all(syntax.Check, _compile_check)
    matches = dict(definitions.compile_all(syntax.Match, _compile_match))
    select_when = definitions.compile_all(syntax.SelectWhen, _compile_filter)
    select_last = definitions.compile_all(syntax.SelectLast, _compile_filter)
    showing = definitions.compile_all(syntax.SelectShowing, partial(_compile_showing, facts))
    ranking = _compile_ranking(definitions)
    usual = definitions.compile_all(syntax.Input, _compile_usual)

    readers = [expr for check in checks for expr in (check.test, check.guard, check.sentence, check.source)]
    readers += [expr for fact in facts.values() for expr in (fact.value, fact.guard)]
    readers += [*select_when, *select_last, ranking.rank, *(rule.fault for rule in advice)]
    read = {name for expr in readers if expr for name in expr.reads} | set(matches.values())
    all_inputs = {name: definitions.inputs[name] for name in definitions.declared if name in definitions.inputs}
    guesses = guesses_in(
        *select_when, *select_last, ranking.rank, *(each for check in checks for each in (check.test, check.guard))
    )
    return Sizing(
        inputs={name: each for name, each in all_inputs.items() if name in read},
        all_inputs=all_inputs,
        checks=tuple(checks),
        caps=tuple(cap for check in checks for cap in _caps(check, all_inputs)),
        advice=(*advice, *(guess_note(note, ex.ALWAYS, place) for note in guesses)),
        usual={name: value for name, value in usual if value},
        matches=matches,
        select_when=tuple(select_when),
        select_last=tuple(select_last),
        one_for_each=ranking.one_for_each,
        rank=ranking.rank,
        showing=tuple(name for names in showing for name in names) or _fact_ranked_by(ranking, facts),
    )


def _compile_check(statement: syntax.Check, side: Side, definitions: Definitions) -> Check:
    working, others = definitions.formulas(side), definitions.formulas(side)
    test = working.top_condition(statement.condition)
    return Check(
        name=statement.name.text,
        test=test,
        written=working.written(statement.condition),
        balance=_balance(test) if isinstance(statement.condition, formulas.Compare) else None,
        source=others.source(statement.source) or NO_TEXT,
        sentence=others.sentence(statement.sentence),
        guard=others.guard(statement.when),
        place=statement.name.place,
    )


def _balance(test: Expr) -> Balance:
    """Splits a comparison into offer and demand. The greater side is what the product offers."""
    assert isinstance(test, ex.Compare)
    if test.comparison in (Comparison.GREATER, Comparison.AT_LEAST):
        return Balance(offer=test.left, demand=test.right)
    return Balance(offer=test.right, demand=test.left)


def _caps(check: Check, inputs: Collection[str]) -> Iterator[Cap]:
    is_equation = isinstance(check.test, ex.Compare) and check.test.comparison is Comparison.EQUAL
    if check.guard or check.balance is None or is_equation:
        return
    offer, demand = check.balance
    for given, figure, is_upper in ((demand, offer, True), (offer, demand, False)):
        if isinstance(given, ex.Variable) and given.name in inputs and figure.reads.isdisjoint(inputs):
            yield Cap(given.name, figure, is_upper, check.name)


def _compile_usual(statement: syntax.Input, side: Side, definitions: Definitions) -> tuple[str, Expr | None]:
    name, node = side.qualify(statement.name.text), statement.usually
    if node is None or name not in definitions.inputs:
        return name, None
    return name, compile_input_value(definitions.inputs[name], statement, node, definitions.formulas(side))


def _compile_match(statement: syntax.Match, side: Side, definitions: Definitions) -> tuple[str, str]:
    """Returns the names of the option and of the input that fixes it."""
    names = definitions.names(side)
    option = definitions.options[names.require_sort(Sort.OPTION, statement.option)]
    given = definitions.inputs[names.require_sort(Sort.INPUT, statement.input)]
    if option.kind.sort != given.kind.sort:
        message = f"{option.name} is {option.kind.describe()}, but {given.name} is {given.kind.describe()}."
        raise Mistake("type", message, statement.input.place, "Match like with like.")
    require_same_unit(Operand(option.kind, statement.option), Operand(given.kind, statement.input))
    return option.name, given.name


def _compile_filter(statement: syntax.SelectWhen | syntax.SelectLast, side: Side, definitions: Definitions) -> Expr:
    return definitions.formulas(side).top_condition(statement.condition)


def _compile_showing(
    facts: Mapping[str, Fact], statement: syntax.SelectShowing, side: Side, definitions: Definitions
) -> list[str]:
    return [resolve_fact(facts, node, side, definitions).name for node in statement.facts]


def _fact_ranked_by(ranking: _Ranking, facts: Mapping[str, Fact]) -> tuple[str, ...]:
    return (ranking.rank.name,) if isinstance(ranking.rank, ex.Named) and ranking.rank.name in facts else ()


def _compile_ranking(definitions: Definitions) -> _Ranking:
    ranking = _Ranking()
    for statement, side in definitions.expansion.of(syntax.SelectEach):
        with definitions.report.collecting(statement):
            if ranking.rank is not None:
                hint = "Keep one of these lines."
                raise Mistake("duplicate-name", "A family is ranked in one way.", statement.place, hint)
            checker = definitions.formulas(side)
            options = tuple(checker.names.require_sort(Sort.OPTION, option) for option in statement.options)
            ranking = _Ranking(options, checker.finish(checker.numbers([statement.rank])[0], statement.rank))
    return ranking
