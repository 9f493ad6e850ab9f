"""Answers the order desk: gives a text's verdict, what it may be mistyped for, and what to order instead."""

from collections.abc import Callable

from configurator.codes.normalise import normalise
from configurator.library import Library
from configurator.model.days import Period, periods_between
from configurator.model.options import OptionRule
from configurator.orders.number_readings import number_among_words
from configurator.orders.typos import Typo, find_typos
from configurator.orders.verdicts import (
    Judged,
    expand_quick_verdict,
    foreign_verdict,
    match_by_shape,
    match_canonical,
    read_and_judge,
    read_in_full,
)
from configurator.results import ORDERABLE, Reason, Verdict


def validate(
    library: Library, text: str, suggest: bool = True, may_be_code: Callable[[str], bool] | None = None
) -> Verdict:
    """A long list passes `may_be_code`, to spare other makers' numbers the search for a reading with errors."""
    if library.has_numbers and library.may_be_number(text):
        return with_advice(library, read_in_full(library, text), suggest)
    verdict = match_canonical(library, text)
    if verdict is None and may_be_code and len(text) <= library.longest_text and not may_be_code(text):
        return number_among_words(library, text) or foreign_verdict(library, text)
    verdict = verdict or match_by_shape(library, text)
    if verdict and (verdict.status == "valid" or not (suggest or _has_dates(library, verdict.family))):
        return verdict
    judged = expand_quick_verdict(library, verdict) if verdict else read_in_full(library, text)
    return with_advice(library, judged, suggest)


def with_advice(library: Library, judged: Judged, suggest: bool = True) -> Verdict:
    verdict = judged.verdict
    if verdict.status == "valid" or len(verdict.input) > library.longest_text:
        return verdict
    verdict.reasons += _date_reasons(library, judged)
    if judged.runtime is None and (beside := number_among_words(library, verdict.input)):
        return beside
    if judged.runtime and not suggest:
        return verdict
    is_explained = judged.rivals or "letter-o" in judged.problems
    typos = [] if is_explained else find_typos(library, judged)
    if typos and judged.runtime is None:
        verdict = _wrong_type_number(verdict.input, typos[0])
    if suggest and (judged.runtime or typos or library.candidates_for(normalise(verdict.input))):
        from configurator.orders.suggestions import find_suggestions, reasons_for_none

        suggestions = find_suggestions(library, judged, typos)
        verdict.suggestions = tuple(each.code for each in suggestions)
        verdict.changes = tuple(each.change for each in suggestions)
        if judged.runtime and not suggestions:
            verdict.reasons += reasons_for_none(judged.runtime, judged)
    return verdict


def _wrong_type_number(text: str, typo: Typo) -> Verdict:
    message = f"The type number {typo.typed} is not in this catalogue. It may be mistyped for {typo.meant}."
    return Verdict(text, "invalid", typo.family, None, {}, (Reason("type-number", message, "", None, None),))


def _has_dates(library: Library, family: str | None) -> bool:
    return family is not None and bool(library.entries[family].changes)


def _date_reasons(library: Library, judged: Judged) -> tuple[Reason, ...]:
    """Says when dated rules or table rows allow the code. A dated family or value says so in its own reason."""
    verdict = judged.verdict
    is_said = any(rule.built_in is OptionRule.DATES for rule in judged.broken_rules)
    if verdict.status != "invalid" or is_said or not verdict.family or not _has_dates(library, verdict.family):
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
