"""A table of article numbers in the workbench."""

from orders.valves import CODE, HEAD, NUMBERS, TABLE
from workbench.bench import bench_with

FILE, RULES = "catalog/articles.csv", "rules/demo.rules"


def test_renamed_columns_of_numbers_are_renamed_in_the_statement(tmp_path):
    bench = bench_with(tmp_path, HEAD + NUMBERS + CODE, {"articles.csv": TABLE})
    bench.set_cell(FILE, "articles", 0, 2, "ours")
    bench.set_cell(FILE, "articles", 0, 3, "former")
    assert "article number = articles[size, body].ours" in bench.text(RULES)
    assert 'also former "Old number"' in bench.text(RULES)


def test_a_typed_number_is_not_taken_for_a_figure(tmp_path):
    bench = bench_with(tmp_path, HEAD + NUMBERS + CODE, {"articles.csv": TABLE})
    assert bench.set_cell(FILE, "articles", 1, 2, "100,206").status_code == 200
    assert "10;brass;100,206;" in bench.text(FILE)


def test_the_help_knows_the_statement(tmp_path):
    bench = bench_with(tmp_path, HEAD + NUMBERS + CODE, {"articles.csv": TABLE})
    found = bench.get("help", path=RULES)
    assert {"article", "number", "also", "without"} <= set(found["keywords"])
    assert {"number", "old", "acme"} <= {target["heading"] for *_, target in found["links"]}
