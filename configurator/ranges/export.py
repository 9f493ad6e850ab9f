"""Writes a range as text, CSV, JSON lines or a workbook."""

import json
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from configurator.compiler.conditions import value_of
from configurator.engine.relations import Relation, height
from configurator.errors import ConfiguratorError
from configurator.files import writers
from configurator.model.closures import Expr
from configurator.model.typed_values import named
from configurator.ranges.listing import Range, each_row, limited

FORMATS = ("text", "csv", "jsonl", "xlsx")
MAX_WORKBOOK_ROWS = 20_000_000
_SLICE = 5000


class Export:
    """Checks everything that can be wrong when it is made, so that nothing is written before an error."""

    def __init__(self, ranges: Sequence[Range], format: str, facts: Sequence[str], limit: int | None) -> None:
        self.format = named(format, {each: each for each in FORMATS}, "format")
        self._ranges = ranges
        self._limit = limit
        known = {name: name for each in ranges for name in each.family.facts}
        self._facts = list(dict.fromkeys(named(name, known, "fact") for name in facts))
        self._values = {
            each: {name: value_of(each.family, name) for name in self._facts if name in each.family.facts}
            for each in ranges
        }
        sizes = [each.size() for each in ranges]
        self.rows = None if None in sizes else sum(filter(None, sizes))
        """How many rows there will be, if that is known."""
        if limit is not None:
            self.rows = min(limit, limit if self.rows is None else self.rows)
        if self.format == "xlsx" and (self.rows or 0) > MAX_WORKBOOK_ROWS:
            raise ConfiguratorError(
                f"{self.rows} rows are past the limit of {MAX_WORKBOOK_ROWS} for a workbook. Narrow them, or write CSV."
            )

    def chunks(self, done: Callable[[int], object] = int) -> Iterator[bytes]:
        """The file's bytes. `done` is told of each batch of rows."""
        writer: Callable[..., Iterator[bytes]] = getattr(self, f"_{self.format}")
        return writer(self._blocks(done))

    def _blocks(self, done: Callable[[int], object]) -> Iterator[tuple[Range, Relation]]:
        for each, block in limited(self._ranges, self._limit):
            step = (
                _SLICE
                if self.format == "xlsx"
                else height(block) // 4 + _SLICE
                if self.format != "text"
                else height(block)
            )
            for start in range(0, height(block), step):
                part = {name: column[start : start + step] for name, column in block.items()}
                yield each, part
                done(height(part))

    def _header(self, ranges: Sequence[Range]) -> list[str]:
        options = dict.fromkeys(_column_name(name) for each in ranges for name in each.family.options)
        measured = {name for values in self._values.values() for name, expr in values.items() if expr.kind.unit.name}
        facts = [title for name in self._facts for title in [name, f"{name}_unit"][: 1 + (name in measured)]]
        return list(dict.fromkeys(["code", "family", *options, *facts]))

    def _columns(self, each: Range, block: Relation, header: list[str]) -> list[list[Any]]:
        rows = height(block)
        columns: dict[str, list[Any]] = {"code": each.codes(block), "family": [each.family.id] * rows}
        columns |= {_column_name(name): each.spelt(block, name) for name in block}
        for name, expr in self._values[each].items():
            columns[name] = each_row(block, sorted(expr.reads), each.domains, partial(_cell, expr)).tolist()
            columns[f"{name}_unit"] = [expr.kind.unit.name] * rows
        return [columns.get(title) or [None] * rows for title in header]

    def _text(self, blocks: Iterator[tuple[Range, Relation]]) -> Iterator[bytes]:
        for each, block in blocks:
            if not self._facts:
                yield each.lines(block).encode()
                continue
            header = self._header([each])
            columns = self._columns(each, block, ["code", *header[header.index(self._facts[0]) :]])
            lines = ("\t".join("" if cell is None else str(cell) for cell in row) for row in zip(*columns, strict=True))
            yield "\n".join(lines).encode() + b"\n"

    def _csv(self, blocks: Iterator[tuple[Range, Relation]]) -> Iterator[bytes]:
        header = self._header(self._ranges)
        yield writers.BYTE_ORDER_MARK + writers.csv_bytes([header])
        for each, block in blocks:
            columns = self._columns(each, block, header)
            safe = ({cell: writers.inert(cell) for cell in set(column)} for column in columns)
            yield writers.csv_bytes(
                zip(*(map(made.get, column) for made, column in zip(safe, columns, strict=True)), strict=True)
            )

    def _jsonl(self, blocks: Iterator[tuple[Range, Relation]]) -> Iterator[bytes]:
        encode = json.JSONEncoder(ensure_ascii=False).encode
        for each, block in blocks:
            header = self._header([each])
            fields = []
            for title, column in zip(header, self._columns(each, block, header), strict=True):
                start = f"{encode(title)}: "
                made = {cell: start + encode(None if cell == "" else cell) for cell in set(column)}
                fields.append(map(made.__getitem__, column))
            yield "".join([f"{{{', '.join(row)}}}\n" for row in zip(*fields, strict=True)]).encode()

    def _xlsx(self, blocks: Iterator[tuple[Range, Relation]]) -> Iterator[bytes]:
        header = self._header(self._ranges)
        with tempfile.TemporaryFile() as file:
            with writers.workbook(file) as book:
                title = self._ranges[0].family.id if len(self._ranges) == 1 else "Variants"
                book.start(title, [44, 16, *(max(8, len(title) + 2) for title in header[2:])])
                book.header(header)
                for each, block in blocks:
                    for row in zip(*self._columns(each, block, header), strict=True):
                        book.row([None if cell == "" else cell for cell in row])
                    # Lets a caller that has gone away stop the work.
                    yield b""
            file.seek(0)
            yield from iter(partial(file.read, 1 << 20), b"")


def _column_name(option: str) -> str:
    return f"option_{option}" if option in ("code", "family") else option


def _cell(expr: Expr, values: dict[str, Any]) -> float | str | None:
    return expr.kind.plain(expr.run(values))
