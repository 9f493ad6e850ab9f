"""Data sheets and selection. Expected values are worked out here from the catalogues' figures."""

from math import pi, sqrt

import pytest

from configurator import ConfiguratorError


def data(shipped, code, **given):
    return {name: figure.value for name, figure in shipped.show(code, given).data.items()}


def checks(sheet):
    return {check.name: check for check in sheet.checks}


def first(shipped, family, **given):
    return shipped.select(given, family).candidates[0].code


@pytest.mark.parametrize(
    ("code", "nominal", "transmittable", "speed", "remark"),
    [
        ("2/931.311/Ød20/Ød25", 100, 100, 9500, "Limited by the nominal torque"),
        ("3/931.343/Ød16/Ød30", 200, 140, 9000, "needs its own calculation"),
        ("3/932.333/Ød26/Ød30", 200, 167, 4000, "An estimate"),
        ("14/940.611.A/Ød14/Ød14", 16, 16, 28000, "nominal torque"),
        ("14-32/940.611.P/Ød13/Ød11", 16, 10.5, 28000, "clamping torque of hub 1"),
        ("28/940.002.A/Ød20/Ød25/keyway", 160, 83, 5600, "needs its own calculation"),
        ("24/940.040.A/Ød25/Ød28", 60, 60, 7000, "nominal torque"),
        ("40/951.003/Ød30/Ød40/Hs1800/ns1500", 450, 450, None, "needs its own calculation"),
        ("GSP 30 MF 13 + GSP 30 S + GSP 30 MF 24", 35, 27.1, 8700, "An estimate"),
        ("GSP 30 M + GSP 30 S + GSP 30 MF 24", 35, None, 8700, ""),
        ("24/940.011.P/Ød15/Ød20", 60, None, 15500, ""),
    ],
)
def test_torques_and_speed(shipped, code, nominal, transmittable, speed, remark):
    sheet = shipped.show(code).data
    assert [sheet[name].value for name in ("nominal_torque", "transmittable_torque", "max_speed")] == [
        nominal,
        transmittable,
        speed,
    ]
    assert remark in " ".join(sheet["transmittable_torque"].remarks)
    assert all(figure.source for figure in sheet.values() if figure.value is not None)


def test_derived_figures(shipped):
    sleeve = data(shipped, "40/951.003/Ød30/Ød40/Hs1800/ns1500")
    assert sleeve["torsional_stiffness"] == pytest.approx(1 / (2 / 301e3 + (1800 - 2 * 8.4) / 71e6))
    assert sleeve["permitted_radial"] == pytest.approx((1800 - 8.4) * 0.0174)
    assert sleeve["weight"] == pytest.approx(2 * 1.02 + 2 * 0.15 + 6.82 + 0.8 * 6.51)
    assert [data(shipped, "40/950.000/Ød30/Ød40")[name] for name in ("permitted_axial", "permitted_radial")] == [
        0.75,
        0,
    ]
    split = data(shipped, "14/940.033.A/Ød15/Ød16")
    assert [split[name] for name in ("screw1", "screw_torque1", "screw2", "screw_torque2")] == ["M3", 1.4, "M4", 3]


def test_the_atex_category(shipped):
    categories = [
        data(shipped, f"24/940.0{rest}").get("atex_category")
        for rest in ("22.A/20/20/ATEX", "00.A/20/20/keyway/ATEX", "02.A/20/20/ATEX", "22.A/20/20")
    ]
    assert categories == ["2G, 2D and M2", "2G, 2D and M2", "3G and 3D", None]


def test_an_invalid_code_has_no_figures(shipped):
    sheet = shipped.show("2/931.311/Ød20/Ød26")
    assert (sheet.status, sheet.data, sheet.suggestions[0]) == ("invalid", {}, "2/931.333/Ød20/Ød26")


@pytest.mark.parametrize(
    ("family", "choices"),
    [
        ("servoplus", {"size": 30}),
        pytest.param("roba-es", {"size": 24, "build": 0, "element": 0, "bore2": 25}, marks=pytest.mark.slow),
    ],
    ids=["servoplus", "roba-es"],
)
def test_a_filter_on_a_figure_agrees_with_the_data_sheets(shipped, family, choices):
    wanted = [
        code for code in shipped.enumerate(family, choices) if (data(shipped, code)["transmittable_torque"] or 0) >= 34
    ]
    assert list(shipped.enumerate(family, choices, where="transmittable_torque >= 34 Nm")) == wanted
    assert shipped.count(family, choices, where="transmittable_torque >= 0.034 kNm") == len(wanted) > 0


