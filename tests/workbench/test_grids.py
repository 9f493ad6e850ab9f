"""A table is edited as a grid, and its file changes only where the cells do."""

import datetime
import difflib
import io
import random

import openpyxl
import pytest
import yaml
from support import PROJECT, slow_after
from workbench.bench import TABLES, bench_with

from configurator.compiler.loading.sources import Sources
from configurator.files.roots import read_root
from configurator.workbench.grids import workbooks
from configurator.workbench.grids.content import Content
from configurator.workbench.grids.opening import open_table, tables_in
from configurator.workbench.grids.saving import save_table

DX = "catalog/roba-dx.yaml"
FILE = "catalog/t.yaml"
ALIGNED = """\
# Above the table
t:
  source: Sample figures
  columns: [hub, size, load in kg, note]
  rows:
    # The small ones
    - [key,      1,   2.5, M4]  # measured
    - [clamping, 2,  10.0, "M5"]

    # The large ones
    - [clamping, 3, 120.0, 2 x M8]

after: {columns: [a], rows: [[1]]}
"""


def rewritten(text, change, file=FILE, rules="", encoding="utf-8"):
    files = {file: text.encode(encoding), "rules/a.rules": rules.encode()}
    table = open_table(sources := Sources(files), file, "t")
    lines = [list(line) for line in [table.content.headings, *table.content.rows]]
    change(lines)
    return save_table(sources, table, Content(lines[0], lines[1:]), None).changes[file].decode(encoding)


def changed_lines(old, new):
    return [line for line in difflib.ndiff(old.splitlines(), new.splitlines()) if line[0] in "+-"]


def put(line, column, text):
    return lambda lines: lines[line].__setitem__(column, text)


def add_column(at, *cells):
    return lambda lines: [line.insert(at, cell) for line, cell in zip(lines, cells, strict=True)]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (put(1, 2, "12.5"), "    - [key,      1,  12.5, M4]  # measured"),
        (put(2, 0, "cone"), '    - [cone,     2,  10.0, "M5"]'),
        (put(2, 2, ""), '    - [clamping, 2,     -, "M5"]'),
        (put(2, 2, "12345.5"), '    - [clamping, 2, 12345.5, "M5"]'),
        (put(3, 3, "a: b, #c"), '    - [clamping, 3, 120.0, "a: b, #c"]'),
        (put(3, 1, "[3;4]"), "    - [clamping, [3, 4], 120.0, 2 x M8]"),
        (put(0, 2, "load in t"), "  columns: [hub, size, load in t, note]"),
        (lambda lines: lines.append(["key", "4", "7,5", ""]), "    - [key,      4,   7.5, -]"),
    ],
)
def test_one_change_is_one_line_in_the_same_alignment(change, expected):
    *removed, added = sorted(changed_lines(ALIGNED, rewritten(ALIGNED, change)), key=lambda line: line[0] == "+")
    assert (added, len(removed) <= 1) == (f"+ {expected}", True)


def test_a_new_column_is_aligned_too():
    assert changed_lines(ALIGNED, rewritten(ALIGNED, add_column(2, "min in mm", "8", "", "100"))) == changed_lines(
        ALIGNED,
        ALIGNED.replace("size, load", "size, min in mm, load")
        .replace("1,   2.5", "1,   8,   2.5")
        .replace("2,  10.0", "2,   -,  10.0")
        .replace("3, 120.0", "3, 100, 120.0"),
    )


def test_a_comment_moves_with_its_row_and_one_above_a_removed_row_stays():
    def reverse(lines):
        lines[1:] = lines[:0:-1]

    assert rewritten(ALIGNED, reverse).splitlines()[-3] == "    - [key,      1,   2.5, M4]  # measured"
    assert changed_lines(ALIGNED, rewritten(ALIGNED, list.pop)) == ["-     - [clamping, 3, 120.0, 2 x M8]"]


