"""The counts of a diff between a random family and an edit of it, against the reference's two full lists."""

from typing import NamedTuple

import pytest
from random_models.edits import EDIT_SEEDS, EDITS, edit_for, random_versions
from random_models.writing import catalogue_of
from support import slow_after


class Counts(NamedTuple):
    added: int
    removed: int
    on_request_added: int
    on_request_removed: int


def valid_only_in(model, other):
    return len(set(model.codes("valid")) - set(other.codes("valid")))


def on_request_only_in(model, other):
    """A code that moves between valid and on request is counted once, among the valid ones."""
    return len(set(model.codes("on_request")) - set(other.codes("valid", "on_request")))


def expected(old, new):
    return Counts(
        added=valid_only_in(new, old),
        removed=valid_only_in(old, new),
        on_request_added=on_request_only_in(new, old),
        on_request_removed=on_request_only_in(old, new),
    )


def counted(before, after):
    found = before.diff(after).families["demo"]
    assert found.exact
    return Counts(found.added, found.removed, found.on_request_added, found.on_request_removed)


@pytest.mark.parametrize("seed", slow_after(12, EDIT_SEEDS))
def test_a_random_edit_and_its_reverse(seed, monkeypatch):
    monkeypatch.setenv("CONFIGURATOR_CACHE", "off")
    old, new = random_versions(seed)
    before, after = catalogue_of(old), catalogue_of(new)
    assert counted(before, after) == expected(old, new)
    assert counted(after, before) == expected(new, old)


def shares_codes(old, new):
    return not set(old.codes("valid")).isdisjoint(new.codes("valid"))


def shares_codes_and_differs(old, new):
    return shares_codes(old, new) and any(expected(old, new))


def shares_adds_and_removes(old, new):
    return shares_codes(old, new) and valid_only_in(new, old) and valid_only_in(old, new)


def adds_codes_on_request(old, new):
    return on_request_only_in(new, old)


def removes_codes_on_request(old, new):
    return on_request_only_in(old, new)


def moves_a_code_between_valid_and_on_request(old, new):
    demoted = set(old.codes("valid")) & set(new.codes("on_request"))
    promoted = set(old.codes("on_request")) & set(new.codes("valid"))
    return demoted or promoted


def replaces_every_code(old, new):
    return old.having("valid") and new.having("valid") and not shares_codes(old, new)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("happens", "fewest"),
    [
        (shares_codes_and_differs, 72),
        (shares_adds_and_removes, 10),
        (adds_codes_on_request, 10),
        (removes_codes_on_request, 10),
        (moves_a_code_between_valid_and_on_request, 15),
        (replaces_every_code, 3),
    ],
)
def test_enough_edits_reach(happens, fewest):
    assert sum(bool(happens(*random_versions(seed))) for seed in EDIT_SEEDS) >= fewest


@pytest.mark.slow
@pytest.mark.parametrize("edit", EDITS)
def test_each_kind_of_edit_makes_a_difference(edit):
    pairs = [random_versions(seed) for seed in EDIT_SEEDS if edit_for(seed) is edit]
    assert sum(shares_codes_and_differs(*pair) for pair in pairs) >= 3
