"""Builds a directed acyclic graph whose paths are all the ways in which a family can print a code.

The rules are ignored here. Each edge records the choices that it implies, so that the engine can test a path later.
An option with too many values for an edge each is drawn by its outline, which adds paths that no variant takes.
Drawn in detail, it has an edge for each value or, if it is vast, only for its samples.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from configurator.model.expressions import Expr
from configurator.model.outlines import Outline
from configurator.model.templates import CodeField, Group, Members, Template, TemplatePart, options_in
from configurator.model.values import ABSENT, OPEN

Choices = tuple[tuple[str, Any], ...]
"""An edge's choices are the values of options, and the truths of `Paths.conditions`, that it implies."""
IN_OUTLINE = ("#outline", True)
"""This stands among the choices of each edge of an outline."""


class PrintEdge(NamedTuple):
    text: str
    target: int
    choices: Choices


class Paths:
    """The nodes are numbered so that every edge leads upwards, from 0 to `end`."""

    def __init__(self, template: Template, respell: Callable[[str], str] = str, in_detail: bool = False) -> None:
        """`respell` can make texts alike that are not, such as those that differ in letter case."""
        self.conditions: dict[str, Expr] = {}
        """These say when each part is printed, under names that no option can have."""
        self.edges: list[list[PrintEdge]] = [[]]
        self.is_complete = True
        """This is false if some codes have no path."""
        self._respell = respell
        self._in_detail = in_detail
        self.end = self._add_parts(template.parts, 0, ())
        self._by_text = [_by_text(edges) for edges in self.edges]
        self._texts = [sorted(texts) for texts in self._by_text]

    def prefixes_of(self, text: str, node: int) -> Iterator[PrintEdge]:
        """Yields the edges from a node whose text is a prefix of this text, or all of it."""
        by_text = self._by_text[node]
        for length in range(len(text) + 1):
            yield from by_text.get(text[:length], ())

    def extensions_of(self, text: str, node: int) -> Iterator[PrintEdge]:
        """Yields the edges from a node whose text has this text as a proper prefix."""
        texts = self._texts[node]
        for at in range(bisect_left(texts, text + "\0"), len(texts)):
            if not texts[at].startswith(text):
                return
            yield from self._by_text[node][texts[at]]

    def names_between(self, start: int, end: int) -> set[str]:
        return {name for edges in self.edges[start:end] for edge in edges for name, _ in edge.choices}

    def touches_digits(self, name: str) -> bool:
        """Tells whether a digit may follow this option's value directly, or a value of varying length precede it."""
        for edges in self.edges:
            printing = [edge for edge in edges if edge.text]
            after = [each for target in {edge.target for edge in printing} for each in self._next_printing(target)]
            if _sets_option(printing, name) and any(map(_may_start_with_a_digit, after)):
                return True
            is_varying = len({len(edge.text) for edge in edges}) > 1
            if _sets_option(after, name) and is_varying and any(edge.text[-1].isdigit() for edge in printing):
                return True
        return False

    def _next_printing(self, node: int) -> Iterator[PrintEdge]:
        """Yields the edges with text that can come next, passing over empty ones."""
        reached = [node]
        for each in reached:
            yield from (edge for edge in self.edges[each] if edge.text)
            reached += [edge.target for edge in self.edges[each] if not edge.text and edge.target not in reached]

    def _add_node(self) -> int:
        self.edges.append([])
        return len(self.edges) - 1

    def _add_edge(self, start: int, text: str, target: int, choices: Choices) -> None:
        self.edges[start].append(PrintEdge(self._respell(text), target, choices))

    def _name_condition(self, condition: Expr) -> str:
        name = f"#shown {len(self.conditions)}"
        self.conditions[name] = condition
        return name

    def _add_parts(self, parts: Sequence[TemplatePart], node: int, given: Choices) -> int:
        """Returns the node at which the parts end. `given` holds wherever they are printed."""
        for part in parts:
            if isinstance(part, str):
                start, node = node, self._add_node()
                self._add_edge(start, part, node, given)
            elif isinstance(part, CodeField):
                node = self._add_field(part, node, given)
            elif isinstance(part, Group):
                node = self._add_group(part, node, given)
            else:
                node = self._add_members(part, node, given)
        return node

    def _add_field(self, field: CodeField, start: int, given: Choices) -> int:
        option = field.option
        if option.form == "special":
            return start  # No listed variant has one.
        shown = self._name_condition(field.shown) if field.shown else None
        printed = (*given, (shown, True)) if shown else given
        if option.outline and not self._in_detail:
            end = self._add_outline(option.outline, start, (*printed, IN_OUTLINE))
        else:
            end = self._add_node()
            self.is_complete &= not (option.is_vast or option.free_text)
            for value in option.samples if option.is_vast else option.values or (OPEN,):
                if not option.is_blank(value):
                    self._add_edge(start, option.spell(value), end, (*printed, (option.name, value)))
        if option.named:
            self._add_edge(start, option.named.value, end, (*printed, (option.name, ABSENT)))
        if shown:
            self._add_edge(start, "", end, (*given, (shown, False)))
        return end

    def _add_outline(self, outline: Outline, start: int, given: Choices) -> int:
        """Builds a chain with a node for each length, in which no text has two paths."""
        chain = [self._add_node() for _ in range(outline.longest + 1)]
        end = self._add_node()
        for sign in ("", "-") if outline.may_be_negative else ("",):
            self._add_edge(start, sign, chain[0], given)
        # ß would become ss, and so give a text two paths.
        characters = dict.fromkeys(
            each if len(self._respell(each)) > 1 else self._respell(each) for each in outline.characters
        )
        for node, longer in pairwise(chain):
            self.edges[node] += [PrintEdge(character, longer, given) for character in characters]
        for node in chain[outline.shortest :]:
            self._add_edge(node, "", end, given)
        return end

    def _add_group(self, group: Group, start: int, given: Choices) -> int:
        if all(option.form == "special" for option in options_in(group)):
            return start  # No listed variant prints it.
        shown = self._name_condition(group.shown)
        inside = (*given, (shown, True))
        first = self._add_node()
        self._add_edge(start, "", first, (*inside, (group.flag.name, "yes")) if group.flag else inside)
        end = self._add_parts(group.parts, first, inside)
        self._add_edge(start, "", end, (*given, (shown, False)))
        return end

    def _add_members(self, members: Members, start: int, given: Choices) -> int:
        """Builds two tracks, before and after the first chosen member, since only later ones have a separator."""
        none_yet, some = start, None
        for member in members.members:
            shown = self._name_condition(member.shown)
            yes, no = (*given, (shown, True), (member.option.name, "yes")), (*given, (shown, False))
            next_none, next_some = self._add_node(), self._add_node()
            self._add_edge(none_yet, "", next_none, no)
            self._add_edge(none_yet, member.spelling, next_some, yes)
            if some is not None:
                self._add_edge(some, "", next_some, no)
                self._add_edge(some, members.separator + member.spelling, next_some, yes)
            none_yet, some = next_none, next_some
        assert some is not None
        self._add_edge(none_yet, "", some, given)
        return some


def _sets_option(edges: list[PrintEdge], name: str) -> bool:
    return any(chosen == name for edge in edges for chosen, _ in edge.choices)


def _may_start_with_a_digit(edge: PrintEdge) -> bool:
    return edge.text[0].isdigit() or any(value is OPEN for _, value in edge.choices)


def _by_text(edges: list[PrintEdge]) -> dict[str, list[PrintEdge]]:
    found: dict[str, list[PrintEdge]] = {}
    for edge in edges:
        found.setdefault(edge.text, []).append(edge)
    return found
