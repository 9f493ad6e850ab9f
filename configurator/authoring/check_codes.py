"""Checks that a family's codes read back as the variants they were printed for."""

from collections.abc import Iterator
from itertools import chain, islice, pairwise, product

from configurator.codes.printer import pieces, print_code, spelt_values
from configurator.engine import Variants
from configurator.errors import Finding
from configurator.library import Library, Tools
from configurator.model.family import Family
from configurator.model.values import Values
from configurator.orders.verdicts import read_and_judge

EVERY_CODE_UP_TO = 5000
_MAX_VALUES_READ = 200_000
_SHARE_OF_FIRST_CODES = 5
_MAX_PROBES = 600
_LONGEST_CODE_SHOWN = 200


def code_findings(library: Library, tools: Tools) -> list[Finding]:
    """If every code reads back, no two variants share one. Of each kind of finding, the first is enough."""
    found: dict[str, Finding] = {}
    for variant in _sample(tools.family, tools.engine.valid()):
        if finding := _reading_back(library, tools, variant):
            found.setdefault(finding.code, finding)
    return list(found.values())


def _reading_back(library: Library, tools: Tools, variant: Values) -> Finding | None:
    family, place = tools.family, tools.family.template.place
    code = print_code(family, variant)
    for rival in library.concerned(code.lower()):
        if rival is not tools and rival.accepts(code):
            message = f"{code} is a code of both {' and '.join(sorted([family.id, rival.family.id]))}."
            hint = "Give each family's code some fixed text of its own."
            return Finding("error", "duplicate-code", message, place, hint)
    judged = read_and_judge(library, code)
    if judged.tools is not tools or judged.verdict.status != "valid":
        said = " ".join(reason.message for reason in judged.verdict.reasons)
        message = f"The code {code[:_LONGEST_CODE_SHOWN]} does not read back as the variant it stands for. {said}"
        hint = "Put a sign such as / between the values, one that no value holds."
        return Finding("error", "code-unreadable", message, place, hint)
    if judged.values != variant:
        message = f"{code} is the code of two variants: {_differences(family, variant, judged.values)}."
        hint = "Put a sign such as / between the values, or give them one length."
        return Finding("error", "duplicate-code", message, place, hint)
    return None


def _differences(family: Family, first: Values, second: Values) -> str:
    names = [name for name in first if first[name] != second[name]]
    spelt = [spelt_values(family, values) for values in (first, second)]
    return " and ".join(" ".join(f"{name}={each.get(name, '')}" for name in names) for each in spelt)


def _sample(family: Family, valid: Variants) -> Iterator[Values]:
    """Every variant of a small family. Of a large one the first, and one for each value and each touching pair."""
    most = min(EVERY_CODE_UP_TO, _MAX_VALUES_READ // len(family.options))
    if valid.total <= most:
        yield from valid.each({}, most)
        return
    yield from islice(valid.each({}, most), most // _SHARE_OF_FIRST_CODES)
    open_values = valid.open_values({})
    pairs = (
        {left: left_value, right: right_value}
        for left, right in _touching(family)
        for left_value, right_value in product(open_values[left], open_values[right])
    )
    singles = ({name: value} for name, values in open_values.items() for value in values)
    probes = chain(islice(pairs, _MAX_PROBES), islice(singles, _MAX_PROBES))
    yield from filter(None, map(valid.one, probes))


def _touching(family: Family) -> Iterator[tuple[str, str]]:
    """The options whose values follow each other with no fixed text between them."""
    for before, after in pairwise(pieces(family)):
        if before.option_names and not isinstance(after.parts[0], str):
            yield before.option_names[-1], after.option_names[0]
