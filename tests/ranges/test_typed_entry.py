"""What a form's field is told about a typed value, and about its limits. The products are made up."""

import random

import pytest
from support import family

from configurator import ConfiguratorError

PLATE = """
    option width "Width": 10 to {most} mm
    option depth "Depth": 10, 20, 30 mm
    option slot "Slot": "" as none "None", 1 to {most} mm
    rule area "Too large." source "Made up" require width * depth <= 900 mm²
    rule grid "Off the grid." source "Made up" when depth = 20 mm require remainder(width, 7 mm) = 0 mm
    rule wide "Ask us." source "Made up" on request when width > 70 mm
    rule slotted "It needs a slot." source "Made up" when depth = 30 mm require slot is given and slot <= 5 mm
"""
CUT = """
    option thick "Thick": no, yes
    option cut "Cut": made to measure in mm
    rule least "{cut} is too short." source "Made up" require cut >= 500 mm
    rule most "{cut} is too long." source "Made up" when thick require cut <= 4 m
"""


def is_orderable(width, depth):
    return width * depth <= 900 and (depth != 20 or width % 7 == 0)


def next_to(wanted, numbers):
    return tuple(map(str, [n for n in numbers if n < wanted][-1:] + [n for n in numbers if n > wanted][:1]))


@pytest.mark.parametrize("most", [100, 1000], ids=["a list", "a long range"])
@pytest.mark.parametrize("depth", [10, 20, 30])
def test_the_nearest_values_and_the_runs_agree_with_a_plain_search(most, depth):
    catalogue, choices = family(PLATE.format(most=most)), {"depth": depth, "width": 14}
    orderable = [width for width in range(10, most + 1) if is_orderable(width, depth)]
    for wanted in [-3, most + 1, *(each / 2 for each in random.Random(1).sample(range(200), 40))]:
        found = catalogue.nearest("demo", "width", wanted, choices)
        assert found.possible == (wanted in orderable)
        assert bool(found.message) != found.possible
        if not found.possible:
            assert found.valid == next_to(wanted, [width for width in orderable if width <= 70])
            assert set(found.on_request) == set(next_to(wanted, orderable)) - set(found.valid)
    runs = [run for cause in catalogue.ruled_out("demo", "width", choices) for run in cause.ranges]
    excluded = [width for first, last in runs for width in range(int(first), int(last) + 1)]
    assert sorted(excluded + orderable) == list(range(10, most + 1))


@pytest.mark.parametrize("most", [100, 1000, 10**9])
def test_doing_without_a_number_is_no_run_and_has_no_neighbours(most):
    catalogue = family(PLATE.format(most=most))
    assert [cause.ranges for cause in catalogue.ruled_out("demo", "slot", {"depth": 30})] == [[("6", str(most))]]
    found = catalogue.nearest("demo", "slot", "None", {"depth": 30})
    assert (found.value, found.possible, found.ruled_out_by, found.valid) == ("none", False, ("depth",), ())
    assert catalogue.nearest("demo", "slot", "9 cm", {"depth": 30}).valid == ("5",)


def test_a_made_to_measure_value_is_explained_next_to_its_limits():
    catalogue = family(CUT)
    assert [(cause.ranges, cause.reason.message) for cause in catalogue.ruled_out("demo", "cut", {"thick": True})] == [
        ([(None, "499.9990")], "499.999 mm is too short."),
        ([("4000.001", None)], "4000.001 mm is too long."),
    ]
    found = catalogue.nearest("demo", "cut", "10 m", {"thick": True})
    assert (found.value, found.valid, found.on_request) == ("10000", (), ("4000",))


def test_a_text_that_is_no_value_is_answered_but_a_wrong_question_is_refused():
    catalogue = family(CUT)
    found = catalogue.nearest("demo", "CUT", "5 kg")
    assert (found.value, found.message) == (None, "Cut is a number in mm; kg is not a unit for that.")
    with pytest.raises(ConfiguratorError, match="no option cat"):
        catalogue.nearest("demo", "cat", "5")
    with pytest.raises(ConfiguratorError, match="not a number"):
        catalogue.ruled_out("demo", "thick")
