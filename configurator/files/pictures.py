"""Tells what kind of picture a file is, by its content."""

import re

MAX_PICTURE_MEGABYTES = 5
_SIGNATURES = {
    "image/png": re.compile(rb"\x89PNG\r\n\x1a\n"),
    "image/jpeg": re.compile(rb"\xff\xd8\xff"),
    "image/gif": re.compile(rb"GIF8[79]a"),
    "image/webp": re.compile(rb"RIFF....WEBP", re.DOTALL),
}
_SVG = "image/svg+xml"
MEDIA_TYPES = (*_SIGNATURES, _SVG)


def media_type(data: bytes) -> str | None:
    """Returns `None` unless the picture has a format that every browser shows."""
    found = next((kind for kind, start in _SIGNATURES.items() if start.match(data)), None)
    return found or (_SVG if _is_svg(data) else None)


def _is_svg(data: bytes) -> bool:
    from xml.parsers import expat

    elements: list[str] = []
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = lambda name, _: elements.append(name)
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, ValueError, LookupError):
        return False
    return elements[0] == "http://www.w3.org/2000/svg svg"
