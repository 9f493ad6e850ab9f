"""Turns a typed text into its verdict: finds the family, reads the code, and has the judge run the rules."""

from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import NamedTuple

from configurator.codes.article_numbers import in_a_spreadsheet
from configurator.codes.normalise import normalise
from configurator.codes.printer import chosen_values, print_code
from configurator.codes.readings import Problem, Reading
from configurator.codes.text_matchers import shape_of
from configurator.judge import reason_for
from configurator.library import FamilyRuntime, Library
from configurator.model.family import Family
from configurator.model.rules import Rule
from configurator.model.values import Values
from configurator.orders import number_readings as numbers
from configurator.orders.completions import BEST_FIRST, can_be_ordered, judge_code
from configurator.orders.number_readings import NumberReading, number_readings
from configurator.orders.wishes import NO_WISHES, Wishes
from configurator.results import Reason, Verdict
from configurator.wording import series

_MAX_READINGS_NAMED = 4
_JUST_BELOW_ZERO = Fraction(-1, 1000)
_NO_FAMILY = (Reason("unknown", "No family has order codes of this form.", "", None, None),)
_NO_NUMBER = (Reason("unknown", "No article has this number, and no family has codes of this form.", "", None, None),)


class Judged(NamedTuple):
    """Holds a verdict together with what it rests on."""

    verdict: Verdict
    runtime: FamilyRuntime | None
    """The runtime is that of the text's family, or `None` if no family recognises it."""
    values: Values
    broken_rules: tuple[Rule, ...] = ()
    problems: frozenset[str] = frozenset()
    """These are the kinds of problem that kept the text from being read whole."""
    rivals: tuple["Judged", ...] = ()
    """An ambiguous text has one rival for each variant that it may mean."""
    unread: str = ""
    wishes: Wishes = NO_WISHES
    meant: Values | None = None
    """These are the likely values of the numbers that were refused as written."""


def unknown_verdict(text: str, rule: str, message: str) -> Verdict:
    return Verdict(text, "unknown", None, None, {}, (Reason(rule, message, "", None, None),))


def foreign_verdict(library: Library, text: str) -> Verdict:
    return Verdict(text, "unknown", None, None, {}, _NO_NUMBER if library.has_numbers else _NO_FAMILY)


def read_and_judge(library: Library, text: str, recovers: bool = True) -> Judged:
    """Without error recovery, which is slow, a text that cannot be read whole is unknown."""
    verdict = quick_verdict(library, text)
    return expand_quick_verdict(library, verdict) if verdict else read_in_full(library, text, recovers)


def expand_quick_verdict(library: Library, verdict: Verdict) -> Judged:
    """Adds the values and the broken rules to a verdict from a fast path."""
    assert verdict.family
    assert verdict.code
    runtime = library.runtime(verdict.family)
    values = runtime.canonical_values(verdict.code)
    return Judged(verdict, runtime, values, runtime.judge.judge(values).rules)


def read_in_full(library: Library, text: str, recovers: bool = True) -> Judged:
    if len(text) > library.longest_text:
        return _refuse(text, "too-long", f"The text is longer than the limit of {library.longest_text} characters.")
    normalised = normalise(text)
    if not text.strip():
        return _refuse(text, "no-code", "There is no order code here.")
    found = _read(library, text, normalised, recovers) if normalised.strip() else None
    if found is None:
        return Judged(foreign_verdict(library, text), None, {})
    return _check_round_trip(library, found)


def _check_round_trip(library: Library, judged: Judged) -> Judged:
    """Refuses a text that only a space or a unit settles, since the printed code is what gets passed on."""
    verdict, runtime = judged.verdict, judged.runtime
    if not runtime or not verdict.code or not _can_be_ordered(judged) or verdict.code == verdict.input.strip():
        return judged
    if verdict.status == "valid" and runtime.canonical:
        return judged
    again = _read(library, verdict.code, normalise(verdict.code))
    if again and again.runtime is runtime and again.verdict.values == verdict.values:
        return judged
    message = f"This has no code of its own: {verdict.code} can also be read as another variant. Ask the maker."
    reasons = (_problem_reason(Problem("ambiguous", message), runtime.family),)
    refused = Verdict(verdict.input, "invalid", verdict.family, None, verdict.values, reasons)
    return Judged(refused, runtime, judged.values, problems=frozenset(["ambiguous"]), rivals=(judged,))


