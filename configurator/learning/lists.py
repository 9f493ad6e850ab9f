"""Takes an article list through all steps of learning."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import IO

from configurator.authoring.starting import require_new_family, title_of
from configurator.errors import ConfiguratorError
from configurator.files.roots import Files
from configurator.learning.cuts.shapes import Shape, find_shapes
from configurator.learning.families import FamilyLearner, ProvedFamily
from configurator.learning.hints import Corrections, LearnHints
from configurator.learning.input.articles import (
    Ledger,
    ListedArticle,
    first_of_each_code,
    take_articles,
    without_repeats,
)
from configurator.learning.input.columns import ColumnHeading, ColumnReader, read_headings
from configurator.learning.input.reading import ArticleList, read_list
from configurator.learning.input.roles import Roles, assign_roles, name_column
from configurator.learning.proof import Prover
from configurator.learning.report import ColumnRole, Learnt, LearntColumn, RowNote
from configurator.learning.reporting import describe
from configurator.learning.segments import shared_start
from configurator.learning.slips import find_slips
from configurator.learning.writing.family import Identity
from configurator.wording import series

_LONGEST_STEM = 12


def learn_list(
    file: IO[bytes], file_name: str, name: str, hints: LearnHints, others: Files
) -> tuple[Learnt, dict[str, bytes]]:
    """Returns the report and the new files. `others` are the files of the root that these will join."""
    require_new_family(name, others)
    listed = read_list(file, file_name, hints)
    roles = assign_roles(listed, hints)
    ledger, prover = Ledger(), Prover(others)
    articles, roles = _usable_articles(listed, roles, hints.is_sample, prover, ledger)
    shapes = find_shapes(articles, roles.described, hints.patterns, ledger)
    corrections = Corrections(hints)
    identities = list(_identities(name, shapes, listed.source, corrections))
    for identity in identities:
        require_new_family(identity.id, others)
    headings = read_headings(listed.headings, corrections)
    reader = ColumnReader(listed, articles, roles.described, hints)
    learner = FamilyLearner(roles, headings, reader, corrections, hints.is_sample, prover)
    families = list(map(learner.learn, shapes, identities))
    corrections.require_known_keys()
    files = {path: data for family in families for path, data in family.files.items()}
    columns = list(_columns(listed, headings, roles, families))
    slips = [*ledger.slips, *(slip for family in families for slip in find_slips(family.plan))]
    notes = [*listed.notes, *_notes_on_columns(listed, columns), *_notes_on_dollars(listed, families)]
    if prover.broken_files:
        notes.append(f"There are errors in {series(prover.broken_files)}, so those codes were not compared with these.")
    report = Learnt(
        tuple(map(describe, families)),
        tuple(columns),
        _by_row(ledger.set_aside),
        _by_row(slips),
        tuple(notes),
        tuple(files),
    )
    return report, files


def _by_row(notes: list[RowNote]) -> tuple[RowNote, ...]:
    return tuple(sorted(notes, key=lambda note: note.row or 0))


def _usable_articles(
    listed: ArticleList, roles: Roles, is_sample: bool, prover: Prover, ledger: Ledger
) -> tuple[list[ListedArticle], Roles]:
    """Returns one article for each new code, and the roles without the columns that differ from sale to sale."""
    articles = take_articles(listed, roles, ledger)
    if is_sample:
        articles, varying = first_of_each_code(articles, roles.described)
        roles = roles._replace(described=[at for at in roles.described if at not in varying])
    new = []
    for article in without_repeats(listed, roles, articles, ledger):
        if family := prover.family_with(article.code):
            ledger.sets_aside(article, f"The family {family} has this code already.")
        else:
            new.append(article)
    if not new:
        first = ledger.set_aside[0]
        raise ConfiguratorError(f"No row of {listed.name} can be learnt. Row {first.row}: {first.message}")
    return new, roles


def _identities(name: str, shapes: Sequence[Shape], source: str, corrections: Corrections) -> Iterator[Identity]:
    """One of several families is called after the start of its codes, or else numbered."""
    starts = [re.match("[A-Za-z]*", shared_start([each.code for each in shape.articles])) for shape in shapes]
    stems = [start[0][:_LONGEST_STEM] if start else "" for start in starts]
    counts = Counter(map(str.lower, stems))
    for number, stem in enumerate(stems, 1):
        key = "family" if number == 1 else f"family_{number}"
        ending = stem if stem and counts[stem.lower()] == 1 else str(number)
        family, title = name, title_of(name)
        if len(shapes) > 1:
            family, title = f"{family}-{ending.lower()}", f"{title} {ending}"
        yield Identity(key, family, corrections.label(key) or title, " ".join(source.split()))


def _columns(
    listed: ArticleList, headings: list[ColumnHeading], roles: Roles, families: list[ProvedFamily]
) -> Iterator[LearntColumn]:
    found: dict[int, ColumnRole] = {}
    for plan in (family.plan for family in families):
        found |= {fact.column.heading.at: "fact" for fact in plan.facts}
        found |= {option.column.heading.at: "option" for option in plan.options if option.column}
        if plan.numbers:
            found |= {each.at: "other number" for each in plan.numbers.others}
        if plan.numbers and plan.numbers.own:
            found[plan.numbers.own.at] = "article number"
    found[roles.code] = "code"
    for heading in headings:
        yield LearntColumn(heading.letter, listed.headings[heading.at], found.get(heading.at, "not used"))


def _notes_on_columns(listed: ArticleList, columns: list[LearntColumn]) -> Iterator[str]:
    sentences = {
        "code": "The codes are in column {}.",
        "article number": "The article numbers are in column {}.",
        "other number": "Other numbers that lead to a code are in column {}.",
        "not used": "Not learnt: column {}.",
    }
    is_filled = [
        any(at < len(row.cells) and row.cells[at].strip() for row in listed.rows) for at in range(len(columns))
    ]
    for role, sentence in sentences.items():
        if names := [name_column(listed, at) for at, each in enumerate(columns) if each.role == role and is_filled[at]]:
            yield sentence.format(series(names, most=len(names)))


def _notes_on_dollars(listed: ArticleList, families: list[ProvedFamily]) -> list[str]:
    columns = (fact.column for family in families for fact in family.plan.facts)
    guessed = {
        each.heading.letter
        for each in columns
        if each.unit
        and each.unit.name.startswith("USD")
        and not each.heading.is_unit_given
        and "USD" not in listed.headings[each.heading.at].upper() + max(each.texts)
    }
    return [
        f"The $ in column {letter} is taken for USD. Correct the unit if it is another." for letter in sorted(guessed)
    ]
