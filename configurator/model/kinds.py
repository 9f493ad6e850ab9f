"""The static types of formulas, called kinds: a sort, with a unit, choices or columns."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

from configurator.model.currencies import money_as_float
from configurator.model.units import PLAIN, Unit
from configurator.model.values import ABSENT, Missing, number, spell

_NUMERAL = re.compile(r"-?[0-9]{1,30}(\.[0-9]{1,30})?")


def is_numeral(text: str) -> bool:
    return _NUMERAL.fullmatch(text) is not None


class Choice(NamedTuple):
    """One of a list of values: as the code spells it, as rules may call it, and in words."""

    value: str
    name: str = ""
    label: str = ""


class Kind(NamedTuple):
    sort: Literal["number", "text", "truth", "row", "nothing"]
    unit: Unit = PLAIN
    choices: Mapping[str, Choice] | None = None
    """Every value that a text can take, where that is known."""
    columns: Mapping[str, "Kind"] | None = None
    when_absent: str = ""
    """For a number that a customer may do without, the words that stand for its absence."""

    @property
    def is_yes_no(self) -> bool:
        return bool(self.choices) and set(self.choices or ()) <= {"yes", "no"}

    @property
    def is_numerals(self) -> bool:
        return self.choices is not None and all(map(is_numeral, self.choices))

    @property
    def values(self) -> tuple[str, ...]:
        return tuple(self.choices or ())

    @property
    def words(self) -> list[str]:
        """What a rule may call the choices."""
        return [choice.name or value for value, choice in (self.choices or {}).items()]

    def is_among(self, other: "Kind") -> bool:
        """Whether this is a text kind whose values are all values of `other`."""
        return bool(self.choices) and set(self.values) <= set(other.values)

    def find(self, word: str) -> str | None:
        """Returns the value that a rule means by `word`, which is a value or a value's name."""
        choices = self.choices or {}
        if word in choices:
            return word
        named = [value for value, choice in choices.items() if choice.name and choice.name == word]
        if not named and "." in word and is_numeral(word):
            named = [value for value in choices if is_numeral(value) and number(value) == number(word)]
        return named[0] if len(named) == 1 else None

    def describe(self) -> str:
        if self.sort == "number":
            return f"a number in {self.unit.name}" if self.unit.name else "a number without a unit"
        return {"text": "text", "truth": "a condition", "row": "a table row", "nothing": "nothing"}[self.sort]

    def plain(self, value: Any) -> float | str | None:
        """Converts a value for JSON or a spreadsheet: to a number in this unit, a text, or `None`."""
        if type(value) is Missing:
            return None
        if self.sort != "number":
            return self.show(value)
        amount = self.unit.amount(value)
        if self.unit.decimals:
            return money_as_float(amount, self.unit.decimals)
        return amount if isinstance(amount, int) else float(spell(amount, 12))

    def show(self, value: Any) -> str:
        """Formats a value in words, with its unit."""
        if value is ABSENT and self.when_absent:
            return self.when_absent
        if type(value) is Missing:
            return value.typed or "…"
        if self.sort == "number":
            return self.unit.show(value)
        if self.sort == "truth":
            return "yes" if value else "no"
        choice = (self.choices or {}).get(value)
        return choice.label if choice and choice.label else str(value)


NUMBER, TEXT, TRUTH, NOTHING = Kind("number"), Kind("text"), Kind("truth"), Kind("nothing")


def text_of(values: Iterable[str]) -> Kind:
    return Kind("text", choices={value: Choice(value) for value in values})
