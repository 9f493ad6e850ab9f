"""Reads what the words left over in a wrong code say of its flags, so that no suggestion turns a wish round."""

import re
from collections.abc import Collection
from typing import Any

from configurator.codes.tidy import tidy
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.templates import Group, walk
from configurator.model.values import UNSET, Values
from configurator.wording import NEGATIONS, mention_of

_NEGATION = re.compile(rf"(?<!\w)(?:{NEGATIONS})(?!\w)")
_HARMLESS = re.compile(r"with|mit|avec|con|and|und|plus|for|für|yes|ja|please|bitte")
_WORD = re.compile(r"[^\W\d_]{2,}")


def wishes(family: Family, text: str, unread: str, loosely_written: Collection[str]) -> dict[str, Any]:
    """`yes`, `no` or `UNSET` for each flag that is in doubt. Both texts are tidied.

    A flag that is `loosely_written` was read, but not as the code prints it, so the words around it may be about it.
    """
    groups = [part for part in walk(family.template.parts) if isinstance(part, Group) and part.flag]
    patterns = {group.flag.name: _pattern(family, group, group.flag) for group in groups if group.flag}
    rest = unread
    for pattern in patterns.values():
        rest = pattern.sub(" ", rest)
    has_strange_words = any(not _HARMLESS.fullmatch(word) for word in _WORD.findall(_NEGATION.sub(" ", rest)))
    found: dict[str, Any] = {}
    denials = 0
    for name, pattern in patterns.items():
        mentions = list(pattern.finditer(text))
        denied = [each for each in mentions if re.search(rf"{_NEGATION.pattern}[ /-]*$", text[: each.start()])]
        denials += len(denied)
        if denied:
            found[name] = "no" if denied[0] is mentions[0] else UNSET
        elif pattern.search(unread) or name in loosely_written:
            found[name] = UNSET if has_strange_words else "yes"
    if len(_NEGATION.findall(unread)) > denials:
        # It is not plain what is denied.
        found |= {name: UNSET for name, pattern in patterns.items() if pattern.search(text) and found.get(name) != "no"}
    return found


def only_mentioned(family: Family, typed: str, values: Values) -> list[Option]:
    """The flags that are on because of other words than their own."""
    groups = [part for part in walk(family.template.parts) if isinstance(part, Group)]
    unwritten = [group for group in groups if tidy(_fixed_text(group)).strip(" /-+,;") not in tidy(typed)]
    return [group.flag for group in unwritten if group.flag and values[group.flag.name] == "yes"]


def is_printed_in(group: Group, text: str) -> bool:
    return tidy(_fixed_text(group)) in text


def _fixed_text(group: Group) -> str:
    return "".join(part for part in group.parts if isinstance(part, str))


def _pattern(family: Family, group: Group, flag: Option) -> re.Pattern[str]:
    fixed = _fixed_text(group)
    others = [other for word, spellings in family.template.instead.items() if word in fixed for other in spellings]
    words = [*re.findall(r"\w{2,}", tidy(fixed)), *map(tidy, [*others, *flag.mentions])]
    return re.compile(mention_of(words))
