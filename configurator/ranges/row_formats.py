"""How each format of an export writes the cells of a row. A row is its cells and its ending, joined."""

import json
from collections.abc import Sequence
from typing import Any, Protocol

from configurator.files import writers
from configurator.files.long_tables import LongTable

_QUOTED_IN_CSV = ',"\r\n'
_encode = json.JSONEncoder(ensure_ascii=False).encode


class RowFormat(Protocol):
    ending: str

    def cell(self, column: int, value: Any) -> str:
        """With the separator before it, if there is one."""

    def codes(self, codes: list[str]) -> list[str]:
        """`cell` for the first column, whose texts all differ."""


class TextRows:
    ending = "\n"

    def cell(self, column: int, value: Any) -> str:
        return "\t" if value is None else f"\t{value}"

    def codes(self, codes: list[str]) -> list[str]:
        return codes


class CsvRows:
    ending = "\r\n"

    def cell(self, column: int, value: Any) -> str:
        with_separator = writers.csv_bytes([["", writers.inert(value)]]).decode().removesuffix(self.ending)
        return with_separator if column else with_separator[1:]

    def codes(self, codes: list[str]) -> list[str]:
        joined = "".join(codes)
        if writers.may_run(codes) or any(sign in joined for sign in _QUOTED_IN_CSV):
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
