"""The commands about a family's whole range."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from configurator import ConfiguratorError, Options, load
from configurator.cli import shared
from configurator.files import atomic
from configurator.library import Solver
from configurator.model.typed_values import pairs
from configurator.results import Field, WhyNot
from configurator.wording import counted, runs, series

Where = Annotated[str | None, typer.Option(help='Keep the variants that meet a condition: "weight <= 2 kg".')]
OnRequest = Annotated[bool, typer.Option("--include-on-request", help="Add the variants that the maker must confirm.")]
WhichSolver = Annotated[Solver, typer.Option(help="search lists with python-constraint alone, in its own order.")]


def families(json: shared.Json = False, root: shared.Root = None) -> None:
    """List the families, each with an example code."""
    found = load(root).families()
    if json:
        shared.say_json([each.to_json() for each in found])
    else:
        rows = [
            [each.id, each.title, "?" if each.count is None else str(each.count), (each.example or "")[:100]]
            for each in found
        ]
        shared.say(*shared.aligned([["family", "title", "variants", "example"], *rows], right=(2,)))


def count(
    family: shared.Family = None,
    choices: shared.Choices = None,
    where: Where = None,
    include_on_request: OnRequest = False,
    solver: WhichSolver = "tree",
    json: shared.Json = False,
    root: shared.Root = None,
) -> None:
    """Count the valid variants exactly, without listing them."""
    counts = load(root).counts(
        family, pairs(choices), where=where, include_on_request=include_on_request, solver=solver
    )
    if json:
        shared.say_json(counts)
    elif family is not None:
        shared.say(str(sum(counts.values())))
    else:
        shared.say(*shared.aligned([[name, str(number)] for name, number in counts.items()], right=(1,)))


def list_variants(
    family: shared.Family = None,
    choices: shared.Choices = None,
    where: Where = None,
    facts: Annotated[
        list[str] | None, typer.Option("--with", help="Add data sheet values as columns.", metavar="NAME,...")
    ] = None,
    limit: Annotated[int | None, typer.Option(min=0, help="Stop after this many.")] = None,
    format: Annotated[
        str | None, typer.Option(help="text, csv, jsonl or xlsx. Else the ending of --output decides.")
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write to this file.")] = None,
    include_on_request: OnRequest = False,
    solver: WhichSolver = "tree",
    root: shared.Root = None,
) -> None:
    """List the valid order codes, always in the same order."""
    ending = output.suffix.lower().lstrip(".") if output else ""
    export = load(root).export(
        family,
        pairs(choices),
        format=format or (ending if ending in ("csv", "jsonl", "xlsx") else "text"),
        facts=[name.strip() for each in facts or () for name in each.split(",") if name.strip()],
        where=where,
        include_on_request=include_on_request,
        solver=solver,
        limit=limit,
    )
    if export.format == "xlsx" and output is None and sys.stdout.isatty():
        raise ConfiguratorError("A workbook cannot be shown here. Name a file with --output.")
    with (
        atomic.replacing(output) if output else nullcontext(sys.stdout.buffer) as file,
        shared.progress("Variants", export.rows, output is None) as advance,
    ):
        try:
            file.writelines(export.chunks(advance))
        except OSError as error:
            if output:
                raise
            shared.drop_output_after(error)
    if output:
        shared.tell(f"Wrote {'the variants' if export.rows is None else counted(export.rows, 'variant')} to {output}.")


def options(
    family: Annotated[str, typer.Argument(help="A family's id.", metavar="FAMILY")],
    choices: shared.Choices = None,
    explain: Annotated[bool, typer.Option(help="Say why values are ruled out.")] = True,
    json: shared.Json = False,
    root: shared.Root = None,
) -> None:
    """Show what can still be chosen, and why the rest cannot."""
    catalogue = load(root)
    found = catalogue.options(family, pairs(choices), explain=explain)
    if json:
        shared.say_json(found.to_json())
    else:
        shared.say(*_option_lines(found, catalogue.fields(family)))


def _because(why: WhyNot) -> str:
    rules = dict.fromkeys(reason.rule for reason in why.rules)
    causes = [f"{name}={value}" for name, value in why.choices.items()]
    return (
        series([*causes, *([f"the rule{'s' * (len(rules) > 1)} {', '.join(rules)}"] if rules else [])]) or "many rules"
    )


def _option_lines(found: Options, fields: list[Field]) -> Iterator[str]:
    on_request = found.count_with_on_request - found.count
    yield counted(found.count, "valid variant") + (f", and {on_request} on request" if on_request else "")
    if found.conflict:
        yield f"{'Only on request' if on_request else 'In conflict'}: {_because(found.conflict)}"
        yield from (f"  - {reason.message}" for reason in found.conflict.rules)
    if found.repair and found.repair.give_up:
        yield f"Give up {series(found.repair.give_up)}. The nearest: {found.repair.message}"
    for field in fields if found.count_with_on_request else ():
        if field.values or field.name in found.on_request:
            yield from _field_lines(
                field,
                found.options.get(field.name, []),
                found.on_request.get(field.name, []),
                found.ruled_out.get(field.name, {}),
            )


def _field_lines(
    field: Field, valid: list[str], on_request: list[str], ruled_out: Mapping[str, WhyNot]
) -> Iterator[str]:
    def listed(values: list[str]) -> str:
        if field.unit:
            return f"{runs(values, list(field.values), str, ranges=True)} {field.unit}"
        return ", ".join(
            f"{value} ({meaning})" if (meaning := field.values.get(value, value)) != value else value
            for value in values
        )

    yield f"\n{field.name}" + (f" ({field.label})" if field.label != field.name else "")
    if valid:
        yield f"  open:        {listed(valid)}"
    if on_request:
        yield f"  on request:  {listed(on_request)}"
    causes: dict[str, list[str]] = {}
    for value, why in ruled_out.items():
        causes.setdefault(_because(why), []).append(value)
    for cause, values in causes.items():
        yield f"  ruled out:   {listed(values)}, by {cause}"
        yield f"               {ruled_out[values[0]].message}"
