"""The commands about a family's whole range."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from configurator import ConfiguratorError, load
from configurator.cli import flags, terminal
from configurator.cli.layout import align
from configurator.cli.options_text import option_lines, why_lines
from configurator.files import atomic
from configurator.library import Solver
from configurator.model.typed_values import parse_settings
from configurator.results import FamilySummary
from configurator.wording import counted

if TYPE_CHECKING:
    from configurator.ranges.export import Export

OneFamily = Annotated[str, typer.Argument(help="A product line, as the families command names it.", metavar="FAMILY")]
Where = Annotated[
    str | None, typer.Option(help='Keep the variants that meet a condition: "weight <= 2 kg".', metavar="CONDITION")
]
OnRequest = Annotated[bool, typer.Option("--include-on-request", help="Add the variants that the maker must confirm.")]
WhichSolver = Annotated[Solver, typer.Option(help="search is slower, but copes with very large rules.")]
_LONGEST_EXAMPLE = 100


def families(json: flags.Json = False, on: flags.On = None, root: flags.Root = None) -> None:
    """List the families, each with an example code."""
    found = load(root).on(on).families()
    if json:
        terminal.say_json([each.to_json() for each in found])
    else:
        header = ["family", "title", "variants", "example"]
        rows = [_family_row(each) for each in found]
        terminal.say(*align([header, *rows], right=(header.index("variants"),)))


def _family_row(family: FamilySummary) -> list[str]:
    variants = "?" if family.count is None else str(family.count)
    example = family.example or ""
    return [family.id, family.title, variants, example[:_LONGEST_EXAMPLE]]


def count(
    family: flags.Family = None,
    choices: flags.Choices = None,
    where: Where = None,
    include_on_request: OnRequest = False,
    solver: WhichSolver = "tree",
    json: flags.Json = False,
    on: flags.On = None,
    root: flags.Root = None,
) -> None:
    """Count the valid variants exactly, without listing them."""
    catalogue = load(root).on(on)
    counts = catalogue.counts(
        family, parse_settings(choices), where=where, include_on_request=include_on_request, solver=solver
    )
    _tell_guesses(catalogue.guesses(family, where=where))
    if json:
        terminal.say_json(counts)
    elif family is not None:
        terminal.say(str(sum(counts.values())))
    else:
        rows = [[name, str(number)] for name, number in counts.items()]
        terminal.say(*align(rows, right=(1,)))


def list_variants(
    family: flags.Family = None,
    choices: flags.Choices = None,
    where: Where = None,
    facts: Annotated[
        list[str] | None, typer.Option("--with", help="Add data sheet values as columns.", metavar="NAME,...")
    ] = None,
    bom: Annotated[bool, typer.Option("--bom", help="Add each variant's parts as columns.")] = False,
    sort: Annotated[str | None, typer.Option(help="List by a data sheet value, least first.", metavar="FACT")] = None,
    descending: Annotated[bool, typer.Option("--descending", help="With --sort, list the greatest first.")] = False,
    limit: Annotated[int | None, typer.Option(min=0, help="Stop after this many.", metavar="NUMBER")] = None,
    format: Annotated[
        str | None,
        typer.Option(help="text, csv, jsonl or xlsx. Else the ending of --output decides.", metavar="FORMAT"),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write to this file.", metavar="FILE")] = None,
    include_on_request: OnRequest = False,
    solver: WhichSolver = "tree",
    on: flags.On = None,
    root: flags.Root = None,
) -> None:
    """List the valid order codes, always in the same order."""
    catalogue = load(root).on(on)
    export = catalogue.export(
        family,
        parse_settings(choices),
        format=format or _format_by_ending(output),
        facts=_fact_names(facts or []),
        where=where,
        include_on_request=include_on_request,
        solver=solver,
        limit=limit,
        bom=bom,
        sort=sort,
        descending=descending,
    )
    _tell_guesses(catalogue.guesses(family, where=where, facts=_fact_names([*(facts or []), sort or ""])))
    if output is None:
        _print_export(export)
    else:
        _save_export(export, output)


def _tell_guesses(guesses: list[str]) -> None:
    for guess in guesses:
        terminal.tell(guess)


def _format_by_ending(output: Path | None) -> str:
    ending = output.suffix.lower().lstrip(".") if output else ""
    return ending if ending in ("csv", "jsonl", "xlsx") else "text"


def _fact_names(lists: list[str]) -> list[str]:
    """--with may be repeated, and each may hold several names with commas between."""
    names = [name.strip() for each in lists for name in each.split(",")]
    return [name for name in names if name]


def _print_export(export: "Export") -> None:
    if export.format == "xlsx" and sys.stdout.isatty():
        raise ConfiguratorError("A workbook cannot be shown here. Name a file with --output.")
    with terminal.progress_bar("Variants", export.rows, prints_results=True) as advance:
        terminal.say_bytes(export.chunks(advance))


def _save_export(export: "Export", output: Path) -> None:
    with (
        atomic.replacing(output) as file,
        terminal.progress_bar("Variants", export.rows, prints_results=False) as advance,
    ):
        written = 0

        def note(rows: int) -> None:
            nonlocal written
            written += rows
            advance(rows)

        file.writelines(export.chunks(note))
    terminal.tell(f"Wrote {counted(written, 'variant')} to {output}.")


def options(
    family: OneFamily,
    choices: flags.Choices = None,
    explain: Annotated[bool, typer.Option(help="Say why values are ruled out.")] = True,
    facts: Annotated[
        list[str] | None,
        typer.Option("--with", help="Add the least and greatest of data sheet values.", metavar="NAME,..."),
    ] = None,
    json: flags.Json = False,
    on: flags.On = None,
    root: flags.Root = None,
) -> None:
    """Show what can still be chosen, and why the rest cannot."""
    catalogue = load(root).on(on)
    found = catalogue.options(family, parse_settings(choices), explain=explain, facts=_fact_names(facts or []))
    if json:
        terminal.say_json(found.to_json())
    else:
        terminal.say(*option_lines(found, catalogue.fields(family)))


def why(
    family: OneFamily,
    asked: Annotated[str, typer.Argument(help="The value in question.", metavar="NAME=VALUE")],
    choices: flags.Choices = None,
    json: flags.Json = False,
    on: flags.On = None,
    root: flags.Root = None,
) -> None:
    """Say why one value does not go with the choices."""
    ((name, value),) = parse_settings([asked]).items()
    found = load(root).on(on).why(family, name, value, parse_settings(choices))
    if json:
        terminal.say_json(found.to_json())
    else:
        terminal.say(*why_lines(found))
