"""Joins an edit with a change that was made on disk meanwhile. Where both touch a line, the disk keeps it."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from configurator.files.edits import Edit
from configurator.files.roots import is_text
from configurator.files.text import decode, encode_like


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


class MergeResult(NamedTuple):
    content: bytes | None
    given_up: list[Hunk]
    """The parts of the edit that give way."""
    is_by_line: bool = True
    """Otherwise the whole edit gives way."""


def merge(name: str, edit: Edit, on_disk: bytes | None) -> MergeResult:
    if edit.before is None or edit.after is None or on_disk is None or not is_text(name):
        return MergeResult(on_disk, [], is_by_line=False)
    theirs = diff_lines(edit.before, on_disk)
    mine = [change for change in diff_lines(edit.before, edit.after) if change not in theirs]
    given_up = [change for change in mine if any(_overlap(change, other) for other in theirs)]
    kept = [change for change in mine if change not in given_up]
    lines = decode(edit.before).split("\n")
    # From the end, so that the positions before stay true. Of two additions in one place, the disk's comes first.
    in_order = sorted(theirs + kept, key=lambda each: (each.start, each.end))
    for change in reversed(in_order):
        lines[change.start : change.end] = change.added
    return MergeResult(encode_like("\n".join(lines), on_disk), given_up)


def _overlap(one: Hunk, other: Hunk) -> bool:
    return one.start < other.end and other.start < one.end
