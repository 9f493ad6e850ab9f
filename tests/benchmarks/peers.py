"""The same questions put to python-constraint and clingo, with each rule already solved into its table."""

from itertools import product

import clingo
import constraint
import numpy as np
from xcsp_to_rules import Constraint, Model

from configurator.compiler.roots import Root
from configurator.engine.relations import semijoin
from configurator.files.roots import read_root
from configurator.library import Library

SPELT = ["size", "build", "element", "hub1", "hub2", "design", "bore1", "bore2"]
"""The options of ROBA-ES that its code always spells."""


def runtime_of(root, family):
    return Library(Root.open(read_root(root))).runtime(family)


def solved_model(runtime, folded=False):
    """A family as a model of value numbers, with a table for each rule that rules anything out.

    `folded` makes it as easy as we can: options that are the same in every variant are left out, values that lead
    nowhere too, and a table whose options another one covers is folded into that.
    """
    valid = runtime.engine.valid()
    solved = [
        table for _, table in runtime.engine.solved_rules.of_rules(runtime.family.binding_rules(on_request=False))
    ]
    if not folded:
        return _model({name: list(range(len(domain))) for name, domain in valid.domains.items()}, solved)
    live = {
        name: np.array([valid.positions[name][value] for value in values])
        for name, values in valid.open_values({}).items()
    }
    merged = []
    for table in solved:
        for name in table:
            table = semijoin(table, {name: live[name]})
        merged.append({name: column for name, column in table.items() if len(live[name]) > 1})
    kept = []
    for table in sorted(filter(None, merged), key=len, reverse=True):
        wider = [at for at, other in enumerate(kept) if table.keys() <= other.keys()]
        for at in wider:
            kept[at] = semijoin(kept[at], table)
        kept += [] if wider else [table]
    return _model({name: values.tolist() for name, values in live.items() if len(values) > 1}, kept)


def _model(domains, tables):
    rows = (list(zip(*(column.tolist() for column in table.values()), strict=True)) for table in tables)
    return Model(domains, [Constraint("", list(table), True, each) for table, each in zip(tables, rows, strict=True)])


def membership_tests(model):
    return [(lambda *row, rows=frozenset(each.rows): row in rows, each.scope) for each in model.constraints]


def constraint_problem(domains, tests):
    problem = constraint.Problem()
    for name, values in domains.items():
        problem.addVariable(name, values)
    for test, scope in tests:
        problem.addConstraint(test, scope)
    return problem


def as_forbidden(model):
    """clingo lists solutions many times faster from the forbidden rows, where they can be written out."""

    def opposite(table):
        every = product(*(model.domains[name] for name in table.scope))
        return table._replace(allowed=False, rows=sorted(set(every) - set(table.rows)))

    return model._replace(constraints=list(map(opposite, model.constraints)))


def clingo_program(model):
    """For a model of forbidden rows."""
    number = {name: at for at, name in enumerate(model.domains)}
    lines = [
        f"1 {{ {'; '.join(f'a({number[name]},{value})' for value in values)} }} 1."
        for name, values in model.domains.items()
    ]
    for at, each in enumerate(model.constraints):
        lines += [f"t{at}({','.join(map(str, row))})." for row in each.rows]
        row = f"t{at}({','.join(f'X{column}' for column in range(len(each.scope)))})"
        values = [f"a({number[name]},X{column})" for column, name in enumerate(each.scope)]
        lines.append(f":- {', '.join([row, *values])}.")
    return "\n".join([*lines, "#show a/2."])


def grounded(program, *flags):
    control = clingo.Control(["0", "--warn=none", *flags])
    control.add("base", [], program)
    control.ground([("base", [])])
    return control


def clingo_count(program):
    control = grounded(program, "--configuration=frumpy")
    control.solve()
    return int(control.statistics["summary"]["models"]["enumerated"])
