"""Findings and changed files, as the pages take them."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from configurator import ConfiguratorError, Finding
from configurator.files.edits import Edit, Edits
from configurator.files.roots import is_text
from configurator.workbench.analysis import DraftAnalysis
from configurator.workbench.three_way_merge import Hunk, diff_lines

MOST_LINES_SHOWN = 200
"""Of one file's changes."""
_TABLE_LEVEL_CODES = ("missing-row",)
"""The findings that stand at a table's first row for want of a better place."""

Json = dict[str, Any]


def findings_json(analysis: DraftAnalysis, findings: Iterable[Finding]) -> list[Json]:
    return [finding.to_json() | {"width": finding.place.width} | _cell_json(analysis, finding) for finding in findings]


def _cell_json(analysis: DraftAnalysis, finding: Finding) -> Json:
    found = analysis.in_table(finding.place)
    if found is None:
        return {}
    if finding.code in _TABLE_LEVEL_CODES:
        return {"table": found.table}
    return {"table": found.table, "row": found.spot.row, "cell": found.spot.column}


def answer_or_problem(answer: Callable[[], Any]) -> Json:
    """What could not be found out is said, so that it cannot pass for nothing to report."""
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


def edits_json(edits: Edits) -> list[Json]:
    return [edit_json(name, edit) for name, edit in edits.items()]


def edit_json(name: str, edit: Edit) -> Json:
    changes = diff_lines(edit.before, edit.after) if is_text(name) else []
    return {"path": name, "status": status_of(edit)} | lines_json(changes)


def lines_json(changes: list[Hunk]) -> Json:
    lines = (line for change in changes for line in _signed_lines(change))
    shown = list(islice(lines, MOST_LINES_SHOWN))
    return {"lines": shown, "more": sum(1 for _ in lines)}


def _signed_lines(change: Hunk) -> list[tuple[str, str]]:
    return [("removed", line) for line in change.removed] + [("added", line) for line in change.added]
