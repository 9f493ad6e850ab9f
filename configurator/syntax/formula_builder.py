"""Turns lark's tree of a formula into ours. Each method has the name of a rule or terminal of the grammar."""

import re
from collections.abc import Callable
from typing import Any

from lark import Token, Transformer, v_args
from lark.tree import Meta

from configurator.syntax import formulas as tree
from configurator.syntax.formulas import Formula, Name, Numeral, Quantity, Text
from configurator.syntax.operators import Comparison, InBetween, Question, Sign
from configurator.syntax.source import Node, SourceText, Span

_ESCAPE = re.compile(r'\\(["\\])')
_OTHER_SPELLINGS = {"≤": "<=", "≥": ">="}


def builds(node: Callable[..., Node], *last_fields: object) -> Callable[..., Node]:
    """Makes the method for a rule whose children are the node's fields, in the same order."""
    return lambda builder, meta, *children: node(builder._span(meta), *children, *last_fields)


def builds_list(node: Callable[..., Node], single: int = 0) -> Callable[..., Node]:
    """Makes the method for a rule whose children, after the first `single` ones, all go into the node's last field."""
    return lambda builder, meta, *children: node(builder._span(meta), *children[:single], children[single:])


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

    nothing = builds(tree.Nothing)
    brackets = builds(tree.Brackets)

    def text(self, meta: Meta, *strings: Text) -> Text:
        return Text(self._span(meta), " ".join(string.content for string in strings))

    def quantity(self, meta: Meta, minus: Token | None, numeral: Numeral, unit: Name | None) -> Quantity:
        return Quantity(self._span(meta), minus is not None, numeral, unit)

    def fraction(self, meta: Meta, numeral: Token, unit: Name | None) -> Quantity:
        return Quantity(self._span(meta), False, Numeral(self._span(numeral)), unit)

    def number(self, meta: Meta, numeral: Numeral, unit: Name | None) -> Quantity:
        return Quantity(self._span(meta), False, numeral, unit)

    # Cases

    if_then_else = builds(tree.If)
    otherwise = builds_list(tree.Otherwise)

    # Conditions

    any_of = builds_list(tree.Or)
    all_of = builds_list(tree.And)
    opposite = builds(tree.Not)
    equal = builds(tree.Equal)
    between = builds(tree.Between)
    one_of = builds_list(tree.OneOf, single=1)
    about = builds(tree.Approximately)
    has_value = builds(tree.HasValue)
    has_member = builds(tree.HasMember)

    def compare(self, meta: Meta, left: Formula, sign: Token, right: Formula) -> Formula:
        return tree.Compare(self._span(meta), left, Comparison(_OTHER_SPELLINGS.get(sign, str(sign))), right)

    def unequal(self, meta: Meta, left: Formula, right: Formula) -> Formula:
        return tree.Not(self._span(meta), tree.Equal(self._span(meta), left, right))

    def none_of(self, meta: Meta, subject: Formula, *choices: Formula) -> Formula:
        return tree.Not(self._span(meta), tree.OneOf(self._span(meta), subject, choices))

    def lacks_value(self, meta: Meta, subject: Formula, question: Question) -> Formula:
        return tree.Not(self._span(meta), tree.HasValue(self._span(meta), subject, question))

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

    power = builds(tree.Power)
    call = builds_list(tree.Call, single=1)

    def sum(self, meta: Meta, *terms_and_signs: Any) -> Formula:
        return tree.Sum(self._span(meta), terms_and_signs[::2], tuple(map(Sign, terms_and_signs[1::2])))

    def product(self, meta: Meta, *factors_and_signs: Any) -> Formula:
        return tree.Product(self._span(meta), factors_and_signs[::2], tuple(map(Sign, factors_and_signs[1::2])))

    def negative(self, meta: Meta, _minus: Token, number: Formula) -> Formula:
        return tree.Negative(self._span(meta), number)

    # Tables

    lower_neighbour = builds(tree.Key, InBetween.LOWER_NEIGHBOUR)
    next_above = builds(tree.Key, InBetween.NEXT_ABOVE)
    next_below = builds(tree.Key, InBetween.NEXT_BELOW)
    up_to = builds(tree.Key, InBetween.UP_TO)
    from_key = builds(tree.Key, InBetween.FROM)
    interpolated = builds(tree.Key, InBetween.INTERPOLATED)
    column = builds(tree.Column)
    sum_of_parts = builds(tree.SumOfParts)

    def lookup(self, meta: Meta, table: Name, *keys: tree.Key | Formula) -> Formula:
        return tree.Lookup(self._span(meta), table, tuple(map(_as_key, keys)))


def _as_key(key: tree.Key | Formula) -> tree.Key:
    return key if isinstance(key, tree.Key) else tree.Key(key.span, key, None)
