"""Which variant of a family is chosen as a part or as a successor, as docs/parts.md describes it."""

from random_models.formulas import ABSENT, NO_FIGURE, And, Word
from random_models.records import FLAG


def passed(word, option):
    """The option's value with the same meaning, or else with the same letter if one of the two has no meaning."""
    for value in option.values:
        if value.meanings & word.meanings:
            return value
    for value in option.values:
        if value.letter == word.letter and not (value.meanings and word.meanings):
            return value
    return word


def chosen_by(link, scene, ranges):
    """The variant that the settings choose, or `None` if one of them lacks a figure."""
    target = ranges[link.family]
    named = {}
    for name, formula in link.settings.items():
        option, value = target.family.option(name), formula.value(scene)
        if value is NO_FIGURE:
            return None
        if isinstance(value, Word):
            value = passed(value, option)
        if option.kind == FLAG and isinstance(value, bool):
            value = "yes" if value else "no"
        named[name] = value
    return target.meant_by(named)


def successor_of(variant):
    """What takes the place of a variant that is no longer made, whether or not that can be ordered."""
    has_ended = variant.family.period.last and variant.family.period.last < variant.range.day
    successor = _with_values_replaced(variant)
    if has_ended:
        linked = _in_another_family(successor)
        successor = linked and _with_values_replaced(linked)
    return None if successor is variant else successor


def _with_values_replaced(variant):
    day = variant.range.day_of_rules
    replaced = {
        option.name: offer.replacement
        for option, value in variant.present
        for offer in option.offers
        if offer.value == value and offer.replacement is not None and offer.period.last < day
    }
    if not replaced:
        return variant
    # A value that the code did not name is dropped if its option no longer applies.
    scene = variant.range.meant_by(variant.stated | replaced).scene
    unnamed = [option for option in variant.family.options if option.name not in variant.shown]
    dropped = {option.name: ABSENT for option in unnamed if not option.applies(scene)}
    return variant.range.meant_by(variant.stated | replaced | dropped)


def _in_another_family(variant):
    for successor in variant.family.successors:
        applies = And(successor.guards).value(variant.scene)
        if applies is NO_FIGURE:
            return None
        if applies is True:
            return chosen_by(successor.link, variant.scene, variant.range.ranges)
    return None
