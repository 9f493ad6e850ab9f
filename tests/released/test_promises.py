"""What was released keeps working. The records and the folders beside this file are never edited."""

import json
import shutil
import subprocess
import sys

import pytest
from released import interface, roots, stored
from released.program import RECORDS, RELEASED, folder_digest, loaded
from released.questions import Couplings

import configurator

# `check` has learnt to point these out since.
LATER_WARNINGS = {
    "shipped-0.1": {
        ("warning", "absent-option", "rules/servoplus/hub.rules", 17),
        ("warning", "missing-row", "catalog/roba-es.yaml", 204),
    }
}


def recorded(part):
    return {name: value for record in RECORDS.values() for name, value in record.get(part, {}).items()}


def case(*values, is_slow):
    return pytest.param(*values, marks=pytest.mark.slow if is_slow else ())


def test_the_frozen_folders_are_as_they_were_recorded():
    assert {"0.1", "0.2"} <= set(RECORDS)
    folders = [each for each in RELEASED.iterdir() if each.is_dir() and each.name != "__pycache__"]
    assert {each.name: folder_digest(each) for each in folders} == recorded("folders")


# Programs


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    return interface.describe(tmp_path_factory.mktemp("interface"))


@pytest.mark.parametrize("part", ["names", "flags", "routes", "json keys", "statuses", "csv columns"])
def test_all_that_was_promised_is_still_there(today, part):
    """The keys of 0.1 come from the couplings, so the next test has them."""
    releases = [each for each in RECORDS if each != "0.1" or part in ("names", "flags", "routes")]
    promised = {line for release in releases for line in RECORDS[release][part]}
    assert promised
    assert sorted(promised - set(today[part])) == []


@pytest.mark.slow
def test_all_that_the_couplings_showed_is_still_there(tmp_path):
    assert "Catalogue.validate" in RECORDS["0.1"]["names"]
    promised = [record.get("only with couplings", record) for record in RECORDS.values()]
    for part, now in interface.answers_to(Couplings(tmp_path)).items():
        assert sorted({line for each in promised for line in each.get(part, ())} - set(now)) == [], part


def positional(parameters):
    return [each for each in parameters if each["kind"] != "KEYWORD_ONLY"]


@pytest.mark.parametrize("release", RECORDS)
def test_every_call_still_fits_its_signature(today, release):
    for name, released in RECORDS[release]["signatures"].items():
        now = today["signatures"][name]
        assert positional(now)[: len(positional(released))] == positional(released), name
        assert [each for each in released if each not in now] == [], name
        assert [each for each in now if each not in released and each["default"] == "required"] == [], name


@pytest.mark.slow
def test_the_command_still_answers_in_a_process_of_its_own():
    command = [sys.executable, "-m", "configurator", "--root", RELEASED / "language-1", "count", "door", "--json"]
    done = subprocess.run(command, cwd=RELEASED.parent.parent, capture_output=True, check=True)
    assert json.loads(done.stdout) == {"door": 11}


# Roots

ROOTS = recorded("roots")
QUICK_ROOTS = {"language-1", "made-up-0.2"}
EACH_ROOT = [case(root, is_slow=root not in QUICK_ROOTS) for root in ROOTS]
EACH_FAMILY = [case(root, entry, is_slow=root not in QUICK_ROOTS) for root in ROOTS for entry in ROOTS[root]]


@pytest.mark.parametrize("root", EACH_ROOT)
def test_a_released_root_has_the_same_families_and_maker(root):
    assert set(loaded(RELEASED / root).titles) == {entry.partition(" on ")[0] for entry in ROOTS[root]}
    if root in recorded("makers"):
        assert roots.maker_answers(RELEASED / root) == recorded("makers")[root]


@pytest.mark.parametrize(("root", "entry"), EACH_FAMILY)
def test_a_released_family_gives_the_same_codes_and_figures(root, entry):
    """An earlier release recorded fewer things about a family."""
    released, now = ROOTS[root][entry], roots.family_answers(RELEASED / root, entry)
    assert {key: now[key] for key in released} == released


@pytest.mark.parametrize("root", EACH_ROOT)
def test_a_released_root_checks_clean_and_its_examples_hold(root):
    findings = configurator.check(RELEASED / root)
    said = {(each.severity, each.code, each.place.file, each.place.line) for each in findings}
    assert said == LATER_WARNINGS.get(root, set())
    examples = loaded(RELEASED / root).test().examples
    assert examples
    assert [each for each in examples if not each.passed] == []


# The workbench

STORED = [
    case(release, entry, is_slow=entry.endswith("in own-history"))
    for release, record in RECORDS.items()
    for entry in record.get("stored", ())
]


@pytest.mark.parametrize(("release", "entry"), STORED)
def test_what_the_workbench_stored_opens_whole(release, entry, tmp_path):
    if entry.endswith("users-repository") and not shutil.which("git"):
        pytest.skip("only git may add versions to a user's repository")
    assert stored.answers(release, entry, tmp_path) == RECORDS[release]["stored"][entry]
