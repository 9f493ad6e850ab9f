"""Parses rule text to a syntax tree with lark's LALR(1) parser.

After a syntax error, the file is split at the lines that start with a statement's keyword, and each piece is parsed by
itself. So one run reports many errors, and the sound statements can still be checked.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from lark import Lark, Token, Tree, UnexpectedInput
from lark.lexer import PatternRE, PatternStr, TerminalDef

from configurator.errors import Finding, Mistake, Place
from configurator.files.roots import SHIPPED
from configurator.syntax import syntax_errors
from configurator.syntax.source import SourceText, Span
from configurator.syntax.statement_builder import StatementBuilder
from configurator.syntax.statements import Broken, Statement

MAX_NESTING = 60
MAX_DIGITS = 30
MAX_CHARACTERS = 1_000_000
MAX_ERRORS = 50

_FIRST_WORDS = "|".join(syntax_errors.STATEMENTS)
_STATEMENT_START = re.compile(rf"^[ \t]*(?:article number\b|(?:{_FIRST_WORDS})\b(?![ \t]*[,.=\[]))", re.MULTILINE)


class ParseResult(NamedTuple):
    statements: list[Statement]
    """A statement with a syntax error stands here as `Broken`."""
    errors: list[Finding]


def _match_whole_word(terminal: TerminalDef) -> None:
    if isinstance(terminal.pattern, PatternStr) and terminal.pattern.value.isalpha():
        terminal.pattern = PatternRE(terminal.pattern.value + r"\b")
        terminal.priority = 1


@cache
def lark_parser(strict: bool = False) -> Lark:
    grammar = (SHIPPED / "grammar" / "rules.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True, edit_terminals=_match_whole_word, strict=strict)


def tokens(text: str) -> Iterator[Token]:
    return lark_parser().parse_interactive(text).iter_parse()


def parse(file: SourceText) -> ParseResult:
    if len(file.text) > MAX_CHARACTERS:
        message = f"A rule file may hold {MAX_CHARACTERS} characters."
        return ParseResult([], [Finding("error", "limit", message, file.place(0, 1), "Move the figures into tables.")])
    try:
        return ParseResult(statements_in(Span(file, 0, len(file.text))), [])
    except Mistake as mistake:
        statements, found = _parse_with_recovery(file)
        return ParseResult(statements, found[:MAX_ERRORS] or [mistake.finding])


def statement_starts(text: str) -> list[int]:
    """Returns the positions at which statements start, judged only by the first word of each line."""
    return [match.start() for match in _STATEMENT_START.finditer(text)]


def _parse_with_recovery(file: SourceText) -> ParseResult:
    parsed = ParseResult([], [])
    for start, end in pairwise([0, *statement_starts(file.text), len(file.text)]):
        span = Span(file, start, end)
        try:
            parsed.statements.extend(statements_in(span))
        except Mistake as mistake:
            parsed.statements.extend(_salvage(span, mistake.finding.place))
            parsed.errors.append(mistake.finding)
    return parsed


def _salvage(span: Span, error: Place) -> list[Statement]:
    """Keeps the sound statement above one whose first word is misspelt, since the two share a span."""
    own_start = span.file.text.find(f"\n{error.text}", span.start, span.end)
    if error.column > 1 or own_start <= span.start:
        return [Broken(span)]
    try:
        return [*statements_in(span._replace(end=own_start)), Broken(span._replace(start=own_start))]
    except Mistake:
        return [Broken(span)]


def statements_in(span: Span, example: str = "") -> list[Statement]:
    """Raises a `Mistake` at the first error. Its hint may show a complete statement, or `example` in place of one."""
    parser = lark_parser().parse_interactive(span.file.text[span.start : span.end])
    read: list[Token] = []
    try:
        for token in parser.iter_parse():
            read.append(token)
        tree = parser.feed_eof(read[-1] if read else None)  # type: ignore[no-untyped-call]
    except UnexpectedInput as error:
        raise syntax_errors.explain(span, error, read, example) from None
    for statement in tree.children:
        _require_limits(statement, span, depth=0)
    statements: list[Statement] = StatementBuilder(span.file, span.start).transform(tree)
    return statements


def _require_limits(tree: Tree[Token], within: Span, depth: int) -> None:
    if depth > MAX_NESTING:
        message = f"This formula is nested more than {MAX_NESTING} levels deep."
        place = within.file.place(within.start + tree.meta.start_pos, within.start + tree.meta.end_pos)
        raise Mistake("limit", message, place, "Name a part of it with let, or use a table.")
    for child in tree.children:
        if isinstance(child, Tree):
            _require_limits(child, within, depth + 1)
        elif child and child.type == "NUMBER":
            start = within.start + (child.start_pos or 0)
            _require_plain_number(child, within.file.place(start, start + len(child)))


def _require_plain_number(text: str, place: Place) -> None:
    if "," in text:
        raise Mistake("decimal-comma", f"{text} could be one number or several.", place, _comma_hint(text))
    if len(text) > MAX_DIGITS:
        raise Mistake("limit", f"A number may have {MAX_DIGITS} digits.", place, "Round it.")
    if text.count(".") > 1:
        hint = f'Leave out thousands separators, or write "{text}" in quotes if it is text.'
        raise Mistake("syntax", f"{text} is not a number.", place, hint)


def _comma_hint(text: str) -> str:
    readings = []
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?", text):
        readings.append(f"{text.replace(',', '')} without a separator for thousands")
    if re.fullmatch("[0-9]+,[0-9]+", text):
        readings.append(f"{text.replace(',', '.')} with a decimal point")
    as_list = f"For a list, put a space after each comma: {text.replace(',', ', ')}."
    return f"Write {', or '.join(readings)}. {as_list}" if readings else as_list
