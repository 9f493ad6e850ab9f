"""Checks that a family's codes read back as the variants they were printed for."""

from collections.abc import Iterator
from itertools import chain, islice, pairwise, product

from configurator.codes.printer import pieces, print_code, spelt_values
from configurator.engine.space import Space
from configurator.errors import Finding
from configurator.library import Tools, Workbench
from configurator.model.family import Family
from configurator.model.values import Values
from configurator.orders.validate import read_and_judge

EVERY_CODE_UP_TO = 5000
_MAX_PROBES = 600
_WORK = 200_000


def code_findings(bench: Workbench, tools: Tools) -> list[Finding]:
    """If every code reads back, no two variants share one."""
    family = tools.family
    found: dict[str, Finding] = {}

    def report(kind: str, message: str, hint: str) -> None:
        found.setdefault(kind, Finding("error", kind, message, family.template.place, hint))

    for variant in _sample(family, tools.compiled.space()):
        code = print_code(family, variant)
        verdict, owner, values = read_and_judge(bench, code)
        rivals = [each for each in bench.concerned(code.lower()) if each is not tools and each.accepts(code)]
        if rivals:
            message = f"{code} is a code of both {' and '.join(sorted([family.id, rivals[0].family.id]))}."
            report("duplicate-code", message, "Give each family's code some fixed text of its own.")
        elif owner is tools and verdict.status == "valid" and values != variant:
            message = f"{code} is the code of two variants: {_differing(family, variant, values)}."
            report("duplicate-code", message, "Put a sign such as / between the values, or give them one length.")
        elif owner is not tools or verdict.status != "valid":
            said = " ".join(reason.message for reason in verdict.reasons)
            message = f"The code {code[:200]} does not read back as the variant it stands for. {said}"
            report("code-unreadable", message, "Put a sign such as / between the values, one that no value holds.")
    return list(found.values())


def _differing(family: Family, first: Values, second: Values) -> str:
    names = [name for name in first if first[name] != second[name]]
    spelt = [spelt_values(family, values) for values in (first, second)]
    return " and ".join(" ".join(f"{name}={each.get(name, '')}" for name in names) for each in spelt)


def _sample(family: Family, space: Space) -> Iterator[Values]:
    """Every variant of a small family. Of a large one the first, and one for each value and each touching pair."""
    most = min(EVERY_CODE_UP_TO, _WORK // len(family.options))
    yield from islice(space.variants({}, most), most if space.tree.total <= most else most // 5)
    if space.tree.total <= most:
        return
    open_values = space.open_values({})
    touching = [
        (before[-1], after[0])
        for (_, before), (piece, after) in pairwise(pieces(family))
        if before and after and not isinstance(piece.parts[0], str)
    ]
    pairs = ({a: x, b: y} for a, b in touching for x, y in product(open_values[a], open_values[b]))
    singles = ({name: value} for name, values in open_values.items() for value in values)
    for choices in chain(islice(pairs, _MAX_PROBES), islice(singles, _MAX_PROBES)):
        if variant := space.one(choices):
            yield variant
