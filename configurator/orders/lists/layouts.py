"""Finds a list's code column, header and quantities by scoring its first rows."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from configurator.errors import ParameterNeededError
from configurator.files.sheets.cells import SAMPLE_ROWS, Sheet, column_letters
from configurator.orders.lists import code_cells, number_columns, quantities, vocabulary
from configurator.orders.lists.code_cells import HEADER_WITHIN, CodeCells, cell_at, filled
from configurator.orders.lists.columns import Columns, Role
from configurator.orders.lists.hints import ListHints
from configurator.orders.lists.spans import Likeness
from configurator.orders.lists.spotting import CodeSpotter
from configurator.orders.lists.verdict_columns import find_earlier_columns
from configurator.wording import series

_CODE_ROWS_SCORED = 200
_WEIGHTS = {Likeness.NONE: 0, Likeness.MENTION: 1, Likeness.NEAR: 2, Likeness.WHOLE: 10}
"""A description that mentions a type is no rival to a column of whole codes."""
_RIVAL_SHARE = 0.25
PLACEHOLDERS = ("?", "-", "x", "tbd", "tba", "n/a", "offen")


class ListLayout(NamedTuple):
    code: CodeCells
    header_row: int
    """Rows count from 1, and 0 means that there is no header."""
    header: list[str]
    columns: Columns
    position: int | None
    own: range
    """These columns hold the verdicts of an earlier check."""
    width: int
    """A row normally has this many cells."""
    opening: Sequence[list[str]]
    """These rows come before the first code."""
    second: Mapping[int, str | None]
    """These columns name each row's variant once more. Each maps to whose numbers it holds, or to `TYPE_CODE`."""
    party: str
    """This is the label of another party's numbers, if the code column mostly holds those."""


def find_layout(sheet: Sheet, name: str, spotter: CodeSpotter, hints: ListHints) -> ListLayout:
    stored = list(islice(sheet.rows(), SAMPLE_ROWS))
    own = find_earlier_columns(stored, spotter.is_whole, spotter.has_numbers)
    sample = [blank_columns(row, own) for row in stored]
    if hints.code is not None:
        code, header_row = code_cells.locate_by_pattern(sample, hints.code, name)
    elif hints.column is not None:
        code, header_row = code_cells.locate_by_name(sample, hints.column, name)
    else:
        code, header_row = CodeCells((_find_code_column(sheet, sample, own, name, spotter),)), 0
    # A heading such as B may also be what a cell of an order says.
    if header_row and spotter.has_only_known_values(code.text(sample[header_row - 1])):
        header_row = 0
    below = sample[header_row:HEADER_WITHIN]
    opening = [*sample[:header_row], *takewhile(lambda row: not _is_code(code.text(row), spotter), below)]
    if not header_row:
        header_row = _find_header_row(opening, sample[len(opening) :], code)
    if not header_row:
        named = [each for each in [hints.quantity, *hints.ignore] if each and len(each) > 1]
        header_row = code_cells.row_with_headings(opening, named)
    header = sample[header_row - 1] if header_row else []
    body = [row for row in sample[header_row:] if filled(row)]
    ignored = [code_cells.find_column(sample, header, each, name, "ignore") for each in hints.ignore]
    used = [*code.columns, *own]
    free = [at for at in range(_width(header, body)) if at not in (*used, *ignored)]
    second = number_columns.second_columns(code, free, header, body, spotter)
    columns = Columns(header, sample[header_row:], code, [*used, *second], ignored)
    _assign_quantities(columns, sample, header, hints, name)
    positions = [at for at, cell in enumerate(header) if vocabulary.heads_positions(cell) and at not in code.columns]
    position = min(positions, default=None)
    party = number_columns.party_of(code, body, spotter)
    return ListLayout(code, header_row, header, columns, position, own, _width(header, body), opening, second, party)


def _assign_quantities(
    columns: Columns, sample: list[list[str]], header: list[str], hints: ListHints, name: str
) -> None:
    if hints.quantity is None:
        columns.find_quantities()
    elif not hints.counts_once:
        at = code_cells.find_column(sample, header, hints.quantity, name, "quantity")
        if columns.roles.get(at) is Role.USED:
            raise ParameterNeededError("quantity", f"Column {columns[at].name} holds the codes.", "Name another")
        columns.choose_quantities(at)


def blank_columns(row: list[str], columns: range) -> list[str]:
    if not columns:
        return row
    return ["" if at in columns else cell for at, cell in enumerate(row)]


def _is_code(text: str, spotter: CodeSpotter) -> bool:
    """Tells whether the text is a code, rather than holding one as a title may."""
    return _likeness(text, spotter) >= Likeness.NEAR and not vocabulary.is_title(text)


def _likeness(cell: str, spotter: CodeSpotter) -> Likeness:
    found = max(spotter.likeness(cell.strip()), spotter.numbers.likeness(cell.strip()))
    if found is not Likeness.WHOLE and (quantity := quantities.find_leading(cell)):
        rest = cell[quantity.end :].strip()
        return max(found, spotter.likeness(rest), spotter.numbers.likeness(rest))
    return found


