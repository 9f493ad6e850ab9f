"""Keeps an edited file in the encoding in which it was published, and explains why where that is not possible."""

import codecs

from configurator.files.edits import Edit
from configurator.files.roots import is_text
from configurator.files.text import FileEncoding, decode, encode_like, encoding_of
from configurator.wording import series

_MOST_CHARACTERS_NAMED = 5


def in_published_encoding(name: str, edit: Edit) -> Edit:
    """The published file is the model, so that a character that is typed and taken out again leaves no trace."""
    if edit.before is None or edit.after is None or not is_text(name):
        return edit
    text = decode(edit.after)
    if text == decode(edit.before):
        return Edit(edit.before, edit.before)
    data = encode_like(text, edit.before)
    needs_mark = _is_plain_excel_csv(name, edit.before) and not data.isascii()
    return Edit(edit.before, codecs.BOM_UTF8 + data if needs_mark else data)


def _is_plain_excel_csv(name: str, data: bytes) -> bool:
    """Nothing tells such a file's encoding, and Excel would take unmarked UTF-8 for its own code page."""
    return name.lower().endswith(".csv") and data.isascii() and b"\r\n" in data


def encoding_note(name: str, edit: Edit) -> str | None:
    """Says how and why the edit changes the file's encoding, if it does."""
    if edit.before is None or edit.after is None or not is_text(name) or edit.after.isascii():
        return None
    old, new = encoding_of(edit.before), encoding_of(edit.after)
    if old == new:
        return None
    change = f"The file's encoding changes from {'ASCII' if edit.before.isascii() else _title(old)} to {_title(new)}"
    if _is_plain_excel_csv(name, edit.before) and new.mark:
        return f"{change}, so that Excel reads its special characters."
    text = decode(edit.after)
    lacking = [f'"{each}"' for each in dict.fromkeys(text) if not each.encode(old.codec, "ignore")]
    if lacking:
        return f"{change}, because {old.codec} has no {series(lacking[:_MOST_CHARACTERS_NAMED], 'or')}."
    if encode_like(text, edit.before) == edit.after:
        return f"{change}, because the new text would be mistaken for another encoding in {old.codec}."
    return f"{change}."


def _title(encoding: FileEncoding) -> str:
    name = encoding.codec.upper() if encoding.codec.startswith("utf") else encoding.codec
    return f"{name} with a byte-order mark" if encoding.mark else name
