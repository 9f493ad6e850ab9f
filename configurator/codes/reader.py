"""Reads a typed order code as far as it can, and says what is in the way."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from configurator.codes import patterns
from configurator.codes.canonical import CanonicalReader
from configurator.codes.patterns import Step, value_key
from configurator.codes.printer import spelt_values
from configurator.codes.tidy import tidy, typed_position
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.numerals import TWO_READINGS
from configurator.model.options import Option
from configurator.model.running import run
from configurator.model.templates import Group
from configurator.model.values import ABSENT, UNSET, Missing, Values, number
from configurator.wording import series, the

Texts = Sequence[str | None]
_TELLING = 4
"""The weight of fixed text from which a code is taken to be this family's."""
_OTHER_MEASURE = re.compile(r"""[^ /,;.+)-]| *(?:["'¼-¾⅐-⅞]|[0-9]+/[0-9]|(?:in|inch(?:es)?|zoll|cm|m|ft)\b)""")
"""Text after a number that changes what the number means."""


@dataclass
class Reading:
    family: Family
    typed: str
    values: Values = field(default_factory=dict)
    problems: list[tuple[str, str]] = field(default_factory=list)
    """A name and a message for each thing that kept the text from being read whole."""
    unread: list[str] = field(default_factory=list)
    lacking: list[Step] = field(default_factory=list)
    position: int = 0
    stuck_at: int | None = None
    weight: int = 0
    unheld: int = 0
    last_number: str = ""
    """The option read last, if it is a number."""
    recognised: bool = False

    @property
    def merit(self) -> tuple[int, ...]:
        reached = self.position if self.stuck_at is None or not self.unread else self.stuck_at
        return (self.recognised, -len(self.unread), reached, -len(self.lacking), -len(self.problems), -self.unheld)


