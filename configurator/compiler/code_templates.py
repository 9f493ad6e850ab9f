"""Checks the `code` and `accept` statements."""

import re
from collections.abc import Mapping

from configurator.compiler.scope import AlreadyReported, Scope, Side
from configurator.errors import Mistake, Place
from configurator.model.family import Group, Option, Template
from configurator.syntax.nodes import Node
from configurator.wording import did_you_mean


def build_template(scope: Scope, options: Mapping[str, Option], family: Place) -> Template:
    codes = [node for node, _ in scope.of("code")]
    if len(codes) > 1:
        hint = "Keep one, outside any for each block. Optional parts go in [ ] or after then."
        raise Mistake("duplicate-name", "A family has one code statement.", codes[1].place, hint)
    groups = _groups(codes[0], scope, options) if codes else _pairs(options)
    template = Template(tuple(groups), codes[0].place if codes else family, {}, {}, ())
    for node, side in scope.of("accept"):
        with scope.collecting(node):
            template = _accepting(template, node, side, scope, options)
    return template


def options_in(template: Template) -> list[str]:
    names = [[option.name for option in group.options] + [group.flag] for group in template.groups]
    return list(dict.fromkeys(name for group in names for name in group if name))


def landmark(template: Template) -> str:
    """Letters or digits that every spelling of the family's codes holds, so that most texts need no closer look."""
    words: list[str] = []
    for group in template.groups:
        for part in group.parts:
            if isinstance(part, str) and not group.optional:
                for word, others in template.instead.items():
                    if not all(word in other for other in others):
                        part = part.replace(word, " ")
                words += re.findall("[a-z]+|[0-9]+", part.lower()) if part.isascii() else []
    return max(words, key=len, default="")


def _pairs(options: Mapping[str, Option]) -> list[Group]:
    return [
        Group((f"{' ' if at else ''}{name}=", option), optional=option.applies is not None or option.form == "special")
        for at, (name, option) in enumerate(options.items())
    ]


def _option(word: str, scope: Scope, side: Side, options: Mapping[str, Option], place: Place) -> Option:
    name = scope.require(word, side, place, did_you_mean(word, options, "options"))
    if name in options:
        return options[name]
    if scope.declared[name].node.kind == "option":
        raise AlreadyReported
    raise Mistake("type", f"{word} is not an option.", place, "A code is made of options, so that it can be read back.")


def _groups(node: Node, scope: Scope, options: Mapping[str, Option]) -> list[Group]:
    def parts(text: str, string: Node) -> tuple[str | Option, ...]:
        found: list[str | Option] = []
        for at, piece in enumerate(re.split(r"\{ *(\w+) *\}", text)):
            start = string.start + max(0, string.text.find(f"{{{piece}" if at % 2 else piece))
            place = string.file.place(start, start + len(piece) + 2 * (at % 2))
            if at % 2:
                found.append(_option(piece, scope, Side(), options, place))
            elif re.search(r"[][{}]", piece):
                hint = "Write {option} for a value, and [ ] around a part that may be left out."
                raise Mistake("syntax", "A bracket in this code is not matched.", place, hint)
            elif piece:
                found.append(piece)
        return tuple(found)

    stretches = re.split(r"\[([^][]*)\]", node[0].word)
    groups = [Group(parts(text, node[0]), optional=at % 2 == 1) for at, text in enumerate(stretches) if text]
    for suffix in node.all("suffix"):
        flag = _option(suffix[1].text, scope, Side(), options, suffix[1].place) if suffix.first("NAME") else None
        if flag and not flag.kind.is_yes_no:
            hint = f"Write {{{flag.name}}} in the text instead."
            raise Mistake("type", f"{flag.name} is not a yes/no option.", suffix[1].place, hint)
        groups.append(Group(parts(suffix[0].word, suffix[0]), True, True, flag.name if flag else ""))
    if not groups or any(
        not group.parts or (group.optional and not group.options and not group.flag) for group in groups
    ):
        hint = 'An optional part holds an option, or depends on one: then "/X" when extra'
        raise Mistake("syntax", "A part of this code is empty or depends on nothing.", node.place, hint)
    return groups


def _accepting(template: Template, node: Node, side: Side, scope: Scope, options: Mapping[str, Option]) -> Template:
    words = tuple(each.word.replace(f"{{{side.variable}}}", side.value) for each in node[0].all("STRING"))
    words += ("",) if node[0].first("or_nothing") else ()
    target = node[1]
    if target.kind == "in_front":
        return template._replace(in_front=template.in_front + words)
    if target.kind == "before":
        name = _option(target[0].text, scope, side, options, target[0].place).name
        return template._replace(before={**template.before, name: template.before.get(name, ()) + words})
    word = target[0].word
    fixed = [part for group in template.groups for part in group.parts if isinstance(part, str)]
    if not word.strip() or not any(word in part for part in fixed):
        hint = did_you_mean(word, [part.strip(" /") or part for part in fixed], "fixed parts")
        raise Mistake("unknown-value", f'The code has no fixed part "{word}".', target[0].place, hint)
    return template._replace(instead={**template.instead, word: template.instead.get(word, ()) + words})
