"""The shipped families against the makers' documents. Expected values were read from those, not from catalog/."""

import pytest
from support import PROJECT, rules_broken, slow_after

import configurator
from catalog import nested_loops
from configurator.compiler.roots import Root
from configurator.files.roots import read_root

COUNTS = {
    "roba-dx": 2538,
    "smartflex": 2263,
    "roba-ds": 26685,
    "roba-es": 815616,
    "servoplus-parts": 102,
    "servoplus": 2019,
}


def test_counts(shipped):
    assert shipped.counts() == COUNTS


@pytest.mark.parametrize("family", COUNTS)
def test_printed_codes_are_read_by_the_fast_path(shipped, family):
    assert shipped._library.runtime(family).canonical


@pytest.mark.slow
def test_roba_es_is_what_plain_loops_give_in_the_same_order(shipped):
    assert list(shipped.enumerate("roba-es")) == list(nested_loops.codes())


@pytest.mark.parametrize("family", slow_after(5, sorted(COUNTS, key=COUNTS.get)))
def test_every_listed_code_is_valid_and_canonical(shipped, family):
    codes = list(shipped.enumerate(family))
    assert len(set(codes)) == COUNTS[family]
    assert {(each.status, each.family, each.code == each.input) for each in map(shipped.validate, codes)} == {
        ("valid", family, True)
    }


@pytest.mark.slow
def test_no_other_code_is_valid(shipped):
    tried = [
        f"{size}/93{line}.{kind}/Ød{a}/Ød{b}"
        for size in range(7)
        for line in "12"
        for kind in (311, 333, 343, 433, 443)
        for a in range(7, 88)
        for b in (9, 16, 20, 30, 42)
    ]
    listed = {*shipped.enumerate("roba-dx"), *shipped.enumerate("smartflex")}
    assert {code for code in tried if shipped.validate(code, suggest=False).status == "valid"} == listed.intersection(
        tried
    )


def test_it_checks_clean_and_every_rule_has_an_example(shipped):
    assert configurator.check(PROJECT) == []
    report = shipped.test()
    assert [each for each in report.examples if not each.passed] == []
    assert report.untested == ()


@pytest.mark.parametrize(
    ("template", "statuses"),
    [
        (
            "2/931.311/Ød{}/Ød20",
            {14: "invalid", 14.99: "invalid", 15: "valid", 19.05: "on_request", 25: "valid", 25.01: "invalid"},
        ),
        ("3/931.343/Ød{}/Ød30", {15: "invalid", 16: "valid", 16.5: "invalid"}),
        ("3/931.343/Ød16/Ød{}", {24: "invalid", 25: "valid", 42: "valid", 43: "invalid"}),
        ("{}/932.433/Ød16/Ød16", {0: "invalid", 1: "valid", 6: "invalid"}),
        ("2/932.333/Ød{}/Ød20", {15: "invalid", 16: "valid", 23: "on_request", 36: "valid", 37: "invalid"}),
        ("{}/932.443/Ød18/Ød16", {0: "invalid", 1: "on_request", 2: "on_request", 3: "invalid"}),
        ("16/951.111/Ød{}/Ød30", {29: "invalid", 30: "valid", 45: "valid", 46: "invalid"}),
        ("40/951.003/Ød30/Ød40/Hs1800/ns{}", {0: "invalid", 2000: "on_request", 2001: "invalid"}),
        ("40/951.003/Ød30/Ød40/Hs{}/ns3000", {0: "invalid", 1799: "on_request", 1800: "invalid"}),
        ("40/951.00{}/Ød30/Ød40/Hs1800/ns3000", {2: "invalid", 4: "on_request", 5: "on_request"}),
        ("40/951.003/Ød30/Ød40{}", {"": "invalid", "/Hs1800": "invalid", "/ns1500": "invalid"}),
        ("48/943.000.F/Ød40/Ød40/Hs2375/ns{}", {1500: "on_request", 1501: "invalid"}),
        ("24/940.000.A/Ød20/Ød{}/ATEX", {28: "valid", 29: "invalid"}),
        ("24/940.011.A/Ød20/Ød{}/keyway", {22: "valid", 23: "invalid"}),
        ("24/940.011.P/Ød{}/Ød20", {14: "invalid", 15: "on_request", 16: "valid"}),
        ("38/940.011.P/Ød{}/Ød30", {19: "invalid", 21: "on_request", 22: "valid"}),
        ("24/940.055.A/Ød{}/Ød20", {28: "valid", 29: "on_request", 32: "on_request", 33: "invalid"}),
        (
            "24/940.0{}.A/Ød25/Ød25",
            {"40": "valid", "04": "on_request", "21": "on_request", "35": "on_request", "06": "invalid"},
        ),
        ("24/940.0{}.A/Ød20/Ød20/keyway", {"02": "valid", "22": "invalid", "33": "on_request", "55": "on_request"}),
        ("24/940.0{}.A/Ød25/Ød25/keyway", {"40": "on_request", "44": "invalid"}),
        ("24/94{}.000.A/Ød20/Ød20/ATEX", {0: "valid", 1: "invalid", 2: "on_request"}),
        ("{}/940.722.F/Ød40/Ød40", {48: "on_request", 55: "invalid"}),
        ("{}/940.011.P/Ød10/Ød10", {14: "invalid", "14-32": "valid", 19: "valid"}),
        ("24-50/940.011.P/Ød20/Ød20{}", {"": "valid", "/keyway": "on_request", "/ATEX": "on_request"}),
        ("24/940.001.A/Ød20{}/Ød20H7", {"F7": "valid", "H7": "on_request"}),
        ("24/940.011.P/Ød20{}/Ød20", {"H6": "valid", "H7": "on_request"}),
        ("24/940.040.A/Ød25{}/Ød20", {"h7": "valid", "F7": "on_request"}),
        (
            "GSP 38 MF {}",
            {3: "on_request", 13: "on_request", 17: "on_request", 18: "valid", 38: "valid", 39: "invalid"},
        ),
        (
            "GSP 30 {}",
            {
                "M": "valid",
                "M 20": "invalid",
                "MF": "invalid",
                "MF 20 F7": "valid",
                "MF 20 H7": "on_request",
                "S F7": "invalid",
            },
        ),
        ("GSP 30 MF {}", {"16/conical": "on_request", "20/bushing": "on_request", "31/conical": "invalid"}),
        ("GSP 30 {}/conical", {"M": "invalid", "S": "invalid"}),
        (
            "16/951.001/Ød25/Ød25/{}",
            {"pilot-bored": "on_request", "stainless": "on_request", "rustproof": "on_request"},
        ),
        ("{}/ATEX", {"2/932.333/Ød20/Ød20": "invalid", "16/951.001/Ød25/Ød25": "on_request", "GSP 30 S": "invalid"}),
    ],
)
def test_both_sides_of_an_edge(shipped, template, statuses):
    assert {value: shipped.validate(template.format(value)).status for value in statuses} == statuses


