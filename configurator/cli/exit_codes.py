"""The exit codes of the commands."""

from collections.abc import Iterable

SUCCESS = 0
FAILURE = 1
"""The question was answered, and the answer is no: a code is invalid, a check fails, a file differs."""
CANNOT_ANSWER = 2
ON_REQUEST = 3
SIGNAL_BASE = 128
"""Shells report a process that a signal ended as this plus the signal's number."""


def failure_if(failed: bool) -> int:
    return FAILURE if failed else SUCCESS


def for_statuses(statuses: Iterable[str]) -> int:
    """The worst of the verdicts decides."""
    found = set(statuses)
    if found & {"invalid", "unknown"}:
        return FAILURE
    if "on_request" in found:
        return ON_REQUEST
    return SUCCESS
