"""Says when a code that cannot be ordered on the day could be, or will be."""

from configurator.library import Library
from configurator.model.days import Period, periods_between
from configurator.model.options import OptionRule
from configurator.orders.verdicts import Judged, read_and_judge
from configurator.results import ORDERABLE, Reason


def has_dates(library: Library, family: str | None) -> bool:
    return family is not None and bool(library.entries[family].changes)


def reasons_of_time(library: Library, judged: Judged) -> tuple[Reason, ...]:
    """For the dates of rules and table rows. Those of a family or a value are in their own reason."""
    verdict = judged.verdict
    is_said = any(rule.built_in is OptionRule.DATES for rule in judged.broken_rules)
    if verdict.status != "invalid" or is_said or not verdict.family or not has_dates(library, verdict.family):
        return ()

    def can_be_ordered(period: Period) -> bool:
        then = read_and_judge(library.on(period.first), verdict.input).verdict
        return then.status in ORDERABLE and then.family == verdict.family

    periods = periods_between(library.entries[verdict.family].changes)
    coming = [period for period in periods if period.first > library.day]
    past = [period for period in periods if period.last < library.day]
    sentences = []
    if before := next(filter(can_be_ordered, reversed(past)), None):
        sentences.append(f"This could be ordered until {before.last}.")
    if later := next(filter(can_be_ordered, coming), None):
        sentences.append(f"This can be ordered from {later.first}.")
    return tuple(Reason(OptionRule.DATES.value, sentence, "", None, None) for sentence in sentences)
