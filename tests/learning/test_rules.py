"""The rules and facts that are learnt, and the slips that are reported."""

import random
from itertools import product

import pytest
import yaml
from learning.lists import LENGTHS, codes_of, grid, learn, valves

import configurator
from configurator.learning import families
from configurator.learning.rules.induction import induce


@pytest.fixture(scope="module")
def couplings():
    return list(configurator.load().enumerate("roba-dx"))


def slips(result):
    return [(each.row, each.code) for each in result.report.slips]


def test_a_full_grid_needs_no_rule():
    result = learn(valves())
    assert (result.family.rules, result.report.slips) == ((), ())


def test_a_single_pair_is_a_plain_forbid_with_a_sentence_and_the_sheet_as_its_source():
    result = learn([row for row in valves() if not row[0].startswith("BV-25-PV")])
    assert "forbid size = 25 mm and body is PV" in result.text
    (reason,) = result.catalogue.validate("BV-25-PV").reasons
    assert (reason.message, reason.source) == ("Size 25 mm is not made with body PVC.", "list.csv")
    assert result.report.slips == ()


def test_every_example_holds_and_every_rule_has_one():
    result = learn([row for row in valves() if "PV-D" not in row[0] and "50-SS" not in row[0]])
    report = result.catalogue.test()
    assert len(result.family.rules) == 2
    assert all(example.passed for example in report.examples)
    assert not report.untested


def test_a_coupling_comes_out_as_its_bore_table(couplings):
    result = learn(couplings)
    assert result.codes == sorted(couplings)
    assert len(result.family.rules) == 3
    assert 'option d_1 "Ød 1": 9 to 55' in result.text
    (table,) = yaml.safe_load(result.files["catalog/part.yaml"]).values()
    # These are the catalogue's bores for size 3: taper bushings, clamping hubs, and the tapered-shaft hub.
    assert [row[1:] for row in table["rows"] if row[0] == 3] == [
        [311, 24, 35, 24, 35],
        [333, 25, 42, 25, 42],
        [343, 16, 16, 25, 42],
    ]
    assert len(table["rows"]) == 13


def test_an_optional_number_has_a_range_and_limits():
    bores = {16: (5, 16), 20: (8, 20), 30: (10, 30), 38: (14, 38), 45: (14, 45)}
    codes = [f"G {size} M" for size in bores]
    codes += [f"G {size} MF {bore}" for size, (least, most) in bores.items() for bore in range(least, most + 1)]
    result = learn(codes)
    assert '"" as none, 5 to 45' in result.text
    assert result.codes == sorted(codes)
    assert "from 8 to 20, not 21" in result.catalogue.validate("G 20 MF 21").reasons[0].message


@pytest.mark.parametrize("seed", range(5))
def test_a_list_without_any_pattern_is_still_exact(seed):
    codes = random.Random(seed).sample(grid("R-{}-{}-{}{}", range(1, 9), "ABCDE", [10, 20, 40], ["", "-X"]), 90)
    assert learn(codes).codes == sorted(codes)


def test_the_proof_refuses_rules_that_allow_too_much(monkeypatch):
    monkeypatch.setattr(families, "induce", lambda *given: induce(*given)[1:])
    with pytest.raises(configurator.ConfiguratorError, match="The rules allow 6 variants, not 5"):
        learn(grid("AB-{}-{}", [1, 2, 3], "XY")[1:], patterns=["AB-{a}-{b}"])


def test_a_fact_has_only_the_keys_that_it_needs():
    rows = [[*row, "Seal" if at == 0 else "PTFE"] for at, row in enumerate(valves())]
    result = learn(rows)
    assert [(fact.name, fact.unit, fact.summary) for fact in result.family.facts] == [
        ("length", "mm", "follows from size"),
        ("seal", "", 'is always "PTFE"'),
    ]
    assert result.figures("BV-32-SS-D") == {"length": "85 mm", "seal": "PTFE"}


def test_a_single_gap_is_learnt_and_reported():
    result = learn([row for row in valves() if row[0] != "BV-25-SS-D"])
    assert slips(result) == [(None, "BV-25-SS-D")]
    assert result.catalogue.validate("BV-25-SS-D").status == "invalid"


def test_a_single_gap_in_a_run_is_reported():
    assert slips(learn(grid("L-{}", [n for n in range(10, 40, 2) if n != 24]))) == [(None, "Field 1 24")]


@pytest.mark.parametrize(("cell", "shown"), [(750, "750 mm"), ("", None), ("7S", None)])
def test_a_figure_that_breaks_its_columns_pattern_is_reported_and_comes_back(cell, shown):
    rows = valves()
    rows[15][3] = cell
    result = learn(rows)
    assert slips(result) == [(16, "BV-25-SS")]
    assert result.figures("BV-25-SS").get("length") == shown
    assert result.figures("BV-25-SS-D")["length"] == "75 mm"


