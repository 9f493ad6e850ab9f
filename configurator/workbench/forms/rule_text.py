"""Writes pieces of rule text, and finds where they go, so that comments and layout stay."""

import re
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from configurator.files.text import Replacement, apply_replacements
from configurator.syntax.quoting import quoted
from configurator.syntax.source import Node, Span
from configurator.workbench.rule_help.highlighting import keywords

INDENT = "    "
_BARE_WORD = re.compile(r"[A-Za-z][A-Za-z0-9_]*|0|[1-9][0-9]{0,8}")
_COMMENT_OR_SEPARATOR = re.compile(r"#.*|(?P<separator>,|\w+)")
_REST_OF_LINE = re.compile(r"[ \t]*(#.*)?$", re.MULTILINE)


class TextEdit(NamedTuple):
    span: Span
    text: str


def literal(word: str, names: Container[str] = ()) -> str:
    """Quotes a value that could be read as a keyword, a unit or one of the family's `names`."""
    is_bare = _BARE_WORD.fullmatch(word) and word not in keywords() and word not in names
    return word if is_bare else quoted(word)


def free_name(words: str, taken: Container[str], joint: str) -> str:
    stem = joint.join(re.findall(r"[^\W_]+", words.lower()))
    if not stem[:1].isalpha():
        stem = joint.join(filter(None, ["new", stem]))
    numbered = (f"{stem}{joint}{number}" for number in count(2))
    if stem not in taken and stem not in keywords():
        return stem
    return next(name for name in numbered if name not in taken)


def replace(node: Node, text: str) -> TextEdit:
    return TextEdit(node.span, text)


def insert_before(node: Node, text: str) -> TextEdit:
    return TextEdit(node.span._replace(end=node.span.start), text)


def insert_after(node: Node, text: str) -> TextEdit:
    return TextEdit(node.span._replace(start=node.span.end), text)


def _before_on_line(span: Span) -> str:
    text = span.file.text
    return text[text.rfind("\n", 0, span.start) + 1 : span.start]


def indent_of(node: Node) -> str:
    before = _before_on_line(node.span)
    return before[: len(before) - len(before.lstrip())]


def insert_below(node: Node, text: str) -> TextEdit:
    """A comment at the end of the node's last line stays on that line."""
    rest = _REST_OF_LINE.match(node.span.file.text, node.span.end)
    if rest is None:
        return insert_after(node, f"\n{text}\n")
    return TextEdit(node.span._replace(start=rest.end(), end=rest.end()), f"\n{text}")


def add_clause(statement: Node, clause: str) -> TextEdit:
    return insert_below(statement, indent_of(statement) + INDENT + clause)


def erase(span: Span) -> TextEdit:
    """What has its lines to itself takes them along, and one empty line if it stood between two."""
    file, start, end = span
    before, rest = _before_on_line(span), _REST_OF_LINE.match(file.text, end)
    if before.strip() or rest is None:
        return TextEdit(Span(file, start - len(before) + len(before.rstrip()), end), "")
    start, end = start - len(before), min(rest.end() + 1, len(file.text))
    is_between_gaps = file.text.endswith("\n\n", 0, start) and file.text[end : end + 1] in ("\n", "")
    return TextEdit(Span(file, start - is_between_gaps, end), "")


def erase_items(items: Sequence[Node], gone: Collection[Span]) -> Iterator[TextEdit]:
    """Removes items from a list, each with a comma or a word such as `and`. At least one item must stay."""
    last_kept = max(at for at, item in enumerate(items) if item.span not in gone)
    for at, item in enumerate(items):
        if item.span not in gone:
            continue
        left, right = (item, items[at + 1]) if at < last_kept else (items[at - 1], item)
        gap = Span(item.span.file, left.span.end, right.span.start)
        if "#" in gap.file.text[gap.start : gap.end]:
            found = _COMMENT_OR_SEPARATOR.finditer(gap.file.text, gap.start, gap.end)
            separator = next(Span(gap.file, *each.span()) for each in found if each["separator"])
            yield from _erase_with(item.span, separator)
        else:
            yield TextEdit(Span(gap.file, min(gap.start, item.span.start), max(gap.end, item.span.end)), "")


def _erase_with(item: Span, separator: Span) -> list[TextEdit]:
    first, second = sorted([item, separator], key=lambda span: span.start)
    if item.file.text[first.end : second.start].strip(" "):
        return [erase(first), erase(second)]
    return [erase(first._replace(end=second.end))]


def insert_item(items: Sequence[Node], at: int, text: str) -> Iterator[TextEdit]:
    """The new item gets a line of its own if the others have."""
    has_own_lines = not any(_before_on_line(item.span).strip() for item in items)
    if at < len(items):
        gap = f"\n{indent_of(items[at])}" if has_own_lines else " "
        yield insert_before(items[at], f"{text},{gap}")
    elif has_own_lines:
        yield insert_after(items[-1], ",")
        yield insert_below(items[-1], indent_of(items[-1]) + text)
    else:
        yield insert_after(items[-1], f", {text}")


def edited(text: str, edits: Iterable[TextEdit]) -> str:
    """An edit inside a part that another one removes is dropped. Insertions at one place keep their order."""
    replacements: list[Replacement] = []
    done = 0
    for (_, start, end), new in sorted(dict.fromkeys(edits), key=_outermost_first):
        if start < done and end <= done:
            continue
        if replacements and replacements[-1].start == end:
            new = replacements.pop()[2] + new
        replacements.append(Replacement(max(start, done), end, new))
        done = end
    return apply_replacements(text, replacements)


def _outermost_first(edit: TextEdit) -> tuple[int, bool, int]:
    _, start, end = edit.span
    return start, end > start, -end
