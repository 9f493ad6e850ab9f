"""Changes an XML text at single places, and leaves every other byte as it is."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from html import escape

from configurator.files.sheets import packages
from configurator.files.sheets.packages import Attributes
from configurator.files.text import Replacement

_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*+>""")


@dataclass
class XmlNode:
    """An XML element with its byte offsets."""

    tag: str
    attributes: Attributes
    start: int
    end: int = 0
    inside: range = range(0)
    """The offsets of the content. For a self-closing element, this is an empty range at its end."""
    children: list["XmlNode"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.tag.rpartition(":")[2]

    @property
    def prefix(self) -> str:
        return self.tag.removesuffix(self.name)

    def child(self, name: str) -> "XmlNode | None":
        return next((each for each in self.children if each.name == name), None)

    def removed(self) -> Replacement:
        return Replacement(self.start, self.end, "")

    def changed(self, attributes: Mapping[str, object], appended: str = "") -> list[Replacement]:
        """Returns the replacements that set attributes and append content. An attribute set to `None` is removed."""
        tag = start_tag(self.tag, {**self.attributes, **attributes})
        if self.inside.start == self.end:
            return [Replacement(self.start, self.end, f"{tag}{appended}</{self.tag}>")]
        return [
            Replacement(self.start, self.inside.start, tag),
            Replacement(self.inside.stop, self.inside.stop, appended),
        ]


def start_tag(tag: str, attributes: Mapping[str, object]) -> str:
    pairs = "".join(f' {name}="{escape(str(value))}"' for name, value in attributes.items() if value is not None)
    return f"<{tag}{pairs}>"


def element(tag: str, attributes: Mapping[str, object], content: str = "") -> str:
    return f"{start_tag(tag, attributes)}{content}</{tag}>"


def parse_tree(data: bytes, streamed: Collection[str] = (), take: Callable[[XmlNode], None] | None = None) -> XmlNode:
    """Parses XML into a tree. Elements named in `streamed` are passed to `take` as they end, and are not kept."""
    names = packages.LocalNames()
    open_nodes = [XmlNode("", {}, 0)]

    def start(tag: str, attributes: Attributes) -> None:
        open_nodes.append(XmlNode(tag, attributes, parser.CurrentByteIndex))

    def end(tag: str) -> None:
        node = open_nodes.pop()
        opened = _end_of_tag(data, node.start)
        is_one_tag = data[opened - 2] == ord("/")
        node.inside = range(opened, opened if is_one_tag else parser.CurrentByteIndex)
        node.end = opened if is_one_tag else data.index(b">", node.inside.stop) + 1
        if take and names[tag] in streamed:
            take(node)
        else:
            open_nodes[-1].children.append(node)

    parser = packages.xml_parser(start, end)
    parser.Parse(data, True)
    return open_nodes[0].children[0]


def _end_of_tag(data: bytes, start: int) -> int:
    tag = _TAG.match(data, start)
    assert tag
    return tag.end()


def splice(data: bytes, edits: list[Replacement]) -> Iterator[bytes]:
    done = 0
    for edit in sorted(edits, key=lambda each: (each.start, each.end)):
        yield data[done : edit.start]
        yield edit.text.encode()
        done = edit.end
    yield data[done:]
