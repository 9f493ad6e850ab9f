"""What a part or successor gets: a value by its meaning, and nothing for a missing figure. All is made up."""

import pytest
from parts.roots import findings, price, root

from configurator.catalogue import from_files


def lamp(ours, theirs, setting="finish", more=""):
    return root(
        f'lamp "Lamp" option finish "Finish": {ours} code "L-{{finish}}" '
        f'part foot "Foot": 1 of foot with {setting} ; {more}',
        f'old "Old" until 2020-01-01 option finish "Finish": {ours} code "O-{{finish}}" successor foot with {setting}',
        f'foot "Foot" option finish "Finish": {theirs} code "F-{{finish}}" fact price "Price" = 1 EUR',
    )


@pytest.mark.parametrize(
    ("ours", "theirs", "setting", "expected", "found"),
    [
        ("G as green", "G as gold, N as green", "finish", "F-N", set()),
        ('G "Green"', 'G "Gold", N "green"', "finish", "F-N", set()),
        ("G as dark_green", 'N "Dark green"', "finish", "F-N", set()),
        ("G as green", "gold, green", "finish", "F-green", set()),
        ('G as green "Green"', 'G as gruen "Green"', "finish", "F-G", set()),
        ("G", "G as gold", "finish", "F-G", set()),
        ("G as green", "G, N", "finish", "F-G", set()),
        ('G "Green"', 'G "Green, matt"', "finish", "F-G", {"by-letter"}),
        ("G as green", "G as gold", 'finish = "{finish.code}"', "F-G", set()),
        ("G as green", "G as gold, N as green", "finish = if finish is green then finish else gold", "F-N", set()),
        ("G as green", "G as gold, N as green", "finish = finish otherwise gold", "F-N", set()),
        ("G as green", "G as gold", "finish", None, {"part-not-orderable", "no-successor"}),
        ('G "Green"', 'G "Gold"', "finish = finish otherwise G", None, {"part-not-orderable", "no-successor"}),
        ('G "Gold", N "Rose gold"', 'G "Rose gold"', "finish", None, {"part-not-orderable", "no-successor"}),
    ],
)
def test_a_value_is_passed_on_by_what_it_means(ours, theirs, setting, expected, found):
    files = lamp(ours, theirs, setting, 'fact price "Price" = sum of parts.price')
    catalogue = from_files(files)
    (foot,) = catalogue.bom("L-G").bom
    assert (foot.code if foot.status == "valid" else None) == expected
    assert price(files, "L-G") == ("1.00 EUR" if expected else "no figure")
    old = catalogue.validate("O-G")
    successors = [
        code for code, change in zip(old.suggestions, old.changes, strict=True) if change.startswith("successor")
    ]
    assert successors == ([expected] if expected else [])
    assert set(findings(files)) == found


def test_check_says_that_a_letter_is_no_longer_passed_on_in_a_released_file():
    files = lamp("G as green", "G as gold, N as green")
    assert (
        findings({name: text.replace(b"language 1.1", b"language 1") for name, text in files.items()})
        == ["changed-reading"] * 2
    )


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("t[size]", ["H-80", None, None]),
        ("t[size] + 0 kg", ["H-80", None, None]),
        ("t[size] otherwise nothing", ["H-80", "H", "H"]),
        ("if size is M then nothing else t[size]", ["H-80", "H", None]),
    ],
)
def test_a_missing_figure_chooses_no_part_and_no_successor(setting, expected):
    sizes = 'table t from "t.csv" option size "Size": S, M, L'
    files = root(
        f'gate "Gate" {sizes} code "G{{size}}" part hinge "Hinge": 1 of hinge with load = {setting} ;',
        f'old "Old" until 2020-01-01 {sizes} code "O{{size}}" successor hinge with load = {setting}',
        'hinge "Hinge" option load "Load": 40, 80 kg standard 40 kg code "H[-{load}]" part pin "Pin": 1 ;',
    ) | {"catalog/t.csv": b"size,load in kg\nS,80\nM,-\n"}
    catalogue = from_files(files)
    found = [catalogue.bom(f"G{size}").bom for size in "SML"]
    assert [(hinge.code, hinge.status, len(below)) for hinge, *below in found] == [
        (code, "valid", 1) if code else (None, "unknown", 0) for code in expected
    ]
    assert [next(iter(catalogue.validate(f"O{size}").suggestions), None) for size in "SML"] == expected
    exported = b"".join(catalogue.export("gate", bom=True).chunks()).decode().splitlines()[1:]
    assert [row.split(",")[-1] or None for row in exported] == expected
    assert ({"part-not-orderable", "no-successor"} <= set(findings(files))) == (None in expected)


