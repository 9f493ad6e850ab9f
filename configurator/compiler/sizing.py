"""Checks the statements for sizing: `check`, `match` and `select`."""

from collections.abc import Iterable
from typing import NamedTuple

from configurator.compiler.arithmetic import Operand, as_number, require_same_unit
from configurator.compiler.definitions import Definitions
from configurator.compiler.names import Sort
from configurator.compiler.sentences import NO_TEXT
from configurator.compiler.sides import Side
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.rules import Rule
from configurator.model.sizing import Balance, Check, Fact, Sizing
from configurator.syntax import formulas
from configurator.syntax import statements as syntax
from configurator.syntax.operators import Comparison


class _Ranking(NamedTuple):
    one_for_each: tuple[str, ...] = ()
    rank: Expr | None = None


def compile_sizing(definitions: Definitions, facts: Iterable[Fact], advice: list[Rule]) -> Sizing:
    checks = definitions.each(syntax.Check, _check)
    matches = dict(definitions.each(syntax.Match, _match))
    select_when = definitions.each(syntax.SelectWhen, _select_when)
    ranking = _only_ranking(definitions)

    readers = [expr for check in checks for expr in (check.test, check.guard, check.sentence, check.source)]
    readers += [expr for fact in facts for expr in (fact.value, fact.guard)]
    readers += [*select_when, ranking.rank, *(rule.fault for rule in advice)]
    read = {name for expr in readers if expr for name in expr.reads} | set(matches.values())
    all_inputs = {name: definitions.inputs[name] for name in definitions.declared if name in definitions.inputs}
    return Sizing(
        inputs={name: each for name, each in all_inputs.items() if name in read},
        all_inputs=all_inputs,
        checks=tuple(checks),
        advice=tuple(advice),
        matches=matches,
        select_when=tuple(select_when),
        one_for_each=ranking.one_for_each,
        rank=ranking.rank,
    )


def _check(statement: syntax.Check, side: Side, definitions: Definitions) -> Check:
    working, others = definitions.formulas(side), definitions.formulas(side)
    test = working.whole_condition(statement.condition)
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
    """The greater side is what the product offers."""
    assert isinstance(test, ex.Compare)
    if test.comparison in (Comparison.GREATER, Comparison.AT_LEAST):
        return Balance(offer=test.left, demand=test.right)
    return Balance(offer=test.right, demand=test.left)


def _match(statement: syntax.Match, side: Side, definitions: Definitions) -> tuple[str, str]:
    """The names of the option and of the input that fixes it."""
    names = definitions.names(side)
    option = definitions.options[names.declared_as(Sort.OPTION, statement.option)]
    given = definitions.inputs[names.declared_as(Sort.INPUT, statement.input)]
    if option.kind.sort != given.kind.sort:
        message = f"{option.name} is {option.kind.describe()}, but {given.name} is {given.kind.describe()}."
        raise Mistake("type", message, statement.input.place, "Match like with like.")
    require_same_unit(Operand(option.kind, statement.option), Operand(given.kind, statement.input))
    return option.name, given.name


def _select_when(statement: syntax.SelectWhen, side: Side, definitions: Definitions) -> Expr:
    return definitions.formulas(side).whole_condition(statement.condition)


def _only_ranking(definitions: Definitions) -> _Ranking:
    ranking = _Ranking()
    for statement, side in definitions.gathered.of(syntax.SelectEach):
        with definitions.report.collecting(statement):
            if ranking.rank is not None:
                hint = "Keep one of these lines."
                raise Mistake("duplicate-name", "A family is ranked in one way.", statement.place, hint)
            ranking = _ranking(statement, side, definitions)
    return ranking


def _ranking(statement: syntax.SelectEach, side: Side, definitions: Definitions) -> _Ranking:
    names = definitions.names(side)
    options = tuple(names.declared_as(Sort.OPTION, option) for option in statement.options)
    return _Ranking(options, as_number(definitions.formulas(side).any(statement.rank), statement.rank))
