"""Finds the texts in a code that are still written, but stand for another value than they did."""

from collections.abc import Iterator
from typing import Any

from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.running import run
from configurator.wording import counted


def spelling_changes(old: Family, new: Family) -> Iterator[str]:
    for name, was in old.options.items():
        now = new.options.get(name)
        if now and now.kind.sort == was.kind.sort:
            yield from _other_meanings(was, _meanings(old, was), now, _meanings(new, now))
            if was.form == now.form == "measure" and was.notation.unit.factor != now.notation.unit.factor:
                yield f"{name}: every number stands for another size than it did"


def _meanings(family: Family, option: Option) -> dict[str, Any]:
    """A standard counts if it is the same for all variants."""
    meanings = {option.spell(value): value for value in option.choices} | dict(option.synonyms)
    for dependent in family.dependents:
        if dependent.option.name == option.name and dependent.standard and not dependent.standard.reads:
            meanings[""] = run(dependent.standard, {})
    return meanings


def _other_meanings(was: Option, before: dict[str, Any], now: Option, after: dict[str, Any]) -> Iterator[str]:
    changed = [text for text, value in before.items() if after.get(text, value) != value]
    if changed:
        text, *others = changed
        line = f"{was.name}: {text or 'writing nothing'} stood for {was.kind.show(before[text])}"
        line += f", and now stands for {now.kind.show(after[text])}"
        yield f"{line}; {counted(len(others), 'other spelling')} changed too" if others else line
