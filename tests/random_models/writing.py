"""Writes a root down as rule files and tables."""

from random_models.codes import Members
from random_models.formulas import ABSENT, NO_FIGURE, SIDES, Word, commas
from random_models.records import ALWAYS, FLAG, FREE_TEXT, MEASURE, NUMBER, SPECIAL
from random_models.units import PIECES, in_unit


def files_of(root):
    texts = {f"rules/{family.id}.rules": _rule_file(family) for family in root.values()}
    for family in root.values():
        texts |= {f"catalog/{family.id}-{table.name}.csv": _csv(family, table) for table in family.tables}
        texts |= {f"catalog/{family.id}-numbers.csv": _numbers_csv(family)} if family.articles else {}
    return {name: text.encode() for name, text in texts.items()}


def _joined(*clauses):
    return " ".join(filter(None, clauses))


def _rule_file(family):
    lines = [f"language {family.language}", _heading(family)]
    if any(part.dimension == PIECES for part in family.parts):
        lines += ["unit pieces", "unit box = 12 pieces"]
    lines += [_table(family, table) for table in family.tables]
    # The options of an `any of`, and those of the sides, share one statement.
    lines += dict.fromkeys(_option(family, option) for option in family.options)
    lines += [str(family.layout)] if family.layout else []
    lines += _articles(family) if family.articles else []
    lines += [f"let {let.name} = {let.formula}" for let in family.lets]
    lines += [_for_sides(_rule(rule), rule.is_per_side) for rule in family.rules]
    lines += [_for_sides(_part(part), part.is_per_side) for part in family.parts]
    lines += [_fact(fact) for fact in family.facts]
    lines += [_joined("successor", _link(each.link), _guards(each.guards)) for each in family.successors]
    return "".join(f"{line}\n" for line in lines)


def _heading(family):
    per = family.parts_per and f"with parts per {family.parts_per}"
    return _joined(f'family {family.id} "{family.id.title()}"', _period(family.period), per, family.handling)


def _period(period):
    return _joined(period.first and f"from {period.first}", period.last and f"until {period.last}")


def _guards(guards):
    return _joined(*(f"when {guard}" for guard in guards))


def _for_sides(statement, is_per_side):
    return f"for each side in {commas(SIDES)} {statement} end" if is_per_side else statement


# Options


def _option(family, option):
    name = option.group or option.stem or option.name
    statement = _joined(
        f'option {name} "{name.title()}": {_values(family, option)}',
        option.spelling.clause and "written " + option.spelling.clause.format(name=name),
        option.is_hidden and "not in the code",
        option.allows_between and "in between on request",
        option.only_when and f"only when {option.only_when}",
        option.standard and f"standard {option.standard}",
        *(_offer(option, offer) for offer in option.offers),
    )
    return _for_sides(statement, option.stem)


def _values(family, option):
    if option.group:
        return _any_of(family, option.group)
    if option.listed_in:
        return f"values of {option.listed_in}.{option.name}"
    if option.kind == MEASURE:
        return f"made to measure in {option.unit}"
    if option.kind == FREE_TEXT:
        return f'free text of 1 to {max(map(len, option.values))} characters from "A" to "Z", "0" to "9", "."'
    if option.kind == FLAG:
        return commas(option.values)
    if option.kind == NUMBER:
        return commas(filter(None, [option.word, option.as_range or _numbers(option)]))
    words = commas(map(_word, option.values))
    return f"special {words}" if option.kind == SPECIAL else words


def _any_of(family, group):
    members = commas(option.member for option in family.options if option.group == group)
    separator = next((piece.separator for piece in _pieces(family.layout) if _lists(piece, group)), "")
    return _joined(f"any of {members}", separator and f'separated by "{separator}"')


def _pieces(outer):
    for piece in getattr(outer, "pieces", ()):
        yield piece
        yield from _pieces(piece)


def _lists(piece, group):
    return isinstance(piece, Members) and piece.group == group


def _numbers(option):
    if option.unit:
        return f"{commas(in_unit(value, option.unit) for value in option.values)} {option.unit}"
    # Without a unit, only a range makes numbers. A list of numerals would be text.
    return commas(f"{value} to {value}" for value in option.values)


def _word(word):
    return _joined(f'"{word.letter}"', word.name and f"as {word.name}", word.label and f'"{word.label}"')


def _value(option, value):
    if isinstance(value, Word):
        return value.written(by_name=True)
    return _joined(in_unit(value, option.unit), option.unit)


def _offer(option, offer):
    replacement = offer.replacement is not None and f"replaced by {_value(option, offer.replacement)}"
    return _joined("offer", _value(option, offer.value), _period(offer.period), replacement)


