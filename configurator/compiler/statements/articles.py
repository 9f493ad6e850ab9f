"""Compiles the `article number` statement: its look-up, and the rules for a variant that has no number."""

from collections.abc import Iterator, Mapping
from typing import Any

from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas import lookups
from configurator.compiler.report import AlreadyReported
from configurator.compiler.sides import TOP_LEVEL
from configurator.errors import Mistake
from configurator.model import expressions as ex
from configurator.model.articles import Articles
from configurator.model.evaluate import evaluate
from configurator.model.expressions import Expr
from configurator.model.kinds import TEXT, TRUTH, Choice, Kind
from configurator.model.options import Option, OptionRule
from configurator.model.rules import Rule
from configurator.model.tables import Band, Table
from configurator.model.templates import CodeField, Template, walk
from configurator.model.values import ABSENT, Missing
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Column, Formula, Name
from configurator.syntax.operators import Question
from configurator.wording import series

_SENTENCES = {
    "on_request": "This variant has no article number, so the maker must confirm it.",
    "invalid": "This variant has no article number, and is not made.",
}
_NONE = "none"
"""This key stands for an option that a variant lacks, unless the option has its own word for that."""


def compile_articles(definitions: Definitions, options: Mapping[str, Option], template: Template) -> Articles | None:
    statements = [statement for statement, _ in definitions.expansion.of(syntax.Article)]
    if len(statements) > 1:
        hint = "Keep one, outside any for each block. Further columns follow also."
        definitions.report.error("duplicate-name", "A family has one article number.", statements[1].place, hint)
    elif statements:
        with definitions.report.collecting(statements[0]):
            return _compile(statements[0], definitions, options, template)
    return None


def _compile(
    statement: syntax.Article, definitions: Definitions, options: Mapping[str, Option], template: Template
) -> Articles:
    node = statement.lookup
    table = definitions.names(TOP_LEVEL).table(node.table)
    lookups.require_keys(table, node)
    key_options = [_key_option(key.value, definitions, options) for key in node.keys]
    names = tuple(option.name for option in key_options)
    if len(set(names)) < len(names):
        raise Mistake("duplicate-name", "An option stands twice among the keys.", node.place, "Name each once.")
    row = lookups.compile_lookup(table, list(map(_key_formula, key_options, table.keys.values())), node.keys)
    definitions.formula_context.lookups.append(row)
    column = _own_column(statement, row)
    others: dict[str, str] = {}
    for also in statement.others:
        name = _number_column(also.column, row)
        if name == column or name in others:
            raise Mistake("duplicate-name", f"The column {name} is named twice.", also.column.place, "Keep one.")
        if not also.label.content.strip():
            raise Mistake("type", "This label is empty.", also.label.place, 'Say whose they are: "Old number"')
        others[name] = also.label.content.strip()
    return Articles(
        table=table,
        column=column,
        others=others,
        keys=names,
        values_by_cell=[_values_by_cell(row, at, option) for at, option in enumerate(key_options)],
        number=ex.RowCell(table.columns[column], row, column),
        has_more=_shows_another_option(statement, names, options, template),
        without_one=statement.without_one,
        is_the_code=not definitions.expansion.of(syntax.Code),
        place=statement.place,
    )


def rules_for_no_number(articles: Articles | None) -> Iterator[Rule]:
    """Each cause is a rule of its own, so that the engine can take the first straight from the table's rows."""
    if articles is None or articles.without_one is None or articles.without_one == "valid":
        return
    sentence = ex.Constant(TEXT, _SENTENCES[articles.without_one])
    source = ex.Constant(TEXT, articles.table.source)
    which = OptionRule.NO_NUMBER
    is_not_listed = ex.negation(ex.HasValue(TRUTH, articles.number, Question.KNOWN))
    for fault in filter(None, [is_not_listed, articles.has_more]):
        yield Rule(which.value, articles.without_one, fault, sentence, source, articles.place, built_in=which)


# Columns


def _own_column(statement: syntax.Article, row: ex.Lookup) -> str:
    if isinstance(statement.number, Column):
        return _number_column(statement.number.name, row)
    table, node = row.table, statement.lookup
    if not table.columns:
        message = f"The table {table.name} has only keys."
        raise Mistake("type", message, node.place, "Add a column for the numbers.")
    if len(table.columns) > 1:
        message = f"The table {table.name} has several columns: {series(table.columns)}."
        hint = f"Say which holds the numbers: {node.on_one_line}.{next(iter(table.columns))}"
        raise Mistake("type", message, node.place, hint)
    return _require_text(table, next(iter(table.columns)), node)


