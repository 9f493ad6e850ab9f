"""Article numbers, against the reference of the random roots."""

import json
import random

import pytest
from random_models import parts
from random_models.asking import filled_in, use_boxes
from random_models.draw import DAYS
from random_models.features import FEATURES, Answer
from random_models.generator import SEEDS
from random_models.numbered import numbered_reference, numbered_root, renumbered
from random_models.reference import ORDERABLE, Range
from random_models.writing import files_of
from support import slow_after

from configurator.catalogue import check_files, from_files

VARIANTS_TRIED = 12


class Case:
    def __init__(self, seed):
        self.seed, self.day, self.chance = seed, DAYS[seed % len(DAYS)], random.Random(seed)
        self.root = numbered_root(seed)
        self.catalogue = from_files(files_of(self.root)).on(self.day)
        self.ranges = numbered_reference(seed, self.day)

    def some(self, pick):
        for each in self.ranges.values():
            yield from self.chance.sample(pick(each), min(VARIANTS_TRIED, len(pick(each))))


@pytest.fixture(scope="module", params=slow_after(5, SEEDS))
def case(request):
    return Case(request.param)


def check_listings(case):
    for name, expected in case.ranges.items():
        assert list(case.catalogue.enumerate(name)) == [each.code for each in expected.valid]
        export = case.catalogue.export(name, format="jsonl", include_on_request=True)
        rows = map(json.loads, b"".join(export.chunks()).splitlines())
        assert [(row["code"], row.get("article")) for row in rows] == [
            (each.code, each.article) for each in expected.orderable
        ]


def test_listings_and_exports_have_each_number(case):
    check_listings(case)


@pytest.mark.parametrize("seed", slow_after(1, SEEDS))
def test_the_keys_may_be_long_ranges(seed, monkeypatch):
    use_boxes(seed, monkeypatch)
    check_listings(Case(seed))


def test_a_code_and_each_of_its_numbers_get_the_same_verdict(case):
    for variant in case.some(lambda each: each.typable):
        old = variant.number_row.old if variant.number_row else ()
        for text in filter(None, ["".join(variant.texts), variant.article, *old]):
            verdict = case.catalogue.validate(text.lower(), suggest=False)
            assert (verdict.code, verdict.article, verdict.status) == (variant.code, variant.article, variant.status)
            assert dict(verdict.values) == variant.spelt
            assert ("other-number" in [note.rule for note in verdict.notes]) == (text in old)


def test_a_number_of_another_day_is_refused(case):
    for expected in case.ranges.values():
        for row in expected.family.articles.rows if expected.family.articles else ():
            if row.number and not row.period.holds(expected.day_of_rules):
                verdict = case.catalogue.validate(row.number)
                assert (verdict.status, verdict.reasons[0].rule) == ("invalid", "number-not-in-use")


def test_suggestions_can_be_ordered(case):
    for variant in case.some(lambda each: [it for it in each.typable if it.status == "invalid"][::7]):
        for code in case.catalogue.validate(variant.code).suggestions:
            verdict = case.catalogue.validate(code, suggest=False)
            assert (verdict.code, verdict.status in ORDERABLE) == (code, True)


def test_parts_have_their_numbers(case):
    for variant in map(filled_in, case.some(lambda each: each.orderable)):
        if variant.status in ORDERABLE:
            chosen = [line.use.variant for line in parts.bom(variant) if line.use.variant]
            expected = {(each.code, each.article) for each in chosen if not each.lacks_a_value}
            assert expected <= {(line.code, line.article) for line in case.catalogue.bom(variant.code).bom}


def test_check_proves_the_numbers_unique_and_asks_about_variants_without_one(case):
    findings = check_files(files_of(case.root))
    assert not {each.code for each in findings} & {"duplicate-code", "codes-alike", "code-unreadable"}
    asked = {each.place.file for each in findings if each.code == "no-article-number"}
    for name, expected in case.ranges.items():
        articles = expected.family.articles
        if articles and not articles.without_one and any(not each.article for each in expected.orderable):
            assert f"rules/{name}.rules" in asked
        elif not articles or articles.without_one:
            assert f"rules/{name}.rules" not in asked


def test_diff_counts_the_codes_and_reports_each_changed_number(case):
    for name, old in case.ranges.items():
        if not old.family.articles:
            continue
        new = Range(renumbered(old.family, case.chance), case.day, case.ranges)
        edited = from_files(files_of(case.root | {name: new.family})).on(case.day)
        found = case.catalogue.diff(edited).families[name]
        before, after = ({each.code for each in version.valid} for version in (old, new))
        assert (found.added, found.removed) == (len(after - before), len(before - after))
        said = " ".join(each.message for each in found.differences)
        for variant in old.orderable:
            if (now := new.variant(variant.stated).article) != variant.article:
                assert (variant.article or now) in said


@pytest.mark.slow
def test_numbers_meet_every_other_feature():
    ranges = [(seed, each) for seed in SEEDS for day in DAYS for each in numbered_reference(seed, day).values()]
    answers = [Answer(seed, variant) for seed, each in ranges for variant in each.typable[::5]]
    numbered = [answer for answer in answers if any(each.article for each in answer.variants)]
    assert [feature.__name__ for feature in FEATURES if not any(map(feature, numbered))] == []
