"""Builds a checked `Table` from a grid of text and its `table` statement. A matrix is unpivoted to long form first."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from typing import Any, NamedTuple

from configurator.errors import Finding, Mistake, Place, errors_among
from configurator.files.sheets.cells import Cell, cell_details
from configurator.model.days import Calendar, Period
from configurator.model.kinds import Kind, text_of
from configurator.model.tables import KeyWording, Table
from configurator.model.unit_names import OwnUnits, without_scale
from configurator.syntax import statements
from configurator.tables.cells import DASHES, CellError, CellReader, infer_decimal_mark, infer_percent_unit, is_stored
from configurator.tables.dated_rows import DATE, date_columns, drop_columns, period_of_row
from configurator.tables.grids import Description, Grid, Line
from configurator.tables.headings import TableColumn, column_name, name_in, read_heading, units_in, without_margins
from configurator.tables.key_wordings import meaning_of_heading
from configurator.tables.row_checks import row_findings
from configurator.wording import counted, did_you_mean

_MAX_FINDINGS = 30
_MOST_ROWS_TO_LOCATE = 20_000
ONLY_COLUMN = ""
"""This names the one column of a table that is no key, whatever its heading."""


class _LongFormTable(NamedTuple):
    """In long form, a table has one line for each combination of keys."""

    columns: list[TableColumn]
    keys: list[str]
    lines: list[Line]
    dashes: Sequence[Line] = ()
    """These lines come from the cells of a matrix that hold no figure."""


class TableBuilder:
    """Mistakes in single rows are collected in `findings`. One that spoils the whole table is raised."""

    def __init__(
        self,
        name: str,
        grid: Grid,
        statement: statements.Table,
        own_units: OwnUnits,
        calendar: Calendar,
        verbatim: Collection[str] = (),
    ) -> None:
        """The cells of the `verbatim` columns are never read as figures."""
        self._verbatim = verbatim
        self._calendar = calendar
        self.findings: list[Finding] = []
        self._warnings = list(grid.warnings)
        self._name = name
        self._grid = grid
        self._statement = statement
        self._description = description_of(statement, grid.description)
        self._own_units = own_units
        by = statement.by.value if statement.by else ()
        self._keys_with_units = {column_name(each.key.text): each for each in by if each.unit}

    def build(self) -> Table:
        header, lines, periods = self._without_dates(*self._header_and_rows())
        ended_or_to_come = {place for place, period in periods.items() if not self._calendar.is_in(period)}
        table = self._read_lines(header, [line for line in lines if line.place not in ended_or_to_come])
        if ended_or_to_come:
            # Their mistakes are reported for their own days.
            silent = TableBuilder(
                self._name, self._grid, self._statement, self._own_units, self._calendar, self._verbatim
            )
            other_days = silent._read_lines(header, [line for line in lines if line.place in ended_or_to_come])
            table = _with_other_days(table, _drop_rows_with_bad_keys(other_days), periods)
        has_errors = bool(self.findings)
        self.findings += self._warnings[:_MAX_FINDINGS]
        if has_errors:
            sound = _drop_rows_with_bad_keys(table)
            bad_lines = {each.place.line for each in errors_among(self.findings)}
            has_all = len(sound.rows) == len(table.rows) and bad_lines <= {place.line for place in sound.lines}
            return replace(sound, lacks_bad_rows=not has_all)
        if not table.rows:
            message, hint = f"The table {self._name} has no rows.", "Add them below the headings."
            self.findings.append(Finding("warning", "empty-table", message, header.place, hint))
        self.findings += islice(row_findings(table), _MAX_FINDINGS)
        return _deduplicate_rows(table)

    def _read_lines(self, header: Line, lines: list[Line]) -> Table:
        across = self._description.across
        plain = self._read_long_form(header, lines) if across is None else self._unpivot(header, lines, across)
        self._require_keys(plain, header)
        return self._read_table(plain, header)

    def _report(self, code: str, message: str, place: Place, hint: str) -> None:
        if len(self.findings) < _MAX_FINDINGS:
            self.findings.append(Finding("error", code, message, place, hint))

    def _header_and_rows(self) -> tuple[Line, list[Line]]:
        """Rows of the wrong length are reported and left out."""
        lines = self._grid.lines
        if self._grid.from_spreadsheet:
            lines = without_margins(lines, self._description.keys)
        if not lines or not lines[0].cells:
            raise Mistake("table-file", f"The table {self._name} is empty.", self._grid.place, "Add its headings.")
        if self._grid.from_spreadsheet:
            _require_no_cell_errors(lines)
        header, rows = lines[0], []
        for line in lines[1:]:
            if len(line.cells) == len(header.cells):
                rows.append(line)
            else:
                self._report_length(line, len(header.cells))
        return header, rows

    def _without_dates(self, header: Line, lines: list[Line]) -> tuple[Line, list[Line], dict[Place, Period]]:
        columns = {} if DATE in self._own_units else date_columns(header)
        if not columns:
            return header, lines, {}
        periods = {}
        for line in lines:
            try:
                periods[line.place] = period_of_row(line, columns)
            except Mistake as mistake:
                self._report(mistake.finding.code, mistake.finding.message, mistake.finding.place, mistake.finding.hint)
        positions = list(columns.values())
        if len(positions) == len(header.cells):
            message = f"The table {self._name} has only days."
            raise Mistake("table-file", message, header.place, "Add its other columns.")
        return (
            drop_columns(header, positions),
            [drop_columns(line, positions) for line in lines if line.place in periods],
            periods,
        )

    def _report_length(self, line: Line, columns: int) -> None:
        message = f"This row has {counted(len(line.cells), 'cell')}, but there are {columns} columns."
        is_short = len(line.cells) < columns
        hint = "Write - where there is no figure." if is_short else "A decimal comma splits a cell: write 2.5."
        self._report("row-length", message, line.place._replace(width=len(line.place.text)), hint)

    def _read_heading(self, heading: str, place: Place) -> TableColumn:
        column = read_heading(heading, place, self._own_units)
        unread = re.search(r" I[Nn] (\S+)$", heading.strip())
        if column.unit is None and unread and units_in(unread[1], self._own_units):
            message = f'"{heading}" is read as a name without a unit.'
            self._warnings.append(Finding("warning", "unit", message, place, f"For the unit, write: in {unread[1]}"))
        return column

    def _read_column_heading(self, heading: str, place: Place, name: str) -> TableColumn:
        """A key that has a unit in the statement takes that, so the corner of a matrix may say anything but another."""
        stated = self._keys_with_units.get(name)
        if stated is None:
            return self._read_heading(heading, place)
        column = self._read_heading(_as_text(stated), stated.place)
        assert column.unit
        named = [unit for unit in units_in(heading, self._own_units) if unit.dimension == column.unit.dimension]
        if named and all(unit.to_base(1) != column.unit.to_base(1) for unit in named):
            message = f'The heading "{heading}" is in {named[0].name}, but the rule file says {_as_text(stated)}.'
            raise Mistake("unit", message, place, "Correct one of them.")
        return column

    def _read_long_form(self, header: Line, lines: list[Line]) -> _LongFormTable:
        columns = [
            self._read_column_heading(heading, header.cell_place(at), name_in(heading))
            for at, heading in enumerate(header.cells)
        ]
        keys = [column_name(key) for key in self._description.keys]
        return _LongFormTable(columns, keys or [columns[0].name], lines)

    def _unpivot(self, header: Line, lines: list[Line], across: str) -> _LongFormTable:
        if len(header.cells) < 2:
            raise Mistake("table-file", "A matrix needs headings across the top.", header.place, "Add them.")
        top = self._read_heading(across, self._grid.place)
        keys_down = [key for key in map(column_name, self._description.keys) if key != top.name]
        fallback_headings = keys_down or ["row"]
        columns_down = [
            self._read_column_heading(heading if heading.strip() else fallback, header.cell_place(at), fallback)
            for at, (heading, fallback) in enumerate(zip(header.cells, fallback_headings, strict=False))
        ]
        unit = self._description.cell_unit
        figures = self._read_heading(f"value in {unit}" if unit else "value", self._grid.place)
        width = len(fallback_headings)
        self._check_matrix_headings(
            header, width, self._reader(top, True, self._decimal_mark([header] if self._verbatim else [header, *lines]))
        )
        rows = [] if self.findings else [row for line in lines for row in _unpivot_line(line, header, width)]
        keys = [*(keys_down or [columns_down[0].name]), top.name]
        dashes = [row for row in rows if row.cells[-1].strip() in DASHES]
        with_figure = [row for row in rows if row.cells[-1].strip() not in DASHES]
        return _LongFormTable([*columns_down, top, figures], keys, with_figure, dashes)

    def _check_matrix_headings(self, header: Line, start: int, reader: CellReader) -> None:
        seen = set()
        for at in range(start, len(header.cells)):
            (key,) = self._read_column(reader, at, [header])
            if key in seen:
                self._report("duplicate-key", "This heading stands twice.", header.cell_place(at), "Remove one.")
            seen.add(key)

    def _require_keys(self, plain: _LongFormTable, header: Line) -> None:
        names = [column.name for column in plain.columns]
        for listed in (names, plain.keys):
            if twice := [name for name in listed if listed.count(name) > 1]:
                message = f"The column {twice[0]} is named twice."
                raise Mistake("duplicate-key", message, header.place, "Rename or remove one.")
        for key in plain.keys:
            if key not in names:
                place = (self._statement.by or self._grid).place
                message = f"The table {self._name} has no column {key}."
                raise Mistake("unknown-name", message, place, did_you_mean(key, names, "columns"))

    def _read_table(self, plain: _LongFormTable, header: Line) -> Table:
        positions = {column.name: at for at, column in enumerate(plain.columns)}
        others = [name for name in positions if name not in plain.keys]
        verbatim = [positions[name] for name in others if name in self._verbatim or ONLY_COLUMN in self._verbatim]
        mark = self._decimal_mark(plain.lines, verbatim)
        kinds, cells, readers = {}, [], {}
        for name in dict.fromkeys([*plain.keys, *positions]):
            at = positions[name]
            column = infer_percent_unit(plain.columns[at], (line.cells[at] for line in plain.lines))
            readers[at] = self._reader(column, name in plain.keys, mark)._replace(is_verbatim=at in verbatim)
            values = self._read_column(readers[at], at, plain.lines)
            kinds[name] = _kind(column, values, self._own_units)
            cells.append(values)
        keys = {key: kinds.pop(key) for key in plain.keys}
        rows = list(zip(*cells, strict=True))
        places = [line.place for line in plain.lines]
        dashes = list(self._read_dashes(plain.dashes, readers))
        wordings = [
            each for key in keys for each in self._wordings(plain, header, positions[key], readers[positions[key]])
        ]
        locate = partial(_place_of_cell, plain, rows) if len(rows) <= _MOST_ROWS_TO_LOCATE else None
        source = self._description.source
        return Table(self._name, source, keys, kinds, rows, places, dashes, wordings=wordings, locate=locate)

    def _read_dashes(
        self, lines: Sequence[Line], readers: dict[int, CellReader]
    ) -> Iterator[tuple[tuple[Any, ...], Place]]:
        """A line without figures may be a remark, so one whose key cannot be read is no error."""
        read = cache(lambda at, cell: readers[at].read(cell))
        unread: dict[Place, Finding] = {}
        for line in lines:
            try:
                yield tuple([read(at, line.cells[at]) for at in readers]), line.place
            except CellError as error:
                if line.cells[-1].strip() and any(map(str.isdigit, "".join(line.cells[:-2]))):
                    message = f"This row's dashes are not read. {error.message}"
                    unread[line.place] = Finding("warning", error.code, message, line.place, error.hint)
        self._warnings += unread.values()

    def _wordings(self, plain: _LongFormTable, header: Line, at: int, reader: CellReader) -> Iterator[KeyWording]:
        """Yields what the heading of the key at this position says, and the first of its cells with each meaning."""
        name = reader.column.name
        if meaning := meaning_of_heading(name):
            yield KeyWording(name, meaning, name.replace("_", " "), header.cell_place(at), is_heading=True)
        if reader.column.unit is None:
            return
        if self._description.across is not None and name == plain.keys[-1]:
            cells = [(header, column) for column in range(at, len(header.cells))]
        else:
            cells = [(line, at) for line in (*plain.lines, *plain.dashes)]
        meaning_of, seen = cache(reader.meaning_of), set()
        for line, column in cells:
            with suppress(CellError):
                if (meaning := meaning_of(line.cells[column])) and meaning not in seen:
                    seen.add(meaning)
                    yield KeyWording(
                        name, meaning, line.cells[column].strip(), line.cell_place(column), is_heading=False
                    )

    def _decimal_mark(self, lines: list[Line], verbatim: Collection[int] = ()) -> str | None:
        return self._statement.decimal_mark or infer_decimal_mark(self._grid, lines, verbatim)

    def _reader(self, column: TableColumn, is_key: bool, mark: str | None) -> CellReader:
        return CellReader(column, is_key, mark, self._grid.from_spreadsheet, self._own_units)

    def _read_column(self, reader: CellReader, at: int, lines: list[Line]) -> list[Any]:
        """Reads the cells at this position. One with a mistake is reported and becomes `None`."""
        known: dict[tuple[str, bool], Any] = {}
        unread: dict[str, Line] = {}
        values = []
        for line in lines:
            cell = line.cells[at]
            # A workbook's number and a text can look alike and mean different figures.
            key = cell, type(cell) is Cell and is_stored(cell)
            if key not in known:
                try:
                    known[key] = reader.read(cell)
                    if key[1] and (words := reader.unread_words(cell)):
                        unread.setdefault(words, line)
                except CellError as error:
                    self._report(error.code, error.message, line.cell_place(at), error.hint)
            values.append(known.get(key))
        for words, line in unread.items():
            message = f'The cell\'s format shows "{words}", which is not read in the column {reader.column.name}.'
            hint = "The figure counts in the unit of the heading. Change the heading or the format."
            self._warnings.append(Finding("warning", "number-format", message, line.cell_place(at), hint))
        return values


def description_of(statement: statements.Table | None, own: Description) -> Description:
    """Merges the statement's settings with the table's own. The statement's take precedence."""
    if statement is None:
        return own
    return Description(
        source=statement.source.content if statement.source else own.source,
        keys=[heading.key.text for heading in statement.by.value] if statement.by else own.keys,
        across=_as_text(statement.across) if statement.across else own.across,
        cell_unit=statement.cell_unit.text if statement.cell_unit else own.cell_unit,
    )


