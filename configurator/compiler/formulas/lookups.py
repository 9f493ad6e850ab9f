"""Compiles table look-ups, and matches an option's values with a table's keys, which may be spelt differently."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from configurator.compiler.blame import MistakeAboutValues
from configurator.compiler.formulas.arithmetic import as_number
from configurator.errors import Finding, Mistake, Place
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import TEXT, Kind, is_numeral, text_of
from configurator.model.tables import Band, Table
from configurator.model.values import Number, number
from configurator.syntax import formulas as syntax
from configurator.syntax.operators import GRID_WAYS, InBetween
from configurator.tables.row_checks import band_findings, duplicate_spelling, row_findings
from configurator.wording import counted, did_you_mean, series

_MAX_UNUSED_ROWS = 20
_MODES_NEEDING_NUMBERS = (InBetween.LOWER_NEIGHBOUR, InBetween.INTERPOLATED)
_MAX_KEYS_NAMED = 5
_MAX_FINDINGS_PER_KEY = 20


def require_keys(table: Table, node: syntax.Lookup) -> None:
    if len(node.keys) != len(table.keys):
        message = f"The table {table.name} has {counted(len(table.keys), 'key')}: {series(table.keys)}."
        raise Mistake("type", message, node.place, f"Write {table.name}[{', '.join(table.keys)}].")


def compile_lookup(table: Table, keys: Sequence[Expr], nodes: Sequence[syntax.Key]) -> ex.Lookup:
    kind = Kind("row", columns=table.columns)
    ways = tuple(node.in_between for node in nodes)
    rows: Expr = ex.WholeTable(kind, table.as_printed(ways) if any(way in GRID_WAYS for way in ways) else table)
    for key, node, (name, wanted) in zip(keys, nodes, table.keys.items(), strict=True):
        if node.in_between in _MODES_NEEDING_NUMBERS:
            _require_one_number_column(table, node, is_last=node is nodes[-1])
        if _is_band_lookup(key.kind, wanted):
            rows = ex.ByNumber(kind, rows, as_number(key, node), node.in_between)
        elif key.kind.sort == "text" == wanted.sort and node.in_between is None:
            spellings = _key_by_value(key.kind, _keys_in_effect(table, name))
            if (
                spellings
                and wanted.choices
                and wanted.choices.keys().isdisjoint(_key_by_value(key.kind, wanted).values())
            ):
                raise _key_mismatch(table, name, key.kind, node)
            rows = ex.ByText(kind, rows, key, spellings)
        elif _have_same_dimension(key.kind, wanted):
            rows = ex.ByNumber(kind, rows, as_number(key, node), node.in_between)
        else:
            raise _key_mismatch(table, name, key.kind, node)
    return ex.Lookup(kind, table, rows)


def _keys_in_effect(table: Table, column: str) -> Kind:
    at = list(table.keys).index(column)
    return text_of(row[at] for row in table.rows) if table.other_days else table.keys[column]


def _require_one_number_column(table: Table, node: syntax.Key, is_last: bool) -> None:
    if not is_last or [kind.sort for kind in table.columns.values()] != ["number"]:
        message = "This works on the last key of a table with one column of numbers."
        raise Mistake("type", message, node.place, "Give that column a unit, or the heading: factor in number.")


def _is_band_lookup(given: Kind, wanted: Kind) -> bool:
    """Tells whether plain numbers are looked up in texts such as `1 to 2`, under a heading without a unit."""
    is_plain_number = given.is_numerals or (given.sort == "number" and given.unit.dimension == wanted.unit.dimension)
    return is_plain_number and bool(wanted.choices) and not wanted.is_numerals and all(map(Band.of, wanted.values))


def _have_same_dimension(given: Kind, wanted: Kind) -> bool:
    are_numbers = all(kind.sort == "number" or kind.is_numerals for kind in (given, wanted))
    return are_numbers and given.unit.dimension == wanted.unit.dimension


def _key_mismatch(table: Table, name: str, given: Kind, node: syntax.Key) -> Mistake:
    wanted = table.keys[name]
    listed = f" ({series(wanted.words, most=_MAX_KEYS_NAMED)})" if wanted.choices else ""
    unit = given.unit.name or ("number" if given.sort == "number" else "mm")
    mistake = Mistake(
        "unit" if "number" in (given.sort, wanted.sort) else "type",
        f"{node.on_one_line} does not fit the key {name} of {table.name}, which is {wanted.describe()}{listed}.",
        node.place,
        f"The keys are, in this order: {', '.join(table.keys)}. To change them, add by to the table's statement. "
        f"That, or a heading, can give a unit: {name} in {unit}.",
    )
    return MistakeAboutValues(mistake, wanted) if given.sort == "number" and not given.unit.dimension else mistake


def compile_cell(of_row: Expr, name: str, row_text: str, place: Place) -> Expr:
    columns = of_row.kind.columns
    if columns is None:
        hint = "Only a table row has columns. A table with one column gives its cell at once."
        raise Mistake("type", f"{row_text} is {of_row.kind.describe()}, so it has no {name}.", place, hint)
    column = name.lower()
    if column not in columns and column != "source":
        message = f"{row_text} has no column {name}."
        raise Mistake("unknown-name", message, place, did_you_mean(name, columns, "columns"))
    return ex.RowCell(columns.get(column, TEXT), of_row, column)


def lookups_by_table(lookups: Sequence[ex.Lookup]) -> dict[Table, list[ex.Lookup]]:
    by_table: dict[Table, list[ex.Lookup]] = {}
    for lookup in lookups:
        by_table.setdefault(lookup.table, []).append(lookup)
    return by_table


def lookup_findings(family: Family) -> Iterator[Finding]:
    """Finds the mistakes in a table's keys that show only in how they are looked up."""
    forbidding = _forbidding_tables(family) if family.lookups else set()
    for table, asking in lookups_by_table(family.lookups).items():
        if in_a_grid := [lookup for lookup in asking if lookup.reads_a_grid]:
            yield from _swapped_keys(table, in_a_grid)
            yield from islice(_clashes_with_dashes(table), _MAX_FINDINGS_PER_KEY)
        for at, kind in enumerate(table.keys.values()):
            steps = [lookup.steps[at] for lookup in asking]
            yield from _contradictions(table, at, steps)
            if kind.sort == "text" and any(isinstance(step, ex.ByNumber) for step in steps):
                yield from islice(band_findings(table, at), _MAX_FINDINGS_PER_KEY)
            elif kind.sort == "text":
                yield from _key_findings(table, at, [step.key.kind for step in steps], table in forbidding)


