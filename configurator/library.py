"""Holds the families of a root, each with its `FamilyRuntime`, which is made when a question first needs it."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from copy import copy
from datetime import date
from functools import cached_property
from threading import Lock
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from configurator.codes.article_numbers import NumberMatches, StemIndex, compare_numbers, variant_of
from configurator.codes.canonical import CanonicalReader, Texts, canonical_reader
from configurator.codes.implied_values import complete_values
from configurator.codes.normalise import normalise
from configurator.codes.printer import print_code
from configurator.codes.reader import Reader
from configurator.codes.readings import Reading
from configurator.codes.shapes import Respelt
from configurator.compiler.roots import Root
from configurator.heuristics.two_sides import TwoSides
from configurator.judge import Judge, Judgement
from configurator.model.articles import NumberList, stem_of
from configurator.model.days import start_of_period
from configurator.model.family import Family
from configurator.model.typed_values import Typed, as_text, choices_among, look_up_name, option_value
from configurator.model.values import Values
from configurator.results import Verdict

if TYPE_CHECKING:
    from configurator.engine import Engine, TableCache

T = TypeVar("T")
Solver = Literal["tree", "search"]
LEAST_LONGEST_TEXT = 4000
_SPELLING_ALLOWANCE = 2


class FamilyRuntime:
    """A compiled family with its code reader, judge and engine, each made on first use.

    Threads share a runtime. Two of them may both make a member that is missing, which only costs time.
    """

    def __init__(self, family: Family, fingerprint: str, work: "TableCache | None") -> None:
        self.family = family
        self.fingerprint = fingerprint
        self._work = work

    @cached_property
    def reader(self) -> Reader:
        return Reader(self.family)

    @cached_property
    def canonical(self) -> CanonicalReader | None:
        return None if self.family.is_coded_by_number else canonical_reader(self.family)

    @property
    def numbers(self) -> NumberList:
        assert self.family.articles
        return self.family.articles.numbers

    @cached_property
    def _numbers_by_text(self) -> dict[str, int]:
        """The maker's own numbers come first in the list, and so win."""
        return {text: at for at, text in reversed(list(enumerate(self.numbers.texts)))}

    @cached_property
    def judge(self) -> Judge:
        return Judge(self.family)

    @cached_property
    def engine(self) -> "Engine":
        # It loads numpy, which a valid code does without.
        from configurator.engine import Engine

        return Engine(self.family, self.fingerprint, self._work)

    @cached_property
    def of_parts(self) -> "dict[str, FamilyRuntime]":
        """Maps the id of each family that one of the parts belongs to, to a runtime for it."""
        links = (part.link for part in self.family.parts.values() if part.link)
        return {link.family.id: FamilyRuntime(link.family, self.fingerprint, self._work) for link in links}

    @cached_property
    def landmark(self) -> str:
        return self.family.template.landmark

    @cached_property
    def sides(self) -> TwoSides:
        return TwoSides(self.family.options.values())

    @cached_property
    def _judge_texts(self) -> Callable[[Texts], Judgement]:
        assert self.canonical
        return self.judge.canonical_judge(self.canonical)

    def canonical_verdict(self, code: str) -> Verdict | None:
        """Judges a code on the fast path. Returns `None` unless the canonical reader matches it."""
        canonical = self.canonical
        match = canonical and canonical.match(code)
        if not canonical or not match:
            return None
        texts = match.groups()
        status, reasons, notes, _ = self._judge_texts(texts)
        verdict = Verdict(code, status, self.family.id, code, canonical.chosen_values(texts), reasons, notes)
        if self.family.articles:
            verdict.article = self.family.article_of(canonical.values(texts))
        return verdict

    def learn_shape(self, text: str, reading: Reading) -> None:
        if self.canonical and reading.code and self.canonical.match(reading.code) and not reading.doubtful_signs:
            self.reader.shapes.learn(text, reading)

    def verdict_by_shape(self, text: str, shape: str) -> Verdict | None:
        """Judges a normalised text of a known shape by its canonical code. `None` calls for the full reader."""
        respelt = self.reader.shapes.respelt(text, shape)
        if respelt is None:
            return None
        verdict = self.canonical_verdict(respelt.code)
        if verdict is None or (respelt.specials and not self._has_only_standard_specials(respelt)):
            return None
        # In the full reader's order, so that no answer depends on what was asked before.
        verdict.values = {name: verdict.values[name] for name in self.family.options if name in verdict.values}
        return verdict

    def _has_only_standard_specials(self, respelt: Respelt) -> bool:
        values = self.canonical_values(respelt.code)
        return complete_values(self.family, values | respelt.specials, is_cut_short=False) == values

    def canonical_values(self, code: str) -> Values:
        """Reads the values of a code that the canonical reader is known to match."""
        match = self.canonical and self.canonical.match(code)
        assert self.canonical
        assert match
        return self.canonical.values(match.groups())

    def accepts(self, code: str) -> bool:
        """Says whether the text is a valid code of this family, exactly as it is printed."""
        return any(map(self.judge.is_valid, self.printed_as(code)))

    def printed_as(self, text: str) -> list[Values]:
        """Returns the values of each reading whose canonical code is exactly this text."""
        readings = [each.values for each in self.reader.attempt(text, normalise(text)).readings if each.code == text]
        if self.family.is_coded_by_number:
            if (at := self._numbers_by_text.get(text)) is not None:
                readings.append(variant_of(self.family, self.numbers[at]))
            return [values for values in readings if print_code(self.family, values) == text]
        return readings

    def option_names(self, typed: Iterable[str]) -> set[str]:
        return {look_up_name(name, self.family.options, "option", self.family.id).name for name in typed}

    def choices(self, typed: Typed | None) -> Values:
        typed = choices_among(self.family.sets, self.family.options, typed or {})
        options = [look_up_name(name, self.family.options, "option", self.family.id) for name in typed]
        return {
            option.name: option_value(option, as_text(value), self.family.own_units)
            for option, value in zip(options, typed.values(), strict=True)
        }


