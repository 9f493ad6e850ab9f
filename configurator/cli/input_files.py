"""Opens the order list that a command names."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, TypedDict

from configurator import Catalogue, ConfiguratorError

if TYPE_CHECKING:
    from configurator.orders.lists.order_list import OrderList

STANDARD_INPUT = "-"
_BLOCK_BYTES = 1 << 20


@contextmanager
def open_seekable(name: str) -> Iterator[IO[bytes]]:
    """Opens a file so that it can be read twice, even if it is a pipe or `-`."""
    import tempfile

    with _open(name) as source:
        if name != STANDARD_INPUT and os.path.isfile(name):
            yield source
        else:
            with tempfile.TemporaryFile() as copy:
                _copy_up_to_the_limit(source, copy)
                yield copy


class ListFlags(TypedDict):
    column: str | None
    sheet: str | None
    encoding: str | None
    separator: str | None
    code: str | None
    find: bool
    quantity: str | None
    decimal: str | None
    ignore: list[str]


@contextmanager
def open_order_list(catalogue: Catalogue, file: str, reading: ListFlags) -> Iterator["OrderList"]:
    with open_seekable(file) as source:
        yield catalogue.order_list(source, "standard input" if file == STANDARD_INPUT else file, **reading)


def require_another_file(source: str, output: Path) -> None:
    if output.exists() and os.path.exists(source) and os.path.samefile(source, output):
        raise ConfiguratorError(f"{output} is the list itself, which stays as it is. Name a new file.")


def _open(name: str) -> IO[bytes]:
    if name == STANDARD_INPUT:
        return sys.stdin.buffer
    try:
        return open(name, "rb")
    except (OSError, ValueError) as error:
        raise ConfiguratorError(f"Cannot read {name}: {getattr(error, 'strerror', error)}.") from error


def _copy_up_to_the_limit(source: IO[bytes], copy: IO[bytes]) -> None:
    """Stops just past the limit, so that an endless pipe is refused as too large."""
    from configurator.orders.lists.order_list import MAX_FILE_BYTES

    while copy.tell() <= MAX_FILE_BYTES and (block := source.read(_BLOCK_BYTES)):
        copy.write(block)
