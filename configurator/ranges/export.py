"""Writes a range as text, CSV, JSON lines or a workbook."""

import json
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain
from typing import Any, NamedTuple, Protocol

from configurator.codes.printer import print_code
from configurator.compiler.conditions import variant_formula
from configurator.engine import Block, TextJoiner, TextPiece
from configurator.errors import ConfiguratorError
from configurator.files import writers
from configurator.files.long_tables import LongTable
from configurator.model import expressions as ex
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.family import AssemblyPart, Family, figures_lacking
from configurator.model.kinds import TEXT
from configurator.model.options import Option
from configurator.model.typed_values import look_up_name
from configurator.model.values import ABSENT, Values
from configurator.ranges.listing import RangeQuery
from configurator.ranges.sorting import SortOrder, ordered_blocks
from configurator.wording import series

FORMATS = ("text", "csv", "jsonl", "xlsx")
MAX_WORKBOOK_ROWS = 20_000_000
_SMALL_BATCH = 5000
_BATCHES_PER_BLOCK = 4
_CODE_WIDTH, _FAMILY_WIDTH, _MIN_WIDTH = 44, 16, 8
_QUOTED_IN_CSV = ',"\r\n'
_encode = json.JSONEncoder(ensure_ascii=False).encode

Batches = Iterator[tuple[RangeQuery, Block]]


class RowFormat(Protocol):
    ending: str

    def cell(self, column: int, value: Any) -> str:
        """Formats a cell, with any separator before it. A row is its cells and `ending`, joined."""

    def codes(self, codes: list[str]) -> list[str]:
        """Formats the cells of the first column, whose texts all differ."""


class TextRows:
    ending = "\n"

    def cell(self, column: int, value: Any) -> str:
        return "\t" if value is None else f"\t{value}"

    def codes(self, codes: list[str]) -> list[str]:
        return codes


class CsvRows:
    ending = "\r\n"

    def cell(self, column: int, value: Any) -> str:
        with_separator = writers.csv_bytes([["", writers.escape_formula(value)]]).decode().removesuffix(self.ending)
        return with_separator if column else with_separator[1:]

    def codes(self, codes: list[str]) -> list[str]:
        joined = "".join(codes)
        if writers.may_be_formula(codes) or any(sign in joined for sign in _QUOTED_IN_CSV):
            return [self.cell(0, code) for code in codes]
        return codes


class JsonRows:
    ending = "}\n"

    def __init__(self, header: Sequence[str]) -> None:
        self._keys = [f"{', ' if column else '{'}{_encode(title)}: " for column, title in enumerate(header)]

    def cell(self, column: int, value: Any) -> str:
        return self._keys[column] + _encode(None if value == "" else value)

    def codes(self, codes: list[str]) -> list[str]:
        return [self.cell(0, code) for code in codes]


class SheetRows:
    ending = ""

    def __init__(self, table: LongTable) -> None:
        self.cell = table.cell

    def codes(self, codes: list[str]) -> list[str]:
        return [self.cell(0, code) for code in codes]


class _ExportCell(NamedTuple):
    reads: Sequence[str]
    value_for: Callable[[Values], Any]


class _RowLayout(NamedTuple):
    header: list[str]
    format: RowFormat


