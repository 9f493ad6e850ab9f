"""What the user says about an article list, where it is unclear or was misread."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class LearnHints:
    column: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    ignore: Sequence[str] = ()
    """Columns to leave out, by heading or letter."""
    patterns: Sequence[str] = ()
    """Each is a pattern with fields in braces, or a code of the list with a bar at each cut.

    A bar in front says that these are all of the code's cuts, so that a separator without a bar cuts nothing.
    """
    is_sample: bool = False
    labels: Mapping[str, str] = field(default_factory=dict)
    """New labels, by the `key` of a family, an option or a fact. Keys that nothing has any longer are passed over."""
    units: Mapping[str, str] = field(default_factory=dict)
    """New units, likewise. An empty one takes the unit away."""
