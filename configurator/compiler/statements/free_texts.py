"""Compiles the length and the characters of a free text."""

from configurator.errors import Mistake
from configurator.model.free_texts import FreeText
from configurator.syntax import option_parts
from configurator.syntax.formulas import Numeral
from configurator.wording import series

MAX_LENGTH = 200
MAX_CHARACTERS = 1000
_RESERVED = '®™©{}$<>"“”„″'
"""The reader of codes passes over most of these, and a listing has <tag> for a text that is not chosen."""


def compile_free_text(node: option_parts.AnyText) -> FreeText:
    shortest, longest = _length(node.shortest), _length(node.longest or node.shortest)
    if not shortest <= longest > 0:
        raise Mistake("min-above-max", "No text has such a length.", node.shortest.place, "Write, say: 1 to 12")
    characters = "".join(dict.fromkeys("".join(map(_characters_of, node.characters))))
    if not characters.strip() or len(characters) > MAX_CHARACTERS:
        message = f"A free text allows from 1 to {MAX_CHARACTERS} different characters, beside the space."
        raise Mistake("limit", message, node.characters[0].place, 'Write, say: "A" to "Z", "0" to "9"')
    words = [word for each in node.characters for word in _in_words(each)]
    return FreeText(characters, shortest, longest, series(words, most=len(words)))


def _length(numeral: Numeral) -> int:
    if not numeral.text.isdigit() or len(numeral.text) > len(str(MAX_LENGTH)) or int(numeral.text) > MAX_LENGTH:
        raise Mistake("limit", f"This is a whole number up to {MAX_LENGTH}.", numeral.place, "Correct it.")
    return int(numeral.text)


def _characters_of(node: option_parts.Characters) -> str:
    found = node.first.content
    if node.last:
        first, last = found, node.last.content
        if len(first) != 1 or len(last) != 1 or not 0 <= ord(last) - ord(first) <= MAX_CHARACTERS:
            raise Mistake("type", "This is no range of characters.", node.place, 'Write, say: "A" to "Z"')
        found = "".join(map(chr, range(ord(first), ord(last) + 1)))
    elif len(found) == len("A-Z") and found[1] == "-" and found[::2].isalnum():
        hint = f'Write "{found[0]}" to "{found[2]}". For these three characters, put the dash last.'
        raise Mistake("type", f'"{found}" looks like a range.', node.place, hint)
    if refused := [each for each in found if each in _RESERVED or not each.isprintable()]:
        raise Mistake("type", f"A free text cannot hold {refused[0]!r}.", node.place, "Leave this character out.")
    return found


def _in_words(node: option_parts.Characters) -> list[str]:
    if node.last:
        return [f"{node.first.content} to {node.last.content}"]
    signs = node.first.content.replace(" ", "")
    return [*(["space"] if " " in node.first.content else []), *([f"“{signs}”"] if signs else [])]
