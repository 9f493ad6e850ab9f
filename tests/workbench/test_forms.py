"""The forms for everyday changes, through their routes. All products are made up."""

import shutil
from datetime import date

import openpyxl
import pytest
from support import EXAMPLES, write
from workbench.bench import Bench

from configurator import learn, load
from configurator.authoring.starting import copy_shipped
from configurator.catalogue import from_files
from configurator.workbench.draft import Draft

RULES, TABLES = "rules/box.rules", "catalog/box.yaml"
BOX = """language 1.1

family box "Box"

table prices from "box.yaml"

option size "Size": 10, 20, 30 mm  # as in the catalogue
option wood "Wood":
    O as oak "Oak",  # the usual one
    P "Pine",
    # Only from stock.
    T "Teak"
    default P
option depth "Depth": 100 to 500 mm step 100 mm

code "B{size}-{wood}-{depth}"

accept "Fir" for wood P

describe wood is P, T: "Pine or Teak."

rule soft "Pine is 20 mm thick at least."
    source "Page 1"
    when wood is P
    require size >= 20 mm

rule deep "Deep boxes are of Pine or another hard wood."
    source "Page 2"
    when wood is not P
    forbid depth = 500 mm and (wood is one of (P, T) or size = 10 mm)

fact price "Price" = prices[size, wood] + (if wood is P then 1 EUR else 2 EUR)

example "B10-P-100" breaks soft
example "B20-P-100" has price = 13.5 EUR
example "B20-O-100" has price = 22 EUR
example 36 variants
"""
PRICES = """prices:
  source: Page 3
  keys: [size, wood]
  columns: [size in mm, wood, price in EUR]
  rows:
    - [10, [oak, T], 10.10]  # cheap
    - [20, oak,      20.00]
    - [20, [P, T],   12.50]
    - [30, oak,      30.00]
    - [30, P,        15.00]
    - [30, T,        45.00]
"""
DAY, EVE = "2099-01-01", "2098-12-31"


def bench_of(folder, rules=BOX, **others):
    return Bench(write(folder, {RULES: rules, TABLES: PRICES} | others))


@pytest.fixture
def box(tmp_path):
    return bench_of(tmp_path)


def apply(bench, form, **answers):
    """Returns the preview. Afterwards the draft has no error that the preview did not name, and no failing example."""
    body = {"answers": {"form": form} | answers}
    preview = bench.do("POST", "forms/preview", body)
    bench.do("POST", "forms/apply", body | {"version": preview["version"]})
    for file in preview["files"]:
        assert all(line in bench.text(file["path"]) for kind, line in file["lines"] if kind == "added")
    assert [each["text"] for each in draft(bench).test().to_json()["examples"] if not each["passed"]] == []
    return preview


def refusal(bench, form, **answers):
    answer = bench.ask("POST", "forms/preview", {"answers": {"form": form} | answers})
    assert 400 <= answer.status_code < 500
    assert bench.statuses() == {}
    return answer.json()["error"]


def draft(bench, day=None):
    return from_files(Draft(bench.root).state().files).on(day)


def status(bench, code, day=None):
    return draft(bench, day).validate(code, suggest=False).status


def price(bench, code, day=None):
    return draft(bench, day).show(code).data["price"].value


def remarks(preview):
    return " ".join(preview["remarks"])


def test_a_preview_changes_nothing_and_a_change_is_one_step_of_undo(box):
    body = {"answers": {"form": "remove_value", "option": "wood", "value": "P"}}
    version = box.do("POST", "forms/preview", body)["version"]
    assert box.statuses() == {}
    box.do("POST", "forms/apply", body | {"version": version})
    assert box.statuses() == {RULES: "changed", TABLES: "changed"}
    box.do("POST", "undo")
    assert box.statuses() == {}


def test_a_change_is_refused_if_the_draft_has_changed_since_it_was_shown(box):
    body = {"answers": {"form": "remove_value", "option": "wood", "value": "P"}}
    version = box.do("POST", "forms/preview", body)["version"]
    box.edit(RULES, "Page 1", "Page 9")
    assert box.ask("POST", "forms/apply", body | {"version": version}).status_code == 409
    assert box.statuses() == {RULES: "changed"}


