"""Checked formulas, ready to run. A missing value spreads unless the other side settles the answer."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from operator import itemgetter
from typing import Any

from configurator.model.kinds import TRUTH, Kind
from configurator.model.values import Missing, Values

Run = Callable[[Values], Any]
TRACE = "#trace"
"""If the values hold a list under this key, each named formula and table adds itself as it is used."""
_REMEMBERED = 10_000


class Expr:
    """`make` builds the running form from those of `parts`, so that the solver can swap a part for a column."""

    __slots__ = ("about", "depth", "kind", "make", "parts", "reads", "role", "run", "size")

    def __init__(
        self, kind: Kind, make: Callable[..., Run], parts: Sequence["Expr"] = (), role: str = "", about: Any = None
    ) -> None:
        self.kind = kind
        self.make = make
        self.parts = tuple(parts)
        self.role = role
        self.about = about
        self.run: Run = make(*[part.run for part in parts])
        self.reads: frozenset[str] = frozenset([about] if role == "variable" else ()).union(
            *[part.reads for part in parts]
        )
        self.size: int = 1 + sum([part.size for part in parts])
        self.depth: int = 1 + max([part.depth for part in parts], default=0)

    def replacing(self, variables: Mapping[str, "Expr"]) -> "Expr":
        if self.reads.isdisjoint(variables):
            return self
        if self.role == "variable":
            return variables[self.about]
        role = "" if self.role == "lookup" else self.role
        return Expr(self.kind, self.make, [part.replacing(variables) for part in self.parts], role, self.about)

    def bare(self) -> "Expr":
        """The formula behind any names that it was given."""
        return self.parts[0].bare() if self.role == "named" else self


def constant(kind: Kind, value: Any) -> Expr:
    return Expr(kind, lambda: lambda _: value, role="constant", about=value)


def variable(kind: Kind, name: str) -> Expr:
    return Expr(kind, lambda: itemgetter(name), role="variable", about=name)


def raw(kind: Kind, function: Callable[..., Any], *parts: Expr) -> Expr:
    """Calls a function that deals with missing values itself."""

    def make(*runs: Run) -> Run:
        if len(runs) == 1:
            return lambda values: function(runs[0](values))
        return lambda values: function(*[run(values) for run in runs])

    return Expr(kind, make, parts)


def unary(kind: Kind, function: Callable[[Any], Any], part: Expr, role: str = "", about: Any = None) -> Expr:
    def make(inner: Run) -> Run:
        return lambda values: value if type(value := inner(values)) is Missing else function(value)

    return Expr(kind, make, [part], role, about)


def binary(kind: Kind, function: Callable[[Any, Any], Any], left: Expr, right: Expr) -> Expr:
    def make(run_left: Run, run_right: Run) -> Run:
        def run(values: Values) -> Any:
            a, b = run_left(values), run_right(values)
            if type(a) is Missing:
                return a.join(b) if type(b) is Missing else a
            return b if type(b) is Missing else function(a, b)

        return run

    return Expr(kind, make, [left, right])


def _settled_by(decisive: bool, left: Expr, right: Expr) -> Expr:
    def make(run_left: Run, run_right: Run) -> Run:
        def run(values: Values) -> Any:
            if (a := run_left(values)) is decisive or (b := run_right(values)) is decisive:
                return decisive
            if type(a) is Missing:
                return a.join(b) if type(b) is Missing else a
            return b

        return run

    return Expr(TRUTH, make, [left, right])


def balanced(pair: Callable[[Expr, Expr], Expr], parts: Sequence[Expr]) -> Expr:
    """Joins a long chain as a shallow tree, which the solver can take apart in small pieces."""
    if len(parts) <= 3:
        return reduce(pair, parts)
    middle = len(parts) // 2
    return pair(balanced(pair, parts[:middle]), balanced(pair, parts[middle:]))


def all_of(*parts: Expr) -> Expr:
    return balanced(lambda a, b: _settled_by(False, a, b), parts)


def any_of(*parts: Expr) -> Expr:
    return balanced(lambda a, b: _settled_by(True, a, b), parts)


def negation(part: Expr) -> Expr:
    return part.parts[0] if part.role == "not" else unary(TRUTH, lambda value: not value, part, "not")


def either(kind: Kind, condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    def make(test: Run, run_then: Run, run_otherwise: Run) -> Run:
        def run(values: Values) -> Any:
            holds = test(values)
            return holds if type(holds) is Missing else run_then(values) if holds else run_otherwise(values)

        return run

    return Expr(kind, make, [condition, then, otherwise])


def fallback(kind: Kind, first: Expr, second: Expr) -> Expr:
    def make(run_first: Run, run_second: Run) -> Run:
        def run(values: Values) -> Any:
            a = run_first(values)
            if type(a) is not Missing or a.unset:
                return a
            b = run_second(values)
            return a if type(b) is Missing and a.inputs and not b.unset else b

        return run

    return Expr(kind, make, [first, second])


def traced(part: Expr, about: Any) -> Expr:
    """The same value, noted in the trace together with `about`."""

    def make(inner: Run) -> Run:
        def run(values: Values) -> Any:
            value = inner(values)
            if TRACE in values:
                values[TRACE].append((about, value))
            return value

        return run

    return Expr(part.kind, make, [part], "named", about)


def is_one_of(part: Expr, wanted: frozenset[str]) -> Expr:
    """An option that is not part of the variant plainly has none of the wanted values."""

    def make(inner: Run) -> Run:
        def run(values: Values) -> Any:
            value = inner(values)
            if type(value) is Missing and (value.unset or value.inputs or value.cells):
                return value
            return value in wanted

        return run

    return Expr(TRUTH, make, [part])


def remembering(expr: Expr) -> Expr:
    """Keeps the results of a long formula over few options, which many rules and sentences ask for again."""
    if expr.size < 10 or not 0 < len(expr.reads) <= 3:
        return expr
    work_out, key_of = expr.run, itemgetter(*expr.reads)
    known: dict[Any, Any] = {}

    def run(values: Values) -> Any:
        if TRACE in values:
            return work_out(values)
        if (value := known.get(key := key_of(values))) is None:
            if len(known) > _REMEMBERED:
                known.clear()
            value = known[key] = work_out(values)
        return value

    expr.run = run
    return expr