def test_a_successor_whose_when_lacks_a_figure_does_not_fall_to_the_next():
    files = root(
        """old "Old" until 2020-01-01 table t from "t.csv" option size "Size": S, M, L code "O{size}"
            successor new with n = 2 when t[size] > 50 kg successor new with n = 1""",
        'new "New" option n "N": 1, 2 code "N{n}"',
    ) | {"catalog/t.csv": b"size,load in kg\nS,40\nM,80\n"}
    assert [from_files(files).validate(f"O{size}").suggestions[:1] for size in "SML"] == [("N1",), ("N2",), ()]
    assert findings(files) == ["no-successor"]


@pytest.mark.parametrize(
    ("option", "code", "given", "expected"),
    [
        ("no, yes", '" then "-C" when c', "no", ("B2", "valid")),
        ("no, yes", '" then "-C" when c', "yes", ("B2-C", "invalid")),
        ('"" as bare, K', '[-{c}]"', "bare", ("B2", "valid")),
        ("J, K standard K", '[-{c}]"', "K", ("B2-K", "invalid")),
    ],
)
def test_a_part_has_the_verdict_of_its_code_where_an_option_does_not_apply(option, code, given, expected):
    catalogue = from_files(
        root(
            f'a "A" option s "S": 2 to 2 code "A{{s}}" part p "P": 1 of b with s, c = {given} ;',
            f'b "B" option s "S": 1 to 2 option c "C": {option} only when s = 1 code "B{{s}}{code}',
        )
    )
    (line,), verdict = catalogue.bom("A2").bom, catalogue.validate(expected[0])
    assert (line.code, line.status) == (verdict.code, verdict.status) == expected


def test_a_figure_that_needs_an_option_which_is_left_out_is_not_known():
    files = root(
        'a "A" option n "N": 1 to 1 code "A{n}" part p "P": 1 of b with n ; fact price "P" = sum of parts.price',
        'b "B" option n "N": 1 to 2 option x "X": 1 to 2 only when n = 2 code "B{n}[-{x}]" fact price "P" = x * 2 EUR',
    )
    assert price(files, "A1") == "no figure"


def test_none_of_a_part_is_none_although_its_when_lacks_a_figure():
    files = root("""a "A" table t from "t.csv" option n "N": 0 to 2 code "A{n}" part p "P": n when t[n] > 5 mm ;""")
    catalogue = from_files(files | {"catalog/t.csv": b"n in number,low in mm\n2,10\n"})
    assert [[line.quantity for line in catalogue.bom(f"A{n}").bom] for n in range(3)] == [[], [None], [2]]


def test_like_parts_that_cannot_be_ordered_are_added_up():
    files = root(
        'a "A" option k "K": C code "A{k}" for each s in 1, 2 part p "P": 1 of b with k ; end',
        'b "B" option k "K": A code "B{k}"',
    )
    assert [(line.code, line.quantity) for line in from_files(files).bom("AC").bom] == [("BC", 2)]


@pytest.mark.parametrize("size", [1, 2])
@pytest.mark.parametrize("option", ["J, K standard K", "no, yes"])
def test_the_successor_of_a_value_follows_in_the_options_that_depend_on_it(option, size):
    code = '"A{s}[/{w}]"' if "standard" in option else '"A{s}" then "/W" when w'
    files = root(f"""a "A" option s "S": 1 to 3 offer 1 until 2020-01-01 replaced by 2
        option w "W": {option} only when s = {size} code {code}""")
    verdict = from_files(files).validate("A1")
    assert (verdict.suggestions[0], verdict.changes[0].partition(":")[0]) == ("A2", "successor")
