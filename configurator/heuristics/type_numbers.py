"""A long run of digits in a code, such as 123.456, is a type number, and a wrong one is most likely a typo.

To correct one, all digit strings within Damerau-Levenshtein distance 1 are looked up among the families' numbers.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice, pairwise, product
from math import prod
from string import digits as all_digits
from typing import NamedTuple

_MIN_DIGITS = 5
_PREFIX_DIGITS = 3
_MAX_DIGITS = 12
_MAX_NUMBERS = 20_000
_RUNS_TRIED = 3
_MAX_CORRECTIONS = 12
# This matches in normalised text, and takes the letter o for a zero.
_RUN = re.compile(r"(?<![0-9.,])[0-9][0-9o]*(?:[., -]?[0-9o]){2,8}(?![0-9])")

TypeNumbers = Mapping[str, str]
"""This maps the digits of each type number of a family to its printed form."""
Position = Sequence[str]
"""A position lists what can stand at one place of a code: one fixed character, or each value of an option."""


class TypeNumberFix(NamedTuple):
    start: int
    end: int
    meant: str


def type_numbers(positions: Iterable[Position]) -> TypeNumbers:
    runs: list[list[Position]] = [[]]
    for position in positions:
        if position and all(re.fullmatch(r"-?[0-9]+(\.[0-9]+)?|\.", text) for text in position):
            runs[-1].append(position)
        else:
            runs.append([])
    small_runs = [run for run in runs if prod(map(len, run)) <= _MAX_NUMBERS]
    printed = ("".join(texts).strip(".") for run in small_runs for texts in product(*run))
    by_digits = {number.replace(".", ""): number for number in printed}
    return {digits: number for digits, number in by_digits.items() if len(digits) >= _MIN_DIGITS}


def prefixes_of(numbers: TypeNumbers) -> list[str]:
    return sorted({digits[:_PREFIX_DIGITS] for digits in numbers})


def prefix_pattern(prefixes: Iterable[str]) -> str:
    """Builds a pattern for what begins like a type number with one of these prefixes."""
    return rf"(?:{'|'.join(prefixes)})(?:[., -]?[0-9o]){{2}}"


def has_type_number(runs: Sequence[str], numbers: TypeNumbers) -> bool:
    """Tells whether one of these runs of digits, or two adjacent ones joined, is a type number."""
    return any(digits in numbers for digits in [*runs, *map("".join, pairwise(runs))])


def suspect_runs(text: str) -> Iterator[tuple[re.Match[str], str]]:
    """Yields the first runs that are long enough to be a type number, each with its digits."""
    for run in islice(_RUN.finditer(text), _RUNS_TRIED):
        digits = re.sub("[., -]", "", run[0]).replace("o", "0")
        if _MIN_DIGITS <= len(digits) <= _MAX_DIGITS:
            yield run, digits


def find_corrections(text: str, numbers_for: Callable[[str], list[TypeNumbers]]) -> Iterator[TypeNumberFix]:
    """`numbers_for` gives the numbers of the families that may have one near these digits."""
    for run, digits in suspect_runs(text):
        known = numbers_for(digits)
        candidates = dict.fromkeys(_within_one_edit(digits) if known else ())
        meant = [numbers[candidate] for candidate in candidates for numbers in known if candidate in numbers]
        is_right_as_typed = run[0].replace(",", ".") in meant
        if not is_right_as_typed:
            yield from (TypeNumberFix(run.start(), run.end(), number) for number in meant[:_MAX_CORRECTIONS])


def _within_one_edit(digits: str) -> list[str]:
    """Returns the digits themselves and every string one edit away, the likeliest first."""
    cuts = [(digits[:at], digits[at:]) for at in range(len(digits) + 1)]
    two_swapped = [head + tail[1] + tail[0] + tail[2:] for head, tail in cuts if len(tail) > 1]
    one_wrong = [head + digit + tail[1:] for head, tail in cuts if tail for digit in all_digits]
    one_too_many = [head + tail[1:] for head, tail in cuts if tail]
    one_left_out = [head + digit + tail for head, tail in cuts for digit in all_digits]
    return [digits, *two_swapped, *one_wrong, *one_too_many, *one_left_out]
