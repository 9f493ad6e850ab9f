"""Shows the working of a variant's sizing checks: each formula with its numbers, and what was assumed."""

import re
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Assumed, Expr, Named, Written
from configurator.model.family import Family
from configurator.model.rewriting import nodes_of
from configurator.model.sizing import Check
from configurator.model.tracing import Step, steps_of
from configurator.model.values import Values, is_missing, magnitude
from configurator.results import CheckResult, OpenQuestion
from configurator.sizing.checks import CheckOutcome, assumptions_needed, limits_in, margin_of, outcome_of
from configurator.sizing.jobs import Job
from configurator.sizing.leeway import Leeway, leeway_of_only_unknown
from configurator.sizing.questions import open_questions
from configurator.wording import in_sentence, series

_NOT_KNOWN = "(not known)"
_HAS_CASES = re.compile(r"\b(?:if|otherwise)\b|\[")
_NEGLIGIBLE = 1e-6
_PRACTICALLY_INFINITE = 1e9
_WIDEST_RANGE_SHOWN = 10
"""If an interval's upper limit is more than this many times its lower one, only the lower is shown."""


class CheckedVariant(NamedTuple):
    checks: tuple[CheckResult, ...]
    assumed: dict[str, str]
    rests_on: tuple[str, ...]
    questions: tuple[OpenQuestion, ...]


def explain_checks(family: Family, job: Job, variant: Values) -> CheckedVariant:
    """Makes the checks that concern the variant, and says what was assumed and what is still to be asked."""
    values = variant | job.values
    results, leeways = [], []
    all_assumed: dict[str, str] = {}
    rests_on: list[str] = []
    for check in family.sizing.checks:
        outcome = outcome_of(check, job, values)
        # Even a check that is left out may be so because of an assumption.
        steps = steps_of(check.guard, values) if check.guard else []
        if outcome.status is not None:
            steps += steps_of(check.test, values)
        explainer = _CheckExplainer(family, job, values, outcome)
        all_assumed |= explainer.assumed(steps)
        leeway = leeway_of_only_unknown(check, job, values, outcome)
        needed = explainer.assumptions_behind(check, leeway, known=rests_on)
        rests_on += needed
        all_assumed |= needed
        if outcome.status is not None:
            leeways.append(leeway)
            results.append(explainer.result(check, steps, leeway))
    questions = tuple(open_questions(family, job, values, list(zip(results, leeways, strict=True))))
    return CheckedVariant(tuple(results), all_assumed, tuple(rests_on), questions)


