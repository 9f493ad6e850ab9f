"""Reads a code that is spelt exactly as printed, with one pattern. Most codes in a long list are."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import getitem, itemgetter
from typing import Any

from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.values import ABSENT, Values


def alternatives(patterns: Iterable[str]) -> str:
    return f"(?:{'|'.join(sorted(set(patterns), key=lambda each: (-len(each), each)))})"


class CanonicalReader:
    def __init__(self, family: Family) -> None:
        self.names: list[str] = []
        """The options that the pattern's groups hold."""
        self._tables: list[dict[str | None, Any]] = []
        self.optional: list[str] = []
        self._flags = family.template.flags
        pattern = ""
        for group in family.template.groups:
            if group.optional and any(option.form == "measure" for option in group.options):
                continue
            inner = "".join(
                re.escape(part) if isinstance(part, str) else self._slot(part, group.optional) for part in group.parts
            )
            if group.flag:
                inner += self._capture(group.flag, "", {None: "no", "": "yes"})
            if not group.optional:
                pattern += inner
            elif group.flag or any(option.form != "special" for option in group.options):
                pattern += f"(?:{inner})?"
        self.match = re.compile(pattern).fullmatch
        self._blank = dict.fromkeys(family.options, ABSENT)

    def _capture(self, name: str, pattern: str, table: dict[str | None, Any]) -> str:
        if name in self.names:
            return f"(?P=slot{self.names.index(name)})"
        self.names.append(name)
        self._tables.append(table)
        return f"(?P<slot{len(self.names) - 1}>{pattern})"

    def _slot(self, option: Option, in_optional: bool) -> str:
        if option.form == "special":
            return ""
        table = {option.spell(value): value for value in option.values}
        pattern = self._capture(option.name, _one_of(table) if table else "(?!)", {None: ABSENT} | table)
        if (in_optional or option.is_conditional) and option.name not in self.optional:
            self.optional.append(option.name)
        return f"{pattern}?" if option.is_conditional and not in_optional else pattern

    def values(self, texts: Sequence[str | None]) -> Values:
        """`texts` are the groups of a match."""
        values = self._blank.copy()
        values.update(zip(self.names, map(getitem, self._tables, texts), strict=True))
        return values

    def spelt(self, texts: Sequence[Any]) -> dict[str, str]:
        spelt = dict(zip(self.names, texts))  # noqa: B905  (checking the lengths would slow every code)
        for name in self.optional:
            if spelt[name] is None:
                del spelt[name]
        for flag in self._flags:
            spelt[flag] = "no" if spelt.get(flag) is None else "yes"
        return spelt


def _one_of(words: Iterable[str], depth: int = 6) -> str:
    """Branches on the first characters, so that a long list is not tried word by word. The longest wins."""
    words = sorted(words)
    if len(words) < 8 or not depth:
        return alternatives(map(re.escape, words))
    groups = groupby(filter(None, words), itemgetter(0))
    branches = [re.escape(first) + _one_of([word[1:] for word in group], depth - 1) for first, group in groups]
    return f"(?:{'|'.join(branches)}){'?' * ('' in words)}"
