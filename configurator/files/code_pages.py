"""Guesses the legacy code page of a text that is not Unicode, and says whether the guess is certain.

chardet rates the words that go beyond ASCII. It often misjudges a few Western European words, so it overrides a western
reading that looks sound only with a clear lead.
"""

import re
from typing import NamedTuple

from configurator.heuristics.diameter_signs import count_diameters

WESTERN = "cp1252"
_OTHER_WESTERN = ("cp850", "mac-roman")
"""Excel uses these for "CSV (MS-DOS)" and "CSV (Macintosh)"."""
_OTHER_LATIN = ("cp1250", "cp1254", "cp1257")
_OTHER_SCRIPTS = ("cp1251", "cp866", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "big5hkscs")
_PAGES = (WESTERN, *_OTHER_WESTERN, *_OTHER_LATIN, *_OTHER_SCRIPTS)
_CLEAR_LEAD = 1.5
"""The best reading is certain if it is this many times as likely as the next."""
_LEAD_OVER_WESTERN = 3
"""The lead must be this large where the western reading looks sound too."""
_MAX_ODD_WORD_SHARE = 0.15
_MIXED_SCRIPTS = re.compile(r"[a-z][^\0-\x7f]{1,2}[a-z]|[a-z]{3}[^\0-\x7f]$|\ufffd")
_MAX_WORDS = 2000
# In every one of these pages, a byte below the letters is a character of its own.
_WORD = re.compile(rb"[\x40-\xff]+")
_NOT_WESTERN = re.compile(
    r"""(?x) [\ufffd¤¦¨¬¯¸ƒˆ˜†‡‹›ŸýðþÝÐÞšžŠŽ]
    | [A-Za-zÀ-ÿ] [¡-¬¯-³¶¹-¿„‚‰”™] [A-Za-zÀ-ÿ]  # a sign inside a word
    | [À-ÖØ-öø-ÿ]{4} | \b[À-ÖØ-öø-ÿ]{2,}\b  # accents without plain letters
    | [¡-¿]{3} | [¡-©«-³¶-¹¼-¾][À-ÖÙ-öù-ÿ]\b | \b[À-ÖÙ-öù-ÿ][¡-©¬-±¶-¹¼-¿]
    | [a-zà-ÿ][À-ÖÙ-ÞŒ]"""
)


class EncodingGuess(NamedTuple):
    page: str
    rivals: tuple[str, ...] = ()
    """Pages that are about as likely. If there are any, the user should be asked."""
    word: bytes = b""
    """A word that the rivals decode differently."""

    @property
    def readings(self) -> list[str]:
        return [f'"{self.word.decode(page, "replace")}" in {page}' for page in (self.page, *self.rivals)]


class _RatedPage(NamedTuple):
    page: str
    confidence: float


def guess_page(sample: bytes) -> EncodingGuess:
    words = list(dict.fromkeys(word for word in _WORD.findall(sample) if not word.isascii()))[:_MAX_WORDS]
    plausible = [page for page in (WESTERN, *_OTHER_WESTERN) if _looks_western(words, page)]
    for page in plausible:
        if count_diameters(sample.decode(page, "replace")):
            return EncodingGuess(page)
    rated = _rate_pages(b" ".join(words))
    if WESTERN in plausible:
        return _western_or_other_latin(rated, words)
    rated = [each for each in rated if each.page in plausible or each.page not in _OTHER_WESTERN]
    rated = [each for each in rated if each.page not in _OTHER_SCRIPTS or _keeps_scripts_apart(words, each.page)]
    if not rated:
        return _guess_with_rivals(WESTERN, [_OTHER_LATIN[0]], words)
    best = rated[0]
    rivals = [each.page for each in rated[1:3] if each.confidence * _CLEAR_LEAD > best.confidence]
    return _guess_with_rivals(best.page, rivals, words)


def _looks_western(words: list[bytes], page: str) -> bool:
    odd = sum(1 for word in words if _NOT_WESTERN.search(word.decode(page, "replace")))
    return odd <= len(words) * _MAX_ODD_WORD_SHARE


def _keeps_scripts_apart(words: list[bytes], page: str) -> bool:
    mixed = sum(1 for word in words if _MIXED_SCRIPTS.search(word.decode(page, "replace")))
    return mixed * 2 < len(words)


def _rate_pages(text: bytes) -> list[_RatedPage]:
    """Rates the pages with chardet, the likeliest first. Of the pages that give the same text, one is kept."""
    import chardet

    found = chardet.detect_all(text, ignore_threshold=True, include_encodings=_PAGES, compat_names=False)
    by_reading: dict[str, _RatedPage] = {}
    for each in found:
        if page := each["encoding"]:
            reading = text.decode(page, "replace")
            usual_name = next((name for name in _PAGES if text.decode(name, "replace") == reading), page)
            by_reading.setdefault(reading, _RatedPage(usual_name, each["confidence"]))
    return list(by_reading.values())


def _western_or_other_latin(rated: list[_RatedPage], words: list[bytes]) -> EncodingGuess:
    """Decides by confidence alone, since Czech or Turkish read as western gives odd but possible letters."""
    western = next((each.confidence for each in rated if each.page == WESTERN), 0)
    other = next((each for each in rated if each.page in _OTHER_LATIN), None)
    if other is None or other.confidence <= western * _CLEAR_LEAD:
        return EncodingGuess(WESTERN)
    if other.confidence > western * _LEAD_OVER_WESTERN and len(words) > 2:
        return EncodingGuess(other.page)
    return _guess_with_rivals(WESTERN, [other.page], words)


def _guess_with_rivals(page: str, rivals: list[str], words: list[bytes]) -> EncodingGuess:
    if not rivals:
        return EncodingGuess(page)
    telling = [word for word in words if word.decode(page, "replace") != word.decode(rivals[0], "replace")]
    return EncodingGuess(page, tuple(rivals), max(telling or words, key=len)[:40])
