"""Draws parts, successors, prices and short texts."""

from fractions import Fraction

from random_models import formulas as f
from random_models.draw import AFTER_EARLY, BEFORE_LATE, EARLY, LATE, PRICES, Draw, as_grid
from random_models.records import ALWAYS, FLAG, MEASURE, NUMBER, SPECIAL, TEXT, Fact, Link, Part, Row, Successor, Table
from random_models.units import COUNT, LENGTH, PER_LENGTH, PIECES, UNITS

_EUROS = tuple(map(Fraction, ("0.0042", "0.01234", "0.125", "1.005", "2.5", "9.995", "18")))
_PRICE_UNITS = {COUNT: "EUR", PER_LENGTH: "EUR", LENGTH: "EUR/m", PIECES: "EUR/pieces"}
_PRICE_HISTORIES = ([ALWAYS], [ALWAYS], [EARLY, AFTER_EARLY], [BEFORE_LATE, LATE], [EARLY, LATE], [BEFORE_LATE])
SPARES, HOLES = "spares", "holes"
"""The names of two `let`s: a count with an allowance for scrap, and a figure that only the labels of parts show."""


def number(amount, unit=""):
    return f.Quantity(amount * UNITS[unit].size, unit)


class DrawParts(Draw):
    # Settings

    def link(self, target):
        settings = {option.name: self.setting(option, target) for option in target.options}
        return Link(target.id, {name: formula for name, formula in settings.items() if formula})

    def setting(self, option, target):
        """A formula for the target's option, or `None` to leave it out."""
        is_implied = (
            option.standard or option.blank or option.kind == SPECIAL or (option.kind == FLAG and target.layout)
        )
        literal = self.literal(option)
        choices = [literal, f.If(self.about_an_option(), literal, self.literal(option))]
        choices += self.passed_on(option) * (8 if option.kind == TEXT else 3)
        if option.kind in (NUMBER, MEASURE):
            choices += [self.figure(), f.Otherwise(self.figure(), f.NOTHING if is_implied else literal)]
        if option.kind == NUMBER and option.standard:
            # A missing figure must not pass for the standard.
            choices += [self.figure() for _ in range(8)]
        if is_implied or option.only_when:
            choices += [None, f.If(self.settled_condition(), literal, f.NOTHING)]
        return self.chance.choice(choices)

    def passed_on(self, option):
        """Ways to give the option the value of one of this family's, most likely that of its namesake."""
        kinds = (NUMBER, MEASURE) if option.kind in (NUMBER, MEASURE) else (option.kind,)
        sources = self.options_of(*kinds)
        if not sources:
            return []
        source = self.chance.choice(sources + [each for each in sources if each.name == option.name] * 3)
        value = f.Chosen(source.name)
        if option.kind == FLAG:
            return [self.one_of(value, value, self.about_an_option())]
        if option.kind == TEXT and not source.blank:
            return [self.one_of(value, value, value, f.LetterOf(source.name))]
        if option.kind == SPECIAL:
            return [self.one_of(value, value, f.Otherwise(value, self.literal(option)))]
        return [value]

    def successor(self, target, is_last):
        guards = () if is_last else (self.one_of(self.about_an_option(), self.comparison()),)
        return Successor(self.link(target), guards)

    # Quantities

    def plain(self, term):
        """A number of about one to ten, out of a term."""
        return f.Operation(term, "/", f.Quantity(10, self.unit()))

    def spares(self):
        with_scrap = f.Operation(self.plain(f.Chosen("size")), "*", number(self.one_of(102, 115), "%"))
        return f.Let(SPARES, f.Call(self.one_of("ceil", "ceil", "floor"), (with_scrap,)))

    def holes(self):
        return f.Let(HOLES, f.Operation(self.plain(f.Chosen("size")), "+", number(self.chance.randint(1, 9))))

    def count(self):
        counts = [
            number(self.one_of(1, 2, 3, 1000)),
            f.If(self.about_an_option(), number(2), number(self.one_of(0, 1))),
        ]
        counts += [self.plain(self.one_of(self.number_option(), self.term())), self.spares().formula]
        counts += [let for let in self.family.lets if let.name == SPARES]
        if members := tuple(option.name for option in self.family.options if option.group):
            counts += [f.CountOf("extras", members)] * 2
        return self.chance.choice(counts)

    def length(self):
        lengths = [number(2, "m"), number(25, "cm"), f.Operation(self.count(), "*", number(1, "m"))]
        if self.palette.has_lengths:
            lengths += [f.Chosen(option.name) for option in self.options_of(NUMBER, MEASURE)]
        return self.chance.choice(lengths)

    def amount(self, dimension):
        if dimension == LENGTH:
            return self.length()
        if dimension == PER_LENGTH:
            return f.Operation(self.count(), "/", number(1, "m"))
        if dimension == PIECES:
            return f.Operation(self.count(), "*", number(1, self.one_of("pieces", "box")))
        return self.count()

    # Parts

    def part(self, dimension, target=None):
        """A part that is a variant of the target, or one that is known only by its label."""
        name = f"p{len(self.family.parts)}"
        guards = self.one_of((), (), (), (self.about_an_option(),), (self.about_an_option(),), (self.comparison(),))
        figures = [f.Insert(let) for let in self.family.lets if let.name == HOLES]
        return Part(
            name=name,
            label=f.Text(name.upper(), self.some_of(self.steady_inserts(), 0, 1) + self.some_of(figures, 0, 1)),
            quantity=self.amount(dimension),
            dimension=dimension,
            link=target and self.link(target),
            price=None if target else self.money(_PRICE_UNITS[dimension]),
            guards=guards,
            period=self.period(0.15),
            is_per_side=self.is_per_side,
        )

    def bare_self(self):
        """A coated variant is made of the same one without its coat."""
        settings = {option.name: f.Chosen(option.name) for option in self.family.options}
        link = Link(self.family.id, settings | {"coated": f.Literal("no")})
        guards = (f.IsSet("coated", "coated"),)
        return Part("bare", f.Text("Bare"), number(1), COUNT, link, guards=guards)

    # Facts

    def money(self, unit):
        return number(self.chance.choice(_EUROS), unit)

    def price_table(self, option, unit):
        """Prices that may change, pause or end, each by itself or as a whole list."""
        histories = self.one_of(_PRICE_HISTORIES, _PRICE_HISTORIES, [[EARLY, LATE]])
        rows = [
            Row((value,), {"price": self.money(unit).amount}, period)
            for value in option.values
            for period in self.chance.choice(histories)
        ]
        return as_grid(Table(PRICES, (option.name,), ("price",), tuple(rows), unit), [option])

    def price(self, sums_parts):
        unit = "EUR/m" if self.family.is_sold_by_length else "EUR"
        listed = [table for table in self.family.tables if table.name == PRICES]
        own = f.If(self.settled_condition(), self.money(unit), self.money(unit))
        if specials := self.options_of(SPECIAL):
            own = f.If(self.about(specials[0]), self.money(unit), own)
        if listed:
            own = self.look_up(listed)
        with_margin = f.Operation(f.PriceOfParts(), "*", number(115, "%"))
        summed = f.Operation(self.one_of(f.PriceOfParts(), with_margin), "+", own)
        formula = self.one_of(summed, summed, f.PriceOfParts()) if sums_parts else own
        return Fact("price", formula, unit, decimals=4 if unit == "EUR" and self.happens(0.25) else None)

    def steady_inserts(self):
        """What every variant can insert into a text."""
        options = [option for option in self.options_of(NUMBER, TEXT, SPECIAL) if not option.only_when]
        steady = [each for each in options if each.kind != SPECIAL or isinstance(each.standard, f.Literal)]
        return [f.Insert(f.Chosen(option.name), option.unit) for option in steady]

    def short_text(self):
        options = self.some_of(self.options_of(NUMBER, TEXT, SPECIAL, MEASURE), 1, 2)
        text = f.Text("With", tuple(f.Insert(f.Chosen(option.name), option.unit) for option in options))
        steady = f.Text("Of", self.some_of(self.steady_inserts(), 1, 3))
        texts = [text, steady, f.Otherwise(text, steady)]
        if not self.family.is_sold_by_length:
            texts.append(f.Text("For", (f.InsertedPrice(self.family.shown_price),)))
        return Fact("short_text", self.chance.choice(texts))

    def curve(self):
        """The number's values pick the function, so that this uses up no chance."""
        number = self.options_of(NUMBER)[0]
        function = list(f.CURVES)[int(sum(number.values) // 10) % len(f.CURVES)]
        return Fact("curve", f.Curve(function, f.Chosen(number.name), "mm" if number.unit else ""))
