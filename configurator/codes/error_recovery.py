"""Aligns a text that is no code with the grammar, at the least cost: one field wrong, missing or extra at a time."""

import re
from collections.abc import Iterator
from itertools import islice

from configurator.codes.fields import ListedValues, Numbers, Specials
from configurator.codes.grammar import Way
from configurator.codes.walking import Slip, Trail, Walk
from configurator.codes.words import RESPELLING, Match, Separator, after_spaces, is_inside_a_number
from configurator.model.numerals import FRACTION, read_fraction
from configurator.model.options import Option
from configurator.model.templates import options_in
from configurator.model.unit_names import typed_unit
from configurator.model.unit_table import UNITS
from configurator.model.units import Unit
from configurator.model.values import Number, number

A_SLIP = 4
"""What any slip costs. Each character that it leaves unexplained adds up to 1."""
_A_WRONG_CHARACTER = 0.5
_INSIDE_THE_CODE = 2
"""Added for text that is put down as extra between two fields, which is rarer than a wrong field."""
_MOST_SLIPS = 3
_POSITIONS_RETRIED = 5
_MOST_TRAILS_RETRIED = 24
_LONGEST_EXTRA = 12
_MOST_STEPS_LACKING = 5
_MOST_WORDS_IN_FRONT = 8
_END_OF_A_WORD = re.compile(r"[ :;=(\[\"']+(?=\S)|^[a-z]+(?=[0-9])|^[-+@#*]+")
_UNIT = r""" *(?P<unit>"|''|°?[a-zμω]{1,6}(?![a-z0-9]))"""
_WITH_UNIT = re.compile(rf"(?P<amount>{FRACTION.pattern}|[0-9]{{1,9}}(?:[.,][0-9]{{1,9}})?){_UNIT}")
_FINEST_FRACTION = 64


def alignments(walk: Walk, explored: list[Trail]) -> Iterator[list[Trail]]:
    """Complete trails, in rounds: first with the letter O for zeros, then each with one slip more.

    `explored` holds the trails that have no slip.
    """
    with_zeros = walk.explore([walk.start()], with_zeros=True) if "o" in walk.text else []
    yield list(filter(walk.is_complete, with_zeros))
    seeds = list(_after_words_in_front(walk))
    for _ in range(_MOST_SLIPS):
        stuck = _furthest([trail for trail in explored if not _is_only_begun(walk, trail)])
        endings = [ending for trail in stuck for ending in _endings(walk, trail)]
        seeds += [seed for trail in stuck for seed in _past_a_slip(walk, trail)]
        explored = walk.explore(seeds)
        yield endings + list(filter(walk.is_complete, explored))
        explored = [trail for trail in explored if _explains_something(walk, trail)]
        seeds = []
    yield [ending for trail in _furthest(explored) for ending in _endings(walk, trail)]


def _explains_something(walk: Walk, trail: Trail) -> bool:
    """A slip after which nothing fits does not, unless it is a wrong value that is as long as a right one."""
    if trail.slip is None or walk.is_at_the_end(trail):
        return True
    matcher = trail.step.matcher if trail.step else None
    has_a_usual_length = isinstance(matcher, ListedValues) and trail.end - trail.start in matcher.lengths
    return trail.slip is Slip.WRONG_VALUE and has_a_usual_length


def _furthest(trails: list[Trail]) -> list[Trail]:
    """The slip is most likely close to where the reading got stuck."""
    ranked = sorted(trails, key=lambda trail: (trail.cost.slips - trail.end, trail.cost.liberties))
    positions = list(dict.fromkeys(trail.end for trail in ranked))[:_POSITIONS_RETRIED]
    return [trail for trail in ranked if trail.end in positions][:_MOST_TRAILS_RETRIED]


def _is_only_begun(walk: Walk, trail: Trail) -> bool:
    """An optional part that has no more than its slash says nothing, and mending it would make up a wish."""
    due = walk.grammar.due_at(trail.node)
    if due is None or not due.groups:
        return bool(due and due.is_member)
    group = due.groups[-1]
    has_only_its_sign = bool(due.fixed_text and trail.step and isinstance(trail.step.matcher, Separator))
    is_a_marker = options_in(group) == [group.flag]
    return due.is_member or is_a_marker or has_only_its_sign


def _with_extra(walk: Walk, trail: Trail, end: int, cost: float) -> Trail:
    return Trail(
        walk.with_slip(trail, A_SLIP + cost), trail.node, end, trail.used, trail.meaning, trail, slip=Slip.EXTRA
    )


def _after_words_in_front(walk: Walk) -> Iterator[Trail]:
    start = walk.start()
    for word in islice(_END_OF_A_WORD.finditer(walk.text), _MOST_WORDS_IN_FRONT):
        if word.end() > start.end:
            yield _with_extra(walk, start, word.end(), cost=word.end() - start.end)


def _endings(walk: Walk, trail: Trail) -> Iterator[Trail]:
    """With the rest of the text left over, or the rest of the code lacking, or both."""
    rest = walk.text[trail.end :].strip()
    if walk.grammar.can_end(trail.node):
        if rest:
            yield _with_extra(walk, trail, len(walk.text), cost=len(rest))
        return
    due, *others = walk.grammar.required_from(trail.node)
    breaks_off = due.fixed_text.casefold().replace(" ", "").startswith(rest.replace(" ", ""))
    lacking = sum(step.option is not None for step in (due, *others))
    if breaks_off:
        slip, cost = Slip.LACKING, A_SLIP + min(max(lacking - 1, 0), A_SLIP)
    else:
        slip, cost = Slip.UNREADABLE, A_SLIP + _INSIDE_THE_CODE + len(rest)
    trail = walk.extended(trail, Way(due, 0), Match(len(walk.text), 0), slip, cost)
    for step in others:
        trail = walk.extended(trail, Way(step, 0), Match(trail.end, 0), Slip.LACKING)
    yield trail


