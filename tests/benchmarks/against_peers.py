"""Each piece of work done by us and by a peer, with the answers compared."""

import random
import re
import sys
from pathlib import Path

import nested_loops
import peers
from measuring import COMMAND, agree, process, processes, report, timed
from xcsp_to_rules import as_files, write_root

import configurator
from configurator.codes.printer import print_code
from configurator.compiler.roots import Root
from configurator.engine import Engine
from configurator.files.roots import SHIPPED, read_root
from configurator.library import Library

_CODE = re.compile(r"(.*)/94(.)\.(.)(.)(.)\.(.)/Ød(\d+)/Ød(\d+)(/keyway)?(/ATEX)?")
_SPELT = ["size", "build", "element", "hub1", "hub2", "design", "bore1", "bore2"]


def _solved():
    tools = Library(Root.open(read_root(SHIPPED))).tools("roba-es")
    return tools, peers.solved_model(tools, folded=True)


def _fresh_catalogues(count):
    """Loaded, as the peers' tables are, but with nothing remembered from an earlier question."""
    fresh = [configurator.load(SHIPPED) for _ in range(count)]
    for catalogue in fresh:
        catalogue.fields("roba-es")
    return fresh


def listing(_):
    tools, model = _solved()
    options, domains = tools.family.options, tools.engine.valid().domains
    size, build, element, hub1, hub2, design, bore1, bore2 = (
        [options[name].spell(each) for each in domains[name]] for name in _SPELT
    )
    tests = peers.membership_tests(model)

    def spell(s):
        return (
            f"{size[s['size']]}/94{build[s['build']]}.{element[s['element']]}{hub1[s['hub1']]}{hub2[s['hub2']]}"
            f".{design[s['design']]}/Ød{bore1[s['bore1']]}/Ød{bore2[s['bore2']]}"
            f"{'/keyway' if s['keyway'] else ''}{'/ATEX' if s['atex'] else ''}"
        )

    fresh = _fresh_catalogues(5)
    ours, codes = timed(lambda: list(fresh.pop().enumerate("roba-es")), 5)
    theirs, found = timed(lambda: list(map(spell, peers.constraint_problem(model.domains, tests).getSolutions())))
    agree("listing", sorted(codes), sorted(found))
    report("List ROBA-ES, in process", "python-constraint", ours, theirs, faster=5)
    program = peers.clingo_program(peers.as_forbidden(model))
    theirs, found = timed(lambda: peers.clingo_codes(program, model, spell), 1)
    agree("listing", sorted(codes), sorted(found))
    report("The same", "clingo", ours, theirs, faster=50)
    theirs, count = timed(lambda: peers.clingo_count(program))
    agree("listing", len(codes), count)
    report("The same", "clingo, only counting", ours, theirs)


def listing_process(_):
    ours, theirs = processes([*COMMAND, "enumerate", "roba-es"], [sys.executable, nested_loops.__file__])
    agree("listing", ours.digest, theirs.digest)
    against = f"nested loops ({theirs.megabytes:.0f} MB)"
    report(
        "List ROBA-ES, whole process",
        against,
        ours.seconds,
        theirs.seconds,
        at_most=1,
        megabytes=ours.megabytes,
        under=150,
    )


