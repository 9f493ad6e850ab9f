"""The Python interface. Each method loads only what its question needs, so that a command starts quickly."""

import os
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from pathlib import Path
from typing import IO, TYPE_CHECKING

from configurator.compiler import roots as compiler
from configurator.compiler.unused import unused_file
from configurator.errors import ConfiguratorError, Finding
from configurator.files import roots
from configurator.library import Library, Solver
from configurator.model import days
from configurator.orders.validate import validate
from configurator.results import (
    Bom,
    BomTotal,
    BrokenOrder,
    ChangedOrder,
    DataSheet,
    Diff,
    ExampleReport,
    FamilySummary,
    Field,
    Maker,
    Nearest,
    Options,
    Presentation,
    Repair,
    RuledOutRuns,
    Selection,
    Verdict,
    Why,
)
from configurator.wording import LONGEST_QUOTE

if TYPE_CHECKING:
    from configurator.learning.report import Learnt
    from configurator.orders.lists.order_list import OrderList
    from configurator.ranges.export import Export

Root = str | os.PathLike[str] | None
Choices = Mapping[str, object] | None


class Catalogue:
    """The families of one root, as they were when it was loaded. Get one from `load`; threads may share it."""

    def __init__(self, library: Library, day: date | None = None) -> None:
        self._any_day = library
        self._day = day

    @property
    def _library(self) -> Library:
        """The library for the current day. Every question looks it up, since a program may run past midnight."""
        library = self._any_day
        return library.on(self._day or days.today()) if library.changes else library

    def on(self, day: date | str | None) -> "Catalogue":
        """Returns the same families as on this day. With `None`, each question is answered for the day it is asked."""
        if isinstance(day, datetime):
            day = day.date()
        return Catalogue(self._any_day, days.read_day(day) if isinstance(day, str) else day)

    @property
    def titles(self) -> dict[str, str]:
        """Maps each family's id to its title."""
        return {entry.id: entry.title for entry in self._library.entries.values()}

    def families(self) -> list[FamilySummary]:
        from configurator.ranges.listing import summary

        return [summary(runtime) for runtime in self._library.each()]

    def fields(self, family: str) -> list[Field]:
        """Returns the family's options, in the order of the code."""
        from configurator.ranges.fields import option_field

        return list(map(option_field, self._library.runtime(family).family.options.values()))

    def inputs(self, family: str) -> list[Field]:
        """Returns the sizing inputs that `select` and `show` accept for the family."""
        from configurator.ranges.fields import input_field

        return list(map(input_field, self._library.runtime(family).family.sizing.inputs.values()))

    def presentation(self, family: str) -> Presentation:
        """Returns the family's descriptions, pictures and groups, and the order in which a form asks for options."""
        return self._library.runtime(family).family.presentation

    @property
    def maker(self) -> Maker:
        return self._any_day.root.maker

    def picture(self, name: str) -> bytes:
        """Returns the content of a picture that `maker`, `families` or `presentation` names."""
        path = f"{roots.PICTURES}/{name}"
        files = self._any_day.root.files
        if path not in files or not roots.is_picture(path):
            raise ConfiguratorError(f"There is no picture {name[:LONGEST_QUOTE]}.")
        return files[path]

    def validate(self, code: str, *, suggest: bool = True) -> Verdict:
        """Judges a code, and never raises, whatever the text holds. Suggestions take far longer than the verdict."""
        return validate(self._library, code, suggest)

    def order_list(
        self,
        file: IO[bytes],
        name: str,
        *,
        column: str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        separator: str | None = None,
        code: str | None = None,
        find: bool | None = False,
        quantity: str | None = None,
        decimal: str | None = None,
        ignore: Sequence[str] = (),
    ) -> "OrderList":
        """Finds the codes in a text file or workbook. The file must be seekable, and stay open while rows are read.

        `code` joins each code from several columns, as in `{Size}/{Type}`. `find` picks the codes out of running text,
        or with `None` if the text looks like a mail.
        """
        from configurator.orders.lists.hints import ListHints
        from configurator.orders.lists.order_list import OrderList

        ignored = [ignore] if isinstance(ignore, str) else ignore
        hints = ListHints(column, sheet, encoding, separator, code, find, quantity, decimal, ignored)
        return OrderList(self._library, file, name, hints)

    def count(
        self,
        family: str | None = None,
        choices: Choices = None,
        *,
        where: str | None = None,
        include_on_request: bool = False,
        solver: Solver = "tree",
    ) -> int:
        return sum(
            self.counts(family, choices, where=where, include_on_request=include_on_request, solver=solver).values()
        )

    def counts(
        self,
        family: str | None = None,
        choices: Choices = None,
        *,
        where: str | None = None,
        include_on_request: bool = False,
        solver: Solver = "tree",
    ) -> dict[str, int]:
        """Counts the variants of each family. A family that lacks a chosen option or value counts 0."""
        from configurator.ranges.listing import ranges

        found = ranges(self._library, family, choices, where, include_on_request, solver)
        counts = {each.family.id: each.listing.count() for each in found}
        return dict.fromkeys(self.titles, 0) | counts if family is None else counts

    def guesses(self, family: str | None = None, *, where: str | None = None, facts: Sequence[str] = ()) -> list[str]:
        """Says which guesses at the rule files a count or a listing rests on. A verdict has them among its notes."""
        from configurator.ranges.listing import guesses, ranges

        return guesses(ranges(self._library, family, None, where, False, "tree"), facts)

    def enumerate(
        self,
        family: str | None = None,
        choices: Choices = None,
        *,
        where: str | None = None,
        include_on_request: bool = False,
        solver: Solver = "tree",
        limit: int | None = None,
        sort: str | None = None,
        descending: bool = False,
    ) -> Iterator[str]:
        """Yields the canonical codes, always in the same order, and in constant memory unless `sort` names a figure."""
        from configurator.ranges.listing import codes, ranges
        from configurator.ranges.sorting import ordered_blocks, sort_order

        found = ranges(self._library, family, choices, where, include_on_request, solver)
        return codes(ordered_blocks(found, sort_order(sort, descending), limit))

    def export(
        self,
        family: str | None = None,
        choices: Choices = None,
        *,
        format: str = "csv",
        facts: Sequence[str] = (),
        where: str | None = None,
        include_on_request: bool = False,
        solver: Solver = "tree",
        limit: int | None = None,
        bom: bool = False,
        sort: str | None = None,
        descending: bool = False,
    ) -> "Export":
        """Gives the variants of `enumerate` as text, csv, jsonl or xlsx, with a column for each option and named fact.

        `bom` adds columns for each part.
        """
        from configurator.ranges.export import Export
        from configurator.ranges.listing import ranges
        from configurator.ranges.sorting import sort_order

        found = ranges(self._library, family, choices, where, include_on_request, solver)
        return Export(found, format, facts, limit, bom, sort_order(sort, descending))

    def options(
        self,
        family: str,
        choices: Choices = None,
        *,
        explain: bool = True,
        alternatives: bool = False,
        reasons_for: Sequence[str] | None = None,
        facts: Sequence[str] = (),
    ) -> Options:
        """Finds the values that can still be chosen.

        `explain` adds the reasons and the code so far, and `reasons_for` limits `ruled_out` to these options. With
        `alternatives`, a chosen option lists what could take its place. `facts` get their least and greatest value.
        """
        from configurator.ranges.options import OptionsRequest, options

        runtime = self._library.runtime(family)
        explained = runtime.family.options.keys() if reasons_for is None else runtime.option_names(reasons_for)
        return options(runtime, runtime.choices(choices), OptionsRequest(explain, alternatives, explained, facts))

    def why(self, family: str, name: str, value: object, choices: Choices = None) -> Why:
        """Says whether the option can have this value with the other choices and, if not, what rules it out."""
        from configurator.ranges.why_not import why

        runtime = self._library.runtime(family)
        return why(runtime, runtime.choices({name: value}), runtime.choices(choices))

    def nearest(self, family: str, name: str, value: object, choices: Choices = None) -> Nearest:
        """Reads a value as a user types it. If it cannot be ordered, says why and gives the nearest that can."""
        from configurator.model.typed_values import as_text
        from configurator.ranges.typed_entry import nearest

        runtime = self._library.runtime(family)
        (name,) = runtime.option_names([name])
        return nearest(runtime, runtime.family.options[name], as_text(value), runtime.choices(choices))

    def ruled_out(self, family: str, name: str, choices: Choices = None) -> list[RuledOutRuns]:
        """Gives the runs of a numeric option that the other choices rule out, with one reason for each cause."""
        from configurator.ranges.typed_entry import ruled_out_runs

        runtime = self._library.runtime(family)
        (name,) = runtime.option_names([name])
        return ruled_out_runs(runtime, runtime.family.options[name], runtime.choices(choices))

    def repair(self, family: str, choices: Mapping[str, object], *, keep: str | None = None) -> Repair | None:
        """Finds the smallest change that makes the choices possible, leaving the option `keep` as it is."""
        from configurator.ranges.repair import repair

        runtime = self._library.runtime(family)
        chosen = runtime.choices(choices)
        if keep is not None and keep not in chosen:
            raise ConfiguratorError(f"{keep[:LONGEST_QUOTE]} cannot be kept: it is not among the choices.")
        return repair(runtime, chosen, keep)

    def show(self, code: str, given: Choices = None) -> DataSheet:
        from configurator.sizing.data_sheet import show

        return show(self._library, code, given)

    def bom(self, code: str, *, levels: int | None = None) -> Bom:
        """Lists the code's parts, each followed by its own, down to `levels`."""
        from configurator.parts.bom import bom

        return bom(self._library, code, _check_levels(levels))

    def bom_total(self, orders: "OrderList", *, levels: int | None = None) -> BomTotal:
        """Adds up the parts of all orders. A part that has parts is replaced by them, down to `levels`."""
        from configurator.parts.totals import bom_total

        return bom_total(orders, _check_levels(levels))

    def select(
        self, given: Mapping[str, object], family: str | None = None, *, per_family: int | None = 2
    ) -> Selection:
        """Finds the best variant of each of a family's `per_family` smallest adequate sizes, best first."""
        from configurator.sizing.select import select

        return select(self._library, given, family, per_family)

    def test(self, family: str | None = None) -> ExampleReport:
        from configurator.authoring.examples import run_examples

        return run_examples(self._library, family)

    def diff(self, new: "Catalogue", *, orders: "OrderList | None" = None) -> Diff:
        """Finds what changes from this catalogue to the new one. `orders` comes from this one's `order_list`.

        Unless one of the two is for a certain day, all other days are compared too.
        """
        from configurator.authoring.diff.days import diffs_on_other_days
        from configurator.authoring.diff.families import diff_families
        from configurator.authoring.diff.orders import order_changes
        from configurator.authoring.diff.presentation import maker_changes

        before, after = self._library, new._library
        found = list(order_changes(orders, before, after)) if orders else []
        families = diff_families(before, after)
        return Diff(
            families,
            tuple(each for each in found if isinstance(each, BrokenOrder)),
            tuple(each for each in found if isinstance(each, ChangedOrder)),
            () if self._day or new._day else tuple(diffs_on_other_days(before, after, families)),
            tuple(maker_changes(before.root, after.root)),
        )


