"""Holds a family's rules in one incremental SAT solver, each guarded by a selector literal.

A rule applies only while its selector is assumed. So one solver answers for any subset of the rules, and its
unsatisfiable cores name rules as well as choices.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from configurator.engine.boxes.measures import Measures
from configurator.engine.boxes.range_rules import Constraint, range_rules_among, tables_among
from configurator.engine.domains import Domains, RangeDomain, positions_in, ranges_in
from configurator.engine.explain.range_selectors import RangeSelectors
from configurator.engine.relations import sizes_in
from configurator.engine.sat.cnf import Cnf
from configurator.engine.sat.solver import LimitReached, SatSolver
from configurator.engine.tabulate.incremental import NoTableCache
from configurator.errors import TooHardError
from configurator.model.rules import Rule
from configurator.model.values import Values

_MOST_FOR_RANGES = 1000


class SelectorSolver:
    def __init__(
        self,
        family: str,
        domains: Domains,
        tables: Mapping[Rule, list[Constraint]],
        work: NoTableCache,
        measures: Measures,
    ) -> None:
        self.domains = domains
        self.tables = {rule: own for rule, own in tables.items() if own or measures.bears_on(rule)}
        """Only the rules that may exclude something are here."""
        self.positions = positions_in(domains)
        self._family = family
        long_ranges = ranges_in(domains)
        self._listed = [name for name in domains if name not in long_ranges]
        self._cnf = Cnf({name: len(domains[name]) for name in self._listed}, work)
        self._sat = SatSolver(self._cnf)
        self._ranges = RangeSelectors(family, domains, measures, self.add_selector)
        self._choice_literals: dict[tuple[str, int], int] = {}
        self.selectors = {rule: self.add_selector(own) for rule, own in self.tables.items()}
        self._ranges.measure_rules |= {self.selectors[rule]: [rule] for rule in filter(measures.bears_on, self.tables)}
        self.all_valid = self._group_selector(self.selectors)
        self.all_orderable = self._group_selector([rule for rule in self.selectors if rule.effect == "invalid"])
        self.readers: dict[str, list[Rule]] = {name: [] for name in domains}
        """The rules that read each option."""
        for rule in self.selectors:
            for name in rule.fault.reads:
                self.readers[name].append(rule)
        self.rule_numbers = {rule: at for at, rule in enumerate(self.selectors)}

    @property
    def has_too_many_clauses(self) -> bool:
        """Each new choice in a long range leaves clauses behind, so at some point a fresh solver is quicker."""
        return len(self._ranges.added) + len(self._choice_literals) > _MOST_FOR_RANGES

    def add_selector(self, constraints: Sequence[Constraint]) -> int:
        tables = tables_among(constraints)
        with self._sat.lock:
            self._cnf.add_variables(sizes_in(tables, self._cnf.literals))
            selector = self._cnf.new_literal()
            for _, table in tables:
                self._cnf.add_table(table, selector)
            self._ranges.range_rules[selector] = range_rules_among(constraints)
        return selector

    def _group_selector(self, rules: Collection[Rule]) -> int:
        main = self._cnf.new_literal()
        self._cnf.clauses += [[-main, self.selectors[rule]] for rule in rules]
        self._ranges.range_rules[main] = [each for rule in rules for each in range_rules_among(self.tables[rule])]
        self._ranges.measure_rules[main] = [
            rule for rule in rules if self.selectors[rule] in self._ranges.measure_rules
        ]
        return main

    def selectors_of(self, rules: Sequence[Rule]) -> list[int]:
        return [self.selectors[rule] for rule in rules if rule in self.selectors]

    def is_one_table(self, rule: Rule) -> bool:
        return len(self.tables[rule]) == 1 and not self._ranges.involved([self.selectors[rule]])

    def literals_of(self, choices: Values) -> list[int]:
        return [self._literal(name, self.positions[name].get(value)) for name, value in choices.items()]

    def _literal(self, name: str, position: int) -> int:
        if not isinstance(self.domains[name], RangeDomain):
            return self._cnf.literals[name][position]
        with self._sat.lock:
            if (name, position) not in self._choice_literals:
                literal = self._choice_literals[name, position] = self._cnf.new_literal()
                self._ranges.choices[literal] = name, position
        return self._choice_literals[name, position]

    def _for_ranges(self, assumed: list[int]) -> list[int]:
        with self._sat.lock:
            return self._ranges.selectors_for(assumed)

    def conflict(self, assumed: list[int]) -> list[int] | None:
        """Gives some of these selectors and values that cannot hold together, or `None` if all can."""
        with self._within_limits():
            core = self._sat.unsat_core(assumed)
            if core is not None or not (more := self._for_ranges(assumed)):
                return core
            core = self._sat.unsat_core(assumed + more)
        return None if core is None else [*(each for each in core if each not in more), *self._ranges.involved(assumed)]

    def first(self, assumed: list[int]) -> Values | None:
        """Gives the first combination in the order of the listed options and their values."""
        literals = {name: self._cnf.literals[name] for name in self._listed}
        with self._within_limits():
            solution = self._sat.lexicographic_first(assumed + self._for_ranges(assumed), literals.values())
        if solution is None:
            return None
        with self._sat.lock:
            found = self._ranges.completed(assumed, {name: solution.position(own) for name, own in literals.items()})
        return {name: domain[found[name]] for name, domain in self.domains.items()}

    @contextmanager
    def _within_limits(self) -> Iterator[None]:
        try:
            yield
        except LimitReached:
            raise TooHardError(self._family, [rule.name for rule in self.selectors]) from None
