"""Descriptions, pictures, groups and maker.yaml: how they are read, checked and compared."""

import pytest
from support import family, files_of, finding_codes, run, write

from configurator import ConfiguratorError
from configurator.catalogue import check_files, from_files
from configurator.results import About, Maker, NextStep

SVG = b'<svg xmlns="http://www.w3.org/2000/svg"/>'
PNG = b"\x89PNG\r\n\x1a\n\xe4\xf6\xfc"
DOOR = """
    option leaf "Leaf": 10 as oak, 20 as glass
    option extras "Extras": any of A, B
    option fireproof "Fire rating": no, yes
    for each side in 1, 2
        option width "Width {side}": 0.5 to 1 m step 0.5 m
        option colour "Colour {side}": red, blue
        describe width: "Of leaf {side}."
    end
    code "D{leaf}/{width1}{colour1}/{width2}{colour2}[/{extras}]" then "/F" when fireproof
"""


def with_maker(text, **pictures):
    tables = {f"pictures/{name}.svg": data for name, data in pictures.items()}
    return files_of('option size "Size": 1, 2', tables) | {"maker.yaml": text.encode() if type(text) is str else text}


def test_descriptions_reach_their_options_and_values():
    shown = family(
        DOOR
        + """
        describe this family: "A door." "With {{two}} leaves." picture "Door.PNG" group "Doors"
        describe leaf is oak: "Solid." group "Wood"
        describe width is 500 mm: "Narrow."
        describe extras: "Any number." group "More"
        describe extras is B: "A bell."
        """,
        {"pictures/Door.PNG": PNG},
    )
    presentation = shown.presentation("demo")
    assert presentation.family == About("A door. With {two} leaves.", "Door.PNG", "Doors")
    assert shown.families()[0].group == "Doors"
    assert shown.picture("Door.PNG") == PNG
    assert presentation.options == {
        "width1": About("Of leaf 1."),
        "width2": About("Of leaf 2."),
        "extras_A": About("Any number.", group="More"),
        "extras_B": About(group="More"),
    }
    assert presentation.values == {
        "leaf": {"10": About("Solid.", group="Wood")},
        "width1": {"0.5": About("Narrow.")},
        "width2": {"0.5": About("Narrow.")},
        "extras_B": {"yes": About("A bell.")},
    }


def test_the_form_has_its_own_order_and_the_code_keeps_its():
    plain = family(DOOR)
    ordered = family(DOOR + 'ask first fireproof, extras describe width: group "Size"')
    assert " ".join(ordered.presentation("demo").order) == (
        "fireproof extras_A extras_B leaf width1 width2 colour1 colour2"
    )
    assert ordered.fields("demo") == plain.fields("demo")
    assert list(ordered.enumerate()) == list(plain.enumerate())


def test_the_new_words_stay_free_as_names():
    rules = """
        unit group
        option picture "P": this, ask, describe, first
        option this "T": 1 to 2 group
        option family "F": group, picture
        describe this: "An option."
        describe family is group: group "G"
        rule r "No." source "s" forbid picture is describe and this = 2 group
    """
    assert family(rules).count() == (4 * 2 - 1) * 2


@pytest.mark.parametrize("name", ["../demo.yaml", "../../rules/demo.rules", "", "none.png"])
def test_only_a_picture_can_be_had_as_one(name):
    with pytest.raises(ConfiguratorError, match="no picture"):
        from_files(with_maker("name: X")).picture(name)


def test_a_picture_is_no_table_and_an_unused_one_is_named():
    assert finding_codes('option a "A": 1', {"pictures/a.png": PNG}) == ["unused-file"]
    assert finding_codes('option a "A": 1 table t from "pictures/a.png"', {"pictures/a.png": PNG}) == ["unknown-file"]


def test_a_picture_past_its_limit_is_refused():
    assert [each.code for each in check_files(with_maker("logo: a.svg", a=SVG + b" " * 5_000_000))] == ["limit"]


