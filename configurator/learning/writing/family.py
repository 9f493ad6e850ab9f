"""Writes a learnt family as a rule file and a file of tables."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.learning.constraints import Key
from configurator.learning.input.columns import Figure, TypedColumn, is_declared
from configurator.learning.names import Names
from configurator.learning.plan import FamilyPlan
from configurator.learning.rules.facts import Dependency, LearntFact
from configurator.learning.writing.options import option_statement, pattern_of
from configurator.learning.writing.rules import RuleText, RuleWriter
from configurator.learning.writing.tables import TableDraft, Tables, figure_cells, heading
from configurator.model.values import spell
from configurator.syntax.quoting import plain_text, quoted

_MOST_RULE_EXAMPLES = 8
_MOST_DECIMALS = 6
_NUMBER_COLUMN = "number"


class Identity(NamedTuple):
    key: str
    id: str
    title: str
    source: str


class FamilyText:
    def __init__(self, plan: FamilyPlan, identity: Identity, names: Names) -> None:
        self._plan = plan
        self._identity = identity
        self._names = names
        self._tables = Tables(plan.options, names)
        self._by_keys: dict[Key, TableDraft] = {}
        self._options = [option_statement(option, self._tables, names) for option in plan.options]
        self._also = list(self._add_article_numbers())
        for fact in plan.facts:
            self._add_figures(fact)
        # A look-up depends on how many columns its table has, so the formulas come after all columns.
        self._number = self._by_keys[self._all_keys].look_up(_NUMBER_COLUMN) if plan.numbers else None
        self.rules: list[RuleText] = list(
            RuleWriter(plan, self._tables, names, identity.source).rules(
                self._number if self._has_every_number else None
            )
        )
        self._facts = list(map(self._fact_statement, plan.facts))

    @property
    def _all_keys(self) -> Key:
        return tuple(range(len(self._plan.options)))

    @property
    def _has_every_number(self) -> bool:
        return all(map(self._plan.number_of, self._plan.articles))

    def files(self, with_broken_examples: bool) -> dict[str, bytes]:
        _, family, title, source = self._identity
        plan = self._plan
        units = [*(option.unit for option in plan.options), *(fact.column.unit for fact in plan.facts)]
        blocks = [
            "language 1.1",
            f"# Learnt from {source}. Edit it like any other rule file.\nfamily {family} {quoted(title)}",
            "\n".join(dict.fromkeys(f"unit {unit.name}" for unit in units if unit and is_declared(unit))),
            "\n".join(f'table {table.name} from "{family}.yaml"' for table in self._tables.all),
            "\n".join(self._options),
            f"code {quoted(pattern_of(plan.parts))}" if plan.parts else "",
            self._article_statement(),
            *(rule.statement for rule in self.rules),
            "\n".join(self._facts),
            "\n".join(self._examples(with_broken_examples)),
        ]
        tables = {f"catalog/{family}.yaml": self._tables.as_yaml(source).encode()} if self._tables.all else {}
        return {f"rules/{family}.rules": ("\n\n".join(filter(None, blocks)) + "\n").encode(), **tables}

    # Article numbers

    def _add_article_numbers(self) -> Iterator[str]:
        """Yields an `also` line for each further column of numbers."""
        if (numbers := self._plan.numbers) is None:
            return
        rows = sorted(zip(self._plan.variants, self._plan.articles, strict=True), key=lambda row: row[0])
        table = self._by_keys[self._all_keys] = self._tables.add_keyed(
            "articles", self._all_keys, (row[0] for row in rows)
        )
        table.columns[_NUMBER_COLUMN] = figure_cells((self._plan.number_of(each) or None for _, each in rows), None)
        for other in numbers.others:
            name = self._names.take(other.label)
            table.columns[name] = figure_cells((article.cells[other.at] or None for _, article in rows), None)
            yield f"also {name} {quoted(other.label)}"

    def _article_statement(self) -> str:
        if self._number is None:
            return ""
        if self._plan.is_sample:
            without = ["without one on request" if self._plan.parts is None else "without one valid"]
        else:
            without = [] if self._has_every_number else ["without one valid"]
        return "\n    ".join([f"article number = {self._number}", *without, *self._also])

    # Facts

    def _add_figures(self, fact: LearntFact) -> None:
        """Facts with the same keys share a table."""
        keys, figures = fact.usual
        if not keys:
            return
        if keys not in self._by_keys:
            names = [self._plan.options[each].name for each in keys]
            name = "figures" if len(keys) > 2 else f"by_{'_and_'.join(names)}"
            self._by_keys[keys] = self._tables.add_keyed(name, keys, figures)
        self._by_keys[keys].columns[heading(fact.name, fact.column.unit)] = figure_cells(
            figures.values(), fact.column.unit
        )

    def _fact_statement(self, fact: LearntFact) -> str:
        column, usual = fact.column, fact.usual
        formulas, lines = [], []
        exceptions = fact.exceptions or Dependency((), {})
        if figures := {key: figure for key, figure in exceptions.figures.items() if figure is not None}:
            table = self._tables.add_keyed(f"{fact.name}_exceptions", exceptions.keys, figures)
            table.columns[heading(fact.name, column.unit)] = figure_cells(figures.values(), column.unit)
            formulas.append(table.look_up(fact.name))
        if usual.keys:
            formulas.append(self._by_keys[usual.keys].look_up(fact.name))
        elif usual.figures[()] is not None:
            formulas.append(_constant(usual.figures[()], column))
            lines.append(f"source {quoted(plain_text(self._identity.source))}")
        may_lack_rows = self._plan.is_sample and usual.keys
        if may_lack_rows or (not usual.keys and usual.figures[()] is None):
            lines.append(f"when {' or '.join(f'{each} is listed' for each in formulas)}")
        if blanks := [key for key, figure in exceptions.figures.items() if figure is None]:
            table = self._tables.add_keyed(f"without_{fact.name}", exceptions.keys, blanks)
            lines.append(f"when {table.look_up('')} is not listed")
        lines += _decimals(column)
        head = f"fact {fact.name} {quoted(column.heading.label)} = {' otherwise '.join(formulas)}"
        return "\n    ".join([head, *lines])

    # Examples

    def _examples(self, with_broken: bool) -> Iterator[str]:
        plan = self._plan
        first, last = plan.articles[0], plan.articles[-1]
        yield from dict.fromkeys(f"example {quoted(article.code)} is valid" for article in (first, last))
        for fact in [each for each in plan.facts if each.column.unit and each.column.figures[0] is not None][:1]:
            yield f"example {quoted(first.code)} has {fact.name} = {_constant(fact.column.figures[0], fact.column)}"
        for rule in self.rules[: _MOST_RULE_EXAMPLES if with_broken else 0]:
            if rule.broken_by and (code := plan.code_of(rule.broken_by)):
                yield f"example {quoted(code)} breaks {rule.name}"
        if not plan.is_sample:
            yield f"example {len(plan.articles)} variants"


def _constant(figure: Figure, column: TypedColumn) -> str:
    if isinstance(figure, str | None) or column.unit is None:
        return quoted(plain_text(str(figure)))
    return column.unit.after(spell(column.unit.amount(figure)))


def _decimals(column: TypedColumn) -> list[str]:
    """A price that is finer than its currency's coins would otherwise be rounded."""
    unit = column.unit
    if unit is None or unit.decimals is None:
        return []
    amounts = (unit.amount(each) for each in set(column.figures) if not isinstance(each, str | None))
    decimals = max((len(spell(amount).partition(".")[2]) for amount in amounts), default=0)
    return [f"with {min(decimals, _MOST_DECIMALS)} decimals"] if decimals > unit.decimals else []
