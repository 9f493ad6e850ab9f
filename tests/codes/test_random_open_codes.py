"""Free texts, words among numbers and hidden options, against the reference of the random roots."""

import random
from collections import Counter

import pytest
from random_models.draw import DAYS
from random_models.generator import SEEDS
from random_models.open_codes import open_family
from random_models.reference import BEST_FIRST, ORDERABLE, Range
from random_models.writing import files_of
from support import slow_after

from configurator.catalogue import check_files, from_files

CODES_TRIED = 25


class Case:
    def __init__(self, seed):
        family = open_family(seed)
        self.files = files_of({family.id: family})
        self.catalogue = from_files(self.files).on(DAYS[0])
        self.expected = Range(family, DAYS[0], {})
        self.hidden = [option for option in family.options if option.is_hidden]
        self.chance = random.Random(seed)

    def variants_with_the_code_of(self, variant):
        states = [{option.name: value} for option in self.hidden for value in self.states_of(option)]
        return [self.expected.variant(variant.stated | each) for each in states] or [variant]

    def states_of(self, option):
        return {each.stated[option.name] for each in self.expected.combinations({})}


@pytest.fixture(scope="module", params=slow_after(8, SEEDS))
def case(request):
    return Case(request.param)


def test_a_listing_has_each_variant_with_its_text_open_or_chosen(case):
    for choices in ({}, {"tag": "7"}, {"tag": "P.1OQ"}):
        expected = case.expected.listing("valid", choices=choices)
        assert Counter(case.catalogue.enumerate(None, choices)) == Counter(each.code for each in expected)


def test_a_code_has_the_best_status_of_the_variants_that_it_stands_for(case):
    typable = case.expected.typable
    for variant in case.chance.sample(typable, min(CODES_TRIED, len(typable))):
        alike = case.variants_with_the_code_of(variant)
        orderable = [each.spelt for each in alike if each.status in ORDERABLE]
        verdict = case.catalogue.validate(variant.code.lower())
        assert (verdict.code, verdict.status) == (variant.code, min((it.status for it in alike), key=BEST_FIRST.index))
        if orderable:
            assert verdict.values.items() == set.intersection(*(set(each.items()) for each in orderable))
        for code in verdict.suggestions:
            suggested = case.catalogue.validate(code)
            assert (suggested.status, suggested.values.get("tag")) == ("valid", verdict.values.get("tag"))


def test_the_codes_are_proved_unique(case):
    assert not {finding.code for finding in check_files(case.files)} & {
        "duplicate-code",
        "codes-unproven",
        "code-unreadable",
    }
