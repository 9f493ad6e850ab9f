"""Removes a value from an option, and from the rules and tables that name it.

Where that cannot be done, the value stays in the list and a rule refuses it.
"""

from typing import Any, NamedTuple

from configurator.compiler.statements.value_lists import quantities_in
from configurator.errors import ConfiguratorError
from configurator.syntax import option_parts, statements
from configurator.syntax.quoting import plain_text, quoted
from configurator.wording import in_sentence, series
from configurator.workbench.forms.mentions import mentions_of, require_not_shared
from configurator.workbench.forms.number_ranges import split_range
from configurator.workbench.forms.proposal import CannotFollowError, Proposal
from configurator.workbench.forms.pruning import Pruner
from configurator.workbench.forms.rule_text import INDENT, erase, erase_items, free_name, insert_after, insert_below
from configurator.workbench.forms.subjects import OptionSource
from configurator.workbench.forms.value_cells import remove_rows


class ChosenValue(NamedTuple):
    option: OptionSource
    value: Any


def remove_value(option: OptionSource, value: Any) -> Proposal:
    if len(option.values) == 1 and not isinstance(option.statement.values, option_parts.AnyOf | option_parts.Special):
        raise ConfiguratorError(f"This is the only value of {option.label}. End the family instead.")
    try:
        proposal = _take_out(option, value)
    except CannotFollowError as obstacle:
        proposal = refuse_values([ChosenValue(option, value)])
        proposal.remarks.append(f"The value stays in the list, and a rule refuses it. {obstacle}")
    return proposal


def refuse_values(together: list[ChosenValue]) -> Proposal:
    """Writes a rule against one value, or against several in one variant, in the family's own file."""
    family = together[0].option.family
    first, *others = together
    if others:
        partners = series(in_sentence(each.option.describe(each.value)) for each in others)
        sentence = f"{first.option.describe(first.value)} is not made with {partners}."
        ending = "forbid " + " and ".join(map(_operand, together))
    else:
        sentence = f"{first.option.describe(first.value)} is not made."
        ending = f"never offer {first.option.condition(first.value)}"
    written = family.definitions.expansion.statements
    taken = {each.name.text for each, _ in written if isinstance(each, statements.Rule | statements.Check)}
    words = " ".join(f"{option.statement.names[0].text} {option.literal(value)}" for option, value in together)
    head = f"rule {free_name(f'no {words}', taken, '-')} {quoted(plain_text(sentence))}"
    rule = f"\n{INDENT}".join([head, f"source {quoted(plain_text(family.title))}", ending])
    proposal = Proposal(family.root)
    proposal.edit(insert_below(family.last_of(statements.Rule, statements.Code), f"\n{rule}"))
    proposal.families = [family]
    proposal.becomes = lambda variant: None if all(o.is_chosen_in(variant, v) for o, v in together) else variant
    return proposal


def _operand(chosen: ChosenValue) -> str:
    condition = chosen.option.condition(chosen.value)
    return f"({condition})" if len(chosen.option.names) > 1 else condition


def _take_out(option: OptionSource, value: Any) -> Proposal:
    _require_own_list(option, value)
    proposal = Proposal.about(option)
    mentions = mentions_of(option, value)
    for mention in mentions:
        require_not_shared(option, mention)
    pruner = Pruner(mentions)
    proposal.edit(pruner.edits)
    for example, _ in option.family.definitions.expansion.of(statements.CodeExample):
        claim = example.claim
        if isinstance(claim, statements.Breaks | statements.Passes) and claim.rule.text in pruner.dropped_rules:
            proposal.edit(erase(example.span))
    if item := option.item_of(value):
        _erase_item(proposal, option, item)
    elif option.is_number:
        proposal.edit(split_range(option, value))
    remove_rows(proposal, option, value)
    _require_only_it_gone(proposal, option, value)
    proposal.becomes = lambda variant: None if option.is_chosen_in(variant, value) else variant
    proposal.remarks.append("Old orders with the value are no longer understood. If they matter, end it on a day.")
    return proposal


def _require_own_list(option: OptionSource, value: Any) -> None:
    if others := [owner.title for owner in option.owners if owner is not option.family]:
        raise CannotFollowError(f"The list is shared with {series(others)}.")
    if option.kind.is_yes_no or not option.items or len(option.values) == 1:
        raise CannotFollowError("The list cannot do without it.")
    if option.statement.in_between and option.values[0] < value < option.values[-1]:
        raise CannotFollowError("Otherwise it would be on request, like any number between the listed ones.")


def _erase_item(proposal: Proposal, option: OptionSource, item: option_parts.Value) -> None:
    items = option.items
    proposal.edit(erase_items(items, [item.span]))
    others = [each for other in items if other is not item for each in quantities_in(other)]
    unit = next((each.unit for each in quantities_in(item)), None)
    if unit and others and not any(each.unit for each in others):
        proposal.edit(insert_after(others[-1], f" {unit.text}"))


def _require_only_it_gone(proposal: Proposal, option: OptionSource, value: Any) -> None:
    if option.is_set:
        proposal.compile()
        return
    new = proposal.changed_option(option)
    if new.lists(value):
        raise CannotFollowError("It comes from a series, or from a table that is read in other ways too.")
    if len(new.values) != len(option.values) - 1:
        raise CannotFollowError("Other values would go with it.")
