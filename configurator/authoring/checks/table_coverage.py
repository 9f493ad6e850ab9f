"""Finds the rows of a table that no variant reaches, and the rows that a variant needs but the table lacks.

The engine lists the possible combinations of the options that a look-up's keys read, and each is looked up. Where they
are too many, only the first keys are checked.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, product, takewhile
from math import prod
from typing import Any, NamedTuple

from configurator.codes.printer import print_code
from configurator.compiler.formulas.lookups import lookups_by_table
from configurator.engine import Condition, Variants, Wanted, domain_of
from configurator.errors import Finding, Place
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.kinds import TRUTH
from configurator.model.tables import Branch, Table, TableRow
from configurator.model.values import ABSENT, Values, is_missing
from configurator.syntax.operators import Question

MAX_COMBINATIONS = 100_000
"""At most this many combinations are tried of the options that a look-up's keys read."""
MAX_ENGINE_QUESTIONS = 2000
_MAX_FINDINGS_PER_TABLE = 20

Step = ex.ByText | ex.ByNumber


class _LookupUse(NamedTuple):
    """The look-up's figure is needed wherever all the conditions hold."""

    lookup: ex.Lookup
    conditions: tuple[Expr, ...]


class _MissingKeys(NamedTuple):
    keys: tuple[Any, ...]
    """The keys end with the first one that the table lacks."""
    choices: tuple[tuple[str, Any], ...]


def table_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    checker = _CoverageChecker(runtime)
    for table, lookups in lookups_by_table(runtime.family.lookups).items():
        yield from checker.unreachable_rows(table, lookups)[:_MAX_FINDINGS_PER_TABLE]
    yield from checker.missing_rows()


def drop_rows_used_elsewhere(findings: dict[FamilyRuntime, list[Finding]]) -> list[Finding]:
    """Joins the families' findings. A row of a shared table counts as used if any family reaches it."""
    unused = {runtime: {each.place for each in own if each.code == "unused-row"} for runtime, own in findings.items()}
    if not any(unused.values()):
        return [finding for own in findings.values() for finding in own]
    reached: set[Place] = set()
    for runtime in findings:
        reached |= {place for lookup in runtime.family.lookups for place in lookup.table.lines} - unused[runtime]
    return [each for own in findings.values() for each in own if each.code != "unused-row" or each.place not in reached]


