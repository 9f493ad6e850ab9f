"""Parses the XML of workbooks, and follows the relationships between the parts of an Office Open XML package."""

import posixpath
import zipfile
from collections.abc import Callable, Mapping
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.parsers import expat

from configurator.errors import ConfiguratorError

MAX_UNPACKED_BYTES = 1_000_000_000

Attributes = Mapping[str, str]


class Element(NamedTuple):
    name: str
    attributes: Attributes
    parent: str


class Relation(NamedTuple):
    kind: str
    part: str


class LocalNames(dict[str, str]):
    """Maps a tag to its name without the namespace prefix, which a program is free to choose."""

    def __missing__(self, tag: str) -> str:
        return self.setdefault(tag, tag.rpartition(":")[2])


def require_unpacked_limit(archive: zipfile.ZipFile, name: str) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise ConfiguratorError(f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB.")


def xml_parser(
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> "expat.XMLParserType":
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = _refuse_entity
    return parser


def _refuse_entity(*_: object) -> None:
    raise ValueError("it declares entities, which no spreadsheet does")


def elements(content: IO[bytes]) -> list[Element]:
    """Lists all elements of a part, which must be small enough to hold in memory."""
    names = LocalNames()
    found: list[Element] = []
    open_tags = [""]

    def start(tag: str, attributes: Attributes) -> None:
        found.append(Element(names[tag], {names[key]: value for key, value in attributes.items()}, open_tags[-1]))
        open_tags.append(names[tag])

    def end(_: str) -> None:
        open_tags.pop()

    xml_parser(start, end).ParseFile(content)
    return found


def relations_part(part: str) -> str:
    folder, file = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{file}.rels")


def relations(archive: zipfile.ZipFile, part: str) -> dict[str, Relation]:
    """Returns the parts that this one refers to, by the ids that it uses."""
    members = {member.lower().replace("\\", "/"): member for member in archive.namelist()}
    listing = members.get(relations_part(part).lower())
    if listing is None:
        return {}
    found = {}
    for name, attributes, _ in elements(archive.open(listing)):
        if name == "Relationship":
            target = posixpath.join("/", posixpath.dirname(part), unquote(attributes["Target"]))
            path = posixpath.normpath(target).lstrip("/")
            found[attributes["Id"]] = Relation(attributes["Type"].rpartition("/")[2], members.get(path.lower(), path))
    return found


def related(archive: zipfile.ZipFile, part: str, kind: str) -> str | None:
    return next((each.part for each in relations(archive, part).values() if each.kind == kind), None)


def main_part(archive: zipfile.ZipFile) -> str:
    return related(archive, "", "officeDocument") or "xl/workbook.xml"
