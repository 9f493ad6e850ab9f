"""Compares two roots on the other days too, since an edit may change nothing today and much next year."""

from collections.abc import Iterator, Mapping
from datetime import date

from configurator.authoring.diff.families import diff_family
from configurator.library import Library
from configurator.model.days import Period, periods_between, today
from configurator.results import DatedDiff, FamilyDiff


def diffs_on_other_days(old: Library, new: Library, of_today: Mapping[str, FamilyDiff]) -> Iterator[DatedDiff]:
    """Yields the diff of each other period, unless it is empty or the same as today's."""
    for name, known in of_today.items():
        entries = [library.entries[name] for library in (old, new) if name in library.entries]
        if len({entry.files for entry in entries}) == 1 and len(entries) == 2:
            continue
        changes = sorted({day for entry in entries for day in entry.changes})
        others = [period for period in periods_between(changes) if not period.holds(today())]
        found = {period: diff_family(name, old.on(period.first), new.on(period.first)) for period in others}
        for period, diff in _merge_equal_periods(found):
            if diff not in (known, FamilyDiff()):
                yield DatedDiff(name, _iso_date(period.first), _iso_date(period.last), diff)


def _merge_equal_periods(diffs: Mapping[Period, FamilyDiff]) -> list[tuple[Period, FamilyDiff]]:
    joined: list[tuple[Period, FamilyDiff]] = []
    for period, diff in diffs.items():
        if joined and joined[-1][1] == diff and joined[-1][0].changes[-1] == period.first:
            period = period._replace(first=joined.pop()[0].first)
        joined.append((period, diff))
    return joined


def _iso_date(day: date) -> str | None:
    return None if day in Period() else day.isoformat()
