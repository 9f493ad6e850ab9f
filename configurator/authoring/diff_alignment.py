"""Lays two versions of a family side by side: which option is which, and whether the code is spelt alike."""

from collections.abc import Collection, Iterator
from difflib import SequenceMatcher
from enum import Enum, auto
from typing import Any, NamedTuple

from configurator.codes.printer import pieces
from configurator.engine import Overlay, domain_of
from configurator.library import Tools
from configurator.model import expressions as ex
from configurator.model.family import Family
from configurator.model.kinds import is_numeral
from configurator.model.options import Option
from configurator.model.templates import Group
from configurator.model.values import Missing, is_missing, number


class _Role(Enum):
    CHARACTER = auto()
    OPTION = auto()
    BRACKET = auto()


class _Token(NamedTuple):
    role: _Role
    text: str


class Alignment:
    """Our variants as the other version sees them."""

    def __init__(self, ours: Tools, theirs: Tools) -> None:
        self.ours, self.theirs = ours, theirs
        self.partners = _partners(ours.family, theirs.family)
        """For each of their options that we have too, our name for it."""
        self.only_ours = [name for name in ours.family.options if name not in self.partners.values()]
        self.only_theirs = [name for name in theirs.family.options if name not in self.partners]
        # An option that one version lacks leaves a code as it was wherever it has a value that prints as nothing.
        self._our_silent = _silent_values(ours.family, self.only_ours)
        self._their_silent = _silent_values(theirs.family, self.only_theirs)
        self.domains = {name: domain_of(option) for name, option in ours.family.options.items()}
        self.added_domains = {
            self._our_name(name): self._their_silent.get(name) or domain_of(theirs.family.options[name])
            for name in self.only_theirs
        }
        in_our_terms = dict(self._their_options_in_our_terms())
        self.overlay = Overlay(
            ours.engine, theirs.engine, self.domains | self.added_domains, in_our_terms, self._our_silent
        )

    def is_spelt_alike(self) -> bool:
        renamed = [
            token._replace(text=self._our_name(token.text)) if token.role is _Role.OPTION else token
            for token in _tokens(self.theirs.family, hidden=self._their_silent)
        ]
        return renamed == _tokens(self.ours.family, hidden=self._our_silent)

    def kept(self, ours_on_request: bool, theirs_on_request: bool) -> int:
        """How many of our variants the other has too."""
        return self.overlay.keeping(self.theirs.family.binding_rules(theirs_on_request), ours_on_request).total

    def _our_name(self, their_name: str) -> str:
        """An option that we lack gets a name that none of ours can have."""
        return self.partners.get(their_name, f"+{their_name}")

    def _their_options_in_our_terms(self) -> Iterator[tuple[str, ex.Expr]]:
        """Except for those that are the same in both."""
        for name, theirs in self.theirs.family.options.items():
            if name not in self.partners:
                yield name, ex.Variable(theirs.kind, self._our_name(name))
                continue
            ours = self.ours.family.options[self.partners[name]]
            translations = {value: _translated(value, ours, theirs) for value in self.domains[ours.name]}
            if name != ours.name or any(value != other for value, other in translations.items()):
                yield name, ex.Translated(theirs.kind, ex.Variable(ours.kind, ours.name), translations)


def _translated(value: Any, ours: Option, theirs: Option) -> Any:
    """Their value that is spelt like this one of ours."""
    if is_missing(value):
        return value
    text = ours.spell(value)
    if theirs.kind.sort == "number" and is_numeral(text):
        amount = theirs.kind.unit.to_base(number(text))
        if theirs.spell(amount) == text:
            return amount
    return text if text in (theirs.kind.choices or ()) else Missing(unset=True, typed=text)


def _silent_values(family: Family, names: list[str]) -> dict[str, list[Any]]:
    """For those of these options that have any, the values that leave no trace in the code."""
    found = {}
    for name in names:
        if values := [value for value in domain_of(family.options[name]) if family.template.is_silent(name, value)]:
            found[name] = values
    return found


def _partners(ours: Family, theirs: Family) -> dict[str, str]:
    """By name, or for a renamed option by its place in the code."""
    partners = {name: name for name in theirs.options if name in ours.options}

    def without_unknown_names(tokens: list[_Token]) -> list[_Token]:
        nameless = _Token(_Role.OPTION, "")
        return [nameless if each.role is _Role.OPTION and each.text not in partners else each for each in tokens]

    our_tokens, their_tokens = _tokens(ours), _tokens(theirs)
    matcher = SequenceMatcher(None, without_unknown_names(our_tokens), without_unknown_names(their_tokens), False)
    for our_start, their_start, size in matcher.get_matching_blocks():
        for offset in range(size):
            our, their = our_tokens[our_start + offset], their_tokens[their_start + offset]
            if our.role is _Role.OPTION and our.text not in partners.values():
                partners.setdefault(their.text, our.text)
    return partners


def _tokens(family: Family, hidden: Collection[str] = ()) -> list[_Token]:
    """The code as fixed characters and options, without the parts that only `hidden` options bring."""
    tokens = []
    for piece in pieces(family):
        is_hidden = piece.option_names and all(name in hidden for name in piece.option_names)
        if not is_hidden:
            tokens += _tokens_of(piece)
    return tokens


def _tokens_of(piece: Group) -> list[_Token]:
    tokens = []
    for part in piece.parts:
        if isinstance(part, str):
            tokens += [_Token(_Role.CHARACTER, character) for character in part]
        else:
            tokens.append(_Token(_Role.OPTION, part.name))
    if piece.flag:
        tokens.append(_Token(_Role.OPTION, piece.flag))
    return [_Token(_Role.BRACKET, "["), *tokens, _Token(_Role.BRACKET, "]")] if piece.optional else tokens
