"""Describes a learnt family for its author."""

from collections.abc import Iterator

from configurator.learning.constraints import cost_of
from configurator.learning.families import ProvedFamily
from configurator.learning.options.option import LearntOption
from configurator.learning.plan import FamilyPlan
from configurator.learning.report import Cut, LearntFamily, LearntField, ShownRow
from configurator.learning.rules.facts import LearntFact
from configurator.learning.writing.options import pattern_of, summary_of
from configurator.wording import counted, series

_ROWS_SHOWN = 8
_FEWEST_FOR_A_DOUBT = 50


def describe(family: ProvedFamily) -> LearntFamily:
    plan, proof = family.plan, family.proof
    return LearntFamily(
        key=family.identity.key,
        id=family.identity.id,
        title=family.identity.title,
        pattern=pattern_of(plan.parts) if plan.parts else None,
        rows=len(plan.articles),
        valid=proof.valid,
        on_request=proof.on_request,
        options=tuple(map(_option_field, plan.options)),
        facts=tuple(_fact_field(plan, fact) for fact in plan.facts),
        rules=tuple(rule.summary for rule in family.text.rules),
        added=tuple(_additions(family)),
        doubts=tuple(_doubts(family)),
        shown=tuple(_shown_rows(plan, family.shape.example)),
        is_badly_cut=bool(_why_badly_cut(plan)),
    )


def _option_field(option: LearntOption) -> LearntField:
    letter = option.column.heading.letter if option.column else None
    return LearntField(
        option.key,
        option.name,
        option.label,
        option.measured_in.name,
        option.spelling is not None,
        letter,
        summary_of(option),
    )


def _fact_field(plan: FamilyPlan, fact: LearntFact) -> LearntField:
    column, usual = fact.column, fact.usual
    keys = series(plan.options[each].term for each in usual.keys)
    summary = f"follows from {keys}" if keys else f"is always {column.show(usual.figures[()])}"
    if fact.exceptions:
        summary += f", with {counted(len(fact.exceptions.figures), 'exception')}"
    heading, unit = column.heading, column.unit
    return LearntField(
        heading.key, fact.name, heading.label, unit.name if unit else "", unit is not None, heading.letter, summary
    )


def _additions(family: ProvedFamily) -> Iterator[str]:
    plan, proof = family.plan, family.proof
    if plan.is_sample:
        yield from plan.added
        yield f"Valid, though never sold: {counted(proof.valid - len(plan.articles), 'code')}."
        yield f"On request, since nothing like them was sold: {counted(proof.on_request, 'variant')}."


def _doubts(family: ProvedFamily) -> Iterator[str]:
    plan = family.plan
    for failure in family.failures[:1]:
        yield f"A finer cut of the codes was given up. {failure}"
    if why := _why_badly_cut(plan):
        yield f"The codes could not be cut well: {why}. Show the cuts, if you know them."
    if _FEWEST_FOR_A_DOUBT <= len(plan.articles) < cost_of(plan.rules):
        yield "The rules are hardly shorter than the list, since its combinations follow no simple pattern."
    if unnamed := [each.label for each in plan.options if not each.is_named]:
        yield f"The list does not say what {series(unnamed)} {'mean' if unnamed[1:] else 'means'}."
    numbers = [each.column for each in plan.options if each.column and each.spelling and not each.measured_in.name]
    numbers += [fact.column for fact in plan.facts if fact.column.unit and not fact.column.unit.name]
    if plain := [each.heading.label for each in numbers if not each.heading.is_unit_given]:
        yield f"The list gives no unit for {series(plain)}."
    for heading in plan.left_out:
        yield f"Column {heading.letter} ({heading.label}) follows from no option in these sales, so it is left out."
    for warning in family.proof.warnings:
        yield warning.message


def _why_badly_cut(plan: FamilyPlan) -> str:
    fields = [(piece, option) for piece, option in plan.parts or [] if option]
    if any(piece.is_guessed for piece, _ in fields):
        return "the cuts between letters or digits are guesses"
    if len(plan.parts or []) == 1:
        return "they have no pattern, so each is a value of one option"
    most_values = max(_FEWEST_FOR_A_DOUBT, len(plan.articles) // 4)
    uncut = [
        option for _, option in fields if option.unit is None and not option.labels and len(option.values) > most_values
    ]
    return f"{uncut[0].label} has {len(uncut[0].values)} values" if uncut else ""


def _shown_rows(plan: FamilyPlan, example: int | None) -> Iterator[ShownRow]:
    articles, parts = plan.articles, plan.parts or []
    optional = [piece.texts for piece, _ in parts if piece.is_optional]
    fullest = max(range(len(articles)), key=lambda at: sum(bool(texts[at]) for texts in optional))
    spread = range(len(articles) - 1, 0, -max(1, len(articles) // _ROWS_SHOWN))
    for at in dict.fromkeys([fullest if example is None else example, *reversed(spread[: _ROWS_SHOWN - 1])]):
        cuts = []
        for piece, option in parts:
            if piece.texts[at]:
                cuts += [
                    Cut(piece.before, None),
                    Cut(piece.texts[at], option.name if option else None),
                    Cut(piece.after, None),
                ]
        article = articles[at]
        yield ShownRow(
            article.row,
            tuple(cut for cut in cuts if cut.text) or (Cut(article.code, None),),
            tuple(map(str, article.cells)),
        )
