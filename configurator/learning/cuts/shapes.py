"""Sorts a list's articles into families, and proposes ways to cut each family's codes, the best first."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.learning.cuts.alignment import Slot, align, odd_codes
from configurator.learning.cuts.cutting import CodePiece, cut_freely, pieces_of
from configurator.learning.cuts.grouping import group_codes
from configurator.learning.cuts.patterns import Example, Pattern, cut_like, is_example, read_example, refuse
from configurator.learning.input.articles import Ledger, ListedArticle, identity
from configurator.learning.input.columns import TypedColumn
from configurator.learning.segments import Segment, are_all_fractions, fractions_in, split_code
from configurator.wording import LONGEST_QUOTE

_SMALLEST_FAMILY = 4
_MOST_STRAYS = 0.1
"""If more of the list than this fits no shape, those rows are a family too, whose numbers are not cut."""
_DIGITS_ONLY = re.compile(r"[0-9]+(?:[-./ ][0-9]+)?")
_ROWS_TRIED = 500
_USUAL = 0.95

Cutting = Callable[[Sequence[TypedColumn]], list[CodePiece]]


class Shape(NamedTuple):
    """The articles of one family."""

    articles: list[ListedArticle]
    cuttings: list[Cutting]
    is_shown: bool = False
    """Whether the user has shown the cuts, so that no others may be tried."""
    example: int | None = None
    """The article on which the user has shown them."""


def find_shapes(
    articles: list[ListedArticle], described: list[int], patterns: Sequence[str], ledger: Ledger
) -> list[Shape]:
    shapes = []
    in_braces = [Pattern(each) for each in patterns if not is_example(each)]
    for pattern in in_braces:
        shape, articles = _matching(pattern, articles)
        shapes.append(shape)
    examples = {identity(example.code): example for example in map(read_example, filter(is_example, patterns))}
    if in_braces and not examples:
        for article in articles:
            ledger.sets_aside(article, "It does not fit the pattern.")
        return shapes
    found = list(_by_likeness(articles, described, examples, ledger))
    if unused := next(iter(examples.values()), None):
        raise ConfiguratorError(f"The cuts are shown on {unused.code[:LONGEST_QUOTE]}, but no family has that code.")
    return shapes + sorted(found, key=lambda shape: shape.articles[0].row)


def _matching(pattern: Pattern, articles: list[ListedArticle]) -> tuple[Shape, list[ListedArticle]]:
    matches = [pattern.match(article.code) for article in articles]
    fitting = [article for article, match in zip(articles, matches, strict=True) if match]
    if not fitting:
        raise refuse(pattern.text, f"fits no code of the list{f', such as {articles[0].code}' if articles else ''}.")
    shape = Shape(fitting, [lambda columns: pattern.pieces(list(filter(None, matches)), columns)], is_shown=True)
    return shape, [article for article, match in zip(articles, matches, strict=True) if not match]


def _by_likeness(
    articles: list[ListedArticle], described: list[int], examples: dict[str, Example], ledger: Ledger
) -> Iterator[Shape]:
    """Removes each example that it uses."""
    whole = _columns_with_separators(articles, described)
    has_fractions = are_all_fractions([each.code for each in articles])
    codes = [
        split_code(
            each.code,
            [*(each.cells[at] for at in whole if each.cells[at]), *fractions_in(each.code if has_fractions else "")],
        )
        for each in articles
    ]
    numbers = [at for at, article in enumerate(articles) if _DIGITS_ONLY.fullmatch(article.code)]
    # Serial numbers are one family, however they are punctuated.
    groups = [numbers] if len(numbers) >= _USUAL * len(articles) else group_codes(codes)
    groups = [group for group in groups if len(group) >= min(_SMALLEST_FAMILY, len(articles))]
    for group in groups:
        yield _shape_of([articles[at] for at in group], [codes[at] for at in group], examples, ledger)
    grouped = {at for group in groups for at in group}
    strays = [article for at, article in enumerate(articles) if at not in grouped]
    if not groups or len(strays) > max(_SMALLEST_FAMILY, _MOST_STRAYS * len(articles)):
        yield from [Shape(strays, [])] if strays else []
    else:
        for stray in strays:
            ledger.sets_aside(stray, "Its code has a shape that hardly any other row has.")


def _columns_with_separators(articles: list[ListedArticle], described: list[int]) -> list[int]:
    """Finds the columns that stand in the codes with separators of their own, as 1/2 or Light Blue may."""
    tried = articles[:: len(articles) // _ROWS_TRIED + 1]
    found = []
    for at in described:
        cells = [(each.cells[at].casefold(), each.code.casefold()) for each in tried if each.cells[at]]
        inside = [cell for cell, code in cells if cell in code and cell != code]
        if (
            len(set(inside)) > 1
            and len(inside) >= _USUAL * len(cells)
            and any(len(split_code(cell)) > 1 for cell in inside)
        ):
            found.append(at)
    return found


def _shape_of(
    articles: list[ListedArticle], codes: list[list[Segment]], examples: dict[str, Example], ledger: Ledger
) -> Shape:
    slots = align(codes)
    odd = odd_codes(slots) if slots else {}
    shown = (
        next((at for at, each in enumerate(articles) if identity(each.code) in examples), None) if examples else None
    )
    if odd and shown not in odd:
        for at, reason in odd.items():
            ledger.sets_aside(articles[at], reason)
        kept = [at for at in range(len(articles)) if at not in odd]
        shown = None if shown is None else kept.index(shown)
        articles, slots = [articles[at] for at in kept], align([codes[at] for at in kept])
    if slots is None:
        return Shape(articles, [])
    if shown is not None:
        return Shape(
            articles, [_like(examples.pop(identity(articles[shown].code)), shown, slots)], is_shown=True, example=shown
        )
    return Shape(articles, _free_cuttings(slots))


def _like(example: Example, at: int, slots: list[Slot]) -> Cutting:
    return lambda columns: cut_like(example, at, slots, columns)


def _free_cuttings(slots: list[Slot]) -> list[Cutting]:
    """The second cuts only at separators, in case the fields of the first run into each other."""
    return [
        lambda columns: pieces_of(slots, lambda _, texts: cut_freely(texts, columns)),
        lambda _: pieces_of(slots, lambda _, texts: [CodePiece(texts)]),
    ]
