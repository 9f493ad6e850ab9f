"""Turns a code declaration into steps that match tidied text, however it is spaced and labelled."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from configurator.codes.canonical import alternatives
from configurator.codes.tidy import tidy
from configurator.model.options import Option
from configurator.model.templates import Group, Template
from configurator.model.units import UNITS

SPACE = " *+"


class Step(NamedTuple):
    """Fixed text and the option after it. Either may be lacking."""

    text: str
    option: Option | None
    fixed: re.Pattern[str]
    strict: re.Pattern[str]
    """Takes the values that the option has."""
    loose: re.Pattern[str]
    """Takes anything of their shape."""
    known: Mapping[str, Any]
    weight: int
    """How much the fixed text says about whose code this is."""


def value_key(text: str) -> str:
    return re.sub(r"(?<=.)[ ^-]+(?=[a-z])|(?<=[a-z])[ ^-]+|[ ^]", "", text).replace(",", ".")


def _words(text: str, joint: str = "[ -]*+") -> str:
    """Tidied text with any spacing between its words and signs."""
    signs = {".": "[.,]", ",": "[.,]", " ": joint, "-": joint, "_": "_?"}
    tokens = re.findall(r"[a-z]+|[0-9]+|.", tidy(text).strip())
    return SPACE.join(signs.get(token) or ("_?" + token if token.isdigit() else re.escape(token)) for token in tokens)


def _spellings(words: Iterable[str], stands_for: str = "") -> str:
    """A label that ends in a digit must be set off from the number, so that d120 is never d1 and 20."""
    patterns = [
        _words(word) + ("(?![0-9]|[.,][0-9])" if word[-1:].isdigit() and not stands_for[-1:].isdigit() else "")
        for word in words
    ]
    return alternatives(patterns)


def in_front(template: Template) -> re.Pattern[str]:
    words = _spellings(filter(None, template.in_front)) if any(template.in_front) else "(?!)"
    return re.compile(f"{SPACE}(?:{words}[ :,-]*+){{0,4}}")


def _fixed(text: str, template: Template, negative_follows: bool) -> tuple[str, int]:
    aliased = alternatives(map(re.escape, template.instead)) if template.instead else "(?!)"
    pattern, weight = "", 0
    for at, piece in enumerate(re.split(f"({aliased})", text)):
        others = template.instead.get(piece, ()) if at % 2 else ()
        if others:
            pattern += SPACE + _spellings([piece, *others], piece)
        else:
            for token in re.findall(r"[a-z]+|[0-9]+|.", tidy(piece)):
                blank = SPACE if negative_follows else "[ -]*+"
                pattern += blank if token == " " else SPACE + ("[.,]" if token == "." else re.escape(token))
        weight += 0 if "" in others else sum(2 if char.isalpha() else char != " " for char in piece)
    return pattern, weight


def _unit(option: Option) -> str:
    unit = option.kind.unit
    names = [name for name, each in UNITS.items() if each[1:] == unit[1:]] + [unit.name]
    spelt = [re.escape(tidy(name)).replace(r"\-1", r"\^?-\^?1") for name in names if name]
    return f"(?:{SPACE}{alternatives(spelt)})?" if spelt else ""


def _shape(spelt: list[str], touches: bool) -> str:
    letters = "a-z" if any(re.search("[a-z]", value) for value in spelt) else ""
    digits = "0-9" if any(re.search("[0-9]", value) for value in spelt) else ""
    chars = f"[{letters}{digits}]" if letters or digits else "[a-z0-9]"
    if touches:
        return f"{chars}{{{len(spelt[0])}}}" if len(set(map(len, spelt))) == 1 else "(?!)"
    inner = {sign for value in spelt for sign in re.findall("[.-]", value)}
    joint = "".join(sorted(inner, reverse=True)).replace(".", ".,")
    return f"{chars}{{1,20}}+" + (f"(?:[{joint}]{chars}{{1,20}}+){{0,3}}" if joint else "")


def _slot(option: Option, following: str | Option | None, previous: Option | None) -> tuple[str, str, dict[str, Any]]:
    """The strict and the loose pattern, and the values by their key."""
    known = {tidy(option.spell(value)): value for value in option.values}
    if option.form == "special":
        runs = (re.findall(r"[a-z]+|[0-9]+|.", value) for value in known)
        shapes = alternatives(r"\^?".join(map(_run_shape, each)) for each in runs)
        pattern = rf"[ ^-]*+(?P<open>\( *)?(?P<value>{shapes})(?![0-9])(?(open) *\))"
        pattern += _unit(previous) if previous and previous.kind.sort == "number" else ""
        return pattern, pattern, {value_key(text): value for text, value in known.items()}
    if isinstance(following, Option):
        starts = {following.spell(value)[0] for value in following.values} if following.form != "special" else set()
    else:
        starts = set((following or "")[:1])
    ends = {text[-1:].isdigit() for text in known} or {True}
    touches = any(char.isalnum() and char.isdigit() in ends for char in starts)
    if option.kind.sort == "number" and not (touches and known):
        fractions = not starts & set(".,") or any("." in text for text in known)
        sign = "-?" if option.values and option.values[0] < 0 else ""
        digits = f"{sign}[0-9]{{1,15}}+{'(?:[.,][0-9]{1,15}+)?+' if fractions else ''}(?![0-9])"
        pattern = f"{SPACE}(?P<value>{digits}){_unit(option)}"
        return pattern, pattern, {}
    listed = alternatives(_value(text) + ("(?![0-9])" if text[-1:].isdigit() and not touches else "") for text in known)
    either = f"{_shape(list(known), touches)}|{listed}"
    keyed = {value_key(text): value for text, value in known.items()}
    if len(keyed) < len(known) or len(known) < len(option.values):
        # Values that differ only in case or spacing can be told apart only when typed exactly.
        keys = [value_key(tidy(option.spell(value))) for value in option.values]
        keyed = {key: value for key, value in keyed.items() if keys.count(key) == 1}
    return f"{SPACE}(?P<value>{listed})", f"{SPACE}(?P<value>{either})", keyed


def _value(text: str) -> str:
    tokens = re.findall(r"[a-z]+|[0-9]+|.", text)
    return SPACE.join("[.,]" if token == "." else "" if token == " " else re.escape(token) for token in tokens)


def _run_shape(run: str) -> str:
    return f"[0-9]{{{len(run)}}}" if run.isdigit() else f"[a-z]{{{len(run)}}}" if run.isalpha() else re.escape(run)


def steps_of(template: Template) -> list[tuple[Group, list[Step]]]:
    parts = [part for group in template.groups for part in group.parts]
    done = 0
    previous: Option | None = None
    result = []
    for group in template.groups:
        steps, text = [], ""
        for part in group.parts:
            done += 1
            if isinstance(part, str):
                text += part
                continue
            following = parts[done] if done < len(parts) else None
            steps.append(_step(template, group, text, part, _slot(part, following, previous), second=done == 3))
            text, previous = "", part
        if text:
            steps.append(_step(template, group, text, None, ("", "", {}), second=False))
        result.append((group, steps))
    return result


def _step(
    template: Template,
    group: Group,
    text: str,
    option: Option | None,
    slot: tuple[str, str, dict[str, Any]],
    second: bool,
) -> Step:
    negative = bool(option and any(option.spell(value).startswith("-") for value in option.values[:1]))
    lead, label = re.fullmatch(r"(.*?)([^\W\d]*)", text, re.DOTALL).groups()  # type: ignore[union-attr]
    if any(word in text and word not in lead and word not in label for word in template.instead):
        lead, label = text, ""
    # A suffix is often set off by a space or comma instead, and a code may lack its first option.
    lenient = "[ ,;+-]++" if group.flag and label else "^" if second else ""
    sign, rest = (lead[:1], lead[1:]) if lenient and not lead[:1].isalnum() else ("", lead)
    (first, a), (middle, b), (last, c) = (_fixed(each, template, negative) for each in (sign, rest, label))
    pattern = (f"(?:{first}|{lenient})" if sign else "") + middle
    if option and option.name in template.before:
        pattern += f"(?:{SPACE}{_spellings(filter(None, template.before[option.name]))}[ :=-]*+)?"
    pattern += last + (f"{SPACE}[:=]?" if label and option else "")
    strict, loose, known = slot
    patterns = [re.compile(pattern + tail) for tail in ("", strict, loose)]
    return Step(text, option, patterns[0], patterns[1], patterns[2], known, a + b + c)
