"""Puts a random root before the configurator. This is the only module here that imports it."""

import random
import re
from functools import lru_cache
from typing import NamedTuple

from configurator import Catalogue
from configurator.compiler.roots import Root
from configurator.compiler.statements import value_lists
from configurator.engine import facade
from configurator.engine.boxes import bands, regions, search
from configurator.library import Library
from random_models.formulas import OPEN
from random_models.generator import PREFIXES, random_root, reference
from random_models.reference import rule_on_side
from random_models.writing import files_of

_INSIDE = r"(?:[^\s.,:;]|[.,]\d)*"
"""A point or a comma belongs to a code only if a digit follows."""
_CODE = re.compile(rf"\b(?:{'|'.join(PREFIXES.values())})/S{_INSIDE}|\bsize={_INSIDE}(?: \w+={_INSIDE})*")


class Case(NamedTuple):
    """One root on one day, as the program and as the reference see it."""

    catalogue: Catalogue
    ranges: dict
    chance: random.Random

    def some(self, things, most):
        return self.chance.sample(things, min(most, len(things)))


@lru_cache(maxsize=64)
def _library(seed):
    """Compiling takes longer than any question, so the tests share it."""
    return Library(Root.open(files_of(random_root(seed))))


def case_of(seed, day, solves_anew=False):
    """A test that changes the engine's limits solves anew, so that it shares nothing that the engine has built."""
    library = _library(seed).on(day)
    catalogue = Catalogue(Library(library.root) if solves_anew else library, day)
    return Case(catalogue, reference(seed, day), random.Random(f"{seed} {day}"))


def use_boxes(seed, monkeypatch):
    """Makes every option of numbers a long range. Some seeds also get no bands, no kept boxes, or few at a time."""
    monkeypatch.setenv("CONFIGURATOR_CACHE", "off")
    monkeypatch.setattr(value_lists, "LONGEST_LIST", 0)
    monkeypatch.setattr(facade, "_FEW_FOR_TABLES", 0)
    monkeypatch.setattr(bands, "MOST_BANDS", (300, 0)[seed % 2])
    monkeypatch.setattr(regions, "_SHARE_FOR_A_PAVING", (400, 400, 10**9)[seed % 3])
    monkeypatch.setattr(search, "_BOXES_A_ROUND", (1500, 1, 1, 1500, 1)[seed % 5])


def case_in_boxes(seed, day, monkeypatch):
    use_boxes(seed, monkeypatch)
    catalogue = Catalogue(Library(Root.open(files_of(random_root(seed)))), day)
    return Case(catalogue, reference(seed, day), random.Random(f"{seed} {day}"))


def spelt(family, choices):
    """The choices as `--set` takes them."""
    return {name: family.option(name).spell(value) for name, value in choices.items()}


def rules_in(reasons):
    """A rule inside `for each` says its side in its sentence."""
    sides = [re.fullmatch(r"Side (\d)\.", reason.message) for reason in reasons]
    return {rule_on_side(reason.rule, side and side[1]) for reason, side in zip(reasons, sides, strict=True)}


def codes_in(text):
    return _CODE.findall(text)


def filled_in(variant):
    """The variant with a number in place of each made-to-measure value that is open."""
    typed = {option.name: option.values[0] for option, value in variant.present if value is OPEN}
    return variant.range.variant(variant.stated | typed)


def variant_printed_as(code, ranges):
    for each in ranges.values():
        may_print_it = code.startswith(PREFIXES[each.family.id] if each.family.layout else "size=")
        if may_print_it:
            return each.printed_as(code)
    return None


def check_reads_back(catalogue, variant):
    """A variant's code, with its placeholders filled in, is read as that variant."""
    variant = filled_in(variant)
    verdict = catalogue.validate(variant.code, suggest=False)
    assert (verdict.family, verdict.code) == (variant.family.id, variant.code)
    assert (verdict.status, dict(verdict.values)) == (variant.status, variant.spelt), variant