def _column_scores(rows: Iterable[list[str]], header: list[str], spotter: CodeSpotter) -> Counter[int]:
    """Scores each column's likeness to codes in the first rows that have any."""
    counts = [at for at, cell in enumerate(header) if vocabulary.heads_quantities(cell)]
    figures = [at for at, cell in enumerate(header) if number_columns.heads_no_articles(cell)]
    scores: Counter[int] = Counter()
    weighed = 0
    for row in rows:
        cells = [cell.strip() for cell in row]
        for at, cell in enumerate(cells):
            if as_number := spotter.numbers.likeness(cell):
                scores.update({} if at in figures else {at: _WEIGHTS[as_number]})
                continue
            spots = spotter.spots(cell) if at not in counts else ()
            # A description may repeat the code of another cell.
            if spots and not any(other != cell and other in cell and spotter.is_code(other) for other in cells):
                inside = min(max(spot.likeness for spot in spots), Likeness.NEAR)
                scores[at] += _WEIGHTS[max(inside, _likeness(cell, spotter))]
        weighed += bool(scores)
        if weighed == _CODE_ROWS_SCORED:
            break
    return scores


def _headed_code_columns(header: list[str]) -> list[int]:
    found = [at for at, cell in enumerate(header) if vocabulary.heads_codes(cell)]
    return [at for at in found if not vocabulary.heads_positions(header[at])] or found


def count_headings(row: list[str]) -> int:
    return sum(map(vocabulary.is_heading, row))


def _find_code_column(sheet: Sheet, sample: list[list[str]], own: range, name: str, spotter: CodeSpotter) -> int:
    used = {at for row in sample for at, cell in enumerate(row) if cell.strip()}
    if len(used) <= 1 and (used or len(sample) < SAMPLE_ROWS):
        return min(used, default=0)
    header = max(sample[:HEADER_WITHIN], key=count_headings, default=[])
    scores = _column_scores((blank_columns(row, own) for row in sheet.rows()), header, spotter)
    best = max(scores.values(), default=0)
    found = sorted(at for at, score in scores.items() if score >= best * _RIVAL_SHARE)
    headed = _headed_code_columns(header)
    if best < _WEIGHTS[Likeness.WHOLE] and len(headed) == 1 and (not found or headed[0] in found):
        return headed[0]
    if spotter.has_numbers:
        found = number_columns.leading_columns(found, header, sample, spotter)
    if len(found) == 1:
        found = _add_rival_columns(found[0], header, headed, sheet.hidden_columns)
    if len(found) == 1:
        return found[0]
    if not found:
        raise ParameterNeededError("column", f"No column of {name} holds order codes.", "Name one")
    first = [next((text for row in sample if (text := cell_at(row, at))), "") for at in found]
    columns = series(f'{column_letters(at + 1)} ("{text[:40]}")' for at, text in zip(found, first, strict=True))
    raise ParameterNeededError("column", f"{name} has order codes in the columns {columns}.", "Say which")


def _add_rival_columns(column: int, header: list[str], headed: list[int], hidden: frozenset[int]) -> list[int]:
    """A column with the same heading, or a visible one if this one is hidden, may hold the orders as well."""
    twins = [at for at in headed if cell_at(header, at) == cell_at(header, column)]
    seen = [at for at in headed if column in hidden and at not in hidden]
    return sorted({column, *twins, *seen})


def _find_header_row(opening: Sequence[list[str]], body: Sequence[list[str]], code: CodeCells) -> int:
    """Picks the first of the rows that are most like a header, so that none between it and the codes is lost."""
    numeric = _numeric_columns(body)
    scores = [_header_score(row, code, numeric) for row in opening]
    return scores.index(max(scores)) + 1 if any(scores) else 0


def _numeric_columns(body: Sequence[list[str]]) -> list[int]:
    rows = [row for row in body[:HEADER_WITHIN] if filled(row)]
    counts = Counter(at for row in rows for at, cell in enumerate(row) if quantities.is_quantity(cell))
    return [at for at, count in counts.items() if count * 2 > len(rows)]


def _header_score(row: list[str], code: CodeCells, numeric: list[int]) -> int:
    """Returns 0 unless the row is plainly a header: it has words that head columns, or words above numbers."""
    heading = cell_at(row, code.columns[0])
    known = count_headings(row)
    has_numbers = any(map(quantities.is_quantity, row))
    # A header may end in a total, but has no number above the orders' own.
    is_with_a_total = (
        known > 1
        and vocabulary.is_heading(heading)
        and not any(quantities.is_quantity(cell_at(row, at)) for at in numeric)
    )
    if not heading or (has_numbers and not is_with_a_total):
        return 0
    above_numbers = [cell_at(row, at).lower() for at in numeric]
    are_words = all(cell and cell not in PLACEHOLDERS and not re.search("[0-9]{2}", cell) for cell in above_numbers)
    heads_numbers = bool(numeric) and are_words and not re.search("[0-9]", heading)
    is_plain = vocabulary.is_heading(heading) or known > 1 or heads_numbers
    return is_plain * (known + heads_numbers * len(numeric) + vocabulary.heads_codes(heading))


def _width(header: list[str], body: list[list[str]]) -> int:
    widths = Counter(map(len, body))
    usual = max(widths, key=lambda each: (widths[each], -each), default=1)
    # Some programs end every row but the header with a separator.
    has_empty_ends = all(not filled(row[len(header) :]) for row in body if len(row) == usual)
    if not header or (usual > len(header) and has_empty_ends):
        return usual
    return len(header)
