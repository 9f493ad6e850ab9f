"""A verdict as lines of text."""

from configurator import Reason, Verdict

_LONGEST_ECHO = 200
"""How many characters of what was typed are shown again."""


def verdict_lines(verdict: Verdict, row: int | None = None) -> list[str]:
    typed = " ".join(verdict.input[:_LONGEST_ECHO].split())
    head = f"{verdict.status:<10}  {verdict.code or typed or '(empty)'}"
    if verdict.family:
        head += f"  ({verdict.family})"
    if row is not None and verdict.status != "valid":
        head += f"  row {row}"
    lines = [head]
    if verdict.code and verdict.code[:_LONGEST_ECHO] != typed:
        lines.append(f"  typed as: {typed}")
    for reason in verdict.reasons:
        lines.append(_reason_line(reason))
    for note in verdict.notes:
        lines.append(f"  note: {note.message}")
    for code, change in zip(verdict.suggestions, verdict.changes, strict=True):
        lines.append(f"  try {code}  ({change})")
    return lines


def _reason_line(reason: Reason) -> str:
    origin = "; ".join(filter(None, [reason.rule, reason.source]))
    return f"  - {reason.message} [{origin}]"
