"""Finds the rows of a table that no variant reaches, and the rows that a variant needs but the table lacks.

The engine lists the possible combinations of the options that a look-up's keys read, and each is looked up. Where they
are too many, only the first keys are checked. Of a long range, only the values that stand in a table are tried. Gaps
in long ranges, and in keys that need not match a row exactly, are left to `lookup_gaps.py`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import islice, product, takewhile
from math import prod
from typing import Any, NamedTuple

from configurator.authoring.checks.lookup_gaps import GapFinder, LookupUse, lookup_uses
from configurator.codes.printer import print_code
from configurator.compiler.formulas.lookups import lookups_by_table
from configurator.engine import Condition, Variants, Wanted, domain_of
from configurator.errors import Finding, Place, TooEntangledError
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.rewriting import nodes_of
from configurator.model.steps import Steps
from configurator.model.tables import Band, Branch, Table, TableRow
from configurator.model.values import ABSENT, Values, is_missing
from configurator.syntax.operators import GRID_WAYS, InBetween
from configurator.wording import series

MAX_COMBINATIONS = 100_000
"""At most this many combinations are tried of the options that a look-up's keys read."""
MAX_ENGINE_QUESTIONS = 2000
_MAX_FINDINGS_PER_TABLE = 20
_GAP = ""
"""A table has one finding for all its gaps, which is kept under these keys."""
_FALLBACK_HINT = "Or say what is meant with is listed or otherwise."

Step = ex.ByText | ex.ByNumber


class _MissingKeys(NamedTuple):
    keys: tuple[Any, ...]
    """The keys end with the first one that the table lacks."""
    choices: tuple[tuple[str, Any], ...]


def table_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    checker = _CoverageChecker(runtime)
    articles = runtime.family.articles
    for table, lookups in lookups_by_table(runtime.family.lookups).items():
        # The rows of article numbers are judged one by one, in `article_numbers.py`.
        if not articles or table is not articles.table:
            yield from checker.unreachable_rows(table, lookups)[:_MAX_FINDINGS_PER_TABLE]
    yield from checker.missing_rows()


