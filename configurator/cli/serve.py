"""The command that starts the web application."""

from pathlib import Path
from typing import Annotated

import typer

from configurator.cli import flags, terminal
from configurator.files.roots import find_root, named_root


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.", metavar="ADDRESS")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.", metavar="NUMBER")] = 8000,
    edit: Annotated[
        bool,
        typer.Option(
            "--edit", help="Open the workbench, to start or change families in the browser. Only from this computer."
        ),
    ] = False,
    workers: Annotated[int, typer.Option(min=1, max=64, help="Processes that answer requests.", metavar="NUMBER")] = 1,
    base_path: Annotated[
        str, typer.Option(help="The path under which a proxy shows the pages, such as /configurator.", metavar="PREFIX")
    ] = "",
    allow_origin: Annotated[
        list[str] | None,
        typer.Option(
            help="A site that may frame the pages and call the API, such as https://shop.example. May be repeated.",
            metavar="SITE",
        ),
    ] = None,
    access_log: Annotated[bool, typer.Option("--access-log", help="Print a line for each request.")] = False,
    root: flags.Root = None,
) -> None:
    """Start the web application and the HTTP API."""
    from configurator.web.server import run
    from configurator.web.settings import Settings, read_base_path, read_origins

    # The workbench can start a root, so it never falls back on the shipped catalogue.
    folder = (named_root(root) or Path.cwd()) if edit else find_root(root)
    settings = Settings(str(folder.resolve()), host, edit, read_base_path(base_path), read_origins(allow_origin or ()))
    run(settings, port, workers, access_log, terminal.tell)
