"""Finds every mistake in a root: those that reading shows, and those that only the engine can."""

import json
from dataclasses import astuple

from configurator.authoring.check_codes import code_findings, findings_between, read_back_findings
from configurator.authoring.check_range import range_findings
from configurator.authoring.check_tables import shared_rows_only_if_all_agree
from configurator.compiler.roots import Root
from configurator.errors import Finding, Place, TooEntangledError, errors_among, in_file_order
from configurator.files import cache
from configurator.library import Library, Tools
from configurator.model.family import Family


def check_root(root: Root) -> list[Finding]:
    findings = root.check()
    library = Library(root)
    families = list(library.each())
    clashes = list(findings_between(families))
    findings += clashes
    by_family: dict[Tools, list[Finding]] = {tools: [] for tools in families}
    for tools in families:
        try:
            own = by_family[tools] = _cached_findings(tools)
            # Codes that clash do not read back either, which is no news.
            if not clashes and not errors_among(own):
                findings += read_back_findings(library, tools)
        except TooEntangledError as error:
            findings.append(_too_entangled(tools.family, error))
    return in_file_order(findings + shared_rows_only_if_all_agree(by_family))


def _cached_findings(tools: Tools) -> list[Finding]:
    """An edit touches few families, and the editor asks again after every pause in typing."""
    key = f"findings {tools.fingerprint} {tools.family.id}"
    if stored := cache.load(key):
        return [
            Finding(severity, code, message, Place(*place), hint)
            for severity, code, message, place, hint in json.loads(stored)
        ]
    findings = [*range_findings(tools), *code_findings(tools)]
    cache.store(key, json.dumps([astuple(finding) for finding in findings]).encode())
    return findings


def _too_entangled(family: Family, error: TooEntangledError) -> Finding:
    place = next((rule.place for rule in family.rules if rule.name in error.rules), family.place)
    hint = "The checks of the whole range were not made."
    return Finding("warning", "too-entangled", str(error), place, hint)
