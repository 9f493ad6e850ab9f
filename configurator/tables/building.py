"""Makes a checked table from a grid of text and the statement that names it."""

import re
from collections.abc import Callable, Collection
from itertools import chain, pairwise
from typing import Any, NamedTuple

from configurator.errors import Finding, Mistake, Place
from configurator.model.kinds import Kind, text_of
from configurator.model.numerals import CellError, read_number
from configurator.model.tables import Band, Table
from configurator.model.units import PLAIN, UNITS, Unit, find_unit, without_scale
from configurator.model.values import spell
from configurator.syntax.nodes import Node
from configurator.tables.cells import DASHES, decimal_mark, is_stored, read_cell
from configurator.tables.grids import Grid, Line
from configurator.wording import counted, did_you_mean

_MAX_FINDINGS = 30
_IN_CAPITALS = {name.upper(): unit for name, unit in UNITS.items() if len(name) > 1} | {"NUMBER": PLAIN}
_HEADING = re.compile(r"(.*?)(?: ?\[(.*)\]| ?\((.*)\)| in (.+))?")


class _Column(NamedTuple):
    name: str
    unit: Unit | None


class TableBuilder:
    """Mistakes in single rows are gathered in `findings`; one that spoils the whole table is raised."""

    def __init__(self, name: str, grid: Grid, statement: Node, own_units: Collection[str]) -> None:
        self.findings: list[Finding] = []
        self._name = name
        self._grid = grid
        self._statement = statement
        self._own_units = own_units

    def build(self) -> Table:
        across = self._said("across")
        header, lines = self._split(self._said("keys", "by"), matrix=bool(across))
        if across:
            columns, keys, lines = self._unfolded(header, lines, across[0])
        else:
            columns = [self._column(cell, header.cell_place(at)) for at, cell in enumerate(header.cells)]
            keys = [_name(key) for key in self._said("keys", "by")] or [columns[0].name]
        order = self._order(columns, keys, header)
        mark = self._decimal_mark(lines)
        cells = [self._read(columns[at], at, lines, mark, is_key=columns[at].name in keys) for at in order]
        kinds = {columns[at].name: _kind(columns[at], values) for at, values in zip(order, cells, strict=True)}
        source = next(iter(self._said("source")), "")
        rows = list(zip(*cells, strict=True))
        places = [line.place for line in lines]
        table = Table(self._name, source, {key: kinds.pop(key) for key in keys}, kinds, rows, places)
        if not rows and not self.findings:
            message = f"The table {self._name} has no rows."
            self.findings.append(
                Finding("warning", "empty-table", message, header.place, "Add them below the headings.")
            )
        elif not self.findings:
            self._check_rows(table)
        return table

    def _report(self, code: str, message: str, hint: str, place: Place) -> None:
        if len(self.findings) < _MAX_FINDINGS:
            self.findings.append(Finding("error", code, message, place, hint))

    def _said(self, field: str, clause: str = "") -> list[str]:
        """What the statement says, or else the YAML file."""
        node = self._statement.first(clause or field)
        if node is None:
            return self._grid.fields.get(field, [])
        if field == "keys":
            return [name.text for name in node[0]]
        return [" in ".join(child.word for child in node)]

    def _column(self, heading: str, place: Place) -> _Column:
        match = _HEADING.fullmatch(" ".join(heading.split()))
        assert match
        stated = match[2] or match[3] or match[4]
        unit = find_unit(stated, self._own_units) or _IN_CAPITALS.get(stated) if stated and stated != "-" else None
        if stated and stated != "-" and unit is None:
            hint = f"{did_you_mean(stated, UNITS, 'units')} A heading is a name and its unit: min in mm."
            raise Mistake("unknown-unit", f"There is no unit {stated}.", place, hint)
        if not _name(match[1]):
            raise Mistake("table-file", "This column has no name.", place, "Give it a heading, or remove it.")
        return _Column(_name(match[1]), unit)

    def _split(self, keys: list[str], matrix: bool) -> tuple[Line, list[Line]]:
        """The header and the rows of the right length."""
        lines = self._grid.lines
        if self._grid.from_spreadsheet:
            lines = _without_margins(lines, keys)
        if not lines or not lines[0].cells:
            raise Mistake("table-file", f"The table {self._name} is empty.", self._grid.place, "Add its headings.")
        header, rows = lines[0], []
        for line in lines[1:]:
            if len(line.cells) == len(header.cells):
                rows.append(line)
                continue
            short = len(line.cells) < len(header.cells)
            self._report(
                "row-length",
                f"This row has {counted(len(line.cells), 'cell')}, but there are {len(header.cells)} columns.",
                "Write - where there is no figure." if short else "A decimal comma splits a cell: write 2.5.",
                line.place._replace(width=len(line.place.text)),
            )
        if matrix and len(header.cells) < 2:
            raise Mistake("table-file", "A matrix needs headings across the top.", header.place, "Add them.")
        return header, rows

    def _unfolded(self, header: Line, lines: list[Line], across: str) -> tuple[list[_Column], list[str], list[Line]]:
        """A matrix as a plain table, with a row for each cell that holds a figure."""
        top = self._column(across, self._grid.place)
        down = [key for key in map(_name, self._said("keys", "by")) if key != top.name]
        width = max(1, len(down))
        columns = [
            self._column(cell if cell.strip() else (down or ["row"])[at], header.cell_place(at))
            for at, cell in enumerate(header.cells[:width])
        ]
        unit = next(iter(self._said("cells")), "").removeprefix("in ")
        value = self._column(f"value in {unit}" if unit else "value", self._grid.place)
        mark = self._decimal_mark([header, *lines])
        seen = set()
        for at in range(width, len(header.cells)):
            (key,) = self._read(top, at, [header], mark, is_key=True)
            if key in seen:
                self._report("duplicate-key", "This heading stands twice.", "Remove one.", header.cell_place(at))
            seen.add(key)
        unfolded = [
            Line(
                [*line.cells[:width], header.cells[at], line.cells[at]],
                line.place,
                [*(line.cell_place(each).column for each in range(width)), *[line.cell_place(at).column] * 2],
            )
            for line in ([] if self.findings else lines)
            for at in range(width, len(header.cells))
            if line.cells[at].strip() not in DASHES
        ]
        return [*columns, top, value], [*(down or [columns[0].name]), top.name], unfolded

    def _order(self, columns: list[_Column], keys: list[str], header: Line) -> list[int]:
        """The columns' positions, keys first."""
        names = [column.name for column in columns]
        for listed in (names, keys):
            if twice := [name for name in listed if listed.count(name) > 1]:
                message = f"The column {twice[0]} is named twice."
                raise Mistake("duplicate-key", message, header.place, "Rename or remove one.")
        for key in keys:
            if key not in names:
                place = (self._statement.first("by") or self._grid).place
                message = f"The table {self._name} has no column {key}."
                raise Mistake("unknown-name", message, place, did_you_mean(key, names, "columns"))
        return [*map(names.index, keys), *(at for at, name in enumerate(names) if name not in keys)]

    def _decimal_mark(self, lines: list[Line]) -> str | None:
        if stated := self._statement.first("decimal_comma", "decimal_point"):
            return "," if stated.kind == "decimal_comma" else "."
        if not self._grid.from_spreadsheet:
            return "."
        cells = set(chain.from_iterable(line.cells for line in lines))
        mark = decimal_mark(cell for cell in cells if re.fullmatch(r"[-+±Øø\s0-9.,]+", cell))
        # Semicolons go with decimal commas, so there a few points do not settle what 1.200 means.
        return None if mark == "." and self._grid.separator == ";" else mark

    def _read(self, column: _Column, at: int, lines: list[Line], mark: str | None, is_key: bool) -> list[Any]:
        read = self._reader(column, mark, is_key)
        known: dict[tuple[str, bool], Any] = {}
        values: list[Any] = []
        for line in lines:
            cell = line.cells[at]
            # A workbook's number and a text can look alike and mean different figures.
            key = cell, is_stored(cell)
            if key not in known:
                try:
                    known[key] = read(cell)
                except CellError as error:
                    code, message, hint = error.args
                    self._report(code, message, hint, line.cell_place(at))
                    values.append(None)
                    continue
            values.append(known[key])
        return values

    def _reader(self, column: _Column, mark: str | None, is_key: bool) -> Callable[[str], Any]:
        def read(cell: str) -> Any:
            text = " ".join(re.sub("[\u200b-\u200f\u2060\ufeff]", "", cell).split())
            if text in DASHES:
                if is_key:
                    raise CellError("table-file", f"This row has no {column.name}.", "Every row needs all its keys.")
                return None
            if column.unit is None:
                return _text(text, mark) if self._grid.from_spreadsheet and not is_stored(cell) else text
            if not self._grid.from_spreadsheet and mark == "." and re.search("[0-9],[0-9]", text):
                raise CellError("decimal-comma", f"{text} has a comma.", "Write numbers with a decimal point only.")
            value = read_cell(text, column.unit, "." if is_stored(cell) else mark, column.name)
            if isinstance(value, Band) and not is_key:
                raise CellError("not-a-number", f"{text} is a band.", "Only a key can be one. Use two columns.")
            return value

        return read

    def _check_rows(self, table: Table) -> None:
        width = len(table.keys)
        first: dict[tuple[Any, ...], Place] = {}
        for row, place in zip(table.rows, table.lines, strict=True):
            if row[:width] in first:
                hint = f"It first stands in line {first[row[:width]].line}. Remove one."
                self._report("duplicate-row", f"The row for {table.describe(row)} stands twice.", hint, place)
            first.setdefault(row[:width], place)
        for at, kind in enumerate(table.keys.values()):
            if kind.sort == "number":
                self._check_bands(table, first, at)
        names = [*table.keys, *table.columns]
        kinds = [*table.keys.values(), *table.columns.values()]
        for low, name in enumerate(names):
            partner = re.sub(r"(?<![^_])min(?![^_])", "max", name)
            if (
                partner == name
                or partner not in names
                or not kinds[low].sort == kinds[names.index(partner)].sort == "number"
            ):
                continue
            high = names.index(partner)
            for row, place in zip(table.rows, table.lines, strict=True):
                if (
                    not isinstance(row[low], Band | None)
                    and not isinstance(row[high], Band | None)
                    and row[low] > row[high]
                ):
                    message = f"{name} {kinds[low].show(row[low])} is above {partner} {kinds[high].show(row[high])}."
                    self._report("min-above-max", message, "Are the two swapped, or a column shifted?", place)

    def _check_bands(self, table: Table, rows: dict[tuple[Any, ...], Place], at: int) -> None:
        groups: dict[tuple[Any, ...], dict[Band, tuple[Any, ...]]] = {}
        for keys in rows:
            band = keys[at] if isinstance(keys[at], Band) else Band(keys[at], keys[at])
            groups.setdefault(keys[:at], {}).setdefault(band, keys)
        for bands in groups.values():
            for earlier, later in pairwise(sorted(bands)):
                if later.low <= earlier.high:
                    message = f"The band for {table.describe(bands[later])} overlaps the one before."
                    hint = f"Line {rows[bands[earlier]].line} has {table.describe(bands[earlier])}. Both ends count."
                    self._report("overlapping-bands", message, hint, rows[bands[later]])


