"""What a maker of windows or ducts waits for: ranges in every millimetre, against OR-Tools CP-SAT."""

import random
from collections.abc import Callable
from typing import NamedTuple

from measuring import UNCACHED, agree, heading, in_turns, processes, report, root_flags
from ortools.sat.python import cp_model

import configurator

_CHOICES = 20


class Product(NamedTuple):
    """A made-up product, as a rule file and as the same model for CP-SAT."""

    rules: str
    count: int
    sizes: dict
    constrain: Callable


def _constrain_window(model, width, height):
    area, is_triple = model.new_int_var(0, 3000 * 2500, "area"), model.new_bool_var("triple")
    model.add_multiplication_equality(area, [width, height])
    model.add(area <= 4_000_000)
    model.add(width <= 5 * height)
    model.add(height <= 5 * width)
    model.add(area <= 3_000_000).only_enforce_if(is_triple)


PRODUCTS = {
    "window": Product(
        """
        option width "Width": 300 to 3000 mm
        option height "Height": 300 to 2500 mm
        option panes "Panes": 2, 3
        code "F{width}/{height}/{panes}"
        rule area "No." source "Made up" require width * height <= 4 m²
        rule shape "No." source "Made up" require width <= 5 * height and height <= 5 * width
        rule mass "No." source "Made up" when panes is 3 require width * height * 30 kg/m² <= 90 kg
        """,
        8_497_727,
        {"width": (300, 3000), "height": (300, 2500)},
        _constrain_window,
    ),
    "duct": Product(
        """
        option first, second, third "Side": 100 to 1500 mm
        code "K{first}/{second}/{third}"
        rule girth "No." source "Made up" require first + second + third <= 3 m
        """,
        2_186_758_651,
        dict.fromkeys(("first", "second", "third"), (100, 1500)),
        lambda model, *sides: model.add(sum(sides) <= 3000),
    ),
}


def measure(folder):
    heading("Made to measure")
    for name, product in PRODUCTS.items():
        text = f'language 1.1 family {name} "Made up" {product.rules}'
        root = root_flags(folder / name, {f"rules/{name}.rules": text.encode()})
        ours, couplings = processes([*UNCACHED, "count", name, *root], [*UNCACHED, "count", "roba-dx"], repeat=5)
        agree(name, ours.start, str(product.count))
        report(f"First `count` of the {name}: {product.count:,}", ours, "of ROBA-DX", couplings)
        _open_ranges(name, product, folder / name)


def _open_ranges(name, product, root):
    chance = random.Random(0)
    choices = [{size: chance.randint(*product.sizes[size])} for size in chance.choices(list(product.sizes), k=_CHOICES)]
    catalogues = [configurator.load(root) for _ in range(3)]
    for catalogue in catalogues:
        catalogue.options(name, explain=False)

    def by_boxes():
        catalogue = catalogues.pop()
        found = [catalogue.options(name, chosen, explain=False).ranges for chosen in choices]
        return [
            {size: [int(runs[0][0]), int(runs[-1][1])] for size, runs in each.items() if size not in chosen}
            for each, chosen in zip(found, choices, strict=True)
        ]

    (ours, answers), (theirs, expected) = in_turns(by_boxes, lambda: [_ends(product, chosen) for chosen in choices])
    agree(name, answers, expected)
    report("Its open ranges and count after a choice", ours / _CHOICES, "CP-SAT, the ends alone", theirs / _CHOICES)


def _ends(product, chosen):
    """CP-SAT is quickest here with one worker. It finds no gaps, and cannot count."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    limits = product.sizes | {size: (value, value) for size, value in chosen.items()}
    sizes = {size: model.new_int_var(*ends, size) for size, ends in limits.items()}
    product.constrain(model, *sizes.values())
    found = {}
    for size in sizes.keys() - chosen.keys():
        for set_goal in (model.minimize, model.maximize):
            set_goal(sizes[size])
            agree("CP-SAT", solver.solve(model), cp_model.OPTIMAL)
            found.setdefault(size, []).append(solver.value(sizes[size]))
    return found
