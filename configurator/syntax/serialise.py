"""Syntax trees as JSON, for the cache. Reading one back is many times quicker than loading the parser."""

import json
from enum import Enum
from typing import Any

from configurator.syntax import formulas, option_parts, statements
from configurator.syntax.source import Node, SourceText, Span
from configurator.syntax.statements import Statement

_CLASSES = {
    name: member
    for module in (formulas, option_parts, statements)
    for name, member in vars(module).items()
    if isinstance(member, type) and issubclass(member, Node | Enum)
}


def to_json(parsed: list[Statement]) -> bytes:
    """Each node becomes an object with one key, the name of its class."""

    def plain(thing: Node | Enum) -> dict[str, Any]:
        if isinstance(thing, Enum):
            return {type(thing).__name__: thing.value}
        span, *fields = vars(thing).values()
        return {type(thing).__name__: [span.start, span.end, *fields]}

    return json.dumps(parsed, default=plain, separators=(",", ":")).encode()


def from_json(data: bytes, file: SourceText) -> list[Statement]:
    def built(members: list[tuple[str, Any]]) -> Any:
        ((name, content),) = members
        if not isinstance(content, list):
            return _CLASSES[name](content)
        start, end, *fields = content
        return _CLASSES[name](Span(file, start, end), *[tuple(each) if type(each) is list else each for each in fields])

    parsed: list[Statement] = json.loads(data, object_pairs_hook=built)
    return parsed
