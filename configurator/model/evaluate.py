"""Evaluates formulas by compiling them to closures.

A formula becomes nested closures when it is first run, so that later runs need no dispatch on node types. A missing
value propagates to the result, unless the rest of the formula decides it, as in Kleene's three-valued logic.
"""

import operator
from collections.abc import Callable, Collection
from functools import lru_cache, partial
from typing import Any

from configurator.memo import Memo
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, OptionState
from configurator.model.kinds import TEXT, Kind
from configurator.model.operations import COMPARISONS, FUNCTIONS, OPERATIONS, integer_power
from configurator.model.option_sentences import option_rule_sentence
from configurator.model.options import Option
from configurator.model.values import ABSENT, OPEN, UNSET, Missing, Values, is_missing
from configurator.syntax.operators import Question
from configurator.wording import in_sentence

Closure = Callable[[Values], Any]

_MEMO_MIN_NODES = 10
_MEMO_MAX_READS = 4
_RESULT_MEMO_SIZE = 10_000
_WORDS_MEMO_SIZE = 1000


def evaluate(expr: Expr, values: Values) -> Any:
    """Returns a number, a text, a boolean, a table row or a `Missing`."""
    return (expr.closure or closure_of(expr))(values)


def holds(condition: Expr | None, values: Values) -> bool:
    """Whether a condition is true, rather than false or missing. `None` counts as true."""
    return condition is None or evaluate(condition, values) is True


def closure_of(expr: Expr) -> Closure:
    """Returns the formula's closure, for running it many times. It is cached on the node, so it lives as long."""
    return expr.closure or expr.cache_closure(_build_closure(expr))


def _build_closure(expr: Expr) -> Closure:
    parts = [closure_of(part) for part in expr.parts]
    match expr:
        case ex.Constant(value=value):
            return lambda _: value
        case ex.Variable(name=name):
            return operator.itemgetter(name)
        case ex.Named():
            return memoise(expr, expr.reads, *parts)
        case ex.Assumed() | ex.InUnit() | ex.Lookup():
            return parts[0]

        case ex.Calculation(operation=operation):
            return _strict_binary(OPERATIONS[operation], *parts)
        case ex.Apply(function=function):
            return _strict_unary(FUNCTIONS[function], *parts)
        case ex.Power(exponent=exponent):
            return _strict_unary(partial(integer_power, exponent=exponent), *parts)
        case ex.CappedSum(cap=cap):
            return _strict_binary(lambda left, right: min(left + right, cap), *parts)

        case ex.Compare(comparison=comparison):
            return _strict_binary(COMPARISONS[comparison], *parts)
        case ex.Approximately(slack=slack):
            return _strict_binary(lambda left, right: abs(left - right) <= slack, *parts)
        case ex.OneOf(wanted=wanted):
            return _one_of(wanted, *parts)
        case ex.HasValue(question=question):
            return _non_strict(partial(_has_value, question), *parts)
        case ex.And():
            return _short_circuit(False, *parts)
        case ex.Or():
            return _short_circuit(True, *parts)
        case ex.Not():
            return _strict_unary(operator.not_, *parts)

        case ex.If():
            return _if(*parts)
        case ex.Otherwise():
            return _otherwise(*parts)
        case ex.IfAbsent(instead=instead):
            return _non_strict(lambda value: instead if is_missing(value) and value.is_absent else value, *parts)
        case ex.Translated(translations=translations):
            return _strict_unary(translations.__getitem__, *parts)

        case ex.WholeTable(table=table):
            every_row = table.root
            return lambda _: every_row
        case ex.ByText(spellings=spellings):
            return _strict_binary(lambda rows, key: rows.by_text(spellings.get(key, key)), *parts)
        case ex.ByNumber(in_between=in_between):
            return _strict_binary(lambda rows, key: rows.by_number(key, in_between), *parts)
        case ex.RowCell(column=column):
            return _strict_unary(lambda row: row.cell(column), *parts)
        case ex.Call(function=call):
            return _non_strict(call, *parts)

        case ex.Sentence(fixed=fixed, needs_every_value=needs_every_value):
            return _interpolate(fixed, parts, needs_every_value)
        case ex.InWords(value=shown, lower_case=lower_case):
            return _strict_unary(lru_cache(_WORDS_MEMO_SIZE)(partial(_in_words, shown.kind, lower_case)), *parts)

        case ex.AsSpelt(option=option):
            return _strict_unary(option.spell, *parts)
        case ex.OptionIs(option=option, state=state):
            return _non_strict(partial(_STATES[state], option), *parts)
        case ex.Applies():
            return _non_strict(_applies, *parts)
        case ex.IsStandard():
            return _non_strict(_is_standard, *parts)
        case ex.OptionSentence(rule=rule, option=option):
            return _non_strict(partial(option_rule_sentence, rule, option), *parts)
    raise NotImplementedError(expr)


