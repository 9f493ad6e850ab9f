"""Recognises the optional pieces of a code where they stand out of place, as in `T1N3` for `N3T1`."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from configurator.codes.normalise import normalise
from configurator.model.options import Option
from configurator.model.templates import CodeField, Group, Members, Template, options_in, walk

_SIGNS = " /+,;-"

_by_template: "WeakKeyDictionary[Template, dict[str, Piece | None]]" = WeakKeyDictionary()


class Piece(NamedTuple):
    """A piece is a text that a code may hold or leave out, and that gives one option its value."""

    spelling: str
    option: Option
    value: Any


def optional_pieces(template: Template) -> Iterator[Piece]:
    """Yields the pieces with their normalised spellings, less the signs around them."""
    for piece in _pieces_as_printed(template):
        if spelling := normalise(piece.spelling).strip(_SIGNS):
            yield piece._replace(spelling=spelling)


def _pieces_as_printed(template: Template) -> Iterator[Piece]:
    for part in walk(template.parts):
        match part:
            case Group(flag=Option() as flag) if options_in(part) == [flag]:
                yield Piece("".join(each for each in part.parts if isinstance(each, str)), flag, "yes")
            case Members():
                yield from (Piece(each.spelling, each.option, "yes") for each in part.members)
            case CodeField(option=option) if option.form == "listed" and (option.nothing or part.has_standard):
                # A bare number could be anything.
                spelt = (Piece(option.spell(value), option, value) for value in option.samples)
                yield from (each for each in spelt if re.search(r"[^\W\d]", each.spelling))


def split_into_pieces(template: Template, text: str) -> list[Piece]:
    """Splits a normalised text by longest match. The list is empty unless all of the text is pieces of one meaning."""
    if template not in _by_template:
        known = _by_template[template] = {}
        for each in optional_pieces(template):
            known[each.spelling] = each if known.get(each.spelling, each) == each else None
    known = _by_template[template]
    found, rest = [], text.strip()
    while rest:
        rest = rest.lstrip(_SIGNS)
        piece = known.get(max(filter(rest.startswith, known), key=len, default=""))
        # Single letters would spell many a word, so they count only where no space sets them off.
        if piece is None or (len(piece.spelling) == 1 and " " in text.rstrip()):
            return []
        found.append(piece)
        rest = rest.removeprefix(piece.spelling)
    return found
