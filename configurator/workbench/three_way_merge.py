"""A line diff, and the three-way merge of two edits of one text, in the manner of diff3.

Both versions are compared with their common base, and the hunks of both are applied to it. Hunks that overlap form a
clash, which the user's choice settles, so the result has no conflict markers.
"""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from configurator.files.edits import Edit
from configurator.files.roots import is_text
from configurator.files.text import decode, encode_like

Side = Literal["mine", "theirs", "both"]


class Clash(NamedTuple):
    """Both sides have changed one place, each in its own way. `None` stands for something that was deleted."""

    where: str
    base: str | None
    mine: str | None
    theirs: str | None


class Referee:
    """Records the clashes of a merge, and settles them with the user's choices, in order. By default theirs stays."""

    def __init__(self, choices: Sequence[Side] = ()) -> None:
        self.clashes: list[Clash] = []
        self._choices = iter(choices)

    def settle(self, clash: Clash) -> Side:
        self.clashes.append(clash)
        return next(self._choices, "theirs")


class Hunk(NamedTuple):
    start: int
    """Lines count from 0, in the old text."""
    removed: list[str]
    added: list[str]

    @property
    def end(self) -> int:
        return self.start + len(self.removed)


def lines_of(data: bytes | None) -> list[str]:
    return [] if data is None else decode(data).split("\n")


def diff_lines(before: bytes | None, after: bytes | None) -> list[Hunk]:
    return hunks_between(lines_of(before), lines_of(after))


def hunks_between(old: list[str], new: list[str]) -> list[Hunk]:
    """Splits a block that keeps its length into single lines, so that edits of neighbouring rows do not conflict."""
    hunks = []
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        removed, added = old[start:end], new[new_start:new_end]
        if len(removed) == len(added):
            hunks += [Hunk(at, [old[at]], [line]) for at, line in enumerate(added, start) if line != old[at]]
        else:
            hunks.append(Hunk(start, removed, added))
    return hunks


def merge_text(base: str, mine: str, theirs: str, referee: Referee) -> str:
    lines = base.split("\n")
    their_hunks = hunks_between(lines, theirs.split("\n"))
    my_hunks = hunks_between(lines, mine.split("\n"))
    merged: list[str] = []
    done = 0
    # Of two additions in one place, theirs is first.
    for group in _overlapping([*their_hunks, *(hunk for hunk in my_hunks if hunk not in their_hunks)]):
        span = range(group[0].start, max(hunk.end for hunk in group))
        merged += lines[done : span.start]
        done = span.stop
        if len(group) == 1:
            merged += group[0].added
            continue
        my_lines = _applied([hunk for hunk in group if hunk in my_hunks], lines, span)
        their_lines = _applied([hunk for hunk in group if hunk in their_hunks], lines, span)
        texts = ("\n".join(each) if each else None for each in (lines[span.start : span.stop], my_lines, their_lines))
        side = "mine" if my_lines == their_lines else referee.settle(Clash(f"Line {len(merged) + 1}", *texts))
        merged += {"mine": my_lines, "theirs": their_lines, "both": their_lines + my_lines}[side]
    return "\n".join(merged + lines[done:])


def _overlapping(hunks: list[Hunk]) -> Iterator[list[Hunk]]:
    """Groups the hunks that overlap, directly or through others, from the top of the text down."""
    group: list[Hunk] = []
    for hunk in sorted(hunks, key=lambda each: (each.start, each.end)):
        if group and all(other.end <= hunk.start for other in group):
            yield group
            group = []
        group.append(hunk)
    if group:
        yield group


def _applied(hunks: list[Hunk], lines: list[str], span: range) -> list[str]:
    result = lines[span.start : span.stop]
    # Applying hunks from the end keeps earlier positions valid.
    for hunk in reversed(hunks):
        result[hunk.start - span.start : hunk.end - span.start] = hunk.added
    return result


class MergeResult(NamedTuple):
    content: bytes | None
    clashes: list[Clash]
    is_by_line: bool = True
    """A file that is binary, new or deleted cannot be merged by line, so its whole edit is rejected."""


def merge(name: str, edit: Edit, on_disk: bytes | None, choices: Sequence[Side] = ()) -> MergeResult:
    """Merges a draft's edit with a change on disk."""
    if edit.before is None or edit.after is None or on_disk is None or not is_text(name):
        return MergeResult(on_disk, [], is_by_line=False)
    referee = Referee(choices)
    text = merge_text(decode(edit.before), decode(edit.after), decode(on_disk), referee)
    return MergeResult(encode_like(text, on_disk), referee.clashes)
