"""Turns an XCSP 2.1 model into an ordinary catalogue root.

Usage: python tests/benchmarks/xcsp_to_rules.py IN.xml OUT_DIR
"""

import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from configurator.errors import ConfiguratorError
from configurator.files import atomic

MAX_VALUES = 100_000
# Words that start a formula, and so cannot name an option.
RESERVED = {"if", "not", "nothing", "at", "exactly", "lower", "next", "interpolated"}


class Constraint(NamedTuple):
    name: str
    scope: list[str]
    allowed: bool
    rows: list[tuple[int, ...]]


class Model(NamedTuple):
    domains: dict[str, list[int]]
    constraints: list[Constraint]


def _values(text: str) -> list[int]:
    values: list[int] = []
    for word in text.split():
        low, _, high = word.partition("..")
        if len(values) + int(high or low) - int(low) >= MAX_VALUES:
            raise ValueError(f"a domain has more than {MAX_VALUES} values")
        values += range(int(low), int(high or low) + 1)
    return list(dict.fromkeys(values))


def _legal(name: str, taken: set[str]) -> str:
    legal = re.sub(r"\W", "_", name)
    legal = legal if re.match(r"[^\W\d]", legal) and legal not in RESERVED else f"v{legal}"
    while legal != name and legal in taken:
        legal += "_"
    taken.add(legal)
    return legal


def read_xcsp(path: Path) -> Model:
    """Rows with a value outside its variable's domain can never match, and are left out."""
    root = ElementTree.parse(path).getroot()
    domains = {each.attrib["name"]: _values(each.text or "") for each in root.iter("domain")}
    variables = {each.attrib["name"]: domains[each.attrib["domain"]] for each in root.iter("variable")}
    relations = {each.attrib["name"]: each for each in root.iter("relation")}
    if not variables or not all(variables.values()):
        raise ValueError("it has no variables, or a variable without values")
    taken = set(variables)
    names = {name: _legal(name, taken) for name in variables}
    constraints = []
    for each in root.iter("constraint"):
        name, scope = each.attrib["name"], each.attrib["scope"].split()
        relation = relations.get(each.attrib["reference"])
        if relation is None or relation.get("semantics") not in ("supports", "conflicts"):
            raise ValueError(f"the constraint {name} is not a table of allowed or forbidden rows")
        rows = dict.fromkeys(tuple(map(int, row.split())) for row in (relation.text or "").split("|") if row.strip())
        if any(len(row) != len(scope) for row in rows):
            raise ValueError(f"a row of the constraint {name} does not have {len(scope)} values")
        held = [set(variables[variable]) for variable in scope]
        kept = [row for row in rows if all(map(set.__contains__, held, row))]
        constraints.append(
            Constraint(name, [names[each] for each in scope], relation.get("semantics") == "supports", kept)
        )
    return Model({names[name]: values for name, values in variables.items()}, constraints)


def as_files(model: Model, family: str) -> dict[str, bytes]:
    lines = ["language 1", "", f'family {family} "{family}"', ""]
    lines += [f'option {name} "{name}": {", ".join(map(str, values))}' for name, values in model.domains.items()]
    files = {}
    taken = set(model.domains)
    for number, (name, scope, allowed, rows) in enumerate(model.constraints):
        table = _legal(f"table-{number}", taken)
        columns = [f"column{at}" for at in range(len(scope))]
        files[f"catalog/{family}/{table}.tsv"] = "".join("\t".join(map(str, row)) + "\n" for row in [columns, *rows])
        lines += ["", f'table {table} from "{family}/{table}.tsv"', f"    by {', '.join(columns)}", ""]
        lines += [
            f'rule combination-{number} "This combination of {", ".join(scope)} is not offered."',
            f'    source "Constraint {_legal(name, set())}"',
            f"    {'require' if allowed else 'forbid'} {table}[{', '.join(scope)}] is listed",
        ]
    files[f"rules/{family}.rules"] = "\n".join(lines) + "\n"
    return {name: text.encode() for name, text in files.items()}


def write_root(files: dict[str, bytes], folder: Path) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        atomic.write(folder / name, data)


def converting(arguments: list[str], usage: str, convert: Callable[[Path, str], dict[str, bytes]]) -> int:
    if len(arguments) != 2:
        print(usage, file=sys.stderr)
        return 2
    source, folder = map(Path, arguments)
    family = re.sub(r"\W+", "-", source.stem).strip("-") or "model"
    try:
        write_root(convert(source, family), folder)
    except (OSError, ValueError, LookupError, ElementTree.ParseError, ConfiguratorError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        print(f"Cannot convert {source}: {cause}", file=sys.stderr)
        return 2
    print(f"Wrote the family {family} to {folder}", file=sys.stderr)
    return 0


def main(arguments: list[str]) -> int:
    return converting(arguments, __doc__, lambda path, family: as_files(read_xcsp(path), family))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
