"""Checks a family's statements one by one, and puts the family together."""

from collections import Counter
from graphlib import CycleError, TopologicalSorter

from configurator.compiler import sizing
from configurator.compiler.code_templates import build_template, options_in
from configurator.compiler.definitions import Definitions
from configurator.compiler.option_rules import rules_of
from configurator.compiler.scope import Scope, Side
from configurator.compiler.sizing import guard_of, source_of
from configurator.errors import Mistake, Place
from configurator.model import closures as ex
from configurator.model.closures import Expr
from configurator.model.family import Effect, Family, Option, Rule, Template
from configurator.model.kinds import TEXT
from configurator.syntax.nodes import Node
from configurator.wording import did_you_mean, series

# For each way to end a rule: its effect, and whether that comes when the condition holds.
_ACTIONS: dict[str, tuple[Effect, bool]] = {
    "require": ("invalid", False),
    "forbid": ("invalid", True),
    "never_offer": ("invalid", True),
    "request_when": ("on_request", True),
    "request_unless": ("on_request", False),
    "note": ("note", True),
}
_ONCE = ("source", "by", "across", "cells", "sheet", "only_when", "standard", "assume")


def build_family(heading: Node, definitions: Definitions) -> Family:
    """Mistakes go to the scope's findings. With an error among them the family is not to be used."""
    scope = definitions.scope
    _check_repeats(scope)
    for name, declaration in scope.declared.items():
        with scope.collecting(declaration.node):
            definitions.define(name)
    options = {name: definitions.options[name] for name in scope.declared if name in definitions.options}
    template = Template((), heading.place, {}, {}, ())
    names = definitions.values
    family = Family(
        heading[0].text, heading[1].word, heading.place, options, template, [], definitions.tables, names, []
    )
    family.own_units = scope.own_units
    for option in options.values():
        with scope.collecting(option.place):
            family.rules += _option_rules(option, definitions)
    with scope.collecting(heading):
        family.settle_order = _settle_order(options)
    with scope.collecting(heading):
        _add_template(family, scope)
    for node, side in scope.of("rule"):
        with scope.collecting(node):
            rule = _rule(node, side, definitions)
            (family.advice if rule.reads & definitions.inputs.keys() else family.rules).append(rule)
    sizing.add_all(family, definitions)
    if not any(finding.severity == "error" for finding in scope.findings) and not scope.has_slips:
        _check_keys(definitions)
    return family


def _check_repeats(scope: Scope) -> None:
    first: dict[str, Node] = {}
    for node, _ in scope.statements:
        with scope.collecting(node):
            for kind, count in Counter(child.kind for child in node.all(*_ONCE)).items():
                if count > 1:
                    raise Mistake("duplicate-name", "This is said twice.", node.all(kind)[1].place, "Keep one.")
            name = node[0].text if node.kind in ("rule", "check") else " " if node.kind == "family" else ""
            if name and first.setdefault(name, node) is not node:
                what = "A file holds one family" if node.kind == "family" else f"The name {name} is used twice"
                hint = f"The first stands in {first[name].file.name}, line {first[name].place.line}."
                raise Mistake("duplicate-name", f"{what}.", node[0].place, hint)


def _require_no_inputs(expr: Expr, place: Place, definitions: Definitions) -> None:
    if inputs := sorted(expr.reads & definitions.inputs.keys()):
        message = f"Whether a code can be ordered cannot depend on the input {series(inputs, most=3)}."
        raise Mistake("type", message, place, "Write it as a check, which is made when sizing.")


def _option_rules(option: Option, definitions: Definitions) -> list[Rule]:
    node, side, _ = definitions.scope.declared[option.name]
    formulas = definitions.formulas(side)
    if condition := node.first("only_when"):
        option.applies = formulas.condition(condition[0])
        _require_no_inputs(option.applies, condition.place, definitions)
    if clause := node.first("standard"):
        option.standard = formulas.any(clause[0], option.kind)
        _require_no_inputs(option.standard, clause.place, definitions)
        if not set(option.standard.kind.choices or [""]) <= set(option.values):
            raise Mistake("type", f"This is not one of the values of {option.name}.", clause[0].place, "Name one.")
    source = source_of(node, formulas) or ex.constant(TEXT, "")
    _require_no_inputs(source, node.place, definitions)
    return list(rules_of(option, source))


def _settle_order(options: dict[str, Option]) -> list[Option]:
    needs = {
        name: sorted(name for expr in (option.applies, option.standard) if expr for name in expr.reads)
        for name, option in options.items()
        if option.applies or option.standard
    }
    try:
        return [options[name] for name in TopologicalSorter(needs).static_order() if name in needs]
    except CycleError as error:
        circle = error.args[1]
        message = f"These options depend on each other: {' → '.join(circle)}."
        raise Mistake("circle", message, options[circle[0]].place, "Say one direction with a rule.") from None


def _add_template(family: Family, scope: Scope) -> None:
    if not family.options and not scope.findings and not scope.has_slips:
        raise Mistake("no-options", "This family has no options.", family.place, 'Add one: option size "Size": 1, 2')
    family.template = build_template(scope, family.options, family.place)
    in_code = options_in(family.template)
    for name, option in family.options.items():
        with scope.collecting(option.place):
            if name not in in_code:
                message = f"The code does not use the option {name}, so different variants would share one code."
                raise Mistake(
                    "unused-option", message, option.place, f"Add {{{name}}} to the code, or remove the option."
                )
    family.options = {name: family.options[name] for name in in_code}


def _rule(node: Node, side: Side, definitions: Definitions) -> Rule:
    scope, formulas = definitions.scope, definitions.formulas(side)
    (action,) = node.all(*_ACTIONS)
    effect, when_true = _ACTIONS[action.kind]
    sentence = source = guard = None
    with scope.collecting(node):
        sentence = formulas.sentence(node[1])
    with scope.collecting(node):
        source = source_of(node, formulas)
    with scope.collecting(node):
        guard = guard_of(node, formulas)
    test = formulas.condition(action[0])
    fault = test if when_true else ex.negation(test)
    if not node.first("source"):
        hint = 'Add the catalogue\'s table or page: source "Table 1"'
        scope.warn("no-source", f"The rule {node[0].text} does not say where it comes from.", node[0].place, hint)
    empty = ex.constant(TEXT, "")
    fault = ex.all_of(guard, fault) if guard else fault
    rule = Rule(node[0].text, effect, fault, sentence or empty, source or empty, node[0].place, guard)
    rule.deliberate = action.kind == "never_offer"
    if effect != "note":
        for expr in (rule.fault, rule.sentence, rule.source):
            _require_no_inputs(expr, node[0].place, definitions)
    return rule


def _check_keys(definitions: Definitions) -> None:
    """A row whose key no look-up can ask for is most likely misspelt."""
    for (name, column), asked in definitions.keys_asked.items():
        table = definitions.tables[name]
        at = list(table.keys).index(column)
        if asked is None or set(table.keys[column].choices or ()) <= asked:
            continue
        stray = {row[at]: place for row, place in zip(table.rows[::-1], table.lines[::-1], strict=True)}
        for key in [key for key in stray if key not in asked][:20]:
            message = f"No rule can ask {table.name} for {column} {key}."
            definitions.scope.warn("unused-row", message, stray[key], did_you_mean(key, sorted(asked), "values"))
