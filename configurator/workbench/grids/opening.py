"""Finds the tables of a root's files, and opens one as a grid."""

from contextlib import suppress
from pathlib import PurePosixPath

from configurator.compiler.loading.sources import Sources
from configurator.errors import ConfiguratorError, Mistake
from configurator.files.roots import is_workbook, is_yaml
from configurator.syntax import statements
from configurator.tables.yaml_grids import YamlFile
from configurator.wording import LONGEST_QUOTE
from configurator.workbench.grids.editable_table import EditableTable
from configurator.workbench.grids.sheet_tables import SheetTable
from configurator.workbench.grids.yaml_tables import YamlTable


def tables_in(sources: Sources, file: str) -> list[str]:
    """A YAML file names its own tables. The tables of any other file are named by the rules."""
    if file not in sources.table_files:
        return []
    if is_yaml(file):
        with suppress(Mistake):
            return list(YamlFile(file, sources.files[file]).places)
        return []
    named = list(_statements_about(sources, file))
    return named if named or is_workbook(file) else [PurePosixPath(file).stem]


def open_table(sources: Sources, file: str, name: str) -> EditableTable:
    if name not in tables_in(sources, file):
        raise ConfiguratorError(f"{file[:LONGEST_QUOTE]} holds no table {name[:LONGEST_QUOTE]} that can be read.")
    kind = YamlTable if is_yaml(file) else SheetTable
    try:
        return kind(file, sources.files[file], name, _statements_about(sources, file).get(name))
    except Mistake as mistake:
        raise ConfiguratorError(f"{file}, line {mistake.finding.place.line}: {mistake}") from None


def _statements_about(sources: Sources, file: str) -> dict[str, statements.Table]:
    found: dict[str, statements.Table] = {}
    for rule_file in sources.rule_files:
        for statement in sources.statements(rule_file):
            if isinstance(statement, statements.Table) and sources.file_of(statement) == file:
                found |= {name.text: statement for name in statement.names if name.text not in found}
    return found
