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
_HEADER_BLOCK = re.compile(r"(?:From \S+ .*\n)?((?:[\w.-]+:.*(?:\n|\Z)(?:[ \t].*(?:\n|\Z))*+)++)(\n)?")
_HEADER_FIELD = re.compile(r"(?m)^([\w.-]+):(.*(?:\n[ \t].*)*)")
_TRANSPORT_FIELDS = frozenset(["received", "return-path", "delivered-to", "message-id", "dkim-signature"])
_TRACE = re.compile(r"@|\bfrom\s+\S+\s+(?:\(|by\b)")
_MIME_FIELDS = frozenset(["mime-version", "content-type", "content-transfer-encoding"])
_PLAIN_FIELDS = frozenset(["from", "to", "cc", "bcc", "reply-to", "subject", "date"])
_PACKED_MAIL = re.compile(r"(?im)^content-(?:type: *multipart/|transfer-encoding: *(?:base64|quoted-printable))")
_CONTROL = re.compile("[\0-\b]")


def format_of(file: IO[bytes], name: str) -> str:
    """Returns one of `WORKBOOKS`, or text, HTML, MHTML, Excel 2003 XML or mail. Other files are refused by kind."""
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
    return "xlsm" if b".macroEnabled.main" in types else "xlsx"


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
    if format := _message_format(start, name):
        return format
    if re.search(r"<(?:\w+:)?Workbook\b", start) and start.startswith("<"):
        return "Excel 2003 XML"
    if start.startswith("<?xml") and not re.search(r"(?i)<(?:html|table)[\s>]", start):
        raise not_a_list(name, "an XML document")
    return "HTML" if _MARKUP.match(start) else "text"


def _message_format(start: str, name: str) -> str | None:
    """Tells a mail or MHTML by its header. A text that only opens like one stays a text, so that no line is lost."""
    block = _HEADER_BLOCK.match(re.sub(r"\r\n?", "\n", start))
    if not block:
        return None
    fields = {field.lower(): value for field, value in _HEADER_FIELD.findall(block[1])}
    is_named_mail = name.lower().endswith(".eml")
    is_addressed = "@" in fields.get("from", "") or "to" in fields
    is_sent = len(fields) > 1 and any(_TRACE.search(fields.get(field, "")) for field in _TRANSPORT_FIELDS)
    if is_sent or (fields.keys() & _MIME_FIELDS and (is_addressed or is_named_mail)):
        return "mail"
    if _PACKED_MAIL.search(start):
        return "MHTML" if re.search(r"(?i)multipart/related|text/html", start) and not is_addressed else "mail"
    is_plain = block[2] and all(field in _PLAIN_FIELDS or field.startswith("x-") for field in fields)
    is_complete = "@" in fields.get("from", "") and {"date", "subject"} <= fields.keys()
    is_named_text = name.lower().endswith((".txt", ".csv", ".tsv"))
    return "mail" if is_plain and (is_named_mail or (is_complete and not is_named_text)) else None
