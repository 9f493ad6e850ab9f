"""What an edit changes beyond the lists of codes. The expected figures follow from the made-up door's tables."""

import io
import json

import pytest
from authoring import door
from support import family, replace, run, write

import configurator


def version(*pairs):
    rules, tables = door.RULES, door.TABLES
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in rules + tables
        rules, tables = rules.replace(old, new), tables.replace(old, new)
    return rules, tables


def diff_of(*pairs):
    return door.catalogue_of(*version()).diff(door.catalogue_of(*version(*pairs))).families["demo"]


SWAPPED_LETTERS = ('10 as oak "Oak", 20 as glass "Glass"', '20 as oak "Oak", 10 as glass "Glass"')


@pytest.mark.parametrize(
    ("edit", "kind", "said", "count"),
    [
        # Valid in both versions are the 3 by 3 sizes up to 800 mm of each leaf, without a fire rating.
        (SWAPPED_LETTERS, "meaning", "leaf: 10 stood for Oak, and now stands for Glass", 18),
        (("{width}x{height}", "{height}x{width}"), "meaning", "stood for width 600 mm and height 700 mm, and now", 18),
        (
            ('"Width"', '"Tall"', '"Height"', '"Width"', '"Tall"', '"Height"'),
            "meaning",
            "width: its place in the code stood for Width, and now stands for Height",
            27,
        ),
        (
            ("600 to 800 mm step 100 mm", "600 to 800 cm step 100 cm", "700 mm", "700 cm"),
            "meaning",
            "height: 600 stood for 600 mm, and now stands for 600 cm",
            27,
        ),
        (("measure in mm", "measure in cm"), "meaning", "slot: every number stands for another size", None),
        (('else "R2"', 'else "R4"'), "meaning", "colour, where none is written: R2 → R4 for D20/W600x600", 9),
        (("in between on request", ""), "unlisted", "D10/W620x600 was on request, and is now invalid", None),
        (("slot <= 400 mm", "slot <= 40 mm"), "unlisted", "was on request, and is now invalid (rule short-slot)", None),
        (("slot <= 400 mm", "slot < 400 mm"), "unlisted", "D10/W900x600/S400 was on request", None),
        (("slot <= 400 mm", "slot * 2 <= 4 m"), "unlisted", "was invalid, and is now on request", None),
        (("colour is R3", "colour is R4"), "unlisted", "D20/W600x600/R4 was on request, and is now invalid", None),
        (("R1, R2, R3, R4", "R1, R2, R3"), "unlisted", "/R4 was on request, and is now invalid", None),
        (("[/{colour}]", "[-{colour}]"), "spelling", "D10/W600x600/R4 is now written D10/W600x600-R4", None),
        (('"B" or nothing', '"B"'), "spelling", "nothing is no longer accepted for “W”, as in D10/600x600", None),
        (('"Door" in', '"Door", "Tür" in'), "spelling", "“Tür” is now accepted in front, as in Tür D10/W600x600", None),
        (("70 %", "7 %"), "figure", "the largest changes: 11.2 kg → 1.12 kg for D20/W800x800; 9.856 kg →", 27),
        (("slot + 20 mm", "slot + 25 mm"), "figure", "cutout: ", None),
        (('"Weight" in kg', '"Weight" in g'), "figure", "a number in kg → a number in g", None),
        (("weight > 8 kg", "weight > 11 kg"), "note", "remark 1 on weight: shown → not shown", 11),
        (("width < 650 mm", "width < 620 mm"), "note", "the note narrow: shown → not shown for D10/W6", None),
        (("heat <= 60 °C", "heat <= 50 °C"), "sizing", "the check cool: passed", None),
        (("assume 9 kg", "assume 5 kg"), "sizing", "the check hinges: ", None),
        (("[90, 1.5]", "[90, 1.6]"), "sizing", "the check hinges: ", None),
        (("at most 200 °C", "at most 100 °C"), "sizing", "the input heat: ", None),
        (("select only when not fireproof", ""), "sizing", "select only when: passed over → a candidate", 9),
        (("keep at most", "keep at least"), "setting", "cutout as a note → at least weight", None),
        (("never changed", 'mentioned as "T60"'), "spelling", "fireproof: T30, T90 → T30, T60, T90", None),
        (("slot <= 400 mm", "slot * slot <= 400 mm * 400 mm"), "unproved", "the rule short-slot is written", None),
    ],
)
def test_an_edit_is_told(edit, kind, said, count):
    found = diff_of(*edit)
    assert found.changed
    told = [(each.kind, each.count) for each in found.differences if said in each.message]
    assert told[:1] == [(kind, count)], found.differences


