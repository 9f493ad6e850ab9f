"""Reads a typed order code: gives all its readings or, if it has none, the likeliest reading with errors."""

from collections.abc import Sequence

from configurator.codes.error_recovery import ERROR_COST, recovery_rounds
from configurator.codes.grammar import Grammar
from configurator.codes.parser import BEAM_WIDTH, CodeParser, ErrorKind, Parse
from configurator.codes.readings import Problem, Reading
from configurator.codes.shapes import ShapeCache
from configurator.codes.text_matchers import Separator
from configurator.model.family import Family

_DISTINCTIVE_WEIGHT = 4
"""Fixed text of at least this weight marks a text as one of the family's codes."""
_HIGH_COVERAGE = 0.7
_LOW_COVERAGE = 0.5
_MAX_PARSES_PER_ROUND = 6
_SOUND = (None, ErrorKind.LETTER_O, ErrorKind.MISSPELT_NUMBER)


class Reader:
    def __init__(self, family: Family) -> None:
        self._family = family
        self._grammar = Grammar(family.template)
        self.shapes = ShapeCache(self._grammar)
        self._has_landmark = bool(family.template.landmark)

    def attempt(self, typed: str, text: str) -> "ReadAttempt":
        """`text` is the normalised form of `typed`."""
        return ReadAttempt(self, self._family, typed, CodeParser(self._grammar, text))

    def recognises(self, text: str, segments: Sequence[Parse]) -> bool:
        """Tells whether enough of a text with errors fits for it to count as one of this family's codes."""
        sound = [each for each in segments if each.step and each.error in _SOUND]
        values = sum(1 for each in sound if each.step and each.step.option)
        explained = sum(len(text[each.start : each.end].replace(" ", "")) for each in sound)
        share = explained / len(text.replace(" ", ""))
        has_one_error = segments[-1].cost.penalty < 2 * ERROR_COST and segments[-1].error is not ErrorKind.MISSING
        is_distinctive = sum(each.step.weight for each in sound if each.step) >= _DISTINCTIVE_WEIGHT
        if (has_one_error or is_distinctive) and values > 1 and share >= _HIGH_COVERAGE:
            return True
        if _weight_before_error(segments) < min(_DISTINCTIVE_WEIGHT, self._grammar.weight):
            return False
        if self._has_landmark:
            return True
        return values > 0 and (self._grammar.weight >= _DISTINCTIVE_WEIGHT or share >= _LOW_COVERAGE)


def _weight_before_error(segments: Sequence[Parse]) -> int:
    """Sums the weight up to the first error, passing over wrong values, missing separators and leading errors."""
    weight = 0
    has_begun = False
    for segment in segments:
        if segment.error is ErrorKind.MISSING and segment.step and isinstance(segment.step.matcher, Separator):
            continue
        if segment.error in (ErrorKind.MISSING, ErrorKind.UNREADABLE, ErrorKind.EXTRA):
            if has_begun:
                break
        elif segment.step:
            has_begun = True
            weight += segment.step.weight
    return weight


class ReadAttempt:
    """Reads one text as a code of one family. Error recovery is expensive, so it is a separate call."""

    def __init__(self, reader: Reader, family: Family, typed: str, parser: CodeParser) -> None:
        self._reader, self._family, self._typed, self._parser = reader, family, typed, parser
        self._explored = parser.explore([parser.start()])
        complete = [parse for parse in self._explored if parser.is_complete(parse) and parse.before]
        self.readings = [self._make_reading(parse) for parse in complete]
        """These are all the readings of the text as it stands, without error recovery."""
        if parser.has_overflowed and self.readings:
            del self.readings[1:]
            message = f"This can be split into its fields in over {BEAM_WIDTH} ways. Put spaces between them."
            self.readings[0].problems.append(Problem("ambiguous", message))

    @property
    def reach(self) -> int:
        """The reach is the length of the longest prefix that could begin a code."""
        return max((parse.end for parse in self._explored), default=0)

    def recover(self) -> Reading | None:
        """Returns the likeliest reading with errors, or `None` if the text is too unlike this family's codes."""
        best: Reading | None = None
        for rounds, parses in enumerate(recovery_rounds(self._parser, self._explored)):
            ranked = sorted(parses, key=lambda parse: parse.cost)[:_MAX_PARSES_PER_ROUND]
            for parse in ranked:
                penalty = parse.cost.penalty
                could_be_better = best is None or penalty < best.rank.penalty
                if could_be_better and penalty and self._reader.recognises(self._parser.text, parse.segments()):
                    best = min(filter(None, [best, self._make_reading(parse)]), key=lambda reading: reading.rank)
            if best and best.rank.penalty <= ERROR_COST * (rounds + 1):
                break
        return best

    def _make_reading(self, parse: Parse) -> Reading:
        return Reading(self._family, self._typed, self._parser.text, parse)
