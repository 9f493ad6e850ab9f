"""Writes a range as text, CSV, JSON lines or a workbook."""

import json
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from configurator.compiler.conditions import of_a_variant
from configurator.engine import Block
from configurator.errors import ConfiguratorError
from configurator.files import writers
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.running import run
from configurator.model.typed_values import named
from configurator.model.values import Values
from configurator.ranges.listing import Range, blocks_of

FORMATS = ("text", "csv", "jsonl", "xlsx")
MAX_WORKBOOK_ROWS = 20_000_000
_SMALL_BATCH = 5000
_BATCHES_A_BLOCK = 4
_CHUNK_BYTES = 1 << 20
_CODE_WIDTH, _FAMILY_WIDTH, _LEAST_WIDTH = 44, 16, 8

Batches = Iterator[tuple[Range, Block]]
Column = list[Any]


class Export:
    """Checks everything that can be wrong when it is made, so that nothing is written before an error."""

    def __init__(self, ranges: Sequence[Range], format: str, facts: Sequence[str], limit: int | None) -> None:
        self.format = named(format, {each: each for each in FORMATS}, "format")
        self._ranges = ranges
        self._limit = limit
        known = {name: name for each in ranges for name in each.family.facts}
        self._facts = list(dict.fromkeys(named(name, known, "fact") for name in facts))
        self._fact_titles = _fact_titles(self._facts, ranges)
        self._figures = {
            each: {name: _figure(each.family, name) for name in self._facts if name in each.family.facts}
            for each in ranges
        }
        self.rows = _rows(ranges, limit)
        """How many rows there will be, if that is known."""
        if self.format == "xlsx" and (self.rows or 0) > MAX_WORKBOOK_ROWS:
            raise ConfiguratorError(
                f"{self.rows} rows are past the limit of {MAX_WORKBOOK_ROWS} for a workbook. Narrow them, or write CSV."
            )

    def chunks(self, done: Callable[[int], object] = int) -> Iterator[bytes]:
        """The file's bytes. `done` is told of each batch of rows."""
        write = {"text": self._text, "csv": self._csv, "jsonl": self._jsonl, "xlsx": self._xlsx}[self.format]
        return write(self._batches(done))

    def _batches(self, done: Callable[[int], object]) -> Batches:
        for each, block in blocks_of(self._ranges, self._limit):
            for batch in block.split(self._batch_size(block)):
                yield each, batch
                done(len(batch))

    def _batch_size(self, block: Block) -> int:
        """The more memory and time a row takes, the fewer go at once."""
        if self.format == "text":
            return len(block)
        if self.format == "xlsx":
            return _SMALL_BATCH
        return _SMALL_BATCH + len(block) // _BATCHES_A_BLOCK

    def _header(self, ranges: Sequence[Range]) -> list[str]:
        options = (_column_name(name) for each in ranges for name in each.family.options)
        return [*dict.fromkeys(["code", "family", *options]), *self._fact_header()]

    def _fact_header(self) -> list[str]:
        with_unit = {name for each in self._figures.values() for name, figure in each.items() if figure.kind.unit.name}
        header = []
        for name, title in self._fact_titles.items():
            header += [title, f"{title}_unit"] if name in with_unit else [title]
        return header

    def _columns(self, each: Range, block: Block, header: list[str]) -> list[Column]:
        rows = len(block)
        columns: dict[str, Column] = {"code": each.printer.texts(block), "family": [each.family.id] * rows}
        columns |= {_column_name(name): each.choices(block, name) for name in each.family.options}
        for name, figure in self._figures[each].items():
            title = self._fact_titles[name]
            columns[title] = block.column(sorted(figure.reads), partial(_cell, figure))
            columns[f"{title}_unit"] = [figure.kind.unit.name] * rows
        return [columns.get(title) or [None] * rows for title in header]

    def _text(self, batches: Batches) -> Iterator[bytes]:
        for each, block in batches:
            text = self._lines_with_facts(each, block) if self._facts else each.printer.lines(block)
            yield text.encode()

    def _lines_with_facts(self, each: Range, block: Block) -> str:
        rows = zip(*self._columns(each, block, ["code", *self._fact_header()]), strict=True)
        return "".join("\t".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)

    def _csv(self, batches: Batches) -> Iterator[bytes]:
        header = self._header(self._ranges)
        yield writers.BYTE_ORDER_MARK + writers.csv_bytes([header])
        for each, block in batches:
            columns = [_each_cell(writers.inert, column) for column in self._columns(each, block, header)]
            yield writers.csv_bytes(zip(*columns, strict=True))

    def _jsonl(self, batches: Batches) -> Iterator[bytes]:
        for each, block in batches:
            header = self._header([each])
            members = map(_json_members, header, self._columns(each, block, header))
            yield "".join([f"{{{', '.join(row)}}}\n" for row in zip(*members, strict=True)]).encode()

    def _xlsx(self, batches: Batches) -> Iterator[bytes]:
        header = self._header(self._ranges)
        sheet_title = self._ranges[0].family.id if len(self._ranges) == 1 else "Variants"
        widths = [_CODE_WIDTH, _FAMILY_WIDTH, *(max(_LEAST_WIDTH, len(title) + 2) for title in header[2:])]
        with tempfile.TemporaryFile() as file:
            with writers.workbook(file) as book:
                book.start(sheet_title, widths)
                book.header(header)
                for each, block in batches:
                    for row in zip(*self._columns(each, block, header), strict=True):
                        book.row([None if cell == "" else cell for cell in row])
                    # Lets a caller that has gone away stop the work.
                    yield b""
            file.seek(0)
            yield from iter(partial(file.read, _CHUNK_BYTES), b"")


def _rows(ranges: Sequence[Range], limit: int | None) -> int | None:
    sizes = [each.listing.size() for each in ranges]
    if None in sizes:
        return limit
    total = sum(filter(None, sizes))
    return total if limit is None else min(limit, total)


def _fact_titles(facts: list[str], ranges: Sequence[Range]) -> dict[str, str]:
    """A fact whose column, or that of its unit, would take the place of another gets `fact_` in front."""
    taken = {"code", "family", *(_column_name(name) for each in ranges for name in each.family.options)}
    titles = {}
    for name in facts:
        title = name
        while title in taken or f"{title}_unit" in taken:
            title = f"fact_{title}"
        taken |= {title, f"{title}_unit"}
        titles[name] = title
    return titles


def _figure(family: Family, name: str) -> Expr:
    return of_a_variant(family, name, family.facts[name].value)


def _column_name(option: str) -> str:
    return f"option_{option}" if option in ("code", "family") else option


def _cell(figure: Expr, values: Values) -> float | str | None:
    return figure.kind.plain(run(figure, values))


def _each_cell(function: Callable[[Any], Any], column: Column) -> Iterator[Any]:
    """A column has few distinct cells, so the function runs once for each of those."""
    made = {cell: function(cell) for cell in set(column)}
    return map(made.__getitem__, column)


def _json_members(title: str, column: Column) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    key = encode(title)
    return _each_cell(lambda cell: f"{key}: {encode(None if cell == '' else cell)}", column)
