"""A family's rules in solved form, kept for the questions that follow and between runs."""

import json
from collections.abc import Sequence
from functools import cached_property
from itertools import count

import numpy as np

from configurator.engine.boxes.measures import Measures
from configurator.engine.boxes.range_rules import Constraint, by_ranges_read, range_rule, reads_a_range, tables_among
from configurator.engine.conditions import Condition, rule_condition
from configurator.engine.domains import Domains, Unlisted, domains_of, ranges_in
from configurator.engine.relations import Relation, RuleTable, TooLarge
from configurator.engine.tabulate.incremental import NoTableCache
from configurator.errors import TooEntangledError
from configurator.files import cache
from configurator.memo import Memo
from configurator.model.family import Family
from configurator.model.rules import Rule

_MAX_CACHED_BYTES = 30_000_000
_KEPT_WITH_UNLISTED = 256


class SolvedRules:
    def __init__(self, family: Family, fingerprint: str | None, work: NoTableCache) -> None:
        """Without a `fingerprint` of the files, nothing is kept between runs."""
        self.family = family
        self._work = work
        self._cache_key = f"solved {fingerprint} {family.id}" if fingerprint else None
        self._serial = count()
        self._with_unlisted: Memo[tuple[Rule, Unlisted], list[Constraint]] = Memo(_KEPT_WITH_UNLISTED)
        self._ranges = ranges_in(domains_of(family))
        self.measures = Measures(family, self.of)

    def of_rule(self, rule: Rule, unlisted: Unlisted = ()) -> list[Constraint]:
        """Gives the tables of the combinations that keep the rule."""
        own = tuple((name, value) for name, value in unlisted if name in rule.fault.reads)
        if not own and rule.fault.reads.isdisjoint(self._ranges):
            return self._over_listed_values[rule]
        tables = self._with_unlisted.get((rule, own))
        if tables is None:
            tables = self._with_unlisted.keep((rule, own), self.of(rule_condition(rule), domains_of(self.family, own)))
        return tables

    def of_rules(self, rules: Sequence[Rule], unlisted: Unlisted = ()) -> list[Constraint]:
        each = [table for rule in rules for table in self.of_rule(rule, unlisted)]
        return [*each, *self.measures.constraints_for(rules, domains_of(self.family, unlisted))]

    def of(self, condition: Condition, domains: Domains, prefix: str = "") -> list[Constraint]:
        prefix = prefix or f"#query {next(self._serial)}."
        try:
            if reads_a_range(condition.formula, domains):
                if len(parts := by_ranges_read(condition, domains)) > 1:
                    return [each for at, part in enumerate(parts) for each in self.of(part, domains, f"{prefix}{at}:")]
                return [range_rule(condition, domains, prefix)]
            tables = self._work.solved(condition, domains, prefix)
        except TooLarge:
            raise TooEntangledError(self.family.id, [condition.name]) from None
        return [RuleTable(condition.name, table) for table in tables]

    @cached_property
    def _over_listed_values(self) -> dict[Rule, list[Constraint]]:
        rules = [
            rule for rule in self.family.binding_rules(on_request=False) if rule.fault.reads.isdisjoint(self._ranges)
        ]
        if self._cache_key and (stored := cache.load(self._cache_key)):
            unpacked = zip(rules, _unpack(stored), strict=True)
            return {rule: [RuleTable(rule.name, table) for table in tables] for rule, tables in unpacked}
        domains = domains_of(self.family)
        solved = {rule: self.of(rule_condition(rule), domains, f"#rule {at}.") for at, rule in enumerate(rules)}
        if self._cache_key and len(packed := _pack(list(map(tables_among, solved.values())))) < _MAX_CACHED_BYTES:
            cache.store(self._cache_key, packed)
        return solved


def _pack(rules: list[list[RuleTable]]) -> bytes:
    """Writes a line of JSON that describes each column, and then the columns' bytes."""

    def described(table: Relation) -> list[tuple[str, str, int]]:
        return [(name, column.dtype.str, len(column)) for name, column in table.items()]

    layout = [[described(table) for _, table in tables] for tables in rules]
    columns = [column.tobytes() for tables in rules for _, table in tables for column in table.values()]
    return b"".join([json.dumps(layout).encode(), b"\n", *columns])


def _unpack(data: bytes) -> list[list[Relation]]:
    offset = data.index(b"\n") + 1
    layout = json.loads(data[:offset])

    def next_table(described: list[tuple[str, str, int]]) -> Relation:
        nonlocal offset
        table = {}
        for name, dtype, length in described:
            table[name] = np.frombuffer(data, dtype, length, offset).copy()
            offset += table[name].nbytes
        return table

    return [list(map(next_table, tables)) for tables in layout]
