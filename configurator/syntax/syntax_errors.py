"""Turns lark's syntax errors into messages. Heuristics for common mistakes are tried before a general message."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from lark import Token, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from configurator.errors import Mistake
from configurator.syntax.source import Span
from configurator.wording import series

STATEMENTS = {
    "language": "language 1.1",
    "family": 'family doors "Interior doors"',
    "use": 'use "common/limits.rules"',
    "unit": "unit pieces",
    "table": 'table limits from "doors.yaml"',
    "option": 'option width "Width": 600 to 900 mm step 50 mm',
    "let": "let area = width * height",
    "rule": 'rule narrow-glass "Glass doors are 800 mm wide at most" when leaf is glass require width <= 800 mm',
    "code": 'code "D-{leaf}-{width}"',
    "accept": 'accept "Door" for "D"',
    "article number": 'article number = articles[size].number without one valid also old "Old number"',
    "for each": "for each side in 1, 2",
    "end": "end",
    "part": 'part hinge "Hinge": 2 of hinges with size = hinge_size',
    "successor": "successor new-doors with width, leaf = oak",
    "fact": 'fact weight "Weight" in kg = area * density',
    "chart": 'chart "Weight over width" of weight over width',
    "input": 'input opening "Wall opening": number in mm',
    "check": 'check fits "The door fits the opening" require width <= opening',
    "match": "match width to opening",
    "select": "select one for each leaf ranked by weight",
    "keep": "keep at least load",
    "describe": 'describe leaf: "What the door is made of." picture "leaf.png" group "Material"',
    "ask first": "ask first fireproof",
    "example": 'example "D-oak-800" is valid',
}
"""Maps the first words of each statement to a complete example."""

_FREE_TEXT = 'option tag "Tag": free text of 1 to 12 characters from "A" to "Z", "0" to "9", "-"'
_DECLARING = ("option", "input", "let", "fact", "table")
_FOREIGN_SIGNS = {
    "=>": ">=",
    "=<": "<=",
    "==": "=",
    "<>": "!=",
    "&&": "and",
    "||": "or",
    "&": "and",
    "**": "^",
    "×": "*",
    "·": "*",
    "÷": "/",
    "–": "-",
    "—": "-",
    "−": "-",
    ";": ",",
    "//": "#",
}
_FOREIGN_QUOTES = re.compile("[“”„‟‘’«»']")
_TERMINALS_IN_WORDS = {
    "NAME": "a name",
    "SLUG": "a name",
    "NUMBER": "a number",
    "DATE": "a day such as 2027-01-31",
    "STRING": "text in quotes",
    "COLON": "a colon",
    "EQUAL": "an equals sign",
    "RPAR": "a closing bracket )",
    "RSQB": "a closing bracket ]",
    "LPAR": "an opening bracket (",
}
_OTHER_TERMINALS = {
    "UNIT",
    "FRACTION",
    "COMPARE",
    "PLUS",
    "MINUS",
    "TIMES",
    "DIVIDED",
    "COMMA",
    "DOT",
    "LSQB",
    "CIRCUMFLEX",
}
_AT_LINE_START = frozenset([*map(str.upper, STATEMENTS), "REQUIRE", "FORBID", "SOURCE", "WHEN"])
_LONGEST_WORD = 60
_MIN_SIMILARITY = 0.75
_MOST_CHOICES_NAMED = 4


class _ConsumedToken(NamedTuple):
    terminal: str
    text: str
    start: int


class _ParseFailure(NamedTuple):
    """The position at which the parser failed, with what it had read and what it expected."""

    span: Span
    at: int
    word: str
    """The word at that position. It is empty at the end of the text."""
    is_at_end: bool
    expected: frozenset[str]
    before: list[_ConsumedToken]

    @property
    def keywords(self) -> list[str]:
        """The keywords that the parser would have accepted."""
        names = self.expected - _TERMINALS_IN_WORDS.keys() - _OTHER_TERMINALS
        return sorted(name.lower() for name in names if name.isalpha())

    @property
    def statement(self) -> str | None:
        """The key in `STATEMENTS` of the statement that was being read."""
        first_word = self.before[0].text if self.before else ""
        return next((start for start in STATEMENTS if start.split()[0] == first_word), None)

    def mistake(self, start: int, width: int, message: str, hint: str) -> Mistake:
        return Mistake("syntax", message, self.span.file.place(start, start + width), hint)


def explain(span: Span, error: UnexpectedInput, read: list[Token], example: str = "") -> Mistake:
    """`read` holds the tokens up to the error, at positions that count from the start of the span."""
    failure = _locate_failure(span, error, read)
    if mistake := _wrong_quote(failure) or _foreign_sign(failure):
        return mistake
    failure = _rewind_false_unit(failure)
    mistake = (
        _unfinished_part(failure)
        or _misspelt_keyword(failure)
        or _in_instead_of_one_of(failure)
        or _word_with_signs(failure)
    )
    return mistake or _out_of_place(failure, example)


def _locate_failure(span: Span, error: UnexpectedInput, read: list[Token]) -> _ParseFailure:
    is_at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    if is_at_end:
        at, word = span.start + (read[-1].end_pos or 0), ""
    else:
        at = span.start + (error.pos_in_stream or 0)
        words = re.findall(r"\w+|\S", span.file.text[at : min(span.end, at + _LONGEST_WORD)])
        word = words[0] if words else ""
    taken = [_ConsumedToken(token.type, str(token), span.start + (token.start_pos or 0)) for token in read]
    return _ParseFailure(span, at, word, is_at_end, _expected(error), [each for each in taken if each.start < at])


def _expected(error: UnexpectedInput) -> frozenset[str]:
    if isinstance(error, UnexpectedToken):
        return frozenset(error.expected)
    if isinstance(error, UnexpectedCharacters):
        return frozenset(error.allowed or ())
    return frozenset()


def _wrong_quote(failure: _ParseFailure) -> Mistake | None:
    place = failure.span.file.place(failure.at, failure.at)
    line_start = failure.at - place.column + 1
    outside_texts = re.sub(r'"(?:\\.|[^"\\])*"|#.*', lambda match: " " * len(match[0]), place.text)
    if quote := _FOREIGN_QUOTES.search(outside_texts):
        hint = 'Use straight double quotes ("). Word processors replace them as you type.'
        return failure.mistake(line_start + quote.start(), 1, f"The quote {quote[0]} cannot start or end a text.", hint)
    if '"' in outside_texts:
        message = "A text on this line lacks one of its quotes."
        hint = 'Text starts and ends with " on the same line.'
        return failure.mistake(line_start + outside_texts.index('"'), 1, message, hint)
    return None


def _foreign_sign(failure: _ParseFailure) -> Mistake | None:
    if failure.is_at_end:
        return None
    for sign, ours in _FOREIGN_SIGNS.items():
        found = failure.span.file.text.find(sign, max(0, failure.at - len(sign) + 1), failure.at + len(sign))
        if found >= 0:
            return failure.mistake(found, len(sign), f"The language has no {sign}.", f"Write {ours} instead.")
    return None


def _rewind_false_unit(failure: _ParseFailure) -> _ParseFailure:
    """Steps back one word if a misspelt keyword after a number was taken for the number's unit."""
    if not failure.before:
        return failure
    *earlier, last = failure.before
    place = failure.span.file.place(last.start, last.start)
    starts_line = not place.text[: place.column - 1].strip()
    if last.terminal == "UNIT" and starts_line:
        return _ParseFailure(failure.span, last.start, last.text, False, _AT_LINE_START, earlier)
    return failure


