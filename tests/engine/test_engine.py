"""The engine on models that are large, entangled, shipped or imported."""

from itertools import islice

import pytest
import synthetic
from support import family, write
from xcsp_to_rules import main as convert

import configurator
from configurator.catalogue import from_files


def test_a_count_past_every_machine_integer_is_exact():
    lines = [f'option x{at} "x": 1 to 11' for at in range(25)]
    lines += [f'rule r{at} "No." require x{at} != x{at + 1}' for at in range(24)]
    demo = family("\n".join(lines))
    assert demo.count() == 11 * 10**24
    assert demo.count("demo", {"x12": 3, "x14": 3}) == 10**12 * 10 * 10**10
    assert next(demo.enumerate(limit=1)).startswith("x0=1 x1=2 x2=1 ")


@pytest.mark.parametrize(
    ("condition", "count"),
    [
        (" or ".join, 2**30 - 1),
        (lambda names: f"at most 1 of ({', '.join(names)})", 31),
        (lambda names: f"count({', '.join(names)}) = 15", 155117520),
        (
            lambda names: " or ".join(f"({a} and {b})" for a, b in zip(names[::2], names[1::2], strict=True)),
            2**30 - 3**15,
        ),
    ],
)
def test_a_rule_over_thirty_options_is_not_multiplied_out(condition, count):
    assert from_files(synthetic.switches(condition)).count() == count


def test_search_lists_a_shipped_family_alike(shipped):
    for name, choices in (("smartflex", {}), ("servoplus", {}), ("roba-es", {"size": "19", "element": "0"})):
        assert sorted(shipped.enumerate(name, choices, solver="search")) == sorted(shipped.enumerate(name, choices))


def test_an_xcsp_model_becomes_a_root(tmp_path):
    write(
        tmp_path,
        {
            "car.xml": """<instance><domains><domain name="D">-1 1..2</domain></domains>
            <variables><variable name="1" domain="D"/><variable name="v1" domain="D"/><variable name="if" domain="D"/>
            <variable name="size" domain="D"/></variables>
            <relations><relation name="R" semantics="supports">-1 1|1 1|1 1|2 -1|7 7</relation>
            <relation name="S" semantics="conflicts">1 2</relation>
            <relation name="T" semantics="conflicts"/></relations>
            <constraints><constraint name="a" scope="1 v1" reference="R"/>
            <constraint name="b" scope="v1 if" reference="S"/>
            <constraint name="c" scope="1 if" reference="T"/></constraints></instance>"""
        },
    )
    assert convert([str(tmp_path / "car.xml"), str(tmp_path / "out")]) == 0
    car = configurator.load(tmp_path / "out")
    assert [field.name for field in car.fields("car")] == ["v1_", "v1", "vif", "size"]
    assert car.count() == (2 + 2 + 3) * 3
    assert convert([str(tmp_path / "out" / "rules" / "car.rules"), str(tmp_path / "other")]) == 2


def test_search_finds_a_first_variant_of_a_wide_model_without_going_astray():
    """Taken in the order of the file, the chain's ends are tried against every combination of what lies between."""
    lines = [f'option x{at} "x": 1 to 4' for at in range(170)]
    lines += [f'rule r{at} "No." require x{at} <= x{at + 17} and x{at} != x{at + 1}' for at in range(150)]
    lines += [f'rule most "No." require at least 20 of ({", ".join(f"x{at} > 2" for at in range(140, 170))})']
    demo = family("\n".join(lines))
    assert demo.validate(next(demo.enumerate(solver="search", limit=1))).status == "valid"


def test_search_takes_a_rule_that_is_too_large_to_solve_part_by_part():
    options = [f'option {name} "x": 1 to 1500' for name in "abc"]
    demo = family("\n".join([*options, 'rule all "No." require a * b = 1499 and b * c = 1499 and a < 2']))
    assert list(demo.enumerate(solver="search")) == ["a=1 b=1499 c=1"]


def without_neighbouring_ones(length):
    """In rising order, with a one in at least every fourth place."""
    waiting = [""]
    while waiting:
        start = waiting.pop()
        if len(start) == length:
            yield start
        else:
            waiting += [start + digit for digit in "10" if not (start + digit).endswith(("11", "0000"))]


def test_the_first_variants_of_a_vast_range_come_in_order():
    length = 120
    lines = [f'option x{at} "X": 0, 1' for at in range(length)]
    lines += [f'rule apart-{at} "No." forbid x{at} is 1 and x{at + 1} is 1' for at in range(length - 1)]
    for at in range(length - 3):
        lines.append(f'rule some-{at} "No." require ' + " or ".join(f"x{at + step} is 1" for step in range(4)))
    lines.append('code "' + "".join(f"{{x{at}}}" for at in range(length)) + '"')
    assert list(family("\n".join(lines)).enumerate(limit=4000)) == list(islice(without_neighbouring_ones(length), 4000))