def _refuse(text: str, rule: str, message: str) -> Judged:
    return Judged(unknown_verdict(text, rule, message), None, {})


def _read(library: Library, typed: str, text: str, recovers: bool = True) -> Judged | None:
    if as_numbers := number_readings(library, typed):
        return _choose_among_numbers(typed, as_numbers, read_as_code(library, typed, text, recovers=False))
    return read_as_code(library, typed, text, recovers)


def read_as_code(library: Library, typed: str, text: str, recovers: bool) -> Judged | None:
    """Leaves the article numbers aside. `text` is the normalised form of `typed`."""
    attempts = [runtime.reader.attempt(typed, text) for runtime in library.candidates_for(text)]
    readings = [reading for attempt in attempts for reading in attempt.readings]
    if whole := [reading for reading in readings if not reading.rank.penalty]:
        library.runtime(whole[0].family.id).learn_shape(text, whole[0])
        return _disambiguate(library, whole)
    if not recovers:
        return None
    if "o" in text:
        attempts = [
            runtime.reader.attempt(typed, text)
            for runtime in library.candidates_for(f"{text} {text.replace('o', '0')}")
        ]
    readings += filter(None, (attempt.recover() for attempt in attempts))
    return _judge_reading(library, min(readings, key=lambda reading: reading.rank)) if readings else None


def _disambiguate(library: Library, readings: list[Reading]) -> Judged:
    """Picks the reading closest to the text. Among equals, only one that can be ordered counts as a rival."""
    if len(readings) == 1:
        return _judge_with_signs(library, readings[0])
    judged = {reading: _judge_with_signs(library, reading) for reading in readings}
    # The end of a value and the next one may happen to spell a special that the product cannot have.
    plausible = [each for each in readings if not each.has_a_special or _can_be_ordered(judged[each])] or readings
    best = min(reading.rank for reading in plausible)
    tied = [judged[reading] for reading in plausible if reading.rank == best]
    return _only_one_of(tied)


def identity_of(verdict: Verdict) -> Hashable:
    """Two verdicts have the same identity if they are about the same variant."""
    return verdict.family, frozenset(verdict.values.items())


def _only_one_of(tied: list[Judged]) -> Judged:
    variants = {identity_of(each.verdict): each for each in tied if _can_be_ordered(each)}
    if doubtful := [each for each in tied if each.rivals]:
        return doubtful[0]
    if len(variants) > 1:
        return _refuse_ambiguous(list(variants.values()))
    return min(tied, key=lambda each: (BEST_FIRST.index(each.verdict.status), len(each.verdict.reasons)))


def _judge_with_signs(library: Library, reading: Reading) -> Judged:
    """Refuses a text in which a dash may be a separator or a minus sign, if its number can be negative at all."""
    judged = _judge_reading(library, reading)
    runtime, family = library.runtime(reading.family.id), reading.family
    for option, negative in reading.doubtful_signs if judged.verdict.code else ():
        if negative is None:
            continue
        if option.form == "measure":
            tried = [negative, option.kind.unit.to_base(_JUST_BELOW_ZERO)]
            if not any(can_be_ordered(runtime, judged.values | {option.name: each}) for each in tried):
                continue
        values = judged.values | {option.name: negative}
        code, status = print_code(family, values), judge_code(runtime, values)[0].status
        other = Judged(Verdict(reading.typed, status, family.id, code, chosen_values(family, values)), runtime, values)
        return _refuse_ambiguous([judged, other])
    return judged


def _can_be_ordered(judged: Judged) -> bool:
    return judged.verdict.status != "invalid"


