"""What the commands have in common: flags, and careful output."""

import errno
import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import IO, Annotated, Any

import typer

from configurator.errors import ConfiguratorError

Root = Annotated[Path | None, typer.Option("--root", help="The folder that holds rules/ and catalog/.", metavar="DIR")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Family = Annotated[str | None, typer.Argument(help="A family's id. Without it: all families.", metavar="[FAMILY]")]
Choices = Annotated[
    list[str] | None, typer.Option("--set", help="Choose a value. May be repeated.", metavar="NAME=VALUE")
]
Column = Annotated[str | None, typer.Option(help="The column with the codes: its heading, letter or number.")]
Sheet = Annotated[str | None, typer.Option(help="The sheet with the codes.")]

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_COLOURS = {"valid": "green", "passed": "green", "on_request": "yellow", "not_made": "yellow"}


def drop_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def drop_output_after(error: OSError) -> None:
    """Goes on quietly when the reader, such as `head`, has had enough. Windows calls that an invalid argument."""
    if not isinstance(error, BrokenPipeError) and not (os.name == "nt" and error.errno == errno.EINVAL):
        raise error
    drop_output()


def _write(text: str) -> None:
    try:
        sys.stdout.write(text)
    except OSError as error:
        drop_output_after(error)


def flush() -> None:
    try:
        sys.stdout.flush()
    except OSError as error:
        drop_output_after(error)


def say(*lines: str, status: str = "") -> None:
    """Prints users' text without letting it steer the terminal. A `status` colours the first line there."""
    text = "\n".join(lines)
    if not all(map(str.isprintable, lines)):
        text = _CONTROL.sub("�", text)
    if status and _is_coloured():
        first, newline, rest = text.partition("\n")
        typer.echo(typer.style(first, fg=_COLOURS.get(status, "red")) + newline + rest)
    else:
        _write(text + "\n")


@cache
def _is_coloured() -> bool:
    return sys.stdout.isatty() and "NO_COLOR" not in os.environ


def say_json(data: Any) -> None:
    _write(_LINE_BREAKS.sub(lambda match: f"\\u{ord(match[0]):04x}", _encode(data)) + "\n")


# JSON may hold these bare, but many programs split lines at them.
_LINE_BREAKS = re.compile("[\x85\u2028\u2029]")
_encode = json.JSONEncoder(ensure_ascii=False).encode


def tell(message: str) -> None:
    flush()
    print(_CONTROL.sub("�", message), file=sys.stderr)


def aligned(rows: list[list[str]], right: tuple[int, ...] = ()) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.rjust(widths[at]) if at in right else cell.ljust(widths[at]) for at, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]


@contextmanager
def progress(what: str, total: int | None, results_on_screen: bool) -> Iterator[Callable[[int], object]]:
    """A bar on a terminal, unless the results scroll by there."""
    if not sys.stderr.isatty() or (results_on_screen and sys.stdout.isatty()):
        yield int
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(what, total=total)
        yield lambda done: bar.advance(task, done)


@contextmanager
def opened(name: str) -> Iterator[IO[bytes]]:
    """A file that can be read twice, even if it is a pipe or `-`."""
    import tempfile

    from configurator.orders.order_lists import MAX_FILE_BYTES

    try:
        source = sys.stdin.buffer if name == "-" else open(name, "rb")  # noqa: SIM115
    except (OSError, ValueError) as error:
        raise ConfiguratorError(f"Cannot read {name}: {getattr(error, 'strerror', error)}.") from error
    with source:
        if name != "-" and os.path.isfile(name):
            yield source
            return
        with tempfile.TemporaryFile() as copy:
            while copy.tell() <= MAX_FILE_BYTES and (block := source.read(1 << 20)):
                copy.write(block)
            yield copy
