"""Long ranges: held to the tables where a range is short enough for both, and else to plain arithmetic."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import groupby, product
from math import comb

import pytest
from random_models.asking import use_boxes
from support import family, files_of, finding_codes, rules_broken, run, slow_after, write

from configurator import ConfiguratorError
from configurator.authoring.incremental import IncrementalChecker
from configurator.engine.boxes import search
from configurator.engine.jointree import elimination

TABLES = {
    "t.yaml": """
        grid:
          source: Made up
          columns: [width in mm, height in mm, price in EUR]
          rows: [[10, 12, 5], [10, 30, 9.5], [21, 12, 7.25], [21, 30, "-"], [33, 12, 8], [33, 30, 20]]
        curve:
          source: Made up
          columns: [width in mm, height in mm]
          rows: [[0, 30], [15, 22], [31, 7]]
        kinds:
          source: Made up
          columns: [kind, pitch in mm, rate]
          rows: [[A, 3, 1.5], [B, 7, 0.25], [C, "-", 0]]
    """
}
SHORT = """
    table grid from "t.yaml" by width, height
    table curve, kinds from "t.yaml"
    option kind "Kind": A, B, C
    option w "Width": -4, -2 to 20 mm, 23 to 35 mm step 3 mm
    option h "Height": 0.5 to 29 mm step 1.5 mm
    option lip "Lip": "" as none, 2 to 8 mm step 2 mm
    code "P{kind}/{w}/{h}[/L{lip}]"