def _misspelt_keyword(failure: _ParseFailure) -> Mistake | None:
    near = get_close_matches(failure.word.lower(), failure.keywords, n=1, cutoff=_MIN_SIMILARITY)
    if not near:
        return None
    message = f'The word "{failure.word}" is not understood here.'
    return failure.mistake(failure.at, len(failure.word), message, f"Did you mean {near[0]}?")


def _unfinished_part(failure: _ParseFailure) -> Mistake | None:
    """Explains a stray `part`, which starts a statement only if a name, a label and a colon follow."""
    if failure.word != "part" or failure.before:
        return None
    message = "A part needs a name, a label in quotes and a colon."
    return failure.mistake(
        failure.at, len(failure.word), message, f"A complete one looks like this: {STATEMENTS['part']}"
    )


def _in_instead_of_one_of(failure: _ParseFailure) -> Mistake | None:
    if failure.word != "in" or not failure.before or failure.before[-1].terminal != "NAME":
        return None
    hint = f"Write {failure.before[-1].text} is one of (a, b, c)."
    return failure.mistake(failure.at, len(failure.word), "A list is tested with other words.", hint)


def _word_with_signs(failure: _ParseFailure) -> Mistake | None:
    """Explains a name or value such as `14-32`, of which the parser took only the start."""
    if failure.statement not in _DECLARING:
        return None
    word = re.compile(r"[\w.-]*").match(failure.span.file.text, failure.before[-1].start)
    if not word or word.end() <= failure.at:
        return None
    hint = f'Put a value in quotes: "{word[0]}". In a name, write _ for -.'
    return failure.mistake(word.start(), len(word[0]), f"{word[0]} is not one word.", hint)


def _out_of_place(failure: _ParseFailure, example: str) -> Mistake:
    hint = example or _example_hint(failure)
    due = _describe_expected(failure)
    ending = f": {due}." if due else "."
    if failure.is_at_end:
        last = failure.before[-1]
        return failure.mistake(last.start, len(last.text), f"The statement stops too early{ending}", hint)
    return failure.mistake(failure.at, len(failure.word), f'"{failure.word}" cannot stand here{ending}', hint)


def _example_hint(failure: _ParseFailure) -> str:
    if any(token.terminal == "_FREE" for token in failure.before):
        return f"A complete one looks like this: {_FREE_TEXT}"
    if failure.statement:
        return f"A complete one looks like this: {STATEMENTS[failure.statement]}"
    return f"A statement starts with {series(STATEMENTS, 'or', most=len(STATEMENTS))}. A comment starts with #."


def _describe_expected(failure: _ParseFailure) -> str:
    """Says what should come next. The text is empty if there are too many possibilities to be of help."""
    expected = failure.expected
    could_end_here = "RULE" in expected
    if {"NAME", "NUMBER"} <= expected:
        return "a value or a name should come next"
    if "RPAR" in expected and not could_end_here:
        return "a closing bracket ) may be missing"
    if "REQUIRE" in expected and not could_end_here and failure.statement == "rule":
        return "a rule goes on with require, forbid, on request when, or note when"
    in_words = [_TERMINALS_IN_WORDS[name] for name in sorted(expected) if name in _TERMINALS_IN_WORDS]
    choices = list(dict.fromkeys(in_words + failure.keywords))
    if 0 < len(choices) <= _MOST_CHOICES_NAMED:
        return f"{series(choices, 'or')} should come next"
    return ""
