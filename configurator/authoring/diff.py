"""What an edit does to the codes that can be ordered."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from configurator.authoring.diff_alignment import Overlay
from configurator.codes.printer import print_code
from configurator.engine.solving import Condition
from configurator.engine.space import Space
from configurator.library import Tools, Workbench
from configurator.model.family import Family, Rule, takes_effect
from configurator.model.tables import Table
from configurator.model.values import Values
from configurator.orders.order_lists import OrderList
from configurator.orders.validate import validate
from configurator.ranges.listing import Range
from configurator.results import BrokenOrder, Change, FamilyDiff
from configurator.wording import runs

MAX_LISTED = 3_000_000
_LINES_A_RULE = 12
_LINES_A_TABLE = 20
_STEPS_A_RULE = 1500

Pattern = tuple[tuple[str, tuple[Any, ...]], ...]
"""Some options, each with the values that it may have."""


def diff_families(old: Workbench, new: Workbench) -> dict[str, FamilyDiff]:
    before, after = old.library.entries, new.library.entries
    found = {}
    for name in sorted({*before, *after}):
        if name not in before:
            found[name] = FamilyDiff(added=new.tools(name).compiled.space().tree.total, declarations=("family added",))
        elif name not in after:
            found[name] = FamilyDiff(
                removed=old.tools(name).compiled.space().tree.total, declarations=("family removed",)
            )
        elif before[name].fingerprint == after[name].fingerprint:
            found[name] = FamilyDiff()
        else:
            found[name] = _diff_family(old.tools(name), new.tools(name))
    return found


def broken_orders(orders: OrderList, new: Workbench) -> Iterator[BrokenOrder]:
    """`orders` is read with the old rules."""
    for row in orders.rows(suggest=False):
        before = row.verdict
        if not before or before.status not in ("valid", "on_request"):
            continue
        if validate(new, before.input, suggest=False).status not in ("valid", before.status):
            yield BrokenOrder(row.number, before.status, validate(new, before.input))


def _diff_family(old: Tools, new: Tools) -> FamilyDiff:
    forward, backward = Overlay(old, new), Overlay(new, old)
    valid = [tools.compiled.space().tree.total for tools in (old, new)]
    found = FamilyDiff(tables=tuple(_table_changes(old.family, new.family)))
    declarations = [f"option {name} removed" for name in forward.only_ours] + [
        f"option {name} added" for name in forward.only_theirs
    ]
    if forward.same_spelling and backward.same_spelling:
        common = forward.kept(False, False)
        lost, gained = (
            each.own.compiled.space(True).tree.total - each.kept(True, True) for each in (forward, backward)
        )
        found.on_request_removed = lost - (valid[0] - forward.kept(False, True))
        found.on_request_added = gained - (valid[1] - backward.kept(False, True))
    else:
        found.exact = min(valid) <= MAX_LISTED and max(valid) <= 10 * MAX_LISTED
        common = (
            _common_codes(*sorted((old, new), key=lambda tools: tools.compiled.space().tree.total))
            if found.exact
            else 0
        )
        if valid != [common, common]:
            declarations.append(_respelling(forward))
    found.removed, found.added = valid[0] - common, valid[1] - common
    found.declarations = tuple(declarations)
    if found.added or found.removed or found.on_request_added or found.on_request_removed:
        found.changes = (*_changes(forward, lost=True), *_changes(backward, lost=False))
    return found


def _common_codes(smaller: Tools, larger: Tools) -> int:
    """Codes that are put together differently can only be compared as text."""
    first, second = Range(smaller, {}), Range(larger, {})
    codes = {code for block in first.blocks() for code in first.codes(block)}
    return sum(len(codes.intersection(second.codes(block))) for block in second.blocks())


def _respelling(overlay: Overlay) -> str:
    old, new = overlay.own, overlay.other
    for variant in old.compiled.space().variants({}, 1):
        texts = {name: old.family.options[ours].spell(variant[ours]) for name, ours in overlay.partners.items()}
        space = new.compiled.space()
        choices = {
            name: value
            for name, text in texts.items()
            for value in space.domains[name]
            if new.family.options[name].spell(value) == text
        }
        twin = space.one(choices)
        if twin and (codes := (print_code(old.family, variant), print_code(new.family, twin)))[0] != codes[1]:
            return f"the code is spelt differently: {codes[0]} is now {codes[1]}"
        break
    return "the code is spelt differently"


def _changes(overlay: Overlay, lost: bool) -> Iterator[Change]:
    """For each of the other version's rules, which of our variants it refuses."""
    told: set[Rule] = set()
    for on_request in (False, True):
        whole = overlay.space(on_request, [])
        for rule in overlay.suspects(on_request):
            if rule in told or overlay.space(on_request, overlay.tables(rule)).tree.total == whole.tree.total:
                continue
            told.add(rule)
            fault = overlay.fault(rule)
            refused = overlay.space(
                on_request, overlay.own.compiled.solved(Condition(rule.name, fault, takes_effect), overlay.domains)
            )
            if rule.effect == "on_request":
                verb = "now only on request" if lost else "no longer only on request"
            else:
                verb = "no longer allowed" if lost else "now allowed"
            verb = f"{verb} on request" if on_request else verb
            yield from _told(overlay, rule, verb, _Patterns(whole, refused, overlay.own.family, fault.reads))