class _MemoisedAnswer(NamedTuple):
    value: Any
    depends_on: list[FamilyRuntime]


class Library:
    def __init__(self, root: Root, work: "TableCache | None" = None) -> None:
        self.entries = root.entries
        self.root = root
        self._work = work
        self.landmarks = [(entry.landmark, entry.id) for entry in root.entries.values()]
        longest_code = max((entry.longest_code for entry in root.entries.values()), default=0)
        self.longest_text = max(LEAST_LONGEST_TEXT, _SPELLING_ALLOWANCE * longest_code)
        """A longer text is refused unread."""
        self.prints_commas = any(entry.prints_commas for entry in root.entries.values())
        self._stems = {entry.id: StemIndex(entry.number_stems) for entry in root.entries.values() if entry.number_stems}
        self.has_numbers = bool(self._stems)
        self._runtimes: dict[str, FamilyRuntime] = {}
        self._find_runtime: Callable[[str], FamilyRuntime] = self._compile
        self._answers: dict[Hashable, _MemoisedAnswer] = {}
        self._compiling = Lock()
        self.changes = sorted({day for entry in root.entries.values() for day in entry.changes})
        self._by_period = {start_of_period(self.changes, root.day): self}

    @property
    def day(self) -> date:
        """A day within the period for which these families are compiled."""
        return self.root.day

    def on(self, day: date) -> "Library":
        """Returns the library of the same files for another day, which shares the unchanged families."""
        start = start_of_period(self.changes, day)
        if start == start_of_period(self.changes, self.day):
            return self
        if start not in self._by_period:
            with self._compiling:
                other = self.for_next_version(self.root.on(day))
            other._by_period = self._by_period
            self._by_period.setdefault(start, other)
        return self._by_period[start]

    def runtime(self, name: str) -> FamilyRuntime:
        """Returns the runtime of the family with this id, which may be spelt as a user would type it."""
        if name in self._runtimes:
            return self._runtimes[name]
        family = look_up_name(name, self.entries, "family").id
        return self._runtimes.setdefault(family, self._find_runtime(family))

    def _compile(self, family: str) -> FamilyRuntime:
        with self._compiling:
            return FamilyRuntime(self.root.family(family), self.entries[family].fingerprint, self._work)

    def memoise(self, question: Hashable, answer: "Callable[[Library], T]") -> T:
        """Memoises `answer(library)`. Later versions keep the result until a family that it asked for changes."""
        if question not in self._answers:
            watched = copy(self)
            watched._runtimes, watched._find_runtime = {}, self.runtime
            self._answers[question] = _MemoisedAnswer(answer(watched), list(watched._runtimes.values()))
        value: T = self._answers[question].value
        return value

    def for_next_version(self, root: Root) -> "Library":
        library = Library(root, self._work)
        fingerprints = {entry.id: entry.fingerprint for entry in root.entries.values()}
        library._runtimes = {
            name: each for name, each in self._runtimes.copy().items() if each.fingerprint == fingerprints.get(name)
        }
        # Otherwise a text may now concern other families than it did.
        if library._prefilter == self._prefilter:
            unchanged = set(library._runtimes.values())
            answers = self._answers.copy().items()
            library._answers = {question: each for question, each in answers if unchanged.issuperset(each.depends_on)}
        return library

    @property
    def _prefilter(self) -> object:
        return self.landmarks, self.longest_text, [entry.number_stems for entry in self.entries.values()]

    def each(self, name: str | None = None) -> Iterator[FamilyRuntime]:
        """Yields the runtime of the named family, or of every family."""
        return map(self.runtime, self.entries if name is None else [name])

    def candidates_for(self, text: str) -> list[FamilyRuntime]:
        """Returns the runtimes of the families that a text in lower case could be a code of."""
        return [self.runtime(name) for landmark, name in self.landmarks if landmark in text]

    def may_be_number(self, text: str) -> bool:
        """This test is quick, and true of every text for which `numbers_like` finds something."""
        stem = stem_of(text)
        return any(stems.positions(stem) for stems in self._stems.values())

    def numbers_like(self, text: str) -> list[tuple[FamilyRuntime, NumberMatches]]:
        """Looks the text up among the article numbers. Only a family that has one with its stem is compiled."""
        if not self.has_numbers:
            return []
        stem, found = stem_of(text), []
        for name, stems in self._stems.items():
            if positions := stems.positions(stem):
                runtime = self.runtime(name)
                found.append((runtime, compare_numbers(text.strip(), [runtime.numbers[at] for at in positions])))
        return [(runtime, matches) for runtime, matches in found if any(matches)]
