"""What a block declares for exactly two sides is taken to be the two ends of a product that can be turned round.

So a wrong code is also tried with its sides swapped, a job is sized both ways round, and the best guess for a value
that one side lacks is the other side's.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Protocol

Values = Mapping[str, Any]


class Sided(Protocol):
    """Options and inputs both fit this protocol."""

    @property
    def name(self) -> str: ...
    @property
    def stem(self) -> str: ...


class TwoSides:
    def __init__(self, sided: Iterable[Sided]) -> None:
        by_stem: dict[str, list[str]] = {}
        for each in sided:
            by_stem.setdefault(each.stem, []).append(each.name)
        self._opposites: dict[str, str] = {}
        for stem, names in by_stem.items():
            if stem and len(names) == 2:
                first, second = names
                self._opposites |= {first: second, second: first}

    def opposite_value(self, name: str, values: Values, default: Any) -> Any:
        return values.get(self._opposites.get(name, ""), default)

    def swaps(self, values: Values, is_dear: Callable[[str], bool]) -> Iterator[dict[str, Any]]:
        """Yields the variant with only its costly options swapped, then with all swapped, where that changes it."""
        for names in (filter(is_dear, self._opposites), self._opposites):
            swapped = {**values, **{name: values[self._opposites[name]] for name in names}}
            if swapped != values:
                yield swapped

    def ways_round(self, given: Values) -> list[Mapping[str, str]]:
        """Returns, for each way to fit the product into a job, a map from inputs to those that take their place."""
        sides_differ = any(given.get(name) != given.get(other) for name, other in self._opposites.items())
        return [{}, self._opposites] if sides_differ else [{}]