def _place_of_cell(
    plain: _LongFormTable, rows: list[tuple[Any, ...]], keys: tuple[Any, ...], column: str
) -> Place | None:
    names = [each.name for each in plain.columns]
    lines = (line for line, row in zip(plain.lines, rows, strict=True) if row[: len(plain.keys)] == keys)
    return next((line.cell_place(names.index(column)) for line in lines if column in names), None)


def _as_text(heading: statements.KeyHeading) -> str:
    return f"{heading.key.text} in {heading.unit.text}" if heading.unit else heading.key.text


def _unpivot_line(line: Line, header: Line, width: int) -> list[Line]:
    """Makes a row for each cell in a line of a matrix: the keys at the side, the heading above, and the figure."""
    key_starts = [line.cell_place(at).column for at in range(width)]
    rows = []
    for at in range(width, len(header.cells)):
        start = 1 if line.cells[at].strip() in DASHES else line.cell_place(at).column
        cells = [*line.cells[:width], header.cells[at], line.cells[at]]
        rows.append(Line(cells, line.place, [*key_starts, start, start]))
    return rows


def _with_other_days(table: Table, other_days: Table, periods: dict[Place, Period]) -> Table:
    """A rule may name a text on every day, even if only the rows of other days have it."""

    def merged(ours: Mapping[str, Kind], theirs: Mapping[str, Kind]) -> dict[str, Kind]:
        texts = {
            name: text_of([*kind.values, *theirs[name].values]) for name, kind in ours.items() if kind.sort == "text"
        }
        return {**ours, **texts}

    keys, columns = merged(table.keys, other_days.keys), merged(table.columns, other_days.columns)
    return replace(table, keys=keys, columns=columns, other_days=other_days, periods=periods)