def test_a_figure_out_of_line_with_its_neighbours_is_reported():
    rows = [["Code", "Size [mm]", "Weight [g]"]]
    rows += [
        [f"W-{size}-{kind}", size, size * factor] for size, (kind, factor) in product(LENGTHS, [("A", 3), ("B", 7)])
    ]
    rows[5][2] *= 10
    assert slips(learn(rows)) == [(6, "W-25-A")]


def test_a_column_that_disagrees_with_the_code_in_one_row_is_reported():
    rows = valves()
    rows[1][1] = 51
    rows[2][2] = "Bras"
    result = learn(rows)
    assert result.family.pattern == "BV-{size}-{body}[-D when d]"
    assert slips(result) == [(2, "BV-15-BR"), (3, "BV-15-BR-D")]
    assert result.figures("BV-15-BR")["size_as_listed"] == "51 mm"


def test_a_code_that_stands_twice_is_reported_and_set_aside_if_it_differs():
    rows = [*valves(), ["BV-15-BR", 15, "Brass", 55], ["bv-20-br", 20, "Brass", 66]]
    report = learn(rows).report
    assert any(each.row == 38 and "stands twice" in each.message for each in report.slips)
    assert [(each.row, each.message) for each in report.set_aside] == [
        (39, 'Its code stands in row 8 too, and column D ("Length (mm)") differs.')
    ]


def test_stray_rows_are_set_aside_and_leave_the_rules_alone():
    codes = grid("C-{}-{}-{}", range(10, 60, 5), range(100, 900, 100), ["PA", "PB"])
    strays = ["C-10", "C-1O-100-PA", "C-15-200-PA-SPECIAL", "see catalogue", "4711"]
    result = learn([*strays[:2], *codes, *strays[2:]])
    assert sorted(each.code for each in result.report.set_aside) == sorted(strays)
    assert (result.family.rules, result.codes) == ((), sorted(codes))


@pytest.mark.parametrize("seed", range(3))
def test_a_fifth_of_a_couplings_sales_recovers_nine_tenths(couplings, seed):
    result = learn(random.Random(seed).sample(couplings, len(couplings) // 5), is_sample=True)
    valid = set(result.codes)
    assert valid <= set(couplings)
    assert len(valid) >= 0.9 * len(couplings)
    assert f"never sold: {len(valid) - len(couplings) // 5} codes" in " ".join(result.family.added)
    assert result.catalogue.validate("0/931.311/Ød50/Ød9").status == "on_request"


def test_sales_widen_numbers_and_put_unsold_combinations_on_request():
    sold = [(100, "A", "X"), (200, "A", "Y"), (300, "B", "X"), (600, "B", "X"), (600, "A", "X"), (100, "B", "X")]
    rows = [["Order no.", "Article", "Qty", "Length [mm]", "Colour"]]
    rows += [
        [4500 + at, f"R-{n}-{kind}-{end}", at % 4 + 1, n, {"A": "red", "B": "blue"}[kind]]
        for at, (n, kind, end) in enumerate(sold * 2)
    ]
    result = learn(rows, is_sample=True)
    statuses = [result.catalogue.validate(code).status for code in ("R-400-A-X", "R-200-B-Y", "R-700-A-X")]
    assert statuses == ["valid", "on_request", "invalid"]
    assert result.family.added[0] == "Length runs from 100 mm to 600 mm in steps of 100 mm, with 2 values never sold."
    assert [column.role for column in result.report.columns] == ["not used", "code", "not used", "option", "option"]


def test_sales_of_preferred_sizes_do_not_make_every_size_between_them_valid():
    rows = [row for row in valves() if "PV-D" not in row[0]]
    result = learn(rows, is_sample=True)
    assert result.codes == codes_of(rows)
    assert result.catalogue.validate("BV-30-BR").status == "on_request"


def test_a_misspelt_value_is_reported():
    rows = [["Article", "Size [mm]", "Body"], *([7000 + at, *row[1:3]] for at, row in enumerate(valves()[1::2]))]
    rows[2][2] = "Stainles steel"
    assert (3, "7001") in slips(learn(rows))


def test_sales_keep_the_article_numbers_that_they_show():
    rows = [["Order no.", "Article no.", "Type"]]
    rows += [[4500 + at, f"100.2{at % 20:02}", valves()[1 + at % 20][0]] for at in range(30)]
    result = learn(rows, is_sample=True)
    assert [column.role for column in result.report.columns] == ["not used", "article number", "code"]
    assert result.catalogue.validate("100.201").code == "BV-15-BR-D"
