"""Options, which are what a customer chooses."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import field
from enum import Enum
from functools import cached_property
from typing import Any, Literal, NamedTuple

from configurator.errors import Place
from configurator.memo import Memo
from configurator.model.days import Period
from configurator.model.free_texts import FreeText
from configurator.model.kinds import Choice, Kind
from configurator.model.notations import Notation, is_terminating_decimal
from configurator.model.numerals import TWO_READINGS
from configurator.model.outlines import Outline, outline_of, samples_of
from configurator.model.steps import MOST_WRITTEN_OUT, Steps
from configurator.model.values import ABSENT, OPEN, Missing, spell
from configurator.records import record

Form = Literal["listed", "measure", "special", "text"]
Changeability = Literal["easy", "dear", "never"]
MOST_SPELT_OUT = 5000
"""A longer range is known to the code reader by its samples and its outline."""


class Nothing(NamedTuple):
    """An option's value that is written as nothing."""

    value: Any
    """For a numeric option, this is `ABSENT`."""
    name: str


class _AfterAbsence(Sequence[Any]):
    """`ABSENT` and then the numbers of a range, which is not written out."""

    def __init__(self, numbers: Steps) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers) + 1

    def __getitem__(self, at: Any) -> Any:
        at = range(len(self))[at]
        if isinstance(at, range):
            return [self[each] for each in at]
        return self._numbers[at - 1] if at else ABSENT

    def __iter__(self) -> Iterator[Any]:
        yield ABSENT
        yield from self._numbers

    def __contains__(self, value: object) -> bool:
        return value is ABSENT or value in self._numbers


