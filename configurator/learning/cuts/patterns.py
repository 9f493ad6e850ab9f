"""Cuts codes as the user shows: by a pattern with fields in braces, or by one code with a bar at each cut."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.learning.cuts.alignment import Slot, entropy_of
from configurator.learning.cuts.cutting import (
    CodePiece,
    CutRule,
    are_mostly_as_long,
    cut_freely,
    description_bits,
    halves,
    optional_piece,
    pieces_of,
    some_of,
    splitters,
)
from configurator.learning.input.columns import TypedColumn
from configurator.learning.segments import shared_start

_MOST_FIELDS = 40
_LONGEST_PATTERN = 1000
_FIELD = r"\{(?P<name>[^{}\[\]:]*)(?::(?P<width>[1-9][0-9]?))?\}"
_PART = re.compile(rf"(?P<open>\[)?(?P<before>[^{{}}\[\]]*)(?:{_FIELD}(?P<after>(?(open)[^{{}}\[\]]*)))?(?(open)\])")
_PLAIN_FIELD, _ANY_FIELD = re.compile(r"(?:[^\W_]|[.,])*"), re.compile(".*")
_ADVICE = 'Write fields in braces, as in "AB-{size}{kind:2}[-X]", or a code with a bar at each cut, as in "AB-20|MS".'


def is_example(pattern: str) -> bool:
    return "{" not in pattern


def refuse(pattern: str, problem: str) -> ConfiguratorError:
    return ConfiguratorError(f"The pattern {pattern[:80]} {problem} {_ADVICE}")


# A code with bars


class Example(NamedTuple):
    code: str
    cuts: set[int]
    has_all_cuts: bool
    """Whether a separator without a bar cuts nothing."""


def read_example(pattern: str) -> Example:
    parts = pattern.strip().split("|")
    return Example("".join(parts), set(accumulate(map(len, parts))), has_all_cuts=not parts[0])


def cut_like(example: Example, at: int, slots: Sequence[Slot], columns: Sequence[TypedColumn]) -> list[CodePiece]:
    """Cuts every code as the one at `at` is cut. Slots that this code lacks are left to the usual rules."""
    joined: list[Slot] = []
    inner_cuts: list[list[int]] = []
    position = 0
    for slot in slots:
        start = position + (len(slot.separator) if position and slot.texts[at] else 0)
        is_parted = not example.has_all_cuts or not example.cuts.isdisjoint(range(position, start + 1))
        if is_parted or not (joined and slot.texts[at] and joined[-1].texts[at]):
            joined.append(slot)
            inner_cuts.append([])
        else:
            joined[-1] = _join(joined[-1], slot)
        position = start + len(slot.texts[at])
        begins = position - len(joined[-1].texts[at])
        inner_cuts[-1] = sorted(cut - begins for cut in example.cuts if begins < cut < position)

    def cutter(slot: int, texts: list[str]) -> list[CodePiece]:
        found = cut_freely(texts, columns)
        shown = inner_cuts[slot]
        ends = set(accumulate(len(piece.printed(at)) for piece in found)) - {0, len(texts[at])}
        if ends == set(shown) or not (shown or example.has_all_cuts):
            return [piece._replace(is_guessed=False) if shown else piece for piece in found]
        return _cut_at(texts, at, shown)

    return pieces_of(joined, cutter)


def _join(first: Slot, second: Slot) -> Slot:
    pairs = zip(first.texts, second.texts, strict=True)
    return Slot(first.separator, [left + second.separator * bool(left and right) + right for left, right in pairs])


def _cut_at(texts: list[str], at: int, positions: list[int]) -> list[CodePiece]:
    """Carries the cuts of one text over to all others."""
    distinct = set(texts)
    ways = _best_ways(some_of(distinct), texts[at], positions)
    fields = {text: _fields(text, ways) for text in distinct}
    *pieces, texts = map(list, zip(*map(fields.__getitem__, texts), strict=True))
    shared = shared_start(texts)
    # A last piece such as x or xQ is fixed text with an optional suffix.
    ending = [[shared] * len(texts), [text.removeprefix(shared) for text in texts]] if shared in texts else [texts]
    return [optional_piece(each) if "" in each else CodePiece(each) for each in [*pieces, *ending] if any(each)]


def _best_ways(texts: list[str], example: str, positions: list[int]) -> list[CutRule]:
    """Finds a way to make each cut, by coordinate descent on the entropy of the fields. It starts from either end."""
    every = list(splitters([*texts, example]))
    fitting = [[each for each in every if each.cut(example) == position] for position in positions]

    @cache
    def entropy(ways: tuple[CutRule, ...]) -> float:
        return entropy_of(list(zip(*(_fields(text, ways) for text in texts), strict=True)))

    # The last two ways to make a cut are by its distance from the start and from the end.
    best = min((tuple(each[end] for each in fitting) for end in (-2, -1)), key=entropy)
    for at, choices in enumerate(fitting):
        best = min(((*best[:at], each, *best[at + 1 :]) for each in choices), key=entropy)
    return list(best)


def _fields(text: str, ways: Sequence[CutRule]) -> list[str]:
    cuts = accumulate((each.cut(text) for each in ways), max, initial=0)
    return [text[start:end] for start, end in pairwise([*cuts, len(text)])]


def _cost(texts: list[str], splitter: CutRule) -> tuple[bool, bool, float]:
    """A cut should leave no text without its left half. Where most texts are equally long, so are their fields."""
    widths = {splitter.cut(text) for text in texts}
    return 0 in widths, are_mostly_as_long(texts) and len(widths) > 1, description_bits(texts, splitter)


def _split(texts: list[str], splitter: CutRule) -> tuple[list[str], list[str]]:
    return halves(texts, {text: splitter.cut(text) for text in set(texts)})


# A pattern with braces


class _PatternPart(NamedTuple):
    before: str
    name: str | None
    """It is `None` for fixed text."""
    width: int | None
    after: str
    is_optional: bool

    @property
    def is_unbounded(self) -> bool:
        return self.name is not None and self.width is None and not (self.before or self.after)


class Pattern:
    def __init__(self, text: str) -> None:
        self.text = text
        # Fields that touch without a width cannot be told apart by a regular expression, so they are matched as one.
        runs = [(is_run, list(parts)) for is_run, parts in groupby(_parse(text), lambda part: part.is_unbounded)]
        self._runs = [each for is_run, parts in runs for each in ([parts] if is_run else [[part] for part in parts])]

    def match(self, code: str) -> list[str] | None:
        """Returns a text for each run of parts. Where it can, it heeds capitals, and puts no separator in a field."""
        tries = (self._match(code, field, fold) for fold in (str, str.casefold) for field in (_PLAIN_FIELD, _ANY_FIELD))
        return next(filter(None, tries), None)

    def _match(self, code: str, field: re.Pattern[str], fold: Callable[[str], str]) -> list[str] | None:
        """Matches by backtracking. The dead ends are remembered, so that no pattern takes exponential time."""
        dead_ends: set[tuple[int, int]] = set()

        def match_from(run: int, start: int) -> list[str] | None:
            if run == len(self._runs) or (run, start) in dead_ends:
                return [] if run == len(self._runs) and start == len(code) else None
            for text, end in _readings(self._runs[run], code, start, field, fold):
                if (rest := match_from(run + 1, end)) is not None:
                    return [text, *rest]
            dead_ends.add((run, start))
            return None

        return match_from(0, 0)

    def pieces(self, matches: Sequence[list[str]], columns: Sequence[TypedColumn]) -> list[CodePiece]:
        pieces = []
        for parts, matched in zip(self._runs, zip(*matches, strict=True), strict=True):
            fields = _cut_into(list(matched), len(parts), columns)
            for part, field in zip(parts, fields, strict=True):
                affixes = (part.before, part.after) if part.name is not None else ("", "")
                if field.is_optional:
                    pieces.append(field._replace(before=affixes[0], after=affixes[1], name=part.name or ""))
                else:
                    front, back = (CodePiece([each] * len(matches)) for each in affixes)
                    pieces += [front, field._replace(name=part.name or ""), back]
        return [piece for piece in pieces if any(piece.texts)]


def _parse(pattern: str) -> list[_PatternPart]:
    parts: list[_PatternPart] = []
    position = 0
    while position < len(pattern):
        match = _PART.match(pattern, position)
        if not match or match.end() == position or match[0] == "[]":
            raise refuse(
                pattern, f"cannot be read from character {position + 1}. A pair of [ ] holds one field at most."
            )
        name = match["name"] and match["name"].strip()
        width = int(match["width"]) if match["width"] else None
        if match["open"]:
            parts.append(_PatternPart(match["before"], name, width, match["after"] or "", True))
        else:
            parts += [_PatternPart(match["before"], None, None, "", False)] if match["before"] else []
            parts += [_PatternPart("", name, width, "", False)] if name is not None else []
        position = match.end()
    if len(pattern) > _LONGEST_PATTERN or len(parts) > 2 * _MOST_FIELDS:
        raise refuse(pattern, f"is past the limit of {_MOST_FIELDS} fields.")
    return parts


def _readings(
    run: list[_PatternPart], code: str, start: int, field: re.Pattern[str], fold: Callable[[str], str]
) -> list[tuple[str, int]]:
    """Returns what the run may match from `start`, with where that ends. The shortest text comes first."""
    part = run[0]
    found = []
    inner = start + len(part.before)
    if fold(code[start:inner]) == fold(part.before):
        if part.name is None:
            found.append((code[start:inner], inner))
        elif longest := field.match(code, inner):
            widths = [part.width] if part.width else range(1, len(longest[0]) + 1)
            ends = [inner + width for width in widths if width <= len(longest[0])]
            found += [(code[inner:end], end + len(part.after)) for end in ends if code.startswith(part.after, end)]
    return found + [("", start)] * all(each.is_optional for each in run)


def _cut_into(texts: list[str], count: int, columns: Sequence[TypedColumn]) -> list[CodePiece]:
    """Cuts the texts of fields that touch, as the columns show, or else where the description gets shortest."""
    if count == 1:
        return [CodePiece(texts)]
    found = cut_freely(texts, columns)
    if len(found) == count and not any(piece.before or piece.after for piece in found):
        return found
    fields = [texts]
    while len(fields) < count:
        widest = max(range(len(fields)), key=lambda at: (max(map(len, fields[at])) > 1, len(set(fields[at]))))
        tried = some_of(set(fields[widest]))
        best = min(splitters(tried), key=lambda each: _cost(tried, each), default=CutRule(len, False))
        fields[widest : widest + 1] = _split(fields[widest], best)
    return [CodePiece(each, is_guessed=True) for each in fields]
