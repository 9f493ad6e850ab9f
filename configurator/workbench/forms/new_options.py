"""Adds an option to a family, and gives it a place in the code."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.model.kinds import Choice
from configurator.syntax import statements
from configurator.syntax.quoting import quoted
from configurator.syntax.source import Span
from configurator.wording import series
from configurator.workbench.forms.article_keys import add_article_key
from configurator.workbench.forms.proposal import CannotFollowError, Proposal
from configurator.workbench.forms.rule_text import INDENT, TextEdit, add_clause, free_name, insert_below, literal
from configurator.workbench.forms.subjects import FamilySource

_CODE_TOKEN = re.compile(r"\{ *(?P<field>\w+) *\}| when (?P<flag>\w+)|(?P<bracket>[][])")
_LONGEST_LINE = 110
_NO_AND_YES = ["no", "yes"]


class NewOption(NamedTuple):
    label: str
    choices: Sequence[Choice]
    """A yes/no option has none. Today's products have the first."""
    text: str
    """The code has this before the value, or in place of a yes."""
    after: str
    """The option follows this one in the code. If this is empty, it comes last."""
    is_always_shown: bool = False


def code_of(family: FamilySource) -> statements.Code | None:
    return next((code for code, _ in family.definitions.expansion.of(statements.Code)), None)


def places_in(code: statements.Code) -> dict[str, int]:
    """Maps each option of the pattern to the position after it, which lies outside all brackets."""
    file, start, end = code.pattern.span
    places: dict[str, int] = {}
    waiting: list[str] = []
    depth = 0
    for token in _CODE_TOKEN.finditer(file.text, start, end):
        depth += {"[": 1, "]": -1}.get(token["bracket"], 0)
        waiting += filter(None, [token["field"], token["flag"]])
        if depth == 0:
            places |= dict.fromkeys(waiting, token.end())
            waiting.clear()
    return places


def read_choices(lines: str) -> list[Choice]:
    """Each line holds a value's letters and then its name, as two columns pasted from a spreadsheet do."""
    split = [line.split("\t" if "\t" in line.strip() else None, 1) for line in lines.splitlines() if line.strip()]
    choices = [Choice(letters.strip(), "", " ".join("".join(label).split())) for letters, *label in split]
    if len(choices) < 2:
        raise ConfiguratorError("Give at least two values, each on a line of its own.")
    return choices


def add_option(family: FamilySource, new: NewOption) -> Proposal:
    name = _name_for(family, new)
    proposal = _with_option(family, name, new)
    try:
        add_article_key(proposal, family, name, [choice.value for choice in new.choices] or _NO_AND_YES)
        proposal.compile()
    except CannotFollowError as obstacle:
        proposal = _with_option(family, name, new)
        proposal.remarks.append(f"The new variants have no article numbers. {obstacle}")
    return proposal


def _name_for(family: FamilySource, new: NewOption) -> str:
    if new.label.casefold() in (option.label.casefold() for option in family.model.options.values()):
        raise ConfiguratorError(f"{family.title} has an option {new.label} already.")
    definitions = family.definitions
    words = {word for option in family.model.options.values() for word in option.kind.words}
    return free_name(new.label, {*definitions.declared, *definitions.sides, *words}, "_")


def _with_option(family: FamilySource, name: str, new: NewOption) -> Proposal:
    if re.search(r"[][{}]", new.text):
        raise ConfiguratorError("A code cannot hold square or curly brackets.")
    code = code_of(family)
    usual = new.choices[0].value if new.choices else "no"
    lines = _option_lines(name, new)
    if not new.is_always_shown and (new.choices or code is None):
        lines.append(f"standard {literal(usual, family.definitions.declared)}")
    proposal = Proposal(family.root)
    proposal.edit(insert_below(family.last_of(statements.Option), f"\n{INDENT}".join(lines)))
    if code:
        if others := [each.title for each in family.root.users_of(code.place.file) if each is not family]:
            raise ConfiguratorError(f"The code stands in {code.place.file}, which is shared with {series(others)}.")
        proposal.edit(_place_in_code(code, name, new))
    proposal.families = [family]
    proposal.becomes = lambda variant: variant | {name: usual}
    meaning = (new.choices[0].label or usual) if new.choices else usual
    stay_valid = f"Today's codes stay valid, and mean {new.label}: {meaning}."
    proposal.remarks.append("Today's codes are no longer valid." if new.is_always_shown else stay_valid)
    return proposal


def _option_lines(name: str, new: NewOption) -> list[str]:
    head = f"option {name} {quoted(new.label)}:"
    items = [f"{literal(value)} {quoted(label)}" if label else literal(value) for value, _, label in new.choices]
    one_line = f"{head} {', '.join(items or _NO_AND_YES)}"
    return [one_line] if len(one_line) <= _LONGEST_LINE or not items else [head, f",\n{INDENT}".join(items)]


def _place_in_code(code: statements.Code, name: str, new: NewOption) -> TextEdit:
    file, _, end = code.pattern.span
    text = quoted(new.text)[1:-1]
    piece = f"{text}{{{name}}}" if new.choices else text
    condition = "" if new.choices else f" when {name}"
    if not new.after and not new.is_always_shown:
        return add_clause(code, f'then "{piece}"{condition}')
    position = places_in(code)[new.after] if new.after else end - len('"')
    return TextEdit(Span(file, position, position), piece if new.is_always_shown else f"[{piece}{condition}]")