class Export:
    """Checks everything that can be wrong when it is made, so that nothing is written before an error."""

    def __init__(
        self,
        ranges: Sequence[RangeQuery],
        format: str,
        facts: Sequence[str],
        limit: int | None,
        bom: bool = False,
        order: SortOrder | None = None,
    ) -> None:
        self.format = look_up_name(format, {each: each for each in FORMATS}, "format")
        self._ranges = ranges
        self._blocks = partial(ordered_blocks, ranges, order, limit)
        # This finds what is wrong with the order.
        self._blocks()
        self._own_titles = _own_titles(ranges)
        known = {name: name for each in ranges for name in each.family.facts}
        self._facts = list(dict.fromkeys(look_up_name(name, known, "fact") for name in facts))
        self._fact_titles = _fact_titles(self._facts, self._code_and_option_titles(ranges))
        self._figures = {each: _fact_formulas(each.family, self._facts) for each in ranges}
        self._parts = {each: _part_columns(each.family) if bom else {} for each in ranges}
        if bom:
            _require_own_columns(self._parts, taken=self._header_before_parts(ranges))
        self.rows = _row_count(ranges, limit, may_search=self.format == "xlsx" and limit is None)
        """This is the number of rows, if it is known in advance."""
        if self.format == "xlsx" and (self.rows or 0) > MAX_WORKBOOK_ROWS:
            raise ConfiguratorError(
                f"{self.rows} rows are past the limit of {MAX_WORKBOOK_ROWS} for a workbook. Narrow them, or write CSV."
            )

    def chunks(self, done: Callable[[int], object] = int) -> Generator[bytes, None, None]:
        """Yields the file's bytes. `done` is called with the number of rows in each batch."""
        write = {
            "text": self._write_text,
            "csv": self._write_csv,
            "jsonl": self._write_jsonl,
            "xlsx": self._write_xlsx,
        }[self.format]
        yield from write(self._batches(done))

    def _batches(self, done: Callable[[int], object]) -> Batches:
        for each, block in self._blocks():
            for batch in block.split(self._batch_size(block)):
                yield each, batch
                done(len(batch))

    def _batch_size(self, block: Block) -> int:
        """The more memory and time a row takes, the fewer go at once."""
        if self.format == "text":
            return len(block)
        if self.format == "xlsx":
            return _SMALL_BATCH
        return _SMALL_BATCH + len(block) // _BATCHES_PER_BLOCK

    def _header(self, ranges: Sequence[RangeQuery]) -> list[str]:
        return [*self._header_before_parts(ranges), *self._part_header(ranges)]

    def _part_header(self, ranges: Sequence[RangeQuery]) -> list[str]:
        return list(dict.fromkeys(title for each in ranges for title in self._parts[each]))

    def _header_before_parts(self, ranges: Sequence[RangeQuery]) -> list[str]:
        return [*self._code_and_option_titles(ranges), *self._fact_header()]

    def _code_and_option_titles(self, ranges: Sequence[RangeQuery]) -> list[str]:
        options = (self._option_title(name) for each in ranges for name in each.family.options)
        return list(dict.fromkeys([*_own_titles(ranges), *options]))

    def _option_title(self, option: str) -> str:
        return f"option_{option}" if option in self._own_titles else option

    def _fact_header(self) -> list[str]:
        with_unit = {name for each in self._figures.values() for name, figure in each.items() if figure.kind.unit.name}
        header = []
        for name, title in self._fact_titles.items():
            header += [title, f"{title}_unit"] if name in with_unit else [title]
        return header

    def _cells(self, each: RangeQuery) -> dict[str, _ExportCell]:
        """Returns the cells of a range's rows by the title of their column."""
        cells = {"family": _constant(each.family.id)}
        if each.family.articles:
            cells["article"] = _ExportCell(list(each.family.options), each.family.article_of)
        for name, option in each.family.options.items():
            cells[self._option_title(name)] = _ExportCell([name], partial(_option_text, option))
        for name, figure in self._figures[each].items():
            title = self._fact_titles[name]
            cells[title] = _ExportCell(sorted(figure.reads), partial(_plain_value, figure))
            cells[f"{title}_unit"] = _constant(figure.kind.unit.name)
        for title, formula in self._parts[each].items():
            cells[title] = _ExportCell(sorted(formula.reads), partial(_plain_value, formula))
        return cells

    def _rows(
        self, batches: Batches, layout_of: Callable[[RangeQuery], _RowLayout]
    ) -> Iterator[Iterator[tuple[str, ...]]]:
        """Yields the rows of each batch, each row as a few texts to be joined."""

        @cache
        def joiner_of(each: RangeQuery) -> tuple[RowFormat, TextJoiner]:
            header, format = layout_of(each)
            cells = self._cells(each)
            pieces = [_piece(format, at, cells.get(title, _constant(None))) for at, title in enumerate(header) if at]
            return format, TextJoiner([*pieces, _ending_piece(format)], each.listing.domains)

        for each, block in batches:
            format, after_the_code = joiner_of(each)
            yield zip(format.codes(each.printer.texts(block)), *after_the_code.columns(block), strict=True)

    def _lines(self, batches: Batches, layout_of: Callable[[RangeQuery], _RowLayout]) -> Iterator[bytes]:
        return ("".join(chain.from_iterable(rows)).encode() for rows in self._rows(batches, layout_of))

    def _write_text(self, batches: Batches) -> Iterator[bytes]:
        # Without these, variants that share a code would look like repeated lines.
        hidden = dict.fromkeys(self._option_title(name) for each in self._ranges for name in each.family.hidden)
        if columns := [*hidden, *self._fact_header(), *self._part_header(self._ranges)]:
            return self._lines(batches, lambda _: _RowLayout(["code", *columns], TextRows()))
        return (each.printer.lines(block).encode() for each, block in batches)

    def _write_csv(self, batches: Batches) -> Iterator[bytes]:
        header = self._header(self._ranges)
        yield writers.BYTE_ORDER_MARK + writers.csv_bytes([header])
        yield from self._lines(batches, lambda _: _RowLayout(header, CsvRows()))

    def _write_jsonl(self, batches: Batches) -> Iterator[bytes]:
        def layout_of(each: RangeQuery) -> _RowLayout:
            header = self._header([each])
            return _RowLayout(header, JsonRows(header))

        return self._lines(batches, layout_of)

    def _write_xlsx(self, batches: Batches) -> Iterator[bytes]:
        header = self._header(self._ranges)
        sheet_title = self._ranges[0].family.id if len(self._ranges) == 1 else "Variants"
        widths = [_CODE_WIDTH, _FAMILY_WIDTH, *(max(_MIN_WIDTH, len(title) + 2) for title in header[2:])]
        table = LongTable(sheet_title, header, widths)
        rows_by_batch = self._rows(batches, lambda _: _RowLayout(header, SheetRows(table)))
        yield from table.chunks(map("".join, rows) for rows in rows_by_batch)


