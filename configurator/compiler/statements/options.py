"""Compiles the declarations of options and inputs."""

import re

from configurator.compiler.formulas.arithmetic import Operand, amount_of, as_number, require_same_unit, unit_of
from configurator.compiler.formulas.names import NameResolver
from configurator.compiler.formulas.typecheck import TypeChecker
from configurator.compiler.report import Report
from configurator.compiler.sides import Side
from configurator.compiler.statements import value_lists
from configurator.compiler.statements.free_texts import compile_free_text
from configurator.compiler.statements.spellings import compile_notation
from configurator.compiler.statements.value_lists import MAX_VALUES, ValueList
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Dependent
from configurator.model.kinds import TRUTH, Kind, text_of
from configurator.model.notations import Notation
from configurator.model.options import Changeability, Form, Nothing, Option, OptionSet
from configurator.model.rewriting import nothing_as_absent
from configurator.model.sizing import Input, Limit
from configurator.model.units import PLAIN
from configurator.model.values import ABSENT, spell
from configurator.syntax import option_parts
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Formula, Name, Quantity
from configurator.syntax.source import Node

_YES_OR_NO = text_of(["no", "yes"])


def declare_option(statement: syntax.Option, name: Name, side: Side, names: NameResolver, report: Report) -> Option:
    form, (kind, values, nothing, of_other_days, named, free_text) = _form_and_values(statement.values, names)
    if form in ("listed", "special") and not values:
        raise _no_values(statement.values)
    if free_text and (unfit := statement.standard or statement.default or statement.written):
        raise Mistake("type", "This does not go with a free text.", unfit.place, "Remove this line.")
    if statement.hidden and (form != "listed" or statement.in_between or statement.standard or statement.written):
        hint = "List its values, and remove any in between, standard or written. default offers a value first."
        raise Mistake("type", "This option cannot be left out of the code.", statement.hidden.place, hint)
    if statement.in_between and (form != "listed" or kind.sort != "number"):
        hint = "Give the values as a range, or with a unit."
        raise Mistake("type", "Only numbers have values in between.", statement.in_between.place, hint)
    if statement.standard and (form == "measure" or nothing):
        message = "This option cannot have a standard that the code leaves out."
        raise Mistake("type", message, statement.standard.place, "List its values, and write none of them as nothing.")
    if named and (clause := statement.only_when or statement.standard):
        hint = f'Remove this line, or write the value as nothing: "" as {named.name or named.value}'
        raise Mistake("type", f"This does not go with the word {named.value} among numbers.", clause.place, hint)
    _warn_of_value_as_unit(statement, report)
    return Option(
        name=side.qualify(name.text),
        label=side.filled_in(statement.label.content),
        kind=kind,
        form=form,
        values=values,
        place=name.place,
        stem=side.stem(name.text),
        in_between=statement.in_between is not None,
        change=_changeability(statement),
        is_conditional=statement.only_when is not None,
        notation=compile_notation(statement, kind, names),
        spellings={nothing.value: ""} if nothing and kind.choices else {},
        nothing=nothing,
        named=named,
        free_text=free_text,
        is_hidden=statement.hidden is not None,
        mentions=_mentions(statement, kind),
        of_other_days=of_other_days,
    )


def _mentions(statement: syntax.Option, kind: Kind) -> tuple[str, ...]:
    for word in statement.mentions:
        if not kind.is_yes_no or not word.content.strip():
            hint = 'Give words to an option with the values no and yes: mentioned as "fire door"'
            raise Mistake("type", "This cannot mention the option.", word.place, hint)
    return tuple(word.content.strip() for word in statement.mentions)


def _changeability(statement: syntax.Option) -> Changeability:
    if statement.is_never_changed:
        return "never"
    return "dear" if statement.is_dear_to_change else "easy"


def _form_and_values(node: object, names: NameResolver) -> tuple[Form, ValueList]:
    if isinstance(node, option_parts.AnyNumber):
        return "measure", ValueList(Kind("number", unit_of(node.unit, names.own_units)), ())
    if isinstance(node, option_parts.AnyText):
        text = compile_free_text(node)
        nothing = None if text.shortest else Nothing(ABSENT, "")
        return "text", ValueList(Kind("text", when_absent="none" if nothing else ""), (), nothing, free_text=text)
    if isinstance(node, option_parts.Special):
        kind = _special_kind(node, names)
        return "special", ValueList(kind, kind.values)
    assert isinstance(node, option_parts.Values)
    return "listed", value_lists.with_values_of_other_days(value_lists.compile_values(node, names), node, names)


def _warn_of_value_as_unit(statement: syntax.Option, report: Report) -> None:
    """A value such as 1C may be meant as a word, but C is a unit."""
    for item in statement.values.items if isinstance(statement.values, option_parts.Values) else ():
        match item:
            case option_parts.Value(spelling=Quantity(unit=Name() as unit) as value) if value.touches_unit:
                if unit.text[0].isalpha():
                    message = f"{value.text} is read as a number with the unit {unit.text}, which the code leaves out."
                    hint = f'For a word, write "{value.text}" in quotes. For a measure, put a space before the unit.'
                    report.warn("value-as-unit", message, value.place, hint)
                    return


