"""Checks a formula's names, types and units, and makes it ready to run."""

import operator
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, Protocol

from configurator.compiler import arithmetic, lookups
from configurator.compiler.arithmetic import alike, amount_of, as_number, fold, unit_of
from configurator.compiler.scope import AlreadyReported
from configurator.errors import Mistake, Place
from configurator.model import closures as ex
from configurator.model.closures import Expr
from configurator.model.kinds import NOTHING, NUMBER, TEXT, TRUTH, Kind, text_of
from configurator.model.tables import Table
from configurator.model.units import PLAIN
from configurator.model.values import NO_FIGURE, OPEN, Missing
from configurator.syntax.nodes import Node
from configurator.wording import did_you_mean, in_sentence

MAX_SIZE = 20_000
MAX_DEPTH = 120
_FUNCTIONS = ("min", "max", "abs", "sqrt", "count")


class Names(Protocol):
    """What a formula can refer to."""

    @property
    def own_units(self) -> frozenset[str]: ...
    def knows(self, word: str) -> bool: ...
    def is_broken(self, word: str) -> bool: ...
    def value(self, word: str, place: Place) -> Expr: ...
    def as_given(self, node: Node) -> Expr: ...
    def table(self, node: Node, keys: Sequence[Expr] | None = None) -> Table: ...


