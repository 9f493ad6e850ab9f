"""Orders variants by a figure, and finds its least and greatest value."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from configurator.codes.printer import print_code
from configurator.compiler.conditions import variant_formula
from configurator.engine import Block, ranked_blocks
from configurator.errors import ConfiguratorError
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import NUMBER
from configurator.model.typed_values import look_up_name
from configurator.model.values import NO_FIGURE
from configurator.ranges.listing import RangeQuery, iter_blocks
from configurator.results import Extreme, Extremes
from configurator.wording import series

MAX_SORTED = 5_000_000


class SortOrder(NamedTuple):
    name: str
    """A fact or an option."""
    is_descending: bool = False


def sort_order(name: str | None, is_descending: bool) -> SortOrder | None:
    if name is None and is_descending:
        raise ConfiguratorError("A descending order needs a figure to sort by.")
    return None if name is None else SortOrder(name, is_descending)


def _figures(families: Sequence[Family], typed: str) -> tuple[str, list[Expr]]:
    """Gives the name and each family's formula. A family without it has no figure."""
    name = look_up_name(typed, {name: name for each in families for name in (*each.facts, *each.options)}, "fact")
    known = {each: _as_shown(each, name) for each in families if name in each.facts or name in each.options}
    kinds = {figure.kind.unit.dimension: figure.kind for figure in known.values()}
    if any(figure.kind.sort != "number" for figure in known.values()):
        raise ConfiguratorError(f"{name} is not a number, so it has no least or greatest value.")
    if len(kinds) > 1:
        raise ConfiguratorError(f"{name} is {series(each.describe() for each in kinds.values())}. Name one family.")
    return name, [known.get(each) or ex.Constant(NUMBER, NO_FIGURE) for each in families]


def _as_shown(family: Family, name: str) -> Expr:
    return variant_formula(family, name, family.facts[name].value if name in family.facts else family.names[name])


def ordered_blocks(
    found: Sequence[RangeQuery], order: SortOrder | None, limit: int | None
) -> Iterator[tuple[RangeQuery, Block]]:
    """Raises before it gives the iterator, so that nothing is written before an error."""
    if order is None:
        return iter_blocks(found, limit)
    name, figures = _figures([each.family for each in found], order.name)
    rankings = [
        each.listing.ranking(name, figure, order.is_descending) for each, figure in zip(found, figures, strict=True)
    ]
    if (limit is None or limit > MAX_SORTED) and (count := sum(each.listing.count() for each in found)) > MAX_SORTED:
        raise ConfiguratorError(
            f"{count} variants are past the limit of {MAX_SORTED} for sorting. Ask for the first few with a limit."
        )
    return ((found[at], block) for at, block in ranked_blocks(rankings, limit))


def extremes(query: RangeQuery, typed: str) -> tuple[str, Extremes]:
    family = query.family
    name, (figure,) = _figures([family], typed)

    def end(is_greatest: bool) -> Extreme | None:
        variant = query.listing.ranking(name, figure, is_greatest).best()
        if variant is None:
            return None
        value = evaluate(figure, variant)
        return Extreme(float(figure.kind.plain(value) or 0), figure.kind.show(value), print_code(family, variant))

    label = family.facts[name].label if name in family.facts else family.options[name].label
    return name, Extremes(label, figure.kind.unit.name, end(False), end(True))
