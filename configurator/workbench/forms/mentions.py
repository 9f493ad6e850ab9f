"""Finds the places at which rule files name one value of an option."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from configurator.syntax import formulas, statements
from configurator.syntax.source import Node, Span
from configurator.wording import series
from configurator.workbench.forms.proposal import CannotFollowError
from configurator.workbench.forms.subjects import OptionSource
from configurator.workbench.rule_help.scopes import Scope, statements_with_scopes


class Mention(NamedTuple):
    node: Node
    statement: statements.Statement


def mentions_of(option: OptionSource, value: Any) -> list[Mention]:
    """The option's list of values does not count."""
    found: dict[Span, Mention] = {}
    for family in option.family.root.families.values():
        for statement, scope in statements_with_scopes(family.definitions):
            nodes = list(_passed_on(option, statement))
            if family in option.owners:
                nodes += [each for node in statement.walk() for each in _values_at(option, node, scope)]
            found |= {node.span: Mention(node, statement) for node in nodes if option.value_of(node) == value}
    return list(found.values())


def require_not_shared(option: OptionSource, mention: Mention) -> None:
    """Another family may have a value of the same name, so a file that it reads must stay as it is."""
    if isinstance(mention.statement, statements.AssemblyPart | statements.Successor) and mention.statement.family:
        return
    file = mention.node.place.file
    if others := [each.title for each in option.family.root.users_of(file) if each not in option.owners]:
        raise CannotFollowError(f"{file} names the value, and is shared with {series(others)}.")


def _values_at(option: OptionSource, node: Node, scope: Scope) -> Iterator[Node]:
    def is_option(other: Node) -> bool:
        return option.is_named_by(other, scope)

    match node:
        case formulas.Equal() if is_option(node.left):
            yield from _results_of(node.right)
        case formulas.Equal() if is_option(node.right):
            yield from _results_of(node.left)
        case formulas.OneOf() if is_option(node.subject):
            yield from node.choices
        case formulas.HasMember() if is_option(node.option):
            yield node.member
        case statements.Synonym() if is_option(node.option):
            yield node.value
        case statements.Describe() if any(map(is_option, node.options)):
            yield from node.values
        case statements.Option() if node is option.statement:
            for offer in node.offers:
                yield from filter(None, [*offer.values, offer.successor])
            yield from filter(None, [node.default])
            yield from _results_of(node.standard.value) if node.standard else ()


def _passed_on(option: OptionSource, statement: statements.Statement) -> Iterator[Node]:
    """Yields the values that a part or a successor gives to the option."""
    if not isinstance(statement, statements.AssemblyPart | statements.Successor) or statement.family is None:
        return
    if statement.family.text in (owner.id for owner in option.owners):
        for setting in statement.settings:
            if setting.name.text in option.all_names and not setting.is_name_alone:
                yield from _results_of(setting.value)


def _results_of(formula: Node) -> Iterator[Node]:
    match formula:
        case formulas.If():
            yield from (*_results_of(formula.then), *_results_of(formula.otherwise))
        case formulas.Otherwise():
            yield from (result for case in formula.cases for result in _results_of(case))
        case formulas.Brackets():
            yield from _results_of(formula.inner)
        case _:
            yield formula
