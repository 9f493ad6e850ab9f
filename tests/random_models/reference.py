"""A family as plain records, judged by trying every combination. It shares nothing with the configurator."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from random_models.formulas import ABSENT, NO_FIGURE, And, Formula, Not, Scene, in_unit


class Ending(NamedTuple):
    words: str
    effect: str
    demands: bool
    """Whether the rule takes effect where its condition fails, rather than where it holds."""


REQUIRE = Ending("require", "invalid", demands=True)
FORBID = Ending("forbid", "invalid", demands=False)
REQUEST_UNLESS = Ending("on request unless", "on_request", demands=True)
REQUEST_WHEN = Ending("on request when", "on_request", demands=False)
NOTE = Ending("note when", "note", demands=False)


@dataclass(frozen=True)
class Option:
    name: str
    kind: str
    """`number`, `text` or `flag`."""
    values: tuple
    letter: str
    """Marks the option in a code, if its part may be left out."""
    unit: str = ""
    only_when: Formula | None = None

    @property
    def states(self):
        return (ABSENT, *self.values) if self.only_when else self.values

    def spell(self, value):
        return in_unit(value, self.unit) if self.kind == "number" else value

    def applies(self, scene):
        return self.only_when is None or self.only_when.value(scene) is True


@dataclass(frozen=True)
class Table:
    name: str
    keys: tuple
    """The options that it is looked up by."""
    columns: tuple
    rows: dict
    """For each tuple of keys, the cells by column. A dash is `NO_FIGURE`."""
    unit: str
    uses_names: bool
    """Whether its keys call a text value by its name, rather than as the code does."""


@dataclass(frozen=True)
class Rule:
    name: str
    guards: tuple
    ending: Ending
    condition: Formula

    @property
    def fault(self):
        """Holds for the variants on which the rule takes effect."""
        trigger = Not(self.condition) if self.ending.demands else self.condition
        return And((*self.guards, trigger))


class Breach(NamedTuple):
    rule: str
    effect: str
    lacks_figure: bool = False


def status_of(breaches):
    effects = {breach.effect for breach in breaches}
    if "invalid" in effects:
        return "invalid"
    if "on_request" in effects:
        return "on_request"
    return "valid"


@dataclass(frozen=True)
class Combination:
    """A value or `ABSENT` for each option, and what the rules make of that."""

    values: dict
    spelt: dict
    """The options that have a value, as the code spells them."""
    code: str
    misfits: tuple
    """A breach for each option that is there though it does not apply, or the other way round."""
    broken: tuple
    """A breach for each written rule that counts as broken."""
    notes: frozenset
    passed_over: frozenset

    @property
    def breaches(self):
        return self.misfits + self.broken

    @cached_property
    def status(self):
        return status_of(self.breaches)

    @property
    def named_rules(self):
        """The written rules that a verdict names. A missing figure goes unsaid where something is plainly invalid."""
        plain = [breach for breach in self.breaches if not breach.lacks_figure]
        if status_of(plain) == "invalid":
            return {breach.rule for breach in self.broken if not breach.lacks_figure}
        return {breach.rule for breach in self.broken}

    def has(self, choices):
        return choices.items() <= self.spelt.items()

    def keeps(self, rules):
        return all(breach.rule not in rules for breach in self.breaches)


@dataclass(frozen=True)
class Model:
    options: tuple
    has_code: bool
    """Without a `code` statement, a family prints name=value pairs."""
    tables: tuple = ()
    lets: tuple = ()
    rules: tuple = ()

    def is_suffix(self, option):
        return self.has_code and option.kind == "flag"

    @property
    def in_code_order(self):
        return sorted(self.options, key=self.is_suffix)

    @property
    def formulas(self):
        """Every formula, with all those inside it."""
        outermost = [*self.lets, *(rule.fault for rule in self.rules)]
        outermost += [option.only_when for option in self.options if option.only_when]
        return [part for formula in outermost for part in formula.walk()]

    def scene(self, values):
        return Scene(values, {table.name: table for table in self.tables})

    @cached_property
    def combinations(self):
        """All of them, in the order of a listing."""
        names = [option.name for option in self.in_code_order]
        rows = product(*(option.states for option in self.in_code_order))
        return [self._judged(dict(zip(names, row, strict=True))) for row in rows]

    @cached_property
    def typable(self):
        """The combinations that a code can stand for.

        A suffix that is left out means `no` where its flag applies and `ABSENT` where it does not, never the reverse.
        """
        suffixes = [option for option in self.options if self.is_suffix(option)]

        def is_typable(each):
            scene = self.scene(each.values)
            left_out = [option for option in suffixes if each.values[option.name] != "yes"]
            return all(option.applies(scene) == (each.values[option.name] == "no") for option in left_out)

        return [each for each in self.combinations if is_typable(each)]

    def having(self, *statuses):
        return [each for each in self.typable if each.status in statuses]

    def codes(self, *statuses):
        return [each.code for each in self.having(*statuses)]

    def _judged(self, values):
        scene = self.scene(values)
        broken, notes, passed_over = [], set(), set()
        for rule in self.rules:
            fault = rule.fault.value(scene)
            if fault is ABSENT:
                passed_over.add(rule.name)
            elif rule.ending is NOTE and fault is True:
                notes.add(rule.name)
            elif rule.ending is not NOTE and fault is not False:
                broken.append(Breach(rule.name, rule.ending.effect, lacks_figure=fault is NO_FIGURE))
        given = [option for option in self.in_code_order if values[option.name] is not ABSENT]
        spelt = {option.name: option.spell(values[option.name]) for option in given}
        return Combination(
            values=values,
            spelt=spelt,
            code=self._code(given, spelt),
            misfits=tuple(self._misfits(scene)),
            broken=tuple(broken),
            notes=frozenset(notes),
            passed_over=frozenset(passed_over),
        )

    def _misfits(self, scene):
        for option in self.options:
            is_given = scene.values[option.name] is not ABSENT
            applies = option.applies(scene)
            if is_given and not applies:
                yield Breach(f"{option.name}-not-wanted", "invalid")
            if applies and not is_given:
                yield Breach(f"{option.name}-missing", "invalid")

    def _code(self, given, spelt):
        if not self.has_code:
            return " ".join(f"{name}={text}" for name, text in spelt.items())
        return "DM" + "".join(_part_of_code(option, spelt[option.name]) for option in given)


def _part_of_code(option, text):
    if option.kind == "flag" and text == "yes":
        return f"-{option.letter}"
    if option.kind == "flag":
        return ""
    if option.only_when:
        return f"/{option.letter}{text}"
    return f"/{text}"
