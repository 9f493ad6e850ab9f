"""The command that judges order codes."""

import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from configurator import Catalogue, ConfiguratorError, Verdict, load
from configurator.cli import exit_codes, flags, terminal
from configurator.cli.input_files import ListFlags, open_order_list, require_another_file
from configurator.cli.verdict_text import verdict_lines
from configurator.files import atomic
from configurator.results import Row
from configurator.wording import counted, series

if TYPE_CHECKING:
    from configurator.orders.lists.order_list import OrderList


def validate(
    codes: Annotated[list[str] | None, typer.Argument(help="Order codes, each in quotes.", metavar="CODE")] = None,
    file: flags.File = None,
    column: flags.Column = None,
    sheet: flags.Sheet = None,
    encoding: flags.Encoding = None,
    separator: flags.Separator = None,
    code: flags.CodePattern = None,
    find: flags.Find = False,
    quantity: flags.Quantity = None,
    decimal: flags.Decimal = None,
    ignore: flags.Ignore = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write the list back with the results: .csv or .xlsx.", metavar="FILE"),
    ] = None,
    suggest: Annotated[bool, typer.Option(help="Look for valid codes to order instead.")] = True,
    hide_unknown: Annotated[
        bool, typer.Option("--hide-unknown", help="Sum up the rows that look like no family's code in one line.")
    ] = False,
    json: flags.Json = False,
    on: flags.On = None,
    root: flags.Root = None,
) -> None:
    """Check order codes: why one is wrong, and what to order instead."""
    has_codes = bool(codes)
    has_file = file is not None
    if has_codes == has_file:
        raise ConfiguratorError('Give either codes, as in validate "CODE", or a list with --file.')
    catalogue = load(root).on(on)
    reading = ListFlags(
        column=column,
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        code=code,
        find=find,
        quantity=quantity,
        decimal=decimal,
        ignore=ignore or [],
    )
    if file is None:
        flags.refuse_without_a_file(**reading, output=output, hide_unknown=hide_unknown)
        raise typer.Exit(_validate_codes(catalogue, codes or [], suggest, json))
    format = _output_format(file, output) if output else ""
    with open_order_list(catalogue, file, reading) as orders:
        rows = orders.rows(suggest=suggest) if output is None else _write_annotated(orders, output, format, suggest)
        prints = json or output is None
        statuses = _tally(rows, prints, json=json, in_full=orders.is_running_text, hides=hide_unknown and not json)
    for note in orders.notes:
        terminal.tell(note)
    terminal.tell(_summary(statuses, output))
    raise typer.Exit(exit_codes.for_statuses(statuses))


def _validate_codes(catalogue: Catalogue, codes: list[str], suggest: bool, json: bool) -> int:
    verdicts = [catalogue.validate(code, suggest=suggest) for code in codes]
    # Among several codes, one that is too long gets a verdict like the others.
    if len(verdicts) == 1 and _is_too_long(verdicts[0]):
        raise ConfiguratorError(verdicts[0].reasons[0].message)
    for verdict in verdicts:
        _report(verdict, json)
    unknown = [verdict.input for verdict in verdicts if verdict.status == "unknown"]
    if any(map(os.path.isfile, unknown)):
        terminal.tell("To check the codes in a file, write --file before its name.")
    elif unknown and sys.stderr.isatty():
        terminal.tell(f"The families here are {series(catalogue.titles)}. --root names a folder with others.")
    return exit_codes.for_statuses(verdict.status for verdict in verdicts)


def _is_too_long(verdict: Verdict) -> bool:
    return bool(verdict.reasons) and verdict.reasons[0].rule == "too-long"


def _tally(rows: Iterable[Row], prints: bool, *, json: bool, in_full: bool, hides: bool) -> Counter[str]:
    """Counts the verdicts by status and, if asked, prints each as it comes."""
    from configurator.orders.lists.row_ledger import RowRuns

    statuses: Counter[str] = Counter()
    hidden = RowRuns()
    with terminal.progress_bar("Rows", None, prints_results=prints) as advance:
        for row in rows:
            advance(1)
            if row.verdict is None:
                continue
            statuses[row.verdict.status] += 1
            if prints and hides and row.verdict.status == "unknown" and row.verdict.reasons[0].rule == "unknown":
                hidden.add(row.number)
            elif prints:
                _report(row.verdict, json, row, in_full)
    if hidden.count:
        terminal.say(
            f"unknown     {counted(hidden.count, 'row')} like no family's code: {hidden.in_words('row')}",
            status="unknown",
        )
    return statuses


def _report(verdict: Verdict, json: bool, row: Row | None = None, in_full: bool = False) -> None:
    if not json:
        terminal.say(*verdict_lines(verdict, row, in_full=in_full), status=verdict.status)
    elif row is None:
        terminal.say_json(verdict.to_json())
    else:
        terminal.say_json(row.verdict_json())


def _summary(statuses: Counter[str], output: Path | None) -> str:
    summary = (
        f"{counted(statuses.total(), 'row')}: {statuses['valid']} valid, {statuses['on_request']} on request, "
        f"{statuses['invalid']} invalid, {statuses['unknown']} unknown."
    )
    if output:
        summary += f" Written to {output}."
    return summary


def _write_annotated(orders: "OrderList", output: Path, format: str, suggest: bool) -> Iterator[Row]:
    with atomic.replacing(output) as target:
        yield from orders.annotate(target, format, suggest=suggest)


def _output_format(source: str, output: Path) -> str:
    format = output.suffix.lower().lstrip(".")
    if format not in ("csv", "tsv", "xlsx", "xlsm"):
        raise ConfiguratorError(f"Cannot tell how to write {output}. Let its name end in .csv, .tsv or .xlsx.")
    require_another_file(source, output)
    return format
