"""Finds the elements of a page that its style sheets strike out or hide."""

import re
from collections.abc import Mapping
from typing import NamedTuple

STRIKES = re.compile(r"(?i)text-decoration[\w-]*\s*:[^;]*line-through|text-line-through\s*:\s*(?:single|double)")
HIDES = re.compile(r"(?i)(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse))")
_COMMENT = re.compile(r"(?s)/\*.*?(?:\*/|\Z)|<!--|-->")
_NOT_UNDERSTOOD = re.compile(r"\[[^\[\]]*\]|::?[\w-]+(?:\([^()]*\))?")
_SIMPLE_SELECTOR = re.compile(r"[.#]?[\w-]+")

HtmlAttributes = Mapping[str, str | None]


class CssRule(NamedTuple):
    """A selector with its effect. Each step holds the tag, `.class` and `#id` that an element needs."""

    steps: tuple[frozenset[str], ...]
    strikes: bool
    hides: bool


def css_rules(sheet: str) -> list[CssRule]:
    """Returns the rules that strike out or hide. One that holds only at times may strike out, but does not hide."""
    rules = []
    blocks: list[str] = []
    pieces = re.split("([{}])", _COMMENT.sub(" ", sheet) + "}")
    for text, brace in zip(pieces[::2], pieces[1::2], strict=False):
        if brace == "{":
            blocks.append(text.rpartition(";")[2].lower())
        elif blocks:
            for selector in blocks.pop().split(","):
                plain = _NOT_UNDERSTOOD.sub("*", selector)
                is_certain = not blocks and plain == selector and not re.search("[+~>]", selector)
                steps = [re.split("[+~]", step)[-1] for step in re.findall(r"(?:[+~]\s*|[^\s>]|\s(?=[+~]))+", plain)]
                needs = tuple(frozenset(_SIMPLE_SELECTOR.findall(step)) for step in steps)
                rules.append(CssRule(needs, bool(STRIKES.search(text)), is_certain and bool(HIDES.search(text))))
    return [rule for rule in rules if rule.steps and (rule.strikes or rule.hides)]


def match_rules(
    rules: list[CssRule], progress: tuple[int, ...], tag: str, attributes: HtmlAttributes
) -> tuple[list[CssRule], tuple[int, ...]]:
    """Returns the rules that select an element, and the `progress` for its children.

    `progress` counts, for each rule, the steps that the element's ancestors have matched.
    """
    classes = (attributes.get("class") or "").lower().split()
    names = {tag, f"#{attributes.get('id') or ''}".lower(), *(f".{each}" for each in classes)}
    matched, further = [], []
    for rule, step in zip(rules, progress, strict=True):
        fits, is_last = rule.steps[step] <= names, step == len(rule.steps) - 1
        further.append(step + (fits and not is_last))
        if fits and is_last:
            matched.append(rule)
    return matched, tuple(further)
