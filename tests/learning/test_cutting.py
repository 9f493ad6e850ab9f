"""How codes are cut into fields, with and without the user's help. All lists are made up."""

import pytest
from learning.lists import codes_of, grid, learn, valves

from configurator import ConfiguratorError

E12 = ["1", "1.2", "1.5", "1.8", "2.2", "2.7", "3.3", "3.9", "4.7", "5.6", "6.8", "8.2"]
OHMS = [(figure + ".")[:3].replace(".", letter) for letter in "RKM" for figure in E12]
CHIPS = grid("MC{}{}{}{}x", ["F1", "F4", "L0"], ["03", "05", "A7"], "CRVZ", "8BE")


def summaries(family):
    return {option.name: option.summary for option in family.options}


@pytest.mark.parametrize(
    ("codes", "pattern"),
    [
        (grid("AB-{}-{}", [10, 20], "XYZ"), "AB-{field_1}-{field_2}"),
        (grid("AB-{}{}-{}", [10, 20], ["", "-EX"], "XY"), "AB-{field_1}[-EX when ex]-{field_3}"),
        (grid("{}AB-{}", ["", "EX-"], [10, 20, 30]), "[EX- when ex]AB-{field_2}"),
        (grid("M{}x{}", [6, 8], [10, 20, 30]), "M{m}x{field_2}"),
        (grid("P DN{}{}", [10, 20, 30], "AB"), "P DN{dn}{field_2}"),
        (grid("{}/931.{}", [1, 2], [311, 333]), "{field_1}/931.{field_2}"),
        (grid("Q{0}-{1}-R{0}", [10, 20, 30], "AB"), "Q{q}-{field_2}-R{q}"),
        (grid("C-{}{}", [10, 20], ["", "-L5", "-L8"]), "C-{field_1}[-L{l}]"),
        (grid("H-{} x {}", "AB", ["1/2", "5/8", "1", "1-1/8"]), "H-{field_1} x {field_2}"),
        (grid("T{}/{}", "AB", [-20, -10, 10]), "{field_1}/{field_2}"),
        (grid("RS{}-07{}L", ["04", "06"], OHMS), "RS{field_1}-07{field_2}L"),
        (
            [*grid("A-{}-D3-{}", [1, 2], ["PP", "PV"]), *grid("A-{}-{}{}", [1, 2], ["PP", "PV"], ["", "-EX"])],
            "A-{field_1}[-D3 when d3]-{field_3}[-EX when ex]",
        ),
        (
            grid("35{}{}{}{}", ["C1", "G2"], ["", "B4"], ["", "M5"], ["", "Q8"]),
            "35{field_1}[B4 when b4][M5 when m5][Q8 when q8]",
        ),
    ],
)
def test_the_pattern_is_found_from_the_codes_alone(codes, pattern):
    result = learn(codes)
    assert result.family.pattern == pattern
    assert result.codes == sorted(codes)


@pytest.mark.parametrize(
    ("heading", "spelt", "clause", "summary"),
    [
        ("Bore [mm]", {"007": 7, "012": 12, "100": 100}, "written with 3 digits", "7, 12, 100 mm"),
        ("Bore [mm]", {"25": 2.5, "40": 4, "63": 6.3}, "written in 0.1 mm", "2.5, 4, 6.3 mm"),
        ("Bore [mm]", {"04": 20, "05": 25, "10": 50}, "written in 5 mm with 2 digits", "20, 25, 50 mm"),
        ("Bore [mm]", {"1,5": 1.5, "2": 2, "2,5": 2.5}, "written with a decimal comma", "1.5, 2, 2.5 mm"),
        ("Bore [mm]", {"1.0": 1, "1.5": 1.5, "4.0": 4}, "written with 1 decimal", "1, 1.5, 4 mm"),
        ("Bore [inch]", {"1/2": "1/2", "1": 1, "1-1/4": "1-1/4"}, "written with fractions", "0.5, 1, 1.25 inch"),
        ("Bore [Ω]", {"4R7": 4.7, "1K": 1000, "2M2": 2200000}, '"R", "K", "M" for the point', "4.7, 1000, 2200000 Ω"),
        ("Bore [pF]", {"101": 100, "472": 4700, "104": 100000}, "2 figures and zeros", "100, 4700, 100000 pF"),
    ],
)
def test_a_column_shows_how_the_code_spells_its_numbers(heading, spelt, clause, summary):
    rows = [["Code", heading], *([f"XY9{text}{end}", amount] for text, amount in spelt.items() for end in "AB")]
    result = learn(rows)
    assert clause in result.text
    assert summaries(result.family)["bore"] == summary
    assert result.codes == codes_of(rows)


def test_columns_part_numbers_that_touch():
    rows = [["Code", "Bore in mm", "stroke_mm"], *([f"C{b}{s}", b, s] for b in (8, 12, 100) for s in (5, 40, 250))]
    assert summaries(learn(rows).family) == {"bore": "8, 12, 100 mm", "stroke": "5, 40, 250 mm"}


def test_a_value_with_a_separator_of_its_own_stays_whole():
    colours = ["Red", "Light-Blue", "Dark Green"]
    rows = [["SKU", "Colour"], *([f"TS-{colour}-{size}", colour] for colour in colours for size in "SML")]
    assert learn(rows).family.pattern == "TS-{colour}-{field_2}"


