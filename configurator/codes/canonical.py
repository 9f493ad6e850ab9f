"""Reads codes that are spelt exactly as printed, as most in a long list are, with one regular expression.

This fast path exists only if every such text has one reading, in which each value follows from its own text.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from operator import getitem, itemgetter
from typing import Any

from configurator.codes.overlaps import Overlaps, TooManyWays
from configurator.codes.paths import Paths
from configurator.memo import Memo
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.templates import CodeField, Group, TemplatePart, options_in, walk
from configurator.model.values import ABSENT, Values

Texts = Sequence[str | None]
"""These are the groups of a regex match, with `None` for a part that is left out."""

_MAX_OVERLAP_STEPS = 100_000
_FEW_WORDS = 8
_BRANCHING_DEPTH = 6
_NEVER = "(?!)"


def canonical_reader(family: Family) -> "CanonicalReader | None":
    parts = family.template.parts
    places = Counter(option.name for part in parts for option in options_in(part))
    has_free_text = any(option.free_text for option in family.options.values())
    if family.hidden or has_free_text or not all(_is_plain(part, places) for part in parts):
        return None
    paths = Paths(family.template)
    try:
        return None if Overlaps(paths, paths, _MAX_OVERLAP_STEPS).forks else CanonicalReader(family)
    except TooManyWays:
        return None


def _is_plain(part: TemplatePart, places: Counter[str]) -> bool:
    if isinstance(part, CodeField):
        return _is_plain_field(part, places)
    if not isinstance(part, Group):
        return isinstance(part, str)
    fields = [inner for inner in walk(part.parts) if isinstance(inner, CodeField)]
    is_flat = all(isinstance(inner, str | CodeField) for inner in part.parts)
    blank_is_alone = not any(field.option.nothing for field in fields) or len(options_in(part)) == 1
    stand_once = all(places[option.name] == 1 for option in options_in(part))
    has_plain_flag = part.flag is None or not part.flag.is_conditional
    are_plain = all(_is_plain_field(field, places) for field in fields)
    return is_flat and blank_is_alone and stand_once and has_plain_flag and are_plain


def _is_plain_field(field: CodeField, places: Counter[str]) -> bool:
    option = field.option
    is_left_out_for_two_reasons = option.nothing is not None and option.is_conditional
    is_left_out_twice = field.shown is not None and places[option.name] > 1
    return not (field.has_standard or is_left_out_for_two_reasons or is_left_out_twice)


class _LazyEntries(Memo[str | None, Any]):
    """Works out the entries for a long range when they are first asked for."""

    def __init__(self, find: Callable[[str | None], Any]) -> None:
        super().__init__()
        self._find = find

    def __missing__(self, text: str | None) -> Any:
        return self.keep(text, self._find(text))


class CanonicalReader:
    def __init__(self, family: Family) -> None:
        self.names: list[str] = []
        """Each group of the pattern holds the option at the same index here."""
        self._values: list[dict[str | None, Any]] = []
        self._family = family
        self._fullmatch = re.compile("".join(map(self._part_pattern, family.template.parts))).fullmatch
        self._outlined = [(at + 1, each) for at, each in enumerate(self._values) if isinstance(each, _LazyEntries)]
        self.match: Callable[[str], re.Match[str] | None] = self._match_listed if self._outlined else self._fullmatch
        self._implied = {name: family.template.unspoken_value(option) for name, option in family.options.items()}
        choices = {name: self._choices(name) for name in self.names}
        self._renamed = [
            (name, each)
            for name, each in choices.items()
            if isinstance(each, _LazyEntries) or any(text != each[text] for text in each)
        ]

    def _match_listed(self, code: str) -> re.Match[str] | None:
        """An outline also matches texts that spell no listed value."""
        match = self._fullmatch(code)
        return match if match and all(values[match[group]] is not None for group, values in self._outlined) else None

    def values(self, texts: Texts) -> Values:
        values = self._implied.copy()
        values.update(zip(self.names, map(getitem, self._values, texts), strict=True))
        return values

    def chosen_values(self, texts: Sequence[Any]) -> dict[str, str]:
        """Starts from the matched texts, since most values are chosen by the very text that the code has for them."""
        chosen = dict(zip(self.names, texts))  # noqa: B905  (checking the lengths would slow every code)
        for name, choices in self._renamed:
            if choice := choices[chosen[name]]:
                chosen[name] = choice
            else:
                del chosen[name]
        return chosen

    def _choices(self, name: str) -> dict[str | None, str]:
        option, values = self._family.options[name], self._values[self.names.index(name)]
        if option.outline:
            return _LazyEntries(lambda text: option.as_choice(values[text]))
        return {text: option.as_choice(value) for text, value in values.items()}

    def _part_pattern(self, part: TemplatePart) -> str:
        if isinstance(part, CodeField):
            pattern = self._field_pattern(part.option, may_be_left_out=part.shown is not None)
            return f"{pattern}?" if pattern and part.shown else pattern
        if isinstance(part, Group):
            return self._group_pattern(part)
        assert isinstance(part, str)
        return re.escape(part)

    def _group_pattern(self, group: Group) -> str:
        """A group that no listed variant prints is left out of the pattern."""
        if all(option.form != "listed" for option in options_in(group)):
            return ""
        pattern = "".join(
            self._field_pattern(part.option, may_be_left_out=True)
            if isinstance(part, CodeField)
            else self._part_pattern(part)
            for part in group.parts
        )
        if group.flag:
            pattern += self._capture(group.flag, "", {None: "no", "": "yes"})
        return f"(?:{pattern})?"

    def _field_pattern(self, option: Option, may_be_left_out: bool) -> str:
        if option.form == "special":
            return ""
        if option.outline:
            by_outline = _LazyEntries(lambda text: ABSENT if text is None else option.value_spelt(text))
            words = [re.escape(option.named.value)] if option.named else []
            return self._capture(option, "|".join([option.outline.pattern, *words]), by_outline)
        by_text = {option.spell(value): value for value in option.choices if not option.is_blank(value)}
        values: dict[str | None, Any] = dict(by_text.items())
        if may_be_left_out:
            values[None] = option.nothing.value if option.nothing else ABSENT
        return self._capture(option, _trie_pattern(by_text) if by_text else _NEVER, values)

    def _capture(self, option: Option, pattern: str, values: dict[str | None, Any]) -> str:
        if option.name in self.names:
            return f"(?P=slot{self.names.index(option.name)})"
        self.names.append(option.name)
        self._values.append(values)
        return f"(?P<slot{len(self.names) - 1}>{pattern})"


def _trie_pattern(words: Iterable[str], depth: int = _BRANCHING_DEPTH) -> str:
    """Factors the words into a trie by their first characters, so that a long list is not tried word by word."""
    words = sorted(words)
    if len(words) == 1:
        return re.escape(words[0])
    if words and all(len(word) == 1 for word in words):
        return f"[{re.escape(''.join(words))}]"
    if len(words) < _FEW_WORDS or not depth:
        return f"(?:{'|'.join(map(re.escape, sorted(words, key=len, reverse=True)))})"
    by_first = groupby(filter(None, words), itemgetter(0))
    branches = [re.escape(first) + _trie_pattern([word[1:] for word in group], depth - 1) for first, group in by_first]
    return f"(?:{'|'.join(branches)})?" if "" in words else f"(?:{'|'.join(branches)})"
