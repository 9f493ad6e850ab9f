"""Learns one family: tries the ways to cut its codes in turn, until one gives files that are proved exact."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.learning.cuts.cutting import CodePiece
from configurator.learning.cuts.shapes import Shape
from configurator.learning.hints import Corrections
from configurator.learning.input.columns import ColumnHeading, ColumnReader, TypedColumn
from configurator.learning.input.roles import Roles
from configurator.learning.names import Names
from configurator.learning.options.from_code import is_bare, parts_of_code
from configurator.learning.options.from_columns import options_from_columns
from configurator.learning.options.option import finish_options
from configurator.learning.plan import FamilyPlan, NumberColumns
from configurator.learning.proof import FailedExampleError, Proof, Prover, UnprovedError
from configurator.learning.rules.facts import LearntFact, find_dependency
from configurator.learning.rules.induction import induce
from configurator.learning.rules.sampling import rules_from_sales, widen
from configurator.learning.writing.family import FamilyText, Identity

_MOST_OPTIONS = 40


class ProvedFamily(NamedTuple):
    shape: Shape
    identity: Identity
    plan: FamilyPlan
    text: FamilyText
    files: dict[str, bytes]
    proof: Proof
    failures: list[str]
    """Why the better ways to cut its codes were given up."""


class FamilyLearner(NamedTuple):
    """Holds what the families of one list share."""

    roles: Roles
    headings: list[ColumnHeading]
    reader: ColumnReader
    corrections: Corrections
    is_sample: bool
    prover: Prover

    def learn(self, shape: Shape, identity: Identity) -> ProvedFamily:
        described = [self.reader.read(self.headings[at], shape.articles) for at in self.roles.described]
        columns = [column for column in described if any(column.texts)]
        failures = []
        for plan in self._plans(shape, columns):
            text = FamilyText(plan, identity, self._complete(plan, columns))
            for with_broken_examples in (True, False):
                files = text.files(with_broken_examples)
                try:
                    proof = self.prover.prove(plan, identity.id, files)
                except FailedExampleError as error:
                    failures += [] if with_broken_examples else [str(error)]
                except UnprovedError as error:
                    failures.append(str(error))
                    break
                else:
                    return ProvedFamily(shape, identity, plan, text, files, proof, failures)
        how = " with these cuts" if shape.is_shown else ""
        raise ConfiguratorError(f"Codes such as {shape.articles[0].code} cannot be learnt{how}. {failures[0]}")

    def _plans(self, shape: Shape, columns: list[TypedColumn]) -> Iterator[FamilyPlan]:
        def cut_into(pieces: list[CodePiece]) -> FamilyPlan:
            parts = parts_of_code(pieces, columns)
            return FamilyPlan(shape.articles, list(dict.fromkeys(part.option for part in parts if part.option)), parts)

        def from_columns() -> list[FamilyPlan]:
            options = options_from_columns(columns)
            return [FamilyPlan(shape.articles, options, None)] if options else []

        for cutting in shape.cuttings:
            plan = cut_into(cutting(columns))
            if not shape.is_shown and cutting is shape.cuttings[0] and is_bare(plan.parts or []):
                yield from from_columns()
            if len(plan.options) <= _MOST_OPTIONS or shape.is_shown:
                yield plan
        if not shape.is_shown:
            yield from from_columns()
            yield cut_into(
                [CodePiece([each.code for each in shape.articles], name=self.headings[self.roles.code].label)]
            )

    def _complete(self, plan: FamilyPlan, columns: list[TypedColumn]) -> Names:
        """Adds the names, the rules, the article numbers and the facts. Returns the names that are taken."""
        names = Names()
        plan.numbers = self._numbers(plan)
        said = {each.column.heading.at for each in plan.options if each.column and each.says_all_of_column}
        facts = [column for column in columns if column.heading.at not in said]
        # The keys of an article table are plain options, so there an optional number has to stay a text.
        finish_options(plan.options, names, self.corrections, facts, may_lack_numbers=plan.numbers is None)
        plan.is_sample = self.is_sample
        if plan.is_sample and plan.parts:
            ranges, plan.added = widen(plan.options)
            plan.rules = rules_from_sales(plan.variants, plan.domains, ranges)
        elif not plan.is_sample:
            plan.rules = induce(set(plan.variants), plan.domains, range(len(plan.options)))
        for column in facts:
            self._add_fact(plan, column, names)
        return names

    def _numbers(self, plan: FamilyPlan) -> NumberColumns | None:
        own = self.roles.code if plan.parts is None else self.roles.article_number
        columns = [self.roles.article_number, *self.roles.other_numbers]
        filled = [
            at
            for at in columns
            if at is not None and any(each.cells[at] not in ("", each.code) for each in plan.articles)
        ]
        if plan.parts and not filled:
            return None
        is_own_filled = own is not None and (plan.parts is None or own in filled)
        others = [self.headings[at] for at in filled if at != own]
        return NumberColumns(self.headings[own] if own is not None and is_own_filled else None, others)

    def _add_fact(self, plan: FamilyPlan, column: TypedColumn, names: Names) -> None:
        usual, exceptions = find_dependency(column, plan.variants, plan.domains)
        # A table with a row for nearly each sale says nothing of what was not sold. It holds dates or quantities.
        if plan.is_sample and len(usual.figures) * 2 > len(plan.articles) > 1:
            plan.left_out.append(column.heading)
            return
        is_doubled = any(option.column is column and not option.key.endswith("_code") for option in plan.options)
        name = names.take(column.heading.label + " as listed" * is_doubled)
        plan.facts.append(LearntFact(column, name, usual, exceptions))
