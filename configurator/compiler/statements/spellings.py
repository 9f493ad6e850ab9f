"""Compiles how a code writes an option's values, their synonyms, and the option's default."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from configurator.compiler.formulas.arithmetic import Operand, require_same_unit, unit_of
from configurator.compiler.formulas.names import NameResolver
from configurator.compiler.formulas.typecheck import TypeChecker
from configurator.compiler.sides import Side
from configurator.compiler.statements.value_lists import as_user_input, quantities_in
from configurator.errors import ConfiguratorError, Mistake
from configurator.model.evaluate import evaluate
from configurator.model.kinds import Kind
from configurator.model.notations import Notation
from configurator.model.options import Option, OptionSet
from configurator.model.steps import MOST_WRITTEN_OUT
from configurator.model.typed_values import option_value
from configurator.model.units import Unit
from configurator.model.values import is_missing, number
from configurator.syntax import option_parts
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Formula, Name, Numeral, Quantity, Text
from configurator.syntax.source import Node
from configurator.wording import did_you_mean, series

_MAX_DIGITS = 15
_LEADING_ZERO = re.compile("0[0-9]+")


def compile_notation(statement: syntax.Option, kind: Kind, names: NameResolver) -> Notation:
    """Unless the option says otherwise, its numbers are written as in its list: 01 to 50, or 1/2 to 1-1/8."""
    writing = statement.written
    if writing and writing.formula:
        return Notation(kind.unit)
    if writing and kind.sort != "number":
        hint = "Give the values as a range or with a unit, or spell each with: written as"
        raise Mistake("type", "Only numbers can be written in this way.", writing.place, hint)
    if writing:
        return _compile_styles(_scale_unit(writing.scale, kind, statement, names), writing.styles)
    items = statement.values.items if isinstance(statement.values, option_parts.Values) else ()
    numerals = [quantity.numeral.text for item in items for quantity in quantities_in(item)]
    digits = max((len(padded[0]) for text in numerals if (padded := _LEADING_ZERO.match(text))), default=0)
    return Notation(kind.unit, digits=digits, has_fractions=any("/" in text for text in numerals))


def _scale_unit(scale: option_parts.Scale | None, kind: Kind, statement: syntax.Option, names: NameResolver) -> Unit:
    if scale is None:
        return kind.unit
    unit = unit_of(scale.unit, names.own_units, default=kind.unit)
    require_same_unit(Operand(kind, statement.names[0]), Operand(Kind("number", unit), scale))
    amount = number(scale.amount.text) if scale.amount else 1
    if amount == 0:
        raise Mistake("step", "A scale must be above zero.", scale.place, f"Write in {unit.after('0.1')}, or the like.")
    return unit if amount == 1 else Unit("", unit.factor * amount, unit.dimension, unit.zero)


def _compile_styles(unit: Unit, styles: option_parts.Styles | None) -> Notation:
    if styles is None:
        return Notation(unit)
    if styles.said_twice:
        raise Mistake("duplicate-name", "This is said twice.", styles.said_twice.place, "Keep one.")
    letters = tuple(each.content for each in styles.letters)
    if not all(map(str.isalpha, letters)) or len({each.casefold() for each in letters}) < len(letters):
        hint = 'Give a different letter for ones, thousands and so on: "R", "K", "M"'
        raise Mistake("type", "These cannot stand for the point.", styles.place, hint)
    pads = styles.digits or styles.decimals
    forms = [styles.has_comma, styles.has_fractions, styles.figures or letters]
    if sum(map(bool, forms)) > 1 or (pads and (styles.has_fractions or styles.figures)):
        raise Mistake("type", "A number cannot be written in all these ways at once.", styles.place, "Remove one.")
    if not (styles.figures and (styles.has_zeros or letters)) and (styles.figures or styles.has_zeros):
        hint = 'Write: with 2 figures and zeros. Or: with "R", "K" for the point and 3 figures'
        raise Mistake("type", "Figures go with zeros, or with letters for the point.", styles.place, hint)
    figures = digit_count(styles.figures)
    return Notation(
        unit,
        digits=digit_count(styles.digits),
        decimals=digit_count(styles.decimals),
        point="," if styles.has_comma else ".",
        has_fractions=styles.has_fractions,
        letters=letters,
        figures=figures if styles.has_zeros else 0,
        width=0 if styles.has_zeros else figures,
    )


def digit_count(numeral: Numeral | None) -> int:
    if numeral is None:
        return 0
    if not numeral.text.isdigit() or not 1 <= int(numeral.text) <= _MAX_DIGITS:
        raise Mistake("limit", f"This is a whole number from 1 to {_MAX_DIGITS}.", numeral.place, "Correct it.")
    return int(numeral.text)


def apply_spellings(
    option: Option, statement: syntax.Option, formulas: TypeChecker, synonyms: Sequence[tuple[syntax.Accept, Side]]
) -> Option:
    writing = statement.written
    if writing and writing.formula:
        spellings = _spell_by_formula(option, writing, writing.formula, formulas)
        option = replace(option, spellings={**spellings, **option.spellings})
    if writing or option.is_sampled:
        _require_readable(option, writing or statement.values)
    if option.named:
        _require_own_spelling(option, option.named.value, statement.values)
    if synonyms:
        option = replace(option, synonyms=_compile_synonyms(option, synonyms, formulas.names))
    if statement.default:
        option = replace(option, default=resolve_value(option, statement.default, formulas.names))
    return option


def _spell_by_formula(
    option: Option, writing: option_parts.Writing, node: Formula, formulas: TypeChecker
) -> dict[Any, str]:
    if option.form != "listed" or option.in_between:
        message = "A formula can spell only the values of a list."
        raise Mistake("type", message, node.place, "For any number, give a scale or a style: written in 0.1 mm")
    if option.is_vast:
        message = f"A formula can spell {MOST_WRITTEN_OUT} values; {option.name} has {len(option.values)}."
        raise Mistake("limit", message, node.place, "Give a scale or a style instead: written in 0.1 mm")
    formula = formulas.compile(node)
    if formula.reads != {option.name} or formula.kind.sort not in ("text", "number"):
        message = f"A spelling is a text or a number that follows from {option.name} alone."
        raise Mistake("type", message, node.place, f"Write, for example: written as codes[{option.name}]")
    if writing.styles and formula.kind.sort != "number":
        raise Mistake("type", "Only numbers can be written in this way.", writing.styles.place, "Remove this.")
    notation = _compile_styles(formula.kind.unit, writing.styles)
    spellings = {}
    for value in (each for each in option.values if not option.is_blank(each)):
        result = evaluate(formula, {option.name: value})
        if is_missing(result):
            message = f"{option.kind.show(value)} has no spelling: {series(result.cells)}."
            raise Mistake("missing-cell", message, node.place, "Add the figure, or remove the value.")
        spellings[value] = result if isinstance(result, str) else notation.spell(result)
    return spellings


def _require_readable(option: Option, writing: Node) -> None:
    firsts: dict[str, Any] = {}
    for value in (each for each in option.samples if not option.is_blank(each)):
        text, shown = option.spell(value), option.kind.show(value)
        if not text or text != text.strip():
            message = f"The spelling of {shown} is empty, or starts or ends with a space."
            raise Mistake("type", message, writing.place, 'List a value that is written as nothing as "".')
        if not option.spellings and option.notation.as_read_back(value) != value:
            message = f"{shown} cannot be written exactly in this way."
            raise Mistake("code-unreadable", message, writing.place, "Change the scale or the number of figures.")
        first = firsts.setdefault(text, value)
        if first != value:
            message = f"{option.kind.show(first)} and {shown} are both written {text}."
            raise Mistake("duplicate-value", message, writing.place, "Give each value a spelling of its own.")


def _require_own_spelling(option: Option, word: str, node: Node) -> None:
    if option.spellings:
        alike = [value for value, text in option.spellings.items() if text.casefold() == word.casefold()]
    else:
        alike = [each for each in [option.notation.read(word.casefold())] if each is not None and option.takes(each)]
    if alike:
        message = f"In a code, {word} also reads as {option.kind.show(alike[0])}."
        raise Mistake("duplicate-value", message, node.place, "Give each value a spelling of its own.")


def _compile_synonyms(
    option: Option, accepts: Sequence[tuple[syntax.Accept, Side]], names: NameResolver
) -> dict[str, Any]:
    taken = {option.spell(value).casefold(): value for value in [*option.choices[:1], *option.samples]}
    synonyms = {}
    for accept, side in accepts:
        assert isinstance(accept.where, syntax.Synonym)
        value = resolve_value(option, accept.where.value, names)
        if accept.or_nothing:
            hint = f"Declare it with the option: standard {accept.where.value.text}"
            raise Mistake("type", "Only a standard value can be left out.", accept.place, hint)
        for node in accept.spellings:
            word = side.filled_in(node.content).strip()
            if (listed := option.value_spelt(word) if word else None) is not None:
                taken.setdefault(word.casefold(), listed)
            if not word or taken.setdefault(word.casefold(), value) != value:
                message = f'"{word}" is empty, or stands for another value of {option.name} already.'
                raise Mistake("duplicate-value", message, node.place, "Remove it.")
            synonyms[word] = value
    return synonyms


def resolve_value(option: Option, node: Name | Text | Quantity, names: NameResolver) -> Any:
    """Returns the listed value that the node names. A match as a word wins over one as a quantity."""
    if option.free_text:
        raise Mistake("type", f"{option.name} is a free text, which lists no values.", node.place, "Remove this.")
    try:
        value = option.kind.find(node.text) or option_value(option, as_user_input(node), names.own_units)
    except ConfiguratorError as error:
        raise Mistake("unknown-value", str(error), node.place, "Name one of its values.") from None
    if value not in option.choices:
        raise Mistake("unknown-value", f"{node.text} is not one of the listed values.", node.place, "Name one.")
    return value


def resolve_member(options: OptionSet, node: Name | Text | Quantity) -> str:
    """Returns the name of the yes/no option for a value of an `any of` option."""
    found = options.kind.find(as_user_input(node))
    if found is None:
        hint = did_you_mean(as_user_input(node), options.kind.words, "values")
        raise Mistake("unknown-value", f"{node.text} is not one of the values here.", node.place, hint)
    return options.members[found]
