"""Checks the statements for data sheets, sizing and examples."""

from configurator.compiler.arithmetic import amount_of, as_number, require_same_unit
from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas import Formulas
from configurator.compiler.scope import AlreadyReported, Side
from configurator.compiler.value_lists import label_of
from configurator.errors import ConfiguratorError, Mistake
from configurator.model import closures as ex
from configurator.model.closures import Expr
from configurator.model.family import Chart, Check, Example, Fact, Family, Formula
from configurator.model.kinds import TEXT, TRUTH
from configurator.model.typed_values import input_value
from configurator.syntax.nodes import Node
from configurator.wording import did_you_mean


def guard_of(node: Node, formulas: Formulas) -> Expr | None:
    conditions = [formulas.condition(when[0]) for when in node.all("when")]
    return ex.all_of(*conditions) if conditions else None


def source_of(node: Node, formulas: Formulas) -> Expr | None:
    source = node.first("source")
    return formulas.sentence(source[0]) if source else None


def add_all(family: Family, definitions: Definitions) -> None:
    scope = definitions.scope
    adders = {"fact": _fact, "chart": _chart, "check": _check, "match": _match}
    adders |= {"select_when": _select_when, "select_each": _select_each}
    for node, side in scope.of(*adders):
        with scope.collecting(node):
            adders[node.kind](family, node, side, definitions)
    exprs = [expr for check in family.checks for expr in (check.test, check.guard, check.sentence, check.source)]
    exprs += [expr for fact in family.facts.values() for expr in (fact.value, fact.guard)]
    exprs += [*family.select_when, family.rank, *(rule.fault for rule in family.advice)]
    read = {name for expr in exprs if expr for name in expr.reads} | set(family.matches.values())
    family.all_inputs = {name: definitions.inputs[name] for name in scope.declared if name in definitions.inputs}
    family.inputs = {name: each for name, each in family.all_inputs.items() if name in read}
    for node, side in scope.of("example", "example_count", "example_select"):
        with scope.collecting(node):
            family.examples.append(_example(family, node, side, definitions))


def _declared_as(kind: str, node: Node, side: Side, definitions: Definitions) -> str:
    name = definitions.scope.require(node.text, side, node.place)
    definitions.define(name)
    if definitions.scope.declared[name].node.kind != kind:
        raise Mistake("type", f"{node.text} is not an {kind}.", node.place, f"An {kind} must stand here.")
    return name


def _fact(family: Family, node: Node, side: Side, definitions: Definitions) -> None:
    name, formulas = side.full(node[0].text), definitions.formulas(side)
    value = formulas.any(node[0])
    if value.kind.sort == "row":
        raise Mistake("type", f"{name} is a whole table row.", node[0].place, "Name a column, as in row.max.")
    remarks = tuple((formulas.sentence(each[0]), guard_of(each, formulas)) for each in node.all("remark"))
    label = label_of(node[1], side)
    family.facts[name] = Fact(name, label, value, guard_of(node, formulas), source_of(node, formulas), remarks)


def _chart(family: Family, node: Node, side: Side, definitions: Definitions) -> None:
    formulas = definitions.formulas(side)
    over = definitions.options[_declared_as("option", node[2], side, definitions)]
    if over.kind.sort != "number" or over.form != "listed":
        raise Mistake("type", "A chart runs over an option with a range.", node[2].place, "Name such an option.")
    nodes = [node[1], *node.children[3:]]
    of, *against = formulas.numbers(nodes)
    if any(expr.reads & definitions.inputs.keys() for expr in (of, *against)):
        raise Mistake("type", "A chart cannot depend on an input.", node.place, "Chart a figure of the product.")
    labels = []
    for each in (nodes[0], nodes[-1]):
        declared = definitions.scope.declared.get(definitions.scope.find(each.text, side) or "")
        is_fact = declared and declared.node.kind == "fact"
        labels.append(label_of(declared.node[1], side) if declared and is_fact else each.text.replace("_", " "))
    family.charts.append(Chart(formulas.sentence(node[0]), of, over, next(iter(against), None), (labels[0], labels[1])))


