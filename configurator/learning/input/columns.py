"""Reads a column of the list: its label, its unit, and its cells as numbers or texts."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from configurator.errors import ConfiguratorError, ParameterNeededError
from configurator.files.sheets.cells import column_letters
from configurator.learning.hints import Corrections, LearnHints
from configurator.learning.input.articles import ListedArticle
from configurator.learning.input.reading import ArticleList
from configurator.learning.names import Names
from configurator.model.currencies import CURRENCIES
from configurator.model.numerals import mark_given_away
from configurator.model.unit_names import find_unit, in_capitals
from configurator.model.units import PLAIN, Unit
from configurator.model.values import Number
from configurator.orders.lists import vocabulary
from configurator.orders.lists.hints import ListHints
from configurator.tables.cells import CellError, CellReader, is_stored
from configurator.tables.headings import TableColumn, split_heading
from configurator.tables.money import currency_of
from configurator.wording import LONGEST_QUOTE

Figure = Number | str | None
"""A number in base units, a text, or nothing."""
_UNIT_WORD = re.compile(r"(°[CF]?|%|[^\W\d]\w*)(/(°|[^\W\d]\w*))?")
"""Matches the units that a rule file can write after a number."""
_OTHER_SPELLINGS = {
    "€": "EUR",
    "Euro": "EUR",
    "£": "GBP",
    "$": "USD",
    "Ohm": "Ω",
    "1/min": "rpm",
    "U/min": "rpm",
    **dict.fromkeys(['"', "″", "in", "Zoll"], "inch"),
}
_FURTHER_UNITS = {"kb", "mb", "gb", "tb", "db", "lm", "lx", "px", "dpi"}
"""These are not built in, but are plainly units."""
_WORDS_LIKE_UNITS = {"min", "in", "day", "week", "thou", "bar", "number", "rad", "all", "try", "top", "ps"}
_AFFIXED = re.compile(
    r"(?P<before>[^\w\s.,+-]|[A-Z]{3})? ?[-+]?[0-9][0-9.,'/ -]*?(?<=[0-9]) ?(?P<after>[^0-9\s.,]\S*)?"
)
_IS_A_NAME = re.compile(r"0[0-9]+|[0-9]{12,}")
"""Such digits are no quantity."""
_MOSTLY = 0.9


class ColumnHeading(NamedTuple):
    at: int
    key: str
    label: str
    unit: Unit | None
    is_unit_given: bool
    """Whether the user has named the unit, or said that there is none."""

    @property
    def letter(self) -> str:
        return column_letters(self.at + 1)


class TypedColumn(NamedTuple):
    """A column as one family fills it. Its lists have an item for each article."""

    heading: ColumnHeading
    texts: list[str]
    figures: list[Figure]
    unit: Unit | None
    """It is `None` for a column of texts."""
    unread: list[int]
    """The articles whose cell is no number, though the column holds numbers."""

    def show(self, figure: Figure) -> str:
        if figure is None:
            return "empty"
        return (
            f'"{str(figure)[:LONGEST_QUOTE]}"'
            if isinstance(figure, str) or self.unit is None
            else self.unit.show(figure)
        )

    @property
    def is_outcome(self) -> bool:
        """Tells whether it holds what follows from a choice and is never chosen, as a price or a weight."""
        is_money = self.unit is not None and bool(currency_of(self.unit))
        return is_money or vocabulary.heads_other_figures(self.heading.label)


def is_declared(unit: Unit) -> bool:
    """Tells whether the rule file has to declare this unit."""
    return find_unit(unit.name) is None


def named_unit(word: str) -> Unit:
    """Returns the unit that a user names. One that is not built in is a new one."""
    if not word.strip():
        return PLAIN
    word = word.strip()
    if unit := _known_unit(word):
        return unit
    if not re.fullmatch(r"[^\W\d]\w{0,30}", word):
        raise ConfiguratorError(f'"{word[:40]}" cannot be a unit. Write one word, such as mm, kg or pieces.')
    return _new_unit(word)


def _new_unit(word: str) -> Unit:
    return Unit(word, 1, ((word, 1),))


def _known_unit(word: str) -> Unit | None:
    above, slash, below = word.partition("/")
    word = _OTHER_SPELLINGS.get(word) or _OTHER_SPELLINGS.get(above, above) + slash + below
    if not _UNIT_WORD.fullmatch(word):
        return None
    if word.lower() in _FURTHER_UNITS:
        return _new_unit(word)
    return find_unit(word) or (in_capitals(word.upper()) if word.isupper() or word.islower() else None)


def read_headings(headings: Sequence[str], corrections: Corrections) -> list[ColumnHeading]:
    keys = Names()
    found = []
    for at, text in enumerate(headings):
        label, unit = _label_and_unit(text or f"Column {column_letters(at + 1)}")
        key = keys.take(label)
        given = corrections.unit(key)
        found.append(
            ColumnHeading(
                at,
                key,
                corrections.label(key) or label,
                unit if given is None else named_unit(given),
                given is not None,
            )
        )
    return found


def _label_and_unit(heading: str) -> tuple[str, Unit | None]:
    """Reads `Bore [mm]`, `Bore in mm` and `bore_mm`. The W of `Width (W)` and the A of `Dimension A` are no units."""
    words = heading.replace("_", " ").strip() or heading
    name, stated = split_heading(words)
    front, _, last = words.rpartition(" ")
    is_an_initial = stated.upper() == name[:1].upper() and stated not in ("V", "m") and not words.endswith("]")
    unit = None
    if name and stated and not is_an_initial:
        is_new = words.endswith("]") and re.fullmatch(r"[^\W\d]\w{0,30}", stated)
        unit = named_unit(stated) if is_new else _known_unit(stated)
    elif not stated and (len(last) > 1 or not last.isalpha()) and last.lower() not in _WORDS_LIKE_UNITS:
        unit = _known_unit(last)
        name = front.rstrip(" /,") or (unit.name if unit else last)
    label = name if unit else words
    return label[:1].upper() + label[1:] if label.islower() else label, unit


class ColumnReader:
    def __init__(
        self, listed: ArticleList, articles: Sequence[ListedArticle], described: Iterable[int], hints: LearnHints
    ):
        self._name = listed.name
        self._stated_mark = ListHints(decimal=hints.decimal).decimal_mark
        marks = _marks_in(cell for at in described for cell in {each.cells[at] for each in articles})
        # Semicolons go with decimal commas, so there a few points do not settle what 1.200 means.
        is_settled = len(marks) == 1 and (marks != {"."} or listed.separator != ";")
        self._usual_mark = marks.pop() if is_settled else None

    def read(self, heading: ColumnHeading, articles: Sequence[ListedArticle]) -> TypedColumn:
        texts = [each.cells[heading.at] for each in articles]
        counts = Counter(filter(None, texts))
        unit = heading.unit if heading.is_unit_given or heading.unit else _unit_in_cells(counts)
        as_texts = TypedColumn(heading, texts, [str(text) or None for text in texts], None, [])
        if not counts or (unit is None and any(map(_IS_A_NAME.fullmatch, counts))):
            return as_texts
        unit = unit or PLAIN
        marks = _marks_in(counts)
        mark = self._stated_mark or (marks.pop() if len(marks) == 1 else self._usual_mark)
        reader = CellReader(TableColumn(heading.key, unit), False, mark, True, {unit.name: unit})
        numbers, unclear = _read_numbers(reader, texts)
        unread = [at for at, text in enumerate(texts) if text and numbers[at] is None]
        if len(unread) - len(unclear) > _most_unread(counts.total(), unit):
            return as_texts
        if unclear:
            first = articles[unclear[0]]
            problem = (
                f"{texts[unclear[0]]} in cell {heading.letter}{first.row} of {self._name} can be read in two ways."
            )
            raise ParameterNeededError("decimal", problem, "Name the decimal mark:", "comma or point")
        return TypedColumn(heading, texts, numbers, unit, unread)


def _most_unread(filled: int, unit: Unit) -> float:
    """Without a unit, a word among numbers is as likely a value as a slip, unless it is rare."""
    return filled * (1 - _MOSTLY) if unit.name else min(3, filled // 30)


def _read_numbers(reader: CellReader, texts: list[str]) -> tuple[list[Figure], list[int]]:
    """Returns each cell's number, and the cells that have two readings."""
    read: dict[tuple[str, bool], Figure | CellError] = {}
    numbers: list[Figure] = []
    unclear = []
    for at, text in enumerate(texts):
        key = text, is_stored(text)
        if key not in read:
            try:
                read[key] = reader.read(text)
            except CellError as error:
                read[key] = error
        found = read[key]
        numbers.append(None if isinstance(found, CellError) else found)
        if isinstance(found, CellError) and found.code == "ambiguous-number":
            unclear.append(at)
    return numbers, unclear


def _marks_in(cells: Iterable[str]) -> set[str]:
    typed = (
        cell for cell in cells if ("." in cell or "," in cell) and not is_stored(cell) and _AFFIXED.fullmatch(cell)
    )
    return {
        mark for cell in typed for text in re.findall("[0-9][0-9.,]*[0-9]", cell) if (mark := mark_given_away(text))
    }


def _unit_in_cells(counts: Counter[str]) -> Unit | None:
    """Returns the smallest unit of the commonest kind, if most cells have one. The F of 2F is taken for no unit."""
    units: Counter[Unit] = Counter()
    for text, count in counts.items():
        match = _AFFIXED.fullmatch(text)
        word = (match["after"] or match["before"] or "") if match else ""
        is_a_label = word in ("F", "H", "J", "N", "s", "t", "h", "l", "PS") and not text.endswith(f" {word}")
        unit = _known_unit(word) if word and not is_a_label else None
        if unit and ((match and match["after"]) or unit.name in CURRENCIES):
            units[unit] += count
    if units.total() * 2 <= counts.total():
        return None
    usual = units.most_common(1)[0][0]
    return min((each for each in units if each.dimension == usual.dimension), key=lambda each: each.factor)
