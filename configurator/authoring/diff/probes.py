"""Picks values to try for an option that takes more than its list: sizes in between, made to measure, specials.

The method is equivalence partitioning with boundary values. A formula that only compares such an option, or looks it
up, is constant between two breakpoints. The breakpoints and one value from each gap, the probes, then stand for all
values, so trying them is a proof.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import Any

from configurator.engine import domain_of
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.tables import Band
from configurator.model.units import Unit
from configurator.model.value_numbering import strip_presentation
from configurator.model.values import Number, decade_of, exact, magnitude
from configurator.syntax.operators import InBetween

_MAX_COMBINATIONS = 100_000
_MAX_PROBES = 400
_STEPS_PER_GAP = 100
_FINEST_DECADE = -9
_PLAIN_SPECIALS = 2
"""This many specials that no formula names are tried, since a rule may compare one side's with the other's."""
DEFAULT_AMOUNTS = [Fraction(figure) * Fraction(10) ** decade for decade in range(-1, 5) for figure in (1, 2, 5)]
"""These amounts are tried where the formulas give no complete breakpoints."""
_DISCRETE_TESTS = ex.HasValue | ex.OptionIs | ex.OneOf | ex.IsStandard | ex.ByText


def takes_unlisted(option: Option) -> bool:
    return option.in_between or option.form != "listed"


class Breakpoints:
    """Collects the values of one option or input at which some formulas may change their result."""

    def __init__(self, family: Family, name: str, formulas: Iterable[Expr]) -> None:
        self.found: set[Any] = set()
        self.are_complete = True
        """This is true if the formulas are constant between any two neighbouring breakpoints."""
        self._family, self._name = family, name
        self._seen: set[Expr] = set()
        for formula in formulas:
            self._visit(formula)

    def _is_the_variable(self, expr: Expr) -> bool:
        expr = strip_presentation(expr)
        if isinstance(expr, ex.OrStandard | ex.OnlySpecial):
            expr = expr.first if isinstance(expr, ex.OrStandard) else expr.otherwise
        return isinstance(expr, ex.Variable) and expr.name == self._name

    def _visit(self, expr: Expr) -> None:
        if self._name not in expr.reads or expr in self._seen:
            return
        self._seen.add(expr)
        if self._is_the_variable(expr):
            self.are_complete = False
            return
        others = [part for part in expr.parts if not self._is_the_variable(part)]
        if len(others) < len(expr.parts):
            self._note_use(expr, others)
        for part in others:
            self._visit(part)

    def _note_use(self, expr: Expr, others: list[Expr]) -> None:
        match expr:
            case ex.OneOf(wanted=wanted):
                self.found |= wanted
            case ex.ByText() | ex.ByNumber():
                self.found.update(_keys_of(expr))
            case ex.Compare() | ex.IsStandard():
                self.found.update(value for other in others for value in self._values_of(other))
        is_stepwise = isinstance(expr, ex.ByNumber) and expr.in_between is not InBetween.INTERPOLATED
        self.are_complete &= is_stepwise or isinstance(expr, _DISCRETE_TESTS | ex.Compare)

    def _values_of(self, expr: Expr) -> set[Any]:
        options = self._family.options
        names = sorted(expr.reads)
        domains = [domain_of(options[name]) for name in names if name in options]
        if len(domains) < len(names) or prod(map(len, domains)) > _MAX_COMBINATIONS:
            self.are_complete = False
            return set()
        self.are_complete &= not any(
            options[name].kind.sort == "number" and takes_unlisted(options[name]) for name in names
        )
        return {evaluate(expr, dict(zip(names, values, strict=True))) for values in product(*domains)}


def _keys_of(step: ex.ByText | ex.ByNumber) -> Iterator[Any]:
    earlier_steps, rows = 0, step.rows
    while isinstance(rows, ex.ByText | ex.ByNumber):
        earlier_steps, rows = earlier_steps + 1, rows.rows
    assert isinstance(rows, ex.WholeTable)
    keys = {row[earlier_steps] for row in rows.table.rows}
    if isinstance(step, ex.ByText):
        return iter(keys | {value for value, key in step.spellings.items() if key in keys})
    return (end for key in keys for end in Band.of(key) or ())


def probes_for(option: Option, other: Option, breakpoints: Sequence[Breakpoints]) -> tuple[list[Any], bool]:
    """Returns unlisted values to try, and whether none had to be dropped. `other` is the option's other version."""
    found = set().union(*(each.found for each in breakpoints))
    if text := option.free_text:
        of_each_length = [text.example[0] * length for length in range(1, text.longest + 1)]
        with_each_character = [(text.example[:-1] + character).strip() for character in text.characters]
        tried = [*sorted(each for each in found if isinstance(each, str)), *of_each_length, *with_each_character]
        return list(dict.fromkeys(filter(option.takes, tried)))[:_MAX_PROBES], False
    if option.form == "special":
        probes = _special_probes(option, other, found)
    else:
        points = {each for each in found if isinstance(each, int | Fraction)} | set(option.samples)
        points |= set(other.samples) if other.kind.sort == "number" else set()
        points |= {near for each in points for near in _listed_around(option, each)} if option.is_sampled else set()
        if not all(each.are_complete for each in breakpoints) or not points:
            points |= set(map(option.kind.unit.to_base, DEFAULT_AMOUNTS))
        points |= set(_points_just_inside(points)) if option.form == "measure" else set()
        probes = [each for each in sample_around(points, option.notation.unit) if _is_unlisted(option, each)]
    step = len(probes) // _MAX_PROBES + 1
    has_every_gap = not (option.is_sampled or other.is_sampled) or option.values == other.values
    return probes[::step], step == 1 and has_every_gap


