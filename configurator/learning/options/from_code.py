"""Makes an option of each field of the code, named after the column that goes with it."""

import re
import zlib
from collections import Counter
from collections.abc import Sequence

from configurator.learning.cuts.cutting import CodePiece
from configurator.learning.cuts.spellings import Spelling, labels_from, notations_of, repeats_of
from configurator.learning.input.columns import TypedColumn
from configurator.learning.options.option import FLAG, CodePart, LearntOption, option_after
from configurator.model.kinds import is_numeral
from configurator.model.units import PLAIN
from configurator.orders.lists import vocabulary

_MOST_LABELLED_NUMBERS = 12
_LEAST_SERIALS = 0.5


def parts_of_code(pieces: Sequence[CodePiece], columns: Sequence[TypedColumn]) -> list[CodePart]:
    """A field that stands twice is one option. A code without any field is one, since a family needs an option."""
    fields = [at for at, piece in enumerate(pieces) if not piece.is_fixed] or [0]
    firsts = {at: next(each for each in fields if _are_twins(pieces[each], pieces[at])) for at in fields}
    options: dict[int, LearntOption] = {}
    free = list(columns)
    # A column that repeats a field is the surest name, so those are handed out first.
    for name_after in (_repeated_option, _labelled_option):
        for at in dict.fromkeys(firsts.values()):
            if at not in options and (option := name_after(pieces[at], free)):
                options[at] = option
                free = [each for each in free if each is not option.column]
    unnamed = [at for at in dict.fromkeys(firsts.values()) if at not in options]
    for at, label in zip(unnamed, _labels_from_the_code(pieces, unnamed, fields), strict=True):
        options[at] = _plain_option(pieces[at], label)
    for at, option in options.items():
        if name := pieces[at].name:
            option.label, option.is_named = name[:1].upper() + name[1:].replace("_", " "), True
    return [CodePart(piece, options[firsts[at]] if at in firsts else None) for at, piece in enumerate(pieces)]


def _are_twins(first: CodePiece, second: CodePiece) -> bool:
    return first is second or (first.texts == second.texts and not first.is_optional)


def _is_flag(piece: CodePiece) -> bool:
    return piece.is_optional and len(set(piece.texts)) == len(FLAG)


def _cells_of(piece: CodePiece) -> list[str]:
    return [FLAG[bool(text)] for text in piece.texts] if _is_flag(piece) else piece.texts


def _repeated_option(piece: CodePiece, columns: Sequence[TypedColumn]) -> LearntOption | None:
    repeat = next(repeats_of(piece.texts, columns), None)
    if repeat is None:
        return None
    option = option_after(repeat.column, _cells_of(piece), repeat.is_exact)
    option.spelling = repeat.spelling
    option.measured_in = repeat.column.unit or repeat.column.heading.unit or PLAIN
    return option


def _labelled_option(piece: CodePiece, columns: Sequence[TypedColumn]) -> LearntOption | None:
    """Names a field after a column that maps to it one to one. Many a figure does so by chance, so few may name one."""
    cells = _cells_of(piece)
    distinct = set(cells)
    is_numbers = all(map(is_numeral, distinct))
    if len(distinct) in (1, len(cells)) or (is_numbers and len(distinct) > _MOST_LABELLED_NUMBERS):
        return None
    shown = piece.texts if _is_flag(piece) else cells
    telling = [each for each in columns if not (each.is_outcome or vocabulary.heads_remarks(each.heading.label))]
    found = [(column, each) for column in telling if (each := labels_from(shown, column))]
    words = [each for each in found if each[0].unit is None]
    if not words and (len(found) != 1 or is_numbers or _is_flag(piece)):
        return None
    column, (labels, is_exact) = (words or found)[0]
    option = option_after(column, cells, is_exact and column.unit is None)
    option.labels = {FLAG[bool(text)] if _is_flag(piece) else text: str(label) for text, label in labels.items()}
    if column.unit is not None:
        figures = dict(zip(column.texts, column.figures, strict=True))
        option.labels = {text: column.show(figures[label]) for text, label in labels.items() if label}
    return option


def _labels_from_the_code(pieces: Sequence[CodePiece], unnamed: list[int], fields: list[int]) -> list[str]:
    """A flag goes by its text, and a number by the letters in front of it, as in DN20. Other fields are numbered."""
    labels = []
    for at in unnamed:
        piece = pieces[at]
        front = piece.before or (pieces[at - 1].texts[0] if at and pieces[at - 1].is_fixed else "")
        letters = re.search(r"(?<![^\W\d_])[^\W\d_x]{1,3}$", front)
        is_the_start = at == 1 and not piece.before and len(front) > 1
        if _is_flag(piece):
            labels.append(max(piece.texts))
        elif letters and not is_the_start and max(piece.texts)[0].isdigit():
            labels.append(letters[0])
        else:
            labels.append(f"Field {fields.index(at) + 1}")
    counts, seen = Counter(labels), Counter[str]()
    numbered = []
    for label in labels:
        seen[label] += 1
        numbered.append(f"{label} {seen[label]}" if counts[label] > 1 else label)
    return numbered


def _plain_option(piece: CodePiece, label: str) -> LearntOption:
    """Its key comes from its texts, so that a correction stays with it when the code is cut otherwise elsewhere."""
    key = f"field_{zlib.crc32(' '.join(piece.texts).encode()):08x}"
    option = LearntOption(key, label, _cells_of(piece), is_named=False)
    notation = next((each for each in notations_of(set(option.values) - {""}) if not each.figures), None)
    option.spelling = Spelling(notation) if notation else None
    return option


def is_bare(parts: Sequence[CodePart]) -> bool:
    """Tells whether the code says nothing of the product: it is digits that no column repeats, or has a serial."""
    fields = [(part.piece, part.option) for part in parts if part.option]
    unexplained = [piece for piece, option in fields if not (option.column and _repeats(piece, option.column))]
    texts = [set(piece.texts) - {""} for piece in unexplained]
    is_all_digits = len(unexplained) == len(fields) and not any(re.search(r"[^\W\d]", "".join(each)) for each in texts)
    articles = len(parts[0].piece.texts)
    has_serial = any(
        len(each) > _LEAST_SERIALS * articles and all(re.search("[0-9]", text) for text in each) for each in texts
    )
    return is_all_digits or has_serial


def _repeats(piece: CodePiece, column: TypedColumn) -> bool:
    return next(repeats_of(piece.texts, [column]), None) is not None
