"""How `select` searches, on made-up families."""

import random

import pytest
from support import family, run, slow_after

from configurator import ConfiguratorError
from configurator.engine import ratings

DOORS = """
    option width "Width": 600 to 1000 mm step 100 mm
    option leaf "Leaf": 10 as oak, 20 as glass
    code "D{leaf}-{width}"
    fact weight "Weight" in kg = width * 2 m * 22 kg/m2
    input opening "Opening": number in mm
    input wanted "Leaf wanted": oak, glass
    input hinge_load "Hinge load": number in kg
    match width to opening
    match leaf to wanted
    check hinges "The hinges carry the leaf." source "-" require hinge_load >= weight
"""


def codes(catalogue, **given):
    return [each.code for each in catalogue.select(given).candidates]


def test_the_largest_value_that_fits_stands_in_and_a_name_matches():
    doors = family(DOORS)
    assert [codes(doors, hinge_load=load, wanted="oak") for load in (26, 30, 99)] == [[], ["D10-600"], ["D10-1000"]]


def test_sides_that_are_never_changed_are_not_swapped():
    valves = family("""
        for each end in inlet, outlet
            option thread "Thread at the {end}": G1, G2 never changed
            input pipe "Pipe at the {end}": G1, G2
            match thread to pipe
        end
        code "V-{thread_inlet}-{thread_outlet}"
        check any "Any." source "-" require pipe_inlet is given
        rule widening "No." source "-" forbid thread_inlet is G2 and thread_outlet is G1
    """)
    assert codes(valves, pipe_inlet="G2", pipe_outlet="G1") == []
    assert valves.validate("V-G2-G1").suggestions == ()


def test_a_range_too_large_to_list():
    slots = [f"slot{at}" for at in range(1, 21)]
    rack = family(f"""
        option {", ".join(slots)} "Slot": 0 to 3
        input need "Need": number
        check enough "Enough." source "-" require {" + ".join(slots)} >= need
    """)
    assert rack.count() == 4**20
    assert list(rack.select({"need": 7}).candidates[0].values.values()) == ["0"] * 17 + ["1", "3", "3"]
    assert rack.select({"need": 61}).closest[0].checks[0].numbers.endswith("3 + 3 >= 61")


def test_select_last_when():
    doors = family(DOORS + "select last when leaf is oak\nselect one for each leaf ranked by weight")
    assert codes(doors, opening=600, hinge_load=99) == ["D20-600", "D10-600"]


@pytest.mark.parametrize("jobs", slow_after(1, [2, 8]))
@pytest.mark.parametrize("most", [ratings._MOST_COMBINATIONS, 0], ids=["tabulated", "solved"])
def test_the_engine_admits_what_the_checks_admit_one_by_one(monkeypatch, most, jobs):
    monkeypatch.setattr(ratings, "_MOST_COMBINATIONS", most)
    demo = family(
        """
        table t from "t.csv" by a, c
        option a, b "N": 1 to 6
        option c "C": x, y, z
        option d "D": 1 to 3 only when c is x
        input p "P": number at least 1 at most 9
        input q "Q": number at least 0
        rule r "No." source "-" forbid a = b and c is not y
        check one "One." source "-" require a * b >= p * (q + 1)
        check two "Two." source "-" when c is not z require t[a, c] + (d otherwise 0) > p
        check three "Three." source "-" when q > 2 require p <= b
    """,
        {"t.csv": "a,c,f in number\n" + "".join(f"{a},{c},{a + 1}\n" for a in range(1, 6) for c in "xy")},
    )
    chance = random.Random(1)
    for _ in range(jobs):
        given = {name: chance.randint(1, 7) for name in chance.sample("pq", chance.randint(1, 2))}
        sheets = [demo.show(code, given) for code in demo.enumerate()]
        fitting = [each for each in sheets if all(check.status != "failed" for check in each.checks)]
        expected = [each.code for each in sorted(fitting, key=lambda each: not each.fully_checked)]
        assert [each.code for each in demo.select(given, per_family=None).candidates] == expected


@pytest.mark.parametrize("name", slow_after(2, ["roba-dx", "smartflex", "roba-es"]))
def test_the_variants_that_fit_are_counted(shipped, name):
    given = {"shaft1": 20, "shaft2": 20, "peak_torque": 45, "speed": 5900}
    first = shipped.select(given, name).candidates[0]
    same_size = shipped.enumerate(name, {"size": first.values["size"], "bore1": 20, "bore2": 20, "atex": "no"})
    sheets = [shipped.show(code, given) for code in same_size]
    fitting = [each for each in sheets if all(check.status != "failed" for check in each.checks)]
    assert first.alternative_count + 1 == sum(all(note.rule != "whole-peak" for note in each.notes) for each in fitting)