def _contradictions(table: Table, at: int, steps: list[ex.ByText | ex.ByNumber]) -> Iterator[Finding]:
    """Reports a heading or a key that says up to or from, and is looked up in another way."""
    name = list(table.keys)[at]
    for way in dict.fromkeys(step.in_between for step in steps if isinstance(step, ex.ByNumber)):
        is_grid = way in GRID_WAYS
        for said in table.wordings:
            # Earlier releases took a heading for a mere name, and passed over the words in a cell's format.
            if said.key == name and said.meaning is not way and (is_grid or not said.is_heading):
                how = f"with {way.value}" if way else "as an exact key"
                message = f'"{said.text}" means {said.meaning.value}, but {table.name} is asked for its {name} {how}.'
                hint = f"Write {said.meaning.value} before that key in the look-up, or correct the table."
                if len({each.meaning for each in table.wordings if each.key == name}) > 1:
                    hint = "Word all its keys alike: each with up to, or each with from."
                yield Finding("error" if is_grid else "warning", "key-wording", message, said.place, hint)


def _clashes_with_dashes(table: Table) -> Iterator[Finding]:
    """In a grid a dash counts as a row, so it must not repeat or overlap another. Each line is reported once."""
    if table.dashes and not any(row_findings(table)):
        yield from {finding.place: finding for finding in row_findings(table.as_printed())}.values()


def _swapped_keys(table: Table, lookups: list[ex.Lookup]) -> Iterator[Finding]:
    """No unit shows that a width and a height are swapped. A product that may be turned is looked up both ways."""
    keys = list(table.keys)
    orders = [[" ".join(step.key.reads).lower() for step in lookup.steps] for lookup in lookups]
    swapped = [
        order for order in orders if any(name in keys and name != key for name, key in zip(order, keys, strict=True))
    ]
    if swapped and len(swapped) == len(orders) and table.lines:
        message = (
            f"{table.name} is asked for {', '.join(swapped[0])}, but its keys are {', '.join(keys)}, in this order."
        )
        hint = "Swap the keys in the look-up. In a matrix, the last runs across the top."
        yield Finding("warning", "swapped-keys", message, table.lines[0], hint)


