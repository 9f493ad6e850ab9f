"""The lines in which two versions of a text file differ."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from configurator.files.text import decode


class Hunk(NamedTuple):
    start: int
    """The number of old lines before it."""
    removed: list[str]
    added: list[str]

    @property
    def end(self) -> int:
        return self.start + len(self.removed)


def diff_lines(before: bytes | None, after: bytes | None) -> list[Hunk]:
    old, new = _lines(before), _lines(after)
    changes: list[Hunk] = []
    for kind, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if kind != "equal":
            changes += _split_hunk(Hunk(old_start, old[old_start:old_end], new[new_start:new_end]))
    return changes


def _lines(data: bytes | None) -> list[str]:
    return [] if data is None else decode(data).split("\n")


def _split_hunk(change: Hunk) -> Iterator[Hunk]:
    """Neighbouring rows of a table change each for itself."""
    if len(change.removed) != len(change.added):
        yield change
        return
    for at, (old, new) in enumerate(zip(change.removed, change.added, strict=True), change.start):
        if old != new:
            yield Hunk(at, [old], [new])
