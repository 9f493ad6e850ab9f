"""After a random edit, "no change" means that every answer is the same."""

import os
import random
import re
from collections import Counter

import pytest
from authoring import door

from configurator import ConfiguratorError

EDITS = int(os.environ.get("RANDOM_EDITS", "150"))
TOKEN = re.compile(r"[0-9]+(?:\.[0-9]+)?|\w+|<=|>=|[<>+*]")
ALIKE = [
    ["<", "<=", ">", ">="],
    ["+", "-", "*"],
    ["and", "or"],
    ["mm", "cm"],
    ["kg", "g"],
    ["width", "height", "slot"],
    ["oak", "glass"],
    ["Oak", "Glass", "Wood"],
    ["R1", "R2", "R3", "R4"],
    ["require", "forbid"],
    ["most", "least"],
    ["above", "below"],
    ["brass", "steel"],
    ["not", ""],
]


def edited(text, chance):
    if chance.random() < 0.2:
        lines = text.split("\n")
        del lines[chance.randrange(len(lines))]
        return "\n".join(lines)
    token = chance.choice(list(TOKEN.finditer(text)))
    others = next((each for each in ALIKE if token[0] in each), [f"{token[0]}s"])
    if token[0].isdigit():
        others = [str(int(token[0]) + 1), f"{token[0]}0", str(int(token[0]) // 2), f"{token[0]}.0"]
    return text[: token.start()] + chance.choice(others) + text[token.end() :]


def sound_edit(seed):
    chance = random.Random(seed)
    while True:
        is_of_a_table = chance.random() < 0.15
        rules = door.RULES if is_of_a_table else edited(door.RULES, chance)
        tables = edited(door.TABLES, chance) if is_of_a_table else door.TABLES
        try:
            if (rules, tables) != (door.RULES, door.TABLES):
                return rules + tables, door.catalogue_of(rules, tables)
        except ConfiguratorError:
            continue


def check_edits(seeds):
    """Counts the kinds of difference that the edits made."""
    old = door.catalogue_of(door.RULES, door.TABLES)
    expected = {with_wording: door.answers(old, with_wording) for with_wording in (False, True)}
    seen = Counter()
    for seed in seeds:
        text, new = sound_edit(seed)
        found = old.diff(new).families["demo"]
        assert new.diff(old).changed == found.changed, text
        seen.update(each.kind for each in found.differences)
        if not found.changed:
            seen["wording" if found.wording else "no change"] += 1
            assert door.answers(new, not found.wording) == expected[not found.wording], text
    return seen


def test_the_first_edits_are_shown_or_change_no_answer():
    assert check_edits(range(4)).keys() > {"no change"}


@pytest.mark.slow
def test_an_edit_is_shown_or_changes_no_answer():
    assert check_edits(range(EDITS)).keys() >= {
        "no change",
        "wording",
        "meaning",
        "unlisted",
        "spelling",
        "figure",
        "note",
        "part",
        "sizing",
    }
