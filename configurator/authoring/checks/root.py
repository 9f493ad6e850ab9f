"""Finds every mistake in a root: those that the compiler reports, and those that need the engine."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import astuple
from functools import partial

from configurator.authoring.checks.article_numbers import article_findings, number_clashes
from configurator.authoring.checks.parts import successor_findings
from configurator.authoring.checks.table_coverage import drop_rows_used_elsewhere, missing_row_findings
from configurator.authoring.checks.unique_codes import code_findings, cross_family_findings, read_back_findings
from configurator.authoring.checks.whole_range import missing_cell_findings, range_findings
from configurator.compiler.periods import over_all_periods
from configurator.compiler.roots import Root
from configurator.errors import Finding, Place, TooEntangledError, errors_among, in_file_order
from configurator.files import cache
from configurator.library import FamilyRuntime, Library
from configurator.model.days import Changes, periods_between
from configurator.model.family import Family


def check_root(root: Root) -> list[Finding]:
    findings = root.check()
    return in_file_order(findings + engine_findings(Library(root)) + lacking_rows_behind(findings, root))


def lacking_rows_behind(findings: list[Finding], root: Root) -> list[Finding]:
    """Finds the rows that families lack whose tables have bad cells, so that one typo does not hide them."""
    bad_cells = {each.place for each in errors_among(findings)}
    if not any(place.file.startswith("catalog/") for place in bad_cells):
        return []
    library = Library(root.without_bad_cells())
    found: list[Finding] = []
    for runtime in (library.runtime(name) for name in library.entries if name not in root.entries):
        doubtful = {place for table in runtime.family.tables.values() if table.lacks_bad_rows for place in table.lines}
        with suppress(TooEntangledError):
            lacking = [*missing_row_findings(runtime), *missing_cell_findings(runtime)]
            # A bad cell counts as a dash here, and has its own finding.
            found += [
                each
                for each in lacking
                if each.place not in bad_cells and each.place not in doubtful and each.place.file.startswith("catalog/")
            ]
    return found


def engine_findings(library: Library) -> list[Finding]:
    clashes = _check_every_period(library, library.changes, _clashes)
    findings = list(clashes)
    by_family: dict[FamilyRuntime, list[Finding]] = {runtime: [] for runtime in library.each()}
    for family, entry in library.entries.items():
        try:
            own = _check_every_period(library, entry.changes, partial(_family_findings, family))
            by_family[library.runtime(family)] = own
            findings += _check_every_period(library, entry.changes, partial(_successor_findings, family))
            # Codes that clash do not read back either, so that finding would only repeat the clash.
            if not clashes and not errors_among(own):
                findings += _check_every_period(library, entry.changes, partial(_remembered_read_back, family))
        except TooEntangledError as error:
            findings.append(_too_entangled_finding(library.runtime(family).family, error))
    return findings + drop_rows_used_elsewhere(by_family)


def _check_every_period(
    library: Library, changes: Changes, find: Callable[[Library], list[Finding] | None]
) -> list[Finding]:
    """Runs `find` once for each period between the dates. It returns `None` for a period to be left out."""
    if not changes:
        return find(library) or []
    found = {period: find(library.on(period.first)) for period in periods_between(changes)}
    return over_all_periods({period: each for period, each in found.items() if each is not None})


def _clashes(library: Library) -> list[Finding]:
    return [*cross_family_findings(library), *library.memoise("number clashes", number_clashes)]


def _family_findings(family: str, library: Library) -> list[Finding] | None:
    if not library.runtime(family).family.is_offered:
        return None
    return library.memoise(("findings", family), partial(_cached_family_findings, family))


def _successor_findings(family: str, library: Library) -> list[Finding] | None:
    if not library.runtime(family).family.successors.of_family:
        return None
    return library.memoise(("successors", family), lambda each: list(successor_findings(each.runtime(family))))


def _remembered_read_back(family: str, library: Library) -> list[Finding]:
    return library.memoise(("read back", family), partial(read_back_findings, family))


def _cached_family_findings(family: str, library: Library) -> list[Finding]:
    """Keeps the findings on disk between runs, since an edit touches few families."""
    runtime = library.runtime(family)
    key = f"findings {runtime.fingerprint} {runtime.family.id}"
    if stored := cache.load(key):
        return [
            Finding(severity, code, message, Place(*place), hint)
            for severity, code, message, place, hint in json.loads(stored)
        ]
    findings = [*range_findings(runtime), *code_findings(runtime), *article_findings(runtime)]
    cache.store(key, json.dumps([astuple(finding) for finding in findings]).encode())
    return findings


def _too_entangled_finding(family: Family, error: TooEntangledError) -> Finding:
    place = next((rule.place for rule in family.rules if rule.name in error.rules), family.place)
    hint = "The checks of the whole range were not made."
    return Finding("warning", "too-entangled", str(error), place, hint)
