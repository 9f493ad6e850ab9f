"""Gathers one rule file's highlighting, completions and go-to-definition links for the editor."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from configurator.compiler.definitions import Declaration, Definitions
from configurator.compiler.formulas.names import Meaning
from configurator.compiler.loading.expand import resolve_path
from configurator.compiler.loading.sources import Sources
from configurator.files.roots import PICTURES
from configurator.files.text import decode
from configurator.model.kinds import NOTHING
from configurator.model.tables import Table
from configurator.syntax import formulas, statements
from configurator.syntax.parser import MAX_CHARACTERS
from configurator.syntax.source import Node, SourceText, Span
from configurator.workbench.rule_help.columns import uses_in
from configurator.workbench.rule_help.highlighting import highlight, keywords
from configurator.workbench.rule_help.scopes import Scope, families, placeholders, statements_with_scopes, text_of

MOST_FAMILIES = 5
MOST_VALUES = 300
_Labelled = statements.Option | statements.Input | statements.Fact


class LineSpan(NamedTuple):
    """Lines and columns count from 1."""

    line: int
    column: int
    width: int


class Completion(NamedTuple):
    name: str
    sort: str
    """This is the keyword that declares the name, such as option or let."""
    label: str
    unit: str = ""
    values: Sequence[str] = ()
    keys: Sequence[str] = ()
    columns: Sequence[str] = ()
    is_in_block: bool = False
    """If this is set, the name is valid only inside a `for each` block."""


class LinkTarget(NamedTuple):
    file: str
    line: int = 1
    table: str = ""
    heading: str = ""


class NameLink(NamedTuple):
    span: Span
    target: LinkTarget


class FileHelp(NamedTuple):
    colours: list[tuple[LineSpan, str]]
    links: list[tuple[LineSpan, LinkTarget]]
    words: list[Completion]
    keywords: list[str]


def help_for(sources: Sources, file: str) -> FileHelp:
    """If several families use the file, the names come from the first few of them."""
    source = SourceText(file, decode(sources.files[file])[:MAX_CHARACTERS])

    def line_span(start: int, end: int) -> LineSpan:
        place = source.place(start, end)
        return LineSpan(place.line, place.column, place.width)

    all_users = (definitions for definitions in families(sources) if file in definitions.expansion.files)
    users = list(islice(all_users, MOST_FAMILIES))
    links = list(_file_links(sources, file))
    links += [link for definitions in users for link in _name_links(definitions, file)]
    first_links = {line_span(link.span.start, link.span.end): link.target for link in reversed(links)}
    first_words: dict[str, Completion] = {}
    for word in (word for definitions in users for word in _completions(definitions)):
        first_words.setdefault(word.name, word)
    colours = [(line_span(start, end), colour) for start, end, colour in highlight(source.text)]
    return FileHelp(colours, sorted(first_links.items()), list(first_words.values()), keywords())


def _completions(definitions: Definitions) -> Iterator[Completion]:
    for name, declaration in definitions.declared.items():
        word = _completion(name, declaration, _meaning(definitions, name))
        yield word
        if declaration.side.levels and not declaration.member_label:
            yield word._replace(name=declaration.name.text, is_in_block=True)


def _meaning(definitions: Definitions, name: str) -> Meaning | None:
    with definitions.report.collecting(definitions.declared[name].statement):
        return definitions.define(name)
    return None


def _completion(name: str, declaration: Declaration, meaning: Meaning | None) -> Completion:
    statement = declaration.statement
    sort = type(statement).__name__.lower()
    label = declaration.side.filled_in(statement.label.content) if isinstance(statement, _Labelled) else ""
    if isinstance(meaning, Table):
        return Completion(name, sort, meaning.source, keys=list(meaning.keys), columns=[*meaning.columns, "source"])
    kind = meaning.kind if meaning else NOTHING
    columns = [*kind.columns, "source"] if kind.columns else []
    values = [_as_literal(word) for word in kind.words[:MOST_VALUES]]
    return Completion(name, sort, label, kind.unit.name, values, columns=columns)


def _as_literal(word: str) -> str:
    is_plain_number = word.isascii() and word.isdigit() and str(int(word)) == word
    escaped = word.replace("\\", "\\\\").replace('"', '\\"')
    return word if word.isidentifier() or is_plain_number else f'"{escaped}"'


def _name_links(definitions: Definitions, file: str) -> Iterator[NameLink]:
    for statement, scope in statements_with_scopes(definitions):
        if statement.span.file.name != file:
            continue
        columns = {use.span: use for use in uses_in(statement, scope)}
        for use in columns.values():
            table = min(use.tables)
            yield NameLink(use.span, LinkTarget(table.file, table=table.name, heading=use.column))
        for span in (span for node in statement.walk() for span in _names_at(node) if span not in columns):
            if target := _target(text_of(span), scope):
                yield NameLink(span, target)


def _file_links(sources: Sources, file: str) -> Iterator[NameLink]:
    for statement in sources.statements(file):
        if isinstance(statement, statements.Use):
            yield NameLink(
                statement.path.span, LinkTarget(resolve_path("rules", statement.path.content, sources.files))
            )
        elif isinstance(statement, statements.Table):
            yield NameLink(statement.path.span, LinkTarget(sources.file_of(statement)))
        elif isinstance(statement, statements.Describe) and statement.picture:
            yield NameLink(
                statement.picture.span, LinkTarget(resolve_path(PICTURES, statement.picture.content, sources.files))
            )


def _names_at(node: Node) -> list[Span]:
    if isinstance(node, formulas.Text):
        return [placeholder.name for placeholder in placeholders(node)]
    return [node.span] if isinstance(node, formulas.Name) else []


def _target(word: str, scope: Scope) -> LinkTarget | None:
    declaration = scope.declaration(word)
    if declaration is None:
        return None
    if isinstance(declaration.statement, statements.Table):
        (table,) = scope.tables_behind(word)
        return LinkTarget(table.file, table=table.name)
    return LinkTarget(declaration.name.place.file, declaration.name.place.line)
