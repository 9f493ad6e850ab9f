"""Formats a data sheet, with its parts list and the working of its checks, as lines of text."""

import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence

from configurator import DataSheet
from configurator.cli.layout import align, wrap
from configurator.cli.verdict_text import with_article
from configurator.results import BomLine, CheckResult, Figure
from configurator.wording import counted, series

_MARKS = {"failed": "FAILED  ", "not_made": "NOT MADE", "passed": "passed  "}
"""Checks are shown in this order of their statuses."""
_INDENT = " " * 12
_NAMES_LISTED = 4
_QUESTIONS_ASKED = 3
_WIDEST_LABEL_COLUMN = 44
_FIGURE_COLUMN = 16


def sheet_lines(sheet: DataSheet) -> Iterator[str]:
    if sheet.parts:
        yield f"\n{sheet.title}"
        rows = [["", part.text.strip(), part.label, part.meaning] for part in sheet.parts if part.option]
        yield from align(rows)
    if sheet.data:
        yield ""
        longest_label = max(len(figure.label) for figure in sheet.data.values())
        label_width = min(longest_label, _WIDEST_LABEL_COLUMN)
        for figure in sheet.data.values():
            yield from _figure_lines(figure, label_width)
    if sheet.bom:
        yield "\nParts"
        yield from bom_lines(sheet.bom)


def _figure_lines(figure: Figure, label_width: int) -> Iterator[str]:
    line = f"  {figure.label:<{label_width}}  {figure.text:<{_FIGURE_COLUMN}}"
    whole = f"{line}  [{figure.source}]" if figure.source else line.rstrip()
    # In a pipe a figure keeps to one line, so that it can be searched for.
    if sys.stdout.isatty() and len(whole) > shutil.get_terminal_size().columns:
        yield from wrap(figure.text, " " * (label_width + 4), f"  {figure.label:<{label_width}}  ")
        yield from wrap(f"[{figure.source}]" if figure.source else "", "      ")
    else:
        yield whole
    for remark in figure.remarks:
        yield from wrap(remark, "      ")


def check_summary(sheet: DataSheet) -> str:
    statuses = [check.status for check in sheet.checks]
    if "failed" in statuses:
        return f"{counted(statuses.count('failed'), 'check')} FAILED"
    assumptions = counted(len(sheet.rests_on), "assumption") if sheet.rests_on else ""
    if sheet.fully_checked:
        passed = f"all {len(statuses)} checks passed" if len(statuses) > 1 else "its check passed"
        return f"ON {assumptions.upper()}, {passed}" if assumptions else passed
    doubts = [f"{series(sheet.unused, most=_NAMES_LISTED)} not used"] if sheet.unused else []
    doubts += [f"{counted(statuses.count('not_made'), 'check')} not made"] if "not_made" in statuses else []
    return f"NOT FULLY CHECKED: {', '.join(filter(None, [*(doubts or ['no check applies']), assumptions]))}"


def advice_lines(sheet: DataSheet, indent: str = "") -> Iterator[str]:
    """Yields what is to be asked first, and what the passed checks rest on."""
    asked, others = sheet.questions[:_QUESTIONS_ASKED], sheet.questions[_QUESTIONS_ASKED:]
    if asked:
        yield f"{indent}To complete the checks, give:"
    for question in asked:
        unit = f", in {question.unit}" if question.unit else ""
        leeway = f" It holds for {question.holds_for}." if question.holds_for else ""
        usual = f" Usually {question.usually}." if question.usually else ""
        yield from wrap(f"{question.label}{unit}.{usual}{leeway}", f"{indent}      ", f"{indent}  {question.input}: ")
    if others:
        yield from wrap(
            f"and then {series((each.input for each in others), most=_NAMES_LISTED)}.", f"{indent}  ", f"{indent}  "
        )
    if sheet.rests_on:
        assumed = "; ".join(f"{name} = {sheet.assumed[name]}" for name in sheet.rests_on)
        yield from wrap(f"It rests on these assumptions: {assumed}.", f"{indent}  ", indent)


def working_lines(sheet: DataSheet) -> Iterator[str]:
    yield from check_lines(deciding_first(sheet))
    if sheet.sides_swapped:
        yield from wrap("Sides swapped: what you gave for side 1 is on side 2 of this code.", "  ")
    if sheet.assumed:
        yield from wrap("Assumed: " + "; ".join(f"{name} = {text}" for name, text in sheet.assumed.items()), "  ")
    if sheet.unused:
        yield from wrap(f"This family's procedure has no use for: {series(sheet.unused)}", "  ")
    if sheet.alternatives:
        more = "many" if sheet.alternative_count is None else sheet.alternative_count - len(sheet.alternatives)
        codes = [*sheet.alternatives, f"{more} more"] if more else sheet.alternatives
        yield from wrap(f"These fit too: {series(codes)}", "  ")


def deciding_first(sheet: DataSheet) -> list[CheckResult]:
    def place(at: int) -> tuple[bool, int]:
        return at != sheet.deciding, list(_MARKS).index(sheet.checks[at].status)

    return [sheet.checks[at] for at in sorted(range(len(sheet.checks)), key=place)]


def margin_text(margin: float | None, is_at_best: bool) -> str:
    return f"margin {margin:+g} %" + (" at best" if is_at_best else "")


def check_lines(checks: Iterable[CheckResult]) -> Iterator[str]:
    """A step that several checks share is shown once."""
    steps_shown: set[str] = set()
    for check in checks:
        yield from _one_check_lines(check, steps_shown)
        steps_shown.update(check.steps)


def _one_check_lines(check: CheckResult, steps_shown: set[str]) -> Iterator[str]:
    head = f"{check.message} [{check.source}]" if check.source else check.message
    yield from wrap(head, _INDENT, f"  {_MARKS[check.status]}  ")

    comparison = f"{check.in_words}: {check.numbers}"
    if check.best_margin is not None:
        comparison += f", {margin_text(check.best_margin, check.status == 'not_made')}"
    if check.reason:
        comparison += f", {check.reason}"
    if check.holds_for:
        comparison += f"; it holds for {check.holds_for}"
    yield from wrap(comparison, _INDENT)

    for step in check.calculations:
        if step not in steps_shown:
            yield from wrap(step, f"{_INDENT}  ")


def bom_lines(lines: Sequence[BomLine], *, names_families: bool = False) -> Iterator[str]:
    """The parts of a part are indented below it."""
    if not lines:
        return
    from configurator.parts.sheets import remarks_on

    rows = [
        ["", _bom_quantity(line), _bom_label(line), _bom_code(line, names_families), _bom_source(line)]
        for line in lines
    ]
    for line, text in zip(lines, align(rows, right=(1,)), strict=True):
        yield text
        yield from (f"      {remark}" for remark in remarks_on(line))


def _bom_quantity(line: BomLine) -> str:
    return f"{'?' if line.quantity is None else line.quantity} {line.unit or '×'}"


def _bom_label(line: BomLine) -> str:
    return "  " * (line.level - 1) + line.label


def _bom_source(line: BomLine) -> str:
    return f"[{line.source}]" if line.source else ""


def _bom_code(line: BomLine, names_families: bool) -> str:
    return with_article(line.code, line.article) or (f"({line.listed_by})" if names_families else "")
