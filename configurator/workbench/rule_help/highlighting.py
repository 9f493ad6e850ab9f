"""Syntax highlighting: colours a rule file by the tokens that the grammar's own lexer finds."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from lark import Token, UnexpectedInput

from configurator.syntax.parser import lark_parser, statement_starts, tokens

_COLOURS = {
    "NAME": "name",
    "SLUG": "name",
    "NUMBER": "number",
    "FRACTION": "number",
    "DATE": "number",
    "UNIT": "unit",
    "STRING": "text",
}
_TEXT_OR_COMMENT = re.compile(r'"(?:\\.|[^"\\\n])*"|#.*')
_KEYWORD_PATTERN = re.compile(r"([a-z]+)(?:\\b|\(\?=.*)", re.DOTALL)


class Highlight(NamedTuple):
    start: int
    end: int
    colour: str


def highlight(text: str) -> Iterator[Highlight]:
    """After a syntax error, highlighting resumes at the next statement."""
    starts = statement_starts(text)
    done = 0
    for start, end in pairwise([0, *starts, len(text)]):
        for token in _tokens_before_error(text[start:end]):
            token_start = start + (token.start_pos or 0)
            yield from _between_tokens(text, done, token_start)
            done = token_start + len(token)
            if colour := _COLOURS.get(token.type, "keyword" if token.isalpha() else None):
                yield Highlight(token_start, done, colour)
    yield from _between_tokens(text, done, len(text))


def _tokens_before_error(statement: str) -> Iterator[Token]:
    with suppress(UnexpectedInput):
        yield from tokens(statement)


def _between_tokens(text: str, start: int, end: int) -> Iterator[Highlight]:
    for found in _TEXT_OR_COMMENT.finditer(text, start, end):
        yield Highlight(*found.span(), "comment" if found[0].startswith("#") else "text")


@cache
def keywords() -> list[str]:
    patterns = (_KEYWORD_PATTERN.fullmatch(terminal.pattern.value) for terminal in lark_parser().terminals)
    return sorted({found[1] for found in patterns if found})
