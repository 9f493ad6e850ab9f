"""Makes options of a list's columns, where the code is a bare number that says nothing of the product."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from configurator.learning.cuts.spellings import Spelling, most_slips_among
from configurator.learning.input.columns import Figure, TypedColumn
from configurator.learning.options.option import LearntOption, option_after
from configurator.model.notations import Notation
from configurator.model.units import PLAIN
from configurator.model.values import spell
from configurator.orders.lists import vocabulary

_MOST_TWINS = 5
"""Up to this many articles may have the same columns, and be told apart by a running number."""
_NEARLY_ALL = 0.9
_NONE = "none"
"""Stands for an empty cell, since the keys of the article table must all have a value."""


def options_from_columns(columns: Sequence[TypedColumn]) -> list[LearntOption] | None:
    """Finds the columns that tell the articles apart. Returns `None` if none do.

    It starts with all, and drops each that the others determine: the rightmost first, since lists begin with what is
    chosen. Prices, weights and descriptions are never options.
    """
    options = [_column_option(each) for each in columns if not (each.is_outcome or _is_a_description(each))]
    options = [each for each in options if len(each.values) > 1]
    if not options:
        return None
    articles = len(options[0].cells)
    distinct = _count_distinct(options)
    for option in reversed(options):
        others = [each for each in options if each is not option]
        if others and _count_distinct(others) == distinct:
            options = others
    if distinct == articles:
        return options
    running = _running_numbers(zip(*(each.cells for each in options), strict=True))
    if max(running) > _MOST_TWINS or (articles - distinct > most_slips_among(articles) and distinct < _MOST_TWINS):
        return None
    return [*options, LearntOption("version", "Version", list(map(str, running)), is_named=False)]


def _is_a_description(column: TypedColumn) -> bool:
    texts, label = column.texts, column.heading.label
    is_unique = len(set(texts)) > _NEARLY_ALL * len(texts)
    is_worded = vocabulary.heads_names(label) or sum(" " in text for text in texts) * 2 > len(texts)
    is_an_address = any("://" in text for text in texts)
    return column.unit is None and ((is_unique and is_worded) or is_an_address or vocabulary.heads_remarks(label))


def _count_distinct(options: Sequence[LearntOption]) -> int:
    return len(set(zip(*(each.cells for each in options), strict=True)))


def _running_numbers(keys: Iterable[Hashable]) -> list[int]:
    seen: Counter[Hashable] = Counter()
    numbers = []
    for key in keys:
        seen[key] += 1
        numbers.append(seen[key])
    return numbers


def _column_option(column: TypedColumn) -> LearntOption:
    """A column with words among its numbers keeps its cells as they are."""
    if column.unit is None or column.unread:
        usual = {text.casefold(): str(text) for text, _ in reversed(Counter(column.texts).most_common())}
        return option_after(column, [usual[text.casefold()] or _NONE for text in column.texts], is_exact=True)
    spelt: dict[Figure, str] = {
        each: spell(column.unit.amount(each)) for each in set(column.figures) if not isinstance(each, str | None)
    }
    option = option_after(column, [spelt.get(figure, _NONE) for figure in column.figures], is_exact=True)
    if _NONE in option.values:
        option.labels = {text: column.unit.after(text) for text in spelt.values()}
    else:
        option.spelling, option.measured_in = Spelling(Notation(PLAIN)), column.unit
    return option