"""
CONDITIONS = [
    "w * h <= 200 mm * 1 mm",
    "w + h = 22 mm",
    "w / h > 1.2",
    "h / w < 2",
    "h / (w - 5 mm) is not known or w > h",
    "sqrt(w * w + h * h) <= 25 mm",
    "sqrt(w * 1 mm) < h / 4",
    "abs(w - h) between 2 mm and 9.5 mm",
    "(w - 9 mm) ^ 2 + (h - 14 mm) ^ 2 > 50 mm * 1 mm",
    "(w - 9 mm) ^ 3 < h * 30 mm * 1 mm",
    "ceil(w / kinds[kind].pitch) * h <= 40 mm",
    "floor(h, 4 mm) > round(w, 2 mm)",
    "round(w / h) = 1",
    "remainder(w + h, kinds[kind].pitch) = 0 mm",
    "remainder(w, 4 mm) = 0 mm",
    "remainder(h, w) < 2 mm",
    "max(w, 10 mm) * min(h, 14 mm) * kinds[kind].rate <= 35 mm * 1 mm",
    "grid[next above w, next above h] <= 8 EUR",
    "grid[up to w, up to h] is listed",
    "(grid[next below w, next below h] otherwise 6 EUR) > 5 EUR",
    "h <= curve[interpolated at w]",
    "h < curve[lower neighbour of w + 2 mm]",
    "w + h + lip <= 30 mm",
    "sum(w, h, lip) <= 30 mm",
    "lip is given or w > h",
    "(if w > 12 mm then h else lip) > 5 mm",
    "if kind is A then w > h else h > 2 * w",
    "at most 1 of (w > 10 mm, h > 10 mm, w * h < 50 mm * 1 mm)",
    "pi * w * h / 4 < 100 mm * 1 mm",
    "w / h is about 1.3",
    "ln(w / 1 mm) < h / 8 mm",
    "exp(w / 10 mm) > h / 3 mm",
    "atan(w / h) <= 45°",
    "sin(w * 9° / 1 mm) * h > 5 mm",
    "(h / 1 mm) ^ (w / 20 mm) < 5",
    "mantissa(w * h) < 3",
]


LIPS = ["w > -9 mm", "lip * 3 <= h and w < 30 mm", "lip + w != 12 mm"]


def outline(catalogue, choices):
    found = catalogue.options("demo", choices, alternatives=True)
    return found.count, found.options, found.ranges, {name: set(each) for name, each in found.ruled_out.items()}


def answers(catalogue):
    choices = [{}, {"w": "12"}, {"kind": "B", "h": "20"}, {"w": "35", "h": "0.5", "lip": "8"}]
    return list(catalogue.enumerate("demo")), [outline(catalogue, each) for each in choices]


@pytest.mark.parametrize("seed", slow_after(4, range(len(CONDITIONS))))
def test_boxes_agree_with_the_tables(seed, monkeypatch):
    rules = (
        SHORT
        + f"""
        rule first "No." source "-" require {CONDITIONS[seed]}
        rule third "No." source "-" when kind is not B require {LIPS[seed % len(LIPS)]}
        rule second "No." source "-" when kind is C forbid {CONDITIONS[seed * 7 % len(CONDITIONS) - 1]}
    """
    )
    expected = answers(family(rules, TABLES))
    use_boxes(seed, monkeypatch)
    if seed % 7 == 3:
        monkeypatch.setattr(elimination, "MAX_TOTAL_CELLS", -1)
    assert answers(family(rules, TABLES)) == expected


FIGURES = [
    "grid[up to w, up to h] + kinds[kind].rate * 1 EUR",
    "(w * h / 1 mm / 700 mm + kinds[kind].rate) * 1 EUR",
    "max(w * h / 1 mm / 100 mm, 1) * 3.3 EUR",
    "sum(lip, h, -w) * 1 EUR / 1 mm",
    "ceil(w / kinds[kind].pitch) * 1 EUR - h * 0.1 EUR / 1 mm",
    "sqrt(w / h) * 2 EUR",
    "lip * 1 EUR / 1 mm when kind is not B",
]


@pytest.mark.parametrize("in_boxes", [False, True])
@pytest.mark.parametrize("seed", slow_after(2, range(len(FIGURES))))
def test_the_best_variants_are_the_first_of_the_sorted_list(seed, in_boxes, monkeypatch):
    if in_boxes:
        use_boxes(seed, monkeypatch)
    monkeypatch.setattr("configurator.engine.ranking._FEWEST_LISTED", 3)
    rules = (
        SHORT + f'rule r "No." source "-" require {CONDITIONS[seed]} or kind is B fact price "Price" = {FIGURES[seed]}'
    )
    catalogue = family(rules, TABLES)
    lines = b"".join(catalogue.export(format="text", facts=["price"]).chunks()).decode().splitlines()
    prices = {code: price and Fraction(price) for code, price, _ in (line.split("\t") for line in lines)}
    for sign in (1, -1):
        expected = sorted(prices, key=lambda code: (prices[code] == "", sign * (prices[code] or 0)))
        for limit in (1, 12, None):
            assert list(catalogue.enumerate(sort="price", descending=sign < 0, limit=limit)) == expected[:limit]
    known = [price for price in prices.values() if price != ""]
    found = catalogue.options("demo", facts=["price"], explain=False).figures["price"]
    assert (found.least.value, found.greatest.value) == (float(min(known)), float(max(known)))
    assert prices[found.greatest.code] == max(known)


SIZING = """
    input span "Span": number in mm
    input load "Load": number in kg above 0 kg at most 3 kg
    input wind "Wind": number assume 2
    fact mass "Mass" = w * h * 10000 kg/m²
    rule r "No." source "-" require w + h <= 45 mm and w > 0 mm
    check reach "It reaches." source "-" require w + h >= span
    check hold "It holds." source "-" when kind is not C require load >= mass
    check stiff "It stands." source "-" require h * wind <= kinds[kind].pitch * 9
    select last when w > 2 * h
    select one for each kind ranked by mass
"""


@pytest.mark.parametrize("given", [{"span": 30}, {"span": 41, "wind": 3}, {"span": 25, "load": 1}, {"span": 60}])
def test_select_agrees_with_the_tables(given, monkeypatch):
    expected = family(SHORT + SIZING, TABLES).select(given, per_family=None)
    use_boxes(len(given), monkeypatch)
    assert expected.candidates or expected.closest
    assert family(SHORT + SIZING, TABLES).select(given, per_family=None) == expected


# Ranges that no table could hold

PANE = """
    option width "Width": 200 to 2600 mm
    option height "Height": 250 to 2400 mm
    option glass "Glass": F as float, L as laminated
    code "P{width}x{height}-{glass}"
    rule area "At most 3 m², not {width} by {height}." source "Made up" require width * height <= 3 m²
    rule slim "Too slim." source "Made up" require width <= 4 * height
    rule gap "A bar is in the way." source "Made up" when glass is laminated forbid height between 900 mm and 949 mm
    fact price "Price" = 40 EUR + width * height * 55 EUR/m²