def _listed_around(option: Option, value: Number) -> Sequence[Number]:
    """With these as further points, there is a gap without a listed value on either side of the value."""
    at = bisect_left(option.values, value)
    return option.values[max(0, at - 1) : at + 2]


def _points_just_inside(points: set[Number]) -> Iterator[Number]:
    """Yields a point just inside each end of each gap, so that an example shows where a limit lies."""
    for low, high in pairwise(sorted(points)):
        step = Fraction(high - low, _STEPS_PER_GAP)
        yield from (_round_between(low, low + step), _round_between(high - step, high))


def _special_probes(option: Option, other: Option, named: set[Any]) -> list[Any]:
    plain = [value for value in option.values if value not in named]
    in_both = [value for value in plain if other.lists(value)]
    only_here = [value for value in plain if not other.lists(value)]
    return [*(value for value in option.values if value in named), *in_both[:_PLAIN_SPECIALS], *only_here[:1]]


def _is_unlisted(option: Option, value: Number) -> bool:
    can_be_written = option.notation.read(option.notation.spell(value).casefold()) == value
    return can_be_written and (value > 0 if option.form == "measure" else option.encloses(value))


def sample_around(points: Iterable[Number], unit: Unit) -> list[Number]:
    """Returns these numbers, a round one in each gap between them, and one beyond each end."""
    amounts = sorted(map(unit.amount, points))
    if not amounts:
        return []
    lowest, highest = amounts[0], amounts[-1]
    ends: list[Number] = [0 if lowest > 0 else 2 * lowest - 2, *amounts, highest + magnitude(highest) + 2]
    between = [_round_between(low, high) for low, high in pairwise(ends)]
    return [unit.to_base(each) for each in sorted({*amounts, *between})]


def _round_between(low: Number, high: Number) -> Number:
    """Returns the number near the middle that has the fewest digits."""
    middle = Fraction(low + high, 2)
    for decade in range(decade_of(high - low) + 1, _FINEST_DECADE, -1):
        step = Fraction(10) ** decade
        if low < (rounded := round(middle / step) * step) < high:
            return exact(rounded)
    return exact(middle)
