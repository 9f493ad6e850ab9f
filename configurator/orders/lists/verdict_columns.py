"""Fills the verdict columns that a checked list gets, and recognises them when the list comes back."""

from collections.abc import Callable, Sequence

from configurator.results import Row, Verdict

HEADINGS = ["status", "canonical code", "reason", "suggestion", "canonical article number"]
_USUAL = len(HEADINGS) - 1
WORST_LAST = ("valid", "on_request", "unknown", "invalid")


def verdict_width(has_numbers: bool) -> int:
    """The last column is only for a root with article numbers."""
    return len(HEADINGS) if has_numbers else _USUAL


def verdict_cells(orders: Sequence[Row]) -> list[str]:
    """Returns the cells for the orders of one row. The worst status stands for all."""
    if len(orders) == 1 and orders[0].verdict:
        return _cells_of(orders[0].verdict)
    verdicts = [row.verdict for row in orders if row.verdict]
    if len(verdicts) == 1:
        return _cells_of(verdicts[0])
    cells = [_cells_of(verdict) for verdict in verdicts]
    labels = [f"{verdict.input}: " if verdict.input else "" for verdict in verdicts]
    return [
        max((verdict.status for verdict in verdicts), key=WORST_LAST.index),
        " | ".join(verdict.code for verdict in verdicts if verdict.code),
        *(" ".join(label + own[at] for label, own in zip(labels, cells, strict=True) if own[at]) for at in (2, 3)),
        " | ".join(verdict.article for verdict in verdicts if verdict.article),
    ]


def _cells_of(verdict: Verdict) -> list[str]:
    reasons = []
    for reason in verdict.reasons:
        reasons.append(reason.message)
    for note in verdict.notes:
        reasons.append(f"Note: {note.message}")
    suggestions = " | ".join(map("{} ({})".format, verdict.suggestions, verdict.changes)) if verdict.suggestions else ""
    return [verdict.status, verdict.code or "", " ".join(reasons), suggestions, verdict.article or ""]


def find_earlier_columns(sample: Sequence[list[str]], is_code: Callable[[str], bool], has_numbers: bool) -> range:
    """Finds the verdict columns of an earlier check by their headings, or else by what they hold."""
    for row in sample:
        if HEADINGS[1] in row and row[(at := row.index(HEADINGS[1]) - 1) : at + _USUAL] == HEADINGS[:_USUAL]:
            return range(at, at + verdict_width(row[at : at + len(HEADINGS)] == HEADINGS))
    with_status = next((row for row in sample if any(cell in WORST_LAST for cell in row)), [])
    for at, cell in enumerate(with_status):
        if at and cell in WORST_LAST and all(_are_verdict_cells(row[at : at + _USUAL], is_code) for row in sample):
            following = [cell for row in sample for cell in row[at + _USUAL : at + len(HEADINGS)] if cell]
            return range(
                at, at + verdict_width(has_numbers and all(is_code(cell.split(" | ")[0]) for cell in following))
            )
    return range(0)


def _are_verdict_cells(cells: list[str], is_code: Callable[[str], bool]) -> bool:
    if not any(cells):
        return True
    # A workbook drops the columns at its end that are empty throughout.
    status, code, reason, suggestion = [*cells, "", "", ""][:_USUAL]
    if status not in WORST_LAST:
        return False
    if status != "valid":
        return reason.endswith((".", "?"))
    return is_code(code.split(" | ")[0]) and not suggestion and (not reason or "Note: " in reason)
