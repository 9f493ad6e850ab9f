"""Turns a job's checks into ratings, with which the engine gives every variant a mark such as passed or failed.

Each formula is split into figures, which depend on the variant alone, and a residual formula over those and the job.
The mark is memoised by the figures, so variants with equal figures share one evaluation.
"""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from functools import partial
from typing import Any

from configurator.engine import Rating
from configurator.model import expressions as ex
from configurator.model.evaluate import closure_of, evaluate, holds, memoise
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import TRUTH
from configurator.model.rules import takes_effect
from configurator.model.sizing import Check
from configurator.model.value_numbering import ValueNumbering
from configurator.model.values import UNSET, Values
from configurator.sizing.checks import CheckFormulas, decide_check, formulas_of_check
from configurator.sizing.jobs import Job
from configurator.sizing.sure_marks import LEFT_OUT, MARKS, sure_marks_of_check, sure_truth

LATE = "#late"
_FEW_NODES = 3


def condition_ratings(family: Family, job: Job) -> dict[str, Rating]:
    ratings = {f"#when {at}": _only_when_rating(each, job) for at, each in enumerate(family.sizing.select_when)}
    figures = _FigureExtractor(job)
    late = [figures.extract(condition) for condition in family.sizing.select_last]
    is_late = figures.rating(
        "select last when", lambda values: any(holds(each, values) for each in late), (False, True)
    )
    any_holds = ex.Applies(TRUTH, ex.any_of(ex.NEVER, *family.sizing.select_last))
    return ratings | {LATE: is_late._replace(sure_marks=partial(sure_truth, any_holds, job))}


def request_ratings(family: Family) -> dict[str, Rating]:
    """Marks a variant once for each reason why it is on request."""
    rules = [rule for rule in family.rules if rule.effect == "on_request"]
    return {
        f"#request {at}": Rating(rule.name, [ex.Call(TRUTH, takes_effect, (rule.fault,))], bool, (False, True))
        for at, rule in enumerate(rules)
    }


def check_ratings(checks: Sequence[Check], job: Job) -> Iterator[Rating]:
    """Checks that differ only in their figures, as those of two sides do, share their marks."""
    numbering = ValueNumbering()
    alike: dict[Hashable, Rating] = {}
    for check in checks:
        if check.guard and evaluate(check.guard, dict.fromkeys(check.guard.reads, UNSET) | job.values) is False:
            yield Rating(check.name, [], lambda: LEFT_OUT, MARKS)
            continue
        figures = _FigureExtractor(job)
        test, guard, caps = formulas_of_check(check, job)
        formulas = CheckFormulas(
            figures.extract(test),
            guard and figures.extract(guard),
            tuple(cap._replace(figure=figures.extract(cap.figure)) for cap in caps),
        )
        rating = figures.rating(check.name, partial(_mark_of_check, formulas, job), MARKS)
        key = (
            check.place,
            numbering.of(formulas.test),
            formulas.guard and numbering.of(formulas.guard),
            caps,
            *(each.kind.values for each in rating.figures),
        )
        yield rating._replace(
            mark=alike.setdefault(key, rating).mark, sure_marks=partial(sure_marks_of_check, check, job)
        )


def _mark_of_check(formulas: CheckFormulas, job: Job, values: Values) -> str:
    return decide_check(formulas, job, values).status or LEFT_OUT


def _only_when_rating(condition: Expr, job: Job) -> Rating:
    figures = _FigureExtractor(job)
    rest = figures.extract(condition)
    rating = figures.rating("select only when", lambda values: evaluate(rest, values) is not False, (True,))
    may_hold = ex.negation(ex.Applies(TRUTH, ex.negation(condition)))
    return rating._replace(sure_marks=partial(sure_truth, may_hold, job))


class _FigureExtractor:
    """Collects the figures of some formulas: their largest subexpressions that depend on the variant alone."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._variables: dict[Expr, ex.Variable] = {}
        self._residuals: dict[Expr, Expr] = {}

    def extract(self, expr: Expr) -> Expr:
        """Returns the formula with a variable in the place of each figure."""
        inputs: Collection[str] = self._job.inputs
        if expr.reads.issubset(inputs):
            return self._fixed(expr) if expr.size > _FEW_NODES else expr
        if expr.reads.isdisjoint(inputs):
            return self._variables.setdefault(expr, ex.Variable(expr.kind, f"#figure {len(self._variables)}"))
        if expr not in self._residuals:
            residual = self._residuals[expr] = expr.with_parts([self.extract(part) for part in expr.parts])
            if isinstance(residual, ex.Named):
                # The inputs are the same for every variant, so the figures alone decide the value.
                residual.cache_closure(memoise(residual, residual.reads.difference(inputs), closure_of(residual)))
        return self._residuals[expr]

    def _fixed(self, of_inputs: Expr) -> Expr:
        """Returns a copy of the formula that has its value for this job at hand."""
        if of_inputs not in self._residuals:
            value = evaluate(of_inputs, self._job.values)
            self._residuals[of_inputs] = of_inputs.with_parts(of_inputs.parts)
            self._residuals[of_inputs].cache_closure(lambda _: value)
        return self._residuals[of_inputs]

    def rating(self, name: str, mark: Callable[[Values], Any], marks: Sequence[Any]) -> Rating:
        """Memoises each mark by the figures that it really read, which are often far fewer than all."""
        places = {variable.name: at for at, variable in enumerate(self._variables.values())}
        known: dict[tuple[int, ...], dict[tuple[Any, ...], Any]] = {}

        def of_figures(*figures: Any) -> Any:
            for needed, results in known.items():
                if (found := results.get(tuple([figures[at] for at in needed]))) is not None:
                    return found
            values = _ReadTracker(self._job.values, dict(zip(places, figures, strict=True)))
            found = mark(values)
            needed = tuple(at for name, at in places.items() if name in values)
            known.setdefault(needed, {})[tuple([figures[at] for at in needed])] = found
            return found

        return Rating(name, list(self._variables), of_figures, marks)


class _ReadTracker(dict[str, Any]):
    """Takes a figure in only when it is first read, so that its keys show which figures were needed."""

    def __init__(self, inputs: Values, figures: Values) -> None:
        super().__init__(inputs)
        self._figures = figures

    def __missing__(self, name: str) -> Any:
        return self.setdefault(name, self._figures[name])
