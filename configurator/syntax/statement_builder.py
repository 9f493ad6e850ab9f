"""Turns lark's tree of a rule file into ours. Each method has the name of a rule of the grammar."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lark import Tree, v_args
from lark.tree import Meta

from configurator.syntax import option_parts
from configurator.syntax import statements as tree
from configurator.syntax.formula_builder import FormulaBuilder
from configurator.syntax.formulas import Formula, Name, Numeral, Quantity, Text
from configurator.syntax.operators import Comparison
from configurator.syntax.source import Node, Span
from configurator.syntax.statements import Clause, Ending, Setting, Statement

_ONLY_ONCE = (
    "source",
    "by",
    "across",
    "cells",
    "sheet",
    "only_when",
    "standard",
    "default",
    "written",
    "assume",
    "longest",
    "first_day",
    "last_day",
    "picture",
    "group",
)
_STYLES = ("digits", "decimals", "figures", "letters", "comma", "fractions")
_DECIMAL_MARKS = {"decimal_comma": ",", "decimal_point": "."}
_LIMITS = {"above": Comparison.GREATER, "at_least": Comparison.AT_LEAST, "at_most": Comparison.AT_MOST}
_ENDINGS = {
    "require": Ending.REQUIRE,
    "forbid": Ending.FORBID,
    "never_offer": Ending.NEVER_OFFER,
    "request_when": Ending.ON_REQUEST_WHEN,
    "request_unless": Ending.ON_REQUEST_UNLESS,
    "note": Ending.NOTE_WHEN,
}

# A clause has no method of its own. It reaches its statement as lark made it, with its children built.
RawClause = Tree[Any]


class _ParsedClause(NamedTuple):
    """One clause: the name of its rule in the grammar, and what follows its keywords."""

    rule: str
    span: Span
    parts: list[Any]

    @property
    def value(self) -> Any:
        return self.parts[0] if self.parts else None


class _StatementClauses:
    """The clauses of one statement."""

    def __init__(self, clauses: list[_ParsedClause]) -> None:
        self._clauses = clauses
        self.starts = tuple(each.span.start for each in clauses)

    def all(self, *rules: str) -> list[_ParsedClause]:
        return [each for each in self._clauses if each.rule in rules]

    def first(self, *rules: str) -> _ParsedClause | None:
        return next(iter(self.all(*rules)), None)

    def value(self, rule: str) -> Any:
        clause = self.first(rule)
        return clause.value if clause else None

    def values(self, rule: str) -> tuple[Any, ...]:
        return tuple(each.value for each in self.all(rule))

    def with_place(self, rule: str) -> Clause[Any] | None:
        clause = self.first(rule)
        return Clause(clause.span, clause.value) if clause else None

    @property
    def period(self) -> tree.Period | None:
        clause = self.first("first_day", "last_day")
        return tree.Period(clause.span, self.value("first_day"), self.value("last_day")) if clause else None

    @property
    def said_twice(self) -> Node | None:
        for rule in dict.fromkeys(each.rule for each in self.all(*_ONLY_ONCE, *_STYLES)):
            _, *again = self.all(rule)
            if again:
                return Node(again[0].span)
        return None


@v_args(meta=True, inline=True)
class StatementBuilder(FormulaBuilder):
    def _clauses(self, raw: Sequence[RawClause]) -> _StatementClauses:
        return _StatementClauses([_ParsedClause(each.data, self._span(each.meta), each.children) for each in raw])

    def _common_fields(self, meta: Meta, clauses: _StatementClauses) -> tuple[Span, tuple[int, ...], Node | None]:
        """Returns the fields of `WithClauses`, with which every statement that has clauses starts."""
        return self._span(meta), clauses.starts, clauses.said_twice

    def start(self, _: Meta, *statements: Statement) -> list[Statement]:
        return list(statements)

    # Rules that only pass their children on

    def names(self, _: Meta, *children: Node) -> tuple[Node, ...]:
        return children

    offered = spellings = part_settings = given = names

    def spelt_as(self, _: Meta, child: Node) -> Node:
        return child

    replacement = on_day = spelt_as

    # Files and blocks

    def language(self, meta: Meta, version: Numeral) -> Statement:
        return tree.Language(self._span(meta), version)

    def family(self, meta: Meta, name: Name, title: Text, period: tree.Period | None) -> Statement:
        return tree.Family(self._span(meta), name, title, period)

    def use(self, meta: Meta, path: Text) -> Statement:
        return tree.Use(self._span(meta), path)

    def for_each(self, meta: Meta, variable: Name, *sides: Name | Numeral | tree.SideRange) -> Statement:
        return tree.ForEach(self._span(meta), variable, sides)

    def side_range(self, meta: Meta, first: Numeral, last: Numeral) -> Node:
        return tree.SideRange(self._span(meta), first, last)

    def end(self, meta: Meta) -> Statement:
        return tree.End(self._span(meta))

    # Names

    def unit(self, meta: Meta, name: Name, size: Quantity | None) -> Statement:
        return tree.Unit(self._span(meta), name, size)

    def let(self, meta: Meta, name: Name, value: Formula) -> Statement:
        return tree.Let(self._span(meta), name, value)

    def table(self, meta: Meta, names: tuple[Name, ...], path: Text, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        across, mark = clauses.first("across"), clauses.first(*_DECIMAL_MARKS)
        return tree.Table(
            *self._common_fields(meta, clauses),
            names,
            path,
            by=clauses.with_place("by"),
            across=tree.Across(across.span, *across.parts) if across else None,
            cell_unit=clauses.value("cells"),
            sheet=clauses.with_place("sheet"),
            decimal_mark=_DECIMAL_MARKS[mark.rule] if mark else None,
            source=clauses.value("source"),
        )

    # Options

    def option(self, meta: Meta, names: tuple[Name, ...], label: Text, values: Any, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        return tree.Option(
            *self._common_fields(meta, clauses),
            names,
            label,
            values,
            only_when=clauses.with_place("only_when"),
            in_between=clauses.with_place("in_between"),
            standard=clauses.with_place("standard"),
            default=clauses.value("default"),
            written=clauses.value("written"),
            is_dear_to_change=bool(clauses.all("dear")),
            is_never_changed=bool(clauses.all("fixed")),
            mentions=tuple(word for words in clauses.values("mentioned") for word in words),
            offers=tuple(tree.Offer(each.span, *each.parts) for each in clauses.all("offer")),
            source=clauses.value("source"),
        )

    def values(self, meta: Meta, *items: option_parts.Item) -> Node:
        return option_parts.Values(self._span(meta), items)

    def value(self, meta: Meta, spelling: Name | Text | Quantity, name: Name | None, label: Text | None) -> Node:
        return option_parts.Value(self._span(meta), spelling, name, label)

    def range(self, meta: Meta, low: Quantity, high: Quantity, step: Quantity | None) -> Node:
        return option_parts.Range(self._span(meta), low, high, step)

    def series(self, meta: Meta, low: Quantity, high: Quantity, *figures: option_parts.ColumnName) -> Node:
        return option_parts.Series(self._span(meta), low, high, figures)

    def column_values(self, meta: Meta, source: option_parts.ColumnName, labels: Name | None) -> Node:
        return option_parts.ColumnValues(self._span(meta), source, labels)

    def column_name(self, meta: Meta, table: Name, column: Name) -> Node:
        return option_parts.ColumnName(self._span(meta), table, column)

    def any_of_values(self, meta: Meta, members: option_parts.Values, separator: Text | None) -> Node:
        return option_parts.AnyOf(self._span(meta), members, separator)

    def writing(self, meta: Meta, basis: option_parts.Scale | Formula, styles: option_parts.Styles | None) -> Node:
        if isinstance(basis, option_parts.Scale):
            return option_parts.Writing(self._span(meta), basis, None, styles)
        return option_parts.Writing(self._span(meta), None, basis, styles)

    def only_styles(self, meta: Meta, styles: option_parts.Styles) -> Node:
        return option_parts.Writing(self._span(meta), None, None, styles)

    def scale(self, meta: Meta, amount: Numeral, unit: Name | None) -> Node:
        return option_parts.Scale(self._span(meta), amount, unit)

    def unit_scale(self, meta: Meta, unit: Name) -> Node:
        return option_parts.Scale(self._span(meta), None, unit)

    def styles(self, meta: Meta, *raw: RawClause) -> Node:
        styles = self._clauses(raw)
        letters = styles.first("letters")
        return option_parts.Styles(
            self._span(meta),
            digits=styles.value("digits"),
            decimals=styles.value("decimals"),
            figures=styles.value("figures"),
            letters=tuple(letters.parts) if letters else (),
            has_comma=bool(styles.all("comma")),
            has_fractions=bool(styles.all("fractions")),
            said_twice=styles.said_twice,
        )

    def measure(self, meta: Meta, unit: Name | None) -> Node:
        return option_parts.AnyNumber(self._span(meta), unit)

    amount = measure

    def special(self, meta: Meta, heads: option_parts.Values, endings: option_parts.Values | None) -> Node:
        return option_parts.Special(self._span(meta), heads, endings)

    # Days

    def period(self, meta: Meta, first: Numeral, last: Numeral | None) -> Node:
        return tree.Period(self._span(meta), first, last)

    def only_until(self, meta: Meta, last: Numeral) -> Node:
        return tree.Period(self._span(meta), None, last)

    def successor(
        self, meta: Meta, family: Name, settings: tuple[tree.PartSetting, ...] | None, *raw: RawClause
    ) -> Statement:
        clauses = self._clauses(raw)
        return tree.Successor(*self._common_fields(meta, clauses), family, settings or (), clauses.values("when"))

    # Rules

    def rule(self, meta: Meta, name: Name, sentence: Text, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        (ending,) = clauses.all(*_ENDINGS)
        return tree.Rule(
            *self._common_fields(meta, clauses),
            name,
            sentence,
            source=clauses.value("source"),
            when=clauses.values("when"),
            period=clauses.period,
            ending=_ENDINGS[ending.rule],
            condition=ending.value,
        )

    # Order codes

    def code(self, meta: Meta, pattern: Text, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        suffixes = tuple(tree.Suffix(each.span, *each.parts) for each in clauses.all("suffix"))
        return tree.Code(*self._common_fields(meta, clauses), pattern, suffixes)

    def accept(self, meta: Meta, spellings: tuple[Text, ...], or_nothing: object, where: Any) -> Statement:
        return tree.Accept(self._span(meta), spellings, or_nothing is not None, where)

    def instead(self, meta: Meta, fixed_text: Text) -> Node:
        return tree.InsteadOf(self._span(meta), fixed_text)

    def synonym(self, meta: Meta, option: Name, value: Name | Text | Quantity) -> Node:
        return tree.Synonym(self._span(meta), option, value)

    def before(self, meta: Meta, option: Name) -> Node:
        return tree.Before(self._span(meta), option)

    def in_front(self, meta: Meta) -> Node:
        return tree.InFront(self._span(meta))

    # Parts

    def part(
        self,
        meta: Meta,
        name: Name,
        label: Text,
        quantity: Formula,
        family: Name | None,
        settings: tuple[tree.PartSetting, ...] | None,
        *raw: RawClause,
    ) -> Statement:
        clauses = self._clauses(raw)
        return tree.AssemblyPart(
            *self._common_fields(meta, clauses),
            name,
            label,
            quantity,
            family,
            settings or (),
            source=clauses.value("source"),
            when=clauses.values("when"),
        )

    def part_setting(self, meta: Meta, name: Name, value: Formula | None) -> Node:
        return tree.PartSetting(self._span(meta), name, value or name, value is None)

    # Data sheets and sizing

    def fact(
        self, meta: Meta, name: Name, label: Text, unit: Name | None, value: Formula, *raw: RawClause
    ) -> Statement:
        clauses = self._clauses(raw)
        return tree.Fact(
            *self._common_fields(meta, clauses),
            name,
            label,
            unit,
            value,
            source=clauses.value("source"),
            when=clauses.values("when"),
            remarks=tuple(map(self._remark, clauses.all("remark"))),
            longest=clauses.with_place("longest"),
        )

    def _remark(self, clause: _ParsedClause) -> tree.Remark:
        sentence, *when = clause.parts
        return tree.Remark(clause.span, sentence, self._clauses(when).values("when"))

    def chart(self, meta: Meta, title: Text, of: Name, over: Name, against: Name | None) -> Statement:
        return tree.Chart(self._span(meta), title, of, over, against)

    def input(self, meta: Meta, name: Name, label: Text, values: Any, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        return tree.Input(
            *self._common_fields(meta, clauses),
            name,
            label,
            values,
            limits=tuple(tree.Limit(each.span, _LIMITS[each.rule], each.value) for each in clauses.all(*_LIMITS)),
            assume=clauses.value("assume"),
        )

    def check(self, meta: Meta, name: Name, sentence: Text, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        return tree.Check(
            *self._common_fields(meta, clauses),
            name,
            sentence,
            source=clauses.value("source"),
            when=clauses.values("when"),
            condition=clauses.value("require"),
        )

    def match(self, meta: Meta, option: Name, wanted: Name) -> Statement:
        return tree.Match(self._span(meta), option, wanted)

    def select_when(self, meta: Meta, condition: Formula) -> Statement:
        return tree.SelectWhen(self._span(meta), condition)

    def select_last(self, meta: Meta, condition: Formula) -> Statement:
        return tree.SelectLast(self._span(meta), condition)

    def select_showing(self, meta: Meta, facts: tuple[Name, ...]) -> Statement:
        return tree.SelectShowing(self._span(meta), facts)

    def keep(self, meta: Meta, end: RawClause, facts: tuple[Name, ...]) -> Statement:
        return tree.Keep(self._span(meta), end.data == "least", facts)

    def select_each(self, meta: Meta, options: tuple[Name, ...], rank: Formula) -> Statement:
        return tree.SelectEach(self._span(meta), options, rank)

    # What the pages show

    def describe(self, meta: Meta, subject: RawClause, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        named: list[Any] = subject.children
        options, values = named or (None, None)
        return tree.Describe(
            *self._common_fields(meta, clauses),
            options or (),
            values or (),
            description=clauses.value("description"),
            picture=clauses.value("picture"),
            group=clauses.value("group"),
        )

    def ask_first(self, meta: Meta, options: tuple[Name, ...]) -> Statement:
        return tree.AskFirst(self._span(meta), options)

    # Examples

    def example(
        self, meta: Meta, day: Numeral | None, code: Text, given: tuple[Setting, ...] | None, claim: Any
    ) -> Statement:
        return tree.CodeExample(self._span(meta), day, code, given or (), claim)

    def example_count(self, meta: Meta, day: Numeral | None, variants: Numeral, where: Formula | None) -> Statement:
        return tree.CountExample(self._span(meta), day, variants, where)

    def example_select(self, meta: Meta, day: Numeral | None, given: tuple[Setting, ...], code: Text) -> Statement:
        return tree.SelectExample(self._span(meta), day, given, code)

    def setting(self, meta: Meta, name: Name, value: Name | Text | Quantity) -> Node:
        return Setting(self._span(meta), name, value)

    def is_valid(self, meta: Meta) -> Node:
        return tree.HasStatus(self._span(meta), "valid")

    def is_on_request(self, meta: Meta) -> Node:
        return tree.HasStatus(self._span(meta), "on_request")

    def is_invalid(self, meta: Meta) -> Node:
        return tree.HasStatus(self._span(meta), "invalid")

    def breaks(self, meta: Meta, rule: Name) -> Node:
        return tree.Breaks(self._span(meta), rule)

    def passes(self, meta: Meta, rule: Name) -> Node:
        return tree.Passes(self._span(meta), rule)

    def contains(self, meta: Meta, quantity: Quantity, part: Text) -> Node:
        return tree.Contains(self._span(meta), quantity, part)

    def has(self, meta: Meta, condition: Formula) -> Node:
        return tree.Has(self._span(meta), condition)
