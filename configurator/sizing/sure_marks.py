"""States as formulas when a variant surely gets a mark, so that the engine can mark a long range by intervals.

Together they need not cover every variant. The rest are marked one by one.
"""

from itertools import product

from configurator.engine import SureMarks
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.intervals import Interval
from configurator.model.kinds import TRUTH
from configurator.model.rewriting import nodes_of, substitute
from configurator.model.sizing import Check
from configurator.model.values import Values, is_missing
from configurator.sizing.checks import formulas_of_check
from configurator.sizing.jobs import Job
from configurator.syntax.operators import Question

PASSED, LEFT_OUT, NOT_MADE, FAILED = MARKS = ("passed", "left out", "not_made", "failed")
_MOST_UNKNOWNS_COMBINED = 3


def _with_inputs(formula: Expr, job: Job, values: Values) -> Expr:
    return substitute(formula, {name: ex.Constant(job.inputs[name].kind, value) for name, value in values.items()})


def sure_truth(condition: Expr, job: Job) -> SureMarks:
    condition = _with_inputs(condition, job, job.values)
    return SureMarks({True: condition, False: ex.negation(condition)}, {})


def sure_marks_of_check(check: Check, job: Job) -> SureMarks:
    """A check that lacks inputs is decided if all their values agree, and not made if two of their limits disagree."""
    test, guard = (_with_inputs(each, job, job.values) for each in (check.test, check.guard or ex.ALWAYS))
    passes, fails = [test], [ex.negation(test)]
    marks = {LEFT_OUT: ex.negation(guard)}
    assumed = {node.input for node in nodes_of(check.test) if isinstance(node, ex.Assumed)}
    unknown = {
        name: job.limits[name]
        for name in sorted(check.test.reads - assumed)
        if name in job.values and is_missing(job.values[name])
    }
    if unknown:
        is_open = ex.negation(ex.HasValue(TRUTH, test, Question.KNOWN))
        for_any = _with_inputs(
            check.test, job, {name: value for name, value in job.values.items() if name not in unknown}
        )
        passes.append(ex.all_of(is_open, for_any))
        fails.append(ex.all_of(is_open, ex.negation(for_any)))
    if unknown and not formulas_of_check(check, job).caps:
        ends = [list(each) if isinstance(each, Interval) else sorted(each) for each in unknown.values()]
        cases = product(*ends) if len(ends) <= _MOST_UNKNOWNS_COMBINED else zip(*ends, strict=False)
        tests = [_with_inputs(check.test, job, job.values | dict(zip(unknown, case, strict=True))) for case in cases]
        marks[NOT_MADE] = ex.all_of(guard, is_open, ex.any_of(*tests), ex.any_of(*map(ex.negation, tests)))
    marks |= {PASSED: ex.all_of(guard, ex.any_of(*passes)), FAILED: ex.all_of(guard, ex.any_of(*fails))}
    return SureMarks(marks, unknown)
