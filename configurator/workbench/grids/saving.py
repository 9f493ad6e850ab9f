"""Saves a grid: normalises its cells, renders the table's file, and propagates renamed columns."""

from functools import partial

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError
from configurator.model.numerals import read_number
from configurator.tables.building import ONLY_COLUMN
from configurator.tables.cells import DASHES, is_stored
from configurator.tables.headings import name_in
from configurator.workbench.grids.content import Content, Pairing, pair_grids
from configurator.workbench.grids.decimal_marks import DecimalMarkConverter, infer_mark
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.renaming import SaveResult, detect_renames, propagate_rename
from configurator.workbench.rule_help.columns import article_columns
from configurator.workbench.rule_help.scopes import TableName

MAX_CELL_LENGTH = 2000
NO_FIGURE = "-"


def save_table(sources: Sources, table: EditableTable, new: Content, typed_mark: str | None) -> SaveResult:
    new = _normalise_shape(new)
    pairing = pair_grids(table.content, new, table.key_columns)
    new = _normalise_cells(table, new, pairing, typed_mark, _article_positions(sources, table, pairing))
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


def _normalise_shape(new: Content) -> Content:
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
    if any(len(cell) > MAX_CELL_LENGTH for row in [new.headings, *rows] for cell in row):
        raise ConfiguratorError(f"A cell may hold {MAX_CELL_LENGTH} characters.")
    return Content(new.headings, rows)


def _normalise_cells(
    table: EditableTable, new: Content, pairing: Pairing, typed_mark: str | None, verbatim: set[int]
) -> Content:
    """Normalises white space and decimal marks. A cell that means the same as before keeps its old spelling."""
    old = table.content
    headings = [None if was is None else old.headings[was] for was in pairing.columns]
    rows = [[pairing.old_cell(old, row, at) for at in range(len(new.headings))] for row in range(len(new.rows))]
    holds_numbers = [table.holds_numbers(at, heading) for at, heading in enumerate(new.headings)]
    changed_figures = (
        cell
        for row, before in zip(new.rows, rows, strict=True)
        for cell, was, is_figure in zip(row, before, holds_numbers, strict=True)
        if is_figure and cell != was
    )
    converter = DecimalMarkConverter(infer_mark(changed_figures) or typed_mark, table.decimal_mark)

    def clean(cell: str, was: str | None, is_figure: bool, is_verbatim: bool = False, if_empty: str = NO_FIGURE) -> str:
        if was is not None and _is_equivalent(cell, was, table.decimal_mark, is_figure):
            return was
        cell = cell if is_stored(cell) else " ".join(cell.split())
        if is_verbatim:
            return str(cell) or if_empty
        return str(converter.number(cell) if is_figure else converter.text(cell)) or if_empty

    are_verbatim = [at in verbatim for at in range(len(headings))]
    is_number_on_top = map(table.has_number_as_heading, range(len(headings)))
    return Content(
        list(map(partial(clean, if_empty=""), new.headings, headings, is_number_on_top)),
        [
            list(map(clean, row, before, holds_numbers, are_verbatim))
            for row, before in zip(new.rows, rows, strict=True)
        ],
    )


def _is_equivalent(cell: str, was: str, mark: str, is_figure: bool) -> bool:
    if is_stored(cell) and is_figure:
        # A workbook forgets the zero of 2.90.
        number = read_number(cell.strip(), ".")
        return number is not None and number == read_number(was.strip(), mark)
    return cell.split() == was.split() or (cell.strip() in DASHES and was.strip() in DASHES)