def _past_a_slip(walk: Walk, trail: Trail) -> Iterator[Trail]:
    first = after_spaces(walk.text, trail.end)
    if first == len(walk.text):
        return
    for way in walk.open_ways(trail):
        if way.step.option and _is_announced(walk, trail, way):
            yield from _wrong_values(walk, trail, way, first)
    yield from _lacking(walk, trail)
    if not is_inside_a_number(walk.text, first):
        yield from _wrong_fixed_text(walk, trail, first)
        for end in range(first + 1, min(len(walk.text), first + _LONGEST_EXTRA + 1)):
            if not is_inside_a_number(walk.text, end):
                yield _with_extra(walk, trail, end, cost=_INSIDE_THE_CODE + end - first)


def _is_announced(walk: Walk, trail: Trail, way: Way) -> bool:
    """A field that may be left out is taken to be wrong only where the text has begun it just as it is printed."""
    step = way.step
    if step.is_member:
        return False
    if isinstance(step.matcher, Specials) or step is walk.grammar.due_at(trail.node):
        lead = trail.before
        is_in_a_doubtful_part = step.groups and lead and trail.cost.respellings > lead.cost.respellings
        return not is_in_a_doubtful_part or walk.text[trail.start : trail.end].isspace()
    return walk.text[trail.end] != " "


def _wrong_values(walk: Walk, trail: Trail, way: Way, first: int) -> Iterator[Trail]:
    text, matcher, option = walk.text, way.step.matcher, way.step.option
    assert option
    assert isinstance(matcher, ListedValues | Numbers)
    following = walk.grammar.following(way.step.target)
    if isinstance(matcher, Numbers):
        for match in matcher.misspelt(text, first, following):
            yield walk.extended(trail, way, match, Slip.MISSPELT_NUMBER, A_SLIP)
        if measure := other_measure(option, text, first):
            slip = Slip.MISSPELT_NUMBER if option.lists(measure.value) else Slip.OTHER_UNIT
            yield walk.extended(trail, way, measure, slip, A_SLIP)
    is_plain = option.form == "measure" or option.notation.shows_amount_in(option.kind.unit)
    is_plain_number = isinstance(matcher, Numbers) and is_plain
    slip, cost = (Slip.UNREADABLE, 1) if is_plain_number else (Slip.WRONG_VALUE, _A_WRONG_CHARACTER)
    right_ends = {match.end for match in matcher.matches(text, trail.end, following)}
    if is_plain_number and right_ends:
        return
    ends = [end for end in matcher.wrong_ends(text, first) if end not in right_ends]
    for end in ends:
        yield walk.extended(trail, way, Match(end, 0), slip, A_SLIP + cost * (end - first))
    is_required = not way.step.groups and not isinstance(matcher, Specials)
    if is_required and not ends and not right_ends and text[first] not in "/-":
        yield walk.extended(trail, way, Match(first + 1, 0), Slip.UNREADABLE, A_SLIP + 1)


def _lacking(walk: Walk, trail: Trail) -> Iterator[Trail]:
    """Past one field, or the fixed text beside it, or both."""
    if is_inside_a_number(walk.text, trail.end) and trail.step and trail.step.option:
        return
    fields, cost = 0, A_SLIP
    for step in islice(walk.grammar.required_from(trail.node), _MOST_STEPS_LACKING):
        fields += step.option is not None
        if fields > 1:
            return
        trail = walk.extended(trail, Way(step, 0), Match(trail.end, RESPELLING), Slip.LACKING, cost)
        cost = 0
        yield trail


def _wrong_fixed_text(walk: Walk, trail: Trail, first: int) -> Iterator[Trail]:
    step = walk.grammar.due_at(trail.node)
    if step is None or not step.fixed_text or any(step.matcher.matches(walk.text, trail.end, frozenset())):
        return
    longest = len(step.fixed_text) + 1
    for end in range(first + 1, min(len(walk.text), first + longest) + 1):
        yield walk.extended(trail, Way(step, 0), Match(end, 0), Slip.UNREADABLE, A_SLIP + end - first)


def other_measure(option: Option, text: str, start: int) -> Match | None:
    """Matches a size in a foreign unit, most often inches in a metric code. The value is in base units."""
    own = option.kind.unit
    if match := _WITH_UNIT.match(text, start):
        unit = typed_unit(match["unit"].replace("zoll", "inch"), own)
        is_fraction = match["digits"] or match["sign"]
        amount = _inch_fraction(match["amount"]) if is_fraction else number(match["amount"].replace(",", "."))
        if unit and amount and _is_not_how_it_is_written(option, unit, amount):
            return Match(match.end(), 0, unit.to_base(amount))
    inch = UNITS["inch"]
    match = FRACTION.match(text, start)
    # Without an inch mark, 3/4 may as well be two fields.
    if match and (match["whole"] or match["sign"]) and own.dimension == inch.dimension and not own.is_inch:
        amount = _inch_fraction(match[0])
        return Match(match.end(), 0, inch.to_base(amount)) if amount else None
    return None


def _is_not_how_it_is_written(option: Option, unit: Unit, amount: Number) -> bool:
    own = option.kind.unit
    has_a_spelling = bool(option.spellings) or not option.notation.shows_amount_in(own)
    return unit.factor != own.factor or (has_a_spelling and option.lists(unit.to_base(amount)))


def _inch_fraction(text: str) -> Number | None:
    amount = read_fraction(text)
    return amount if amount and _FINEST_FRACTION % amount.denominator == 0 else None
