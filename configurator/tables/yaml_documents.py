"""Reads a YAML file as nodes that know their places. Nothing is converted: `010` and `no` stay as written."""

import json
import re
from typing import Any, NamedTuple

import yaml

from configurator.errors import Mistake, Place
from configurator.files.text import decode
from configurator.syntax.source import SourceText

_MAX_NESTING = 8
_INDENT = re.compile(r"^[ \t]+", re.MULTILINE)
_NEEDS_QUOTES = re.compile(r"""^$|^[\s?:!&*|>'"%@`#]|^-\s|[][{},?]|:(\s|$)|\s#|\s$""")
_HIGHEST_ESCAPE = 0xFFFF
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class YamlEntry(NamedTuple):
    key: yaml.Node
    value: yaml.Node


class YamlDocument:
    def __init__(self, name: str, data: bytes, sort: str) -> None:
        """`sort` is what messages call the file, such as "table"."""
        text = decode(data).replace("\xa0", " ")
        self._file = SourceText(name, _INDENT.sub(lambda indent: indent[0].replace("\t", "  "), text))
        self._sort = sort
        self._code = f"{sort}-file"
        self.top: yaml.Node | None = self._compose()

    def _compose(self) -> Any:
        try:
            self._require_limits()
            return yaml.compose(self._file.text, _LOADER)
        except yaml.YAMLError as error:
            hint = "Close every [ and quote, indent evenly, and put text that holds : [ ] or # in quotes."
            message = f"This line of the {self._sort} file cannot be read."
            raise Mistake(self._code, message, self._error_place(error), hint) from None

    def _require_limits(self) -> None:
        depth = 0
        for event in yaml.parse(self._file.text, _LOADER):
            if isinstance(event, yaml.CollectionStartEvent):
                depth += 1
            elif isinstance(event, yaml.CollectionEndEvent):
                depth -= 1
            elif isinstance(event, yaml.AliasEvent):
                hint = "Write it out, or put the text in quotes if it starts with *."
                raise Mistake("limit", f"A {self._sort} file may not use YAML aliases.", self.place(event), hint)
            if depth > _MAX_NESTING:
                message = f"Brackets are nested more than {_MAX_NESTING} deep."
                raise Mistake("limit", message, self.place(event), "A row is one list in square brackets.")

    def _error_place(self, error: yaml.YAMLError) -> Place:
        """An unclosed bracket or quote is noticed only further down, so this returns the place where it opens."""
        if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
            return Place(self._file.name)
        if error.context_mark:
            start = self._place_of_mark(error.context_mark)
            openers = ("[", "{") if isinstance(error, yaml.parser.ParserError) else ('"', "'")
            if start.text.startswith(openers, start.column - 1):
                return start
        return self._place_of_mark(error.problem_mark)

    def _place_of_mark(self, mark: Any, width: int = 1) -> Place:
        line = min(mark.line, len(self._file.lines) - 1)
        return Place(self._file.name, line + 1, mark.column + 1, width, self._file.lines[line])

    def place(self, node: Any) -> Place:
        return self._place_of_mark(node.start_mark, max(1, node.end_mark.index - node.start_mark.index))

    def mapping(self, node: yaml.Node, complaint: str) -> dict[str, YamlEntry]:
        if not isinstance(node, yaml.MappingNode) or not all(isinstance(key, yaml.ScalarNode) for key, _ in node.value):
            hint = "Write a name and a colon, with the content indented below it."
            raise Mistake(self._code, complaint, self.place(node), hint)
        found: dict[str, YamlEntry] = {}
        for key, value in node.value:
            if earlier := found.get(key.value):
                hint = f"It first stands in line {earlier.key.start_mark.line + 1}. Remove or rename one."
                raise Mistake("duplicate-key", f"{key.value} is written twice.", self.place(key), hint)
            found[key.value] = YamlEntry(key, value)
        return found


def quote(text: str) -> str:
    if text.isprintable() and not _NEEDS_QUOTES.search(text):
        return text
    return "".join(map(_escape, json.dumps(text, ensure_ascii=False)))


def _escape(character: str) -> str:
    """YAML accepts JSON's escapes, except for surrogate pairs."""
    needs_escape = not character.isprintable() and ord(character) <= _HIGHEST_ESCAPE
    return f"\\u{ord(character):04x}" if needs_escape else character
