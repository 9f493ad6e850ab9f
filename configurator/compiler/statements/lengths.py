"""The condition under which a text is longer than its fact allows."""

from configurator.compiler.formulas import arithmetic
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, Function, Operation
from configurator.model.kinds import NUMBER, TRUTH
from configurator.syntax.operators import Comparison


def is_longer(text: Expr, characters: int) -> Expr:
    return ex.Compare(TRUTH, Comparison.GREATER, _length(text), ex.Constant(NUMBER, characters))


def _length(text: Expr) -> Expr:
    """Piece by piece, since the pieces have few lengths where the whole has many texts."""
    match ex.without_names(text):
        case ex.Sentence(fixed=fixed, fillings=fillings):
            around = ex.Constant(NUMBER, len("".join(fixed)))
            return arithmetic.combined(Operation.ADD, [around, *map(_length, fillings)])
        case ex.InWords(value=value, lower_case=False) if value.kind.sort == "text" and not value.kind.choices:
            return _length(value)
        case ex.If(condition=condition, then=then, otherwise=otherwise):
            return ex.If(NUMBER, condition, _length(then), _length(otherwise))
        case ex.Otherwise(first=first, second=second):
            return ex.Otherwise(NUMBER, _length(first), _length(second))
    return ex.Apply(NUMBER, Function.LENGTH, text)
