"""Finds pairs of variants that are alike in all but some options, by a self-join of the rules' tables."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from configurator.engine.boxes.range_rules import Constraint
from configurator.engine.domains import Domains
from configurator.engine.variants import Variants
from configurator.model.values import Values


class VariantPairs:
    """The rules stand twice, the second time over copies of the options that may differ."""

    def __init__(self, family: str, domains: Domains, tables: Sequence[Constraint], alike: Collection[str]) -> None:
        self._names = list(domains)
        self._alike = alike
        copies = [each.renamed(self._copy) for each in tables]
        both = {**domains, **{self._copy(name): domain for name, domain in domains.items()}}
        self._pairs = Variants(family, both, [*tables, *copies])

    def pairs(self, first: Values, second: Values, most: int) -> Iterator[tuple[Values, Values]]:
        """Yields up to `most` pairs whose variants have the `first` and the `second` choices."""
        if any(first.get(name, value) != value for name, value in second.items() if name in self._alike):
            return
        choices = first | {self._copy(name): value for name, value in second.items()}
        for pair in islice(self._pairs.each(choices, most), most):
            yield {name: pair[name] for name in self._names}, {name: pair[self._copy(name)] for name in self._names}

    def _copy(self, name: str) -> str:
        return name if name in self._alike else f"{name}'"