@pytest.mark.parametrize(
    "text",
    [
        'name: Müller & Söhne\ncolour: "#00AA77"\nphone: 0123 45\n',
        "Name: Müller & Söhne\r\nColor: #0a7  # green\r\nphone: '0123 45'\r\n".encode("utf-8-sig"),
        "name: Müller & Söhne\ncolour: 00aa77\nphone: 0123\xa045".encode("utf-16"),
    ],
)
def test_the_maker_file_as_people_type_and_save_it(text):
    assert check_files(with_maker(text)) == []
    assert from_files(with_maker(text)).maker == Maker("Müller & Söhne", colour="#00aa77", phone="0123 45")


def test_without_a_step_of_its_own_a_code_leads_to_the_makers_mail():
    maker = from_files(with_maker("email: a@maker.example\nvalid:\n  link: https://shop.example/{code}")).maker
    assert maker.valid == NextStep("Order", link="https://shop.example/{code}")
    assert maker.on_request == NextStep("Ask for a quote", mail="a@maker.example")
    assert from_files(with_maker("# Nothing yet\n")).maker == family('option a "A": 1').maker == Maker()


@pytest.mark.parametrize(
    ("text", "severity", "said"),
    [
        ("valid:\n  link: https://shop.example/{cod}", "error", "{cod} is not filled in"),
        ("valid:\n  link: https://shop.example/{code", "error", "{ is not filled in"),
        ("valid:\n  link: https://{code}.example/", "error", "not a web address"),
        ("valid:\n  link: https://shop.example/cart", "warning", "does not pass the order code"),
        ("valid:\n  link: https://shop.example/{code}\n  mail: a@b.example", "error", "either a link or a mail"),
        ("valid: https://shop.example/{code}", "error", "Under valid stand"),
        ("email: a@b.example?bcc=c@d.example", "error", "not a mail address"),
        ("colour: '#123; background: red'", "error", "not a colour"),
        ("colour: '#123'\ncolor: '#456'", "error", "written twice"),
        ("name: [a, b]", "error", "needs one text"),
        ("name: Shop #1", "warning", "after # is a comment"),
        ("just words", "error", "holds lines such as"),
        ('name: "open', "error", "cannot be read"),
    ],
)
def test_a_mistake_in_the_maker_file_is_named(text, severity, said):
    (finding,) = check_files(with_maker(text))
    assert (finding.severity, finding.place.file) == (severity, "maker.yaml")
    assert said in finding.message


def test_diff_lists_how_the_pages_change_and_calls_it_no_change_of_a_code():
    old = family(DOOR + 'describe leaf: "Old." picture "a.png"', {"pictures/a.png": PNG})
    new = family(DOOR + 'describe leaf: "New." picture "a.png" ask first fireproof', {"pictures/a.png": PNG + b"!"})
    found = old.diff(new)
    description, order, picture = found.families["demo"].wording
    assert (description, picture) == ("the description of leaf: “Old.” → “New.”", "the picture a.png is replaced")
    assert order.startswith("the order of the form")
    assert not found.changed


def test_diff_does_not_say_no_change_when_the_cart_moves(tmp_path):
    for name in ("old", "new"):
        text = f"logo: a.svg\nvalid:\n  link: https://{name}.example/{{code}}"
        write(tmp_path / name, with_maker(text, a=SVG + f"<!--{name}-->".encode()))
    done = run("diff", "old", "new", cwd=tmp_path)
    assert (done.returncode, done.out.splitlines()) == (
        0,
        [
            "no code or figure changes",
            "maker.yaml, valid: “Order” to https://old.example/{code} → “Order” to https://new.example/{code}",
            "maker.yaml, the picture a.svg is replaced",
        ],
    )


def test_the_shipped_catalogue_is_described_and_unbranded(shipped):
    assert shipped.maker == Maker()
    assert all(each.description for each in shipped.families())
    assert shipped.presentation("roba-es").order[0] == "atex"


def test_what_is_settled(shipped):
    assert shipped.options("roba-dx", {"type": "tapered_shaft"}).settled == {
        "size": "3",
        "type": "343",
        "bore1": "16",
        "atex": "no",
    }


@pytest.mark.parametrize("name", ["maker.yml", "maker.yaml.txt", "catalog/maker.yaml"])
def test_a_maker_file_that_is_not_read_is_named(tmp_path, name):
    done = run("check", "--strict", cwd=write(tmp_path, files_of('option a "A": 1') | {name: "name: X"}))
    assert done.returncode == 1
    assert "call it maker.yaml" in done.out
