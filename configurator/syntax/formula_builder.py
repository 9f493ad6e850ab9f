"""Turns lark's tree of a formula into ours. Each method has the name of a rule or terminal of the grammar."""

import re
from typing import Any

from lark import Token, Transformer, v_args
from lark.tree import Meta

from configurator.syntax import formulas as tree
from configurator.syntax.formulas import Formula, Name, Numeral, Quantity, Text
from configurator.syntax.operators import Comparison, InBetween, Question, Sign
from configurator.syntax.source import SourceText, Span

_ESCAPE = re.compile(r'\\(["\\])')
_OTHER_SPELLINGS = {"≤": "<=", "≥": ">="}


@v_args(meta=True, inline=True)
class FormulaBuilder(Transformer[Token, Any]):
    def __init__(self, file: SourceText, offset: int) -> None:
        """`offset` is where in the file the parsed text starts."""
        super().__init__()
        self._file = file
        self._offset = offset

    def _span(self, where: Meta | Token) -> Span:
        return Span(self._file, self._offset + (where.start_pos or 0), self._offset + (where.end_pos or 0))

    # Terminals

    @v_args()
    def NAME(self, token: Token) -> Name:
        return Name(self._span(token))

    SLUG = UNIT = NAME

    @v_args()
    def NUMBER(self, token: Token) -> Numeral:
        return Numeral(self._span(token))

    DATE = NUMBER

    @v_args()
    def STRING(self, token: Token) -> Text:
        return Text(self._span(token), _ESCAPE.sub(lambda match: match[1], token[1:-1]))

    # Atoms

    def text(self, meta: Meta, *strings: Text) -> Text:
        return Text(self._span(meta), " ".join(string.content for string in strings))

    def quantity(self, meta: Meta, minus: Token | None, numeral: Numeral, unit: Name | None) -> Quantity:
        return Quantity(self._span(meta), minus is not None, numeral, unit)

    def fraction(self, meta: Meta, numeral: Token, unit: Name | None) -> Quantity:
        return Quantity(self._span(meta), False, Numeral(self._span(numeral)), unit)

    def number(self, meta: Meta, numeral: Numeral, unit: Name | None) -> Quantity:
        return Quantity(self._span(meta), False, numeral, unit)

    def nothing(self, meta: Meta) -> Formula:
        return tree.Nothing(self._span(meta))

    def brackets(self, meta: Meta, inner: Formula) -> Formula:
        return tree.Brackets(self._span(meta), inner)

    # Cases

    def if_then_else(self, meta: Meta, condition: Formula, then: Formula, otherwise: Formula) -> Formula:
        return tree.If(self._span(meta), condition, then, otherwise)

    def otherwise(self, meta: Meta, *cases: Formula) -> Formula:
        return tree.Otherwise(self._span(meta), cases)

    # Conditions

    def any_of(self, meta: Meta, *conditions: Formula) -> Formula:
        return tree.Or(self._span(meta), conditions)

    def all_of(self, meta: Meta, *conditions: Formula) -> Formula:
        return tree.And(self._span(meta), conditions)

    def opposite(self, meta: Meta, condition: Formula) -> Formula:
        return tree.Not(self._span(meta), condition)

    def compare(self, meta: Meta, left: Formula, sign: Token, right: Formula) -> Formula:
        return tree.Compare(self._span(meta), left, Comparison(_OTHER_SPELLINGS.get(sign, str(sign))), right)

    def equal(self, meta: Meta, left: Formula, right: Formula) -> Formula:
        return tree.Equal(self._span(meta), left, right)

    def unequal(self, meta: Meta, left: Formula, right: Formula) -> Formula:
        return tree.Not(self._span(meta), tree.Equal(self._span(meta), left, right))

    def between(self, meta: Meta, subject: Formula, low: Formula, high: Formula) -> Formula:
        return tree.Between(self._span(meta), subject, low, high)

    def one_of(self, meta: Meta, subject: Formula, *choices: Formula) -> Formula:
        return tree.OneOf(self._span(meta), subject, choices)

    def none_of(self, meta: Meta, subject: Formula, *choices: Formula) -> Formula:
        return tree.Not(self._span(meta), tree.OneOf(self._span(meta), subject, choices))

    def about(self, meta: Meta, subject: Formula, target: Quantity) -> Formula:
        return tree.Approximately(self._span(meta), subject, target)

    def has_value(self, meta: Meta, subject: Formula, question: Question) -> Formula:
        return tree.HasValue(self._span(meta), subject, question)

    def lacks_value(self, meta: Meta, subject: Formula, question: Question) -> Formula:
        return tree.Not(self._span(meta), tree.HasValue(self._span(meta), subject, question))

    def has_member(self, meta: Meta, option: Name, member: Name | Text | Numeral) -> Formula:
        return tree.HasMember(self._span(meta), option, member)

    def given_word(self, _: Meta) -> Question:
        return Question.GIVEN

    def listed_word(self, _: Meta) -> Question:
        return Question.LISTED

    def known_word(self, _: Meta) -> Question:
        return Question.KNOWN

    def at_most_of(self, meta: Meta, wanted: Numeral, *conditions: Formula) -> Formula:
        return tree.HowMany(self._span(meta), Comparison.AT_MOST, wanted, conditions)

    def at_least_of(self, meta: Meta, wanted: Numeral, *conditions: Formula) -> Formula:
        return tree.HowMany(self._span(meta), Comparison.AT_LEAST, wanted, conditions)

    def exactly_of(self, meta: Meta, wanted: Numeral, *conditions: Formula) -> Formula:
        return tree.HowMany(self._span(meta), Comparison.EQUAL, wanted, conditions)

    # Calculations

    def sum(self, meta: Meta, *terms_and_signs: Any) -> Formula:
        return tree.Sum(self._span(meta), terms_and_signs[::2], tuple(map(Sign, terms_and_signs[1::2])))

    def product(self, meta: Meta, *factors_and_signs: Any) -> Formula:
        return tree.Product(self._span(meta), factors_and_signs[::2], tuple(map(Sign, factors_and_signs[1::2])))

    def negative(self, meta: Meta, _minus: Token, number: Formula) -> Formula:
        return tree.Negative(self._span(meta), number)

    def power(self, meta: Meta, base: Formula, exponent: Formula) -> Formula:
        return tree.Power(self._span(meta), base, exponent)

    def call(self, meta: Meta, function: Name, *arguments: Formula) -> Formula:
        return tree.Call(self._span(meta), function, arguments)

    # Tables

    def lookup(self, meta: Meta, table: Name, *keys: tree.Key | Formula) -> Formula:
        return tree.Lookup(self._span(meta), table, tuple(map(_as_key, keys)))

    def lower_neighbour(self, meta: Meta, value: Formula) -> tree.Key:
        return tree.Key(self._span(meta), value, InBetween.LOWER_NEIGHBOUR)

    def next_above(self, meta: Meta, value: Formula) -> tree.Key:
        return tree.Key(self._span(meta), value, InBetween.NEXT_ABOVE)

    def next_below(self, meta: Meta, value: Formula) -> tree.Key:
        return tree.Key(self._span(meta), value, InBetween.NEXT_BELOW)

    def interpolated(self, meta: Meta, value: Formula) -> tree.Key:
        return tree.Key(self._span(meta), value, InBetween.INTERPOLATED)

    def column(self, meta: Meta, row: Formula, name: Name) -> Formula:
        return tree.Column(self._span(meta), row, name)

    def sum_of_parts(self, meta: Meta, figure: Name) -> Formula:
        return tree.SumOfParts(self._span(meta), figure)


def _as_key(key: tree.Key | Formula) -> tree.Key:
    return key if isinstance(key, tree.Key) else tree.Key(key.span, key, None)
