"""Tells what a file is from its content, since its ending often lies."""

import io
import re
from typing import IO

from configurator.errors import ConfiguratorError
from configurator.files.text import unicode_encoding

WORKBOOKS = ("xlsx", "xlsm", "xlsb", "xls", "ods")
ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_START_BYTES = 8192
_OLE_BYTES_SEARCHED = 50_000_000
_SIGNATURES = {b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"GIF8": "a picture", b"\x1f\x8b": "an archive"}
_ZIPPED = {"word/": "a Word document", "ppt/": "a PowerPoint file", "Index/": "an Apple Numbers or Pages file"}
_OLE_STREAMS = {
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint file",
    "__substg1.0_": "an Outlook mail",
}
_MARKUP = re.compile(r"(?i)<(?:[?!]|(?:html|head|meta|body|table|style|div|title|link|center|font|span|p|h[1-6])\b)")
_MAIL_HEADER = re.compile(r"[\w-]+: ")
_PACKED_MAIL = re.compile(r"(?im)^content-(?:type: *multipart/|transfer-encoding: *(?:base64|quoted-printable))")
_CONTROL = re.compile("[\0-\b]")


def format_of(file: IO[bytes], name: str) -> str:
    """Returns one of `WORKBOOKS`, or text, HTML, MHTML or Excel 2003 XML. Other files are refused by kind."""
    file.seek(0)
    start = file.read(_START_BYTES)
    if start.startswith(ZIP):
        return _zipped_format(file, name)
    if start.startswith(OLE):
        return _old_office_format(start + file.read(_OLE_BYTES_SEARCHED), name)
    for signature, what in _SIGNATURES.items():
        if start.startswith(signature):
            raise not_a_list(name, what)
    return _text_format(start.decode(unicode_encoding(io.BytesIO(start)) or "latin-1", "replace"), name)


def not_a_list(name: str, what: str) -> ConfiguratorError:
    return ConfiguratorError(f"{name} is {what}, not a list. Copy what it holds into a text file or a spreadsheet.")


def _zipped_format(file: IO[bytes], name: str) -> str:
    import zipfile

    try:
        with zipfile.ZipFile(file) as archive:
            members = [member.replace("\\", "/") for member in archive.namelist()]
            media = archive.open("mimetype").read(100) if "mimetype" in members else b""
            types = archive.open("[Content_Types].xml").read(_START_BYTES) if "[Content_Types].xml" in members else b""
    except Exception:
        # The reader of workbooks says what is wrong with it.
        return "xlsx"
    for folder, what in _ZIPPED.items():
        if any(member.startswith(folder) for member in members):
            raise not_a_list(name, what)
    if media and b"spreadsheet" not in media:
        raise not_a_list(name, "an OpenDocument text" if b".text" in media else "an OpenDocument file")
    if "content.xml" in members:
        return "ods"
    if "xl/workbook.bin" in members:
        return "xlsb"
    if not any(member.lower().startswith("xl/") for member in members):
        raise ConfiguratorError(f"{name} is a zip archive, not a list. Unpack it.")
    return "xlsm" if b"sheet.macroEnabled" in types else "xlsx"


def _old_office_format(data: bytes, name: str) -> str:
    def holds(stream: str) -> bool:
        return stream.encode("utf-16-le") in data

    if holds("EncryptedPackage"):
        raise ConfiguratorError(f"{name} has a password. Save a copy without one.")
    for stream, what in _OLE_STREAMS.items():
        if holds(stream) and not holds("Workbook"):
            raise not_a_list(name, what)
    return "xls"


def _text_format(start: str, name: str) -> str:
    start = start.lstrip("\ufeff \t\r\n")
    if start.startswith("%PDF"):
        raise not_a_list(name, "a PDF file")
    if start.startswith("{\\rtf"):
        raise not_a_list(name, "a Word document in RTF")
    if len(_CONTROL.findall(start)) > 2 + len(start) // 100:
        raise ConfiguratorError(f"{name} is neither text nor a workbook. Save it as CSV, text or xlsx.")
    if _MAIL_HEADER.match(start) and _PACKED_MAIL.search(start):
        return _mime_format(start, name)
    if re.search(r"<(?:\w+:)?Workbook\b", start) and start.startswith("<"):
        return "Excel 2003 XML"
    if start.startswith("<?xml") and not re.search(r"(?i)<(?:html|table)[\s>]", start):
        raise not_a_list(name, "an XML document")
    return "HTML" if _MARKUP.match(start) else "text"


def _mime_format(start: str, name: str) -> str:
    if re.search(r"(?im)^(?:to|received):", start) or not re.search(r"(?i)multipart/related|text/html", start):
        raise not_a_list(name, "a saved mail")
    return "MHTML"
