"""Carries a change into the examples that it concerns. Any other that fails is left to show a mistake."""

from collections.abc import Iterator
from datetime import date

from configurator.authoring.examples import failure_of
from configurator.codes.printer import print_code
from configurator.learning.writing.conditions import quoted
from configurator.library import Library
from configurator.model.days import ONE_DAY
from configurator.model.examples import CountExample, Example
from configurator.orders.verdicts import read_and_judge
from configurator.ranges.listing import RangeQuery
from configurator.syntax import statements
from configurator.workbench.forms.proposal import Proposal
from configurator.workbench.forms.rule_text import TextEdit, erase, replace
from configurator.workbench.forms.subjects import FamilySource, RootSource


def follow_in_examples(proposal: Proposal, after: RootSource) -> Iterator[TextEdit]:
    """Yields edits to the files of `after`, which has the proposal's other changes."""
    before = proposal.root.library
    for family in after.families.values():
        if before.entries[family.id].files == after.library.entries[family.id].files:
            continue
        old_family = proposal.root.families[family.id]
        old_positions = {each.text: at for at, each in enumerate(_examples_of(old_family))}
        for at, statement in enumerate(_examples_of(family)):
            if len(after.users_of(statement.place.file)) > 1:
                continue
            day = family.model.examples[at].day or max(before.day, proposal.first_day or date.min)
            old_at = old_positions.get(statement.text)
            if old_at is None or not _fails(before.on(day), family.id, old_at):
                yield from _follow(proposal, old_family, statement, after.library.on(day), at, day)


def _examples_of(family: FamilySource) -> list[statements.AnyExample]:
    """They are in the order of the compiled ones."""
    return [each for each, _ in family.definitions.expansion.statements if isinstance(each, statements.AnyExample)]


def _example(library: Library, family: str, at: int) -> Example:
    return library.runtime(family).family.examples[at]


def _fails(library: Library, family: str, at: int) -> bool:
    return bool(failure_of(library, library.runtime(family), _example(library, family, at)))


def _follow(
    proposal: Proposal, family: FamilySource, statement: statements.AnyExample, after: Library, at: int, day: date
) -> Iterator[TextEdit]:
    example = _example(after, family.id, at)
    if proposal.first_day and not statement.day:
        if _fails(after, family.id, at):
            yield _pin(statement, proposal.first_day - ONE_DAY)
    elif isinstance(statement, statements.CountExample):
        assert isinstance(example, CountExample)
        count = RangeQuery(after.runtime(family.id), {}, example.where).listing.count()
        yield replace(statement.variants, str(count))
    elif family in proposal.families:
        judged = read_and_judge(proposal.root.library.on(day), statement.code.content)
        if judged.verdict.family != family.id or judged.verdict.code is None:
            return
        variant = proposal.becomes(judged.values)
        if variant is None:
            if _fails(after, family.id, at):
                yield erase(statement.span)
        elif variant != judged.values:
            code = print_code(after.runtime(family.id).family, variant)
            if code != judged.verdict.code:
                yield replace(statement.code, quoted(code))


def _pin(statement: statements.AnyExample, day: date) -> TextEdit:
    """An example that a later day outdates still holds for the day before."""
    after_keyword = statement.span.start + len("example")
    return TextEdit(statement.span._replace(start=after_keyword, end=after_keyword), f" on {day}")
