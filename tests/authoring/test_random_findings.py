"""`check` on random roots: it finds a mistake just where the reference meets one, and the codes it names are real."""

import re

import pytest
from random_models import formulas as f
from random_models import parts
from random_models.asking import case_of, check_reads_back, codes_in, variant_printed_as
from random_models.draw import DAYS, PRICES
from random_models.generator import SEEDS, random_root
from random_models.reference import ORDERABLE
from random_models.units import LENGTH
from random_models.writing import files_of
from support import slow_after

from configurator.catalogue import check_files

ABOUT_CODES = {"duplicate-code", "codes-alike", "codes-unproven"}


@pytest.mark.parametrize("seed", slow_after(2, SEEDS))
def test_check_agrees_with_the_reference(seed):
    cases = [case_of(seed, day) for day in DAYS]
    findings = check_files(files_of(random_root(seed)))
    assert not ABOUT_CODES & {finding.code for finding in findings}
    for family in random_root(seed).values():
        own = [finding for finding in findings if re.search(f"/{family.id}[.-]", finding.place.file)]
        ranges = [case.ranges[family.id] for case in cases if case.ranges[family.id].is_made]
        check_empty_ranges(own, ranges)
        check_price_gaps(own, ranges)
        for part in family.parts:
            check_part(part, [finding for finding in own if f"part {part.name} " in finding.place.text], ranges)
        if family.language == "1.1":
            assert "changed-reading" not in {finding.code for finding in own}
    for finding in findings:
        check_named_codes(finding.message, cases)


def errors_among(findings):
    return {finding.code for finding in findings if finding.severity == "error"}


def check_empty_ranges(findings, ranges):
    assert ("no-variants" in errors_among(findings)) == any(not each.orderable for each in ranges), ranges[0].family.id


def check_price_gaps(findings, ranges):
    if any(lacks_a_price_row(variant) for each in ranges for variant in each.valid):
        files = [finding.place.file for finding in findings if finding.code == "missing-row"]
        assert any(PRICES in file for file in files) or "missing-cell" in errors_among(findings), ranges[0].family.id


def lacks_a_price_row(variant):
    look_ups = [each for each in variant.family.fact("price").formula.walk() if isinstance(each, f.LookUp)]
    return any(each.value(variant.scene) is f.NO_FIGURE for each in look_ups)


def check_part(part, findings, ranges):
    """A valid variant's bad part must be found. That of a variant on request may be."""
    of_valid = [use for each in ranges for whole in each.valid for use in whole.parts if use.part is part]
    of_any = [use for each in ranges for whole in each.orderable for use in whole.parts if use.part is part]
    if any(use.status in ("invalid", "unknown") for use in of_valid):
        assert errors_among(findings), (ranges[0].family.id, part.name)
    if "part-not-orderable" in errors_among(findings):
        assert any(use.status in ("invalid", "unknown") for use in of_any), findings
    if part.dimension == LENGTH and any(map(has_parts_for_one_piece, of_valid)):
        assert "per-piece" in {finding.code for finding in findings}, (ranges[0].family.id, part.name)


def has_parts_for_one_piece(use):
    counted = [inner for inner in use.inner if inner.quantity is not f.NO_FIGURE]
    return any(
        parts.multiplied(parts.Amount(1, LENGTH), inner, use.variant.family) == parts.UNKNOWN for inner in counted
    )


def check_named_codes(message, cases):
    """A finding holds on some day, so each of its codes is on some day what the finding says of it."""
    for code in codes_in(message):
        statuses = {case.catalogue.validate(code, suggest=False).status for case in cases}
        if f"{code}, cannot be ordered" in message or f"there is no {code}" in message:
            assert statuses - set(ORDERABLE), message
            continue
        variants = [(case, variant_printed_as(code, case.ranges)) for case in cases]
        assert any(variant for _, variant in variants), (code, message)
        for case, variant in variants:
            if variant:
                check_reads_back(case.catalogue, variant)
        if f"{code} is valid" in message:
            assert "valid" in statuses, message