class Formulas:
    def __init__(self, names: Names) -> None:
        self.names = names
        self.mentioned: dict[str, Expr] = {}
        """The names and columns met so far, by their text."""

    def any(self, node: Node, like: Kind | None = None) -> Expr:
        """`like` is the kind on the other side, whose values may be written bare."""
        if like and like.choices and (value := self._choice(node, like)) is not None:
            return ex.constant(like._replace(choices={value: like.choices[value]}), value)
        if node.kind in ("if", "otherwise", "group"):
            expr: Expr = getattr(self, f"_{node.kind}")(node, like)
        else:
            expr = getattr(self, f"_{node.kind.lower()}")(node)
        if expr.size > MAX_SIZE or expr.depth > MAX_DEPTH:
            message = f"Written out, this formula has over {MAX_SIZE} steps or {MAX_DEPTH} levels."
            raise Mistake("limit", message, node.place, "Simplify it, or put the results in a table.")
        if node.kind in ("NAME", "column", "lookup") and expr.kind.sort != "row":
            self.mentioned[node.formula] = expr
        return expr

    def condition(self, node: Node) -> Expr:
        expr = self.any(node)
        if expr.kind.is_yes_no:
            return ex.is_one_of(expr, frozenset(["yes"]))
        if expr.kind.sort not in ("truth", "nothing"):
            ending = "is listed" if node.kind == "lookup" else f"= {next(iter(expr.kind.words), '…')}"
            message = f"{node.formula} is {expr.kind.describe()}, but a condition is needed."
            raise Mistake("type", message, node.place, f"Compare it with something: {node.formula} {ending}")
        return expr

    def numbers(self, nodes: Sequence[Node]) -> list[Expr]:
        return alike([self.any(node) for node in nodes], nodes)

    def sentence(self, node: Node, strict: bool = False) -> Expr:
        """Text with {placeholders}. A missing value shows as an ellipsis, or if `strict` spoils the text."""
        pieces = re.split(r"(\{\{|\}\}|\{[^{}]*\}|[{}])", node.word)
        if len(pieces) == 1:
            return ex.constant(text_of([node.word]), node.word)
        form = "{}".join(pieces[::2]).format
        parts = [
            self._placeholder(piece, node, starts=not at and not pieces[0]) for at, piece in enumerate(pieces[1::2])
        ]

        def filled(*texts: Any) -> Any:
            if Missing not in map(type, texts):
                return form(*texts)
            return next(text for text in texts if type(text) is Missing) if strict else form(*map(TEXT.show, texts))

        return ex.raw(TEXT, filled, *parts)

    def _placeholder(self, piece: str, node: Node, starts: bool) -> Expr:
        if piece in ("{{", "}}"):
            return ex.constant(TEXT, piece[0])
        start = node.start + max(0, node.text.find(piece))
        place = node.file.place(start, start + len(piece))
        if not re.fullmatch(r"\{ *\w+(\.\w+)* *\}", piece):
            hint = "Braces hold a name, such as {size} or {row.max}. Give a formula a name with let."
            raise Mistake("syntax", f"{piece} cannot be filled in.", place, hint)
        name, *columns = piece.strip("{ }").split(".")
        expr = self.names.value(name, place)
        for column in columns:
            if column == "code" and expr.kind.sort == "text":
                return ex.unary(TEXT, str, expr)
            expr = lookups.column(expr, column, name, place)
        if expr.kind.sort == "row":
            raise Mistake("type", f"{name} is a whole table row.", place, f"Name a column: {{{name}.column}}.")
        labelled = any(choice.label for choice in (expr.kind.choices or {}).values())
        show = expr.kind.show
        words = (lambda value: in_sentence(show(value))) if labelled and not starts else show
        return ex.unary(TEXT, lru_cache(1000)(words), expr)

    def _choice(self, node: Node, like: Kind) -> str | None:
        """The value that a bare word, number or text stands for; `None` if the node is a formula."""
        numeral = node.kind == "number" or (node.kind == "negative" and node[1].kind == "number")
        if not (numeral or node.kind == "NAME" or (node.kind == "text" and "{" not in node.word)):
            return None
        word = node.formula.replace(" ", "") if numeral else node.word
        value = like.find(word)
        if node.kind == "NAME" and self.names.knows(word):
            if value is not None:
                hint = f'Write "{word}" in quotes for the value, or rename the other.'
                raise Mistake("ambiguous-name", f"{word} is both a value and a declared name.", node.place, hint)
            return None
        if value is None:
            if node.kind == "NAME" and self.names.is_broken(word):
                raise AlreadyReported
            hint = did_you_mean(word, like.words, "values")
            raise Mistake("unknown-value", f"{node.formula} is not one of the values here.", node.place, hint)
        return value

    def _name(self, node: Node) -> Expr:
        return self.names.value(node.text, node.place)

    def _text(self, node: Node) -> Expr:
        return self.sentence(node, strict=True)

    def _number(self, node: Node) -> Expr:
        unit = unit_of(node, self.names.own_units) or PLAIN
        return ex.constant(Kind("number", unit), unit.to_base(amount_of(node)))

    _quantity = _number

    def _nothing(self, _: Node) -> Expr:
        return ex.constant(NOTHING, NO_FIGURE)

    def _group(self, node: Node, like: Kind | None) -> Expr:
        return self.any(node[0], like)

    def _if(self, node: Node, like: Kind | None) -> Expr:
        condition = self.condition(node[0])
        kind, (then, otherwise) = self._alternatives(node.children[1:], like)
        return ex.either(kind, condition, then, otherwise)

    def _otherwise(self, node: Node, like: Kind | None) -> Expr:
        kind, parts = self._alternatives(node.children, like)
        return ex.balanced(lambda a, b: ex.fallback(kind, a, b), parts)

    def _alternatives(self, nodes: Sequence[Node], like: Kind | None) -> tuple[Kind, list[Expr]]:
        parts = [self.any(node, like) for node in nodes]
        kinds = [part.kind for part in parts if part.kind.sort != "nothing"] or [NOTHING]
        sorts = {kind.sort for kind in kinds}
        if "number" in sorts:
            parts = alike(parts, nodes)
            return next(part.kind for part in parts if part.kind.sort == "number"), parts
        if len(sorts) > 1:
            message = f"This is {' in one case and '.join(sorted({kind.describe() for kind in kinds}))} in another."
            raise Mistake("type", message, nodes[-1].place, "Give the same kind of result in every case.")
        return lookups.common_kind(kinds), parts

    def _or(self, node: Node) -> Expr:
        return ex.any_of(*map(self.condition, node))

    def _and(self, node: Node) -> Expr:
        return ex.all_of(*map(self.condition, node))

    def _not(self, node: Node) -> Expr:
        return ex.negation(self.condition(node[0]))

    def _compare(self, node: Node) -> Expr:
        return ex.binary(TRUTH, arithmetic.ORDER[node[1].text], *self.numbers([node[0], node[2]]))

    def _between(self, node: Node) -> Expr:
        value, low, high = self.numbers(node.children)
        if all(end.role == "constant" and end.kind.sort == "number" for end in (low, high)) and low.about > high.about:
            raise Mistake("min-above-max", "The range starts above its end.", node.place, "Swap the two limits.")
        return ex.all_of(ex.binary(TRUTH, operator.le, low, value), ex.binary(TRUTH, operator.le, value, high))

    def _about(self, node: Node) -> Expr:
        value, target = self.numbers(node.children)
        decimals = len(node[1].all("NUMBER")[0].text.partition(".")[2])
        slack = target.kind.unit.to_base(Fraction(1, 2 * 10**decimals))
        return ex.binary(TRUTH, lambda a, b: abs(a - b) <= slack, value, target)

    def _equal(self, node: Node) -> Expr:
        left, right = node
        literal = left.kind in ("number", "text") or (left.kind == "NAME" and not self.names.knows(left.text))
        swap = literal and right.kind == "NAME" and self.names.knows(right.text)
        return self._among(right, [left]) if swap else self._among(left, [right])

    def _unequal(self, node: Node) -> Expr:
        return ex.negation(self._equal(node))

    def _one_of(self, node: Node) -> Expr:
        return self._among(node[0], node.children[1:])

    def _none_of(self, node: Node) -> Expr:
        return ex.negation(self._one_of(node))

    def _among(self, node: Node, nodes: Sequence[Node]) -> Expr:
        subject = self.any(node)
        others = [self.any(other, subject.kind) for other in nodes]
        if all(other.role == "constant" and other.kind.sort == "text" == subject.kind.sort for other in others):
            return ex.is_one_of(subject, frozenset(other.about for other in others))
        return ex.any_of(*(self._same(subject, other, node, at) for other, at in zip(others, nodes, strict=True)))

    def _same(self, left: Expr, right: Expr, first: Node, second: Node) -> Expr:
        sorts = {left.kind.sort, right.kind.sort}
        if "number" in sorts:
            left, right = alike([left, right], [first, second])
        elif "truth" in sorts:
            left, right = self.condition(first), self.condition(second)
        elif sorts != {"text"}:
            message = f"{left.kind.describe().capitalize()} cannot be compared with {right.kind.describe()}."
            raise Mistake("type", message, second.place, "Name a column, or ask whether it is listed or known.")
        else:
            right = lookups.respelt(right, left.kind)
            left = lookups.respelt(left, right.kind)
            if left.kind.choices and right.kind.choices and not set(left.kind.choices) & set(right.kind.choices):
                message = f"{first.formula} and {second.formula} have no value in common."
                raise Mistake("type", message, second.place, "They can never be equal. Is one the wrong name?")
        return ex.binary(TRUTH, operator.eq, left, right)

    def _has_value(self, node: Node) -> Expr:
        word = node[1].text

        def has(value: Any) -> Any:
            if type(value) is not Missing or (word == "given" and value is OPEN):
                return True
            undecided = value.unset or (word == "listed" and (value.inputs or not value.cells))
            return value if undecided else False

        part = self.names.as_given(node[0]) if word == "given" else self.any(node[0])
        test = ex.raw(TRUTH, has, part)
        test.role = word
        return test

    def _lacks_value(self, node: Node) -> Expr:
        return ex.negation(self._has_value(node))

    def _sum(self, node: Node) -> Expr:
        terms = self.numbers(node.children[::2])
        for at, sign in enumerate(node.children[1::2], 1):
            if sign.kind == "MINUS":
                terms[at] = ex.unary(terms[at].kind, operator.neg, terms[at])
        return fold(arithmetic.add, terms)

    def _product(self, node: Node) -> Expr:
        result, *factors = [as_number(self.any(child), child) for child in node.children[::2]]
        for sign, factor in zip(node.children[1::2], factors, strict=True):
            result = arithmetic.multiply(result, factor, divide=sign.kind == "DIVIDED")
        return result

    def _negative(self, node: Node) -> Expr:
        (part,) = self.numbers([node[1]])
        return ex.unary(part.kind, operator.neg, part)

    def _power(self, node: Node) -> Expr:
        return arithmetic.power(self.numbers([node[0]])[0], node[1])

    def _call(self, node: Node) -> Expr:
        name, arguments = node[0].text, node.children[1:]
        if name not in _FUNCTIONS:
            hint = (
                "Look a table up with [ ]." if self.names.knows(name) else did_you_mean(name, _FUNCTIONS, "functions")
            )
            raise Mistake("unknown-name", f"There is no function {name}.", node[0].place, hint)
        if name == "count":
            return self._count(arguments)
        parts = self.numbers(arguments)
        if name in ("min", "max"):
            return fold(min if name == "min" else max, parts)
        if len(parts) > 1:
            raise Mistake("type", f"{name} takes one number.", arguments[1].place, "Remove the others.")
        return ex.unary(parts[0].kind, abs, parts[0]) if name == "abs" else arithmetic.square_root(parts[0], node)

    def _count(self, nodes: Sequence[Node], cap: int | None = None) -> Expr:
        ones = [ex.unary(NUMBER, int, self.condition(node)) for node in nodes]
        return fold(operator.add if cap is None else lambda a, b: min(a + b, cap), ones)

    def _some_of(self, node: Node) -> Expr:
        wanted = amount_of(node)
        compare = {"at_most_of": operator.le, "at_least_of": operator.ge, "exactly_of": operator.eq}[node.kind]
        return ex.unary(TRUTH, lambda count: compare(count, wanted), self._count(node.children[1:], int(wanted) + 1))

    _at_most_of = _at_least_of = _exactly_of = _some_of

    def _column(self, node: Node) -> Expr:
        if node[0].kind == "lookup":
            return lookups.column(self._row(node[0]), node[1].text, node[0].formula, node[1].place)
        return lookups.column(self.any(node[0]), node[1].text, node[0].formula, node[1].place)

    def _lookup(self, node: Node) -> Expr:
        row = self._row(node)
        columns = list(row.kind.columns or ())
        return lookups.column(row, columns[0], "", node.place) if len(columns) == 1 else row

    def _row(self, node: Node) -> Expr:
        table = self.names.table(node[0])
        nodes = node.children[1:]
        lookups.require_keys(table, node)
        keys = [
            self.any(key[0]) if key.kind in lookups.BETWEEN else self.any(key, kind)
            for key, kind in zip(nodes, table.keys.values(), strict=True)
        ]
        row = lookups.row(table, keys, nodes)
        self.names.table(node[0], keys)
        return row
