"""Normalises the characters that people, PDFs and mail programs put into a code."""

import re
import unicodedata
from functools import lru_cache

from configurator.heuristics.diameter_signs import GARBLED, LOOK_ALIKES, PLAIN, SIGNS

PASSED_OVER = "®™©{}$"
_EQUIVALENTS = {PLAIN: SIGNS + LOOK_ALIKES, "/": "∕⁄⧸", "-": "−⁻", "x": "×✕", " ": PASSED_OVER, '"': "“”„″", "'": "‘’′"}
_WRAPPED = re.compile(r"""^( *)(["'])([^"']*)\2( *)$""")
_AS_LONG_AS_GARBLED = f"\u200b{PLAIN}"


class _TranslationTable(dict[int, str]):
    def __missing__(self, point: int) -> str:
        char = chr(point)
        category, form = unicodedata.category(char), unicodedata.decomposition(char)
        plain = unicodedata.normalize("NFKC", char)
        if char.isspace():
            plain = " "
        elif category in ("Cf", "Cc") or 0xFE00 <= point <= 0xFE0F:
            plain = ""
        elif category == "Pd":
            plain = "-"
        elif category == "No":
            plain = _mark_special_digit(char, plain, form)
        plain = plain.casefold()
        if len(self) < 10_000:
            self[point] = plain
        return plain


def _mark_special_digit(char: str, plain: str, form: str) -> str:
    """A raised, lowered or fraction digit must never run into the number beside it."""
    if form.startswith("<sub>"):
        return f"_{plain} "
    return f"^{plain}" if form.startswith("<super>") else char


_CHARACTERS = _TranslationTable({ord(char): plain for plain, chars in _EQUIVALENTS.items() for char in chars})


@lru_cache(8)
def normalise(text: str) -> str:
    """Folds case, and unifies spaces, dashes, slashes and diameter signs. Only invisible characters are dropped."""
    return _WRAPPED.sub(r"\1 \3 \4", GARBLED.sub(_AS_LONG_AS_GARBLED, text).translate(_CHARACTERS))


def typed_position(text: str, normalised_position: int) -> int:
    """Maps a position in the normalised text back to the typed text."""
    length = 0
    for at, char in enumerate(GARBLED.sub(_AS_LONG_AS_GARBLED, text)):
        length += len(_CHARACTERS[ord(char)])
        if length > normalised_position:
            return at
    return len(text)
