"""Lays a rule file out in the one style. Comments and the author's line breaks stay."""

from lark import Token

from configurator.errors import BrokenRulesError, ConfiguratorError
from configurator.syntax.nodes import Node, SourceText
from configurator.syntax.parser import parse, tokens

_INDENT = "    "
_CLAUSES = {
    *("by", "across", "cells", "sheet", "decimal_comma", "decimal_point", "source", "suffix", "remark"),
    *("only_when", "in_between", "standard", "dear", "fixed", "above", "at_least", "at_most", "assume"),
    *("when", "require", "forbid", "never_offer", "request_when", "request_unless", "note"),
}


def lay_out(file: SourceText) -> str:
    statements, findings = parse(file)
    if findings:
        raise BrokenRulesError(findings)
    text = _laid_out(file.text, statements)
    again, findings = parse(SourceText(file.name, text))
    if findings or [node.meaning() for node in again] != [node.meaning() for node in statements]:
        raise ConfiguratorError(f"{file.name} is left as it is: laying it out would change its meaning.")
    return text


def _laid_out(text: str, statements: list[Node]) -> str:
    depths = _depths(statements)
    tight = {position for node in statements for position in _tight(node)}
    lines: list[str] = []
    previous: Token | None = None
    running_on = 0
    for token in [*tokens(text), None]:
        start = len(text) if token is None else token.start_pos or 0
        gap = [part.strip() for part in text[previous.end_pos if previous else 0 : start].split("\n")]
        depth, running_on = depths.get(start, (running_on, running_on)) if token else (0, 0)
        if previous and token and len(gap) == 1 and (start not in depths or depths[start][0] > 0):
            joined = start in tight or token in (",", ":", ")", "]", "[", ".") or previous in ("(", "[", ".")
            lines[-1] += token if joined else f" {token}"
        else:
            if previous and (comment := gap.pop(0)):
                lines[-1] += f"  {comment}"
            for part in gap[:-1] if token else gap:
                if part or (lines and lines[-1]):
                    lines.append(_INDENT * depth + part if part else "")
            if token:
                lines.append(_INDENT * depth + token)
        previous = token
    return "\n".join(lines).rstrip("\n") + "\n" if lines else ""


def _depths(statements: list[Node]) -> dict[int, tuple[int, int]]:
    """For each statement and clause by position: its indent, and that of the lines that continue it."""
    depths = {}
    block = 0
    for statement in statements:
        block = 0 if statement.kind in ("end", "for_each") else block
        depths[statement.start] = (block, block + 1)
        depths |= {clause.start: (block + 1, block + 2) for clause in statement.all(*_CLAUSES)}
        block = 1 if statement.kind == "for_each" else block
    return depths


def _tight(node: Node) -> list[int]:
    """The positions that take no space before them: after a sign, and a function's bracket."""
    found = [position for child in node for position in _tight(child)]
    if node.kind in ("negative", "quantity") and node[0].kind == "MINUS":
        found.append(node[1].start)
    if node.kind == "call":
        found.append(node.file.text.index("(", node[0].end))
    if node.kind in ("number", "quantity") and node[-1].text == "°":
        found.append(node[-1].start)
    return found
