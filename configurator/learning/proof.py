"""Proves, with the engine and the order desk's own reader, that the written files say what the list says.

Each listed code must be valid, and be printed as it is listed. If the engine then counts as many valid variants as
there are codes, no other code is valid.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from configurator.authoring.examples import run_examples
from configurator.authoring.incremental import IncrementalChecker
from configurator.errors import ConfiguratorError, Finding, errors_among
from configurator.files.roots import MAX_FILE_BYTES, MEGABYTE, Files
from configurator.learning.input.articles import ListedArticle
from configurator.learning.options.option import NO_NUMBER, LearntOption
from configurator.learning.plan import FamilyPlan
from configurator.library import FamilyRuntime, Library
from configurator.model.evaluate import evaluate
from configurator.model.values import ABSENT, Values, is_missing
from configurator.orders.validate import validate
from configurator.orders.verdicts import match_canonical
from configurator.ranges.listing import ranges
from configurator.results import ORDERABLE, Verdict


class UnprovedError(ConfiguratorError):
    """The written family differs from the list, or has a mistake."""


class FailedExampleError(UnprovedError):
    pass


class Proof(NamedTuple):
    valid: int
    on_request: int
    warnings: list[Finding]


class Prover:
    """Takes new families into a root one after another, so that their codes are also held against each other."""

    def __init__(self, files: Files) -> None:
        self._files = dict(files)
        self._checker = IncrementalChecker()
        self._findings, self._library = self._checker.checked(files)
        self.broken_files = sorted({each.place.file for each in errors_among(self._findings)})

    def family_with(self, code: str) -> str | None:
        """Returns the family of the root that has this code already."""
        verdict = match_canonical(self._library, code)
        return verdict.family if verdict and verdict.status in ORDERABLE else None

    def prove(self, plan: FamilyPlan, family: str, files: Files) -> Proof:
        """Raises `UnprovedError`, or else keeps the files."""
        if max(map(len, files.values())) > MAX_FILE_BYTES:
            limit = f"the limit of {MAX_FILE_BYTES // MEGABYTE} MB"
            raise ConfiguratorError(
                f"The tables of {family} would pass {limit}. Leave out a column, or split the list."
            )
        findings, library = self._checker.checked({**self._files, **files})
        new = [finding for finding in findings if finding not in self._findings]
        if errors := errors_among(new):
            raise UnprovedError(errors[0].message)
        if problem := next(_differences(plan, library, library.runtime(family)), None):
            raise UnprovedError(problem)
        valid, orderable = (
            ranges(library, family, None, None, each, "tree")[0].listing.count() for each in (False, True)
        )
        if not plan.is_sample and orderable != len(plan.articles):
            raise UnprovedError(f"The rules allow {orderable} variants, not {len(plan.articles)}.")
        if failed := [each for each in run_examples(library, family).examples if not each.passed]:
            raise FailedExampleError(failed[0].message)
        self._files |= files
        self._findings, self._library = findings, library
        return Proof(valid, orderable - valid, new)


def _differences(plan: FamilyPlan, library: Library, runtime: FamilyRuntime) -> Iterator[str]:
    verdicts = [validate(library, article.code, suggest=False) for article in plan.articles]
    for article, verdict in zip(plan.articles, verdicts, strict=True):
        yield from _wrong_verdict(plan, runtime, article, verdict)
    value_of = cache(lambda name, text: ABSENT if text is None else runtime.choices({name: text})[name])
    options = runtime.family.options
    variants: list[Values] = [
        {name: value_of(name, verdict.values.get(name)) for name in options} for verdict in verdicts
    ]
    for option in plan.options:
        expected = {each: _value_meant(option, each) for each in option.values}
        for article, cell, variant in zip(plan.articles, option.cells, variants, strict=True):
            if variant[option.name] != expected[cell]:
                yield f"{article.code} is read with another {option.label}."
    for fact in plan.facts:
        formula = runtime.family.exact_figure(fact.name)
        for article, listed, variant in zip(plan.articles, fact.column.figures, variants, strict=True):
            figure = evaluate(formula, variant)
            if (None if is_missing(figure) else figure) != listed:
                yield f"{article.code} does not get its {fact.column.heading.label}."


def _value_meant(option: LearntOption, value: Any) -> Any:
    if option.unit is None:
        return value or option.name_of_none
    return ABSENT if option.is_optional and value == NO_NUMBER else option.unit.to_base(value)


def _wrong_verdict(plan: FamilyPlan, runtime: FamilyRuntime, article: ListedArticle, verdict: Verdict) -> Iterator[str]:
    if (verdict.status, verdict.family, verdict.code) != ("valid", runtime.family.id, article.code):
        reason = verdict.reasons[0].message if verdict.reasons else f"It is read as {verdict.code}."
        yield f"{article.code} does not come back. {reason}"
    if (verdict.article or "") != plan.number_of(article):
        yield f"{article.code} does not get its article number."