@pytest.mark.parametrize(
    ("where", "said"),
    [
        ("weight > 3", "Write 3 kg"),
        ("wieght > 3 kg", "Did you mean weight"),
        ("weight => 3 kg", "Write >= instead"),
        ("twist < 1°", "inputs"),
        ("weight >", "stops too early"),
    ],
)
def test_a_wrong_filter_says_why(shipped, where, said):
    with pytest.raises(ConfiguratorError, match=said):
        shipped.count("roba-dx", where=where)


def test_the_grip_decides(shipped):
    # 55 Nm * 1.5 = 82.5 Nm. Size 2 is rated 100 Nm, but grips with 75 Nm at Ø20 and 84 Nm at Ø22.
    assert first(shipped, "smartflex", shaft1=22, shaft2=25, torque=55) == "2/932.333/Ød22/Ød25"
    assert first(shipped, "smartflex", shaft1=20, shaft2=25, torque=55) == "3/932.333/Ød20/Ød25"


def test_the_speed_decides(shipped):
    # In size 19, clamping hubs may run at 9300 rpm, key hubs at 14000 and shrink disk hubs at 21000.
    drive = {"shaft1": 18, "shaft2": 20, "torque": 15}
    assert first(shipped, "roba-es", **drive, speed=9300) == "19/940.000.A/Ød18/Ød20"
    assert first(shipped, "roba-es", **drive, speed=15000) == "19/940.011.A/Ød18/Ød20"


def test_atex_decides(shipped):
    # Ø30 fits a clamping hub of size 24, but for ATEX that ends at Ø28, as do the other permitted hubs.
    drive = {"shaft1": 30, "shaft2": 30, "torque": 30}
    assert first(shipped, "roba-es", **drive) == "24/940.000.A/Ød30/Ød30"
    found = shipped.select(drive | {"atex_zone": 2}).candidates
    assert found[0].code == "28/940.000.A/Ød30/Ød30/ATEX"
    assert all(code.endswith("/ATEX") for each in found for code in (each.code, *each.alternatives))
    assert shipped.select(drive | {"atex_zone": 0}).candidates == ()


def test_special_hubs_need_their_shaft_and_either_side_is_tried(shipped):
    drive = {"shaft1": 20, "shaft2": 25, "torque": 30}
    assert all(each.values["hub1"] != "4" for each in shipped.select(drive, "roba-es", per_family=None).candidates)
    (found,) = shipped.select(drive | {"shaft_form2": "hollow"}).candidates
    assert (found.code, found.sides_swapped) == ("24/940.040.A/Ød25/Ød20", True)
    tapered = shipped.select(
        {"shaft1": 16, "shaft_form1": "tapered", "shaft2": 20, "peak_torque": 20}, "smartflex"
    ).candidates[0]
    assert (tapered.code, checks(tapered)["shaft-connection"].missing) == (
        "1/932.343/Ød20/Ød16",
        ("connection_torque1",),
    )


@pytest.mark.parametrize(
    ("code", "gap"),
    [
        ("40/950.000/30/30", 8.4),
        ("40/951.001/30/30", 30.8),
        ("40/951.002/30/30", 96),
        ("40/951.003/30/30/Hs900/ns1000", 900),
        ("28/940.000.A/25/25", 20),
        ("GSP 38 MF 20 + GSP 38 S + GSP 38 MF 20", 32),
    ],
)
def test_the_distance_between_the_shafts(shipped, code, gap):
    found = [checks(shipped.show(code, {"shaft_distance": gap + more}))["shaft-distance"] for more in (-1, 0, 1)]
    assert [each.status for each in found] == ["not_made", "passed", "failed"]


def test_no_distance_is_passed_that_the_documents_do_not_give(shipped):
    for code in ("24/942.000.A/20/20", "2/931.333/20/20", "2/932.333/20/20"):
        assert checks(shipped.show(code, {"shaft_distance": 18}))["shaft-distance"].status == "not_made"


def test_shafts_that_are_far_apart_are_pointed_to_a_sleeve(shipped):
    found = shipped.select({"shaft1": 25, "shaft2": 25, "peak_torque": 100, "shaft_distance": 500})
    assert found.candidates == ()
    assert "longer-sleeve" in {note.rule for each in found.closest for note in each.notes}


def test_a_machine_or_driver_that_a_maker_does_not_list_is_asked_about(shipped):
    def missing(code, **job):
        return checks(shipped.show(code, job))["torque-with-factors"].missing

    job = {"peak_torque": 20, "misalignment_factor": 1, "machine": "packaging_machine"}
    assert missing("2/931.311/20/20", **job) == ()
    assert missing("2/931.311/20/20", **job, driver="water_turbine") == ("application_factor",)
    assert missing("16/951.001/25/25", torque=120, machine="rotary_furnace") == ("load_class",)
    assert missing("16/951.001/25/25", torque=120, machine="rotary_furnace", load_class="II") == ()


