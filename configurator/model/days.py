"""Dates, and the periods in which families, values and rules apply."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.wording import LONGEST_QUOTE

ONE_DAY = timedelta(days=1)
_YEAR_FIRST = re.compile(r"(?P<year>[0-9]{4})-(?P<month>[0-9]{1,2})-(?P<day>[0-9]{1,2})(?: 00:00:00)?")
_WITH_POINTS = re.compile(r"(?P<day>[0-9]{1,2})\.(?P<month>[0-9]{1,2})\.(?P<year>[0-9]{4})")

Changes = Sequence[date]
"""The sorted days on which something differs from the day before."""


class Period(NamedTuple):
    """A range of days that includes both ends."""

    first: date = date.min
    last: date = date.max

    def holds(self, day: date) -> bool:
        return self.first <= day <= self.last

    @property
    def changes(self) -> list[date]:
        start = [] if self.first == date.min else [self.first]
        return start if self.last == date.max else [*start, self.last + ONE_DAY]

    def __str__(self) -> str:
        if self.first == self.last:
            return f"on {self.first}"
        start = [] if self.first == date.min else [f"from {self.first}"]
        end = [] if self.last == date.max else [f"until {self.last}"]
        return " ".join(start + end) or "always"


def today() -> date:
    """Returns the date by the local clock and time zone."""
    return date.today()


def periods_between(changes: Changes) -> list[Period]:
    firsts = [date.min, *changes]
    lasts = [*(day - ONE_DAY for day in changes), date.max]
    return list(map(Period, firsts, lasts))


def start_of_period(changes: Changes, day: date) -> date:
    passed = bisect_right(changes, day)
    return changes[passed - 1] if passed else date.min


def read_day(text: str) -> date:
    """Parses 2027-01-31 or 31.1.2027. Slashes are refused, since day and month could be either way round."""
    found = _YEAR_FIRST.fullmatch(text.strip()) or _WITH_POINTS.fullmatch(text.strip())
    if found is None:
        raise ConfiguratorError(f'"{text[:LONGEST_QUOTE]}" is not a day. Write the year first, as in 2027-01-31.')
    with suppress(ValueError):
        return date(int(found["year"]), int(found["month"]), int(found["day"]))
    raise ConfiguratorError(f"There is no day {text.strip()}.")


class Calendar:
    """Holds the day for which a family is compiled, and records the days on which the result would change."""

    def __init__(self, day: date) -> None:
        self.asked = day
        self.day = day
        self.changes: set[date] = set()

    def keep_within(self, period: Period) -> None:
        """Outside its own period, a family is as it was at the nearer end, so that its codes can still be read."""
        self.changes.update(period.changes)
        self.day = min(max(self.asked, period.first), period.last)

    def is_in(self, period: Period) -> bool:
        self.changes.update(period.changes)
        return period.holds(self.day)
