"""Compiles the `code` and `accept` statements into a `Template`, with the condition for printing each part."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from configurator.compiler.definitions import Definitions
from configurator.compiler.formulas.names import NameResolver, Sort
from configurator.compiler.report import AlreadyReported
from configurator.compiler.sides import TOP_LEVEL, Side
from configurator.errors import Mistake, Place
from configurator.model import expressions as ex
from configurator.model.expressions import Expr, OptionState
from configurator.model.family import Dependent
from configurator.model.kinds import TRUTH
from configurator.model.options import Option, OptionSet
from configurator.model.templates import CodeField, Group, Member, Members, Template, TemplatePart
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name, Quantity, Text
from configurator.wording import did_you_mean, series

MAX_NESTING = 8
_ACCEPT_HINT = 'Write, for example: accept "Z" for extras B2'
_TOKEN = re.compile(r"\{ *\w+ *\}|[][]|[^][{}]+|.")
_MARKER = re.compile(r"(?P<text>.*) when (?P<flag>\w+) *", re.DOTALL)


class TemplateCompiler:
    def __init__(self, definitions: Definitions, options: Mapping[str, Option], dependents: list[Dependent]) -> None:
        self._definitions = definitions
        self._names = definitions.names(TOP_LEVEL)
        self._options = options
        self._dependents = {each.option.name: each for each in dependents}

    def compile(self, family: Place) -> Template:
        codes = [code for code, _ in self._definitions.expansion.of(syntax.Code)]
        if len(codes) > 1:
            hint = "Keep one, outside any for each block. Optional parts go in [ ] or after then."
            raise Mistake("duplicate-name", "A family has one code statement.", codes[1].place, hint)
        if codes:
            template = Template(self._compile_code(codes[0]), codes[0].place)
        else:
            template = Template(tuple(self._name_value_pairs()), family)
        for accept, side in self._definitions.expansion.of(syntax.Accept):
            with self._definitions.report.collecting(accept):
                template = self._apply_accept(template, accept, side)
        return template

    def _name_value_pairs(self) -> Iterator[TemplatePart]:
        shown = {name: option for name, option in self._options.items() if not option.is_hidden}
        for at, (name, option) in enumerate(shown.items()):
            label, field = f" {name}=" if at else f"{name}=", self._field(option)
            if field.shown:
                yield Group((label, field), field.shown, None, is_suffix=False)
            else:
                yield from (label, field)

    def _compile_code(self, code: syntax.Code) -> tuple[TemplatePart, ...]:
        parts = self._parse_pattern(code.pattern)
        for suffix in code.suffixes:
            flag = self._flag(suffix.flag.text, suffix.flag.place) if suffix.flag else None
            parts.append(_group(self._parse_pattern(suffix.pattern), flag, code.place, is_suffix=True))
        if not parts:
            raise _empty_part(code.place)
        return tuple(parts)

    def _parse_pattern(self, node: Text) -> list[TemplatePart]:
        """Parses a pattern with a stack, which holds the parts of the whole text and of each open bracket."""
        unclosed: list[list[TemplatePart]] = [[]]
        for token in _TOKEN.findall(node.content):
            place = node.place_of(token, len(token))
            if token == "[" and len(unclosed) <= MAX_NESTING:
                unclosed.append([])
            elif token == "]" and len(unclosed) > 1:
                inner = unclosed.pop()
                unclosed[-1].append(self._compile_brackets(inner, node))
            elif token in "[]{}":
                raise _unmatched_bracket(place)
            elif token.startswith("{"):
                unclosed[-1].append(self._compile_placeholder(token.strip("{ }"), place))
            else:
                unclosed[-1].append(token)
        if len(unclosed) > 1:
            raise _unmatched_bracket(node.place_of("[", 1))
        return unclosed[0]

    def _compile_brackets(self, parts: list[TemplatePart], node: Text) -> Group:
        """Compiles an optional group. One that ends like `[D when magnet]` depends on a yes/no option."""
        marker = _MARKER.fullmatch(parts[-1]) if parts and isinstance(parts[-1], str) else None
        if marker is None:
            return _group(parts, None, node.place)
        flag = self._flag(marker["flag"], node.place_of(f"when {marker['flag']}", len(f"when {marker['flag']}")))
        return _group([part for part in (*parts[:-1], marker["text"]) if part], flag, node.place)

    def _compile_placeholder(self, word: str, place: Place) -> TemplatePart:
        if self._names.sort_of(word) is not Sort.SET:
            return self._field(self._option(word, place, self._names))
        declared = self._names.option_set(word, place)
        options = {value: self._option(name, place, self._names) for value, name in declared.members.items()}
        members = tuple(Member(option, value, ex.is_set(option)) for value, option in options.items())
        return Members(declared.name, members, declared.separator)

    def _field(self, option: Option) -> CodeField:
        may_be_blank = (option.may_be_absent and not option.named) or option.nothing
        conditions = [ex.option_is(option, OptionState.PRINTED)] if may_be_blank else []
        _, applies, standard = self._dependents.get(option.name, (option, None, None))
        if standard:
            is_standard = ex.IsStandard(TRUTH, ex.Variable(option.kind, option.name), standard)
            # An option that does not apply has no standard. Left out, it would give a wrong variant a valid code.
            is_unwanted = [ex.negation(ex.Applies(TRUTH, applies))] if applies else []
            conditions.append(ex.any_of(ex.negation(is_standard), *is_unwanted))
        has_standard = standard is not None and option.form == "listed"
        return CodeField(option, ex.all_of(*conditions) if conditions else None, has_standard)

    def _option(self, word: str, place: Place, names: NameResolver) -> Option:
        name = names.require(word, place, wanted=Sort.OPTION)
        if names.sort_of(word) is not Sort.OPTION:
            advice = "A code is made of options, so that it can be read back."
            raise Mistake("type", f"{word} is not an option.", place, advice)
        if name not in self._options:
            raise AlreadyReported
        if self._options[name].is_hidden:
            raise Mistake("type", f"{word} is declared as not in the code.", place, "Remove one of the two.")
        return self._options[name]

    def _flag(self, word: str, place: Place) -> Option:
        option = self._option(word, place, self._names)
        if not option.kind.is_yes_no:
            hint = f"Write {{{option.name}}} in the text instead."
            raise Mistake("type", f"{option.name} is not a yes/no option.", place, hint)
        return option

    def _apply_accept(self, template: Template, accept: syntax.Accept, side: Side) -> Template:
        words = tuple(side.filled_in(spelling.content) for spelling in accept.spellings)
        if accept.or_nothing:
            words += ("",)
        names = self._definitions.names(side)
        match accept.where:
            case syntax.InFront():
                return replace(template, in_front=template.in_front + words)
            case syntax.Before(option=name):
                option = self._option(name.text, name.place, names)
                return replace(template, before=_add_spellings(template.before, option.name, words))
            case syntax.InsteadOf(fixed_text=fixed):
                _require_fixed_text(template, fixed)
                return replace(template, instead=_add_spellings(template.instead, fixed.content, words))
            case syntax.Synonym(option=name, value=value) if names.sort_of(name.text) is Sort.SET:
                member = self._member_name(names.option_set(name.text, name.place), value, accept)
                return replace(template, synonyms=_add_spellings(template.synonyms, member, words))
            case syntax.Synonym(option=name):
                # The option holds its synonyms itself.
                option = self._option(name.text, name.place, names)
                if any(option.name in each.members.values() for each in self._definitions.sets.values()):
                    raise Mistake("type", f"{name.text} is one value of an any of.", name.place, _ACCEPT_HINT)
                return template

    def _member_name(self, declared: OptionSet, value: Name | Text | Quantity, accept: syntax.Accept) -> str:
        """Checks a synonym for a value of an `any of` option, and returns the name of that value's yes/no option."""
        found = declared.kind.find(value.text)
        if found is None or accept.or_nothing:
            message = f"This names no other spelling for one of {series(declared.members)}."
            raise Mistake("unknown-value", message, value.place, _ACCEPT_HINT)
        for word in accept.spellings:
            if word.content.strip().casefold() in ("", *map(str.casefold, declared.members)):
                message = f'"{word.content}" is empty, or stands for a value of {declared.name} already.'
                raise Mistake("duplicate-value", message, word.place, "Remove it.")
        return declared.members[found]


