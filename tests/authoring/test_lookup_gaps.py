"""`check` shows a size for which a look-up has no figure, unless the author has said what holds there."""

import pytest
from support import files_of

from configurator.catalogue import check_files

TABLES = {
    "t.yaml": """
        t: {columns: [size in mm, load in N], rows: [[600, 40], [900, 45], [1200, 55]]}
    """
}
LONG = 'option size "Size": 300 to 1200 mm code "S{size}"'
LONGER = 'option size "Size": 600 to 1201 mm code "S{size}"'
VAST = 'option size "Size": 1 to 1000000000 mm code "S{size}"'
SHORT = 'option size "Size": 600, 700, 1300 mm code "S{size}"'
MEASURED = 'option size "Size": made to measure in mm code "S{size}"'
INPUT = 'option kind "Kind": A code "S{kind}" input size "Size": number in mm at least 600 mm'


def rule(ending):
    return f'rule said "No." source "s" {ending}'


def gaps(declared, formula, more="", tables=TABLES):
    rules = f'table t from "t.yaml" source "s"\n{declared}\nfact load "Load" = {formula}\n{more}'
    found = check_files(files_of(rules, tables))
    assert {each.code for each in found} <= {"missing-row", "no-variants", "unused-row", "dead-value"}
    return [each for each in found if each.code == "missing-row"]


@pytest.mark.parametrize(
    ("declared", "formula", "more", "example"),
    [
        (LONG, "t[next above size]", "", "S300"),
        (LONG, "t[from size]", "", "S300"),
        (LONG, "t[size]", "", "S300"),
        (LONG, "t[up to size + 1 mm]", "", "S1200"),
        (LONGER, "t[size]", "", "S601"),
        (LONGER, "t[next below size]", "", "S1201"),
        (LONGER, "t[interpolated at size]", "", "S1201"),
        (LONGER, "t[lower neighbour of size]", "", "S1201"),
        (LONGER, "t[up to size]", rule("note when size > 1200 mm"), "S1201"),
        (VAST, "t[size]", "", "S1 "),
        (VAST, "t[up to size]", "", "S1201"),
        (SHORT, "t[up to size]", "", "S1300"),
        ('option size "Size": 600 to 1200 mm step 10 mm code "S{size}"', "t[size]", "", "S610"),
        (MEASURED, "t[up to size]", "", "S2000"),
        (MEASURED, "t[up to size]", rule("require size <= 1201 mm"), "S1200.0"),
        (MEASURED, "t[size]", rule("require size between 600 mm and 1200 mm"), "S60"),
        (INPUT, "t[next below size]", "", "SA with size = 2000 mm"),
        (f"{INPUT} at most 1201 mm assume 600 mm", "t[up to size]", "", "SA with size = 1200.5 mm"),
        (INPUT, "t[size]", 'check holds "Holds." source "s" require load > 1 N', "SA with size = 800 mm"),
    ],
)
def test_one_example_shows_the_gap(declared, formula, more, example):
    (found,) = gaps(declared, formula, more)
    assert f"so {example}" in found.message
    assert "up to size" in found.hint or "from size" in found.hint or "at most" in found.hint


@pytest.mark.parametrize(
    ("declared", "formula", "more"),
    [
        (LONG, "t[up to size]", ""),
        (LONGER, "t[from size]", ""),
        (LONG, "t[size] otherwise nothing", ""),
        (LONG, "if size < 600 mm then 30 N else t[interpolated at size]", ""),
        (LONGER, "t[up to size]", "when size <= 1200 mm"),
        (LONGER, "t[up to size]", rule("on request unless t[up to size] is listed")),
        (MEASURED, "t[up to size]", rule("on request unless t[up to size] is listed")),
        (MEASURED, "t[up to size]", rule("require size <= 1200 mm")),
        (INPUT, "t[from size]", ""),
        (f"{INPUT} at most 599 mm", "t[size]", ""),
        (f"{INPUT} at most 1200 mm", "t[next below size]", ""),
        (INPUT, "t[up to size]", 'check small "Small." source "s" require size <= 1 m'),
        (INPUT, "t[next above size]", 'check holds "Holds." source "s" require load > 1 N'),
    ],
)
def test_no_warning_where_every_size_has_a_figure_or_an_answer(declared, formula, more):
    assert gaps(declared, formula, more) == []


MATRIX = {
    "t.yaml": """
        t: {across: b in mm, cells: N, columns: [a in mm, 10, 20], rows: [[10, 1, 2], [20, 3, "-"]]}
    """
}


@pytest.mark.parametrize("values", ["5 to 20 mm", "made to measure in mm"])
def test_a_dash_in_a_grid_needs_a_rule_too(values):
    declared = f'option a "A": {values} option b "B": {values} code "S{{a}}x{{b}}"'
    limit = 'rule limit "No." source "s" require a <= 20 mm and b <= 20 mm and a + b <= {} mm'
    (found,) = gaps(declared, "t[up to a, up to b]", limit.format(22), MATRIX)
    assert "has a dash for" in found.message
    assert "on request unless t[up to a, up to b] is listed" in found.hint
    assert gaps(declared, "t[up to a, up to b]", limit.format(20), MATRIX) == []


def test_a_rule_may_lack_a_row_for_a_measure():
    rules = f'table t from "t.yaml" source "s" {MEASURED} {rule("require t[up to size] < 50 N")}'

    def undecided(more):
        return [each for each in check_files(files_of(rules + more, TABLES)) if each.code == "missing-cell"]

    (found,) = undecided("")
    assert found.severity == "warning"
    assert "cannot be decided for S2000" in found.message
    assert undecided(' rule short "No." source "s" require size <= 1200 mm') == []


def test_a_row_that_a_long_range_misses_is_unused():
    rules = (
        'table t from "t.yaml" source "s" option size "Size": 600 to 1199 mm fact load "Load" = t[size] otherwise 0 N'
    )
    rules += "\n" + rule("never offer size = 900 mm")
    assert sorted(each.message for each in check_files(files_of(rules, TABLES))) == [
        "No rule can ask t for size 1200 mm.",
        "No variant reaches the row of t for size 900 mm.",
    ]
