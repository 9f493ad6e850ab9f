"""Writes each learnt constraint as a `rule` with a sentence, and finds a variant that breaks it."""

from collections.abc import Iterable, Iterator
from math import prod
from typing import NamedTuple

from configurator.learning.constraints import Box, Combinations, Constraint, Key, Limits, ends_of, projector
from configurator.learning.names import Names
from configurator.learning.plan import FamilyPlan
from configurator.learning.writing.conditions import SaidCondition, condition, with_term
from configurator.learning.writing.tables import TableDraft, Tables, heading, value_cells
from configurator.syntax.quoting import plain_text, quoted
from configurator.wording import counted, series

_MOST_IN_A_NAME = 3


class RuleText(NamedTuple):
    name: str
    statement: str
    summary: str
    """It tells the author what the rule does."""
    broken_by: Key | None


def _sentence(words: str) -> str:
    """A value from the code that opens the sentence keeps its case."""
    return f"{words[:1].upper() if words[1:2].islower() or words[1:2] == ' ' else words[:1]}{words[1:]}."


class RuleWriter:
    def __init__(self, plan: FamilyPlan, tables: Tables, names: Names, source: str) -> None:
        self._plan = plan
        self._options = plan.options
        self._tables = tables
        self._names = names
        self._rule_names = Names()
        self._source = source
        self._is_made = "has been sold" if plan.is_sample else "is made"
        self._is_not_made = "has not been sold" if plan.is_sample else "is not made"
        self._limit_tables: dict[Key, tuple[TableDraft, str]] = {}

    def rules(self, listed_articles: str | None) -> Iterator[RuleText]:
        """`listed_articles` is the look-up of an article's number, which spares a second table of all variants."""
        for rule in self._plan.rules:
            match rule:
                case Box():
                    yield self._box(rule)
                case Combinations():
                    yield self._combinations(rule, listed_articles)
                case Limits():
                    yield self._limits(rule)

    def _rule(self, rule: Constraint, name: str, message: str, lines: list[str], summary: str) -> RuleText:
        name = self._rule_names.take(name).replace("_", "-")
        statement = "\n    ".join(
            [f"rule {name} {quoted(message)}", f"source {quoted(plain_text(self._source))}", *lines]
        )
        return RuleText(name, statement, summary, self._breaking_variant(rule))

    def _name_after(self, options: Iterable[int]) -> str:
        names = [self._options[each].name for each in options]
        return "_".join(names) if len(names) <= _MOST_IN_A_NAME else "combination"

    def _labels(self, options: Iterable[int]) -> str:
        return series(self._options[each].term for each in options)

    def _with_values(self, options: Iterable[int]) -> str:
        chosen = (self._options[each] for each in options)
        return series(plain_text(with_term(option, "{}")).replace("{{}}", f"{{{option.name}}}") for option in chosen)

    def _forbid(self, formula: str) -> str:
        return f"on request when {formula}" if self._plan.is_sample else f"forbid {formula}"

    def _require(self, formula: str) -> str:
        return f"on request unless {formula}" if self._plan.is_sample else f"require {formula}"

    def _box(self, box: Box) -> RuleText:
        conditions = {at: condition(self._options[at], mask, self._names) for at, mask in box.sets.items()}
        negative = [at for at, each in conditions.items() if each.is_negative]
        if negative and len(conditions) > 1:
            rest = self._plan.domains[negative[-1]].everything & ~box.sets[negative[-1]]
            needed = condition(self._options[negative[-1]], rest, self._names)
            del conditions[negative[-1]]
            message = f"{_words(conditions.values(), ' with ')} {self._is_made} only with {needed.words}"
            lines = [f"when {_formula(conditions.values())}", self._require(needed.formula)]
        else:
            first, *others = conditions.values()
            message = f"{first.words} {self._is_not_made} with {series(each.words for each in others)}"
            lines = [self._forbid(_formula(conditions.values()))]
        return self._rule(box, self._name_after(box.sets), plain_text(_sentence(message)), lines, _sentence(message))

    def _combinations(self, rule: Combinations, listed_articles: str | None) -> RuleText:
        name = self._name_after(rule.options)
        if listed_articles and rule.is_allowed and len(rule.options) == len(self._options):
            look_up = listed_articles
        else:
            look_up = self._tables.add_lines(
                name + ("_made" if rule.is_allowed else "_not_made"), rule.options, rule.lines
            ).look_up("")
        line = (self._require if rule.is_allowed else self._forbid)(f"{look_up} is listed")
        first, *others = rule.options
        message = _sentence(f"{self._with_values([first])} {self._is_not_made} with {self._with_values(others)}")
        rows = counted(sum(prod(map(len, line)) for line in rule.lines), "combination")
        found = ("were sold", "were not sold") if self._plan.is_sample else ("are made", "are not made")
        summary = f"A table lists the {rows} of {self._labels(rule.options)} that {found[not rule.is_allowed]}."
        return self._rule(rule, name, message, [line], summary)

    def _limits(self, rule: Limits) -> RuleText:
        option = self._options[rule.option]
        is_first = rule.keys not in self._limit_tables
        table, row = self._add_limits(rule)
        least, greatest = (f"{row}.{option.name}_{end}" for end in ("min", "max"))
        formula = f"{option.name} between {least} and {greatest}"
        lines = [f"when {option.name} is given"] * option.is_optional
        if len(rule.ends) == prod(len(self._options[each].values) for each in rule.keys):
            lines.append(self._require(formula))
        elif self._plan.is_sample and any(self._options[each].is_numbers for each in rule.keys):
            lines.append(self._require(f"{least} is listed and {formula}"))
        else:
            lines += [f"when {least} is listed", self._require(formula)]
        span = f"from {{{least}}} to {{{greatest}}}, not {{{option.name}}}"
        message = _sentence(f"with {self._with_values(rule.keys)}, {plain_text(option.term)} {self._is_made} {span}")
        rows = counted(len(rule.ends), "row")
        summary = f"The least and greatest {option.term} follow from {self._labels(rule.keys)}, in a table of {rows}."
        text = self._rule(rule, f"{option.name}_range", message, lines, summary)
        return text._replace(statement=f"let {row} = {table.look_up('')}\n\n" * is_first + text.statement)

    def _add_limits(self, rule: Limits) -> tuple[TableDraft, str]:
        """Returns the table and the name of its row. Options whose limits have the same keys share both."""
        sharing = [each for each in self._plan.rules if isinstance(each, Limits) and each.keys == rule.keys]
        rows = sorted({key for each in sharing for key in each.ends})
        if rule.keys not in self._limit_tables:
            self._limit_tables[rule.keys] = self._tables.add_keyed("limits", rule.keys, rows), self._names.take("limit")
        table, _ = self._limit_tables[rule.keys]
        option = self._options[rule.option]
        cells = value_cells(option)
        for side, end in enumerate(("min", "max")):
            figures = [cells[rule.ends[key][side]] if key in rule.ends else "-" for key in rows]
            table.columns[heading(f"{option.name}_{end}", option.unit)] = figures
        return self._limit_tables[rule.keys]

    def _breaking_variant(self, rule: Constraint) -> Key | None:
        """Changes an article in as few options as it can, so that it breaks the rule and as little else as may be."""
        variants = self._plan.variants
        if isinstance(rule, Box):
            nearest = max(variants, key=lambda each: sum(mask >> each[at] & 1 for at, mask in rule.sets.items()))
            return _changed(
                nearest, {at: ends_of(mask)[0] for at, mask in rule.sets.items() if not mask >> nearest[at] & 1}
            )
        if isinstance(rule, Limits):
            last = len(self._options[rule.option].values) - 1
            for variant in variants:
                least, greatest = rule.ends.get(projector(rule.keys)(variant), (0, last))
                if least > self._options[rule.option].is_optional or greatest < last:
                    return _changed(variant, {rule.option: greatest + 1 if greatest < last else least - 1})
            return None
        if not rule.is_allowed:
            return _changed(variants[0], dict(zip(rule.options, next(rule.rows), strict=True)))
        rows, project, option = set(rule.rows), projector(rule.options), rule.options[-1]
        tried = (
            _changed(each, {option: value})
            for each in variants[:100]
            for value in range(len(self._options[option].values))
        )
        return next((each for each in tried if project(each) not in rows), None)


def _changed(variant: Key, values: dict[int, int]) -> Key:
    return tuple(values.get(at, value) for at, value in enumerate(variant))


def _formula(conditions: Iterable[SaidCondition]) -> str:
    return " and ".join(each.formula for each in conditions)


def _words(conditions: Iterable[SaidCondition], joint: str) -> str:
    first, *others = (each.words for each in conditions)
    return f"{first}{joint}{series(others)}" if others else first