LAYOUTS = [
    ALIGNED,
    ALIGNED.replace("\n", "\r\n"),
    ALIGNED.replace("    ", "\t\t")
    .replace("  source", "\tsource")
    .replace("  col", "\tcol")
    .replace("  rows", "\trows"),
    "t:\n  columns: [a, b in mm]\n  rows:\n  - [x, 1]\n  - [yy, 22]",
    "t:\n  columns:\n    - a  # the key\n    - b in mm\n"
    "  rows:\n    - - x\n      - 1\n    # then\n    - - ä😀\n      - 2\n",
    "t:\n  rows: [[x, 1], [y, 2]]  # short\n  columns: [a, b in mm]\n",
    "t:\n  columns: [a, b in mm]\n  rows: [\n    [x, 1],\n    # between\n    [y,\n     2],\n  ]\n",
    "t:\n  columns: [a]\n  rows:\n    - x\n    - 'y'\n",
    "t:\n  columns: [a, b in mm]\n  rows: []  # none yet\nu:\n  columns: [a]\n  rows: []\n",
    "t:\n  across: b in mm\n  cells: kg\n  columns:\n      [a,  1, 2]\n  rows:\n    - [x, 10, -]\n    - [y,  -, 2]\n",
]
TEXTS = [
    "7",
    "1200",
    "0.5",
    "-",
    "-3",
    "no",
    "010",
    "a b",
    "ä",
    "a, b",
    "x: y",
    "'q",
    '"',
    "*a",
    "- a",
    "? a",
    "{a}",
    "\\",
    "😀",
    "👩\u200d🎨",
]


def random_change(lines, draw):
    width = len(lines[0])
    heading = str(draw.randrange(10**6))
    match draw.choice(["cell", "cell", "row", "row", "column", "no row", "no column", "shuffle"]):
        case "cell" if len(lines) > 1:
            draw.choice(lines[1:])[draw.randrange(width)] = draw.choice(TEXTS)
        case "row":
            lines.insert(draw.randint(1, len(lines)), draw.choices(TEXTS, k=width))
        case "column":
            add_column(draw.randint(1, width), heading, *draw.choices(TEXTS, k=len(lines) - 1))(lines)
        case "no row" if len(lines) > 1:
            del lines[draw.randrange(1, len(lines))]
        case "no column" if width > 1:
            at = draw.randrange(1, width)
            lines[:] = [line[:at] + line[at + 1 :] for line in lines]
        case "shuffle":
            lines[1:] = draw.sample(lines[1:], len(lines) - 1)


def plain_yaml(text):
    return yaml.load(text.replace("\t", "  "), getattr(yaml, "CBaseLoader", yaml.BaseLoader))


