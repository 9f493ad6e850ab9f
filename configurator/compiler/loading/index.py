"""The index of a root, which is kept between runs so that a command compiles only the families that it needs."""

import json
from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

from configurator.model.days import Changes, start_of_period
from configurator.model.family import Family


class Entry(NamedTuple):
    """What is known of a sound family without compiling it."""

    id: str
    title: str
    file: str
    landmark: str
    longest_code: int
    prints_commas: bool
    skeleton: str
    extras: list[str]
    names: list[str]
    """Of the product and its maker, which may stand before a code."""
    files: str
    """A fingerprint of those that the family, its parts and its successors are made from."""
    changes: Changes
    """The days on which the family is not as it was the day before."""
    since: date
    """The last of them up to the root's day."""

    @property
    def fingerprint(self) -> str:
        """Of the family as it is on the root's day."""
        return f"{self.files} {self.since}"

    def is_the_same_on(self, day: date) -> bool:
        return start_of_period(self.changes, day) == self.since


def entry_of(family: Family, file: str, fingerprint: str, changes: Changes, day: date) -> Entry:
    template = family.template
    return Entry(
        id=family.id,
        title=family.title,
        file=file,
        landmark=template.landmark,
        longest_code=template.longest,
        prints_commas=template.prints_commas,
        skeleton=template.skeleton,
        extras=template.extras,
        names=list(template.in_front),
        files=fingerprint,
        changes=changes,
        since=start_of_period(changes, day),
    )


def to_json(entries: Iterable[Entry]) -> bytes:
    return json.dumps(list(entries), default=str).encode()


def from_json(data: bytes) -> dict[str, Entry]:
    return {entry.id: entry for entry in map(_stored_entry, json.loads(data))}


def _stored_entry(fields: list[Any]) -> Entry:
    *others, changes, since = fields
    return Entry._make([*others, list(map(date.fromisoformat, changes)), date.fromisoformat(since)])
