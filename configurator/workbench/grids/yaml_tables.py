"""A table in a YAML file. Writing it changes the cells that changed, and leaves comments and alignment alone."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import yaml

from configurator.errors import ConfiguratorError, Mistake, Place
from configurator.files.text import Replacement, apply_replacements, decode, encode_like
from configurator.syntax import statements
from configurator.tables.building import description_of
from configurator.tables.headings import column_name
from configurator.tables.yaml_grids import YamlFile, items_of
from configurator.workbench.grids import alignment, yaml_cells
from configurator.workbench.grids.alignment import Edges
from configurator.workbench.grids.content import Content, Origins, Pairing
from configurator.workbench.grids.editable_table import HEADER_ROW, CellPosition, EditableTable
from configurator.workbench.grids.yaml_text import Item, YamlText, comments_in


class YamlTable(EditableTable):
    def __init__(self, file: str, data: bytes, name: str, statement: statements.Table | None) -> None:
        self.file = file
        self.name = name
        self._data = data
        self._text = YamlText(decode(data))
        parsed = YamlFile(file, data)
        self._fields = parsed.fields(name)
        self._header = self._fields["columns"].value
        self._rows: Sequence[yaml.Node] = self._fields["rows"].value.value
        self._first_line = parsed.places[name].line - 1
        self._own_description = parsed.description(name)
        self.description = description_of(statement, self._own_description)
        self.content = Content(_row_cells(self._header), [_row_cells(row) for row in self._rows])
        self.require_even_rows([row.start_mark.line + 1 for row in self._rows])

    def cell_at(self, place: Place) -> CellPosition | None:
        position = (place.line - 1, place.column - 1)
        for number, row in enumerate([self._header, *self._rows], HEADER_ROW):
            if row.start_mark.line == place.line - 1:
                starts = [(cell.start_mark.line, cell.start_mark.column) for cell in items_of(row)]
                columns = [at for at, start in enumerate(starts) if start <= position]
                return CellPosition(number, columns[-1] if columns else None)
        return None

    def beside_the_grid(self) -> dict[int, str]:
        return self._text.comments_among([node for field in self._fields.values() for node in field], self._first_line)

    @property
    def settings(self) -> dict[str, str]:
        source, keys, across, unit = self._own_description
        return {"Source": source, "Keys": ", ".join(keys), "Across the top": across or "", "Figures in": unit}

    def render(self, new: Content, pairing: Pairing, renamed: Mapping[str, str]) -> bytes:
        header = self._cells(self._header, new.headings, pairing.columns)
        rows = [
            self._cells(self._row(was), row, pairing.columns) for was, row in zip(pairing.rows, new.rows, strict=True)
        ]
        edges = self._edges_for(header, rows, pairing.columns)
        lines = [Item(was, self._line(self._row(was), row, edges)) for was, row in zip(pairing.rows, rows, strict=True)]
        replacements = [
            self._replacement(
                self._header, self._line(self._header, header, edges if self._is_header_aligned else None)
            ),
            self._all_rows(lines),
            *self._key_replacements(renamed),
        ]
        data = encode_like(apply_replacements(self._text.text, replacements), self._data)
        with suppress(Mistake, ConfiguratorError):
            if _as_yaml(YamlTable(self.file, data, self.name, None).content) == _as_yaml(new):
                return data
        raise self.layout_error()

    def _row(self, origin: int | None) -> yaml.Node | None:
        return None if origin is None else self._rows[origin]

    def _cells(self, old: yaml.Node | None, texts: Sequence[str], origins: Origins) -> list[Item]:
        """A cell that has not changed keeps its quotes."""
        cells = []
        for origin, text in zip(origins, texts, strict=True):
            was = None if old is None or origin is None else items_of(old)[origin]
            is_same = was is not None and yaml_cells.to_grid(was) == text
            cells.append(Item(origin, self._text.of(was) if was and is_same else yaml_cells.to_yaml(text)))
        return cells

    def _line(self, old: yaml.Node | None, cells: list[Item], edges: Edges | None) -> str:
        texts = [cell.text for cell in cells]
        if old is None:
            return alignment.align_row(texts, edges or [None] * len(texts))
        if cells == [Item(at, self._text.of(cell)) for at, cell in enumerate(items_of(old))]:
            return self._text.of(old)
        if edges and self._is_aligned(old):
            return alignment.align_row(texts, edges)
        return self._text.as_sequence(old).with_items(cells)

    @cached_property
    def _edges(self) -> Edges:
        rows = list(filter(None, map(self._text.extents_in_line, self._rows)))
        return alignment.infer_edges(rows, self.content.rows) if rows else [None] * len(self.content.headings)

    def _is_aligned(self, row: yaml.Node) -> bool:
        return self._text.of(row) == alignment.align_row(list(map(self._text.of, items_of(row))), self._edges)

    @cached_property
    def _is_header_aligned(self) -> bool:
        """A header whose long headings merely push past every edge does not count as aligned."""
        extents = self._text.extents_in_line(self._header)
        return extents is not None and alignment.is_on_edges(extents, self._edges)

    def _edges_for(self, header: list[Item], rows: list[list[Item]], origins: Origins) -> Edges | None:
        """If the columns have changed, every row changes anyway, so the widths are worked out anew."""
        if list(origins) == list(range(len(self._edges))):
            return self._edges if any(self._edges[1:]) or all(self._edges) else None
        if not rows or not all(self._edges):
            return None
        old_edges = [None if was is None else self._edges[was] for was in origins]
        columns = [[cell.text for cell in column] for column in zip(*rows, strict=True)]
        sides = [
            edge.is_right if edge else alignment.are_figures(texts)
            for edge, texts in zip(old_edges, columns, strict=True)
        ]
        lines = [header, *rows] if self._is_header_aligned else rows
        return alignment.fit_edges([[cell.text for cell in line] for line in lines], sides)

    def _replacement(self, node: yaml.Node, text: str) -> Replacement:
        extent = self._text.extent(node)
        return Replacement(extent.start, extent.stop, text)

    def _all_rows(self, lines: list[Item]) -> Replacement:
        key, rows = self._fields["rows"]
        if self._rows:
            return self._replacement(rows, self._text.as_sequence(rows).with_items(lines))
        if not lines:
            return self._replacement(rows, self._text.of(rows))
        # The first rows of a table get a line each.
        start = len(self._text.text[: self._text.extent(rows).start].rstrip())
        texts = [*comments_in([self._text.of(rows)]), *(f"- {line.text}" for line in lines)]
        text = "".join(f"\n{self._text.indent_of(key)}  {each}" for each in texts)
        return Replacement(start, self._text.extent(rows).stop, text)

    def _key_replacements(self, renamed: Mapping[str, str]) -> Iterator[Replacement]:
        for key in items_of(self._fields["keys"].value) if "keys" in self._fields else ():
            if name := renamed.get(column_name(key.value)):
                yield self._replacement(key, name)


def _row_cells(row: yaml.Node) -> list[str]:
    return [yaml_cells.to_grid(cell) for cell in items_of(row)]


def _as_yaml(content: Content) -> list[list[str]]:
    return [list(map(yaml_cells.to_yaml, line)) for line in content.lines]
