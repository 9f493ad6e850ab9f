"""Article numbers at the order desk, on data sheets and in exports."""

import csv
import io
import json

import openpyxl
import pytest
from orders.valves import CODE, HEAD, NUMBERS, TABLE, valves
from support import family, files_of, finding_codes, rules_broken, run, write

from configurator.catalogue import check_files, from_files
from configurator.compiler.loading.sources import Sources
from configurator.syntax.formatter import lay_out
from configurator.syntax.source import SourceText


@pytest.fixture(scope="module")
def coded():
    return valves()


@pytest.fixture(scope="module")
def numbered():
    return valves(with_code=False)


def notes(verdict):
    return [note.message for note in verdict.notes]


@pytest.mark.parametrize("typed", ["500123", " 500 123 ", "５００１２３", "VA-10B", "va-10b"])
def test_a_number_and_a_code_give_the_same_verdict(coded, typed):
    verdict = coded.validate(typed)
    assert (verdict.status, verdict.code, verdict.to_json()["article"]) == ("valid", "VA-10B", "500123")


def test_without_a_code_the_number_is_the_code(numbered):
    assert list(numbered.enumerate()) == ["500123", "100.200", "000123", "500456", "120", "HV 40 B"]
    assert numbered.validate("size=10 body=S").code == "100.200"
    assert numbered.validate("hv40b").code == "HV 40 B"
    assert numbered.families()[0].example == "500123"
    found = numbered.options("demo", {"size": 20, "body": "brass"})
    assert (found.code, found.article, "".join(part.text for part in found.parts)) == ("000123",) * 3
    assert [part.meaning for part in numbered.show("000123").parts if part.option] == ["20 mm", "Brass"]


@pytest.mark.parametrize(
    ("clause", "status"), [("valid", "valid"), ("on request", "on_request"), ("invalid", "invalid")]
)
def test_a_variant_without_a_number_is_as_the_author_says(clause, status):
    catalogue = valves(with_code=False, numbers=NUMBERS.replace("on request", clause))
    verdict = catalogue.validate("4715")
    assert (verdict.status, verdict.code, verdict.article) == (status, "size=30 body=S", None)
    assert catalogue.count() == (7 if status == "valid" else 6)
    assert ("120" in verdict.suggestions) == (status != "valid")


def test_what_breaks_a_rule_is_not_blamed_for_its_number(coded):
    assert rules_broken(coded.validate("VA-40S")) == ["small"]


def test_a_workbook_gives_its_numbers_as_it_shows_them():
    book = openpyxl.Workbook()
    book.active.append(["size in mm", "number"])
    cells = [(123, "000000"), (100.2, "0.000"), (500123, "#,##0"), (4012345678901, "General"), (12345, '00"-"000')]
    for size, (number, format) in enumerate(cells, 1):
        book.active.append([size, number])
        book.active.cell(size + 1, 2).number_format = format
    book.save(file := io.BytesIO())
    rules = 'table t from "t.xlsx" option size "Size": 1 to 5 mm article number = t[size]'
    numbers = list(family(rules, {"t.xlsx": file.getvalue()}).enumerate())
    assert numbers == ["000123", "100.200", "500123", "4012345678901", "12-345"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *(("123", "000123"), ("0123", "000123"), ("123.0", "000123"), ("100200", "100.200"), ("100,200", "100.200")),
        *(("100.2", "100.200"), ("100,2", "100.200"), ("500.123", "500123"), ("500123,00", "500123")),
    ],
)
def test_a_damaged_number_is_refused_and_the_whole_one_suggested(numbered, typed, meant):
    verdict = numbered.validate(typed)
    assert (verdict.status, verdict.code, verdict.article) == ("invalid", None, None)
    assert (rules_broken(verdict), verdict.suggestions) == (["damaged-number"], (meant,))


@pytest.mark.parametrize("typed", ["500124", "12", "1200", "5.00123E+05", "-", "0"])
def test_another_figure_is_unknown(numbered, typed):
    assert numbered.validate(typed).status == "unknown"


@pytest.mark.parametrize("typed", ["500123 in steel", "Art. 100.200", "000123 x4"])
def test_words_beside_a_number_are_not_dropped(numbered, typed):
    verdict = numbered.validate(typed)
    assert (verdict.status, rules_broken(verdict), verdict.suggestions) == ("invalid", ["leftover"], ())


def test_signs_in_a_number():
    catalogue = valves(table=TABLE.replace("500123", "Ø12×3").replace(";120;", ";---;"))
    assert catalogue.validate("⌀12x3").article == "Ø12×3"
    assert catalogue.validate("VA-30B").article is None


