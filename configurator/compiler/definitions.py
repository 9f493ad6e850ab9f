"""The names that a family declares. What each stands for is worked out when it is first needed."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from configurator.compiler.arithmetic import Operand, as_number, require_same_unit, unit_of
from configurator.compiler.formulas import Formulas
from configurator.compiler.gathering import Gathered, path_in
from configurator.compiler.lookups import Asked
from configurator.compiler.names import Names, Sort
from configurator.compiler.report import AlreadyReported, Report
from configurator.compiler.sides import Side
from configurator.compiler.value_lists import declare_input, declare_option
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import Kind
from configurator.model.options import Option
from configurator.model.sizing import Input
from configurator.model.tables import Table
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name
from configurator.tables.building import TableBuilder
from configurator.tables.grids import Grid
from configurator.wording import Guess, did_you_mean

S = TypeVar("S", bound=syntax.Statement)
T = TypeVar("T")
Declaring = syntax.Table | syntax.Option | syntax.Input | syntax.Let | syntax.Fact
_SORTS = {
    syntax.Table: Sort.TABLE,
    syntax.Option: Sort.OPTION,
    syntax.Input: Sort.INPUT,
    syntax.Let: Sort.FORMULA,
    syntax.Fact: Sort.FORMULA,
}


class Declaration(NamedTuple):
    statement: Declaring
    side: Side
    name: Name


class Definitions:
    """The `Namespace` of a family that is being compiled."""

    def __init__(self, gathered: Gathered, report: Report, grid_of: Callable[[syntax.Table, Name], Grid]) -> None:
        self.gathered = gathered
        self.report = report
        self.own_units = frozenset(unit.name.text for unit, _ in gathered.of(syntax.Unit))
        self.declared: dict[str, Declaration] = {}
        self.meanings: dict[str, Expr | Table] = {}
        self.options: dict[str, Option] = {}
        self.inputs: dict[str, Input] = {}
        self.failed: set[str] = set()
        self.used: set[str] = set()
        self.lookups: list[Asked] = []
        self._grid_of = grid_of
        self._being_defined: list[str] = []
        for statement, side in gathered.statements:
            if isinstance(statement, Declaring):
                self._declare(statement, side)

    def names(self, side: Side) -> Names:
        return Names(self, side)

    def formulas(self, side: Side) -> Formulas:
        return Formulas(Names(self, side), self.lookups)

    def each(self, wanted: type[S], compile_one: Callable[[S, Side, "Definitions"], T]) -> list[T]:
        """Every statement of one kind, compiled. Those with a mistake are reported and left out."""
        found = []
        for statement, side in self.gathered.of(wanted):
            with self.report.collecting(statement):
                found.append(compile_one(statement, side, self))
        return found

    @property
    def files(self) -> set[str]:
        """The rule files and table files that a sound family is made from."""
        tables = self.gathered.of(syntax.Table)
        return self.gathered.files | {path_in("catalog", table.path.content) for table, _ in tables}

    def inputs_read_by(self, expr: Expr) -> list[str]:
        return sorted(expr.reads & self.inputs.keys())

    # As a namespace

    def sort_of(self, name: str) -> Sort | None:
        declaration = self.declared.get(name)
        return _SORTS[type(declaration.statement)] if declaration else None

    def meaning(self, name: str) -> Expr | Table:
        self.used.add(name)
        return self.define(name)

    def as_given(self, name: str) -> Expr | None:
        statement = self.declared[name].statement
        if isinstance(statement, syntax.Input):
            # Its assumption is left alone, since that may itself ask whether the input is given.
            return ex.Variable(self._input(name, statement).kind, name)
        if isinstance(statement, syntax.Option):
            self.define(name)
            return ex.Variable(self.options[name].kind, name)
        return None

    def may_be_lost(self, word: str) -> bool:
        return self.report.may_be_lost(word)

    def lacks(self, word: str, side: Side, wanted: Sort | None) -> tuple[str, Guess]:
        message = f"Nothing is called {word}."
        if wanted is Sort.OPTION:
            return message, did_you_mean(word, [name for name in self.declared if name in self.options], "options")
        known = [each.name.text if each.side == side else name for name, each in self.declared.items()]
        return message, did_you_mean(word, known, "names")

    # Defining

    def _declare(self, statement: Declaring, side: Side) -> None:
        for node in statement.names if isinstance(statement, syntax.Table | syntax.Option) else [statement.name]:
            name = side.full(node.text)
            if earlier := self.declared.get(name):
                where = earlier.name.place
                hint = f"It is first declared in {where.file}, line {where.line}. Rename one."
                self.report.error("duplicate-name", f"{name} is declared twice.", node.place, hint)
            else:
                self.declared[name] = Declaration(statement, side, node)

    def define(self, name: str) -> Expr | Table:
        if name in self.meanings:
            return self.meanings[name]
        declaration = self.declared[name]
        if name in self._being_defined:
            circle = [*self._being_defined[self._being_defined.index(name) :], name]
            message = f"{name} is defined by itself: {' → '.join(circle)}."
            raise Mistake("circle", message, declaration.name.place, "Break the circle.")
        if name not in self.failed:
            self._being_defined.append(name)
            with self.report.collecting(declaration.statement):
                self.meanings[name] = self._worked_out(name, declaration)
            self._being_defined.pop()
        if name not in self.meanings:
            self.failed.add(name)
            raise AlreadyReported
        return self.meanings[name]

    def _worked_out(self, name: str, declaration: Declaration) -> Expr | Table:
        statement, side, node = declaration
        match statement:
            case syntax.Table():
                builder = TableBuilder(node.text, self._grid_of(statement, node), statement, self.own_units)
                table = builder.build()
                self.report.findings += builder.findings
                return table
            case syntax.Option():
                self.options[name] = declare_option(statement, node, side, self.own_units)
                return ex.Variable(self.options[name].kind, name)
            case syntax.Input():
                return self._with_assumption(self._input(name, statement), statement, side)
            case syntax.Let() | syntax.Fact():
                formulas = self.formulas(side)
                value = self._in_stated_unit(formulas.any(statement.value), statement)
                return ex.Named(value.kind, name, value, formulas.written(statement.value))

    def _in_stated_unit(self, value: Expr, statement: syntax.Let | syntax.Fact) -> Expr:
        if isinstance(statement, syntax.Let) or statement.unit is None:
            return value
        kind = Kind("number", unit_of(statement.unit, self.own_units))
        number = as_number(value, statement.value)
        require_same_unit(Operand(number.kind, statement.value), Operand(kind, statement.unit))
        return ex.InUnit(kind, number)

    def _input(self, name: str, statement: syntax.Input) -> Input:
        if name not in self.inputs:
            self.inputs[name] = declare_input(statement, self.declared[name].side, self.own_units)
        return self.inputs[name]

    def _with_assumption(self, wanted: Input, statement: syntax.Input, side: Side) -> Expr:
        given = ex.Variable(wanted.kind, wanted.name)
        if statement.assume is None:
            return given
        assumed = self.formulas(side).any(statement.assume, wanted.kind)
        if wanted.kind.sort == "number":
            assumed = as_number(assumed, statement.assume)
            require_same_unit(Operand(wanted.kind, statement.name), Operand(assumed.kind, statement.assume))
        elif assumed.kind.sort != "nothing" and not assumed.kind.is_among(wanted.kind):
            message = f"This is not one of the values of {wanted.name}."
            raise Mistake("type", message, statement.assume.place, "Assume one of them.")
        return ex.Otherwise(wanted.kind, given, ex.Assumed(wanted.kind, wanted.name, assumed))
