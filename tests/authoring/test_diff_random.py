"""`diff` between a random root and an edit of it, against the reference's full lists of both."""

from typing import NamedTuple

import pytest
from random_models.asking import case_of, check_reads_back, codes_in, variant_printed_as
from random_models.edits import (
    EDIT_SEEDS,
    EDITS,
    RENAMINGS,
    answers,
    both_answers,
    edit_for,
    random_versions,
    root_seed,
)
from random_models.generator import reference
from random_models.reference import ORDERABLE, ranges_on
from random_models.writing import files_of
from support import slow_after

from configurator.catalogue import from_files


class Counts(NamedTuple):
    added: int
    removed: int
    on_request_added: int
    on_request_removed: int


def codes(answers, *statuses):
    return {code for code, answer in answers.items() if answer.status in statuses}


def valid_only_in(one, other):
    return len(codes(one, "valid") - codes(other, "valid"))


def on_request_only_in(one, other):
    """A code that moves between valid and on request is counted once, among the valid ones."""
    return codes(one, "on_request") - codes(other, *ORDERABLE)


def new_on_request(one, other):
    """Counts one range's codes on request that the other does not take, not even as in-between values."""
    unlisted = [one.printed_as(code) for code in on_request_only_in(answers(one), answers(other))]
    same = [other.meant_by(each.stated) for each in unlisted]
    return sum(
        ours.code != theirs.code or theirs.status == "invalid" for ours, theirs in zip(unlisted, same, strict=True)
    )


def counts(old, new):
    return Counts(
        added=valid_only_in(answers(new), answers(old)),
        removed=valid_only_in(answers(old), answers(new)),
        on_request_added=new_on_request(new, old),
        on_request_removed=new_on_request(old, new),
    )


def differs_in(field, old, new):
    """Whether a code that is valid in both versions gets another answer."""
    shared = codes(old, "valid") & codes(new, "valid")
    return any(getattr(old[code], field) != getattr(new[code], field) for code in shared)


class Version(NamedTuple):
    catalogue: object
    ranges: dict


@pytest.mark.parametrize("seed", slow_after(6, EDIT_SEEDS))
def test_a_random_edit_or_its_reverse(seed):
    versions = random_versions(seed)
    old = Version(case_of(root_seed(seed), versions.day).catalogue, reference(root_seed(seed), versions.day))
    new = Version(from_files(files_of(versions.new)).on(versions.day), ranges_on(versions.new, versions.day))
    before, after = (old, new) if seed % 3 else (new, old)
    found = before.catalogue.diff(after.catalogue)
    if edit_for(seed) in RENAMINGS:
        assert not found.changed, found
    for name, family in found.families.items():
        check_counts(family, before.ranges[name], after.ranges[name])
        check_differences(family, answers(before.ranges[name]), answers(after.ranges[name]))
        for difference in family.differences:
            check_examples(difference, before, after)


def check_counts(found, old, new):
    assert found.exact
    assert Counts(found.added, found.removed, found.on_request_added, found.on_request_removed) == counts(old, new)


def check_differences(found, old, new):
    kinds = {each.kind for each in found.differences}
    if differs_in("values", old, new):
        assert "meaning" in kinds or found.declarations, found
        return
    for field, kind in [("price", "figure"), ("short_text", "figure"), ("notes", "note")]:
        assert kind in kinds or not differs_in(field, old, new), (field, found)
    assert found.changed or not differs_in("parts", old, new), found
    figures = [each for each in found.differences if each.kind == "figure" and each.count]
    if figures:
        assert differs_in("price", old, new) or differs_in("short_text", old, new), found


def check_examples(difference, *versions):
    """Each code that it names reads back, in a version that prints it."""
    for code in {difference.example, *codes_in(difference.message)} - {None}:
        verdicts = [version.catalogue.validate(code, suggest=False) for version in versions]
        assert "<" in code or code in [verdict.code for verdict in verdicts], difference
        for version in versions:
            if variant := variant_printed_as(code, version.ranges):
                check_reads_back(version.catalogue, variant)


# The edits reach what they are there to test.


@pytest.fixture(scope="module")
def edited():
    return {seed: both_answers(seed, random_versions(seed)) for seed in EDIT_SEEDS}


def shares_codes(old, new):
    return not codes(old, "valid").isdisjoint(codes(new, "valid"))


def shares_codes_and_differs(old, new):
    return shares_codes(old, new) and old != new


def shares_adds_and_removes(old, new):
    return shares_codes(old, new) and valid_only_in(new, old) and valid_only_in(old, new)


def adds_codes_on_request(old, new):
    return on_request_only_in(new, old)


def removes_codes_on_request(old, new):
    return on_request_only_in(old, new)


def moves_a_code_between_valid_and_on_request(old, new):
    demoted = codes(old, "valid") & codes(new, "on_request")
    promoted = codes(old, "on_request") & codes(new, "valid")
    return demoted or promoted


def replaces_every_code(old, new):
    return codes(old, "valid") and codes(new, "valid") and not shares_codes(old, new)


def changes_a_price(old, new):
    return differs_in("price", old, new)


def changes_a_part(old, new):
    return differs_in("parts", old, new)


def changes_what_a_code_means(old, new):
    return differs_in("values", old, new)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("happens", "fewest"),
    [
        (shares_codes_and_differs, 60),
        (shares_adds_and_removes, 8),
        (adds_codes_on_request, 8),
        (removes_codes_on_request, 8),
        (moves_a_code_between_valid_and_on_request, 8),
        (replaces_every_code, 2),
        (changes_a_price, 8),
        (changes_a_part, 5),
        (changes_what_a_code_means, 2),
    ],
)
def test_enough_edits_reach(edited, happens, fewest):
    assert sum(bool(happens(*both)) for both in edited.values()) >= fewest


@pytest.mark.slow
@pytest.mark.parametrize("edit", [edit for edit in EDITS if edit not in RENAMINGS])
def test_each_kind_of_edit_makes_a_difference(edited, edit):
    assert sum(old != new for seed, (old, new) in edited.items() if edit_for(seed) is edit) >= 3


@pytest.mark.slow
@pytest.mark.parametrize("edit", RENAMINGS)
def test_each_renaming_changes_the_files_and_no_answer(edited, edit):
    seeds = [seed for seed in EDIT_SEEDS if edit_for(seed) is edit]
    assert sum(random_versions(seed).old != random_versions(seed).new for seed in seeds) >= 3
    assert all(edited[seed][0] == edited[seed][1] for seed in seeds)