def _require_own_columns(parts: Mapping[RangeQuery, Mapping[str, Expr]], taken: Sequence[str]) -> None:
    titles = {title for columns in parts.values() for title in columns}
    if not titles:
        raise ConfiguratorError(f"No parts are listed for {series(each.family.id for each in parts)}.")
    if shared := sorted(titles.intersection(taken)):
        raise ConfiguratorError(f"A part and an option or fact would share the column {shared[0]}. Rename one.")


def _row_count(ranges: Sequence[RangeQuery], limit: int | None, may_search: bool) -> int | None:
    sizes = [each.listing.size(may_search) for each in ranges]
    if None in sizes:
        return limit
    total = sum(filter(None, sizes))
    return total if limit is None else min(limit, total)


def _own_titles(ranges: Sequence[RangeQuery]) -> list[str]:
    has_numbers = any(each.family.articles for each in ranges)
    return ["code", "family", "article"] if has_numbers else ["code", "family"]


def _fact_titles(facts: list[str], others: list[str]) -> dict[str, str]:
    """A fact whose column, or that of its unit, would take the place of another gets `fact_` in front."""
    taken = set(others)
    titles = {}
    for name in facts:
        title = name
        while title in taken or f"{title}_unit" in taken:
            title = f"fact_{title}"
        taken |= {title, f"{title}_unit"}
        titles[name] = title
    return titles


def _fact_formulas(family: Family, names: list[str]) -> dict[str, Expr]:
    return {name: variant_formula(family, name, family.facts[name].value) for name in names if name in family.facts}


def _constant(value: str | None) -> _ExportCell:
    return _ExportCell([], lambda _: value)


def _option_text(option: Option, values: Values) -> str:
    return option.as_choice(values[option.name])


def _plain_value(figure: Expr, values: Values) -> float | str | None:
    return figure.kind.plain(evaluate(figure, values))


def _piece(format: RowFormat, column: int, cell: _ExportCell) -> TextPiece:
    return TextPiece(cell.reads, lambda values: format.cell(column, cell.value_for(values)))


def _ending_piece(format: RowFormat) -> TextPiece:
    return TextPiece([], lambda _: format.ending)


def _part_columns(family: Family) -> dict[str, Expr]:
    """Returns formulas by column title. A part that a variant lacks has quantity zero and otherwise empty cells."""
    return {
        f"part_{name}_{what}": formula
        for name, part in family.parts.items()
        for what, formula in _columns_of_part(part)
    }


def _columns_of_part(part: AssemblyPart) -> Iterator[tuple[str, Expr]]:
    def if_there(text: Expr) -> Expr:
        return ex.If(TEXT, part.is_there, text, ex.Constant(TEXT, ABSENT))

    yield "label", if_there(part.label)
    yield "quantity", part.quantity
    if unit := part.quantity.kind.unit.name:
        yield "unit", ex.Constant(TEXT, unit)
    if part.link:
        yield "code", if_there(part.link.of_their_variant(TEXT, _code_if_chosen))
    if part.link and part.link.family.articles:
        yield "article", if_there(part.link.of_their_variant(TEXT, _article_if_any))


def _article_if_any(family: Family, variant: Values) -> object:
    return family.article_of(variant) or ABSENT


def _code_if_chosen(family: Family, variant: Values) -> object:
    return ABSENT if figures_lacking(variant) else print_code(family, variant)
