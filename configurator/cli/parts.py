"""The command for parts lists."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Literal

import typer

from configurator import Bom, BomTotal, ConfiguratorError, load
from configurator.cli import exit_codes, flags, terminal
from configurator.cli.input_files import ListFlags, open_order_list, require_another_file
from configurator.cli.sheet_text import bom_lines
from configurator.cli.verdict_text import verdict_lines
from configurator.files import atomic
from configurator.results import ORDERABLE, BomLine, NamedOrder
from configurator.wording import counted

Format = Literal["text", "csv", "xlsx"]


def bom(
    order_code: Annotated[str | None, typer.Argument(help="An order code.", metavar="CODE")] = None,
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
    levels: Annotated[
        int | None,
        typer.Option(min=1, help="How deep to take parts apart. 1 gives no parts of parts.", metavar="NUMBER"),
    ] = None,
    format: Annotated[Format | None, typer.Option(help="Else the ending of --output decides.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write to this file: .csv or .xlsx.", metavar="FILE")
    ] = None,
    json: flags.Json = False,
    on: flags.On = None,
    root: flags.Root = None,
) -> None:
    """List the parts of a code, or add up those of an order list."""
    if (order_code is None) == (file is None):
        raise ConfiguratorError('Give either a code, as in bom "CODE", or a list with --file.')
    format = _choose_format(format, output, json)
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
        flags.refuse_without_a_file(**reading)
        raise typer.Exit(_report_bom(catalogue.bom(order_code or "", levels=levels), format, output, json))
    if output:
        require_another_file(file, output)
    with open_order_list(catalogue, file, reading) as orders:
        total = catalogue.bom_total(orders, levels=levels)
    raise typer.Exit(_report_total(total, format, output, json))


def _choose_format(asked: Format | None, output: Path | None, json: bool) -> Format:
    by_ending: dict[str, Format] = {".csv": "csv", ".xlsx": "xlsx"}
    format = asked or (by_ending.get(output.suffix.lower()) if output else None) or "text"
    if output and format == "text":
        raise ConfiguratorError(f"Cannot tell how to write {output}. Let its name end in .csv or .xlsx.")
    if not output and format != "text" and json:
        raise ConfiguratorError("--json and --format would both print. Give one of them, or name a file with --output.")
    if not output and format == "xlsx" and sys.stdout.isatty():
        raise ConfiguratorError("A workbook cannot be shown here. Name a file with --output.")
    return format


def _report_bom(found: Bom, format: Format, output: Path | None, json: bool) -> int:
    can_be_ordered = found.status in ORDERABLE
    if json:
        terminal.say_json(found.to_json())
    elif format == "text":
        terminal.say(*verdict_lines(found), *bom_lines(found.bom), status=found.status)
    elif found.status != "valid":
        terminal.tell("\n".join(verdict_lines(found)))
    if can_be_ordered:
        _write(found.bom, (), (), format, output)
    if can_be_ordered and not found.bom:
        terminal.tell(f"The rule files of {found.family} list no parts for it.")
    return exit_codes.for_statuses([found.status, *_statuses(found.bom)])


def _report_total(total: BomTotal, format: Format, output: Path | None, json: bool) -> int:
    if json:
        terminal.say_json(total.to_json())
    elif format == "text":
        terminal.say(*bom_lines(total.bom, names_families=True), *_order_lines(total.named))
    _write(total.bom, total.named, total.notes, format, output)
    left_out = [order for order in total.named if not order.is_counted]
    for note in total.notes:
        terminal.tell(note)
    terminal.tell(
        f"{counted(total.orders, 'order')}: {total.orders - len(left_out)} counted, {len(left_out)} not counted."
    )
    statuses = [order.verdict.status for order in total.named]
    return exit_codes.FAILURE if left_out else exit_codes.for_statuses([*statuses, *_statuses(total.bom)])


def _statuses(lines: Sequence[BomLine]) -> list[str]:
    """The maker must be asked for a quantity that is not known, as for a part on request."""
    unknown = ["on_request" for line in lines if line.quantity is None]
    return [*(line.status for line in lines if line.status), *unknown]


def _order_lines(orders: Sequence[NamedOrder]) -> Iterator[str]:
    from configurator.parts.sheets import heading_of, remark_on

    for order in orders:
        yield f"\n{heading_of(order)}\n  {remark_on(order)}"


def _write(
    lines: Sequence[BomLine], orders: Sequence[NamedOrder], notes: Sequence[str], format: Format, output: Path | None
) -> None:
    from configurator.parts.sheets import sheet_bytes

    if output:
        atomic.write(output, sheet_bytes(lines, orders, notes, format))
        terminal.tell(f"Wrote {counted(len(lines), 'part')} to {output}.")
    elif format != "text":
        terminal.say_bytes([sheet_bytes(lines, orders, notes, format)])
