"""Reports the figures that an edit changes inside sentences, labels and titles.

A text is taken apart into its figures: placeholders, and numerals that are written out. Those of the two versions are
paired, and each pair is compared where both show the text. A figure without a partner is only wording.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from configurator.authoring.diff.numerals import WrittenAmount, amounts_in, numerals_in
from configurator.authoring.diff.observables import Observable, compare_observables, is_reported_as_fact
from configurator.authoring.diff.pairing import (
    ContentOf,
    Keys,
    pair,
    paired_checks,
    paired_parts,
    paired_remarks,
    paired_rules,
)
from configurator.authoring.diff.versions import Versions
from configurator.model import expressions as ex
from configurator.model.expressions import ALWAYS, Expr
from configurator.model.kinds import TEXT, TRUTH, Kind
from configurator.model.rewriting import nodes_of
from configurator.model.rules import Rule, takes_effect
from configurator.results import Difference, DifferenceKind


class _GuardedText(NamedTuple):
    text: Expr
    guard: Expr

    def only_where(self, condition: Expr | None) -> "_GuardedText":
        return self._replace(guard=ex.all_of(self.guard, condition)) if condition else self


class TextPair(NamedTuple):
    subject: str
    """It is the same as in the line about the text's wording."""
    kind: DifferenceKind
    was: _GuardedText
    now: _GuardedText
    is_refusal: bool = False
    reported: tuple[Expr, ...] = ()
    """These old formulas have a line of their own, which covers the figures that they read."""

    def among(self, versions: Versions) -> Versions:
        """A refusal is shown for variants that are otherwise left out of the comparison."""
        return versions.with_refused if self.is_refusal else versions


class FigurePair(NamedTuple):
    subject: str
    was: Observable
    now: Observable


class _TextFigure(NamedTuple):
    name: str
    """This is empty unless the figure is a placeholder."""
    value: Expr
    in_words: Expr


def text_figure_changes(versions: Versions, reported_rules: Collection[str]) -> dict[str, list[Difference]]:
    """Maps the subject of each text to its changed figures. `reported_rules` names the rules that have a line."""
    checks = [was.name for was, now in paired_checks(versions) if was and now and versions.doubt(was.test, now.test)]
    found: dict[str, list[Difference]] = {}
    for texts in edited_texts(versions, {*reported_rules, *checks}):
        for subject, was, now in figure_pairs(versions, texts):
            for each in compare_observables(texts.among(versions), texts.kind, subject, was, now):
                # Only valid codes are counted.
                found.setdefault(texts.subject, []).append(replace(each, count=None) if texts.is_refusal else each)
    return found


def edited_texts(versions: Versions, reported: Collection[str] = ()) -> list[TextPair]:
    texts = [*_rule_texts(versions, reported), *_check_texts(versions, reported), *_data_sheet_texts(versions)]
    return [each for each in texts if not _is_same(versions, each.was.text, each.now.text)]


def _is_same(versions: Versions, was: Expr, now: Expr) -> bool:
    return versions.contents.of(was) == versions.content_of_theirs(now)


def _rule_texts(versions: Versions, reported: Collection[str]) -> Iterator[TextPair]:
    for was, now in [*paired_rules(versions, "invalid", "on_request"), *paired_rules(versions, "note")]:
        if was and now:
            is_refusal = "invalid" in (was.effect, now.effect)
            own_line = (was.fault,) if was.name in reported or now.name in reported else ()
            yield TextPair(f"the sentence of {was.name}", "note", _sentence(was), _sentence(now), is_refusal, own_line)


def _sentence(rule: Rule) -> _GuardedText:
    is_shown = rule.fault if rule.effect == "note" else ex.Call(TRUTH, takes_effect, (rule.fault,))
    return _GuardedText(rule.sentence, is_shown)


def _check_texts(versions: Versions, reported: Collection[str]) -> Iterator[TextPair]:
    for was, now in paired_checks(versions):
        if was and now:
            before, after = (_GuardedText(each.sentence, each.guard or ALWAYS) for each in (was, now))
            own_line = (was.test,) if was.name in reported else ()
            yield TextPair(f"the sentence of {was.name}", "sizing", before, after, reported=own_line)


def _data_sheet_texts(versions: Versions) -> Iterator[TextPair]:
    old, new = versions.ours, versions.theirs
    for name in (name for name in old.facts if name in new.facts):
        for at, (was, now) in enumerate(paired_remarks(versions, old.facts[name], new.facts[name]), 1):
            if was and now:
                before = _GuardedText(was.sentence, was.guard or ALWAYS).only_where(old.facts[name].guard)
                after = _GuardedText(now.sentence, now.guard or ALWAYS).only_where(new.facts[name].guard)
                yield TextPair(f"remark {at} on {name}", "note", before, after)
    for at, charts in enumerate(zip(old.charts, new.charts, strict=False), 1):
        before, after = (_GuardedText(each.title, ALWAYS) for each in charts)
        yield TextPair(f"the title of chart {at}", "figure", before, after)
    for old_part, new_part in paired_parts(versions):
        # The label of a part without a code is compared whole, since it is all that identifies the part.
        if old_part and new_part and old_part.link and new_part.link:
            before, after = (_GuardedText(each.label, each.is_there) for each in (old_part, new_part))
            yield TextPair(f"the label of part {old_part.name}", "part", before, after)


