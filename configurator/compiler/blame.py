"""Traces a formula's mistake back to the table cell that may have caused it."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from configurator.errors import Finding, Mistake, Place
from configurator.model.kinds import Kind, is_numeral
from configurator.model.tables import Band, Table
from configurator.wording import LONGEST_QUOTE

_MOST_CELLS = 10


class MistakeAboutValues(Mistake):
    """A formula needs its texts to be numbers, or else to include the `wanted` one. They may be a table's."""

    def __init__(self, mistake: Mistake, kind: Kind, wanted: str | None = None) -> None:
        found = mistake.finding
        super().__init__(found.code, found.message, found.place, mistake.hint)
        self.kind = kind
        self.wanted = wanted

    def findings(self, tables: Iterable[Table]) -> list[Finding]:
        """A word among numbers is the cell's fault. With a misspelt name, either side may be right."""
        values, place = self.kind.values, self.finding.place
        if self.wanted is None:
            words = [value for value in values if not is_numeral(value) and Band.of(value) is None]
            cells = _cells(tables, self.kind, words if len(words) * 2 <= len(values) else [])
            hint = f"{place.file}, line {place.line}, needs a number. Write one, or - where there is no figure."
            message = 'The column {} holds numbers, but "{}" is not one.'
            found = [Finding("error", "not-a-number", message.format(name, word), at, hint) for name, word, at in cells]
            return found or [self.finding]
        near = get_close_matches(self.wanted[:LONGEST_QUOTE], values, n=1)
        message = f"{place.file}, line {place.line}, asks for {self.wanted}, which this table does not have."
        warnings = [
            Finding("warning", "unknown-value", message, at, f"Either {word} is misspelt here, or the rule is.")
            for _, word, at in _cells(tables, self.kind, near)
        ]
        return [self.finding, *warnings[:1]]


def _cells(tables: Iterable[Table], kind: Kind, words: list[str]) -> Iterator[tuple[str, str, Place]]:
    """Yields the column, the text and the place of each word, in the columns that have just the values of `kind`."""
    for table in tables:
        for at, (name, column) in enumerate({**table.keys, **table.columns}.items()):
            if column.sort == "text" and set(column.values) == set(kind.values):
                rows = [row for row in table.rows if row[at] in words][:_MOST_CELLS]
                yield from ((name, row[at], table.place_of(row[: len(table.keys)], name)) for row in rows)
