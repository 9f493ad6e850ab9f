"""Least-cost error recovery: explains a text that does not parse by up to three wrong, missing or extra fields.

Each round applies one edit to the partial parses that got furthest, and resumes the parser from there. Retrying only
those keeps the search small, so the cheapest complete parse that comes out need not be the cheapest there is.
"""

import re
from collections.abc import Iterator
from itertools import islice

from configurator.codes.grammar import Arc
from configurator.codes.parser import CodeParser, ErrorKind, Parse
from configurator.codes.text_matchers import RESPELLING, Separator, TokenMatch, is_inside_a_number, skip_spaces
from configurator.codes.value_matchers import FreeTextMatcher, ListedMatcher, NumberMatcher, SpecialMatcher
from configurator.model.numerals import FRACTION, read_fraction
from configurator.model.options import Option
from configurator.model.templates import options_in
from configurator.model.unit_names import typed_unit
from configurator.model.unit_table import UNITS
from configurator.model.units import Unit
from configurator.model.values import Number, number

ERROR_COST = 4
"""Every error costs this much, and each character that it leaves unexplained adds up to 1."""
_WRONG_CHARACTER_COST = 0.5
_FREE_CHARACTER_COST = 0.01
"""A free text that is too long or holds a wrong character is wrong as a whole, and is never cut to fit."""
_INNER_TEXT_COST = 2
"""This is added for extra text between two fields, which is rarer than a wrong field."""
_MAX_ERRORS = 3
_POSITIONS_RETRIED = 5
_MAX_PARSES_RETRIED = 24
_LONGEST_EXTRA = 12
_MAX_MISSING_STEPS = 5
_MAX_LEADING_WORDS = 8
_END_OF_A_WORD = re.compile(r"[ :;=(\[\"']+(?=\S)|^[a-z]+(?=[0-9])|^[-+@#*]+")
_UNIT = r""" *(?P<unit>"|''|°?[a-zμω]{1,6}(?![a-z0-9]))"""
_WITH_UNIT = re.compile(rf"(?P<amount>{FRACTION.pattern}|[0-9]{{1,9}}(?:[.,][0-9]{{1,9}})?){_UNIT}")
_FINEST_FRACTION = 64


def recovery_rounds(parser: CodeParser, explored: list[Parse]) -> Iterator[list[Parse]]:
    """Yields complete parses in rounds: first with the letter O read as zero, then each with one more error.

    `explored` holds the partial parses that have no error.
    """
    o_as_zero = parser.explore([parser.start()], o_as_zero=True) if "o" in parser.text else []
    yield list(filter(parser.is_complete, o_as_zero))
    seeds = list(_skip_leading_words(parser))
    for _ in range(_MAX_ERRORS):
        stuck = _furthest([parse for parse in explored if not _is_in_empty_group(parser, parse)])
        # Wherever a free text got stuck, the error may be that whole text.
        stuck += {id(each.before): each.before for each in stuck if each.before and _is_free_text(each)}.values()
        endings = [ending for parse in stuck for ending in _force_endings(parser, parse)]
        seeds += [seed for parse in stuck for seed in _apply_one_edit(parser, parse)]
        explored = parser.explore(seeds)
        yield endings + list(filter(parser.is_complete, explored))
        explored = [parse for parse in explored if _explains_something(parser, parse)]
        seeds = []
    yield [ending for parse in _furthest(explored) for ending in _force_endings(parser, parse)]


def _is_free_text(parse: Parse) -> bool:
    return parse.step is not None and isinstance(parse.step.matcher, FreeTextMatcher)


def _explains_something(parser: CodeParser, parse: Parse) -> bool:
    """An error after which nothing fits explains nothing, unless it is a wrong value as long as a right one."""
    if parse.error is None or parser.is_at_the_end(parse):
        return True
    matcher = parse.step.matcher if parse.step else None
    has_a_usual_length = isinstance(matcher, ListedMatcher) and parse.end - parse.start in matcher.lengths
    return parse.error is ErrorKind.WRONG_VALUE and has_a_usual_length


def _furthest(parses: list[Parse]) -> list[Parse]:
    """Keeps the parses that got furthest, since the error is most likely close to where parsing got stuck."""
    ranked = sorted(parses, key=lambda parse: (parse.cost.penalty - parse.end, parse.cost.deviation))
    positions = list(dict.fromkeys(parse.end for parse in ranked))[:_POSITIONS_RETRIED]
    return [parse for parse in ranked if parse.end in positions][:_MAX_PARSES_RETRIED]