class _CoverageChecker:
    def __init__(self, runtime: FamilyRuntime) -> None:
        self._runtime = runtime
        self._family = runtime.family
        self._possible = cache(self._possible_combinations)

    def _is_listed(self, expr: Expr) -> bool:
        options = self._family.options
        return all(name in options and options[name].form == "listed" for name in expr.reads)

    def _is_exact(self, step: Step) -> bool:
        return self._is_listed(step.key) and not (isinstance(step, ex.ByNumber) and step.in_between)

    def _is_bounded(self, step: Step) -> bool:
        """Tells whether every value that the step's key can take is listed."""
        return self._is_exact(step) and not any(self._family.options[name].in_between for name in step.key.reads)

    def _leading_steps(self, lookup: ex.Lookup, is_usable: Callable[[Step], bool]) -> list[Step]:
        """Returns the look-up's first steps, as far as they are usable and have few enough combinations."""
        steps = list(takewhile(is_usable, lookup.steps))
        while self._is_too_large(self._key_options(steps)):
            steps.pop()
        return steps

    def _is_too_large(self, names: tuple[str, ...]) -> bool:
        return (
            self._count_combinations(names) > MAX_COMBINATIONS
            or self._count_combinations(names[:-1]) > MAX_ENGINE_QUESTIONS
        )

    def _key_options(self, steps: Sequence[Step]) -> tuple[str, ...]:
        """Returns the options that the keys read. The one with the most values comes last."""
        names = {name for step in steps for name in step.key.reads}
        return tuple(sorted(names, key=lambda name: (len(self._domain(name)), name)))

    def _domain(self, name: str) -> Sequence[Any]:
        return domain_of(self._family.options[name])

    def _count_combinations(self, names: Sequence[str]) -> int:
        return prod(len(self._domain(name)) for name in names)

    def _all_combinations(self, step: Step) -> list[Values]:
        names = self._key_options([step])
        return [dict(zip(names, values, strict=True)) for values in product(*map(self._domain, names))]

    def _possible_combinations(self, variants: Variants, names: tuple[str, ...]) -> list[Values]:
        found: list[Values] = [{}]
        for name in names:
            found = [some | {name: value} for some in found for value in variants.open_values(some, [name])[name]]
        return found

    # Rows that nothing reaches

    def unreachable_rows(self, table: Table, lookups: list[ex.Lookup]) -> list[Finding]:
        """Checks each key by itself, which shows a mistyped one, and then the keys of each row together."""
        findings = list(self._unreachable_keys(table, lookups))
        reported = {finding.place for finding in findings}
        is_misspelt = any(_has_misspelt_key(table, lookups, at) for at in range(len(table.keys)))
        if not table.columns or is_misspelt:
            return findings
        reached = self._reached_lines(table, lookups, self._runtime.engine.orderable())
        if len(reached) < len(set(table.lines)):
            # A row may be there to refuse its variants.
            binding = self._family.binding_rules(on_request=True)
            rules = [each for each in binding if not _reads_table(each.fault, table)]
            reached = self._reached_lines(table, lookups, self._runtime.engine.meeting(rules, []))
        for row, place in zip(table.rows, table.lines, strict=True):
            if place not in reached and place not in reported:
                reported.add(place)
                message = f"No variant reaches the row of {table.name} for {table.describe(row)}."
                hint = "The rules allow no such variant. Correct the keys or the rules, or remove the row."
                findings.append(Finding("warning", "unused-row", message, place, hint))
        return findings

    def _unreachable_keys(self, table: Table, lookups: list[ex.Lookup]) -> Iterator[Finding]:
        """Skips text keys, which are checked without the engine."""
        for at, column in enumerate(table.keys):
            steps = [lookup.steps[at] for lookup in lookups]
            if all(isinstance(step, ex.ByText) for step in steps) or not all(map(self._is_bounded, steps)):
                continue
            if any(self._count_combinations(self._key_options([step])) > MAX_COMBINATIONS for step in steps):
                continue
            places = table.first_places(at)
            keys = Branch(replace(table, keys={column: table.keys[column]}, columns={}), (), [(key,) for key in places])
            asked = (_follow_step(keys, step, values) for step in steps for values in self._all_combinations(step))
            reached = {row.keys[0] for row in asked if isinstance(row, TableRow)}
            for key in sorted(places.keys() - reached, key=places.__getitem__):
                message = f"No rule can ask {table.name} for {keys.table.describe([key])}."
                hint = "No option has this value. Correct it, add it to the option, or remove it."
                yield Finding("warning", "unused-row", message, places[key], hint)

    def _reached_lines(self, table: Table, lookups: list[ex.Lookup], variants: Variants) -> set[Place]:
        reached: set[int] = set()
        for lookup in lookups:
            steps = self._leading_steps(lookup, self._is_bounded)
            ends = {end_of(table.root, steps, values) for values in self._possible(variants, self._key_options(steps))}
            paths = {end.keys if isinstance(end, TableRow) else end.path for end in ends if not is_missing(end)}
            reached |= {at for at, row in enumerate(table.rows) if row[: len(steps)] in paths}
        return {table.lines[at] for at in reached}

    # Rows that are missing

    def missing_rows(self) -> Iterator[Finding]:
        """Covers facts, parts and sizing checks. A rule that lacks a figure is an error in `whole_range.py`."""
        family = self._family
        needs = [(fact.value, fact.guard) for fact in family.facts.values()]
        needs += [(check.test, check.guard) for check in family.sizing.checks]
        needs += [(part.stated_quantity, None) for part in family.parts.values()]
        needs += [(formula, part.is_there) for part in family.parts.values() for formula in part.formulas]
        uses = dict.fromkeys(
            use for needed, guard in needs for use in _unguarded_lookups(needed, (guard,) if guard else ())
        )
        reported: dict[Table, set[str]] = {}
        for use in uses:
            table = use.lookup.table
            known = reported.setdefault(table, set())
            for keys, variant in self._find_missing_rows(use, known):
                known.add(keys)
                message = f"{table.name} has no row for {keys}, so {print_code(family, variant)} lacks its figures."
                hint = "Add the row, with - where there is no figure. Or say what is meant with is listed or otherwise."
                yield Finding("warning", "missing-row", message, _lines_of(table)[0], hint)

    def _find_missing_rows(self, use: _LookupUse, known: set[str]) -> Iterator[tuple[str, Values]]:
        """Yields each missing row's keys in words, with a valid variant that asks for them."""
        table = use.lookup.table
        steps = self._leading_steps(use.lookup, self._is_exact)
        valid = self._runtime.engine.valid()
        with_dashes = Branch(table, (), [*table.rows, *table.dashes])
        asked = self._possible(valid, self._key_options(steps))
        lacking = dict.fromkeys(filter(None, (self._missing_keys(with_dashes, steps, values) for values in asked)))
        if not lacking or not _lines_of(table) or not table.columns:
            return
        conditions = [Condition(table.name, each, Wanted.TRUE) for each in use.conditions if self._is_listed(each)]
        rules = self._family.binding_rules(on_request=False)
        first_needing = self._runtime.engine.examples(rules, conditions)
        for lack in islice(lacking, MAX_ENGINE_QUESTIONS):
            keys = table.describe(lack.keys)
            is_new = keys not in known and len(known) < _MAX_FINDINGS_PER_TABLE
            if is_new and (variant := first_needing(dict(lack.choices))):
                yield keys, variant

    def _missing_keys(self, root: Branch, steps: Sequence[Step], values: Values) -> _MissingKeys | None:
        end: Any = root
        for depth, step in enumerate(steps, 1):
            end = _follow_step(end, step, values)
            if end is ABSENT:
                return None
            if is_missing(end):
                choices = {name: values[name] for each in steps[:depth] for name in each.key.reads}
                return _MissingKeys(tuple(key_of(each, values) for each in steps[:depth]), tuple(choices.items()))
        return None


