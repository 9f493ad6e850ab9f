"""Learns one family: tries the ways to cut its codes in turn, until one gives files that are proved exact."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.learning.code_options import is_bare, parts_of_code
from configurator.learning.column_options import options_from_columns
from configurator.learning.columns import Column, ColumnReader, Heading
from configurator.learning.cutting import Piece
from configurator.learning.facts import LearntFact, find_dependency
from configurator.learning.family_text import FamilyText, Identity
from configurator.learning.hints import Corrections
from configurator.learning.induction import induce
from configurator.learning.names import Names
from configurator.learning.options import finish_options
from configurator.learning.outline import Numbers, Outline
from configurator.learning.proof import FailedExampleError, Proof, Prover, UnprovedError
from configurator.learning.roles import Roles
from configurator.learning.sampling import rules_from_sales, widen
from configurator.learning.shapes import Shape

_MOST_OPTIONS = 40


class ProvedFamily(NamedTuple):
    shape: Shape
    identity: Identity
    outline: Outline
    text: FamilyText
    files: dict[str, bytes]
    proof: Proof
    failures: list[str]
    """Why the better ways to cut its codes were given up."""


class FamilyLearner(NamedTuple):
    """Holds what the families of one list share."""

    roles: Roles
    headings: list[Heading]
    reader: ColumnReader
    corrections: Corrections
    is_sample: bool
    prover: Prover

    def learn(self, shape: Shape, identity: Identity) -> ProvedFamily:
        described = [self.reader.read(self.headings[at], shape.articles) for at in self.roles.described]
        columns = [column for column in described if any(column.texts)]
        failures = []
        for outline in self._outlines(shape, columns):
            text = FamilyText(outline, identity, self._complete(outline, columns))
            for with_broken_examples in (True, False):
                files = text.files(with_broken_examples)
                try:
                    proof = self.prover.prove(outline, identity.id, files)
                except FailedExampleError as error:
                    failures += [] if with_broken_examples else [str(error)]
                except UnprovedError as error:
                    failures.append(str(error))
                    break
                else:
                    return ProvedFamily(shape, identity, outline, text, files, proof, failures)
        how = " with these cuts" if shape.is_shown else ""
        raise ConfiguratorError(f"Codes such as {shape.articles[0].code} cannot be learnt{how}. {failures[0]}")

    def _outlines(self, shape: Shape, columns: list[Column]) -> Iterator[Outline]:
        def cut_into(pieces: list[Piece]) -> Outline:
            parts = parts_of_code(pieces, columns)
            return Outline(shape.articles, list(dict.fromkeys(part.option for part in parts if part.option)), parts)

        def from_columns() -> list[Outline]:
            options = options_from_columns(columns)
            return [Outline(shape.articles, options, None)] if options else []

        for cutting in shape.cuttings:
            outline = cut_into(cutting(columns))
            if not shape.is_shown and cutting is shape.cuttings[0] and is_bare(outline.parts or []):
                yield from from_columns()
            if len(outline.options) <= _MOST_OPTIONS or shape.is_shown:
                yield outline
        if not shape.is_shown:
            yield from from_columns()
            yield cut_into([Piece([each.code for each in shape.articles], name=self.headings[self.roles.code].label)])

    def _complete(self, outline: Outline, columns: list[Column]) -> Names:
        """Adds the names, the rules, the article numbers and the facts. Returns the names that are taken."""
        names = Names()
        # The keys of an article table are plain options, so there an optional number has to stay a text.
        has_articles = outline.parts is None or self.roles.article_number is not None
        finish_options(outline.options, names, self.corrections, may_lack_numbers=not has_articles)
        outline.is_sample = self.is_sample
        if outline.is_sample and outline.parts:
            ranges, outline.added = widen(outline.options)
            outline.rules = rules_from_sales(outline.variants, outline.domains, ranges)
        elif not outline.is_sample:
            outline.rules = induce(set(outline.variants), outline.domains, range(len(outline.options)))
        said = {option.column.heading.at for option in outline.options if option.column and option.says_all_of_column}
        for column in [*(each for each in columns if each.heading.at not in said), *self._add_numbers(outline)]:
            self._add_fact(outline, column, names)
        return names

    def _add_numbers(self, outline: Outline) -> list[Column]:
        """Returns the columns of other numbers as texts, if there is no article number for them to go with."""
        numbered = [] if self.roles.article_number is None else [self.roles.article_number]
        filled = [
            at
            for at in [*numbered, *self.roles.other_numbers]
            if any(each.cells[at] not in ("", each.code) for each in outline.articles)
        ]
        others = [self.headings[at] for at in filled]
        if outline.parts is None:
            outline.numbers = Numbers(self.headings[self.roles.code], others)
        elif numbered and numbered[0] in filled:
            outline.numbers = Numbers(others[0], others[1:])
        else:
            cells = ([str(each.cells[heading.at]) for each in outline.articles] for heading in others)
            return [
                Column(heading, texts, [text or None for text in texts], None, [])
                for heading, texts in zip(others, cells, strict=True)
            ]
        return []

    def _add_fact(self, outline: Outline, column: Column, names: Names) -> None:
        usual, exceptions = find_dependency(column, outline.variants, outline.domains)
        # A table with a row for nearly each sale says nothing of what was not sold. It holds dates or quantities.
        if outline.is_sample and len(usual.figures) * 2 > len(outline.articles) > 1:
            outline.left_out.append(column.heading)
            return
        is_doubled = any(option.column is column and not option.key.endswith("_code") for option in outline.options)
        name = names.take(column.heading.label + " as listed" * is_doubled)
        outline.facts.append(LearntFact(column, name, usual, exceptions))
