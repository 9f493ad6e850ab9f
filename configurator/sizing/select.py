"""Finds the smallest variants that pass their family's checks for a job. If none does, see `near_misses.py`."""

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import islice
from math import inf
from typing import Any, NamedTuple

from configurator.codes.printer import chosen_values, print_code
from configurator.errors import ConfiguratorError, UncountableError
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate
from configurator.model.typed_values import Typed
from configurator.model.values import Values, is_missing
from configurator.results import DataSheet, Selection, Verdict
from configurator.sizing.checks import fails_with
from configurator.sizing.data_sheet import build_checked_sheet
from configurator.sizing.jobs import Inputs, Job, read_inputs, unused_inputs, usual_values
from configurator.sizing.near_misses import closest_miss, explain_no_variant, explain_size_limit, shortfall
from configurator.sizing.rated_range import Marks, RatedRange, RatedVariant

MAX_CANDIDATES = 2000
"""One family may give at most this many candidates where all are asked for."""
_CLOSEST_SHOWN = 3
_ALTERNATIVES_SHOWN = 5
_ALTERNATIVES_COMPARED = 100


class _SortKey(NamedTuple):
    """Orders the candidates of all families. The lower key comes first."""

    inputs_unused: int
    is_late: bool
    has_open_checks: bool
    rank: Any


class _CandidateGroup(NamedTuple):
    """A group holds the variants that fit and that share the options of `select one for each`."""

    sort_key: _SortKey
    shared: Values
    best: RatedVariant
    ranges: list[RatedRange]
    """There is one range for each orientation of the job."""


def select(library: Library, given: Typed, family: str | None, per_family: int | None) -> Selection:
    sized = [runtime for runtime in library.each(family) if runtime.family.sizing.checks]
    if not sized:
        raise ConfiguratorError(f"{family or 'This catalogue'} has no checks to select by.")
    if not given:
        raise ConfiguratorError("Give at least one input to select by.")
    return select_among(sized, read_inputs(library, [runtime.family for runtime in sized], given), per_family)


def select_among(families: list[FamilyRuntime], inputs: Inputs, per_family: int | None) -> Selection:
    """A family that has no standard variant for the job is asked for one on request, if nothing else fits."""
    tried: dict[FamilyRuntime, list[RatedRange]] = {}
    for on_request in (False, True):
        untried = [runtime for runtime in families if not tried.get(runtime)]
        rated = {runtime: _rate_orientations(runtime, inputs[runtime.family.id], on_request) for runtime in untried}
        tried |= rated
        groups = [group for ranges in rated.values() if ranges for group in _first_groups(ranges, inputs, per_family)]
        if groups:
            groups.sort(key=lambda group: group.sort_key)
            sheets = tuple(_candidate_sheet(group, inputs) for group in groups)
            return Selection(sheets, (), {}, recommended=_recommend(groups, sheets))
    nearest = {runtime: closest_miss(ranges) for runtime, ranges in tried.items()}
    misses = sorted(filter(None, nearest.values()), key=shortfall)
    obstacles = {
        each.family.id: explain_no_variant(each, inputs[each.family.id]) for each in families if not nearest[each]
    }
    size_limits = {miss.runtime.family.id: explain_size_limit(miss, inputs[miss.runtime.family.id]) for miss in misses}
    closest = tuple(_build_sheet(miss, inputs) for miss in misses[:_CLOSEST_SHOWN])
    return Selection((), closest, obstacles, {family: text for family, text in size_limits.items() if text})


def _rate_orientations(runtime: FamilyRuntime, given: Values, on_request: bool) -> list[RatedRange]:
    among = runtime.engine.orderable if on_request else runtime.engine.valid
    jobs = Job.orientations(runtime.family, given)
    return [
        RatedRange(runtime, job, on_request) for job in jobs if among(job.fixed_options).is_possible(job.fixed_options)
    ]


def _recommend(groups: list[_CandidateGroup], sheets: Sequence[DataSheet]) -> int:
    """Picks one of the candidates that differ from the first only in rank.

    From each family it takes the first that stands the usual values of what is not given. Of those, it takes the one
    that leaves the fewest questions.
    """
    standing = groups[0].sort_key._replace(rank=None)
    equals = [at for at, group in enumerate(groups) if group.sort_key._replace(rank=None) == standing]
    firsts: dict[str | None, int] = {}
    for at in [at for at in equals if _stands_the_usual(groups[at].best)] or equals:
        firsts.setdefault(sheets[at].family, at)
    return min(firsts.values(), key=lambda at: len(sheets[at].needs))