def _refuse_ambiguous(rivals: list[Judged]) -> Judged:
    first, runtime = rivals[0].verdict, rivals[0].runtime
    assert runtime
    shared = {
        name: text
        for name, text in first.values.items()
        if all(each.verdict.values.get(name) == text for each in rivals)
    }
    is_one_family = all(each.runtime is runtime for each in rivals)
    described = [_describe_reading(each.verdict, shared, is_one_family) for each in rivals]
    count = "two" if len(rivals) == 2 else str(len(rivals))
    message = f"This has {count} readings: {series(described, most=_MAX_READINGS_NAMED)}."
    reasons = (_problem_reason(Problem("ambiguous", message), runtime.family),)
    verdict = Verdict(first.input, "invalid", first.family, None, shared if is_one_family else {}, reasons)
    return Judged(verdict, runtime, {}, problems=frozenset(["ambiguous"]), rivals=tuple(rivals))


def _describe_reading(verdict: Verdict, shared: dict[str, str], is_one_family: bool) -> str:
    own = " ".join(f"{name}={text}" for name, text in verdict.values.items() if name not in shared)
    note = own if is_one_family else verdict.family
    return f"{verdict.code} ({note})" if note else str(verdict.code)


def _problem_reason(problem: Problem, family: Family) -> Reason:
    place = family.template.place
    return Reason(problem.kind, problem.message, "Order code", place.file, place.line)


def _judge_reading(library: Library, reading: Reading) -> Judged:
    family, values = reading.family, reading.values
    runtime = library.runtime(family.id)
    problems = tuple(_problem_reason(problem, family) for problem in reading.problems)
    wishes = NO_WISHES
    if reading.unread:
        # Few texts need it, and its word lists take a while to load.
        from configurator.orders.wish_words import read_wishes

        wishes = read_wishes(family, reading.beside, reading.written)
        values = reading.values_with(wishes.values)
    unmet = tuple(reason_for(rule, values) for rule in wishes.broken_rules(values) if rule.effect != "note")
    if problems:
        judgement = runtime.judge.judge(values, already_invalid=True)
    else:
        judgement, values = judge_code(runtime, values)
    code = None if problems else reading.code
    article = family.article_of(values) if code else None
    if article and family.is_coded_by_number:
        code = article
    verdict = Verdict(
        input=reading.typed,
        status="invalid" if problems else judgement.status,
        family=family.id,
        code=code,
        values=chosen_values(family, values),
        reasons=problems + unmet + judgement.reasons,
        notes=judgement.notes,
        article=article,
    )
    kinds = frozenset(problem.rule for problem in problems)
    return Judged(verdict, runtime, values, judgement.rules, kinds, (), reading.unread, wishes, reading.meant)


# Article numbers


def _choose_among_numbers(typed: str, readings: list[NumberReading], as_code: Judged | None) -> Judged:
    """The maker's own number ties with a type code. Any other counts only if there is neither, but is always named."""
    best = [each for each in readings if each.rank == readings[0].rank]
    codes = [as_code] if as_code and (as_code.rivals or _can_be_ordered(as_code)) else []
    if codes and any(best[0].rank):
        best = []
    elif not best[0].is_as_typed:
        return _refuse_damaged(typed, readings)
    tied = [*codes, *(judge_number(typed, each) for each in best)]
    chosen = tied[0] if len(tied) == 1 else _only_one_of(tied)
    if chosen.rivals:
        chosen.verdict.notes = tuple(
            note for each in tied for note in each.verdict.notes if note.rule == numbers.OTHER_NUMBER
        )
    else:
        chosen.verdict.notes += tuple(_other_readings(chosen, readings[len(best) :]))
    return chosen