def _name(heading: str) -> str:
    return re.sub(r"\W+", "_", heading).strip("_").lower()


def _text(text: str, mark: str | None) -> str:
    """In a column without a unit, a number that a spreadsheet wrote its own way is respelt."""
    if not re.fullmatch(r"-?[0-9]+([.,][0-9]+)+", text) or (mark == "." and "," not in text):
        return text
    value = read_number(text, mark)
    if value is None or (mark is None and "," not in text):
        return text
    return text.replace(",", ".") if mark != "." and text.count(",") == 1 and "." not in text else spell(value)


def _kind(column: _Column, values: list[Any]) -> Kind:
    if column.unit is not None:
        return Kind("number", without_scale(column.unit))
    return text_of(value for value in dict.fromkeys(values) if value is not None)


def _without_margins(lines: list[Line], keys: list[str]) -> list[Line]:
    """Drops titles above the header, and the empty columns that a spreadsheet leaves at the sides."""
    filled = [sum(1 for cell in line.cells if cell.strip()) for line in lines[:20]]
    wanted = set(map(_name, keys[:1]))
    named = (at for at, line in enumerate(lines[:20]) if wanted & set(map(_name, line.cells)))
    wide = (at for at, count in enumerate(filled) if count >= min(max(filled), max(2, max(filled) - 1)))
    lines = lines[next(named, next(wide, 0)) :]
    if not lines:
        return []
    used = [at for at, cell in enumerate(lines[0].cells) if cell.strip()]
    start = next(at for at in range(used[0] + 1) if any(line.cells[at : at + 1] not in ([], [""]) for line in lines))
    end = used[-1] + 1
    return [
        line if start == 0 and len(line.cells) == end else line._replace(cells=line.cells[start : _end(line, end)])
        for line in lines
    ]


def _end(line: Line, end: int) -> int:
    """Text beyond the last heading is kept, so that it is reported."""
    return len(line.cells) if any(map(str.strip, line.cells[end:])) else end
