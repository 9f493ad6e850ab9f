"""Formats a rule file in the one style, keeping comments and the author's line breaks.

It prints the tokens again, with the indents and spaces that the syntax tree calls for. The result is parsed once more,
and is refused if its tokens differ from the original's.
"""

from collections.abc import Iterator
from typing import NamedTuple

from lark import Token

from configurator.errors import BrokenRulesError, ConfiguratorError
from configurator.syntax.formulas import Call, Negative, Quantity
from configurator.syntax.option_parts import Value
from configurator.syntax.parser import parse, tokens
from configurator.syntax.source import Node, SourceText
from configurator.syntax.statements import End, ForEach, Statement, WithClauses

_INDENT = "    "
_NO_SPACE_BEFORE = (",", ":", ")", "]", "[", ".")
_NO_SPACE_AFTER = ("(", "[", ".")


def lay_out(file: SourceText) -> str:
    statements, errors = parse(file)
    if errors:
        raise BrokenRulesError(errors)
    text = _format(file.text, statements)
    if parse(SourceText(file.name, text)).errors or _token_stream(text) != _token_stream(file.text):
        raise ConfiguratorError(f"{file.name} is left as it is: laying it out would change its meaning.")
    return text


def _token_stream(text: str) -> list[tuple[str, str]]:
    """Returns the tokens, which are equal for two texts that differ only in layout and comments."""
    return [(token.type, str(token)) for token in tokens(text)]


class _TokenGap(NamedTuple):
    """What stands between two tokens."""

    trailing_comment: str
    lines: list[str]
    """The lines after the first, each a comment or empty. The last leads up to the next token."""

    @classmethod
    def of(cls, text: str, previous: Token | None, end: int) -> "_TokenGap":
        start = previous.end_pos if previous else 0
        first, *others = [line.strip() for line in text[start:end].split("\n")]
        return cls(first, others) if previous else cls("", [first, *others])


class _LineBuffer:
    def __init__(self) -> None:
        self._lines: list[str] = []

    def extend_line(self, text: str) -> None:
        self._lines[-1] += text

    def add_line(self, text: str, depth: int) -> None:
        """Adds a line, unless it is an empty one at the start or after another empty one."""
        if text:
            self._lines.append(_INDENT * depth + text)
        elif self._lines and self._lines[-1]:
            self._lines.append("")

    def add_comments(self, trailing: str, lines: list[str], depth: int) -> None:
        if trailing:
            self.extend_line(f"  {trailing}")
        for line in lines:
            self.add_line(line, depth)

    @property
    def text(self) -> str:
        return "\n".join(self._lines).rstrip("\n") + "\n" if self._lines else ""


def _format(text: str, statements: list[Statement]) -> str:
    depths = _indent_depths(statements)
    tight = {
        position for statement in statements for node in statement.walk() for position in _unspaced_positions(node)
    }
    buffer = _LineBuffer()
    previous: Token | None = None
    continuation_depth = 0
    for token in tokens(text):
        start = token.start_pos or 0
        depth = depths.get(start, continuation_depth)
        if start in depths:
            continuation_depth = depth + 1
        gap = _TokenGap.of(text, previous, start)
        if gap.lines or depth == 0:
            buffer.add_comments(gap.trailing_comment, gap.lines[:-1], depth)
            buffer.add_line(token, depth)
        elif start in tight or token in _NO_SPACE_BEFORE or previous in _NO_SPACE_AFTER:
            buffer.extend_line(token)
        else:
            buffer.extend_line(f" {token}")
        previous = token
    gap = _TokenGap.of(text, previous, len(text))
    buffer.add_comments(gap.trailing_comment, gap.lines, depth=0)
    return buffer.text


def _indent_depths(statements: list[Statement]) -> dict[int, int]:
    """Maps the position at which each statement and clause starts to its indent."""
    depths = {}
    depth = 0
    for statement in statements:
        if isinstance(statement, End):
            depth = max(0, depth - 1)
        depths[statement.span.start] = depth
        if isinstance(statement, WithClauses):
            depths |= dict.fromkeys(statement.clause_starts, depth + 1)
        if isinstance(statement, ForEach):
            depth += 1
    return depths


def _unspaced_positions(node: Node) -> Iterator[int]:
    """Yields the positions with no space before them: a minus's operand, a degree sign, and a function's bracket."""
    if isinstance(node, Negative):
        yield node.number.span.start
    if isinstance(node, Call):
        yield node.span.start + node.text.index("(", len(node.function.text))
    if isinstance(node, Value) and isinstance(node.spelling, Quantity) and node.spelling.touches_unit:
        # A space would turn 1C, which check asks about, into a plain 1 °C.
        yield node.spelling.numeral.span.end
    if isinstance(node, Quantity) and node.is_negative:
        yield node.numeral.span.start
    if isinstance(node, Quantity) and node.unit and node.unit.text == "°":
        yield node.unit.span.start