def _other_readings(chosen: Judged, readings: list[NumberReading]) -> Iterator[Reason]:
    typed = chosen.verdict.input.strip()
    for reading in readings:
        may_be_meant = reading.is_as_typed or typed in in_a_spreadsheet(reading.number.text)
        other = judge_number(typed, reading) if may_be_meant and reading.number.is_in_use else None
        if other and identity_of(other.verdict) != identity_of(chosen.verdict):
            how = "is also" if reading.is_as_typed else "is also what a spreadsheet makes of"
            message = f"{typed} {how} “{reading.name}”, which stands for {other.verdict.code}."
            yield reading.reason(numbers.OTHER_READING, message)


def judge_number(typed: str, reading: NumberReading) -> Judged:
    runtime, family = reading.runtime, reading.runtime.family
    judgement, values = judge_code(runtime, reading.values)
    status, reasons, notes, broken_rules = judgement
    if not reading.number.is_in_use:
        reasons = (reading.reason(numbers.NOT_IN_USE, f"{reading.name} is not in use on this day."), *reasons)
        verdict = Verdict(typed, "invalid", family.id, None, chosen_values(family, values), reasons)
        return Judged(verdict, runtime, values, broken_rules, frozenset([numbers.NOT_IN_USE]))
    code, article = print_code(family, values), family.article_of(values)
    if reading.number.whose:
        notes = (reading.reason(numbers.OTHER_NUMBER, f"{reading.name} leads to {code}."), *notes)
    verdict = Verdict(typed, status, family.id, code, chosen_values(family, values), reasons, notes, article=article)
    return Judged(verdict, runtime, values, broken_rules)


def _refuse_damaged(typed: str, readings: list[NumberReading]) -> Judged:
    names = series(dict.fromkeys(f"“{each.name}”" for each in readings), "or", _MAX_READINGS_NAMED)
    message = f"{typed.strip()} is no article number. It may be {names}, with its zeros or signs changed."
    first = readings[0]
    verdict = Verdict(typed, "invalid", first.runtime.family.id, None, {}, (first.reason(numbers.DAMAGED, message),))
    rivals = tuple(judge_number(each.number.text, each) for each in readings)
    return Judged(verdict, first.runtime, {}, problems=frozenset([numbers.DAMAGED]), rivals=rivals)


# Fast paths


def quick_verdict(library: Library, text: str) -> Verdict | None:
    """Gives the verdict without the full reader where that is sure to be the same, as for most codes of a list."""
    return match_canonical(library, text) or match_by_shape(library, text)


def match_canonical(library: Library, text: str) -> Verdict | None:
    """Judges a text that is spelt exactly as one family prints it, and that no other can read so."""
    if not 0 < len(text) <= library.longest_text or (library.has_numbers and library.may_be_number(text)):
        return None
    lower_case = text.lower()
    only = None
    for landmark, family in library.landmarks:
        if landmark in lower_case:
            if only:
                return _match_among_families(library.candidates_for(lower_case), text)
            only = family
    return library.runtime(only).canonical_verdict(text) if only else None


def _match_among_families(families: list[FamilyRuntime], text: str) -> Verdict | None:
    verdicts = [verdict for runtime in families if (verdict := runtime.canonical_verdict(text))]
    if len(verdicts) != 1 or any(runtime.canonical is None and runtime.printed_as(text) for runtime in families):
        return None
    return verdicts[0]


def match_by_shape(library: Library, typed: str) -> Verdict | None:
    """Judges a text that differs only in its digits from one read before, and can be split in no other way."""
    if not 0 < len(typed) <= library.longest_text or (library.has_numbers and library.may_be_number(typed)):
        return None
    text = normalise(typed)
    shape = shape_of(text)
    families = library.candidates_for(text)
    for runtime in families:
        verdict = runtime.verdict_by_shape(text, shape)
        # A code on request must be read back, to see that it means nothing else.
        if verdict and verdict.status != "on_request" and _count_splits(families, shape) == 1:
            verdict.input = typed
            return verdict
    return None


def _count_splits(families: list[FamilyRuntime], shape: str) -> int:
    return sum([runtime.reader.shapes.count_splits(shape) for runtime in families])