class _CheckExplainer(NamedTuple):
    family: Family
    job: Job
    values: Values
    outcome: CheckOutcome

    def result(self, check: Check, steps: list[Step], leeway: Leeway | None) -> CheckResult:
        status, lacking, _ = self.outcome
        assert status
        assumptions = [f"{name} = {text} (assumed)" for name, text in self.assumed(steps).items()]
        calculations = tuple(self._calculations(steps_of(check.test, self.values, only_deciding=True)))
        margin = margin_of(check, self.outcome, self.values)
        is_bounded = margin is not None and margin < _PRACTICALLY_INFINITE
        return CheckResult(
            name=check.name,
            status=status,
            message=evaluate(check.sentence, self.values),
            formula=check.written.text,
            numbers=_replace_names(check.written, self._value),
            margin=None if status == "not_made" else margin,
            missing=lacking.inputs if status == "not_made" else (),
            reason=self._reason(),
            steps=(*calculations, *assumptions),
            source=evaluate(check.source, self.values),
            calculations=calculations,
            margin_at_most=margin if status == "not_made" and is_bounded else None,
            in_words=_replace_names(check.written, self._label),
            holds_for=str(leeway or ""),
        )

    def _reason(self) -> str:
        status, lacking, _ = self.outcome
        if not lacking.inputs:
            ending = ["the known figures are enough to fail it"] if status == "failed" and lacking.cells else []
            return "; ".join([*lacking.cells, *ending])
        return f"needs {series(lacking.inputs)}" if status == "not_made" else f"for any {series(lacking.inputs)}"

    def assumed(self, steps: list[Step]) -> dict[str, str]:
        found = {}
        for step in steps:
            if isinstance(step, Assumed) and not is_missing(value := evaluate(step, self.values)):
                found[self.job.user_name_of(step.input)] = step.kind.show(value)
        return found

    def assumptions_behind(self, check: Check, leeway: Leeway | None, known: Collection[str]) -> dict[str, str]:
        """Returns the further assumptions without which the check might not pass, or not within its leeway."""
        job, status = self.job, self.outcome.status
        unknown = {name: job.limits[name] for name in map(job.user_name_of, self.outcome.lacking.inputs)}
        if leeway:
            unknown = {name: leeway.among(limits) for name, limits in unknown.items()}
        elif status not in ("passed", None):
            return {}
        # With one assumption taken away, a case that is not taken now may come to rest on another.
        nodes = nodes_of(check.guard, check.test if status else None)
        at_hand = self.assumed(
            [each for each in nodes if type(each) is Assumed and is_missing(self.values[each.input])]
        )
        candidates = [job.user_name_of(name) for name in at_hand if name not in known]
        needed = map(job.user_name_of, assumptions_needed(check, job, self.values, unknown, candidates))
        return {name: at_hand[name] for name in needed}

    def _calculations(self, steps: list[Step]) -> list[str]:
        """Returns a line for each named formula that works a number out from the job."""
        lines = []
        for step in steps:
            if not isinstance(step, Named) or not self._is_worth_showing(step):
                continue
            # A formula with cases is not written out, since the steps before it show which case is taken.
            ways = () if _HAS_CASES.search(step.written.text) else (self._label, self._value)
            forms = [self._label(step, step.name), *(_replace_names(step.written, way) for way in ways)]
            lines.append(" = ".join(dict.fromkeys([*forms, self._value(step, "").strip("()")])))
        return list(dict.fromkeys(lines))

    def _is_worth_showing(self, step: Named) -> bool:
        if step.kind.sort != "number" or step.reads.isdisjoint(self.job.values):
            return False
        shown = self._value(step, "")
        if is_missing(evaluate(step, self.values)) and (shown == _NOT_KNOWN or self.outcome.status == "not_made"):
            return False
        operands = (self._value(operand, "") for operand in step.written.mentions.values())
        picks = step.written.picks_an_operand or _HAS_CASES.search(step.written.text)
        return not (picks and shown in operands) and evaluate(step, self.values) != 0

    def _label(self, expr: Expr, written: str) -> str:
        """Returns the label that the rule file gives the formula, without any explanation after a comma."""
        source = expr.first if isinstance(expr, ex.Otherwise) else expr
        name = source.name if isinstance(source, Named | ex.Variable) else ""
        family = self.family
        inputs = family.sizing.all_inputs
        labelled = family.facts.get(name) or family.options.get(name) or inputs.get(self.job.user_name_of(name))
        return in_sentence(labelled.label.partition(", ")[0]) if labelled else written.replace("_", " ")

    def _value(self, expr: Expr, _: str) -> str:
        value = evaluate(expr, self.values)
        if not is_missing(value):
            return value if isinstance(value, str) else expr.kind.show(value)
        # The catalogue gives no bound for a figure that it lacks.
        return self._limits(expr) if expr.kind.sort == "number" and not value.cells else _NOT_KNOWN

    def _limits(self, number: Expr) -> str:
        limits: Any = limits_in(self.outcome, number, self.values)
        low, high = limits
        has_low, has_high = (self._is_informative(number, limit) for limit in (low, high))
        show = number.kind.show
        bounding = self.outcome.bounding
        has_gaps = (has_low or has_high) and bounding and bounding.of(number).lacks
        scope = " within its table" if has_gaps and any(type(node) is ex.ByNumber for node in nodes_of(number)) else ""
        if has_low and has_high and low < high <= abs(low) * _WIDEST_RANGE_SHOWN:
            return f"({show(low)} to {show(high)}{scope})"
        if has_low:
            return f"(at least {show(low)}{scope})"
        is_an_input = isinstance(number, ex.Variable | ex.Otherwise)
        is_decided = self.outcome.status != "not_made"
        return f"(at most {show(high)}{scope})" if has_high and not is_an_input and is_decided else _NOT_KNOWN

    def _is_informative(self, number: Expr, limit: Any) -> bool:
        if isinstance(limit, float):
            return False
        return _NEGLIGIBLE < magnitude(number.kind.unit.amount(limit)) < _PRACTICALLY_INFINITE


def _replace_names(written: Written, replacement: Callable[[Expr, str], str]) -> str:
    """Returns the formula's text with each name replaced. Texts in quotes stay as they are."""
    if not written.mentions:
        return written.text
    longest_first = "|".join(map(re.escape, sorted(written.mentions, key=len, reverse=True)))

    def replaced(match: re.Match[str]) -> str:
        name = match["name"]
        return match[0] if name is None else replacement(written.mentions[name], name)

    return re.sub(rf'"[^"]*"|(?<![\w.])(?P<name>{longest_first})(?![\w(\[])', replaced, written.text)
