"""Draws the options of a family, and the layout of its code."""

from dataclasses import replace

from random_models import codes
from random_models import formulas as f
from random_models.draw import AFTER_EARLY, BEFORE_LATE, EARLY, LATE, Draw
from random_models.records import FLAG, MEASURE, NUMBER, SPECIAL, TEXT, Offer, Option

WOODS = ("ash", "beech", "cedar", "elm")
VOCABULARIES = (("A", "B", "C", "E"), ("10", "20", "30", "40"))
COLOURS = (f.Word("R1"), f.Word("R2"), f.Word("R3"))
NO_YES = ("no", "yes")
LENGTH_SPELLINGS = (codes.IN_TENTHS, codes.IN_FIVES, codes.WITH_FRACTIONS, codes.WITH_A_LETTER)
NUMBER_SPELLINGS = (codes.PADDED, codes.WITH_A_COMMA)
_BLANK = f.Word("", "bare", "Bare")
_LETTERS = {
    "size": "S",
    "width": "W",
    "finish": "F",
    "grade": "G",
    "coated": "P",
    "sealed": "Q",
    "colour": "",
    "cut": "L",
    "extras": "X",
    "bore1": "D",
    "bore2": "H",
}
"""Marks each option in a code, so that no two variants can share one."""


class DrawOptions(Draw):
    """Each of the methods in `STATEMENTS` gives the options that one `option` statement declares."""

    def size(self):
        return [self.with_offers(self.number("size"))]

    def width(self):
        return [self.with_clauses(self.number("width"))]

    def finish(self):
        return [self.with_clauses(self.text("finish"))]

    def grade(self):
        return [self.with_clauses(self.text("grade"))]

    def coated(self):
        return [self.perhaps_limited(Option("coated", FLAG, NO_YES), 0.5)]

    def sealed(self):
        return [self.perhaps_limited(Option("sealed", FLAG, NO_YES), 0.5)]

    def colour(self):
        option = self.perhaps_limited(Option("colour", SPECIAL, COLOURS[: self.one_of(2, 2, 3)]), 0.25)
        usual = self.literal(option)
        depending = f.If(self.settled_condition(), usual, self.one_of(self.literal(option), f.NOTHING))
        return [replace(option, standard=self.one_of(usual, usual, depending, depending, None))]

    def cut(self):
        amounts = self.some_of([amount for amount in self.palette.amounts if amount], 2, 2)
        return [self.perhaps_limited(Option("cut", MEASURE, amounts, self.unit()), 0.85)]

    def extras(self):
        member = self.perhaps_limited(Option("", FLAG, NO_YES, group="extras"), 0.15)
        return [replace(member, name=f"extras_{name}") for name in ("K", "M2")]

    def bore(self):
        option = self.perhaps_limited(self.number("bore", most=2), 0.15)
        return [replace(option, name=f"bore{side}", stem="bore") for side in f.SIDES]

    def number(self, name, most=3):
        option = Option(name, NUMBER, self.some_of(self.palette.amounts, 2, most), self.unit())
        spellings = NUMBER_SPELLINGS + LENGTH_SPELLINGS if option.unit else NUMBER_SPELLINGS
        spelling = self.chance.choice(spellings) if self.happens(0.4) else codes.PLAIN
        return replace(option, spelling=spelling, allows_between=spelling is not codes.IN_FIVES and self.happens(0.3))

    def text(self, name):
        """Its words mostly have the letters and the meanings that they have in the other families."""
        letters = [word.letter for word in self.palette.words]
        if self.happens(0.5):
            self.chance.shuffle(letters)
        has_names = self.happens(0.75) or letters[0].isdigit()
        has_labels = self.happens(0.6)
        words = [
            f.Word(letter, word.name if has_names else "", word.label if has_labels else "")
            for letter, word in zip(letters, self.palette.words, strict=True)
        ]
        return Option(name, TEXT, self.some_of(words, 2, 3))

    def with_clauses(self, option):
        option = self.perhaps_limited(option, 0.6 if option.kind == NUMBER else 0.3)
        if self.happens(0.6 if option.kind == NUMBER else 0.35):
            depending = f.If(self.settled_condition(), self.literal(option), self.literal(option))
            option = replace(option, standard=self.one_of(self.literal(option), depending))
        elif option.kind == TEXT and self.happens(0.2):
            option = replace(option, values=(_BLANK, *option.values[:2]))
        return self.with_offers(option)

    def perhaps_limited(self, option, probability):
        return replace(option, only_when=self.about_an_option()) if self.happens(probability) else option

    def with_offers(self, option):
        if not self.happens(0.2):
            return option
        value, other = self.chance.sample(option.values, 2)
        offers = self.one_of(
            [Offer(value, self.one_of(EARLY, BEFORE_LATE), replacement=other)],
            [Offer(value, self.one_of(EARLY, BEFORE_LATE), replacement=other)],
            [Offer(value, self.one_of(AFTER_EARLY, LATE))],
            [Offer(value, EARLY), Offer(value, LATE)],
        )
        return replace(option, offers=tuple(offers))

    def layout(self, prefix):
        options = self.family.options
        pieces = [codes.Fixed(prefix)]
        pieces += [_field(option) for option in options if option.kind != FLAG]
        if members := tuple(option.name for option in options if option.group):
            chosen = codes.Members("extras", members, self.one_of("+", ""))
            pieces.append(codes.Bracket((codes.Fixed("/" + _LETTERS["extras"]), chosen)))
        flags = [option.name for option in options if option.kind == FLAG and not option.group]
        kind = self.one_of(codes.Suffix, codes.Suffix, codes.Marker)
        return codes.Layout((*pieces, *(kind(name, "-" + _LETTERS[name]) for name in flags)))


STATEMENTS = {
    DrawOptions.width: 4,
    DrawOptions.finish: 6,
    DrawOptions.grade: 1,
    DrawOptions.coated: 4,
    DrawOptions.sealed: 2,
    DrawOptions.colour: 5,
    DrawOptions.cut: 4,
    DrawOptions.extras: 2,
    DrawOptions.bore: 3,
}
"""What may follow the option `size`, with how often it does. A new kind of option joins here."""


def _field(option):
    may_be_left_out = option.only_when or option.standard or option.blank or option.kind == SPECIAL
    pieces = (codes.Fixed("/" + _LETTERS[option.name]), codes.Field(option.name))
    return codes.Bracket(pieces) if may_be_left_out else codes.Sequence(pieces)
