"""Makes the names that rules use out of headings and labels."""

from itertools import count

from configurator.tables.headings import column_name

_LONGEST = 40
_RESERVED = {
    *("if", "then", "else", "and", "or", "not", "is", "at", "exactly", "nothing", "otherwise", "between", "has"),
    *("lower", "next", "interpolated", "up", "from", "sum", "pi", "given", "listed", "known", "one", "about", "when"),
    *("yes", "no", "none", "source", "parts", "this", "any", "values", "free", "special", "made", "in", "to", "as"),
    *("code", "family", "status", "article", "number"),
}
"""These words mean something where a name may stand, or head a column of an export."""


def is_reserved(word: str) -> bool:
    return word in _RESERVED


class Names:
    """Hands out each name once."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def __contains__(self, name: str) -> bool:
        return name in self._taken

    def take(self, label: str) -> str:
        # Lowering a letter may yield an accent of its own, which the second pass removes.
        stem = column_name(column_name(label))[:_LONGEST].strip("_") or "field"
        if not stem[0].isalpha():
            stem = f"with_{stem}"
        if is_reserved(stem):
            stem = f"{stem}_value"
        name = next(each for n in count(1) if (each := stem if n == 1 else f"{stem}_{n}") not in self._taken)
        self._taken.add(name)
        return name
