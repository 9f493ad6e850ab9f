"""The commands for data sheets and sizing."""

from typing import Annotated

import typer

from configurator import Catalogue, DataSheet, load
from configurator.cli import exit_codes, flags, terminal
from configurator.cli.layout import wrap
from configurator.cli.selection_text import candidate_lines, input_lines, nothing_fits_lines
from configurator.cli.sheet_text import advice_lines, check_summary, sheet_lines, working_lines
from configurator.cli.verdict_text import verdict_lines
from configurator.model.typed_values import parse_settings

Given = Annotated[
    list[str] | None, typer.Option("--given", help="What you know. May be repeated.", metavar="NAME=VALUE")
]
_SIZES_PER_FAMILY = 2


def show(
    code: Annotated[str, typer.Argument(help="An order code.", metavar="CODE")],
    more: Annotated[
        list[str] | None, typer.Argument(help="Optional, and the same as --given.", metavar="NAME=VALUE")
    ] = None,
    given: Given = None,
    json: flags.Json = False,
    on: flags.On = None,
    root: flags.Root = None,
) -> None:
    """Print a code's data sheet. With --given, check whether it suits your application."""
    sheet = load(root).on(on).show(code, parse_settings([*(given or ()), *(more or ())]))
    if json:
        terminal.say_json(sheet.to_json())
    else:
        terminal.say(*verdict_lines(sheet), *sheet_lines(sheet), *_job_lines(sheet), status=sheet.status)
    raise typer.Exit(exit_codes.failure_if(_is_unfit(sheet)))


def _job_lines(sheet: DataSheet) -> list[str]:
    if not sheet.checks and not sheet.unused:
        return []
    return ["", *wrap(f"For this job: {check_summary(sheet)}"), *advice_lines(sheet), "", *working_lines(sheet)]


def _is_unfit(sheet: DataSheet) -> bool:
    return sheet.status in ("invalid", "unknown") or any(check.status == "failed" for check in sheet.checks)


def select(
    words: Annotated[
        list[str] | None,
        typer.Argument(
            help="A product line, as the families command names it. Without it: all families.", metavar="FAMILY"
        ),
    ] = None,
    given: Given = None,
    inputs: Annotated[bool, typer.Option("--inputs", help="List the inputs that can be given.")] = False,
    every: Annotated[
        bool, typer.Option("--all", help="Show every adequate size, not the two smallest of a family.")
    ] = False,
    working: Annotated[
        bool, typer.Option("--working", help="Show the checks of every candidate, not only the first.")
    ] = False,
    json: flags.Json = False,
    on: flags.On = None,
    root: flags.Root = None,
) -> None:
    """Find the smallest adequate variants for your application. Without --given, list the inputs."""
    catalogue = load(root).on(on)
    words = words or []
    # The first word may name a family. The others are inputs, as after --given.
    starts_with_family = bool(words) and "=" not in words[0]
    family = words.pop(0) if starts_with_family else None
    known = parse_settings([*(given or ()), *words])
    if inputs or not known:
        _list_inputs(catalogue, family, json)
        return
    found = catalogue.select(known, family, per_family=None if every else _SIZES_PER_FAMILY)
    if json:
        terminal.say_json(found.to_json())
    elif found.candidates:
        terminal.say(*candidate_lines(found, all_working=working))
    else:
        terminal.say(*nothing_fits_lines(found))
    raise typer.Exit(exit_codes.for_statuses([found.candidates[0].status]) if found.candidates else exit_codes.FAILURE)


def _list_inputs(catalogue: Catalogue, family: str | None, json: bool) -> None:
    families = [family] if family else catalogue.titles
    accepted = {name: catalogue.inputs(name) for name in families}
    if json:
        described = {name: [field.to_json() for field in fields] for name, fields in accepted.items()}
        terminal.say_json({"inputs": described})
    else:
        terminal.say(*input_lines(accepted))
