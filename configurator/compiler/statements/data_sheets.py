"""Compiles the statements that make a data sheet: `fact`, `keep` and `chart`."""

from collections.abc import Mapping

from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas import arithmetic
from configurator.compiler.formulas.names import Sort
from configurator.compiler.sides import Side
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Function, Operation
from configurator.model.kinds import NUMBER, TEXT, TRUTH
from configurator.model.rewriting import guesses_in
from configurator.model.sizing import Chart, Curve, Fact, KeptFigure, Longest, Remark
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name, Numeral
from configurator.syntax.operators import Comparison
from configurator.wording import did_you_mean


def compile_fact(statement: syntax.Fact, side: Side, definitions: Definitions) -> Fact:
    name, formulas = side.qualify(statement.name.text), definitions.formulas(side)
    value = formulas.finish(arithmetic.as_shown(formulas.compile(statement.name)), statement.value)
    if value.kind.sort == "row":
        raise Mistake("type", f"{name} is a whole table row.", statement.name.place, "Name a column, as in row.max.")
    remarks = tuple(Remark(formulas.sentence(each.sentence), formulas.guard(each.when)) for each in statement.remarks)
    remarks += tuple(Remark(ex.Constant(TEXT, note), None) for note in guesses_in(value))
    label = side.filled_in(statement.label.content)
    longest = _compile_length_limit(statement.longest, value, definitions) if statement.longest else None
    if longest:
        # The remark covers unlisted values, which `check` cannot try.
        sentence = f"This is longer than the {longest.characters} characters that are allowed."
        remarks += (Remark(ex.Constant(TEXT, sentence), longest.is_passed),)
    return Fact(
        name,
        label,
        value,
        formulas.guard(statement.when),
        formulas.source(statement.source),
        remarks,
        longest,
        statement.name.place,
    )


def _compile_length_limit(clause: syntax.Clause[Numeral], text: Expr, definitions: Definitions) -> Longest:
    if text.kind.sort != "text" or definitions.inputs_read_by(text):
        hint = 'Put the value into a text, as in "{width}", and use no input.'
        raise Mistake("type", "Only a text that follows from the options has a length.", clause.place, hint)
    characters = int(clause.value.text)
    is_longer = ex.Compare(TRUTH, Comparison.GREATER, _length(text), ex.Constant(NUMBER, characters))
    return Longest(characters, is_longer, clause.place)


def _length(text: Expr) -> Expr:
    """Builds a text's length as a sum over its pieces, which have few lengths even if the whole has many values."""
    match ex.without_names(text):
        case ex.Sentence(fixed=fixed, fillings=fillings):
            around = ex.Constant(NUMBER, len("".join(fixed)))
            return arithmetic.fold(Operation.ADD, [around, *map(_length, fillings)])
        case ex.InWords(value=value, lower_case=False) if value.kind.sort == "text" and not value.kind.choices:
            return _length(value)
        case ex.If(condition=condition, then=then, otherwise=otherwise):
            return ex.If(NUMBER, condition, _length(then), _length(otherwise))
        case ex.Otherwise(first=first, second=second):
            return ex.Otherwise(NUMBER, _length(first), _length(second))
    return ex.Apply(NUMBER, Function.LENGTH, text)


def resolve_fact(facts: Mapping[str, Fact], node: Name, side: Side, definitions: Definitions) -> Fact:
    # This reports a name that is unknown, or a fact that has a mistake.
    definitions.formulas(side).compile(node)
    fact = facts.get(definitions.names(side).find(node.text) or "")
    if fact is None:
        raise Mistake("type", f"{node.text} is not a fact.", node.place, did_you_mean(node.text, facts, "facts"))
    return fact


def compile_keep(
    facts: Mapping[str, Fact], statement: syntax.Keep, side: Side, definitions: Definitions
) -> list[KeptFigure]:
    kept = []
    for node in statement.facts:
        fact = resolve_fact(facts, node, side, definitions)
        if fact.value.kind.sort != "number" or definitions.inputs_read_by(fact.value):
            hint = "Name a fact that is a number, and that depends on no input."
            raise Mistake("type", f"{node.text} is not a figure of the product.", node.place, hint)
        kept.append(KeptFigure(fact, statement.is_least, statement.is_a_note))
    return kept


def compile_chart(statement: syntax.Chart, side: Side, definitions: Definitions) -> Chart:
    formulas = definitions.formulas(side)
    over = definitions.options[formulas.names.require_sort(Sort.OPTION, statement.over)]
    if over.kind.sort != "number" or over.form != "listed":
        raise Mistake("type", "A chart runs over an option with a range.", statement.over.place, "Name such an option.")
    nodes = [node for node in (statement.of, statement.against) if node]
    values = [formulas.finish(value, node) for value, node in zip(formulas.numbers(nodes), nodes, strict=True)]
    if any(map(definitions.inputs_read_by, values)):
        raise Mistake("type", "A chart cannot depend on an input.", statement.place, "Chart a figure of the product.")
    of, *against = [Curve(_label(node, side, definitions), value) for node, value in zip(nodes, values, strict=True)]
    return Chart(formulas.sentence(statement.title), of, over, against[0] if against else None)


def _label(node: Name, side: Side, definitions: Definitions) -> str:
    name = definitions.names(side).find(node.text)
    statement = definitions.declared[name].statement if name else None
    if isinstance(statement, syntax.Fact):
        return side.filled_in(statement.label.content)
    return node.text.replace("_", " ")