def _check(family: Family, node: Node, side: Side, definitions: Definitions) -> None:
    formulas, working = definitions.formulas(side), definitions.formulas(side)
    body = node.all("require")[0][0]
    test = working.condition(body)
    sides = None
    if body.kind == "compare":
        left, right = working.numbers([body[0], body[2]])
        sides = (left, right) if body[1].text in (">", ">=", "≥") else (right, left)
    formula = Formula(node[0].text, body.formula, TRUTH, test.reads, working.mentioned)
    source = source_of(node, formulas) or ex.constant(TEXT, "")
    sentence, guard = formulas.sentence(node[1]), guard_of(node, formulas)
    family.checks.append(Check(node[0].text, sentence, source, guard, test, formula, sides, node[0].place))


def _match(family: Family, node: Node, side: Side, definitions: Definitions) -> None:
    option = definitions.options[_declared_as("option", node[0], side, definitions)]
    given = definitions.inputs[_declared_as("input", node[1], side, definitions)]
    if option.kind.sort != given.kind.sort:
        message = f"{option.name} is {option.kind.describe()}, but {given.name} is {given.kind.describe()}."
        raise Mistake("type", message, node[1].place, "Match like with like.")
    require_same_unit(option.kind, given.kind, node[0], node[1])
    family.matches[option.name] = given.name


def _select_when(family: Family, node: Node, side: Side, definitions: Definitions) -> None:
    family.select_when.append(definitions.formulas(side).condition(node[0]))


def _select_each(family: Family, node: Node, side: Side, definitions: Definitions) -> None:
    if family.rank is not None:
        raise Mistake("duplicate-name", "A family is ranked in one way.", node.place, "Keep one of these lines.")
    family.one_for_each = tuple(_declared_as("option", name, side, definitions) for name in node[0])
    family.rank = as_number(definitions.formulas(side).any(node[1]), node[1])


def _example(family: Family, node: Node, side: Side, definitions: Definitions) -> Example:
    formulas = definitions.formulas(side)
    if node.kind == "example_count":
        test = formulas.condition(node[1]) if len(node.children) > 1 else None
        if test and test.reads & definitions.inputs.keys():
            raise Mistake("type", "A count cannot depend on an input.", node[1].place, "Use options and facts.")
        return Example("count", node.place, "", {}, test=test, variants=int(amount_of(node)))
    given = {}
    for name_node, value in node.first("given") or ():
        name = _declared_as("input", name_node, side, definitions)
        text = value.word
        if value.kind == "quantity" and "." in text:
            # In a rule file a point is always a decimal point; a further zero says so.
            text = text.replace(digits := value.all("NUMBER")[0].text, f"{digits}0", 1)
        try:
            given[name] = input_value(definitions.inputs[name], text)
        except ConfiguratorError as error:
            raise Mistake("unknown-value", str(error), value.place, "Give what a user could.") from None
    code = node.all("STRING")[0].word
    if node.kind == "example_select":
        return Example("selects", node.place, code, given)
    claim = node[-1]
    if claim.kind == "has":
        subject = claim[0][0] if claim[0].kind in ("equal", "about", "compare") else None
        shown = formulas.any(subject) if subject and subject.kind in ("NAME", "column") else None
        return Example("has", node.place, code, given, test=formulas.condition(claim[0]), shown=shown)
    if claim.kind not in ("breaks", "passes"):
        return Example(claim.kind.removeprefix("is_"), node.place, code, given)
    rule = claim[0].text
    known = [each[0].text for each, _ in definitions.scope.of("rule", "check")] + [each.name for each in family.rules]
    if rule not in known:
        if definitions.scope.is_broken(rule) or any(rule.startswith(f"{name}-") for name in definitions.failed):
            raise AlreadyReported
        raise Mistake("unknown-name", f"There is no rule {rule}.", claim[0].place, did_you_mean(rule, known, "rules"))
    return Example(claim.kind, node.place, code, given, rule)
