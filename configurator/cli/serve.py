"""The command that starts the web application."""

from typing import Annotated

import typer

from configurator.cli import flags, terminal


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")] = 8000,
    edit: Annotated[
        bool, typer.Option("--edit", help="Open the workbench, to change the rules in the browser. Loopback only.")
    ] = False,
    workers: Annotated[int, typer.Option(min=1, max=64, help="Processes that answer requests.")] = 1,
    root: flags.Root = None,
) -> None:
    """Start the web application and the HTTP API."""
    from configurator.web.server import run

    run(root, host, port, edit, workers, terminal.tell)
