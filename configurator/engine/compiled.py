"""A family's rules in solved form, kept for the questions that follow."""

import json
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import count
from typing import Any

import numpy as np

from configurator.engine.domains import binding_rules, domains_of, unlisted
from configurator.engine.relations import Relation, TooLarge, from_rows
from configurator.engine.solving import Condition, Domains, keeping, solve
from configurator.engine.space import Space, TooEntangledError
from configurator.files import cache
from configurator.model.family import Family, Rule
from configurator.model.values import Values

Labelled = list[tuple[str, Relation]]
Extra = tuple[tuple[str, Any], ...]
_MAX_CACHED_BYTES = 30_000_000


class Compiled:
    def __init__(self, family: Family, fingerprint: str | None) -> None:
        """Without a `fingerprint` of the files, nothing is kept between runs."""
        self.family = family
        self._key = fingerprint and f"solved {fingerprint} {family.id}"
        self._has_on_request = any(rule.effect == "on_request" for rule in family.rules)
        self._serial = count()
        self._space = lru_cache(16)(self._build)
        self._solved_with = lru_cache(256)(self._solve_with)

    def space(self, on_request: bool = False, choices: Values | None = None) -> Space:
        """The valid variants, or with `on_request` all that can be ordered. It holds the choices' values."""
        on_request = on_request and self._has_on_request
        found = self._space(on_request, self.extra(choices or {}) if on_request else ())
        if isinstance(found, list):
            raise TooEntangledError(self.family.id, found)
        return found

    def extra(self, choices: Values) -> Extra:
        return tuple(sorted(unlisted(self.family, choices).items()))

    def _build(self, on_request: bool, extra: Extra) -> Space | list[str]:
        """A refusal is kept too, so that a list of wrong codes does not run into it on every row."""
        try:
            return self.within(binding_rules(self.family, on_request), extra=extra)
        except TooEntangledError as error:
            return error.rules

    def within(self, rules: Sequence[Rule], conditions: Sequence[Condition] = (), extra: Extra = ()) -> Space:
        """The variants that keep these rules and meet these conditions."""
        domains = domains_of(self.family, dict(extra))
        tables = [each for rule in rules for each in self.tables(rule, extra)]
        tables += [each for condition in conditions for each in self.solved(condition, domains)]
        return Space(self.family.id, domains, tables)

    def tables(self, rule: Rule, extra: Extra = ()) -> Labelled:
        if own := tuple(each for each in extra if each[0] in rule.fault.reads):
            return self._solved_with(rule, own)
        return self._listed[rule]

    def _solve_with(self, rule: Rule, extra: Extra) -> Labelled:
        return self.solved(keeping(rule), domains_of(self.family, dict(extra)))

    def solved(self, condition: Condition, domains: Domains, prefix: str = "") -> Labelled:
        try:
            tables = solve(condition, domains, prefix or f"#query {next(self._serial)}.")
        except TooLarge:
            raise TooEntangledError(self.family.id, [condition.name]) from None
        if tables is None:
            tables = [from_rows([next(iter(domains))], [])]
        return [(condition.name, table) for table in tables]

    @cached_property
    def _listed(self) -> dict[Rule, Labelled]:
        rules = binding_rules(self.family, on_request=False)
        if self._key and (stored := cache.load(self._key)):
            unpacked = zip(rules, _unpack(stored), strict=True)
            return {rule: [(rule.name, table) for table in tables] for rule, tables in unpacked}
        domains = domains_of(self.family, {})
        solved = {rule: self.solved(keeping(rule), domains, f"#rule {at}.") for at, rule in enumerate(rules)}
        if self._key and len(packed := _pack(list(solved.values()))) < _MAX_CACHED_BYTES:
            cache.store(self._key, packed)
        return solved


def _pack(rules: list[Labelled]) -> bytes:
    layout = [
        [[(name, each.dtype.str, len(each)) for name, each in table.items()] for _, table in tables] for tables in rules
    ]
    columns = [column.tobytes() for tables in rules for _, table in tables for column in table.values()]
    return b"".join([json.dumps(layout).encode(), b"\n", *columns])


def _unpack(data: bytes) -> list[list[Relation]]:
    offset = data.index(b"\n") + 1

    def column(dtype: str, length: int) -> Any:
        nonlocal offset
        found = np.frombuffer(data, dtype, length, offset).copy()
        offset += found.nbytes
        return found

    layout = json.loads(data[:offset])
    return [[{name: column(dtype, length) for name, dtype, length in table} for table in tables] for tables in layout]
