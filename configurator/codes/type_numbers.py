"""Finds the type numbers that lie one slip of the finger from a typed one."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice, product
from math import prod

from configurator.model.family import Family

_MIN_DIGITS = 5
_MAX_NUMBERS = 20_000


@lru_cache(256)
def _type_numbers(family: Family) -> dict[str, str]:
    """The long runs of digits and points that the family's codes can hold, by their digits."""
    runs: list[list[list[str]]] = [[]]
    for part in (part for group in family.template.groups if not group.optional for part in group.parts):
        if isinstance(part, str):
            for char in part:
                if char in "0123456789.":
                    runs[-1].append([char])
                else:
                    runs.append([])
        elif part.kind.sort == "text" and part.kind.is_numerals:
            runs[-1].append(list(part.values))
        else:
            runs.append([])
    spelt = ("".join(each).strip(".") for run in runs if prod(map(len, run)) <= _MAX_NUMBERS for each in product(*run))
    return {digits: each for each in spelt if len(digits := each.replace(".", "")) >= _MIN_DIGITS}


def _slips(digits: str) -> list[str]:
    """The same digits, then two swapped, one wrong, one too many, one left out."""
    cuts = [(digits[:at], digits[at:]) for at in range(len(digits) + 1)]
    found = [digits, *(a + b[1] + b[0] + b[2:] for a, b in cuts if len(b) > 1)]
    found += [a + digit + b[1:] for a, b in cuts if b for digit in "0123456789"]
    found += [a + b[1:] for a, b in cuts if b] + [a + digit + b for a, b in cuts for digit in "0123456789"]
    return list(dict.fromkeys(found))


def respellings(text: str, families_for: Callable[[str], Iterable[Family]]) -> Iterator[tuple[int, int, str]]:
    """Where in a tidied text a type number stands, and what may have been meant."""
    for run in islice(re.finditer(r"(?<![0-9.,])[0-9][0-9o]*(?:[., -]?[0-9o]){2,8}(?![0-9])", text), 3):
        digits = re.sub("[., -]", "", run[0]).replace("o", "0")
        if len(digits) < _MIN_DIGITS or len(digits) > 12:
            continue
        slips = _slips(digits)
        known = [_type_numbers(family) for family in families_for(" ".join(slips))]
        meant = [numbers[slip] for slip in slips for numbers in known if slip in numbers]
        if run[0].replace(",", ".") not in meant:
            yield from ((run.start(), run.end(), each) for each in meant[:12])
