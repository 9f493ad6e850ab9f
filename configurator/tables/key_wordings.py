"""Reads the words with which a price list marks its keys as limits, such as `up to 600`, `bis 600` and `100+`."""

import re

from configurator.syntax.operators import InBetween

_WORDINGS = {
    InBetween.UP_TO: re.compile(
        r"(?:up ?to(?: and including)?|to|bis(?: zu| einschl(?:\.|ießlich))?|max\.?|[≤⩽≦]|<=) ?([^a-z].*)"
        r"|(.*\d.*?) (?:or less|(?:and|or) (?:under|below)|max\.?)",
        re.IGNORECASE,
    ),
    InBetween.FROM: re.compile(
        r"(?:from|ab|von|min\.?|[≥⩾≧]|>=) ?([^a-z].*)"
        r"|(.*\d.*?)(?: ?\+| (?:and|or|&|und|oder) (?:up|more|over|above|mehr))( \D+)?",
        re.IGNORECASE,
    ),
}
_EXCLUSIVE = re.compile(
    r"(?:[<>](?!=)|(?:over|above|under|below|(?:more|less) than|über|ueber|unter)\b)[^a-z]*\d", re.I
)
_IN_A_NAME = {InBetween.UP_TO: {"up", "to", "upto", "bis", "max"}, InBetween.FROM: {"from", "ab", "von", "min"}}


def split_wording(key: str) -> tuple[InBetween | None, str]:
    """Returns what the key says of itself, if anything, and the key without those words."""
    for meaning, wording in _WORDINGS.items():
        if match := wording.fullmatch(key):
            return meaning, "".join(filter(None, match.groups())).strip()
    return None, key


def is_exclusive(key: str) -> bool:
    """Tells whether the key is a limit that does not itself belong to the row, such as `over 600`."""
    return _EXCLUSIVE.match(key) is not None


def meaning_of_heading(name: str) -> InBetween | None:
    """Reads a column's name, such as `width_up_to` or `ab_menge`. One that has both words heads bands."""
    ends = {name.partition("_")[0], name.rpartition("_")[2]}
    meanings = [meaning for meaning, words in _IN_A_NAME.items() if words & ends]
    return meanings[0] if len(meanings) == 1 else None
