"""What an edit does to the codes that can be ordered."""

from collections.abc import Iterator

from configurator.authoring.diff_alignment import Alignment
from configurator.authoring.diff_rules import rule_changes
from configurator.authoring.diff_spellings import spelling_changes
from configurator.authoring.diff_tables import table_changes
from configurator.codes.printer import print_code
from configurator.library import Library, Tools
from configurator.model.values import Values
from configurator.orders.lists.order_list import OrderList
from configurator.orders.validate import validate
from configurator.ranges.listing import Range, codes
from configurator.results import BrokenOrder, FamilyDiff

MAX_CODES_HELD = 3_000_000
MAX_CODES_LISTED = 30_000_000


def diff_families(old: Library, new: Library) -> dict[str, FamilyDiff]:
    return {name: _diff_of(name, old, new) for name in sorted({*old.entries, *new.entries})}


def broken_orders(orders: OrderList, new: Library) -> Iterator[BrokenOrder]:
    """`orders` is read with the old rules."""
    for row in orders.rows(suggest=False):
        before = row.verdict
        if not before or before.status not in ("valid", "on_request"):
            continue
        if validate(new, before.input, suggest=False).status not in ("valid", before.status):
            yield BrokenOrder(row.number, before.status, validate(new, before.input))


def _diff_of(name: str, old: Library, new: Library) -> FamilyDiff:
    if name not in old.entries:
        return FamilyDiff(added=_valid(new.tools(name)), declarations=("family added",))
    if name not in new.entries:
        return FamilyDiff(removed=_valid(old.tools(name)), declarations=("family removed",))
    if old.entries[name].fingerprint == new.entries[name].fingerprint:
        return FamilyDiff()
    return _diff_of_versions(old.tools(name), new.tools(name))


def _valid(tools: Tools) -> int:
    return tools.engine.valid().total


def _diff_of_versions(old: Tools, new: Tools) -> FamilyDiff:
    forward, backward = Alignment(old, new), Alignment(new, old)
    is_spelt_alike = forward.is_spelt_alike() and backward.is_spelt_alike()
    found = _counted_together(forward, backward) if is_spelt_alike else _compared_as_text(old, new)
    declarations = [f"option {name} removed" for name in forward.only_ours]
    declarations += [f"option {name} added" for name in forward.only_theirs]
    if not is_spelt_alike and (found.added or found.removed):
        declarations.append(_respelling(forward))
    found.declarations = (*declarations, *spelling_changes(old.family, new.family))
    found.tables = tuple(table_changes(old.family, new.family))
    if found.added or found.removed or found.on_request_added or found.on_request_removed:
        found.changes = (*rule_changes(forward, ours_is_old=True), *rule_changes(backward, ours_is_old=False))
    return found


def _counted_together(forward: Alignment, backward: Alignment) -> FamilyDiff:
    common = forward.kept(ours_on_request=False, theirs_on_request=False)
    return FamilyDiff(
        added=_valid(forward.theirs) - common,
        removed=_valid(forward.ours) - common,
        on_request_added=_on_request_only_in_ours(backward),
        on_request_removed=_on_request_only_in_ours(forward),
    )


def _on_request_only_in_ours(alignment: Alignment) -> int:
    """How many of our variants on request the other version does not have at all."""
    orderable = alignment.ours.engine.orderable().total
    orderable_lost = orderable - alignment.kept(ours_on_request=True, theirs_on_request=True)
    valid_lost = _valid(alignment.ours) - alignment.kept(ours_on_request=False, theirs_on_request=True)
    return orderable_lost - valid_lost


def _compared_as_text(old: Tools, new: Tools) -> FamilyDiff:
    """For codes that are put together differently. Where they are too many to list, none is taken to be common."""
    smaller, larger = sorted((old, new), key=_valid)
    is_exact = _valid(smaller) <= MAX_CODES_HELD and _valid(larger) <= MAX_CODES_LISTED
    common = 0
    if is_exact:
        held = set(codes([Range(smaller, {})]))
        common = len(held.intersection(codes([Range(larger, {})])))
    return FamilyDiff(added=_valid(new) - common, removed=_valid(old) - common, exact=is_exact)


def _respelling(alignment: Alignment) -> str:
    """With the first code as an example, if it is still made and has changed."""
    first = next(alignment.ours.engine.valid().each({}, size=1), None)
    counterpart = _counterpart(alignment, first) if first else None
    if first and counterpart:
        was, now = print_code(alignment.ours.family, first), print_code(alignment.theirs.family, counterpart)
        if was != now:
            return f"the code is spelt differently: {was} is now {now}"
    return "the code is spelt differently"


def _counterpart(alignment: Alignment, variant: Values) -> Values | None:
    """A variant of theirs whose values are spelt like those of this one of ours."""
    theirs = alignment.theirs.engine.valid()
    choices: Values = {}
    for their_name, our_name in alignment.partners.items():
        text = alignment.ours.family.options[our_name].spell(variant[our_name])
        option = alignment.theirs.family.options[their_name]
        by_spelling = {option.spell(value): value for value in theirs.domains[their_name]}
        if text in by_spelling:
            choices[their_name] = by_spelling[text]
    return theirs.one(choices)