def _no_values(node: Node) -> Mistake:
    return Mistake("type", "This list has no values.", node.place, "Name a column that has one value in each row.")


def _text_kind(node: option_parts.Values, names: NameResolver | None) -> Kind:
    kind, values, nothing, *_ = value_lists.compile_texts(node, names)
    if not values:
        raise _no_values(node)
    if nothing:
        raise Mistake("type", "No value can be written as nothing here.", node.place, 'Remove the "".')
    return kind


def _special_kind(node: option_parts.Special, names: NameResolver) -> Kind:
    heads = _text_kind(node.heads, names)
    if node.endings is None:
        return heads
    kind, values, nothing, _, named, _ = value_lists.compile_values(node.endings, names)
    if len(values) * len(heads.values) > MAX_VALUES:
        raise Mistake("limit", f"An option may have {MAX_VALUES} values.", node.place, "Shorten the lists.")
    written = [value for value in values if not nothing or value != nothing.value]
    endings = [value if isinstance(value, str) else spell(kind.unit.amount(value)) for value in written]
    endings += [""] if nothing else []
    endings += [named.value] if named else []
    return text_of(head + ending for head in heads.values for ending in endings)


def compile_dependent(option: Option, statement: syntax.Option, formulas: TypeChecker) -> Dependent:
    applies = formulas.top_condition(statement.only_when.value) if statement.only_when else None
    if statement.standard is None:
        return Dependent(option, applies, None)
    node = statement.standard.value
    standard = formulas.finish(formulas.compile(node, option.kind), node)
    if option.kind.sort == "number":
        standard = as_number(standard, node)
        require_same_unit(Operand(option.kind, statement.names[0]), Operand(standard.kind, node))
    elif not standard.kind.is_among(option.kind):
        raise Mistake("type", f"This is not one of the values of {option.name}.", node.place, "Name one.")
    return Dependent(option, applies, standard)


def special_value(dependent: Dependent) -> Expr:
    """Returns what formulas read for a `special` option with a standard. A variant holds only what its code names."""
    option, applies, standard = dependent
    assert standard
    standard = nothing_as_absent(standard)
    if applies:
        standard = ex.If(option.kind, ex.Applies(TRUTH, applies), standard, ex.Constant(option.kind, ABSENT))
    return ex.OrStandard(option.kind, ex.Variable(option.kind, option.name), standard)


def declare_set(name: str, statement: syntax.Option, node: option_parts.AnyOf) -> OptionSet:
    if clause := statement.in_between or statement.standard or statement.default or statement.written:
        raise Mistake("type", "This does not go with any of.", clause.place, "Remove this line.")
    kind = _text_kind(node.members, None)
    names = (re.sub(r"\W", "_", f"{name}_{word}") for word in kind.words)
    members = dict(zip(kind.values, names, strict=True))
    return OptionSet(name, kind, members, node.separator.content if node.separator else "")


def declare_member(name: str, label: str, statement: syntax.Option, set_name: Name, side: Side) -> Option:
    return Option(
        name=name,
        label=f"{side.filled_in(statement.label.content)}: {label}",
        kind=_YES_OR_NO,
        form="listed",
        values=_YES_OR_NO.values,
        place=set_name.place,
        stem="",
        in_between=False,
        change=_changeability(statement),
        is_conditional=statement.only_when is not None,
        notation=Notation(PLAIN),
        is_hidden=statement.hidden is not None,
    )


def declare_input(statement: syntax.Input, side: Side, names: NameResolver) -> Input:
    if isinstance(statement.values, option_parts.AnyNumber):
        kind = Kind("number", unit_of(statement.values.unit, names.own_units))
    else:
        kind = _text_kind(statement.values, names)
    limits = tuple(_compile_limit(limit, Operand(kind, statement.name), names) for limit in statement.limits)
    name = statement.name.text
    return Input(side.qualify(name), side.filled_in(statement.label.content), kind, side.stem(name), limits)


def compile_input_value(wanted: Input, statement: syntax.Input, node: Formula, formulas: TypeChecker) -> Expr:
    """Compiles what follows `assume` or `usually`."""
    value = formulas.compile(node, wanted.kind)
    if wanted.kind.sort == "number":
        value = as_number(value, node)
        require_same_unit(Operand(wanted.kind, statement.name), Operand(value.kind, node))
    elif value.kind.sort != "nothing" and not value.kind.is_among(wanted.kind):
        raise Mistake("type", f"This is not one of the values of {wanted.name}.", node.place, "Assume one of them.")
    return value


def _compile_limit(limit: syntax.Limit, limited: Operand, names: NameResolver) -> Limit:
    if limited.kind.sort != "number":
        raise Mistake("type", "Only a number has limits.", limit.place, "Remove this line.")
    unit = unit_of(limit.amount.unit, names.own_units, default=limited.kind.unit)
    require_same_unit(limited, Operand(Kind("number", unit), limit.amount))
    return Limit(limit.comparison, unit.to_base(amount_of(limit.amount)))
