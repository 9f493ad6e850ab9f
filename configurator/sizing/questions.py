"""Ranks the inputs that a variant's checks still lack, and says for each how far it may go."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce

from configurator.model.family import Family
from configurator.model.values import Values
from configurator.results import CheckResult, OpenQuestion
from configurator.sizing.checks import fails_with
from configurator.sizing.jobs import Job, usual_values
from configurator.sizing.leeway import Leeway

Results = list[tuple[CheckResult, Leeway | None]]


def open_questions(family: Family, job: Job, values: Values, results: Results) -> Iterator[OpenQuestion]:
    """Yields first the inputs that settle most. A check that lacks several counts in part for each of them."""
    usual = usual_values(family, values)
    shares: defaultdict[str, Fraction] = defaultdict(Fraction)
    for result, _ in results:
        for name in result.missing:
            shares[name] += Fraction(1, len(result.missing))
    for name in sorted(shares, key=shares.__getitem__, reverse=True):
        declared, own_name = job.inputs[name], job.user_name_of(name)
        leeway = _common_leeway([leeway for result, leeway in results if name in result.missing])
        # A check that lacks other inputs may still read this one, and fail within the leeway.
        is_safe = leeway and not any(fails_with(family, job, values, {own_name: end}) for end in leeway.ends)
        usually = declared.kind.show(usual[own_name]) if own_name in usual else ""
        yield OpenQuestion(name, declared.label, declared.kind.unit.name, str(leeway) if is_safe else "", usually)


def _common_leeway(leeways: list[Leeway | None]) -> Leeway | None:
    known = [leeway for leeway in leeways if leeway is not None]
    return reduce(Leeway.within, known) if len(known) == len(leeways) else None
