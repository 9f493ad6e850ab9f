"""Takes a value out of the statements that name it, by constant folding: no variant has the value any more."""

from collections.abc import Iterator, Sequence

from configurator.syntax import formulas, statements
from configurator.syntax.source import Node, Span
from configurator.syntax.statements import Ending
from configurator.workbench.forms.mentions import Mention
from configurator.workbench.forms.proposal import CannotFollowError
from configurator.workbench.forms.rule_text import TextEdit, erase, erase_items

_Guarded = statements.Rule | statements.Check | statements.Fact | statements.AssemblyPart | statements.Successor
_MET_IF_TRUE = (Ending.REQUIRE, Ending.ON_REQUEST_UNLESS)


class Pruner:
    def __init__(self, mentions: Sequence[Mention]) -> None:
        self.edits: list[TextEdit] = []
        self.dropped_rules: set[str] = set()
        self._gone = {mention.node.span for mention in mentions}
        for statement in {mention.statement.span: mention.statement for mention in mentions}.values():
            if not self._prune(statement):
                self.edits.append(erase(statement.span))
                if isinstance(statement, statements.Rule | statements.Check):
                    self.dropped_rules.add(statement.name.text)

    def _prune(self, statement: statements.Statement) -> bool:
        """Returns whether the statement is still needed."""
        match statement:
            case statements.Accept():
                return False
            case statements.Describe():
                return self._prune_list(statement.values)
            case statements.Option():
                self._prune_option(statement)
                return True
            case statements.CodeExample(claim=statements.Has(condition=condition)):
                return self._fold(condition) is None
            case statements.CountExample(where=where) if where:
                return self._fold(where) is None
        if isinstance(statement, _Guarded):
            return self._prune_guarded(statement)
        self._fold_parts(statement)
        return True

    def _prune_guarded(self, statement: _Guarded) -> bool:
        outcomes = list(map(self._fold, statement.when))
        if False in outcomes:
            return False
        for guard, outcome in zip(statement.when, outcomes, strict=True):
            if outcome:
                self.edits.append(erase(_clause_with(statement, guard)))
        if not isinstance(statement, statements.Rule):
            self._fold_parts(statement, but=statement.when)
            return True
        outcome = self._fold(statement.condition)
        if outcome is not None and outcome != (statement.ending in _MET_IF_TRUE):
            raise _needed_at(statement)
        return outcome is None

    def _prune_option(self, statement: statements.Option) -> None:
        for offer in statement.offers:
            if not self._prune_list(offer.values):
                self.edits.append(erase(offer.span))
            elif offer.successor and offer.successor.span in self._gone:
                self.edits.append(TextEdit(offer.span._replace(start=offer.period.span.end), ""))
        if statement.default and statement.default.span in self._gone:
            self.edits.append(erase(_clause_with(statement, statement.default)))
        self._fold_parts(statement, but=[*statement.offers, *filter(None, [statement.default])])

    def _prune_list(self, items: Sequence[Node]) -> bool:
        """Returns whether an item is left."""
        is_any_left = any(item.span not in self._gone for item in items)
        if is_any_left:
            self.edits += erase_items(items, self._gone)
        return is_any_left

    def _fold(self, node: Node) -> bool | None:
        """Returns a condition's outcome if that is now fixed. Otherwise it removes the parts that are."""
        match node:
            case formulas.Equal() if self._gone & {node.left.span, node.right.span}:
                return False
            case formulas.HasMember() if node.member.span in self._gone:
                return False
            case formulas.OneOf() if self._gone & {choice.span for choice in node.choices}:
                return None if self._prune_list(node.choices) else False
            case formulas.Not():
                outcome = self._fold(node.condition)
                return None if outcome is None else not outcome
            case formulas.Brackets():
                return self._fold(node.inner)
            case formulas.And() | formulas.Or():
                return self._fold_operands(node.conditions, decisive=isinstance(node, formulas.Or))
            case formulas.If() if (outcome := self._fold(node.condition)) is not None:
                kept = node.then if outcome else node.otherwise
                around = node.span._replace(end=kept.span.start), node.span._replace(start=kept.span.end)
                self.edits += [TextEdit(span, "") for span in around]
                return self._fold(kept)
            case statements.Remark() if False in map(self._fold, node.when):
                self.edits.append(erase(node.span))
                return None
        if node.span in self._gone:
            raise _needed_at(node)
        self._fold_parts(node)
        return None

    def _fold_operands(self, operands: Sequence[Node], decisive: bool) -> bool | None:
        outcomes = {operand.span: self._fold(operand) for operand in operands}
        if decisive in outcomes.values():
            return decisive
        if None not in outcomes.values():
            return not decisive
        self.edits += erase_items(operands, [span for span, outcome in outcomes.items() if outcome is not None])
        return None

    def _fold_parts(self, node: Node, but: Sequence[Node] = ()) -> None:
        """The language has no word for true or false, so a part that must stay cannot be fixed."""
        for part in _children(node):
            if not any(part is other for other in but) and self._fold(part) is not None:
                raise _needed_at(part)


def _children(node: Node) -> Iterator[Node]:
    for field in vars(node).values():
        yield from (each for each in (field if isinstance(field, tuple) else [field]) if isinstance(each, Node))


def _clause_with(statement: statements.WithClauses, end: Node) -> Span:
    return end.span._replace(start=max(start for start in statement.clause_starts if start <= end.span.start))


def _needed_at(node: Node) -> CannotFollowError:
    return CannotFollowError(f"{node.place.file}, line {node.place.line} needs the value.")