def _check_levels(levels: int | None) -> int | None:
    if levels is not None and levels < 1:
        raise ConfiguratorError(f"A parts list has at least one level, not {levels}.")
    return levels


def load(root: Root = None, *, revision: str | None = None) -> Catalogue:
    """Loads a root, and raises `BrokenRulesError` if any of its files has an error.

    The default root is that of CONFIGURATOR_ROOT, else the current folder if it is one, else the shipped catalogue.
    `revision` reads the root as it was at that git revision.
    """
    folder = roots.find_root(root)
    if revision is None:
        return from_files(roots.read_root(folder))
    from configurator.files.git.revisions import read_revision

    return from_files(read_revision(folder, revision))


def check(root: Root = None) -> list[Finding]:
    """Finds every mistake in the root's rule files and tables, in the order of the files."""
    folder = roots.find_root(root)
    return check_files(roots.read_root(folder)) + list(map(unused_file, roots.misnamed_maker_files(folder)))


def learn(
    file: IO[bytes],
    file_name: str,
    *,
    name: str,
    root: str | os.PathLike[str],
    column: str | None = None,
    sheet: str | None = None,
    patterns: Sequence[str] = (),
    sample: bool = False,
    labels: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    write: bool = True,
) -> "Learnt":
    """Writes families from an article list into a root, which is created if need be. The file must be seekable."""
    from configurator.authoring.starting import create_files
    from configurator.learning.hints import LearnHints
    from configurator.learning.lists import learn_list

    folder = Path(root)
    roots.require_editable(folder)
    ignored, shown = ([each] if isinstance(each, str) else each for each in (ignore, patterns))
    hints = LearnHints(
        column,
        sheet,
        encoding,
        separator,
        decimal,
        ignored,
        shown,
        sample,
        labels or {},
        units or {},
        refuses_unknown_keys=True,
    )
    learnt, files = learn_list(file, file_name, name, hints, roots.read_root(folder) if roots.is_root(folder) else {})
    if write:
        create_files(folder, files)
    return learnt


def from_files(files: roots.Files) -> Catalogue:
    return Catalogue(Library(compiler.Root.open(files)))


def check_files(files: roots.Files, solve: bool = True) -> list[Finding]:
    """Checks a root that is in memory. Without `solve`, it finds only the mistakes that need no engine."""
    from configurator.authoring.checks.root import check_root

    root = compiler.Root(files)
    return check_root(root) if solve else root.check()
