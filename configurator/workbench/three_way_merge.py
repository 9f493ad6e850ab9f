"""A line diff, and the three-way merge of a draft's edit with a change on disk, in the manner of diff3.

Both versions are compared with their common base, and the hunks of both are applied to it. Where two hunks overlap, the
disk wins and the draft's hunk is reported as rejected, so the result has no conflict markers.
"""

from difflib import SequenceMatcher
from typing import NamedTuple

from configurator.files.edits import Edit
from configurator.files.roots import is_text
from configurator.files.text import decode, encode_like


class Hunk(NamedTuple):
    start: int
    """Lines count from 0, in the old text."""
    removed: list[str]
    added: list[str]

    @property
    def end(self) -> int:
        return self.start + len(self.removed)

    def overlaps(self, other: "Hunk") -> bool:
        return self.start < other.end and other.start < self.end


def diff_lines(before: bytes | None, after: bytes | None) -> list[Hunk]:
    """Splits a block that keeps its length into single lines, so that edits of neighbouring rows do not conflict."""
    old, new = ([] if data is None else decode(data).split("\n") for data in (before, after))
    hunks = []
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        removed, added = old[start:end], new[new_start:new_end]
        if len(removed) == len(added):
            hunks += [Hunk(at, [old[at]], [line]) for at, line in enumerate(added, start) if line != old[at]]
        else:
            hunks.append(Hunk(start, removed, added))
    return hunks


class MergeResult(NamedTuple):
    content: bytes | None
    rejected: list[Hunk]
    is_by_line: bool = True
    """A file that is binary, new or deleted cannot be merged by line, so its whole edit is rejected."""


def merge(name: str, edit: Edit, on_disk: bytes | None) -> MergeResult:
    if edit.before is None or edit.after is None or on_disk is None or not is_text(name):
        return MergeResult(on_disk, [], is_by_line=False)
    theirs = diff_lines(edit.before, on_disk)
    ours = [hunk for hunk in diff_lines(edit.before, edit.after) if hunk not in theirs]
    rejected = [hunk for hunk in ours if any(hunk.overlaps(other) for other in theirs)]
    accepted = [hunk for hunk in ours if hunk not in rejected]
    lines = decode(edit.before).split("\n")
    # Applying hunks from the end keeps earlier positions valid. Of two additions in one place, the disk's is first.
    in_order = sorted(theirs + accepted, key=lambda each: (each.start, each.end))
    for hunk in reversed(in_order):
        lines[hunk.start : hunk.end] = hunk.added
    return MergeResult(encode_like("\n".join(lines), on_disk), rejected)