# Rules, parts and facts


def _rule(rule):
    sentence = '"Side {side}."' if rule.is_per_side else '"No."'
    limits = _joined(_period(rule.period), _guards(rule.guards))
    return _joined(f'rule {rule.name} {sentence} source "-"', limits, f"{rule.ending.words} {rule.condition}")


def _settings(settings):
    """An option that is set to its namesake needs no formula."""
    written = [name if str(formula) == name else f"{name} = {formula}" for name, formula in settings.items()]
    return f"with {commas(written)}" if written else ""


def _link(link):
    return _joined(link.family, _settings(link.settings))


def _part(part):
    settings = part.link.settings if part.link else {}
    return _joined(
        f"part {part.name} {part.label}: {part.quantity}",
        part.link and f"of {part.link.family}",
        _settings(settings | {"price": part.price} if part.price else settings),
        _guards(part.guards),
        _period(part.period),
        'source "-"',
    )


def _fact(fact):
    return _joined(
        f'fact {fact.name} "{fact.name.title()}"',
        fact.unit and f"in {fact.unit}",
        f"= {fact.formula}",
        fact.decimals and f"with {fact.decimals} decimals",
    )


# Tables


def _table(family, table):
    statement = (
        f'table {table.name} from "{family.id}-{table.name}.csv" by {commas(table.keys)} decimal point source "-"'
    )
    if not table.is_matrix:
        return statement
    return f"{statement} across {_key_heading(family.option(table.keys[1]))} cells in {table.unit or 'number'}"


def _matrix(table, down, across):
    """The keys of a matrix say how they are looked up."""

    def key(at, option, value):
        return _joined(table.ways[at], _key(table, option, value))

    lines = {None: [_key_heading(down), *dict.fromkeys(key(1, across, row.keys[1]) for row in table.rows)]}
    for row in table.rows:
        lines.setdefault(row.keys[0], [key(0, down, row.keys[0])]).append(_cell(table, *row.cells.values()))
    return "".join(";".join(line) + "\n" for line in lines.values())


def _csv(family, table):
    keys = [family.option(name) for name in table.keys]
    if table.is_matrix:
        return _matrix(table, *keys)
    is_dated = any(row.period != ALWAYS for row in table.rows)
    headings = [_key_heading(key) for key in keys]
    headings += [_number_heading(column, table.unit) for column in table.columns]
    headings += ["from (date)", "until (date)"] if is_dated else []
    lines = [headings]
    for row in table.rows:
        line = [_key(table, option, value) for option, value in zip(keys, row.keys, strict=True)]
        line += [_cell(table, row.cells[column]) for column in table.columns]
        line += [str(day or "-") for day in row.period] if is_dated else []
        lines.append(line)
    return "".join(";".join(line) + "\n" for line in lines)


def _articles(family):
    keys, without_one = commas(family.articles.keys), family.articles.without_one
    return [
        f'table numbers from "{family.id}-numbers.csv" by {keys}',
        _joined(f"article number = numbers[{keys}].number", without_one and f"without one {without_one}"),
        'also old "Old number"',
    ]


def _numbers_csv(family):
    """A key that is ever absent is a column of texts, in which `none` says so."""
    keys, rows = [family.option(name) for name in family.articles.keys], family.articles.rows
    optional = {option.name for row in rows for option, value in zip(keys, row.keys, strict=True) if value is ABSENT}

    def key(option, value):
        if value is ABSENT:
            return "none"
        is_a_figure = option.kind == NUMBER and option.name not in optional
        return in_unit(value, option.unit) if is_a_figure else option.spell(value)

    headings = [option.name if option.name in optional else _key_heading(option) for option in keys]
    lines = [[*headings, "number", "old", "from (date)", "until (date)"]]
    for row in rows:
        days = [str(day or "-") for day in row.period]
        lines.append([*map(key, keys, row.keys), row.number or "-", ", ".join(row.old), *days])
    return "".join(";".join(line) + "\n" for line in lines)


def _key_heading(option):
    return _number_heading(option.name, option.unit) if option.kind == NUMBER else option.name


def _number_heading(name, unit):
    return f"{name} in {unit or 'number'}"


def _key(table, option, value):
    if option.kind == NUMBER:
        return in_unit(value, option.unit)
    is_named = isinstance(value, Word) and value.name and (table.uses_names or option.blank)
    return value.name if is_named else option.spell(value)


def _cell(table, figure):
    return "-" if figure is NO_FIGURE else in_unit(figure, table.unit)