def _distinct_codes(tools, count):
    chance = random.Random(1)
    valid = list(nested_loops.codes())
    codes = set(chance.sample(valid, count * 9 // 10))
    known, domains = set(valid), tools.engine.valid().domains
    while len(codes) < count:
        values = tools.canonical_values(chance.choice(valid))
        name = chance.choice(_SPELT)
        code = print_code(tools.family, values | {name: chance.choice(domains[name])})
        if code not in known and "943." not in code:
            codes.add(code)
    return chance.sample(sorted(codes), count)


def validating(_):
    tools, model = _solved()
    codes = _distinct_codes(tools, 100_000)
    options, domains = tools.family.options, tools.engine.valid().domains
    numbers = [{options[name].spell(value): at for at, value in enumerate(domains[name])} for name in _SPELT]

    def ask(code, tests, rest):
        *texts, keyway, atex = _CODE.fullmatch(code).groups()
        fixed = {name: [number[text]] for name, number, text in zip(_SPELT, numbers, texts, strict=True)}
        fixed |= {"keyway": [int(bool(keyway))], "atex": [int(bool(atex))]}
        return peers.constraint_problem(fixed | rest, tests).getSolution() is not None

    fresh = _fresh_catalogues(4)

    def judge(suggest):
        catalogue = fresh.pop()
        return [catalogue.validate(code, suggest=suggest).status == "valid" for code in codes]

    ours, verdicts = timed(lambda: judge(False))
    for title, against, tables, goal in (
        ("Validate 100,000 codes, with reasons", "python-constraint, yes or no", peers.solved_model(tools), 10),
        ("The same", "python-constraint, tables folded", model, None),
    ):
        tests = peers.membership_tests(tables)
        rest = {name: [0] for name in tables.domains if name not in (*_SPELT, "keyway", "atex")}
        theirs, answers = timed(lambda: [ask(code, tests, rest) for code in codes])  # noqa: B023
        agree("validating", verdicts, answers)
        report(title, against, ours, theirs, faster=goal)
    report("The same with suggestions", "the same", timed(lambda: judge(True), 1)[0], theirs)


def one_code(_):
    good, bad = ([*COMMAND, "validate", code] for code in ("24/940.000.A/Ød20/Ød25", "24/940.000.A/Ød20/Ød33"))
    valid, invalid, imports = processes(good, bad, [sys.executable, "-c", "import typer, lark, yaml"], repeat=15)
    agree("one code", (valid.status, invalid.status), (0, 1))
    for work, run in (
        ("Validate one code, whole process", valid),
        ("The same for a wrong code, with suggestions", invalid),
    ):
        report(work, "importing typer, lark, yaml", run.seconds, imports.seconds, at_most=2.5, megabytes=run.megabytes)
    cold = process(["/usr/bin/env", "CONFIGURATOR_CACHE=off", *good])
    report(
        "The first run after an edit, or without a cache",
        "the same",
        cold.seconds,
        imports.seconds,
        megabytes=cold.megabytes,
    )


def large_model(folder: Path, name, model):
    # The goals are for models of the size of a car range.
    is_large = sum(len(each.rows) for each in model.constraints) >= 100_000
    files = as_files(model, name)
    write_root(files, root := folder / name)
    whole = process([*COMMAND, "count", name, "--root", root])
    family = Root.open(files).family(name)
    ours, valid = timed(lambda: Engine(family, None).valid())
    agree(name, whole.start, str(valid.total))
    program = peers.clingo_program(model)
    theirs, _ = timed(lambda: peers.grounded(program))
    control = peers.grounded(peers.clingo_program(model, supports=True), "--enum-mode=brave")
    report(
        f"Prepare {name} from loaded tables",
        "clingo's grounding",
        ours,
        theirs,
        at_most=1.5 if is_large else None,
        megabytes=whole.megabytes,
        under=500,
    )
    report(f"`count` of {name} from its files, whole process", "the same", whole.seconds, theirs)
    catalogue = configurator.load(root)
    live = {
        option: values for option, values in catalogue.options(name, explain=False).options.items() if len(values) > 1
    }
    chance = random.Random(1)
    ours = theirs = 0
    for option in (asked := chance.sample(sorted(live), min(5, len(live)))):
        value = chance.choice(live[option])
        own, found = timed(lambda: catalogue.options(name, {option: value}, explain=False))  # noqa: B023
        other, brave = timed(lambda: peers.brave_values(control, model, option, int(value)), 1)  # noqa: B023
        agree(name, {each: set(values) for each, values in found.options.items()}, brave)
        ours, theirs = ours + own / len(asked), theirs + other / len(asked)
    report(
        f"Options and count after a choice, {name}",
        "clingo's brave consequences",
        ours,
        theirs,
        faster=100 if is_large else None,
    )
    return valid.total
