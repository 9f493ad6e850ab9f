"""Matches an option's values with the keys of a table, which may spell them otherwise."""

from collections import Counter
from collections.abc import Iterator

from configurator.errors import Finding
from configurator.model.kinds import Kind, is_numeral
from configurator.model.tables import Table
from configurator.model.values import Number, number
from configurator.tables.row_checks import two_spellings
from configurator.wording import did_you_mean

_MOST_STRAY_ROWS = 20


def all_spellings(given: Kind, column: Kind) -> dict[str, list[str]]:
    """For each value, the keys that mean it: the value itself, its name, or the same number with other zeros."""
    values, keys = given.choices or {}, column.choices or {}
    numerals: dict[Number, list[str]] = {}
    for key in keys:
        if key not in values and is_numeral(key):
            numerals.setdefault(number(key), []).append(key)
    amounts = Counter(number(value) for value in values if is_numeral(value)) if numerals else Counter()

    def meaning(value: str, name: str) -> list[str]:
        names = [name] if name not in values else []
        is_only_one = amounts and is_numeral(value) and amounts[number(value)] == 1
        alike = numerals.get(number(value), []) if is_only_one else []
        return [key for key in (value, *names, *alike) if key in keys]

    return {value: meaning(value, choice.name) for value, choice in values.items()}


def spellings(given: Kind, column: Kind) -> dict[str, str]:
    """For each value, what the table calls it."""
    return {value: keys[0] if keys else value for value, keys in all_spellings(given, column).items()}


def key_findings(table: Table, at: int, given: list[Kind]) -> Iterator[Finding]:
    """For the key at this position, and the kinds of text that are looked up in it."""
    column, kind = list(table.keys.items())[at]
    found = [all_spellings(each, kind) for each in given]
    meant = [keys for each in found for keys in each.values()]
    values = {value for each in found for value in each}
    if values.issuperset(kind.values):
        return
    places = table.first_places(at)
    for keys in meant:
        if len(keys) > 1 and not values.issuperset(keys):
            first, second, *_ = sorted(keys, key=places.__getitem__)
            yield two_spellings(column, first, second, places[first], places[second])
    askable = {key for keys in meant for key in keys}
    if any(each.choices is None for each in given):
        return
    for key in [key for key in places if key not in askable][:_MOST_STRAY_ROWS]:
        hint = did_you_mean(key, sorted({text for each in given for text in spellings(each, kind).values()}), "values")
        yield Finding(
            "warning", "unused-row", f"No rule can ask {table.name} for {column} {key}.", places[key], hint.text
        )
