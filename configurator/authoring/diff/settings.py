"""Reports the plain settings that an edit changes: those that steer forms, suggestions, successors and `select`."""

from collections.abc import Callable, Hashable, Iterator, Mapping

from configurator.authoring.diff.versions import Versions
from configurator.model.expressions import Expr
from configurator.model.family import Family
from configurator.model.kinds import Kind
from configurator.model.sizing import Input
from configurator.model.templates import Group, options_in
from configurator.model.unit_names import find_unit
from configurator.model.units import Unit
from configurator.results import Difference, DifferenceKind
from configurator.wording import series

Settings = Iterator[tuple[DifferenceKind, str, str]]
"""Each setting has the kind of difference that it makes, its subject, and its state in words."""

_NONE = "none"
_AS_A_PART_WORDS = {"plain": "taken apart in sums", "kept_whole": "kept whole", "dissolved": "dissolved"}
_CHANGEABILITY_WORDS = {"easy": "easy to change", "dear": "dear to change", "never": "never changed"}


def setting_changes(versions: Versions) -> Iterator[Difference]:
    shared = versions.listed.partners
    before = _by_subject(_settings(versions.ours, {name: name for name in shared.values()}))
    after = _by_subject(_settings(versions.theirs, shared))
    for kind, subject in {**before, **after}:
        was, now = before.get((kind, subject), _NONE), after.get((kind, subject), _NONE)
        if was != now:
            yield Difference(kind, f"{subject}: {was} → {now}")


def wish_rule_changes(versions: Versions) -> Iterator[Difference]:
    was = _wish_rule_contents(versions.ours, versions.contents.of)
    now = _wish_rule_contents(versions.theirs, versions.content_of_theirs)
    for name in was:
        if name in now and was[name] != now[name]:
            yield Difference("setting", f"the rule {name} is worked out or worded differently")


def _wish_rule_contents(family: Family, content_of: Callable[[Expr], int]) -> dict[str, list[Hashable]]:
    contents: dict[str, list[Hashable]] = {}
    for rule in family.wish_rules:
        contents.setdefault(rule.name, []).extend(
            [rule.effect, *map(content_of, (rule.fault, rule.sentence, rule.source))]
        )
    return contents


def _by_subject(settings: Settings) -> dict[tuple[DifferenceKind, str], str]:
    return {(kind, subject): state or _NONE for kind, subject, state in settings}


def _settings(family: Family, names: Mapping[str, str]) -> Settings:
    """`names` maps this family's name of each paired option to our name."""
    yield from _option_settings(family, names)
    yield from _data_sheet_settings(family, names)
    yield from _sizing_settings(family, names)
    yield "part", "the amount that the parts are listed for", str(family.parts_per)
    yield "part", "as a part of another product", _AS_A_PART_WORDS[family.as_a_part]
    for rule in family.wish_rules:
        yield "setting", f"the words that the rule {rule.name} is about", ", ".join(sorted(rule.words))
    for name, unit in family.own_units.items():
        yield "setting", f"the unit {name}", _describe_unit(unit)


def _describe_unit(unit: Unit) -> str:
    return " ".join([str(unit.factor), *(f"{base}^{power}".removesuffix("^1") for base, power in unit.dimension)])


def _option_settings(family: Family, names: Mapping[str, str]) -> Settings:
    for own_name, name in names.items():
        option = family.options[own_name]
        default = "" if option.default is None else option.as_choice(option.default)
        yield "setting", f"the default of {name}", default
        yield "setting", f"{name} in suggestions", _CHANGEABILITY_WORDS[option.change]
        yield "spelling", f"the words that ask for {name}", ", ".join(sorted(option.mentions))
        sides = [names[other] for other in family.sides.get(option.stem, ()) if other in names and other != own_name]
        yield "setting", f"the other sides of {name}", ", ".join(sides)
        yield "spelling", f"the word among the numbers of {name}", option.named.value if option.named else ""
        yield "unlisted", f"the free text of {name}", option.free_text.in_words if option.free_text else ""
        yield "setting", f"{name} in the code", "not shown" if option.is_hidden else "shown"
        if option.kind.unit.name:
            yield "setting", f"the unit in which {name} is chosen", option.kind.unit.name
    suffixes = [part for part in family.template.parts if isinstance(part, Group) and part.is_suffix]
    in_any_order = [names[option.name] for part in suffixes for option in options_in(part) if option.name in names]
    listed = ", ".join(sorted(in_any_order)) if len(in_any_order) > 1 else ""
    yield "spelling", "the parts that are read in any order", listed