def test_a_refusal_names_every_broken_rule_with_its_numbers(shipped):
    verdict = shipped.validate("24/940.703.A/Ød33/Ød9/ATEX")
    assert rules_broken(verdict) == [
        "atex-element",
        "bore-range",
        "atex-bore",
        "bore-range",
        "atex-hub",
        "element-placeholder",
        "hub-pair",
    ]
    reason = verdict.reasons[3]
    assert "split clamping hub of size 24 takes 10 mm to 32 mm, not 9 mm" in reason.message
    assert reason.source == "ROBA-ES manual, Table 6"
    assert "rule bore-range" in (PROJECT / reason.file).read_text("utf-8").split("\n")[reason.line - 1]


def test_a_small_bore_is_valid_with_a_note(shipped):
    assert [note.rule for note in shipped.validate("2/931.311/Ød18/Ød25").notes] == ["reduced-torque"]
    assert shipped.validate("2/931.311/Ød19/Ød25").notes == ()


# For each table: its number of rows (of figures, in a matrix), a key, and the last cell of that row.
TABLES = {
    "roba-dx": {
        "technical_data": (6, "size 5", "135 N/mm"),
        "bores": (13, "hub clamping hub, size 3", "42 mm"),
        "dimensions": (6, "size 5", "M8"),
        "screws": (12, "hub clamping hub, size 4", "6 mm"),
        "load_numbers": (40, "machine reciprocating_compressor", "2.5"),
        "masses": (13, "type 343, size 3", "1.51 kg"),
        "misalignments": (6, "size 0", "1.5°"),
    },
    "smartflex": {
        "technical_data": (6, "size 4", "118 mm"),
        "bellows_data": (11, "bellows short, size 5", "380000 Nm/rad"),
        "builds": (13, "type 433, size 3", "0.876 kg"),
        "clamping_torques": (8 + 9 + 11 + 16 + 13 + 13, "size 4, bore 36 mm", "290 Nm"),
        "preferred_bores": (10 + 12 + 15 + 19 + 13 + 13, "size 5, bore 85 mm", "85 mm"),
        "temperature_factors": (4, "temperature 100 °C", "1.2"),
        "service_factors": (3, "load impact", "4"),
    },
    "roba-ds": {
        "technical_data": (6, "size 64", "876 Nm/rad"),
        "hub_data": (12, "hubs large_key, size 160", "7.23 kg"),
        "misalignments": (6, "size 160", "2.2 mm"),
        "dimensions": (6, "size 64", "9.6 mm"),
        "part_inertias": (30, "part sleeve 1, size 100", "0.0061 kgm²"),
        "part_weights": (30, "part connecting plate, size 40", "0.68 kg"),
        "critical_speeds": (1, "size 40, middle sleeve_s", "2000 rpm"),
        "load_classes": (44, "machine piston_pump", "III"),
        "service_factors": (12, "driver piston_engine_4_up, load class iii", "2.2"),
    },
    "servoplus": {
        "technical_data": (5, "size 45", "0.924 kg"),
        "dimensions": (5, "size 45", "3.8 Nm"),
        "clamping_torques": (11 + 11 + 12 + 10 + 11, "size 38, bore 18 mm", "74.6 Nm"),
        "service_factors": (3, "load uneven", "2"),
    },
    "roba-es": {
        "clamping_hubs": (9, "size 28", "35 mm"),
        "clamping_torques": (10 + 11 + 10 + 10 + 12 + 10 + 9 + 13 + 15, "size 65, bore 72 mm", "1032 Nm"),
        "shrink_hubs_p": (7, "size 24-50", "6 Nm"),
        "shrink_torques_p": (8 + 6 + 10 + 8 + 9 + 10 + 11, "size 14-32, bore 12 mm", "10.5 Nm"),
        "shrink_hubs_f": (4, "size 55", "58 Nm"),
        "shrink_torques_f": (10 + 11 + 13 + 13, "size 48, bore 60 mm", "1840 Nm"),
        "shrink_hubs_a": (5, "size 14", "1.3 Nm"),
        "shrink_torques_a": (8 + 10 + 10 + 10 + 12, "size 14, bore 10 mm", "19 Nm"),
        "key_hubs": (9, "size 28", "4.1 Nm"),
        "split_hubs": (9, "size 42", "48 Nm"),
        "split_torques": (8 + 14 + 15 + 14 + 14 + 13 + 15 + 13 + 15, "size 14, bore 16 mm", "15.5 Nm"),
        "expansion_hubs": (4, "size 19", "10.1 Nm"),
        "expansion_torques": (4, "size 28, bore 35 mm", "188 Nm"),
        "compact_hubs": (5, "size 38", "48 Nm"),
        "compact_torques": (11 + 14 + 13 + 14 + 17, "size 28, bore 36 mm", "150 Nm"),
        "large_bore_screws": (4, "hub split, size 14", "3 Nm"),
        "keyway_bores": (18, "hub shrink_disk, size 65", "63 mm"),
        "standard_pairs": (10, "hub1 expansion, hub2 clamping", "clamping"),
        "nominal_torques": (54, "size 24-50, element shore_98a", "43 Nm"),
        "peak_torques": (54, "size 48, element shore_72d", "1700 Nm"),
        "axial_misalignments": (30, "size 65, build sleeve", "5.2 mm"),
        "radial_misalignments": (54 + 42, "build double, size 55, element shore_92a", "0.48 mm"),
        "angular_misalignments": (54, "size 28, element shore_80a", "1.3°"),
        "static_stiffnesses": (54, "size 55, element shore_64d", "56300 Nm/rad"),
        "dynamic_stiffnesses": (54, "size 19, element shore_72d", "3200 Nm/rad"),
        "sleeve_stiffnesses": (9, "size 42", "109660000 Nm mm/rad"),
        "radial_stiffnesses": (54, "size 65, element shore_98a", "13120 N/mm"),
        "temperatures": (5, "element shore_64d", "140 °C"),
        "distances": (12, "size 65", "35 mm"),
        "critical_speeds": (2, "size 48", "1500 rpm"),
        "start_factors": (6, "starts 400", "1.4"),
        "temperature_factors": (5, "temperature 90 °C", "2"),
        "impact_factors": (3, "impacts medium", "1.6"),
        "atex_ambient": (3, "temperature class T5", "60 °C"),
    },
}


@pytest.mark.parametrize("family", TABLES)
def test_each_table_has_its_source_shape_and_spot_value(family):
    found = {}
    for name, table in Root.open(read_root(PROJECT)).family(family).tables.items():
        assert table.source
        key = TABLES[family][name][1]
        (row,) = [row for row in table.rows if table.describe(row).lower() == key.lower()]
        found[name] = (len(table.rows), key, [*table.keys.values(), *table.columns.values()][-1].show(row[-1]))
    assert found == TABLES[family]
