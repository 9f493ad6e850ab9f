"""Works out what each declared name stands for, when it is first needed."""

from collections.abc import Callable, Sequence

from configurator.compiler.arithmetic import as_number, require_same_unit, unit_of
from configurator.compiler.formulas import Formulas
from configurator.compiler.lookups import key_spellings
from configurator.compiler.scope import AlreadyReported, Declaration, Scope, Side
from configurator.compiler.value_lists import declare_input, declare_option
from configurator.errors import Mistake, Place
from configurator.model import closures as ex
from configurator.model.closures import Expr
from configurator.model.family import Formula, Input, Option
from configurator.model.kinds import NUMBER, Kind, text_of
from configurator.model.tables import Table
from configurator.model.units import PI
from configurator.model.values import exact
from configurator.syntax.nodes import Node
from configurator.tables.building import TableBuilder
from configurator.tables.grids import Grid


class Definitions:
    def __init__(self, scope: Scope, grid_of: Callable[[Node, Node], Grid]) -> None:
        self.scope = scope
        self.options: dict[str, Option] = {}
        self.inputs: dict[str, Input] = {}
        self.tables: dict[str, Table] = {}
        self.values: dict[str, Expr] = {}
        self.used: set[str] = set()
        self.keys_asked: dict[tuple[str, str], set[str] | None] = {}
        """For a table's key column, every text that a look-up can ask for; `None` if that is anything."""
        self._grid_of = grid_of
        self.failed: set[str] = set()
        self._open: list[str] = []

    def formulas(self, side: Side) -> Formulas:
        return Formulas(SideNames(self, side))

    def define(self, name: str) -> None:
        if name in self.values or name in self.tables:
            return
        declaration = self.scope.declared[name]
        if name in self._open:
            circle = " → ".join([*self._open[self._open.index(name) :], name])
            message = f"{name} is defined by itself: {circle}."
            raise Mistake("circle", message, declaration.name_node.place, "Break the circle.")
        if name not in self.failed:
            self._open.append(name)
            with self.scope.collecting(declaration.node):
                self._define(name, declaration)
            self._open.pop()
        if name not in self.values and name not in self.tables:
            self.failed.add(name)
            raise AlreadyReported

    def _define(self, name: str, declaration: Declaration) -> None:
        node, side, name_node = declaration
        units = self.scope.own_units
        if node.kind == "table":
            builder = TableBuilder(name_node.text, self._grid_of(node, name_node), node, units)
            table = builder.build()
            self.scope.findings += builder.findings
            self.tables[name] = table
        elif node.kind == "option":
            self.options[name] = declare_option(name, declaration, units)
            self.values[name] = ex.variable(self.options[name].kind, name)
        elif node.kind == "input":
            self.values[name] = self._input(name, declaration)
        else:
            body = next(child for child in node.children[1:] if child.kind not in ("STRING", "UNIT"))
            formulas = self.formulas(side)
            expr = formulas.any(body)
            if unit := unit_of(node, units):
                expr = as_number(expr, body)
                require_same_unit(expr.kind, Kind("number", unit), body, node.all("UNIT")[0])
                expr = ex.unary(Kind("number", unit), exact, expr)
            formula = Formula(name, body.formula, expr.kind, expr.reads, formulas.mentioned)
            self.values[name] = ex.remembering(ex.traced(expr, formula))

    def _input(self, name: str, declaration: Declaration) -> Expr:
        node, side, name_node = declaration
        found = self.declare_input(name)
        given = ex.variable(found.kind, name)
        if not (clause := node.first("assume")):
            return given
        assumed = self.formulas(side).any(clause[0], found.kind)
        if found.kind.sort == "number":
            assumed = as_number(assumed, clause[0])
            require_same_unit(found.kind, assumed.kind, name_node, clause[0])
        elif assumed.kind.sort != "nothing" and not set(assumed.kind.choices or [""]) <= set(found.kind.choices or ()):
            raise Mistake("type", f"This is not one of the values of {name}.", clause[0].place, "Assume one of them.")
        found.assumed = assumed
        return ex.fallback(found.kind, given, ex.traced(assumed, found))

    def declare_input(self, name: str) -> Input:
        if name not in self.inputs:
            self.inputs[name] = declare_input(name, self.scope.declared[name], self.scope.own_units)
        return self.inputs[name]


class SideNames:
    """The names as one pass through a block sees them."""

    def __init__(self, definitions: Definitions, side: Side) -> None:
        self._definitions = definitions
        self._scope = definitions.scope
        self._side = side
        self.own_units = definitions.scope.own_units

    def knows(self, word: str) -> bool:
        return word == self._side.variable or self._scope.find(word, self._side) is not None

    def is_broken(self, word: str) -> bool:
        return self._scope.is_broken(word)

    def _defined(self, word: str, place: Place) -> str:
        name = self._scope.require(word, self._side, place)
        self._definitions.used.add(name)
        self._definitions.define(name)
        return name

    def value(self, word: str, place: Place) -> Expr:
        if word == self._side.variable:
            return ex.constant(text_of(self._side.all_values), self._side.value)
        if word == "pi" and not self.knows(word):
            return ex.constant(NUMBER, PI)
        name = self._defined(word, place)
        if table := self._definitions.tables.get(name):
            hint = f"Look a row up: {word}[{', '.join(table.keys)}]"
            raise Mistake("type", f"{word} is a whole table.", place, hint)
        return self._definitions.values[name]

    def as_given(self, node: Node) -> Expr:
        name = self._scope.require(node.text, self._side, node.place) if node.kind == "NAME" else ""
        if name and self._scope.declared[name].node.kind == "input":
            return ex.variable(self._definitions.declare_input(name).kind, name)
        if name and self._scope.declared[name].node.kind == "option":
            return self.value(node.text, node.place)
        raise Mistake("type", "Only an option or an input is given.", node.place, "For a formula, write is known.")

    def table(self, node: Node, keys: Sequence[Expr] | None = None) -> Table:
        """With `keys`, also notes which rows the look-up can reach."""
        name = self._defined(node.text, node.place)
        table = self._definitions.tables.get(name)
        if table is None:
            raise Mistake("type", f"{node.text} is not a table.", node.place, "Only a table takes keys in [ ].")
        asked = self._definitions.keys_asked
        for key, (column, kind) in zip(keys or (), table.keys.items(), strict=False):
            earlier = asked.get((name, column), set())
            if earlier is None or key.kind.choices is None:
                asked[name, column] = None
            else:
                asked[name, column] = earlier | set(key_spellings(key.kind, kind).values())
        return table
