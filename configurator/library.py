"""Each family with the tools for it, made when a question first needs them."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from threading import Lock
from typing import TYPE_CHECKING, Literal

from configurator.codes.reader import Reader
from configurator.compiler.root import Library
from configurator.judge import Judge
from configurator.model.family import Family
from configurator.model.typed_values import named, option_value
from configurator.model.values import Values
from configurator.quick_judge import QuickJudge

if TYPE_CHECKING:
    from configurator.engine.compiled import Compiled

Typed = Mapping[str, object]
"""Values by name as a user gives them: `{"width": "800 mm"}` or `{"width": 800}`."""
Solver = Literal["tree", "search"]


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    # A float's point is a decimal point, and the further zero says so.
    return f"{value!r}0" if isinstance(value, float) and len(repr(value).partition(".")[2]) == 3 else str(value)


class Tools:
    def __init__(self, family: Family, fingerprint: str) -> None:
        self.family = family
        self.fingerprint = fingerprint
        self.reader = Reader(family)
        self.judge = Judge(family)
        self.quick_judge = QuickJudge(self.reader, self.judge)

    @cached_property
    def compiled(self) -> "Compiled":
        from configurator.engine.compiled import Compiled

        return Compiled(self.family, self.fingerprint)

    def accepts(self, code: str) -> bool:
        """Whether the text is a valid code of this family, exactly as it is printed."""
        values = self.reader.read_canonical(code)
        return values is not None and self.judge.judge(values).status == "valid"

    def choices(self, typed: Typed | None) -> Values:
        options = [
            (named(name, self.family.options, "option", self.family.id), text) for name, text in (typed or {}).items()
        ]
        return {option.name: option_value(option, as_text(text)) for option, text in options}


class Workbench:
    def __init__(self, library: Library) -> None:
        self.library = library
        self.landmarks = [(entry.landmark, entry.id) for entry in library.entries.values()]
        self._tools: dict[str, Tools] = {}
        self._lock = Lock()

    def tools(self, name: str) -> Tools:
        if name not in self._tools:
            with self._lock:
                entry = named(name, self.library.entries, "family")
                name = entry.id
                if name not in self._tools:
                    self._tools[name] = Tools(self.library.family(name), entry.fingerprint)
        return self._tools[name]

    def each(self, name: str | None = None) -> Iterator[Tools]:
        """The named family, or all."""
        return map(self.tools, self.library.entries if name is None else [name])

    def concerned(self, text: str) -> list[Tools]:
        """The families that a text in lower case could be a code of."""
        return [self.tools(name) for landmark, name in self.landmarks if landmark in text]