"""


def heights(width, glass, area=3_000_000):
    fitting = range(max(250, -(-width // 4)), min(2400, area // width) + 1)
    return fitting if glass == "F" else [each for each in fitting if not 900 <= each <= 949]


def count_panes(area=3_000_000):
    return sum(len(heights(width, glass, area)) for width, glass in product(range(200, 2601), "FL"))


@pytest.fixture(scope="module")
def panes():
    return family(PANE)


def test_tied_ranges_are_counted_and_listed(panes):
    assert panes.count() == count_panes()
    assert list(panes.enumerate(limit=3)) == ["P200x250-F", "P200x250-L", "P200x251-F"]
    assert list(panes.enumerate("demo", {"width": 2000, "glass": "L"})) == [
        f"P2000x{each}-L" for each in heights(2000, "L")
    ]


def test_open_values_are_runs_with_their_gaps_and_reasons(panes):
    found = panes.options("demo", {"width": 2000, "glass": "L"})
    assert found.to_json()["ranges"] == {"width": [["2000", "2000"]], "height": [["500", "899"], ["950", "1500"]]}
    assert found.options["height"] == list(map(str, heights(2000, "L")))
    causes = [
        (each.ranges, each.reason.choices, each.reason.rules[0].rule) for each in found.ruled_out_ranges["height"]
    ]
    assert causes == [
        ([("250", "499")], {"width": "2000"}, "slim"),
        ([("900", "949")], {"glass": "L"}, "gap"),
        ([("1501", "2400")], {"width": "2000"}, "area"),
    ]
    assert found.ruled_out["height"]["1777"].message == "At most 3 m², not 2000 mm by 1777 mm."


def test_the_nearest_size_is_suggested_once_for_each_way_out(panes):
    verdict = panes.validate("P2000x1600-F")
    assert (rules_broken(verdict), verdict.suggestions) == (["area"], ("P2000x1500-F", "P1875x1600-F"))
    assert panes.validate("P1000x910-L").suggestions == ("P1000x899-L", "P1000x950-L", "P1000x910-F")
    assert panes.repair("demo", {"width": 2000, "height": 1600}, keep="height").choices == {
        "width": "1875",
        "height": "1600",
    }


def test_the_dearest_size_is_found_without_a_list(panes):
    found = panes.options("demo", {"width": 1777}, facts=["price"]).figures["price"]
    assert (found.least.code, found.greatest.code) == ("P1777x445-F", "P1777x1688-F")
    # The first pane whose price rounds to that of 3 m².
    first = next((w, h) for w in range(200, 2601) for h in heights(w, "F")[-1:] if w * h * 55 >= 164_995_000)
    assert list(panes.enumerate(sort="price", descending=True, limit=1)) == ["P{}x{}-F".format(*first)]


def test_diff_counts_and_describes_what_a_limit_takes_away(panes):
    found = panes.diff(family(PANE.replace("<= 3 m²", "<= 2.5 m²"))).families["demo"]
    assert (found.added, found.removed) == (0, count_panes() - count_panes(2_500_000))
    assert [each.message for each in found.changes] == [
        "some combinations of width 1042 to 2600 and height 962 to 2400 no longer allowed"
    ]
    shorter = panes.diff(family(PANE.replace("200 to 2600", "200 to 2500"))).families["demo"]
    assert [each.message for each in shorter.changes] == ["width 2501 to 2600 no longer allowed"]
    (dearer,) = panes.diff(family(PANE.replace("40 EUR", "42 EUR"))).families["demo"].differences
    assert "for example: 42.75 EUR → 44.75 EUR for P200x250-F" in dearer.message


def test_diff_finds_an_example_with_an_optional_range_of_any_size():
    cable = """
        option kind "Kind": A, B
        option tail "Tail": 1 to 900000000 mm
            only when kind is B
        code "C{kind}[-T{tail}]"
    """
    (accepted,) = family(cable).diff(family(cable + 'accept "X" for "T"')).families["demo"].differences
    assert accepted.message == "“X” is now accepted for “T”, as in CB-X1"


def test_select_finds_the_smallest_size_that_passes_and_takes_a_matched_one():
    panes = family(
        PANE
        + """
        input opening "Opening": number in mm
        input light "Least area": number in m²
        match width to opening
        check wide "Wide enough." source "Made up" require width >= 700 mm
        check bright "Enough light." source "Made up" require width * height >= light
        select one for each glass ranked by price
        """
    )
    found = panes.select({"opening": 1000, "light": "0.92 m²"}).candidates
    assert [each.code for each in found] == ["P1000x920-F", "P1000x950-L"]
    assert panes.select({"opening": 650, "light": 1}).closest[0].checks[0].status == "failed"
    assert panes.select({"light": "2.9 m²"}).candidates[0].code == "P2600x1116-F"


def test_check_finds_dead_sizes_and_idle_rules():
    assert finding_codes(PANE) == []
    assert finding_codes(PANE + 'rule low "No." source "-" require width * height >= 0.6 m²') == ["dead-value"] * 2
    assert finding_codes(PANE + 'rule idle "No." source "-" require width + height <= 5 m') == ["never-fails"]
    assert finding_codes(PANE + 'rule none "No." source "-" require width > 4 * height') == ["no-variants"]


CABLE = """
    option core "Cores": 3, 5
    option length "Length": 0.5 to 2000000 m step 0.001 m
    code "C{core}-{length}"
    rule drum "Too long for a drum." source "Made up" require length * core <= 4500 km
