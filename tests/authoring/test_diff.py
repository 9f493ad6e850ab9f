"""What an edit does. Counts are checked against the two full lists of codes."""

import io

import pytest
from support import PROJECT, family, replace

import configurator
from configurator.catalogue import from_files
from configurator.files.roots import read_root

BASE = """
    option size "Size": 1, 2
    option width "Width": 10 to 14 mm
    rule narrow "No." when size = 1 require width <= 12 mm
    code "D-{size}-{width}"
"""


def compared(old, new, name="demo"):
    found = old.diff(new).families[name]
    before, after = set(old.enumerate(name)), set(new.enumerate(name))
    assert (found.added, found.removed, found.exact) == (len(after - before), len(before - after), True)
    return found


def edited(*pairs):
    text = BASE
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return family(text)


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (("<= 12", "<= 11"), ["size 1: width 12 no longer allowed"]),
        (("<= 12", "<= 13"), ["size 1: width 13 now allowed"]),
        (("1, 2", "1, 2, 3"), ["size 3 now allowed"]),
        (("10 to", "11 to"), ["width 10 no longer allowed"]),
        (("code", 'rule ask "Ask." on request when width = 10 mm\ncode'), ["width 10 now only on request"]),
        (('{width}"', '{width}" then "-X" when extra\noption extra "X": no, yes'), ["option extra added"]),
        (
            ('{width}"', '{width}-{colour}"\noption colour "C": r, g'),
            ["option colour added", "the code is spelt differently: D-1-10 is now D-1-10-r"],
        ),
        (('"D-', '"E-'), ["the code is spelt differently: D-1-10 is now E-1-10"]),
        (("{size}-{width}", "{width}-{size}"), ["the code is spelt differently: D-1-10 is now D-10-1"]),
    ],
)
def test_an_edit_in_words_and_its_reverse_in_numbers(edit, said):
    found = compared(family(BASE), edited(*edit))
    assert [*found.declarations, *(change.message for change in found.changes)] == said
    assert compared(edited(*edit), family(BASE)).changed


@pytest.mark.parametrize(
    "edit",
    [
        ("when size = 1 require width <= 12 mm", "forbid width > 1.2 cm and size != 2"),
        ("width", "breadth"),
        ("1, 2", "2, 1"),
        ('"Size": 1, 2', '"Size": 1 to 2'),
        ("narrow", "slim"),
    ],
)
def test_a_pure_rewrite_is_no_change(edit):
    assert not compared(family(BASE), edited(*edit)).changed


def test_a_change_among_the_variants_on_request():
    old = edited("require width <= 12 mm", "on request when width > 12 mm")
    found = compared(old, family(BASE))
    assert (found.on_request_removed, [change.message for change in found.changes]) == (
        2,
        ["size 1: width 13, 14 no longer allowed on request"],
    )


def test_a_table_edit_with_the_orders_it_breaks(shipped, root):
    replace(root / "catalog" / "roba-dx.yaml", "15, 19, 25", "15, 19, 24")
    new = configurator.load(root)
    found = compared(shipped, new, "roba-dx")
    assert (found.changes[0].message, found.changes[0].rule) == (
        "size 2, type 311: bore1 25 no longer allowed",
        "bore-range",
    )
    assert found.tables == ("table bores, hub taper bushing, size 2: max 25 mm → 24 mm",)
    orders = shipped.order_list(io.BytesIO(b"2/931.311/20/24\n2/931.311/20/25\n2/931.311/20/26\n"), "past.txt")
    (broken,) = shipped.diff(new, orders=orders).broken_orders
    assert (broken.row, broken.before, broken.after.status) == (2, "valid", "invalid")


@pytest.mark.slow
def test_an_edit_of_the_largest_family(shipped, root):
    replace(
        root / "catalog" / "roba-es-hubs.yaml", "[24, 15, 32,  7000, M6,   10, 28]", "[24, 15, 32,  7000, M6,   10, 30]"
    )
    found = compared(shipped, configurator.load(root), "roba-es")
    assert found.changes[0].message == "size 24, hub1 0, atex yes: bore1 29, 30 now allowed"


def test_a_family_comes_and_goes(shipped):
    fewer = from_files({name: data for name, data in read_root(PROJECT).items() if "smartflex" not in name})
    assert (shipped.diff(fewer).families["smartflex"].removed, fewer.diff(shipped).families["smartflex"].added) == (
        2263,
        2263,
    )
    assert not shipped.diff(shipped).changed


def test_a_range_too_large_to_list():
    options = "\n".join(f'option x{at} "x": 0 to 9' for at in range(22))
    assert (
        family(options).diff(family(f'{options}\nrule r "No." forbid x3 = 1 and x7 > 4')).families["demo"].removed
        == 5 * 10**20
    )


def test_a_respelt_optional_part_gets_an_example():
    old, new = (family(f'option e "E": any of A, B separated by "{sign}"\ncode "X[-{{e}}]"') for sign in "+/")
    assert compared(old, new).declarations == ("the code is spelt differently: X-A+B is now X-A/B",)
