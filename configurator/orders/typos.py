"""Finds the valid codes that a text may have been mistyped for."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from configurator.codes.normalise import normalise, typed_position
from configurator.heuristics.type_numbers import TypeNumbers, find_corrections
from configurator.library import Library
from configurator.model.options import OptionRule
from configurator.orders.verdicts import Judged, read_and_judge

_ANY_SEPARATOR = re.compile(r"[\s;|\\_-]+")


class Typo(NamedTuple):
    typed: str
    meant: str
    family: str
    code: str
    """This is the valid code that results from the correction."""


def find_typos(library: Library, judged: Judged) -> list[Typo]:
    """Corrects type numbers, but only in a text that was not read whole or holds a value that its option lacks."""
    lacks_a_value = any(rule.built_in is OptionRule.VALUE for rule in judged.broken_rules)
    if judged.verdict.code is not None and not lacks_a_value:
        return []
    typed = judged.verdict.input
    text = normalise(typed)

    def numbers_for(digits: str) -> list[TypeNumbers]:
        present = set(digits)
        # The typo may be in the landmark itself.
        near = [name for mark, name in library.landmarks if mark in text or len(set(mark) - present) <= 1]
        numbered = [name for name in near if library.entries[name].type_prefixes]
        return [library.runtime(name).family.template.type_numbers for name in numbered]

    found = []
    for fix in find_corrections(text, numbers_for):
        start, end = typed_position(typed, fix.start), typed_position(typed, fix.end - 1) + 1
        other = read_and_judge(library, typed[:start] + fix.meant + typed[end:], recovers=False).verdict
        if other.status == "valid" and other.family and other.code:
            found.append(Typo(typed[start:end], fix.meant, other.family, other.code))
    return found


def try_other_separators(library: Library, typed: str) -> Iterator[str]:
    """Yields the valid codes that result if spaces and other signs are replaced by a family's usual separator."""
    for runtime in library.candidates_for(normalise(typed)):
        signs = re.findall(r"[^\w\s.]", "".join(runtime.family.template.fixed_texts))
        for separator, _ in Counter(signs).most_common(1):
            other = read_and_judge(library, separator.join(_ANY_SEPARATOR.split(typed.strip())), recovers=False).verdict
            if other.status == "valid" and other.code:
                yield other.code
