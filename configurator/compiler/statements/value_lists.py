"""Expands the value list of an option or an input: single values, ranges, decade series and table columns."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from types import MappingProxyType
from typing import Any, NamedTuple

from configurator.compiler.formulas.arithmetic import Operand, amount_of, require_same_unit, unit_of
from configurator.compiler.formulas.names import NameResolver
from configurator.errors import Mistake
from configurator.model.days import Period
from configurator.model.free_texts import FreeText
from configurator.model.kinds import Choice, Kind, is_numeral
from configurator.model.options import Nothing
from configurator.model.steps import MOST_WRITTEN_OUT, Progression, Steps
from configurator.model.tables import Band, Table
from configurator.model.unit_table import with_larger_prefixes
from configurator.model.units import Unit
from configurator.model.values import ABSENT, Number, decade_of, number
from configurator.syntax import option_parts
from configurator.syntax.formulas import Name, Quantity, Text
from configurator.syntax.source import Node
from configurator.wording import did_you_mean

MAX_VALUES = MOST_WRITTEN_OUT
MAX_STEPS = 10**12
LONGEST_LIST = 100
"""Ranges with more values than this are kept as `Steps`, which the engine treats as intervals."""
_NAME_OF_NOTHING = "none"


class ValueList(NamedTuple):
    kind: Kind
    values: Sequence[Any]
    nothing: Nothing | None = None
    of_other_days: Mapping[Any, list[Period]] = MappingProxyType({})
    """These values come only from dated rows that are not in effect. Each has the periods of its rows."""
    named: Choice | None = None
    free_text: FreeText | None = None


class _ColumnCells(NamedTuple):
    kind: Kind
    cells: list[Any]
    """There is one cell for each row, and a dash is `None`."""

    @property
    def values(self) -> list[Any]:
        return [cell for cell in dict.fromkeys(self.cells) if cell is not None]


def as_user_input(value: Name | Text | Quantity) -> str:
    """Returns a value from a rule file as a user would type it."""
    if isinstance(value, Text):
        return value.content
    if isinstance(value, Quantity) and "." in value.numeral.text:
        # In a rule file a point is always a decimal point; a further zero says so.
        return value.text.replace(value.numeral.text, f"{value.numeral.text}0", 1)
    return value.text


def quantities_in(item: option_parts.Item) -> list[Quantity]:
    written: list[Node | None] = []
    match item:
        case option_parts.Value():
            written = [item.spelling]
        case option_parts.Range():
            written = [item.low, item.high, item.step]
        case option_parts.Series():
            written = [item.low, item.high]
    return [each for each in written if isinstance(each, Quantity)]


def compile_values(node: option_parts.Values, names: NameResolver) -> ValueList:
    """A unit, a range or a column of numbers makes the values numbers. Otherwise they are texts, even 10 and 20."""
    measured = [operand for item in node.items for operand in _operands_with_units(item, names)]
    if not measured and not any(isinstance(item, option_parts.Range | option_parts.Series) for item in node.items):
        return compile_texts(node, names)
    for operand in measured:
        require_same_unit(measured[0], operand)
    kind = measured[0].kind if measured else Kind("number")
    if any(isinstance(item, option_parts.Series) for item in node.items):
        kind = kind._replace(unit=with_larger_prefixes(kind.unit))
    words = [item for item in node.items if not _is_measured(item)]
    values = _expand_numbers(list(filter(_is_measured, node.items)), kind.unit, names)
    nothing = _blank_choice(node)
    if len(words) > 1:
        hint = "List every value without a unit, or move the words to an option of their own."
        raise Mistake("type", "A list of measures can hold one value that is no number.", words[1].place, hint)
    if nothing:
        kind = kind._replace(when_absent=nothing.label or nothing.value)
        return ValueList(kind, values, Nothing(ABSENT, nothing.value))
    if words:
        (named,) = _choices_of(words[0], names)
        return ValueList(kind._replace(when_absent=named.label or named.name or named.value), values, named=named)
    return ValueList(kind, values)


def _is_measured(item: option_parts.Item) -> bool:
    return not isinstance(item, option_parts.Value) or isinstance(item.spelling, Quantity)


def with_values_of_other_days(listed: ValueList, node: option_parts.Values, names: NameResolver) -> ValueList:
    """Rules and old codes name a value on every day, so it stays in the list when its row has ended."""
    if isinstance(listed.values, Steps):
        return listed
    periods: dict[Any, list[Period]] = {}
    labels: dict[Any, str] = {}
    known = set(listed.values)
    for item in (each for each in node.items if isinstance(each, option_parts.ColumnValues)):
        table = names.table(item.source.table)
        if other := table.other_days:
            for value, place in zip(_cells_of(other, item.source.column.text.lower()), other.lines, strict=True):
                if value not in known and value is not None and type(value) is not Band:
                    periods.setdefault(value, []).append(table.periods[place])
            labels |= _labels(other, item)
    kind = listed.kind
    if kind.sort == "number":
        numbers = {
            number(value) if isinstance(value, str) else value: each
            for value, each in periods.items()
            if not isinstance(value, str) or is_numeral(value)
        }
        periods = {value: each for value, each in numbers.items() if value not in known}
        return listed._replace(values=tuple(sorted([*known, *periods])), of_other_days=periods)
    more = {value: Choice(value, "", labels.get(value, "")) for value in periods}
    kind = kind._replace(choices={**(kind.choices or {}), **more})
    return ValueList(kind, kind.values, listed.nothing, periods)


def _operands_with_units(item: option_parts.Item, names: NameResolver) -> list[Operand]:
    if isinstance(item, option_parts.ColumnValues):
        kind = _read_column(item.source.table, item.source.column, names).kind
        return [Operand(kind, item.source)] if kind.sort == "number" else []
    return [Operand(Kind("number", _unit(each, item, names)), each) for each in quantities_in(item) if each.unit]


def _unit(quantity: Quantity, item: option_parts.Item, names: NameResolver) -> Unit:
    try:
        return unit_of(quantity.unit, names.own_units)
    except Mistake as mistake:
        if not (isinstance(item, option_parts.Value) and quantity.touches_unit):
            raise
        hint = f'If {quantity.text} is a word, put it in quotes: "{quantity.text}". {mistake.hint}'
        raise Mistake("unknown-unit", mistake.finding.message, mistake.finding.place, hint) from None


def _read_column(table_name: Name, name: Name, names: NameResolver) -> _ColumnCells:
    table = names.table(table_name)
    kinds = {**table.keys, **table.columns}
    column = name.text.lower()
    if column not in kinds:
        message = f"{table_name.text} has no column {name.text}."
        raise Mistake("unknown-name", message, name.place, did_you_mean(name.text, kinds, "columns"))
    found = _ColumnCells(kinds[column], _cells_of(table, column))
    if not (found.values or table.other_days) or Band in map(type, found.values):
        message = f"The column {name.text} is empty, or holds bands."
        raise Mistake("type", message, name.place, "Name a column that has one value in each row.")
    return found


def _cells_of(table: Table, column: str) -> list[Any]:
    position = [*table.keys, *table.columns].index(column)
    return [row[position] for row in table.rows]


def _check_count(count: int, item: Node) -> None:
    if count > MAX_VALUES:
        hint = "Only a range may have more. Write ranges that do not overlap, such as 1 to 500000 mm."
        raise Mistake("limit", f"An option may have {MAX_VALUES} values; this has {count}.", item.place, hint)


# The value that is written as nothing


def _is_blank(item: option_parts.Item) -> bool:
    return isinstance(item, option_parts.Value) and isinstance(item.spelling, Text) and not item.spelling.content


def _blank_choice(node: option_parts.Values) -> Choice | None:
    """Returns the value that is written as nothing. It goes by its name, since an empty text cannot be chosen."""
    found = [item for item in node.items if isinstance(item, option_parts.Value) and _is_blank(item)]
    if not found:
        return None
    item, *others = found
    if others:
        raise Mistake("duplicate-value", "Two values are written as nothing.", others[0].place, "Remove one.")
    return Choice(item.name.text if item.name else _NAME_OF_NOTHING, "", item.label.content if item.label else "")


# Numbers


def _expand_numbers(items: Sequence[option_parts.Item], unit: Unit, names: NameResolver) -> Sequence[Number]:
    expanded = [(item, _expand_item(item, unit, names)) for item in items]
    progressions = sorted(each for _, own in expanded for each in own)
    is_written_here = all(isinstance(item, option_parts.Value | option_parts.Range) for item in items)
    are_apart = all(lower.last < higher.first for lower, higher in pairwise(progressions))
    if is_written_here and are_apart and sum(each.length for each in progressions) > LONGEST_LIST:
        return Steps(progressions)
    numbers: set[Number] = set()
    for item, own in expanded:
        _check_count(len(numbers) + sum(each.length for each in own), item)
        found = [number for each in own for number in each.numbers()]
        if twice := numbers.intersection(found):
            raise Mistake("duplicate-value", f"{unit.show(min(twice))} is listed twice.", item.place, "Remove one.")
        numbers.update(found)
    return tuple(sorted(numbers))


def _singly(numbers: Iterable[Number]) -> list[Progression]:
    return [Progression(each, 1, 1) for each in numbers]


def _expand_item(item: option_parts.Item, unit: Unit, names: NameResolver) -> list[Progression]:
    def value_of(quantity: Quantity) -> Number:
        return unit_of(quantity.unit, names.own_units, default=unit).to_base(amount_of(quantity))

    match item:
        case option_parts.Value(spelling=Quantity() as quantity, name=None, label=None):
            return _singly([value_of(quantity)])
        case option_parts.Range(step=None):
            return [_progression(item, value_of(item.low), value_of(item.high), unit.factor, unit)]
        case option_parts.Range(step=Quantity() as step):
            size = unit_of(step.unit, names.own_units, default=unit).as_difference().to_base(amount_of(step))
            return [_progression(item, value_of(item.low), value_of(item.high), size, unit)]
        case option_parts.Series():
            return _singly(_expand_series(item, value_of(item.low), value_of(item.high), unit, names))
        case option_parts.ColumnValues(source=source, labels=None):
            column = _read_column(source.table, source.column, names)
            if column.kind.sort == "number":
                return _singly(column.values)
    hint = "Either give only numbers and ranges, or list every value without a unit."
    raise Mistake("type", "A list of measures cannot hold names or labels.", item.place, hint)


def _require_ascending(item: Node, low: Number, high: Number) -> None:
    if low > high:
        raise Mistake("min-above-max", "The range starts above its end.", item.place, "Write the lower number first.")


def _progression(item: option_parts.Range, low: Number, high: Number, step: Number, unit: Unit) -> Progression:
    if item.step and step <= 0:
        raise Mistake("step", "A step must be above zero.", item.step.place, f"Write step {unit.after('1')}, or more.")
    _require_ascending(item, low, high)
    steps = Fraction(high - low) / step
    if steps > MAX_STEPS:
        raise Mistake("limit", f"A range may have {MAX_STEPS} steps.", item.place, "Use a larger step.")
    if steps.denominator != 1:
        message = f"Steps of {unit.as_difference().show(step)} do not reach {unit.show(high)}."
        hint = f"The last step lands on {unit.show(low + int(steps) * step)}. Change the end or the step."
        raise Mistake("step", message, item.place, hint)
    return Progression(low, step, int(steps) + 1)


def _expand_series(
    item: option_parts.Series, low: Number, high: Number, unit: Unit, names: NameResolver
) -> list[Number]:
    """Returns each figure times every power of ten, as far as the result lies within the range."""
    _require_ascending(item, low, high)
    if low <= 0 or unit.zero:
        raise Mistake("step", "Decades cannot start at or below zero.", item.low.place, "List a zero by itself.")
    figures = {
        figure / Fraction(10) ** decade_of(figure) for each in item.figures for figure in _series_figures(each, names)
    }
    decades = range(decade_of(unit.amount(low)), decade_of(unit.amount(high)) + 1)
    _check_count(len(figures) * (len(decades) - 1), item)
    every = (unit.to_base(figure * Fraction(10) ** decade) for decade in decades for figure in figures)
    found = sorted(value for value in every if low <= value <= high)
    if not found or (found[0], found[-1]) != (low, high):
        raise Mistake("step", "An end of this range is none of the figures.", item.place, "Change the end.")
    return found


def _series_figures(source: option_parts.ColumnName, names: NameResolver) -> list[Number]:
    column = _read_column(source.table, source.column, names)
    figures = [number(cell) if isinstance(cell, str) and is_numeral(cell) else cell for cell in column.values]
    if column.kind.unit.dimension or any(isinstance(each, str) or each <= 0 for each in figures):
        hint = "Name a column of plain numbers above zero, such as 1.0, 2.2 and 4.7."
        raise Mistake("type", f"{source.text} cannot be repeated every decade.", source.place, hint)
    return figures


# Texts


def compile_texts(node: option_parts.Values, names: NameResolver | None) -> ValueList:
    """Without `names`, no value may come from a table."""
    choices: dict[str, Choice] = {}
    taken: set[str] = set()
    nothing = _blank_choice(node)
    for item in node.items:
        for choice in [nothing] if nothing and _is_blank(item) else _choices_of(item, names):
            spelt = [word for word in (choice.value, choice.name) if word]
            if twice := [word for word in spelt if word in taken]:
                raise Mistake("duplicate-value", f"{twice[0]} is listed twice.", item.place, "Remove one.")
            taken.update(spelt)
            choices[choice.value] = choice
        _check_count(len(choices), item)
    kind = Kind("text", choices=choices)
    return ValueList(kind, kind.values, Nothing(nothing.value, nothing.value) if nothing else None)


def _choices_of(item: option_parts.Item, names: NameResolver | None) -> Iterable[Choice]:
    if isinstance(item, option_parts.ColumnValues) and names:
        return _choices_from_table(item, names)
    if not isinstance(item, option_parts.Value) or any(quantity.unit for quantity in quantities_in(item)):
        hint = 'List each value, and put one such as "2Z" in quotes.'
        raise Mistake("type", "A list of words cannot hold a range or a unit.", item.place, hint)
    value = item.spelling.content if isinstance(item.spelling, Text) else re.sub("^- +", "-", item.spelling.text)
    if value != value.strip():
        hint = 'Put the space into the code. A value that is written as nothing is "".'
        raise Mistake("type", "A value cannot start or end with a space.", item.place, hint)
    return [Choice(value, item.name.text if item.name else "", item.label.content if item.label else "")]


def _choices_from_table(item: option_parts.ColumnValues, names: NameResolver) -> list[Choice]:
    column = _read_column(item.source.table, item.source.column, names)
    if column.kind.sort != "text":
        raise Mistake("type", "A list of words cannot hold a range or a unit.", item.place, "Name a column of texts.")
    if item.labels:
        _read_column(item.source.table, item.labels, names)
    labels = _labels(names.table(item.source.table), item)
    return [Choice(value, "", labels.get(value, "")) for value in column.values]


def _labels(table: Table, item: option_parts.ColumnValues) -> dict[Any, str]:
    """The first row of a value gives its label."""
    column = item.labels.text.lower() if item.labels else ""
    kind = {**table.keys, **table.columns}.get(column)
    if kind is None:
        return {}
    pairs = list(zip(_cells_of(table, item.source.column.text.lower()), _cells_of(table, column), strict=True))
    return {value: kind.show(label) for value, label in reversed(pairs) if label is not None}
