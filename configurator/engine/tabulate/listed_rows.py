"""`require table[a, b] is listed` is solved already: the table's keys are its rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from configurator.engine.conditions import Condition, Wanted
from configurator.engine.domains import Domains
from configurator.engine.relations import Relation, compact
from configurator.model import expressions as ex
from configurator.model.kinds import Kind
from configurator.model.tables import Band
from configurator.model.values import Missing
from configurator.syntax.operators import Question

_NO_SUCH_VALUE = -1


def listed_rows(condition: Condition, domains: Domains) -> Relation | None:
    """`None` unless the condition has that form, with a different option for each key."""
    lookup = _required_lookup(condition)
    if lookup is None or not lookup.table.rows:
        return None
    columns = {}
    cells_by_column = zip(*lookup.table.rows, strict=True)
    for step, kind, cells in zip(lookup.steps, lookup.table.keys.values(), cells_by_column, strict=False):
        if not isinstance(step.key, ex.Variable) or step.key.name in columns:
            return None
        domain = domains[step.key.name]
        if not _matches_exactly(step, kind, cells) or Missing in map(type, domain):
            return None
        spellings = step.spellings if isinstance(step, ex.ByText) else {}
        positions = {spellings.get(value, value): at for at, value in enumerate(domain)}
        columns[step.key.name] = compact([positions.get(cell, _NO_SUCH_VALUE) for cell in cells])
    has_every_value = np.all([column != _NO_SUCH_VALUE for column in columns.values()], axis=0)
    return {name: column[has_every_value] for name, column in columns.items()}


def _required_lookup(condition: Condition) -> ex.Lookup | None:
    if condition.wanted is not Wanted.NO_EFFECT or not isinstance(condition.formula, ex.Not):
        return None
    required = ex.without_names(condition.formula.condition)
    if not isinstance(required, ex.HasValue) or required.question is not Question.LISTED:
        return None
    subject = ex.without_names(required.subject)
    return subject if isinstance(subject, ex.Lookup) else None


def _matches_exactly(step: ex.ByText | ex.ByNumber, kind: Kind, cells: Sequence[Any]) -> bool:
    """Whether a row is found by just the one value that it holds."""
    if isinstance(step, ex.ByText):
        return True
    return step.in_between is None and kind.sort == "number" and Band not in map(type, cells)
