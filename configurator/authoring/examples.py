"""Runs the examples written in the rule files."""

from configurator.errors import Place
from configurator.library import Tools, Workbench
from configurator.model.family import Example, Family
from configurator.model.values import Missing
from configurator.orders.validate import read_and_judge
from configurator.ranges.listing import Range
from configurator.results import ExampleReport, ExampleResult, Reason
from configurator.sizing.checks import Job, outcome
from configurator.sizing.select import select_with
from configurator.wording import series


def run_examples(bench: Workbench, family: str | None = None) -> ExampleReport:
    results = []
    written: dict[Place, str] = {}
    broken: set[Place] = set()
    # A shared rule counts as tested if any family breaks it, so all families' examples are looked at.
    wanted = [tools.family for tools in bench.each(family)]
    for tools in bench.each():
        places = _written(tools.family)
        written |= {place: name for name, place in places.items() if tools.family in wanted}
        for example in tools.family.examples:
            if tools.family not in wanted and example.claim != "breaks":
                continue
            failure = _failure(bench, tools, example)
            if example.claim == "breaks" and not failure and example.rule in places:
                broken.add(places[example.rule])
            if tools.family in wanted:
                place = example.place
                results.append(
                    ExampleResult(tools.family.id, not failure, failure, place.file, place.line, place.text.strip())
                )
    untested = (
        Reason(name, "No example breaks this rule.", "", place.file, place.line)
        for place, name in sorted(written.items())
        if place not in broken
    )
    return ExampleReport(tuple(results), tuple(untested))


def _written(family: Family) -> dict[str, Place]:
    rules = {rule.name: rule.place for rule in [*family.rules, *family.advice] if not rule.built_in}
    return rules | {check.name: check.place for check in family.checks}


def _failure(bench: Workbench, tools: Tools, example: Example) -> str:
    """Empty if the example holds."""
    family = tools.family
    if example.claim == "count":
        count = Range(tools, {}, example.test).count()
        return "" if count == example.variants else f"There are {count} variants, not {example.variants}."
    if example.claim == "selects":
        found = [each.code for each in select_with([tools], {family.id: example.given}, 1).candidates]
        return "" if found == [example.code] else f"The first choice is {found[0]}." if found else "Nothing fits."
    verdict, owner, options = read_and_judge(bench, example.code)
    said = " ".join([f"The code is {verdict.status.replace('_', ' ')}.", *(each.message for each in verdict.reasons)])
    if owner is not tools:
        return f"This is not a code of {family.id}. {said}"
    if example.claim in ("valid", "on_request", "invalid"):
        return "" if verdict.status == example.claim else said
    values = options | Job(family, example.given).values
    if example.test is not None:
        if verdict.status == "invalid":
            return said
        if (result := example.test.run(values)) is True:
            return ""
        if type(result) is Missing:
            causes = [*(f"{name} is not given" for name in result.inputs), *result.cells]
            return f"This cannot be worked out: {series(causes) or 'an option is absent'}."
        return (
            f"The value is {example.shown.kind.show(example.shown.run(values))}."
            if example.shown
            else "This does not hold."
        )
    outcomes = {outcome(check, values)[0] for check in family.checks if check.name == example.rule}
    if outcomes:
        holds = "failed" in outcomes if example.claim == "breaks" else outcomes - {None} == {"passed"}
        return (
            ""
            if holds
            else f"The check is {series(sorted(each.replace('_', ' ') for each in outcomes if each)) or 'left out'}."
        )
    hit = [each.rule for each in (*verdict.reasons, *verdict.notes)]
    hit += [rule.name for rule in family.advice if rule.fault.run(values) is True]
    if (example.rule in hit) == (example.claim == "breaks"):
        return ""
    return f"It {'breaks' if example.rule in hit else 'does not break'} {example.rule}. {said}"
