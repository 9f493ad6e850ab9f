"""Has the engine rate a family's whole range against a job, so that no variant is checked by itself."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from configurator.engine import OptionCosts, Variants, key_positions
from configurator.errors import ConfiguratorError, TooEntangledError
from configurator.library import FamilyRuntime
from configurator.model.values import ABSENT, Values
from configurator.sizing.jobs import Job
from configurator.sizing.marks import LATE, check_ratings, condition_ratings, request_ratings
from configurator.sizing.sure_marks import FAILED, LEFT_OUT, NOT_MADE, PASSED
from configurator.wording import series

Marks = Mapping[str, Collection[Any]]
"""Some ratings map to the marks that a variant may have in them."""


class RatedVariant(NamedTuple):
    """A variant is rated for one job, by the number of checks that have each result."""

    runtime: FamilyRuntime
    job: Job
    variant: Values
    failed: int
    not_made: int
    passed: int
    is_late: bool
    """A variant is late if a `select last when` holds for it."""

    @property
    def values(self) -> Values:
        return self.variant | self.job.values


class RatedRange:
    """Holds the variants that match a job, each with a mark for every check."""

    def __init__(
        self, runtime: FamilyRuntime, job: Job, on_request: bool = False, within: Values | None = None
    ) -> None:
        """`within` fixes further options. With `on_request`, nothing is made to measure that the job does not fix."""
        self.runtime = runtime
        self.job = job
        self.choices = job.fixed_options | (within or {})
        requests = request_ratings(runtime.family) if on_request else {}
        self._requests = list(requests)
        self._without_placeholders = {
            name: [ABSENT]
            for name, option in runtime.family.options.items()
            if option.form == "measure" and name not in self.choices
        }
        checks = {f"#check {at}": rating for at, rating in enumerate(check_ratings(runtime.family.sizing.checks, job))}
        self._checks = list(checks)
        try:
            self._all = runtime.engine.rated(
                checks | requests | condition_ratings(runtime.family, job), self.choices, on_request
            )
        except TooEntangledError as error:
            rules = series(error.rules)
            message = f"In {runtime.family.id}, too many options are tied together by {rules} to select among."
            raise ConfiguratorError(f"{message} Give inputs that fix options, or check one code with show.") from None
        self.unmatched = [name for name in runtime.family.sizing.matches if name not in self.choices]
        """The inputs that would fix these options are not given, so the largest value that fits stands in."""
        self._order = self._tie_break_costs()

    def fitting(self, *, all_made: bool = False, in_time: bool = False) -> Marks:
        allowed = [PASSED, LEFT_OUT] if all_made else [PASSED, LEFT_OUT, NOT_MADE]
        marks: dict[str, Collection[Any]] = dict.fromkeys(self._checks, allowed)
        return marks | {LATE: [False]} if in_time else marks

    def _among(self, marks: Marks) -> Variants:
        return self._all.among({**self._without_placeholders, **marks})

    def groups(self, names: Sequence[str], marks: Marks, so_far: Values | None = None) -> Iterator[Values]:
        """Yields, in order, the combinations of these options that the variants with these marks have."""
        chosen = so_far or {}
        if not names:
            if self._among(marks).is_possible(self.choices | chosen):
                yield chosen
            return
        for value in self.open_values(names[0], chosen, marks):
            yield from self.groups(names[1:], marks, chosen | {names[0]: value})

    def open_values(self, name: str, chosen: Values, marks: Marks) -> Sequence[Any]:
        return self._among(marks).open_values(self.choices | chosen, [name])[name]

    def count(self, chosen: Values, marks: Marks) -> int:
        return self._among(marks).count(self.choices | chosen)

    def first(self, chosen: Values, marks: Marks, most: int) -> list[RatedVariant]:
        variants = self._among(marks).each(self.choices | chosen, most)
        return [self._rated_variant(variant) for variant in islice(variants, most)]

    def best(self, chosen: Values, marks: Marks) -> RatedVariant | None:
        """Prefers fewest checks failed, then not late, fewest not made or on request, most passed, earliest values."""
        many = len(self._checks) + len(self._requests) + 1.0
        of_marks = [0.0, 1.0, many, 2 * many**2]
        costs = self._order | dict.fromkeys(self._checks, of_marks) | {LATE: [0.0, many**2]}
        costs |= {name: [0.0, many] for name in self._requests}
        found = self._among(marks).cheapest(self.choices | chosen, costs)
        return self._rated_variant(found) if found else None

    def _tie_break_costs(self) -> dict[str, OptionCosts]:
        """Together these costs weigh less than one check, and each option outweighs those after it."""
        options = self.runtime.family.options
        costs: dict[str, OptionCosts] = {}
        weight = 1.0
        for name in [*(name for name in options if name not in self.unmatched), *self.unmatched]:
            size = len(self._all.domains[name])
            weight /= 1 if name in self.choices else size
            best = size - 1 if name in self.unmatched else 0
            positions = key_positions(self._all.domains[name])
            costs[name] = {at: 0.0 if name in self.choices else weight * abs(at - best) for at in positions}
        return costs

    def _rated_variant(self, rated: Values) -> RatedVariant:
        variant = {name: rated[name] for name in self.runtime.family.options}
        marks = [rated[name] for name in self._checks]
        failed, not_made, passed = map(marks.count, (FAILED, NOT_MADE, PASSED))
        return RatedVariant(self.runtime, self.job, variant, failed, not_made, passed, rated[LATE])

    def order_of(self, variant: Values) -> tuple[int, ...]:
        return tuple(self._all.positions[name].get(value) for name, value in variant.items())
