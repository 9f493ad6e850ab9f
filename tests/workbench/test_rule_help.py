"""Colours, names and links for a rule file."""

from workbench.bench import RULES

DX = "rules/roba-dx.rules"


def by_word(bench, path, part):
    """What the help says of each stretch of text."""
    lines = bench.text(path).split("\n")
    found = {}
    for line, column, width, said in bench.get("help", path=path)[part]:
        found.setdefault(lines[line - 1][column - 1 : column - 1 + width], []).append(said)
    return found


def test_a_word_is_a_keyword_only_where_the_grammar_takes_it_for_one(shelf):
    shelf.edit(RULES, "let limit =", 'option sheet "# Sheet": table, 2 mm  # "no text"\nlet limit =')
    colours = by_word(shelf, RULES, "colours")
    assert (colours["table"], colours["sheet"]) == (["keyword", "name"], ["name"])
    assert (colours['"# Sheet"'], colours['# "no text"']) == (["text"], ["comment"])
    assert (colours["2"], set(colours["mm"])) == (["number"], {"unit"})


def test_the_words_of_a_grid_are_keywords(shelf):
    shelf.edit(RULES, "let limit =", "let price = prices[up to width, from width]\nlet limit =")
    colours = by_word(shelf, RULES, "colours")
    assert set(colours["up"] + colours["from"]) == {"keyword"}
    assert {"up", "from"} <= set(shelf.get("help", path=RULES)["keywords"])


def test_colours_and_names_go_on_after_a_slip(shelf):
    shelf.edit(RULES, "100 to 500 mm", '100 to to "')
    assert by_word(shelf, RULES, "colours")["fact"] == ["keyword"]
    words = {word["name"]: word for word in shelf.get("help", path=RULES)["words"]}
    assert (words["size"]["values"], words["limit"]["columns"]) == (["S", "M", "L"], ["min", "max", "load", "source"])


def test_a_name_leads_to_its_declaration_and_a_column_to_its_table(couplings):
    lines = couplings.text(DX).split("\n")
    links = by_word(couplings, DX, "links")
    assert {lines[target["line"] - 1].strip() for target in links["range"]} == {"let range = bores[hub, size]"}
    assert {(target["file"], target["table"]) for target in links["bores"]} == {("catalog/roba-dx.yaml", "bores")}
    assert {(target["table"], target["heading"]) for target in links["max"]} == {("bores", "max")}
    assert links['"common/tolerance.rules"'][0]["file"] == "rules/common/tolerance.rules"
    assert by_word(couplings, "rules/roba-dx/data-sheet.rules", "links")["grips"][0]["file"] == DX


def test_the_names_of_a_block_are_offered_as_inside_and_outside_it(couplings):
    found = couplings.get("help", path=DX)
    words = {word["name"]: word for word in found["words"]}
    assert (words["bore"]["is_in_block"], words["bore2"]["label"], words["bore2"]["unit"]) == (True, "Bore 2", "mm")
    assert words["type"]["values"] == ["taper_bushings", "clamping_hubs", "tapered_shaft"]
    assert {"require", "between", "values"} <= set(found["keywords"])
