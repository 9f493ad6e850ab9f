"""The command that writes families from an article list."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import configurator
from configurator import ConfiguratorError
from configurator.cli import exit_codes, flags, terminal
from configurator.cli.input_files import STANDARD_INPUT, open_seekable
from configurator.files import roots
from configurator.wording import counted

if TYPE_CHECKING:
    from configurator.learning.report import Learnt, LearntFamily, LearntField, RowNote

_MOST_SLIPS = 30


def learn(
    file: Annotated[str, typer.Argument(help="Text, CSV, a workbook, or - for standard input.", metavar="FILE")],
    name: Annotated[
        str, typer.Option("--name", help="A short name for the family, such as ball-valve.", metavar="NAME")
    ],
    column: flags.Column = None,
    sheet: flags.Sheet = None,
    pattern: Annotated[
        list[str] | None,
        typer.Option(help='The cuts, as "AB-{size}{kind:2}[-X]" or "AB-20|MS". May be repeated.', metavar="PATTERN"),
    ] = None,
    sample: Annotated[
        bool, typer.Option("--sample", help="The list shows what was sold, not all that is made.")
    ] = False,
    label: Annotated[
        list[str] | None, typer.Option(help="Rename an option or a fact. May be repeated.", metavar="NAME=LABEL")
    ] = None,
    unit: Annotated[
        list[str] | None, typer.Option(help="Give one its unit. May be repeated.", metavar="NAME=UNIT")
    ] = None,
    ignore: Annotated[
        list[str] | None, typer.Option(help="A column to leave out. May be repeated.", metavar="COLUMN")
    ] = None,
    encoding: flags.Encoding = None,
    separator: flags.Separator = None,
    decimal: flags.Decimal = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print the report, and write nothing.")] = False,
    json: flags.Json = False,
    root: flags.Root = None,
) -> None:
    """Write a family from a list of its articles."""
    folder = roots.named_root(root) or Path()
    with open_seekable(file) as source:
        learnt = configurator.learn(
            source,
            "standard input" if file == STANDARD_INPUT else file,
            name=name,
            root=folder,
            column=column,
            sheet=sheet,
            patterns=pattern or (),
            sample=sample,
            labels=_pairs("label", label or []),
            units=_pairs("unit", unit or []),
            ignore=ignore or (),
            encoding=encoding,
            separator=separator,
            decimal=decimal,
            write=not dry_run,
        )
    if json:
        terminal.say_json(learnt.to_json())
    else:
        terminal.say(*_report_lines(learnt))
        terminal.say(
            *(f"{'would write' if dry_run else 'wrote'} {(folder / path).as_posix()}" for path in learnt.files)
        )
    for note in learnt.notes:
        terminal.tell(note)
    rows = sum(family.rows for family in learnt.families)
    terminal.tell(f"{counted(rows, 'code')} learnt, {counted(len(learnt.set_aside), 'row')} set aside.")
    raise typer.Exit(exit_codes.failure_if(bool(learnt.set_aside)))


def _pairs(flag: str, given: list[str]) -> dict[str, str]:
    if wrong := [each for each in given if "=" not in each]:
        raise ConfiguratorError(f"--{flag} takes a name from the report, an = and the {flag}, not {wrong[0][:80]}.")
    return {name.strip(): text for name, _, text in (each.partition("=") for each in given)}


def _report_lines(learnt: "Learnt") -> Iterator[str]:
    for family in learnt.families:
        yield from _family_lines(family)
    yield from _row_lines("Looks like a slip in the list:", learnt.slips[:_MOST_SLIPS])
    if len(learnt.slips) > _MOST_SLIPS:
        yield f"  and {len(learnt.slips) - _MOST_SLIPS} more, which --json lists"
    yield from _row_lines("Set aside:", learnt.set_aside)


def _family_lines(family: "LearntFamily") -> Iterator[str]:
    yield f"{family.id}: {family.pattern or 'the article number is the code'}"
    yield from (f"  option  {_named(field)}: {field.summary}" for field in family.options)
    yield from (f"  rule    {sentence}" for sentence in family.rules)
    yield from (
        f"  fact    {_named(field)}{f' in {field.unit}' * bool(field.unit)} {field.summary}" for field in family.facts
    )
    yield from (f"  added   {sentence}" for sentence in family.added)
    yield from (f"  doubt   {sentence}" for sentence in family.doubts)
    if family.is_badly_cut:
        example = "|".join(cut.text for cut in family.shown[0].cuts)
        yield f'          To show them, move the bars in: --pattern "|{example}"'
    if family.added:
        yield f"  proved  All {family.rows} codes of the list are valid, and {family.valid} in all."
    else:
        yield f"  proved  The valid codes are exactly the {family.rows} of the list, each with its figures."


def _named(field: "LearntField") -> str:
    return field.name if field.label.lower() == field.name.replace("_", " ") else f'{field.name} "{field.label}"'


def _row_lines(title: str, notes: Sequence["RowNote"]) -> Iterator[str]:
    yield from [title] if notes else []
    for note in notes:
        place = ", ".join(filter(None, [f"row {note.row}" if note.row else "", note.code]))
        yield f"  {place}: {note.message}"
