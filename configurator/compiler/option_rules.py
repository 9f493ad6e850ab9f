"""The rules that follow from an option's declaration, so that nobody has to write them."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import Any

from configurator.model import closures as ex
from configurator.model.closures import Expr
from configurator.model.family import Effect, Option, Rule
from configurator.model.kinds import TEXT, TRUTH
from configurator.model.values import ABSENT, OPEN, UNSET, Missing
from configurator.wording import in_sentence, series, the


def rules_of(option: Option, source: Expr) -> Iterator[Rule]:
    value = ex.variable(option.kind, option.name)
    label, show = option.label, option.kind.show
    listed = frozenset(option.values)
    condition = option.applies or ex.constant(TRUTH, True)
    applies = ex.raw(TRUTH, lambda it: it if type(it) is Missing and it.unset else it is True, condition)

    def rule(ending: str, effect: Effect, fault: Expr, say: Callable[[Any], str], yields: bool = False) -> Rule:
        name, sentence = f"{option.name}-{ending}", ex.raw(TEXT, say, value)
        return Rule(name, effect, fault, sentence, source, option.place, None, True, option.name if yields else "")

    def where(test: Callable[[Any], bool]) -> Expr:
        return ex.raw(TRUTH, test, value)

    def given(it: Any) -> bool:
        return it is not ABSENT and it is not UNSET

    def inside(it: Any) -> bool:
        return type(it) is not Missing and it not in listed and option.values[0] < it < option.values[-1]

    def not_held(it: Any) -> bool:
        if type(it) is Missing:
            return bool(it.typed)
        return option.form != "measure" and it not in listed and not (option.in_between and inside(it))

    yield rule("value", "invalid", where(not_held), lambda it: _not_held(option, it), option.kind.sort == "number")
    if option.in_between:
        yield rule(
            "in-between",
            "on_request",
            where(inside),
            lambda it: f"{label} of {show(it)} is not a standard value; the nearest are {_nearest(option, it)}.",
        )
    if option.form == "measure":
        yield rule(
            "made-to-measure",
            "on_request",
            ex.all_of(where(given), applies),
            lambda it: f"{label} is made to measure, so the maker must confirm {'it' if it is OPEN else show(it)}.",
            yields=True,
        )
    if option.form == "special":
        yield from _special(option, value, rule("special", "on_request", where(given), str))
    absent = where(lambda it: it is ABSENT)
    if option.applies is not None:
        absent = ex.all_of(absent, applies)
        yield rule(
            "not-wanted",
            "invalid",
            ex.all_of(where(given), ex.negation(applies)),
            lambda it: f"This variant takes no {in_sentence(label)}, but {show(it)} is given.",
        )
    if option.form != "special":
        yield rule("missing", "invalid", absent, lambda _: f"The code is incomplete: it lacks {the(label)}.")


def _special(option: Option, value: Expr, rule: Rule) -> Iterator[Rule]:
    standard = option.standard or ex.constant(TEXT, ABSENT)

    def say(it: Any, usual: Any) -> str:
        instead = f" The standard is {usual}." if isinstance(usual, str) else ""
        return f"{option.label}: {option.kind.show(it)} is a special, which the maker must confirm.{instead}"

    rule.sentence = ex.raw(TEXT, say, value, standard)
    yield rule
    if option.standard is not None:
        same = ex.raw(TRUTH, lambda it, usual: isinstance(it, str) and it == usual, value, standard)
        sentence = ex.constant(TEXT, f"{option.label}: the standard is left out of the code.")
        yield Rule(f"{option.name}-standard", "invalid", same, sentence, rule.source, option.place, built_in=True)


def _nearest(option: Option, it: Any) -> str:
    after = bisect_left(option.values, it)
    return series(map(option.kind.show, option.values[max(0, after - 1) : after + 1]))


def _not_held(option: Option, it: Any) -> str:
    show = option.kind.show
    if type(it) is Missing:
        held = [f"{value} ({in_sentence(show(value))})" if show(value) != value else value for value in option.values]
        offer = f", which holds {series(held, most=16)}" if option.form == "listed" and len(held) <= 60 else ""
        return f"{option.label} {it.typed} is not in this catalogue{offer}."
    if option.values[0] < it < option.values[-1]:
        return f"{option.label} of {show(it)} is not offered; the nearest are {_nearest(option, it)}."
    return f"{option.label} runs from {show(option.values[0])} to {show(option.values[-1])}, not {show(it)}."
