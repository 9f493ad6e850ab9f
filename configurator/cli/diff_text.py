"""What an edit changes, as lines of text."""

from collections.abc import Iterator

from configurator import Diff
from configurator.cli.verdict_text import verdict_lines
from configurator.files.roots import MAKER_FILE
from configurator.results import FamilyDiff, Row
from configurator.wording import counted


def diff_lines(found: Diff, *, with_orders: bool) -> Iterator[str]:
    if not found.changed:
        yield _nothing_that_counts(found)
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


def _nothing_that_counts(found: Diff) -> str:
    if found.maker:
        return "no code or figure changes"
    return "only the wording changes" if any(each.wording for each in found.every_family) else "no change"


def _family_lines(name: str, family: FamilyDiff) -> Iterator[str]:
    counts = f"{name}: {counted(family.added, 'valid code')} added, {family.removed} removed"
    if not family.changed:
        yield f"{name}:"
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
