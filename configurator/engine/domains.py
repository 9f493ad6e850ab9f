"""The values that each option can take in a question about the range."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from configurator.engine.runs import Runs
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.steps import Steps
from configurator.model.values import ABSENT, OPEN, Values, is_missing
from configurator.wording import consecutive_runs

Domains = Mapping[str, Sequence[Any]]
Unlisted = tuple[tuple[str, Any], ...]
"""The choices that no listing holds, by name: a size in between, a special, a made-to-measure value."""


class RangeDomain(Sequence[Any]):
    """The domain of a long range: its steps, with a few single values before and after them."""

    def __init__(self, before: Sequence[Any], steps: Steps, after: Sequence[Any] = ()) -> None:
        self.before, self.steps, self.after = tuple(before), steps, tuple(after)
        self.first_step, self.last_step = len(before), len(before) + len(steps) - 1
        self.singles = dict([*enumerate(before), *enumerate(after, self.last_step + 1)])
        """The values beside the steps, by position."""

    def __len__(self) -> int:
        return self.last_step + 1 + len(self.after)

    def __getitem__(self, at: Any) -> Any:
        at = range(len(self))[at]
        if isinstance(at, range):
            return [self[each] for each in at]
        return self.singles[at] if at in self.singles else self.steps[at - self.first_step]

    def __iter__(self) -> Iterator[Any]:
        return chain(self.before, self.steps, self.after)

    def get(self, value: Any) -> int | None:
        """Gives the value's position, as the dictionary of a short domain does."""
        if (at := self.steps.position(value)) is not None:
            return self.first_step + at
        return next((at for at, single in self.singles.items() if single == value), None)

    def __contains__(self, value: object) -> bool:
        return self.get(value) is not None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RangeDomain) and (self.steps, self.singles) == (other.steps, other.singles)

    def __hash__(self) -> int:
        return hash(self.steps)

    @property
    def everything(self) -> Runs:
        return Runs.between(0, len(self) - 1)

    def runs_of(self, values: Iterable[Any]) -> Runs:
        if isinstance(values, RangeDomain) and values == self:
            return self.everything
        if isinstance(values, Steps) and values == self.steps:
            return Runs.between(self.first_step, self.last_step)
        if isinstance(values, RangeValues) and values.domain == self:
            return values.runs
        if isinstance(values, RangeValues) and values.domain.steps == self.steps:
            shift = self.first_step - values.domain.first_step
            runs = values.runs & Runs.between(values.domain.first_step, values.domain.last_step)
            return Runs(runs.lows + shift, runs.highs + shift) | self.runs_of(values.singles)
        positions = np.array([at for at in map(self.get, values) if at is not None], np.int64)
        return Runs.union(positions, positions)


class RangeValues(Sequence[Any]):
    """Some values of a long range, in the order of its domain."""

    def __init__(self, domain: RangeDomain, runs: Runs) -> None:
        self.domain, self.runs = domain, runs

    def __len__(self) -> int:
        return self.runs.size

    def __getitem__(self, at: Any) -> Any:
        at = range(len(self))[at]
        return [self[each] for each in at] if isinstance(at, range) else self.domain[self.runs.nth(at)]

    def __iter__(self) -> Iterator[Any]:
        return (self.domain[at] for low, high in self.runs for at in range(low, high + 1))

    def __contains__(self, value: object) -> bool:
        at = self.domain.get(value)
        return at is not None and bool(self.runs & Runs.between(at, at))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RangeValues):
            return self.domain == other.domain and self.runs.key == other.runs.key
        return isinstance(other, Sequence) and len(self) == len(other) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(self.runs.key)

    @property
    def singles(self) -> list[Any]:
        return [value for value in self.domain.singles.values() if value in self]

    @property
    def step_runs(self) -> list[tuple[int, int]]:
        """Gives the first and last position of each run among the steps alone."""
        first, last = self.domain.first_step, self.domain.last_step
        return [
            (max(low, first) - first, min(high, last) - first)
            for low, high in self.runs
            if first <= high and low <= last
        ]


