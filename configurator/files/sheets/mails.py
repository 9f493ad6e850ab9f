"""Reads a saved mail as a sheet with one cell a line: the subject, and then the body."""

import email
import email.errors
import email.header
import re
from collections.abc import Iterator
from email.message import Message

from configurator.errors import ConfiguratorError
from configurator.files.sheets.cells import Sheet, cell_details
from configurator.files.sheets.html_lines import QUOTE_MARK, html_lines
from configurator.files.sheets.html_text import declared_charset
from configurator.files.sheets.text_files import MAX_LINE
from configurator.files.text import decode_as

_MAX_DEPTH = 50
_LINE_END = re.compile(r"\r\n?|\n")
_SEVEN_BIT_CHARSET = re.compile(r"(?i)iso-2022-(?:jp|kr)|utf-7")
_TRANSFER_ENCODINGS = ("", "7bit", "8bit", "binary", "base64", "quoted-printable")
_HARMLESS_DEFECT = email.errors.InvalidMultipartContentTransferEncodingDefect


def mail_sheet(data: bytes, name: str, encoding: str | None) -> Sheet:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data, encoding = data.decode("utf-16", "replace").encode(), "utf-8"
    message = email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf").lstrip())
    reader = _MailReader(name, encoding)
    lines = [f"Subject: {reader.header_text(message['Subject'] or '')}".rstrip(), *reader.body(message, 0)]
    if any(len(line) > MAX_LINE for line in lines):
        raise ConfiguratorError(f"{name} has a line past the limit of {MAX_LINE} characters.")
    return Sheet("", lambda: ([line] for line in lines), "mail", attachments=reader.attachments)


class _MailReader:
    def __init__(self, name: str, encoding: str | None) -> None:
        self.attachments: list[str] = []
        self._name = name
        self._encoding = encoding

    def body(self, part: Message, depth: int) -> list[str]:
        """Returns the lines of a MIME part, and names all that is not read as an attachment."""
        if depth > _MAX_DEPTH:
            raise ConfiguratorError(f"{self._name} has parts inside parts, past the limit of {_MAX_DEPTH} deep.")
        kind = part.get_content_type()
        if part.get_content_maintype() == "multipart":
            self._require_sound(part)
            children = [child for child in part.get_payload() if isinstance(child, Message)]
            bodies = [self.body(child, depth + 1) for child in children]
            if kind == "multipart/alternative":
                return _best_alternative(children, bodies)
            return [line for body in bodies for line in body]
        is_attached = part.get_content_disposition() == "attachment" or (depth and part.get_filename())
        if is_attached or kind not in ("text/plain", "text/html"):
            self.attachments.append(self._attachment_name(part))
            return []
        return self._text_lines(part)

    def header_text(self, header: str | email.header.Header) -> str:
        try:
            pieces = email.header.decode_header(header)
        except email.errors.HeaderParseError:
            pieces = [(str(header), None)]
        texts = (piece if isinstance(piece, str) else self._decode(piece, charset) for piece, charset in pieces)
        return " ".join("".join(texts).split())

    def _attachment_name(self, part: Message) -> str:
        if file := part.get_filename():
            return self.header_text(file)
        if part.get_content_type() == "message/rfc822":
            subjects = (each["Subject"] for each in part.walk() if each is not part)
            return f'the mail "{self.header_text(next(subjects, None) or "")}"'
        return f"a part of the type {self.header_text(part.get_content_type())}"

    def _text_lines(self, part: Message) -> list[str]:
        transfer = str(part.get("Content-Transfer-Encoding", "")).strip().lower()
        if transfer not in _TRANSFER_ENCODINGS:
            raise ValueError(f"its text is packed as {transfer}")
        # The standard library decodes nothing if a space follows the name.
        del part["Content-Transfer-Encoding"]
        part["Content-Transfer-Encoding"] = transfer
        data = part.get_payload(decode=True)
        assert isinstance(data, bytes)
        self._require_sound(part)
        if part.get_content_subtype() == "html":
            return html_lines(self._decode(data, part.get_content_charset() or declared_charset(data)))
        text = self._decode(data, part.get_content_charset())
        lines = _LINE_END.split(text.rstrip("\r\n"))
        if str(part.get_param("format")).lower() == "flowed":
            return list(_unflow(lines, deletes_space=str(part.get_param("delsp")).lower() == "yes"))
        return lines

    def _decode(self, data: bytes, charset: str | None) -> str:
        # Text in a charset of seven bits would pass for UTF-8.
        certain = charset if _SEVEN_BIT_CHARSET.fullmatch(charset or "") else None
        return decode_as(data, self._name, self._encoding or certain, charset)[0]

    def _require_sound(self, part: Message) -> None:
        """Refuses what the standard library has read by guessing, since lines may be missing from it."""
        if any(not isinstance(defect, _HARMLESS_DEFECT) for defect in part.defects):
            raise ConfiguratorError(
                f"{self._name} is a mail that is damaged or cut off. Save it again, or copy its text."
            )


def _best_alternative(parts: list[Message], bodies: list[list[str]]) -> list[str]:
    """Prefers the plain text, unless it is empty or another version shows what is struck out."""

    def merit(at: int) -> tuple[bool, ...]:
        has_strike = any(cell_details(line).struck for line in bodies[at])
        return has_strike, any(map(str.strip, bodies[at])), parts[at].get_content_type() == "text/plain"

    return bodies[max(range(len(parts)), key=merit)] if parts else []


def _unflow(lines: list[str], deletes_space: bool) -> Iterator[str]:
    """Joins the lines of `format=flowed` text as RFC 3676 says: one that ends in a space goes on in the next."""
    pending, pending_depth = "", 0
    for line in lines:
        depth = len(line) - len(line.lstrip(">"))
        text = line[depth:].removeprefix(" ")
        if pending and (depth != pending_depth or text == "-- "):
            yield QUOTE_MARK * pending_depth + pending
            pending = ""
        if text.endswith(" ") and text != "-- ":
            pending, pending_depth = pending + (text[:-1] if deletes_space else text), depth
        else:
            yield QUOTE_MARK * depth + pending + text
            pending = ""
    if pending:
        yield QUOTE_MARK * pending_depth + pending
