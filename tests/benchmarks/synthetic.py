"""Models that are made on the spot, always the same."""

import random
import re

from xcsp_to_rules import Constraint, Model

from configurator.files.roots import SHIPPED, read_root


def car_like(options=200, versions=200, seed=1):
    """Shaped like a car range: a version decides much, and neighbouring options limit each other."""
    chance = random.Random(seed)
    domains = {"version": list(range(versions))} | {
        f"x{at}": list(range(chance.randint(2, 8))) for at in range(options)
    }
    names = list(domains)[1:]
    # Every version keeps these cars, so that the model has solutions.
    cars = [
        {name: chance.choice(domains[name]) for name in names} | {"version": at % versions}
        for at in range(versions * 3)
    ]
    tables = []
    for at in range(options - 3):
        scope = ["version", *names[at : at + 3]] if at % 2 else names[at : at + 4]
        rows = {tuple(car[name] for name in scope) for car in cars}
        rows |= {tuple(chance.choice(domains[name]) for name in scope) for _ in range(1500 if at % 2 else 100)}
        tables.append(Constraint(f"c{at}", scope, True, sorted(rows)))
    return Model(domains, tables)


def _family(name, lines):
    return {f"rules/{name}.rules": "\n".join(["language 1", f'family {name} "{name}"', *lines]).encode()}


def switches(condition, count=30):
    """Yes/no options under one rule. `condition` makes the rule from their names."""
    names = [f"s{at}" for at in range(count)]
    lines = [f'option {name} "{name}": no, yes' for name in names]
    return _family("switches", [*lines, f'rule wide "No." source "Made up" require {condition(names)}'])


def entangled(count=24):
    """Every option differs from every other, which ties them all together."""
    lines = [f'option x{at} "x{at}": 1 to {count}' for at in range(count)]
    lines += [
        f'rule differ-{a}-{b} "Equal." source "Made up" require x{a} != x{b}' for b in range(count) for a in range(b)
    ]
    return _family("knot", lines)


def many_families(count):
    """The shipped catalogue, filled up with copies of ROBA-DX that have their own tables and type numbers."""
    files = read_root(SHIPPED)
    original = {name: data for name, data in files.items() if "roba-dx" in name}
    for at in range(count - 6):
        for name, data in original.items():
            copy = data.replace(b"roba-dx", b"copy-%d" % at).replace(b"931", b"%d" % (700 + at))
            files[name.replace("roba-dx", f"copy-{at}")] = copy
    return files


def finer_bores():
    """The shipped catalogue with the bores of ROBA-ES in tenths of a millimetre."""
    files = read_root(SHIPPED)
    files["rules/roba-es.rules"] = re.sub(rb"5 to 80 mm", rb"5 to 80 mm step 0.1 mm", files["rules/roba-es.rules"])
    return files


def many_rows(thousands):
    """Fifty tables in a chain, each with that many thousand rows."""
    chance = random.Random(1)
    domains = {f"x{at}": list(range(40)) for at in range(102)}
    tables = [
        Constraint(
            f"c{at}",
            list(domains)[2 * at : 2 * at + 3],
            True,
            [(each // 1600, each // 40 % 40, each % 40) for each in chance.sample(range(40**3), thousands * 1000)],
        )
        for at in range(50)
    ]
    return Model(domains, tables)
