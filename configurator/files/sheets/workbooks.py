"""Reads xlsx, xlsm, xlsb, xls and ods. python-calamine gives the values, and a module for each format the metadata."""

import zipfile
from collections.abc import Iterator
from functools import partial
from typing import IO

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from configurator.errors import ConfiguratorError
from configurator.files.sheets import ods, packages, xlsb, xlsx
from configurator.files.sheets.cells import Sheet, require_cell_limit
from configurator.files.sheets.metadata import SheetMetadata, displayed_rows


def workbook_sheets(file: IO[bytes], name: str, format: str) -> list[Sheet]:
    """Returns the worksheets that hold something. Chart sheets are left out."""
    try:
        metadata = {title: found for title, found in _read_metadata(file, name, format).items() if found.height}
        cells = 0
        for found in metadata.values():
            require_cell_limit(name, found.height, found.width, cells)
            cells += found.height * found.width
        file.seek(0)
        book = CalamineWorkbook.from_filelike(file)
        hidden = {each.name for each in book.sheets_metadata if each.visible != SheetVisibleEnum.Visible}
        return [
            _sheet(book.get_sheet_by_name(title), found, name, format)._replace(is_hidden=title in hidden)
            for title, found in metadata.items()
        ]
    except (ConfiguratorError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The Rust reader panics on some damaged files.
        raise ConfiguratorError(
            f"{name} cannot be read as a workbook ({error}). It may be damaged or have a password."
        ) from None


def _read_metadata(file: IO[bytes], name: str, format: str) -> dict[str, SheetMetadata]:
    if format == "xls":
        from configurator.files.sheets import xls

        file.seek(0)
        return xls.read_metadata(file.read())
    with zipfile.ZipFile(file) as archive:
        packages.require_unpacked_limit(archive, name)
        if format == "ods":
            return ods.read_metadata(archive, name)
        return xlsb.read_metadata(archive) if format == "xlsb" else xlsx.read_metadata(archive)


def _sheet(values: CalamineSheet, metadata: SheetMetadata, name: str, format: str) -> Sheet:
    return metadata.build_sheet(name, values.name, format, partial(_rows, values, metadata))


def _rows(values: CalamineSheet, metadata: SheetMetadata) -> Iterator[list[str]]:
    if values.start is None:
        return displayed_rows([], 0, metadata)
    return displayed_rows(values.iter_rows(), values.start[1], metadata)