"""


def test_a_range_may_have_billions_of_values():
    cables = family(CABLE)
    assert cables.count() == (1_500_000_000 - 499) + (900_000_000 - 499)
    found = cables.options("demo", {"core": 5})
    assert (found.options["length"], found.ranges["length"]) == ([], [("0.5", "900000")])
    assert [(each.ranges, each.reason.choices) for each in found.ruled_out_ranges["length"]] == [
        ([("900000.001", "1500000")], {"core": "5"}),
        ([("1500000.001", "2000000")], {}),
    ]
    assert cables.validate("C5-900010").suggestions == ("C5-900000", "C3-900010")
    assert list(cables.enumerate(sort="length", descending=True, limit=2)) == ["C3-1500000", "C3-1499999.999"]
    assert finding_codes(CABLE) == ["dead-value"]


@pytest.mark.parametrize("condition", ["3 * a - b < 77", "a + b = 200", "b / 7 >= a - 40", "a + b != 2 * c"])
def test_a_sum_is_counted_along_its_limit(condition):
    rules = f'option a, b "Side": -20 to 180 option c "Case": 50 to 51 rule r "No." source "-" require {condition}'
    tests = {
        "3 * a - b < 77": lambda a, b, c: 3 * a - b < 77,
        "a + b = 200": lambda a, b, c: a + b == 200,
        "b / 7 >= a - 40": lambda a, b, c: b >= 7 * (a - 40),
        "a + b != 2 * c": lambda a, b, c: a + b != 2 * c,
    }
    every = product(range(-20, 181), range(-20, 181), (50, 51))
    assert family(rules).count() == sum(tests[condition](*each) for each in every)


def test_a_workbook_of_too_many_sizes_is_refused_before_it_is_begun():
    ducts = family('option a, b, c "Side": 1 to 900 mm rule r "No." source "-" require a + b + c <= 1400 mm')
    with pytest.raises(ConfiguratorError, match="past the limit of 20000000 for a workbook"):
        ducts.export(format="xlsx")


def test_past_the_limit_only_the_count_is_unknown(monkeypatch):
    monkeypatch.setattr(search, "MAX_BOXES", 1_000_000)
    rules = """
        option a, b, c, d "Side": 100 to 2000 mm
        code "K{a}-{b}-{c}-{d}"
        rule girth "Too large." source "Made up" require a + b + c + d <= 2000 mm
        input load "Load": number in mm
        check room "It fits." source "Made up" require a >= load
        select one for each d ranked by a
    """
    crate = family(rules)
    with pytest.raises(ConfiguratorError, match="cannot be counted"):
        crate.count()
    found = crate.options("demo")
    assert (found.count, found.ranges["d"]) == (None, [("100", "1700")])
    assert crate.count("demo", {"a": 1000, "b": 700}) == comb(102, 2)
    assert crate.validate("K500-500-500-600").suggestions[0] in ("K400-500-500-600", "K500-500-500-500")
    assert not crate.why("demo", "a", 1000, {"b": 900}).possible
    assert next(crate.enumerate()) == "K100-100-100-100"
    best = crate.select({"load": 150}).candidates[0]
    assert (best.code, best.alternative_count) == ("K150-100-100-100", None)
    smaller = family(rules.replace("<= 2000", "<= 1900"))
    found = crate.diff(smaller).families["demo"]
    (gone,) = found.differences
    statuses = [each.validate(gone.example, suggest=False).status for each in (crate, smaller)]
    assert (found.is_counted, statuses) == (False, ["valid", "invalid"])
    least = 'option big "Big": no, yes rule least "No." source "-" when big require a + b + c + d >= 2001 mm'
    assert family(rules.replace('{d}"', '{d}[B when big]"') + least).options("demo").options["big"] == ["no"]
    assert not crate.diff(family(rules.replace("Too large", "Too big"))).changed


def test_a_long_sum_is_counted_and_ranked_without_a_table_of_all_sums():
    modules = {"N": (0, 0), "A": (25, 1105), "B": (61, 899), "C": (140, 3333), "D": (203, 4567), "E": (260, 7001)}
    rows = ", ".join(f"[{name}, {watts / 10}, {cents / 100}]" for name, (watts, cents) in modules.items())
    rack = family(
        """
        table modules from "m.yaml"
        for each slot in 1 to 14
            option module "Slot {slot}": values of modules.module
            let watts = modules[module].power
            let cost = modules[module].price
        end
        rule supply "Too much." source "Made up" require sum(watts) <= 90 W
        fact price "Price" = sum(cost)
        """,
        {"m.yaml": f"modules:\n  source: Made up\n  columns: [module, power in W, price in EUR]\n  rows: [{rows}]"},
    )
    ways = {(0, 0): 1}
    for _ in range(14):
        steps = sorted(((w + more[0], c + more[1]), n) for (w, c), n in ways.items() for more in modules.values())
        ways = {key: sum(n for _, n in same) for key, same in groupby(steps, lambda each: each[0]) if key[0] <= 900}
    assert rack.count(where="price <= 200 EUR") == sum(n for (_, cents), n in ways.items() if cents <= 20000)
    greatest = rack.options("demo", facts=["price"], explain=False).figures["price"].greatest
    assert greatest.value == max(cents for _, cents in ways) / 100


# Made to measure

SASH = """
    option width "Width": made to measure in mm
    option height "Height": made to measure in mm
    option frame "Frame": W as wood, S as steel, X as slim
    code "S{width}x{height}-{frame}"
    rule least "At least 400 mm." source "Made up" require width >= 400 mm and height >= 400 mm
    rule area "At most 3 m²." source "Made up" when frame is not steel require width * height <= 3 m²
    rule slim "A slim frame has 0.1 m² at most." source "Made up" when frame is slim require width * height <= 0.1 m²