def test_a_size_in_between_is_offered_on_request_with_nothing_else_to_confirm():
    doors = family(
        DOORS.replace("step 100 mm", "step 100 mm in between on request").replace('{width}"', '{width}[-{slot}]"')
        + """option slot "Slot": made to measure in mm only when leaf is glass and width > 900 mm
        rule rare "Oak is rare." source "-" on request when leaf is oak and width > 600 mm
        select one for each width ranked by weight"""
    )
    (door,) = doors.select({"opening": "30 inch", "hinge_load": 99}).candidates
    assert (door.code, door.status, [each.rule for each in door.reasons]) == (
        "D20-762",
        "on_request",
        ["width-in-between"],
    )
    assert doors.validate(door.code).status == "on_request"
    assert codes(doors, opening=950, hinge_load=99) == ["D10-950"]
    assert codes(doors, opening=700, hinge_load=99) == ["D20-700"]
    too_heavy = doors.select({"opening": 762, "hinge_load": 9})
    assert (too_heavy.candidates, too_heavy.closest[0].status) == ((), "on_request")
    assert "runs from" in doors.select({"opening": 1100}).obstacles["demo"]


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"load": 31}, "The job is beyond the largest size, 3, which fails: “Strong.”"),
        ({"load": 1e9, "rope": 1}, "The job is beyond the largest size, 3, which fails: “Strong.”"),
        ({"load": 25, "rope": 1}, "A larger size would do, but is not made with groove = 1."),
        ({"load": 1, "speed": 99}, None),
    ],
)
def test_a_job_beyond_the_largest_size_says_so(given, said):
    pulleys = family("""
        option size "Size": 1 to 3
        option groove "Groove": 1 to 3
        rule r "No." source "-" require groove >= size
        input load "Load": number input speed "Speed": number input rope "Rope": number
        match groove to rope
        check strong "Strong." source "-" require load <= 10 * size
        check slow "Slow." source "-" require speed <= 60 / size
        select one for each size ranked by size
    """)
    assert pulleys.select(given).size_limits.get("demo") == said


def test_the_command_leads_with_one_answer_and_offers_inch_bores_on_request():
    job = ["power=5.5kW", "speed=1450", "shaft2=28"]
    standard, inches = run("select", "shaft1=28", *job), run("select", "shaft1=1.125inch", *job)
    first_screen = standard.out.splitlines()[:24]
    assert (standard.returncode, first_screen[0][:12]) == (0, "1. GSP 45 MF")
    assert "Usually 90.56 Nm. It holds for up to 100 Nm." in " ".join(" ".join(first_screen).split())
    assert inches.returncode == 3
    assert all(word in inches.out.splitlines()[0] for word in ("28.575", "ON REQUEST"))


def test_a_word_of_a_value_finds_it(shipped):
    with pytest.raises(ConfiguratorError, match=r"Did you mean .*piston_pump.*thin_fluid_centrifugal_pump"):
        shipped.select({"machine": "Pump"})


def test_a_usual_value_picks_the_recommendation_and_passes_no_check():
    rules = """
        option size "Size": 1 to 3
        input load "Load": number
        input jolt "Jolt": number usually {} * load
        check strong "Strong." source "-" require max(load, jolt) <= 10 * size
        select one for each size ranked by size
    """
    hooks = family(rules.format(2))
    assert codes(hooks, load=6) == ["size=1", "size=2"]
    assert [hooks.select(given).recommended for given in ({"load": 4}, {"load": 6}, {"load": 6, "jolt": 7})] == [
        0,
        1,
        0,
    ]
    first = hooks.select({"load": 6}).candidates[0]
    assert (first.checks[0].status, first.questions[0].usually) == ("not_made", "12")
    assert (
        hooks.diff(family(rules.format(3))).families["demo"].differences[0].message.startswith("what jolt usually is")
    )


def test_for_a_lift_a_size_is_recommended_that_may_reverse(shipped):
    job = {"shaft1": 25, "shaft2": 25, "torque": 80, "peak_torque": 280, "machine": "passenger_elevator"}
    found = shipped.select(job, "roba-ds")
    assert found.candidates[found.recommended].data["nominal_torque"].value == 290
