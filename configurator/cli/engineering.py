"""The commands for data sheets and sizing."""

from collections.abc import Iterator
from typing import Annotated

import typer

from configurator import Catalogue, DataSheet, load
from configurator.cli import shared
from configurator.cli.order_desk import verdict_lines
from configurator.model.typed_values import pairs
from configurator.results import CheckResult
from configurator.wording import counted, series

Given = Annotated[
    list[str] | None, typer.Option("--given", help="What you know. May be repeated.", metavar="NAME=VALUE")
]
_MARKS = {"passed": "passed  ", "failed": "FAILED  ", "not_made": "NOT MADE"}


def show(
    code: Annotated[str, typer.Argument(help="An order code.", metavar="CODE")],
    more: Annotated[list[str] | None, typer.Argument(hidden=True)] = None,
    given: Given = None,
    json: shared.Json = False,
    root: shared.Root = None,
) -> None:
    """Print a code's data sheet. With --given, check it against a job."""
    sheet = load(root).show(code, pairs([*(given or ()), *(more or ())]))
    if json:
        shared.say_json(sheet.to_json())
    else:
        shared.say(*verdict_lines(sheet), *_sheet_lines(sheet), *_working(sheet), status=sheet.status)
    raise typer.Exit(
        int(sheet.status in ("invalid", "unknown") or any(each.status == "failed" for each in sheet.checks))
    )


def select(
    words: Annotated[
        list[str] | None, typer.Argument(help="A family's id. Without it: all families.", metavar="[FAMILY]")
    ] = None,
    given: Given = None,
    inputs: Annotated[bool, typer.Option("--inputs", help="List the inputs that can be given.")] = False,
    every: Annotated[
        bool, typer.Option("--all", help="Show every adequate size, not the two smallest of a family.")
    ] = False,
    working: Annotated[
        bool, typer.Option("--working", help="Show the checks of every candidate, not only the first.")
    ] = False,
    json: shared.Json = False,
    root: shared.Root = None,
) -> None:
    """Find the smallest adequate variants for a job. Without --given, list the inputs."""
    catalogue = load(root)
    words = words or []
    family = words.pop(0) if words and "=" not in words[0] else None
    known = pairs([*(given or ()), *words])
    if inputs or not known:
        _list_inputs(catalogue, family, json)
        return
    found = catalogue.select(known, family, per_family=None if every else 2)
    if json:
        shared.say_json(found.to_json())
    elif found.candidates:
        rows = [
            [f"{at}.", each.code or "", each.family or "", _standing(each)]
            for at, each in enumerate(found.candidates, 1)
        ]
        shared.say(*shared.aligned(rows))
        for at, sheet in enumerate(found.candidates[: None if working else 1], 1):
            shared.say("", f"{at}. {sheet.code}  {sheet.title}", *_working(sheet))
        notes: dict[str, list[str]] = {}
        for at, sheet in enumerate(found.candidates, 1):
            for note in sheet.notes:
                notes.setdefault(note.message, []).append(str(at))
        shared.say("", *(f"Note on {series(numbers)}: {message}" for message, numbers in notes.items()))
    else:
        shared.say("Nothing fits." + (" The closest are:" if found.closest else ""))
        for sheet in found.closest:
            failed = (line for check in sheet.checks if check.status == "failed" for line in _check_lines(check, set()))
            shared.say("", f"{sheet.code}  {sheet.title}", *failed)
        shared.say(*(f"\n{name}: {obstacle}" for name, obstacle in found.obstacles.items()))
    raise typer.Exit(0 if found.candidates else 1)


def _list_inputs(catalogue: Catalogue, family: str | None, json: bool) -> None:
    accepted = {name: catalogue.inputs(name) for name in ([family] if family else catalogue.titles)}
    if json:
        shared.say_json({"inputs": {name: [field.to_json() for field in fields] for name, fields in accepted.items()}})
        return
    sized = [name for name, fields in accepted.items() if fields]
    rows = []
    for field in {field.name: field for fields in accepted.values() for field in fields}.values():
        takers = [name for name in sized if field in accepted[name]]
        only = f" [{series(takers)}]" if len(takers) < len(sized) else ""
        rows.append(
            [field.name, field.unit, field.label + only + (f": {', '.join(field.values)}" if field.values else "")]
        )
    shared.say(*(shared.aligned(rows) or ["There are no inputs for sizing here."]))


def _standing(sheet: DataSheet) -> str:
    not_made = sum(check.status == "not_made" for check in sheet.checks)
    checks = (
        f"{len(sheet.checks) - not_made} passed, {not_made} NOT MADE"
        if not_made
        else f"all {len(sheet.checks)} checks passed"
    )
    return checks + (f"; {counted(sheet.alternative_count, 'near twin')}" if sheet.alternative_count else "")


def _sheet_lines(sheet: DataSheet) -> Iterator[str]:
    if sheet.parts:
        yield f"\n{sheet.title}"
        yield from shared.aligned(
            [["", part.text.strip(), part.label, part.meaning] for part in sheet.parts if part.option]
        )
    width = min(44, max((len(figure.label) for figure in sheet.data.values()), default=0))
    yield from [""] if sheet.data else []
    for figure in sheet.data.values():
        yield f"  {figure.label:<{width}}  {figure.text:<16}  {f'[{figure.source}]' if figure.source else ''}".rstrip()
        yield from (f"      {remark}" for remark in figure.remarks)


def _check_lines(check: CheckResult, shown: set[str]) -> Iterator[str]:
    yield f"  {_MARKS[check.status]}  {check.message}" + (f" [{check.source}]" if check.source else "")
    margin = "" if check.margin is None else f", margin {check.margin:+g} %"
    yield f"            {check.formula}: {check.numbers}{margin}" + (f", {check.reason}" if check.reason else "")
    yield from (f"              {step}" for step in check.steps if step not in shown and not step.endswith("(assumed)"))
    shown.update(check.steps)


def _working(sheet: DataSheet) -> Iterator[str]:
    yield from [""] if sheet.checks else []
    shown: set[str] = set()
    for check in sheet.checks:
        yield from _check_lines(check, shown)
    if sheet.sides_swapped:
        yield "  Sides swapped: what you gave for side 1 is on side 2 of this code."
    if sheet.assumed:
        yield f"  Assumed: {'; '.join(f'{name} = {text}' for name, text in sheet.assumed.items())}"
    if sheet.unused:
        yield f"  Not read by this family's procedure: {series(sheet.unused)}"
    if sheet.alternatives:
        yield f"  Near twins: {series(sheet.alternatives)}" + (
            ", and more" if sheet.alternative_count > len(sheet.alternatives) else ""
        )