def _drop_rows_with_bad_keys(table: Table) -> Table:
    """Checking goes on after a mistake and may look rows up, so no key may be `None`."""
    kept = [at for at, row in enumerate(table.rows) if None not in row[: len(table.keys)]]
    return replace(table, rows=[table.rows[at] for at in kept], lines=[table.lines[at] for at in kept])


def _deduplicate_rows(table: Table) -> Table:
    if len(set(table.rows)) == len(table.rows):
        return table
    first_places: dict[tuple[Any, ...], Place] = {}
    for row, place in zip(table.rows, table.lines, strict=True):
        first_places.setdefault(row, place)
    return replace(table, rows=list(first_places), lines=list(first_places.values()))


def _require_no_cell_errors(lines: list[Line]) -> None:
    for line in (line for line in lines if Cell in map(type, line.cells)):
        for at, cell in enumerate(line.cells):
            if fault := cell_details(cell).fault:
                hint = "Open the workbook in a spreadsheet program, mend the cell if need be, and save it."
                raise Mistake("table-file", fault, line.cell_place(at), hint)


def _kind(column: TableColumn, values: list[Any], own_units: OwnUnits) -> Kind:
    if column.unit is not None:
        return Kind("number", without_scale(column.unit, own_units))
    return text_of(value for value in dict.fromkeys(values) if value is not None)
