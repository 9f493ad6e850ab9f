"""Finds the answers that release 0.2 gave differently for the same rule file.

It took the standard of a `special` option for no value, and rounded each money fact before others calculated with it.
Each formula is rewritten in that way, and the engine looks for a variant on which the two disagree. Where the old
reading gave no figure at all, nobody relied on it, and nothing is said.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from configurator.codes.printer import print_code
from configurator.engine import Variants, value_changes
from configurator.errors import CHANGED_READING, Finding, Place
from configurator.library import FamilyRuntime
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Operation
from configurator.model.family import Family
from configurator.model.kinds import TRUTH
from configurator.model.rewriting import nodes_of, with_each_part
from configurator.model.rules import takes_effect
from configurator.model.values import ABSENT, is_missing

_STANDARD = "The standard of a special option now counts as its value. To ask for a special alone, write is given."
_MONEY = "Money is now rounded only where it is shown. To calculate with a rounded amount, write round(…)."
_CAUSES: dict[type[Expr], str] = {ex.OrStandard: _STANDARD, ex.MoneyFact: _MONEY}
_ACCEPT = "If the new result is right, start the family's file with: language 1.1"

_Rewrite = Callable[[Expr], Expr]


class _Answer(NamedTuple):
    subject: str
    formula: Expr
    place: Place
    decides_variants: bool = False


def changed_reading_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    if not runtime.family.may_be_from_earlier_release:
        return
    rewrite: _Rewrite = cache(lambda expr: _as_read_before(expr, rewrite))
    found: dict[Place, Finding] = {}
    rules = runtime.family.binding_rules(on_request=True)
    # A rule that has changed must not hide the change in another.
    unchanged_rules = [rule for rule in rules if rewrite(rule.fault) is rule.fault]
    for answer in _answers(runtime.family):
        before = rewrite(answer.formula)
        if before is answer.formula or answer.place in found:
            continue
        variants = (
            runtime.engine.meeting(unchanged_rules, []) if answer.decides_variants else runtime.engine.orderable()
        )
        if change := _change(runtime.family, variants, answer, before):
            causes = [
                _CAUSES[type(node)] for node in nodes_of(*ex.unrounded(answer.formula).parts) if type(node) in _CAUSES
            ]
            hint = " ".join(dict.fromkeys([*causes, _ACCEPT]))
            found[answer.place] = Finding("warning", CHANGED_READING, change, answer.place, hint)
    yield from found.values()


def _as_read_before(expr: Expr, rewrite: _Rewrite) -> Expr:
    """Returns the node itself if nothing in it was read differently."""
    match expr:
        case ex.OrStandard(first=named):
            return rewrite(named)
        case ex.OnlySpecial():
            return expr
        case ex.Calculation(operation=Operation.ROUND_MONEY, left=ex.MoneyFact() as fact):
            return expr if (inner := with_each_part(fact, rewrite)) is fact else expr.with_parts([inner, expr.right])
        case ex.MoneyFact(kind=kind, number=number):
            return ex.Calculation(kind, Operation.ROUND, rewrite(number), ex.Constant(kind, kind.unit.step))
    return with_each_part(expr, rewrite)


def _answers(family: Family) -> Iterator[_Answer]:
    for rule in family.rules:
        is_set_off = ex.Call(TRUTH, takes_effect, (rule.fault,))
        yield _Answer(f"whether the rule {rule.name} takes effect", is_set_off, rule.place, rule.effect != "note")
    for name, fact in family.facts.items():
        yield _Answer(name, fact.value, fact.place)
        for guard in filter(None, [fact.guard, *(remark.guard for remark in fact.remarks)]):
            yield _Answer(f"whether {name} or a remark on it is shown", ex.Applies(TRUTH, guard), fact.place)
    for name, part in family.parts.items():
        yield _Answer(f"the quantity of the part {name}", part.quantity, part.place)
        for option, value in part.link.values.items() if part.link else ():
            named = ex.IfAbsent(value.kind, value, "left out") if value.kind.sort == "text" else value
            shown = ex.If(value.kind, part.is_there, named, ex.Constant(value.kind, ABSENT))
            yield _Answer(f"{option} of the part {name}", shown, part.place)
    for check in family.sizing.checks:
        for formula in filter(None, [check.guard, check.test]):
            figures = _parts_without_inputs(formula, family)
            yield from (_Answer(f"a figure in the check {check.name}", each, check.place) for each in figures)


def _parts_without_inputs(expr: Expr, family: Family) -> list[Expr]:
    if expr.reads <= family.options.keys():
        return [expr] if expr.kind.sort != "row" else []
    return [found for part in expr.parts for found in _parts_without_inputs(part, family)]


def _change(family: Family, variants: Variants, answer: _Answer, before: Expr) -> str:
    """Describes one change, or returns an empty text if there is none."""
    now = answer.formula
    perhaps = f"Release 0.2 may have given another result for {answer.subject}."
    if not now.reads <= family.options.keys():
        return perhaps
    changes = value_changes(before, now, variants)
    if changes is None:
        return perhaps
    for change in changes.each:
        if not is_missing(change.first) and (variant := variants.one(change.choices)):
            old, new = (
                "no figure" if is_missing(each) else now.kind.show(each) for each in (change.first, change.second)
            )
            return f"For {print_code(family, variant)}, {answer.subject} is now {new}; release 0.2 gave {old}."
    is_made_to_measure = any(family.options[name].form == "measure" for name in now.reads)
    return perhaps if is_made_to_measure and now.kind.unit.decimals is not None else ""