def _told(overlay: Overlay, rule: Rule, verb: str, patterns: "_Patterns") -> Iterator[Change]:
    options = overlay.own.family.options
    # Options that only the other version has multiply our variants, unless they are silent.
    copies = 1
    for name in overlay.only_theirs:
        copies *= len(overlay.domains[f"+{name}"])
    left = patterns.refused.tree.total // copies
    for pattern in patterns.find()[:_LINES_A_RULE]:
        *context, subject = [
            f"{name} {runs(values, overlay.domains[name], options[name].spell)}" for name, values in pattern
        ] or ["every variant"]
        count = patterns.count(pattern) // copies
        left -= count
        yield Change(f"{', '.join(context)}{': ' * bool(context)}{subject} {verb}", count, rule.name, *rule.place[:2])
    if left:
        yield Change(f"further variants {verb}", left, rule.name, *rule.place[:2])


class _Patterns:
    """Describes a part of a range in few lines, leaving out the options that make no difference."""

    def __init__(self, whole: Space, refused: Space, family: Family, reads: frozenset[str]) -> None:
        self._whole, self.refused = whole, refused
        self._names = sorted(
            (name for name in family.options if name in reads),
            key=lambda name: family.options[name].kind.sort == "number",
        )
        self._steps = _STEPS_A_RULE

    def count(self, pattern: Pattern) -> int:
        domains = self.refused.domains
        allowed = {name: np.array([value in values for value in domains[name]]) for name, values in pattern}
        return self.refused.tree.count(allowed)

    def find(self, choices: Values | None = None) -> tuple[Pattern, ...]:
        choices = choices or {}
        self._steps -= 1
        if self._steps < 0:
            return ()
        if len(choices) == len(self._names) or self.refused.count(choices) == self._whole.count(choices):
            return ((),)
        name = self._names[len(choices)]
        values = self.refused.open_values(choices, [name])[name]
        if len(choices) == len(self._names) - 1:
            return (((name, tuple(values)),),)
        groups: dict[tuple[Pattern, ...], list[Any]] = {}
        for value in values:
            groups.setdefault(self.find(choices | {name: value}), []).append(value)
        every = self._whole.open_values(choices, [name])[name]
        return tuple(
            rest if alike == every else ((name, tuple(alike)), *rest)
            for rests, alike in groups.items()
            for rest in rests
        )


def _table_changes(old: Family, new: Family) -> Iterator[str]:
    for name, table in new.tables.items():
        if name in old.tables:
            changes = list(_cell_changes(old.tables[name], table))
            yield from (f"table {name}, {change}" for change in changes[:_LINES_A_TABLE])
            if len(changes) > _LINES_A_TABLE:
                yield f"table {name}: {len(changes) - _LINES_A_TABLE} more changes"


def _cell_changes(old: Table, new: Table) -> Iterator[str]:
    def cells(table: Table) -> dict[tuple[Any, ...], dict[str, Any]]:
        width = len(table.keys)
        return {row[:width]: dict(zip(table.columns, row[width:], strict=True)) for row in table.rows}

    def shown(table: Table, column: str, value: Any) -> str:
        return "no figure" if value is None else table.columns[column].show(value)

    before, after = cells(old), cells(new)
    shared = [(name, name) for name in new.columns if name in old.columns]
    if not shared and len(old.columns) == len(new.columns) == 1:
        shared = list(zip(old.columns, new.columns, strict=True))
    if list(old.keys) != list(new.keys) and sorted(old.keys) == sorted(new.keys):
        order = [list(old.keys).index(key) for key in new.keys]
        before = {tuple(keys[at] for at in order): row for keys, row in before.items()}
    for keys in (keys for keys in before if keys not in after):
        yield f"{(new if sorted(old.keys) == sorted(new.keys) else old).describe(keys)}: row removed"
    for keys, row in after.items():
        if keys not in before:
            yield f"{new.describe(keys)}: row added"
        for was, now in shared if keys in before else ():
            if before[keys][was] != row[now]:
                yield f"{new.describe(keys)}: {now} {shown(old, was, before[keys][was])} → {shown(new, now, row[now])}"
