"""Puts a job's checks to the engine: as marks that depend on a few figures of the product."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from configurator.engine import Rating
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate, holds
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.sizing import Check
from configurator.model.values import Values
from configurator.sizing.checks import Question, answer_to, question_of
from configurator.sizing.jobs import Job

PASSED, LEFT_OUT, OPEN, FAILED = MARKS = ("passed", "left out", "not_made", "failed")
LATE = "#late"


def check_ratings(family: Family, job: Job) -> dict[str, Rating]:
    return {f"#check {at}": _of_check(check, job) for at, check in enumerate(family.sizing.checks)}


def condition_ratings(family: Family, job: Job) -> dict[str, Rating]:
    ratings = {f"#when {at}": _only_when(each, job) for at, each in enumerate(family.sizing.select_when)}
    figures = _Figures(job)
    late = [figures.taken_from(condition) for condition in family.sizing.select_last]
    is_late = figures.rating(
        "select last when", lambda values: any(holds(each, values) for each in late), (False, True)
    )
    return ratings | {LATE: is_late}


def _of_check(check: Check, job: Job) -> Rating:
    figures = _Figures(job)
    test, guard, caps = question_of(check, job)
    question = Question(
        figures.taken_from(test),
        guard and figures.taken_from(guard),
        tuple(cap._replace(figure=figures.taken_from(cap.figure)) for cap in caps),
    )
    return figures.rating(check.name, lambda values: answer_to(question, job, values).status or LEFT_OUT, MARKS)


def _only_when(condition: Expr, job: Job) -> Rating:
    figures = _Figures(job)
    rest = figures.taken_from(condition)
    return figures.rating("select only when", lambda values: evaluate(rest, values) is not False, (True,))


class _Figures:
    """The largest parts of some formulas that depend on the variant alone."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._variables: dict[Expr, ex.Variable] = {}
        self._rests: dict[Expr, Expr] = {}

    def taken_from(self, expr: Expr) -> Expr:
        """The formula with a variable in the place of each."""
        inputs: Collection[str] = self._job.inputs
        if expr.reads.issubset(inputs):
            return expr
        if expr.reads.isdisjoint(inputs):
            return self._variables.setdefault(expr, ex.Variable(expr.kind, f"#figure {len(self._variables)}"))
        if expr not in self._rests:
            self._rests[expr] = expr.with_parts([self.taken_from(part) for part in expr.parts])
        return self._rests[expr]

    def rating(self, name: str, mark: Callable[[Values], Any], marks: Sequence[Any]) -> Rating:
        """A mark is remembered by the figures that it came to need, which are often far fewer than all."""
        places = {variable.name: at for at, variable in enumerate(self._variables.values())}
        known: dict[tuple[int, ...], dict[tuple[Any, ...], Any]] = {}

        def of_figures(*figures: Any) -> Any:
            for needed, results in known.items():
                if (found := results.get(tuple([figures[at] for at in needed]))) is not None:
                    return found
            values = _Watched(self._job.values, dict(zip(places, figures, strict=True)))
            found = mark(values)
            needed = tuple(at for name, at in places.items() if name in values)
            known.setdefault(needed, {})[tuple([figures[at] for at in needed])] = found
            return found

        return Rating(name, list(self._variables), of_figures, marks)


class _Watched(dict[str, Any]):
    """Holds a figure only once it has been asked for."""

    def __init__(self, inputs: Values, figures: Values) -> None:
        super().__init__(inputs)
        self._figures = figures

    def __missing__(self, name: str) -> Any:
        return self.setdefault(name, self._figures[name])