def figure_pairs(versions: Versions, texts: TextPair) -> Iterator[FigurePair]:
    """Yields the pairs that may differ, apart from those whose change has a line elsewhere."""
    reported = set(map(versions.contents.of, nodes_of(*texts.reported)))
    for was, now in pair(versions, _figures_in(texts.was.text), _figures_in(texts.now.text), _figure_keys):
        if was is None or now is None or _is_same(versions, was.value, now.value):
            continue
        if was.name == now.name != "" and (
            versions.contents.of(was.value) in reported or _has_own_line(versions, was.name)
        ):
            continue
        if cases := _paired_cases(versions, texts, was.value, now.value):
            yield from (found for each in cases for found in figure_pairs(versions, each))
            continue
        subject = f"{{{was.name}}} in {texts.subject}" if was.name else f"a figure in {texts.subject}"
        observable = partial(_observable, was.value.kind, now.value.kind)
        yield FigurePair(subject, observable(was, texts.was.guard), observable(now, texts.now.guard))


def _has_own_line(versions: Versions, name: str) -> bool:
    """A fact has its line, and so has an option that now stands for another size."""
    if name in versions.ours.facts and name in versions.theirs.facts:
        return is_reported_as_fact(versions, versions.ours.facts[name].value, versions.theirs.facts[name].value)
    return name in versions.listed.partners


def _paired_cases(versions: Versions, texts: TextPair, was: Expr, now: Expr) -> list[TextPair]:
    """Splits two choices between texts that have the same condition, so that each case may be reworded by itself."""
    old, new = _cases(was), _cases(now)
    if not old or not new or texts.among(versions).doubt(old[0].guard, new[0].guard):
        return []
    return [
        texts._replace(was=before.only_where(texts.was.guard), now=after.only_where(texts.now.guard))
        for before, after in zip(old, new, strict=True)
    ]


def _cases(text: Expr) -> list[_GuardedText]:
    match ex.without_names(text):
        case ex.If(condition=condition, then=then, otherwise=otherwise) if text.kind.sort == "text":
            return [_GuardedText(then, condition), _GuardedText(otherwise, ex.negation(condition))]
    return []


def _observable(was: Kind, now: Kind, figure: _TextFigure, guard: Expr) -> Observable:
    """Numbers are compared as quantities if their units allow it, and all else by the amounts that are shown."""
    if was.sort != "number" or now.sort != "number" or bool(was.unit.name) != bool(now.unit.name):
        return Observable(figure.in_words, guard, is_in_text=True, compared_as=amounts_in)
    are_alike = was.unit.dimension == now.unit.dimension
    return Observable(figure.value if are_alike else figure.in_words, guard, is_in_text=True)


def _figure_keys(figure: _TextFigure, content_of: ContentOf) -> Keys:
    content, kind = content_of(figure.value), figure.value.kind
    as_written = amounts_in(figure.in_words.value) if isinstance(figure.in_words, ex.Constant) else None
    sort = kind.sort, kind.unit.dimension
    return (figure.name, content, sort), figure.name or None, (content, sort), as_written, sort, "by position"


def _figures_in(text: Expr) -> list[_TextFigure]:
    match ex.without_names(text):
        case ex.Constant(value=str(written)):
            return list(map(_numeral_figure, numerals_in(text.kind.show(written))))
        case ex.Sentence(fixed=(first, *fixed), fillings=fillings):
            after = (ex.Constant(TEXT, each) for each in fixed)
            pieces = [ex.Constant(TEXT, first), *(each for both in zip(fillings, after, strict=True) for each in both)]
            return [figure for piece in pieces for figure in _figures_in(piece)]
        case ex.InWords(value=value) if value.kind.sort == "number":
            return [_TextFigure(placeholder_name(value), value, text)]
        case ex.InWords(value=value) if isinstance(ex.without_names(value), ex.Sentence | ex.Constant):
            return _figures_in(value)
        case ex.InWords(value=value) | ex.AsSpelt(value=value):
            return [_TextFigure(placeholder_name(value), value, text)] if _may_show_a_figure(value) else []
    return [_TextFigure("", text, text)] if _may_show_a_figure(text) else []


def _numeral_figure(numeral: WrittenAmount) -> _TextFigure:
    written = ex.Constant(TEXT, numeral.text)
    if numeral.text[0].isalpha():
        return _TextFigure("", written, written)
    return _TextFigure("", ex.Constant(Kind("number", numeral.unit), numeral.unit.to_base(numeral.amount)), written)


def _may_show_a_figure(value: Expr) -> bool:
    if value.kind.choices is not None:
        return any(amounts_in(value.kind.show(each)) for each in value.kind.values)
    match ex.without_names(value):
        case ex.If(parts=(_, *cases)) | ex.Otherwise(parts=(*cases,)):
            return any(map(_figures_in, cases))
        case ex.RowCell(column="source") | ex.Constant():
            return False
    return value.kind.sort != "truth"


def placeholder_name(filling: Expr) -> str:
    match filling:
        case ex.Named(name=name) | ex.Variable(name=name):
            return name
        case ex.Constant(value=str(value)):
            return value
        case ex.RowCell(row=row, column=column):
            return f"{placeholder_name(row)}.{column}"
    return placeholder_name(filling.parts[0]) if filling.parts else "…"
