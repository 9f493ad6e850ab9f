"""Reports which other spellings of a code are no longer accepted, and which are new."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from configurator.authoring.diff.versions import Versions, simplest_variant
from configurator.codes.normalise import normalise
from configurator.codes.printer import print_template
from configurator.library import FamilyRuntime
from configurator.model.family import Family
from configurator.model.templates import Group, walk
from configurator.model.values import OPEN
from configurator.results import Difference

_MAX_EXAMPLES = 10
_MAX_PLACES_TRIED = 80


class _AcceptedSpelling(NamedTuple):
    word: str
    instead_of: str
    """This is empty for a word that is added to the code and replaces nothing."""
    where: str
    choices: tuple[tuple[str, object], ...] = ()
    """A code must have these choices to show the spelling."""

    @property
    def key(self) -> tuple[str, str]:
        return normalise(self.word), self.where


def lost_spellings(versions: Versions, ours_is_old: bool) -> Iterator[Difference]:
    """Reports the spellings that we accept and they do not."""
    our_names = {name: name for name in versions.ours.options}
    theirs = {each.key for each in _spellings(versions.theirs, versions.listed.partners)}
    lost = {each.key: each for each in _spellings(versions.ours, our_names) if each.key not in theirs}
    verb = "is no longer accepted" if ours_is_old else "is now accepted"
    for at, spelling in enumerate(lost.values()):
        example = _find_example(versions, spelling) if at < _MAX_EXAMPLES else None
        message = f"{f'“{spelling.word}”' if spelling.word else 'nothing'} {verb} {spelling.where}"
        yield Difference("spelling", f"{message}, as in {example}" if example else message, example)


def _spellings(family: Family, our_names: dict[str, str]) -> Iterator[_AcceptedSpelling]:
    template = family.template
    yield from (_AcceptedSpelling(word, "", "in front") for word in template.in_front)
    for text, words in template.instead.items():
        yield from (_AcceptedSpelling(word, text, f"for “{text}”") for word in words)
    for name, option in family.options.items():
        called = our_names.get(name, name)
        yield from (_AcceptedSpelling(word, "", f"before {called}") for word in template.before.get(name, ()))
        for word, value in option.synonyms.items():
            yield _AcceptedSpelling(word, option.spell(value), f"for a value of {called}", ((name, value),))
        for word in template.synonyms.get(name, ()):
            yield _AcceptedSpelling(word, _member_spelling(family, name), f"for {called}", ((name, "yes"),))


def _member_spelling(family: Family, name: str) -> str:
    return next(value for each in family.sets.values() for value, member in each.members.items() if member == name)


def _find_example(versions: Versions, spelling: _AcceptedSpelling) -> str | None:
    """Finds a code written with this spelling that we read correctly and they do not."""
    ours, theirs = versions.listed.ours, versions.listed.theirs
    for code in _sample_codes(versions, spelling):
        for typed in _insert_spelling(code, spelling)[:_MAX_PLACES_TRIED]:
            if _reads_as(ours, typed, code) and not _reads_as(theirs, typed, code):
                return typed
    return None


def _sample_codes(versions: Versions, spelling: _AcceptedSpelling) -> Iterator[str]:
    """Yields a plain code, and then one with each optional part."""
    orderable = versions.listed.ours.engine.orderable()
    wanted: dict[str, Sequence[object]] = {name: [value] for name, value in spelling.choices}
    flags = [part.flag.name for part in walk(versions.ours.template.parts) if isinstance(part, Group) and part.flag]
    optional = [each for each in versions.ours.options.values() if each.is_conditional and each.form != "special"]
    present = [{option.name: option.values or [OPEN]} for option in optional]
    flagged: list[dict[str, Sequence[object]]] = [{name: ["yes"]} for name in flags]
    for more in [{}, *flagged, *present]:
        if variant := simplest_variant(orderable.among(more | wanted), versions.listed):
            yield print_template(versions.ours, variant)


def _insert_spelling(code: str, spelling: _AcceptedSpelling) -> list[str]:
    word, printed, *_ = spelling
    places = [at for at in range(len(code)) if code.startswith(printed, at)]
    put_in = f"{word} " if not printed or word[-1:].isdigit() else word
    return [code[:at] + put_in + code[at + len(printed) :] for at in places]


def _reads_as(runtime: FamilyRuntime, typed: str, code: str) -> bool:
    return any(reading.code == code for reading in runtime.reader.attempt(typed, normalise(typed)).readings)
