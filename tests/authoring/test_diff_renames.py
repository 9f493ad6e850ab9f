"""A name that no customer sees may change freely, and hides no change that comes with it."""

import io

import pytest

from configurator.catalogue import from_files

FILES = {
    "rules/demo.rules": b"""language 1 family demo "Awning"
        table cloths, poles, fitting from "awning.yaml"
        table winds from "awning.yaml" by wind, cloth
        option cloth "Cloth": A as acrylic "Dyed", P as plastic "Coated", M as mesh "Open"
        option width "Width": 2, 3, 4 m
            in between on request
        for each side in 1, 2
            option arm "Arm {side}": no, yes
            part bracket "Bracket {side}": 2 with price = 4 EUR when arm source "Page 1"
        end
        code "{cloth}{width}" then "/L" when arm1 then "/R" when arm2
        rule widest "Too wide for {cloth}." source "Page 2" require width <= cloths[cloth].widest
        rule usual "Not the usual cloth." source "Page 2" on request unless cloth = poles[next above width].usual
        part valance "Valance": 1 of valance with cloth source "Page 1"
        part patch "Patch": 3 of valance with cloth = poles[next above width].usual source "Page 1"
        part crank "Crank": 1 with price = 9 EUR source "Page 1"
        part hook "Hook": 6 with price = 1 EUR source "Page 1"
        fact price "Price" = sum of parts.price + width * cloths[cloth].rate
        input wind "Wind": number in m/s
        check holds "{cloth} holds." source "Page 3" require width <= winds[next above wind, cloth]
        check suits "It suits the wind." source "Page 3" require fitting[next above wind] = cloth
        check airy "No mesh is needed." source "Page 3" require fitting[next above wind] is not mesh
    """,
    "rules/valance.rules": b"""language 1 family valance "Valance" table cloths from "awning.yaml"
        option cloth "Cloth": A as acrylic "Dyed", P as plastic "Coated", M as mesh "Open" standard plastic
        code "V{cloth}"
        fact price "Price" = cloths[cloth].rate * 1 m""",
    "rules/blind.rules": b"""language 1 family blind "Blind" until 2020-12-31 table cloths, poles from "awning.yaml"
        option cloth "Cloth": A as acrylic "Dyed", P as plastic "Coated" code "BL{cloth}"
        successor valance with cloth = poles[next above widest].usual when cloth is plastic
        let widest = cloths[cloth].widest
        successor demo with cloth, width = cloths[cloth].widest""",
    "catalog/awning.yaml": b"""
cloths:
  source: Made up
  columns: [cloth, widest in m, rate in EUR/m]
  rows: [[ acrylic, 4, 30], [ plastic, 3, 20], [ mesh, 4, 25]]
winds:
  source: Made up
  columns: [wind in m/s, cloth, widest in m]
  rows: [[5, acrylic, 4], [5, plastic, 3], [5, mesh, 4], [9, acrylic, 2], [9, plastic, 2], [9, mesh, 3]]
poles:
  source: Made up
  columns: [width in m, usual, diameter in mm]
  rows: [[2, plastic, 40], [3, acrylic, 50], [4, mesh, 60]]
fitting:
  source: Made up
  columns: [wind in m/s, best]
  rows: [[5, acrylic ], [9, mesh ]]
""",
}
SWAPPED_PARTS = ("part crank", "part x", "part hook", "part crank", "part x", "part hook")
LETTERS = (
    " acrylic,",
    " A,",
    " plastic,",
    " P,",
    " mesh,",
    " M,",
    "acrylic ]",
    "A]",
    "mesh ]",
    "M]",
    "not mesh",
    "not M",
)


def diff_of(*edit):
    new = FILES
    for was, now in zip(edit[::2], edit[1::2], strict=True):
        assert any(was.encode() in data for data in new.values())
        new = {name: data.replace(was.encode(), now.encode()) for name, data in new.items()}
    old = from_files(FILES)
    return old.diff(from_files(new), orders=old.order_list(io.BytesIO(b"A3/L\nM4"), "past.txt"))


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (("part valance", "part skirt"), "the name of a part: “valance” → “skirt”"),
        (("part bracket", "part holder"), "the name of a part: “bracket2” → “holder2”"),
        (SWAPPED_PARTS, "the name of a part: “crank” → “hook”"),
        (("acrylic", "fabric"), "the words in the table winds: “acrylic” → “fabric”"),
        (("mesh", "net"), "the name of cloth M: “mesh” → “net”"),
        (LETTERS, "the words in the table fitting: “acrylic, mesh” → “A, M”"),
    ],
)
def test_a_rename_is_wording(edit, said):
    found = diff_of(*edit)
    assert not found.changed, found
    assert said in found.families["demo"].wording


@pytest.mark.parametrize("rename", [("part hook", "part peg"), SWAPPED_PARTS, ("acrylic", "fabric"), LETTERS])
@pytest.mark.parametrize("change", [('"Hook": 6', '"Hook": 8'), ("4, 25]", "4, 26]"), ("[9, mesh, 3]", "[9, mesh, 2]")])
def test_a_rename_adds_nothing_to_a_real_change(rename, change):
    alone, both = (diff_of(*edit).families["demo"] for edit in (change, change + rename))
    assert alone.differences
    assert both.differences == alone.differences
    assert tuple(line.replace("cloth M", "cloth mesh") for line in both.tables) == alone.tables


def test_a_value_that_is_renamed_in_one_table_only():
    found = diff_of("[9, acrylic, 2]", "[9, fabric, 2]").families["demo"]
    assert [each.kind for each in found.differences] == ["sizing"]
    assert found.tables


def test_a_cell_that_names_another_value():
    found = diff_of("[5, acrylic ]", "[5, P]").families["demo"]
    assert found.tables == ("table fitting, wind 5 m/s: best acrylic → P",)
    assert found.differences[0].message.startswith("the check suits: ")


def test_a_part_that_is_replaced_by_another():
    found = diff_of('crank "Crank": 1', 'motor "Motor": 2').families["demo"]
    assert [each.message for each in found.differences if each.kind == "part"] == [
        "part crank removed",
        "part motor added",
    ]
