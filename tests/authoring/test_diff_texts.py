"""A figure inside a sentence, label or title is a figure. The words around it are wording."""

import io

import pytest
from support import files_of

from configurator.catalogue import from_files

BENCH = """
    table bolts from "bench.yaml"
    option length "Length": 1000, 1500, 2000 mm
    option top "Top": B as beech "Beech", S as steel "Steel"
    option cord "Cord": made to measure in m
        only when top is steel
    code "B{length}{top}[/{cord}]"
    let span = length - 200 mm
    let bolt = bolts[top]
    let longest = 1500 mm
    let spare = 2 m
    let lead_time = 3 week
    let kit = if top is steel then "Order 6 clips and {spare} of tape." else "Order 4 dowels."
    let heat_limit = 80 °C
    let leaflet = "the manual"
    let peak = load * 2

    rule too-long "Beech ends at {longest}, or 59 inch." source "Page 1"
        when top is beech
        require length <= longest
    rule long-cord "A cord has 5 m at most." source "Page 1" when cord is given require cord <= 5 m
    rule slow "It takes {lead_time}." source "Page 2" on request when length = 2000 mm
    rule fixing "Use {bolt} bolts, 30 mm deep; see {leaflet}." source "Table 1" note when length > 1000 mm
    rule kits "{kit}" source "Page 3" note when length = 1000 mm
    rule weighty "It weighs {weight}." source "Page 3" note when top is steel

    fact weight "Weight" in kg = length * 20 kg/m
        remark "The legs are {span} apart and {length} is the whole."
        remark "It bears 1,200 kg."  when top is steel
    chart "Weight at 20 °C" of weight over length
    part frame "Frame for {span}": 1 of frame with finish = raw source "Page 4"

    input load "Load": number in kg
    check strong "It bears a peak of {peak} below {heat_limit}." source "Page 5" require load <= 300 kg
"""
OTHERS = {
    "rules/frame.rules": b"""language 1 family frame "Frame" option finish "Finish": raw, black code "F-{finish}"
        part foot "Foot, 45 mm": 4 of foot with shape = flat source "Page 6" """,
    "rules/foot.rules": b'language 1 family foot "Foot" option shape "Shape": flat, ball code "T-{shape}"',
}
TABLES = "bolts: {source: Made up, columns: [top, bolt], rows: [[beech, M6], [steel, M8]]}"


def versions(*edit):
    old = new = files_of(BENCH, {"bench.yaml": TABLES}) | OTHERS
    for was, now in zip(edit[::2], edit[1::2], strict=True):
        assert any(was.encode() in data for data in new.values())
        new = {name: data.replace(was.encode(), now.encode()) for name, data in new.items()}
    return from_files(old), from_files(new)


def diff_of(*edit):
    old, new = versions(*edit)
    return old.diff(new).families["demo"]


@pytest.mark.parametrize(
    ("edit", "kind", "said", "count"),
    [
        (("3 week", "4 week"), "note", "{lead_time} in the sentence of slow: 3 week → 4 week for B2000S", None),
        (("M8", "M10"), "note", "{bolt} in the sentence of fixing: M8 → M10 for B1500S", None),
        (("30 mm deep", "35 mm deep"), "note", "a figure in the sentence of fixing: 30 mm → 35 mm for B1500B", 1),
        (("30 mm deep", "30 cm deep"), "note", "a figure in the sentence of fixing: 30 mm → 30 cm for B1500B", 1),
        (("30 mm deep", "{span} deep"), "note", "a figure in the sentence of fixing: 30 mm → 1300 mm for B1500B", 1),
        (("4 dowels", "8 pegs"), "note", "a figure in the sentence of kits: 4 → 8 for B1000B", 1),
        (("spare = 2 m", "spare = 3 m"), "note", "{spare} in the sentence of kits: 2 m → 3 m for B1000S", None),
        (("59 inch", "49 inch"), "note", "a figure in the sentence of too-long: 59 inch → 49 inch for B2000B", None),
        (("has 5 m", "has 6 m"), "note", "a figure in the sentence of long-cord: 5 m → 6 m for B1000S/", None),
        (("1,200 kg", "1,100 kg"), "note", "a figure in remark 2 on weight: 1200 kg → 1100 kg for B1000S", None),
        (("at 20 °C", "at -20 °C"), "figure", "a figure in the title of chart 1: 20 °C → -20 °C for B1000B", 2),
        (("80 °C", "70 °C"), "sizing", "{heat_limit} in the sentence of strong: 80 °C → 70 °C for B1000B", 2),
        (("load * 2", "load * 3"), "sizing", "{peak} in the sentence of strong: ", None),
        (("for {span}", "for {length}"), "part", "{span} in the label of part frame: 800 mm → 1000 mm for B1000B", 2),
        (("20 kg/m", "21 kg/m"), "figure", "weight: 30 kg → 31.5 kg for B1500B", 2),
        (("when length > 1000", "when length > 1500"), "note", "the note fixing: shown → not shown for B1500B", 1),
    ],
)
def test_a_changed_figure_has_one_line(edit, kind, said, count):
    (found,) = diff_of(*edit).differences
    assert (found.kind, found.message[: len(said)], found.count) == (kind, said, count)


@pytest.mark.parametrize(
    "edit",
    [
        ("Use {bolt} bolts, 30 mm deep", "Drill 3 cm deep for {bolt}"),
        ("bolts, 30 mm deep", "bolts"),
        ("Use {bolt} bolts, 30 mm", "Use 2 {bolt} bolts, 30 millimetres"),
        ("{span} apart and {length} is the whole", "within {length}, {span} apart"),
        ("span", "gap"),
        ("It takes {lead_time}", "It takes 3 week"),
        ("1,200 kg", "1200kg"),
        ("Order 4 dowels.", "Get 4 dowels and 1 mallet."),
        ("Table 1", "Table 2"),
        ("the manual", "our leaflet"),
        (
            'remark "The legs',
            'remark "It bears 1,200 kg." when top is steel remark "The legs',
            'remark "It bears 1,200 kg."  when top is steel',
            "",
        ),
    ],
)
def test_other_words_around_the_same_figures(edit):
    found = diff_of(*edit)
    assert found.wording
    assert not found.changed


def test_a_figure_is_compared_only_where_both_versions_show_it():
    found = diff_of("when length > 1000", "when length >= 1000", "30 mm deep", "35 mm deep")
    assert [(each.message, each.count) for each in found.differences] == [
        ("the note fixing: not shown → shown for B1000B", 1),
        ("a figure in the sentence of fixing: 30 mm → 35 mm for B1500B", 1),
    ]
    assert not found.wording


def test_a_figure_that_changes_only_where_its_text_is_not_shown():
    assert not diff_of("lead_time = 3 week", "lead_time = if length = 2000 mm then 3 week else 1 week").changed


def test_a_limit_in_its_own_refusal_needs_no_second_line():
    found = diff_of("longest = 1500", "longest = 1000")
    assert (found.removed, found.differences) == (1, ())


def test_past_orders_get_the_figures_that_they_show():
    old, new = versions("- 200 mm", "- 250 mm", "M8", "M10", "45 mm", "50 mm")
    orders = old.order_list(io.BytesIO(b"B1500S/2\nB1000B"), "past.txt")
    first, second = old.diff(new, orders=orders).changed_orders
    assert first.changes[0] == "{bolt} in the sentence of fixing: M8 → M10"
    assert second.changes == (
        "{span} in remark 1 on weight: 800 mm → 750 mm",
        "{span} in the label of part frame: 800 mm → 750 mm",
        "F-raw, a figure in the label of part foot: 45 mm → 50 mm",
    )
