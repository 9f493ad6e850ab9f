"""Proves that no two variants share a code, however many there are, or names two that do.

A code stands for one variant if it has a place for every value that is not implied, and if no two ways of printing give
the same text. Both are decided on the declaration, and the engine says whether the variants in question exist.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, islice
from typing import NamedTuple

from configurator.authoring.checks.article_numbers import variant_without_number
from configurator.authoring.checks.code_clashes import Clash, CodeSpace, UnprovenError, find_clash
from configurator.codes.printer import chosen_values, print_code, print_template
from configurator.errors import Finding
from configurator.library import FamilyRuntime, Library
from configurator.model import expressions as ex
from configurator.model.evaluate import holds
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.templates import CodeField, Group, Members, TemplatePart
from configurator.model.values import OPEN, Values
from configurator.orders.verdicts import read_and_judge
from configurator.wording import series

_CODES_READ_BACK = 20
_LONGEST_CODE_SHOWN = 200
_HOW_TO_SEPARATE = "Put a sign such as / between the values, or give them one length."


class _CodeSpaces(NamedTuple):
    exact: CodeSpace
    in_any_case: CodeSpace


def _code_spaces(runtime: FamilyRuntime) -> _CodeSpaces:
    return _CodeSpaces(CodeSpace(runtime, str), CodeSpace(runtime, str.casefold))


def code_findings(runtime: FamilyRuntime) -> list[Finding]:
    """Checks one family's codes, and stops at the first finding."""
    spaces = _code_spaces(runtime)
    finding = _find_empty_code(runtime) or _find_hidden_value(runtime)
    finding = finding or _clash_finding(spaces, spaces) or _find_undelimited_number(spaces.exact)
    return [finding] if finding else []


def _find_undelimited_number(space: CodeSpace) -> Finding | None:
    """The proof covers only listed values. Any other number is safe as long as no other digits can touch it."""
    family = space.runtime.family
    for option in family.options.values():
        may_be_unlisted = option.in_between or option.form == "measure"
        has_one_length = option.notation.digits or option.notation.figures or option.notation.width
        if may_be_unlisted and not has_one_length and space.in_detail.paths.touches_digits(option.name):
            message = f"{option.name} may be any number, and other digits touch it, so two variants may share a code."
            return Finding("warning", "codes-unproven", message, family.template.place, _HOW_TO_SEPARATE)
    return None


def cross_family_findings(library: Library) -> Iterator[Finding]:
    """Reports each clash for both families, so that it shows whichever of them is checked."""
    spaces = cache(_code_spaces)

    def clash_of(pair: tuple[str, str], library: Library) -> Finding | None:
        runtimes = list(map(library.runtime, pair))
        finding = _clash_finding(*map(spaces, runtimes))
        return None if finding and all(map(_prints_only_numbers, runtimes)) else finding

    for pair in combinations(library.entries, 2):
        if finding := library.memoise(("clash", pair), partial(clash_of, pair)):
            yield finding
            yield replace(finding, place=library.runtime(pair[1]).family.template.place)


def _prints_only_numbers(runtime: FamilyRuntime) -> bool:
    """The pairs of such a family are no codes, so another family may have the same."""
    return runtime.family.is_coded_by_number and variant_without_number(runtime) is None


def read_back_findings(family: str, library: Library) -> list[Finding]:
    """Prints a few codes and reads them back. This catches a separator that the reader takes for a space."""
    runtime = library.runtime(family)
    shown, texts = runtime.family.shown, {name: option.free_text for name, option in runtime.family.options.items()}
    for variant in islice(runtime.engine.valid().each({}, _CODES_READ_BACK), _CODES_READ_BACK):
        variant |= {name: text.example for name, text in texts.items() if text and variant[name] is OPEN}
        code = print_code(runtime.family, variant)
        judged = read_and_judge(library, code)
        if shown(judged.values) != shown(variant) and not judged.rivals:
            why = " ".join(reason.message for reason in judged.verdict.reasons)
            return [_unreadable_finding(runtime.family, code, why)]
    return []


def _clash_finding(ours: _CodeSpaces, theirs: _CodeSpaces) -> Finding | None:
    """Searches without regard to case first. That usually finds nothing, and makes the exact search needless."""
    family = ours.exact.runtime.family
    place = family.template.place
    try:
        alike = find_clash(ours.in_any_case, theirs.in_any_case)
        same = alike and find_clash(ours.exact, theirs.exact)
    except UnprovenError:
        message = "It could be neither proved nor disproved that every variant has a code of its own."
        texts = [name for name, option in family.options.items() if option.free_text]
        hint = f"Set {series(texts)} off with a sign that is none of its characters." if texts else _HOW_TO_SEPARATE
        return Finding("warning", "codes-unproven", message, place, hint)
    if same:
        return _duplicate_finding(same, family)
    if alike:
        first, second = (print_template(each.family, each.values) for each in alike)
        message = f"{first} and {second} differ in letter case alone, so in any other case they are refused."
        return Finding("warning", "codes-alike", message, place, "Spell one of them differently, if you can.")
    return None


