"""From a typed text to its verdict."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from configurator.codes.printer import print_code, spelt_values
from configurator.codes.reader import Reading
from configurator.codes.tidy import tidy, typed_position
from configurator.codes.type_numbers import respellings
from configurator.library import Tools, Workbench
from configurator.model.values import Values
from configurator.results import Reason, Verdict

MAX_CODE_LENGTH = 4000
_MAX_WORDS_IN_FRONT = 8


def refusal(text: str, rule: str, message: str) -> Verdict:
    return Verdict(text, "unknown", None, None, {}, (Reason(rule, message, "", None, None),))


def validate(bench: Workbench, text: str, suggest: bool = True) -> Verdict:
    refused = []
    lower = text.lower()
    for landmark, family in bench.landmarks if len(text) <= MAX_CODE_LENGTH else ():
        if landmark in lower and (quick := bench.tools(family).quick_judge.verdict(text)):
            if quick.status == "valid":
                return quick
            refused.append(quick)
    if refused and not suggest:
        return min(refused, key=_gravity)
    return with_advice(bench, *read_and_judge(bench, text), suggest=suggest)


def with_advice(
    bench: Workbench, verdict: Verdict, tools: Tools | None, values: Values, suggest: bool = True
) -> Verdict:
    """Adds what a code that is not valid may be mistyped for, and what to order instead."""
    text = verdict.input
    if verdict.status == "valid" or len(text) > MAX_CODE_LENGTH:
        return verdict
    mistyped = []
    if verdict.code is None or any(reason.rule.endswith("-value") for reason in verdict.reasons):
        mistyped = _mistyped(bench, text)
    if mistyped and tools is None:
        typed, meant, twin = mistyped[0]
        message = f"The type number {typed} is not in this catalogue. It may be mistyped for {meant}."
        verdict = refusal(text, "type-number", message)
        verdict.status, verdict.family = "invalid", twin.family
    if suggest:
        from configurator.orders.suggestions import Suggestion, best, near

        found = [Suggestion(0.1, code, "separators") for code in (() if verdict.code else _reseparated(bench, text))]
        found += [Suggestion(0.6, twin.code or "", f"type number {typed} → {meant}") for typed, meant, twin in mistyped]
        for _, code, change in best([*found, *(near(tools, values, verdict) if tools else [])]):
            verdict.suggestions += (code,)
            verdict.changes += (change,)
    return verdict


def _gravity(verdict: Verdict) -> int:
    return ("valid", "on_request", "invalid").index(verdict.status)


def read_and_judge(bench: Workbench, text: str) -> tuple[Verdict, Tools | None, Values]:
    if len(text) > MAX_CODE_LENGTH:
        return (
            refusal(text, "too-long", f"The text is longer than the limit of {MAX_CODE_LENGTH} characters."),
            None,
            {},
        )
    found = []
    for tools in bench.concerned(text.lower()):
        if values := tools.reader.read_canonical(text):
            spelt = spelt_values(tools.family, values)
            status, reasons, notes = tools.judge.judge(values)
            found.append((Verdict(text, status, tools.family.id, text, spelt, reasons, notes), tools, values))
            if status == "valid":
                return found[-1]
    if not found:
        found = [_judged(bench.tools(reading.family.id), reading) for reading in _best_readings(bench, text)]
    if not found:
        message = "No family has order codes of this form." if text.strip() else "There is no order code here."
        return refusal(text, "unknown" if text.strip() else "no-code", message), None, {}
    return min(found, key=lambda each: _gravity(each[0]))


def _best_readings(bench: Workbench, typed: str) -> list[Reading]:
    text = tidy(typed)
    concerned = bench.concerned(text) if text.strip() else []
    words = (word.end() for word in re.finditer(r"[ :;=(\[\"']+(?=\S)|^[a-z]+(?=[0-9])|^[-+@#*]+", text))
    for start in [0, *islice(words, _MAX_WORDS_IN_FRONT)] if concerned else []:
        readings = [tools.reader.read(typed, text, start) for tools in concerned]
        merit = max(reading.merit for reading in readings)
        if best := [reading for reading in readings if reading.recognised and reading.merit == merit]:
            return best
    return []


def _judged(tools: Tools, reading: Reading) -> tuple[Verdict, Tools, Values]:
    family, values = tools.family, reading.values
    status, reasons, notes = tools.judge.judge(values, already_invalid=bool(reading.problems))
    place = family.template.place
    problems = tuple(Reason(name, message, "Order code", place.file, place.line) for name, message in reading.problems)
    code = None if problems else print_code(family, values)
    status = "invalid" if problems else status
    verdict = Verdict(reading.typed, status, family.id, code, spelt_values(family, values), problems + reasons, notes)
    return verdict, tools, values


def _mistyped(bench: Workbench, typed: str) -> list[tuple[str, str, Verdict]]:
    """The valid codes that one slip of the finger in a long number leads to."""
    text = tidy(typed)
    found = []
    for start, end, meant in respellings(text, lambda word: [tools.family for tools in bench.concerned(text + word)]):
        start, end = typed_position(typed, start), typed_position(typed, end - 1) + 1
        twin = read_and_judge(bench, typed[:start] + meant + typed[end:])[0]
        if twin.status == "valid":
            found.append((typed[start:end], meant, twin))
    return found


def _reseparated(bench: Workbench, typed: str) -> Iterator[str]:
    """The valid codes that the text is, if spaces or other signs stand for the family's separator."""
    for tools in bench.concerned(tidy(typed)):
        fixed = "".join(part for group in tools.family.template.groups for part in group.parts if isinstance(part, str))
        for sign, _ in Counter(re.findall(r"[^\w\s.]", fixed)).most_common(1):
            twin = read_and_judge(bench, re.sub(r"[\s;|\\_-]+", sign.replace("\\", "\\\\"), typed.strip()))[0]
            if twin.status == "valid" and twin.code:
                yield twin.code
