"""Holds all that was learnt about one family, before it is written as rule text."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from configurator.learning.constraints import Constraint, Domain, Key
from configurator.learning.input.articles import ListedArticle
from configurator.learning.input.columns import ColumnHeading
from configurator.learning.options.option import CodePart, LearntOption
from configurator.learning.rules.facts import LearntFact


class NumberColumns(NamedTuple):
    """The columns with article numbers."""

    own: ColumnHeading | None
    """A list may have other parties' numbers for its type codes, and none of its own."""
    others: list[ColumnHeading]


class FamilyPlan:
    def __init__(
        self, articles: list[ListedArticle], options: list[LearntOption], parts: list[CodePart] | None
    ) -> None:
        self.articles = articles
        self.options = options
        self.parts = parts
        """They are `None` where the article number is the only code."""
        self.numbers: NumberColumns | None = None
        self.rules: list[Constraint] = []
        self.facts: list[LearntFact] = []
        self.is_sample = False
        self.added: list[str] = []
        self.left_out: list[ColumnHeading] = []
        """These columns of a sample follow from no option."""

    @cached_property
    def domains(self) -> list[Domain]:
        return [option.domain for option in self.options]

    @cached_property
    def variants(self) -> list[Key]:
        """Each article's values, by their positions."""
        positions = [{value: at for at, value in enumerate(option.values)} for option in self.options]
        columns = [map(own.__getitem__, option.cells) for own, option in zip(positions, self.options, strict=True)]
        return list(zip(*columns, strict=True))

    def number_of(self, article: ListedArticle) -> str:
        if self.parts is None:
            return article.code
        return article.cells[self.numbers.own.at] if self.numbers and self.numbers.own else ""

    def code_of(self, variant: Key) -> str | None:
        """Prints any combination of values. Returns `None` if the family has no type code."""
        if self.parts is None:
            return None
        texts = []
        for piece, option in self.parts:
            value = option.values[variant[self.options.index(option)]] if option else ""
            if option and option.spelling and value not in option.cells:
                texts.append(option.spelling.spell(Fraction(value)))
            else:
                texts.append(piece.printed(option.cells.index(value) if option else 0))
        return "".join(texts)
