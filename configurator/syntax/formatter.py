"""Lays a rule file out in the one style. Comments and the author's line breaks stay."""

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
    statements, slips = parse(file)
    if slips:
        raise BrokenRulesError(slips)
    text = _laid_out(file.text, statements)
    if parse(SourceText(file.name, text)).slips or _meaning(text) != _meaning(file.text):
        raise ConfiguratorError(f"{file.name} is left as it is: laying it out would change its meaning.")
    return text


def _meaning(text: str) -> list[tuple[str, str]]:
    """Equal for two texts that differ in layout and comments alone."""
    return [(token.type, str(token)) for token in tokens(text)]


class _Gap(NamedTuple):
    """What stands between two tokens."""

    trailing_comment: str
    lines: list[str]
    """The lines after the first, each a comment or empty. The last leads up to the next token."""

    @classmethod
    def of(cls, text: str, previous: Token | None, end: int) -> "_Gap":
        start = previous.end_pos if previous else 0
        first, *others = [line.strip() for line in text[start:end].split("\n")]
        return cls(first, others) if previous else cls("", [first, *others])


class _Page:
    def __init__(self) -> None:
        self._lines: list[str] = []

    def extend_line(self, text: str) -> None:
        self._lines[-1] += text

    def add_line(self, text: str, depth: int) -> None:
        """Empty lines come singly, and never first."""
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


def _laid_out(text: str, statements: list[Statement]) -> str:
    depths = _depths(statements)
    tight = {position for statement in statements for node in statement.walk() for position in _tight(node)}
    page = _Page()
    previous: Token | None = None
    running_on = 0
    for token in tokens(text):
        start = token.start_pos or 0
        depth = depths.get(start, running_on)
        if start in depths:
            running_on = depth + 1
        gap = _Gap.of(text, previous, start)
        if gap.lines or depth == 0:
            page.add_comments(gap.trailing_comment, gap.lines[:-1], depth)
            page.add_line(token, depth)
        elif start in tight or token in _NO_SPACE_BEFORE or previous in _NO_SPACE_AFTER:
            page.extend_line(token)
        else:
            page.extend_line(f" {token}")
        previous = token
    gap = _Gap.of(text, previous, len(text))
    page.add_comments(gap.trailing_comment, gap.lines, depth=0)
    return page.text


def _depths(statements: list[Statement]) -> dict[int, int]:
    """The indent of each statement and clause, by the position at which it starts."""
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


def _tight(node: Node) -> Iterator[int]:
    """The positions that take no space before them: after a minus, a degree sign, and a function's bracket."""
    if isinstance(node, Negative):
        yield node.number.span.start
    if isinstance(node, Call):
        yield node.span.start + node.text.index("(", len(node.function.text))
    if isinstance(node, Value) and isinstance(node.spelling, Quantity):
        # A space would turn 1C, which check asks about, into a plain 1 °C.
        yield from _unit_without_space(node.spelling)
    if isinstance(node, Quantity) and node.is_negative:
        yield node.numeral.span.start
    if isinstance(node, Quantity) and node.unit and node.unit.text == "°":
        yield node.unit.span.start


def _unit_without_space(quantity: Quantity) -> Iterator[int]:
    if quantity.unit and quantity.touches_unit:
        yield quantity.unit.span.start
