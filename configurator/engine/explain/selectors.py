"""Holds a family's rules in one incremental SAT solver, each guarded by a selector literal.

A rule applies only while its selector is assumed. So one solver answers for any subset of the rules, and its
unsatisfiable cores name rules as well as choices.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from configurator.engine.domains import Domains, positions_in
from configurator.engine.relations import RuleTable, sizes_in
from configurator.engine.sat.cnf import Cnf
from configurator.engine.sat.solver import LimitReached, SatSolver
from configurator.engine.tabulate.incremental import NoTableCache
from configurator.errors import TooHardError
from configurator.model.rules import Rule
from configurator.model.values import Values


class SelectorSolver:
    def __init__(
        self, family: str, domains: Domains, tables: Mapping[Rule, list[RuleTable]], work: NoTableCache
    ) -> None:
        self.domains = domains
        self.tables = {rule: own for rule, own in tables.items() if own}
        """Only the rules that exclude something are here."""
        self.positions = positions_in(domains)
        self._family = family
        self._cnf = Cnf({name: len(domain) for name, domain in domains.items()}, work)
        self._sat = SatSolver(self._cnf)
        self.selectors = {rule: self.add_selector(own) for rule, own in self.tables.items()}
        self.all_valid = self._group_selector(self.selectors)
        self.all_orderable = self._group_selector([rule for rule in self.selectors if rule.effect == "invalid"])
        self.readers: dict[str, list[Rule]] = {name: [] for name in domains}
        """The rules that read each option."""
        for rule in self.selectors:
            for name in rule.fault.reads:
                self.readers[name].append(rule)
        self.rule_numbers = {rule: at for at, rule in enumerate(self.selectors)}

    def add_selector(self, tables: Sequence[RuleTable]) -> int:
        with self._sat.lock:
            self._cnf.add_variables(sizes_in(tables, self._cnf.literals))
            selector = self._cnf.new_literal()
            for _, table in tables:
                self._cnf.add_table(table, selector)
        return selector

    def _group_selector(self, rules: Collection[Rule]) -> int:
        main = self._cnf.new_literal()
        self._cnf.clauses += [[-main, self.selectors[rule]] for rule in rules]
        return main

    def selectors_of(self, rules: Sequence[Rule]) -> list[int]:
        return [self.selectors[rule] for rule in rules if rule in self.selectors]

    def literals_of(self, choices: Values) -> list[int]:
        return [self._cnf.literals[name][self.positions[name][value]] for name, value in choices.items()]

    def conflict(self, assumed: list[int]) -> list[int] | None:
        """Gives some of these selectors and values that cannot hold together, or `None` if all can."""
        with self._within_limits():
            return self._sat.unsat_core(assumed)

    def first(self, assumed: list[int]) -> Values | None:
        """Gives the first combination in the order of the options and their values."""
        literals = {name: self._cnf.literals[name] for name in self.domains}
        with self._within_limits():
            solution = self._sat.lexicographic_first(assumed, literals.values())
        if solution is None:
            return None
        return {name: self.domains[name][solution.position(own)] for name, own in literals.items()}

    @contextmanager
    def _within_limits(self) -> Iterator[None]:
        try:
            yield
        except LimitReached:
            raise TooHardError(self._family, [rule.name for rule in self.selectors]) from None
