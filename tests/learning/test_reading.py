"""Which files, columns and cells are read, and how."""

import pytest
from learning.lists import codes_of, grid, learn, valves
from office_files import (
    Error,
    Number,
    Struck,
    as_csv,
    as_html,
    as_lined_up,
    as_mhtml,
    as_ods,
    as_xls,
    as_xlsb,
    as_xlsx,
    as_xml_2003,
)

from configurator import ConfiguratorError
from configurator.errors import ParameterNeededError

TEXTS = [list(map(str, row)) for row in valves()]
FILES = {
    "semicolons": as_csv(valves(), encoding="cp1252"),
    "commas": as_csv(valves(), ",", "utf-8-sig"),
    "tabs": as_csv(valves(), "\t", "utf-16"),
    "titles": as_csv([["Price list", "2027"], [], *valves(), [], ["Total", "", "", 2910]]),
    "two headers": as_csv([["Type", "Size", "Body", "Length"], ["", "[mm]", "", "mm"], *valves()[1:]]),
    "pages": as_csv([*valves()[:9], valves()[0], *valves()[9:]]),
    "margin": as_csv([["", *row] for row in valves()]),
    "lined up": as_lined_up(TEXTS),
    "bars": as_lined_up(TEXTS, "|", "|"),
    "html": as_html(TEXTS),
    "mail": b"From: a@example.com\nTo: b@example.com\nSubject: Our list\nContent-Type: text/html\n\n" + as_html(TEXTS),
    "mhtml": as_mhtml(TEXTS),
    **{
        write.__name__: write({"Cover": [["Our range"]], "Valves": valves()})
        for write in (as_xlsx, as_xls, as_xlsb, as_ods, as_xml_2003)
    },
}


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_of_file_gives_the_same_family(kind):
    result = learn(FILES[kind], "list.txt")
    assert result.report.set_aside == ()
    assert result.codes == codes_of(valves())
    assert result.family.pattern == "BV-{size}-{body}[-D when d]"
    assert result.figures("BV-50-PV") == {"length": "110 mm"}


def test_a_list_without_a_header_loses_no_row():
    assert learn(valves()[1:]).codes == codes_of(valves())
    assert learn("\n".join(grid("{}-{}", ["RED", "TAN"], "SML")).encode()).family.rows == 6


@pytest.mark.parametrize(
    ("heading", "cell", "name", "shown"),
    [
        ("Weight [kg]", "{},5", "weight", "15.5 kg"),
        ("weight_kg", "{}.5", "weight", "15.5 kg"),
        ("WEIGHT (KG)", "{}", "weight", "15 kg"),
        ("Weight", "{}5 g", "weight", "155 g"),
        ("Price", "1.0{},50 €", "price", "1015.50 EUR"),
        ("Preis €", "{},125", "preis", "15.125 EUR"),
        ("Price", "${}.50", "price", "15.50 USD"),
        ("Flow [pieces]", "{}0", "flow", "150 pieces"),
        ("Width (W)", "{}1", "width_w", "151"),
        ("Dimension A", "{}1", "dimension_a", "151"),
        ("Price (net)", "{}1", "price_net", "151"),
        ("Group", "0{}", "group", "015"),
    ],
)
def test_a_column_gets_its_unit_from_its_heading_or_its_cells(heading, cell, name, shown):
    rows = [[*row[:3], cell.format(row[1]) if at else heading] for at, row in enumerate(valves())]
    assert learn(rows, decimal="comma" if "125" in cell else None).figures("BV-15-BR") == {name: shown}


def test_an_unclear_number_is_asked_about():
    rows = [[*row[:3], f"{row[1]}.200" if at else "Load [N]"] for at, row in enumerate(valves())]
    with pytest.raises(ParameterNeededError, match=r"15\.200 in cell D2 .* --decimal comma or point"):
        learn(rows)
    assert learn(rows, decimal="comma").figures("BV-15-BR") == {"load": "15200 N"}


def test_a_workbook_is_read_as_it_shows():
    rows = [["Article", "Size [mm]", "Loss"]]
    rows += [[Number(n, "000000", ""), n * 10, Number(n / 8, "0.0%", "")] for n in range(1, 6)]
    result = learn(as_xlsx({"List": rows}), "list.xlsx")
    assert result.codes == ["000001", "000002", "000003", "000004", "000005"]
    assert result.figures("000001") == {"loss": "12.5 %"}
    assert "list.xlsx, sheet List" in result.text


def test_a_damaged_row_is_set_aside_with_its_reason():
    rows = valves()
    rows[1][3], rows[2][0], rows[3][0] = Error(), Struck(rows[2][0]), ""
    rows.append(["Large sizes"])
    reasons = [each.message for each in learn(as_xlsx({"List": rows}), "list.xlsx").report.set_aside]
    assert [
        words in reason for words, reason in zip(["#N/A", "struck out", "no code", "caption"], reasons, strict=True)
    ] == [True] * 4


def test_a_row_with_too_many_cells_is_set_aside():
    rows = valves()
    rows[1].insert(2, "5")
    assert [each.row for each in learn(rows).report.set_aside] == [2]


@pytest.mark.parametrize(
    ("content", "parameter"),
    [
        (as_xlsx({"Valves": valves(), "More": valves()}), "sheet"),
        (as_csv([["", ""], *zip(grid("A-{}-X", range(9)), grid("B-{}-Y", range(9)), strict=True)]), "column"),
        (b"A-1,5\nA-2,5\nA-3,5\nA-4,5\n", "separator"),
    ],
    ids=["sheet", "column", "separator"],
)
def test_it_asks_where_the_file_is_unclear(content, parameter):
    with pytest.raises(ParameterNeededError) as asked:
        learn(content)
    assert asked.value.parameter == parameter


