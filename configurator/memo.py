"""Remembers results, within a bound."""

from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")
MAX_ENTRIES = 20_000


class Memo(dict[Key, Value]):
    """Forgets everything once it is full. Read it with one `get`, since another thread may empty it at any time.

    A memo belongs to the object whose results it holds, never to a module, so that it goes when its catalogue does.
    """

    def __init__(self, max_entries: int = MAX_ENTRIES) -> None:
        self._max_entries = max_entries

    def keep(self, key: Key, value: Value) -> Value:
        if len(self) > self._max_entries:
            self.clear()
        self[key] = value
        return value
