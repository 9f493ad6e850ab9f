"""Finds a size for which a look-up has no row, where its keys take too many values to try each.

The engine is asked once, for a variant that meets the condition "the keys have values and the row is missing".
Made-to-measure values and inputs have no list, so they become options of a copy of the family, whose values are probes:
each limit in the formulas, and a value from each gap. An example is always real. The search misses none where such a
value is only compared and looked up.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from configurator.authoring.diff.probes import DEFAULT_AMOUNTS, Breakpoints, probes_for, sample_around
from configurator.engine import Condition, Engine, Wanted
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import TRUTH, Kind
from configurator.model.notations import Notation
from configurator.model.operations import COMPARISONS, may_lack_a_figure
from configurator.model.options import Option, OptionRule
from configurator.model.rewriting import nodes_of
from configurator.model.rules import Rule
from configurator.model.sizing import Input
from configurator.model.steps import Progression, Steps
from configurator.model.tables import Band, Table
from configurator.model.values import Number, Values, is_missing
from configurator.syntax.operators import InBetween, Question

_Step = ex.ByText | ex.ByNumber
_NEEDING_NEIGHBOURS = (InBetween.LOWER_NEIGHBOUR, InBetween.INTERPOLATED)


class LookupUse(NamedTuple):
    """The look-up's figure is needed wherever all the conditions hold."""

    lookup: ex.Lookup
    conditions: tuple[Expr, ...]


def lookup_uses(family: Family) -> list[LookupUse]:
    """Covers facts, parts and sizing checks. A rule that lacks a figure is an error in `whole_range.py`."""
    needs = [(fact.value, fact.guard) for fact in family.facts.values()]
    needs += [(check.test, check.guard) for check in family.sizing.checks]
    needs += [(part.stated_quantity, None) for part in family.parts.values()]
    needs += [(formula, part.is_there) for part in family.parts.values() for formula in part.formulas]
    return list(
        dict.fromkeys(use for needed, guard in needs for use in _unguarded_lookups(needed, (guard,) if guard else ()))
    )


def _unguarded_lookups(expr: Expr, conditions: tuple[Expr, ...]) -> Iterator[LookupUse]:
    """Yields the look-ups for which the formula has no fallback, each with the conditions that lead to it."""
    match expr:
        case ex.HasValue():
            return
        case ex.Otherwise(first=first, second=second):
            yield from _unguarded_lookups(second, (*conditions, ex.negation(_is_known(first))))
        case ex.If(condition=condition, then=then, otherwise=otherwise):
            yield from _unguarded_lookups(condition, conditions)
            yield from _unguarded_lookups(then, (*conditions, condition))
            yield from _unguarded_lookups(otherwise, (*conditions, ex.negation(condition)))
        case ex.And(left=left, right=right) | ex.Or(left=left, right=right):
            leaves_it_open = left if isinstance(expr, ex.And) else ex.negation(left)
            yield from _unguarded_lookups(left, conditions)
            yield from _unguarded_lookups(right, (*conditions, leaves_it_open))
        case _:
            if isinstance(expr, ex.Lookup):
                yield LookupUse(expr, conditions)
            for part in expr.parts:
                yield from _unguarded_lookups(part, conditions)


