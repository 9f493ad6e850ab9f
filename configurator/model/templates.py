"""The form of a family's order codes: fixed text, fields, and parts that may be left out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field
from functools import cached_property
from typing import Any

from configurator.errors import Place
from configurator.heuristics.type_numbers import Position, TypeNumbers, type_numbers
from configurator.model.expressions import Expr
from configurator.model.free_texts import FreeText
from configurator.model.options import Option
from configurator.model.values import ABSENT
from configurator.records import record

_SHORTEST_WORD = 4


@record
class CodeField:
    """Where an option's value stands."""

    option: Option
    shown: Expr | None
    """The condition under which the field prints anything, or `None` for always."""
    has_standard: bool = False
    """Whether it is a listed option whose standard value is left out."""


@record
class Member:
    """One value of an `any of` option."""

    option: Option
    spelling: str
    shown: Expr


@record
class Members:
    """Where the values of an `any of` option stand: printed in this order, and read in any."""

    name: str
    members: tuple[Member, ...]
    separator: str


@record
class Group:
    """A part that may be left out."""

    parts: tuple["TemplatePart", ...]
    shown: Expr
    flag: Option | None
    """The yes/no option that it stands for."""
    is_suffix: bool
    """Suffixes come last, and are read in any order."""


TemplatePart = str | CodeField | Members | Group


def walk(parts: Sequence[TemplatePart]) -> Iterator[TemplatePart]:
    """Yields these parts and all parts inside them."""
    for part in parts:
        yield part
        if isinstance(part, Group):
            yield from walk(part.parts)


def options_in(part: TemplatePart) -> list[Option]:
    """Returns the options that a part spells, in their order."""
    match part:
        case CodeField():
            return [part.option]
        case Members():
            return [member.option for member in part.members]
        case Group():
            inner = [option for each in part.parts for option in options_in(each)]
            return [*inner, part.flag] if part.flag else inner
    return []


def names_read_by(part: TemplatePart) -> list[str]:
    """Returns the names of all options that a part's text depends on."""
    conditions = [each.shown for each in walk([part]) if isinstance(each, CodeField | Group) and each.shown]
    names = [option.name for option in options_in(part)]
    return list(dict.fromkeys(names + sorted(name for condition in conditions for name in condition.reads)))


@record
class Template:
    """The `code` statement, from which codes are both printed and read."""

    parts: tuple[TemplatePart, ...]
    place: Place
    instead: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Other spellings of fixed text. An empty one means that it may be left out."""
    before: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Words that may stand before an option."""
    in_front: tuple[str, ...] = ()
    """Words that may stand before the whole code."""
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Other spellings for the values of an `any of`, by the names of their yes/no options."""

    @cached_property
    def flags(self) -> frozenset[str]:
        """The yes/no options that the code spells by the presence of some text."""
        every_part = list(walk(self.parts))
        groups = [part.flag.name for part in every_part if isinstance(part, Group) and part.flag]
        members = [option.name for part in every_part if isinstance(part, Members) for option in options_in(part)]
        return frozenset(groups + members)

    @property
    def option_names(self) -> list[str]:
        return list(dict.fromkeys(option.name for part in self.parts for option in options_in(part)))

    @property
    def fixed_texts(self) -> list[str]:
        return [part for part in walk(self.parts) if isinstance(part, str)]

    def unspoken_value(self, option: Option) -> Any:
        """Returns the value that is meant if the code has nothing for an option that applies and has no standard."""
        if option.name in self.flags:
            return "no"
        return option.nothing.value if option.nothing else ABSENT

    def is_silent(self, option: Option, value: Any) -> bool:
        """Whether the option leaves no trace in the code with this value."""
        return option.is_blank(value) or (option.name in self.flags and value == "no")

    @property
    def landmark(self) -> str:
        """Letters or digits that every spelling of the codes holds, so that most texts need no closer look."""
        always_there = [self._without_replaceable(part) for part in self.parts if isinstance(part, str)]
        texts = [text.lower() for text in always_there if text.isascii()]
        words: list[str] = re.findall("[a-z]+|[0-9]+", " ".join(texts))
        return max(words, key=len, default="")

    def _without_replaceable(self, text: str) -> str:
        for word, others in self.instead.items():
            if not all(word in other for other in others):
                text = text.replace(word, " ")
        return text

    @property
    def skeleton(self) -> str:
        """The slashes, points and dashes that every code has, in their order."""
        return "".join(re.findall(r"[^\w\s,]", "".join(part for part in self.parts if isinstance(part, str))))

    @cached_property
    def type_numbers(self) -> TypeNumbers:
        positions: list[Position] = []
        for part in self.parts:
            if isinstance(part, str):
                positions += [[character] for character in part]
            elif isinstance(part, CodeField) and part.option.kind.sort == "text":
                positions.append(list(map(part.option.spell, part.option.values)))
            else:
                positions.append([])
        return type_numbers(positions)

    @property
    def extras(self) -> list[str]:
        """The words for what a customer may ask for on top: the names of the flags, and the texts that mark them."""
        groups = [part for part in walk(self.parts) if isinstance(part, Group) and part.flag]
        texts = [each for group in groups for each in group.parts if isinstance(each, str)]
        names = [name.replace("_", " ").rstrip("0123456789") for name in self.flags]
        words = re.findall(r"[^\W\d_]+", " ".join(texts))
        mentions = [word for group in groups if group.flag for word in group.flag.mentions]
        return sorted(
            {word.lower() for word in [*(each for each in names + words if len(each) >= _SHORTEST_WORD), *mentions]}
        )

    @property
    def longest(self) -> int:
        """An upper bound on the length of the family's codes, made-to-measure values aside."""
        return sum(max(map(len, _own_texts(part)), default=0) for part in walk(self.parts))

    @property
    def prints_commas(self) -> bool:
        """Whether a code can hold a comma, so that a list of codes must not be split at commas unasked."""
        return any("," in text for part in walk(self.parts) for text in _own_texts(part))


def _own_texts(part: TemplatePart) -> list[str]:
    match part:
        case str():
            return [part]
        case CodeField(option=Option(free_text=FreeText() as text)):
            return [character * text.longest for character in text.characters]
        case CodeField(option=option):
            return [*map(option.spell, option.samples), option.spell(ABSENT)]
        case Members():
            return [part.separator.join(member.spelling for member in part.members)]
    return []
