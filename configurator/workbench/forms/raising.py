"""Raises a table's figures by a percentage from a day. The old ones stay, in rows that end the day before."""

import re
from datetime import date
from fractions import Fraction
from typing import Any

from configurator.errors import ConfiguratorError, Place
from configurator.library import Library
from configurator.model.currencies import CURRENCIES
from configurator.model.days import ONE_DAY
from configurator.model.numerals import read_number
from configurator.model.tables import Table
from configurator.model.values import Number, format_fixed, format_money, magnitude
from configurator.tables.cells import DASHES
from configurator.tables.dated_rows import date_columns, period_of_row
from configurator.tables.grids import Line
from configurator.tables.headings import name_in
from configurator.tables.money import currency_of
from configurator.workbench.forms.proposal import CannotFollowError, Proposal
from configurator.workbench.forms.subjects import FamilySource
from configurator.workbench.grids.content import Content, Pairing
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.rule_help.scopes import TableName

_DATE_HEADINGS = {"first": "from (date)", "last": "until (date)"}
_FIGURE = re.compile(r"[0-9](?:[0-9.,]|[ '’](?=[0-9]{3}))*(?<![.,])|[.,][0-9]+")
_NO_LIMIT = "-"


def raise_column(family: FamilySource, name: TableName, column: str, percent: Number, first: date) -> Proposal:
    if percent == 0 or percent <= -100:
        raise ConfiguratorError("Give a percentage such as 3.5, or such as -2 to lower the figures.")
    proposal = Proposal(family.root)
    proposal.first_day = first
    table = proposal.open_table(name)
    if not table.is_writable:
        advice = 'Download it, add the new rows with columns "from (date)" and "until (date)", and upload it again.'
        raise ConfiguratorError(f"{table.file} is a workbook, whose formulas a form would lose. {advice}")
    figures = _RaisedFigures(table, family.model.tables[name.name], column, 1 + Fraction(percent) / 100)
    content, pairing = _with_raised_rows(table, figures, first)
    proposal.write_table(table, content, pairing)
    before, after = (_table_on(each, family, name, first) for each in (family.root.library, proposal.compile()[0]))
    figures.require_as_meant(before, after)
    proposal.remarks.append(f"The new figures are rounded to {figures.rounding}.")
    return proposal


class _RaisedFigures:
    def __init__(self, table: EditableTable, compiled: Table, column: str, factor: Fraction) -> None:
        self._table = table
        self._column = column
        self._factor = factor
        self._unit = compiled.columns[column].unit
        self.positions = [
            at
            for at, heading in enumerate(table.content.headings)
            if table.holds_numbers(at, heading) and (table.is_across(at) or name_in(heading) == column)
        ]
        cells = (row[at] for row in table.content.rows for at in self.positions)
        written = (found[0].partition(table.decimal_mark)[2] for cell in cells if (found := _FIGURE.search(cell)))
        currency = currency_of(self._unit)
        self._is_money = bool(currency)
        self._decimals = (CURRENCIES[currency].decimals or 0) if currency else max(map(len, written), default=0)
        self.rounding = (
            f"{format_fixed(Fraction(1, 10**self._decimals), self._decimals)} {currency or self._unit.name}".strip()
        )

    def raised(self, row: list[str]) -> list[str]:
        return [self._raised_cell(cell) if at in self.positions else cell for at, cell in enumerate(row)]

    def _raised_cell(self, cell: str) -> str:
        """A currency sign or a unit beside the figure stays."""
        if cell.strip() in DASHES:
            return cell
        mark = self._table.decimal_mark
        found = list(_FIGURE.finditer(cell))
        amount = read_number(found[0][0], mark) if len(found) == 1 else None
        if amount is None:
            raise ConfiguratorError(f'"{cell}" in the table {self._table.name} is not one plain figure.')
        new = (format_money if self._is_money else format_fixed)(amount * self._factor, self._decimals)
        if read_number(new, ".") == amount:
            return cell
        return cell[: found[0].start()] + new.replace(".", mark) + cell[found[0].end() :]

    def require_as_meant(self, before: Table, after: Table) -> None:
        """The compiler may know better than the grid what a point or a comma means, so its reading decides."""

        def figures(table: Table) -> dict[tuple[Any, ...], Number]:
            at = table.position_of(self._column)
            return {row[: len(table.keys)]: self._unit.amount(row[at]) for row in table.rows if row[at] is not None}

        old, new = figures(before), figures(after)
        for keys, figure in old.items():
            meant = figure * self._factor
            leeway = max(Fraction(1, 10**self._decimals), magnitude(meant) / 2)
            if keys not in new or magnitude(new[keys] - meant) > leeway:
                raise CannotFollowError(f"The figure for {before.describe(keys)} would be misread. Type it plainly.")


def _table_on(library: Library, family: FamilySource, name: TableName, day: date) -> Table:
    return library.on(day).runtime(family.id).family.tables[name.name]


def _with_raised_rows(table: EditableTable, figures: _RaisedFigures, first: date) -> tuple[Content, Pairing]:
    """A row that has ended stays, one that begins later is raised, and one that spans the day is split."""
    place = Place(table.file)
    headings, *old_rows = table.content.lines
    columns: list[int | None] = list(range(len(headings)))
    present = date_columns(Line(headings, place))
    added = [heading for end, heading in _DATE_HEADINGS.items() if end not in present]
    headings += added
    days = date_columns(Line(headings, place))
    rows: list[list[str]] = []
    origins: list[int | None] = []
    is_any_raised = False
    for at, old in enumerate(old_rows):
        row = old + [_NO_LIMIT] * len(added)
        period = period_of_row(Line(row, place), days)
        new = figures.raised(row) if period.last >= first else row
        is_any_raised |= new != row
        if new == row or period.first >= first:
            rows.append(new)
            origins.append(at)
        else:
            row[days["last"]], new[days["first"]] = str(first - ONE_DAY), str(first)
            rows += [row, new]
            origins += [at, None]
    if not is_any_raised:
        raise ConfiguratorError(f"No figure would change, since they are rounded to {figures.rounding}.")
    return Content(headings, rows), Pairing(columns + [None] * len(added), origins)
