"""Writes the `option` and `code` statements of a learnt family."""

import textwrap
from collections.abc import Iterator, Sequence

from configurator.learning.names import Names
from configurator.learning.options.option import CodePart, LearntOption
from configurator.learning.options.value_lists import LONGEST_LIST, NumberRun, decades_in, runs_in
from configurator.learning.writing.conditions import literal
from configurator.learning.writing.tables import Tables, figure_cells, heading, value_cells
from configurator.model.units import PLAIN, Unit
from configurator.model.values import spell
from configurator.syntax.quoting import quoted
from configurator.wording import series

_LINE_WIDTH = 110


def option_statement(option: LearntOption, tables: Tables, names: Names) -> str:
    items = (
        _texts(option, tables, names)
        if option.unit is None
        else [*[f'"" as {option.name_of_none}'] * option.is_optional, *_numbers(option, option.unit, tables)]
    )
    head = f"option {option.name} {quoted(option.label)}:"
    one_line = f"{head} {', '.join(items)}"
    if len(one_line) <= _LINE_WIDTH:
        lines = [one_line]
    elif option.labels:
        lines = [head, ",\n    ".join(items)]
    else:
        # An item is never broken, so its spaces are hidden while the line is wrapped.
        hidden = ", ".join(item.replace(" ", "\0") for item in items)
        wrapped = textwrap.wrap(hidden, _LINE_WIDTH, break_long_words=False, break_on_hyphens=False)
        lines = [head, *(line.replace("\0", " ") for line in wrapped)]
    written = option.spelling.clause(option.unit) if option.spelling and option.unit else ""
    return "\n    ".join([*lines, *filter(None, [written, "in between on request" * option.has_in_between])])


def _numbers(option: LearntOption, unit: Unit, tables: Tables) -> list[str]:
    runs = runs_in(option.numbers)
    if len(runs) <= LONGEST_LIST:
        return list(_run_items(runs, unit))
    if decades := decades_in(option.numbers):
        figures = {heading("figure", PLAIN): figure_cells(decades.figures, PLAIN)}
        table = tables.add(f"{option.name}_figures", {"figure": ""}, figures)
        span = f"{spell(decades.first)} to {unit.after(spell(decades.last))}"
        return [
            *(unit.after(spell(each)) for each in decades.others),
            f"{span} repeating {table.name}.figure every decade",
        ]
    cells = value_cells(option)[option.is_optional :]
    table = tables.add(f"{option.name}_values", {option.name: ""}, {heading(option.name, unit): cells})
    return [f"values of {table.name}.{option.name}"]


def _run_items(runs: Sequence[NumberRun], unit: Unit) -> Iterator[str]:
    for run in runs:
        if not run.step:
            yield unit.after(spell(run.first)) if run is runs[-1] else spell(run.first)
        else:
            step = f" step {unit.after(spell(run.step))}" if run.step != 1 else ""
            yield f"{spell(run.first)} to {unit.after(spell(run.last))}{step}"


def _texts(option: LearntOption, tables: Tables, names: Names) -> list[str]:
    def item(value: str) -> str:
        label = f" {quoted(option.labels[value])}" if value in option.labels else ""
        return ("" if value else '"" as ') + literal(option, value, names) + label

    if len(option.values) <= LONGEST_LIST:
        return list(map(item, option.values))
    values = list(filter(None, option.values))
    columns = {"value": figure_cells(values, None)}
    if option.labels:
        columns["label"] = figure_cells(map(option.labels.get, values), None)
    table = tables.add(f"{option.name}_values", {"value": ""}, columns)
    blank = [item("")] if "" in option.values else []
    return [*blank, f"values of {table.name}.value" + " labelled by label" * bool(option.labels)]


def summary_of(option: LearntOption) -> str:
    if option.unit and len(runs := runs_in(option.numbers)) <= LONGEST_LIST:
        return "none, " * option.is_optional + ", ".join(_run_items(runs, option.unit))
    if option.unit:
        return f"{len(option.numbers)} values from {option.show(option.numbers[0])} to {option.show(option.values[-1])}"
    return series(
        (
            f"{value or 'none'} ({option.labels[value]})" if value in option.labels else value or "none"
            for value in option.values
        ),
        most=8,
    )


def pattern_of(parts: Sequence[CodePart]) -> str:
    texts = []
    for piece, option in parts:
        if option is None:
            texts.append(piece.texts[0])
        elif not piece.is_optional:
            texts.append(f"{{{option.name}}}")
        elif option.is_flag:
            texts.append(f"[{piece.before}{max(piece.texts)}{piece.after} when {option.name}]")
        else:
            texts.append(f"[{piece.before}{{{option.name}}}{piece.after}]")
    return "".join(texts)