def _forbidding_tables(family: Family) -> set[Table]:
    """Finds the tables in which a row that is not found may allow a variant, by the polarity of each look-up.

    A polarity is 1 where a condition's truth can only refuse, -1 where it can only allow, and 0 where it may do either.
    A missing figure breaks a rule, unless something such as `is listed` or `otherwise` makes a value of it.
    """
    pending = [(rule.fault, 1, False) for rule in family.rules if rule.effect != "note"]
    pending += [(check.test, -1, False) for check in family.sizing.checks]
    pending += [(check.guard, 1, False) for check in family.sizing.checks if check.guard]
    seen = set()
    while pending:
        if (visit := pending.pop()) in seen:
            continue
        seen.add(visit)
        expr, polarity, allows = visit
        match expr:
            case ex.Not():
                pending.append((expr.condition, -polarity, allows))
            case ex.HasValue() | ex.Applies():
                pending.append((expr.parts[0], 0, polarity >= 0))
            case ex.Otherwise():
                pending += [(expr.first, polarity, True), (expr.second, polarity, allows)]
            case ex.If():
                pending += [
                    (expr.condition, 0, allows),
                    (expr.then, polarity, allows),
                    (expr.otherwise, polarity, allows),
                ]
            case ex.And() | ex.Or() | ex.Named() | ex.IfAbsent():
                pending += [(part, polarity, allows) for part in expr.parts]
            case _:
                pending += [(part, 0, allows) for part in expr.parts]
    return {expr.table for expr, _, allows in seen if allows and isinstance(expr, ex.Lookup)}


def _matching_keys(given: Kind, column: Kind) -> dict[str, list[str]]:
    """Maps each value to the keys that mean it: the value itself, its name, or the same number with other zeros."""
    values, keys = given.choices or {}, column.choices or {}
    numerals: dict[Number, list[str]] = {}
    for key in keys:
        if key not in values and is_numeral(key):
            numerals.setdefault(number(key), []).append(key)
    amounts = Counter(number(value) for value in values if is_numeral(value)) if numerals else Counter()

    def keys_for(value: str, name: str) -> list[str]:
        names = [name] if name not in values else []
        is_only_one = amounts and is_numeral(value) and amounts[number(value)] == 1
        alike = numerals.get(number(value), []) if is_only_one else []
        return [key for key in (value, *names, *alike) if key in keys]

    return {value: keys_for(value, choice.name) for value, choice in values.items()}


def _key_by_value(given: Kind, column: Kind) -> dict[str, str]:
    return {value: keys[0] if keys else value for value, keys in _matching_keys(given, column).items()}


def _miscased_keys(keys: list[str], given: list[Kind]) -> dict[str, str]:
    """Maps each key that differs only in its capitals from a value, or from a value's name, to that spelling."""
    choices = [pair for kind in given for pair in (kind.choices or {}).items()]
    spellings = {text.casefold(): text for value, choice in choices for text in (choice.name, value)}
    return {key: spellings[key.casefold()] for key in keys if key.casefold() in spellings}


def _key_findings(table: Table, at: int, given: list[Kind], is_forbidding: bool) -> Iterator[Finding]:
    """Reports duplicate and unreachable keys in the key column `at`, given the kinds that are looked up in it."""
    column = list(table.keys)[at]
    kind = _keys_in_effect(table, column)
    found = [_matching_keys(each, kind) for each in given]
    meant = [keys for each in found for keys in each.values()]
    values = {value for each in found for value in each}
    if values.issuperset(kind.values):
        return
    places = table.first_places(at)
    for keys in meant:
        if len(keys) > 1 and not values.issuperset(keys):
            first, second, *_ = sorted(keys, key=places.__getitem__)
            yield duplicate_spelling(column, first, second, places[first], places[second])
    askable = {key for keys in meant for key in keys}
    unused = [key for key in places if key not in askable]
    miscased = _miscased_keys(unused, given) if is_forbidding else {}
    for key, value in islice(miscased.items(), _MAX_FINDINGS_PER_KEY):
        message = f"{key} is not the {column} {value}, so this row of {table.name} would not forbid what it should."
        yield Finding("error", "key-capitals", message, places[key], f"Capitals count. Write {value}.")
    if any(each.choices is None for each in given):
        return
    for key in [key for key in unused if key not in miscased][:_MAX_UNUSED_ROWS]:
        known = sorted({text for each in given for text in _key_by_value(each, kind).values()})
        message = f"No rule can ask {table.name} for {column} {key}."
        yield Finding("warning", "unused-row", message, places[key], did_you_mean(key, known, "values").text)