# How missing values spread


def _strict_unary(function: Callable[[Any], Any], argument: Closure) -> Closure:
    def closure(values: Values) -> Any:
        value = argument(values)
        return value if type(value) is Missing else function(value)

    return closure


def _strict_binary(function: Callable[[Any, Any], Any], left: Closure, right: Closure) -> Closure:
    def closure(values: Values) -> Any:
        first, second = left(values), right(values)
        if type(first) is Missing:
            return _merge_missing(first, second)
        return second if type(second) is Missing else function(first, second)

    return closure


def _merge_missing(missing: Missing, other: Any) -> Missing:
    return missing.join(other) if type(other) is Missing else missing


def _non_strict(function: Callable[..., Any], *arguments: Closure) -> Closure:
    """Builds a closure that passes missing values on to `function`, which handles them itself."""
    if len(arguments) == 1:
        (argument,) = arguments
        return lambda values: function(argument(values))
    return lambda values: function(*[argument(values) for argument in arguments])


def _short_circuit(decisive: bool, left: Closure, right: Closure) -> Closure:
    def closure(values: Values) -> Any:
        first = left(values)
        if first is decisive:
            return decisive
        second = right(values)
        if second is not decisive and type(first) is Missing:
            return _merge_missing(first, second)
        return second

    return closure


def _if(condition: Closure, then: Closure, otherwise: Closure) -> Closure:
    def closure(values: Values) -> Any:
        outcome = condition(values)
        if type(outcome) is Missing:
            return outcome
        return then(values) if outcome else otherwise(values)

    return closure


def allows_fallback(value: Any) -> bool:
    """Whether `otherwise` goes on to its second case."""
    return type(value) is Missing and not value.unset


def _otherwise(first: Closure, second: Closure) -> Closure:
    def closure(values: Values) -> Any:
        value = first(values)
        if not allows_fallback(value):
            return value
        fallback = second(values)
        # Where neither has a value, an input that could still be given is the cause worth naming.
        return value if value.inputs and allows_fallback(fallback) else fallback

    return closure


def _one_of(wanted: frozenset[str], subject: Closure) -> Closure:
    def closure(values: Values) -> Any:
        value = subject(values)
        if type(value) is Missing and not value.is_absent:
            return value
        return value in wanted

    return closure


def _has_value(question: Question, value: Any) -> bool | Missing:
    if type(value) is not Missing:
        return True
    if question is Question.GIVEN and value is OPEN:
        return True
    if value.unset:
        return value
    # Only a table that was asked with all its keys can say that it has no figure.
    if question is Question.LISTED and (value.inputs or not value.cells):
        return value
    return False


def memoise(named: ex.Named, reads: Collection[str], compute: Closure) -> Closure:
    """Caches the results of a long formula over few options, since many rules and sentences ask for them again."""
    if named.size < _MEMO_MIN_NODES or not 0 < len(reads) <= _MEMO_MAX_READS:
        return compute
    key_of = operator.itemgetter(*reads)
    results: Memo[Any, Any] = Memo(_RESULT_MEMO_SIZE)

    def closure(values: Values) -> Any:
        key = key_of(values)
        result = results.get(key)
        return results.keep(key, compute(values)) if result is None else result

    return closure


# Texts


def _interpolate(fixed: tuple[str, ...], fillings: list[Closure], needs_every_value: bool) -> Closure:
    fill = "{}".join(fixed).format

    def closure(values: Values) -> Any:
        texts = [filling(values) for filling in fillings]
        if Missing not in map(type, texts):
            return fill(*texts)
        if needs_every_value:
            return next(text for text in texts if type(text) is Missing)
        return fill(*map(TEXT.show, texts))

    return closure


def _in_words(kind: Kind, lower_case: bool, value: Any) -> str:
    return in_sentence(kind.show(value)) if lower_case else kind.show(value)


# Options


def _is_not_offered(option: Option, value: Any) -> bool:
    return bool(value.typed) if type(value) is Missing else not option.takes(value)


_STATES: dict[OptionState, Callable[[Option, Any], bool]] = {
    OptionState.ABSENT: lambda _, value: value is ABSENT,
    OptionState.PRESENT: lambda _, value: value is not ABSENT and value is not UNSET,
    OptionState.IN_BETWEEN: Option.encloses,
    OptionState.NOT_OFFERED: _is_not_offered,
    OptionState.PRINTED: lambda option, value: not option.is_blank(value),
}


def _applies(outcome: Any) -> bool | Missing:
    return outcome if type(outcome) is Missing and outcome.unset else outcome is True


def _is_standard(value: Any, standard: Any) -> bool:
    return type(value) is not Missing and value == standard
