"""What a data engineer waits for: listing, exporting and counting."""

import peers
import synthetic
from measuring import (
    COMMAND,
    UNCACHED,
    agree,
    fresh_catalogues,
    heading,
    in_turns,
    process,
    processes,
    report,
    root_flags,
    timed,
)
from xcsp_to_rules import as_files

from configurator.files.roots import SHIPPED


def measure(folder):
    heading("Listing and counting")
    _listing()
    _exports(folder)
    _ten_times(folder)
    _wide_rules(folder)


def _listing():
    runtime = peers.runtime_of(SHIPPED, "roba-es")
    model = peers.solved_model(runtime, folded=True)
    options, domains = runtime.family.options, runtime.engine.valid().domains
    size, build, element, hub1, hub2, design, bore1, bore2 = (
        [options[name].spell(each) for each in domains[name]] for name in peers.SPELT
    )
    tests = peers.membership_tests(model)

    def spell(s):
        return (
            f"{size[s['size']]}/94{build[s['build']]}.{element[s['element']]}{hub1[s['hub1']]}{hub2[s['hub2']]}"
            f".{design[s['design']]}/Ød{bore1[s['bore1']]}/Ød{bore2[s['bore2']]}"
            f"{'/keyway' if s['keyway'] else ''}{'/ATEX' if s['atex'] else ''}"
        )

    fresh = fresh_catalogues(5)
    ours, codes = timed(lambda: list(fresh.pop().enumerate("roba-es")), 5)
    theirs, found = timed(lambda: list(map(spell, peers.constraint_problem(model.domains, tests).getSolutions())))
    agree("listing", sorted(codes), sorted(found))
    report(f"List the {len(codes):,} codes of ROBA-ES", ours, "python-constraint", theirs)
    program = peers.clingo_program(peers.as_forbidden(model))
    theirs, count = timed(lambda: peers.clingo_count(program))
    agree("listing", len(codes), count)
    report("The same", ours, "clingo, only counting", theirs)


def _exports(folder):
    formats = {"text": "text", "csv": "CSV", "jsonl": "JSON lines", "xlsx": "a workbook"}
    fresh = fresh_catalogues(3 * len(formats))

    def writing(format):
        return lambda: sum(map(len, fresh.pop().export("roba-es", format=format).chunks()))

    (as_text, _), *others = in_turns(*map(writing, formats))
    for title, (seconds, _) in zip(list(formats.values())[1:], others, strict=True):
        report(f"Export them as {title}", seconds, "as text", as_text)
    (run,) = processes([*COMMAND, "enumerate", "roba-es", "--output", folder / "codes.txt"], repeat=3)
    agree("exports", run.status, 0)
    report("`enumerate roba-es` into a text file", run)


def _ten_times(folder):
    command = [*UNCACHED, "count", "roba-es"]
    large, small = processes(command + root_flags(folder / "finer", synthetic.finer_bores()), command, repeat=2)
    agree("ten times", (large.status, small.start), (0, "815616"))
    report("First `count` of ROBA-ES in tenths of a mm", large, "in whole mm", small)
    roots = [root_flags(folder / f"rows{size}", as_files(synthetic.many_rows(size), "rows")) for size in (10, 1)]
    large, small = processes(*([*UNCACHED, "count", "rows", *root] for root in roots), repeat=2)
    agree("ten times", (large.status, small.status), (0, 0))
    report("First `count` with 500,000 table rows", large, "50,000 rows", small)


def _wide_rules(folder):
    def counted(family, name, files):
        return process([*UNCACHED, "count", family, *root_flags(folder / name, files)])

    plain = counted("switches", "plain", synthetic.switches(lambda names: names[0]))
    wide = counted("switches", "wide", synthetic.switches(lambda names: f"at most 1 of ({', '.join(names)})"))
    agree("wide rules", wide.start, "31")
    report("First `count` under “at most 1 of” 30 options", wide, "a rule on one option", plain)
    knot = counted("knot", "knot", synthetic.entangled())
    agree("entangled", (knot.status, "differ-" in knot.errors), (2, True))
    report("Find out that 24 options which all differ cannot be counted", knot)
