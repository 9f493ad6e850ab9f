"""Compiles the dates of a family and of its values into rules for one day, and compiles their successors."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any, NamedTuple

from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas.interpolation import NO_TEXT
from configurator.compiler.periods import compile_period
from configurator.compiler.sides import Side
from configurator.compiler.statements.links import compile_link
from configurator.compiler.statements.spellings import resolve_member, resolve_value
from configurator.errors import Mistake, Place
from configurator.model import expressions as ex
from configurator.model.days import ONE_DAY, Calendar, Period
from configurator.model.expressions import Expr
from configurator.model.family import Successor, Successors
from configurator.model.kinds import TEXT, TRUTH
from configurator.model.options import Option, OptionRule
from configurator.model.rules import Rule
from configurator.model.values import ABSENT
from configurator.syntax import statements as syntax
from configurator.syntax.operators import Comparison
from configurator.wording import in_sentence

_FAMILY_RULE = f"family-{OptionRule.DATES.value}"
_FAMILY_NOTE = f"family-{OptionRule.ENDING.value}"


class LifeCycle(NamedTuple):
    is_offered: bool
    rules: list[Rule]
    """Each rule refuses something that is not made on the day, or notes when it will end."""
    rule_names: list[str]
    """These include the rules that exist only on other days."""
    successors: Successors


class _ValuePeriod(NamedTuple):
    value: Any
    period: Period
    successor: Any
    place: Place


def period_of_family(heading: syntax.Family, definitions: Definitions) -> Period:
    with definitions.report.collecting(heading):
        return compile_period(heading.period)
    return Period()


def compile_life_cycle(
    heading: syntax.Family, period: Period, options: Mapping[str, Option], definitions: Definitions
) -> LifeCycle:
    calendar, report = definitions.calendar, definitions.report
    rules = []
    names = [_FAMILY_RULE, _FAMILY_NOTE] if heading.period else []
    if not period.holds(calendar.asked):
        sentence = _not_made_message(heading.title.content, [period], calendar.asked)
        rules.append(_date_rule(_FAMILY_RULE, ex.ALWAYS, sentence, heading.place))
    of_values: dict[tuple[str, Any], Any] = {}
    for name, option in options.items():
        with report.collecting(option.place):
            offers = list(_value_periods(option, definitions))
            _forbid_self_succession(option, offers)
            rules += _value_rules(option, offers, calendar)
            if period.holds(calendar.asked):
                rules += _value_notes(option, offers, calendar.day, period.last)
            names += [_rule_name(option), _note_name(option)]
            of_values |= {(name, each.value): each.successor for each in _replaced_values(offers, calendar)}
    of_family = definitions.compile_all(syntax.Successor, partial(_compile_successor, period))
    if period.holds(calendar.asked) and period.last < date.max:
        rules.append(_family_note(heading, period.last, list(filter(None, of_family))))
    has_ended = calendar.asked > period.last
    successors = Successors(of_values, tuple(filter(None, of_family)) if has_ended else ())
    return LifeCycle(period.holds(calendar.asked), rules, names, successors)


def _date_rule(name: str, fault: Expr, sentence: str, place: Place) -> Rule:
    words = ex.Constant(TEXT, sentence)
    return Rule(name, "invalid", fault, words, NO_TEXT, place, built_in=OptionRule.DATES, deliberate=True)


def _ending_note(name: str, concerns: Expr, sentence: str, place: Place) -> Rule:
    return Rule(name, "note", concerns, ex.Constant(TEXT, sentence), NO_TEXT, place, built_in=OptionRule.ENDING)


def _note_name(option: Option) -> str:
    return f"{option.name}-{OptionRule.ENDING.value}"


def _rule_name(option: Option) -> str:
    return f"{option.name}-{OptionRule.DATES.value}"


def _not_made_message(subject: str, periods: Sequence[Period], day: date) -> str:
    if coming := [period.first for period in periods if period.first > day]:
        return f"{subject} is made only from {min(coming)}."
    return f"{subject} was made only until {max(period.last for period in periods)}."


# Values


def _value_periods(option: Option, definitions: Definitions) -> Iterator[_ValuePeriod]:
    statement, side, node, member_label = definitions.declared[option.name]
    assert isinstance(statement, syntax.Option)
    names = definitions.names(side)
    for offer in statement.offers:
        period = compile_period(offer.period)
        if offer.successor and (member_label or not offer.period.last):
            hint = "Give the last day with until. A value of an any of option cannot have one."
            raise Mistake("date", "This value cannot have a successor.", offer.successor.place, hint)
        successor = offer.successor and resolve_value(option, offer.successor, names)
        for value in offer.values:
            if not member_label:
                yield _ValuePeriod(resolve_value(option, value, names), period, successor, offer.place)
            elif resolve_member(definitions.sets[side.qualify(node.text)], value) == option.name:
                yield _ValuePeriod("yes", period, None, offer.place)


def _forbid_self_succession(option: Option, offers: Sequence[_ValuePeriod]) -> None:
    for offer in offers:
        if offer.successor == offer.value:
            message = f"{_describe_value(option, offer.value)} would be its own successor."
            raise Mistake("circle", message, offer.place, "Name another value after replaced by.")


def _value_rules(option: Option, offers: Sequence[_ValuePeriod], calendar: Calendar) -> Iterator[Rule]:
    """Yields a rule against each value that is not made on the day. A value may have several periods."""
    by_value: dict[Any, list[_ValuePeriod]] = {}
    for offer in offers:
        by_value.setdefault(offer.value, []).append(offer)
    not_made = {value: (periods, option.place) for value, periods in option.of_other_days.items()}
    for value, own in by_value.items():
        periods = [offer.period for offer in own]
        current = list(filter(calendar.is_in, periods))
        if not current:
            not_made[value] = periods, own[0].place
    for value, (days, place) in not_made.items():
        sentence = _not_made_message(_describe_value(option, value), days, calendar.day)
        yield _date_rule(_rule_name(option), _equals(option, value), sentence, place)


def _value_notes(option: Option, offers: Sequence[_ValuePeriod], day: date, family_ends: date) -> Iterator[Rule]:
    """Yields a note for each value that is made on the day, and ends before its family does."""
    for value in dict.fromkeys(offer.value for offer in offers):
        own = sorted((offer for offer in offers if offer.value == value), key=lambda offer: offer.period)
        last = _last_in_a_row(own, day)
        if last is None or last.period.last >= family_ends:
            continue
        sentence = f"{_describe_value(option, value)} is made until {last.period.last}"
        again = [offer.period.first for offer in own if offer.period.first > last.period.last]
        sentence += f", and again from {again[0]}." if again else "."
        if last.successor is not None:
            sentence += f" Its successor is {in_sentence(option.kind.show(last.successor))}."
        yield _ending_note(_note_name(option), _equals(option, value), sentence, last.place)


def _last_in_a_row(in_order: Sequence[_ValuePeriod], day: date) -> _ValuePeriod | None:
    """Starts with the period that holds the day, and goes on through those that follow without a gap."""
    last = None
    for offer in in_order:
        if last is None:
            last = offer if offer.period.holds(day) else None
        elif offer.period.first - last.period.last <= ONE_DAY and offer.period.last > last.period.last:
            last = offer
    return last


def _replaced_values(offers: Sequence[_ValuePeriod], calendar: Calendar) -> Iterator[_ValuePeriod]:
    """Returns the periods that have ended with a successor, oldest first, unless their value is made again."""
    made = {offer.value for offer in offers if offer.period.holds(calendar.day)}
    ended = (offer for offer in offers if offer.period.last < calendar.day and offer.value not in made)
    return (offer for offer in sorted(ended, key=lambda offer: offer.period.last) if offer.successor is not None)


def _describe_value(option: Option, value: Any) -> str:
    is_flag = option.kind.is_yes_no and value == "yes"
    return option.label if is_flag else f"{option.label}: {in_sentence(option.kind.show(value))}"


def _equals(option: Option, value: Any) -> Expr:
    variable = ex.Variable(option.kind, option.name)
    if option.kind.sort == "text":
        return ex.OneOf(TRUTH, variable, frozenset([value]))
    if value is ABSENT:
        return ex.option_is(option, ex.OptionState.ABSENT)
    return ex.Compare(TRUTH, Comparison.EQUAL, variable, ex.Constant(option.kind, value))


# The family


def _family_note(heading: syntax.Family, last: date, successors: Sequence[Successor]) -> Rule:
    """The successor is named only if it is the same for every variant."""
    sentence = f"{heading.title.content} is made until {last}."
    titles = {each.link.family.title for each in successors}
    if len(titles) == 1 and any(each.guard is None for each in successors):
        sentence += f" Its successor is {titles.pop()}."
    return _ending_note(_FAMILY_NOTE, ex.ALWAYS, sentence, heading.place)


def _compile_successor(
    period: Period, statement: syntax.Successor, side: Side, definitions: Definitions
) -> Successor | None:
    if period.last == Period().last:
        hint = 'Give the family its last day, as in: family old "Old" until 2027-01-31'
        raise Mistake("date", "Only a family that ends has a successor.", statement.place, hint)
    formulas = definitions.formulas(side)
    other = definitions.resolve_family(statement.family, is_successor=True)
    if other is None:
        return None
    link = compile_link(statement.settings, statement.family.place, other, formulas)
    guard = formulas.guard(statement.when)
    if any(definitions.inputs_read_by(each) for each in (*link.values.values(), guard) if each):
        raise Mistake("type", "A successor cannot depend on an input.", statement.place, "Use options and tables.")
    return Successor(link, guard, statement.place)
