"""Finds the column with the codes, and those with article numbers. All other columns describe the articles."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from configurator.errors import ParameterNeededError
from configurator.files.sheets.cells import SAMPLE_ROWS, column_letters
from configurator.learning.hints import LearnHints
from configurator.learning.reading import ArticleList
from configurator.orders.lists import vocabulary
from configurator.orders.lists.code_cells import cell_at, find_column
from configurator.tables.headings import split_heading
from configurator.wording import series

_OTHER_PARTY = re.compile(
    r"(?i)(?<![^\W_])(?:old|alte?r?|former|previous|legacy|bisherige?|ancien\w*|vorgänger\w*|customer|kunden?\w*"
    r"|client\w*|competitor|wettbewerb\w*|mitbewerb\w*|supplier|lieferant\w*|vendor|cross|ean|gtin|upc)(?![^\W_])"
)
_NUMBER_HEADING = re.compile(r"(?i)(?:(?<![^\W_])(?:no|id|sku|ref|ean|gtin|upc|mpn)|nr|nummer|number|code)(?![^\W_])")
_DIGITS_ONLY = re.compile(r"[^\W\d]{0,3}[-. ]?[0-9][-0-9.,/ ]{2,}")
"""Matches a serial number, which may have a few letters in front."""
_OF_A_SALE = re.compile(r"(?i)order|auftrag|bestell|invoice|rechnung|beleg|commande")
_TYPE_HEADING = re.compile(r"(?i)typ|code|key|schlüssel|bezeichn|model|design|order|part|ref|^$")
_AMOUNT = re.compile(
    r"[-+±$€£]?[0-9]+([.,][0-9]+)* ?([%€\"]|[a-zA-ZµμΩ°]{1,3})|[0-9]{1,4}([-./])[0-9]{1,2}\3[0-9]{2,4}"
)
"""Matches a number with its unit, or a day."""
_WORD = re.compile(r"[^\W\d_][a-zß-ÿ]{2}")
_MOSTLY = 0.9
_LEAST_VARIETY = 0.3


class Roles(NamedTuple):
    code: int
    article_number: int | None
    """It is `None` if the list has only the codes, even if those are bare numbers."""
    other_numbers: list[int]
    described: list[int]


class _Profile(NamedTuple):
    """What the first rows of a column are like."""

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
    is_serial = any(each.is_serial for each in profiles if each.at == code)
    numbers = [each for each in profiles if each.at != code and each.holds_numbers]
    if hints.is_sample:
        # Sales have numbers of their own, and repeat those of the articles.
        headed = [each for each in profiles if each.at != code and each.is_serial and each.is_headed_as_numbers]
        profiles = [each for each in profiles if each not in headed]
        numbers = [each for each in headed if not _OF_A_SALE.search(each.heading) and _goes_with(sample, each.at, code)]
    own = [each for each in numbers if each.is_serial and not each.is_foreign and not is_serial]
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


def _profile(at: int, heading: str, column: list[str]) -> _Profile:
    cells = [cell for cell in column if cell.strip("-–— ")] or [""]

    def share(matching: list[bool]) -> float:
        return sum(matching) / len(cells)

    is_decimal = share([bool(re.fullmatch(r"-?[0-9]+([.,][0-9]{1,2})?", cell)) for cell in cells]) >= _MOSTLY
    has_short_numbers = is_decimal and share([cell.isdigit() and len(cell) > 3 for cell in cells]) < _MOSTLY
    has_figure_heading = vocabulary.heads_other_figures(heading) and not _OTHER_PARTY.search(heading)
    is_amount = share([bool(_AMOUNT.fullmatch(cell)) for cell in cells]) >= _MOSTLY and not vocabulary.heads_codes(
        heading
    )
    stem, count = Counter(cell[:2] for cell in cells).most_common(1)[0]
    return _Profile(
        at,
        heading,
        fill=len(cells) / len(column),
        variety=len(set(cells)) / len(cells),
        is_serial=share([bool(_DIGITS_ONLY.fullmatch(cell)) for cell in cells]) >= _MOSTLY,
        is_prose=share(["://" in cell or (" " in cell and bool(_WORD.search(cell))) for cell in cells]) > 0.5,
        is_figure=has_figure_heading
        or is_amount
        or has_short_numbers
        or (is_decimal and bool(split_heading(heading).unit)),
        has_digits=share([bool(re.search("[0-9]", cell)) for cell in cells]) > 0.5,
        has_a_stem=stem.isalpha() and count * 2 > len(cells),
    )


def _find_codes(articles: ArticleList, profiles: list[_Profile], is_sample: bool) -> int:
    """Prefers a type code to a serial number, and a column with a known heading to one without."""
    if len(profiles) == 1:
        return profiles[0].at
    own = [each for each in profiles if (each.fill > 0.5 or each.is_headed_as_code) and not each.is_foreign]
    most_variety = max((each.variety for each in own if not each.is_figure), default=0)
    # A list of sales repeats its codes, and numbers its orders.
    least_variety = 0 if is_sample else max(most_variety * _MOSTLY, _LEAST_VARIETY)
    varied = [each for each in own if each.variety >= least_variety]
    headed = [each for each in varied if each.is_headed_as_code]
    plausible = [each for each in varied if not (each.is_prose or each.is_figure) and each.has_digits]
    choices = [
        [each for each in headed if each in plausible and not each.is_serial],
        [
            each
            for each in plausible
            if not (each.is_serial or is_sample) and (each.has_a_stem or _TYPE_HEADING.search(each.heading))
        ],
        [each for each in headed if not each.is_prose],
        headed,
        plausible,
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
