"""Compiles the `part` statements, and sums over the parts."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Protocol

from configurator.compiler.formulas import arithmetic
from configurator.compiler.formulas.arithmetic import as_number
from configurator.compiler.formulas.counts import as_count
from configurator.compiler.formulas.interpolation import NO_TEXT
from configurator.compiler.formulas.typecheck import TypeChecker
from configurator.compiler.loading.expand import Expansion
from configurator.compiler.periods import compile_period
from configurator.compiler.report import AlreadyReported, Report
from configurator.compiler.sides import Side
from configurator.compiler.statements.links import compile_link, require_unique_names
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.amounts import ONE_PIECE, Amount, is_count
from configurator.model.days import Calendar
from configurator.model.expressions import Expr, Operation
from configurator.model.family import MAX_LINES, AssemblyPart, FamilyRef, RecursiveFigure, count_bom_lines
from configurator.model.kinds import NOTHING, NUMBER, TRUTH, Kind
from configurator.model.operations import may_lack_a_figure
from configurator.model.unit_names import OwnUnits
from configurator.model.units import Unit
from configurator.model.values import NO_FIGURE, exact
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Formula, Name, Quantity
from configurator.wording import series

_NO_FIGURE = ex.Constant(NOTHING, NO_FIGURE)


class FamilyResolver(Protocol):
    def __call__(self, name: Name, is_successor: bool = False) -> FamilyRef | None:
        """Returns `None` if only an outline is being compiled, and the family is one of those that wait for it."""


class _PartContext(Protocol):
    expansion: Expansion
    report: Report
    resolve_family: FamilyResolver
    calendar: Calendar
    own_units: OwnUnits

    def formulas(self, side: Side) -> TypeChecker: ...

    def inputs_read_by(self, expr: Expr) -> list[str]: ...


class PartsCompiler:
    """Compiles the parts on first use, since a formula may sum over them."""

    def __init__(self, definitions: _PartContext) -> None:
        self._definitions = definitions
        self._statements = definitions.expansion.of(syntax.AssemblyPart)
        self._compiled: dict[str, AssemblyPart] | None = None
        self._is_compiling = False
        self._left_out_of_outline: set[str] = set()

    def is_quantity(self, name: str) -> bool:
        """Tells whether some part has this name as its whole quantity."""
        quantities = [(each.quantity, side) for each, side in self._statements if isinstance(each.quantity, Name)]
        return any(self._definitions.formulas(side).names.find(node.text) == name for node, side in quantities)

    @cached_property
    def listed_for(self) -> Amount:
        """The amount of the product that the parts make up."""
        for heading, _ in self._definitions.expansion.of(syntax.Family)[:1]:
            with self._definitions.report.collecting(heading):
                return (
                    _compile_amount(heading.parts_per, self._definitions.own_units) if heading.parts_per else ONE_PIECE
                )
        return ONE_PIECE

    def all(self) -> Mapping[str, AssemblyPart]:
        if self._compiled is None:
            self._is_compiling = True
            self._compiled = self._compile_all()
            self._is_compiling = False
        return self._compiled

    def _compile_all(self) -> dict[str, AssemblyPart]:
        report = self._definitions.report
        parts: dict[str, AssemblyPart] = {}
        for statement, side in self._statements:
            with report.collecting(statement):
                part = self._compile_part(statement, side)
                if first := parts.get(part.name):
                    hint = f"The first stands in {first.place.file}, line {first.place.line}. Rename one."
                    raise Mistake("duplicate-name", f"The part {part.name} is listed twice.", part.place, hint)
                parts[part.name] = part
        if count_bom_lines(parts) > MAX_LINES:
            message = f"With the parts of its parts, a parts list may have {MAX_LINES} lines."
            report.error("limit", message, self._statements[0][0].place, "Give like parts one line and a quantity.")
        return parts

    def _compile_part(self, statement: syntax.AssemblyPart, side: Side) -> AssemblyPart:
        formulas = self._definitions.formulas(side)
        other = self._definitions.resolve_family(statement.family) if statement.family else None
        name, quantity = side.qualify(statement.name.text), _compile_quantity(statement, formulas)
        if statement.family and other is None:
            self._left_out_of_outline.add(name)
        is_in_effect = self._definitions.calendar.is_in(compile_period(statement.period))
        part = AssemblyPart(
            name=name,
            label=formulas.sentence(statement.label),
            # On other days it is still there as a column of an export, and for `diff`.
            stated_quantity=quantity if is_in_effect else ex.Constant(quantity.kind, 0),
            source=formulas.source(statement.source) or NO_TEXT,
            place=statement.name.place,
            link=compile_link(statement.settings, statement.name.place, other, formulas) if other else None,
            figures={} if statement.family else _compile_figures(statement, formulas),
        )
        read = (
            name for each in (*part.formulas, quantity, part.source) for name in self._definitions.inputs_read_by(each)
        )
        if inputs := sorted(set(read)):
            message = f"What a variant is made of cannot depend on the input {series(inputs)}."
            raise Mistake("type", message, part.place, "Use options and tables.")
        if statement.source is None:
            message = f"The part {statement.name.text} does not say where it comes from."
            self._definitions.report.warn("no-source", message, part.place, 'Add the parts list: source "Table 1"')
        return part

    def total(self, figure: Name) -> Expr:
        """Builds the sum of each part's figure times its quantity."""
        if self._is_compiling:
            message = "A part cannot depend on a sum over the parts."
            raise Mistake("circle", message, figure.place, "Break the circle.")
        parts = self.all()
        if len(parts) < len(self._statements) or self._definitions.report.has_errors_elsewhere:
            raise AlreadyReported
        if not parts:
            raise Mistake("part", "This family lists no parts.", figure.place, 'Add one: part lid "Lid": 1')
        shares = {
            name: _NO_FIGURE if name in self._left_out_of_outline else self._contribution(part, figure)
            for name, part in parts.items()
        }
        _require_one_unit(shares, figure)
        return _per(arithmetic.fold(Operation.ADD, list(shares.values())), self.listed_for)

    def _contribution(self, part: AssemblyPart, figure: Name) -> Expr:
        each = _figure_of(part, figure)
        unit = part.quantity.kind.unit
        if each.kind.unit.decimals is not None and not is_count(unit):
            message = f"The part {part.name} is measured in {unit.name}, but its {figure.text} is that of one piece."
            rate = f"{each.kind.unit.name}/{unit.name}"
            hint = f"Give it in {rate}. A family that sums it needs: with parts per 1 {unit.name}"
            self._definitions.report.warn("per-piece", message, part.place, hint)
        amount = arithmetic.product(part.quantity, Operation.MULTIPLY, each)
        return ex.If(amount.kind, part.is_there, amount, ex.Constant(amount.kind, 0))


