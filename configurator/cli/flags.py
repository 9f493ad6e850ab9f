"""The flags and arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

Root = Annotated[Path | None, typer.Option("--root", help="The folder that holds rules/ and catalog/.", metavar="DIR")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Family = Annotated[str | None, typer.Argument(help="A family's id. Without it: all families.", metavar="FAMILY")]
Choices = Annotated[
    list[str] | None, typer.Option("--set", help="Choose a value. May be repeated.", metavar="NAME=VALUE")
]
Column = Annotated[str | None, typer.Option(help="The column with the codes: its heading, letter or number.")]
Sheet = Annotated[str | None, typer.Option(help="The sheet with the codes.")]
