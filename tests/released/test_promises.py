"""What was released keeps working. The roots and records in this folder are never edited."""

import json

import pytest
from released import recording

import configurator

RECORDS = [json.loads(path.read_text("utf-8")) for path in sorted(recording.RELEASED.glob("release-*.json"))]
# What `check` has learnt to point out since.
LATER_WARNINGS = {
    "shipped-0.1": {
        ("warning", "absent-option", "rules/servoplus/hub.rules", 17),
        ("warning", "missing-row", "catalog/roba-es.yaml", 204),
    }
}


def promised(part):
    return {entry for record in RECORDS for entry in record[part]}


@pytest.fixture(scope="module")
def edited(tmp_path_factory):
    return recording.edited_root(tmp_path_factory.mktemp("edited"))


@pytest.fixture(scope="module")
def python_interface(edited):
    return recording.python_interface(edited)


def test_every_public_name_is_still_there(python_interface):
    assert "Catalogue.validate" in promised("names")
    assert promised("names") - set(python_interface["names"]) == set()


def positional(parameters):
    return [each for each in parameters if each["kind"] != "KEYWORD_ONLY"]


def test_every_call_still_fits_its_signature(python_interface):
    for record in RECORDS:
        for name, released in record["signatures"].items():
            today = python_interface["signatures"][name]
            assert positional(today)[: len(positional(released))] == positional(released), name
            assert [each for each in released if each not in today] == [], name
            assert [each for each in today if each not in released and each["default"] == "required"] == [], name


def test_every_flag_is_still_there():
    assert promised("flags") - set(recording.flags()) == set()


def test_every_route_is_still_there():
    assert promised("routes") - set(recording.routes()) == set()


def test_every_json_key_is_still_there(edited):
    assert promised("json keys") - set(recording.json_keys(edited)) == set()


@pytest.mark.parametrize("root", recording.ROOTS, ids=lambda root: root.name)
def test_a_released_root_gives_the_same_codes_and_figures(root):
    (released,) = [record["roots"][root.name] for record in RECORDS if root.name in record["roots"]][:1]
    assert recording.root_answers(root) == released


@pytest.mark.parametrize("root", recording.ROOTS, ids=lambda root: root.name)
def test_a_released_root_checks_clean_and_its_examples_hold(root):
    said = {(each.severity, each.code, each.place.file, each.place.line) for each in configurator.check(root)}
    assert said == LATER_WARNINGS.get(root.name, set())
    examples = configurator.load(root).test().examples
    assert examples
    assert [each for each in examples if not each.passed] == []
