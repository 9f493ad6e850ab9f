"""A data sheet and the working of its checks as lines of text."""

from collections.abc import Iterator, Set

from configurator import DataSheet
from configurator.cli.columns import aligned
from configurator.results import Assumption, CheckResult, Figure
from configurator.wording import series

_MARKS = {"passed": "passed  ", "failed": "FAILED  ", "not_made": "NOT MADE"}
_WIDEST_LABEL_COLUMN = 44
_FIGURE_COLUMN = 16


def sheet_lines(sheet: DataSheet) -> Iterator[str]:
    """What each part of the code means, then the figures."""
    if sheet.parts:
        yield f"\n{sheet.title}"
        rows = [["", part.text.strip(), part.label, part.meaning] for part in sheet.parts if part.option]
        yield from aligned(rows)
    if sheet.data:
        yield ""
        longest_label = max(len(figure.label) for figure in sheet.data.values())
        label_width = min(longest_label, _WIDEST_LABEL_COLUMN)
        for figure in sheet.data.values():
            yield from _figure_lines(figure, label_width)


def _figure_lines(figure: Figure, label_width: int) -> Iterator[str]:
    line = f"  {figure.label:<{label_width}}  {figure.text:<{_FIGURE_COLUMN}}"
    if figure.source:
        line += f"  [{figure.source}]"
    yield line.rstrip()
    for remark in figure.remarks:
        yield f"      {remark}"


def working_lines(sheet: DataSheet) -> Iterator[str]:
    """Every check, then how the inputs were taken. A step that several checks share is shown once."""
    if sheet.checks:
        yield ""
    steps_shown: set[str] = set()
    for check in sheet.checks:
        yield from check_lines(check, steps_shown)
        steps_shown.update(check.steps)
    if sheet.sides_swapped:
        yield "  Sides swapped: what you gave for side 1 is on side 2 of this code."
    if sheet.assumed:
        assumptions = "; ".join(f"{name} = {text}" for name, text in sheet.assumed.items())
        yield f"  Assumed: {assumptions}"
    if sheet.unused:
        yield f"  Not read by this family's procedure: {series(sheet.unused)}"
    if sheet.alternatives:
        more = ", and more" if sheet.alternative_count > len(sheet.alternatives) else ""
        yield f"  Near twins: {series(sheet.alternatives)}{more}"


def check_lines(check: CheckResult, steps_shown: Set[str] = frozenset()) -> Iterator[str]:
    head = f"  {_MARKS[check.status]}  {check.message}"
    if check.source:
        head += f" [{check.source}]"
    yield head

    comparison = f"{check.formula}: {check.numbers}"
    if check.margin is not None:
        comparison += f", margin {check.margin:+g} %"
    if check.reason:
        comparison += f", {check.reason}"
    yield f"            {comparison}"

    for step in check.steps:
        # The assumptions have a line of their own, below all the checks.
        if step not in steps_shown and not isinstance(step, Assumption):
            yield f"              {step}"
