"""Parses the code of a number format, such as `[=0]"-";#,##0.00 "€"`, by the grammar of ECMA-376, 18.8.31.

A code has up to four sections, parted by semicolons: three for numbers and one for texts. A section may open with a
condition. It then has places for digits, with fixed text before, between and after them.
"""

import operator
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r'(?is)"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[-+](?=[0#?])|.')
_CONDITION = re.compile(r"\[(<=|>=|<>|[<>=]) *([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?) *\]")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_COMPARISONS["<>"] = operator.ne
_CURRENCY = re.compile(r"\[\$([^-\]]*)(?:-[\w-]+)?\]")
_COLOUR = re.compile(r"(?i)\[(?:black|blue|cyan|green|magenta|red|white|yellow|color ?[0-9]+)\]")

# These match a section's shape, which has one character for each token. An apostrophe stands for any fixed text.
_BEFORE = r"(?P<before>[^0#?@Edmyhs]*?)"
_AFTER = r"(?P<after>[^0#?@E]*)"
_DECIMAL = re.compile(
    rf"{_BEFORE}(?=\.?[0#?])(?P<whole>(?:[^.@E]*[0#?])?)(?:\.(?P<decimals>(?: *[0#?])*))?(?P<scale>,*)"
    rf"(?P<exponent>E[0#?]+)?{_AFTER}"
)
_FRACTION = re.compile(
    rf"{_BEFORE}(?:[0#?][0#?,]*(?P<gap>[^0#?@E.,/]+))?[0#?]+ */ *(?P<denominator>[0#?]+|[1-9][0-9]{{0,8}}){_AFTER}"
)


class FormatCondition(NamedTuple):
    comparison: str
    limit: Decimal = Decimal(0)

    def holds(self, amount: Decimal) -> bool:
        return bool(_COMPARISONS[self.comparison](amount, self.limit))


class FractionLayout(NamedTuple):
    gap: str
    """The text between the whole number and the fraction."""
    denominator: int
    """This is the largest denominator, unless it is fixed."""
    is_fixed: bool


class FormatSection(NamedTuple):
    condition: FormatCondition | None = None
    before: str = ""
    after: str = ""
    whole: tuple[str, ...] = ()
    """The tokens before the point: places for digits, and any fixed text between them."""
    decimals: int = 0
    """The number of decimals that are always written."""
    scale: int = 0
    """The power of ten by which what is shown differs from what is stored."""
    fraction: FractionLayout | None = None
    has_digits: bool = True
    adds_digits: bool = False
    """Whether the fixed text looks like a part of the figure."""
    is_understood: bool = True


class FormatCode(NamedTuple):
    sections: list[FormatSection]
    """The first whose condition holds shows the number."""
    text_affixes: tuple[str, str] = ("", "")


@lru_cache(1024)
def parse_format(code: str) -> FormatCode:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    affixes = "", ""
    text = parts.pop() if "@" in parts[-1] or len(parts) == 4 else []
    if "@" in text:
        at = text.index("@")
        affixes = fixed_text(text[:at]).lstrip(), fixed_text(text[at + 1 :]).rstrip()
    if len(parts) > 3:
        return FormatCode([FormatSection(is_understood=False)], affixes)
    sections = [_parse_section(part) for part in parts]
    defaults = {2: [">="], 3: [">", "<"]}.get(len(sections), [])
    for at, comparison in enumerate(defaults):
        sections[at] = sections[at]._replace(condition=sections[at].condition or FormatCondition(comparison))
    return FormatCode(sections, affixes)


def _parse_section(tokens: list[str]) -> FormatSection:
    conditions = [FormatCondition(each[1], Decimal(each[2])) for each in map(_CONDITION.fullmatch, tokens) if each]
    tokens = [token for token in tokens if not (_CONDITION.fullmatch(token) or _COLOUR.fullmatch(token))]
    section = _parse_layout(tokens) if len(conditions) < 2 and not any(map(_is_unknown, tokens)) else None
    return (section or FormatSection(is_understood=False))._replace(condition=next(iter(conditions), None))


def _is_unknown(token: str) -> bool:
    return token == '"' or (token[0] == "[" and not _CURRENCY.fullmatch(token))


def _parse_layout(tokens: list[str]) -> FormatSection | None:
    """Returns `None` for a date, and for what the grammar does not allow."""
    shape = "".join(map(_shape, tokens))
    if not re.search("[0#?@dmyhs]", shape):
        return FormatSection(before=fixed_text(tokens).strip(), has_digits=False)
    match = _FRACTION.fullmatch(shape) or _DECIMAL.fullmatch(shape)
    # Spreadsheet programs disagree on whether a second percent sign, or one beside a currency, multiplies.
    if not match or ("%" in shape and (shape.count("%") > 1 or any(re.match(r"\[\$[^-]", each) for each in tokens))):
        return None

    def group(name: str) -> list[str]:
        return tokens[slice(*match.span(name))]

    before, after = fixed_text(group("before")).lstrip(), fixed_text(group("after")).rstrip()
    section = FormatSection(before=before, after=after, scale=2 * shape.count("%"))
    if match.re is _FRACTION:
        is_fixed = match["denominator"][0] not in "0#?"
        denominator = int(match["denominator"]) if is_fixed else 10 ** len(match["denominator"]) - 1
        return section._replace(fraction=FractionLayout(fixed_text(group("gap")) or " ", denominator, is_fixed))
    if re.search("[/%]", match["whole"]) or re.match("[^A-Za-z']*,", match["after"]):
        return None
    if match["exponent"]:
        return section
    whole = [token for token in group("whole") if token != ","]
    between = fixed_text([token for token in whole if token not in ("0", "#", "?")])
    return section._replace(
        whole=tuple(whole),
        adds_digits=bool(re.search("[0-9.,/]", between) or re.search("[0-9][.,/]?#|#[.,/]?[0-9]", f"{before}#{after}")),
        decimals=(match["decimals"] or "").replace(" ", "").rfind("0") + 1,
        scale=section.scale - 3 * len(match["scale"]),
    )


def _shape(token: str) -> str:
    if len(token) == 1:
        return token.lower() if token.isascii() else "'"
    return {"general": "#", "e+": "E", "e-": "E", "\\ ": " ", '" "': " "}.get(token.lower(), "'")


def fixed_text(tokens: list[str]) -> str:
    """Returns the text that tokens show as it is. Padding, colours and locales show nothing."""
    return "".join(map(_literal, tokens))


def _literal(token: str) -> str:
    if currency := _CURRENCY.fullmatch(token):
        return currency[1]
    if token[0] in '"\\':
        return token[1:-1] if token[0] == '"' else token[1:]
    return "" if token[0] in "_*[" or token.lower() == "general" else token
