"""The limits of a text that the customer writes, such as a tag or an engraving."""

import unicodedata
from typing import NamedTuple

from configurator.wording import counted


class FreeText(NamedTuple):
    characters: str
    """Every character that is allowed, in the order of the declaration."""
    shortest: int
    """If this is zero, the text may be left out."""
    longest: int
    characters_in_words: str

    @property
    def in_words(self) -> str:
        least = f"{self.shortest} to " if self.shortest < self.longest else ""
        return f"{least}{counted(self.longest, 'character')} from {self.characters_in_words}"

    @property
    def example(self) -> str:
        return self.characters.replace(" ", "")[0] * max(1, self.shortest)

    def tidied(self, typed: str) -> str:
        """Makes dashes, spaces and full-width forms plain, and adapts the case if only one is allowed."""
        visible = (each for each in unicodedata.normalize("NFC", typed) if unicodedata.category(each) != "Cf")
        return "".join(map(self._allowed_form, "".join(visible).strip()))

    def _allowed_form(self, character: str) -> str:
        plain = (
            unicodedata.normalize("NFKC", character) if unicodedata.east_asian_width(character) == "F" else character
        )
        plain = {"Pd": "-", "Zs": " "}.get(unicodedata.category(character), plain)
        has_both_cases = len(set(self.characters.lower())) < len(self.characters)
        forms = (character, plain) if has_both_cases else (character, plain, plain.swapcase())
        return next((each for each in forms if len(each) == 1 and each in self.characters), character)

    def fault(self, text: str) -> str:
        """Says what is wrong with a text, as the end of a sentence about it. That is empty if nothing is."""
        if foreign := next((each for each in text if each not in self.characters), None):
            return f"holds {foreign!r}" if foreign != " " else "holds a space"
        return "" if max(1, self.shortest) <= len(text) <= self.longest else f"has {counted(len(text), 'character')}"
