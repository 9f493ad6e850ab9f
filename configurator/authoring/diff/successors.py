"""Says how an edit changes what is suggested in place of something that is no longer made."""

from collections.abc import Callable, Hashable, Iterator

from configurator.authoring.diff.versions import Versions
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.results import Difference
from configurator.wording import series


def successor_changes(versions: Versions) -> Iterator[Difference]:
    was, now = _of_values(versions.ours), _of_values(versions.theirs)
    for subject in {**was, **now}:
        if was.get(subject) != now.get(subject):
            yield Difference(
                "setting", f"the successor of {subject}: {was.get(subject, 'none')} → {now.get(subject, 'none')}"
            )
    before, after = _families(versions.ours), _families(versions.theirs)
    if before != after:
        yield Difference("setting", f"the successor: {before} → {after}")
    elif _contents(versions.ours, versions.contents.of) != _contents(versions.theirs, versions.content_of_theirs):
        yield Difference("setting", f"the successor in {after} is worked out differently")


def _of_values(family: Family) -> dict[str, str]:
    return {
        f"{name} {family.options[name].as_choice(old)}": family.options[name].as_choice(new)
        for (name, old), new in family.successors.of_values.items()
    }


def _families(family: Family) -> str:
    return series(each.link.family.id for each in family.successors.of_family) or "none"


def _contents(family: Family, content_of: Callable[[Expr], int]) -> list[Hashable]:
    successors = family.successors.of_family
    return [each and content_of(each) for link, guard in successors for each in (guard, *link.values.values())]
