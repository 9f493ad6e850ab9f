"""Tells the columns of a list that hold article numbers from those that hold other figures, and from each other."""

from collections import Counter
from collections.abc import Iterable, Sequence

from configurator.orders.lists import vocabulary
from configurator.orders.lists.code_cells import CodeCells, cell_at
from configurator.orders.lists.cross_checks import may_agree
from configurator.orders.lists.number_spotting import TYPE_CODE, is_bare, is_short
from configurator.orders.lists.spotting import CodeSpotter

_ROWS_COMPARED = 200

Rows = Sequence[list[str]]


def heads_no_articles(heading: str) -> bool:
    """Whatever a column of quantities, positions or prices holds, it is no article number."""
    is_position = vocabulary.heads_positions(heading) and not vocabulary.heads_codes(heading)
    return is_position or vocabulary.mentions_quantities(heading) or vocabulary.heads_other_figures(heading)


def usual_kind(texts: Iterable[str], spotter: CodeSpotter) -> list[str | None]:
    """Returns whose numbers most of the texts are, or `TYPE_CODE`. The list is empty if none is recognised."""
    kinds = Counter(spotter.numbers.kind_of(text) for text in texts if spotter.is_code_or_number(text))
    return [kind for kind, _ in kinds.most_common(1)]


def _cells(rows: Rows, at: int) -> list[str]:
    return [cell for row in rows[:_ROWS_COMPARED] if (cell := cell_at(row, at))]


def party_of(code: CodeCells, body: Rows, spotter: CodeSpotter) -> str:
    """Returns the label of another party's numbers, if the code column mostly holds those."""
    kinds = usual_kind(map(code.text, body[:_ROWS_COMPARED]), spotter) if spotter.has_numbers else []
    return "".join(filter(None, kinds))


def leading_columns(found: list[int], header: list[str], rows: Rows, spotter: CodeSpotter) -> list[int]:
    """Of the columns that look like codes, keeps those of the surest kind. The others can be held against them."""

    def rank(at: int) -> tuple[bool, ...]:
        cells = _cells(rows, at)
        kind = next(iter(usual_kind(cells, spotter)), "")
        recognised = [cell for cell in cells if spotter.numbers.likeness(cell)]
        are_bare = bool(recognised) and all(map(is_bare, recognised))
        may_be_chance = are_bare and not vocabulary.heads_codes(cell_at(header, at))
        return may_be_chance, may_be_chance and all(map(is_short, recognised)), bool(kind), kind is not TYPE_CODE

    ranks = {at: rank(at) for at in found}
    return [at for at in found if ranks[at] == min(ranks.values())]


def second_columns(
    code: CodeCells, free: Iterable[int], header: list[str], body: Rows, spotter: CodeSpotter
) -> dict[int, str | None]:
    """Finds the columns that name each row's variant in another way than the code column, each with its kind."""
    if not spotter.has_numbers:
        return {}
    rows = body[:_ROWS_COMPARED]
    own_kind = usual_kind(map(code.text, rows), spotter)
    found = {}
    for at in free:
        heading, cells = cell_at(header, at), _cells(rows, at)
        kind = [] if heads_no_articles(heading) or vocabulary.heads_remarks(heading) else usual_kind(cells, spotter)
        if not kind or kind == own_kind:
            continue
        # Bare figures may be numbers by chance.
        is_plain = vocabulary.heads_codes(heading) or not all(map(is_bare, cells))
        is_mostly_known = sum(map(spotter.is_code_or_number, cells)) * 2 >= len(cells)
        if (is_plain and is_mostly_known) or any(_agree(code.text(row), cell_at(row, at), spotter) for row in rows):
            found[at] = kind[0]
    return found


def _agree(code: str, other: str, spotter: CodeSpotter) -> bool:
    if not spotter.is_code_or_number(code) or not spotter.is_code_or_number(other):
        return False
    return may_agree(spotter.judged(code).verdict, spotter.judged(other).verdict, spotter)
