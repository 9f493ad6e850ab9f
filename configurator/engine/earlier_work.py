"""What was solved for earlier versions of a family. An edit leaves most conditions as they were."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields
from itertools import count
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from configurator.engine.conditions import Condition
from configurator.engine.domains import Domains
from configurator.engine.relations import Relation
from configurator.engine.solving import solve
from configurator.memo import Memo
from configurator.model.expressions import Expr, InWords
from configurator.model.options import Option
from configurator.model.tables import Table

T = TypeVar("T")
_RESULTS_REMEMBERED = 30_000
_CONTENTS_REMEMBERED = 300_000
_WITHOUT_EFFECT = frozenset(["place", "lines", "written"])
_NEUTRAL_PREFIX = "#earlier "


class FreshWork:
    """Remembers nothing, for a catalogue that is not being edited."""

    def solved(self, condition: Condition, domains: Domains, prefix: str) -> list[Relation]:
        return solve(condition, domains, prefix)

    def of_table(self, work: Callable[[Relation], T], table: Relation) -> T:
        return work(table)


class EarlierWork(FreshWork):
    def __init__(self) -> None:
        self._results: Memo[Hashable, Any] = Memo(_RESULTS_REMEMBERED)
        self._contents = _Contents()

    def solved(self, condition: Condition, domains: Domains, prefix: str) -> list[Relation]:
        # A condition that reads nothing is said as a table of the first option.
        names = sorted(condition.formula.reads) or list(domains)[:1]
        own_domains = tuple([(name, *domains[name]) for name in names])
        key = self._contents.of(condition.formula), condition.wanted, own_domains
        tables = self._recalled(key, lambda: solve(condition, domains, _NEUTRAL_PREFIX))
        return [{name.replace(_NEUTRAL_PREFIX, prefix): cells for name, cells in table.items()} for table in tables]

    def of_table(self, work: Callable[[Relation], T], table: Relation) -> T:
        """`work` must not look at the names of the columns."""
        key = work, *((cells.dtype, cells.tobytes()) for cells in table.values())
        return self._recalled(key, lambda: work(table))

    def _recalled(self, key: Hashable, work: Callable[[], T]) -> T:
        known: T | None = self._results.get(key)
        return self._results.keep(key, work()) if known is None else known


class _Contents:
    """Numbers formulas, tables and options. Two get one number only if they say the same, wherever they stand."""

    def __init__(self) -> None:
        self._numbers: WeakKeyDictionary[Any, int] = WeakKeyDictionary()
        self._by_content: Memo[Hashable, int] = Memo(_CONTENTS_REMEMBERED)
        self._serial = count(1)

    def of(self, thing: Expr | Table | Option) -> int:
        if thing not in self._numbers:
            content: tuple[Any, ...] = (type(thing), *map(self._frozen, _telling_fields(thing)))
            self._numbers[thing] = self._by_content.get(content) or self._by_content.keep(content, next(self._serial))
        return self._numbers[thing]

    def _frozen(self, value: Any) -> Any:
        if isinstance(value, Expr | Table | Option):
            return self.of(value)
        if isinstance(value, list | tuple):
            return tuple(map(self._frozen, value))
        if isinstance(value, Mapping):
            return tuple(map(self._frozen, value.items()))
        return value


def _telling_fields(thing: Any) -> list[Any]:
    """The kind of a formula makes a difference only where its value is put into words."""
    found = {each.name: getattr(thing, each.name) for each in fields(thing) if each.init}
    if isinstance(thing, Expr):
        found["kind"] = thing.value.kind if isinstance(thing, InWords) else thing.kind.sort
    return [value for name, value in found.items() if name not in _WITHOUT_EFFECT]