class GapFinder:
    def __init__(self, runtime: FamilyRuntime) -> None:
        self._runtime = runtime
        self._family = family = runtime.family
        self._inputs = family.sizing.inputs
        self._measures = frozenset(name for name, option in family.options.items() if option.form == "measure")
        self._read_by_checks = set(nodes_of(*(check.test for check in family.sizing.checks)))
        # To be made to measure is no reason for a size to lack its figures, as a written `on request` is.
        binding = family.binding_rules(on_request=False)
        self._rules = [rule for rule in binding if rule.built_in is not OptionRule.MADE_TO_MEASURE]
        self._probing_engine = cache(self._new_probing_engine)

    def example(self, use: LookupUse, keys_covered: int) -> Values | None:
        """Returns a variant, with any inputs, that finds the look-up's first `keys_covered` keys but not its row."""
        lookup = use.lookup
        inputs = lookup.reads.intersection(self._inputs)
        found = [*(step.key for step in lookup.steps), _rows(lookup.table, lookup.steps[:keys_covered])]
        if within := self._steps_within_the_ends(lookup):
            if within == lookup.steps:
                return None
            found.append(_rows(lookup.table, within))
        wanted = [*map(_is_known, found), ex.negation(_is_known(_needed(lookup))), *use.conditions]
        # A job that fails a check has had its answer.
        for check in self._family.sizing.checks:
            if not inputs.isdisjoint(check.test.reads):
                fails = ex.all_of(check.guard or ex.ALWAYS, ex.negation(check.test))
                wanted.append(ex.negation(ex.Applies(TRUTH, fails)))
        wanted = [each for each in wanted if each.reads.intersection(self._inputs) <= inputs]
        conditions = [Condition(lookup.table.name, each, Wanted.TRUE) for each in wanted]
        if inputs or not self._measures.isdisjoint(lookup.reads):
            engine = self._probing_engine(inputs)
            return engine.examples(self._rules, conditions)({}) if engine else None
        conditions = [each for each in conditions if self._measures.isdisjoint(each.formula.reads)]
        return self._runtime.engine.examples(self._family.binding_rules(on_request=False), conditions)({})

    def undecided_rules(self) -> Iterator[tuple[Rule, Values]]:
        """Yields each rule that lacks a row for a made-to-measure value, with a variant that no other refuses."""
        doubtful = [rule for rule in self._rules if may_lack_a_figure(rule.fault) and rule.effect == "invalid"]
        measured = {
            rule for rule in doubtful for use in _unguarded_lookups(rule.fault, ()) if use.lookup.reads & self._measures
        }
        if measured and (engine := self._probing_engine(frozenset())):
            yield from ((rule, variant) for rule, variant in engine.undecided(doubtful) if rule in measured)

    def _steps_within_the_ends(self, lookup: ex.Lookup) -> list[_Step]:
        """Returns steps that find a row wherever the inputs lie within the table, if a sizing check reads the look-up.

        For a job outside the table, such a check cannot pass and says why. So only a gap between rows is a mistake.
        """
        steps = lookup.steps
        reads_an_input = [not step.key.reads.isdisjoint(self._inputs) for step in steps]
        if lookup not in self._read_by_checks or not any(reads_an_input):
            return []
        last = max(at for at, reads in enumerate(reads_an_input) if reads)
        return [_next_above(step, [None]) if reads_an_input[at] else step for at, step in enumerate(steps[: last + 1])]

    def _new_probing_engine(self, inputs: frozenset[str]) -> Engine | None:
        """Returns `None` if the limits of an input leave it no value."""
        family = self._family
        formulas = [rule.fault for rule in self._rules] + [check.test for check in family.sizing.checks]
        formulas += [*family.lookups, *(each for use in lookup_uses(family) for each in (use.lookup, *use.conditions))]
        options = dict(family.options)
        for name in self._measures:
            probes, _ = probes_for(options[name], options[name], [Breakpoints(family, name, formulas)])
            options[name] = replace(options[name], form="listed", values=_as_range(probes))
        for name in sorted(inputs):
            options[name] = _as_option(self._inputs[name], _input_probes(self._inputs[name], formulas), family)
        if not all(options[name].values for name in self._measures | inputs):
            return None
        return Engine(replace(family, options=options, rules=tuple(self._rules)), None)


def _is_known(expr: Expr) -> Expr:
    return ex.HasValue(TRUTH, expr, Question.KNOWN)


def _next_above(step: _Step, instead_of: Sequence[InBetween | None]) -> _Step:
    if isinstance(step, ex.ByNumber) and step.in_between in instead_of:
        return replace(step, in_between=InBetween.NEXT_ABOVE)
    return step


def _rows(table: Table, steps: Sequence[_Step]) -> Expr:
    """Takes these steps in the table with its dashes, where a row is found even if there is no figure."""
    rows: Expr = ex.WholeTable(Kind("row", columns=table.columns), table.as_printed())
    for step in steps:
        rows = replace(_next_above(step, _NEEDING_NEIGHBOURS), rows=rows)
    return rows


def _needed(lookup: ex.Lookup) -> Expr:
    """A dash says that there is no figure. But in a grid it marks where the list ends, and not what holds there."""
    if lookup.reads_a_grid and len(lookup.table.columns) == 1:
        ((column, kind),) = lookup.table.columns.items()
        return ex.RowCell(kind, lookup, column)
    return _rows(lookup.table, lookup.steps)


def _input_probes(wanted: Input, formulas: Sequence[Expr]) -> Sequence[Any]:
    if wanted.kind.sort != "number":
        return wanted.kind.values
    nodes = nodes_of(*(each for each in formulas if wanted.name in each.reads))
    points = {limit.amount for limit in wanted.limits} | {point for node in nodes for point in _limits_in(node, wanted)}
    probes = sample_around(points, wanted.kind.unit)
    return _as_range([each for each in probes if all(COMPARISONS[how](each, amount) for how, amount in wanted.limits)])


def _as_range(probes: Sequence[Number]) -> Sequence[Number]:
    """The engine halves a long range, where it would try every combination of listed values."""
    return Steps(Progression(each, 1, 1) for each in probes) if probes else ()


def _limits_in(node: Expr, wanted: Input) -> Iterator[Number]:
    """Yields the numbers at which the node may treat the input differently."""
    unit = wanted.kind.unit
    if isinstance(node, ex.Constant) and node.kind.sort == "number" and not is_missing(node.value):
        yield from [node.value] if node.kind.unit.dimension == unit.dimension else []
    if not isinstance(node, ex.Lookup):
        return
    for at, step in enumerate(node.steps):
        if wanted.name in step.key.reads:
            yield from (end for key in {row[at] for row in node.table.as_printed().rows} for end in Band.of(key) or ())
            if any(isinstance(each, ex.Calculation | ex.Apply | ex.Power) for each in nodes_of(step.key)):
                yield from map(unit.to_base, DEFAULT_AMOUNTS)


def _as_option(wanted: Input, values: Sequence[Any], family: Family) -> Option:
    return Option(
        name=wanted.name,
        label=wanted.label,
        kind=wanted.kind,
        form="listed",
        values=values,
        place=family.place,
        stem=wanted.stem,
        in_between=False,
        change="easy",
        is_conditional=False,
        notation=Notation(wanted.kind.unit),
    )