@pytest.mark.parametrize("seeds", slow_after(1, [range(6), range(6, 25)]), ids=["first", "further"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_series_of_changes_in_any_layout_is_what_yaml_reads_afterwards(layout, seeds):
    assert rewritten(layout, lambda _: None) == layout
    own_line_comments = [line.strip() for line in layout.splitlines() if line.strip().startswith("#")]
    for seed in seeds:
        draw, text, wanted = random.Random(seed), layout, []

        def change(lines, draw=draw, wanted=wanted):
            random_change(lines, draw)
            wanted[:] = lines

        for _ in range(6):
            text = rewritten(text, change)
            read = plain_yaml(text)
            rows = [row if isinstance(row, list) else [row] for row in read["t"]["rows"]]
            assert [read["t"]["columns"], *rows] == wanted, (seed, text)
        assert read | {"t": None} == plain_yaml(layout) | {"t": None}
        assert [comment for comment in own_line_comments if comment not in text] == [], (seed, text)


@pytest.fixture(scope="module")
def shipped_tables():
    sources = Sources(read_root(PROJECT))
    return [(sources, open_table(sources, file, name)) for file in sources.files for name in tables_in(sources, file)]


@pytest.mark.slow
def test_every_shipped_table_comes_back_from_its_workbook_without_a_change(shipped_tables):
    assert len(shipped_tables) > 30
    for sources, table in shipped_tables:
        content = workbooks.import_table("t.xlsx", workbooks.export_table(table), table)
        assert save_table(sources, table, content, None).changes == {table.file: sources.files[table.file]}, table.name


def test_a_copied_row_of_a_shipped_table_is_laid_out_like_the_one_that_it_copies(shipped_tables):
    for sources, table in shipped_tables:
        headings, rows = table.content
        (data,) = save_table(sources, table, Content(headings, [*rows, rows[-1]]), ".").changes.values()
        old = sources.files[table.file].decode()
        (added,) = changed_lines(old, data.decode())
        assert added[2:] in old, table.name


@pytest.mark.slow
@pytest.mark.parametrize("slip", ["x", "123456789"])
def test_a_slip_that_is_mended_leaves_no_trace_in_a_shipped_table(shipped_tables, slip):
    draw = random.Random(1)
    for sources, table in shipped_tables:
        headings, rows = table.content
        slipped = [list(row) for row in rows]
        draw.choice(slipped)[draw.randrange(len(headings))] = slip
        between = Sources(
            {**sources.files, **save_table(sources, table, Content(headings, slipped), ".").changes}, sources
        )
        mended = save_table(between, open_table(between, table.file, table.name), table.content, ".").changes[
            table.file
        ]
        assert changed_lines(sources.files[table.file].decode(), mended.decode()) == [], table.name


@pytest.mark.parametrize(
    ("pasted", "expected"),
    [
        (["2,5", "1.200"], ["2.5", "1200"]),
        (["2.5", "1.200"], ["2.5", "1.200"]),
        (["1,234.50", "1,200"], ["1234.50", "1200"]),
        (["1.234,50", "0,125"], ["1234.50", "0.125"]),
        (["1.200.000", " 2,5 kg "], ["1200000", "2.5 kg"]),
    ],
)
def test_pasted_numbers_get_a_decimal_point(shelf, pasted, expected):
    def paste(lines):
        lines[1][3], lines[2][3] = pasted

    assert [row[3] for row in shelf.change_table(TABLES, "limits", paste).json()["rows"][:2]] == expected


def test_a_number_with_two_readings_is_asked_about(shelf):
    asked = shelf.set_cell(TABLES, "limits", 1, 3, "1.200").json()
    assert (asked["readings"], shelf.statuses()) == ({",": "1200", ".": "1.2"}, {})
    assert shelf.set_cell(TABLES, "limits", 1, 3, "1.200", decimal_marks=",").json()["rows"][0][3] == "1200"


def test_a_finding_names_its_cell_in_a_table_and_in_a_matrix(couplings):
    couplings.set_cell(DX, "bores", 3, 4, "2S")
    couplings.set_cell("catalog/roba-es-hubs.yaml", "clamping_torques", 2, 7, "x")
    couplings.set_cell(DX, "misalignments", 0, 2, "radial in mmm")
    found = couplings.get("findings", thorough=False)["findings"]
    spots = {(each["table"], each["row"], each["cell"]) for each in found}
    assert spots == {("bores", 2, 4), ("clamping_torques", 1, 7), ("misalignments", -1, 2)}


def test_a_row_of_the_wrong_length_is_left_to_the_text(shelf):
    shelf.edit(TABLES, "150, 400, 20", "150, 20")
    assert (
        "line 8: this row has not one cell for each heading"
        in shelf.ask("GET", "table", path=TABLES, table="limits").text
    )
    assert [each.get("table") for each in shelf.findings() if each["file"] == TABLES] == [None]


def test_a_new_size_shows_the_tables_that_lack_its_rows_until_they_have_them(couplings):
    def lacks():
        return {lack["table"]: lack["rows"] for lack in couplings.get("findings", thorough=False)["lacks"]}

    couplings.edit("rules/roba-dx.rules", "0, 1, 2, 3, 4, 5", "0, 1, 2, 3, 4, 5, 6")
    by_hub = [{"hub": "taper bushing", "size": "6"}, {"hub": "clamping hub", "size": "6"}]
    assert lacks() == {table: [{"size": "6"}] for table in ("technical_data", "dimensions", "misalignments")} | {
        "bores": by_hub,
        "screws": by_hub,
        "masses": [{"type": "311", "size": "6"}, {"type": "333", "size": "6"}],
    }
    couplings.change_table(DX, "bores", lambda lines: lines.append(["taper bushing", "6", "40", "45", "55"]))
    assert lacks()["bores"] == by_hub[1:]


def test_a_renamed_column_is_renamed_wherever_the_rules_mean_it(couplings):
    before = {path: couplings.text(path) for path in ("rules/roba-dx.rules", "rules/roba-dx/sizing.rules")}
    assert couplings.set_cell(DX, "bores", 0, 4, "Largest bore in mm").json()["renamings"] == [
        {"old": "max", "new": "largest_bore", "places": 2, "other_tables": []}
    ]
    assert couplings.text("rules/roba-dx.rules") == before["rules/roba-dx.rules"].replace(".max", ".largest_bore")
    # It reads a max too, but that of another table.
    assert couplings.text("rules/roba-dx/sizing.rules") == before["rules/roba-dx/sizing.rules"]
    couplings.set_cell(DX, "bores", 0, 0, "kind")
    assert "keys: [kind, size]" in couplings.text(DX)
    assert couplings.get("findings", thorough=False)["findings"] == []


TWO_TABLES = """
    table small from "small.csv" by key
    table large from "large.yaml"
    option size "Size": values of small.key labelled by name, values of large.key
    let row = if size is a then small[size] else (large[size] otherwise small[size])
    fact load "Load" = row.MAX
        remark "Up to {row.max}, {{row.max}}"
"""


def test_tables_that_stand_in_for_each_other_are_renamed_together(tmp_path):
    tables = {
        "small.csv": "key;name;max [kg]\na;Small;1,5\n",
        "large.yaml": "large:\n  columns: [key, name, max in kg]\n  rows: [[b, Large, 2]]\n",
    }
    bench = bench_with(tmp_path, TWO_TABLES, tables)
    assert bench.set_cell("catalog/large.yaml", "large", 0, 2, "most in kg").json()["renamings"][0]["other_tables"] == [
        "small"
    ]
    bench.set_cell("catalog/small.csv", "small", 0, 0, "code")
    bench.set_cell("catalog/small.csv", "small", 0, 1, "label")
    assert bench.text("catalog/small.csv") == "code;label;most [kg]\na;Small;1,5\n"
    for piece in ("by code", "small.code labelled by label", "large.key", "= row.most", "{row.most}, {{row.max}}"):
        assert piece in bench.text("rules/demo.rules")
    for heading in ("label", "", "2nd"):
        assert bench.set_cell("catalog/small.csv", "small", 0, 2, heading).status_code == 400


CSV = 'Lästen;;;\r\n;;;\r\n;Size;"Load\r\n[kg]";Note\r\n;"S";1,5;\r\n;;;\r\n;M;20;-\r\n'


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        (put(2, 1, "2.75"), ";M;20;-", ";M;2,75;-"),
        (put(2, 2, "a;b"), ";M;20;-", ';M;20;"a;b"'),
        (lambda lines: lines.append(["L", "-3", ""]), ";M;20;-\r\n", ";M;20;-\r\n;L;-3;-\r\n"),
        (lambda lines: lines.pop(1), ';"S";1,5;\r\n', ""),
    ],
)
def test_a_csv_file_keeps_its_titles_margins_and_decimal_comma(change, old, new):
    assert rewritten(CSV, change, "catalog/t.csv", encoding="cp1252") == CSV.replace(old, new)