def _lines_of(table: Table) -> Sequence[Place]:
    """Between two price lists, a table has only the rows of other days."""
    return table.lines or list(table.periods)


def _has_misspelt_key(table: Table, lookups: list[ex.Lookup], at: int) -> bool:
    """Tells whether a text key is misspelt, which has a finding of its own."""
    steps = [step for lookup in lookups if isinstance(step := lookup.steps[at], ex.ByText) and step.spellings]
    askable = {key for step in steps for key in step.spellings.values()}
    return len(steps) == len(lookups) and any(row[at] not in askable for row in table.rows)


def _follow_step(branch: Branch, step: Step, values: Values) -> Any:
    """Returns a branch, a row or a `Missing`. That is `ABSENT` if the key itself has no value."""
    key = key_of(step, values)
    if is_missing(key):
        return ABSENT
    return branch.by_text(key) if isinstance(step, ex.ByText) else branch.by_number(key, None)


def key_of(step: Step, values: Values) -> Any:
    key = evaluate(step.key, values)
    return step.spellings.get(key, key) if isinstance(step, ex.ByText) else key


def end_of(root: Branch, steps: Sequence[Step], values: Values) -> Any:
    end: Any = root
    for step in steps:
        if not is_missing(end):
            end = _follow_step(end, step, values)
    return end


def _reads_table(expr: Expr, table: Table) -> bool:
    if isinstance(expr, ex.WholeTable):
        return expr.table is table
    return any(_reads_table(part, table) for part in expr.parts)


def _unguarded_lookups(expr: Expr, conditions: tuple[Expr, ...]) -> Iterator[_LookupUse]:
    """Yields the look-ups for which the formula has no fallback, each with the conditions that lead to it."""
    match expr:
        case ex.HasValue():
            return
        case ex.Otherwise(first=first, second=second):
            yield from _unguarded_lookups(second, (*conditions, ex.negation(ex.HasValue(TRUTH, first, Question.KNOWN))))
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
                yield _LookupUse(expr, conditions)
            for part in expr.parts:
                yield from _unguarded_lookups(part, conditions)
