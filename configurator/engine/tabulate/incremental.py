"""Reuses the tables of earlier versions of a family, since an edit leaves most conditions as they were."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from configurator.engine.conditions import Condition
from configurator.engine.domains import Domains
from configurator.engine.relations import Relation
from configurator.engine.tabulate.tabulation import tabulate
from configurator.memo import Memo
from configurator.model.value_numbering import ValueNumbering

T = TypeVar("T")
_RESULTS_REMEMBERED = 30_000
_NEUTRAL_PREFIX = "#earlier "


class NoTableCache:
    """Remembers nothing, for a catalogue that is not being edited."""

    def solved(self, condition: Condition, domains: Domains, prefix: str) -> list[Relation]:
        return tabulate(condition, domains, prefix)

    def of_table(self, work: Callable[[Relation], T], table: Relation) -> T:
        return work(table)


class TableCache(NoTableCache):
    def __init__(self) -> None:
        self._results: Memo[Hashable, Any] = Memo(_RESULTS_REMEMBERED)
        self._contents = ValueNumbering()

    def solved(self, condition: Condition, domains: Domains, prefix: str) -> list[Relation]:
        own_domains = tuple([(name, *domains[name]) for name in sorted(condition.formula.reads)])
        # A condition that reads nothing is said as a table of the first option, without rows.
        first = "" if own_domains else next(iter(domains))
        key = self._contents.of(condition.formula), condition.wanted, own_domains, first
        tables = self._recalled(key, lambda: tabulate(condition, domains, _NEUTRAL_PREFIX))
        return [{name.replace(_NEUTRAL_PREFIX, prefix): cells for name, cells in table.items()} for table in tables]

    def of_table(self, work: Callable[[Relation], T], table: Relation) -> T:
        """`work` must not look at the names of the columns."""
        key = work, *((cells.dtype, cells.tobytes()) for cells in table.values())
        return self._recalled(key, lambda: work(table))

    def _recalled(self, key: Hashable, work: Callable[[], T]) -> T:
        known: T | None = self._results.get(key)
        return self._results.keep(key, work()) if known is None else known
