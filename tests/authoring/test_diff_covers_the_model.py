"""Every field of `Family` is compared by `diff`, or is exempted here with the reason."""

from dataclasses import fields, replace

import pytest
from authoring import door

from configurator.authoring.diff.families import diff_versions
from configurator.compiler.roots import Root
from configurator.library import FamilyRuntime, Library
from configurator.model.family import Family
from configurator.results import FamilyDiff

MORE_RULES = """
    unit span = 9 inch
    option grip "Grip": G1, G2, G3
        offer G3 until 2020-12-31 replaced by G1
    for each side in 1, 2 option stop "Stop": no, yes end
    option quiet "Quiet": no, yes mentioned as "32 dB"
    rule loud "Glass is louder." source "Page 9" if the order says "32 dB" forbid leaf is glass
    table numbers from "numbers.csv" by grip, stop1, stop2, leaf, width, height
    article number = numbers[grip, stop1, stop2, leaf, width, height].number without one valid also old "Old number"
    describe this family: "A door." picture "door.svg"
"""
RULES = door.RULES.replace('"D{leaf}', '"{grip}{stop1}{stop2}[Q when quiet]D{leaf}') + MORE_RULES
NUMBERS = b"grip,stop1,stop2,leaf,width in mm,height in mm,number,old,older\nG1,no,no,oak,600,600,1001,11,12\n"
PICTURE = b'<svg xmlns="http://www.w3.org/2000/svg"/>'

# For each field, an edit that changes it.
COMPARED = {
    "title": ('"Demo"', '"Door"'),
    "options": ("default 700 mm", "default 800 mm"),
    "dependents": ('then "R1" else "R2"', 'then "R1" else "R4"'),
    "template": ("}x{", "}y{"),
    "articles": ("also old", "also older"),
    "rules": ("slot <= 400 mm", "slot <= 300 mm"),
    "wish_rules": ('dB" forbid', 'dB" require'),
    "tables": ("[glass, 800, 25]", "[glass, 800, 26]"),
    "own_units": ("9 inch", "8 inch"),
    "sides": (
        'for each side in 1, 2 option stop "Stop": no, yes end',
        'option stop1 "A": no, yes option stop2 "B": no, yes',
    ),
    "facts": ("slot + 20 mm", "slot + 30 mm"),
    "parts": ("then 3 else 2", "then 4 else 2"),
    "parts_per": ('"Demo"', '"Demo" with parts per 10'),
    "as_a_part": ('"Demo"', '"Demo" kept whole'),
    "successors": ("replaced by G1", "replaced by G2"),
    "kept": ("keep at most weight", "keep at least weight"),
    "charts": ("weight over width", "weight over height"),
    "sizing": ("heat <= 60 °C", "heat <= 50 °C"),
    "presentation": ('"A door."', '"A gate."'),
    "pictures": ("<svg ", '<svg width="9" '),
}
EXEMPT = {
    "id": "Families are paired by it.",
    "place": "It says where the family stands in the files.",
    "sets": "Their members are among the options, and the template holds how they are written.",
    "lookups": "Each is a part of a formula, which is compared where it is used.",
    "names": "Each stands for a formula, which is compared where it is used.",
    "is_offered": "A family that is not offered also has a rule against every variant.",
    "may_be_from_earlier_release": "It decides only which warnings `check` gives.",
    "examples": "They are the author's tests, which no customer sees.",
}


def family_after(old, new):
    files = door.root_of(RULES, door.TABLES) | {"catalog/pictures/door.svg": PICTURE, "catalog/numbers.csv": NUMBERS}
    edited = {name: data.replace(old.encode(), new.encode()) for name, data in files.items()}
    return Library(Root.open(edited)).runtime("demo").family


def diff(old, new):
    return diff_versions(FamilyRuntime(old, "", None), FamilyRuntime(new, "", None))


@pytest.fixture(scope="module")
def family():
    return family_after("", "")


def test_every_field_is_compared_or_exempted():
    assert sorted([*COMPARED, *EXEMPT]) == sorted(each.name for each in fields(Family))


def test_a_copy_does_not_differ(family):
    assert diff(family, family_after("", "")) == FamilyDiff()


@pytest.mark.parametrize("name", COMPARED)
def test_a_change_of_this_field_alone_is_reported(family, name):
    edited = family_after(*COMPARED[name])
    assert diff(family, replace(family, **{name: getattr(edited, name)})) != FamilyDiff()