def _is_in_empty_group(parser: CodeParser, parse: Parse) -> bool:
    """An optional part with only its separator or a respelt label says nothing, so a repair would invent a request."""
    due = parser.grammar.next_required(parse.node)
    if due is None or not due.groups:
        return bool(due and due.is_member)
    group = due.groups[-1]
    has_only_its_sign = bool(due.fixed_text and parse.step and isinstance(parse.step.matcher, Separator))
    is_a_marker = options_in(group) == [group.flag]
    is_respelt = parse.before is not None and parse.cost.respellings > parse.before.cost.respellings
    has_only_a_label = bool(is_respelt and parse.step and parse.step.fixed_text and group in parse.step.groups)
    return due.is_member or is_a_marker or has_only_its_sign or has_only_a_label


def _skip_text(parser: CodeParser, parse: Parse, end: int, cost: float) -> Parse:
    new_cost = parser.penalise(parse, ERROR_COST + cost)
    return Parse(new_cost, parse.node, end, parse.used, parse.meaning, parse, error=ErrorKind.EXTRA)


def _skip_leading_words(parser: CodeParser) -> Iterator[Parse]:
    start = parser.start()
    for word in islice(_END_OF_A_WORD.finditer(parser.text), _MAX_LEADING_WORDS):
        if word.end() > start.end:
            yield _skip_text(parser, start, word.end(), cost=word.end() - start.end)


def _force_endings(parser: CodeParser, parse: Parse) -> Iterator[Parse]:
    """Completes a parse by taking the rest of the text as extra, the rest of the code as missing, or both."""
    rest = parser.text[parse.end :].strip()
    if parser.grammar.can_end(parse.node):
        if rest:
            yield _skip_text(parser, parse, len(parser.text), cost=len(rest))
        return
    due, *others = parser.grammar.required_from(parse.node)
    breaks_off = due.fixed_text.casefold().replace(" ", "").startswith(rest.replace(" ", ""))
    lacking = sum(step.option is not None for step in (due, *others))
    if breaks_off:
        error, cost = ErrorKind.MISSING, ERROR_COST + min(max(lacking - 1, 0), ERROR_COST)
    else:
        error, cost = ErrorKind.UNREADABLE, ERROR_COST + _INNER_TEXT_COST + len(rest)
    parse = parser.extend(parse, Arc(due, 0), TokenMatch(len(parser.text), 0), error, cost)
    for step in others:
        parse = parser.extend(parse, Arc(step, 0), TokenMatch(parse.end, 0), ErrorKind.MISSING)
    yield parse


def _apply_one_edit(parser: CodeParser, parse: Parse) -> Iterator[Parse]:
    first = skip_spaces(parser.text, parse.end)
    if first == len(parser.text):
        return
    for arc in parser.open_arcs(parse):
        if arc.step.option and _may_be_wrong_value(parser, parse, arc):
            yield from _substitute_value(parser, parse, arc, first)
    yield from _insert_missing(parser, parse)
    if not is_inside_a_number(parser.text, first):
        yield from _substitute_fixed_text(parser, parse, first)
        if any(isinstance(arc.step.matcher, FreeTextMatcher) for arc in parser.open_arcs(parse)):
            return  # The rest of any word would pass for the text.
        for end in range(first + 1, min(len(parser.text), first + _LONGEST_EXTRA + 1)):
            if not is_inside_a_number(parser.text, end):
                yield _skip_text(parser, parse, end, cost=_INNER_TEXT_COST + end - first)


def _may_be_wrong_value(parser: CodeParser, parse: Parse, arc: Arc) -> bool:
    """An optional field is taken to be wrong only where the text has begun it just as it is printed."""
    step = arc.step
    if step.is_member:
        return False
    if isinstance(step.matcher, SpecialMatcher) or step is parser.grammar.next_required(parse.node):
        lead = parse.before
        is_in_a_doubtful_part = step.groups and lead and parse.cost.respellings > lead.cost.respellings
        return not is_in_a_doubtful_part or parser.text[parse.start : parse.end].isspace()
    return parser.text[parse.end] != " "