@record
class Option:
    """An option as it is declared. What depends on other options is in the family's `rules` and `dependents`."""

    name: str
    label: str
    kind: Kind
    form: Form
    values: Sequence[Any]
    """Texts in their listed order, or rising numbers, of which a long range is `Steps`. Some forms list none."""
    place: Place
    stem: str
    """The name without its side, if a `for each` block declares the option."""
    in_between: bool
    """Whether a number between the listed ones is on request."""
    change: Changeability
    is_conditional: bool
    """Whether it has an `only when`, so that some variants may lack it."""

    notation: Notation
    """How the code writes a number."""
    spellings: Mapping[Any, str] = field(default_factory=dict)
    """What the code writes for each value that a formula spells, or that it writes as nothing."""
    nothing: Nothing | None = None
    named: Choice | None = None
    """A word among the numbers, such as S for series. A variant that has it holds `ABSENT`."""
    free_text: FreeText | None = None
    is_hidden: bool = False
    """Whether the code does not show it, so that one code stands for a variant with each of its values."""
    synonyms: Mapping[str, Any] = field(default_factory=dict)
    mentions: tuple[str, ...] = ()
    """Words with which a customer asks for a flag, though they are no part of a code."""
    default: Any = None
    """The value to offer first, if there is one."""
    of_other_days: Mapping[Any, Sequence[Period]] = field(default_factory=dict)
    """These values come from dated rows of a table, and are made only in these periods."""

    @property
    def may_be_absent(self) -> bool:
        return self.is_conditional or self.form == "special" or self.offers_absence

    @property
    def offers_absence(self) -> bool:
        """Whether it is a number or a free text that the customer may choose to do without."""
        return self.named is not None or (self.nothing is not None and self.nothing.value is ABSENT)

    @property
    def is_vast(self) -> bool:
        """Whether it has too many values to go through."""
        return len(self.values) > MOST_WRITTEN_OUT

    @property
    def choices(self) -> Sequence[Any]:
        """The values that a customer can pick from, including `ABSENT` if that is offered."""
        if not self.offers_absence:
            return self.values
        return _AfterAbsence(self.values) if isinstance(self.values, Steps) else (ABSENT, *self.values)

    @property
    def is_sampled(self) -> bool:
        return isinstance(self.values, Steps) and len(self.values) > MOST_SPELT_OUT and not self.spellings

    @cached_property
    def samples(self) -> Sequence[Any]:
        """All values or, of a long range, enough to show every form that their spellings take."""
        values = self.values
        return samples_of(values, self.notation) if self.is_sampled and isinstance(values, Steps) else values

    @cached_property
    def outline(self) -> Outline | None:
        """Covers all spellings, if the samples do not."""
        if text := self.free_text:
            return Outline(text.characters, max(1, text.shortest), text.longest)
        return outline_of(list(self.samples), self.notation) if self.is_sampled else None

    def value_spelt(self, text: str) -> Any:
        """Returns the listed value for which the code has exactly this text, or `None`."""
        if self.named and text == self.named.value:
            return ABSENT
        if not self.is_sampled:
            return self._by_spelling.get(text)
        value = self.notation.read(text.casefold())
        return value if value in self.values and self.spell(value) == text else None

    @cached_property
    def _by_spelling(self) -> dict[str, Any]:
        return {self.spell(value): value for value in self.values}

    def spell(self, value: Any) -> str:
        """Returns the value as the order code spells it."""
        if value is OPEN:
            return f"<{self.name}>"
        if type(value) is Missing:
            return self.named.value if self.named and value is ABSENT else value.typed
        if self.spellings and value in self.spellings:
            return self.spellings[value]
        if isinstance(value, str):
            return value
        if known := self._spelling_cache.get(value):
            return known
        return self._spelling_cache.keep(value, self._with_one_reading(self.notation.spell(value), value))

    def _with_one_reading(self, text: str, value: Any) -> str:
        """A further zero says that the sign in 1.2340 is a decimal mark. Stated decimals say so themselves."""
        is_doubtful = self.notation.decimals != len("000") and self.may_be_thousands(text, value)
        return f"{text}0" if is_doubtful else text

    def may_be_thousands(self, text: str, value: Any) -> bool:
        """Whether a text that reads as this value may as well mean a thousand times as much, as 1.200 does."""
        if self.kind.sort != "number" or not TWO_READINGS.fullmatch(text) or self.lists(value):
            return False
        large = self.kind.unit.to_base(self.kind.unit.amount(value) * 1000)
        return not self.values or bool(self.values[0] <= large <= self.values[-1])

    @cached_property
    def _spelling_cache(self) -> Memo[Any, str]:
        return Memo()

    def as_choice(self, value: Any) -> str:
        """Returns the value as a user chooses it, and as JSON and exports give it. A number is its quantity there."""
        if isinstance(value, str):
            return value
        if value is ABSENT and self.nothing and self.offers_absence:
            return self.nothing.name
        if type(value) is Missing or (not self.spellings and self.notation.shows_amount_in(self.kind.unit)):
            return self.spell(value)
        amount = self.kind.unit.amount(value)
        if self.notation.has_fractions and not is_terminating_decimal(amount):
            return Notation(self.kind.unit, has_fractions=True).spell(value)
        return self._with_one_reading(spell(amount), value)

    @cached_property
    def choice_texts(self) -> dict[Any, str]:
        """Maps each listed value to its `as_choice`, unless that is empty."""
        return {value: text for value in self.values if (text := self.as_choice(value))}

    @cached_property
    def listed_choice_texts(self) -> list[str]:
        return list(self.choice_texts.values())

    def is_blank(self, value: Any) -> bool:
        """Whether the code has nothing for this value."""
        if value is ABSENT:
            return self.named is None
        return self.nothing is not None and value == self.nothing.value

    @cached_property
    def _listed(self) -> Container[Any]:
        return self.values if self.is_sampled else frozenset(self.values)

    def lists(self, value: Any) -> bool:
        return value in self._listed

    def encloses(self, value: Any) -> bool:
        """Whether the value is an unlisted number between two listed ones."""
        return type(value) is not Missing and not self.lists(value) and self.values[0] < value < self.values[-1]

    def takes(self, value: Any) -> bool:
        """Whether the value can be ordered at all, even if only on request."""
        if self.free_text:
            return isinstance(value, str) and not self.free_text.fault(value)
        return self.form == "measure" or self.lists(value) or (self.in_between and self.encloses(value))


@record
class OptionSet:
    """An `any of` option. Each of its values is a yes/no option of its own, as rules and the engine see it."""

    name: str
    kind: Kind
    """Its choices are the values as they are declared."""
    members: Mapping[str, str]
    """The name of the yes/no option for each value."""
    separator: str


class OptionRule(Enum):
    """The rules that follow from an option's declaration. Such a rule is called `<option>-<value>`."""

    VALUE = "value"
    IN_BETWEEN = "in-between"
    MADE_TO_MEASURE = "made-to-measure"
    SPECIAL = "special"
    NOT_WANTED = "not-wanted"
    MISSING = "missing"
    DATES = "dates"
    ENDING = "ending"
    """This note gives the last day of a value or a family that is still made."""
    GUESS = "guess"
    """This note belongs to no option. It says that another rule rests on a guess."""
    NO_NUMBER = "no-article-number"
    """This rule belongs to no option either. It follows from `without one`."""