@pytest.mark.parametrize(
    "edit",
    [
        ("require slot <= 400 mm", "forbid slot > 40 cm"),
        ("require width <= limits.widest", "forbid limits.widest < width"),
        ("width * height * limits.mass * 70 %", "0.7 * (height * width * limits.mass)"),
        ("require heat <= 60 °C", "require 60 °C >= heat"),
        ("- [oak,   900, 22]\n        - [glass, 800, 25]", "- [glass, 800, 25]\n        - [oak, 900, 22]"),
        ('"Door" in', '"DOOR" in'),
    ],
)
def test_a_rewrite_is_no_change_at_all(edit):
    assert diff_of(*edit) == configurator.results.FamilyDiff()


def test_a_no_and_an_option_that_does_not_apply_are_the_same_code():
    start = 'option size "Size": S, M\ncode "S-{size}" then "-C" when coated\noption coated "Coating": no, yes\n'
    old, new = family(start + 'rule r "No." forbid coated and size is S'), family(start + "only when size is M")
    assert not old.diff(new).changed
    assert not new.diff(old).changed


def test_a_figure_that_was_left_out_and_is_now_shown_as_lacking():
    rules = 'option a "A": S, M\noption b "B": 1 to 2 mm only when a is M\nfact f "F" = b'
    (found,) = family(f"{rules} when a is M").diff(family(rules)).families["demo"].differences
    assert (found.message.partition(" for ")[0], found.count) == ("f: not shown → none", 1)


def diffed(folder, *edit, flags=()):
    write(folder / "old", door.root_of(*version()))
    write(folder / "new", door.root_of(*version(*edit)))
    return run("diff", "old", "new", *flags, cwd=folder)


def test_wording_is_listed_and_is_no_failure(tmp_path):
    done = diffed(tmp_path, '"Oak"', '"Solid oak"', "is too long", "is far too long", "Page 6", "Page 8")
    assert (done.returncode, done.out.splitlines()) == (
        0,
        [
            "only the wording changes",
            "demo:",
            "  wording, the label of leaf 10: “Oak” → “Solid oak”",
            "  wording, the sentence of short-slot: “The slot is too long.” → “The slot is far too long.”",
            "  wording, the source of hinges: “Page 6” → “Page 8”",
        ],
    )


def test_past_orders_that_change_their_meaning_or_figures(tmp_path):
    (tmp_path / "past.txt").write_text("D10/W600x600\nD20/W600x600\nD10/W650x800/R4\n")
    done = diffed(tmp_path, 'then "R1"', 'then "R2"', "900, 22", "900, 20", flags=["--orders", "past.txt", "--json"])
    assert (done.returncode, json.loads(done.out)["changed_orders"]) == (
        1,
        [
            {"row": 1, "code": "D10/W600x600", "changes": ["colour: R1 → R2", "weight: 5.544 kg → 5.04 kg"]},
            {"row": 3, "code": "D10/W650x800/R4", "changes": ["weight: 8.008 kg → 7.28 kg"]},
        ],
    )


def test_a_past_order_whose_letter_now_means_another_value():
    old, new = door.catalogue_of(*version()), door.catalogue_of(*version(*SWAPPED_LETTERS))
    (order,) = old.diff(new, orders=old.order_list(io.BytesIO(b"D20/W600x600"), "past.txt")).changed_orders
    assert order.changes[0] == "leaf: Glass → Oak"


def test_the_count_of_a_changed_figure_agrees_with_the_two_exports(shipped, root):
    replace(root / "rules" / "roba-dx" / "data-sheet.rules", "70 % *", "7 % *")
    new = configurator.load(root)
    before, after = (
        b"".join(each.export("roba-dx", format="text", facts=["transmittable_torque"]).chunks()).splitlines()
        for each in (shipped, new)
    )
    first, *_ = shipped.diff(new).families["roba-dx"].differences
    assert first.message.startswith("transmittable_torque, the largest changes: 420 Nm → 42 Nm")
    assert first.count == len(set(before) - set(after)) > 0
