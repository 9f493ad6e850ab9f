"""The order desk's answer to a text: its verdict, what it may be mistyped for, and what to order instead."""

from configurator.library import Library
from configurator.orders.fast_paths import quick_verdict
from configurator.orders.other_days import has_dates, reasons_of_time
from configurator.orders.respelling import Mistyped, mistyped_numbers
from configurator.orders.verdicts import Judged, read_in_full, with_grounds
from configurator.results import Reason, Verdict


def validate(library: Library, text: str, suggest: bool = True) -> Verdict:
    verdict = quick_verdict(library, text)
    if verdict and (verdict.status == "valid" or not (suggest or has_dates(library, verdict.family))):
        return verdict
    judged = with_grounds(library, verdict) if verdict else read_in_full(library, text)
    return with_advice(library, judged, suggest)


def with_advice(library: Library, judged: Judged, suggest: bool = True) -> Verdict:
    verdict = judged.verdict
    if verdict.status == "valid" or len(verdict.input) > library.longest_text:
        return verdict
    verdict.reasons += reasons_of_time(library, judged)
    if judged.runtime and not suggest:
        return verdict
    is_explained = judged.rivals or "letter-o" in judged.problems
    mistyped = [] if is_explained else mistyped_numbers(library, judged)
    if mistyped and judged.runtime is None:
        verdict = _wrong_type_number(verdict.input, mistyped[0])
    if suggest:
        from configurator.orders.suggestions import reasons_in_the_family, suggestions_for

        suggestions = suggestions_for(library, judged, mistyped)
        verdict.suggestions = tuple(each.code for each in suggestions)
        verdict.changes = tuple(each.change for each in suggestions)
        if judged.runtime and not suggestions:
            verdict.reasons += reasons_in_the_family(judged.runtime)
    return verdict


def _wrong_type_number(text: str, slip: Mistyped) -> Verdict:
    message = f"The type number {slip.typed} is not in this catalogue. It may be mistyped for {slip.meant}."
    return Verdict(text, "invalid", slip.family, None, {}, (Reason("type-number", message, "", None, None),))
