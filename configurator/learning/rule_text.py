"""Writes each learnt constraint as a `rule` with a sentence, and finds a variant that breaks it."""

from collections.abc import Iterable, Iterator
from math import prod
from typing import NamedTuple

from configurator.learning.conditions import Condition, condition, plain_text, quoted
from configurator.learning.constraints import Box, Combinations, Constraint, Key, Limits, ends_of, projector
from configurator.learning.names import Names
from configurator.learning.outline import Outline
from configurator.learning.table_text import TableDraft, Tables, heading, value_cells
from configurator.wording import counted, in_sentence, series

_MOST_IN_A_NAME = 3


class RuleText(NamedTuple):
    name: str
    statement: str
    summary: str
    """It tells the author what the rule does."""
    broken_by: Key | None


def _sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:]}."


class RuleWriter:
    def __init__(self, outline: Outline, tables: Tables, names: Names, source: str) -> None:
        self._outline = outline
        self._options = outline.options
        self._tables = tables
        self._names = names
        self._rule_names = Names()
        self._source = source
        self._limit_tables: dict[Key, tuple[TableDraft, str]] = {}

    def rules(self, listed_articles: str | None) -> Iterator[RuleText]:
        """`listed_articles` is the look-up of an article's number, which spares a second table of all variants."""
        for rule in self._outline.rules:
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
        return series(in_sentence(self._options[each].label) for each in options)

    def _with_values(self, options: Iterable[int]) -> str:
        chosen = (self._options[each] for each in options)
        return series(f"{plain_text(in_sentence(option.label))} {{{option.name}}}" for option in chosen)

    def _forbid(self, formula: str) -> str:
        return f"on request when {formula}" if self._outline.is_sample else f"forbid {formula}"

    def _require(self, formula: str) -> str:
        return f"on request unless {formula}" if self._outline.is_sample else f"require {formula}"

    def _box(self, box: Box) -> RuleText:
        conditions = {at: condition(self._options[at], mask, self._names) for at, mask in box.sets.items()}
        made = "has been sold" if self._outline.is_sample else "is made"
        not_made = "has not been sold" if self._outline.is_sample else "is not made"
        if negative := [at for at, each in conditions.items() if each.is_negative]:
            rest = self._outline.domains[negative[-1]].everything & ~box.sets[negative[-1]]
            needed = condition(self._options[negative[-1]], rest, self._names)
            del conditions[negative[-1]]
            message = f"{_words(conditions.values(), ' with ')} {made} only with {needed.words}"
            lines = [f"when {_formula(conditions.values())}", self._require(needed.formula)]
        else:
            first, *others = conditions.values()
            message = f"{first.words} {not_made} with {series(each.words for each in others)}"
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
        verb = "has not been sold" if self._outline.is_sample else "is not made"
        message = _sentence(f"{self._with_values([first])} {verb} with {self._with_values(others)}")
        rows = counted(sum(prod(map(len, line)) for line in rule.lines), "combination")
        found = ("were sold", "were not sold") if self._outline.is_sample else ("are made", "are not made")
        summary = f"A table lists the {rows} of {self._labels(rule.options)} that {found[not rule.is_allowed]}."
        return self._rule(rule, name, message, [line], summary)

    def _limits(self, rule: Limits) -> RuleText:
        """Options whose limits have the same keys share a table."""
        option = self._options[rule.option]
        lets = []
        if rule.keys not in self._limit_tables:
            table = self._tables.add_keyed("limits", rule.keys, rule.ends)
            self._limit_tables[rule.keys] = table, self._names.take("limit")
            lets.append(f"let {self._limit_tables[rule.keys][1]} = {table.look_up('')}\n\n")
        table, row = self._limit_tables[rule.keys]
        cells = value_cells(option)
        least, greatest = (f"{row}.{option.name}_{end}" for end in ("min", "max"))
        for side, end in enumerate(("min", "max")):
            table.columns[heading(f"{option.name}_{end}", option.unit)] = [
                cells[each[side]] for each in rule.ends.values()
            ]
        is_complete = len(rule.ends) == prod(len(self._options[each].values) for each in rule.keys)
        formula = f"{option.name} between {least} and {greatest}"
        if is_complete:
            lines = [self._require(formula)]
        elif any(self._outline.domains[each].is_ordered for each in rule.keys) and self._outline.is_sample:
            lines = [self._require(f"{row} is listed and {formula}")]
        else:
            lines = [f"when {row} is listed", self._require(formula)]
        label = in_sentence(option.label)
        verb = "has been sold" if self._outline.is_sample else "is made"
        span = f"from {{{least}}} to {{{greatest}}}, not {{{option.name}}}"
        message = _sentence(f"with {self._with_values(rule.keys)}, {plain_text(label)} {verb} {span}")
        rows = counted(len(rule.ends), "row")
        summary = f"The least and greatest {label} follow from {self._labels(rule.keys)}, in a table of {rows}."
        text = self._rule(rule, f"{option.name}_range", message, lines, summary)
        return text._replace(statement="".join(lets) + text.statement)

    def _breaking_variant(self, rule: Constraint) -> Key | None:
        """Changes an article in as few options as it can, so that it breaks the rule and as little else as may be."""
        variants = self._outline.variants
        if isinstance(rule, Box):
            nearest = max(variants, key=lambda each: sum(mask >> each[at] & 1 for at, mask in rule.sets.items()))
            return _changed(
                nearest, {at: ends_of(mask)[0] for at, mask in rule.sets.items() if not mask >> nearest[at] & 1}
            )
        if isinstance(rule, Limits):
            last = len(self._options[rule.option].values) - 1
            for variant in variants:
                least, greatest = rule.ends[projector(rule.keys)(variant)]
                if least or greatest < last:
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


def _formula(conditions: Iterable[Condition]) -> str:
    return " and ".join(each.formula for each in conditions)


def _words(conditions: Iterable[Condition], joint: str) -> str:
    first, *others = (each.words for each in conditions)
    return f"{first}{joint}{series(others)}" if others else first