def test_a_draft_with_an_error_gets_no_form(box):
    box.edit(RULES, "require size", "require sise")
    assert "without errors" in box.ask("POST", "forms/questions", {"answers": {}}).json()["error"]


def test_a_new_value_keeps_the_layout_and_gets_its_rows_offered(box):
    preview = apply(box, "add_value", option="wood", new="2Z", label='Ash "white"')
    assert '    T "Teak",\n    "2Z" "Ash \\"white\\""\n    default P' in box.text(RULES)
    assert "prices" in remarks(preview)
    assert [len(gap["rows"]) for gap in box.get("findings")["lacks"]] == [3]


@pytest.mark.parametrize(
    ("typed", "listed"), [("12,5", "10, 12.5, 20, 30 mm"), ("4 cm", "10, 20, 30, 40 mm"), ("5", "5, 10, 20, 30 mm")]
)
def test_a_new_number_takes_its_place(box, typed, listed):
    apply(box, "add_value", option="size", new=typed)
    assert f'"Size": {listed}  # as in the catalogue' in box.text(RULES)


def test_a_removed_value_is_folded_out_of_everything_that_names_it(box):
    before = set(draft(box).enumerate("box"))
    apply(box, "remove_value", option="wood", value="P")
    text = box.text(RULES)
    assert set(draft(box).enumerate("box")) == {code for code in before if "-P-" not in code}
    assert "rule soft" not in text
    assert "\n\n\n" not in text
    assert '    O as oak "Oak",  # the usual one\n    # Only from stock.\n    T "Teak"\noption depth' in text
    assert '"Page 2"\n    forbid depth = 500 mm and (wood is one of (T) or size = 10 mm)' in text
    assert "describe wood is T:" in text
    assert [row[1] for row in box.get("table", path=TABLES, table="prices")["rows"]] == [
        "[oak, T]",
        "oak",
        "[T]",
        "oak",
        "T",
    ]
    assert box.findings() == []


def test_the_unit_stays_when_the_last_number_goes(box):
    apply(box, "remove_value", option="size", value="30")
    assert '"Size": 10, 20 mm  # as' in box.text(RULES)


def test_a_value_that_a_rule_needs_is_refused_by_another(tmp_path):
    bench = bench_of(tmp_path, BOX + 'rule thick "Teak only." source "Page 4" when size = 30 mm require wood is T\n')
    bench.edit(RULES, "example 36 variants", "")
    assert "needs the value" in remarks(apply(bench, "remove_value", option="wood", value="T"))
    assert draft(bench).validate("B20-T-100").reasons[0].message == "Wood: teak is not made."


def test_new_letters_follow_through_and_old_orders_are_understood(box):
    preview = apply(box, "rename_value", option="wood", value="P", label="Spruce", letters="S")
    assert draft(box).count("box") == 36
    assert [draft(box).validate(code).code for code in ("B20-P-100", "B20-Fir-100")] == ["B20-S-100"] * 2
    assert price(box, "B20-S-100") == 13.5
    assert 'example "B10-S-100" breaks soft' in box.text(RULES)
    assert '"Spruce is 20 mm thick at least."' in box.text(RULES)
    assert "still understood" in remarks(preview)
    apply(box, "rename_value", option="wood", value="S", label="Pine", letters="P")
    assert box.text(RULES) == BOX.replace("    default P\n", '    default P\naccept "S" for wood P\n')


def test_a_text_that_may_mean_something_else_is_named_and_stays(tmp_path):
    bench = bench_of(tmp_path, BOX + 'describe size: "Oak boxes are thicker."\n')
    assert 'still say "Oak"' in remarks(apply(bench, "rename_value", option="wood", value="O", label="Red oak"))
    assert bench.statuses() == {RULES: "changed"}
    assert status(bench, "B20-O-100") == "valid"


