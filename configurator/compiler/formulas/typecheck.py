"""The type checker: turns a formula's syntax tree into an `Expr`, with names resolved and numbers in base units.

Kinds are inferred bottom-up. An expected kind is also passed down, so that `oak` in `leaf is oak` needs no quotes.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import assert_never

from configurator.compiler.blame import MistakeAboutValues
from configurator.compiler.formulas import arithmetic, counts, lookups, temperatures, unification
from configurator.compiler.formulas.angular_speed import TwoPiChecker
from configurator.compiler.formulas.arithmetic import amount_of, as_number, as_shown, unify_numbers, unit_of
from configurator.compiler.formulas.functions import FUNCTIONS, ArgumentType, compile_cardinality, require_arguments
from configurator.compiler.formulas.interpolation import compile_text
from configurator.compiler.formulas.names import NameResolver, Sort
from configurator.compiler.report import AlreadyReported
from configurator.errors import Finding, Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Operation, Written
from configurator.model.kinds import NOTHING, TRUTH, Kind
from configurator.model.operations import may_lack_a_figure
from configurator.model.options import Option
from configurator.model.rewriting import nodes_of, with_each_part
from configurator.model.values import NO_FIGURE
from configurator.syntax import formulas as syntax
from configurator.syntax.formulas import Formula
from configurator.syntax.operators import Comparison, Question, Sign
from configurator.wording import did_you_mean

MAX_SIZE = 20_000
MAX_DEPTH = 120


class FormulaContext:
    """Holds the state that all formulas of a family share."""

    def __init__(self, findings: list[Finding]) -> None:
        self.findings = findings
        self.lookups: list[ex.Lookup] = []
        self.two_pi = TwoPiChecker()
        self.has_unstated_steps = False


class TypeChecker:
    def __init__(self, names: NameResolver, context: FormulaContext) -> None:
        self.names = names
        self.findings = context.findings
        self._context = context
        self._mentions: dict[str, Expr] = {}

    def compile(self, node: Formula, like: Kind | None = None) -> Expr:
        """Compiles a formula of any kind. `like` is the expected kind, whose values may be written without quotes."""
        if like and (value := self._bare_value(node, like)):
            return value
        expr = self._compile_node(node, like)
        if expr.size > MAX_SIZE or expr.depth > MAX_DEPTH:
            message = f"Written out, this formula has over {MAX_SIZE} steps or {MAX_DEPTH} levels."
            raise Mistake("limit", message, node.place, "Simplify it, or put the results in a table.")
        is_reference = isinstance(node, syntax.Name | syntax.Column | syntax.Lookup | syntax.SumOfParts)
        if is_reference and expr.kind.sort != "row":
            self._mentions[node.on_one_line] = expr
        return expr

    def condition(self, node: Formula) -> Expr:
        expr = self.compile(node)
        if expr.kind.is_yes_no:
            return ex.is_yes(expr)
        if expr.kind.sort in ("truth", "nothing"):
            return expr
        ending = "is listed" if isinstance(node, syntax.Lookup) else f"= {next(iter(expr.kind.words), '…')}"
        message = f"{node.on_one_line} is {expr.kind.describe()}, but a condition is needed."
        raise Mistake("type", message, node.place, f"Compare it with something: {node.on_one_line} {ending}")

    def finish(self, formula: Expr, node: Formula) -> Expr:
        """Applies the checks that need a top-level formula, and returns it with any correction."""
        formula, finding = self._context.two_pi.check(formula, node)
        if finding:
            self.findings.append(finding)
            self._mentions.update(self._context.two_pi.corrected_parts(self._mentions))
        if self._context.has_unstated_steps:
            self.findings += counts.rounding_findings(formula, node)
        return formula

    def top_condition(self, node: Formula) -> Expr:
        return self.finish(self.condition(node), node)

    def guard(self, when: Sequence[Formula]) -> Expr | None:
        """Compiles a statement's `when` lines into one condition, if it has any."""
        return ex.all_of(*map(self.top_condition, when)) if when else None

    def numbers(self, nodes: Sequence[Formula]) -> list[Expr]:
        """Compiles numbers of one dimension that are to be compared."""
        return unify_numbers([as_shown(self.compile(node)) for node in nodes], nodes)

    def sentence(self, node: syntax.Text) -> Expr:
        return with_each_part(compile_text(node, self.names), lambda filling: self.finish(filling, node))

    def source(self, node: syntax.Text | None) -> Expr | None:
        return self.sentence(node) if node else None

    def written(self, node: Formula) -> Written:
        """Returns the source text with what its names mean. This checker must have compiled only this formula."""
        return Written(node.on_one_line, self._mentions, _picks_an_operand(node))

    def _compile_node(self, node: Formula, like: Kind | None) -> Expr:
        match node:
            case syntax.Name():
                return self.names.value(node.text, node.place)
            case syntax.Text():
                return compile_text(node, self.names, needs_every_value=True)
            case syntax.Quantity():
                unit = unit_of(node.unit, self.names.own_units)
                return ex.Constant(Kind("number", unit), unit.to_base(amount_of(node)))
            case syntax.Nothing():
                return ex.Constant(NOTHING, NO_FIGURE)
            case syntax.Brackets():
                return self.compile(node.inner, like)
            case syntax.Lookup():
                return self._lookup(node)
            case syntax.Column():
                return self._column(node)
            case syntax.SumOfParts():
                return self.names.sum_of_parts(node.figure)

            case syntax.If():
                condition = self.condition(node.condition)
                kind, (then, otherwise) = self._compile_cases([node.then, node.otherwise], like)
                return ex.If(kind, condition, then, otherwise)
            case syntax.Otherwise():
                kind, cases = self._compile_cases(node.cases, like)
                cases = [_without_standards(case, cases[at + 1 :]) for at, case in enumerate(cases[:-1])] + cases[-1:]
                return ex.reduce_balanced(lambda first, second: ex.Otherwise(kind, first, second), cases)

            case syntax.Or():
                return ex.any_of(*self._boolean_operands(node.conditions))
            case syntax.And():
                return ex.all_of(*self._boolean_operands(node.conditions))
            case syntax.Not():
                return ex.negation(self.condition(node.condition))
            case syntax.Compare():
                return ex.Compare(TRUTH, node.comparison, *self.numbers([node.left, node.right]))
            case syntax.Equal():
                return self._equal(node)
            case syntax.Between():
                return self._between(node)
            case syntax.OneOf():
                return self._one_of(node.subject, node.choices)
            case syntax.Approximately():
                return self._about(node)
            case syntax.HasValue():
                return self._has_value(node)
            case syntax.HasMember():
                return self._has_member(node)
            case syntax.HowMany():
                conditions = self._counted_conditions(node.conditions)
                return compile_cardinality(conditions, node, any(map(self._may_be_missing, conditions)))

            case syntax.Sum():
                return arithmetic.add_terms(list(map(self.compile, node.terms)), node.terms, node.signs, node)
            case syntax.Product():
                return self._product(node)
            case syntax.Negative():
                return arithmetic.negate(as_number(self.compile(node.number), node.number), node.number)
            case syntax.Power():
                return arithmetic.power(self._factor(node.base), self._factor(node.exponent), node.exponent)
            case syntax.Call():
                return self._call(node)
            case _:
                assert_never(node)

    # Values

    def _bare_value(self, node: Formula, like: Kind) -> Expr | None:
        """Returns the value of `like` that a word, number or text stands for, or `None` if the node is a formula."""
        word = _as_word(node)
        if word is None or not like.choices:
            return None
        value = like.find(word)
        is_name = isinstance(node, syntax.Name)
        is_declared = is_name and self.names.is_declared(word)
        if value is None and is_declared:
            return None
        if value is None and is_name and self.names.maybe_declared(word):
            raise AlreadyReported
        if value is None:
            hint = did_you_mean(word, like.words, "values")
            mistake = Mistake("unknown-value", f"{node.on_one_line} is not one of the values here.", node.place, hint)
            raise MistakeAboutValues(mistake, like, wanted=word)
        # A table's name cannot stand where a value does, so it causes no ambiguity.
        if is_declared and self.names.sort_of(word) is not Sort.TABLE:
            advice = f'Write "{word}" in quotes for the value, or rename the other.'
            raise Mistake("ambiguous-name", f"{word} is both a value and a declared name.", node.place, advice)
        return ex.Constant(like._replace(choices={value: like.choices[value]}), value)

    def names_the_word_of(self, option: Option, node: Formula) -> bool:
        """Tells whether the node names the one value among the option's numbers that is a word."""
        word = _as_word(node) if isinstance(node, syntax.Name | syntax.Text) else None
        if not word or option.named is None or word not in (option.named.value, option.named.name):
            return False
        if self._is_declared(node):
            advice = f'Write "{word}" in quotes for the value, or rename the other.'
            raise Mistake("ambiguous-name", f"{word} is both a value and a declared name.", node.place, advice)
        return True

    def _compile_cases(self, nodes: Sequence[Formula], like: Kind | None) -> tuple[Kind, list[Expr]]:
        return unification.unify_cases([self.compile(node, like) for node in nodes], nodes)

    # Conditions

    def _boolean_operands(self, nodes: Sequence[Formula]) -> list[Expr]:
        """Compiles the operands of `and` or `or`, with a hint for the common mistake `leaf is oak or glass`."""
        for before, node in pairwise(nodes):
            equal = before.condition if isinstance(before, syntax.Not) else before
            if isinstance(equal, syntax.Equal) and self._is_value_of(node, equal.left):
                verb = "is one of" if equal is before else "is not one of"
                hint = f"Write {equal.left.on_one_line} {verb} ({equal.right.on_one_line}, {node.on_one_line})."
                raise Mistake("type", f"{node.on_one_line} is a value, but a condition is needed.", node.place, hint)
        return list(map(self.condition, nodes))

    def _is_value_of(self, node: Formula, subject: Formula) -> bool:
        word = _as_word(node)
        if word is None or self._is_declared(node) or not self._is_declared(subject):
            return False
        kind = self.compile(subject).kind
        return isinstance(node, syntax.Quantity) if kind.sort == "number" else kind.find(word) is not None

    def _has_value(self, node: syntax.HasValue) -> Expr:
        """Compiles `is listed`, `is given` or `is known`. A value of that name wins if the question is pointless."""
        word = node.question.value
        asks_if_given = node.question is Question.GIVEN
        subject = self.names.given_value(node.subject) if asks_if_given else self.compile(node.subject)
        value = subject.kind.find(word)
        if value is None:
            return self._presence_test(node, subject)
        is_idle = node.question is Question.LISTED or not self.names.is_optional(node.subject.text)
        if isinstance(subject, ex.Variable) and is_idle:
            return ex.OneOf(TRUTH, subject, frozenset([value]))
        message = f"This asks whether {node.subject.on_one_line} has a value, not whether that value is {word}."
        hint = f'For the value, write "{word}" in quotes. For the question, rename the value.'
        self.findings.append(Finding("warning", "ambiguous-name", message, node.place, hint))
        return self._presence_test(node, subject)

    def _presence_test(self, node: syntax.HasValue, subject: Expr) -> Expr:
        """A value that the code writes as nothing counts as not given."""
        has_value = ex.HasValue(TRUTH, subject, node.question)
        blank = self.names.blank_value(node.subject.text) if node.question is Question.GIVEN else None
        if blank is None:
            return has_value
        return ex.all_of(has_value, ex.negation(ex.OneOf(TRUTH, subject, frozenset([blank]))))

    def _has_member(self, node: syntax.HasMember) -> Expr:
        kind = self.names.option_set(node.option.text, node.option.place).kind
        word = node.member.content if isinstance(node.member, syntax.Text) else node.member.text
        value = kind.find(word)
        if value is None:
            hint = did_you_mean(word, kind.words, "values")
            raise Mistake("unknown-value", f"{word} is not one of the values here.", node.member.place, hint)
        return ex.is_yes(self.names.members(node.option)[value])

    def _counted_conditions(self, nodes: Sequence[Formula]) -> list[Expr]:
        """An `any of` option counts as one condition for each of its values."""
        conditions: list[Expr] = []
        for node in nodes:
            if isinstance(node, syntax.Name) and self.names.sort_of(node.text) is Sort.SET:
                conditions += map(ex.is_yes, self.names.members(node).values())
            else:
                conditions.append(self.condition(node))
        return conditions

    def _may_be_missing(self, condition: Expr) -> bool:
        """Inputs that are not given are left to the bounds of sizing."""
        if any(self.names.sort_of(name) is Sort.INPUT for name in condition.reads):
            return False
        comparisons = (
            each for each in nodes_of(condition) if isinstance(each, ex.Compare | ex.Approximately | ex.Lookup)
        )
        return may_lack_a_figure(condition) or any(
            self.names.is_optional(name) for each in comparisons for name in each.reads
        )

    def _equal(self, node: syntax.Equal) -> Expr:
        """`oak = leaf` is read as `leaf = oak`."""
        is_word = isinstance(node.left, syntax.Quantity | syntax.Text | syntax.Name)
        if is_word and not self._is_declared(node.left) and self._is_declared(node.right):
            return self._one_of(node.right, [node.left])
        return self._one_of(node.left, [node.right])

    def _is_declared(self, node: Formula) -> bool:
        return isinstance(node, syntax.Name) and self.names.is_declared(node.text)

    def _one_of(self, subject_node: Formula, nodes: Sequence[Formula]) -> Expr:
        subject = self.compile(subject_node)
        option = self.names.option(subject_node.text) if isinstance(subject_node, syntax.Name) else None
        if option and any(self.names_the_word_of(option, node) for node in nodes):
            is_the_word = ex.negation(ex.HasValue(TRUTH, subject, Question.GIVEN))
            numbers = [node for node in nodes if not self.names_the_word_of(option, node)]
            return ex.any_of(is_the_word, self._one_of(subject_node, numbers)) if numbers else is_the_word
        choices = [self.compile(node, subject.kind) for node in nodes]
        texts = [each.value for each in choices if isinstance(each, ex.Constant) and each.kind.sort == "text"]
        if subject.kind.sort == "text" and len(texts) == len(choices):
            return ex.OneOf(TRUTH, subject, frozenset(texts))
        pairs = zip(choices, nodes, strict=True)
        return ex.any_of(*[self._equality(subject, choice, subject_node, node) for choice, node in pairs])

    def _equality(self, left: Expr, right: Expr, first: Formula, second: Formula) -> Expr:
        sorts = {left.kind.sort, right.kind.sort}
        if "number" in sorts:
            left, right = unify_numbers([as_shown(left), as_shown(right)], [first, second])
        elif "truth" in sorts:
            left, right = self.condition(first), self.condition(second)
        else:
            left, right = unification.unify_texts(left, right, first, second)
        return ex.Compare(TRUTH, Comparison.EQUAL, left, right)

    def _between(self, node: syntax.Between) -> Expr:
        subject, low, high = self.numbers([node.subject, node.low, node.high])
        ends = [end.value for end in (low, high) if isinstance(end, ex.Constant) and end.kind.sort == "number"]
        if ends != sorted(ends):
            mistake = Mistake("min-above-max", "The range starts above its end.", node.place, "Swap the two limits.")
            if not any(isinstance(end, syntax.Negative) for end in (node.low, node.high)):
                raise mistake
            # Files with such a range below zero have been released, and must still open.
            self.findings.append(replace(mistake.finding, severity="warning"))
        return ex.all_of(
            ex.Compare(TRUTH, Comparison.AT_MOST, low, subject), ex.Compare(TRUTH, Comparison.AT_MOST, subject, high)
        )

    def _about(self, node: syntax.Approximately) -> Expr:
        subject, target = self.numbers([node.subject, node.target])
        decimals = len(node.target.numeral.text.partition(".")[2])
        half_the_last_digit = target.kind.unit.as_difference().to_base(Fraction(1, 2 * 10**decimals))
        return ex.Approximately(TRUTH, subject, target, half_the_last_digit)

    # Calculations

    def _factor(self, node: Formula) -> Expr:
        """Compiles an operand of a product, quotient or power, which may not be in °F."""
        number = as_number(self.compile(node), node)
        temperatures.require_true_zero(number, node)
        return number

    def _product(self, node: syntax.Product) -> Expr:
        result, *factors = map(self._factor, node.factors)
        for sign, factor in zip(node.signs, factors, strict=True):
            operation = Operation.DIVIDE if sign is Sign.DIVIDED else Operation.MULTIPLY
            result = arithmetic.product(result, operation, factor)
        return result

    def _call(self, node: syntax.Call) -> Expr:
        name = node.function.text
        if name not in FUNCTIONS:
            is_declared = self.names.is_declared(name)
            hint = "Look a table up with [ ]." if is_declared else did_you_mean(name, FUNCTIONS, "functions")
            raise Mistake("unknown-name", f"There is no function {name}.", node.function.place, hint)
        function = FUNCTIONS[name]
        if function.takes is ArgumentType.CONDITIONS:
            return function.build(self._counted_conditions(node.arguments), node)
        if function.takes is ArgumentType.AS_GIVEN:
            return function.build(list(map(self.compile, node.arguments)), node)
        numbers, nodes = [], []
        for argument in node.arguments:
            found = self._expand_argument(argument, function.takes)
            numbers += found
            nodes += [argument] * len(found)
        numbers = unify_numbers(numbers, nodes)
        require_arguments(function, node)
        if not function.allows_fahrenheit:
            for number, argument in zip(numbers, nodes, strict=True):
                temperatures.require_true_zero(number, argument)
        result = function.build(numbers, node)
        self._context.has_unstated_steps |= any(isinstance(part, counts.UnstatedStep) for part in result.parts)
        return result

    def _expand_argument(self, node: Formula, takes: ArgumentType) -> list[Expr]:
        if takes is ArgumentType.NUMBERS_OF_ALL_SIDES and isinstance(node, syntax.Name):
            return self.names.values_on_all_sides(node)
        return [self.compile(node)]

    # Tables

    def _row(self, node: syntax.Lookup) -> Expr:
        table = self.names.table(node.table)
        lookups.require_keys(table, node)
        keys = [
            self.compile(key.value, like=None if key.in_between else kind)
            for key, kind in zip(node.keys, table.keys.values(), strict=True)
        ]
        row = lookups.compile_lookup(table, keys, node.keys)
        self._context.lookups.append(row)
        return row

    def _lookup(self, node: syntax.Lookup) -> Expr:
        """A look-up gives a row, or the cell itself if the table has only one column."""
        row = self._row(node)
        columns = list(row.kind.columns or ())
        return lookups.compile_cell(row, columns[0], "", node.place) if len(columns) == 1 else row

    def _column(self, node: syntax.Column) -> Expr:
        row = self._row(node.row) if isinstance(node.row, syntax.Lookup) else self.compile(node.row)
        return lookups.compile_cell(row, node.name.text, node.row.on_one_line, node.name.place)


def _without_standards(text: Expr, fallbacks: Sequence[Expr]) -> Expr:
    """In `"{bore} {fit}" otherwise "{bore}"`, the author says what to show unless a special fit is given."""
    if isinstance(text, ex.OrStandard):
        is_left_out = all(text.first.reads.isdisjoint(each.reads) for each in fallbacks)
        return ex.only_special(text) if is_left_out else text
    if isinstance(text, ex.Named | ex.Sentence | ex.InWords | ex.AsSpelt):
        return with_each_part(text, lambda part: _without_standards(part, fallbacks))
    return text


def _as_word(node: Formula) -> str | None:
    """Returns the node's text if it could be an option's value."""
    match node:
        case syntax.Quantity() | syntax.Negative(number=syntax.Quantity()):
            return node.on_one_line.replace(" ", "")
        case syntax.Name():
            return node.text
        case syntax.Text() if "{" not in node.content:
            return node.content
    return None


def _picks_an_operand(node: Formula) -> bool:
    is_extreme = isinstance(node, syntax.Call) and node.function.text in ("min", "max")
    if not is_extreme and not isinstance(node, syntax.Name | syntax.Column):
        return False
    return not any(isinstance(inner, syntax.Lookup) for inner in node.walk())
