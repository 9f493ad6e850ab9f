"""Checks that only rules read the options that a code does not show, so that a code stands for one product."""

from collections.abc import Iterator, Sequence
from math import prod

from configurator.compiler.report import Report
from configurator.errors import Place
from configurator.model.expressions import Expr
from configurator.model.family import Family

MAX_COMBINATIONS = 1000
"""The verdict of a code tries each combination of the values that it does not show."""


def check_hidden_options(family: Family, report: Report) -> None:
    hidden = [family.options[name] for name in family.hidden]
    if prod(len(option.values) + option.may_be_absent for option in hidden) > MAX_COMBINATIONS:
        message = f"The options that are not in the code may have {MAX_COMBINATIONS} combinations of values."
        report.error("limit", message, hidden[-1].place, "For a number that the customer states, use an input.")
    for subject, formulas, place in _what_follows_from_a_code(family) if hidden else ():
        if read := [name for name in family.hidden if any(each and name in each.reads for each in formulas)]:
            message = f"{subject} depends on {read[0]}, which is not in the code, so a code would not settle it."
            report.error("not-in-code", message, place, f"Put {read[0]} in the code, or make it an input.")


def _what_follows_from_a_code(family: Family) -> Iterator[tuple[str, Sequence[Expr | None], Place]]:
    for option, applies, standard in family.dependents:
        if not option.is_hidden:
            yield f"The option {option.name}", [applies, standard], option.place
    for fact in family.facts.values():
        remarks = [formula for remark in fact.remarks for formula in remark]
        yield f"The fact {fact.name}", [fact.value, fact.guard, fact.source, *remarks], fact.place
    for part in family.parts.values():
        yield f"The part {part.name}", [*part.formulas, part.source, *part.figures.values()], part.place
    for check in family.sizing.checks:
        yield f"The check {check.name}", [check.test, check.guard, check.sentence, check.source], check.place
    for link, guard, place in family.successors.of_family:
        yield "The successor", [guard, *link.values.values()], place