def test_a_range_is_changed_and_split(box):
    apply(box, "change_range", option="depth", high="80 cm", step="100")
    apply(box, "leave_out", option="depth", value="200")
    assert '"Depth": 100 mm, 300 to 800 mm step 100 mm' in box.text(RULES)
    apply(box, "leave_out", option="depth", value="800", other="wood", partner="O")
    assert [status(box, code) for code in ("B20-O-800", "B20-T-800", "B20-O-700")] == ["invalid", "valid", "valid"]


def test_a_value_ends_with_its_successor_and_can_end_later(box):
    apply(box, "end_value", option="wood", value="P", day="2098-06-30", successor="T")
    apply(box, "end_value", option="wood", value="P", day=EVE, successor="O")
    assert box.text(RULES).count("offer") == 1
    until_then, afterwards = (draft(box, day).validate("B20-P-100") for day in (EVE, DAY))
    assert until_then.status == "valid"
    assert [note.message for note in until_then.notes] == [f"Wood: pine is made until {EVE}. Its successor is oak."]
    assert (afterwards.status, afterwards.suggestions[0]) == ("invalid", "B20-O-100")


def test_a_family_ends_with_its_successor(tmp_path):
    crate = 'language 1.1 family crate "Crate" option size "Size": 10 to 30 mm option lid "Lid": A, B'
    crate += ' code "C{size}{lid}"'
    bench = bench_of(tmp_path, **{"rules/crate.rules": crate})
    assert "lid" in refusal(bench, "end_family", family="box", day=EVE, successor="crate")
    apply(bench, "end_family", family="box", day=EVE, successor="crate", with_lid="B")
    assert "successor crate with size, lid = B\n" in bench.text(RULES)
    assert draft(bench).validate("B20-O-100").notes[0].message == f"Box is made until {EVE}. Its successor is Crate."
    assert draft(bench, DAY).validate("B20-O-100").suggestions[0] == "C20B"


def test_a_column_is_raised_from_a_day_and_again_from_an_earlier_one(box):
    apply(box, "raise_column", percent="5 %", day=DAY)
    assert "# cheap" in box.text(TABLES)
    # 10.10 EUR and 5 % are 10.605 EUR, and a half is rounded away from zero.
    assert [price(box, "B10-O-100", day) for day in (EVE, DAY)] == [12.10, 12.61]
    preview = box.do(
        "POST", "forms/preview", {"answers": {"form": "raise_column", "percent": "-10", "day": "2098-01-01"}}
    )
    assert preview["examples"]["answer"] != []
    box.do(
        "POST",
        "forms/apply",
        {"answers": {"form": "raise_column", "percent": "-10", "day": "2098-01-01"}, "version": preview["version"]},
    )
    assert [price(box, "B30-O-100", day) for day in ("2097-12-31", EVE, DAY)] == [32, 29, 30.35]


GRID = """language 1.1
family box "Box"
table prices from "%s" across width in mm cells in EUR source "List"
option size "Size": 10, 20 mm
option width "Width": 100, 200 mm
code "B{size}x{width}"
rule listed "Not made." source "List" require prices[size, width] is listed
fact price "Price" = prices[size, width]
"""
MATRIX = "Made up;;\r\nsize in mm;100;200\r\n10;1.200,50 €;-\r\n20;7;0,05\r\n"


def test_a_matrix_from_a_german_excel_is_raised_and_loses_a_column(tmp_path):
    bench = Bench(write(tmp_path, {RULES: GRID % "box.csv", "catalog/box.csv": MATRIX}))
    apply(bench, "raise_column", percent="2,5", day=DAY)
    assert [price(bench, code, DAY) for code in ("B10x100", "B20x100", "B20x200")] == [1230.51, 7.18, 0.0513]
    assert price(bench, "B10x100", EVE) == 1200.5
    apply(bench, "remove_value", option="width", value="200")
    assert f"10;1230,51 €;{DAY};-" in bench.text("catalog/box.csv")


