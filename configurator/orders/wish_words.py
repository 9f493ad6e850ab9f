"""Reads what the words beside a code ask for, so that no suggestion drops or reverses a wish.

Every word must be accounted for: it names a suffix, says yes or no to one, or is known to be harmless. A yes or a no
belongs to the name before or after it. All ways to pair them are tried, and only a single one counts as understood.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from configurator.codes.normalise import normalise
from configurator.codes.pieces import optional_pieces, split_into_pieces
from configurator.codes.readings import TextBeside
from configurator.model.family import Family
from configurator.model.templates import Group, walk
from configurator.model.values import UNSET, Values
from configurator.orders.lists import harmless, quantities
from configurator.orders.wishes import Wishes, rules_about
from configurator.wording import NEGATIONS, mention_of


class _WordRole(Enum):
    NAME = auto()
    WITH = auto()
    WITHOUT = auto()
    YES = auto()
    NO = auto()
    COLON = auto()
    GAP = auto()


_NEEDED = "required|needed|wanted|necessary|erforderlich|benötigt|notwendig|nötig|gewünscht"
_PATTERNS = {
    _WordRole.WITH: "with|mit|avec|con|met|com",
    _WordRole.WITHOUT: "without|w/o|ohne|kein(?:e[mnrs]?)?|not|nicht|niet"
    "|sans|pas d[e']|sin|senza|sem|zonder|geen|bez|без",
    _WordRole.YES: "yes|ja|oui|s[iíì]|sim|tak|да|true|wahr",
    _WordRole.NO: f"(?:not|nicht) (?:{_NEEDED})|no|non|nein|nee|não|nie|нет|false|falsch|none|n/a",
}
_AFTER_A_COLON = dict.fromkeys(["y", "j", "with", "mit"], _WordRole.YES) | dict.fromkeys(
    ["n", "without", "ohne", "keine"], _WordRole.NO
)
_FILLER = re.compile(f"{_NEEDED}|and|und|et|for|für|pour|a|an|please|bitte|urgent|dringend|thanks|danke")
"""Beside a name, even a harmless word may turn its sense, as `by us` does. So only these are passed over."""
_DENYING_END = re.compile(r"(?:less|free|los|frei|loos|vrij)[a-z]{0,2}$|[不无無否]")
_CLAUSE_END = re.compile(r"[;()\[\]|]|,(?![0-9])")
_MAX_TOKENS = 24

_by_family: "WeakKeyDictionary[Family, _Vocabulary]" = WeakKeyDictionary()


class _Token(NamedTuple):
    role: _WordRole | None
    """This is `None` for a word that is not understood."""
    flag: str = ""
    text: str = ""
    is_printed: bool = False
    """A name that stands just as in the code is a part of it, so a loose answer goes to the next name if it can."""


class _Vocabulary:
    def __init__(self, family: Family) -> None:
        words = _words_for_flags(family)
        grades = (word for name in words for word in family.options[name].mentions if re.search("[0-9]", word))
        self.grades = re.compile(mention_of(map(normalise, grades)))
        """A name with a number is one grade of a suffix. Whoever refuses it may well want another."""
        self._names = {name: re.compile(mention_of(each)) for name, each in words.items()}
        self.any_name = re.compile(mention_of(word for each in words.values() for word in each))
        answers = "|".join(rf"(?P<{role.name}>(?:{_PATTERNS[role]})(?:(?<=')|(?!\w)))" for role in reversed(_PATTERNS))
        self._token = re.compile(rf"(?P<NAME>{self.any_name.pattern})|{answers}|(?P<COLON>[:=])|\w+|-$|[^ /+&.\"-]")

    def tokens(self, clause: str) -> Iterator[_Token]:
        last = None
        for match in self._token.finditer(clause.rstrip(" !")):
            word, role = match[0], _WordRole[match.lastgroup] if match.lastgroup else None
            if role is _WordRole.NAME:
                flags = [name for name, pattern in self._names.items() if pattern.fullmatch(word)]
                role = role if len(flags) == 1 and not _DENYING_END.search(word) else None
                yield _Token(role, flags[0], word, clause[: match.start()].endswith("/"))
            elif last is _WordRole.COLON and word in _AFTER_A_COLON:
                yield _Token(_AFTER_A_COLON[word])
            else:
                yield _Token(role or (_WordRole.GAP if _FILLER.fullmatch(word) else None), text=word)
            last = role


def read_wishes(family: Family, texts: Sequence[TextBeside], written: Values) -> Wishes:
    """`written` holds the values that the code itself spells."""
    vocabulary = _by_family.get(family) or _by_family.setdefault(family, _Vocabulary(family))
    said: list[tuple[str, Any]] = []
    tokens: list[_Token] = []
    for text, is_a_slip, is_attached in texts:
        pieces = [] if re.search(rf"\b(?:{NEGATIONS})\b", text) else split_into_pieces(family.template, text)
        if pieces:
            said += [(each.option.name, each.value) for each in pieces]
        elif not is_a_slip or vocabulary.any_name.search(text):
            tokens += _tokens_of(vocabulary, text, is_attached)
    answers = _answers(vocabulary, tokens)
    said += answers or []
    values = dict(said)
    settled = {name: value for name, value in written.items() if name not in family.template.flags}
    if answers is not None and all(values[name] == value == settled.get(name, value) for name, value in said):
        return Wishes(values, rules_about(family, ",".join([*(each.text for each in texts), *values])))
    return Wishes(dict.fromkeys((each.flag for each in tokens if each.flag), UNSET), is_understood=False)


def _tokens_of(vocabulary: _Vocabulary, text: str, is_attached: bool) -> Iterator[_Token]:
    if is_attached and not vocabulary.any_name.search(text.split(" ")[0]):
        yield _Token(None)
    text = re.sub(rf"\b{harmless.TRADE_TERMS}\b", ",", text)
    for mention in reversed(quantities.find_mentions(text)):
        if not text[: mention.start].endswith(("/", "+", "-")):
            text = f"{text[: mention.start]},{text[mention.end :]}"
    for clause in _CLAUSE_END.split(text):
        if vocabulary.any_name.search(clause):
            yield from (*vocabulary.tokens(clause), _Token(_WordRole.GAP))
        elif harmless.doubtful_words(clause) or re.search(harmless.BEFORE_ANY_TEXT, clause):
            yield _Token(None)


def _answers(vocabulary: _Vocabulary, tokens: list[_Token]) -> list[tuple[str, str]] | None:
    """Gives yes or no for each name, or `None` if the words can be read in no way or in several."""
    if len(tokens) > _MAX_TOKENS or any(each.role is None for each in tokens):
        return None
    pairings = list(_pairings(tokens))
    plainest = [each for each in pairings if not any(it.name.is_printed and it.is_loose for it in each)] or pairings
    if len(plainest) != 1:
        return None
    phrases = plainest[0]
    for at, phrase in enumerate(phrases):
        if phrase.is_denied and vocabulary.grades.fullmatch(phrase.name.text):
            return None
        # In `without this and that` and in `this and that: no`, the denial may cover both.
        covered = phrases[at + 1 : at + 2] if phrase.answer_is_first else phrases[:at][-1:]
        is_set_off = not phrase.answer_is_first and not phrase.name.is_printed
        if phrase.is_denied and any(not it.answer and not (it.name.is_printed and is_set_off) for it in covered):
            return None
    return [(each.name.flag, "no" if each.is_denied else "yes") for each in phrases]


class _WishPhrase(NamedTuple):
    """A phrase is a name with its yes or no, if it has one."""

    name: _Token
    answer: _WordRole | None = None
    answer_is_first: bool = False
    is_loose: bool = False
    """The answer follows without a colon, and is a word that usually stands before a name."""

    @property
    def is_denied(self) -> bool:
        return self.answer in (_WordRole.NO, _WordRole.WITHOUT)


def _pairings(tokens: list[_Token]) -> Iterator[list[_WishPhrase]]:
    """Yields each way to split the tokens into phrases, by backtracking."""
    if not tokens:
        yield []
    for phrase, length in _opening_phrases(tokens[:3]):
        yield from ([phrase, *rest] if phrase else rest for rest in _pairings(tokens[length:]))


def _opening_phrases(tokens: list[_Token]) -> Iterator[tuple[_WishPhrase | None, int]]:
    first, second, third = [*(each.role for each in tokens), None, None, None][:3]
    answers = (_WordRole.YES, _WordRole.NO)
    if first is _WordRole.GAP:
        yield None, 1
    elif first is _WordRole.NAME:
        yield _WishPhrase(tokens[0]), 1
        if second in answers:
            yield _WishPhrase(tokens[0], second, is_loose=tokens[1].text in ("no", "non")), 2
        elif second is _WordRole.COLON and third in answers:
            yield _WishPhrase(tokens[0], third), 3
        elif second is _WordRole.COLON and third is _WordRole.NAME and tokens[0].flag == tokens[2].flag:
            yield _WishPhrase(tokens[0]), 2
    elif first in _PATTERNS and second is _WordRole.NAME:
        yield _WishPhrase(tokens[1], first, answer_is_first=True), 2
    elif (
        first in _PATTERNS and third is _WordRole.NAME and (second is _WordRole.COLON or tokens[1].text in ("a", "an"))
    ):
        yield _WishPhrase(tokens[2], first, answer_is_first=True), 3


def _words_for_flags(family: Family) -> dict[str, set[str]]:
    template = family.template
    words = {}
    for name in sorted(template.flags):
        option = family.options[name]
        words[name] = {name.replace("_", " "), option.label, *option.mentions, *template.synonyms.get(name, ())}
    for piece in optional_pieces(template):
        words.get(piece.option.name, set()).add(piece.spelling)
    for group in walk(template.parts):
        if isinstance(group, Group) and group.flag:
            fixed = "".join(part for part in group.parts if isinstance(part, str))
            others = [other for word, spellings in template.instead.items() if word in fixed for other in spellings]
            words[group.flag.name].update(others)
    # A spelling that begins with `with` is a name with its yes.
    with_yes = re.compile(rf"^(?:{_PATTERNS[_WordRole.WITH]}) ")
    return {name: {with_yes.sub("", normalise(it)) for it in each if len(it) > 1} for name, each in words.items()}