def test_a_number_that_may_be_another_one_damaged_names_it():
    catalogue = valves(table=TABLE.replace(";120;", ";123;"))
    assert catalogue.validate("123").code == "VA-30B"
    assert "000123”, which stands for VA-20B" in notes(catalogue.validate("123"))[0]
    assert notes(catalogue.validate("000123")) == []


def test_other_numbers_lead_to_ours_and_say_whose_they_are(coded):
    assert [notes(coded.validate(text)) for text in ("4711", "4712", "ac-80")] == [
        ["Old number 4711 leads to VA-10B."],
        ["Old number 4712 leads to VA-10B."],
        ["Acme's number AC-80 leads to VA-20S."],
    ]


def test_another_number_that_articles_share_is_refused(coded):
    verdict = coded.validate("AC-77")
    assert (verdict.status, verdict.suggestions) == ("invalid", ("VA-10B", "VA-10S"))


def test_our_number_comes_before_another_partys(coded):
    verdict = coded.validate("500456")
    assert verdict.code == "VA-20S"
    assert notes(verdict) == ["500456 is also “Acme's number 500456”, which stands for VA-20B."]


def test_a_number_that_is_another_variants_code_is_refused():
    assert rules_broken(valves(table=TABLE.replace("500123", "VA-20B")).validate("VA-20B")) == ["ambiguous"]


def test_a_number_of_other_days_says_when_it_holds():
    rules = 'table t from "t.csv" option size "Size": 10, 20 mm article number = t[size] without one valid'
    table = "size in mm,number,from (date),until (date)\n10,0777,,2020-12-31\n10,0888,2021-01-01,\n"
    catalogue = family(rules, {"t.csv": table})
    verdict = catalogue.on("2022-06-01").validate("0777")
    assert (verdict.status, verdict.suggestions) == ("invalid", ("0888",))
    assert verdict.reasons[-1].message == "This could be ordered until 2020-12-31."
    assert catalogue.on("2020-06-01").validate("size=10").code == "0777"


def test_options_that_a_variant_lacks_or_its_code_leaves_out():
    rules = """
        table t from "t.csv" by kind, slot
        option kind "Kind": "" as plain, S as slotted
        option slot "Slot": 5, 8 mm only when kind is slotted
        option sealed "Sealed": no, yes
        code "D{kind}[{slot}]" then "/X" when sealed
        article number = t[kind, slot] without one on request
    """
    catalogue = family(rules, {"t.csv": "kind,slot,number\nplain,none,1001\nslotted,5,1002\n"})
    assert [catalogue.validate(text).code for text in ("1001", "1002")] == ["D", "DS5"]
    assert list(catalogue.enumerate()) == ["D", "DS5"]
    assert (catalogue.validate("DS5/X").status, catalogue.validate("DS5/X").article) == ("on_request", None)


def test_a_matrix_of_numbers():
    rules = """
        table t from "t.csv" by body across size in mm
        option size "Size": 10, 20 mm option body "Body": brass, steel
        article number = t[body, size] without one invalid
    """
    catalogue = family(rules, {"t.csv": "body;10;20\nbrass;100.200;100.210\nsteel;-;007\n"})
    assert list(catalogue.enumerate()) == ["100.200", "100.210", "007"]


def test_families_may_share_a_table_and_the_names_of_their_options():
    def rules(name, sizes):
        return f"""language 1.1 family {name} "Demo" table t from "t.csv" option size "Size": {sizes} mm
            article number = t[size]""".encode()

    files = {"rules/a.rules": rules("a", "10, 20"), "rules/b.rules": rules("b", "30, 40")}
    files["catalog/t.csv"] = b"size in mm,number\n10,101\n20,102\n30,103\n40,104\n"
    assert check_files(files) == []
    assert [from_files(files).validate(text).family for text in ("102", "103")] == ["a", "b"]
    files["rules/b.rules"] = rules("b", "10, 20").replace(b"t.csv", b"u.csv")
    assert check_files(files | {"catalog/u.csv": b"size in mm,number\n10,201\n20,202\n"})[0].code == "unused-row"


def test_exports_have_the_number_beside_the_code(coded):
    text = b"".join(coded.export(include_on_request=True).chunks()).decode("utf-8-sig")
    rows = {row["code"]: row["article"] for row in csv.DictReader(io.StringIO(text))}
    assert (rows["VA-20B"], rows["VA-10S"], rows["VA-30S"]) == ("000123", "100.200", "")


def test_the_words_of_the_statement_stay_free_as_names():
    rules = """
        unit article
        table without from "t.csv"
        option also "Also": 1, 2 article
        article number = without[also].number also also "Other number" without one valid
        let number = also
        fact article "Article" = number + 1 article
    """
    catalogue = family(rules, {"t.csv": "size in article,number,also\n1,101,X-1\n"})
    assert catalogue.show("X-1").data["article"].text == "2 article"
    (row, _) = map(json.loads, b"".join(catalogue.export(format="jsonl", facts=["article"]).chunks()).splitlines())
    assert (row["article"], row["fact_article"]) == ("101", 2)