def test_a_workbook_is_never_written(tmp_path):
    write(tmp_path, {RULES: GRID % "box.xlsx", "catalog/box.xlsx": ""})
    workbook = openpyxl.Workbook()
    for row in (["size in mm", 100, 200], [10, 1, 2], [20, 3, 4]):
        workbook.active.append(row)
    workbook.save(tmp_path / "catalog/box.xlsx")
    bench = Bench(tmp_path)
    assert "is a workbook" in refusal(bench, "raise_column", percent="5", day=DAY)
    assert "is a workbook" in remarks(apply(bench, "remove_value", option="size", value="10"))
    assert (bench.statuses(), status(bench, "B10x100")) == ({RULES: "changed"}, "invalid")


@pytest.mark.parametrize(
    ("answers", "code"),
    [
        ({"values": "0 Raw\n2\tOiled twice"}, "B20-O-100-2"),
        ({"values": "R Raw\nL Lacquered", "after": "size", "before": "/"}, "B20/L-O-100"),
        ({"sort": "flag", "mark": "+F", "after": "wood"}, "B20-O+F-100"),
    ],
)
def test_a_new_option_leaves_the_old_codes_valid(box, answers, code):
    before = set(draft(box).enumerate("box"))
    apply(box, "add_option", label="Finish", **answers)
    after = set(draft(box).enumerate("box"))
    assert before | {code} <= after
    assert len(after) == 2 * len(before)


def test_a_new_option_that_must_be_named_is_written_into_the_examples(box):
    apply(box, "add_option", label="Code", values="R\nL", codes="end")
    assert 'example "B20-O-100-R" has price' in box.text(RULES)
    assert status(box, "B20-O-100") != "valid"


@pytest.mark.parametrize(
    ("form", "answers", "words"),
    [
        ("add_value", {"option": "wood", "new": "oak"}, "has oak already"),
        ("add_value", {"option": "size", "new": "thick"}, "thick"),
        ("add_value", {"option": "size", "new": " "}, "Fill in"),
        ("add_value", {"option": "sise", "new": "5"}, "not among the choices"),
        ("rename_value", {"option": "wood", "value": "P", "letters": "T"}, "has T already"),
        ("rename_value", {"option": "wood", "value": "P"}, "change nothing"),
        ("change_range", {"option": "depth", "high": "550"}, "500 mm or 600 mm"),
        ("change_range", {"option": "depth", "step": "0"}, "above zero"),
        ("end_value", {"option": "wood", "value": "P", "day": "1/2/2099"}, "not a day"),
        ("end_value", {"option": "wood", "value": "P", "day": "9999-12-31"}, "slip"),
        ("end_value", {"option": "wood", "value": "P", "day": DAY, "successor": "P"}, "its own successor"),
        ("raise_column", {"percent": "-100", "day": DAY}, "percentage"),
        ("raise_column", {"percent": "2.500", "day": DAY}, "2500 or 2.5"),
        ("add_option", {"label": "size", "values": "A\nB"}, "already"),
        ("add_option", {"label": "Lid", "values": "A\nA"}, "twice"),
        ("add_option", {"label": "Lid", "sort": "flag", "mark": "{size}"}, "brackets"),
    ],
)
def test_a_wrong_answer_is_refused_with_its_cause(box, form, answers, words):
    assert words in refusal(box, form, **answers)


@pytest.mark.slow
def test_a_learnt_family_keeps_its_article_numbers(tmp_path):
    with (EXAMPLES / "valves.csv").open("rb") as file:
        learn(file, "valves.csv", name="valves", root=tmp_path)
    bench = Bench(tmp_path)
    apply(bench, "rename_value", option="body", value="SS", letters="VA")
    apply(bench, "add_option", label="Seal", values="N NBR\nF FKM")
    apply(bench, "remove_value", option="size", value="50")
    verdict = draft(bench).validate("100.206")
    assert (verdict.status, verdict.code) == ("valid", "BV-15-VA-L-D")
    assert bench.get("table", path="catalog/valves.yaml", table="articles")["rows"][:2] == [
        ["15", "BR", "L", "no", "N", "100.201"],
        ["15", "BR", "L", "no", "F", "-"],
    ]


