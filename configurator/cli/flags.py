"""The flags and arguments that several commands take."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from configurator.errors import ConfiguratorError
from configurator.wording import series

Root = Annotated[Path | None, typer.Option("--root", help="The folder that holds rules/ and catalog/.", metavar="DIR")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Family = Annotated[
    str | None,
    typer.Argument(
        help="A product line, as the families command names it. Without it: all families.", metavar="FAMILY"
    ),
]
Choices = Annotated[
    list[str] | None, typer.Option("--set", help="Choose a value. May be repeated.", metavar="NAME=VALUE")
]
Column = Annotated[
    str | None, typer.Option(help="The column with the codes: its heading, letter or number.", metavar="COLUMN")
]
Sheet = Annotated[str | None, typer.Option(help="The sheet with the codes.", metavar="SHEET")]
On = Annotated[
    str | None, typer.Option(help="Answer for this day, such as 2027-01-31. Without it: today.", metavar="DAY")
]
File = Annotated[
    str | None, typer.Option("--file", "-f", help="Text, CSV, a workbook, or - for standard input.", metavar="FILE")
]
Encoding = Annotated[str | None, typer.Option(help="The file's character set, such as cp1250.", metavar="NAME")]
Separator = Annotated[str | None, typer.Option(help="The sign between columns, or tab, or none.", metavar="SIGN")]
CodePattern = Annotated[
    str | None, typer.Option(help='Join each code from columns, as in "{Size}/{Type}".', metavar="PATTERN")
]
Find = Annotated[bool, typer.Option("--find", help="Pick the codes out of running text, such as a mail.")]
Quantity = Annotated[
    str | None, typer.Option(help="The column with the quantities. none counts each order once.", metavar="COLUMN")
]
Decimal = Annotated[Literal["comma", "point"] | None, typer.Option(help="The decimal mark, which settles 5,000.")]
Ignore = Annotated[
    list[str] | None,
    typer.Option(help="A column that says nothing about the order. May be repeated.", metavar="COLUMN"),
]


def refuse_without_a_file(**values: object) -> None:
    """Raises if any of these flags is given, since they mean something only for an order list."""
    if given := [f"--{name.replace('_', '-')}" for name, value in values.items() if value not in (None, False, [])]:
        raise ConfiguratorError(f"{series(given)} can only go with --file.")
