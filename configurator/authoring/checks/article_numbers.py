"""Proves that each article number stands for one variant that can be ordered, and names a variant that has none."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from configurator.codes.article_numbers import in_a_spreadsheet, variant_of
from configurator.codes.normalise import normalise
from configurator.codes.printer import print_template
from configurator.codes.text_matchers import shape_of
from configurator.errors import Finding
from configurator.library import FamilyRuntime, Library
from configurator.model.articles import ArticleNumber
from configurator.model.options import OptionRule
from configurator.model.values import Values, is_missing
from configurator.orders.completions import can_be_ordered, judge_code
from configurator.orders.number_readings import NumberReading, number_readings
from configurator.orders.verdicts import Judged, expand_quick_verdict, read_as_code
from configurator.wording import series

_MAX_FINDINGS = 20
_WITH_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]{2}")
_GIVE_ANOTHER = "Give one of them another number."


def article_findings(runtime: FamilyRuntime) -> Iterator[Finding]:
    """Checks one family's table against its range."""
    family, articles = runtime.family, runtime.family.articles
    if articles is None:
        return
    yield from islice(_unorderable_rows(runtime), _MAX_FINDINGS)
    yield from islice(_numbers_with_exponents(runtime), _MAX_FINDINGS)
    if articles.without_one is None and (variant := variant_without_number(runtime)):
        message = f"{print_template(family, variant)} can be ordered, but has no article number."
        hint = "Add its row, or say what holds for such a variant: without one valid, on request, or invalid."
        yield Finding("warning", "no-article-number", message, articles.place, hint)


def variant_without_number(runtime: FamilyRuntime) -> Values | None:
    """The search is short however large the range is, since each variant that it passes has a row."""
    return next((each for each in runtime.engine.orderable().each({}) if not runtime.family.article_of(each)), None)


def _numbers_with_exponents(runtime: FamilyRuntime) -> Iterator[Finding]:
    for at, text in enumerate(runtime.numbers.texts):
        if _WITH_EXPONENT.fullmatch(text):
            message = f"{text} looks like a long number that a spreadsheet has cut short."
            hint = "Format the column as text, and enter its numbers again."
            yield Finding("warning", "number-format", message, runtime.numbers[at].place, hint)


def _first_of_each_row(runtime: FamilyRuntime) -> Iterable[ArticleNumber]:
    firsts: dict[tuple[Any, ...], ArticleNumber] = {}
    for number in runtime.numbers:
        if number.is_in_use:
            firsts.setdefault(number.keys, number)
    return firsts.values()


def _unorderable_rows(runtime: FamilyRuntime) -> Iterator[Finding]:
    family = runtime.family
    for number in _first_of_each_row(runtime):
        variant = variant_of(family, number)
        judgement, _ = judge_code(runtime, variant)
        broken = [rule for rule in judgement.rules if rule.effect == "invalid"]
        # What is no longer made keeps its number. A text key that is no value is reported without the rules.
        is_explained = any(rule.built_in is OptionRule.DATES for rule in broken)
        if broken and not is_explained and not any(is_missing(key) and key.typed for key in number.keys):
            names = series(dict.fromkeys(rule.name for rule in broken))
            message = f"{number.text} stands for {print_template(family, variant)}, which breaks {names}."
            hint = "Correct the keys or the rules, or remove the row."
            yield Finding("warning", "unused-row", message, number.place, hint)


def number_clashes(library: Library) -> list[Finding]:
    """Compares the numbers of all families with each other, and with every family's codes."""
    if not library.has_numbers:
        return []
    found = [*islice(_clashes_among_numbers(library), _MAX_FINDINGS)]
    for runtime in library.each():
        found += islice(_clashes_with_codes(library, runtime), _MAX_FINDINGS)
    return list(dict.fromkeys(found))


def _clashes_among_numbers(library: Library) -> Iterator[Finding]:
    """Only numbers with the same stem can be taken for each other."""
    stems = {entry.id: entry.number_stems.split() for entry in library.entries.values()}
    counts = Counter(stem for each in stems.values() for stem in each)
    for family, own_stems in stems.items():
        for at in (at for at, stem in enumerate(own_stems) if counts[stem] > 1):
            runtime = library.runtime(family)
            number = runtime.numbers[at]
            if number.is_in_use and not number.whose:
                ours = NumberReading(runtime, number, is_as_typed=True)
                yield from filter(None, (_clash(ours, other) for other in number_readings(library, number.text)))


def _clash(ours: NumberReading, other: NumberReading) -> Finding | None:
    """Two of the maker's own numbers meet twice, and are reported at the later."""
    text, place = ours.number.text, other.number.place
    if ours.runtime is other.runtime:
        are_rivals = ours.number.keys != other.number.keys
    else:
        # Families may share a table, in which each has its own rows.
        are_rivals = can_be_ordered(ours.runtime, ours.values) and can_be_ordered(other.runtime, other.values)
    if not are_rivals or not other.number.is_in_use:
        return None
    if not other.is_as_typed and text in in_a_spreadsheet(other.number.text):
        message = f"A spreadsheet turns “{other.name}” into {text}, which is the number of {_describe(ours)}."
        return Finding("warning", "codes-alike", message, place, f"A verdict names both. {_GIVE_ANOTHER}")
    if other.is_as_typed and other.number.whose:
        return _taken_finding(other, f"the article number of {_describe(ours)}")
    if other.is_as_typed and (ours.number.place, _describe(ours)) < (place, _describe(other)):
        message = f"{text} is the article number of both {_describe(ours)} and {_describe(other)}."
        hint = f"It also stands in {ours.number.place.file}, line {ours.number.place.line}. {_GIVE_ANOTHER}"
        return Finding("error", "duplicate-code", message, place, hint)
    return None


def _clashes_with_codes(library: Library, runtime: FamilyRuntime) -> Iterator[Finding]:
    shown = runtime.family.shown
    for at, text in enumerate(runtime.numbers.texts if runtime.family.articles else ()):
        code = _as_code(library, text)
        if code is None or code.verdict.status == "invalid":
            continue
        reading = NumberReading(runtime, runtime.numbers[at], is_as_typed=True)
        is_its_own = code.runtime is runtime and shown(code.values) == shown(reading.values)
        if is_its_own or not reading.number.is_in_use or not can_be_ordered(reading.runtime, reading.values):
            continue
        what = f"the code {code.verdict.code} ({code.verdict.family})"
        if reading.number.whose:
            yield _taken_finding(reading, what)
        else:
            message = f"{text} is both the article number of {_describe(reading)} and {what}."
            yield Finding("error", "duplicate-code", message, reading.number.place, "Change the number or the code.")


def _as_code(library: Library, typed: str) -> Judged | None:
    """Most numbers lack every landmark, or have a shape that no code has, and so need not be parsed."""
    text = typed if typed.isascii() and typed.isdigit() else normalise(typed)
    readers = [each for each in library.candidates_for(text) if each.reader.shapes.count_splits(shape_of(text))]
    if len(readers) == 1 and (verdict := readers[0].canonical_verdict(typed)):
        return expand_quick_verdict(library, verdict)
    return read_as_code(library, typed, text, recovers=False) if readers else None


def _taken_finding(other: NumberReading, ours: str) -> Finding:
    message = f"“{other.name}” should lead to {_describe(other)}, but is read as {ours}."
    return Finding(
        "warning", "codes-alike", message, other.number.place, "A verdict names both. Check the two numbers."
    )


def _describe(reading: NumberReading) -> str:
    family = reading.runtime.family
    return f"{print_template(family, reading.values)} ({family.id})"
