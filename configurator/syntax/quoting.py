"""Writes a user's text into a rule file so that it is read back as that text."""

import re


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def plain_text(text: str) -> str:
    """Keeps a user's braces from being taken for names to fill in."""
    return text.replace("{", "{{").replace("}", "}}")
