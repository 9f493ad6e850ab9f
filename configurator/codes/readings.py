"""Turns one complete parse into option values, and says in words what is wrong with it."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from configurator.codes.error_recovery import ERROR_COST
from configurator.codes.grammar import GrammarStep
from configurator.codes.implied_values import complete_values
from configurator.codes.normalise import PASSED_OVER, normalise, typed_position
from configurator.codes.parser import ErrorKind, Parse
from configurator.codes.pieces import split_into_pieces
from configurator.codes.printer import print_template
from configurator.codes.text_matchers import ANY_SIGN, NEGATIVE
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.templates import options_in
from configurator.model.values import UNSET, Missing, Values
from configurator.wording import series, the

_LONGEST_SHOWN = 40
_QUANTITY = re.compile(r" *x *[0-9]+ *")
_CHANGES_A_NUMBER = re.compile(r"""[^ /,;.+)-]| *(?:["'¼-¾⅐-⅞]|[0-9]+/[0-9])""")
_EXACT, _OTHER_CASE, _RESPELT = range(3)


class Problem(NamedTuple):
    """A problem is something that kept the text from being read whole."""

    kind: str
    message: str


class TextBeside(NamedTuple):
    """This is normalised text that is no part of the code, with the suffixes that touch it and that it may be about."""

    text: str
    is_a_slip: bool
    """A slip is a character or two within the code, which is a typing error rather than a word."""
    is_attached: bool
    """This is set if the text goes on from the code without a space, as one more field would."""


class ReadingRank(NamedTuple):
    """The reading with the lower rank is the likelier one."""

    penalty: float
    respellings: int
    """This is 0 if the text is the printed code in some letter case."""
    unlisted: int
    distance: int


class Reading:
    def __init__(self, family: Family, typed: str, text: str, parse: Parse) -> None:
        """`text` is the normalised form of `typed`."""
        self.family = family
        self.typed = typed
        self.problems: list[Problem] = []
        self.meant: Values = {}
        """These are the likely values of the numbers that were refused as written."""
        self._text = text
        self.segments = [self._unless_misplaced(each) for each in parse.segments()]
        self._cost = parse.cost
        self._penalty = parse.cost.penalty
        self._unread: list[str] = []
        self._written: dict[str, Any] = {}
        self._left_over: list[Parse] = []
        for segment in self.segments:
            self._read_segment(segment)
        self._report_errors()
        self._report_empty_parts()
        self.values = self.values_with({})
        self._report_quantity()

    @cached_property
    def code(self) -> str | None:
        """Returns the canonical spelling, or `None` unless the text could be read whole."""
        is_whole = not self.problems and all(value is not UNSET for value in self.family.shown(self.values).values())
        return print_template(self.family, self.values) if is_whole else None

    @cached_property
    def rank(self) -> ReadingRank:
        distance = _RESPELT if self._penalty or self.code is None else self._distance_from(self.code)
        respellings = 1 + self._cost.respellings if distance == _RESPELT else 0
        return ReadingRank(self._penalty, respellings, self._cost.unlisted, distance)

    @property
    def unread(self) -> str:
        """Returns the leftover text as it was typed, shortened for a message."""
        return _clip(" ".join(self._unread))

    @property
    def written(self) -> Values:
        return {name: value for name, value in self._written.items() if value is not UNSET}

    @property
    def beside(self) -> list[TextBeside]:
        left_over = set(map(id, self._left_over))
        runs = groupby(self.segments, lambda each: id(each) in left_over or self._is_a_marker(each))
        return [self._text_beside(run) for _, group in runs if not left_over.isdisjoint(map(id, run := list(group)))]

    def _text_beside(self, run: list[Parse]) -> TextBeside:
        text = self._text[run[0].start : run[-1].end]
        is_attached = run[0] is not self.segments[0] and re.fullmatch(r"[/+-]?\w+", text.split(" ")[0]) is not None
        return TextBeside(text, all(self._is_a_slip(each) for each in run if each.error), is_attached)

    def _is_a_slip(self, segment: Parse) -> bool:
        """At the end, a character may be one more suffix, unless it repeats the one before."""
        text = self._text[segment.start : segment.end]
        if segment is self.segments[-1] and segment.error is ErrorKind.EXTRA:
            return text == self._text[segment.start - 1]
        return len(text) == 1 or (len(text) == 2 and " " not in text and segment is not self.segments[0])

    def _is_a_marker(self, segment: Parse) -> bool:
        """Tells whether the segment spells a flag, in a word that could also stand in a sentence."""
        step = segment.step
        if step is None or segment.error:
            return False
        group = step.groups[-1] if step.groups else None
        if not (step.is_member or (group and options_in(group) == [group.flag])):
            return False
        text = self._text[segment.start : segment.end]
        is_set_off = not (text[:1].isalnum() and self._text[segment.start - 1 : segment.start].isalnum())
        return is_set_off and not (len(text.strip()) == 1 and text.strip().isalnum())

    def values_with(self, wished: Values) -> Values:
        is_cut_short = bool(self._unread) or self.segments[-1].error in (ErrorKind.MISSING, ErrorKind.UNREADABLE)
        return complete_values(self.family, self._written | wished, is_cut_short)

    @property
    def has_a_special(self) -> bool:
        return any(self.family.options[name].form == "special" for name in self._written)

    @property
    def may_end_in_a_quantity(self) -> bool:
        last = self.segments[-1]
        return bool(_QUANTITY.fullmatch(self._text[last.start : last.end]))

    @cached_property
    def doubtful_signs(self) -> list[tuple[Option, Any]]:
        """Lists the values after a dash that was taken for a separator, each as it would be with that for its sign."""
        found = []
        fixed = ""
        for segment in self.segments if self.rank.respellings else ():
            step = segment.step
            if step and step.option and not segment.error and self._may_have_lost_its_sign(segment, step, fixed):
                option, written = step.option, self._text[segment.start : segment.end]
                is_spelt = option.kind.sort == "text" or option.spellings
                negative = option.value_spelt(f"-{written}") if is_spelt else option.notation.read(f"-{written}")
                found.append((option, negative))
            fixed = fixed + step.fixed_text if step and not step.option else ""
        return found

    def _may_have_lost_its_sign(self, segment: Parse, step: GrammarStep, fixed: str) -> bool:
        """`fixed` is what the code prints before the value. Its own dash is in doubt only if it is set off anew."""
        before = self._text[: segment.start]
        may_be_negative = not {NEGATIVE, ANY_SIGN}.isdisjoint(step.matcher.starts or ())
        if not (may_be_negative and before.endswith("-") and re.match(r"\.?[0-9]", self._text[segment.start :])):
            return False
        return not fixed.endswith("-") or (before.endswith(" -") and not fixed.endswith(" -"))

    def _distance_from(self, code: str) -> int:
        if code.strip() == self.typed.strip():
            return _EXACT
        return _OTHER_CASE if normalise(code).strip() == self._text.strip() else _RESPELT

    # Values

    def _unless_misplaced(self, segment: Parse) -> Parse:
        """A text that spells other pieces of the code is not a wrong value of an option that may be left out."""
        option = segment.step.option if segment.step and segment.error is ErrorKind.WRONG_VALUE else None
        if option is None or option.free_text or not (option.nothing or option.form == "special"):
            return segment
        pieces = split_into_pieces(self.family.template, self._text[segment.start : segment.end])
        others = [each.spelling for each in pieces if each.option.name != option.name]
        # One more letter beside a right value is rather a typing error.
        is_misplaced = others and (len(others) == len(pieces) or max(map(len, others)) > 1)
        return segment._replace(step=None, error=ErrorKind.EXTRA) if is_misplaced else segment

    def _read_segment(self, segment: Parse) -> None:
        step = segment.step
        if step is None:
            return
        for group in step.groups:
            if group.flag:
                self._write(group.flag, "yes")
        if step.option:
            self._write(step.option, self._value_of(step.option, segment))

    def _value_of(self, option: Option, segment: Parse) -> Any:
        written = self._text[segment.start : segment.end].strip()
        if option.free_text and segment.error in (None, ErrorKind.WRONG_VALUE, ErrorKind.LETTER_O):
            text = option.free_text.tidied(self._typed_text(segment))
            return text if option.takes(text) else Missing(unset=True, typed=text)
        if segment.error is ErrorKind.WRONG_VALUE:
            return Missing(unset=True, typed=written.upper())
        if segment.error is ErrorKind.OTHER_UNIT:
            self.meant[option.name] = segment.value
        if segment.error in (ErrorKind.MISSING, ErrorKind.UNREADABLE, ErrorKind.OTHER_UNIT):
            return UNSET
        if option.may_be_thousands(written, segment.value) and written != option.spell(segment.value):
            whole, small = re.sub("[.,]", "", written), option.notation.spell(segment.value)
            message = f"{option.label}: {written} could mean {whole} or {small}. Write {whole} or {written}0."
            self.problems.append(Problem("ambiguous-number", message))
            if not option.takes(segment.value):
                self.meant[option.name] = option.notation.read(whole)
            return UNSET
        return segment.value

    def _typed_text(self, segment: Parse) -> str:
        """Takes along the signs that the reader passes over, such as ®, so that none is lost from a free text."""
        written = self._text[segment.start : segment.end]
        start = typed_position(self.typed, segment.end - len(written.lstrip()))
        end = typed_position(self.typed, segment.end - 1) + 1
        blanks = f" {PASSED_OVER}"
        return self.typed[
            len(self.typed[:start].rstrip(blanks)) : len(self.typed) - len(self.typed[end:].lstrip(blanks))
        ]

    def _write(self, option: Option, value: Any) -> None:
        earlier = self._written.setdefault(option.name, value)
        if earlier is UNSET:
            self._written[option.name] = value
        elif value is not UNSET and option.spell(earlier) != option.spell(value):
            both = f"{option.spell(earlier)} and {option.spell(value)}"
            self._add_error("conflict", f"{option.label} must be the same throughout, but is {both}.")

    # Problems

    def _add_error(self, kind: str, message: str) -> None:
        """Records an error that the grammar alone does not show. It costs less than any that recovery finds."""
        self.problems.append(Problem(kind, message))
        self._penalty += ERROR_COST - 1

    def _report_errors(self) -> None:
        with_o = [each for each in self.segments if each.error is ErrorKind.LETTER_O]
        if with_o:
            message = f"{self._quote(with_o[0].start, with_o[-1].end)} has the letter O where a zero belongs."
            self.problems.append(Problem("letter-o", message))
        for segment in self.segments:
            self.problems += self._problems_of(segment)
        lacking = [each for each in self.segments if each.error is ErrorKind.MISSING]
        if lacking and not any(it.error is ErrorKind.UNREADABLE and it.end == len(self._text) for it in self.segments):
            message = f"The code is incomplete: it lacks {self._name_missing(lacking)}."
            self.problems.append(Problem("incomplete", message))

    def _problems_of(self, segment: Parse) -> Iterator[Problem]:
        step, start, end = segment.step, segment.start, segment.end
        if segment.error is ErrorKind.EXTRA:
            yield self._report_leftover(segment)
        elif segment.error is ErrorKind.UNREADABLE and step:
            if end == len(self._text):
                self._leave_over(segment)
            message = f"Cannot read {self._quote(start, len(self._text))}: {_describe_step(step)} should come here."
            yield Problem("unreadable", message)
        elif segment.error is ErrorKind.MISSPELT_NUMBER and step and step.option:
            right = step.option.spell(segment.value)
            message = f"{self._quote(start, end)} must be written {right} ({step.option.label})."
            yield Problem("misspelt-number", message)
        elif segment.error is ErrorKind.OTHER_UNIT and step and step.option:
            kind = step.option.kind
            usual = f"The code gives {the(step.option.label)} in {kind.unit.name}."
            yield Problem("other-unit", f"{self._quote(start, end)} is {kind.show(segment.value)}. {usual}")

    def _report_leftover(self, segment: Parse) -> Problem:
        typed = self._leave_over(segment)
        if segment is self.segments[0] and segment is not self.segments[-1]:
            return Problem("leftover", f"“{_clip(typed)}” in front is not part of a code of the {self.family.title}.")
        if self._is_out_of_place(segment):
            return Problem("leftover", f"{self._quote(segment.start, segment.end)} does not belong at this place.")
        number = self._number_before(segment)
        if number and _CHANGES_A_NUMBER.match(self._text, segment.start):
            self._written[number.name] = UNSET
        return Problem("leftover", f"{self._quote(segment.start, segment.end)} is not part of the code.")

    def _leave_over(self, segment: Parse) -> str:
        self._left_over.append(segment)
        self._unread.append(self._as_typed(segment.start, segment.end))
        return self._unread[-1]

    def _is_out_of_place(self, segment: Parse) -> bool:
        pieces = split_into_pieces(self.family.template, self._text[segment.start : segment.end])
        return bool(pieces) and not any(each.option.name in self._written for each in pieces)

    def _number_before(self, segment: Parse) -> Option | None:
        step = segment.before.step if segment.before else None
        return step.option if step and step.option and step.option.kind.sort == "number" else None

    def _report_empty_parts(self) -> None:
        """An optional part may consist of optional parts alone, but its fixed text cannot stand without one."""
        steps = [(each, each.step) for each in self.segments if each.step and each.step.groups]
        filled = {group for _, step in steps for group in step.groups[: _filled_depth(step)]}
        for group in dict.fromkeys(group for _, step in steps for group in step.groups if group not in filled):
            inside = [each for each, step in steps if group in step.groups]
            self._add_error("leftover", f"{self._quote(inside[0].start, inside[-1].end)} is not part of the code.")

    def _report_quantity(self) -> None:
        """x4 after a code is a quantity far more often than the last value of the code."""
        last = self.segments[-1]
        option = last.step.option if last.step else None
        if option is None or not self.may_end_in_a_quantity or self.code is None:
            return
        is_special = option.form == "special"
        is_optional = is_special or bool(last.step and last.step.groups) or option.nothing is not None
        typed_x = self._as_typed(last.start, last.end)[0]
        is_attached = self._text[last.start] != " " and self._text[last.start - 1] != " "
        is_printed_so = self._distance_from(self.code) != _RESPELT and (self.typed.islower() or not is_special)
        if not is_optional or is_printed_so or (is_attached and typed_x == "X"):
            return
        message = f"{self._quote(last.start, last.end)} looks like a quantity, which is not part of the code."
        self._add_error("leftover", f"{message} If it is {the(option.label)}, write {self.code}.")
        del self._written[option.name], self.code
        self.values = self.values_with({})

    def _name_missing(self, lacking: list[Parse]) -> str:
        """Names the missing values or, if there are none, the first missing fixed text."""
        steps = [each.step for each in lacking if each.step]
        unknown = [step for step in steps if step.option and self._written[step.option.name] is UNSET]
        if unknown:
            return series(dict.fromkeys(map(_describe_step, unknown)))
        place = lacking[0].start
        fixed = "".join(each.step.fixed_text for each in lacking if each.step and each.start == place).strip()
        is_at_the_end = not self._text[place:].strip()
        where = "at the end" if is_at_the_end else f"at character {typed_position(self.typed, place) + 1}"
        return f'"{fixed}" {where}'

    def _as_typed(self, start: int, end: int) -> str:
        last = typed_position(self.typed, end - 1) + 1 if end < len(self._text) else len(self.typed)
        return self.typed[typed_position(self.typed, start) : last].strip()

    def _quote(self, start: int, end: int) -> str:
        start = end - len(self._text[start:end].lstrip())
        return f"“{_clip(self._as_typed(start, end))}” at character {typed_position(self.typed, start) + 1}"


def _filled_depth(step: GrammarStep) -> int:
    """Counts the enclosing optional parts, from the outermost, that the step gives a reason to be there."""
    if step.option:
        return len(step.groups)
    return max((at + 1 for at, group in enumerate(step.groups) if group.flag), default=0)


def _clip(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}…"


def _describe_step(step: GrammarStep) -> str:
    return the(step.option.label) if step.option else f'"{step.fixed_text.strip() or " "}"'
