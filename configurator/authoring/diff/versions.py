"""Decides whether a formula is equivalent in two versions of a family, for all common variants and all jobs.

Two formulas go in. The result is `None` if they are proved equal, and otherwise a `Doubt`, with a counterexample if one
is found. There are three proofs, of which the cheapest comes first. Structural equality ignores names
(`value_numbering.py`). Congruence shows that the same operation is applied to equal operands, so that only the edited
part of a long formula is searched. An exhaustive search has the engine compare the values on all common variants, with
the unlisted values of `probes.py`. It cannot enumerate inputs, and is spared if an operand's example carries over.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import repeat
from math import prod
from typing import Any, NamedTuple

from configurator.authoring.diff.alignment import Alignment
from configurator.authoring.diff.probes import Breakpoints, probes_for, takes_unlisted
from configurator.authoring.diff.tables import WordPairs, cell_changes
from configurator.codes.printer import print_code
from configurator.engine import Differences, ValueChange, Variants, key_positions
from configurator.errors import TooEntangledError
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import TRUTH
from configurator.model.rewriting import nodes_of
from configurator.model.tables import Branch, Table, TableRow
from configurator.model.value_numbering import (
    Column,
    ValueNumbering,
    WrittenValueNumbering,
    cells_of,
    column_below,
)
from configurator.model.values import Missing, Values
from configurator.records import record
from configurator.results import Difference

_MANY_COMBINATIONS = 100_000


UNSEEN = "\1"


@record
class WhereShown(ex.If):
    """A value that is `UNSEEN` unless the condition holds, and is compared only where both versions show it."""


class CommonVariant(NamedTuple):
    code: str
    ours: Values
    theirs: Values


class Doubt(NamedTuple):
    """Two formulas could not be proved equal."""

    example: CommonVariant | None = None
    """The formulas differ for this variant or, if they read inputs, a part of them does."""


_CompareOperands = Callable[[Expr, Expr, Column], Doubt | None]


class ProbedAlignment(NamedTuple):
    alignment: Alignment
    """This alignment has the probes among the values of our options."""
    probes: dict[str, list[Any]]
    are_all_tried: bool


class Versions:
    def __init__(
        self, ours: FamilyRuntime, theirs: FamilyRuntime, contents: ValueNumbering, synonyms: WordPairs
    ) -> None:
        self.ours, self.theirs = ours.family, theirs.family
        self.listed = Alignment(ours, theirs, contents)
        self.contents, self.synonyms = contents, synonyms
        self.options = self.listed.options
        self._their_option = {ours.name: theirs for ours, theirs in self.options}
        self._inputs = self.ours.sizing.all_inputs.keys() | self.theirs.sizing.all_inputs.keys()
        self._as_written = WrittenValueNumbering()
        self._doubts: dict[tuple[int, int, Column], Doubt | None] = {}
        self._differences: dict[tuple[Any, ...], Differences] = {}
        self._probed: dict[frozenset[str], ProbedAlignment] = {}

    @cached_property
    def with_refused(self) -> "Versions":
        """Compares the same versions, but counts in the variants that written rules refuse."""
        return Versions(_refusing_nothing(self.ours), _refusing_nothing(self.theirs), self.contents, self.synonyms)

    def example(self, variant: Values, alignment: Alignment | None = None) -> CommonVariant:
        theirs = (alignment or self.listed).to_their_variant(variant)
        return CommonVariant(print_code(self.ours, variant), variant, theirs)

    def content_of_theirs(self, theirs: Expr, column: Column = None) -> int:
        return self.contents.of(self.listed.renamed(theirs), column)

    def report_unproved(self, subject: str, ours: Sequence[Expr], theirs: Sequence[Expr]) -> list[Difference]:
        """Reports formulas in doubt that have no example, unless only their tables differ, which has its own lines."""
        if list(map(self._as_written.of, ours)) == [self._as_written.of(self.listed.renamed(each)) for each in theirs]:
            pairs = [(old, new) for old in _tables_in(ours) for new in _tables_in(theirs) if old.name == new.name]
            if any(any(cell_changes(old, new, self.synonyms)) for old, new in pairs):
                return []
        message = f"{subject} is written differently. No example was found that differs, but there may be one"
        return [Difference("unproved", message)]

    def reads_inputs(self, *formulas: Expr) -> bool:
        return any(not self._inputs.isdisjoint(each.reads) for each in formulas)

    def doubt(self, ours: Expr, theirs: Expr, column: Column = None) -> Doubt | None:
        """Returns `None` if the formulas are equal for every common variant and for every job."""
        key = self.contents.of(ours, column), self.content_of_theirs(theirs, column), column
        if key[0] == key[1]:
            return None
        if key not in self._doubts:
            self._doubts[key] = self._compare(ours, theirs, column)
        return self._doubts[key]

    def _compare(self, ours: Expr, theirs: Expr, column: Column) -> Doubt | None:
        if self.reads_inputs(ours, theirs):
            return self._first_doubt(self.doubt, ours, theirs, column)
        doubt = self._first_doubt(self._doubt_of_operand, ours, theirs, column)
        if doubt is None or (
            doubt.example and differ_for(doubt.example.ours, doubt.example.theirs, ours, theirs, column)
        ):
            return doubt
        with suppress(TooEntangledError):
            if example := self._find_differing_variant(ours, theirs, column):
                return Doubt(example)
            if self._is_every_variant_tried(ours, theirs):
                return None
        return Doubt()

    def _is_large(self, ours: Expr) -> bool:
        return prod(len(self.listed.domains[name]) for name in ours.reads) > _MANY_COMBINATIONS

    def _first_doubt(self, compare: _CompareOperands, ours: Expr, theirs: Expr, column: Column) -> Doubt | None:
        """Returns `None` if the nodes apply the same operation, and `compare` proves their operands equal."""
        ours, theirs = self.contents.normal_form(ours), self.contents.normal_form(theirs)
        heads = [self.contents.head_of(each, column) for each in (ours, self.listed.renamed(theirs))]
        below = [column_below(each, column) for each in (ours, theirs)]
        if heads[0] != heads[1] or below[0] != below[1] or not 0 < len(ours.parts) == len(theirs.parts):
            return Doubt()
        return next(filter(None, map(compare, ours.parts, theirs.parts, repeat(below[0]))), None)

    def _doubt_of_operand(self, ours: Expr, theirs: Expr, column: Column) -> Doubt | None:
        """A large operand is not searched, since that would cost as much as searching the whole formula."""
        if self._is_large(ours) and self.contents.of(ours, column) != self.content_of_theirs(theirs, column):
            return self._first_doubt(self._doubt_of_operand, ours, theirs, column)
        return self.doubt(ours, theirs, column)

    def _find_differing_variant(self, ours: Expr, theirs: Expr, column: Column) -> CommonVariant | None:
        for alignment, on_request in self._search_spaces(ours, theirs):
            for step in self.differences(alignment, ours, theirs, on_request, column).steps:
                return self.example_of(step, alignment, on_request)
        return None

    def _search_spaces(self, ours: Expr, theirs: Expr) -> Iterator[tuple[Alignment, bool]]:
        """Yields ever wider sets of variants: the valid ones, those on request too, and those with unlisted values."""
        yield self.listed, False
        if self._is_large(ours):
            return  # The wider searches would take many seconds.
        yield self.listed, True
        if unlisted := self.unlisted_in([ours], [theirs]):
            yield self.probed(unlisted).alignment, True

    def _is_every_variant_tried(self, ours: Expr, theirs: Expr) -> bool:
        if self._is_large(ours):
            return all(rule.effect != "on_request" for rule in (*self.ours.rules, *self.theirs.rules))
        return self.are_all_values_tried([ours], [theirs])

    def differences(
        self, alignment: Alignment, ours: Expr, theirs: Expr, on_request: bool, column: Column = None
    ) -> Differences:
        """Caches its result, since a formula in doubt is asked about again for its largest changes."""
        key = alignment, self.contents.of(ours, column), self.content_of_theirs(theirs, column), on_request, column
        if key not in self._differences:
            formulas = [ours, alignment.overlay.in_our_terms(theirs)]
            if isinstance(ours, WhereShown):
                in_both = ex.all_of(*(each.parts[0] for each in formulas))
                formulas = [each.with_parts([in_both, *each.parts[1:]]) for each in formulas]
            first, second = formulas
            self._differences[key] = alignment.overlay.differences(
                first, second, partial(_comparable, column), on_request
            )
        return self._differences[key]

    def example_of(self, step: ValueChange, alignment: Alignment, on_request: bool) -> CommonVariant:
        common = alignment.overlay.common(on_request)
        variant = simplest_variant(common.among({name: [value] for name, value in step.choices.items()}), self.listed)
        assert variant
        return self.example(variant, alignment)

    def differ_anywhere(self, ours: Expr, theirs: Expr) -> bool:
        """Tells whether the formulas may differ for any listed values, whether the rules allow those or not."""
        if self.contents.of(ours) == self.content_of_theirs(theirs):
            return False
        if self.reads_inputs(ours, theirs):
            return True
        overlay = self.listed.overlay
        try:
            return overlay.holds_anywhere(ex.Call(TRUTH, _differ, (ours, overlay.in_our_terms(theirs))))
        except TooEntangledError:
            return True

    # Unlisted values

    def unlisted_in(self, ours: Iterable[Expr], theirs: Iterable[Expr]) -> frozenset[str]:
        """Returns our names of the options that these formulas read and that take unlisted values."""
        reads = {name for each in ours for name in each.reads}
        reads |= {self.listed.partners.get(name, "") for each in theirs for name in each.reads}
        return frozenset(name for name in reads & self._their_option.keys() if takes_unlisted(self.ours.options[name]))

    def probed(self, names: frozenset[str]) -> ProbedAlignment:
        if names not in self._probed:
            found = {name: self._probes(name) for name in sorted(names)}
            probes = {name: values for name, (values, _) in found.items()}
            are_all_tried = all(are_complete for _, are_complete in found.values())
            self._probed[names] = ProbedAlignment(self.listed.with_unlisted(probes), probes, are_all_tried)
        return self._probed[names]

    def _probes(self, name: str) -> tuple[list[Any], bool]:
        breakpoints = self._breakpoints(name, _formulas_of(self.ours), _formulas_of(self.theirs))
        return probes_for(self.ours.options[name], self._their_option[name], breakpoints)

    def _breakpoints(self, name: str, ours: Iterable[Expr], theirs: Iterable[Expr]) -> list[Breakpoints]:
        return [Breakpoints(self.ours, name, ours), Breakpoints(self.theirs, self._their_option[name].name, theirs)]

    def are_all_values_tried(self, ours: list[Expr], theirs: list[Expr]) -> bool:
        """Tells whether the probes stand for all values, as far as these formulas go."""
        names = self.unlisted_in(ours, theirs)
        are_stepwise = all(each.are_complete for name in names for each in self._breakpoints(name, ours, theirs))
        return are_stepwise and (not names or self.probed(names).are_all_tried)


def _refusing_nothing(family: Family) -> FamilyRuntime:
    """The written rules become notes rather than go, so that their limits are still among the probes."""
    rules = tuple(rule if rule.built_in else replace(rule, effect="note") for rule in family.rules)
    return FamilyRuntime(replace(family, rules=rules), "", None)


def _tables_in(formulas: Iterable[Expr]) -> set[Table]:
    return {node.table for node in nodes_of(*formulas) if isinstance(node, ex.WholeTable)}


def _formulas_of(family: Family) -> list[Expr]:
    sizing = family.sizing
    found: list[Expr | None] = [rule.fault for rule in (*family.rules, *sizing.advice)]
    found += [each for fact in family.facts.values() for each in (fact.value, fact.guard)]
    found += [remark.guard for fact in family.facts.values() for remark in fact.remarks]
    found += [each for check in sizing.checks for each in (check.test, check.guard, check.sentence)]
    found += [curve.value for chart in family.charts for curve in (chart.of, chart.against) if curve]
    found += [formula for part in family.parts.values() for formula in part.formulas]
    found += [rule.sentence for rule in (*family.rules, *sizing.advice) if not rule.built_in]
    found += [remark.sentence for fact in family.facts.values() for remark in fact.remarks]
    found += [chart.title for chart in family.charts]
    found += [dependent.standard for dependent in family.dependents]
    return list(filter(None, [*found, *sizing.select_when, *sizing.select_last, sizing.rank]))


def simplest_variant(variants: Variants, listed: Alignment) -> Values | None:
    """Picks a variant with as few unlisted values as possible, and prefers values early in their lists."""
    costs = {}
    for name, values in listed.domains.items():
        size = len(variants.domains[name])
        costs[name] = {
            at: (at >= len(values)) + at / size / len(listed.domains) for at in key_positions(variants.domains[name])
        }
    return variants.cheapest({}, costs)


def differ_for(our_variant: Values, their_variant: Values, ours: Expr, theirs: Expr, column: Column = None) -> bool:
    first, second = evaluate(ours, our_variant), evaluate(theirs, their_variant)
    return UNSEEN not in (first, second) and _differ(first, second, column)


def _differ(first: Any, second: Any, column: Column = None) -> bool:
    return bool(_comparable(column, first) != _comparable(column, second))


def _comparable(column: Column, value: Any) -> Any:
    match value:
        case Missing():
            return value.plain()
        case Branch():
            return cells_of(value.table, value.rows, column, len(value.path))
        case TableRow():
            return _comparable(None, value.cell(column)) if column else True
    return value