def _data_sheet_settings(family: Family, names: Mapping[str, str]) -> Settings:
    for name, fact in family.facts.items():
        yield "figure", f"{name} on the data sheet", _describe_kind(fact.value.kind)
    for at, chart in enumerate(family.charts, 1):
        over = names.get(chart.over.name, chart.over.name)
        line = " with a line" if chart.against else ""
        yield "figure", f"chart {at}", f"{_describe_kind(chart.of.value.kind)} over {over}{line}"
    kept = [
        f"at {'least' if each.is_least else 'most'} {each.fact.name}{' as a note' if each.is_a_note else ''}"
        for each in family.kept
    ]
    yield "setting", "what a replacement keeps", ", ".join(kept)


def _describe_kind(kind: Kind) -> str:
    return f"{kind.describe()}{_scale(kind.unit)}" if kind.sort == "number" else kind.describe()


def _scale(unit: Unit) -> str:
    """Spells out a unit's factor where its name does not show it: 10^-3 kg m² and 10^-6 kg m² have one name."""
    named = find_unit(unit.name)
    return f" × {float(unit.factor / named.factor):g}" if named and named.factor != unit.factor else ""


def _sizing_settings(family: Family, names: Mapping[str, str]) -> Settings:
    sizing = family.sizing
    for name, declared in sizing.all_inputs.items():
        yield "sizing", f"the input {name}", _describe_input(declared) + ("" if name in sizing.inputs else ", not used")
    for option, name in sizing.matches.items():
        yield "sizing", f"the input that fixes {names.get(option, option)}", name
    yield "sizing", "select one for each", ", ".join(names.get(name, name) for name in sizing.one_for_each)
    yield "sizing", "select showing", ", ".join(sizing.showing)


def _describe_input(declared: Input) -> str:
    kind = declared.kind
    side = [f"a side of {declared.stem}"] if declared.stem else []
    if kind.sort != "number":
        return ", ".join([f"one of {' '.join(sorted(kind.values))}", *side])
    limits = [f"{comparison.value} {kind.show(amount)}" for comparison, amount in declared.limits]
    return ", ".join([_describe_kind(kind), *sorted(limits), *side])


def successor_changes(versions: Versions) -> Iterator[Difference]:
    was, now = _value_successors(versions.ours), _value_successors(versions.theirs)
    for subject in {**was, **now}:
        if was.get(subject) != now.get(subject):
            change = f"{was.get(subject, 'no successor')} → {now.get(subject, 'no successor')}"
            yield Difference("setting", f"the successor of {subject}: {change}")
    before, after = _successor_families(versions.ours), _successor_families(versions.theirs)
    if before != after:
        yield Difference("setting", f"the successor: {before} → {after}")
    elif _successor_contents(versions.ours, versions.contents.of) != _successor_contents(
        versions.theirs, versions.content_of_theirs
    ):
        yield Difference("setting", f"the successor in {after} is worked out differently")


def _value_successors(family: Family) -> dict[str, str]:
    return {
        f"{name} {family.options[name].as_choice(old)}": family.options[name].as_choice(new)
        for (name, old), new in family.successors.of_values.items()
    }


def _successor_families(family: Family) -> str:
    return series(each.link.family.id for each in family.successors.of_family) or "none"


def _successor_contents(family: Family, content_of: Callable[[Expr], int]) -> list[Hashable]:
    successors = family.successors.of_family
    return [each and content_of(each) for link, guard, _ in successors for each in (guard, *link.values.values())]