def _substitute_value(parser: CodeParser, parse: Parse, arc: Arc, first: int) -> Iterator[Parse]:
    text, matcher, option = parser.text, arc.step.matcher, arc.step.option
    assert option
    assert isinstance(matcher, ListedMatcher | NumberMatcher | FreeTextMatcher)
    following = parser.grammar.following(arc.step.target)
    if isinstance(matcher, NumberMatcher):
        for match in matcher.match_misspelt(text, first, following):
            yield parser.extend(parse, arc, match, ErrorKind.MISSPELT_NUMBER, ERROR_COST)
        if measure := _match_other_unit(option, text, first):
            error = ErrorKind.MISSPELT_NUMBER if option.lists(measure.value) else ErrorKind.OTHER_UNIT
            yield parser.extend(parse, arc, measure, error, ERROR_COST)
    is_plain = option.form == "measure" or option.notation.shows_amount_in(option.kind.unit)
    is_plain_number = isinstance(matcher, NumberMatcher) and is_plain
    error, cost = (ErrorKind.UNREADABLE, 1) if is_plain_number else (ErrorKind.WRONG_VALUE, _WRONG_CHARACTER_COST)
    if isinstance(matcher, FreeTextMatcher):
        cost = _FREE_CHARACTER_COST
    right_ends = {match.end for match in matcher.matches(text, parse.end, following)}
    if is_plain_number and right_ends:
        return
    ends = [end for end in matcher.wrong_ends(text, first) if end not in right_ends]
    for end in ends:
        yield parser.extend(parse, arc, TokenMatch(end, 0), error, ERROR_COST + cost * (end - first))
    is_required = not arc.step.groups and not isinstance(matcher, SpecialMatcher)
    if is_required and not ends and not right_ends and text[first] not in "/-":
        yield parser.extend(parse, arc, TokenMatch(first + 1, 0), ErrorKind.UNREADABLE, ERROR_COST + 1)


def _insert_missing(parser: CodeParser, parse: Parse) -> Iterator[Parse]:
    """Advances past one missing field, or the fixed text beside it, or both."""
    if is_inside_a_number(parser.text, parse.end) and parse.step and parse.step.option:
        return
    fields, cost = 0, ERROR_COST
    for step in islice(parser.grammar.required_from(parse.node), _MAX_MISSING_STEPS):
        fields += step.option is not None
        if fields > 1:
            return
        parse = parser.extend(parse, Arc(step, 0), TokenMatch(parse.end, RESPELLING), ErrorKind.MISSING, cost)
        cost = 0
        yield parse


def _substitute_fixed_text(parser: CodeParser, parse: Parse, first: int) -> Iterator[Parse]:
    step = parser.grammar.next_required(parse.node)
    if step is None or not step.fixed_text or any(step.matcher.matches(parser.text, parse.end, frozenset())):
        return
    longest = len(step.fixed_text) + 1
    for end in range(first + 1, min(len(parser.text), first + longest) + 1):
        yield parser.extend(parse, Arc(step, 0), TokenMatch(end, 0), ErrorKind.UNREADABLE, ERROR_COST + end - first)


def _match_other_unit(option: Option, text: str, start: int) -> TokenMatch | None:
    """Matches a size in a foreign unit, most often inches in a metric code. The value is in base units."""
    own = option.kind.unit
    if match := _WITH_UNIT.match(text, start):
        unit = typed_unit(match["unit"].replace("zoll", "inch"), own)
        is_fraction = match["digits"] or match["sign"]
        amount = _read_inch_fraction(match["amount"]) if is_fraction else number(match["amount"].replace(",", "."))
        if unit and amount and _differs_from_notation(option, unit, amount):
            return TokenMatch(match.end(), 0, unit.to_base(amount))
    inch = UNITS["inch"]
    match = FRACTION.match(text, start)
    # Without an inch mark, 3/4 may as well be two fields.
    if match and (match["whole"] or match["sign"]) and own.dimension == inch.dimension and not own.is_inch:
        amount = _read_inch_fraction(match[0])
        return TokenMatch(match.end(), 0, inch.to_base(amount)) if amount else None
    return None


def _differs_from_notation(option: Option, unit: Unit, amount: Number) -> bool:
    own = option.kind.unit
    has_a_spelling = bool(option.spellings) or not option.notation.shows_amount_in(own)
    return unit.factor != own.factor or (has_a_spelling and option.lists(unit.to_base(amount)))


def _read_inch_fraction(text: str) -> Number | None:
    amount = read_fraction(text)
    return amount if amount and _FINEST_FRACTION % amount.denominator == 0 else None