def _duplicate_finding(clash: Clash, family: Family) -> Finding:
    first, second = clash
    code, place = print_template(first.family, first.values)[:_LONGEST_CODE_SHOWN], family.template.place
    if first.family is not second.family:
        message = f"{code} is a code of both {' and '.join(sorted([first.family.id, second.family.id]))}."
        return Finding("error", "duplicate-code", message, place, "Give each family's code some fixed text of its own.")
    message = f"{code} is the code of two variants: {_describe_differences(family, first.values, second.values)}."
    return Finding("error", "duplicate-code", message, place, _HOW_TO_SEPARATE)


def _describe_differences(family: Family, first: Values, second: Values) -> str:
    names = [name for name in family.shown(first) if first[name] != second[name]]
    chosen = [chosen_values(family, values) for values in (first, second)]
    return " and ".join(" ".join(f"{name}={each.get(name, '')}" for name in names) for each in chosen)


def _unreadable_finding(family: Family, code: str, why: str) -> Finding:
    message = f"The code {code[:_LONGEST_CODE_SHOWN]} does not read back as the variant it stands for. {why}"
    hint = "Give each option a place of its own in the code, and put a sign such as / between the values."
    return Finding("error", "code-unreadable", message, family.template.place, hint)


# Values that the code hides


def _find_empty_code(runtime: FamilyRuntime) -> Finding | None:
    template = runtime.family.template
    printed = [ex.all_of(content, around) for _, content, around in _print_conditions(template.parts)]
    if any(isinstance(part, str) for part in template.parts) or not printed:
        return None
    if runtime.engine.with_conditions({"#printed": ex.any_of(*printed)}).one({"#printed": False}) is None:
        return None
    return Finding("error", "code-unreadable", "One variant has an empty code.", template.place, "Add some fixed text.")


def _find_hidden_value(runtime: FamilyRuntime) -> Finding | None:
    """Finds a variant whose code lacks a value, because another option has the part that holds it left out."""
    family = runtime.family
    printed: dict[str, list[Expr]] = {}
    matters: dict[str, Expr] = {}
    for name, has_content, around in _print_conditions(family.template.parts):
        printed.setdefault(name, []).append(around)
        matters[name] = has_content
    doubtful = [name for name, places in printed.items() if ex.ALWAYS not in places]
    lost = {f"#lost {name}": ex.all_of(matters[name], ex.negation(ex.any_of(*printed[name]))) for name in doubtful}
    if not lost:
        return None
    variants = runtime.engine.with_conditions(lost)
    for name in lost:
        if variant := variants.one({name: True}):
            return _hidden_value_finding(runtime, variant, name.removeprefix("#lost "))
    return None


def _print_conditions(parts: Sequence[TemplatePart], around: Expr = ex.ALWAYS) -> Iterator[tuple[str, Expr, Expr]]:
    """Yields for each place in the code: its option, when that has content, and when the place is printed."""
    for part in parts:
        if isinstance(part, CodeField):
            yield part.option.name, part.shown or ex.ALWAYS, around
        elif isinstance(part, Members):
            yield from ((member.option.name, member.shown, around) for member in part.members)
        elif isinstance(part, Group):
            inside = part.shown if around is ex.ALWAYS else ex.all_of(around, part.shown)
            yield from _print_conditions(part.parts, inside)
            if part.flag:
                yield part.flag.name, ex.is_set(part.flag), inside


def _hidden_value_finding(runtime: FamilyRuntime, variant: Values, hidden: str) -> Finding:
    family = runtime.family
    code = print_template(family, variant)
    places = _print_conditions(family.template.parts)
    in_the_code = {
        name: variant[name] for name, content, around in places if holds(content, variant) and holds(around, variant)
    }
    others = islice(runtime.engine.orderable().each(in_the_code, _CODES_READ_BACK), _CODES_READ_BACK)
    for other in others:
        if print_template(family, other) == code and family.shown(other) != family.shown(variant):
            message = f"{code} is the code of two variants: {_describe_differences(family, variant, other)}."
            hint = f"The part that holds {hidden} is left out. Give it a part of its own, or add only when to it."
            return Finding("error", "duplicate-code", message, family.template.place, hint)
    value = family.options[hidden].as_choice(variant[hidden])
    return _unreadable_finding(family, code, f"It leaves out {hidden}={value}.")
