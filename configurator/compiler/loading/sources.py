"""Parses the files of a root on first use, caches the results, and reports doubtful encodings.

The parsers are imported only when a file needs them, so that a command starts quickly.
"""

import io
from collections.abc import Iterable, Iterator

from configurator.compiler.loading.expand import resolve_path
from configurator.errors import Finding, Mistake, Place
from configurator.files import cache
from configurator.files.code_pages import WESTERN
from configurator.files.roots import Files, is_picture, is_yaml
from configurator.files.sheets.formats import OLE, ZIP
from configurator.files.text import decode, likeliest_encoding
from configurator.model.tables import Table
from configurator.syntax import serialise
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name
from configurator.syntax.source import SourceText
from configurator.syntax.statements import Statement
from configurator.tables import grids, stored_tables
from configurator.tables.grids import Grid, UnreadableTable
from configurator.wording import did_you_mean, series

_MAX_CACHED_LINES = 20_000


class Sources:
    def __init__(self, files: Files, earlier: "Sources | None" = None) -> None:
        self.files = files
        self.rule_files = sorted(name for name in files if name.startswith("rules/"))
        self.table_files = [name for name in files if name.startswith("catalog/") and not is_picture(name)]
        self.syntax_errors: list[Finding] = []
        self.is_checked = False
        """This is set if the files are known to hold no error. Only then may a stored table stand in for its file."""
        self.passes_over_bad_cells = False
        """If set, a cell with a mistake counts as a dash, so that the rest of the family can be looked at."""
        self._statements: dict[str, list[Statement]] = {}
        self._yaml: dict[str, dict[str, Grid | UnreadableTable]] = {}
        if earlier:
            self._reuse_unchanged(earlier)

    def _reuse_unchanged(self, earlier: "Sources") -> None:
        same = {name for name, data in self.files.items() if earlier.files.get(name) == data}
        same -= {error.place.file for error in earlier.syntax_errors}
        self._statements = {name: each for name, each in earlier._statements.copy().items() if name in same}
        self._yaml = {name: each for name, each in earlier._yaml.copy().items() if name in same}

    def statements(self, name: str) -> list[Statement]:
        if name not in self._statements:
            self._statements[name] = self._parse(name)
        return self._statements[name]

    def heading(self, name: str) -> syntax.Family | None:
        """Returns the `family` line of a rule file, if it has one that parses."""
        return next((each for each in self.statements(name) if isinstance(each, syntax.Family)), None)

    def _parse(self, name: str) -> list[Statement]:
        file = SourceText(name, decode(self.files[name]))
        key = f"syntax {cache.fingerprint({name: self.files[name]})}"
        if stored := cache.load(key):
            return serialise.from_json(stored, file)
        from configurator.syntax.parser import parse

        statements, syntax_errors = parse(file)
        self.syntax_errors += syntax_errors
        if not syntax_errors:
            cache.store(key, serialise.to_json(statements))
        return statements

    def file_of(self, statement: syntax.Table) -> str:
        return resolve_path("catalog", statement.path.content, self.files)

    def stored_table(self, statement: syntax.Table, settings: str) -> Table | None:
        """`settings` holds all that decides the table's content, besides its file."""
        stored = cache.load(self._table_key(statement, settings)) if self.is_checked else None
        return stored_tables.from_json(stored) if stored else None

    def store_table(self, statement: syntax.Table, settings: str, table: Table) -> None:
        if stored_tables.is_worth_storing(table):
            cache.store(self._table_key(statement, settings), stored_tables.to_json(table))

    def _table_key(self, statement: syntax.Table, settings: str) -> str:
        name = self.file_of(statement)
        return f"table {cache.fingerprint({name: self.files[name]})} {settings}"

    def grid(self, statement: syntax.Table, table: Name) -> Grid:
        path = statement.path
        name = self.file_of(statement)
        if name not in self.table_files:
            held = [each.removeprefix("catalog/") for each in self.table_files]
            message = f"The catalog folder holds no {path.content}."
            raise Mistake("unknown-file", message, path.place, did_you_mean(path.content, held, "files"))
        if is_yaml(name):
            return self._yaml_grid(name, statement, table)
        from configurator.tables.sheet_grids import sheet_grid

        sheet = statement.sheet.value.content if statement.sheet else None
        return sheet_grid(name, self.files[name], sheet, table.text, path.place)

    def _yaml_grid(self, name: str, statement: syntax.Table, table: Name) -> Grid:
        if statement.sheet:
            raise Mistake("table-file", "Only a workbook has sheets.", statement.sheet.place, "Remove this line.")
        if name not in self._yaml:
            self._yaml[name] = self._read_yaml(name)
        grid = self._yaml[name].get(table.text)
        if grid is None:
            hint = did_you_mean(table.text, self._yaml[name], "tables")
            raise Mistake("unknown-name", f"{name} holds no table {table.text}.", table.place, hint)
        if isinstance(grid, UnreadableTable):
            raise grid.mistake
        return grid

    def _read_yaml(self, name: str) -> dict[str, Grid | UnreadableTable]:
        data = self.files[name]
        key = f"grids {cache.fingerprint({name: data})}"
        if stored := cache.load(key):
            return dict(grids.from_json(stored))
        from configurator.tables.yaml_grids import read_yaml_grids

        found = read_yaml_grids(name, data)
        readable = {table: grid for table, grid in found.items() if isinstance(grid, Grid)}
        is_small = sum(len(grid.lines) for grid in readable.values()) <= _MAX_CACHED_LINES
        if is_small and len(readable) == len(found):
            cache.store(key, grids.to_json(readable))
        return found

    def yaml_tables(self, name: str) -> dict[str, Place]:
        """Returns the place of each table in a YAML file that has been read. Any other file has none."""
        return {table: grid.place for table, grid in self._yaml.get(name, {}).items()}


def encoding_findings(files: Files, names: Iterable[str]) -> Iterator[Finding]:
    for name in files.keys() & names:
        if is_picture(name) or files[name].isascii() or files[name].startswith((ZIP, OLE)):
            continue
        guess = likeliest_encoding(io.BytesIO(files[name]))
        if not guess.rivals:
            continue
        place = Place(name, files[name].count(b"\n", 0, files[name].find(guess.word)) + 1)
        message = f"The file's encoding is not certain: one of its words may be {series(guess.readings, 'or')}."
        hint = "Save it as UTF-8. Excel calls that CSV UTF-8."
        # Where the western reading is the likeliest, it is good enough to work with.
        yield Finding("warning" if guess.page == WESTERN else "error", "encoding", message, place, hint)
