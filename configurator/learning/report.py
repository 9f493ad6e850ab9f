"""What learning a list has found. `to_json` has the form that `learn --json` prints."""

from dataclasses import dataclass
from typing import Literal

from configurator.results import Result

ColumnRole = Literal["code", "article number", "other number", "option", "fact", "not used"]


@dataclass(frozen=True)
class Cut(Result):
    """A piece of a code."""

    text: str
    option: str | None
    """The name of the option that it spells, or `None` for fixed text."""


@dataclass(frozen=True)
class ShownRow(Result):
    row: int
    cuts: tuple[Cut, ...]
    cells: tuple[str, ...]
    """One for each of the report's `columns`."""


@dataclass(frozen=True)
class LearntField(Result):
    """An option or a fact."""

    key: str
    """Stays the same when the user corrects the label or the unit."""
    name: str
    label: str
    unit: str
    is_number: bool
    column: str | None
    """The letter of the column that it comes from."""
    summary: str
    """An option's values, or what a fact follows from."""


@dataclass(frozen=True)
class LearntFamily(Result):
    key: str
    id: str
    title: str
    pattern: str | None
    """`None` where the article number is the only code."""
    rows: int
    valid: int
    """The engine's count of valid variants. Only for a sample can it exceed `rows`."""
    on_request: int
    options: tuple[LearntField, ...]
    facts: tuple[LearntField, ...]
    rules: tuple[str, ...]
    """A sentence about each rule."""
    added: tuple[str, ...]
    """What was widened beyond a sample."""
    doubts: tuple[str, ...]
    """Where the code could not be cut well, or a name is lacking."""
    shown: tuple[ShownRow, ...]
    """A few rows. The first has the most pieces, so it suits for correcting the cuts."""
    is_badly_cut: bool


@dataclass(frozen=True)
class RowNote(Result):
    row: int | None
    """`None` for a code that the list lacks."""
    code: str
    message: str


@dataclass(frozen=True)
class LearntColumn(Result):
    letter: str
    heading: str
    role: ColumnRole


@dataclass(frozen=True)
class Learnt(Result):
    families: tuple[LearntFamily, ...]
    columns: tuple[LearntColumn, ...]
    set_aside: tuple[RowNote, ...]
    slips: tuple[RowNote, ...]
    """What looks like a mistake in the list, but was learnt as it stands."""
    notes: tuple[str, ...]
    """How the file was read."""
    files: tuple[str, ...]
    """The new files, as paths in the root."""
