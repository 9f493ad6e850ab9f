"""Makes a new option a key of the table of article numbers, so that its variants have cells for their numbers."""

from collections.abc import Sequence

from configurator.files.roots import is_yaml
from configurator.files.text import decode, encode_like
from configurator.syntax import formulas, statements
from configurator.tables.building import ONLY_COLUMN
from configurator.tables.dated_rows import is_date_heading
from configurator.tables.headings import name_in
from configurator.tables.yaml_grids import YamlFile, items_of
from configurator.workbench.forms.proposal import CannotFollowError, Proposal
from configurator.workbench.forms.rule_text import add_clause, insert_after
from configurator.workbench.forms.subjects import FamilySource
from configurator.workbench.grids.content import Content, Pairing
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.rule_help.scopes import Scope, TableName, statements_with_scopes

_MOST_ROWS = 20_000
_NO_NUMBER = "-"


def add_article_key(proposal: Proposal, family: FamilySource, name: str, values: Sequence[str]) -> None:
    """Today's rows get the first value. Each is copied for the others, without its numbers."""
    for article, side in family.definitions.expansion.of(statements.Article):
        (named,) = Scope(family.definitions, side).tables_of(article.lookup)
        table = proposal.open_table(named)
        lookups = _lookups_of(family, named)
        if table.description.across or len(table.content.rows) * len(values) > _MOST_ROWS:
            raise CannotFollowError(f"The table {table.name} is a matrix, or would grow too long.")
        _add_rows(proposal, table, name, values, family.definitions.number_columns(table.name))
        _declare_key(proposal, family, table, name)
        proposal.edit(insert_after(lookup.keys[-1], f", {name}") for lookup in lookups)
        proposal.remarks.append(f"Afterwards, type the new variants' article numbers into the table {table.name}.")


def _lookups_of(family: FamilySource, table: TableName) -> list[formulas.Lookup]:
    found = []
    for each in family.root.families.values():
        for statement, scope in statements_with_scopes(each.definitions):
            lookups = (node for node in statement.walk() if isinstance(node, formulas.Lookup))
            own = [lookup for lookup in lookups if table in scope.tables_of(lookup)]
            if own and each is not family:
                raise CannotFollowError(f"The table {table.name} is shared with {each.title}.")
            found += own
    return found


def _add_rows(proposal: Proposal, table: EditableTable, name: str, values: Sequence[str], numbers: set[str]) -> None:
    headings, *old_rows = table.content.lines
    others = [at for at, each in enumerate(headings) if at not in table.key_columns and not is_date_heading(each)]
    with_numbers = {at for at in others if ONLY_COLUMN in numbers or name_in(headings[at]) in numbers}
    place = max(table.key_columns) + 1
    rows: list[list[str]] = []
    origins: list[int | None] = []
    for origin, row in enumerate(old_rows):
        copy = [_NO_NUMBER if at in with_numbers else cell for at, cell in enumerate(row)]
        rows.append([*row[:place], values[0], *row[place:]])
        rows += ([*copy[:place], value, *copy[place:]] for value in values[1:])
        origins += [origin, *[None] * len(values[1:])]
    columns = [*range(place), None, *range(place, len(headings))]
    proposal.write_table(table, Content([*headings[:place], name, *headings[place:]], rows), Pairing(columns, origins))


def _declare_key(proposal: Proposal, family: FamilySource, table: EditableTable, name: str) -> None:
    statement = family.definitions.declared[table.name].statement
    assert isinstance(statement, statements.Table)
    data = proposal.changes[table.file]
    keys = YamlFile(table.file, data).fields(table.name).get("keys") if is_yaml(table.file) else None
    if keys and not statement.by and getattr(keys.value, "flow_style", False):
        text, end = decode(data), items_of(keys.value)[-1].end_mark.index
        proposal.write_files({table.file: encode_like(f"{text[:end]}, {name}{text[end:]}", data)})
    elif len(statement.names) > 1:
        raise CannotFollowError(f"The table {table.name} shares its statement with others.")
    elif statement.by:
        proposal.edit(insert_after(statement.by, f", {name}"))
    else:
        proposal.edit(add_clause(statement, f"by {', '.join([*table.keys_down, name])}"))
