"""Reads a code that is spelt exactly as printed, with one pattern. Most codes in a long list are."""

import re
from collections.abc import Iterable
from operator import getitem
from typing import Any

from configurator.model.family import Family, Option
from configurator.model.values import ABSENT, Values


def alternatives(patterns: Iterable[str]) -> str:
    return f"(?:{'|'.join(sorted(set(patterns), key=lambda each: (-len(each), each)))})"


class CanonicalReader:
    def __init__(self, family: Family) -> None:
        self._names: list[str] = []
        self._tables: list[dict[str | None, Any]] = []
        pattern = ""
        for group in family.template.groups:
            inner = "".join(
                re.escape(part) if isinstance(part, str) else self._slot(part, group.optional) for part in group.parts
            )
            if group.flag:
                inner += self._capture(group.flag, "", {None: "no", "": "yes"})
            if not group.optional:
                pattern += inner
            elif group.flag or any(option.form != "special" for option in group.options):
                pattern += f"(?:{inner})?"
        self._match = re.compile(pattern).fullmatch
        self._flags = [group.flag for group in family.template.groups if group.flag]
        self._blank = dict.fromkeys(family.options, ABSENT)

    def _capture(self, name: str, pattern: str, table: dict[str | None, Any]) -> str:
        if name in self._names:
            return f"(?P=slot{self._names.index(name)})"
        self._names.append(name)
        self._tables.append(table)
        return f"(?P<slot{len(self._names) - 1}>{pattern})"

    def _slot(self, option: Option, in_optional: bool) -> str:
        if option.form == "special":
            return ""
        table = {option.spell(value): value for value in option.values}
        listed = alternatives(map(re.escape, table)) if table else "(?!)"
        pattern = self._capture(option.name, listed if len(table) < 2000 else r"-?[0-9.]+", {**table, None: ABSENT})
        return f"{pattern}?" if option.applies and not in_optional else pattern

    def read(self, text: str) -> tuple[Values, dict[str, str]] | None:
        """The values, and their spellings."""
        match = self._match(text)
        if match is None:
            return None
        texts = match.groups()
        values = self._blank.copy()
        try:
            values.update(zip(self._names, map(getitem, self._tables, texts), strict=True))
        except KeyError:
            return None
        spelt = {name: text for name, text in zip(self._names, texts, strict=True) if text}
        for flag in self._flags:
            spelt[flag] = values[flag]
        return values, spelt
