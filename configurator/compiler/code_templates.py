"""Checks the `code` and `accept` statements."""

import re
from collections.abc import Mapping

from configurator.compiler.definitions import Definitions
from configurator.compiler.names import Names, Sort
from configurator.compiler.report import AlreadyReported
from configurator.compiler.sides import OUTSIDE, Side
from configurator.errors import Mistake, Place
from configurator.model.options import Option
from configurator.model.templates import Group, Template
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Text
from configurator.wording import did_you_mean

_FIELD = re.compile(r"\{ *(\w+) *\}")
_OPTIONAL_PART = re.compile(r"\[([^][]*)\]")


class TemplateCompiler:
    def __init__(self, definitions: Definitions, options: Mapping[str, Option]) -> None:
        self._definitions = definitions
        self._options = options

    def template(self, family: Place) -> Template:
        codes = [code for code, _ in self._definitions.gathered.of(syntax.Code)]
        if len(codes) > 1:
            hint = "Keep one, outside any for each block. Optional parts go in [ ] or after then."
            raise Mistake("duplicate-name", "A family has one code statement.", codes[1].place, hint)
        if codes:
            template = Template(self._groups(codes[0]), codes[0].place, {}, {}, ())
        else:
            template = Template(self._name_value_pairs(), family, {}, {}, ())
        for accept, side in self._definitions.gathered.of(syntax.Accept):
            with self._definitions.report.collecting(accept):
                template = self._accepting(template, accept, side)
        return template

    def _name_value_pairs(self) -> tuple[Group, ...]:
        groups: list[Group] = []
        for name, option in self._options.items():
            space = " " if groups else ""
            groups.append(
                Group((f"{space}{name}=", option), optional=option.is_conditional or option.form == "special")
            )
        return tuple(groups)

    def _option(self, word: str, place: Place, names: Names) -> Option:
        name = names.require(word, place, wanted=Sort.OPTION)
        if names.sort_of(word) is not Sort.OPTION:
            advice = "A code is made of options, so that it can be read back."
            raise Mistake("type", f"{word} is not an option.", place, advice)
        if name not in self._options:
            raise AlreadyReported
        return self._options[name]

    def _groups(self, code: syntax.Code) -> tuple[Group, ...]:
        # Splitting gives what stands outside and inside [ ] by turns.
        stretches = enumerate(_OPTIONAL_PART.split(code.pattern.content))
        groups = [Group(self._parts(text, code.pattern), optional=at % 2 == 1) for at, text in stretches if text]
        groups += map(self._suffix, code.suffixes)
        if not groups or any(not group.parts or (group.optional and not group.option_names) for group in groups):
            hint = 'An optional part holds an option, or depends on one: then "/X" when extra'
            raise Mistake("syntax", "A part of this code is empty or depends on nothing.", code.place, hint)
        return tuple(groups)

    def _suffix(self, suffix: syntax.Suffix) -> Group:
        flag = ""
        if suffix.flag:
            option = self._option(suffix.flag.text, suffix.flag.place, self._definitions.names(OUTSIDE))
            flag = option.name
            if not option.kind.is_yes_no:
                hint = f"Write {{{flag}}} in the text instead."
                raise Mistake("type", f"{flag} is not a yes/no option.", suffix.flag.place, hint)
        return Group(self._parts(suffix.pattern.content, suffix.pattern), optional=True, suffix=True, flag=flag)

    def _parts(self, text: str, node: Text) -> tuple[str | Option, ...]:
        parts: list[str | Option] = []
        # Splitting gives fixed texts and option names by turns.
        for at, piece in enumerate(_FIELD.split(text)):
            if at % 2 == 1:
                place = node.place_of(f"{{{piece}", width=len(f"{{{piece}}}"))
                parts.append(self._option(piece, place, self._definitions.names(OUTSIDE)))
            elif re.search(r"[][{}]", piece):
                hint = "Write {option} for a value, and [ ] around a part that may be left out."
                raise Mistake(
                    "syntax", "A bracket in this code is not matched.", node.place_of(piece, len(piece)), hint
                )
            elif piece:
                parts.append(piece)
        return tuple(parts)

    def _accepting(self, template: Template, accept: syntax.Accept, side: Side) -> Template:
        words = tuple(side.filled_in(spelling.content) for spelling in accept.spellings)
        if accept.or_nothing:
            words += ("",)
        match accept.where:
            case syntax.InFront():
                return template._replace(in_front=template.in_front + words)
            case syntax.Before(option=name):
                option = self._option(name.text, name.place, self._definitions.names(side))
                return template._replace(before=_extended(template.before, option.name, words))
            case syntax.InsteadOf(fixed_text=fixed):
                _require_fixed(template, fixed)
                return template._replace(instead=_extended(template.instead, fixed.content, words))


def _extended(spellings: Mapping[str, tuple[str, ...]], key: str, words: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    return {**spellings, key: spellings.get(key, ()) + words}


def _require_fixed(template: Template, node: Text) -> None:
    word = node.content
    if not word.strip() or not any(word in text for text in template.fixed_texts):
        hint = did_you_mean(word, [text.strip(" /") or text for text in template.fixed_texts], "fixed parts")
        raise Mistake("unknown-value", f'The code has no fixed part "{word}".', node.place, hint)
