"""A made-up family of 100,000 articles, whose numbers are its only codes."""

import random
from itertools import product

from measuring import COMMAND, UNCACHED, agree, heading, process, processes, report, root_flags

_ARTICLES = 100_000
_RULES = """language 1.1
family screw "Screw"
table articles from "articles.{ending}" by size, length, metal, head
option size "Size": 2 to 80 mm step 2 mm
option length "Length": 10 to 500 mm step 10 mm
option metal "Metal": A, B, C, D, E, F, G, H, J, K, L, M
option head "Head": A, B, C, D, E
article number = articles[size, length, metal, head].number
    without one on request
    also old "Old number"
fact weight "Weight" = articles[size, length, metal, head].weight
"""
_COLUMNS = "size in mm, length in mm, metal, head, number, old, weight in g"


def _root(scratch, ending, table):
    files = {"rules/screw.rules": _RULES.format(ending=ending), f"catalog/articles.{ending}": table}
    return root_flags(scratch / f"articles-{ending}", {name: text.encode() for name, text in files.items()})


def measure(scratch):
    chance = random.Random(1)
    variants = chance.sample(list(product(range(2, 82, 2), range(10, 510, 10), "ABCDEFGHJKLM", "ABCDE")), _ARTICLES)
    numbers = [f"{number:06}" for number in chance.sample(range(10**6), _ARTICLES)]
    rows = [
        f"{size}, {length}, {metal}, {head}, {number}, X{number}, {size * length}"
        for (size, length, metal, head), number in zip(variants, numbers, strict=True)
    ]
    root = _root(scratch, "csv", "\n".join([_COLUMNS, *rows]))
    in_yaml = _root(
        scratch, "yaml", f"articles:\n  columns: [{_COLUMNS}]\n  rows:\n" + "".join(f"    - [{row}]\n" for row in rows)
    )
    orders = scratch / "article-orders.csv"
    orders.write_text("Article;Qty\n" + "".join(f"{number};2\n" for number in numbers), "utf-8")

    heading("100,000 article numbers")
    first = process([*COMMAND, "validate", numbers[0], *root])
    one, coupling = processes([*COMMAND, "validate", numbers[0], *root], [*COMMAND, "validate", "2/931.311/20/25"])
    report("`validate` one number", one, "a coupling's code", coupling)
    report("The first run after an edit", first, "the next", one)
    from_yaml = process([*COMMAND, "validate", numbers[0], *in_yaml])
    agree("The two tables", from_yaml.digest, first.digest)
    report("The same, with the table in YAML", from_yaml, "in CSV", first)
    report("`enumerate`", *processes([*COMMAND, "enumerate", *root], repeat=3))
    checked = process([*UNCACHED, "check", *root])
    report("`check`, without the cache", checked)
    listed = process([*COMMAND, "validate", "--file", orders, *root])
    report("A list of all 100,000", listed)
    agree("The exit codes", [one.status, checked.status, listed.status], [0, 0, 0])