@pytest.mark.parametrize(
    ("content", "message"), [(b"", "is empty"), (b"Code;Size\n", "holds no articles"), (b"%PDF-1.4\n", "PDF")]
)
def test_a_file_without_articles_is_refused(content, message):
    with pytest.raises(ConfiguratorError, match=message):
        learn(content)


@pytest.mark.parametrize("codes", [["A-1"], ["A-1", "B/2"], ["Widget", "Gadget", "Thing"]])
def test_the_shortest_lists_are_learnt(codes):
    assert learn(codes).codes == sorted(codes)


@pytest.mark.parametrize("form", ["100.{:03}", "{:06}", "5{:05}", "A-{:04}"])
def test_bare_numbers_get_their_options_from_the_columns(form):
    rows = [["Artikelnummer", "Bezeichnung", "Nennweite [mm]", "Werkstoff", "Länge [mm]", "Gewicht [kg]"]]
    rows += [
        [form.format(at + 198), f"Hahn {size} aus {body}", size, body, length, f"{at + 1},5"]
        for at, (_, size, body, length) in enumerate(valves()[1:-2:2])
    ]
    result = learn(rows)
    assert [option.name for option in result.family.options] == ["nennweite", "werkstoff"]
    assert result.codes == codes_of(rows)
    assert dict(result.catalogue.validate(form.format(200)).values) == {"nennweite": "15", "werkstoff": "PVC"}
    assert result.figures(form.format(200)) == {"bezeichnung": "Hahn 15 aus PVC", "länge": "55 mm", "gewicht": "3.5 kg"}


def test_articles_with_the_same_columns_are_told_apart():
    rows = [["Article", "Size [mm]", "Body"], *([7000 + at, *row[1:3]] for at, row in enumerate(valves()[1:-1]))]
    result = learn(rows)
    assert result.codes == codes_of(rows)
    assert [option.name for option in result.family.options] == ["size", "body", "version"]


def test_numbers_beside_a_type_code_lead_to_it():
    rows = [["Article no.", "Old no.", *valves()[0]]]
    rows += [[f"{at:06}" * (at != 3), f"77.{at:03}" * (at % 2), *row] for at, row in enumerate(valves()[1:], 1)]
    rows += [[f"{at:06}", "", "", at, "Brass", ""] for at in range(90, 95)]
    result = learn(rows)
    assert [column.role for column in result.report.columns[:3]] == ["article number", "other number", "code"]
    for typed in ("000001", "77.001", "BV-15-BR"):
        verdict = result.catalogue.validate(typed)
        assert (verdict.status, verdict.code, verdict.article) == ("valid", "BV-15-BR", "000001")
    assert result.catalogue.validate("BV-15-SS").article is None
    assert result.catalogue.validate("000092").status == "valid"


def test_old_numbers_lead_to_a_type_code_that_has_no_number_of_its_own():
    rows = [[*row, f"77{at:03}" if at else "Old no."] for at, row in enumerate(valves())]
    assert learn(rows).catalogue.validate("77001").code == "BV-15-BR"


def test_a_sparse_column_of_codes_is_preferred_to_a_full_one_of_notes():
    rows = [["Code", "Note"], *([code, ""] for code in codes_of(valves())), *[["", "x"]] * 100]
    assert learn(rows).codes == codes_of(valves())


def test_a_unique_column_of_sizes_is_not_taken_for_the_codes():
    rows = [
        ["Article", "Dimensions"],
        *([7000 + at, size] for at, size in enumerate(grid("{}x{}", [5, 6], [10, 20, 30]))),
    ]
    assert learn(rows).codes == codes_of(rows)


def test_wide_letters_and_control_characters_are_read_as_plain_text():
    rows = valves()
    rows[1][0], rows[1][2], rows[1][3] = "ＢＶ－15–BR\u200b", "Brass\x00", "５５"
    result = learn(rows)
    assert (result.report.slips, result.codes) == ((), codes_of(valves()))


def test_bare_numbers_may_leave_their_only_column_empty():
    result = learn([["Article", "Bore [mm]"], [7001, ""], [7002, 8], [7003, 10], [7004, 12]])
    assert [option.summary for option in result.family.options] == ["none, 8 (8 mm), 10 (10 mm) and 12 (12 mm)"]


def test_codes_that_differ_only_in_their_capitals_are_not_merged_in_silence():
    report = learn(grid("F-{}{}", [1, 2], ["m", "M", "k", "G"])).report
    assert [each.code for each in report.set_aside] == ["F-1M", "F-2M"]


def test_a_short_type_code_is_told_from_the_article_number_by_its_heading():
    rows = [["Article", "Type"], *([500120 + at, f"VA-{at}00"] for at in range(1, 7))]
    verdict = learn(rows).catalogue.validate("500123")
    assert (verdict.code, verdict.article) == ("VA-300", "500123")


def test_the_codes_of_sales_are_neither_their_order_numbers_nor_a_material():
    rows = [["Order no.", "Material", "Article"], *([4500 + at, f"C{at % 2}5", 7000 + at % 9] for at in range(30))]
    assert learn(rows, is_sample=True).codes == [str(7000 + at) for at in range(9)]


def test_a_column_that_is_headed_as_codes_is_taken_however_often_they_repeat():
    assert learn([["Code", "Size"], *[["A-1", 1], ["A-2", 2]] * 20]).codes == ["A-1", "A-2"]
