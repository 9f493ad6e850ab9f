"""Holds an order that names its variant twice, as by an article number and a type code, to one variant."""

from collections.abc import Callable, Sequence

from configurator.orders.lists.remarks import put_on_request
from configurator.orders.lists.spotting import CodeSpotter
from configurator.orders.number_readings import OTHER_READING
from configurator.orders.verdicts import identity_of, judge_number
from configurator.results import Reason, Verdict
from configurator.wording import LONGEST_QUOTE

MISMATCH = "number-mismatch"


def cross_check(texts: Sequence[str], judge: Callable[[str], Verdict], spotter: CodeSpotter) -> Verdict:
    """Returns the verdict of the surest of the texts, or refuses if another means something else."""
    if len(texts) == 1:
        return judge(texts[0])
    verdicts = sorted(
        map(judge, texts), key=lambda each: (each.code is None, bool(spotter.numbers.kind_of(each.input)))
    )
    leading, *others = verdicts
    if leading.code is None:
        return leading
    for other in others:
        if not may_agree(leading, other, spotter):
            return _refuse(leading, other)
    return leading


def may_agree(verdict: Verdict, other: Verdict, spotter: CodeSpotter) -> bool:
    """A number that has several readings agrees if one of them does."""
    if other.code and identity_of(other) == identity_of(verdict):
        return True
    readings = spotter.numbers.readings(other.input)
    meant = (judge_number(other.input, each).verdict for each in readings if each.number.is_in_use)
    return identity_of(verdict) in map(identity_of, meant)


def doubt_among_other_numbers(verdict: Verdict, party: str, spotter: CodeSpotter) -> Verdict:
    """In a column of another party's numbers, one that is ours too is more likely to be theirs."""
    is_theirs_too = any(each.number.whose == party for each in spotter.numbers.readings(verdict.input))
    if not is_theirs_too or all(note.rule != OTHER_READING for note in verdict.notes):
        return verdict
    return put_on_request(
        verdict, OTHER_READING, f"Most of this column holds “{party}”, so that may be meant here too."
    )


def are_of_two_kinds(first: str, second: str, spotter: CodeSpotter) -> bool:
    """Two type codes are two orders, and so are two numbers of one party."""
    return spotter.numbers.kind_of(first) != spotter.numbers.kind_of(second)


def _refuse(leading: Verdict, other: Verdict) -> Verdict:
    message = f"The order names two things: {_describe(leading)}, but {_describe(other)}. Ask which is meant."
    reasons = (Reason(MISMATCH, message, "", None, None), *(other.reasons if other.code is None else ()))
    return Verdict(leading.input, "invalid", leading.family, None, {}, reasons)


def _describe(verdict: Verdict) -> str:
    typed = verdict.input.strip()[:LONGEST_QUOTE]
    if verdict.code is None:
        return f"{typed} is no code or number of it"
    if verdict.code != typed:
        return f"{typed} is {verdict.code}"
    if verdict.article != typed:
        return f"{typed} has {f'the number {verdict.article}' if verdict.article else 'no number'}"
    return f"{typed} has {', '.join(f'{name} {value}' for name, value in verdict.values.items())}"
