"""Turns the declarations of options and inputs into their lists of values."""

from fractions import Fraction
from typing import Any

from configurator.compiler.arithmetic import amount_of, require_same_unit, unit_of
from configurator.compiler.scope import Declaration, Side
from configurator.errors import Mistake
from configurator.model.family import Input, Option
from configurator.model.kinds import Choice, Kind
from configurator.model.units import PLAIN, Unit
from configurator.model.values import Number, exact, spell
from configurator.syntax.nodes import Node

MAX_VALUES = 100_000


def label_of(node: Node, side: Side) -> str:
    return node.word.replace(f"{{{side.variable}}}", side.value) if side.variable else node.word


def declare_option(name: str, declaration: Declaration, own_units: frozenset[str]) -> Option:
    node, side, name_node = declaration
    domain = node[2]
    if domain.kind == "measure":
        option = Option(name, "", Kind("number", unit_of(domain, own_units) or PLAIN), "measure", (), name_node.place)
    elif domain.kind == "special":
        kind = _special(domain, own_units)
        option = Option(name, "", kind, "special", tuple(kind.choices or ()), name_node.place)
    else:
        kind, values = _listed(domain, own_units)
        option = Option(name, "", kind, "listed", values, name_node.place)
    option.label = label_of(node[1], side)
    option.stem, option.side = (name_node.text, side.value) if side.value else ("", "")
    option.change = "never" if node.first("fixed") else "dear" if node.first("dear") else "easy"
    if clause := node.first("in_between"):
        if option.form != "listed" or option.kind.sort != "number":
            hint = "Give the values as a range, or with a unit."
            raise Mistake("type", "Only numbers have values in between.", clause.place, hint)
        option.in_between = True
    if (clause := node.first("standard")) and option.form != "special":
        hint = "Write special before the values."
        raise Mistake("type", "Only a special option has a standard that the code leaves out.", clause.place, hint)
    return option


def declare_input(name: str, declaration: Declaration, own_units: frozenset[str]) -> Input:
    node, side, name_node = declaration
    domain = node[2]
    kind = Kind("number", unit_of(domain, own_units) or PLAIN) if domain.kind == "amount" else _choices(domain)
    found = Input(name, label_of(node[1], side), kind, name_node.text if side.value else "")
    for bound in node.all("above", "at_least", "at_most"):
        if kind.sort != "number":
            raise Mistake("type", "Only a number has limits.", bound.place, "Remove this line.")
        unit = unit_of(bound[0], own_units) or kind.unit
        require_same_unit(kind, Kind("number", unit), name_node, bound[0])
        found.bounds.append((bound.kind.replace("_", " "), unit.to_base(amount_of(bound[0]))))
    return found


def _listed(node: Node, own_units: frozenset[str]) -> tuple[Kind, tuple[Any, ...]]:
    quantities = [quantity for item in node for quantity in item.all("quantity")]
    with_unit = [(unit, quantity) for quantity in quantities if (unit := unit_of(quantity, own_units))]
    if not with_unit and not node.first("range"):
        kind = _choices(node)
        return kind, tuple(kind.choices or ())
    kind = Kind("number", with_unit[0][0] if with_unit else PLAIN)
    for unit, quantity in with_unit:
        require_same_unit(kind, Kind("number", unit), with_unit[0][1], quantity)
    values: set[Number] = set()
    for item in node:
        if item[0].kind != "quantity" or item.first("alias", "label"):
            hint = "Either give only numbers and ranges, or list every value without a unit."
            raise Mistake("type", "A list of measures cannot hold names or labels.", item.place, hint)
        ends = [(unit_of(each, own_units) or kind.unit).to_base(amount_of(each)) for each in item]
        found = _steps(item, ends, kind.unit, MAX_VALUES - len(values)) if item.kind == "range" else ends
        if twice := values.intersection(found):
            raise Mistake("duplicate-value", f"{kind.show(min(twice))} is listed twice.", item.place, "Remove one.")
        values.update(found)
    return kind, tuple(sorted(values))


def _steps(item: Node, ends: list[Number], unit: Unit, room: int) -> list[Number]:
    low, high, step = [*ends, unit.factor][:3]
    if step <= 0:
        raise Mistake("step", "A step must be above zero.", item[2].place, f"Write step {unit.after('1')}, or more.")
    if low > high:
        raise Mistake("min-above-max", "The range starts above its end.", item.place, "Write the lower number first.")
    count = Fraction(high - low) / step
    if count >= room:
        hint = "Use a larger step, or declare it made to measure."
        raise Mistake("limit", f"An option may have {MAX_VALUES} values; this has {int(count) + 1}.", item.place, hint)
    if count.denominator != 1:
        hint = f"The last step lands on {unit.show(low + int(count) * step)}. Change the end or the step."
        raise Mistake("step", f"Steps of {unit.show(step)} do not reach {unit.show(high)}.", item.place, hint)
    return [exact(low + index * step) for index in range(int(count) + 1)]


def _choices(node: Node) -> Kind:
    choices: dict[str, Choice] = {}
    taken: set[str] = set()
    for item in node:
        if item.kind == "range" or item[0].first("UNIT"):
            raise Mistake("type", "A list of words cannot hold a range or a unit.", item.place, "List each value.")
        value = item[0].word.replace(" ", "") if item[0].kind == "quantity" else item[0].word
        alias, label = item.first("alias"), item.first("label")
        choice = Choice(value, alias[0].text if alias else "", label[0].word if label else "")
        if not value or value != value.strip():
            hint = "For a part that may be left out of the code, use only when, or a yes/no option."
            raise Mistake("type", "A value cannot be empty, or start or end with a space.", item.place, hint)
        if twice := taken & {choice.value, choice.name} - {""}:
            raise Mistake("duplicate-value", f"{twice.pop()} is listed twice.", item.place, "Remove one.")
        taken |= {choice.value, choice.name}
        choices[value] = choice
    return Kind("text", choices=choices)


def _special(node: Node, own_units: frozenset[str]) -> Kind:
    kind = _choices(node[0])
    if len(node.children) == 1:
        return kind
    tail, values = _listed(node[1], own_units)
    if len(values) * len(kind.words) > MAX_VALUES:
        raise Mistake("limit", f"An option may have {MAX_VALUES} values.", node.place, "Shorten the lists.")
    endings = [value if isinstance(value, str) else spell(tail.unit.amount(value)) for value in values]
    spelt = [head + ending for head in kind.choices or () for ending in endings]
    return Kind("text", choices={value: Choice(value) for value in spelt})
