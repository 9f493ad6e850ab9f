"""Makes options out of the fields of a code, or out of the columns where the code is a bare number."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from configurator.learning.columns import Column, named_unit
from configurator.learning.cutting import Piece
from configurator.learning.hints import LearnHints
from configurator.learning.names import Names
from configurator.learning.spellings import Spelling, few_of, labels_from, notations_of, repeats_of
from configurator.learning.value_lists import is_worth_being_numbers
from configurator.model.kinds import is_numeral
from configurator.model.units import PLAIN, Unit
from configurator.model.values import number, spell
from configurator.orders.lists import vocabulary

FLAG = ["no", "yes"]
_MOST_LABELLED_NUMBERS = 12
_MOST_TWINS = 5
"""Up to this many articles may have the same columns, and be told apart by a running number."""
_LEAST_SERIALS = 0.5


@dataclass(eq=False)
class LearntOption:
    key: str
    label: str
    cells: list[Any]
    """Each article's value: an amount in the option's unit, or a text. An empty text stands for none."""
    unit: Unit | None = None
    """It is `None` unless the values are numbers."""
    spelling: Spelling | None = None
    labels: dict[str, str] = field(default_factory=dict)
    column: Column | None = None
    says_all_of_column: bool = False
    is_named: bool = True
    has_in_between: bool = False
    name: str = ""
    values: list[Any] = field(init=False)

    def __post_init__(self) -> None:
        self.values = list(dict.fromkeys(self.cells))
        if self.unit is not None or self.is_flag:
            self.values.sort()
        elif all(is_numeral(text) for text in self.values if text):
            self.values.sort(key=lambda text: (text != "", number(text or "0")))
        else:
            self.values.sort(key=bool)

    @property
    def is_flag(self) -> bool:
        return len(self.values) == len(FLAG) and set(self.values) == set(FLAG)

    @property
    def name_of_none(self) -> str:
        return "none" if "none" not in self.values else "left_out"

    def show(self, value: Any) -> str:
        if self.unit is not None:
            return self.unit.after(spell(value))
        return self.labels.get(value) or value or "none"


class CodePart(NamedTuple):
    piece: Piece
    option: LearntOption | None
    """It is `None` for fixed text."""


def options_in(parts: Iterable[CodePart]) -> list[LearntOption]:
    return list(dict.fromkeys(part.option for part in parts if part.option))


# From the code


def parts_of_code(
    pieces: Sequence[Piece], columns: Sequence[Column], key_prefix: str, hints: LearnHints
) -> list[CodePart]:
    """A field that stands twice is one option. A code without any field is one, since a family needs an option."""
    fields = [at for at, piece in enumerate(pieces) if not piece.is_fixed] or [0]
    firsts = {at: next(each for each in fields if _are_twins(pieces[each], pieces[at])) for at in fields}
    options: dict[int, LearntOption] = {}
    free = list(columns)
    # A column that repeats a field is the surest name, so those are handed out first.
    for name_after in (_repeated_option, _labelled_option):
        for at in dict.fromkeys(firsts.values()):
            if at not in options and (option := name_after(pieces[at], free)):
                options[at] = option
                free = [each for each in free if each is not option.column]
    unnamed = [at for at in dict.fromkeys(firsts.values()) if at not in options]
    for at, label in zip(unnamed, _labels_from_the_code(pieces, unnamed, fields), strict=True):
        key = key_prefix + Names().take(label)
        options[at] = _plain_option(pieces[at], key, label, named_unit(hints.units.get(key, "")))
    for at, option in options.items():
        if name := pieces[at].name:
            option.label, option.is_named = name[:1].upper() + name[1:].replace("_", " "), True
    return [CodePart(piece, options[firsts[at]] if at in firsts else None) for at, piece in enumerate(pieces)]


def _are_twins(first: Piece, second: Piece) -> bool:
    return first is second or (first.texts == second.texts and not first.is_optional)


def _is_flag(piece: Piece) -> bool:
    return piece.is_optional and len(set(piece.texts)) == len(FLAG)


def _cells_of(piece: Piece) -> list[str]:
    return [FLAG[bool(text)] for text in piece.texts] if _is_flag(piece) else piece.texts


def _option_after(column: Column, cells: list[Any], is_exact: bool) -> LearntOption:
    heading = column.heading
    return LearntOption(heading.key, heading.label, cells, column=column, says_all_of_column=is_exact)


def _repeated_option(piece: Piece, columns: Sequence[Column]) -> LearntOption | None:
    repeat = next(repeats_of(piece.texts, columns), None)
    if repeat is None:
        return None
    column, spelling, is_exact = repeat
    option = _option_after(column, _cells_of(piece), is_exact)
    if spelling is None:
        return option
    unit = column.unit or column.heading.unit or PLAIN
    if numeric := _as_numbers(option, spelling, unit):
        return numeric
    option.labels = {text: unit.after(spell(spelling.amount(text))) for text in set(piece.texts) - {""}}
    return option


def _as_numbers(option: LearntOption, spelling: Spelling, unit: Unit) -> LearntOption | None:
    """An optional number stays a text, since a table cannot have a row for a number that is absent."""
    if "" in option.values or option.is_flag:
        return None
    amounts = {text: spelling.amount(text) for text in option.values}
    if not unit.name and not is_worth_being_numbers(sorted(amounts.values())):
        return None
    cells = [amounts[text] for text in option.cells]
    return LearntOption(
        option.key, option.label, cells, unit, spelling, {}, option.column, option.says_all_of_column, option.is_named
    )


def _labelled_option(piece: Piece, columns: Sequence[Column]) -> LearntOption | None:
    """Names a field after a column that maps to it one to one. Many a figure does so by chance, so few may name one."""
    cells = _cells_of(piece)
    distinct = set(cells)
    is_numbers = all(map(is_numeral, distinct))
    if len(distinct) in (1, len(cells)) or (is_numbers and len(distinct) > _MOST_LABELLED_NUMBERS):
        return None
    shown = piece.texts if _is_flag(piece) else cells
    found = [(column, each) for column in columns if not column.is_outcome and (each := labels_from(shown, column))]
    words = [each for each in found if each[0].unit is None]
    if not words and (len(found) != 1 or is_numbers or _is_flag(piece)):
        return None
    column, (labels, is_exact) = (words or found)[0]
    option = _option_after(column, cells, is_exact and column.unit is None)
    option.labels = {FLAG[bool(text)] if _is_flag(piece) else text: str(label) for text, label in labels.items()}
    if column.unit is not None:
        figures = dict(zip(column.texts, column.figures, strict=True))
        option.labels = {text: column.show(figures[label]) for text, label in labels.items() if label}
    return option


def _labels_from_the_code(pieces: Sequence[Piece], unnamed: list[int], fields: list[int]) -> list[str]:
    """A flag goes by its text, and a number by the letters in front of it, as in DN20. Other fields are numbered."""
    labels = []
    for at in unnamed:
        piece = pieces[at]
        front = piece.before or (pieces[at - 1].texts[0] if at and pieces[at - 1].is_fixed else "")
        letters = re.search(r"(?<![^\W\d_])[^\W\d_x]{1,3}$", front)
        is_the_start = at == 1 and not piece.before and len(front) > 1
        if _is_flag(piece):
            labels.append(max(piece.texts))
        elif letters and not is_the_start and max(piece.texts)[0].isdigit():
            labels.append(letters[0])
        else:
            labels.append(f"Field {fields.index(at) + 1}")
    counts, seen = Counter(labels), Counter[str]()
    numbered = []
    for label in labels:
        seen[label] += 1
        numbered.append(f"{label} {seen[label]}" if counts[label] > 1 else label)
    return numbered


def _plain_option(piece: Piece, key: str, label: str, unit: Unit) -> LearntOption:
    option = LearntOption(key, label, _cells_of(piece), is_named=False)
    notation = next((each for each in notations_of(set(option.values) - {""}) if not each.figures), None)
    if notation is None:
        return option
    if unit.name:
        option.labels = {text: unit.after(text) for text in option.values if text}
    return _as_numbers(option, Spelling(notation), unit) or option


# From the columns


def is_bare(parts: Sequence[CodePart]) -> bool:
    """Tells whether the code says nothing of the product: it is digits that no column repeats, or has a serial."""
    fields = [(part.piece, part.option) for part in parts if part.option]
    unexplained = [piece for piece, option in fields if not (option.column and _repeats(piece, option.column))]
    texts = [set(piece.texts) - {""} for piece in unexplained]
    is_all_digits = len(unexplained) == len(fields) and not any(re.search(r"[^\W\d]", "".join(each)) for each in texts)
    articles = len(parts[0].piece.texts)
    has_serial = any(
        len(each) > _LEAST_SERIALS * articles and all(re.search("[0-9]", text) for text in each) for each in texts
    )
    return is_all_digits or has_serial


def _repeats(piece: Piece, column: Column) -> bool:
    return next(repeats_of(piece.texts, [column]), None) is not None


def options_from_columns(columns: Sequence[Column]) -> list[LearntOption] | None:
    """Finds the columns that tell the articles apart. Returns `None` if none do.

    It starts with all, and drops each that the others determine: the rightmost first, since lists begin with what is
    chosen. Descriptions go before those, unless nothing else will do.
    """
    varying = [each for each in columns if len(set(each.figures)) > 1 and not each.is_outcome]
    chosen = [each for each in varying if not _is_a_description(each)]
    if not chosen:
        return None
    articles = len(chosen[0].texts)
    distinct = _count_distinct(chosen)
    for column in reversed(chosen):
        others = [each for each in chosen if each is not column]
        if others and _count_distinct(others) == distinct:
            chosen = others
    options = list(map(_column_option, chosen))
    if distinct == articles:
        return options
    running = _running_numbers(zip(*(each.cells for each in options), strict=True))
    if max(running) > _MOST_TWINS or (articles - distinct > few_of(articles) and distinct < _MOST_TWINS):
        return None
    return [*options, LearntOption("version", "Version", list(map(str, running)), is_named=False)]


def _is_a_description(column: Column) -> bool:
    is_unique = len(set(column.texts)) > 0.9 * len(column.texts)
    is_worded = vocabulary.heads_names(column.heading.label) or sum(" " in text for text in column.texts) * 2 > len(
        column.texts
    )
    return column.unit is None and ((is_unique and is_worded) or vocabulary.heads_remarks(column.heading.label))


def _count_distinct(columns: Sequence[Column]) -> int:
    return len(set(zip(*(each.figures for each in columns), strict=True)))


def _running_numbers(keys: Iterable[Hashable]) -> list[int]:
    seen: Counter[Hashable] = Counter()
    numbers = []
    for key in keys:
        seen[key] += 1
        numbers.append(seen[key])
    return numbers


def _column_option(column: Column) -> LearntOption:
    if column.unit is None:
        usual = {text.casefold(): str(text) for text, _ in reversed(Counter(column.texts).most_common())}
        return _option_after(column, [usual[text.casefold()] for text in column.texts], is_exact=True)
    spelt = {each: spell(column.unit.amount(each)) for each in set(column.figures) if not isinstance(each, str | None)}
    texts = [spelt.get(figure) or str(text) for figure, text in zip(column.figures, column.texts, strict=True)]  # type: ignore[arg-type]
    option = _option_after(column, texts, is_exact=True)
    option.labels = {text: column.unit.after(text) for text in spelt.values()}
    notation = None if column.unread else next(notations_of(set(spelt.values())), None)
    return (notation and _as_numbers(option, Spelling(notation), column.unit)) or option


def give_names(options: Sequence[LearntOption], names: Names, hints: LearnHints) -> None:
    """Applies the user's labels. An option whose column is also a fact leaves the plain name to that."""
    for option in options:
        is_also_a_fact = option.column is not None and not option.says_all_of_column
        is_coded = (
            is_also_a_fact and option.unit is None and option.column is not None and option.column.unit is not None
        )
        if is_coded:
            option.key += "_code"
        if label := hints.labels.get(option.key, "").strip():
            option.label, option.is_named = label, True
        option.name = names.take(re.sub("[Øø⌀](?=.)", "", option.label) + " code" * (is_coded and not label))
        option.labels = {value: label for value, label in option.labels.items() if label and label != value}
