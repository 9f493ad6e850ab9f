"""Why one value does not go with the choices."""

import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
import synthetic
from support import PROJECT, family, run
from xcsp_to_rules import as_files

import configurator
from configurator.catalogue import from_files


def switches(names):
    return "\n".join(f'option {name} "{name}": no, yes' for name in names) + "\n"


def rules_of(answer):
    return [reason.rule for reason in answer.rules]


def test_it_names_the_choice_and_the_rule(shipped):
    answer = shipped.why("roba-dx", "bore1", 26, {"size": 2, "type": 311, "bore2": 20})
    assert (answer.possible, answer.choices, rules_of(answer)) == (False, {"size": "2", "type": "311"}, ["bore-range"])
    assert answer.message == "Bore 1: a taper bushing of size 2 takes 15 mm to 25 mm, not 26 mm."


def test_the_question_takes_the_place_of_the_option_s_own_choice(shipped):
    answer = shipped.why("roba-dx", "bore1", 20, {"size": 2, "type": 311, "bore1": 26})
    assert answer.to_json() == {
        "possible": True,
        "choices": {},
        "rules": [],
        "message": "bore1=20 goes with these choices.",
    }


def test_a_value_between_the_listed_ones_is_possible_only_on_request(shipped):
    answer = shipped.why("roba-dx", "bore1", "20.5", {"size": 2})
    assert answer.possible
    assert answer.message.startswith("bore1=20.5 goes with these choices, but only on request. ")
    assert not shipped.why("roba-dx", "bore1", "40.5", {"size": 2}).possible


def test_one_late_choice_is_preferred_to_many_early_ones():
    early = [f"a{at}" for at in range(30)]
    rules = f'rule many "No." forbid wish and {" and ".join(early)}\nrule one "No." forbid wish and late'
    demo = family(switches([*early, "late", "wish"]) + rules)
    answer = demo.why("demo", "wish", "yes", dict.fromkeys([*early, "late"], "yes"))
    assert (answer.choices, rules_of(answer)) == ({"late": "yes"}, ["one"])
    assert list(demo.why("demo", "wish", "yes", dict.fromkeys(early, "yes")).choices) == early


def test_a_long_chain_of_rules_is_named_whole():
    names = [f"x{at}" for at in range(300)]
    rules = [f'rule r{at} "No." when x{at} require x{at + 1}' for at in range(299)]
    answer = family(switches(names) + "\n".join(rules)).why("demo", "x280", "no", {"x10": "yes", "x290": "yes"})
    assert answer.choices == {"x10": "yes"}
    assert sorted(rules_of(answer)) == sorted(f"r{at}" for at in range(10, 280))


def test_it_says_so_where_the_choices_are_not_proved_to_be_the_fewest():
    demo = from_files(synthetic.switches(lambda names: f"at most 12 of ({', '.join(names)})"))
    answer = demo.why("switches", "s29", "yes", {f"s{at}": "yes" for at in range(29)})
    assert (len(answer.choices), rules_of(answer)) == (12, ["wide"])
    assert "a smaller set" in answer.message
    assert "a smaller set" not in demo.why("switches", "s29", "yes", {f"s{at}": "yes" for at in range(12)}).message


@pytest.mark.slow
def test_an_answer_does_not_depend_on_earlier_questions_or_other_threads():
    files = as_files(synthetic.car_like(options=30, versions=10), "car")
    car = from_files(files)
    choices = {"version": 3}
    for name in ("x4", "x11", "x20", "x21", "x5"):
        choices[name] = car.options("car", choices, explain=False).options[name][0]
    expected = [
        (name, value, why) for name, own in car.options("car", choices).ruled_out.items() for value, why in own.items()
    ]
    assert max(len(why.rules) for *_, why in expected) > 1
    random.Random(1).shuffle(expected)
    fresh = from_files(files)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda each: fresh.why("car", each[0], each[1], choices), expected))
    assert [(each.choices, each.rules, each.message) for each in answers] == [
        (why.choices, why.rules, why.message) for *_, why in expected
    ]


def test_a_set_of_values_is_asked_about_as_a_whole():
    demo = family('option extras "Extras": any of A, B, C\nrule both "Not both." forbid extras has A and extras has B')
    assert rules_of(demo.why("demo", "extras", "A,B")) == ["both"]
    assert demo.why("demo", "extras", "A,C").possible


def test_reasons_can_be_kept_to_some_options(shipped):
    whole = shipped.options("roba-dx", {"size": 2})
    some = shipped.options("roba-dx", {"size": 2}, reasons_for=["bore2"])
    assert some.ruled_out == {"bore2": whole.ruled_out["bore2"]}
    assert (some.parts, some.options) == (whole.parts, whole.options)
    with pytest.raises(configurator.ConfiguratorError, match="bore3"):
        shipped.options("roba-dx", reasons_for=["bore3"])


def test_the_command_prints_json_and_refuses_what_is_no_value():
    asked = ["why", "roba-dx", "--root", PROJECT, "--set", "size=2"]
    answer = json.loads(run(*asked, "bore1=45", "--json").out)
    assert list(answer) == ["possible", "choices", "rules", "message"]
    assert (answer["possible"], answer["choices"]) == (False, {"size": "2"})
    for wrong in ("bore1", "bore3=20", "bore1=", "type=999"):
        assert run(*asked, wrong).returncode == 2