def _compile_amount(node: Quantity, own_units: OwnUnits) -> Amount:
    unit = arithmetic.unit_of(node.unit, own_units)
    if arithmetic.amount_of(node) <= 0 or unit.zero:
        raise Mistake("part", "Parts are listed for an amount above zero.", node.place, "Write: with parts per 1 m")
    return Amount(unit.to_base(arithmetic.amount_of(node)), unit)


def _per(total: Expr, amount: Amount) -> Expr:
    """Turns the figure of an amount into a rate, such as EUR/m, or into the figure of one piece."""
    if amount == ONE_PIECE or total.kind.sort == "nothing":
        return total
    above, below = total.kind.unit, amount.unit
    rate = arithmetic.product(total, Operation.DIVIDE, ex.Constant(Kind("number", below), amount.number))
    unit = Unit(
        f"{above.name or 1}/{below.name}", exact(Fraction(above.factor, below.factor)), rate.kind.unit.dimension
    )
    return ex.InUnit(Kind("number", unit), rate) if below.dimension else rate


def _compile_figures(statement: syntax.AssemblyPart, formulas: TypeChecker) -> dict[str, Expr]:
    require_unique_names(statement.settings)
    return {each.name.text: _compile_number(each.value, formulas) for each in statement.settings}


def _compile_number(node: Formula, formulas: TypeChecker) -> Expr:
    return as_number(formulas.finish(formulas.compile(node), node), node)


def _compile_quantity(statement: syntax.AssemblyPart, formulas: TypeChecker) -> Expr:
    """The quantity is zero if it reads an absent option, but not if the catalogue lacks a figure."""
    node = statement.quantity
    stated = formulas.finish(as_count(as_number(formulas.compile(node), node)), node)
    kind = stated.kind if stated.kind.sort == "number" else NUMBER
    quantity = ex.IfAbsent(kind, stated, 0)
    guard = formulas.guard(statement.when)
    if guard is None:
        return quantity
    zero = ex.Constant(kind, 0)
    if may_lack_a_figure(guard):
        # None of a part is none, whether its `when` is known or not.
        guard = ex.all_of(guard, ex.negation(ex.IsStandard(TRUTH, quantity, zero)))
    return ex.If(kind, ex.IfAbsent(TRUTH, guard, False), quantity, zero)


def _figure_of(part: AssemblyPart, figure: Name) -> Expr:
    """Returns the part's figure. A missing one is never taken for zero, which would give a wrong sum."""
    name = figure.text
    if part.link is None:
        if name not in part.figures:
            hint = f"Give it one after its quantity, be it zero: with {name} = …"
            raise Mistake("part", f"The part {part.name} has no {name}.", figure.place, hint)
        return part.figures[name]
    link, other = part.link, part.link.family
    fact = other.facts.get(name)
    if (
        fact is None
        or fact.value.kind.sort not in ("number", "nothing")
        or not fact.value.reads <= other.options.keys()
    ):
        message = f"The part {part.name} has no {name}."
        raise Mistake("part", message, figure.place, f"Give {other.id} a fact {name}: a number that needs no input.")
    theirs = other.exact_figure(name)
    if link.target.leads_back:
        value: Expr = ex.Call(theirs.kind, RecursiveFigure(link, name), tuple(link.values.values()))
    else:
        value = link.in_our_terms(theirs)
    return ex.If(value.kind, ex.Applies(TRUTH, ex.any_of(*link.misfits)), _NO_FIGURE, value) if link.misfits else value


def _require_one_unit(shares: Mapping[str, Expr], figure: Name) -> None:
    kinds = {name: each.kind for name, each in shares.items() if each.kind.sort == "number"}
    units = {kind.unit.dimension: (name, kind.describe()) for name, kind in kinds.items()}
    if len(units) > 1:
        (first, first_unit), (second, second_unit), *_ = units.values()
        message = f"The {figure.text} of {first} is {first_unit}, but that of {second} is {second_unit}."
        raise Mistake("unit", message, figure.place, "Only like things can be added.")
