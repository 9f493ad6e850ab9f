"""Carries a change into the examples that it concerns. Any other that fails is left to show a mistake."""

from collections.abc import Iterator
from datetime import date

from configurator.authoring.examples import failure_of
from configurator.codes.printer import print_code
from configurator.library import FamilyRuntime, Library
from configurator.model.days import ONE_DAY
from configurator.model.examples import CountExample, Example
from configurator.model.values import Values
from configurator.orders.verdicts import Judged, read_and_judge
from configurator.parts.bom import explode_bom
from configurator.ranges.listing import RangeQuery
from configurator.syntax import statements
from configurator.syntax.formulas import Text
from configurator.syntax.quoting import quoted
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
    example, runtime = _example(after, family.id, at), after.runtime(family.id)
    if proposal.first_day and not statement.day:
        if _fails(after, family.id, at):
            yield _pin(statement, proposal.first_day - ONE_DAY)
        return
    if isinstance(statement, statements.CountExample):
        assert isinstance(example, CountExample)
        yield replace(statement.variants, str(RangeQuery(runtime, {}, example.where).listing.count()))
        return
    judged = read_and_judge(proposal.root.library.on(day), statement.code.content)
    if judged.verdict.family != family.id or judged.verdict.code is None:
        return
    variant = proposal.becomes(judged.values) if family in proposal.families else judged.values
    if variant is None:
        if _fails(after, family.id, at):
            yield erase(statement.span)
        return
    if variant != judged.values and (code := print_code(runtime.family, variant)) != judged.verdict.code:
        yield replace(statement.code, quoted(code))
    claim = statement.claim if isinstance(statement, statements.CodeExample) else None
    if isinstance(claim, statements.Contains) and variant.keys() >= runtime.family.options.keys():
        yield from _follow_part(claim.part, judged, runtime, variant)


def _follow_part(part: Text, before: Judged, runtime: FamilyRuntime, variant: Values) -> Iterator[TextEdit]:
    """A part's code or label may show a renamed value. It is the same part if the list is otherwise as it was."""
    assert before.runtime
    old = [line.shown for line in explode_bom(before.runtime, before.values, levels=None)]
    new = [line.shown for line in explode_bom(runtime, variant, levels=None)]
    if [each.status for each in old] != [each.status for each in new]:
        return
    pairs = zip(old, new, strict=True)
    renamed = {was: now for one, other in pairs for was, now in ((one.code, other.code), (one.label, other.label))}
    if (now := renamed.get(part.content)) and now != part.content:
        yield replace(part, quoted(now))


def _pin(statement: statements.AnyExample, day: date) -> TextEdit:
    """An example that a later day outdates still holds for the day before."""
    after_keyword = statement.span.start + len("example")
    return TextEdit(statement.span._replace(start=after_keyword, end=after_keyword), f" on {day}")