def _number_column(node: Name, row: ex.Lookup) -> str:
    table, name = row.table, node.text.lower()
    if name in table.keys or (name == "source" and name not in table.columns):
        hint = f"Name one of its other columns: {series(table.columns, 'or')}."
        raise Mistake("type", f"The {name} of {table.name} cannot hold article numbers.", node.place, hint)
    lookups.compile_cell(row, node.text, table.name, node.place)
    return _require_text(table, name, node)


def _require_text(table: Table, column: str, node: Formula) -> str:
    if table.columns[column].sort != "text":
        message = f"The column {column} holds figures, but an article number is a text such as 000123."
        raise Mistake("type", message, node.place, "Remove the unit from the column's heading.")
    return column


# Keys


def _key_option(node: Formula, definitions: Definitions, options: Mapping[str, Option]) -> Option:
    name = definitions.names(TOP_LEVEL).require(node.text, node.place)
    if name in definitions.failed:
        raise AlreadyReported
    if name in definitions.sets:
        members = series(definitions.sets[name].members.values())
        raise Mistake("type", f"{name} stands for any number of values.", node.place, f"Name each: {members}.")
    if name not in options:
        hint = "The keys of an article number are options, so that it can be read back."
        raise Mistake("type", f"{name} is not an option.", node.place, hint)
    if options[name].is_hidden:
        message = f"{name} is not in the code, so a code would not settle its article number."
        raise Mistake("not-in-code", message, node.place, f"Put {name} in the code, or remove it from the keys.")
    if options[name].form != "listed":
        hint = "List its values, or remove it from the keys. A variant that has it then has no number."
        raise Mistake("type", f"{name} has no standard values that a table could list.", node.place, hint)
    return options[name]


def _key_formula(option: Option, column: Kind) -> Expr:
    """A formula has no result for an option that a variant lacks, so such a variant is looked up by a word."""
    value: Expr = ex.Variable(option.kind, option.name)
    own_words = [*(option.named or ())[:2], *([option.nothing.name] if option.nothing else [])]
    words = [word for word in (*own_words, _NONE) if word in (column.choices or {}) and not option.kind.find(word)]
    if not option.may_be_absent or option.is_vast or not words:
        return value
    choices = option.kind.choices or {text: Choice(text) for text in option.listed_choice_texts}
    kind = Kind("text", choices={**choices, words[0]: Choice(words[0])})
    if option.kind.sort == "number":
        value = ex.Call(kind, lambda amount: option.choice_texts.get(amount, amount), (value,))
    return ex.IfAbsent(kind, value, words[0])


def _values_by_cell(row: ex.Lookup, at: int, option: Option) -> dict[Any, Any]:
    """Inverts one step of the look-up. A cell that no value leads to stands for a value that is not offered."""
    step = row.steps[at]
    is_a_number = isinstance(step, ex.ByNumber) and option.kind.sort == "number"
    values = () if is_a_number else [*option.values, *[ABSENT] * option.may_be_absent]
    keys = [evaluate(step.key, {option.name: value}) for value in values]
    if isinstance(step, ex.ByText):
        keys = [step.spellings.get(key, key) for key in keys]
    by_key = dict(zip(keys, values, strict=True))
    found = {}
    for table in filter(None, [row.table, row.table.other_days]):
        for cell in dict.fromkeys(table.cells_at(at)):
            key = cell if isinstance(step, ex.ByText) else _single_number(table, at, cell)
            found[cell] = key if is_a_number else by_key.get(key, Missing(unset=True, typed=str(cell)))
    return found


def _single_number(table: Table, at: int, cell: Any) -> Any:
    band = Band.of(cell)
    if band and band.low != band.high:
        message = "This row holds a band of values, but an article number stands for one variant."
        raise Mistake("duplicate-code", message, table.first_places(at)[cell], "Give each value a row of its own.")
    return band.low if band else cell


def _shows_another_option(
    statement: syntax.Article, keys: tuple[str, ...], options: Mapping[str, Option], template: Template
) -> Expr | None:
    """An option that is no key must be one that a code may leave out. A number stands for the variant without it."""
    fields = {part.option.name: part.shown for part in walk(template.parts) if isinstance(part, CodeField)}
    others = [name for name in template.option_names if name not in keys]
    shown = {name: ex.is_set(options[name]) if name in template.flags else fields[name] for name in others}
    if needed := [name for name, condition in shown.items() if condition is None]:
        message = f"The keys lack {series(needed)}, so different variants would share one article number."
        hint = f"Add a key to the table for each: {statement.lookup.table.text}[{', '.join([*keys, *needed])}]"
        raise Mistake("duplicate-code", message, statement.lookup.place, hint)
    return ex.any_of(*filter(None, shown.values())) if shown else None
