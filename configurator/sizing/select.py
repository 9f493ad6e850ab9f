"""Finds the smallest variants that pass their family's checks for a job."""

from math import inf
from typing import Any, NamedTuple

from configurator.codes.printer import chosen_values, print_code
from configurator.errors import ConfiguratorError
from configurator.library import Library, Tools
from configurator.model.running import run
from configurator.model.typed_values import Typed
from configurator.model.values import is_missing
from configurator.results import DataSheet, Selection, Verdict
from configurator.sizing.data_sheet import checked_sheet
from configurator.sizing.jobs import Inputs, read_inputs
from configurator.sizing.nothing_fits import closest, obstacle, shortfall
from configurator.sizing.trials import Trial, trials

_CLOSEST_SHOWN = 3
_TWINS_SHOWN = 5


class _Standing(NamedTuple):
    """A group's place among those of all families. The lower comes first."""

    is_partly_checked: bool
    rank: Any


class _Group(NamedTuple):
    """Variants that fit, and that share the options of `select one for each`. The best comes first."""

    standing: _Standing
    twins: list[Trial]


def select(library: Library, given: Typed, family: str | None, per_family: int | None) -> Selection:
    sized = [tools for tools in library.each(family) if tools.family.sizing.checks]
    if not sized:
        raise ConfiguratorError(f"{family or 'This catalogue'} has no checks to select by.")
    if not given:
        raise ConfiguratorError("Give at least one input to select by.")
    return select_among(sized, read_inputs(library, [tools.family for tools in sized], given), per_family)


def select_among(families: list[Tools], inputs: Inputs, per_family: int | None) -> Selection:
    tried = {tools: list(trials(tools, inputs[tools.family.id])) for tools in families}
    groups = [group for tools in families for group in _best_first(_groups(tools, tried[tools]))[:per_family]]
    if groups:
        return Selection(tuple(_candidate(group, inputs) for group in _best_first(groups)), (), {})
    near_misses = sorted((closest(each) for each in tried.values() if each), key=shortfall)
    obstacles = {tools.family.id: obstacle(tools, inputs[tools.family.id]) for tools in families if not tried[tools]}
    return Selection((), tuple(_sheet(trial, inputs) for trial in near_misses[:_CLOSEST_SHOWN]), obstacles)


def _best_first(groups: list[_Group]) -> list[_Group]:
    return sorted(groups, key=lambda group: group.standing)


def _groups(tools: Tools, tried: list[Trial]) -> list[_Group]:
    positions = tools.engine.valid().positions
    names = tools.family.sizing.one_for_each or tuple(tools.family.options)
    fitting: dict[tuple[int, ...], list[Trial]] = {}
    for trial in tried:
        if not trial.failed:
            fitting.setdefault(tuple(positions[name][trial.variant[name]] for name in names), []).append(trial)
    groups = []
    # A later size never comes before an earlier one, even where its best twin has a lower figure.
    highest_rank = {False: -inf, True: -inf}
    for key in sorted(fitting):
        twins = sorted(fitting[key], key=lambda trial: (trial.not_made, -trial.passed))
        is_partly_checked = twins[0].not_made > 0
        highest_rank[is_partly_checked] = max(highest_rank[is_partly_checked], _rank(twins[0]))
        groups.append(_Group(_Standing(is_partly_checked, highest_rank[is_partly_checked]), twins))
    return groups


def _rank(trial: Trial) -> Any:
    formula = trial.tools.family.sizing.rank
    rank = run(formula, trial.values) if formula else 0
    return inf if is_missing(rank) else rank


def _candidate(group: _Group, inputs: Inputs) -> DataSheet:
    sheet = _sheet(group.twins[0], inputs)
    _, *other_codes = dict.fromkeys(print_code(trial.tools.family, trial.variant) for trial in group.twins)
    sheet.alternatives = tuple(other_codes[:_TWINS_SHOWN])
    sheet.alternative_count = len(other_codes)
    return sheet


def _sheet(trial: Trial, inputs: Inputs) -> DataSheet:
    family, variant = trial.tools.family, trial.variant
    code = print_code(family, variant)
    status, reasons, notes, _ = trial.tools.judge.judge(variant)
    verdict = Verdict(code, status, family.id, code, chosen_values(family, variant), reasons, notes)
    return checked_sheet(trial.tools, verdict, variant, trial.job, inputs)
