"""Holds an option as it is learnt: its value in each article, and how it is named and spelt."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from configurator.heuristics.diameter_signs import SIGNS
from configurator.learning.constraints import Domain
from configurator.learning.cuts.cutting import CodePiece
from configurator.learning.cuts.spellings import Spelling
from configurator.learning.hints import Corrections
from configurator.learning.input.columns import TypedColumn, named_unit
from configurator.learning.names import Names
from configurator.learning.options.value_lists import is_worth_being_numbers
from configurator.model.kinds import is_numeral
from configurator.model.units import PLAIN, Unit
from configurator.model.values import number, spell
from configurator.wording import in_sentence

FLAG = ["no", "yes"]
NO_NUMBER = 0
"""Stands for an optional number that a variant lacks, since a table's key must be a number."""


@dataclass(eq=False)
class LearntOption:
    """An option starts as texts, of which the empty one stands for none. `finish_options` may make them numbers."""

    key: str
    label: str
    cells: list[Any]
    """Each article's value. A number is an amount in the option's unit."""
    column: TypedColumn | None = None
    says_all_of_column: bool = False
    spelling: Spelling | None = None
    """How its texts read as numbers, if they do."""
    measured_in: Unit = PLAIN
    labels: dict[str, str] = field(default_factory=dict)
    is_named: bool = True
    is_numbers: bool = False
    is_optional: bool = field(init=False)
    has_in_between: bool = False
    name: str = ""
    values: list[Any] = field(init=False)

    def __post_init__(self) -> None:
        """Texts keep the order of the list, but none comes first, and numerals rise."""
        texts = sorted(dict.fromkeys(self.cells), key=bool)
        numerals = iter(sorted(filter(is_numeral, texts), key=number))
        self.values = [next(numerals) if is_numeral(each) else each for each in texts]
        if set(texts) == set(FLAG):
            self.values = FLAG
        self.is_optional = "" in texts

    @property
    def unit(self) -> Unit | None:
        """It is `None` unless the values are numbers."""
        return self.measured_in if self.is_numbers else None

    @property
    def is_flag(self) -> bool:
        return self.values == FLAG

    @property
    def domain(self) -> Domain:
        return Domain(len(self.values), self.is_numbers, self.is_optional)

    @property
    def numbers(self) -> list[Any]:
        return self.values[self.is_optional :]

    @property
    def name_of_none(self) -> str:
        return "none" if "none" not in self.values else "left_out"

    @property
    def as_key(self) -> str:
        """Returns the formula by which a table is looked up."""
        return (
            f"{self.name} otherwise {self.measured_in.after(str(NO_NUMBER))}"
            if self.is_numbers and self.is_optional
            else self.name
        )

    @property
    def term(self) -> str:
        """Returns the label as it stands in a sentence. Letters from the code keep their capitals."""
        return in_sentence(self.label) if self.is_named or self.label.startswith("Field ") else self.label

    def show(self, value: Any) -> str:
        if self.is_numbers and not (self.is_optional and value == NO_NUMBER):
            return self.measured_in.after(spell(value))
        return self.labels.get(value) or value or "none"


class CodePart(NamedTuple):
    piece: CodePiece
    option: LearntOption | None
    """It is `None` for fixed text."""


def option_after(column: TypedColumn, cells: list[Any], is_exact: bool) -> LearntOption:
    return LearntOption(column.heading.key, column.heading.label, cells, column, is_exact)


def finish_options(
    options: Sequence[LearntOption],
    names: Names,
    corrections: Corrections,
    facts: Sequence[TypedColumn],
    may_lack_numbers: bool,
) -> None:
    """Applies the user's labels and units, makes numbers of the texts that are such, and gives the names."""
    proposed = Names()
    for option in options:
        # An option that only stands for a figure leaves the plain name to the fact.
        stands_for_a_fact = any(
            each.heading.label.casefold() == option.label.casefold()
            and (each is not option.column or (each.unit and not option.spelling))
            for each in facts
        )
        ending = " code" * stands_for_a_fact
        option.key += ending.replace(" ", "_")
        keys = option.key, proposed.take(_without_signs(option.label) + ending)
        if label := corrections.label(*keys):
            option.label, option.is_named, ending = label, True, ""
        if (unit := corrections.unit(*keys)) is not None:
            option.measured_in = named_unit(unit)
        option.name = names.take(_without_signs(option.label) + ending)
        if option.spelling and not option.is_flag:
            _read_as_numbers(option, option.spelling, may_lack_numbers)
        option.labels = {value: label for value, label in option.labels.items() if label and label != value}


def _without_signs(label: str) -> str:
    return re.sub(f"[{SIGNS}](?=.)", "", label)


def _read_as_numbers(option: LearntOption, spelling: Spelling, may_lack_numbers: bool) -> None:
    """Values that have to stay texts get their numbers as labels."""
    amounts = {text: spelling.amount(text) for text in option.values if text}
    numbers = sorted(amounts.values())
    can_be_numbers = not option.is_optional or (may_lack_numbers and numbers[0] > NO_NUMBER)
    if can_be_numbers and (option.measured_in.name or is_worth_being_numbers(numbers)):
        option.cells = [amounts.get(text, NO_NUMBER) for text in option.cells]
        option.values = [NO_NUMBER] * option.is_optional + numbers
        option.is_numbers = True
    elif option.column or option.measured_in.name:
        option.labels = {text: option.measured_in.after(spell(amount)) for text, amount in amounts.items()}
