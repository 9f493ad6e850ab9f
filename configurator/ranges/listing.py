"""Counts and lists a part of a family's range."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import chain

from configurator.codes.printer import print_code, print_part
from configurator.compiler.conditions import read_condition
from configurator.engine import Block, Condition, Listing, TextJoiner, TextPiece, Wanted
from configurator.errors import ConfiguratorError, MisspeltError, TooEntangledError
from configurator.library import FamilyRuntime, Library, Solver
from configurator.model.examples import CodeExample, HasStatus
from configurator.model.expressions import Expr, HasValue, Variable
from configurator.model.family import Family
from configurator.model.rewriting import guesses_in, nodes_of
from configurator.model.templates import names_read_by
from configurator.model.typed_values import Typed
from configurator.model.values import Values
from configurator.results import FamilySummary


class RangeQuery:
    """Holds the variants of one family that have these choices and meet this condition."""

    def __init__(
        self,
        runtime: FamilyRuntime,
        choices: Values,
        where: Expr | None = None,
        on_request: bool = False,
        solver: Solver = "tree",
    ) -> None:
        self.family, self.where, self._choices = runtime.family, where, choices
        conditions = [Condition("the condition", where, Wanted.TRUE)] if where else []
        self._solve = partial(runtime.engine.listing, choices, conditions, on_request, by_search=solver == "search")

    @cached_property
    def listing(self) -> Listing:
        """The listing is solved on first use, so that a family beyond a limit on the rows costs nothing."""
        self._require_texts_that_are_read()
        return self._solve()

    def _require_texts_that_are_read(self) -> None:
        """Without its text, a condition on one would hold for no variant, which would look like an answer."""
        reading = (node for node in nodes_of(self.where) if not isinstance(node, HasValue))
        for name in (part.name for node in reading for part in node.parts if isinstance(part, Variable)):
            if self.family.options[name].free_text and name not in self._choices:
                raise ConfiguratorError(f"The condition reads the text of {name}, which is not set. Set it first.")

    @cached_property
    def printer(self) -> TextJoiner:
        if self.family.is_coded_by_number:
            whole = TextPiece(list(self.family.options), partial(print_code, self.family))
            return TextJoiner([whole], self.listing.domains)
        parts = [TextPiece(names_read_by(part), partial(print_part, part)) for part in self.family.template.parts]
        return TextJoiner(parts, self.listing.domains)


def ranges(
    library: Library, family: str | None, choices: Typed | None, where: str | None, on_request: bool, solver: Solver
) -> list[RangeQuery]:
    """Without a family, this selects from every family that knows the choices and the names in the condition."""
    if solver not in ("tree", "search"):
        raise ConfiguratorError(f"There is no solver {solver}. The solvers are tree and search.")
    found, refusals = [], []
    for runtime in library.each(family):
        try:
            condition = read_condition(runtime.family, where) if where else None
            found.append(RangeQuery(runtime, runtime.choices(choices), condition, on_request, solver))
        except ConfiguratorError as error:
            refusals.append(error)
    if refusals and not found:
        # The family that has something close to it is most likely the one that was meant.
        raise next((error for error in refusals if isinstance(error, MisspeltError)), refusals[0])
    return found


def guesses(found: Sequence[RangeQuery], facts: Sequence[str]) -> list[str]:
    notes = []
    for each in found:
        family = each.family
        faults = [rule.fault for rule in family.binding_rules(on_request=False)]
        figures = [family.facts[name].value for name in facts if name in family.facts]
        notes += [f"{family.id}: {note}" for note in guesses_in(*faults, *figures, each.where)]
    return notes


def iter_blocks(found: Sequence[RangeQuery], limit: int | None) -> Iterator[tuple[RangeQuery, Block]]:
    """Yields blocks with up to `limit` variants of all the ranges together."""
    for each in found:
        if limit is not None and limit <= 0:
            return
        for block in each.listing.blocks(limit):
            if limit is not None:
                limit -= len(block)
            yield each, block


def codes(blocks: Iterable[tuple[RangeQuery, Block]]) -> Iterator[str]:
    return chain.from_iterable(each.printer.texts(block) for each, block in blocks)


def _valid_examples(family: Family) -> Iterator[str]:
    for example in family.examples:
        match example:
            case CodeExample(code=code, claim=HasStatus(status="valid")):
                yield code


def summary(runtime: FamilyRuntime) -> FamilySummary:
    family = runtime.family
    example = next(filter(runtime.accepts, _valid_examples(family)), None)
    count = None
    with suppress(TooEntangledError):
        example = example or next(codes(iter_blocks([RangeQuery(runtime, {})], 1)), None)
        count = runtime.engine.valid().count_if_quick({})
    about = family.presentation.family
    return FamilySummary(family.id, family.title, count, example, about.description, about.picture, about.group)
