"""Standards, dated tables, empty ranges and guesses, as every kind of answer sees them. All figures are made up."""

import pytest
from support import HEAD, family, files_of, finding_codes, rules_broken, run, write

from configurator.catalogue import check_files, from_files

TAP = """
    option body "Body": A, B, C
    option seal "Seal": special EPDM, FKM, NBR
        standard if body is B then "FKM" else "NBR"
        only when body is not C
    code "T{body}[/{seal}]"
"""
SEALS = {"seals.csv": "seal,heat in °C\nEPDM,130\nFKM,200\nNBR,90\n"}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('"Seal {seal}"', ["Seal NBR", "Seal FKM", "Seal EPDM", "no figure"]),
        ('"{seal.code}"', ["NBR", "FKM", "EPDM", "no figure"]),
        ("seals[seal] otherwise 1 °C", ["90 °C", "200 °C", "130 °C", "1 °C"]),
        ("seal is NBR", ["yes", "no", "no", "no"]),
        ("seal is known", ["yes", "yes", "yes", "no"]),
        ("seal is given", ["no", "no", "yes", "no"]),
        ('"{body} {seal}" otherwise "{body}"', ["A", "B", "A EPDM", "C"]),
    ],
)
def test_the_standard_of_a_special_is_its_value(formula, expected):
    catalogue = family(f'{TAP} table seals from "seals.csv" fact f "F" = {formula}', SEALS)
    assert [catalogue.show(code).data["f"].text for code in ("TA", "TB/FKM", "TA/EPDM", "TC")] == expected


def test_a_standard_can_be_chosen_and_asked_for():
    catalogue = family(TAP)
    assert (
        list(catalogue.enumerate("demo", {"seal": "FKM"})) == list(catalogue.enumerate(where="seal is FKM")) == ["TB"]
    )
    for solver in ("tree", "search"):
        assert sorted(catalogue.enumerate("demo", {"seal": "FKM"}, include_on_request=True, solver=solver)) == [
            "TA/FKM",
            "TB",
        ]
    assert catalogue.count(where="seal is given") == 0
    found = catalogue.options("demo", {"seal": "FKM"})
    assert (found.count, found.options["body"], found.on_request["body"], found.code) == (1, ["B"], ["A"], "TB")
    assert catalogue.why("demo", "seal", "NBR", {"body": "A"}).message == "seal=NBR goes with these choices."


def test_a_repair_keeps_a_chosen_standard():
    catalogue = family(
        f'{TAP} option n "N": 1, 2 rule r "No." source "Sample" forbid n = 2'.replace("T{body}", "T{n}{body}")
    )
    repair = catalogue.options("demo", {"body": "A", "seal": "NBR", "n": "2"}).repair
    assert (repair.give_up, repair.choices["seal"]) == (("n",), "NBR")


@pytest.mark.parametrize(
    ("rules", "count"),
    [
        ('rule r "No." source "Sample" on request when seal is NBR', 1),
        (
            'rule r "No." source "Sample" never offer seal is NBR '
            'rule s "No." source "Sample" never offer seal is not FKM',
            2,
        ),
        ('rule r "No." source "Sample" forbid seal is EPDM', 0),
        ('fact f "F" = if seal is given then 2 else 1', 0),
        ('fact f "F" = "{seal}" otherwise "plain"', 0),
        ('fact f "F" = "Seal {seal}"', 0),
        ('fact net "N" = 1 EUR / 3 fact gross "G" = 3 * net', 1),
        ('fact net "N" = 1.25 EUR fact gross "G" = net * 119 %', 0),
        ('input n "N": number check c "C" source "Sample" when seal is NBR require n < 3', 1),
    ],
)
def test_check_says_what_is_read_differently_until_the_file_accepts_it(rules, count):
    assert finding_codes(TAP + rules).count("changed-reading") == count
    accepted = HEAD.replace("language 1", "language 1.1") + TAP + rules
    assert "changed-reading" not in [each.code for each in check_files({"rules/demo.rules": accepted.encode()})]


PRICES = """\
    k,size in mm,name,price in EUR,from (date),until (date)
    A,1,Ash,10,,2030-06-30
    B,2,Beech,11,,2030-06-30
    B,2,Beech,12,2030-08-01,
    C,3,Cedar,13,2030-08-01,
"""


@pytest.mark.parametrize(("column", "values"), [("k labelled by name", "ABC"), ("size", "123")])
def test_the_values_of_a_dated_table_can_be_named_on_every_day(column, values):
    first, second, third = values
    asked = "A" if first == "A" else "1 mm"
    rules = f"""table t from "t.csv" option x "X": values of t.{column} code "X{{x}}"
        rule n "Old." source "Sample" note when x is {asked}"""
    catalogue = family(rules, {"t.csv": PRICES})
    days = ("2030-06-30", "2030-07-01", "2030-08-01")
    assert [list(catalogue.on(day).enumerate()) for day in days] == [
        [f"X{first}", f"X{second}"],
        [],
        [f"X{second}", f"X{third}"],
    ]
    assert rules_broken(catalogue.on(days[2]).validate(f"X{first}")) == ["x-dates"]
    assert catalogue.on(days[0]).validate(f"X{third}").reasons[0].message.endswith("is made only from 2030-08-01.")


