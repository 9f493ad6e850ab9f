"""Finds the column with the codes, and those with article numbers. All other columns describe the articles."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from configurator.errors import ParameterNeededError
from configurator.files.sheets.cells import SAMPLE_ROWS, column_letters
from configurator.learning.hints import LearnHints
from configurator.learning.input.reading import ArticleList
from configurator.orders.lists import vocabulary
from configurator.orders.lists.code_cells import cell_at, find_column
from configurator.tables.headings import split_heading
from configurator.wording import series

_OTHER_PARTY = re.compile(
    r"(?i)(?<![^\W_])(?:old|alte?r?|former|previous|legacy|bisherige?|ancien\w*|vorgänger\w*|customer|kunden?\w*"
    r"|client\w*|competitor|wettbewerb\w*|mitbewerb\w*|supplier|lieferant\w*|vendor|cross|ean|gtin|upc)(?![^\W_])"
)
_NUMBER_HEADING = re.compile(r"(?i)(?:(?<![^\W_])(?:no|id|sku|ref|ean|gtin|upc|mpn)|nr|nummer|number|code)(?![^\W_])")
_SERIAL = re.compile(r"[^\W\d]{0,3}[-. ]?[0-9][-0-9.,/ ]{2,}")
"""Matches a serial number, which may have a few letters in front."""
_OF_A_SALE = re.compile(r"(?i)order|auftrag|bestell|invoice|rechnung|beleg|commande")
_TYPE_HEADING = re.compile(r"(?i)typ|code|key|schlüssel|bezeichn|model|design|order|part|ref|^$")
_AMOUNT = re.compile(
    r"[-+±$€£]?[0-9]+([.,][0-9]+)* ?([%€\"]|[a-zA-ZµμΩ°]{1,3})|[0-9]{1,4}([-./])[0-9]{1,2}\3[0-9]{2,4}"
)
"""Matches a number with its unit, or a day."""
_DECIMAL = re.compile(r"-?[0-9]+([.,][0-9]{1,2})?")
_LONG_NUMBER = re.compile("[0-9]{4,}")
_WORD = re.compile(r"[^\W\d_][a-zß-ÿ]{2}")
_MOSTLY, _HALF = 0.9, 0.5
_LEAST_VARIETY = 0.3


class Roles(NamedTuple):
    code: int
    article_number: int | None
    """It is `None` if the list has only the codes, even if those are bare numbers."""
    other_numbers: list[int]
    described: list[int]


class _ColumnProfile(NamedTuple):
    """What a sample of a column's cells is like."""

    at: int
    heading: str
    fill: float
    variety: float
    """The share of its filled cells that differ from the others."""
    is_serial: bool
    is_prose: bool
    is_figure: bool
    has_digits: bool
    has_a_stem: bool
    """Whether most cells begin with the same two letters."""

    @property
    def is_foreign(self) -> bool:
        return bool(_OTHER_PARTY.search(self.heading))

    @property
    def is_headed_as_code(self) -> bool:
        return vocabulary.heads_codes(self.heading.replace("_", " "))

    @property
    def is_type_code(self) -> bool:
        return not self.is_serial or (self.has_a_stem and bool(re.search("(?i)typ|model", self.heading)))

    @property
    def numbers_sales(self) -> bool:
        return self.is_serial and bool(_OF_A_SALE.search(self.heading))

    @property
    def is_headed_as_numbers(self) -> bool:
        return not self.is_figure and (
            self.is_headed_as_code or self.is_foreign or bool(_NUMBER_HEADING.search(self.heading))
        )

    @property
    def holds_numbers(self) -> bool:
        return self.is_headed_as_numbers and self.variety >= _MOSTLY and self.has_digits and not self.is_prose


def name_column(articles: ArticleList, at: int) -> str:
    heading = articles.headings[at]
    return column_letters(at + 1) + (f' ("{heading[:40]}")' if heading else "")


