"""The names that a rule file can use, and where those that it does use are declared."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from configurator.compiler.definitions import Declaration, Definitions
from configurator.compiler.formulas.names import Meaning
from configurator.compiler.loading.expand import resolve_path
from configurator.files.roots import PICTURES
from configurator.model.kinds import NOTHING, Kind
from configurator.model.tables import Table
from configurator.syntax import formulas, statements
from configurator.syntax.source import Node, Span
from configurator.workbench.rule_help.columns import uses_in
from configurator.workbench.rule_help.scopes import Scope, placeholders, scoped, text_of

MOST_VALUES = 300
_Labelled = statements.Option | statements.Input | statements.Fact


class Word(NamedTuple):
    name: str
    sort: str
    """The statement that declares it, such as option or let."""
    label: str
    unit: str = ""
    values: Sequence[str] = ()
    """As a rule writes them."""
    keys: Sequence[str] = ()
    columns: Sequence[str] = ()
    is_in_block: bool = False
    """Whether it has this name only inside a `for each` block."""


class Target(NamedTuple):
    file: str
    line: int = 1
    table: str = ""
    heading: str = ""
    """The name of a column of the table."""


class NameLink(NamedTuple):
    span: Span
    target: Target


def words(definitions: Definitions) -> Iterator[Word]:
    for name, declaration in definitions.declared.items():
        word = _word(name, declaration, _meaning(definitions, name))
        yield word
        if declaration.side.levels and not declaration.member_label:
            yield word._replace(name=declaration.name.text, is_in_block=True)


def _meaning(definitions: Definitions, name: str) -> Meaning | None:
    with definitions.report.collecting(definitions.declared[name].statement):
        return definitions.define(name)
    return None


def _word(name: str, declaration: Declaration, meaning: Meaning | None) -> Word:
    statement = declaration.statement
    sort = type(statement).__name__.lower()
    label = declaration.side.filled_in(statement.label.content) if isinstance(statement, _Labelled) else ""
    if isinstance(meaning, Table):
        return Word(name, sort, meaning.source, keys=list(meaning.keys), columns=[*meaning.columns, "source"])
    kind = meaning.kind if meaning else NOTHING
    columns = [*kind.columns, "source"] if kind.columns else []
    return Word(name, sort, label, kind.unit.name, _values(kind), columns=columns)


def _values(kind: Kind) -> list[str]:
    return [word if _needs_no_quotes(word) else _quoted(word) for word in kind.words[:MOST_VALUES]]


def _needs_no_quotes(word: str) -> bool:
    is_plain_number = word.isascii() and word.isdigit() and str(int(word)) == word
    return word.isidentifier() or is_plain_number


def _quoted(word: str) -> str:
    escaped = word.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'


def links(definitions: Definitions, file: str) -> Iterator[NameLink]:
    for statement, scope in scoped(definitions):
        if statement.span.file.name != file:
            continue
        columns = {use.span: use for use in uses_in(statement, scope)}
        for use in columns.values():
            table = min(use.tables)
            yield NameLink(use.span, Target(table.file, table=table.name, heading=use.column))
        for span in (span for node in statement.walk() for span in _names_at(node) if span not in columns):
            if target := _target(text_of(span), scope):
                yield NameLink(span, target)


def file_links(own: list[statements.Statement]) -> Iterator[NameLink]:
    for statement in own:
        if isinstance(statement, statements.Use):
            yield NameLink(statement.path.span, Target(resolve_path("rules", statement.path.content)))
        elif isinstance(statement, statements.Table):
            yield NameLink(statement.path.span, Target(resolve_path("catalog", statement.path.content)))
        elif isinstance(statement, statements.Describe) and statement.picture:
            yield NameLink(statement.picture.span, Target(resolve_path(PICTURES, statement.picture.content)))


def _names_at(node: Node) -> list[Span]:
    if isinstance(node, formulas.Text):
        return [placeholder.name for placeholder in placeholders(node)]
    return [node.span] if isinstance(node, formulas.Name) else []


def _target(word: str, scope: Scope) -> Target | None:
    declaration = scope.declaration(word)
    if declaration is None:
        return None
    if isinstance(declaration.statement, statements.Table):
        (table,) = scope.tables_behind(word)
        return Target(table.file, table=table.name)
    return Target(declaration.name.place.file, declaration.name.place.line)
