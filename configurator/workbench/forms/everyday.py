"""The forms themselves. Each asks its questions, and returns the function that works out the change."""

from collections.abc import Callable
from datetime import date
from typing import Any

from configurator.errors import ConfiguratorError
from configurator.model.days import read_day
from configurator.model.numerals import TwoReadings, read_number
from configurator.model.options import Option
from configurator.model.values import Number
from configurator.syntax import statements
from configurator.tables.dated_rows import is_date_heading
from configurator.tables.money import currency_of
from configurator.workbench.forms import endings, new_options, new_values, number_ranges, raising, removal, renaming
from configurator.workbench.forms.proposal import Proposal
from configurator.workbench.forms.questionnaire import Questionnaire
from configurator.workbench.forms.removal import ChosenValue
from configurator.workbench.forms.subjects import FamilySource, OptionSource, RootSource
from configurator.workbench.rule_help.file_help import MOST_VALUES
from configurator.workbench.rule_help.scopes import TableName

Plan = Callable[[], Proposal]
_YEARS = range(1900, 3000)


def ask_form(ask: Questionnaire, root: RootSource, file: str) -> Plan:
    """`file` is the one that is open, whose family is offered first."""
    form = ask.choose("form", "What to do", {form.__name__.lstrip("_"): (title, form) for title, form in _FORMS})
    families = {name: (family.title, family) for name, family in root.families.items()}
    likely = next((name for name, family in root.families.items() if file == family.file), None)
    likely = likely or next((name for name, family in root.families.items() if file in family.definitions.files), "")
    return form(ask, ask.choose("family", "Family", families, likely))


# Questions that several forms ask


def _option(ask: Questionnaire, family: FamilySource, fits: Callable[[OptionSource], object] = bool) -> OptionSource:
    choices = {name: (option.label, option) for name, option in family.options.items() if fits(option)}
    return ask.choose("option", "Option", choices)


def _value_choices(option: OptionSource) -> dict[str, tuple[str, Any]]:
    def key(value: Any) -> str:
        return option.numeral(value) if option.is_number else str(value)

    def label(value: Any) -> str:
        shown = option.kind.show(value)
        return shown if option.is_number or shown == value else f"{shown} ({value})"

    return {key(value): (label(value), value) for value in option.values}


def _value(ask: Questionnaire, option: OptionSource, name: str, label: str, nothing: str = "") -> Callable[[], Any]:
    """`nothing` labels the answer `None`, if there is one. A number of a long range is typed, and read later."""
    if not option.is_number or len(option.values) <= MOST_VALUES:
        chosen = ask.choose(name, label, ({"": (nothing, None)} if nothing else {}) | _value_choices(option))
        return lambda: chosen
    typed = ask.text(name, label, _unit_hint(option), is_required=not nothing)

    def listed_number() -> Number | None:
        value = option.read_number(typed) if typed else None
        if typed and value not in option.values:
            raise ConfiguratorError(f"{option.label} does not have {typed}.")
        return value

    return listed_number


def _unit_hint(option: OptionSource) -> str:
    return f"In {option.kind.unit.name}" if option.kind.unit.name else ""


def _day(typed: str) -> date:
    day = read_day(typed)
    if day.year not in _YEARS:
        raise ConfiguratorError(f"The year {day.year} looks like a slip.")
    return day


# The forms


def _add_value(ask: Questionnaire, family: FamilySource) -> Plan:
    option = _option(ask, family, lambda each: not each.kind.is_yes_no)
    typed = ask.text("new", "New number" if option.is_number else "Letters in the code", _unit_hint(option))
    table = new_values.table_of_values(option)
    label = ""
    if not option.is_number and table is None:
        label = ask.text("label", "Name that customers read", is_required=False)
    cells = {
        at: ask.text(f"cell{at}", heading, "As in 2027-01-31" * is_date_heading(heading), is_required=False)
        for at, heading in enumerate(table.content.headings if table else ())
        if table and at not in table.key_columns
    }
    return lambda: new_values.add_value(option, typed, label, cells)


