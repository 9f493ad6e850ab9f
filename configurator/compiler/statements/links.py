"""Compiles a `Link`, which gives each option of a part's or successor's family as a formula over this family's."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from configurator.compiler.formulas.arithmetic import Operand, as_number, require_same_unit
from configurator.compiler.formulas.typecheck import TypeChecker
from configurator.errors import Mistake, Place
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family, Link
from configurator.model.kinds import TRUTH, Choice, Kind
from configurator.model.options import Option
from configurator.model.values import ABSENT, Missing, is_missing, spell
from configurator.syntax import statements as syntax
from configurator.syntax.operators import Question
from configurator.wording import did_you_mean, series


@dataclass(frozen=True)
class _ChoiceConverter:
    """Converts a text, plain number or truth to an option's value. It is a dataclass so that it compares by content."""

    choices: tuple[Choice, ...]

    def __call__(self, given: Any) -> Any:
        if is_missing(given):
            return given
        kind = Kind("text", choices={choice.value: choice for choice in self.choices})
        word = _as_word(given)
        found = kind.find(word)
        return Missing(typed=word) if found is None else found


def _as_word(given: Any) -> str:
    if isinstance(given, bool):
        return TRUTH.show(given)
    return given if isinstance(given, str) else spell(given)


def compile_link(settings: Sequence[syntax.PartSetting], place: Place, other: Family, formulas: TypeChecker) -> Link:
    require_unique_names(settings)
    _require_known_options(settings, other)
    given = {each.name.text: _compile_setting(other.options[each.name.text], each, formulas) for each in settings}
    _require_all_options(place, other, given)
    dependents = {each.option.name: each for each in other.dependents}
    values: dict[str, Expr] = {}
    # Each option comes after those that it depends on.
    for name in dict.fromkeys([*(name for name in other.options if name not in dependents), *dependents]):
        option = other.options[name]
        _, applies, standard = dependents.get(name, (option, None, None))
        applies, standard = (each and ex.inline_names(each, values) for each in (applies, standard))
        implied = _implied_value(other, option, applies, standard)
        values[name] = _linked_value(option, given.get(name), implied, standard)
    misfits = tuple(
        ex.all_of(_is_known(raw), ex.negation(_is_known(_convert(other.options[name], raw))))
        for name, raw in given.items()
        if not _needs_no_conversion(other.options[name], raw)
    )
    return Link(other, {name: values[name] for name in other.options}, misfits)


def require_unique_names(settings: Sequence[syntax.PartSetting]) -> None:
    seen: set[str] = set()
    for name in (setting.name for setting in settings):
        if name.text in seen:
            raise Mistake("duplicate-name", f"{name.text} is given twice.", name.place, "Keep one.")
        seen.add(name.text)


def _require_known_options(settings: Sequence[syntax.PartSetting], other: Family) -> None:
    for name in (setting.name for setting in settings):
        if name.text not in other.options:
            hint = did_you_mean(name.text, other.options, "options")
            raise Mistake("unknown-name", f"{other.id} has no option {name.text}.", name.place, hint)


def _compile_setting(option: Option, setting: syntax.PartSetting, formulas: TypeChecker) -> Expr:
    node = setting.value
    # Written alone, a name is this family's, even if the other has a value of that name.
    value = formulas.compile(node, None if setting.is_name_alone else option.kind)
    if option.kind.sort == "number":
        value = as_number(value, node)
        require_same_unit(Operand(option.kind, setting.name), Operand(value.kind, node))
    elif value.kind.sort == "row" or value.kind.unit.dimension:
        message = f"{node.on_one_line} is {value.kind.describe()}, but {option.name} takes one of a list of values."
        raise Mistake("type", message, node.place, f"Give one of: {series(option.kind.words, 'or')}.")
    return value


def _require_all_options(place: Place, other: Family, given: dict[str, Expr]) -> None:
    """Every option must be given, except those that a code may leave out."""
    has_standard = {each.option.name for each in other.dependents if each.standard}
    unsaid = [option for name, option in other.options.items() if name not in given and name not in has_standard]
    lacking = [each.name for each in unsaid if not each.may_be_absent and other.template.unspoken_value(each) is ABSENT]
    if lacking:
        message = f"This does not say which {series(lacking)} the {other.id} has."
        raise Mistake("part", message, place, f"Add it after with, as in: with {lacking[0]} = …")


def _implied_value(other: Family, option: Option, applies: Expr | None, standard: Expr | None) -> Expr:
    """Returns the value that the option has if the code does not mention it."""
    absent = ex.Constant(option.kind, ABSENT)
    value: Expr = ex.Constant(option.kind, other.template.unspoken_value(option))
    if standard and option.form == "listed":
        value = ex.Otherwise(option.kind, standard, absent)
    return ex.If(option.kind, ex.Applies(TRUTH, applies), value, absent) if applies else value


def _linked_value(option: Option, given: Expr | None, implied: Expr, standard: Expr | None) -> Expr:
    if given is None:
        return implied
    value = _convert(option, ex.Otherwise(given.kind, given, implied))
    if standard and option.form == "special":
        # A special value that equals the standard counts as absent.
        return ex.If(option.kind, ex.IsStandard(TRUTH, value, standard), ex.Constant(option.kind, ABSENT), value)
    return value


def _needs_no_conversion(option: Option, value: Expr) -> bool:
    return option.kind.sort == "number" or value.kind.is_among(option.kind)


def _convert(option: Option, value: Expr) -> Expr:
    if _needs_no_conversion(option, value):
        return value
    return ex.Call(option.kind, _ChoiceConverter(tuple((option.kind.choices or {}).values())), (value,))


def _is_known(value: Expr) -> Expr:
    return ex.HasValue(TRUTH, value, Question.KNOWN)