def without(values: Sequence[Any], others: Collection[Any]) -> Sequence[Any]:
    """Takes some values out of a domain, or out of a part of one."""
    if isinstance(values, RangeDomain):
        values = RangeValues(values, values.everything)
    if isinstance(values, RangeValues):
        return RangeValues(values.domain, values.runs - values.domain.runs_of(others))
    excluded = set(others)
    return [value for value in values if value not in excluded]


def common(values: Sequence[Any], others: Collection[Any]) -> Sequence[Any]:
    return without(values, without(values, others))


def united(values: Sequence[Any], parts: Iterable[Sequence[Any]]) -> Sequence[Any]:
    """Gives the values that lie in any of the parts, in their own order."""
    return without(values, reduce(without, parts, values))


def discrete_values(values: Sequence[Any]) -> Sequence[Any]:
    """Gives all values of a list, but of a long range only those beside its steps, such as its absence."""
    if isinstance(values, RangeDomain):
        return list(values.singles.values())
    return values.singles if isinstance(values, RangeValues) else values


def key_positions(domain: Sequence[Any], near: Any = None) -> Sequence[int]:
    """Gives the positions for which a cost must be stated. In a long range it is taken to be linear between them."""
    if not isinstance(domain, RangeDomain):
        return range(len(domain))
    steps = domain.steps
    ends = [end for start in (*steps.starts, len(steps)) for end in (start - 1, start)]
    if isinstance(near, int | float | Fraction):
        above = bisect_left(steps, near)
        ends += [above - 1, above, above + 1]
    return sorted({*domain.singles, *(domain.first_step + end for end in ends if 0 <= end < len(steps))})


def domain_of(option: Option, unlisted: Sequence[Any] = ()) -> Sequence[Any]:
    before = [ABSENT] if option.may_be_absent else []
    if isinstance(option.values, Steps):
        return RangeDomain(before, option.values, unlisted)
    if option.form == "special":
        return [ABSENT, *unlisted]
    return [*before, *(option.values if option.form == "listed" else [OPEN]), *unlisted]


def ranges_in(domains: Domains) -> dict[str, RangeDomain]:
    return {name: domain for name, domain in domains.items() if isinstance(domain, RangeDomain)}


def positions_in(domains: Domains) -> dict[str, Any]:
    """Gives for each option something whose `get` finds the position of a value."""
    return {
        name: domain if isinstance(domain, RangeDomain) else {value: at for at, value in enumerate(domain)}
        for name, domain in domains.items()
    }


def unlisted_among(choices: Values, family: Family) -> Unlisted:
    found = [(name, value) for name, value in choices.items() if value not in domain_of(family.options[name])]
    return tuple(sorted(found))


def valid_unlisted_among(choices: Values, family: Family) -> Unlisted:
    """Picks out the unlisted choices that may be valid: free texts, and specials that are some variant's standard."""
    texts = [(name, value) for name, value in choices.items() if family.options[name].free_text and value is not ABSENT]
    specials = [(option.name, standard) for option, _, standard in family.dependents if option.form == "special"]
    return *sorted(texts), *(
        (name, choices[name]) for name, standard in specials if standard and choices.get(name) in standard.kind.values
    )


def domains_of(family: Family, unlisted: Unlisted = ()) -> dict[str, Sequence[Any]]:
    more: dict[str, list[Any]] = {}
    for name, value in unlisted:
        more.setdefault(name, []).append(value)
    return {name: domain_of(option, more.get(name, ())) for name, option in family.options.items()}


class ValueRun(NamedTuple):
    first: Any
    last: Any
    length: int


def runs_in(values: Sequence[Any], option: Option) -> list[ValueRun]:
    """Groups the numbers among these values into runs that leave none of the option's listed values out."""
    numbers = sorted(each for each in discrete_values(values) if not is_missing(each))
    if not isinstance(values, RangeValues):
        return [ValueRun(run[0], run[-1], len(run)) for run in consecutive_runs(numbers, option.values)]
    steps = values.domain.steps
    runs = [ValueRun(steps[low], steps[high], high - low + 1) for low, high in values.step_runs]
    return sorted([*runs, *(ValueRun(each, each, 1) for each in numbers)])
