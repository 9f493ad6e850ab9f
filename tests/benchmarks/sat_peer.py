"""Open values from an incremental SAT solver, the strongest peer that we know. It shares no code with the program."""

from collections import defaultdict
from itertools import compress, count

import numpy as np
from pysat.card import CardEnc, EncType
from pysat.solvers import Solver


class SatPeer:
    def __init__(self, literal):
        """`literal` has one for each option and position of a value."""
        self.solver = Solver(name="minisat22")
        self.literal = literal
        self.numbers = np.array(list(literal.values()))
        self.highest = max(literal.values())

    def open_values(self, name, value):
        """Unit propagation first. Then a question for each value that no solution so far has ticked off."""
        choice = [self.literal[name, value]]
        _, implied = self.solver.propagate(choice)
        ruled_out = set(implied)
        is_open = np.zeros(len(self.numbers), bool)
        places = np.abs(self.numbers) - 1
        for at, literal in enumerate(self.literal.values()):
            if is_open[at] or -literal in ruled_out:
                continue
            # It is to prefer what is not ticked off.
            self.solver.set_phases([*(-self.numbers[is_open]).tolist(), *self.numbers[~is_open].tolist()])
            if self.solver.solve([*choice, literal]):
                is_open |= np.array(self.solver.get_model()[: self.highest])[places] == self.numbers
        return set(compress(self.literal, is_open))


class OfClauses(SatPeer):
    """A yes/no model as it is published."""

    def __init__(self, cnf):
        numbers = range(1, cnf.variables + 1)
        super().__init__({(f"x{number}", at): number * sign for number in numbers for at, sign in enumerate((-1, 1))})
        self.solver.append_formula([*cnf.clauses, [cnf.variables, -cnf.variables]])


class OfTables(SatPeer):
    """A literal for each value, and each table as a reduced decision diagram with support clauses."""

    def __init__(self, model):
        self.fresh = count(1)
        super().__init__(
            {(name, value): next(self.fresh) for name, values in model.domains.items() for value in values}
        )
        self.domains = model.domains
        for name, values in model.domains.items():
            top = next(self.fresh)
            one = CardEnc.equals([self.literal[name, value] for value in values], 1, top, encoding=EncType.seqcounter)
            self.solver.append_formula(one.clauses)
            self.fresh = count(max(top, one.nv) + 1)
        for table in model.constraints:
            self.allow(table.scope, table.rows)

    def allow(self, scope, rows):
        nodes, ways_in, support = {}, defaultdict(list), defaultdict(list)

        def node(depth, tails):
            if (depth, tails) not in nodes:
                nodes[depth, tails] = own = next(self.fresh)
                if depth < len(scope):
                    branch(own, depth, tails)
            return nodes[depth, tails]

        def branch(own, depth, tails):
            rests, values_to = defaultdict(set), defaultdict(list)
            for first, *rest in tails:
                rests[self.literal[scope[depth], first]].add(tuple(rest))
            for value, rest in rests.items():
                values_to[node(depth + 1, frozenset(rest))].append(value)
            edges = [own] if len(values_to) == 1 else [next(self.fresh) for _ in values_to]
            self.solver.add_clause([-own, *edges])
            for edge, (child, values) in zip(edges, values_to.items(), strict=True):
                self.solver.append_formula([[-edge, own], [-edge, child], [-edge, *values]])
                ways_in[child].append(edge)
                for value in values:
                    support[value].append(edge)

        self.solver.add_clause([node(0, frozenset(rows))])
        self.solver.append_formula([[-child, *edges] for child, edges in ways_in.items()])
        for value in (self.literal[name, value] for name in scope for value in self.domains[name]):
            self.solver.add_clause([-value, *support[value]])
