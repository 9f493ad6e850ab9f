"""Reads a typed order code: gives all its readings or, if it has none, the likeliest account of what is wrong."""

from collections.abc import Sequence

from configurator.codes.error_recovery import A_SLIP, alignments
from configurator.codes.grammar import Grammar
from configurator.codes.readings import Problem, Reading
from configurator.codes.shapes import Shapes
from configurator.codes.walking import MOST_TRAILS, Slip, Trail, Walk
from configurator.codes.words import Separator
from configurator.model.family import Family

_TELLING_WEIGHT = 4
"""The weight of fixed text from which a text is taken for one of the family's codes."""
_MOSTLY = 0.7
_HALF = 0.5
_MOST_ALIGNMENTS_WEIGHED = 6


class Reader:
    def __init__(self, family: Family) -> None:
        self._family = family
        self._grammar = Grammar(family.template)
        self.shapes = Shapes(self._grammar)
        self._has_landmark = bool(family.template.landmark)

    def attempt(self, typed: str, text: str) -> "Attempt":
        """`text` is `typed` tidied."""
        return Attempt(self, self._family, typed, Walk(self._grammar, text))

    def recognises(self, text: str, stretches: Sequence[Trail]) -> bool:
        """Whether enough of a text with slips fits for it to be taken for one of this family's codes."""
        sound = [each for each in stretches if each.step and each.slip in (None, Slip.LETTER_O, Slip.MISSPELT_NUMBER)]
        values = sum(1 for each in sound if each.step and each.step.option)
        explained = sum(len(text[each.start : each.end].replace(" ", "")) for each in sound)
        share = explained / len(text.replace(" ", ""))
        has_one_slip = stretches[-1].cost.slips < 2 * A_SLIP and stretches[-1].slip is not Slip.LACKING
        is_telling = sum(each.step.weight for each in sound if each.step) >= _TELLING_WEIGHT
        if (has_one_slip or is_telling) and values > 1 and share >= _MOSTLY:
            return True
        if _weight_before_it_goes_wrong(stretches) < min(_TELLING_WEIGHT, self._grammar.weight):
            return False
        if self._has_landmark:
            return True
        return values > 0 and (self._grammar.weight >= _TELLING_WEIGHT or share >= _HALF)


def _weight_before_it_goes_wrong(stretches: Sequence[Trail]) -> int:
    """A value that the family lacks does not count as going wrong, nor a separator left out, nor a slip in front."""
    weight = 0
    has_begun = False
    for stretch in stretches:
        if stretch.slip is Slip.LACKING and stretch.step and isinstance(stretch.step.matcher, Separator):
            continue
        if stretch.slip in (Slip.LACKING, Slip.UNREADABLE, Slip.EXTRA):
            if has_begun:
                break
        elif stretch.step:
            has_begun = True
            weight += stretch.step.weight
    return weight


class Attempt:
    """One text, read as a code of one family. Looking for slips is dear, and so a step of its own."""

    def __init__(self, reader: Reader, family: Family, typed: str, walk: Walk) -> None:
        self._reader, self._family, self._typed, self._walk = reader, family, typed, walk
        self._explored = walk.explore([walk.start()])
        complete = [trail for trail in self._explored if walk.is_complete(trail) and trail.before]
        self.readings = [self._reading(trail) for trail in complete]
        """Every way in which the grammar takes the text as it stands."""
        if walk.is_crowded and self.readings:
            del self.readings[1:]
            message = f"This can be split into its fields in over {MOST_TRAILS} ways. Put spaces between them."
            self.readings[0].problems.append(Problem("ambiguous", message))

    @property
    def reach(self) -> int:
        """How many characters from the start could be the beginning of a code."""
        return max((trail.end for trail in self._explored), default=0)

    def likeliest_slip(self) -> Reading | None:
        """`None` if the text is too unlike this family's codes."""
        best: Reading | None = None
        for rounds, trails in enumerate(alignments(self._walk, self._explored)):
            ranked = sorted(trails, key=lambda trail: trail.cost)[:_MOST_ALIGNMENTS_WEIGHED]
            for trail in ranked:
                could_be_better = best is None or trail.cost.slips < best.rank.slips
                if could_be_better and trail.cost.slips and self._reader.recognises(self._walk.text, trail.stretches()):
                    best = min(filter(None, [best, self._reading(trail)]), key=lambda reading: reading.rank)
            if best and best.rank.slips <= A_SLIP * (rounds + 1):
                break
        return best

    def _reading(self, trail: Trail) -> Reading:
        return Reading(self._family, self._typed, self._walk.text, trail)
