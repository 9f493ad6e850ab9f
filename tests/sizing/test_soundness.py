"""No unknown input and no given fact lets a variant through that is too weak."""

import random
from itertools import islice

import pytest
from support import family, run, slow_after

from configurator.model.bounds import BoundsEvaluator, Missingness, limits_of
from configurator.model.evaluate import evaluate as work_out
from configurator.model.intervals import Interval
from configurator.model.values import Missing, is_missing

FAMILIES = ["roba-dx", "roba-ds", "servoplus", "smartflex", "roba-es"]
# Each from the easiest job to the hardest.
HARDER = {
    "torque": [2, 20, 45, 90, 180, 400],
    "power": [0.2, 3, 20, 900],
    "peak_torque": [5, 40, 95, 250, 600],
    "peak_factor": [1, 2, 5],
    "load_peak_torque": [0, 30, 120, 500],
    "alternating_torque": [0, 5, 40, 200],
    "load_alternating_torque": [0, 5, 40],
    "temperature": [20, 50, 51, 85, 110, 115, 150, 151, 200, 260],
    "axial_misalignment": [0, 0.1, 0.24, 0.25, 0.3, 0.6, 2],
    "radial_misalignment": [0, 0.03, 0.1, 0.4],
    "angular_misalignment": [0, 0.3, 0.6, 1.5],
    "starts_per_hour": [0, 1, 2, 100, 900, 1000, 1001, 5000],
    "impacts": ["none", "light", "medium", "heavy"],
    "load": ["even", "uneven", "impact"],
    "machine": ["machine_tool", "piston_pump", "press", "crusher"],
    "driver": ["electric_motor", "piston_engine_4_up", "piston_engine_1_to_3"],
    "max_twist": [5, 0.5, 0.05, 0.001],
    "reversing": ["no", "yes"],
}
OTHERS = {
    "speed": [1, 100, 1500, 6000, 12000, 40000],
    "driver_inertia": [1e-6, 0.001, 0.05, 100],
    "load_inertia": [1e-6, 0.001, 0.05, 100],
}
INPUTS = HARDER | OTHERS
ALIGNED = {"axial_misalignment": 0, "radial_misalignment": 0, "angular_misalignment": 0}


def drawn_cases(shipped, name, number):
    chance = random.Random(name)
    every = list(islice(shipped.enumerate(name), 0, None, 97 if name == "roba-es" else 7))
    codes = [code for code in every if " M " not in f"{code} "]
    for _ in range(number):
        given = {each: chance.choice(INPUTS[each][:3]) for each in chance.sample(list(INPUTS), chance.randint(2, 8))}
        yield chance.choice(codes), given, chance


def admits(shipped, code, given):
    return all(check.status != "failed" for check in shipped.show(code, given).checks)


@pytest.mark.parametrize("name", slow_after(1, FAMILIES))
def test_a_harder_job_never_admits_more(shipped, name):
    turning_points = 0
    for code, given, chance in drawn_cases(shipped, name, 60):
        harder = chance.choice(list(HARDER))
        admitted = [admits(shipped, code, given | {harder: value}) for value in HARDER[harder]]
        assert admitted == sorted(admitted, reverse=True), (code, given, harder)
        turning_points += len(set(admitted)) > 1
    assert turning_points > 5


@pytest.mark.slow
@pytest.mark.parametrize("name", FAMILIES)
def test_leaving_out_an_input_admits_nothing_that_every_value_refuses(shipped, name):
    refusals = 0
    # The least that can be given stands for all that is easier than the lists.
    least = {"torque": 1e-9, "power": 1e-9, "peak_torque": 1e-9, "max_twist": 360}
    for code, given, chance in drawn_cases(shipped, name, 70):
        given |= {"torque": chance.choice(HARDER["torque"])}
        left_out = chance.choice([each for each in INPUTS if each not in ("speed", "machine")])
        rest = {each: value for each, value in given.items() if each != left_out}
        values = [*INPUTS[left_out], least.get(left_out, INPUTS[left_out][0])]
        if not any(admits(shipped, code, rest | {left_out: value}) for value in values):
            assert not admits(shipped, code, rest), (code, rest, left_out)
            refusals += 1
    assert refusals > 5


def test_a_power_that_no_permitted_speed_can_carry_needs_no_speed(shipped):
    # 9550 * 120 kW / 9500 rpm is 120.6 Nm, against 100 Nm.
    assert [admits(shipped, "2/931.311/20/25", {"power": power}) for power in (90, 120)] == [True, False]


