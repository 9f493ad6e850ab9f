"""All help for one rule file, by line, as an editor draws it."""

from itertools import islice
from typing import NamedTuple

from configurator.compiler.loading.sources import Sources
from configurator.files.text import decode
from configurator.syntax.parser import MAX_CHARACTERS
from configurator.syntax.source import SourceText
from configurator.workbench.rule_help import names
from configurator.workbench.rule_help.colours import colours, keywords
from configurator.workbench.rule_help.names import Target, Word
from configurator.workbench.rule_help.scopes import families

MOST_FAMILIES = 5


class Stretch(NamedTuple):
    """Lines and columns count from 1."""

    line: int
    column: int
    width: int


class Help(NamedTuple):
    colours: list[tuple[Stretch, str]]
    links: list[tuple[Stretch, Target]]
    words: list[Word]
    keywords: list[str]


def help_for(sources: Sources, file: str) -> Help:
    """A file that several families use gets the names of the first few."""
    source = SourceText(file, decode(sources.files[file])[:MAX_CHARACTERS])

    def stretch(start: int, end: int) -> Stretch:
        place = source.place(start, end)
        return Stretch(place.line, place.column, place.width)

    all_users = (definitions for definitions in families(sources) if file in definitions.expansion.files)
    users = list(islice(all_users, MOST_FAMILIES))
    links = list(names.file_links(sources.statements(file)))
    links += [link for definitions in users for link in names.links(definitions, file)]
    first_links = {stretch(link.span.start, link.span.end): link.target for link in reversed(links)}
    first_words: dict[str, Word] = {}
    for word in (word for definitions in users for word in names.words(definitions)):
        first_words.setdefault(word.name, word)
    coloured = [(stretch(start, end), colour) for start, end, colour in colours(source.text)]
    return Help(coloured, sorted(first_links.items()), list(first_words.values()), keywords())
