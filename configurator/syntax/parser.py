"""Parses a rule file with lark, going on after a broken statement."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise

from lark import Lark, Token, Tree, UnexpectedInput
from lark.lexer import PatternRE, PatternStr, TerminalDef

from configurator.errors import Finding, Mistake
from configurator.files.roots import SHIPPED
from configurator.syntax import slips
from configurator.syntax.nodes import Node, SourceText

MAX_NESTING = 60
MAX_DIGITS = 30
MAX_CHARACTERS = 1_000_000
MAX_SLIPS = 50

_STATEMENT = re.compile(rf"^[ \t]*(?:{'|'.join(slips.STATEMENTS)})\b(?![ \t]*[,.=\[])", re.MULTILINE)


def _whole_word(terminal: TerminalDef) -> None:
    if isinstance(terminal.pattern, PatternStr) and terminal.pattern.value.isalpha():
        terminal.pattern = PatternRE(terminal.pattern.value + r"\b")
        terminal.priority = 1


@cache
def lark_parser(strict: bool = False) -> Lark:
    grammar = (SHIPPED / "grammar" / "rules.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True, edit_terminals=_whole_word, strict=strict)


def parse(file: SourceText) -> tuple[list[Node], list[Finding]]:
    """The statements and the slips. A statement with a slip becomes a node of the kind `broken`."""
    if len(file.text) > MAX_CHARACTERS:
        message = f"A rule file may hold {MAX_CHARACTERS} characters."
        return [], [Finding("error", "limit", message, file.place(0, 1), "Move the figures into tables.")]
    try:
        return _statements(file, 0, len(file.text)), []
    except Mistake as mistake:
        first = mistake.finding
    statements, findings = [], []
    starts = [0, *(match.start() for match in _STATEMENT.finditer(file.text)), len(file.text)]
    for start, end in pairwise(starts):
        try:
            statements += _statements(file, start, end)
        except Mistake as mistake:
            findings.append(mistake.finding)
            place = mistake.finding.place
            # A statement whose first word is misspelt must not take the sound one above it down too.
            own_start = file.text.find(f"\n{place.text}", start, end) if place.column == 1 else -1
            with suppress(Mistake):
                if own_start > start:
                    statements += _statements(file, start, own_start)
                    start = own_start
            statements.append(Node("broken", file, start, end, []))
    return statements, findings[:MAX_SLIPS] or [first]


def tokens(text: str) -> Iterator[Token]:
    return lark_parser().parse_interactive(text).iter_parse()


def _statements(file: SourceText, start: int, end: int) -> list[Node]:
    parser = lark_parser().parse_interactive(file.text[start:end])
    read: list[Token] = []
    try:
        for token in parser.iter_parse():
            read.append(token)
        tree = parser.feed_eof(read[-1] if read else None)  # type: ignore[no-untyped-call]
    except UnexpectedInput as error:
        raise slips.explain(file, start, end, error, read) from None
    return [_node(child, file, start, 0) for child in tree.children]


def _node(item: Tree[Token] | Token, file: SourceText, offset: int, depth: int) -> Node:
    if isinstance(item, Token):
        start = offset + (item.start_pos or 0)
        node = Node(item.type, file, start, start + len(item), [])
        if item.type == "NUMBER":
            _require_plain_number(node)
        return node
    node = Node(str(item.data), file, offset + item.meta.start_pos, offset + item.meta.end_pos, [])
    if depth > MAX_NESTING:
        message = f"This formula is nested more than {MAX_NESTING} levels deep."
        raise Mistake("limit", message, node.place, "Name a part of it with let, or use a table.")
    node.children = [_node(child, file, offset, depth + 1) for child in item.children]
    return node


def _require_plain_number(node: Node) -> None:
    text = node.text
    if len(text) > MAX_DIGITS and "," not in text:
        raise Mistake("limit", f"A number may have {MAX_DIGITS} digits.", node.place, "Round it.")
    if "," in text:
        hint = f"For a list, put a space after each comma: {text.replace(',', ', ')}."
        if text.count(",") == 1 and "." not in text:
            hint = f"Write {text.replace(',', '.')} with a decimal point. {hint}"
        raise Mistake("decimal-comma", f"{text} could be one number or several.", node.place, hint)
    if text.count(".") > 1:
        hint = f'Leave out thousands separators, or write "{text}" in quotes if it is text.'
        raise Mistake("syntax", f"{text} is not a number.", node.place, hint)
