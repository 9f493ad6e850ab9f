"""Compiles the `part` statements, and sums over the parts."""

from collections.abc import Callable, Mapping
from typing import Protocol

from configurator.compiler.formulas import arithmetic
from configurator.compiler.formulas.arithmetic import as_number
from configurator.compiler.formulas.interpolation import NO_TEXT
from configurator.compiler.formulas.typecheck import TypeChecker
from configurator.compiler.loading.expand import Expansion
from configurator.compiler.report import AlreadyReported, Report
from configurator.compiler.sides import Side
from configurator.compiler.statements.links import compile_link, require_unique_names
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Operation
from configurator.model.family import AssemblyPart, Family, count_bom_lines
from configurator.model.kinds import NUMBER, TRUTH
from configurator.model.values import NO_FIGURE
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Formula, Name
from configurator.wording import series

MAX_LINES = 10_000
"""This limits one variant's parts list, including the parts of its parts."""

FamilyResolver = Callable[[Name], Family]


class _PartContext(Protocol):
    expansion: Expansion
    report: Report
    resolve_family: FamilyResolver

    def formulas(self, side: Side) -> TypeChecker: ...

    def inputs_read_by(self, expr: Expr) -> list[str]: ...


class PartsCompiler:
    """Compiles the parts on first use, since a formula may sum over them."""

    def __init__(self, definitions: _PartContext) -> None:
        self._definitions = definitions
        self._statements = definitions.expansion.of(syntax.AssemblyPart)
        self._compiled: dict[str, AssemblyPart] | None = None
        self._is_compiling = False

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
        part = AssemblyPart(
            name=side.qualify(statement.name.text),
            label=formulas.sentence(statement.label),
            stated_quantity=_compile_quantity(statement, formulas),
            source=formulas.source(statement.source) or NO_TEXT,
            place=statement.name.place,
            link=compile_link(statement.settings, statement.name.place, other, formulas) if other else None,
            figures={} if other else _compile_figures(statement, formulas),
        )
        read = (name for each in (*part.formulas, part.source) for name in self._definitions.inputs_read_by(each))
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
        shares = {name: _contribution(part, figure) for name, part in parts.items()}
        _require_one_unit(shares, figure)
        return arithmetic.fold(Operation.ADD, list(shares.values()))


def _compile_figures(statement: syntax.AssemblyPart, formulas: TypeChecker) -> dict[str, Expr]:
    require_unique_names(statement.settings)
    return {each.name.text: _compile_number(each.value, formulas) for each in statement.settings}


def _compile_number(node: Formula, formulas: TypeChecker) -> Expr:
    return as_number(formulas.finish(formulas.compile(node), node), node)


def _compile_quantity(statement: syntax.AssemblyPart, formulas: TypeChecker) -> Expr:
    """The quantity is zero if it reads an absent option, but not if the catalogue lacks a figure."""
    stated = _compile_number(statement.quantity, formulas)
    kind = stated.kind if stated.kind.sort == "number" else NUMBER
    quantity = ex.IfAbsent(kind, stated, 0)
    guard = formulas.guard(statement.when)
    return ex.If(kind, ex.IfAbsent(TRUTH, guard, False), quantity, ex.Constant(kind, 0)) if guard else quantity


def _contribution(part: AssemblyPart, figure: Name) -> Expr:
    each = _figure_of(part, figure)
    amount = each if each.kind.sort == "nothing" else arithmetic.product(part.quantity, Operation.MULTIPLY, each)
    return ex.If(amount.kind, part.is_there, amount, ex.Constant(amount.kind, 0))


def _figure_of(part: AssemblyPart, figure: Name) -> Expr:
    """Returns the part's figure. A missing one is never taken for zero, which would give a wrong sum."""
    name = figure.text
    if part.link is None:
        if name not in part.figures:
            hint = f"Give it one after its quantity, be it zero: with {name} = …"
            raise Mistake("part", f"The part {part.name} has no {name}.", figure.place, hint)
        return part.figures[name]
    other = part.link.family
    fact = other.facts.get(name)
    if fact is None or fact.value.kind.sort != "number" or not fact.value.reads <= other.options.keys():
        message = f"The part {part.name} has no {name}."
        raise Mistake("part", message, figure.place, f"Give {other.id} a fact {name}: a number that needs no input.")
    kind = fact.value.kind
    shown = ex.If(kind, ex.Applies(TRUTH, fact.guard), fact.value, ex.Constant(kind, NO_FIGURE)) if fact.guard else None
    # An option that the part lacks leaves it without a figure too.
    return ex.IfAbsent(kind, part.link.in_our_terms(shown or fact.value), NO_FIGURE)


def _require_one_unit(shares: Mapping[str, Expr], figure: Name) -> None:
    kinds = {name: each.kind for name, each in shares.items() if each.kind.sort == "number"}
    units = {kind.unit.dimension: (name, kind.describe()) for name, kind in kinds.items()}
    if len(units) > 1:
        (first, first_unit), (second, second_unit), *_ = units.values()
        message = f"The {figure.text} of {first} is {first_unit}, but that of {second} is {second_unit}."
        raise Mistake("unit", message, figure.place, "Only like things can be added.")
