"""Reads what the leftover words of a wrong code say about its flags, so that no suggestion reverses a request."""

import re
from collections.abc import Collection
from typing import Any

from configurator.codes.normalise import normalise
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.templates import Group, walk
from configurator.model.values import UNSET, Values
from configurator.wording import NEGATIONS, mention_of

_NEGATION = re.compile(rf"(?<!\w)(?:{NEGATIONS})(?!\w)")
_HARMLESS = re.compile(r"with|mit|avec|con|and|und|plus|for|für|yes|ja|please|bitte")
_WITH = re.compile(r"\b(?:with|mit|avec|con) $")


def infer_flags(family: Family, text: str, unread: str, as_printed: Collection[str]) -> dict[str, Any]:
    """Returns `yes`, `no` or `UNSET` for each flag that is in doubt. Both texts must be normalised.

    A flag in `as_printed` stands in the text as it is printed, and is left alone unless other words speak of it.
    """
    groups = [part for part in walk(family.template.parts) if isinstance(part, Group) and part.flag]
    patterns = {group.flag.name: _mention_pattern(family, group, group.flag) for group in groups if group.flag}
    rest = unread
    for pattern in (*patterns.values(), _NEGATION):
        rest = pattern.sub(" ", rest)
    has_strange_words = any(not _HARMLESS.fullmatch(word) for word in re.findall(r"\w+", rest))
    said = {name: _read_mentions(pattern, text) for name, pattern in patterns.items() if pattern.search(text)}
    if len(_NEGATION.findall(unread)) > list(said.values()).count("no"):
        # It is not plain what is denied.
        return dict.fromkeys(said, UNSET)
    in_doubt = [name for name in said if name not in as_printed or patterns[name].search(unread) or said[name] != "yes"]
    return {name: UNSET if has_strange_words and said[name] == "yes" else said[name] for name in in_doubt}


def _read_mentions(pattern: re.Pattern[str], text: str) -> Any:
    """Returns `UNSET` where the mentions are unclear: in `without this and that`, the negation may cover both."""
    answers: set[Any] = set()
    for mention in pattern.finditer(text):
        before = text[: mention.start()]
        if re.search(rf"{_NEGATION.pattern}[ /-]*$", before):
            answers.add("no")
        else:
            answers.add(UNSET if _NEGATION.search(before) and not _WITH.search(before) else "yes")
    return answers.pop() if len(answers) == 1 else UNSET


def flags_set_by_mention(family: Family, typed: str, values: Values) -> list[Option]:
    """Returns the flags that are on although their own text was not typed."""
    groups = [part for part in walk(family.template.parts) if isinstance(part, Group)]
    unwritten = [group for group in groups if normalise(_fixed_text(group)).strip(" /-+,;") not in normalise(typed)]
    return [group.flag for group in unwritten if group.flag and values[group.flag.name] == "yes"]


def is_printed_in(group: Group, text: str) -> bool:
    return normalise(_fixed_text(group)) in text


def _fixed_text(group: Group) -> str:
    return "".join(part for part in group.parts if isinstance(part, str))


def _mention_pattern(family: Family, group: Group, flag: Option) -> re.Pattern[str]:
    fixed = _fixed_text(group)
    others = [other for word, spellings in family.template.instead.items() if word in fixed for other in spellings]
    words = [*re.findall(r"\w{2,}", normalise(fixed)), *map(normalise, [*others, *flag.mentions])]
    return re.compile(mention_of(words))
