"""Formats a verdict as lines of text."""

from configurator import Reason, Verdict
from configurator.results import Row

_LONGEST_ECHO = 200
"""At most this many characters of what was typed are shown again."""


def verdict_lines(verdict: Verdict, row: Row | None = None, *, in_full: bool = False) -> list[str]:
    typed = " ".join(verdict.input[:_LONGEST_ECHO].split())
    head = f"{verdict.status:<10}  {verdict.code or typed or '(empty)'}"
    if verdict.family:
        head += f"  ({verdict.family})"
    if row is not None:
        head += _place_and_quantity(row, verdict, in_full)
    lines = [head]
    if verdict.code and typed not in (verdict.code[:_LONGEST_ECHO], verdict.article):
        lines.append(f"  typed as: {typed}")
    if verdict.article and verdict.article != verdict.code:
        lines.append(f"  article number: {verdict.article}")
    for reason in verdict.reasons:
        lines.append(_reason_line(reason))
    for note in verdict.notes:
        lines.append(f"  note: {note.message}")
    for code, change in zip(verdict.suggestions, verdict.changes, strict=True):
        lines.append(f"  try {code}  ({change})")
    return lines


def with_article(code: str | None, article: str | None) -> str:
    """Where the number is the code, it need not be said twice."""
    return f"{code} ({article})" if article and article != code else code or ""


def _place_and_quantity(row: Row, verdict: Verdict, in_full: bool) -> str:
    """Says where an order stands. A valid row of a list needs no place, but one from a mail is given `in_full`."""
    parts = []
    if verdict.status != "valid" or row.column or in_full:
        parts.append(f"row {row.number}")
    if row.column:
        parts.append(f"column {row.column}")
    if row.quantity is not None and in_full:
        parts.append(f"quantity {row.quantity} {row.unit}".rstrip())
    return f"  {', '.join(parts)}" if parts else ""


def _reason_line(reason: Reason) -> str:
    origin = "; ".join(filter(None, [reason.rule, reason.source]))
    return f"  - {reason.message} [{origin}]"
