"""Resolves the names in each family's statements, even if its files are broken."""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from configurator.compiler.definitions import Declaration, Definitions
from configurator.compiler.loading.expand import Expansion
from configurator.compiler.loading.sources import Sources
from configurator.compiler.report import AlreadyReported, Report
from configurator.compiler.sides import Side
from configurator.compiler.unused import is_directly_in_rules
from configurator.model.days import Calendar, today
from configurator.syntax import formulas, statements
from configurator.syntax.source import Node, Span

_PLACEHOLDER = re.compile(r"\{\{|\{ *(?P<name>\w+)(?:\.(?P<column>\w+))?[\w. ]*\}")


class TableName(NamedTuple):
    file: str
    name: str


class Placeholder(NamedTuple):
    """A placeholder is `{size}` or `{row.max}` in a text."""

    name: Span
    column: Span | None


class Scope(NamedTuple):
    definitions: Definitions
    side: Side

    def declaration(self, word: str) -> Declaration | None:
        name = self.definitions.names(self.side).find(word)
        return self.definitions.declared.get(name or "")

    def tables_behind(self, word: str, seen: frozenset[Span] = frozenset()) -> frozenset[TableName]:
        """Returns the table of this name, or the tables from which the formula of this name can take its row."""
        declaration = self.declaration(word)
        if declaration is None:
            return frozenset()
        match declaration.statement:
            case statements.Table() as table:
                return frozenset([TableName(self.definitions.file_of(table), declaration.name.text)])
            case statements.Let(value=value) if value.span not in seen:
                return Scope(self.definitions, declaration.side).tables_of(value, seen | {value.span})
        return frozenset()

    def tables_of(self, row: Node, seen: frozenset[Span] = frozenset()) -> frozenset[TableName]:
        match row:
            case formulas.Name():
                return self.tables_behind(row.text, seen)
            case formulas.Lookup():
                return self.tables_behind(row.table.text, seen)
            case formulas.Brackets():
                return self.tables_of(row.inner, seen)
            case formulas.If():
                return self.tables_of(row.then, seen) | self.tables_of(row.otherwise, seen)
            case formulas.Otherwise():
                return frozenset().union(*(self.tables_of(case, seen) for case in row.cases))
        return frozenset()


def families(sources: Sources) -> Iterator[Definitions]:
    """Treats every file directly in the rules folder as a family, since its family line may be the broken one."""
    for file in filter(is_directly_in_rules, sources.rule_files):
        report = Report()
        yield Definitions(
            Expansion(file, sources.statements, sources.rule_files, report),
            report,
            sources,
            _no_other_family,
            Calendar(today()),
        )


def _no_other_family(name: formulas.Name, is_successor: bool = False) -> NoReturn:
    """Editor help reads only one family's own files, so it never follows a name into another family."""
    raise AlreadyReported


def statements_with_scopes(definitions: Definitions) -> Iterator[tuple[statements.Statement, Scope]]:
    return ((statement, Scope(definitions, side)) for statement, side in definitions.expansion.statements)


def placeholders(text: formulas.Text) -> Iterator[Placeholder]:
    file, start, end = text.span
    for found in _PLACEHOLDER.finditer(file.text, start, end):
        if found["name"]:
            column = Span(file, *found.span("column")) if found["column"] else None
            yield Placeholder(Span(file, *found.span("name")), column)


def text_of(span: Span) -> str:
    return span.file.text[span.start : span.end]