@pytest.mark.slow
def test_values_that_come_from_a_table_are_changed_there(tmp_path):
    for name in ("rules/capacitor.rules", "catalog/capacitor.yaml", "catalog/preferred-numbers.yaml"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(EXAMPLES / name, tmp_path / name)
    bench = Bench(tmp_path)
    assert "no spelling" in refusal(bench, "add_value", option="voltage", new="35")
    apply(bench, "add_value", option="voltage", new="35", cell1="YA")
    apply(bench, "rename_value", option="body", value="155", label="Tiny", letters="15X")
    apply(bench, "remove_value", option="voltage", value="25")
    fields = {field.name: field for field in draft(bench).fields("capacitor")}
    assert fields["body"].values["15X"] == "Tiny"
    assert ("35" in fields["voltage"].values, "25" in fields["voltage"].values) == (True, False)


@pytest.mark.slow
def test_sides_change_together_and_a_shared_list_loses_nothing(tmp_path):
    copy_shipped(tmp_path / "products")
    bench = Bench(tmp_path / "products")
    apply(bench, "leave_out", family="roba-dx", option="bore1", value="21")
    assert "never offer bore1 = 21 mm or bore2 = 21 mm" in bench.text("rules/roba-dx.rules")
    assert "shared with" in remarks(apply(bench, "remove_value", family="servoplus-parts", option="size", value="16"))
    assert set(bench.statuses()) == {"rules/roba-dx.rules", "rules/servoplus-parts.rules"}
    assert draft(bench).count("servoplus") == load(bench.root).count("servoplus")


def test_a_note_names_the_end_of_the_last_period_in_a_row():
    offers = "offer A until 2090-06-30 offer A from 2090-07-01 until 2090-12-31 offer A from 2092-01-01"
    rules = f'language 1.1\nfamily box "Box"\noption lid "Lid": A, B {offers}\ncode "X{{lid}}"'
    catalogue = from_files({RULES: rules.encode()})

    def notes(code, year):
        return [note.message for note in catalogue.on(date(year, 1, 1)).validate(code).notes]

    assert notes("XA", 2090) == ["Lid: A is made until 2090-12-31, and again from 2092-01-01."]
    assert notes("XB", 2090) == notes("XA", 2091) == notes("XA", 2092) == []


@pytest.mark.parametrize(
    ("listed", "form", "answers", "codes"),
    [
        ("01 to 03", "add_value", {"new": "7"}, "01 02 03 07"),
        ("08 to 12", "change_range", {"low": "9", "high": "10"}, "09 10"),
        ("1 to 3", "remove_value", {"value": "2"}, "1 3"),
        ("09, 10, 100 mm", "remove_value", {"value": "09"}, "10 100"),
        ("1/2 to 3/4 inch step 1/4 inch", "add_value", {"new": "1 1/8"}, "1/2 3/4 1-1/8"),
        ("-2 to 2 °C step 2 °C", "remove_value", {"value": "0"}, "-2 2"),
        ("1 cm, 20 mm, 30", "remove_value", {"value": "1"}, "2 30"),
    ],
)
def test_the_other_numbers_keep_their_spelling(tmp_path, listed, form, answers, codes):
    bench = Bench(write(tmp_path, {RULES: f'language 1.1 family box "Box" option n "N": {listed} code "X{{n}}"'}))
    apply(bench, form, **answers)
    assert [code.removeprefix("X") for code in draft(bench).enumerate("box")] == codes.split()


def test_windows_line_ends_stay(tmp_path):
    bench = bench_of(tmp_path)
    for name in (RULES, TABLES):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes().rstrip().replace(b"\n", b"\r\n"))
    apply(bench, "remove_value", option="wood", value="P")
    apply(bench, "add_option", label="Größe 🙂", values="Ä\nÖ")
    apply(bench, "raise_column", percent="1", day=DAY)
    assert all(data.count(b"\n") == data.count(b"\r\n") for data in Draft(tmp_path).state().files.values())
    assert status(bench, "B20-O-100-Ö") == "valid"
