"""Compiles string interpolation: a text with {placeholders} becomes an expression."""

import re

from configurator.compiler.formulas import lookups
from configurator.compiler.formulas.arithmetic import as_shown
from configurator.compiler.formulas.names import NameResolver
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import TEXT, text_of
from configurator.syntax.formulas import Text

NO_TEXT = ex.Constant(TEXT, "")
_BRACES = re.compile(r"(\{\{|\}\}|\{[^{}]*\}|[{}])")
_PLACEHOLDER = re.compile(r"\{ *\w+(\.\w+)* *\}")


def compile_text(node: Text, names: NameResolver, needs_every_value: bool = False) -> Expr:
    pieces = _BRACES.split(node.content)
    fixed, braces = pieces[::2], pieces[1::2]
    if not braces:
        return ex.Constant(text_of([node.content]), node.content)
    fillings = [
        _compile_placeholder(piece, node, names, starts_sentence=at == 0 and not fixed[0])
        for at, piece in enumerate(braces)
    ]
    return ex.Sentence(TEXT, tuple(fixed), tuple(fillings), needs_every_value)


def _compile_placeholder(piece: str, node: Text, names: NameResolver, starts_sentence: bool) -> Expr:
    if piece in ("{{", "}}"):
        return ex.Constant(TEXT, piece[0])
    place = node.place_of(piece, len(piece))
    if not _PLACEHOLDER.fullmatch(piece):
        hint = "Braces hold a name, such as {size} or {row.max}. Give a formula a name with let."
        raise Mistake("syntax", f"{piece} cannot be filled in.", place, hint)
    name, *columns = piece.strip("{ }").split(".")
    value = as_shown(names.value(name, place))
    option = names.option(name)
    if option and columns[:1] == ["code"]:
        spelt = ex.AsSpelt(TEXT, option, value)
        return ex.IfAbsent(TEXT, spelt, option.named.value) if option.named else spelt
    if option and option.named and not columns:
        return ex.IfAbsent(TEXT, ex.InWords(TEXT, value, lower_case=False), option.kind.when_absent)
    for column in columns:
        if column == "code" and value.kind.sort == "text":
            return value
        value = lookups.compile_cell(value, column, name, place)
    if value.kind.sort == "row":
        raise Mistake("type", f"{name} is a whole table row.", place, f"Name a column: {{{name}.column}}.")
    has_labels = any(choice.label for choice in (value.kind.choices or {}).values())
    return ex.InWords(TEXT, value, lower_case=has_labels and not starts_sentence)
