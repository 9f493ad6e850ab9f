"""Translates a value to the option of a part or successor, by what it means and not by its letter.

Two values mean the same if they share a name or a label. The letter decides only where one of them has neither.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from configurator.errors import CHANGED_READING, Finding
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import TRUTH, Choice, Kind
from configurator.model.options import Option
from configurator.model.values import Missing, is_missing, spell
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name
from configurator.syntax.operators import Question

_SHORTEST_STEM = 3


@dataclass(frozen=True)
class _ChoiceConverter:
    """Converts a text, plain number or truth to an option's value. It is a dataclass so that it compares by content."""

    choices: tuple[Choice, ...]

    def __call__(self, given: Any) -> Any:
        if is_missing(given):
            return given
        kind = Kind("text", choices={choice.value: choice for choice in self.choices})
        word = _as_word(given)
        found = kind.find(word)
        return Missing(typed=word) if found is None else found


def _as_word(given: Any) -> str:
    if isinstance(given, bool):
        return TRUTH.show(given)
    return given if isinstance(given, str) else spell(given)


@dataclass(frozen=True)
class _Refusal:
    """Gives a value for which the other option has none. It is a dataclass so that it compares by content."""

    words: tuple[tuple[str, str], ...]

    def __call__(self, given: Any) -> Any:
        return given if is_missing(given) else Missing(typed=dict(self.words)[given])


class Translator:
    def __init__(self, option: Option, family: str, setting: syntax.PartSetting) -> None:
        self.findings: list[Finding] = []
        self._option, self._family, self._place = option, family, setting.place
        self._our_name = setting.value.text if isinstance(setting.value, Name) else option.name
        self._choices = option.kind.choices or {}
        self._by_meaning: dict[str, list[Choice]] = {}
        for choice in self._choices.values():
            for meaning in _meanings(choice) or {_plain(choice.value)}:
                self._by_meaning.setdefault(meaning, []).append(choice)

    def translate(self, given: Expr) -> Expr:
        """Each case is translated by itself, since the cases may come from different lists."""
        kind = self._option.kind
        match ex.without_names(given):
            case ex.If(condition=condition, then=then, otherwise=otherwise) if given.kind.sort == "text":
                return ex.If(kind, condition, self.translate(then), self.translate(otherwise))
            case ex.Otherwise(first=first, second=second) as cases if not isinstance(cases, ex.OrStandard):
                return ex.If(
                    kind, ex.HasValue(TRUTH, first, Question.KNOWN), self.translate(first), self.translate(second)
                )
        if given.kind.sort == "nothing":
            return given
        if given.kind.choices is None:
            return ex.Call(kind, _ChoiceConverter(tuple(self._choices.values())), (given,))
        return self._translate_choices(given, given.kind.choices.values())

    def _translate_choices(self, given: Expr, choices: Iterable[Choice]) -> Expr:
        kind = self._option.kind
        all_ours = {meaning for choice in choices for meaning in _meanings(choice)}
        found = {choice: self._counterpart(choice, all_ours) for choice in choices}
        if all(ours.value == theirs for ours, theirs in found.items()):
            return given
        refused = {ours.value: self._word_for(ours) for ours, theirs in found.items() if theirs is None}
        translated = ex.Translated(kind, given, {ours.value: theirs for ours, theirs in found.items()})
        if not refused:
            return translated
        refusal = ex.Call(kind, _Refusal(tuple(refused.items())), (given,))
        return ex.If(kind, ex.OneOf(TRUTH, given, frozenset(refused)), refusal, translated)

    def _word_for(self, refused: Choice) -> str:
        """A letter that the other option has would read as if it were passed on."""
        return _describe(refused) if refused.value in self._choices else refused.value

    def _counterpart(self, ours: Choice, all_ours: set[str]) -> str | None:
        letter = self._option.kind.find(ours.value)
        by_letter = self._choices.get(letter or "")
        if not _meanings(ours):
            return letter
        alike = {choice for meaning in _meanings(ours) for choice in self._by_meaning.get(meaning, ())}
        alike = {choice for choice in alike if ours.name and ours.name in (choice.name, choice.value)} or alike
        if by_letter in alike:
            return letter
        found = alike.pop().value if len(alike) == 1 else None
        if by_letter is None or (found is None and not _meanings(by_letter)):
            return found or letter
        here = f"{ours.value} is {_describe(ours)} here"
        there = f"{by_letter.value} is {_describe(by_letter)} in {self._family}"
        by_its_letter = f'To pass the letter on, write: {self._option.name} = "{{{self._our_name}.code}}"'
        if found is None and _share_a_word(ours, by_letter) and all_ours.isdisjoint(_meanings(by_letter)):
            hint = f"If they are the same, give both one name or label. {by_its_letter}"
            self._warn("by-letter", f"{here}, and {there}. They are taken to be the same.", hint)
            return letter
        now = f"It is now passed on as {found}" if found else "It is no longer passed on"
        self._warn(CHANGED_READING, f"{here}, but {there}. {now}; release 0.2 went by the letter.", by_its_letter)
        return found

    def _warn(self, code: str, message: str, hint: str) -> None:
        if all(finding.code != code for finding in self.findings):
            self.findings.append(Finding("warning", code, message, self._place, hint))


def _plain(text: str) -> str:
    return " ".join(re.findall(r"[^\s_-]+", text.casefold()))


def _meanings(choice: Choice) -> set[str]:
    return {_plain(text) for text in (choice.name, choice.label) if text}


def _describe(choice: Choice) -> str:
    return choice.name or choice.label or choice.value


def _share_a_word(first: Choice, second: Choice) -> bool:
    """Tells whether a word of one begins with a word of the other, as aluminium does with alu."""
    ours, theirs = (re.findall(r"\w+", " ".join(_meanings(each))) for each in (first, second))
    pairs = (sorted([one, other], key=len) for one in ours for other in theirs)
    return any(short == long or (len(short) >= _SHORTEST_STEM and long.startswith(short)) for short, long in pairs)
