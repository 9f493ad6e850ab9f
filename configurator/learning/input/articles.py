"""Turns the rows of a list into articles: one for each code, with the rows that cannot be one set aside."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from configurator.codes.normalise import normalise
from configurator.files.sheets.cells import TRUNCATION_MARK, Cell, column_letters
from configurator.learning.input.reading import ArticleList, ListRow
from configurator.learning.input.roles import Roles, name_column
from configurator.learning.report import RowNote
from configurator.orders.lists.code_cells import filled
from configurator.tables.cells import DASHES

LONGEST_CODE = 200
_INVISIBLE = re.compile("[\x00-\x1f\x7f-\x9f\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_FROM_FULL_WIDTH = {point + 0xFEE0: point for point in range(0x21, 0x7F)}
_DASH = re.compile("[\u2010-\u2015\u2212]")
_DAMAGED_NUMBER = re.compile(r"[0-9][.,][0-9]+E\+[0-9]{2}")
_PIECE = re.compile(r"[^\W\d_]+|.")
_USUAL = 0.95


class ListedArticle(NamedTuple):
    row: int
    code: str
    cells: list[str]
    """There is one for each heading, with its spaces tidied. A dash is empty."""


class Ledger:
    """Collects what the report says about single rows."""

    def __init__(self) -> None:
        self.set_aside: list[RowNote] = []
        self.slips: list[RowNote] = []

    def sets_aside(self, article: ListedArticle, reason: str) -> None:
        self.set_aside.append(RowNote(article.row, article.code[:LONGEST_CODE], reason))

    def notices(self, article: ListedArticle, slip: str) -> None:
        self.slips.append(RowNote(article.row, article.code, slip))


def tidy(cell: str) -> str:
    """A workbook's number stays the same object, since its value and format are needed later."""
    if type(cell) is Cell and cell.value is not None:
        return cell
    text = " ".join(cell.split())
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).translate(_FROM_FULL_WIDTH).strip()
    return "" if text in DASHES else text


def take_articles(listed: ArticleList, roles: Roles, ledger: Ledger) -> list[ListedArticle]:
    """Returns the rows that have a readable code. A code may still stand several times."""
    width = len(listed.headings)
    numbers = [roles.code, *roles.other_numbers, *([] if roles.article_number is None else [roles.article_number])]
    articles = []
    for row in listed.rows:
        cells = [*map(tidy, row.cells[:width]), *[""] * (width - len(row.cells))]
        # An article without a type code goes by its number.
        code = cells[roles.code] or ("" if roles.article_number is None else cells[roles.article_number])
        article = ListedArticle(row.number, _DASH.sub("-", code), cells)
        reasons = (*_cell_faults(row, [*numbers, *roles.described], width), *_code_faults(article, numbers))
        if reasons:
            ledger.sets_aside(article, reasons[0])
        else:
            articles.append(article)
    return _with_usual_capitals(_without_captions(articles, ledger), ledger)


def _cell_faults(row: ListRow, used: list[int], width: int) -> Iterator[str]:
    if filled(row.cells[width:]):
        yield "It has more cells than the list has columns, so they may have shifted."
    for at in used:
        cell = row.cells[at] if at < len(row.cells) else ""
        if type(cell) is Cell and cell.fault:
            yield f"Cell {column_letters(at + 1)}{row.number} {cell.fault}."
        if type(cell) is Cell and cell.struck:
            yield f"Cell {column_letters(at + 1)}{row.number} has text that is struck out."
        if cell.endswith(TRUNCATION_MARK):
            yield "It is too long to read."


def _code_faults(article: ListedArticle, numbers: list[int]) -> Iterator[str]:
    if not article.code:
        yield "It has no code."
    if len(article.code) > LONGEST_CODE:
        yield f"Its code is longer than the limit of {LONGEST_CODE} characters."
    if not article.code.isprintable():
        yield "Its code holds a character that cannot be printed."
    for at in numbers:
        if _DAMAGED_NUMBER.fullmatch(article.cells[at]):
            yield f"A spreadsheet has rounded its number to {article.cells[at]}. Format the column as text."


def _without_captions(articles: list[ListedArticle], ledger: Ledger) -> list[ListedArticle]:
    """Where the codes have digits and further cells, a row with neither is a caption or a note."""

    def is_like_a_caption(article: ListedArticle) -> bool:
        return not re.search("[0-9]", article.code) and len(article.cells) > 2 and len(filled(article.cells)) == 1

    captions = list(filter(is_like_a_caption, articles))
    if len(captions) * 2 > len(articles):
        return articles
    for caption in captions:
        ledger.sets_aside(caption, "It holds words and nothing else, as a caption does.")
    return [each for each in articles if not is_like_a_caption(each)]


def _with_usual_capitals(articles: list[ListedArticle], ledger: Ledger) -> list[ListedArticle]:
    """Codes are read without regard to capitals, so a word that is nearly always spelt one way is spelt so in all."""
    if all(each.code == each.code.upper() for each in articles):
        return articles
    counts = Counter(word for each in articles for word in _PIECE.findall(each.code))
    spellings: dict[str, list[str]] = {}
    for word, _ in counts.most_common():
        spellings.setdefault(word.casefold(), []).append(word)
    usual = {
        word: first
        for first, *others in spellings.values()
        for word in others
        if counts[first] >= _USUAL * (counts[first] + counts[word]) or (len(word) > 1 and counts[word] == 1)
    }
    respelt = []
    for article in articles:
        code = _PIECE.sub(lambda word: usual.get(word[0], word[0]), article.code) if usual else article.code
        if code != article.code:
            ledger.notices(article, f"Its capitals differ from those of the other codes. It is learnt as {code}.")
        respelt.append(article._replace(code=code))
    return respelt


def without_repeats(
    listed: ArticleList, roles: Roles, articles: list[ListedArticle], ledger: Ledger
) -> list[ListedArticle]:
    """Keeps the first row of each code and of each article number. A repeat that says something else is set aside."""
    compared = [*roles.described, *roles.other_numbers]
    keys = {"code": roles.code}
    if roles.article_number is not None:
        keys["article number"] = roles.article_number
    for what, at in keys.items():
        firsts: dict[str, ListedArticle] = {}
        kept = []
        for article in articles:
            key = identity(article.code if at == roles.code else article.cells[at])
            first = firsts.setdefault(key, article) if key else article
            others = [each for each in [*keys.values(), *compared] if each != at]
            if first is article:
                kept.append(article)
            elif differing := [each for each in others if article.cells[each] != first.cells[each]]:
                column = name_column(listed, differing[0])
                ledger.sets_aside(article, f"Its {what} stands in row {first.row} too, and column {column} differs.")
            elif article.code != first.code:
                ledger.sets_aside(article, f"Its code cannot be told from {first.code} in row {first.row}.")
            else:
                ledger.notices(article, f"This {what} stands twice. The first is in row {first.row}.")
        articles = kept
    return articles


def identity(code: str) -> str:
    """Two texts with the same identity are read as the same code."""
    return code.lower() if code.isascii() else normalise(code)


def first_of_each_code(sales: list[ListedArticle], described: list[int]) -> tuple[list[ListedArticle], list[int]]:
    """Returns one row for each code, and the columns that differ between two sales of one code."""
    firsts: dict[str, ListedArticle] = {}
    varying: set[int] = set()
    for sale in sales:
        first = firsts.setdefault(identity(sale.code), sale)
        varying.update(at for at in described if sale.cells[at] != first.cells[at])
    return list(firsts.values()), sorted(varying)