def test_a_conical_bore_has_no_clamping_torque(shipped):
    assert data(shipped, "GSP 30 MF 16/conical + GSP 30 S + GSP 30 MF 24")["transmittable_torque"] is None


def test_the_working_of_a_check(shipped):
    given = {
        "peak_torque": 84,
        "application_factor": 1.7,
        "misalignment_factor": "1,3",
        "driver_inertia": "100 kgcm²",
        "load_inertia": 0.008,
    }
    sheet = shipped.show("3/931.311/Ød28/Ød28", given)
    check = checks(sheet)["torque-with-factors"]
    assert (check.status, check.numbers, check.margin) == (
        "passed",
        "200 Nm >= 185.64 Nm",
        round((200 / 185.64 - 1) * 100, 1),
    )
    assert "84 Nm * 1.7 * 1.3 * 1 = 185.64 Nm" in check.calculations[-1]
    assert sheet.assumed["temperature"] == "20 °C"
    assert sheet.data["natural_frequency"].value == pytest.approx(sqrt(53000 * (1 / 0.010376 + 1 / 0.008376)) / 2 / pi)
    assert (checks(sheet)["speed"].status, checks(sheet)["speed"].missing, checks(sheet)["speed"].margin) == (
        "not_made",
        ("speed",),
        None,
    )


def test_a_factor_is_neither_invented_nor_extrapolated(shipped):
    hot = checks(shipped.show("16/951.001/Ød25/Ød25", {"torque": 50, "machine": "fan", "temperature": 151}))
    assert (hot["torque-with-factors"].status, hot["torque-with-factors"].missing) == (
        "not_made",
        ("disk_temperature_factor",),
    )
    given = {"torque": 10, "peak_torque": 20, "driver_inertia": 1, "load_inertia": 1, "impacts": "light"}
    impacts = [
        checks(shipped.show("24/940.000.A/Ød20/Ød25", given | {"starts_per_hour": starts}))["impacts"]
        for starts in (1000, 1001)
    ]
    assert [each.status for each in impacts] == ["passed", "not_made"]
    assert impacts[0].margin == round((120 / (20 * 0.5 * 1.2 * 1.8 + 10) - 1) * 100, 1)
    assert "no figure for starts 1001" in impacts[1].reason


def test_fully_checked_candidates_rank_first_and_then_the_smallest(shipped):
    aligned = {f"{way}_misalignment": 0 for way in ("axial", "radial", "angular")}
    found = shipped.select({"shaft1": 20, "shaft2": 25, "peak_torque": 40, "speed": 3000, **aligned}).candidates
    assert [(each.code, each.fully_checked) for each in found[:5]] == [
        ("GSP 38 MF 20 + GSP 38 S + GSP 38 MF 25", True),
        ("2/932.333/Ød20/Ød25", True),
        ("GSP 45 MF 20 + GSP 45 S + GSP 45 MF 25", True),
        ("3/932.333/Ød20/Ød25", True),
        ("1/931.333/Ød20/Ød25", False),
    ]
    assert all(
        shipped.validate(each.code).status == "valid" and each.data["transmittable_torque"].value >= 40
        for each in found
    )


def test_without_shafts_the_size_is_still_found(shipped):
    found = shipped.select({"power": "13kW", "speed": "1450 1/min", "machine": "piston pump"}, "roba-ds").candidates[0]
    assert (found.values["size"], checks(found)["bore-fits"].status) == ("16", "not_made")


def test_when_nothing_fits_it_says_what_is_in_the_way(shipped):
    found = shipped.select({"shaft1": 50, "shaft2": 55, "torque": 1700})
    assert (found.candidates, found.closest[0].values["size"]) == ((), "160")
    assert checks(found.closest[0])["torque-with-factors"].numbers == "1600 Nm >= (1870 Nm to 3230 Nm)"
    assert "45 mm, not 50 mm" in found.obstacles["servoplus"]


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"torque": -5}, "torque must be above 0 Nm"),
        ({"speed": 0}, "speed must be above 0 rpm"),
        ({"torque": "5 kW"}, "kW is not a unit for that"),
        ({"torque": "5 mNm"}, "mNm is not a unit for that"),
        ({"torque": "nan"}, "nan was given"),
        ({"torque": "1e999"}, "not a unit"),
        ({"speed": "1.450"}, "could mean 1450 rpm or 1.45 rpm"),
        ({"tourque": 5}, "Did you mean torque"),
        ({"machine": "piston"}, "Did you mean piston_pump"),
    ],
)
def test_a_wrong_input_is_an_error(shipped, given, said):
    with pytest.raises(ConfiguratorError, match=said):
        shipped.select(given)