def test_dates_in_full_width_brackets_are_dates():
    table = PRICES.replace(" (date)", "（date）")
    catalogue = family('table t from "t.csv" option k "K": values of t.k code "X{k}"', {"t.csv": table})
    assert list(catalogue.on("2030-08-01").enumerate()) == ["XB", "XC"]


def test_a_gap_between_two_price_lists_is_a_warning():
    rules = 'table t from "t.csv" option k "K": B fact price "P" = t[k].price fact ash "A" = t[k].name is Ash'
    found = [each for each in check_files(files_of(rules, {"t.csv": PRICES})) if each.code != "unused-row"]
    assert [(each.code, each.message.rpartition("so ")[2]) for each in found] == [
        ("missing-row", "from 2030-07-01 until 2030-07-31.")
    ]


def test_a_family_without_a_variant_is_passed_over_by_every_question():
    rules = """option a "A": 1, 2 option b "B": 1, 2 option c "C": 1, 2 code "{id}{{a}}{{b}}{{c}}"
        rule r "No." source "Sample" require a <= b rule s "No." source "Sample" require b <= c"""
    headings = {"gone": "until 2020-01-01", "here": ""}
    catalogue = from_files(
        {
            f"rules/{id}.rules": f'language 1 family {id} "F" {days} {rules.format(id=id)}'.encode()
            for id, days in headings.items()
        }
    )
    for name in "abc":
        codes = [code for code in ("here111", "here112", "here122", "here222") if code[4 + "abc".index(name)] == "2"]
        assert list(catalogue.enumerate(None, {name: "2"})) == codes
        assert catalogue.counts(None, {name: "2"}) == {"gone": 0, "here": len(codes)}
        assert catalogue.options("gone", {name: "2"}, alternatives=True).status == "invalid"
        assert not catalogue.why("gone", name, "2").possible


@pytest.mark.parametrize(
    ("condition", "status"),
    [
        ("at least 1 of (n = 1, t[n] > 5 mm)", "valid"),
        ("at least 2 of (n = 1, t[n] > 5 mm)", "invalid"),
        ("at most 1 of (n = 2, t[n] > 5 mm)", "valid"),
        ("at most 1 of (n = 1, t[n] > 5 mm)", "invalid"),
        ("not exactly 1 of (n = 1, n < 2, t[n] > 5 mm)", "valid"),
        ("not exactly 1 of (n = 1, t[n] > 5 mm)", "invalid"),
    ],
)
def test_a_count_of_conditions_needs_no_figure_where_the_others_settle_it(condition, status):
    rules = f'table t from "t.csv" option n "N": 1 to 2 rule r "No." source "Sample" require {condition}'
    assert family(rules, {"t.csv": "n in number,low in mm\n2,10\n"}).validate("n=1").status == status


@pytest.mark.parametrize(("factor", "kilowatts"), [("", "1.047 kW"), (" * 6", "1 kW")])
def test_every_answer_that_rests_on_a_guessed_two_pi_says_so(factor, kilowatts):
    catalogue = family(f"""
        option speed "Speed": 1000, 2000 rpm
        let power = 10 Nm * speed{factor}
        fact shown "Power" = power
        fact other "Speed" = speed
        rule limit "It has {{power}}." source "Sample" require power <= 1.5 kW
        part fin "Fin": ceil(power / 1 kW) source "Sample"
        input needed "Needed": number in kW
        check strong "Strong." source "Sample" require power >= needed
        select one for each speed ranked by other
    """)
    sheet = catalogue.show("speed=1000", {"needed": "1"})
    assert (sheet.data["shown"].text, sheet.checks[0].numbers) == (kilowatts, f"{kilowatts} >= 1 kW")
    said = [
        sheet.data["shown"].remarks[0],
        sheet.bom[0].note,
        catalogue.validate("speed=1000").notes[0].message,
        catalogue.validate("speed=2000").reasons[0].message,
        catalogue.why("demo", "speed", "2000").message,
        *catalogue.guesses(),
        catalogue.select({"needed": "1"}).candidates[0].notes[-1].message,
    ]
    assert all("2π" in each for each in said)
    assert said[3].startswith("It has 2")
    assert sheet.data["other"].remarks == ()


@pytest.mark.parametrize("command", ["count", "enumerate"])
def test_a_count_and_a_listing_name_a_guess_beside_their_result(tmp_path, command):
    write(tmp_path, files_of('option n "N": 1000, 2000 rpm'))
    assert "2π" in run(command, "--where", "10 Nm * n < 2 kW", cwd=tmp_path).err
    assert run(command, "--where", "2 * pi * 10 Nm * n < 2 kW", cwd=tmp_path).err == ""