def _group(parts: Sequence[TemplatePart], flag: Option | None, place: Place, is_suffix: bool = False) -> Group:
    """A group is printed if the variant has all its options, and its flag is set or, without a flag, it has content."""
    if not parts or (flag is None and all(isinstance(part, str) for part in parts)):
        raise _empty_part(place)
    options = [part.option for part in parts if isinstance(part, CodeField)]
    needed = [option for option in options if option.form != "special" and not option.offers_absence]
    conditions = [ex.negation(ex.option_is(option, OptionState.ABSENT)) for option in needed]
    contents = [condition for part in parts for condition in _content_conditions(part)]
    conditions.append(ex.is_set(flag) if flag else ex.any_of(*contents))
    return Group(tuple(parts), ex.all_of(*conditions), flag, is_suffix)


def _content_conditions(part: TemplatePart) -> list[Expr]:
    """Returns the conditions under which the part prints more than fixed text."""
    match part:
        case CodeField():
            return [part.shown or ex.option_is(part.option, OptionState.PRINTED)]
        case Members():
            return [member.shown for member in part.members]
        case Group():
            return [part.shown]
    return []


def _empty_part(place: Place) -> Mistake:
    hint = 'An optional part holds an option, or depends on one: [X when extra], or then "/X" when extra'
    return Mistake("syntax", "A part of this code is empty or depends on nothing.", place, hint)


def _unmatched_bracket(place: Place) -> Mistake:
    hint = f"Write {{option}} for a value, and [ ] around a part that may be left out, {MAX_NESTING} deep at most."
    return Mistake("syntax", "A bracket in this code is not matched.", place, hint)


def _add_spellings(
    spellings: Mapping[str, tuple[str, ...]], key: str, words: tuple[str, ...]
) -> dict[str, tuple[str, ...]]:
    return {**spellings, key: spellings.get(key, ()) + words}


def _require_fixed_text(template: Template, node: Text) -> None:
    word = node.content
    if not word.strip() or not any(word in text for text in template.fixed_texts):
        hint = did_you_mean(word, [text.strip(" /") or text for text in template.fixed_texts], "fixed parts")
        raise Mistake("unknown-value", f'The code has no fixed part "{word}".', node.place, hint)
