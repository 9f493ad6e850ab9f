"""Turns a yes/no model in DIMACS CNF into an ordinary catalogue root: variable N is the option xN, a clause a rule.

Usage: python tests/benchmarks/dimacs_to_rules.py IN.dimacs OUT_DIR
"""

import sys
from pathlib import Path
from typing import NamedTuple

from xcsp_to_rules import converting


class Cnf(NamedTuple):
    variables: int
    clauses: list[list[int]]


def read_dimacs(path: Path) -> Cnf:
    lines = [line.split() for line in path.read_text("latin-1").splitlines() if line.strip() and line[0] != "c"]
    if not lines or lines[0][:2] != ["p", "cnf"]:
        raise ValueError("it does not start with p cnf")
    variables = int(lines[0][2])
    clauses: list[list[int]] = [[]]
    for literal in (int(word) for line in lines[1:] for word in line):
        if abs(literal) > variables:
            raise ValueError(f"there is no variable {abs(literal)}")
        if literal:
            clauses[-1].append(literal)
        else:
            clauses.append([])
    return Cnf(variables, [clause for clause in clauses if clause])


def as_files(cnf: Cnf, family: str) -> dict[str, bytes]:
    lines = ["language 1", "", f'family {family} "{family}"', ""]
    lines += [f'option x{number} "x{number}": no, yes' for number in range(1, cnf.variables + 1)]
    for number, clause in enumerate(cnf.clauses, 1):
        condition = " or ".join(f"x{literal}" if literal > 0 else f"not x{-literal}" for literal in clause)
        lines.append(f'rule clause-{number} "Clause {number} is broken." source "Model" require {condition}')
    return {f"rules/{family}.rules": "\n".join([*lines, ""]).encode()}


if __name__ == "__main__":
    sys.exit(converting(sys.argv[1:], __doc__, lambda path, family: as_files(read_dimacs(path), family)))
