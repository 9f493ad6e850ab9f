"""Explains many values of one option. In a long range, one value is explained, and all that share its cause join it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from math import comb
from typing import Any

from configurator.engine.domains import RangeValues, common, without
from configurator.engine.explain.causes import Cause, Causes
from configurator.engine.variants import Variants
from configurator.model.rules import Rule
from configurator.model.values import Values

_FEW_VALUES = 5
_MOST_SETS_TRIED = 30


class CauseGroups:
    def __init__(
        self,
        causes: Causes,
        orderable: Variants,
        keeping: Callable[[Sequence[Rule]], Variants],
        choices: Values,
        name: str,
    ) -> None:
        """`keeping` gives the combinations that keep just some rules."""
        self._causes, self._orderable, self._keeping, self._name = causes, orderable, keeping, name
        self._choices = {other: value for other, value in choices.items() if other != name}

    def of(self, values: Sequence[Any]) -> Iterator[tuple[Sequence[Any], Cause]]:
        """None of the values may go with the choices."""
        while isinstance(values, RangeValues) and len(values) > _FEW_VALUES:
            cause = self._cause_of(values[0])
            alike = self._sharing(values, cause)
            yield alike, cause
            values = without(values, alike)
        yield from (
            (common(values, [value]) if isinstance(values, RangeValues) else [value], self._cause_of(value))
            for value in values
        )

    def _cause_of(self, value: Any) -> Cause:
        cause = self._causes.of({self._name: value})
        assert cause
        return cause

    def _sharing(self, values: Sequence[Any], cause: Cause) -> Sequence[Any]:
        """Picks out the values that the cause rules out, and that neither fewer choices nor fewer of its rules do."""
        ruled_out = needing_all = without(values, self._open(self._keeping(cause.rules), cause.chosen))
        for rules in combinations(cause.rules, len(cause.rules) - 1):
            needing_all = common(needing_all, self._open(self._keeping(rules), cause.chosen))
        if cause.chosen:
            fewer = len(cause.chosen) - 1
            tries_all = cause.is_fewest and comb(len(self._choices), fewer) <= _MOST_SETS_TRIED
            for chosen in combinations(self._choices if tries_all else cause.chosen, fewer):
                needing_all = common(needing_all, self._open(self._orderable, chosen))
        # Where the limits of a made-to-measure value were not found, the two solvers may see different causes.
        return next(each for each in (needing_all, ruled_out, common(values, values[:1])) if values[0] in each)

    def _open(self, variants: Variants, chosen: Iterable[str]) -> Sequence[Any]:
        return variants.open_values({name: self._choices[name] for name in chosen}, [self._name])[self._name]
