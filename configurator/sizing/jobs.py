"""Reads the inputs of a job, which is what the engineer knows of the place that the product is for."""

from collections.abc import Mapping
from copy import copy
from typing import Any

from configurator.errors import ConfiguratorError
from configurator.heuristics.two_sides import TwoSides
from configurator.library import Library
from configurator.model.bounds import Bounds, BoundsEvaluator, limits_of
from configurator.model.evaluate import evaluate
from configurator.model.family import Family
from configurator.model.typed_values import Typed, as_text, input_value, look_up_name
from configurator.model.values import Missing, Values, is_missing

Inputs = dict[str, Values]
"""This maps each family's id to the values of those given inputs that it declares."""


def read_inputs(library: Library, families: list[Family], given: Typed) -> Inputs:
    """An input that only another family declares is no mistake, and is checked against that one."""
    if not given.keys() <= _declared_by(families).keys():
        families = [runtime.family for runtime in library.each()]
    declared = _declared_by(families)
    texts = {look_up_name(name, declared, "input"): as_text(value) for name, value in given.items()}
    if len(texts) < len(given):
        raise ConfiguratorError("An input is given twice, in two spellings.")
    return {family.id: _read_values(family, texts) for family in families}


def _declared_by(families: list[Family]) -> dict[str, str]:
    return {name: name for family in families for name in family.sizing.all_inputs}


def _read_values(family: Family, texts: Mapping[str, str]) -> Values:
    declared = family.sizing.all_inputs
    return {
        name: input_value(declared[name], text, family.own_units) for name, text in texts.items() if name in declared
    }


def unused_inputs(family: Family, inputs: Inputs) -> tuple[str, ...]:
    given = dict.fromkeys(name for values in inputs.values() for name in values)
    return tuple(name for name in given if name not in family.sizing.inputs)


class Job:
    """A job holds the inputs as one family sees them."""

    def __init__(self, family: Family, given: Values, swaps: Mapping[str, str] | None = None) -> None:
        """If the sides are swapped, `swaps` maps each input to the one that takes its place."""
        self.inputs = family.sizing.all_inputs
        self.limits = {name: limits_of(each) for name, each in self.inputs.items()}
        self.caps = family.sizing.caps
        self._options = family.options
        self._matches = family.sizing.matches
        self._swaps = swaps or {}
        self.sides_swapped = bool(swaps)
        self.values = {
            name: given.get(self.user_name_of(name), Missing(inputs=[self.user_name_of(name)]))
            for name in family.sizing.all_inputs
        }
        self._bounds: dict[frozenset[tuple[str, Any]], dict[Any, Bounds]] = {}

    def bounding(self, values: Values, unknown: Mapping[str, Any]) -> BoundsEvaluator:
        return BoundsEvaluator(values, self.inputs, unknown, self._bounds.setdefault(frozenset(unknown.items()), {}))

    def with_inputs(self, more: Values) -> "Job":
        job = copy(self)
        job.values, job._bounds = self.values | more, {}
        return job

    @classmethod
    def orientations(cls, family: Family, given: Values) -> list["Job"]:
        """Returns the job as it is given and, where the family allows it, with its two sides swapped."""
        if any(option.stem and option.change == "never" for option in family.options.values()):
            return [cls(family, given)]
        sides = TwoSides(family.sizing.all_inputs.values())
        return [cls(family, given, swaps) for swaps in sides.ways_round(given)]

    @property
    def fixed_options(self) -> Values:
        """Returns the values of the options that the inputs fix through `match`."""
        found = {option: self.values[name] for option, name in self._matches.items()}
        return {name: self._as_option_value(name, value) for name, value in found.items() if not is_missing(value)}

    def _as_option_value(self, option: str, given: Any) -> Any:
        """An input may call a value by its name."""
        return (self._options[option].kind.find(given) or given) if isinstance(given, str) else given

    def user_name_of(self, name: str) -> str:
        """Returns the name under which the user gives this input, which differs if the sides are swapped."""
        return self._swaps.get(name, name)


def usual_values(family: Family, values: Values) -> Values:
    """Returns what the inputs that are neither given nor assumed usually are, where the rule file says so."""
    unknown = [name for name in family.sizing.usual if is_missing(evaluate(family.names[name], values))]
    found = {name: evaluate(family.sizing.usual[name], values) for name in unknown}
    return {name: value for name, value in found.items() if not is_missing(value)}