def _stands_the_usual(rated: RatedVariant) -> bool:
    family = rated.runtime.family
    return not fails_with(family, rated.job, rated.values, usual_values(family, rated.values))


def _first_groups(ranges: list[RatedRange], inputs: Inputs, most: int | None) -> list[_CandidateGroup]:
    family = ranges[0].runtime.family
    unused = len(unused_inputs(family, inputs))
    groups = list(islice(_groups(ranges, unused), MAX_CANDIDATES + 1 if most is None else most))
    if most is None and len(groups) > MAX_CANDIDATES:
        advice = "Give more inputs, or group them in its rules with: select one for each"
        raise ConfiguratorError(f"{family.id} has more candidates than the limit of {MAX_CANDIDATES}. {advice}")
    return groups


def _groups(ranges: list[RatedRange], inputs_unused: int) -> Iterator[_CandidateGroup]:
    """Yields the best groups first, and equal ones in the order of the options' values."""
    family = ranges[0].runtime.family
    stand_ins = {name for each in ranges for name in each.unmatched}
    names = family.sizing.one_for_each or [name for name in family.options if name not in stand_ins]
    seen = set()
    for in_time, all_made in ((True, True), (True, False), (False, False)):
        marks = ranges[0].fitting(all_made=all_made, in_time=in_time)
        # A later size never comes before an earlier one, even where its best variant has a lower figure.
        highest_rank = -inf
        for shared in merge(*(each.groups(names, marks) for each in ranges), key=ranges[0].order_of):
            if (key := tuple(shared.values())) in seen:
                continue
            seen.add(key)
            best = _best(ranges, shared, marks)
            highest_rank = max(highest_rank, _rank(best))
            sort_key = _SortKey(inputs_unused, not in_time, not all_made, highest_rank)
            yield _CandidateGroup(sort_key, shared, best, ranges)


def _is_compatible(rated_range: RatedRange, shared: Values) -> bool:
    return all(rated_range.choices.get(name, value) == value for name, value in shared.items())


def _best(ranges: list[RatedRange], shared: Values, marks: Marks) -> RatedVariant:
    found = filter(None, (each.best(shared, marks) for each in ranges if _is_compatible(each, shared)))
    return min(found, key=_preference)


def _preference(rated: RatedVariant) -> tuple[bool, int, int]:
    return rated.is_late, rated.not_made, -rated.passed


def _rank(rated: RatedVariant) -> Any:
    formula = rated.runtime.family.sizing.rank
    rank = evaluate(formula, rated.values) if formula else 0
    return inf if is_missing(rank) else rank


def _candidate_sheet(group: _CandidateGroup, inputs: Inputs) -> DataSheet:
    sheet = _build_sheet(group.best, inputs)
    own_range = next(each for each in group.ranges if each.job is group.best.job)
    # The other orientation has other codes only if it fixes other values.
    others = [each for each in group.ranges if each.choices != own_range.choices and not own_range.unmatched]
    ranges = [each for each in (own_range, *others) if _is_compatible(each, group.shared)]
    alike = group.shared | {name: group.best.variant[name] for name in own_range.unmatched}
    marks = own_range.fitting(in_time=not group.best.is_late)
    some = [rated for each in ranges for rated in each.first(alike, marks, _ALTERNATIVES_COMPARED)]
    codes = [print_code(rated.runtime.family, rated.variant) for rated in sorted(some, key=_preference)]
    sheet.alternatives = tuple(code for code in codes if code != sheet.code)[:_ALTERNATIVES_SHOWN]
    try:
        sheet.alternative_count = sum(each.count(alike, marks) for each in ranges) - 1
    except UncountableError:
        sheet.alternative_count = None
    return sheet


def _build_sheet(rated: RatedVariant, inputs: Inputs) -> DataSheet:
    family, variant = rated.runtime.family, rated.variant
    code = print_code(family, variant)
    status, reasons, notes, _ = rated.runtime.judge.judge(variant)
    verdict = Verdict(code, status, family.id, code, chosen_values(family, variant), reasons, notes)
    verdict.article = family.article_of(variant)
    return build_checked_sheet(rated.runtime, verdict, variant, rated.job, inputs)