def test_options_are_named_and_labelled_from_the_columns():
    result = learn(valves())
    assert result.family.pattern == "BV-{size}-{body}[-D when d]"
    assert 'option size "Size": 15, 20, 25, 32, 40, 50 mm' in result.text
    assert 'option body "Body": BR "Brass", SS "Stainless steel", PV "PVC"' in result.text
    assert result.family.doubts == ("The list does not say what D means.",)


def test_a_series_of_preferred_numbers_is_not_listed_one_by_one():
    ohms = [text for letter in "RK" for figure in E12 for text in _decades(figure, letter)]
    result = learn(grid("RS-{}", ohms))
    assert "1 to 820000 repeating field_1_figures.figure every decade" in result.text
    assert len(result.codes) == 72


def _decades(figure, letter):
    amounts = [f"{float(figure) * 10**power:g}" for power in range(3)]
    return [each.replace(".", letter) if "." in each else each + letter for each in amounts]


def test_several_shapes_give_several_families():
    shapes = [grid("BV-{}-{}", [15, 20], ["BR", "SS"]), grid("M{}x{}", [6, 8], [10, 20]), grid("{}/9.{}", "123", "AB")]
    result = learn([code for codes in shapes for code in codes])
    assert [family.id for family in result.report.families] == ["part-bv", "part-m", "part-3"]
    assert [sorted(result.catalogue.enumerate(family.id)) for family in result.report.families] == shapes


def test_it_says_so_where_its_cuts_are_guesses():
    family = learn(CHIPS).family
    assert family.is_badly_cut
    assert "could not be cut well" in family.doubts[0]


@pytest.mark.parametrize(
    "pattern",
    ["MC{series:2}{line:2}{pins:1}{flash:1}x", "mc{series:2}{line:2}{pins:1}{flash}x", "MC|F1|03|C|8|x", "|MC|L0|A7|Z|E|x"],
)
def test_a_pattern_shows_the_cuts(pattern):
    result = learn(CHIPS, patterns=[pattern])
    assert list(summaries(result.family).values()) == ["F1, F4 and L0", "03, 05 and A7", "C, R, V and Z", "8, B and E"]
    assert not result.family.is_badly_cut
    assert result.codes == sorted(CHIPS)


def test_a_pattern_names_its_fields_and_may_have_optional_ones():
    codes = grid("K{}{}{}{}", [10, 200], "AB", ["", "-EX"], ["", "/L5", "/L8"])
    family = learn(codes, patterns=["K{size}{kind}[-EX][/L{lead}]"]).family
    assert family.pattern == "K{size}{kind}[-EX when ex][/L{lead}]"


def test_cuts_that_begin_with_a_bar_are_all_the_cuts():
    codes = grid("AB-{}-{}", [10, 20], "XY")
    assert learn(codes, patterns=["|AB|-|10-X"]).family.pattern == "AB-{field_1}"
    assert learn(codes, patterns=["AB-10-X"]).family.pattern == "AB-{field_1}-{field_2}"


def test_a_row_that_does_not_fit_the_pattern_is_set_aside():
    report = learn([*grid("AB-{}", [1, 2]), "CD-1"], patterns=["AB-{size}"]).report
    assert [(each.row, each.code) for each in report.set_aside] == [(4, "CD-1")]


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("ZZ{size}", "fits no code of the list, such as AB-10-X"),
        ("AB-{size", "cannot be read from character 4"),
        ("AB[-{a}-{b}]", "holds one field at most"),
        ("AB|-|30", "no family has that code"),
        ("{a}-" * 60, "past the limit"),
    ],
)
def test_a_wrong_pattern_is_refused_with_the_cause(pattern, message):
    with pytest.raises(ConfiguratorError, match=message):
        learn(grid("AB-{}-{}", [10, 20], "XY"), patterns=[pattern])


def test_labels_and_units_can_be_corrected():
    result = learn(grid("AB-{}-{}", [10, 20], "XY"), labels={"field_1": "Bore", "family": "Hub"}, units={"field_1": "mm"})
    assert 'option bore "Bore": 10, 20 mm' in result.text
    assert result.catalogue.titles == {"part": "Hub"}


def test_a_correction_stays_with_its_field_when_the_code_is_cut_otherwise():
    codes = grid("AB-{}-{}-{}", [10, 20], "XY", "PQ")
    key = learn(codes).family.options[2].key
    assert learn(codes, patterns=["|AB|-|10-X|-|P"], labels={key: "Seal"}).family.pattern == "AB-{field_1}-{seal}"


@pytest.mark.parametrize("text", ['"', "{", "}", "[", "]", "\\", "#", "'", ", ", "%", "=", " when ", "é", "中"])
def test_any_sign_in_a_code_or_a_cell_comes_back(text):
    rows = [["Code", f"Kind{text}x", "Note"], *([f"A{text}{n}-{k}", f"{k}{text}!", f"={n}{text}"] for n in (1, 2, 3) for k in "XY")]
    result = learn(rows[:-1], column="A")
    assert result.codes == codes_of(rows[:-1])
    assert result.figures(rows[1][0])["note"] == f"=1{text}".strip()
