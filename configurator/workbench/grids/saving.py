"""Saves a grid: normalises its cells, renders the table's file, and propagates renamed columns."""

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError
from configurator.model.numerals import read_number
from configurator.tables.building import ONLY_COLUMN
from configurator.tables.cells import is_stored
from configurator.tables.headings import name_in
from configurator.workbench.grids.content import Content, Pairing, is_same_cell, pair_grids
from configurator.workbench.grids.decimal_marks import ColumnMarks, DecimalMarkConverter
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.renaming import SaveResult, detect_renames, propagate_rename
from configurator.workbench.rule_help.columns import article_columns
from configurator.workbench.rule_help.scopes import TableName

MAX_CELL_LENGTH = 2000
NO_FIGURE = "-"


def save_table(
    sources: Sources, table: EditableTable, new: Content, typed_mark: str | None, answers: str = ""
) -> SaveResult:
    """`typed_mark` is the decimal mark of all new numbers, if that is known.

    Otherwise a column may raise `DecimalMarkNeededError`. `answers` holds the mark for each that did so far, in order.
    """
    new = normalise_shape(new)
    _require_short_cells(table, new)
    pairing = pair_grids(table.content, new, table.key_columns)
    verbatim = _article_positions(sources, table, pairing)
    marks = ColumnMarks(table, new, pairing, typed_mark, answers)
    new = _normalise_cells(table, new, pairing, marks, verbatim)
    _require_good_headings(table, new)
    renamed = detect_renames(table, new, pairing)
    changes = {table.file: table.render(new, pairing, renamed)}
    renamings = []
    for old, name in renamed.items():
        done = propagate_rename(Sources({**sources.files, **changes}, sources), table, old, name)
        changes |= done.changes
        renamings += done.renamings
    return SaveResult(changes, renamings)


def _article_positions(sources: Sources, table: EditableTable, pairing: Pairing) -> set[int]:
    """Finds the columns of article numbers, whose points and commas are no decimal marks."""
    names = article_columns(sources, TableName(table.file, table.name))
    others = [(at, was) for at, was in enumerate(pairing.columns) if was is not None and was not in table.key_columns]
    return {at for at, was in others if ONLY_COLUMN in names or name_in(table.content.headings[was]) in names}


def _require_good_headings(table: EditableTable, new: Content) -> None:
    names = [name_in(heading) for at, heading in enumerate(new.headings) if not table.is_across(at)]
    for at, heading in enumerate(new.headings):
        if heading in table.content.headings and new.headings.count(heading) <= table.content.headings.count(heading):
            continue
        if not (heading if table.is_across(at) else name_in(heading)):
            raise ConfiguratorError(f"Column {at + 1} needs a heading.")
        if not table.is_across(at) and names.count(name_in(heading)) > 1:
            raise ConfiguratorError(f"There is a column {name_in(heading)} already.")


def normalise_shape(new: Content) -> Content:
    """Drops empty rows, and makes every row as wide as the headings."""
    width = len(new.headings)
    if not width:
        raise ConfiguratorError("A table needs at least one column.")
    rows = []
    for number, row in enumerate(new.rows, 1):
        if any(cell.strip() for cell in row[width:]):
            raise ConfiguratorError(f"Row {number} has more cells than there are headings.")
        if any(cell.strip() for cell in row):
            rows.append([*row[:width], *[""] * (width - len(row))])
    return Content(new.headings, rows)


def _require_short_cells(table: EditableTable, new: Content) -> None:
    """A long cell that is in the file already must not keep the others from being changed."""
    too_long = {cell for line in new.lines for cell in line if len(cell) > MAX_CELL_LENGTH}
    if too_long and too_long.difference(*table.content.lines):
        raise ConfiguratorError(f"A cell may hold {MAX_CELL_LENGTH} characters.")


def _normalise_cells(
    table: EditableTable, new: Content, pairing: Pairing, marks: ColumnMarks, verbatim: set[int]
) -> Content:
    """Normalises white space and decimal marks. A cell that means the same as before keeps its old spelling."""
    old = table.content
    headings = [None if was is None else old.headings[was] for was in pairing.columns]
    rows = [[pairing.old_cell(old, row, at) for at in range(len(new.headings))] for row in range(len(new.rows))]
    holds_numbers = [table.holds_numbers(at, heading) for at, heading in enumerate(new.headings)]

    def clean(cell: str, was: str | None, is_figure: bool, is_verbatim: bool, mark: str | None) -> str:
        if was is not None and _is_equivalent(cell, was, table.decimal_mark, is_figure):
            return was
        cell = cell if is_stored(cell) else _tidy(cell)
        if is_verbatim:
            return str(cell) or NO_FIGURE
        converter = DecimalMarkConverter(mark, table.decimal_mark)
        return str(converter.number(cell) if is_figure else converter.text(cell)) or NO_FIGURE

    mark_on_top = marks.for_headings()
    new_headings = [
        clean(heading, was, table.has_number_as_heading(at), False, mark_on_top) if heading.strip() else ""
        for at, (heading, was) in enumerate(zip(new.headings, headings, strict=True))
    ]
    are_verbatim = [at in verbatim for at in range(len(headings))]
    column_marks = marks.for_columns(verbatim)
    return Content(
        [
            was if was is not None and is_same_cell(was, text) else text
            for text, was in zip(new_headings, headings, strict=True)
        ],
        [
            list(map(clean, row, before, holds_numbers, are_verbatim, column_marks))
            for row, before in zip(new.rows, rows, strict=True)
        ],
    )


def _tidy(cell: str) -> str:
    """Line breaks stay, since the lines of a cell may be a list."""
    return "\n".join(" ".join(line.split()) for line in cell.splitlines() if line.strip())


def _is_equivalent(cell: str, was: str, mark: str, is_figure: bool) -> bool:
    if is_stored(cell) and is_figure:
        # A workbook forgets the zero of 2.90.
        number = read_number(cell.strip(), ".")
        return number is not None and number == read_number(was.strip(), mark)
    return is_same_cell(cell, was)
