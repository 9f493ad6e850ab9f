"""Opens a file of any known format as sheets."""

from typing import IO
from xml.parsers.expat import ExpatError

from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import Sheet
from configurator.files.sheets.formats import WORKBOOKS, format_of, not_a_list
from configurator.files.sheets.text_files import TextFile
from configurator.files.text import likeliest_encoding

MAX_MARKUP_BYTES = 100_000_000


def read_sheets(file: IO[bytes], name: str) -> list[Sheet]:
    """Reads a file's sheets. A text file is split in the likeliest way, for callers that cannot judge the others."""
    format = format_of(file, name)
    if format == "text":
        return [next(TextFile(file, name, likeliest_encoding(file).page).sheets(None))]
    return stored_sheets(file, name, format, None)


def stored_sheets(file: IO[bytes], name: str, format: str, encoding: str | None) -> list[Sheet]:
    """Reads a workbook or markup file, which says where its cells are. Empty sheets are left out."""
    if format in WORKBOOKS:
        from configurator.files.sheets.workbooks import workbook_sheets

        return workbook_sheets(file, name, format)
    if file.seek(0, 2) > MAX_MARKUP_BYTES:
        raise ConfiguratorError(f"{name} is {format}, past the limit of {MAX_MARKUP_BYTES // 10**6} MB. Export CSV.")
    file.seek(0)
    try:
        return _markup_sheets(file.read(), name, format, encoding)
    except (ExpatError, ValueError, LookupError, AssertionError, RecursionError) as error:
        raise ConfiguratorError(f"{name} cannot be read as {format} ({error}). It may be damaged.") from None


def _markup_sheets(data: bytes, name: str, format: str, encoding: str | None) -> list[Sheet]:
    from configurator.files.sheets import html_tables, xml_2003

    if format == "Excel 2003 XML":
        return xml_2003.xml_sheets(data, name)
    read = html_tables.mhtml_sheets if format == "MHTML" else html_tables.html_sheets
    if sheets := read(data, name, encoding):
        return sheets
    raise not_a_list(name, "a web page without a table")
