"""Compiles a `Link`, which gives each option of a part's or successor's family as a formula over this family's."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from configurator.compiler.formulas.arithmetic import Operand, as_number, require_same_unit
from configurator.compiler.formulas.typecheck import TypeChecker
from configurator.compiler.statements.translations import Translator
from configurator.errors import Mistake, Place
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family, FamilyRef, Link
from configurator.model.kinds import TRUTH
from configurator.model.operations import may_lack_a_figure
from configurator.model.options import Option
from configurator.model.rewriting import inline_names, nothing_as_absent
from configurator.model.values import ABSENT, is_missing
from configurator.syntax import statements as syntax
from configurator.syntax.operators import Question
from configurator.wording import did_you_mean, series


class _CompiledSetting(NamedTuple):
    written: Expr
    translated: Expr
    """This is the same value, as the other family's option has it."""


def compile_link(
    settings: Sequence[syntax.PartSetting], place: Place, target: FamilyRef, formulas: TypeChecker
) -> Link:
    other = target.family
    require_unique_names(settings)
    _require_known_options(settings, other)
    given = {each.name.text: _compile_setting(other, each, formulas) for each in settings}
    _require_all_options(place, other, given)
    dependents = {each.option.name: each for each in other.dependents}
    values: dict[str, Expr] = {}
    # Each option comes after those that it depends on.
    for name in dict.fromkeys([*(name for name in other.options if name not in dependents), *dependents]):
        option = other.options[name]
        _, applies, standard = dependents.get(name, (option, None, None))
        applies, standard = (each and inline_names(each, values) for each in (applies, standard))
        implied = _implied_value(other, option, applies, standard)
        values[name] = _linked_value(option, given.get(name), implied, standard)
        unspoken = other.template.unspoken_value(option)
        if applies and not standard and name in given and unspoken is not ABSENT:
            # A code cannot tell a no from an option that does not apply.
            values[name] = ex.If(
                option.kind,
                ex.IsStandard(TRUTH, values[name], ex.Constant(option.kind, unspoken)),
                implied,
                values[name],
            )
    misfits = tuple(misfit for name, setting in given.items() for misfit in _misfits(other.options[name], setting))
    return Link(target, {name: values[name] for name in other.options}, misfits)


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


def _compile_setting(other: Family, setting: syntax.PartSetting, formulas: TypeChecker) -> _CompiledSetting:
    node, option = setting.value, other.options[setting.name.text]
    if not setting.is_name_alone and formulas.names_the_word_of(option, node):
        word = ex.Constant(option.kind, ABSENT)
        return _CompiledSetting(word, word)
    # Written alone, a name is this family's, even if the other has a value of that name.
    value = formulas.compile(node, None if setting.is_name_alone else option.kind)
    value = nothing_as_absent(formulas.finish(value, node))
    if option.kind.sort == "number":
        value = as_number(value, node)
        require_same_unit(Operand(option.kind, setting.name), Operand(value.kind, node))
        return _CompiledSetting(value, value)
    if option.free_text:
        if value.kind.sort not in ("text", "nothing"):
            message = f"{node.on_one_line} is {value.kind.describe()}, but {option.name} takes a text."
            raise Mistake("type", message, node.place, 'Put it into a text, as in "{width.code}".')
        return _CompiledSetting(value, value)
    if value.kind.sort == "row" or value.kind.unit.dimension:
        message = f"{node.on_one_line} is {value.kind.describe()}, but {option.name} takes one of a list of values."
        raise Mistake("type", message, node.place, f"Give one of: {series(option.kind.words, 'or')}.")
    translator = Translator(option, other.id, setting)
    translated = translator.translate(value)
    formulas.findings += translator.findings
    return _CompiledSetting(value, translated)


def _require_all_options(place: Place, other: Family, given: Collection[str]) -> None:
    """Every option must be given, except those that a code may leave out."""
    has_standard = {each.option.name for each in other.dependents if each.standard}
    unsaid = [option for name, option in other.options.items() if name not in given and name not in has_standard]
    needed = [option for option in unsaid if option.named or not option.may_be_absent]
    lacking = [option.name for option in needed if other.template.unspoken_value(option) is ABSENT]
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


def _linked_value(option: Option, given: _CompiledSetting | None, implied: Expr, standard: Expr | None) -> Expr:
    """Only `nothing` and an absent option leave a value out. A figure that a table lacks stays lacking."""
    if given is None:
        return implied
    value = given.translated
    if not (isinstance(implied, ex.Constant) and implied.value is ABSENT):
        value = ex.If(option.kind, ex.Call(TRUTH, _is_left_out, (given.written,)), implied, value)
    if standard and option.form == "special":
        # A special value that equals the standard counts as absent.
        return ex.If(option.kind, ex.IsStandard(TRUTH, value, standard), ex.Constant(option.kind, ABSENT), value)
    return value


def _misfits(option: Option, setting: _CompiledSetting) -> Iterator[Expr]:
    written, translated = setting
    if may_lack_a_figure(written):
        yield ex.Call(TRUTH, _lacks_a_figure, (written,))
    if option.kind.sort == "number" or option.free_text:
        yield ex.OptionIs(TRUTH, option, written, ex.OptionState.NOT_OFFERED)
    elif translated is not written:
        yield ex.all_of(_is_known(written), ex.negation(_is_known(translated)))


def _is_left_out(value: Any) -> bool:
    return is_missing(value) and value.is_absent


def _lacks_a_figure(value: Any) -> bool:
    return is_missing(value) and bool(value.cells)


def _is_known(value: Expr) -> Expr:
    return ex.HasValue(TRUTH, value, Question.KNOWN)
