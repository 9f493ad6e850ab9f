"""A family's article numbers: the table in which each row names one variant, and the ways to look it up."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, compress
from operator import getitem
from typing import Any, Literal, NamedTuple

from configurator.errors import Place
from configurator.model.evaluate import holds
from configurator.model.expressions import Expr
from configurator.model.tables import Table
from configurator.model.values import Values
from configurator.records import record

OUR_LABEL = "Article number"
_BETWEEN_NUMBERS = re.compile(r" ?[;|] ?|, ")
_SIGNS = re.compile("[^a-z0-9]+")


def stem_of(number: str) -> str:
    """Drops a number's signs and the zeros at its ends, which leaves what no spreadsheet changes."""
    plain = number if number.isascii() else unicodedata.normalize("NFKC", number).replace("×", "x")
    return _SIGNS.sub("", plain.casefold()).strip("0") or "0"


class ArticleNumber(NamedTuple):
    """One number in the table."""

    text: str
    whose: str
    """This is the label of an `also` column, or empty for the maker's own number."""
    keys: tuple[Any, ...]
    """The values of the options that the table is keyed by."""
    place: Place
    is_in_use: bool
    """This is false in a dated row that is not in effect."""


@record
class Articles:
    table: Table
    column: str
    others: Mapping[str, str]
    """The label of each `also` column, by the column's name."""
    keys: tuple[str, ...]
    """The options that the table is keyed by."""
    values_by_cell: Sequence[Mapping[Any, Any]]
    """For each key, the option's value that each of its cells stands for."""
    number: Expr
    """The cell that a variant's keys lead to."""
    has_more: Expr | None
    """This holds if a variant's code shows an option that is no key. Such a variant has no number."""
    without_one: Literal["valid", "on_request", "invalid"] | None
    is_the_code: bool
    """This is set if the family has no `code` statement."""
    place: Place

    def number_of(self, variant: Values) -> str | None:
        if self.has_more and holds(self.has_more, variant):
            return None
        return self._numbers_by_keys.get(tuple([variant[name] for name in self.keys]))

    @cached_property
    def _numbers_by_keys(self) -> dict[tuple[Any, ...], str | None]:
        table = self.table
        keys = [map(values.get, table.cells_at(at)) for at, values in enumerate(self.values_by_cell)]
        return dict(zip(zip(*keys, strict=True), table.cells_at(table.position_of(self.column)), strict=True))

    @cached_property
    def numbers(self) -> "NumberList":
        return NumberList(self)


class _NumberColumn(NamedTuple):
    table: Table
    whose: str
    start: int
    """The position of its first number among those of all columns."""
    rows: list[int]
    """The row of each number."""


class NumberList:
    """Holds every number of a table, column by column. There may be so many that each is made only when asked for."""

    def __init__(self, articles: Articles) -> None:
        self._articles = articles
        self._columns: list[_NumberColumn] = []
        self.texts: list[str] = []
        for table in filter(None, [articles.table, articles.table.other_days]):
            for name, whose in {articles.column: "", **articles.others}.items():
                self._add_column(table, name, whose)

    def _add_column(self, table: Table, name: str, whose: str) -> None:
        cells = table.cells_at(table.position_of(name))
        rows, texts = list(compress(range(len(cells)), cells)), list(filter(None, cells))
        # A variant may have several of another party's numbers.
        if whose and _BETWEEN_NUMBERS.search("\n".join(texts)):
            lists = [list(filter(None, _BETWEEN_NUMBERS.split(text))) for text in texts]
            rows = [row for row, each in zip(rows, lists, strict=True) for _ in each]
            texts = list(chain.from_iterable(lists))
        self._columns.append(_NumberColumn(table, whose, len(self.texts), rows))
        self.texts += texts

    def __getitem__(self, at: int) -> ArticleNumber:
        table, whose, start, rows = next(column for column in reversed(self._columns) if column.start <= at)
        row = rows[at - start]
        keys = tuple(map(getitem, self._articles.values_by_cell, table.rows[row]))
        return ArticleNumber(self.texts[at], whose, keys, table.lines[row], table is self._articles.table)

    def __iter__(self) -> Iterator[ArticleNumber]:
        return map(self.__getitem__, range(len(self.texts)))

    @property
    def stems(self) -> str:
        """The stem of each number, with a space between each two."""
        return " ".join(map(stem_of, self.texts))
