"""Prepares the lines of a mail: finds their codes, rejoins a code that was wrapped, and marks the quoted history."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from configurator.orders.lists import harmless, quantities
from configurator.orders.lists.spans import CodeSpan, Likeness
from configurator.orders.lists.spotting import JOINER, CodeSpotter
from configurator.results import ORDERABLE

LINES_AT_A_TIME = 5000
"""A longer text is read in parts, and a remark reaches only the orders of its own part."""
MAIL_HEADER = re.compile(r"(?i)(?:from|to|cc|date|sent|subject|von|an|gesendet|datum|betreff|de|à|objet|envoyé) ?:")
_QUOTED = re.compile(r"\s*>")
_FORWARD_MARK = re.compile(
    r"(?i)\s*(?:[-_]{2}.*(?:origin|ursprüng|forward|weitergeleit|transf[eé]r|oorspronk).*[-_]{2}"
    r"|begin forwarded.*:)\W*"
)
_ATTRIBUTION = re.compile(r"(?i)\b(?:wrote|schrieb|a écrit|escribió|ha scritto|schreef|napisał)\b.*:\s*$")
_LABEL = re.compile(r"\W?[^\W\d]+(?: [^\W\d]+)? ?[:：]")
_SENDER = re.compile(r"(?i)\W?(?:from|von|de|da|van|od|från|fra) ?:|(?!\W?(?:e-?)?mail|\W?[ck]onta[ck]t).*@")
_HEADER_LINES = 3
_LONGEST_MARK = 120


@dataclass
class MailLine:
    number: int
    cells: list[str]
    text: str
    spots: tuple[CodeSpan, ...]
    is_history: bool = False
    is_continuation: bool = False
    """Its text has been moved to the line above."""

    def text_of(self, spot: CodeSpan) -> str:
        return self.text[spot.start : spot.end]

    @property
    def indent(self) -> int:
        return len(self.text) - len(self.text.lstrip("> \t"))


def in_parts(lines: Iterable[MailLine], spotter: CodeSpotter) -> Iterator[list[MailLine]]:
    lines = iter(lines)
    is_history = False
    while part := list(islice(lines, LINES_AT_A_TIME)):
        is_history = _mark_history(part, is_history)
        for line, below in zip(part[-2::-1], part[:0:-1], strict=True):
            if line.is_history == below.is_history:
                _unwrap(line, below, spotter)
        yield part


def _mark_history(lines: Sequence[MailLine], is_history: bool) -> bool:
    """History is what is quoted with `>`, and all below the head of an earlier mail. Tells whether that has begun."""
    filled = [line for line in lines if line.text.strip()]
    has_begun = False
    for at, line in enumerate(filled):
        following = [each.text for each in filled[at + 1 : at + _HEADER_LINES]]
        leads_to_a_quote = line.text.rstrip().endswith(":") and any(map(_QUOTED.match, following[:1]))
        is_attribution = not line.spots and _ATTRIBUTION.search(line.text) is not None
        is_header = _SENDER.match(line.text) and sum(bool(_LABEL.match(each)) for each in [line.text, *following]) > 2
        if (
            _FORWARD_MARK.fullmatch(line.text[:_LONGEST_MARK])
            or (is_header and has_begun)
            or (is_attribution and not leads_to_a_quote)
        ):
            is_history = True
        line.is_history = is_history or is_attribution or _QUOTED.match(line.text) is not None
        has_begun = has_begun or not _LABEL.match(line.text)
    return is_history


def _unwrap(line: MailLine, below: MailLine, spotter: CodeSpotter) -> None:
    """Moves the line below up if a code runs on into it. The longest code wins, as within a line."""
    head, tail = line.text.rstrip(), below.text.lstrip("> \t")
    if not tail or not head or head.endswith((":", ",", "!", "?")) or tail[0] in "*•(" or tail.startswith("- "):
        return
    is_open = JOINER.fullmatch(head[-1]) or JOINER.fullmatch(tail[0])
    last = line.spots[-1] if line.spots and not re.search(r"\w", head[line.spots[-1].end :]) else None
    first = below.spots[0] if below.spots and below.spots[0].start == below.indent else None
    is_whole = last is not None and last.likeness is Likeness.WHOLE
    word = tail.split()[0]
    is_prose = not word.isupper() and word[0].isalpha() and len(word) > 1 and not harmless.doubtful_words(word)
    begins_anew = is_prose or (first and first.likeness is Likeness.WHOLE) or quantities.find_leading(tail)
    if not is_open and (begins_anew or (is_whole and tail.strip().isdigit()) or not _may_end_in_a_code(head, last)):
        return
    for joint in (" ", ""):
        spots = spotter.spots(text := f"{head}{joint}{tail}")
        across = [text[each.start : each.end] for each in spots if each.start < len(head) < each.end - len(joint)]
        if across and (is_open or spotter.judged(across[0]).verdict.status in ORDERABLE):
            line.text, line.spots = text, spots
            below.text, below.spots, below.is_continuation = "", (), True
            return


def _may_end_in_a_code(head: str, last: CodeSpan | None) -> bool:
    word = head.split()[-1]
    return last is not None or word.isupper() or word[-1].isdigit()


def is_like_a_mail(lines: Sequence[str], spotter: CodeSpotter) -> bool:
    """A mail has a greeting, a closing or a header, or a code in the middle of a sentence."""
    for line in map(str.strip, lines):
        if harmless.GREETING.fullmatch(line) or harmless.CLOSING.fullmatch(line) or MAIL_HEADER.match(line):
            return True
        spots = [spot for spot in spotter.spots(line) if spot.likeness is Likeness.WHOLE]
        words = f"{line[: spots[0].start]} {line[spots[-1].end :]}".split() if spots else []
        if not re.search(r"[\t;|]|  ", line) and sum(word.isalpha() and not word[0].isupper() for word in words) > 1:
            return True
    return False
