"""The symbol table of a family that is being compiled.

All names are declared first. Each definition is compiled on first use and memoised, so statements may come in any
order. A name that is met again while it is being compiled is reported as a cycle.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from configurator.compiler.formulas.arithmetic import Operand, as_number, require_same_unit, unit_of
from configurator.compiler.formulas.counts import as_count
from configurator.compiler.formulas.names import Meaning, NameResolver, Sort
from configurator.compiler.formulas.typecheck import FormulaContext, TypeChecker
from configurator.compiler.loading.expand import Expansion
from configurator.compiler.loading.sources import Sources
from configurator.compiler.report import AlreadyReported, Report
from configurator.compiler.sides import Side
from configurator.compiler.statements.options import (
    compile_dependent,
    compile_input_value,
    declare_input,
    declare_member,
    declare_option,
    declare_set,
    special_value,
)
from configurator.compiler.statements.parts import FamilyResolver, PartsCompiler
from configurator.compiler.statements.spellings import apply_spellings, digit_count
from configurator.compiler.statements.units import compile_units
from configurator.errors import Mistake, errors_among
from configurator.model import expressions as ex
from configurator.model.days import Calendar
from configurator.model.expressions import Expr
from configurator.model.kinds import Kind
from configurator.model.options import Option, OptionSet
from configurator.model.sizing import Input
from configurator.model.tables import Table
from configurator.syntax import option_parts
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Column, Name
from configurator.tables.building import ONLY_COLUMN, TableBuilder
from configurator.wording import Guess, did_you_mean

S = TypeVar("S", bound=syntax.Statement)
T = TypeVar("T")
DeclaringStatement = syntax.Table | syntax.Option | syntax.Input | syntax.Let | syntax.Fact
_SORTS = {
    syntax.Table: Sort.TABLE,
    syntax.Option: Sort.OPTION,
    syntax.Input: Sort.INPUT,
    syntax.Let: Sort.FORMULA,
    syntax.Fact: Sort.FORMULA,
}


class Declaration(NamedTuple):
    statement: DeclaringStatement
    side: Side
    name: Name
    member_label: str = ""
    """It is set only for a yes/no option that stands for one value of an `any of` option."""


class Definitions:
    """Implements `Namespace` for a family that is being compiled."""

    def __init__(
        self,
        expansion: Expansion,
        report: Report,
        sources: Sources,
        resolve_family: FamilyResolver,
        calendar: Calendar,
    ) -> None:
        self.expansion = expansion
        self.report = report
        self.own_units = compile_units([unit for unit, _ in expansion.of(syntax.Unit)], report)
        self.declared: dict[str, Declaration] = {}
        self.bindings: dict[str, Meaning] = {}
        self.options: dict[str, Option] = {}
        self.sets: dict[str, OptionSet] = {}
        self._spelling_started: set[str] = set()
        self.inputs: dict[str, Input] = {}
        self.failed: set[str] = set()
        self.used: set[str] = set()
        self.sides: dict[str, dict[str, Side]] = {}
        self.formula_context = FormulaContext(report.findings)
        self.calendar = calendar
        self.resolve_family = resolve_family
        self.parts = PartsCompiler(self)
        self._accepts = expansion.of(syntax.Accept)
        self._sources = sources
        self._definition_stack: list[str] = []
        for statement, side in expansion.statements:
            if isinstance(statement, DeclaringStatement):
                self._declare(statement, side)

    def names(self, side: Side) -> NameResolver:
        return NameResolver(self, side)

    def formulas(self, side: Side) -> TypeChecker:
        return TypeChecker(NameResolver(self, side), self.formula_context)

    def compile_all(self, wanted: type[S], compile_one: Callable[[S, Side, "Definitions"], T]) -> list[T]:
        """Compiles every statement of one type. Those with a mistake are reported and left out."""
        found = []
        for statement, side in self.expansion.of(wanted):
            with self.report.collecting(statement):
                found.append(compile_one(statement, side, self))
        return found

    @property
    def files(self) -> set[str]:
        """Returns the family's rule files and table files."""
        tables = self.expansion.of(syntax.Table)
        return self.expansion.files | {self.file_of(table) for table, _ in tables}

    def file_of(self, table: syntax.Table) -> str:
        return self._sources.file_of(table)

    def inputs_read_by(self, expr: Expr) -> list[str]:
        return sorted(expr.reads & self.inputs.keys())

    # The Namespace protocol

    def sort_of(self, name: str) -> Sort | None:
        if name in self.sets:
            return Sort.SET
        declaration = self.declared.get(name)
        return _SORTS[type(declaration.statement)] if declaration else None

    def sides_of(self, stem: str) -> Mapping[str, Side]:
        return self.sides.get(stem, {})

    def is_from_block(self, name: str) -> bool:
        return name in self.declared and bool(self.declared[name].side.levels)

    def is_optional(self, name: str) -> bool:
        return name not in self.options or self.options[name].may_be_absent

    def resolve(self, name: str) -> Meaning:
        self.used.add(name)
        return self.define(name)

    def option(self, name: str) -> Option:
        """Returns the option with its spellings. They need a second step, since their formula reads the option."""
        self.define(name)
        statement, side, _, member_label = self.declared[name]
        if name not in self._spelling_started and isinstance(statement, syntax.Option) and not member_label:
            self._spelling_started.add(name)
            with self.report.collecting(statement):
                synonyms = self._synonym_statements(name)
                self.options[name] = apply_spellings(self.options[name], statement, self.formulas(side), synonyms)
        return self.options[name]

    def _synonym_statements(self, name: str) -> list[tuple[syntax.Accept, Side]]:
        return [
            (accept, side)
            for accept, side in self._accepts
            if isinstance(accept.where, syntax.Synonym) and self.names(side).find(accept.where.option.text) == name
        ]

    def given_value(self, name: str) -> Expr | None:
        statement = self.declared[name].statement
        if isinstance(statement, syntax.Input):
            # The assumption is not compiled here, since that may itself ask whether the input is given.
            return ex.Variable(self._declare_input(name, statement).kind, name)
        if isinstance(statement, syntax.Option) and name not in self.sets:
            value = self.define(name)
            return value if isinstance(value, Expr) else None
        return None

    def sum_of_parts(self, figure: Name) -> Expr:
        return self.parts.total(figure)

    def maybe_declared(self, word: str) -> bool:
        return self.report.maybe_declared(word)

    def describe_unknown(self, word: str, side: Side, wanted: Sort | None) -> tuple[str, Guess]:
        message = f"Nothing is called {word}."
        if wanted is Sort.OPTION:
            return message, did_you_mean(word, [name for name in self.declared if name in self.options], "options")
        known = [each.name.text if each.side == side else name for name, each in self.declared.items()]
        return message, did_you_mean(word, known, "names")

    # Declaring and compiling names

    def _declare(self, statement: DeclaringStatement, side: Side) -> None:
        for node in statement.names if isinstance(statement, syntax.Table | syntax.Option) else [statement.name]:
            name = side.qualify(node.text)
            is_new = self._add(name, Declaration(statement, side, node))
            if side.levels:
                self.sides.setdefault(node.text, {})[name] = side
            if is_new and isinstance(statement, syntax.Option) and isinstance(statement.values, option_parts.AnyOf):
                self.failed.add(name)
                with self.report.collecting(statement):
                    self._declare_set(name, statement, statement.values)
                    self.failed.remove(name)

    def _add(self, name: str, declaration: Declaration) -> bool:
        """Declares the name, and returns whether it was free."""
        earlier = self.declared.setdefault(name, declaration)
        if earlier is not declaration:
            where = earlier.name.place
            hint = f"It is first declared in {where.file}, line {where.line}. Rename one."
            self.report.error("duplicate-name", f"{name} is declared twice.", declaration.name.place, hint)
        return earlier is declaration

    def _declare_set(self, name: str, statement: syntax.Option, values: option_parts.AnyOf) -> None:
        declaration = self.declared[name]
        options = self.bindings[name] = self.sets[name] = declare_set(name, statement, values)
        for value, member in options.members.items():
            self._add(member, declaration._replace(member_label=options.kind.show(value)))

    def define(self, name: str) -> Meaning:
        if name in self.bindings:
            return self.bindings[name]
        declaration = self.declared[name]
        if name in self._definition_stack:
            circle = [*self._definition_stack[self._definition_stack.index(name) :], name]
            message = f"{name} is defined by itself: {' → '.join(circle)}."
            raise Mistake("circle", message, declaration.name.place, "Break the circle.")
        if name not in self.failed:
            self._definition_stack.append(name)
            with self.report.collecting(declaration.statement):
                self.bindings[name] = self._compile_declaration(name, declaration)
            self._definition_stack.pop()
        if name not in self.bindings:
            self.failed.add(name)
            raise AlreadyReported
        return self.bindings[name]

    def _compile_declaration(self, name: str, declaration: Declaration) -> Meaning:
        statement, side, node, member_label = declaration
        match statement:
            case syntax.Table():
                self.report.tables.append(self._table(statement, node, self.number_columns(name)))
                return self.report.tables[-1]
            case syntax.Option() if member_label:
                self.options[name] = declare_member(name, member_label, statement, node, side)
                return ex.Variable(self.options[name].kind, name)
            case syntax.Option():
                self.options[name] = declare_option(statement, node, side, self.names(side), self.report)
                return self._value_of_option(self.options[name], statement, side)
            case syntax.Input():
                return self._apply_assumption(self._declare_input(name, statement), statement, side)
            case syntax.Let() | syntax.Fact():
                formulas = self.formulas(side)
                value = self._convert_to_stated_unit(formulas.compile(statement.value), statement)
                value = as_count(value) if self.parts.is_quantity(name) else value
                value = _mark_money(value, statement) if isinstance(statement, syntax.Fact) else value
                return ex.Named(value.kind, name, value, formulas.written(statement.value))

    def _table(self, statement: syntax.Table, name: Name, verbatim: set[str]) -> Table:
        settings = repr((name.text, statement.text, sorted(verbatim), self.own_units))
        if stored := self._sources.stored_table(statement, settings):
            return stored
        grid = self._sources.grid(statement, name)
        builder = TableBuilder(name.text, grid, statement, self.own_units, self.calendar, verbatim)
        table = builder.build()
        self.report.findings += [] if self._sources.passes_over_bad_cells else builder.findings
        if not errors_among(builder.findings):
            self._sources.store_table(statement, settings, table)
        return table

    def number_columns(self, table: str) -> set[str]:
        """Names the table's columns of article numbers, in which 100.206 is a text whatever the decimal mark."""
        found = set()
        for article, _ in self.expansion.of(syntax.Article):
            if article.lookup.table.text == table:
                found.add(article.number.name.text.lower() if isinstance(article.number, Column) else ONLY_COLUMN)
                found.update(also.column.text.lower() for also in article.others)
        return found

    def _value_of_option(self, option: Option, statement: syntax.Option, side: Side) -> Expr:
        if option.form == "special" and statement.standard:
            with self.report.collecting(statement):
                return special_value(compile_dependent(option, statement, self.formulas(side)))
        return ex.Variable(option.kind, option.name)

    def _convert_to_stated_unit(self, value: Expr, statement: syntax.Let | syntax.Fact) -> Expr:
        if isinstance(statement, syntax.Let) or statement.unit is None:
            return value
        unit = unit_of(statement.unit, self.own_units)
        number = as_number(value, statement.value)
        kind = Kind("number", unit.as_difference() if number.kind.unit.is_difference else unit)
        require_same_unit(Operand(number.kind, statement.value), Operand(kind, statement.unit))
        return ex.InUnit(kind, number)

    def _declare_input(self, name: str, statement: syntax.Input) -> Input:
        side = self.declared[name].side
        if name not in self.inputs:
            self.inputs[name] = declare_input(statement, side, self.names(side))
        return self.inputs[name]

    def _apply_assumption(self, wanted: Input, statement: syntax.Input, side: Side) -> Expr:
        given = ex.Variable(wanted.kind, wanted.name)
        if statement.assume is None:
            return given
        assumed = compile_input_value(wanted, statement, statement.assume, self.formulas(side))
        return ex.Otherwise(wanted.kind, given, ex.Assumed(wanted.kind, wanted.name, assumed))


def _mark_money(value: Expr, statement: syntax.Fact) -> Expr:
    unit = value.kind.unit
    if unit.decimals is None and statement.decimals:
        hint = "Round any other figure in its formula, as in round(weight, 0.1 kg)."
        raise Mistake("type", "Only an amount of money has a number of decimals.", statement.decimals.place, hint)
    if unit.decimals is None:
        return value
    return ex.MoneyFact(value.kind, value, unit._replace(decimals=digit_count(statement.decimals) or unit.decimals))
