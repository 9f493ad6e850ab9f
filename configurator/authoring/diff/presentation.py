"""Compares what two versions say about how the pages look: descriptions, pictures, groups, and maker.yaml."""

from collections.abc import Iterator, Mapping

from configurator.compiler.roots import Root
from configurator.files.roots import PICTURES
from configurator.model.family import Family
from configurator.results import About, Maker, NextStep


def presentation_texts(old: Family, new: Family) -> Iterator[tuple[str, str, str]]:
    """Yields the subject, the old wording and the new wording of each text."""
    before, after = _by_subject(old), _by_subject(new)
    for subject in {**before, **after}:
        was, now = vars(before.get(subject, About())), vars(after.get(subject, About()))
        yield from ((f"the {part} of {subject}", was[part], now[part]) for part in was)
    yield "the order of the form", _form_order(old, new), _form_order(new, old)


def _by_subject(family: Family) -> dict[str, About]:
    shown = family.presentation
    of_values = {f"{name} {value}": about for name, own in shown.values.items() for value, about in own.items()}
    return {"the family": shown.family, **shown.options, **of_values}


def _form_order(family: Family, other: Family) -> str:
    """Returns an empty text while both forms follow their codes, whose order is compared elsewhere."""
    if all(each.presentation.order == tuple(each.options) for each in (family, other)):
        return ""
    return ", ".join(name for name in family.presentation.order if name in other.options)


def replaced_pictures(old: Mapping[str, bytes], new: Mapping[str, bytes]) -> list[str]:
    return [f"the picture {name} is replaced" for name, data in old.items() if new.get(name, data) != data]


def maker_changes(old: Root, new: Root) -> Iterator[str]:
    before, after = _maker_settings(old.maker), _maker_settings(new.maker)
    for name in before:
        if before[name] != after[name]:
            yield f"{name}: {before[name] or 'none'} → {after[name] or 'none'}"
    yield from replaced_pictures(_logo(old), _logo(new))


def _maker_settings(maker: Maker) -> dict[str, str]:
    return {name.replace("_", " "): _describe_setting(value) for name, value in vars(maker).items()}


def _describe_setting(value: str | NextStep | None) -> str:
    return f"“{value.label}” to {value.link or value.mail}" if isinstance(value, NextStep) else value or ""


def _logo(root: Root) -> dict[str, bytes]:
    name = root.maker.logo
    return {name: root.files[f"{PICTURES}/{name}"]} if name else {}
