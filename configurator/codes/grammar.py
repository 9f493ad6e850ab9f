"""Compiles a `code` declaration into a nondeterministic finite automaton (NFA) with epsilon edges.

Each step matches a token: fixed text, a label or a value. Each path from node 0 to the end is one way to type a code.
Suffixes and the members of an `any of` form loops, so that they may come in any order; a bit mask allows each once.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from configurator.codes.text_matchers import FixedText, Labels, Separator, TextOpening, TokenMatcher
from configurator.codes.value_matchers import ListedMatcher, matcher_for
from configurator.model.options import Option
from configurator.model.templates import CodeField, Group, Members, Template, TemplatePart
from configurator.model.unit_table import UNITS
from configurator.records import record

_SEPARATORS = "/-"
_SEPARATOR_STAND_INS = " ,;"
_GROUP_START_STAND_INS = " ,;+-"
_INCH_MARKS = ('"', "''")
_LABEL_AT_THE_END = re.compile(r"(.*?)([^\W\d]*)", re.DOTALL)
_WEIGHT_OF_A_LETTER = 2


@record
class GrammarStep:
    """A step is an edge of the automaton that consumes text."""

    matcher: TokenMatcher
    target: int
    groups: tuple[Group, ...]
    """The step stands inside these optional parts, outermost first."""
    option: Option | None = None
    fixed_text: str = ""
    """This is set for fixed text of the code, but not for a mere label."""
    weight: int = 0
    """The weight says how strongly a match points to this family."""
    is_member: bool = False


class Arc(NamedTuple):
    """An arc is a step as it is reached from some node, perhaps over epsilon edges."""

    step: GrammarStep
    once: int
    """This bit marks the suffix, or the value of an `any of`, that the arc begins. Each may come only once."""


class Grammar:
    def __init__(self, template: Template) -> None:
        self._template = template
        self._steps: list[list[GrammarStep]] = []
        self._epsilon: list[list[tuple[int, int]]] = []
        """Each node's epsilon edges are pairs of a target and a `once` bit."""
        self._bits = 0
        self._last_number: Option | None = None
        self.arcs = cache(self._find_arcs)
        self.following = cache(self._follow_set)
        self._by_first_character: dict[tuple[int, str], list[Arc]] = {}
        start = self._add_node()
        if any(template.in_front):
            self._steps[start].append(GrammarStep(Labels(template.in_front, " :,-"), start, ()))
        self._end = self._add_parts(template.parts, self._add_epsilon(start), ())
        self._accepting = self._reverse_closure(self._end)
        self.weight = sum(step.weight for steps in self._steps for step in steps)

    def with_matchers(self, adapt: Callable[[TokenMatcher], TokenMatcher]) -> "Grammar":
        other = Grammar(self._template)
        other._steps = [[replace(step, matcher=adapt(step.matcher)) for step in steps] for steps in other._steps]
        return other

    # Queries

    def can_end(self, node: int) -> bool:
        return node in self._accepting

    def arcs_starting(self, node: int, character: str) -> list[Arc]:
        """Returns the arcs that may match a text with this first character."""
        key = node, character
        if key in self._by_first_character:
            return self._by_first_character[key]
        found = [arc for arc in self.arcs(node) if (starts := arc.step.matcher.starts) is None or character in starts]
        # Any character may be typed, so only those of codes are worth keeping.
        if character.isascii():
            self._by_first_character[key] = found
        return found

    def _follow_set(self, node: int) -> frozenset[str]:
        """Returns the characters with which the code can go on from this node."""
        return frozenset().union(*(arc.step.matcher.starts or () for arc in self.arcs(node)))

    def required_from(self, node: int) -> Iterator[GrammarStep]:
        """Yields the steps from this node to the end that cannot be left out."""
        while not self.can_end(node):
            furthest = max(each for each, _ in self._epsilon_closure(node) if self._steps[each])
            step = self._steps[furthest][0]
            yield step
            node = step.target

    def next_required(self, node: int) -> GrammarStep | None:
        return next(self.required_from(node), None)

    def _find_arcs(self, node: int) -> list[Arc]:
        return [Arc(step, once) for each, once in self._epsilon_closure(node) for step in self._steps[each]]

    def _epsilon_closure(self, node: int) -> list[tuple[int, int]]:
        found, seen = [(node, 0)], {node}
        for each, bits in found:
            for target, once in self._epsilon[each]:
                if target not in seen:
                    seen.add(target)
                    found.append((target, bits | once))
        return sorted(found)

    def _reverse_closure(self, end: int) -> set[int]:
        sources: dict[int, list[int]] = {}
        for node, targets in enumerate(self._epsilon):
            for target, _ in targets:
                sources.setdefault(target, []).append(node)
        found, waiting = {end}, [end]
        while waiting:
            new = set(sources.get(waiting.pop(), ())) - found
            found |= new
            waiting += new
        return found

    # Building. Each method starts at a node, and returns the node at which its addition ends.

    def _add_node(self) -> int:
        self._steps.append([])
        self._epsilon.append([])
        return len(self._steps) - 1

    def _add_epsilon(self, node: int, once: int = 0) -> int:
        """Adds a node that an epsilon edge reaches from this one."""
        target = self._add_node()
        self._epsilon[node].append((target, once))
        return target

    def _new_bit(self) -> int:
        self._bits += 1
        return 1 << self._bits

    def _add_parts(self, parts: Sequence[TemplatePart], node: int, groups: tuple[Group, ...]) -> int:
        suffixes = [part for part in parts if isinstance(part, Group) and part.is_suffix]
        for at, part in enumerate(parts[: len(parts) - len(suffixes)]):
            before, after = parts[at - 1] if at else None, parts[at + 1] if at + 1 < len(parts) else None
            if isinstance(part, str):
                next_option = after.option if isinstance(after, CodeField) else None
                node = self._add_fixed(part, node, groups, next_option, leads=bool(groups) and at == 0)
            elif isinstance(part, CodeField):
                node = node if isinstance(before, str) else self._add_words_before(part.option, node, groups)
                node = self._add_field(part, node, groups, follows_text=isinstance(before, str))
            elif isinstance(part, Members):
                node = self._add_members(part, node, groups)
            else:
                start = node
                node = self._add_epsilon(self._add_parts(part.parts, self._add_epsilon(start), (*groups, part)))
                self._epsilon[start].append((node, 0))
        return self._add_suffixes(suffixes, node) if suffixes else node

    def _add_suffixes(self, suffixes: list[Group], node: int) -> int:
        loop = self._add_epsilon(node)
        for suffix in suffixes:
            end = self._add_parts(suffix.parts, self._add_epsilon(loop, self._new_bit()), (suffix,))
            self._epsilon[end].append((loop, 0))
        return self._add_epsilon(loop)

    def _add_fixed(self, text: str, node: int, groups: tuple[Group, ...], option: Option | None, leads: bool) -> int:
        """Adds fixed text. Words accepted before the next option go between its signs and its label, if any."""
        pieces = self._split_fixed(text)
        label = pieces.pop() if option and pieces[-1].isalpha() else None
        opens_a_text = bool(option and option.free_text and (groups or option.may_be_absent))
        for at, piece in enumerate(pieces):
            node = self._add_piece(piece, self._matcher_of(piece, leads and at == 0, opens_a_text), node, groups)
        if option:
            node = self._add_words_before(option, node, groups)
        if label is None:
            return node
        others = self._template.instead.get(label, ())
        matcher = TextOpening(label, others) if opens_a_text else FixedText(label, others, is_label=True)
        return self._add_piece(label, matcher, node, groups)

    def _split_fixed(self, text: str) -> list[str]:
        """Each text that has other spellings, each separator and each label at the end is a piece of its own."""
        accepted = sorted(self._template.instead, key=len, reverse=True)
        *pieces, last = re.split(f"({'|'.join(map(re.escape, [*accepted, *_SEPARATORS]))})", text)
        ending = _LABEL_AT_THE_END.fullmatch(last)
        assert ending
        first, *others = [piece for piece in (*pieces, *ending.groups()) if piece]
        starts_with_sign = len(first) > 1 and _is_sign(first[0]) and first not in accepted
        return [first[0], first[1:], *others] if starts_with_sign else [first, *others]

    def _matcher_of(self, piece: str, leads: bool, opens_a_text: bool) -> TokenMatcher:
        others = self._template.instead.get(piece, ())
        if opens_a_text:
            return TextOpening(piece, others)
        if leads and not others and _is_sign(piece) and piece not in ".,":
            return Separator(piece, _GROUP_START_STAND_INS)
        if not others and piece in tuple(_SEPARATORS):
            return Separator(piece, _SEPARATOR_STAND_INS)
        return FixedText(piece, others)

    def _add_piece(self, piece: str, matcher: TokenMatcher, node: int, groups: tuple[Group, ...]) -> int:
        weight = 0 if groups or "" in self._template.instead.get(piece, ()) else sum(map(_weight_of, piece))
        target = self._add_node()
        self._steps[node].append(GrammarStep(matcher, target, groups, fixed_text=piece, weight=weight))
        return target

    def _add_labels(self, labels: Labels, node: int, groups: tuple[Group, ...]) -> int:
        target = self._add_epsilon(node)
        self._steps[node].append(GrammarStep(labels, target, groups))
        return target

    def _add_words_before(self, option: Option, node: int, groups: tuple[Group, ...]) -> int:
        words = self._template.before.get(option.name)
        return self._add_labels(Labels(words, " :=-"), node, groups) if words else node

    def _add_field(self, field: CodeField, node: int, groups: tuple[Group, ...], follows_text: bool) -> int:
        """A unit may follow a number, or the special that goes with a number."""
        option, read = field.option, self._add_node()
        is_announced = follows_text and (bool(groups) or not option.may_be_absent)
        self._steps[node].append(GrammarStep(matcher_for(option, is_announced), read, groups, option))
        if option.form != "special":
            self._last_number = option if option.kind.sort == "number" else None
        units = _names_of_unit(self._last_number) if self._last_number else []
        end = self._add_epsilon(self._add_labels(Labels(units), read, groups) if units else read)
        is_optional = field.has_standard or option.nothing or option.form == "special"
        if is_optional or (option.is_conditional and not groups):
            self._epsilon[node].append((end, 0))
        return end

    def _add_members(self, members: Members, node: int, groups: tuple[Group, ...]) -> int:
        loop = self._add_epsilon(node)
        starts = [self._add_epsilon(loop, self._new_bit()) for _ in members.members]
        read = self._add_node()
        for start, member in zip(starts, members.members, strict=True):
            synonyms = self._template.synonyms.get(member.option.name, ())
            matcher = ListedMatcher({member.spelling: "yes"}, dict.fromkeys(synonyms, "yes"))
            self._steps[start].append(GrammarStep(matcher, read, groups, member.option, is_member=True))
        others = [",", ""] if members.separator else [","]
        self._steps[read].append(GrammarStep(FixedText(members.separator, others), loop, groups))
        end = self._add_epsilon(read)
        self._epsilon[node].append((end, 0))
        return end


def _is_sign(text: str) -> bool:
    return len(text) == 1 and not text.isalnum() and not text.isspace()


def _weight_of(character: str) -> int:
    return _WEIGHT_OF_A_LETTER if character.isalpha() else int(character != " ")


def _names_of_unit(option: Option) -> list[str]:
    """Returns no names if the code does not hold the quantity itself."""
    notation = option.notation
    unit = notation.unit
    if option.spellings or notation.letters or notation.figures or not unit.name:
        return []
    same = [name for name, each in UNITS.items() if each.name == unit.name and each.factor == unit.factor]
    return list(dict.fromkeys([unit.name, *same, *(_INCH_MARKS if unit.is_inch else ())]))
