"""Compiles `describe` and `ask first`, which say how the web pages show a family."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas.names import Sort
from configurator.compiler.loading.pictures import Pictures
from configurator.compiler.sides import Side
from configurator.compiler.statements.spellings import resolve_member, resolve_value
from configurator.errors import Mistake
from configurator.results import About, Presentation
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name, Text

MAX_LENGTHS = {"description": 2000, "group": 100}


class _Subject(NamedTuple):
    """A description is about a value, an option, or, if both fields are `None`, the family."""

    option: str | None = None
    value: str | None = None


class _DescribedText(NamedTuple):
    text: str
    node: Text


class _DescriptionCollector:
    def __init__(self, definitions: Definitions, pictures: Pictures) -> None:
        self._definitions = definitions
        self._pictures = pictures
        self._texts: dict[_Subject, dict[str, _DescribedText]] = {}

    @property
    def by_subject(self) -> dict[_Subject, About]:
        return {
            subject: About(**{part: said.text for part, said in parts.items()})
            for subject, parts in self._texts.items()
        }

    def add(self, statement: syntax.Describe, side: Side) -> None:
        parts = dict(self._read_parts(statement, side))
        if not statement.options:
            self._record(_Subject(), parts)
        for name in (name for node in statement.options for name in _resolve_options(node, side, self._definitions)):
            if statement.values:
                self._add_to_values(name, statement, side, parts)
            else:
                self._add_to_option(name, parts)

    def _read_parts(self, statement: syntax.Describe, side: Side) -> Iterator[tuple[str, _DescribedText]]:
        for part, node in (("description", statement.description), ("group", statement.group)):
            if node:
                yield part, _DescribedText(_plain_text(part, node, side), node)
        if picture := statement.picture:
            yield "picture", _DescribedText(self._pictures.add(side.filled_in(picture.content), picture.place), picture)

    def _add_to_option(self, name: str, parts: Mapping[str, _DescribedText]) -> None:
        """All members of an `any of` option get its group. Only the first gets its description and picture."""
        first, *others = _form_fields(name, self._definitions)
        self._record(_Subject(first), parts)
        for other in others:
            self._record(_Subject(other), {part: said for part, said in parts.items() if part == "group"})

    def _add_to_values(
        self, name: str, statement: syntax.Describe, side: Side, parts: Mapping[str, _DescribedText]
    ) -> None:
        definitions = self._definitions
        for node in statement.values:
            if name in definitions.sets:
                self._record(_Subject(resolve_member(definitions.sets[name], node), "yes"), parts)
                continue
            option = definitions.option(name)
            if option.form != "listed":
                message = f"The pages do not list the values of {name}."
                raise Mistake("type", message, node.place, "Describe the option itself.")
            self._record(_Subject(name, option.as_choice(resolve_value(option, node, definitions.names(side)))), parts)

    def _record(self, subject: _Subject, parts: Mapping[str, _DescribedText]) -> None:
        for part, said in parts.items():
            first = self._texts.setdefault(subject, {}).setdefault(part, said)
            if first.text != said.text:
                hint = f"The first stands in {first.node.place.file}, line {first.node.place.line}. Keep one."
                raise Mistake("duplicate-name", f"This has a {part} already.", said.node.place, hint)


def _plain_text(part: str, node: Text, side: Side) -> str:
    text = side.filled_in(node.content).strip()
    if len(text) > MAX_LENGTHS[part]:
        raise Mistake("limit", f"A {part} may have {MAX_LENGTHS[part]} characters.", node.place, "Shorten it.")
    if "{" in text.replace("{{", ""):
        hint = "Write the words out. For a figure that changes, use a fact. {{ gives the sign itself."
        raise Mistake("type", f"A {part} is the same for every variant, so nothing is filled in.", node.place, hint)
    return text.replace("{{", "{").replace("}}", "}")


def _resolve_options(node: Name, side: Side, definitions: Definitions) -> list[str]:
    """Outside a block, the name of an option declared in it stands for all its sides."""
    names = definitions.names(side)
    of_sides = [] if names.find(node.text) else list(definitions.sides_of(node.text))
    found = of_sides or [names.require(node.text, node.place, Sort.OPTION)]
    for name in found:
        definitions.define(name)
        if definitions.sort_of(name) not in (Sort.OPTION, Sort.SET):
            raise Mistake("type", f"{node.text} is not an option.", node.place, "An option must stand here.")
    return found


def _form_fields(name: str, definitions: Definitions) -> list[str]:
    return list(definitions.sets[name].members.values()) if name in definitions.sets else [name]


def _compile_ask_first(statement: syntax.AskFirst, side: Side, definitions: Definitions) -> list[str]:
    declared = (name for node in statement.options for name in _resolve_options(node, side, definitions))
    return [each for name in declared for each in _form_fields(name, definitions)]


def compile_presentation(in_code: Sequence[str], pictures: Pictures, definitions: Definitions) -> Presentation:
    descriptions = _DescriptionCollector(definitions, pictures)
    definitions.compile_all(syntax.Describe, lambda statement, side, _: descriptions.add(statement, side))
    described = descriptions.by_subject
    options = {option: about for (option, value), about in described.items() if option and value is None}
    values: dict[str, dict[str, About]] = {}
    for (option, value), about in described.items():
        if option and value is not None:
            values.setdefault(option, {})[value] = about
    first = [name for names in definitions.compile_all(syntax.AskFirst, _compile_ask_first) for name in names]
    order = _order_by_group(list(dict.fromkeys([*first, *in_code])), options)
    sets = {name: tuple(_form_fields(name, definitions)) for name in definitions.sets}
    return Presentation(described.get(_Subject(), About()), order, options, values, sets)


def _order_by_group(order: Sequence[str], described: Mapping[str, About]) -> tuple[str, ...]:
    """Moves the options of each group to where its first option stands."""
    starts: dict[str, int] = {}
    positions = {}
    for position, name in enumerate(order):
        group = described.get(name, About()).group
        positions[name] = starts.setdefault(group, position) if group else position
    return tuple(sorted(order, key=positions.__getitem__))
