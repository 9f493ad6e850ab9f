"""Compiles the `unit` statements. Derived units are compiled in topological order, so they may come in any order."""

from configurator.compiler.formulas.arithmetic import amount_of, unit_of
from configurator.compiler.report import Report
from configurator.errors import Mistake
from configurator.model.currencies import CURRENCIES
from configurator.model.unit_names import OwnUnits
from configurator.model.units import Unit
from configurator.syntax import statements as syntax


def compile_units(statements: list[syntax.Unit], report: Report) -> OwnUnits:
    units = {each.name.text: Unit(each.name.text, 1, ((each.name.text, 1),)) for each in statements}
    waiting = _derived_statements(statements, report)
    while waiting:
        ready = [each for each in waiting.values() if not _dependencies(each) & waiting.keys()]
        for statement in ready or list(waiting.values()):
            del waiting[statement.name.text]
            with report.collecting(statement):
                units[statement.name.text] = _derive_unit(statement, units, is_in_a_circle=not ready)
    return units


def _derived_statements(statements: list[syntax.Unit], report: Report) -> dict[str, syntax.Unit]:
    firsts: dict[str, syntax.Unit] = {}
    for statement in statements:
        name = statement.name
        first = firsts.setdefault(name.text, statement)
        if first is not statement and (first.size or statement.size):
            hint = f"It is first declared in {first.place.file}, line {first.place.line}. Keep one."
            report.error("duplicate-name", f"The unit {name.text} is declared twice.", name.place, hint)
    return {name: statement for name, statement in firsts.items() if statement.size}


def _dependencies(statement: syntax.Unit) -> set[str]:
    written = statement.size.unit.text if statement.size and statement.size.unit else ""
    return {name for word in written.split("/") for name in (word, word.rstrip("234²³⁴"))}


def _derive_unit(statement: syntax.Unit, units: OwnUnits, is_in_a_circle: bool) -> Unit:
    name, size = statement.name, statement.size
    assert size
    if is_in_a_circle:
        message = f"The unit {name.text} is defined by itself, or by one that is."
        raise Mistake("circle", message, name.place, "Break the circle.")
    if amount_of(size) <= 0:
        raise Mistake("unit", "A unit must be larger than zero.", size.place, "Write how many of the other it is.")
    other = unit_of(size.unit, units)
    if other.decimals is not None and name.text in CURRENCIES:
        hint = f"Keep a price in each, or name the rate: let rate = 1.1 {name.text}/{other.name}"
        raise Mistake("unit", "Currencies are never converted into each other.", size.place, hint)
    if other.zero:
        raise Mistake("unit", f"No unit can be derived from {other.name}.", size.place, "Derive it from °C.")
    return Unit(name.text, other.to_base(amount_of(size)), other.dimension)
