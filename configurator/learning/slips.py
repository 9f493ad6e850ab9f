"""Finds what looks like a mistake in the list: a single gap in a full grid, or a figure that breaks a pattern."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import pairwise, product
from math import prod

from configurator.learning.constraints import Box, Combinations, Constraint, Key, members, projector
from configurator.learning.options.option import LearntOption
from configurator.learning.options.value_lists import single_gap
from configurator.learning.plan import FamilyPlan
from configurator.learning.report import RowNote
from configurator.learning.rules.facts import LearntFact
from configurator.model.values import Number
from configurator.wording import series

_SMALLEST_GRID = 12
_MOST_GAPS = 0.01
_MOST_EXCEPTIONS = 25
"""More exceptions than these are part of the range, not slips."""
_OFTEN = 4
_MOST_WORDS = 100
_LEAST_LIKENESS = 0.8
_SHORTEST_SERIES = 5
_JUMP, _SMOOTH = 7, 3
_MOST_BROKEN_SERIES = 0.05


def find_slips(plan: FamilyPlan) -> Iterator[RowNote]:
    if not plan.is_sample:
        yield from _gaps(plan)
    for option in plan.options:
        yield from _misspelt_values(plan, option)
    for fact in plan.facts:
        yield from _unread_cells(plan, fact)
        yield from _exceptions(plan, fact)
        yield from _outliers(plan, fact)


def _gaps(plan: FamilyPlan) -> Iterator[RowNote]:
    gaps = [variant for rule in plan.rules for variant in _single_variants(plan, rule)]
    if len(plan.articles) >= _SMALLEST_GRID and len(gaps) <= max(1, len(plan.articles) * _MOST_GAPS):
        for variant in gaps:
            pairs = zip(plan.options, variant, strict=True)
            in_words = ", ".join(f"{option.term} {option.show(option.values[at])}" for option, at in pairs)
            message = "The list lacks this one, though it has all that are like it. It is learnt as not made."
            yield RowNote(None, plan.code_of(variant) or in_words, message)
    for option in plan.options:
        if option.unit is not None and (gap := single_gap(option.numbers)) is not None:
            message = "The list lacks this value, though it has every other step. It is learnt as not made."
            yield RowNote(None, f"{option.label} {option.show(gap)}", message)


def _single_variants(plan: FamilyPlan, rule: Constraint) -> list[Key]:
    """Returns the variants that a rule forbids one by one."""
    if isinstance(rule, Box) and prod(mask.bit_count() for mask in rule.sets.values()) == 1:
        options, rows = tuple(rule.sets), list(product(*map(members, rule.sets.values())))
    elif isinstance(rule, Combinations) and not rule.is_allowed:
        options, rows = rule.options, list(rule.rows)
    else:
        return []
    if len(options) < len(plan.options):
        return []
    return list(map(projector([options.index(each) for each in range(len(options))]), rows))


def _note(plan: FamilyPlan, at: int, message: str) -> RowNote:
    return RowNote(plan.articles[at].row, plan.articles[at].code, message)


def _misspelt_values(plan: FamilyPlan, option: LearntOption) -> Iterator[RowNote]:
    """A word that stands in one row, and is nearly a word that stands in many, is probably that word."""
    counts = Counter(cell for cell in option.cells if isinstance(cell, str) and not re.search("[0-9]", cell))
    usual = [word for word, count in counts.most_common(_MOST_WORDS) if count >= _OFTEN]
    for word in [word for word, count in counts.items() if count == 1][:_MOST_WORDS]:
        if near := get_close_matches(word, usual, n=1, cutoff=_LEAST_LIKENESS):
            yield _note(plan, option.cells.index(word), f'Only this row has "{word}". Others have "{near[0]}".')


def _unread_cells(plan: FamilyPlan, fact: LearntFact) -> Iterator[RowNote]:
    label = fact.column.heading.label
    for at in fact.column.unread:
        yield _note(plan, at, f'{label} is "{fact.column.texts[at][:40]}", which is no number. It is learnt as empty.')


def _exceptions(plan: FamilyPlan, fact: LearntFact) -> Iterator[RowNote]:
    if fact.exceptions is None:
        return
    column = fact.column
    labels = series(plan.options[each].term for each in fact.usual.keys)
    others = f"other rows with this {labels}" if labels else "the other rows"
    project, unread = projector(fact.exceptions.keys), set(column.unread)
    odd = [
        at
        for at, variant in enumerate(plan.variants)
        if project(variant) in fact.exceptions.figures and at not in unread
    ]
    for at in odd if len(odd) <= min(_MOST_EXCEPTIONS, len(plan.articles) // 10) else []:
        own, usual = column.show(column.figures[at]), column.show(fact.usual.figure_of(plan.variants[at]))
        yield _note(plan, at, f"{column.heading.label} is {own}, but {usual} in {others}.")


def _outliers(plan: FamilyPlan, fact: LearntFact) -> Iterator[RowNote]:
    """Follows the figure along each numeric option, with the other keys fixed."""
    keys, column = fact.usual.keys, fact.column
    found: dict[Key, str] = {}
    for axis, option in enumerate(keys):
        if column.unit is None or not plan.domains[option].is_ordered:
            continue
        lines: dict[Key, dict[Key, Number]] = {}
        for key, figure in fact.usual.figures.items():
            if not isinstance(figure, str | None) and figure > 0:
                lines.setdefault(key[:axis] + key[axis + 1 :], {})[key] = figure
        series_of = [
            (list(line), list(map(float, line.values()))) for line in lines.values() if len(line) >= _SHORTEST_SERIES
        ]
        broken = [(points, figures) for points, figures in series_of if not _is_steady(figures, _JUMP)]
        if len(broken) <= max(1, len(series_of) * _MOST_BROKEN_SERIES):
            odd = [points[at] for points, figures in broken if (at := _odd_one_out(figures)) is not None]
            found |= dict.fromkeys(odd, plan.options[option].term)
    for at, key in enumerate(map(projector(keys), plan.variants) if found else ()):
        if along := found.pop(key, None):
            figure = column.show(fact.usual.figures[key])
            yield _note(
                plan,
                at,
                f"{column.heading.label} is {figure}, which is out of line with how it goes with {along}.",
            )


def _odd_one_out(figures: list[float]) -> int | None:
    """Finds the one figure without which a series would rise or fall steadily."""
    ratios = [max(first / second, second / first) for first, second in pairwise(figures)]
    sign = 1 if sum(first < second for first, second in pairwise(figures)) * 2 >= len(ratios) else -1
    turns = [at for at, (first, second) in enumerate(pairwise(figures)) if (second - first) * sign < 0]
    suspect = turns[0] if turns else ratios.index(max(ratios))
    fitting = [at for at in (suspect, suspect + 1) if _is_steady(figures[:at] + figures[at + 1 :], _SMOOTH)]
    return max(fitting, key=lambda at: prod(ratios[max(0, at - 1) : at + 1]), default=None)


def _is_steady(figures: list[float], widest_ratio: float) -> bool:
    is_monotone = figures in (sorted(figures), sorted(figures, reverse=True))
    return is_monotone and all(1 / widest_ratio < first / second < widest_ratio for first, second in pairwise(figures))
