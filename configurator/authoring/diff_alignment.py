"""Lays two versions of a family over each other, so that one's rules can judge the other's variants."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

from configurator.codes.printer import pieces
from configurator.engine.compiled import Labelled
from configurator.engine.domains import binding_rules, domain_of, domains_of
from configurator.engine.relations import from_rows
from configurator.engine.solving import Condition, unbroken
from configurator.engine.space import Space
from configurator.library import Tools
from configurator.model import closures as ex
from configurator.model.family import Family, Option, Rule
from configurator.model.kinds import is_numeral
from configurator.model.values import Missing, number

Token = tuple[str, str]


def _tokens(family: Family, hidden: set[str]) -> list[Token]:
    """The code as fixed characters and options, without the parts that only `hidden` options bring."""
    tokens: list[Token] = []
    for group, names in pieces(family):
        if names and set(names) <= hidden:
            continue
        inner = [
            each
            for part in group.parts
            for each in ([("text", char) for char in part] if isinstance(part, str) else [("option", part.name)])
        ]
        inner += [("option", group.flag)] if group.flag else []
        tokens += [("[", ""), *inner, ("]", "")] if group.optional else inner
    return tokens


def _silent_values(family: Family, option: Option) -> list[Any]:
    return [value for value in domain_of(option) if family.template.is_silent(option.name, value)]


def _partners(own: Family, other: Family) -> dict[str, str]:
    """For the other's options, ours: by name, or for a renamed one by its place in the code."""
    partners = {name: name for name in other.options if name in own.options}
    ours, theirs = _tokens(own, set()), _tokens(other, set())
    masked = [
        [(kind, "" if kind == "option" and name not in partners else name) for kind, name in each]
        for each in (ours, theirs)
    ]
    for start, other_start, size in SequenceMatcher(None, masked[0], masked[1], autojunk=False).get_matching_blocks():
        for (kind, name), (_, other_name) in zip(ours[start : start + size], theirs[other_start:], strict=False):
            if kind == "option" and name not in partners.values():
                partners.setdefault(other_name, name)
    return partners


class Overlay:
    """Our variants as the other version sees them."""

    def __init__(self, own: Tools, other: Tools) -> None:
        self.own, self.other = own, other
        ours, theirs = own.family, other.family
        self.partners = _partners(ours, theirs)
        self.only_ours = [name for name in ours.options if name not in self.partners.values()]
        self.only_theirs = [name for name in theirs.options if name not in self.partners]
        self.silent = {name: _silent_values(ours, ours.options[name]) for name in self.only_ours}
        self.domains = domains_of(ours, {})
        self._variables: dict[str, ex.Expr] = {}
        for name, option in theirs.options.items():
            if name in self.partners:
                self._translate(option, ours.options[self.partners[name]])
            else:
                self.domains[f"+{name}"] = _silent_values(theirs, option) or domain_of(option)
                self._variables[name] = ex.variable(option.kind, f"+{name}")
        renamed = [
            (kind, self.partners.get(name, f"+{name}") if kind == "option" else name)
            for kind, name in _tokens(
                theirs, {name for name in self.only_theirs if _silent_values(theirs, theirs.options[name])}
            )
        ]
        self.same_spelling = renamed == _tokens(ours, {name for name, values in self.silent.items() if values})
        self._solved: dict[Rule, Labelled] = {}

    def _translate(self, theirs: Option, ours: Option) -> None:
        def translated(value: Any) -> Any:
            text = ours.spell(value)
            if type(value) is Missing:
                return value
            if (
                theirs.kind.sort == "number"
                and is_numeral(text)
                and theirs.spell(found := theirs.kind.unit.to_base(number(text))) == text
            ):
                return found
            return text if text in (theirs.kind.choices or ()) else Missing(unset=True, typed=text)

        table = {value: translated(value) for value in self.domains[ours.name]}
        if theirs.name != ours.name or any(value != other for value, other in table.items()):
            self._variables[theirs.name] = ex.raw(theirs.kind, table.__getitem__, ex.variable(ours.kind, ours.name))

    def fault(self, rule: Rule) -> ex.Expr:
        return rule.fault.replacing(self._variables)

    def tables(self, rule: Rule) -> Labelled:
        """The other's rule, solved over our values."""
        if rule not in self._solved:
            options = self.other.family.options
            if all(
                name not in self._variables and domain_of(options[name]) == self.domains[name]
                for name in rule.fault.reads
            ):
                self._solved[rule] = [
                    (label, {name if name in options else f"other {name}": column for name, column in table.items()})
                    for label, table in self.other.compiled.tables(rule)
                ]
            else:
                self._solved[rule] = self.own.compiled.solved(
                    Condition(rule.name, self.fault(rule), unbroken), self.domains
                )
        return self._solved[rule]

    def own_tables(self, on_request: bool) -> Labelled:
        tables = [
            table for rule in binding_rules(self.own.family, on_request) for table in self.own.compiled.tables(rule)
        ]
        for name, values in self.silent.items():
            if values:
                tables.append((name, from_rows([name], [[self.domains[name].index(value)] for value in values])))
        return tables

    def space(self, on_request: bool, more: Labelled) -> Space:
        """Our variants that have a counterpart, within some more tables."""
        return Space(self.own.family.id, self.domains, self.own_tables(on_request) + more)

    def kept(self, ours_on_request: bool, theirs_on_request: bool) -> int:
        """How many of our variants the other has too."""
        rules = binding_rules(self.other.family, theirs_on_request)
        return self.space(ours_on_request, [table for rule in rules for table in self.tables(rule)]).tree.total

    def suspects(self, on_request: bool) -> Iterator[Rule]:
        """The other's rules that are not, once solved, the same as one of ours."""

        def content(tables: Labelled) -> set[frozenset[tuple[str, bytes]]]:
            return {frozenset((name, column.tobytes()) for name, column in table.items()) for _, table in tables}

        ours = content(self.own_tables(on_request))
        for rule in binding_rules(self.other.family, on_request):
            settled = all(len(self.domains[name]) == 1 for name in self.fault(rule).reads if name.startswith("+"))
            if settled and not content(self.tables(rule)) <= ours:
                yield rule
