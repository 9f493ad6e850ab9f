"""From a typed text to its verdict: finds the family, reads the code, and has the judge weigh it."""

import re
from itertools import islice
from typing import NamedTuple

from configurator.codes.printer import print_code, spelt_values
from configurator.codes.reader import Reading
from configurator.codes.tidy import tidy
from configurator.library import Library, Tools
from configurator.model.rules import Rule
from configurator.model.values import Values
from configurator.results import Reason, Verdict

MAX_CODE_LENGTH = 4000
_MAX_WORDS_IN_FRONT = 8
_END_OF_A_WORD = re.compile(r"[ :;=(\[\"']+(?=\S)|^[a-z]+(?=[0-9])|^[-+@#*]+")
_BEST_FIRST = ("valid", "on_request", "invalid")


class Judged(NamedTuple):
    """A verdict, and what it rests on."""

    verdict: Verdict
    tools: Tools | None
    """Of the family that the text belongs to."""
    values: Values
    broken_rules: tuple[Rule, ...] = ()
    problems: frozenset[str] = frozenset()
    """The kinds of thing that kept the text from being read whole."""


def refusal(text: str, rule: str, message: str) -> Verdict:
    return Verdict(text, "unknown", None, None, {}, (Reason(rule, message, "", None, None),))


def canonical_verdict(library: Library, text: str) -> Verdict | None:
    """For a text that is spelt exactly as printed. Where several families print it, the best verdict counts."""
    if len(text) > MAX_CODE_LENGTH:
        return None
    lower_case = text.lower()
    refusals = []
    for landmark, family in library.landmarks:
        if landmark in lower_case and (verdict := library.tools(family).canonical_verdict(text)):
            if verdict.status == "valid":
                return verdict
            refusals.append(verdict)
    return min(refusals, key=_gravity, default=None)


def _gravity(verdict: Verdict) -> int:
    return _BEST_FIRST.index(verdict.status)


def read_and_judge(library: Library, text: str) -> Judged:
    if len(text) > MAX_CODE_LENGTH:
        return _refused(text, "too-long", f"The text is longer than the limit of {MAX_CODE_LENGTH} characters.")
    if (verdict := canonical_verdict(library, text)) and verdict.family:
        tools = library.tools(verdict.family)
        values = tools.reader.read_canonical(text) or {}
        return Judged(verdict, tools, values, tools.judge.judge(values).rules)
    if found := [_judged(library.tools(reading.family.id), reading) for reading in _best_readings(library, text)]:
        return min(found, key=lambda judged: _gravity(judged.verdict))
    if text.strip():
        return _refused(text, "unknown", "No family has order codes of this form.")
    return _refused(text, "no-code", "There is no order code here.")


def _refused(text: str, rule: str, message: str) -> Judged:
    return Judged(refusal(text, rule, message), None, {})


def _best_readings(library: Library, typed: str) -> list[Reading]:
    """If no family recognises the text from its start, a word at a time is passed over."""
    text = tidy(typed)
    concerned = library.concerned(text)
    if not concerned or not text.strip():
        return []
    later_starts = (word.end() for word in _END_OF_A_WORD.finditer(text))
    for start in [0, *islice(later_starts, _MAX_WORDS_IN_FRONT)]:
        readings = [tools.reader.read(typed, text, start) for tools in concerned]
        merit = max(reading.merit for reading in readings)
        if best := [reading for reading in readings if reading.recognised and reading.merit == merit]:
            return best
    return []


def _judged(tools: Tools, reading: Reading) -> Judged:
    family, values, place = tools.family, reading.values, tools.family.template.place
    problems = tuple(Reason(kind, message, "Order code", place.file, place.line) for kind, message in reading.problems)
    judgement = tools.judge.judge(values, already_invalid=bool(problems))
    verdict = Verdict(
        input=reading.typed,
        status="invalid" if problems else judgement.status,
        family=family.id,
        code=None if problems else print_code(family, values),
        values=spelt_values(family, values),
        reasons=problems + judgement.reasons,
        notes=judgement.notes,
    )
    return Judged(verdict, tools, values, judgement.rules, frozenset(problem.rule for problem in problems))
