"""Changes the items of a YAML list in its text, and keeps what stands between them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_COMMENT = re.compile("#.*")
_DASH = re.compile(r"^[ \t]*(?=-\s)", re.MULTILINE)


class Item(NamedTuple):
    origin: int | None
    text: str


def comments_in(texts: Iterable[str]) -> list[str]:
    return [comment for text in texts for comment in _COMMENT.findall(text)]


class FlowSequence(NamedTuple):
    """`[a, b]`, on any number of lines."""

    gaps: Sequence[str]
    """The text before the first item, between each two, and after the last."""
    indent: str

    def with_items(self, items: Sequence[Item]) -> str:
        if not items:
            return f"[{self._comment_lines(self.gaps)}]"
        opening, *between, closing = self.gaps
        unused = dict(enumerate(between))
        usual = next((gap for gap in reversed(between) if "#" not in gap), ", ")
        text = opening
        for item in items[:-1]:
            text += item.text + (usual if item.origin is None else unused.pop(item.origin, usual))
        return text + items[-1].text + self._comment_lines(unused.values()) + closing

    def _comment_lines(self, gaps: Iterable[str]) -> str:
        return "".join(f"  {comment}\n{self.indent} " for comment in comments_in(gaps))


class _Surroundings(NamedTuple):
    remarks: str = ""
    """The whole lines above an item."""
    dash: str = "- "
    rest_of_line: str = ""


class BlockSequence(NamedTuple):
    """A line with a dash for each item. A comment moves with its item, and one above it outlives it."""

    gaps: Sequence[str]
    """As for a list in brackets. The last is the rest of the last line."""
    indent: str

    def with_items(self, items: Sequence[Item]) -> str:
        old = self._surroundings()
        kept = {item.origin for item in items}
        lines = []
        for item in items:
            around = _Surroundings() if item.origin is None else old[item.origin]
            orphans = _remarks_of_removed(old, kept, before=item.origin or 0)
            text = '"-"' if item.text == "-" else item.text  # After a dash, another would start a list.
            lines.append(f"{orphans}{around.remarks}{self.indent}{around.dash}{text}{around.rest_of_line}")
        last_orphans = _remarks_of_removed(old, kept, before=len(old)).rstrip()
        lines = lines or [f"{self.indent}  []"]
        return "\n".join(filter(None, [*lines, last_orphans])).lstrip("\n").removeprefix(self.indent)

    def _surroundings(self) -> list[_Surroundings]:
        found = []
        for at, (before, after) in enumerate(zip(self.gaps, self.gaps[1:], strict=False)):
            above = before.partition("\n")[2] if at else before
            dash = _DASH.search(f"{above} ")
            assert dash
            found.append(_Surroundings(above[: dash.start()], above[dash.end() :], after.partition("\n")[0]))
        return found


def _remarks_of_removed(old: Sequence[_Surroundings], kept: set[int | None], before: int) -> str:
    """Of the removed items that stood directly before this position."""
    start = before
    while start and start - 1 not in kept:
        start -= 1
    return "".join(each.remarks for each in old[start:before])
