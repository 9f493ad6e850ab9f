"""Finds every mistake in a root: those that reading shows, and those that only the solver can."""

import json
from collections.abc import Iterator
from dataclasses import astuple
from math import prod
from typing import Any

from configurator.authoring.check_codes import code_findings
from configurator.codes.printer import print_code
from configurator.compiler.root import Library
from configurator.engine.domains import binding_rules
from configurator.engine.relations import height
from configurator.engine.solving import Condition, breaking
from configurator.engine.space import Space, TooEntangledError
from configurator.errors import Finding, Place, in_file_order
from configurator.files import cache
from configurator.library import Tools, Workbench
from configurator.model.closures import Expr
from configurator.model.family import Rule, takes_effect
from configurator.model.values import Missing
from configurator.ranges.why_not import Explainer
from configurator.wording import runs, series


def check(library: Library) -> list[Finding]:
    findings = library.check()
    bench = Workbench(library)
    for tools in bench.each():
        try:
            findings += _remembered(tools)
            findings += code_findings(bench, tools)
        except TooEntangledError as error:
            place = next((rule.place for rule in tools.family.rules if rule.name in error.rules), tools.family.place)
            hint = "Counting and listing will be refused, and the checks that need them were not made."
            findings.append(Finding("warning", "too-entangled", str(error), place, hint))
    return in_file_order(findings)


def _remembered(tools: Tools) -> list[Finding]:
    """An edit touches few families, and the editor asks again after every pause in typing."""
    key = f"findings {tools.fingerprint} {tools.family.id}"
    if stored := cache.load(key):
        return [Finding(each[0], each[1], each[2], Place(*each[3]), each[4]) for each in json.loads(stored)]
    findings = list(_range_findings(tools))
    cache.store(key, json.dumps([astuple(finding) for finding in findings]).encode())
    return findings


def _range_findings(tools: Tools) -> Iterator[Finding]:
    family, compiled = tools.family, tools.compiled
    orderable = compiled.space(on_request=True)
    if not compiled.space().tree.total:
        blamed = Explainer(tools, {}, on_request=not orderable.tree.total).conflict().rules
        rules = series(f"{each.rule} ({each.file}, line {each.line})" for each in blamed) or "many of them"
        if orderable.tree.total:
            message = f"Every variant of {family.id} is on request, because of {rules}."
            yield Finding("warning", "no-variants", message, family.place, "count and enumerate will find none.")
        else:
            message = f"{family.id} has no variants: nothing keeps {'both ' * (len(blamed) == 2)}{rules}."
            yield Finding("error", "no-variants", message, family.place, "Loosen one of these rules.")
    if orderable.tree.total:
        yield from _dead_values(tools, orderable)
        yield from _idle_rules(tools, orderable)
    yield from _missing_cells(tools)


def _dead_values(tools: Tools, orderable: Space) -> Iterator[Finding]:
    family = tools.family
    reachable = orderable.open_values({})
    explainer = Explainer(tools, {}, on_request=True)
    deliberate = {rule.name for rule in family.rules if rule.deliberate}
    for name, option in family.options.items():
        live = set(reachable[name])
        if option.form != "special" and all(type(value) is Missing and not value.unset for value in live):
            message = f"The option {name} applies to no variant."
            yield Finding("warning", "unused-option", message, option.place, "Check its only when, or remove it.")
            continue
        by_rules: dict[tuple[str, ...], list[Any]] = {}
        for value in option.values if option.form == "listed" else ():
            if value not in live:
                rules = tuple(dict.fromkeys(each.rule for each in explainer.exclusion(name, value).rules))
                by_rules.setdefault(rules, []).append(value)
        for rules, dead in by_rules.items():
            if deliberate.isdisjoint(rules):
                values = runs(dead, option.values, option.spell)
                message = f"{name} {values} can never be ordered, because of {series(rules) or 'many rules'}."
                hint = "Remove the value, or loosen a rule. If it is meant, write never offer for forbid."
                yield Finding("warning", "dead-value", message, option.place, hint)


def _idle_rules(tools: Tools, orderable: Space) -> Iterator[Finding]:
    family = tools.family
    hard = binding_rules(family, on_request=True)
    idle: dict[Place, list[Finding | None]] = {}
    for rule in family.rules:
        # What a customer may type for a special or a made-to-measure value is not known here.
        if rule.built_in or any(family.options[name].form != "listed" for name in rule.fault.reads):
            continue
        finding = None
        if rule.guard and not _can_apply(tools, rule, rule.guard, hard):
            message = f"The rule {rule.name} can never apply: no variant meets its when."
            finding = Finding(
                "warning", "never-applies", message, rule.place, "Correct the condition, or remove the rule."
            )
        elif not _can_fail(tools, rule, orderable):
            message = f"The rule {rule.name} can never {'fail' if rule.effect == 'invalid' else 'take effect'}."
            finding = Finding("warning", "never-fails", message, rule.place, "Check its limits, or remove the rule.")
        idle.setdefault(rule.place, []).append(finding)
    # A rule in a block does its job if it does so for one side.
    yield from (found[0] for found in idle.values() if found[0] and all(found))


def _can_apply(tools: Tools, rule: Rule, guard: Expr, hard: list[Rule]) -> bool:
    others = [other for other in hard if other.place != rule.place]
    return bool(tools.compiled.within(others, [Condition(rule.name, guard, takes_effect)]).tree.total)


def _can_fail(tools: Tools, rule: Rule, orderable: Space) -> bool:
    if rule.effect != "note":
        tables = [table for _, table in tools.compiled.tables(rule)]
        if all(table.keys() <= orderable.domains.keys() for table in tables):
            return any(height(table) < prod(len(orderable.domains[name]) for name in table) for table in tables)
    return bool(tools.compiled.within([], [breaking(rule)]).tree.total)


def _may_lack(expr: Expr) -> bool:
    if expr.role in ("listed", "known", "given"):
        return False
    return expr.kind.sort in ("row", "nothing") or expr.role == "division" or any(map(_may_lack, expr.parts))


def _missing_cells(tools: Tools) -> Iterator[Finding]:
    """A rule that needs a figure which the table lacks, for a variant that no other rule plainly refuses."""
    family, compiled = tools.family, tools.compiled
    doubtful = [rule for rule in family.rules if _may_lack(rule.fault)]
    if not doubtful:
        return
    domains = compiled.space().domains
    tables = []
    for rule in binding_rules(family, on_request=True):
        plainly = Condition(rule.name, rule.fault, lambda outcome: outcome is not True)
        tables += compiled.solved(plainly, domains) if rule in doubtful else compiled.tables(rule)
    reported = set()
    for rule in doubtful:
        undecided = Condition(rule.name, rule.fault, lambda outcome: outcome is not True and takes_effect(outcome))
        if rule.place not in reported and (
            variant := Space(family.id, domains, tables + compiled.solved(undecided, domains)).one({})
        ):
            reported.add(rule.place)
            lacks = series(rule.fault.run(variant).cells)
            message = f"The rule {rule.name} cannot be decided for {print_code(family, variant)}: {lacks}."
            hint = "Add the figure, or say what is meant with a rule such as: require table[key] is listed"
            yield Finding("error", "missing-cell", message, rule.place, hint)
