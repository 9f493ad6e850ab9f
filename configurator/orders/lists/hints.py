"""What the user says about an order list, where the file itself is unclear."""

from collections.abc import Sequence
from typing import NamedTuple

from configurator.errors import ConfiguratorError

_MARKS = {"comma": ",", "point": ".", None: None}


class ListHints(NamedTuple):
    column: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    code: str | None = None
    find: bool | None = False
    """`None` leaves it to the look of the text."""
    quantity: str | None = None
    decimal: str | None = None
    ignore: Sequence[str] = ()

    @property
    def counts_once(self) -> bool:
        return (self.quantity or "").lower() == "none"

    @property
    def decimal_mark(self) -> str | None:
        if self.decimal not in _MARKS:
            raise ConfiguratorError(f"The decimal mark is comma or point, not {str(self.decimal)[:40]}.")
        return _MARKS[self.decimal]
