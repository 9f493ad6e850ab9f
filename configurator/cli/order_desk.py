"""The command that judges order codes."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from configurator import Catalogue, ConfiguratorError, Verdict, load
from configurator.cli import shared
from configurator.files import atomic
from configurator.results import Row
from configurator.wording import counted

if TYPE_CHECKING:
    from configurator.orders.order_lists import OrderList


def verdict_lines(verdict: Verdict, row: int | None = None) -> list[str]:
    typed = " ".join(verdict.input[:200].split())
    head = f"{verdict.status:<10}  {verdict.code or typed or '(empty)'}" + (
        f"  ({verdict.family})" if verdict.family else ""
    )
    lines = [head if row is None or verdict.status == "valid" else f"{head}  row {row}"]
    if verdict.code and verdict.code[:200] != typed:
        lines.append(f"  typed as: {typed}")
    lines += [f"  - {each.message} [{'; '.join(filter(None, [each.rule, each.source]))}]" for each in verdict.reasons]
    lines += [f"  note: {note.message}" for note in verdict.notes]
    return lines + [
        f"  try {code}  ({change})" for code, change in zip(verdict.suggestions, verdict.changes, strict=True)
    ]


def exit_code(statuses: Iterable[str]) -> int:
    found = set(statuses)
    return 1 if found & {"invalid", "unknown"} else 3 if "on_request" in found else 0


def _report(verdict: Verdict, row: int | None, json: bool) -> None:
    if json:
        shared.say_json(verdict.to_json() | ({} if row is None else {"row": row}))
    else:
        shared.say(*verdict_lines(verdict, row), status=verdict.status)


def validate(
    codes: Annotated[list[str] | None, typer.Argument(help="Order codes, each in quotes.", metavar="[CODE]...")] = None,
    file: Annotated[
        str | None, typer.Option("--file", "-f", help="Text, CSV, TSV, xlsx, xls, ods, or - for standard input.")
    ] = None,
    column: shared.Column = None,
    sheet: shared.Sheet = None,
    encoding: Annotated[str | None, typer.Option(help="The file's code page, such as cp1250.")] = None,
    separator: Annotated[str | None, typer.Option(help="The sign between columns, or tab, or none.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write the list back with verdicts: .csv or .xlsx.")
    ] = None,
    suggest: Annotated[bool, typer.Option(help="Look for valid codes to order instead.")] = True,
    json: shared.Json = False,
    root: shared.Root = None,
) -> None:
    """Judge order codes: why one is wrong, and what to order instead."""
    if bool(codes) == (file is not None):
        raise ConfiguratorError('Give either codes, as in validate "CODE", or a list with --file.')
    catalogue = load(root)
    if file is None:
        if any(each is not None for each in (column, sheet, encoding, separator, output)):
            raise ConfiguratorError("--column, --sheet, --encoding, --separator and --output go with --file.")
        raise typer.Exit(_validate_codes(catalogue, codes or [], suggest, json))
    statuses: Counter[str] = Counter()
    format = _output_format(file, output) if output else ""
    with shared.opened(file) as source:
        name = "standard input" if file == "-" else file
        orders = catalogue.order_list(source, name, column=column, sheet=sheet, encoding=encoding, separator=separator)
        rows = orders.rows(suggest=suggest) if output is None else _written(orders, output, format, suggest)
        prints = json or output is None
        with shared.progress("Rows", None, prints) as advance:
            for row in rows:
                advance(1)
                if row.verdict:
                    statuses[row.verdict.status] += 1
                    if prints:
                        _report(row.verdict, row.number, json)
    for note in orders.notes:
        shared.tell(note)
    parts = ", ".join(
        f"{statuses[each]} {each.replace('_', ' ')}" for each in ("valid", "on_request", "invalid", "unknown")
    )
    shared.tell(f"{counted(statuses.total(), 'row')}: {parts}." + (f" Written to {output}." if output else ""))
    raise typer.Exit(exit_code(statuses))


def _validate_codes(catalogue: Catalogue, codes: list[str], suggest: bool, json: bool) -> int:
    verdicts = [catalogue.validate(code, suggest=suggest) for code in codes]
    for verdict in verdicts:
        if verdict.reasons and verdict.reasons[0].rule == "too-long" and len(codes) == 1:
            raise ConfiguratorError(verdict.reasons[0].message)
        _report(verdict, None, json)
    return exit_code(verdict.status for verdict in verdicts)


def _written(orders: "OrderList", output: Path, format: str, suggest: bool) -> Iterator[Row]:
    with atomic.replacing(output) as target:
        yield from orders.annotate(target, format, suggest=suggest)


def _output_format(source: str, output: Path) -> str:
    format = output.suffix.lower().lstrip(".")
    if format not in ("csv", "tsv", "xlsx"):
        raise ConfiguratorError(f"Cannot tell how to write {output}. Let its name end in .csv, .tsv or .xlsx.")
    if output.exists() and os.path.exists(source) and os.path.samefile(source, output):
        raise ConfiguratorError(f"{output} is the list itself, whose layout would be lost. Name a new file.")
    return format
