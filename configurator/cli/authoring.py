"""The commands for those who edit rule files."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

import configurator
from configurator import BrokenRulesError, Catalogue, ConfiguratorError, Diff, load
from configurator.cli import exit_codes, flags, terminal
from configurator.cli.input_files import open_seekable
from configurator.cli.verdict_text import verdict_lines
from configurator.files import roots
from configurator.files.roots import MAKER_FILE
from configurator.results import ExampleResult, FamilyDiff, Row
from configurator.wording import counted


def check(
    strict: Annotated[bool, typer.Option("--strict", help="Let a warning fail the check too.")] = False,
    json: flags.Json = False,
    root: flags.Root = None,
) -> None:
    """Find every mistake in the rule files and tables."""
    findings = configurator.check(root)
    for finding in findings:
        if json:
            terminal.say_json(finding.to_json())
        else:
            status = "failed" if finding.severity == "error" else "not_made"
            terminal.say(f"{finding}\n", status=status)
    errors = sum(finding.severity == "error" for finding in findings)
    warnings = len(findings) - errors
    summary = f"{counted(errors, 'error')}, {counted(warnings, 'warning')}" if findings else "No mistakes found"
    terminal.tell(f"{summary} in {roots.find_root(root)}.")
    faults = len(findings) if strict else errors
    raise typer.Exit(exit_codes.failure_if(faults > 0))


def run_examples(
    family: flags.Family = None, json: flags.Json = False, on: flags.On = None, root: flags.Root = None
) -> None:
    """Run the examples written in the rule files."""
    report = load(root).on(on).test(family)
    failed = [example for example in report.examples if not example.passed]
    if json:
        terminal.say_json(report.to_json())
    else:
        for example in failed:
            _say_failed(example)
        for rule in report.untested:
            terminal.say(f"{rule.file}:{rule.line}: no example breaks the rule {rule.rule}")
    total = len(report.examples)
    terminal.tell(f"{counted(total, 'example')}: {total - len(failed)} hold, {len(failed)} fail.")
    raise typer.Exit(exit_codes.failure_if(bool(failed)))


def _say_failed(example: ExampleResult) -> None:
    terminal.say(
        f"{example.file}:{example.line}: this example fails",
        f"  {example.text}",
        f"  {example.message}",
        status="failed",
    )


def diff(
    old: Annotated[
        str | None, typer.Argument(help="The older folder or git revision. Without it: HEAD.", metavar="OLD")
    ] = None,
    new: Annotated[
        str | None, typer.Argument(help="The newer one. Without it: your files as they are.", metavar="NEW")
    ] = None,
    orders: Annotated[
        str | None, typer.Option(help="List the orders in this file that the edit breaks or changes.", metavar="FILE")
    ] = None,
    column: flags.Column = None,
    sheet: flags.Sheet = None,
    on: Annotated[
        list[str] | None,
        typer.Option(help="Compare on this day only. Twice: the first day with the second.", metavar="DAY"),
    ] = None,
    json: flags.Json = False,
    root: flags.Root = None,
) -> None:
    """Show what an edit changes: codes, their meaning, spellings, figures, sizing and wording."""
    days = on or []
    if len(days) > 2:
        raise ConfiguratorError("Give --on once, or twice to compare two days.")
    # Two days are those of the working files, unless a version is named.
    before = _load_version(old if old or len(days) == 2 else "HEAD", root).on(days[0] if days else None)
    after = _load_version(new, root).on(days[-1] if days else None)
    if orders:
        with open_seekable(orders) as file:
            found = before.diff(after, orders=before.order_list(file, orders, column=column, sheet=sheet))
    else:
        found = before.diff(after)
    if json:
        terminal.say_json(found.to_json())
    else:
        terminal.say(*_diff_lines(found, with_orders=orders is not None))
    raise typer.Exit(exit_codes.failure_if(found.changed))


def _load_version(name: str | None, root: Path | None) -> Catalogue:
    """Loads the catalogue in a folder, at a git revision or, without a name, in the working files."""
    try:
        if name is None:
            return load(root)
        if Path(name).is_dir():
            return load(name)
        return load(roots.named_root(root) or Path(), revision=name)
    except BrokenRulesError as error:
        raise ConfiguratorError(f"In {name or 'the working files'}:\n{error}") from None


def fmt(
    files: Annotated[list[Path] | None, typer.Argument(help="Without any: all rule files.", metavar="FILE")] = None,
    check: Annotated[bool, typer.Option("--check", help="Write nothing; exit 1 if a file would change.")] = False,
    root: flags.Root = None,
) -> None:
    """Tidy the indents and spaces of rule files. Comments and meaning stay."""
    from configurator.authoring.formatting import format_files

    changed = format_files(roots.find_root(root), files or [], write=not check)
    verb = "would change" if check else "changed"
    for path in changed:
        terminal.say(f"{verb} {path}")
    raise typer.Exit(exit_codes.failure_if(check and bool(changed)))


def new(
    name: Annotated[str, typer.Argument(help="A short name for it, such as wall-shelf.", metavar="NAME")],
    root: flags.Root = None,
) -> None:
    """Create a small working family (a product line) to edit."""
    from configurator.authoring.starting import new_family

    written = new_family(roots.named_root(root) or Path(), name)
    terminal.say(*(f"wrote {path.as_posix()}" for path in written))


def copy(folder: Annotated[Path, typer.Argument(help="Where to put it.", metavar="FOLDER")]) -> None:
    """Copy the shipped catalogue out for editing."""
    from configurator.authoring.starting import copy_shipped

    written = copy_shipped(folder)
    terminal.say(f"wrote {counted(len(written), 'file')} to {folder}")


def _diff_lines(found: Diff, *, with_orders: bool) -> Iterator[str]:
    if not found.changed:
        yield _no_change_line(found)
    yield from (f"{MAKER_FILE}, {line}" for line in found.maker)
    for name, family in found.families.items():
        if family.changed or family.wording:
            yield from _family_lines(name, family)
    for dated in found.other_days:
        ends = [
            f"from {dated.first_day}" if dated.first_day else "",
            f"until {dated.last_day}" if dated.last_day else "",
        ]
        yield from _family_lines(f"{dated.family}, {' '.join(filter(None, ends))}", dated.diff)
    if with_orders:
        yield f"\n{counted(len(found.broken_orders), 'past order')} would break"
    for order in found.broken_orders:
        yield from verdict_lines(order.after, Row(order.row, [], order.after))
    if found.changed_orders:
        yield f"\n{counted(len(found.changed_orders), 'past order')} would mean something else, or get other figures"
    for changed in found.changed_orders:
        yield f"{changed.code}  row {changed.row}"
        yield from (f"  - {line}" for line in changed.changes)


def _no_change_line(found: Diff) -> str:
    if found.maker:
        return "no code or figure changes"
    return "only the wording changes" if any(each.wording for each in found.every_family) else "no change"


def _family_lines(name: str, family: FamilyDiff) -> Iterator[str]:
    counts = f"{name}: {counted(family.added, 'valid code')} added, {family.removed} removed"
    if not family.changed:
        yield f"{name}:"
    elif not family.is_counted:
        yield f"{name}: codes come or go, but they cannot be counted"
    else:
        yield counts if family.exact else f"{counts} at most"
    if family.on_request_added or family.on_request_removed:
        yield f"  on request: {family.on_request_added} added, {family.on_request_removed} removed"
    for line in family.declarations:
        yield f"  {line}"
    for change in family.changes:
        yield f"  {change.message} ({counted(change.count, 'code')}; rule {change.rule})"
    for difference in family.differences:
        count = f" ({counted(difference.count, 'code')})" if difference.count else ""
        yield f"  {difference.message}{count}"
    for line in family.tables:
        yield f"  {line}"
    for line in family.wording:
        yield f"  wording, {line}"
