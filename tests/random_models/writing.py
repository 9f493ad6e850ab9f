"""Writes a model down as the family `demo`."""

from support import family

from random_models.formulas import NO_FIGURE, commas, in_unit

NAMES = {"A": "ash", "B": "beech", "C": "cedar", "E": "elm", "10": "red", "20": "green", "30": "blue", "40": "grey"}
"""Each text value, with the name that rules and tables may call it by."""


def catalogue_of(model):
    return family(rule_file(model), table_files(model))


def rule_file(model):
    lines = [_option(option) for option in model.options]
    lines += [_table(table) for table in model.tables]
    lines += [f"let {let.name} = {let.formula}" for let in model.lets]
    lines += [_rule(rule) for rule in model.rules]
    if model.has_code:
        lines.append('code "DM' + _code_body(model) + '"' + _suffixes(model))
    return "\n".join(lines)


def table_files(model):
    return {f"{table.name}.csv": _csv(table) for table in model.tables}


def _option(option):
    line = f'option {option.name} "Option {option.name}": {_values(option)}'
    return f"{line} only when {option.only_when}" if option.only_when else line


def _values(option):
    if option.kind == "text":
        return commas(f'{value} as {NAMES[value]} "{NAMES[value].title()}"' for value in option.values)
    if option.kind == "flag":
        return commas(option.values)
    if not option.unit:
        # Without a unit, only a range makes numbers. A list of numerals would be text.
        return commas(f"{value} to {value}" for value in option.values)
    return f"{commas(map(option.spell, option.values))} {option.unit}"


def _table(table):
    return f'table {table.name} from "{table.name}.csv" by {commas(key.name for key in table.keys)}'


def _rule(rule):
    guards = "".join(f" when {guard}" for guard in rule.guards)
    return f'rule {rule.name} "No." source "-"{guards} {rule.ending.words} {rule.condition}'


def _code_body(model):
    return "".join(_field(option) for option in model.options if not model.is_suffix(option))


def _field(option):
    placeholder = "{" + option.name + "}"
    return f"[/{option.letter}{placeholder}]" if option.only_when else f"/{placeholder}"


def _suffixes(model):
    return "".join(f' then "-{option.letter}" when {option.name}' for option in filter(model.is_suffix, model.options))


def _csv(table):
    headings = [_key_heading(key) for key in table.keys]
    headings += [_number_heading(column, table.unit) for column in table.columns]
    lines = [headings]
    for keys, cells in table.rows.items():
        line = [_key(table, option, value) for option, value in zip(table.keys, keys, strict=True)]
        line += [_cell(table, cells[column]) for column in table.columns]
        lines.append(line)
    return "".join(";".join(line) + "\n" for line in lines)


def _key_heading(option):
    return _number_heading(option.name, option.unit) if option.kind == "number" else option.name


def _number_heading(name, unit):
    return f"{name} in {unit or 'number'}"


def _key(table, option, value):
    return NAMES[value] if option.kind == "text" and table.uses_names else option.spell(value)


def _cell(table, figure):
    return "-" if figure is NO_FIGURE else in_unit(figure, table.unit)
