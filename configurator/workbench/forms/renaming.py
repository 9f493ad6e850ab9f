"""Renames a value: the words that customers read, its letters in the code, or both."""

import re

from configurator.errors import ConfiguratorError
from configurator.model.kinds import Choice
from configurator.model.values import Values
from configurator.syntax import formulas, option_parts, statements
from configurator.syntax.quoting import plain_text, quoted
from configurator.syntax.source import Node, Span
from configurator.wording import series
from configurator.workbench.forms.mentions import mentions_of, require_not_shared
from configurator.workbench.forms.new_values import source_table
from configurator.workbench.forms.proposal import Proposal
from configurator.workbench.forms.rule_text import (
    TextEdit,
    erase,
    erase_items,
    indent_of,
    insert_after,
    insert_below,
    literal,
    replace,
)
from configurator.workbench.forms.subjects import OptionSource
from configurator.workbench.forms.value_cells import position_of, rename_cells
from configurator.workbench.grids.content import Content, Pairing


def rename_value(option: OptionSource, value: str, label: str, letters: str) -> Proposal:
    """The name that rules use for the value stays. Empty `letters` stay as they are."""
    option.require_one_list()
    old = (option.kind.choices or {})[value]
    proposal = Proposal.about(option)
    if label != old.label:
        _change_label(proposal, option, old, label)
    if letters and letters != value:
        _change_letters(proposal, option, old, letters)
    return proposal


def _change_label(proposal: Proposal, option: OptionSource, old: Choice, label: str) -> None:
    item = option.item_of(old.value)
    if item is None:
        _change_label_in_table(proposal, option, old.value, label)
    elif item.label is None:
        proposal.edit(insert_after(item, f" {quoted(label)}"))
    else:
        proposal.edit(replace(item.label, quoted(label)) if label else erase(item.label.span))
    if old.label:
        _reword_sentences(proposal, option, old, label or old.value)


def _change_label_in_table(proposal: Proposal, option: OptionSource, value: str, label: str) -> None:
    labelled = [item for item in option.items if isinstance(item, option_parts.ColumnValues) and item.labels]
    if not labelled:
        raise ConfiguratorError(f"The values of {option.label} come from a table that gives them no names.")
    for item in labelled:
        assert item.labels
        table = proposal.open_table(source_table(option, item))
        key, column = (position_of(table, name.text.lower()) for name in (item.source.column, item.labels))
        headings, *rows = table.content.lines
        for row in rows:
            if key is not None and column is not None and option.kind.find(row[key].strip()) == value:
                row[column] = label or "-"
        proposal.write_table(table, Content(headings, rows), Pairing(range(len(headings)), range(len(rows))))


def _reword_sentences(proposal: Proposal, option: OptionSource, old: Choice, label: str) -> None:
    """Only a statement about the value surely means it by these words. The others are named."""
    words = re.compile(rf"(?<![\w{{.-]){re.escape(quoted(old.label)[1:-1])}(?![\w}}-])")
    about_it = {mention.statement.span for mention in mentions_of(option, old.value)}
    doubtful = []
    for statement, _ in (each for owner in option.owners for each in owner.definitions.expansion.statements):
        for text in _sentences_of(statement):
            file, start, end = text.span
            found = [Span(file, *each.span()) for each in words.finditer(file.text, start, end)]
            if statement.span in about_it:
                proposal.edit(TextEdit(span, quoted(plain_text(label))[1:-1]) for span in found)
            elif found:
                doubtful.append(f"{file.name}, line {text.place.line}")
    if doubtful:
        proposal.remarks.append(f'These texts still say "{old.label}": {series(dict.fromkeys(doubtful))}.')


def _sentences_of(statement: statements.Statement) -> list[formulas.Text]:
    match statement:
        case statements.Rule() | statements.Check():
            return [statement.sentence]
        case statements.Describe(description=formulas.Text() as text):
            return [text]
        case statements.Fact():
            return [remark.sentence for remark in statement.remarks]
    return []


def _change_letters(proposal: Proposal, option: OptionSource, old: Choice, letters: str) -> None:
    if option.kind.find(letters) not in (None, old.value):
        raise ConfiguratorError(f"{option.label} has {letters} already.")
    item = option.item_of(old.value)
    if item and isinstance(item.spelling, formulas.Text) and not item.spelling.content:
        raise ConfiguratorError("This value does not show in the code. Letters for it would end all of its codes.")
    new = literal(letters, option.family.definitions.declared)
    if item:
        proposal.edit(replace(item.spelling, new))
    for mention in mentions_of(option, old.value):
        if not old.name or mention.node.text.strip('"') != old.name:
            require_not_shared(option, mention)
            proposal.edit(replace(mention.node, new))
        if isinstance(mention.statement, statements.Accept):
            _drop_spelling(proposal, mention.statement, letters)
    rename_cells(proposal, option, old.value, letters)
    _keep_old_codes(proposal, option, old, letters)

    def renamed(variant: Values) -> Values:
        return variant | {name: letters for name in option.all_names if variant.get(name) == old.value}

    proposal.becomes = renamed


def _drop_spelling(proposal: Proposal, accept: statements.Accept, letters: str) -> None:
    """A spelling that becomes the value's own, as when a renaming is taken back, needs no `accept`."""
    own = [each.span for each in accept.spellings if each.content.casefold() == letters.casefold()]
    if own:
        is_all = len(own) == len(accept.spellings)
        proposal.edit(erase(accept.span) if is_all else erase_items(accept.spellings, own))


def _keep_old_codes(proposal: Proposal, option: OptionSource, old: Choice, letters: str) -> None:
    if option.statement.hidden or letters.casefold() == old.value.casefold():
        return
    statement: Node = option.statement
    value = literal(old.name or letters, option.family.definitions.declared)
    for name in option.statement.names:
        accept = f"accept {quoted(old.value)} for {name.text} {value}"
        proposal.edit(insert_below(statement, indent_of(statement) + accept))
    proposal.remarks.append(f"Orders with {old.value} are still understood. Codes are now printed with {letters}.")
