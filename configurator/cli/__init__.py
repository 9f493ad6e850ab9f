"""The command line, a thin layer over the Python interface."""

import gc
import io
import os
import signal
import sys
from collections.abc import Callable
from typing import Annotated, Any, get_type_hints

import typer
from typer.core import TyperCommand, TyperGroup

from configurator.cli import (
    authoring,
    engineering,
    exit_codes,
    flags,
    learning,
    order_desk,
    parts,
    ranges,
    serve,
    terminal,
)
from configurator.errors import ConfiguratorError

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def _hide_types(command: Any, context: Any) -> None:
    """Keeps Python's type names out of a command's help.

    Typer prints the type of a flag that has no metavar, so a switch gets an empty one. It prints an argument's type
    whatever its metavar, so the arguments are described in the text above the table instead.
    """
    for parameter in command.get_params(context):
        if parameter.param_type_name == "argument":
            # With a new click, an old typer loses `parameter.help`, so the declaration is read.
            (declared,) = get_type_hints(command.callback, include_extras=True)[parameter.name].__metadata__
            command.help += f"\n\n{declared.metavar}: {declared.help}"
            parameter.hidden = True
        elif parameter.is_flag:
            parameter.metavar = ""


class _PlainHelpCommand(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _hide_types(self, ctx)
        super().format_help(ctx, formatter)


class _PlainHelpGroup(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _hide_types(self, ctx)
        super().format_help(ctx, formatter)


app = typer.Typer(
    cls=_PlainHelpGroup,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _add_commands(panel: str, **commands: Callable[..., None]) -> None:
    for name, function in commands.items():
        app.command(name, cls=_PlainHelpCommand, rich_help_panel=panel)(function)


_add_commands("Order desk", validate=order_desk.validate, bom=parts.bom, options=ranges.options, why=ranges.why)
_add_commands("The range", families=ranges.families, count=ranges.count, enumerate=ranges.list_variants)
_add_commands("Engineering", show=engineering.show, select=engineering.select)
_add_commands(
    "Editing rules", check=authoring.check, test=authoring.run_examples, diff=authoring.diff, fmt=authoring.fmt
)
_add_commands("Editing rules", learn=learning.learn, new=authoring.new, copy=authoring.copy)
_add_commands("In the browser", serve=serve.serve)


@app.callback(invoke_without_command=True)
def _start(
    root: flags.Root = None, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Check order codes, list every valid variant, and size a product, all from rule files."""
    if version:
        from importlib.metadata import version as installed

        print(f"configurator {installed('configurator')}")
        raise typer.Exit
    if root is not None:
        os.environ["CONFIGURATOR_ROOT"] = str(root)


def _decode_argument(argument: str) -> str:
    """Decodes an argument again if need be: in a C locale, Python may hand over the bytes of Ø undecoded."""
    if not _has_undecoded_bytes(argument) or os.path.exists(argument):
        return argument
    data = os.fsencode(argument)
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _has_undecoded_bytes(argument: str) -> bool:
    """Python keeps a byte that it cannot decode as one of these surrogates."""
    return any("\udc80" <= char <= "\udcff" for char in argument)


def _prepare_process() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", write_through=False)
    # Leaving by an exception lets a half-written file be cleared away.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(exit_codes.SIGNAL_BASE + number))
    # Starting numpy's threads takes longer than most commands, and nothing here multiplies matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Loading makes many small objects and no garbage, so it pays to look for garbage less often.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def _run_command() -> None:
    try:
        app([_decode_argument(argument) for argument in sys.argv[1:]], prog_name="configurator")
    finally:
        terminal.flush()
        # The process is about to end, so a last search for garbage would only cost time.
        gc.freeze()


def main() -> None:
    _prepare_process()
    try:
        _run_command()
    except ConfiguratorError as error:
        terminal.tell(str(error))
        sys.exit(exit_codes.CANNOT_ANSWER)
    except (OSError, MemoryError) as error:
        terminal.drop_output()
        terminal.tell(f"Cannot go on: {str(error) or 'the memory is full'}.")
        sys.exit(exit_codes.CANNOT_ANSWER)
