"""The form of a family's order codes."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from configurator.errors import Place
from configurator.model.options import Option
from configurator.model.values import ABSENT


class Group(NamedTuple):
    """A stretch of the order code: fixed text and options."""

    parts: tuple[str | Option, ...]
    optional: bool = False
    suffix: bool = False
    flag: str = ""
    """The yes/no option that the group stands for."""

    @property
    def options(self) -> list[Option]:
        return [part for part in self.parts if isinstance(part, Option)]

    @property
    def fixed_texts(self) -> list[str]:
        return [part for part in self.parts if isinstance(part, str)]

    @property
    def option_names(self) -> list[str]:
        """Of all options that its text depends on."""
        names = [option.name for option in self.options]
        return [*names, self.flag] if self.flag else names


class Template(NamedTuple):
    groups: tuple[Group, ...]
    place: Place
    instead: Mapping[str, tuple[str, ...]]
    """Other spellings of fixed text. An empty one means that it may be left out."""
    before: Mapping[str, tuple[str, ...]]
    """Words that may stand before an option."""
    in_front: tuple[str, ...]
    """Words that may stand before the whole code."""

    @property
    def flags(self) -> list[str]:
        """The options that the code spells by the presence of a group."""
        return list(dict.fromkeys(group.flag for group in self.groups if group.flag))

    @property
    def option_names(self) -> list[str]:
        return list(dict.fromkeys(name for group in self.groups for name in group.option_names))

    @property
    def fixed_texts(self) -> list[str]:
        return [text for group in self.groups for text in group.fixed_texts]

    def is_silent(self, name: str, value: Any) -> bool:
        """Whether the option leaves no trace in the code with this value."""
        return value is ABSENT or (value == "no" and name in self.flags)

    @property
    def landmark(self) -> str:
        """Letters or digits that every spelling of the codes holds, so that most texts need no closer look."""
        always_there = [text for group in self.groups if not group.optional for text in group.fixed_texts]
        texts = [text.lower() for text in map(self._without_replaceable, always_there) if text.isascii()]
        words: list[str] = re.findall("[a-z]+|[0-9]+", " ".join(texts))
        return max(words, key=len, default="")

    def _without_replaceable(self, text: str) -> str:
        for word, others in self.instead.items():
            if not all(word in other for other in others):
                text = text.replace(word, " ")
        return text
