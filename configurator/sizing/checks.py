"""Runs a family's sizing checks against the given inputs, and shows the working."""

import re
from collections.abc import Mapping
from typing import Any, Literal

from configurator.errors import ConfiguratorError
from configurator.library import Typed, Workbench, as_text
from configurator.model.closures import TRACE, Expr
from configurator.model.family import Check, Family, Formula, Input
from configurator.model.typed_values import input_value, named
from configurator.model.values import Missing, Values
from configurator.results import CheckResult
from configurator.wording import series

Outcome = Literal["passed", "failed", "not_made"]


def read_inputs(bench: Workbench, families: list[Family], given: Typed) -> dict[str, Values]:
    """For each family, the values of the inputs that it declares. Another family's input is no mistake."""
    if not given.keys() <= {name for family in families for name in family.all_inputs}:
        families = [tools.family for tools in bench.each()]
    known = {name: name for family in families for name in family.all_inputs}
    texts = {named(name, known, "input"): as_text(text) for name, text in given.items()}
    if len(texts) < len(given):
        raise ConfiguratorError("An input is given twice, in two spellings.")
    return {
        family.id: {
            name: input_value(family.all_inputs[name], text)
            for name, text in texts.items()
            if name in family.all_inputs
        }
        for family in families
    }


class Job:
    """The inputs as one family sees them, possibly with the two sides exchanged."""

    def __init__(self, family: Family, given: Values, swapped: bool = False) -> None:
        self.family = family
        self.swapped = swapped
        self._twins = family.twins(family.all_inputs.values()) if swapped else {}
        self.values = {
            name: given.get(self.called(name), Missing(inputs=[self.called(name)])) for name in family.all_inputs
        }

    @classmethod
    def both_ways(cls, family: Family, given: Values) -> list["Job"]:
        twins = family.twins(family.all_inputs.values())
        differ = any(given.get(name) != given.get(twin) for name, twin in twins.items())
        return [cls(family, given, swapped) for swapped in (False, True)[: 1 + differ]]

    @property
    def matched(self) -> Values:
        """The options that the inputs fix."""
        found = {option: self.values[name] for option, name in self.family.matches.items()}
        return {option: value for option, value in found.items() if type(value) is not Missing}

    def called(self, name: str) -> str:
        """What the user calls the input that stands in this one's place."""
        return self._twins.get(name, name)

    def assumed(self, trace: list[tuple[Any, Any]]) -> dict[str, str]:
        return {
            self.called(about.name): about.kind.show(value)
            for about, value in trace
            if isinstance(about, Input) and type(value) is not Missing
        }

    def report(self, check: Check, values: Values, trace: list[tuple[Any, Any]]) -> CheckResult | None:
        own: list[tuple[Any, Any]] = []
        status, lacking = outcome(check, values | {TRACE: own})
        trace += own
        if status is None:
            return None
        steps = [
            " = ".join(dict.fromkeys([about.name, about.text, _numbers(about, values), about.kind.show(value)]))
            for about, value in own
            if isinstance(about, Formula)
            and about.kind.sort == "number"
            and type(value) is not Missing
            and about.reads & self.values.keys()
            and not _passes_on(about, values, value)
        ]
        steps += [f"{name} = {text} (assumed)" for name, text in self.assumed(own).items()]
        reasons = [f"needs {series(lacking.inputs)}"] * bool(lacking.inputs)
        reasons += lacking.cells if not lacking.inputs else ()
        return CheckResult(
            check.name,
            status,
            check.sentence.run(values),
            check.formula.text,
            _numbers(check.formula, values),
            None if status == "not_made" else margin(check, values),
            lacking.inputs,
            "; ".join(reasons),
            tuple(dict.fromkeys(steps)),
            check.source.run(values),
        )


def outcome(check: Check, values: Values) -> tuple[Outcome | None, Missing]:
    """`None` for a check that does not concern this variant."""
    applies = check.guard.run(values) if check.guard else True
    if applies is False or (type(applies) is Missing and not (applies.inputs or applies.cells or applies.unset)):
        return None, Missing()
    result = check.test.run(values)
    if result is True or (result is False and applies is True):
        return "passed" if result else "failed", Missing()
    lacking = [each for each in (applies, result) if type(each) is Missing]
    joined = lacking[0].join(lacking[-1])
    return "not_made", joined if joined.inputs or joined.cells else Missing(cells=["this variant has no such figure"])


def margin(check: Check, values: Values) -> float | None:
    if check.sides is None or ("celsius", 1) in check.sides[0].kind.unit.dimension:
        return None
    offer, demand = (side.run(values) for side in check.sides)
    if Missing in (type(offer), type(demand)) or demand <= 0:
        return None
    return round(float((offer - demand) * 100 / demand), 1)


def _passes_on(formula: Formula, values: Values, value: Any) -> bool:
    """Whether a formula merely picks one of its operands, which is no step worth showing."""
    return (
        bool(re.match(r"(min|max)\(.*\)$|\S+$", formula.text))
        and "[" not in formula.text
        and any(expr.run(values) == value for expr in formula.names.values())
    )


def _numbers(formula: Formula, values: Values) -> str:
    """The formula with each name replaced by its value."""
    names: Mapping[str, Expr] = formula.names
    if not names:
        return formula.text
    pattern = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))

    def shown(match: re.Match[str]) -> str:
        if match[1] is None:
            return match[0]
        value = names[match[1]].run(values)
        return "?" if type(value) is Missing else value if isinstance(value, str) else names[match[1]].kind.show(value)

    return re.sub(rf'"[^"]*"|(?<![\w.])({pattern})(?![\w(\[])', shown, formula.text)
