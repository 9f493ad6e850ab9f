"""Roots written for a released language version open whole in every later release."""

import pytest
from support import PROJECT

import configurator


@pytest.mark.parametrize("root", sorted((PROJECT / "tests" / "released").iterdir()), ids=lambda root: root.name)
def test_a_released_root_checks_clean_and_its_examples_hold(root):
    assert configurator.check(root) == []
    examples = configurator.load(root).test().examples
    assert examples
    assert [each for each in examples if not each.passed] == []
