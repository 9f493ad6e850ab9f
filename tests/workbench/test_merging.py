"""Two edits of one text or grid are merged, and the user settles what both have changed."""

import random

import pytest
from support import replace
from workbench.bench import RULES, TABLES

from configurator.workbench.grids.content import Content
from configurator.workbench.grids.merging import merge_grids
from configurator.workbench.three_way_merge import Referee, merge_text

BASE = "size a b / S 1 2 / M 3 4 / L 5 6"


def grid(text):
    headings, *rows = (line.split() for line in text.split("/"))
    return Content(headings, rows)


def merged(mine, theirs, *choices, base=BASE):
    referee = Referee(choices)
    lines = merge_grids(grid(base), grid(mine), grid(theirs), [0], referee).content.lines
    return " / ".join(" ".join(cell or "-" for cell in line) for line in lines), [
        each.where for each in referee.clashes
    ]


@pytest.mark.parametrize(
    ("mine", "theirs", "expected"),
    [
        (BASE.replace("3", "7"), BASE.replace("4", "8"), "size a b / S 1 2 / M 7 8 / L 5 6"),
        (BASE.replace("3", "7"), BASE.replace("3", "7"), "size a b / S 1 2 / M 7 4 / L 5 6"),
        (BASE.replace("3", "7"), "size a b / L 5 6 / M 3 4", "size a b / L 5 6 / M 7 4"),
        (
            BASE.replace("3", "7"),
            "size b a / S 2 1 / M 4 3 / L 6 5",
            "size b a / S 2 1 / M 4 7 / L 6 5",
        ),
        (BASE.replace("3", "7"), BASE.replace(" a ", " z "), "size z b / S 1 2 / M 7 4 / L 5 6"),
        (f"{BASE} / X 7 8", f"{BASE} / Y 9 9", f"{BASE} / X 7 8 / Y 9 9"),
        (f"{BASE} / X 7 -", f"{BASE} / X - 9", f"{BASE} / X 7 9"),
        (
            f"{BASE} / X 7 8",
            "size a b c / S 1 2 x / M 3 4 y / L 5 6 z",
            "size a b c / S 1 2 x / M 3 4 y / L 5 6 z / X 7 8 -",
        ),
        ("size a b / S 1 2", "size a b / M 3 4 / S 1 2", "size a b / S 1 2"),
    ],
)
def test_edits_of_different_cells_are_merged_unasked(mine, theirs, expected):
    assert merged(mine, theirs) == (expected, [])


@pytest.mark.parametrize(
    ("mine", "theirs", "where"),
    [
        (BASE.replace("3", "7"), BASE.replace("3", "8"), "size M: a"),
        (BASE.replace("3", "7"), BASE.replace(" / M 3 4", ""), "The row size M"),
        (BASE.replace("3", "7"), "size b / S 2 / M 4 / L 6", "The column a"),
        (f"{BASE} / X 7 8", f"{BASE} / X 7 9", "size X: b"),
        (BASE.replace(" a ", " y "), BASE.replace(" a ", " z "), "A heading"),
    ],
)
def test_the_user_chooses_where_both_have_changed_one_thing(mine, theirs, where):
    for one, other in [(mine, theirs), (theirs, mine)]:
        assert merged(one, other, "mine") == (one, [where])
        assert merged(one, other, "theirs") == (other, [where])


def test_rows_whose_first_cell_repeats_are_both_added():
    base = "size colour / S red / S blue"
    assert merged(f"{base} / M red", f"{base} / M blue", base=base) == (f"{base} / M red / M blue", [])


@pytest.mark.parametrize("seed", range(5))
def test_no_typed_line_or_cell_is_lost_unasked(seed):
    draw = random.Random(seed)

    def edited(side):
        rows = [list(row) for row in grid(BASE).rows]
        for step in range(draw.randint(1, 3)):
            at, typed = draw.randrange(len(rows)), f"{side}{step}"
            match draw.randrange(3):
                case 0:
                    rows[at][draw.randrange(3)] = typed
                case 1:
                    rows.insert(at, [typed, f"{typed}a", f"{typed}b"])
                case _ if len(rows) > 1:
                    del rows[at]
        return " / ".join(["size a b", *map(" ".join, rows)])

    for _ in range(100):
        versions = {side: edited(side) for side in ("mine", "theirs")}
        texts = [text.replace(" / ", "\n") for text in (BASE, *versions.values())]
        for side, version in versions.items():
            typed = {word for word in version.split() if word.startswith(side)}
            assert typed <= set(merged(*versions.values(), *[side] * 20)[0].split()), versions
            assert typed <= set(merge_text(*texts, Referee([side] * 20)).split()), versions


@pytest.mark.parametrize(("choice", "middle"), [("mine", "B"), ("theirs", "x\ny"), ("both", "x\ny\nB")])
def test_only_the_lines_that_both_have_changed_are_chosen(choice, middle):
    referee = Referee([choice])
    assert merge_text("a\nb\nc\nd", "a\nB\nc\nD", "0\na\nx\ny\nc\nd", referee) == f"0\na\n{middle}\nc\nD"
    assert referee.clashes == [("Line 3", "b", "B", "x\ny")]


def test_my_line_can_win_over_a_change_on_disk(shelf):
    shelf.edit(TABLES, "500, 40]", "500, 44]")
    replace(shelf.root / TABLES, "150, 400, 20]\n    - [L, 250, 500, 40]", "150, 350, 20]\n    - [L, 250, 500, 41]")
    (conflict,) = shelf.get("review")["conflicts"]
    shelf.do("POST", "take-in", {"path": TABLES, "version": conflict["version"], "choices": ["mine"]})
    assert shelf.text(TABLES).endswith("150, 350, 20]\n    - [L, 250, 500, 44]\n")


def test_a_text_can_be_kept_although_another_window_has_deleted_its_file(shelf):
    body = {"path": RULES, "base": shelf.text(RULES), "mine": "typed"}
    shelf.delete(RULES)
    assert shelf.do("POST", "merge-text", body)["clashes"][0]["theirs"] is None
    kept = shelf.do("POST", "merge-text", body | {"choices": ["mine"]})
    shelf.do("PUT", "file", {"path": RULES, "text": kept["text"], "version": kept["theirs"]["version"]})
    assert shelf.text(RULES) == "typed"
