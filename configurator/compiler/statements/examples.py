"""Compiles the `example` statements."""

from collections.abc import Sequence

from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas.arithmetic import amount_of, unit_of
from configurator.compiler.formulas.names import Sort
from configurator.compiler.formulas.typecheck import TypeChecker
from configurator.compiler.periods import compile_day
from configurator.compiler.report import AlreadyReported
from configurator.compiler.sides import Side
from configurator.compiler.statements.value_lists import as_user_input
from configurator.errors import ConfiguratorError, Mistake
from configurator.model import examples as model
from configurator.model.examples import Claim, Example
from configurator.model.expressions import Expr
from configurator.model.typed_values import input_value
from configurator.model.values import Values, number
from configurator.syntax import formulas
from configurator.syntax import statements as syntax
from configurator.wording import did_you_mean


class ExampleCompiler:
    def __init__(self, definitions: Definitions, rule_names: Sequence[str]) -> None:
        """`rule_names` names the implicit rules, which have no statement."""
        self._definitions = definitions
        written = [each for each, _ in definitions.expansion.statements if isinstance(each, syntax.Rule | syntax.Check)]
        self._rule_names = [each.name.text for each in written] + list(rule_names)

    def compile(self) -> tuple[Example, ...]:
        examples = []
        for statement, side in self._definitions.expansion.statements:
            if isinstance(statement, syntax.AnyExample):
                with self._definitions.report.collecting(statement):
                    examples.append(self._compile_example(statement, side))
        return tuple(examples)

    def _compile_example(self, statement: syntax.AnyExample, side: Side) -> Example:
        day = compile_day(statement.day) if statement.day else None
        match statement:
            case syntax.CountExample():
                variants = int(number(statement.variants.text))
                return model.CountExample(statement.place, day, variants, self._compile_where(statement.where, side))
            case syntax.SelectExample():
                given = self._compile_inputs(statement.given, side)
                return model.SelectExample(statement.place, day, statement.code.content, given)
            case syntax.CodeExample():
                given = self._compile_inputs(statement.given, side)
                claim = self._compile_claim(statement, side)
                return model.CodeExample(statement.place, day, statement.code.content, given, claim)

    def _compile_where(self, node: formulas.Formula | None, side: Side) -> Expr | None:
        if node is None:
            return None
        condition = self._definitions.formulas(side).top_condition(node)
        if self._definitions.inputs_read_by(condition):
            raise Mistake("type", "A count cannot depend on an input.", node.place, "Use options and facts.")
        return condition

    def _compile_inputs(self, settings: Sequence[syntax.Setting], side: Side) -> Values:
        given = {}
        for setting in settings:
            name = self._definitions.names(side).require_sort(Sort.INPUT, setting.input)
            wanted = self._definitions.inputs[name]
            try:
                given[name] = input_value(wanted, as_user_input(setting.value), self._definitions.own_units)
            except ConfiguratorError as error:
                raise Mistake("unknown-value", str(error), setting.value.place, "Give what a user could.") from None
        return given

    def _compile_claim(self, statement: syntax.CodeExample, side: Side) -> Claim:
        match statement.claim:
            case syntax.HasStatus(status=status):
                return model.HasStatus(status)
            case syntax.Breaks(rule=rule):
                return model.Breaks(self._resolve_rule(rule))
            case syntax.Passes(rule=rule):
                return model.Passes(self._resolve_rule(rule))
            case syntax.Contains(quantity=quantity, part=part):
                unit = unit_of(quantity.unit, self._definitions.own_units)
                return model.Contains(unit.to_base(amount_of(quantity)), unit, part.content)
            case syntax.Has(condition=condition):
                checker = self._definitions.formulas(side)
                subject = _subject(condition, checker)
                return model.Has(checker.top_condition(condition), subject)

    def _resolve_rule(self, node: formulas.Name) -> str:
        name = node.text
        if name in self._rule_names:
            return name
        is_of_broken_option = any(name.startswith(f"{failed}-") for failed in self._definitions.failed)
        if is_of_broken_option or self._definitions.maybe_declared(name):
            raise AlreadyReported
        hint = did_you_mean(name, self._rule_names, "rules")
        raise Mistake("unknown-name", f"There is no rule {name}.", node.place, hint)


def _subject(condition: formulas.Formula, checker: TypeChecker) -> Expr | None:
    """Returns the named value on the left of a comparison, if the condition has that form."""
    match condition:
        case formulas.Equal(left=subject) | formulas.Compare(left=subject) | formulas.Approximately(subject=subject):
            return checker.compile(subject) if isinstance(subject, formulas.Name | formulas.Column) else None
    return None
