"""Says how an edit changes what the variants are made of."""

from collections.abc import Iterator

from configurator.authoring.diff.observables import Shown, changes_of
from configurator.authoring.diff.versions import Versions
from configurator.model.expressions import Expr
from configurator.model.parts import Part
from configurator.results import Difference


def part_changes(versions: Versions) -> Iterator[Difference]:
    old, new = versions.ours.parts, versions.theirs.parts
    for name in {**old, **new}:
        if name in old and name in new:
            yield from _changes(versions, old[name], new[name])
        else:
            yield Difference("part", f"part {name} {'added' if name in new else 'removed'}")


def _changes(versions: Versions, was: Part, now: Part) -> Iterator[Difference]:
    def of_those_with_it(subject: str, before: Expr, after: Expr) -> list[Difference]:
        if versions.doubt(before, after) is None:
            return []
        return changes_of(versions, "part", subject, Shown(before, was.is_there), Shown(after, now.is_there))

    name = f"part {was.name}"
    yield from changes_of(versions, "part", f"the quantity of {name}", Shown(was.quantity), Shown(now.quantity))
    if _described(was) != _described(now):
        yield Difference("part", f"{name}: {_described(was)} → {_described(now)}")
    elif was.link and now.link:
        for option in (option for option in was.link.values if option in now.link.values):
            yield from of_those_with_it(f"{option} of {name}", was.link.values[option], now.link.values[option])
    else:
        # Its label is all that says what it is.
        yield from of_those_with_it(name, was.label, now.label)


def _described(part: Part) -> str:
    unit = part.quantity.kind.unit.name
    what = f"a variant of {part.link.family.id}" if part.link else "without a code"
    return f"{what}, in {unit}" if unit else what
