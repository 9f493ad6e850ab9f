"""What the user says about an article list, where it is unclear or was misread."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from configurator.errors import with_hint
from configurator.wording import LONGEST_QUOTE, did_you_mean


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
    """New labels, by the `key` of a family, an option or a fact, or by the name that it would have had."""
    units: Mapping[str, str] = field(default_factory=dict)
    """New units, likewise. An empty one takes the unit away."""
    refuses_unknown_keys: bool = False
    """A page may still hold keys of fields that its last cut has done away with."""


class Corrections:
    """Hands out the user's labels and units, and remembers what was asked for."""

    def __init__(self, hints: LearnHints) -> None:
        self._hints = hints
        self._asked: dict[str, None] = {}

    def label(self, *keys: str) -> str:
        return " ".join((self._find(self._hints.labels, keys) or "").split())

    def unit(self, *keys: str) -> str | None:
        return self._find(self._hints.units, keys)

    def _find(self, given: Mapping[str, str], keys: Sequence[str]) -> str | None:
        self._asked |= dict.fromkeys(keys)
        return next((given[key] for key in keys if key in given), None)

    def require_known_keys(self) -> None:
        for key in [*self._hints.labels, *self._hints.units] if self._hints.refuses_unknown_keys else []:
            if key not in self._asked:
                raise with_hint(
                    f"There is no option or fact {key[:LONGEST_QUOTE]}.", did_you_mean(key, self._asked, "names")
                )