def _rename_value(ask: Questionnaire, family: FamilySource) -> Plan:
    option = _option(ask, family, lambda each: not each.is_number and not each.kind.is_yes_no)
    value = ask.choose("value", "Value", _value_choices(option))
    old = (option.kind.choices or {})[value].label
    label = ask.text("label", "Name that customers read", "This changes no code.", old, is_required=False)
    hint = "Leave this empty to keep the codes. Old orders are understood either way."
    letters = ask.text("letters", "New letters in the code", hint, is_required=False)
    return lambda: renaming.rename_value(option, value, label, letters)


def _remove_value(ask: Questionnaire, family: FamilySource) -> Plan:
    option = _option(ask, family)
    value = _value(ask, option, "value", "Value")
    return lambda: removal.remove_value(option, value())


def _change_range(ask: Questionnaire, family: FamilySource) -> Plan:
    option = _option(ask, family, number_ranges.ranges_of)
    ranges = {item.on_one_line: (item.on_one_line, item) for item in number_ranges.ranges_of(option)}
    item = ask.choose("range", "Range", ranges)
    now = number_ranges.limits_of(option, item)
    low = ask.text("low", "From", _unit_hint(option), option.numeral(now.low))
    high = ask.text("high", "To", default=option.numeral(now.high))
    step = ask.text("step", "In steps of", default=number_ranges.step_numeral(option, now.step))
    return lambda: number_ranges.change_range(option, item, low, high, step)


def _leave_out(ask: Questionnaire, family: FamilySource) -> Plan:
    option = _option(ask, family)
    value = _value(ask, option, "value", "Size to leave out")
    others = {
        name: (f"With one value of {each.label}", each) for name, each in family.options.items() if each is not option
    }
    everywhere: dict[str, tuple[str, OptionSource | None]] = {"": ("Everywhere", None)}
    other = ask.choose("other", "Where", everywhere | others)
    if other is None:
        return lambda: removal.remove_value(option, value())
    partner = _value(ask, other, "partner", other.label)
    return lambda: removal.refuse_values([ChosenValue(option, value()), ChosenValue(other, partner())])


def _end_value(ask: Questionnaire, family: FamilySource) -> Plan:
    option = _option(ask, family)
    value = _value(ask, option, "value", "Value")
    last = ask.text("day", "Last day", "Until then, customers see the day beside their code.", control="date")
    if option.is_set:
        return lambda: endings.end_value(option, value(), _day(last), None)
    successor = _value(ask, option, "successor", "Successor", nothing="None")
    return lambda: endings.end_value(option, value(), _day(last), successor())


def _end_family(ask: Questionnaire, family: FamilySource) -> Plan:
    last = ask.text("day", "Last day", "Until then, customers see the day beside their code.", control="date")
    choices: dict[str, tuple[str, FamilySource | None]] = {"": ("None", None)}
    choices |= {name: (each.title, each) for name, each in family.root.families.items() if each is not family}
    has_one = family.definitions.expansion.of(statements.Successor)
    successor = None if has_one else ask.choose("successor", "Successor", choices)
    if successor is None:
        return lambda: endings.end_family(family, _day(last), "", {})
    settings = {name: _setting(ask, family, successor, option) for name, option in successor.model.options.items()}
    return lambda: endings.end_family(family, _day(last), successor.id, settings)


