"""The commands for those who edit rule files."""

from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

import configurator
from configurator import BrokenRulesError, Catalogue, ConfiguratorError, Diff, load
from configurator.cli import shared
from configurator.cli.order_desk import verdict_lines
from configurator.files import roots
from configurator.wording import counted


def check(
    strict: Annotated[bool, typer.Option("--strict", help="Let a warning fail the check too.")] = False,
    json: shared.Json = False,
    root: shared.Root = None,
) -> None:
    """Find every mistake in the rule files and tables."""
    findings = configurator.check(root)
    for finding in findings:
        if json:
            shared.say_json(finding.to_json())
        else:
            shared.say(f"{finding}\n", status="failed" if finding.severity == "error" else "not_made")
    errors = sum(finding.severity == "error" for finding in findings)
    summary = f"{counted(errors, 'error')}, {counted(len(findings) - errors, 'warning')}"
    shared.tell(f"{summary if findings else 'No mistakes found'} in {roots.find_root(root)}.")
    raise typer.Exit(int(bool(errors or (strict and findings))))


def run_examples(family: shared.Family = None, json: shared.Json = False, root: shared.Root = None) -> None:
    """Run the examples written in the rule files."""
    report = load(root).test(family)
    failed = [example for example in report.examples if not example.passed]
    if json:
        shared.say_json(report.to_json())
    else:
        for each in failed:
            shared.say(
                f"{each.file}:{each.line}: this example fails", f"  {each.text}", f"  {each.message}", status="failed"
            )
        for rule in report.untested:
            shared.say(f"{rule.file}:{rule.line}: no example breaks the rule {rule.rule}")
    shared.tell(
        f"{counted(len(report.examples), 'example')}: {len(report.examples) - len(failed)} hold, {len(failed)} fail."
    )
    raise typer.Exit(int(bool(failed)))


def diff(
    old: Annotated[str, typer.Argument(help="A root or a git revision.", metavar="[OLD]")] = "HEAD",
    new: Annotated[str | None, typer.Argument(help="Likewise. Without it: the working files.", metavar="[NEW]")] = None,
    orders: Annotated[
        str | None, typer.Option(help="List the orders in this file that the edit breaks.", metavar="FILE")
    ] = None,
    column: shared.Column = None,
    sheet: shared.Sheet = None,
    json: shared.Json = False,
    root: shared.Root = None,
) -> None:
    """Show what an edit does to the codes that can be ordered."""
    before, after = _side(old, root), _side(new, root)
    with shared.opened(orders) if orders else nullcontext() as file:
        listed = before.order_list(file, orders or "", column=column, sheet=sheet) if file else None
        found = before.diff(after, orders=listed)
    if json:
        shared.say_json(found.to_json())
    else:
        shared.say(*_diff_lines(found, orders is not None))
    raise typer.Exit(int(found.changed))


def _side(name: str | None, root: Path | None) -> Catalogue:
    try:
        if name is None:
            return load(root)
        if Path(name).is_dir():
            return load(name)
        return load(roots.named_root(root) or Path(), revision=name)
    except BrokenRulesError as error:
        raise ConfiguratorError(f"In {name or 'the working files'}:\n{error}") from None


def _diff_lines(found: Diff, with_orders: bool) -> Iterator[str]:
    if not found.changed:
        yield "no change"
    for name, family in found.families.items():
        if not family.changed:
            continue
        yield f"{name}: {counted(family.added, 'valid code')} added, {family.removed} removed" + (
            "" if family.exact else " at most"
        )
        if family.on_request_added or family.on_request_removed:
            yield f"  on request: {family.on_request_added} added, {family.on_request_removed} removed"
        yield from (f"  {line}" for line in family.declarations)
        yield from (f"  {each.message} ({counted(each.count, 'code')}; rule {each.rule})" for each in family.changes)
        yield from (f"  {line}" for line in family.tables)
    if with_orders:
        yield f"\n{counted(len(found.broken_orders), 'past order')} would break"
    for order in found.broken_orders:
        yield from verdict_lines(order.after, order.row)


def fmt(
    files: Annotated[
        list[Path] | None, typer.Argument(help="Without any: all of the root.", metavar="[FILE]...")
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Write nothing; exit 1 if a file would change.")] = False,
    root: shared.Root = None,
) -> None:
    """Lay rule files out in the one style. Comments and meaning stay."""
    from configurator.authoring.formatting import format_files

    changed = format_files(roots.find_root(root), files or [], write=not check)
    for path in changed:
        shared.say(f"{'would change' if check else 'changed'} {path}")
    raise typer.Exit(int(check and bool(changed)))


def new(
    name: Annotated[str, typer.Argument(help="The family's id.", metavar="NAME")], root: shared.Root = None
) -> None:
    """Start a family that works as it is, and a root if there is none."""
    from configurator.authoring.starting import new_family

    shared.say(*(f"wrote {path.as_posix()}" for path in new_family(roots.named_root(root) or Path(), name)))


def copy(folder: Annotated[Path, typer.Argument(help="Where to put it.", metavar="FOLDER")]) -> None:
    """Copy the shipped catalogue out for editing."""
    from configurator.authoring.starting import copy_shipped

    shared.say(f"wrote {counted(len(copy_shipped(folder)), 'file')} to {folder}")