def assign_roles(articles: ArticleList, hints: LearnHints) -> Roles:
    sample = [row.cells for row in articles.rows[:: len(articles.rows) // SAMPLE_ROWS + 1]]
    ignored = {find_column(sample, articles.headings, each, articles.name, "ignore") for each in hints.ignore}
    profiles = [
        _profile(at, heading, [cell_at(row, at) for row in sample])
        for at, heading in enumerate(articles.headings)
        if at not in ignored and any(cell_at(row.cells, at) for row in articles.rows)
    ]
    if hints.column is None:
        code = _find_codes(articles, profiles, hints.is_sample)
    else:
        code = find_column(sample, articles.headings, hints.column, articles.name)
    has_type_codes = any(each.is_type_code for each in profiles if each.at == code)
    numbers = [each for each in profiles if each.at != code and each.holds_numbers]
    if hints.is_sample:
        # Sales have numbers of their own, and repeat those of the articles.
        headed = [each for each in profiles if each.at != code and each.is_serial and each.is_headed_as_numbers]
        profiles = [each for each in profiles if each not in headed]
        numbers = [each for each in headed if not each.numbers_sales and _goes_with(sample, each.at, code)]
    own = [each for each in numbers if each.is_serial and not each.is_foreign and has_type_codes]
    article_number = max(own, key=lambda each: (each.is_headed_as_code, each.fill)).at if own else None
    others = [each.at for each in numbers if each.at != article_number]
    described = [each.at for each in profiles if each.at not in (code, article_number, *others)]
    return Roles(code, article_number, others, [at for at in described if not _counts_rows(articles, at)])


def _goes_with(sample: list[list[str]], at: int, code: int) -> bool:
    pairs = {(cell_at(row, at), cell_at(row, code)) for row in sample}
    return len(pairs) == len(dict(pairs)) == len({text for _, text in pairs})


def _counts_rows(articles: ArticleList, at: int) -> bool:
    cells = [cell_at(row.cells, at) for row in articles.rows[:SAMPLE_ROWS]]
    return vocabulary.heads_positions(articles.headings[at]) and _is_counting(cells)


def _is_counting(cells: list[str]) -> bool:
    if not all(cell.isdecimal() and len(cell) < 9 for cell in cells) or cells[0] not in ("1", "10"):
        return False
    return all(int(first) < int(second) for first, second in pairwise(cells))


def _profile(at: int, heading: str, column: list[str]) -> _ColumnProfile:
    cells = [cell for cell in column if cell.strip("-–— ")] or [""]

    def share(matches: Callable[[str], object]) -> float:
        return sum(bool(matches(cell)) for cell in cells) / len(cells)

    stem, count = Counter(cell[:2] for cell in cells).most_common(1)[0]
    is_decimal = share(_DECIMAL.fullmatch) >= _MOSTLY
    signs_of_a_figure = [
        vocabulary.heads_other_figures(heading) and not _OTHER_PARTY.search(heading),
        share(_AMOUNT.fullmatch) >= _MOSTLY and not vocabulary.heads_codes(heading),
        is_decimal and share(_LONG_NUMBER.fullmatch) < _MOSTLY,
        is_decimal and split_heading(heading).unit,
    ]
    return _ColumnProfile(
        at,
        heading,
        fill=len(cells) / len(column),
        variety=len(set(cells)) / len(cells),
        is_serial=share(_SERIAL.fullmatch) >= _MOSTLY,
        is_prose=share(_is_prose) > _HALF,
        is_figure=any(signs_of_a_figure),
        has_digits=share(re.compile("[0-9]").search) > _HALF,
        has_a_stem=stem.isalpha() and count > _HALF * len(cells),
    )


def _is_prose(cell: str) -> bool:
    return "://" in cell or (" " in cell and bool(_WORD.search(cell)))


def _find_codes(articles: ArticleList, profiles: list[_ColumnProfile], is_sample: bool) -> int:
    """Prefers a type code to a serial number, and a column with a known heading to one without."""
    if len(profiles) == 1:
        return profiles[0].at
    own = [each for each in profiles if (each.fill > _HALF or each.is_headed_as_code) and not each.is_foreign]
    if is_sample:
        # A list of sales repeats its codes, and numbers its orders.
        own = [each for each in own if not each.numbers_sales] or own
        least_variety = max((each.variety for each in own if each.is_headed_as_code), default=0) * _HALF
    else:
        most_variety = max((each.variety for each in own if not each.is_figure), default=0)
        least_variety = max(most_variety * _MOSTLY, _LEAST_VARIETY)
    varied = [each for each in own if each.variety >= least_variety]
    headed = [each for each in varied if each.is_headed_as_code]
    plausible = [each for each in varied if not (each.is_prose or each.is_figure) and each.has_digits]
    type_codes = [each for each in plausible if each.is_type_code]
    choices = [
        [each for each in type_codes if each in headed],
        [each for each in type_codes if not is_sample and (each.has_a_stem or _TYPE_HEADING.search(each.heading))],
        [each for each in headed if not each.is_prose],
        headed,
        plausible,
        [each for each in own if each.is_headed_as_code and each.has_digits and not each.is_prose],
        [each for each in varied if not (each.is_prose or each.is_figure)],
    ]
    found = next(filter(None, choices), [])
    if not found:
        raise ParameterNeededError("column", f"No column of {articles.name} looks like codes.", "Name one")
    found = [each for each in found if each.variety >= _MOSTLY * max(other.variety for other in found)]
    if len(found) > 1:
        columns = series(name_column(articles, each.at) for each in found)
        raise ParameterNeededError(
            "column", f"{articles.name} may have its codes in the columns {columns}.", "Say which"
        )
    return found[0].at
