"""Starts a table without rows, and names it in a family's rule file."""

import re
from collections.abc import Sequence

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError
from configurator.files.text import decode, encode_like
from configurator.tables.headings import name_in
from configurator.tables.yaml_documents import quote
from configurator.wording import LONGEST_QUOTE
from configurator.workbench.grids.opening import tables_in
from configurator.workbench.rule_help.highlighting import keywords
from configurator.workbench.rule_help.scopes import families

_TABLE_NAME = re.compile("[A-Za-z][A-Za-z0-9_]{0,59}")


def file_for_tables(family_file: str) -> str:
    return family_file.removeprefix("rules/").rpartition(".")[0] + ".yaml"


def create_table(
    sources: Sources, family_file: str, name: str, source: str, headings: Sequence[str]
) -> dict[str, bytes]:
    """Adds the table to the YAML file that is named like the family's file, and returns the changed files."""
    file = f"catalog/{file_for_tables(family_file)}"
    _require_free_name(sources, family_file, file, name)
    names = list(map(name_in, headings))
    if not names or not all(names) or len(set(names)) < len(names):
        raise ConfiguratorError("Give each column a heading of its own, such as: size, max in mm")
    if not source.strip():
        raise ConfiguratorError("Say where the figures come from, such as: Catalogue, Table 3")
    table = f"{name}:\n  source: {quote(source)}\n  columns: [{', '.join(map(quote, headings))}]\n  rows: []\n"
    old = sources.files.get(file, b"")
    with_table = "\n\n".join(filter(None, [decode(old).rstrip("\n"), table]))
    statement = f'table {name} from "{file_for_tables(family_file)}"'
    return {file: encode_like(with_table, old), family_file: _insert_below_family_line(sources, family_file, statement)}


def _require_free_name(sources: Sources, family_file: str, file: str, name: str) -> None:
    if not _TABLE_NAME.fullmatch(name) or name in keywords():
        advice = "Use letters, digits and underscores, as in bore_ranges, and no word of the rule language."
        raise ConfiguratorError(f'"{name[:LONGEST_QUOTE]}" cannot name a table. {advice}')
    family = [each for each in families(sources) if family_file in each.expansion.files]
    if not family:
        raise ConfiguratorError(f"{family_file[:LONGEST_QUOTE]} is not the file of a family.")
    if name in tables_in(sources, file) or any(name in each.declared for each in family):
        raise ConfiguratorError(f"The family has something called {name} already. Choose another name.")


def _insert_below_family_line(sources: Sources, file: str, statement: str) -> bytes:
    text = decode(sources.files[file]) + "\n"
    heading = sources.heading(file)
    if heading is None:
        raise ConfiguratorError(f"{file} has no sound family line. Mend that first.")
    end_of_line = text.index("\n", heading.span.end)
    return encode_like(f"{text[:end_of_line]}\n\n{statement}{text[end_of_line:-1]}", sources.files[file])
