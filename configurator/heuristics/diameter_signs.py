"""A diameter sign before a number says nothing, and comes in many look-alike forms."""

import re

PLAIN = "ø"
SIGNS = "Øø⌀∅"
LOOK_ALIKES = "ΦφϕɸФф"
"""People type these Greek and Cyrillic letters in a code for want of the sign."""
GARBLED = re.compile("Ã˜|Ã¸|Ã\x98")
"""This matches the sign's UTF-8 bytes when they were decoded with a Windows code page."""
_BEFORE_NUMBER = re.compile(r"[Øø]d? ?[0-9]")


def without_sign(text: str) -> str:
    return text.lstrip(f"{SIGNS} ")


def count_diameters(text: str) -> int:
    """Few other letters stand before a number, so the sign tells the old code pages apart."""
    return len(_BEFORE_NUMBER.findall(text))
