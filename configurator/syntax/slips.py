"""Explains a syntax error by the slip that most likely caused it."""

import re
from difflib import get_close_matches

from lark import Token, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from configurator.errors import Mistake
from configurator.syntax.nodes import SourceText
from configurator.wording import series

STATEMENTS = {
    "language": "language 1",
    "family": 'family doors "Interior doors"',
    "use": 'use "common/limits.rules"',
    "unit": "unit pieces",
    "table": 'table limits from "doors.yaml"',
    "option": 'option width "Width": 600 to 900 mm step 50 mm',
    "let": "let area = width * height",
    "rule": 'rule narrow-glass "Glass doors are 800 mm wide at most" when leaf is glass require width <= 800 mm',
    "code": 'code "D-{leaf}-{width}"',
    "accept": 'accept "Door" for "D"',
    r"for each": "for each side in 1, 2",
    "end": "end",
    "fact": 'fact weight "Weight" in kg = area * density',
    "chart": 'chart "Weight over width" of weight over width',
    "input": 'input opening "Wall opening": number in mm',
    "check": 'check fits "The door fits the opening" require width <= opening',
    "match": "match width to opening",
    "select": "select one for each leaf ranked by weight",
    "example": 'example "D-oak-800" is valid',
}
_SIGNS = {"=>": ">=", "=<": "<=", "==": "=", "<>": "!=", "&&": "and", "||": "or", "&": "and", "**": "^"}
_SIGNS |= {"×": "*", "·": "*", "÷": "/", "–": "-", "—": "-", "−": "-", ";": ",", "//": "#"}
_PLAIN = {
    "NAME": "a name",
    "SLUG": "a name",
    "NUMBER": "a number",
    "STRING": "text in quotes",
    "COLON": "a colon",
    "EQUAL": "an equals sign",
    "RPAR": "a closing bracket )",
    "RSQB": "a closing bracket ]",
    "LPAR": "an opening bracket (",
}
_QUOTES = "“”„‟‘’«»'"


def explain(file: SourceText, start: int, end: int, error: UnexpectedInput, read: list[Token]) -> Mistake:
    """`read` holds the tokens up to the error, at positions that count from `start`."""
    text = file.text
    expected = set(error.expected if isinstance(error, UnexpectedToken) else ())
    if isinstance(error, UnexpectedCharacters):
        expected = set(error.allowed or ())
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    at = start + ((read[-1].end_pos or 0) if at_end else (error.pos_in_stream or 0))
    before = [token for token in read if start + (token.start_pos or 0) < at]
    line_start = text.rfind("\n", 0, at) + 1
    line = file.place(at, at).text

    def slip(where: int, width: int, message: str, hint: str) -> Mistake:
        return Mistake("syntax", message, file.place(where, where + width), hint)

    outside = re.sub(r'"(?:\\.|[^"\\])*"|#.*', lambda match: " " * len(match[0]), line)
    if quote := re.search(f"[{_QUOTES}]", outside):
        hint = 'Use straight double quotes ("). Word processors replace them as you type.'
        return slip(line_start + quote.start(), 1, f"The quote {quote[0]} cannot start or end a text.", hint)
    if '"' in outside:
        message = "A text on this line lacks one of its quotes."
        return slip(line_start + outside.index('"'), 1, message, 'Text starts and ends with " on the same line.')
    for sign, right in _SIGNS.items():
        if not at_end and (found := text.find(sign, max(0, at - len(sign) + 1), at + len(sign))) >= 0:
            return slip(found, len(sign), f"The language has no {sign}.", f"Write {right} instead.")

    word = "" if at_end else next(iter(re.findall(r"\w+|\S", text[at : min(end, at + 60)])), "")
    # A misspelt keyword after a number is taken for its unit, so the parser stumbles one word late.
    if before and before[-1].type == "UNIT" and _starts_line(text, start + (before[-1].start_pos or 0)):
        at, word = start + (before[-1].start_pos or 0), str(before.pop())
        expected, at_end = {*map(str.upper, STATEMENTS), "REQUIRE", "FORBID", "SOURCE", "WHEN"}, False
    keywords = sorted(name.lower() for name in expected if name.isalpha() and _is_keyword(name))
    if near := get_close_matches(word.lower(), keywords, n=1, cutoff=0.75):
        return slip(at, len(word), f'The word "{word}" is not understood here.', f"Did you mean {near[0]}?")
    if word == "in" and before and before[-1].type == "NAME":
        return slip(at, 2, "A list is tested with other words.", f"Write {before[-1]} is one of (a, b, c).")
    statement = next((form for key, form in STATEMENTS.items() if before and key.split()[0] == before[0]), "")
    glued = re.compile(r"[\w.-]*").match(text, start + (before[-1].start_pos or 0)) if before else None
    if glued and glued.end() > at and statement.startswith(("option", "input", "let", "fact", "table")):
        hint = f'Put a value in quotes: "{glued[0]}". In a name, write _ for -.'
        return slip(glued.start(), len(glued[0]), f"{glued[0]} is not one word.", hint)

    hint = f"A complete one looks like this: {statement}"
    if not statement:
        hint = f"A statement starts with {series(STATEMENTS, 'or', most=30)}. A comment starts with #."
    wanted = _wanted(expected, keywords, statement)
    if at_end:
        last = before[-1]
        return slip(at - len(last), len(last), f"The statement stops too early{wanted}.", hint)
    return slip(at, len(word), f'"{word}" cannot stand here{wanted}.', hint)


def _is_keyword(name: str) -> bool:
    return name not in {*_PLAIN, "UNIT", "COMPARE", "PLUS", "MINUS", "TIMES", "DIVIDED"} | {
        *("COMMA", "DOT", "LSQB", "CIRCUMFLEX")
    }


def _starts_line(text: str, position: int) -> bool:
    return not text[text.rfind("\n", 0, position) + 1 : position].strip()


def _wanted(expected: set[str], keywords: list[str], statement: str) -> str:
    if {"NAME", "NUMBER"} <= expected:
        return ": a value or a name should come next"
    if "RPAR" in expected and "RULE" not in expected:
        return ": a closing bracket ) may be missing"
    if "REQUIRE" in expected and "RULE" not in expected and statement.startswith("rule"):
        return ": a rule goes on with require, forbid, on request when, or note when"
    choices = list(dict.fromkeys([_PLAIN[name] for name in sorted(expected) if name in _PLAIN] + keywords))
    return f": {series(choices, 'or')} should come next" if 0 < len(choices) <= 4 else ""