FORMULAS = [
    "a + b * n",
    "(a - b) * (b - 3)",
    "a / b",
    "max(a, b) - min(a, n)",
    "abs(b) ^ 2 - b ^ 3",
    "sqrt(a) + round(b, 2)",
    "if a > 4 and mode is x then b else a * 2",
    "if mode is y or b < 0 then factors[next above a] else factors[interpolated at a + n]",
    "factors[up to a] - factors[from a + b]",
    "by_mode[mode] * a otherwise 7",
    "a ^ b",
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_the_bounds_hold_every_value(formula):
    rules = f"""
        table factors, by_mode from "t.yaml"
        option n "N": 1 to 3
        input a "A": number at least 1 at most 9
        input b "B": number at least -4 at most 5
        input mode "Mode": x, y, z
        fact result "Result" = {formula}
    """
    tables = "factors: {columns: [key in number, f in number], rows: [[2, 1], [5, 3], [8, 2]]}\n"
    tables += "by_mode: {columns: [mode, f in number], rows: [[x, 1], [y, -2]]}"
    demo = family(rules, {"t.yaml": tables})._library.runtime("demo").family
    inputs, result, chance = demo.sizing.all_inputs, demo.facts["result"].value, random.Random(formula)

    def drawn():
        return {"n": 2, "a": chance.randint(1, 9), "b": chance.randint(-4, 5), "mode": chance.choice("xyz")}

    for _ in range(30):
        known, names = drawn(), chance.sample(list(inputs), chance.randint(1, 3))
        values = known | {name: Missing(inputs=[name]) for name in names}
        bounds = BoundsEvaluator(values, inputs, {name: limits_of(inputs[name]) for name in names}, {}).of(result)
        for _ in range(20):
            value = work_out(result, known | {name: each for name, each in drawn().items() if name in names})
            assert bounds.lacks is not (Missingness.NEVER if is_missing(value) else Missingness.ALWAYS)
            assert is_missing(value) or Interval(*bounds.values).holds(value)


def statuses(shipped, code, **given):
    return {check.name: check.status for check in shipped.show(code, given).checks}


def test_an_unknown_factor_is_at_least_its_least(shipped):
    job = {"shaft1": 30, "shaft2": 30, "torque": 180, "speed": 1500, "machine": "crusher"}
    # 180 Nm * 1.9 is 342 Nm, past the 290 Nm of size 25.
    sizes = [shipped.select(job | {"temperature": t}, "roba-ds").candidates[0].values["size"] for t in (150, 200)]
    assert sizes == ["40", "40"]
    job = {"peak_torque": 95, "machine": "machine_tool", "axial_misalignment": 0.1}
    (check,) = [each for each in shipped.show("2/931.333/25/25", job).checks if each.status == "failed"]
    assert (check.numbers, check.missing, check.margin) == ("100 Nm >= (at least 161.5 Nm)", (), -38.1)


def test_an_unknown_that_cannot_matter_leaves_no_check_open(shipped):
    # Size 16 has 190 Nm, and the load classes give 1.1 to 1.9.
    found = [statuses(shipped, "16/951.001/25/25", torque=torque)["torque-with-factors"] for torque in (100, 101, 173)]
    assert found == ["passed", "not_made", "failed"]


def test_the_driven_sides_peak_counts_in_every_family(shipped):
    found = shipped.select({"peak_torque": 20, "load_peak_torque": 120}).candidates
    assert {each.family for each in found} >= set(FAMILIES) - {"servoplus"}
    for each in found:
        assert (each.data.get("permitted_peak_torque") or each.data["nominal_torque"]).value >= 120
        assert each.unused == ()


@pytest.mark.parametrize("name", slow_after(4, FAMILIES))
def test_a_twist_limit_counts_where_it_is_stated(shipped, name):
    first = shipped.select({"peak_torque": 10}, name).candidates[0]
    assert "twist" not in {check.name for check in first.checks}
    assert statuses(shipped, first.code, peak_torque=10, max_twist=0.001)["twist"] == "failed"


@pytest.mark.parametrize(
    "fact", [{"reversing": "yes"}, {"alternating_torque": 5}, {"starts_per_hour": 60}, {"few_peaks": "no"}]
)
def test_the_start_up_allowance_is_for_one_direction_and_few_cycles(shipped, fact):
    jobs = ({"reversing": "no", "few_peaks": "yes"}, {}, {"machine": "passenger_elevator"}, fact)
    found = [statuses(shipped, "16/951.001/25/25", peak_torque=280, **more)["start-up-torque"] for more in jobs]
    assert found == ["passed", "not_made", "not_made", "failed"]


def lacking(shipped, code, **given):
    return {check.name: check.missing for check in shipped.show(code, given).checks if check.status == "not_made"}


def test_a_peak_that_is_not_given_is_at_least_the_running_torque(shipped):
    # 65 Nm over the factor 1.5 is 43.3 Nm.
    code, job = "GSP 38 MF 28 + GSP 38 S + GSP 38 MF 28", {"shaft1": 28, "shaft2": 28, "speed": 1450, **ALIGNED}
    assert lacking(shipped, code, **job, power=5.5) == dict.fromkeys(
        ["hub-grip", "torque-with-factors"], ("peak_torque",)
    )
    assert shipped.show(code, job | {"power": 5.5, "peak_torque": 43}).fully_checked
    harder = ({"power": 5.5, "peak_torque": 44}, {"torque": 44}, {"torque": 44, "peak_torque": 10})
    assert [admits(shipped, code, job | more) for more in harder] == [False] * 3


@pytest.mark.parametrize("name", slow_after(1, FAMILIES))
def test_no_family_passes_in_full_without_a_peak(shipped, name):
    for found in shipped.select({"shaft1": 20, "shaft2": 20, "torque": 5, "speed": 1450}, name).candidates:
        assert "peak_torque" in {each for check in found.checks for each in check.missing}


def test_one_misalignment_says_nothing_of_the_others(shipped):
    code = "2/932.333/20/25"
    assert lacking(shipped, code, axial_misalignment=0.2)["misalignment"] == (
        "radial_misalignment",
        "angular_misalignment",
    )
    assert statuses(shipped, code, axial_misalignment=0.8)["misalignment"] == "failed"


def test_what_can_flatter_a_result_is_named_as_assumed(shipped):
    assumed = shipped.show("2/932.333/20/25", {"peak_torque": 20}).assumed
    assert assumed.keys() >= {"load", "driver", "load_peak_torque", "alternating_torque", "load_alternating_torque"}
    assert lacking(shipped, "16/951.001/25/25", torque=100, machine="generator")["torque-with-factors"] == ("driver",)


def test_the_grip_is_not_passed_while_resonance_may_raise_the_torque(shipped):
    job = {"torque": 5, "peak_torque": 10, "impacts": "light", "driver_inertia": 1, "load_inertia": 1, "speed": 3000}
    assert lacking(shipped, "24/940.000.A/25/25", **job, alternating_torque=0)["frictional-locking"] == (
        "resonance_factor",
    )


def test_no_even_load_is_assumed_against_the_facts(shipped):
    def required(**facts):
        return shipped.show("3/932.333/30/30", {"peak_torque": 10, **facts}).data.get("required_torque")

    assert required(machine="crusher", impacts="heavy").value == required(machine="crusher", load="even").value == 40
    assert required(load="even", impacts="light").value == 25
    assert required(driver="piston_engine_4_up").value == 20
    assert required(machine="fan") is None


def test_a_candidate_that_ignores_an_input_says_so_and_comes_later(shipped):
    job = {"shaft1": 20, "shaft2": 25, "peak_torque": 40, "speed": 3000, **ALIGNED, "starts_per_hour": 9}
    found = shipped.select(job).candidates
    assert [each.unused for each in found] == sorted(each.unused for each in found)
    assert (found[0].unused, found[-1].unused, found[-1].fully_checked) == ((), ("starts_per_hour",), False)
    said = run("select", "smartflex", *(f"{name}={value}" for name, value in job.items()), COLUMNS="80").out
    assert said.splitlines()[0].startswith("1. 2/932.333/Ød20/Ød25  NOT FULLY CHECKED: starts_per_hour not used")


def test_two_peaks_cannot_both_stay_outside_the_coupling(shipped):
    # One share is at least a half: 115 Nm / 2 * 2.0 + 40 Nm is past the permitted 120 Nm.
    job = {"torque": 40, "peak_torque": 115, "load_peak_torque": 115, "impacts": "heavy"}
    assert statuses(shipped, "24/940.011.A/25/25", **job)["impacts"] == "failed"


def test_an_explosive_atmosphere_is_never_passed_over(shipped):
    found = shipped.select({"shaft1": 25, "shaft2": 25, "torque": 20, "temperature_class": "T4"}).candidates
    assert {each.code[-5:] for each in found} == {"/ATEX"}
    assert statuses(shipped, "16/951.001/25/25/ATEX", atex_zone=0)["atex-category"] == "not_made"


def test_a_kind_of_load_that_a_maker_has_no_factor_for_is_named(shipped):
    assert [shipped.show(code, {"load": "impact"}).unused for code in ("2/931.311/25/25", "16/951.001/25/25")] == [
        ("load",)
    ] * 2


def test_a_reading_of_the_diagram_is_for_its_own_size(shipped):
    def on_curve(size, **reading):
        job = ALIGNED | {"peak_torque": 70, "axial_misalignment": 0.2, **reading}
        return statuses(shipped, f"{size}/932.333/30/30", **job)["torque-when-misaligned"]

    assert [on_curve(size, curve_torque3=150) for size in (2, 3, 4)] == ["failed", "passed", "not_made"]
    assert [on_curve(2, curve_torque2=150), on_curve(3, diagram_torque=150)] == ["failed", "not_made"]


@pytest.mark.parametrize("code", ["40/951.003/30/40/Hs1800/ns1500", "24/943.000.A/20/25/Hs1000/ns1500"])
def test_a_sleeve_runs_no_faster_than_ordered(shipped, code):
    assert [admits(shipped, code, {"speed": speed}) for speed in (1500, 6000)] == [True, False]


def test_the_answer_fits_the_terminal_and_starts_with_the_deciding_check():
    lines = run(
        "select", "shaft1=25", "shaft2=30", "power=13", "speed=1450", "--working", COLUMNS="80"
    ).out.splitlines()
    assert max(map(len, lines)) <= 80
    assert not any("?" in line for line in lines)
    said = run("show", "2/932.333/20/25", "peak_torque=55", COLUMNS="200").out.partition(
        "For this job: 1 check FAILED"
    )[2]
    assert "clamping torque of hub 1 >= torque on hub: 75 Nm >= 82.5 Nm, margin -9.1 %" in said.split("\n\n")[1][:250]
