"""A dictionary of bounded size for memoising results."""

from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")
MAX_ENTRIES = 20_000


class Memo(dict[Key, Value]):
    """A memo is emptied once it is full. Read it with one `get`, since another thread may empty it at any time.

    It belongs to the object whose results it holds, never to a module, so that it is freed with its catalogue.
    """

    def __init__(self, max_entries: int = MAX_ENTRIES) -> None:
        self._max_entries = max_entries

    def keep(self, key: Key, value: Value) -> Value:
        if len(self) > self._max_entries:
            self.clear()
        self[key] = value
        return value