def missing_row_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    return _CoverageChecker(runtime).missing_rows()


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
        self._domain = cache(self._values_to_try)
        self._possible = cache(self._possible_combinations)

    def _is_listed(self, expr: Expr) -> bool:
        options = self._family.options
        return all(name in options and options[name].form == "listed" for name in expr.reads)

    def _is_exact(self, step: Step) -> bool:
        return self._is_listed(step.key) and not (isinstance(step, ex.ByNumber) and step.in_between)

    def _is_long(self, name: str) -> bool:
        return isinstance(self._family.options[name].values, Steps)

    def _is_short_and_exact(self, step: Step) -> bool:
        return self._is_exact(step) and not any(map(self._is_long, step.key.reads))

    def _is_bounded(self, table: Table, at: int, step: Step) -> bool:
        """Tells whether `_domain` holds every value with which the step can find the key at this position."""
        if not self._is_exact(step) or any(self._family.options[name].in_between for name in step.key.reads):
            return False
        is_matched_as_it_is = isinstance(step.key, ex.Variable) and not any(
            type(row[at]) in (Band, str) for row in table.rows
        )
        return self._is_short_and_exact(step) or is_matched_as_it_is

    def _leading_steps(self, lookup: ex.Lookup, is_usable: Callable[[int, Step], bool]) -> list[Step]:
        """Returns the look-up's first steps, as far as they are usable and have few enough combinations."""
        steps = [step for _, step in takewhile(lambda each: is_usable(*each), enumerate(lookup.steps))]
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

    def _values_to_try(self, name: str) -> Sequence[Any]:
        option = self._family.options[name]
        if not self._is_long(name):
            return domain_of(option)
        columns = {
            (lookup.table, at)
            for lookup in self._family.lookups
            for at, step in enumerate(lookup.steps)
            if name in step.key.reads
        }
        keys = sorted(filter(option.lists, {row[at] for table, at in columns for row in table.rows}))
        return [ABSENT, *keys] if option.may_be_absent else keys

    def _count_combinations(self, names: Sequence[str]) -> int:
        return prod(len(self._domain(name)) for name in names)

    def _all_combinations(self, step: Step) -> list[Values]:
        names = self._key_options([step])
        return [dict(zip(names, values, strict=True)) for values in product(*map(self._domain, names))]

    def _possible_combinations(self, variants: Variants, names: tuple[str, ...]) -> list[Values]:
        found: list[Values] = [{}]
        for name in names:
            found = [some | {name: value} for some in found for value in self._open_values(variants, some, name)]
        return found

    def _open_values(self, variants: Variants, chosen: Values, name: str) -> Sequence[Any]:
        values = variants.open_values(chosen, [name])[name]
        return [value for value in self._domain(name) if value in values] if self._is_long(name) else values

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
            if all(isinstance(step, ex.ByText) for step in steps) or not all(
                self._is_bounded(table, at, step) for step in steps
            ):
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
            steps = self._leading_steps(lookup, partial(self._is_bounded, table))
            ends = {end_of(table.root, steps, values) for values in self._possible(variants, self._key_options(steps))}
            paths = {end.keys if isinstance(end, TableRow) else end.path for end in ends if not is_missing(end)}
            reached |= {at for at, row in enumerate(table.rows) if row[: len(steps)] in paths}
        return {table.lines[at] for at in reached}

    # Rows that are missing

    def missing_rows(self) -> Iterator[Finding]:
        gaps = GapFinder(self._runtime)
        reported: dict[Table, dict[str, Finding]] = {}
        for use in lookup_uses(self._family):
            table = use.lookup.table
            if not _lines_of(table) or not table.columns or self._is_row_of_number(use.lookup):
                continue
            known = reported.setdefault(table, {})
            covered = len(list(takewhile(self._is_short_and_exact, use.lookup.steps)))
            self._add_listed_rows(use, known)
            if covered < len(table.keys) and _GAP not in known and (finding := self._gap(gaps, use, covered)):
                known[_GAP] = finding
        yield from (finding for known in reported.values() for finding in known.values())
        for rule, variant in {rule.place: (rule, variant) for rule, variant in gaps.undecided_rules()}.values():
            lacks = series(evaluate(rule.fault, variant).cells)
            message = f"The rule {rule.name} cannot be decided for {print_code(self._family, variant)}: {lacks}."
            hint = "Look the size up with up to or from, or say what is meant with: require table[key] is listed"
            yield Finding("warning", "missing-cell", message, rule.place, hint)

    def _is_row_of_number(self, lookup: ex.Lookup) -> bool:
        """Where only a variant with an article number is valid, its row is there without a search."""
        articles = self._family.articles
        if not articles or lookup.table is not articles.table or articles.without_one in (None, "valid"):
            return False
        return tuple(step.key.name for step in lookup.steps if isinstance(step.key, ex.Variable)) == articles.keys

    def _add_listed_rows(self, use: LookupUse, known: dict[str, Finding]) -> None:
        """Adds a finding for each missing row that a valid variant asks for, by the row's keys in words."""
        table = use.lookup.table
        steps = self._leading_steps(use.lookup, lambda _, step: self._is_short_and_exact(step))
        asked = self._possible(self._runtime.engine.valid(), self._key_options(steps))
        root = table.as_printed().root
        lacking = dict.fromkeys(filter(None, (self._missing_keys(root, steps, values) for values in asked)))
        if not lacking:
            return
        conditions = [Condition(table.name, each, Wanted.TRUE) for each in use.conditions if self._is_listed(each)]
        rules = self._family.binding_rules(on_request=False)
        first_needing = self._runtime.engine.examples(rules, conditions)
        # So many numbers are not forgotten one by one. They lie between the rows, and one example says so.
        numbers = sum(not isinstance(lack.keys[-1], str) for lack in lacking)
        for lack in islice(lacking, MAX_ENGINE_QUESTIONS):
            is_a_gap = numbers > _MAX_FINDINGS_PER_TABLE and not isinstance(lack.keys[-1], str)
            keys = _GAP if is_a_gap else table.describe(lack.keys)
            is_new = keys not in known and len(known) < _MAX_FINDINGS_PER_TABLE
            if is_new and (variant := first_needing(dict(lack.choices))):
                known[keys] = self._missing_row(use.lookup, variant)

    def _gap(self, gaps: GapFinder, use: LookupUse, covered: int) -> Finding | None:
        table = use.lookup.table
        try:
            example = gaps.example(use, covered)
        except TooEntangledError:
            message = f"Whether {table.name} has a row for every size could not be checked: there are too many."
            return Finding("warning", "too-entangled", message, _lines_of(table)[0], _FALLBACK_HINT)
        return self._missing_row(use.lookup, example) if example else None

    def _missing_row(self, lookup: ex.Lookup, example: Values) -> Finding:
        table, steps, inputs = lookup.table, lookup.steps, self._family.sizing.inputs
        ends = (end_of(table.as_printed().root, steps[:depth], example) for depth in range(1, len(steps) + 1))
        failing = next((at for at, end in enumerate(ends) if is_missing(end)), None)
        asked = steps if failing is None else steps[: failing + 1]
        keys = table.describe([key_of(step, example) for step in asked])
        given = [f"{name} = {inputs[name].kind.show(example[name])}" for name in sorted(inputs.keys() & example.keys())]
        whole = print_code(self._family, example) + (f" with {series(given)}" if given else "")
        lacks = "a dash" if failing is None else "no row"
        message = f"{table.name} has {lacks} for {keys}, so {whole} lacks its figures."
        return Finding("warning", "missing-row", message, _lines_of(table)[0], _hint(lookup, asked[-1], given))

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
    return branch.by_text(key) if isinstance(step, ex.ByText) else branch.by_number(key, step.in_between)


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
    return any(isinstance(node, ex.Lookup) and node.table is table for node in nodes_of(expr))


def _hint(lookup: ex.Lookup, failing: Step, inputs: Sequence[str]) -> str:
    """Names the look-up that may be meant."""
    if isinstance(failing, ex.ByText):
        return f"Add the row, with - where there is no figure. {_FALLBACK_HINT}"
    if failing.in_between not in GRID_WAYS:
        up_to, from_key = (_written(lookup, failing, way) for way in GRID_WAYS)
        return (
            f"If a row holds up to its key, write {up_to}; if from it, {from_key}. "
            f"Else add the row, with - where there is no figure. {_FALLBACK_HINT}"
        )
    if inputs:
        return f"Give the input a limit, with at least or at most. {_FALLBACK_HINT}"
    listed = f"{_written(lookup, failing, failing.in_between)} is listed"
    return f"Say what holds there in a rule: on request unless {listed}, or require {listed}."


def _written(lookup: ex.Lookup, changed: Step, way: InBetween | None) -> str:
    """Writes the look-up with another way for one step. A key that is a calculation gets its column's name."""
    keys = []
    for step, column in zip(lookup.steps, lookup.table.keys, strict=True):
        own = step.in_between if isinstance(step, ex.ByNumber) else None
        said = way if step is changed else own
        name = step.key.name if isinstance(step.key, ex.Variable | ex.Named) else column
        keys.append(f"{said.value} {name}" if said else name)
    return f"{lookup.table.name}[{', '.join(keys)}]"
