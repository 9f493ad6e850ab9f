"""The printer, the reader and the proof, against made-up declarations whose every code is known."""

import random
import re
from collections import Counter

import pytest
from random_models.crowded_codes import CODE_SEEDS, crowded_range
from random_models.writing import files_of
from support import slow_after

from configurator.catalogue import check_files, from_files

VARIANTS_TRIED = 12


class Case:
    def __init__(self, seed):
        expected = crowded_range(seed)
        self.files = files_of({"demo": expected.family})
        self.rules = self.files["rules/demo.rules"].decode()
        self.is_read_in_any_order = any(option.group for option in expected.family.options)
        self.catalogue = from_files(self.files)
        self.codes = [each.code for each in expected.valid]
        self.chance = random.Random(seed)
        some = self.chance.sample(expected.valid, min(VARIANTS_TRIED, len(self.codes)))
        self.some = [(each.texts, each.spelt) for each in some]

    def is_alone(self, code, evened):
        return [evened(each) for each in self.codes].count(evened(code)) == 1

    def read(self, typed):
        verdict = self.catalogue.validate(typed, suggest=False)
        return verdict.values if verdict.status == "valid" else [reason.rule for reason in verdict.reasons]


@pytest.fixture(scope="module", params=slow_after(20, CODE_SEEDS))
def case(request):
    return Case(request.param)


def test_the_codes_are_printed_as_declared(case):
    assert Counter(case.catalogue.enumerate()) == Counter(case.codes), case.rules


def test_the_proof_agrees_with_a_comparison_of_all_codes(case):
    expected = set()
    if len(set(case.codes)) < len(case.codes):
        expected = {"duplicate-code"}
    elif len(set(map(str.casefold, case.codes))) < len(case.codes):
        expected = {"codes-alike"}
    assert {finding.code for finding in check_files(case.files)} == expected, case.rules


def test_a_variant_reads_back_in_any_case_or_is_ambiguous(case):
    for texts, values in case.some:
        code = "".join(texts)
        assert case.read(f" {code}\t") == (values if case.is_alone(code, str) else ["ambiguous"]), case.rules
        for typed in {code.lower(), code.upper(), code.swapcase()} - set(case.codes):
            expected = values if case.is_alone(code, str.casefold) else ["ambiguous"]
            assert case.read(typed) == expected, (typed, case.rules)


def test_spaces_between_the_parts_never_make_another_product(case):
    for texts, values in case.some:
        typed = "".join(text + case.chance.choice(["", " ", "  "]) for text in texts)
        if case.is_alone("".join(texts), lambda code: code.casefold().replace(" ", "")):
            assert case.read(typed) == values, (typed, case.rules)


def mangled(code, chance):
    at = chance.randrange(len(code))
    sign = chance.choice("0123456789-/.ABXZKR")
    swapped = code[at + 1 : at + 2] + code[at]
    return (
        code[:at]
        + chance.choice([sign + code[at], sign, "", code[at] * 2, swapped])
        + code[at + 1 + chance.randrange(2) :]
    )


def characters(text, in_any_order):
    """Without what may be typed otherwise: letter case, separators, and zeros that do not change a number."""
    text = re.sub(r"(?<![0-9])0+(?=[0-9])|(?<=[0-9])\.0+(?![0-9])|(?<=\.5)0+(?![0-9])", "", text.casefold())
    text = re.sub("[ /+-]", "", text)
    return sorted(text) if in_any_order else text


def test_a_mangled_code_is_never_valid_as_what_it_does_not_spell(case):
    for texts, _ in case.some * 4:
        typed = mangled("".join(texts), case.chance)
        verdict = case.catalogue.validate(typed, suggest=False)
        if verdict.status in ("valid", "on_request"):
            assert verdict.code in case.codes
            negatives = [value for value in verdict.values.values() if re.fullmatch("-[0-9]", value)]
            assert all(re.search(f"-0*{value[1]}", typed) for value in negatives), (typed, case.rules)
            ours, theirs = (characters(text, case.is_read_in_any_order) for text in (typed, verdict.code))
            assert ours == theirs, (typed, verdict.code, case.rules)
