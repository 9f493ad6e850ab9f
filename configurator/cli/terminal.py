"""Writes answers to standard output, and remarks and progress to standard error.

It copes with control characters in users' text, and with a reader that closes the pipe early.
"""

import errno
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import typer

# Control characters, and the marks that reverse the direction of writing.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# JSON may hold these bare, but many programs split lines at them.
_LINE_BREAKS = re.compile("[\x85\u2028\u2029]")
_COLOURS = {"valid": "green", "passed": "green", "on_request": "yellow", "not_made": "yellow"}
_encode = json.JSONEncoder(ensure_ascii=False).encode


def say(*lines: str, status: str = "") -> None:
    """Prints lines with their control characters replaced. On a terminal, a `status` colours the first line."""
    text = "\n".join(lines)
    if not all(map(str.isprintable, lines)):
        text = _CONTROL.sub("�", text)
    if status and _is_coloured():
        first, newline, rest = text.partition("\n")
        typer.echo(typer.style(first, fg=_COLOURS.get(status, "red")) + newline + rest)
    else:
        _write(text + "\n")


def say_json(data: Any) -> None:
    _write(_LINE_BREAKS.sub(_json_escape, _encode(data)) + "\n")


def say_bytes(chunks: Iterable[bytes]) -> None:
    try:
        sys.stdout.buffer.writelines(chunks)
    except OSError as error:
        _drop_output_after(error)


def tell(message: str) -> None:
    """Prints a remark on standard error, after all output so far."""
    flush()
    print(_CONTROL.sub("�", message), file=sys.stderr)


def flush() -> None:
    try:
        sys.stdout.flush()
    except OSError as error:
        _drop_output_after(error)


def drop_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _drop_output_after(error: OSError) -> None:
    """Goes on quietly when the reader, such as `head`, has had enough."""
    # Windows calls a closed pipe an invalid argument.
    reader_has_left = isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)
    if not reader_has_left:
        raise error
    drop_output()


def _write(text: str) -> None:
    try:
        sys.stdout.write(text)
    except OSError as error:
        _drop_output_after(error)


@cache
def _is_coloured() -> bool:
    return sys.stdout.isatty() and "NO_COLOR" not in os.environ


def _json_escape(match: re.Match[str]) -> str:
    return f"\\u{ord(match[0]):04x}"


@contextmanager
def progress_bar(what: str, total: int | None, *, prints_results: bool) -> Iterator[Callable[[int], object]]:
    """Yields the function that advances the bar. The bar shows on a terminal, unless the results scroll by there."""
    results_scroll_by = prints_results and sys.stdout.isatty()
    if results_scroll_by or not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(what, total=total)
        yield lambda done: bar.advance(task, done)