def test_no_formula_gets_into_a_csv_file_or_a_workbook(tmp_path):
    bench = bench_with(tmp_path, 'option a "A": x', {"t.csv": "a,b\nx,y\n", "t.yaml": ALIGNED.replace("M4", "=1+1")})
    assert "as a formula" in bench.set_cell("catalog/t.csv", "t", 1, 1, "=1+1").text
    assert downloaded(bench, FILE, "t").active["D2"].data_type == "s"


def downloaded(bench, path, table):
    return openpyxl.load_workbook(io.BytesIO(bench.ask("GET", "workbook", path=path, table=table).content))


def as_bytes(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_a_workbook_goes_out_and_comes_back_with_only_its_changed_cells(couplings):
    before = couplings.text(DX)
    book = downloaded(couplings, DX, "masses")
    assert [cell.value for cell in book.active[7]] == ["311", "5", 0.00375, 2.9]
    book.active["D2"] = 1.125
    book.active["D2"].number_format = "0.0"
    book.active.append([311, 6, 0.00001, 0.1 + 0.2])
    assert couplings.upload(DX, "masses", as_bytes(book)).status_code == 200
    assert sorted(changed_lines(before, couplings.text(DX))) == [
        "+     - [311, 0, 0.000048, 1.125]",
        "+     - [311, 6,  0.00001,  0.3]",
        "-     - [311, 0, 0.000048, 0.26]",
    ]


@pytest.mark.parametrize(
    ("value", "said"), [(datetime.date(2026, 5, 1), "is a date"), ("=B2*2", "Cell D2"), ("#N/A", "Cell D2")]
)
def test_a_cell_that_excel_has_spoilt_is_refused(shelf, value, said):
    book = downloaded(shelf, TABLES, "limits")
    book.active["D2"] = value
    assert said in shelf.upload(TABLES, "limits", as_bytes(book)).text
    assert shelf.statuses() == {}


def test_a_table_that_is_kept_in_a_workbook_is_shown_and_replaced_as_a_whole(tmp_path):
    book = openpyxl.Workbook()
    for row in (["size", "load in kg"], ["S", 10]):
        book.active.append(row)
    rules = 'table t from "t.xlsx" source "Sample"\noption size "Size": S\nfact load "Load" = t[size]'
    bench = bench_with(tmp_path, rules, {"t.xlsx": as_bytes(book)})
    assert "is a workbook" in bench.set_cell("catalog/t.xlsx", "t", 1, 1, "12").text
    assert "another kind of file" in bench.upload("catalog/t.xlsx", "", b"size,load\nS,1\n").text
    book.active["B2"] = "ten"
    bench.upload("catalog/t.xlsx", "", as_bytes(book))
    assert [(each["table"], each["row"], each["cell"]) for each in bench.findings()] == [("t", 0, 1)]
