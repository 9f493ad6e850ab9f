"""Converts a cell of a YAML table between the grid's text and the file's spelling."""

import json
import re
from contextlib import suppress

import yaml

from configurator.errors import ConfiguratorError
from configurator.tables.yaml_documents import quote

_LIST = re.compile(r"\[\s*[^][\s][^][]*\]")
_ITEM = re.compile(r'\s*("(?:\\.|[^"\\])*"|[^,;\s][^,;]*)')


def to_grid(cell: yaml.Node) -> str:
    """A list, which stands for a row with each of its values, keeps its brackets."""
    if isinstance(cell, yaml.ScalarNode):
        return str(cell.value)
    if isinstance(cell, yaml.MappingNode) or not all(isinstance(item, yaml.ScalarNode) for item in cell.value):
        raise ConfiguratorError(f"Line {cell.start_mark.line + 1}: a cell holds one number or text, or a list of them.")
    return f"[{', '.join(quote(item.value) for item in cell.value)}]"


def is_list(text: str) -> bool:
    return bool(_LIST.fullmatch(text))


def to_yaml(text: str) -> str:
    if not is_list(text):
        return quote(text)
    items = [_unquote(item.strip()) for item in _ITEM.findall(text[1:-1])]
    return f"[{', '.join(map(quote, items))}]"


def _unquote(item: str) -> str:
    with suppress(ValueError):
        if item.startswith('"'):
            return str(json.loads(item))
    return item
