"""Reports which labels, sentences and sources an edit changes. They alter no verdict, code or figure."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import takewhile
from operator import eq
from typing import Any

from configurator.authoring.diff.meanings import has_other_meaning
from configurator.authoring.diff.numerals import words_around_figures
from configurator.authoring.diff.pairing import paired_checks, paired_parts, paired_rules
from configurator.authoring.diff.presentation import presentation_texts, replaced_pictures
from configurator.authoring.diff.tables import renamed_words
from configurator.authoring.diff.text_figures import placeholder_name
from configurator.authoring.diff.versions import Versions
from configurator.model import expressions as ex
from configurator.model.expressions import Expr
from configurator.model.kinds import TRUTH, Kind
from configurator.model.options import Option, OptionRule
from configurator.model.rules import Rule, takes_effect
from configurator.model.sizing import Check
from configurator.wording import series

_WORDS_AROUND = 3

Text = str | Expr | None
_TextPairs = Iterable[tuple[str, Text, Text]]
"""Each entry has a subject, the old text and the new text."""


def wording_changes(versions: Versions, is_all_else_the_same: bool, with_other_figures: Collection[str]) -> list[str]:
    """What may follow from another change, such as a word in a sentence, is reported only if nothing else is.

    `with_other_figures` has the subjects of the texts whose figures have a line already.
    """
    texts = [each for each in _text_pairs(versions) if each[0] not in with_other_figures or _is_reworded(*each[1:])]
    lines = list(_text_changes(texts))
    old, new = versions.ours, versions.theirs
    presentation = [*_text_changes(presentation_texts(old, new)), *replaced_pictures(old.pictures, new.pictures)]
    if not is_all_else_the_same:
        return lines + presentation
    return [*(lines or _interpolation_changes(versions, texts)), *_reason_changes(versions), *presentation]


def _is_reworded(was: Text, now: Text) -> bool:
    return isinstance(was, Expr) and isinstance(now, Expr) and words_around_figures(was) != words_around_figures(now)


def _text_changes(texts: _TextPairs) -> Iterator[str]:
    for subject, was, now in texts:
        before, after = _as_written(was), _as_written(now)
        if before != after:
            yield f"{subject}: {' → '.join(map(_quoted, _trim_to_change(before, after)))}"


def _interpolation_changes(versions: Versions, texts: _TextPairs) -> Iterator[str]:
    for subject, was, now in texts:
        if isinstance(was, Expr) and isinstance(now, Expr) and versions.differ_anywhere(was, now):
            yield f"{subject} is filled in differently"


def _trim_to_change(before: str, after: str) -> list[str]:
    """Shortens both texts to the words that differ, with a few words of context on each side."""
    words = [before.split(" "), after.split(" ")]
    start = _common_prefix_length(*words)
    end = _common_prefix_length(*(each[start:][::-1] for each in words))
    start, end = (max(0, each - _WORDS_AROUND) for each in (start, end))
    return [" ".join(["…"] * bool(start) + each[start : len(each) - end] + ["…"] * bool(end)) for each in words]


def _common_prefix_length(first: list[str], second: list[str]) -> int:
    return sum(takewhile(bool, map(eq, first, second)))


def _quoted(text: str) -> str:
    return f"“{text}”" if text else "none"


def _as_written(text: Text) -> str:
    match text:
        case ex.Sentence(fixed=fixed, fillings=fillings):
            return "{}".join(fixed).format(*(f"{{{placeholder_name(each)}}}" for each in fillings))
        case ex.Constant(value=str(value)) | str(value):
            return value
    return "…" if text else ""


def _reason_changes(versions: Versions) -> Iterator[str]:
    """Reports edits after which the same codes are refused, but for other reasons."""
    for old, new in versions.options:
        changed = {*_spellings_only_in(old, new), *_spellings_only_in(new, old)}
        if (old.is_sampled or new.is_sampled) and (changed or len(old.values) != len(new.values)):
            yield f"the list of {old.name} differs in values that cannot be ordered"
        elif changed:
            yield f"the list of {old.name} differs in {series(sorted(changed))}, which cannot be ordered"
    for was, now in paired_rules(versions, "invalid", "on_request"):
        if was is None or now is None:
            name = next(each.name for each in (was, now) if each)
            yield f"the rule {name} is {'new' if now else 'gone'}, which changes only the reasons that are given"
        elif was.effect != now.effect or versions.differ_anywhere(_takes_effect(was), _takes_effect(now)):
            yield f"the rule {was.name} is given as a reason for other codes"


def _spellings_only_in(option: Option, other: Option) -> Iterator[str]:
    return (text for text in map(option.spell, option.samples) if other.value_spelt(text) is None)


def _takes_effect(rule: Rule) -> Expr:
    return ex.Call(TRUTH, takes_effect, (rule.fault,))


def _text_pairs(versions: Versions) -> _TextPairs:
    old, new = versions.ours, versions.theirs
    yield "the title", old.title, new.title
    for was, now in versions.options:
        yield from _option_texts(was, now)
    yield from _option_sources(versions)
    for before, after in [*paired_rules(versions, "invalid", "on_request", "note"), *paired_checks(versions)]:
        if before and after:
            yield from _rule_texts(before, after)
    yield from _data_sheet_texts(versions)
    yield from _part_texts(versions)
    for name in sorted(old.sizing.all_inputs.keys() & new.sizing.all_inputs.keys()):
        old_input, new_input = old.sizing.all_inputs[name], new.sizing.all_inputs[name]
        yield f"the label of {name}", old_input.label, new_input.label
        yield from _value_texts(name, old_input.kind, new_input.kind)
    for name in sorted(old.tables.keys() & new.tables.keys()):
        yield f"the source of the table {name}", old.tables[name].source, new.tables[name].source
        for words in renamed_words(old.tables[name], new.tables[name], versions.synonyms).values():
            yield f"the words in the table {name}", ", ".join(words), ", ".join(words.values())


def _option_texts(was: Option, now: Option) -> _TextPairs:
    yield "the name of an option", was.name, now.name
    yield f"the label of {was.name}", was.label, now.label
    yield f"the word for no {was.name}", was.kind.when_absent, now.kind.when_absent
    yield from _value_texts(was.name, was.kind, now.kind, lambda value: has_other_meaning(was, value, now, value))
    if was.is_sampled or now.is_sampled:
        return  # A range has one order.
    before, after = ([option.as_choice(value) for value in option.values] for option in (was, now))
    if sorted(before) == sorted(after) and not any(has_other_meaning(was, each, now, each) for each in was.values):
        yield f"the order of {was.name}", ", ".join(before), ", ".join(after)


def _value_texts(name: str, was: Kind, now: Kind, is_reported: Callable[[Any], bool] = lambda _: False) -> _TextPairs:
    before, after = was.choices or {}, now.choices or {}
    for value in before:
        if value in after and before[value] != after[value] and not is_reported(value):
            yield f"the label of {name} {value}", before[value].label, after[value].label
            yield f"the name of {name} {value}", before[value].name, after[value].name


def _option_sources(versions: Versions) -> _TextPairs:
    before, after = (
        {rule.name: rule.source for rule in family.rules if rule.built_in is OptionRule.VALUE}
        for family in (versions.ours, versions.theirs)
    )
    for was, now in versions.options:
        yield f"the source of {was.name}", before[f"{was.name}-value"], after[f"{now.name}-value"]


def _rule_texts(was: Rule | Check, now: Rule | Check) -> _TextPairs:
    yield "the name of a rule", was.name, now.name
    yield f"the sentence of {was.name}", was.sentence, now.sentence
    yield f"the source of {was.name}", was.source, now.source


def _part_texts(versions: Versions) -> _TextPairs:
    partners = {now: was for was, now in paired_parts(versions) if was and now}
    in_new_order = [partners[part] for part in versions.theirs.parts.values() if part in partners]
    before, after = (", ".join(part.name for part in each) for each in (partners.values(), in_new_order))
    yield "the order of the parts", before, after
    for now, was in partners.items():
        yield "the name of a part", was.name, now.name
        yield f"the source of part {was.name}", was.source, now.source
        if was.link and now.link:
            yield f"the label of part {was.name}", was.label, now.label


def _data_sheet_texts(versions: Versions) -> _TextPairs:
    old, new = versions.ours, versions.theirs
    shared = [name for name in old.facts if name in new.facts]
    yield "the order of the data sheet", ", ".join(shared), ", ".join(name for name in new.facts if name in old.facts)
    for name in shared:
        was, now = old.facts[name], new.facts[name]
        yield f"the label of {name}", was.label, now.label
        yield f"the source of {name}", was.source, now.source
        for at, (before, after) in enumerate(zip(was.remarks, now.remarks, strict=False), 1):
            yield f"remark {at} on {name}", before.sentence, after.sentence
    for at, (old_chart, new_chart) in enumerate(zip(old.charts, new.charts, strict=False), 1):
        yield f"the title of chart {at}", old_chart.title, new_chart.title
        yield f"the label of the curve of chart {at}", old_chart.of.label, new_chart.of.label
