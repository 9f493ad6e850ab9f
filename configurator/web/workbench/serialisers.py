"""Turns findings and edits into the JSON that the workbench's pages read."""

from collections.abc import Callable, Iterable
from typing import Any

from configurator import ConfiguratorError, Finding
from configurator.files.edits import Edit
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.three_way_merge import Hunk

MAX_LINES_PER_FILE = 200
_TABLE_LEVEL_CODES = ("missing-row",)
"""These findings concern a whole table, though they are placed at its first row."""

Json = dict[str, Any]


def findings_json(analysis: DraftAnalysis, findings: Iterable[Finding]) -> list[Json]:
    return [finding.to_json() | {"width": finding.place.width} | _cell_json(analysis, finding) for finding in findings]


def _cell_json(analysis: DraftAnalysis, finding: Finding) -> Json:
    for table in analysis.tables(finding.place.file):
        if cell := table.cell_at(finding.place):
            position = {} if finding.code in _TABLE_LEVEL_CODES else {"row": cell.row, "cell": cell.column}
            return {"table": table.name} | position
    return {}


def answer_or_problem(answer: Callable[[], Any]) -> Json:
    """Reports a failure as a problem, so that the page cannot mistake it for an empty answer."""
    try:
        return {"answer": answer()}
    except ConfiguratorError as error:
        return {"problem": str(error)}


def status_of(edit: Edit | None) -> str:
    if edit is None:
        return ""
    if edit.before is None:
        return "new"
    return "deleted" if edit.after is None else "changed"


def hunks_json(hunks: list[Hunk]) -> Json:
    lines = []
    for hunk in hunks:
        lines += [("removed", line) for line in hunk.removed] + [("added", line) for line in hunk.added]
    return {"lines": lines[:MAX_LINES_PER_FILE], "more": max(0, len(lines) - MAX_LINES_PER_FILE)}