def _setting(ask: Questionnaire, family: FamilySource, successor: FamilySource, theirs: Option) -> str:
    """Asks what one option of the successor is: the same as one of ours, or always one value."""
    fitting = [
        ours
        for ours in family.model.options.values()
        if (ours.kind.sort, ours.kind.unit.dimension) == (theirs.kind.sort, theirs.kind.unit.dimension)
        and ours.kind.is_yes_no == theirs.kind.is_yes_no
        and not ours.is_hidden
    ]
    formulas = {"": "Not given"} | {ours.name: f"The same as {ours.label}" for ours in fitting}
    source = next((each for each in successor.options.values() if theirs.name in each.names), None)
    if source and len(source.values) <= MOST_VALUES:
        formulas |= {source.in_formula(value): f"Always {source.kind.show(value)}" for value in source.values}
    elif theirs.kind.is_yes_no:
        formulas |= {value: f"Always {value}" for value in theirs.values}
    alike = next((ours.name for ours in fitting if theirs.name == ours.name or theirs.label == ours.label), "")
    choices = {formula: (label, formula) for formula, label in formulas.items()}
    return ask.choose(f"with_{theirs.name}", f"{theirs.label} of the successor", choices, alike)


def _raise_column(ask: Questionnaire, family: FamilySource) -> Plan:
    columns = {}
    for statement, side in family.definitions.expansion.of(statements.Table):
        for name in (each.text for each in statement.names if not side.levels):
            table = TableName(family.definitions.file_of(statement), name)
            for column, kind in family.model.tables[name].columns.items():
                if kind.sort == "number":
                    unit = f" in {kind.unit.name}" if kind.unit.name else ""
                    columns[f"{name}.{column}"] = f"{name}: {column}{unit}", (table, column)
    prices = (
        key
        for key, (_, (table, column)) in columns.items()
        if currency_of(family.model.tables[table.name].columns[column].unit)
    )
    table, column = ask.choose("column", "Column", columns, next(prices, ""))
    percent = ask.text("percent", "Raise by", "In per cent. A minus lowers the figures.")
    first = ask.text("day", "First day", "The old figures hold until the day before.", control="date")
    return lambda: raising.raise_column(family, table, column, _percentage(percent), _day(first))


def _percentage(typed: str) -> Number:
    try:
        percent = read_number(typed.removesuffix("%").strip(), None)
    except TwoReadings as doubt:
        raise ConfiguratorError(
            f"Does {typed} mean {doubt.large} or {doubt.small}? Add a zero or drop the sign."
        ) from None
    if percent is None or "e" in typed.lower():
        raise ConfiguratorError(f"{typed} is not a percentage. Write one such as 3.5.")
    return percent


def _add_option(ask: Questionnaire, family: FamilySource) -> Plan:
    label = ask.text("label", "Name that customers read", "As in: Colour")
    has_values = ask.choose(
        "sort", "The customer chooses", {"list": ("One of a list", True), "flag": ("Yes or no", False)}
    )
    code = new_options.code_of(family)
    lines, text, after, is_always_shown = "", "", "", False
    if has_values:
        hint = (
            "One on each line, with its letters first, as in: W White. Start with the one that today's products have."
        )
        lines = ask.text("values", "Values", hint, control="lines")
    if code and has_values:
        text = ask.text("before", "Sign before it in the code", default="-", is_required=False)
    elif code:
        text = ask.text("mark", "What the code shows for yes", "As in: -X")
    if code:
        options = family.model.options
        places = {
            name: (f"After {options[name].label}", name) for name in new_options.places_in(code) if name in options
        }
        after = ask.choose("after", "Place in the code", {"": ("At the end", "")} | places)
    if code and has_values:
        ways = {"stay": ("Stay valid, and mean the first value", False), "end": ("Must now show a value", True)}
        is_always_shown = ask.choose("codes", "Today's codes", ways)

    def plan() -> Proposal:
        choices = new_options.read_choices(lines) if has_values else []
        return new_options.add_option(family, new_options.NewOption(label, choices, text, after, is_always_shown))

    return plan


_FORMS: list[tuple[str, Callable[[Questionnaire, FamilySource], Plan]]] = [
    ("Add a value", _add_value),
    ("Rename a value", _rename_value),
    ("Remove a value", _remove_value),
    ("Change a range", _change_range),
    ("Leave one size out", _leave_out),
    ("End a value on a day", _end_value),
    ("End a family on a day", _end_family),
    ("Raise a column by a percentage", _raise_column),
    ("Add an option", _add_option),
]
