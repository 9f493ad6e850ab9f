"""Tells of the files whose letters may have been misread, since they are not Unicode."""

import io
from collections.abc import Iterable, Iterator

from configurator.errors import Finding, Place
from configurator.files.code_pages import WESTERN
from configurator.files.roots import Files, is_picture
from configurator.files.sheets.formats import OLE, ZIP
from configurator.files.text import likeliest_encoding
from configurator.wording import series


def encoding_findings(files: Files, names: Iterable[str]) -> Iterator[Finding]:
    for name in files.keys() & names:
        if is_picture(name) or files[name].isascii() or files[name].startswith((ZIP, OLE)):
            continue
        guess = likeliest_encoding(io.BytesIO(files[name]))
        if not guess.rivals:
            continue
        place = Place(name, files[name].count(b"\n", 0, files[name].find(guess.word)) + 1)
        message = f"The file's encoding is not certain: one of its words may be {series(guess.readings, 'or')}."
        hint = "Save it as UTF-8. Excel calls that CSV UTF-8."
        # Where the western reading is the likeliest, it is good enough to work with.
        yield Finding("warning" if guess.page == WESTERN else "error", "encoding", message, place, hint)