"""


def test_the_limits_of_a_made_to_measure_value_are_found():
    sashes = family(SASH)
    assert sashes.options("demo", {"frame": "W"}).ranges == {"width": [("400", "7500")], "height": [("400", "7500")]}
    assert sashes.options("demo", {"frame": "W", "width": 2400}).ranges["height"] == [("400", "1250")]
    assert sashes.options("demo", {"width": 2400}).ranges["height"] == [("400", None)]


def test_nothing_impossible_is_on_request():
    sashes = family(SASH)
    assert list(sashes.enumerate(include_on_request=True)) == ["S<width>x<height>-W", "S<width>x<height>-S"]
    why = sashes.why("demo", "frame", "X")
    assert (why.possible, {each.rule for each in why.rules}) == (False, {"least", "slim"})
    assert sashes.options("demo", {"width": 8000}).on_request["frame"] == ["S"]
    assert "dead-value" in finding_codes(SASH)
    found = family(SASH.replace("<= 0.1 m²", "<= 1 m²")).diff(sashes).families["demo"]
    assert found.on_request_removed == 1


@pytest.mark.parametrize("seed", slow_after(2, range(len(CONDITIONS))))
def test_no_size_that_can_be_ordered_lies_outside_the_limits(seed, monkeypatch):
    monkeypatch.setattr("configurator.engine.boxes.measures.MAX_BOXES", 200_000)
    rules = SHORT.replace("-4, -2 to 20 mm, 23 to 35 mm step 3 mm", "made to measure in mm")
    rules = rules.replace("0.5 to 29 mm step 1.5 mm", "made to measure in mm")
    limits = "w between 1 mm and 30 mm and h between 2 mm and 28 mm"
    rules += f'rule r "No." source "-" require {limits} and ({CONDITIONS[seed]})'
    catalogue = family(rules, TABLES)
    for kind in "AC":
        found = catalogue.options("demo", {"kind": kind, "lip": "none"}, explain=False)
        for w, h in product(range(1, 31), range(2, 29, 2)):
            if catalogue.validate(f"P{kind}/{w}/{h}", suggest=False).status == "on_request":
                assert found.status == "on_request"
                for name, size in (("w", w), ("h", h)):
                    assert any(
                        float(low) <= size <= float(high) for low, high in found.ranges.get(name, [(size, size)])
                    )


def test_a_made_to_measure_value_limits_a_long_range():
    panels = family("""
        option width "Width": 300 to 3000 mm
        option height "Height": made to measure in mm
        rule area "At most 2 m²." source "Made up" require width * height <= 2 m²
        rule least "At least 1 m high." source "Made up" require height >= 1 m
    """)
    assert panels.options("demo").ranges == {"width": [("300", "2000")], "height": [("1000", "6666.666")]}
    assert panels.options("demo", {"height": 1600}).ranges["width"] == [("300", "1250")]
    assert panels.count(include_on_request=True) == 1701
    assert {each.rule for each in panels.why("demo", "width", 2001).rules} == {"area", "least"}


def test_ranges_that_hang_from_another_are_counted_as_weights(monkeypatch):
    monkeypatch.setattr(search, "MAX_BOXES", 1_000_000)
    doors = family("""
        option width "Width": 400 to 1500 mm
        option height "Height": 500 to 2600 mm
        option handle "Handle": "" as none, 200 to 1800 mm
        option bar "Bar": 100 to 900 mm
        rule area "No." source "Made up" require width * height <= 2 m²
        rule shape "No." source "Made up" require width <= 2 * height
        rule grip "No." source "Made up" when handle is given require handle <= height - 250 mm and width >= 600 mm
        rule span "No." source "Made up" require 2 * bar <= width
    """)
    expected = 0
    for width in range(400, 1501):
        fitting = range(max(500, -(-width // 2)), min(2600, 2_000_000 // width) + 1)
        handles = sum(min(1800, height - 250) - 199 for height in fitting) if width >= 600 else 0
        expected += (len(fitting) + handles) * (min(900, width // 2) - 99)
    assert doors.count() == expected


def test_the_commands_show_runs_and_refuse_a_bad_order(tmp_path):
    root = write(tmp_path, {"rules/demo.rules": 'language 1\nfamily demo "Demo"\n' + PANE})
    shown = run("options", "demo", "--set", "width=2000", "--set", "glass=L", "--with", "price", cwd=root).out
    assert "  open:        500 to 899, 950 to 1500 mm\n" in shown
    assert "  ruled out:   1501 to 2400 mm, by width=2000 and the rule area\n" in shown
    assert "  greatest:    205.00 EUR, for P2000x1500-L\n" in shown
    for flags, words in [
        (["--sort", "glass"], "glass is not a number"),
        (["--sort", "prise"], "Did you mean price?"),
        (["--descending"], "needs a figure"),
        (["--sort", "price"], "past the limit of 5000000 for sorting"),
    ]:
        done = run("enumerate", *flags, cwd=root)
        assert (done.returncode, done.out, words in done.err) == (2, "", True), done.err


def test_threads_may_share_the_boxes():
    def ask(catalogue, width):
        found = catalogue.options("demo", {"width": width, "glass": "L"}, reasons_for=["glass"], alternatives=True)
        why = catalogue.why("demo", "height", 2400, {"width": width})
        return found.ranges, found.count, why, catalogue.validate(f"P{width}x2400-L").suggestions

    widths, alone, shared = range(1300, 2600, 100), family(PANE), family(PANE)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(partial(ask, shared), widths)) == [ask(alone, width) for width in widths]


def test_the_workbench_checks_drafts_of_long_ranges():
    checker = IncrementalChecker()
    length = 'option length "Length": 1 to 900000000 mm code "C{length}" '
    drafts = [PANE, PANE.replace("<= 3 m²", "<= 0.1 m²"), length, length + 'rule r "No." source "-" require 1 > 2']
    found = [[each.code for each in checker.checked(files_of(rules)).findings] for rules in drafts]
    assert found == list(map(finding_codes, drafts))
    assert (found[0], found[-1]) == ([], ["no-variants"])
