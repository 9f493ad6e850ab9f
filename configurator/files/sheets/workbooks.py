"""Reads xlsx, xlsm, xlsb, xls and ods. python-calamine gives the values, and a module for each format the metadata."""

import zipfile
from collections.abc import Iterator
from functools import partial
from typing import IO

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from configurator.errors import ConfiguratorError
from configurator.files.sheets import ods, packages, xlsb, xlsx
from configurator.files.sheets.cells import Sheet, require_few_cells, within
from configurator.files.sheets.details import Details, rows_as_seen


def workbook_sheets(file: IO[bytes], name: str, format: str) -> list[Sheet]:
    """Returns the worksheets that hold something. Chart sheets are left out."""
    try:
        details = {title: found for title, found in _details(file, name, format).items() if found.height}
        cells = 0
        for found in details.values():
            require_few_cells(name, found.height, found.width, cells)
            cells += found.height * found.width
        file.seek(0)
        book = CalamineWorkbook.from_filelike(file)
        hidden = {each.name for each in book.sheets_metadata if each.visible != SheetVisibleEnum.Visible}
        return [
            _sheet(book.get_sheet_by_name(title), found, name, format)._replace(is_hidden=title in hidden)
            for title, found in details.items()
        ]
    except (ConfiguratorError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The Rust reader panics on some damaged files.
        raise ConfiguratorError(
            f"{name} cannot be read as a workbook ({error}). It may be damaged or have a password."
        ) from None


def _details(file: IO[bytes], name: str, format: str) -> dict[str, Details]:
    if format == "xls":
        from configurator.files.sheets import xls

        file.seek(0)
        return xls.details(file.read())
    with zipfile.ZipFile(file) as archive:
        packages.require_small(archive, name)
        if format == "ods":
            return ods.details(archive, name)
        return xlsb.details(archive) if format == "xlsb" else xlsx.details(archive)


def _sheet(values: CalamineSheet, details: Details, name: str, format: str) -> Sheet:
    return Sheet(
        values.name,
        partial(_rows, values, details),
        format,
        hidden_columns=frozenset(details.hidden_columns),
        has_comments=details.has_comments,
        merged=within(name, details.merged, details.height, details.width),
    )


def _rows(values: CalamineSheet, details: Details) -> Iterator[list[str]]:
    if values.start is None:
        return rows_as_seen([], 0, details)
    return rows_as_seen(values.iter_rows(), values.start[1], details)
