"""A family's rules in one incremental solver, each behind a switch, so that a question can name any set of them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from configurator.engine.domains import Domains, positions_in
from configurator.engine.relations import Labelled, sizes_in
from configurator.engine.sat.cnf import Cnf
from configurator.engine.sat.solver import LimitReached, SatSolver
from configurator.engine.tabulate.incremental import FreshWork
from configurator.errors import TooHardError
from configurator.model.rules import Rule
from configurator.model.values import Values


class Switchboard:
    def __init__(self, family: str, domains: Domains, tables: Mapping[Rule, list[Labelled]], work: FreshWork) -> None:
        self.domains = domains
        self.tables = {rule: own for rule, own in tables.items() if own}
        """Of the rules that rule anything out."""
        self.positions = positions_in(domains)
        self._family = family
        self._cnf = Cnf({name: len(domain) for name, domain in domains.items()}, work)
        self._sat = SatSolver(self._cnf)
        self.switches = {rule: self.switch_for(own) for rule, own in self.tables.items()}
        self.all_valid = self._main_switch(self.switches)
        self.all_orderable = self._main_switch([rule for rule in self.switches if rule.effect == "invalid"])
        self.readers: dict[str, list[Rule]] = {name: [] for name in domains}
        """The rules that read each option."""
        for rule in self.switches:
            for name in rule.fault.reads:
                self.readers[name].append(rule)
        self.rule_numbers = {rule: at for at, rule in enumerate(self.switches)}

    def switch_for(self, tables: Sequence[Labelled]) -> int:
        with self._sat.lock:
            self._cnf.add_variables(sizes_in(tables, self._cnf.literals))
            switch = self._cnf.new_literal()
            for _, table in tables:
                self._cnf.add_table(table, switch)
        return switch

    def _main_switch(self, rules: Collection[Rule]) -> int:
        main = self._cnf.new_literal()
        self._cnf.clauses += [[-main, self.switches[rule]] for rule in rules]
        return main

    def switches_of(self, rules: Sequence[Rule]) -> list[int]:
        return [self.switches[rule] for rule in rules if rule in self.switches]

    def literals_of(self, choices: Values) -> list[int]:
        return [self._cnf.literals[name][self.positions[name][value]] for name, value in choices.items()]

    def conflict(self, assumed: list[int]) -> list[int] | None:
        """Some of these switches and values that cannot hold together, or `None` if all can."""
        with self._within_limits():
            return self._sat.unsat_core(assumed)

    def first(self, assumed: list[int]) -> Values | None:
        """The first combination in the order of the options and their values."""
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
            raise TooHardError(self._family, [rule.name for rule in self.switches]) from None
