"""Ends a value or a family on a day, and names its successor."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from configurator.compiler.periods import compile_period
from configurator.errors import ConfiguratorError
from configurator.model.days import ONE_DAY, Period
from configurator.syntax import statements
from configurator.workbench.forms.proposal import Proposal
from configurator.workbench.forms.rule_text import add_clause, erase, erase_items, insert_after, insert_below, replace
from configurator.workbench.forms.subjects import FamilySource, OptionSource


def end_value(option: OptionSource, value: Any, last: date, successor: Any) -> Proposal:
    """The `offer` that holds the last day, or the last one before it, is rewritten. Later ones go."""
    offers = [each for each in option.statement.offers if value in map(option.value_of, each.values)]
    firsts = [compile_period(offer.period).first for offer in offers]
    first = max((each for each in firsts if each <= last), default=min(firsts, default=date.min))
    clause = f"offer {option.literal(value)} {_period_text(option.describe(value), first, last)}"
    if successor is not None:
        clause += f" replaced by {option.literal(successor)}"
    proposal = Proposal.about(option)
    proposal.first_day = last + ONE_DAY
    outdated = [offer for offer, start in zip(offers, firsts, strict=True) if start >= first]
    own = next((offer for offer in outdated if len(offer.values) == 1), None)
    proposal.edit(replace(own, clause) if own else add_clause(option.statement, clause))
    for offer in outdated:
        if len(offer.values) > 1:
            named = [each.span for each in offer.values if option.value_of(each) == value]
            proposal.edit(erase_items(offer.values, named))
        elif offer is not own:
            proposal.edit(erase(offer.span))
    return proposal


def end_family(family: FamilySource, last: date, successor: str, settings: Mapping[str, str]) -> Proposal:
    """`settings` gives a formula for each option of the successor, which may be empty."""
    heading = family.heading
    period = _period_text(family.title, compile_period(heading.period).first, last)
    proposal = Proposal(family.root)
    proposal.first_day = last + ONE_DAY
    proposal.edit(replace(heading.period, period) if heading.period else insert_after(heading.title, f" {period}"))
    if successor:
        given = [name if name == value else f"{name} = {value}" for name, value in settings.items() if value]
        statement = f"successor {successor} with {', '.join(given)}" if given else f"successor {successor}"
        proposal.edit(insert_below(family.last_of(statements.Code, statements.Option), f"\n{statement}"))
    elif family.definitions.expansion.of(statements.Successor):
        proposal.remarks.append("The successor that the family names already stays.")
    return proposal


def _period_text(subject: str, first: date, last: date) -> str:
    if first > last:
        raise ConfiguratorError(f"{subject} is made only from {first}, so it cannot end before that day.")
    return f"from {first} until {last}" if first == last else str(Period(first, last))
