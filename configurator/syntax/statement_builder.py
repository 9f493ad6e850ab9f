"""Turns lark's tree of a rule file into ours. Each method has the name of a rule of the grammar."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lark import Tree, v_args
from lark.tree import Meta

from configurator.syntax import option_parts
from configurator.syntax import statements as tree
from configurator.syntax.formula_builder import FormulaBuilder, builds, builds_list
from configurator.syntax.formulas import Column, Formula, Key, Lookup, Name, Numeral, Text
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
    "usually",
    "longest",
    "shown_decimals",
    "parts_per",
    "as_a_part",
    "first_day",
    "last_day",
    "picture",
    "group",
    "without_one",
)
_STYLES = ("digits", "decimals", "figures", "zeros", "letters", "comma", "fractions")
_DECIMAL_MARKS = {"decimal_comma": ",", "decimal_point": "."}
_LIMITS = {"above": Comparison.GREATER, "at_least": Comparison.AT_LEAST, "at_most": Comparison.AT_MOST}
_ENDINGS = [ending.value for ending in Ending]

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

    offered = spellings = part_settings = given = key_headings = names

    def spelt_as(self, _: Meta, child: Node) -> Node:
        return child

    replacement = on_day = spelt_as

    # Files and blocks

    language = builds(tree.Language)
    use = builds(tree.Use)
    for_each = builds_list(tree.ForEach, single=1)
    side_range = builds(tree.SideRange)
    end = builds(tree.End)

    def family(self, meta: Meta, name: Name, title: Text, period: tree.Period | None, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        as_a_part = clauses.value("as_a_part")
        return tree.Family(
            *self._common_fields(meta, clauses),
            name,
            title,
            period,
            parts_per=clauses.value("parts_per"),
            as_a_part=as_a_part.data.value if as_a_part else "plain",
        )

    # Names

    unit = builds(tree.Unit)
    let = builds(tree.Let)
    key_heading = builds(tree.KeyHeading)

    def table(self, meta: Meta, names: tuple[Name, ...], path: Text, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        mark = clauses.first(*_DECIMAL_MARKS)
        return tree.Table(
            *self._common_fields(meta, clauses),
            names,
            path,
            by=clauses.with_place("by"),
            across=clauses.value("across"),
            cell_unit=clauses.value("cells"),
            sheet=clauses.with_place("sheet"),
            decimal_mark=_DECIMAL_MARKS[mark.rule] if mark else None,
            source=clauses.value("source"),
        )

    # Options

    values = builds_list(option_parts.Values)
    value = builds(option_parts.Value)
    range = builds(option_parts.Range)
    series = builds_list(option_parts.Series, single=2)
    column_values = builds(option_parts.ColumnValues)
    column_name = builds(option_parts.ColumnName)
    any_of_values = builds(option_parts.AnyOf)
    scale = builds(option_parts.Scale)
    measure = amount = builds(option_parts.AnyNumber)
    special = builds(option_parts.Special)
    free_text = builds_list(option_parts.AnyText, single=2)
    characters = builds(option_parts.Characters)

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
            hidden=clauses.with_place("hidden"),
            mentions=tuple(word for words in clauses.values("mentioned") for word in words),
            offers=tuple(tree.Offer(each.span, *each.parts) for each in clauses.all("offer")),
            source=clauses.value("source"),
        )

    def writing(self, meta: Meta, basis: option_parts.Scale | Formula, styles: option_parts.Styles | None) -> Node:
        if isinstance(basis, option_parts.Scale):
            return option_parts.Writing(self._span(meta), basis, None, styles)
        return option_parts.Writing(self._span(meta), None, basis, styles)

    def only_styles(self, meta: Meta, styles: option_parts.Styles) -> Node:
        return option_parts.Writing(self._span(meta), None, None, styles)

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
            has_zeros=bool(styles.all("zeros")),
            has_comma=bool(styles.all("comma")),
            has_fractions=bool(styles.all("fractions")),
            said_twice=styles.said_twice,
        )

    # Days

    period = builds(tree.Period)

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
            ending=Ending(ending.rule),
            condition=ending.value,
            words=tuple(word for words in clauses.values("order_says") for word in words),
        )

    # Order codes

    instead = builds(tree.InsteadOf)
    synonym = builds(tree.Synonym)
    before = builds(tree.Before)
    in_front = builds(tree.InFront)

    def code(self, meta: Meta, pattern: Text, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        suffixes = tuple(tree.Suffix(each.span, *each.parts) for each in clauses.all("suffix"))
        return tree.Code(*self._common_fields(meta, clauses), pattern, suffixes)

    def accept(self, meta: Meta, spellings: tuple[Text, ...], or_nothing: object, where: Any) -> Statement:
        return tree.Accept(self._span(meta), spellings, or_nothing is not None, where)

    def accept_nothing(self, meta: Meta, where: Any) -> Statement:
        return tree.Accept(self._span(meta), (), True, where)

    # Article numbers

    article_key = builds(Key, None)

    def article(self, meta: Meta, number: Lookup | Column, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        others = tuple(tree.Also(each.span, *each.parts) for each in clauses.all("also"))
        status = clauses.value("without_one")
        return tree.Article(*self._common_fields(meta, clauses), number, status.data if status else None, others)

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
            period=clauses.period,
        )

    def part_setting(self, meta: Meta, name: Name, value: Formula | None) -> Node:
        return tree.PartSetting(self._span(meta), name, value or name, value is None)

    # Data sheets and sizing

    chart = builds(tree.Chart)
    match = builds(tree.Match)
    select_when = builds(tree.SelectWhen)
    select_last = builds(tree.SelectLast)
    select_showing = builds(tree.SelectShowing)
    select_each = builds(tree.SelectEach)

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
            decimals=clauses.value("shown_decimals"),
        )

    def _remark(self, clause: _ParsedClause) -> tree.Remark:
        sentence, *when = clause.parts
        return tree.Remark(clause.span, sentence, self._clauses(when).values("when"))

    def input(self, meta: Meta, name: Name, label: Text, values: Any, *raw: RawClause) -> Statement:
        clauses = self._clauses(raw)
        return tree.Input(
            *self._common_fields(meta, clauses),
            name,
            label,
            values,
            limits=tuple(tree.Limit(each.span, _LIMITS[each.rule], each.value) for each in clauses.all(*_LIMITS)),
            assume=clauses.value("assume"),
            usually=clauses.value("usually"),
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

    def keep(self, meta: Meta, end: RawClause, facts: tuple[Name, ...], as_a_note: RawClause | None) -> Statement:
        return tree.Keep(self._span(meta), end.data == "least", facts, as_a_note is not None)

    # What the pages show

    ask_first = builds(tree.AskFirst)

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

    # Examples

    example_count = builds(tree.CountExample)
    example_select = builds(tree.SelectExample)
    setting = builds(tree.Setting)
    is_valid = builds(tree.HasStatus, "valid")
    is_on_request = builds(tree.HasStatus, "on_request")
    is_invalid = builds(tree.HasStatus, "invalid")
    breaks = builds(tree.Breaks)
    passes = builds(tree.Passes)
    contains = builds(tree.Contains)
    has = builds(tree.Has)

    def example(
        self, meta: Meta, day: Numeral | None, code: Text, given: tuple[Setting, ...] | None, claim: Any
    ) -> Statement:
        return tree.CodeExample(self._span(meta), day, code, given or (), claim)
