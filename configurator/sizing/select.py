"""Finds the smallest variants that pass their family's checks for a job.

If none does, it gives the variants that come closest, or says why a family has none to try.
"""

from collections.abc import Iterator
from heapq import merge
from itertools import islice
from math import inf
from typing import Any, NamedTuple

from configurator.codes.printer import chosen_values, print_code
from configurator.errors import ConfiguratorError
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate
from configurator.model.option_sentences import out_of_range
from configurator.model.options import Option
from configurator.model.typed_values import Typed
from configurator.model.values import Values, is_missing
from configurator.ranges.why_not import Explainer
from configurator.results import DataSheet, Selection, Verdict
from configurator.sizing.checks import margin_of, outcome_of
from configurator.sizing.data_sheet import build_checked_sheet
from configurator.sizing.jobs import Inputs, Job, read_inputs, unused_inputs
from configurator.sizing.rated_range import Marks, RatedRange, RatedVariant
from configurator.wording import series

MAX_CANDIDATES = 2000
"""One family may give at most this many candidates where all are asked for."""
_CLOSEST_SHOWN = 3
_ALTERNATIVES_SHOWN = 5
_ALTERNATIVES_COMPARED = 100
_OPTIONS_NARROWED = 20
_VALUES_SAMPLED = 16
_SHORTFALL_WITHOUT_MARGIN = 100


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
    tried = {runtime: _rate_orientations(runtime, inputs[runtime.family.id]) for runtime in families}
    groups = [group for ranges in tried.values() if ranges for group in _first_groups(ranges, inputs, per_family)]
    if groups:
        groups.sort(key=lambda group: group.sort_key)
        return Selection(tuple(_candidate_sheet(group, inputs) for group in groups), (), {})
    nearest = {runtime: _closest_miss(ranges) for runtime, ranges in tried.items()}
    near_misses = sorted(filter(None, nearest.values()), key=_shortfall)
    obstacles = {
        runtime.family.id: _explain_no_variant(runtime, inputs[runtime.family.id])
        for runtime in families
        if not nearest[runtime]
    }
    return Selection((), tuple(_build_sheet(rated, inputs) for rated in near_misses[:_CLOSEST_SHOWN]), obstacles)


def _rate_orientations(runtime: FamilyRuntime, given: Values) -> list[RatedRange]:
    jobs = Job.orientations(runtime.family, given)
    return [RatedRange(runtime, job) for job in jobs if runtime.engine.valid().is_possible(job.fixed_options)]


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
    sheet.alternative_count = sum(each.count(alike, marks) for each in ranges) - 1
    return sheet


def _build_sheet(rated: RatedVariant, inputs: Inputs) -> DataSheet:
    family, variant = rated.runtime.family, rated.variant
    code = print_code(family, variant)
    status, reasons, notes, _ = rated.runtime.judge.judge(variant)
    verdict = Verdict(code, status, family.id, code, chosen_values(family, variant), reasons, notes)
    return build_checked_sheet(rated.runtime, verdict, variant, rated.job, inputs)


# When nothing fits


class _Shortfall(NamedTuple):
    failed_checks: int
    per_cent: float


def _shortfall(rated: RatedVariant) -> _Shortfall:
    checks = rated.runtime.family.sizing.checks
    outcomes = [(check, outcome_of(check, rated.job, rated.values)) for check in checks]
    margins = [margin_of(check, outcome, rated.values) for check, outcome in outcomes if outcome.status == "failed"]
    return _Shortfall(rated.failed, sum(_SHORTFALL_WITHOUT_MARGIN if each is None else -each for each in margins))


def _closest_miss(ranges: list[RatedRange]) -> RatedVariant | None:
    return min(filter(None, map(_closest_in_range, ranges)), key=_shortfall, default=None)


def _closest_in_range(rated_range: RatedRange) -> RatedVariant | None:
    """The engine minimises the number of failed checks. A greedy search, option by option, reduces the shortfall."""
    best = rated_range.best({}, {})
    if best is None:
        return None
    read = {name for check in rated_range.runtime.family.sizing.checks for name in check.test.reads}
    names = [name for name in best.variant if name in read and name not in rated_range.choices]
    chosen: Values = {}
    for name in names[:_OPTIONS_NARROWED]:
        values = rated_range.open_values(name, chosen, {})
        some = [*values[:: len(values) // _VALUES_SAMPLED + 1], values[-1]]
        found = [best, *filter(None, (rated_range.best(chosen | {name: value}, {}) for value in some))]
        best = min((rated for rated in found if rated.failed == best.failed), key=_shortfall)
        chosen[name] = best.variant[name]
    return best


def _explain_no_variant(runtime: FamilyRuntime, given: Values) -> str:
    options = runtime.family.options
    choices = Job(runtime.family, given).fixed_options
    for name, value in choices.items():
        if not options[name].lists(value):
            return _explain_unlisted_value(options[name], value)
    if runtime.engine.valid().is_possible(choices):
        return "No variant is offered for these inputs."
    wanted = series(f"{name} = {options[name].kind.show(value)}" for name, value in choices.items())
    return f"No standard variant has {wanted}. {Explainer(runtime, choices, on_request=False).conflict().message}"


def _explain_unlisted_value(option: Option, value: Any) -> str:
    shown = option.kind.show(value)
    if option.kind.sort != "number" or not option.values:
        return f"{option.label} has no standard value {shown}."
    if not option.encloses(value):
        return out_of_range(option, value)
    if option.in_between:
        return f"{option.label} of {shown} is at best on request."
    return f"{option.label} of {shown} is not offered."