class Reader:
    def __init__(self, family: Family) -> None:
        self.family = family
        self._has_landmark = bool(family.template.landmark)
        self._canonical = CanonicalReader(family)
        self.match_canonical = self._canonical.match
        self._has_conditional_flags = any(family.options[flag].is_conditional for flag in family.template.flags)

    @cached_property
    def _groups(self) -> list[tuple[Group, list[Step]]]:
        return patterns.steps_of(self.family.template)

    @cached_property
    def _in_front(self) -> re.Pattern[str]:
        return patterns.in_front(self.family.template)

    def read_canonical(self, text: str) -> Values | None:
        """`None` unless the text is exactly as a code is printed."""
        match = self.match_canonical(text)
        return self.values_of(match.groups()) if match else None

    def values_of(self, texts: Texts) -> Values:
        """`texts` are the groups of a canonical match."""
        values = self._canonical.values(texts)
        if self._has_conditional_flags:
            settle(self.family, values)
        return values

    def spelt(self, texts: Texts) -> dict[str, str]:
        if self._has_conditional_flags:
            return spelt_values(self.family, self.values_of(texts))
        return self._canonical.spelt(texts)

    def positions_behind(self, name: str) -> Sequence[int]:
        """Those of the texts that the option's value depends on."""
        names = self._canonical.names
        if self.family.options[name].is_conditional and name in self.family.template.flags:
            return range(len(names))
        return [names.index(name)] if name in names else []

    def read(self, typed: str, text: str, start: int = 0) -> Reading:
        """`text` is `typed` tidied. What lies before `start` counts as unread."""
        front = self._in_front.match(text, start)
        starts = dict.fromkeys(
            [front.end() if front else start, start + len(text[start:]) - len(text[start:].lstrip())]
        )
        readings = []
        for begin in starts:
            for loose in (False, True):
                reading = self._attempt(typed, text, start, begin, loose)
                if not reading.problems and not reading.unheld:
                    return reading
                readings.append(reading)
        return max(readings, key=lambda reading: reading.merit)

    def _attempt(self, typed: str, text: str, start: int, begin: int, loose: bool) -> Reading:
        reading = Reading(self.family, typed)
        rest = text[begin:]
        suffixes = []
        for group, steps in self._groups:
            if group.suffix:
                suffixes.append((group, steps))
            elif group.optional:
                self._optional(reading, rest, group, steps, loose)
            else:
                for step in steps:
                    self._required(reading, rest, step, loose)
        while reading.position < len(rest) and (
            found := next((each for each in suffixes if self._optional(reading, rest, *each, loose)), None)
        ):
            suffixes.remove(found)
        total = sum(step.weight for group, steps in self._groups if not group.optional for step in steps)
        held = len(reading.values) > reading.unheld
        reading.recognised = reading.weight >= min(_TELLING, total) and (held or self._has_landmark)
        self._finish(reading, text, start, begin)
        return reading

    def _required(self, reading: Reading, text: str, step: Step, loose: bool) -> None:
        option = step.option
        match = (step.loose if loose and not reading.lacking else step.strict).match(text, reading.position)
        fixed = match or step.fixed.match(text, reading.position)
        if not match and step.text and self._suffix_follows(text, reading.position):
            fixed = None  # The separator belongs to the suffix.
        if fixed and (reading.stuck_at is None or (reading.stuck_at == 0 and len(reading.lacking) == 1)):
            reading.weight += step.weight
        if match and option:
            self._take(reading, step, option, match["value"])
        if fixed and (match or step.text):
            reading.position = fixed.end()
        elif not fixed and tidy(step.text).replace(" ", "").startswith(text[reading.position :].replace(" ", "")):
            reading.position = len(text)  # The text breaks off within the fixed part.
        if not match and not (fixed and option and (option.is_conditional or option.form == "special")):
            reading.lacking.append(step)
            reading.stuck_at = reading.position if reading.stuck_at is None else reading.stuck_at

    def _suffix_follows(self, text: str, position: int) -> bool:
        return any(group.flag and steps[0].strict.match(text, position) for group, steps in self._groups)

    def _optional(self, reading: Reading, text: str, group: Group, steps: list[Step], loose: bool) -> bool:
        position, found = reading.position, []
        for step in steps:
            if match := (step.loose if loose else step.strict).match(text, position):
                position = match.end()
                found.append((step, match))
            elif step.text or not step.option or step.option.form != "special":
                return False
        for step, match in found:
            if step.option:
                self._take(reading, step, step.option, match["value"])
        if group.flag:
            reading.values[group.flag] = "yes"
        reading.position = position
        return bool(found)

    def _take(self, reading: Reading, step: Step, option: Option, text: str) -> None:
        value: Any
        if option.kind.sort == "number" and not step.known:
            value = option.kind.unit.to_base(number(text.replace(",", ".")))
            if TWO_READINGS.fullmatch(text) and _could_be(option, value * 1000) and value not in option.values:
                whole = re.sub("[.,]", "", text)
                message = (
                    f"{option.label}: {text} could mean {whole} or {option.spell(value)}. Write {whole} or {text}0."
                )
                reading.problems.append(("ambiguous-number", message))
                value = UNSET
        elif (value := step.known.get(value_key(text))) is None:
            value = Missing(unset=True, typed=text.replace(" ", "").upper())
            reading.unheld += 1
        reading.last_number = option.name if option.kind.sort == "number" else ""
        earlier = reading.values.setdefault(option.name, value)
        if option.spell(earlier) != option.spell(value):
            both = f"{option.spell(earlier)} and {option.spell(value)}"
            reading.problems.append(("conflict", f"{option.label} must be the same throughout, but is {both}."))

    def _finish(self, reading: Reading, text: str, start: int, begin: int) -> None:
        typed = reading.typed
        if text[:start].strip():
            before = typed[: typed_position(typed, start)].strip()
            reading.unread.append(before)
            message = f"“{_short(before)}” in front is not part of a code of the {self.family.title}."
            reading.problems.append(("leftover", message))
        if text[begin + reading.position :].strip():
            stuck = reading.position if reading.stuck_at is None else reading.stuck_at
            at = typed_position(typed, len(text) - len(text[begin + stuck :].lstrip()))
            reading.unread.append(typed[at:].strip())
            if reading.last_number and _OTHER_MEASURE.match(text, begin + stuck):
                reading.values[reading.last_number] = UNSET
            place = f"“{_short(typed[at:].strip())}” at character {at + 1}"
            if reading.lacking:
                reading.problems.append(
                    ("unreadable", f"Cannot read {place}: {_due(reading.lacking[0])} should come here.")
                )
            else:
                reading.problems.append(("leftover", f"{place} is not part of the code."))
        elif reading.lacking:
            reading.problems.append(("incomplete", f"The code is incomplete: it lacks {series(_lacking(reading))}."))
        reading.position += begin
        reading.stuck_at = None if reading.stuck_at is None else reading.stuck_at + begin
        self._complete(reading)

    def _complete(self, reading: Reading) -> None:
        unread = tidy(" ".join(reading.unread))
        for group in self.family.template.groups:
            if group.flag:
                # A wish that is still legible in the unread text must not be lost from the suggestions.
                word = "".join(part for part in group.parts if isinstance(part, str))
                wished = any(each in unread for each in re.findall(r"\w{2,}", tidy(word)))
                reading.values.setdefault(group.flag, "yes" if wished else "no")
        for name, option in self.family.options.items():
            unknown = (reading.lacking or reading.unread) and option.form != "special"
            reading.values.setdefault(name, UNSET if unknown else ABSENT)
        settle(self.family, reading.values)


def settle(family: Family, values: Values) -> None:
    """Leaves out what the code does not spell: a standard, and a "no" to an option that does not apply."""
    flags = family.template.flags
    for option, applies, standard in family.dependents:
        value = values[option.name]
        is_unspoken = value is UNSET or (value == "no" and option.name in flags)
        if standard and isinstance(value, str) and _is_standard(value, standard, values):
            values[option.name] = ABSENT
        if applies and is_unspoken and not _may_apply(applies, values):
            values[option.name] = ABSENT


def _is_standard(value: str, standard: Expr, values: Values) -> bool:
    """Where the standard depends on an option that could not be read, any value that it can take counts."""
    usual = run(standard, values)
    return value in standard.kind.values if _is_unset(usual) else bool(value == usual)


def _may_apply(applies: Expr, values: Values) -> bool:
    outcome = run(applies, values)
    return outcome is True or _is_unset(outcome)


def _is_unset(value: Any) -> bool:
    return type(value) is Missing and value.unset


def _could_be(option: Option, value: Any) -> bool:
    return not option.values or option.values[0] <= value <= option.values[-1]


def _short(text: str) -> str:
    return text if len(text) <= 40 else f"{text[:40]}…"


def _due(step: Step) -> str:
    return the(step.option.label) if step.option else f'"{step.text.strip()}"'


def _lacking(reading: Reading) -> list[str]:
    steps = [step for step in reading.lacking if step.option and step.option.name not in reading.values]
    return list(dict.fromkeys(map(_due, steps))) or [f'"{reading.lacking[0].text.strip()}"']
