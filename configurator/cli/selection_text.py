"""Formats the inputs and the outcome of sizing as lines of text."""

from collections.abc import Iterator, Mapping, Sequence

from configurator import DataSheet, Selection
from configurator.cli.layout import align, wrap
from configurator.cli.sheet_text import (
    advice_lines,
    check_lines,
    check_summary,
    deciding_first,
    margin_text,
    working_lines,
)
from configurator.cli.verdict_text import with_article
from configurator.results import Field, Figure
from configurator.wording import in_sentence, series

_QUESTIONS_NAMED = 3


def input_lines(inputs_by_family: Mapping[str, list[Field]]) -> list[str]:
    """Lists each input once, and names its families unless every family with inputs takes it."""
    sized = {family: fields for family, fields in inputs_by_family.items() if fields}
    if not sized:
        return ["There are no inputs for sizing here."]
    by_name = {field.name: field for fields in sized.values() for field in fields}
    rows = []
    for field in by_name.values():
        description = field.label
        takers = [family for family, fields in sized.items() if field in fields]
        if len(takers) < len(sized):
            description += f" [{series(takers)}]"
        if field.values:
            description += f": {', '.join(field.values)}"
        rows.append([field.name, field.unit, description])
    return align(rows)


def candidate_lines(selection: Selection, *, all_working: bool) -> Iterator[str]:
    others = list(selection.candidates)
    first = others.pop(selection.recommended or 0)
    candidates = [first, *others]
    lead = "Recommended: " if first.status == "valid" else "No standard product fits. Recommended: "
    yield from _ranking_lines(1, first, lead)
    yield from (line for reason in first.reasons for line in wrap(reason.message, "   ", "   "))
    yield from advice_lines(first, "   ")
    if others:
        yield "\nOthers:"
    for rank, sheet in enumerate(others, 2):
        yield from _ranking_lines(rank, sheet)
        yield from _question_lines(sheet, " " * len(f"{rank}. "))
    worked = candidates if all_working else candidates[:1]
    for rank, sheet in enumerate(worked, 1):
        yield ""
        yield f"{rank}. {sheet.code}  {sheet.title}"
        yield ""
        yield from working_lines(sheet)
    yield ""
    yield from _note_lines(candidates)


def _ranking_lines(rank: int, sheet: DataSheet, lead: str = "") -> Iterator[str]:
    indent = " " * len(f"{rank}. ")
    standing = "" if sheet.status == "valid" else "ON REQUEST, "
    yield from wrap(standing + check_summary(sheet), indent, f"{rank}. {with_article(sheet.code, sheet.article)}  ")
    figures = [_figure_text(sheet.data[name]) for name in sheet.headline]
    if sheet.deciding is not None:
        # A check that is not made may turn out to have less.
        is_open = any(check.status == "not_made" for check in sheet.checks)
        figures.append(f"least {margin_text(sheet.checks[sheet.deciding].best_margin, is_open)}")
    yield from wrap(lead + ", ".join([sheet.family or "", *figures]), indent, indent)


def _question_lines(sheet: DataSheet, indent: str) -> Iterator[str]:
    names = [f"{each.input} (holds for {each.holds_for})" if each.holds_for else each.input for each in sheet.questions]
    if names:
        yield from wrap(f"needs {series(names, most=_QUESTIONS_NAMED)}", indent, indent)


def _figure_text(figure: Figure) -> str:
    return f"{in_sentence(figure.label)} {'not published' if figure.value is None else figure.text}"


def _note_lines(candidates: Sequence[DataSheet]) -> Iterator[str]:
    """A note that several candidates share is said once."""
    ranks_by_note: dict[str, list[str]] = {}
    for rank, sheet in enumerate(candidates, 1):
        for note in sheet.notes:
            ranks_by_note.setdefault(note.message, []).append(str(rank))
    for message, ranks in ranks_by_note.items():
        yield from wrap(f"Note on {series(ranks)}: {message}")


def nothing_fits_lines(selection: Selection) -> Iterator[str]:
    """Yields the checks that the closest variants fail, and what stops the families that have no such variant."""
    yield "Nothing fits."
    for family, limit in selection.size_limits.items():
        yield from wrap(f"{family}: {limit}", "    ", "  ")
    if selection.closest:
        yield "\nThe closest are:"
    for sheet in selection.closest:
        yield ""
        yield f"{sheet.code}  {sheet.title}"
        yield from check_lines(check for check in deciding_first(sheet) if check.status == "failed")
        yield from (line for note in sheet.notes for line in wrap(f"Note: {note.message}", "    ", "  "))
    for family, obstacle in selection.obstacles.items():
        yield ""
        yield from wrap(f"{family}: {obstacle}")
    if not selection.obstacles:
        yield ""
