"""The join tree against python-constraint's search and against trying every combination."""

import random
from itertools import combinations, product

import pytest
import synthetic
from support import family, write
from xcsp_to_rules import main as convert

import configurator
from configurator.catalogue import from_files
from configurator.engine import derived_columns, solving, variants


def random_model(seed):
    """A rule file, its options, and the same rules as Python functions that share nothing with the engine."""
    chance = random.Random(seed)
    domains = {f"x{at}": list(range(chance.randint(1, 4) + 1)) for at in range(chance.randint(2, 5))}
    lines = [f'option {name} "{name}": 0 to {values[-1]}' for name, values in domains.items()]
    tables, tests = {}, []

    def term():
        a, b = chance.choices(list(domains), k=2)
        k = chance.randint(0, 3)
        return chance.choice(
            [
                (a, lambda v: v[a]),
                (f"{a} + {k}", lambda v: v[a] + k),
                (f"{a} * {b}", lambda v: v[a] * v[b]),
                (f"max({a}, {b}) - {k}", lambda v: max(v[a], v[b]) - k),
            ]
        )

    def condition(depth):
        if depth == 0:
            (s, f), (t, g) = term(), term()
            return chance.choice(
                [
                    (f"{s} <= {t}", lambda v: f(v) <= g(v)),
                    (f"{s} != {t}", lambda v: f(v) != g(v)),
                    (f"{s} > {t}", lambda v: f(v) > g(v)),
                ]
            )
        (s, f), (t, g), (u, h) = (condition(depth - 1) for _ in range(3))
        return chance.choice(
            [
                (f"({s} or {t})", lambda v: f(v) or g(v)),
                (f"({s} and not {t})", lambda v: f(v) and not g(v)),
                (f"(if {s} then {t} else {u})", lambda v: g(v) if f(v) else h(v)),
                (f"at most 1 of ({s}, {t}, {u})", lambda v: f(v) + g(v) + h(v) <= 1),
            ]
        )

    def listed(name):
        scope = chance.sample(list(domains), 2)
        rows = [row for row in product(*map(domains.get, scope)) if chance.random() < 0.7] or [(0, 0)]
        tables[f"{name}.csv"] = "a in number;b in number\n" + "".join(f"{a};{b}\n" for a, b in rows)
        lines.append(f'table {name} from "{name}.csv" by a, b')
        return f"{name}[{', '.join(scope)}] is listed", lambda v: (v[scope[0]], v[scope[1]]) in rows

    for at in range(chance.randint(1, 4)):
        text, holds = listed(f"t{at}") if chance.random() < 0.3 else condition(chance.randint(0, 2))
        action = chance.choice(["require", "require", "forbid", "on request unless"])
        lines.append(f'rule r{at} "No." source "-" {action} {text}')
        tests.append(
            (f"r{at}", action.startswith("on"), (lambda v, f=holds: not f(v)) if action == "forbid" else holds)
        )
    return family("\n".join(lines), tables), domains, tests


def code(values):
    return " ".join(f"{name}={value}" for name, value in values.items())


@pytest.mark.parametrize("seed", range(120))
def test_tree_search_and_brute_force_agree(seed, monkeypatch):
    # Tiny limits send these small models down the paths that large ones take.
    monkeypatch.setenv("CONFIGURATOR_CACHE", "off")
    monkeypatch.setattr(solving, "_SMALL", (600, 4, 4)[seed % 3])
    monkeypatch.setattr(derived_columns, "_REJOIN_OPTIONS", (7, 2, 0, 7)[seed % 4])
    monkeypatch.setattr(variants, "_BLOCK_CELLS", (10**6, 20)[seed % 2])
    demo, domains, tests = random_model(seed)
    every = [dict(zip(domains, row, strict=True)) for row in product(*domains.values())]
    valid = [each for each in every if all(holds(each) for _, _, holds in tests)]
    orderable = [each for each in every if all(soft or holds(each) for _, soft, holds in tests)]
    assert list(demo.enumerate()) == list(map(code, valid))
    assert list(demo.enumerate(include_on_request=True)) == list(map(code, orderable))
    assert sorted(demo.enumerate(solver="search")) == sorted(map(code, valid))
    assert [each for each in every if demo.validate(code(each), suggest=False).status == "valid"] == valid

    chance = random.Random(seed)
    choices = {name: chance.choice(domains[name]) for name in chance.sample(list(domains), chance.randint(0, 2))}
    left = [each for each in valid if choices.items() <= each.items()]
    found = demo.options("demo", choices)
    assert found.count == len(left) == demo.count("demo", choices, solver="search")
    assert found.options == {name: [str(value) for value in sorted({each[name] for each in left})] for name in domains}

    def possible(chosen, rules):
        return any(
            all(str(each[name]) == str(value) for name, value in chosen)
            and all(holds(each) for name, _, holds in tests if name in rules)
            for each in every
        )

    hard = {name for name, soft, _ in tests if not soft}
    for name, values in found.ruled_out.items():
        for value, why in values.items():
            chosen, rules = [(name, value), *why.choices.items()], {reason.rule for reason in why.rules}
            assert not possible(chosen, rules)
            assert all(possible(chosen, rules - {rule}) for rule in rules)
            fewer = combinations(choices.items(), len(why.choices) - 1) if why.choices else ()
            assert all(possible([(name, value), *subset], hard) for subset in fewer)

    wrong = next((each for each in every if each not in valid), None)
    if wrong and valid:
        changes = {code(each): sum(each[name] != wrong[name] for name in wrong) for each in valid}
        assert changes[demo.validate(code(wrong)).suggestions[0]] == min(changes.values())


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


def test_an_entangled_model_is_refused_by_name_and_still_validates():
    knot = from_files(synthetic.entangled())
    with pytest.raises(configurator.ConfiguratorError, match=r"differ-\d+-\d+"):
        knot.count()
    assert knot.validate(code({f"x{at}": at + 1 for at in range(24)})).status == "valid"
    assert knot.validate(code({f"x{at}": 1 for at in range(24)})).status == "invalid"
    assert knot.families()[0].count is None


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