def test_examples_may_name_numbers():
    examples = 'example "500123" is valid example "4715" breaks no-article-number example "120" has weight = 2 kg'
    assert [each.passed for each in valves(False, numbers=NUMBERS + examples).test().examples] == [True] * 3


def test_the_statement_is_laid_out():
    text = 'article  number=t [a,b] . c\nwithout one on request\n  also d   "D"\n'
    assert lay_out(SourceText("a", text)) == 'article number = t[a, b].c\n    without one on request\n    also d "D"\n'


def test_check_asks_only_if_the_author_says_nothing():
    tables = {"articles.csv": TABLE.replace(";;500456;", ";;;")}
    assert finding_codes(HEAD + NUMBERS, tables) == []
    assert finding_codes(HEAD + NUMBERS.replace("without one on request", ""), tables) == ["no-article-number"]


def test_diff_reports_each_kind_of_change(coded):
    table = TABLE.replace("500123", "500999").replace("4713", "").replace(";-;4715", ";130;4715")
    found = coded.diff(valves(table=table.replace(";120;;", ";120;4711;").replace("4711; ", ""))).families["demo"]
    assert [(each.kind, each.message) for each in found.differences] == [
        ("meaning", "Old number 4711 stood for VA-10B, and now stands for VA-30B"),
        ("codes", "the article number of VA-10B: 500123 → 500999"),
        ("codes", "Old number 4713 is removed, which stood for VA-10S"),
        ("codes", "Article number 130 is added for VA-30S"),
    ]
    assert (found.added, found.removed) == (1, 0)
    relabelled = coded.diff(valves(numbers=NUMBERS.replace("Old number", "Former number"))).families["demo"]
    assert (relabelled.changed, len(relabelled.wording)) == (False, 1)


def test_diff_names_the_past_orders_whose_number_changes(coded):
    orders = coded.order_list(io.BytesIO(b"500123\nVA-10B\n"), "past.txt")
    found = coded.diff(valves(table=TABLE.replace("500123", "500999")), orders=orders)
    assert [each.row for each in found.broken_orders] == [1]
    assert [each.changes for each in found.changed_orders] == [("article number: 500123 → 500999",)]


def test_a_long_table_comes_from_the_cache_as_it_was(tmp_path, monkeypatch):
    monkeypatch.setenv("CONFIGURATOR_CACHE", str(tmp_path))
    rules = """
        table t from "t.csv" by a, b
        option a "A": 1 to 50 mm option b "B": 0.5 to 25 inch step 0.5 inch
        article number = t[a, b].number
        fact price "Price" = t[a, b].price
    """
    rows = [f"{a},{b / 2},{a:03}.{b:03},{'-' if a == b else a * b / 8}" for a in range(1, 51) for b in range(1, 51)]
    files = files_of(rules, {"t.csv": "\n".join(["a in mm,b in inch,number,price in EUR", *rows])})
    files["rules/other.rules"] = b'language 1.1 family other "Other" option size "Size": 1, 2 code "OT{size}"'

    def answers(catalogue):
        return [catalogue.show(text).to_json() for text in ("007.013", "020.020", "7.013")], list(
            catalogue.enumerate("demo")
        )

    first = answers(from_files(files))
    monkeypatch.setattr(Sources, "grid", lambda *_: pytest.fail("The file was read again."))
    assert answers(from_files(files)) == first
    # A text that is none of its numbers does not even need the stored table.
    monkeypatch.setattr(Sources, "stored_table", lambda *_: pytest.fail("The family was compiled."))
    assert [from_files(files).validate(text).status for text in ("OT1", "999.999")] == ["valid", "unknown"]


def test_the_commands_show_the_number(tmp_path):
    kit = 'language 1.1 family kit "Kit" option size "Size": 10, 20 mm code "KIT{size}"\n'
    kit += 'part valve "Valve": 2 of demo with size, body = brass source "Made up"'
    write(tmp_path, files_of(HEAD + NUMBERS + CODE, {"articles.csv": TABLE}) | {"rules/kit.rules": kit})
    assert "article number: 000123" in run("show", "VA-20B", cwd=tmp_path).out
    assert "Article number: 000123" in run("options", "demo", "--set", "size=20", "--set", "body=B", cwd=tmp_path).out
    assert "VA-20B (000123)" in run("bom", "KIT20", cwd=tmp_path).out
    assert ",VA-20B,000123," in run("bom", "KIT20", "--format", "csv", cwd=tmp_path).out
    assert ",VA-20B,000123" in run("enumerate", "kit", "--bom", "--format", "csv", cwd=tmp_path).out
