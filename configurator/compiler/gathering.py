"""Gathers a family's statements from its files: follows each `use`, and repeats each block for its sides."""

from collections.abc import Callable, Sequence
from posixpath import normpath
from typing import TypeVar

from configurator.compiler.report import Report
from configurator.compiler.sides import OUTSIDE, Side
from configurator.errors import Mistake, Place
from configurator.syntax import statements as syntax
from configurator.syntax.statements import Statement
from configurator.wording import did_you_mean

LANGUAGE = "1"
MAX_STATEMENTS = 50_000
MAX_SIDES = 100
MAX_USE_DEPTH = 20

S = TypeVar("S", bound=Statement)
Chain = list[str]
"""The files that use each other, from the family's own to the one at hand."""


class Gathered:
    def __init__(
        self, main: str, statements_of: Callable[[str], list[Statement]], rule_files: Sequence[str], report: Report
    ) -> None:
        self.statements: list[tuple[Statement, Side]] = []
        self.files = {main}
        self._statements_of = statements_of
        self._rule_files = rule_files
        self._report = report
        self._included: set[tuple[str, Side]] = set()
        with report.collecting(Place(main)):
            self._gather([main], OUTSIDE)

    def of(self, wanted: type[S]) -> list[tuple[S, Side]]:
        return [(statement, side) for statement, side in self.statements if isinstance(statement, wanted)]

    def _gather(self, chain: Chain, outer: Side) -> None:
        statements = self._statements_of(chain[-1])
        with self._report.collecting(Place(chain[-1])):
            _require_language(chain[-1], statements)
        block: syntax.ForEach | None = None
        body: list[Statement] = []
        for statement in statements:
            match statement:
                case syntax.Broken():
                    self._report.note_broken(statement)
                case syntax.ForEach() if block or outer != OUTSIDE:
                    message = "A for each block cannot stand inside another."
                    raise self._giving_up("block", message, statement.place, "Close the block above with end.")
                case syntax.ForEach():
                    block, body = statement, []
                case syntax.End() if block:
                    self._repeat(block, body, chain)
                    block = None
                case _ if block:
                    body.append(statement)
                case _:
                    self._add(statement, outer, chain)
        if block:
            self._report.lacks_statements = True
            self._report.error("block", "This block is never closed.", block.place, "Write end after its last rule.")

    def _giving_up(self, code: str, message: str, place: Place, hint: str) -> Mistake:
        self._report.lacks_statements = True
        return Mistake(code, message, place, hint)

    def _repeat(self, block: syntax.ForEach, body: list[Statement], chain: Chain) -> None:
        values = tuple(side.text for side in block.sides)
        if len(set(values)) < len(values) or len(values) > MAX_SIDES or any("." in value for value in values):
            hint = f"List up to {MAX_SIDES} different names or whole numbers."
            raise self._giving_up("block", "This block's list cannot be used.", block.place, hint)
        for value in values:
            for statement in body:
                self._add(statement, Side(block.variable.text, value, values), chain)

    def _add(self, statement: Statement, side: Side, chain: Chain) -> None:
        if len(self.statements) > MAX_STATEMENTS:
            message = f"A family may have {MAX_STATEMENTS} statements."
            raise self._giving_up("limit", message, statement.place, "Use tables.")
        match statement:
            case syntax.End() if not self._report.lacks_statements:
                hint = "Remove it, or add its for each."
                self._report.error("block", "This end closes no block.", statement.place, hint)
            case syntax.Family() if len(chain) > 1:
                message = f"{chain[-2]} uses this file, so it cannot be a family itself."
                self._report.error("use", message, statement.place, "Move what both need into a third file.")
            case syntax.Use():
                with self._report.collecting(statement):
                    self._use(statement, side, chain)
            case _:
                self.statements.append((statement, side))

    def _use(self, use: syntax.Use, side: Side, chain: Chain) -> None:
        path = use.path
        name = path_in("rules", path.content)
        if name in chain or len(chain) > MAX_USE_DEPTH:
            message = f"These files use each other in a circle or too deeply: {' → '.join([*chain, name])}."
            raise Mistake("use", message, path.place, "Remove one of the use lines.")
        if name not in self._rule_files:
            hint = did_you_mean(path.content, [file.removeprefix("rules/") for file in self._rule_files], "files")
            raise self._giving_up("unknown-file", f"The rules folder holds no {path.content}.", path.place, hint.text)
        if (name, side) not in self._included:
            self._included.add((name, side))
            self.files.add(name)
            self._gather([*chain, name], side)


def path_in(folder: str, written: str) -> str:
    """The name within the root of a file that a statement names."""
    return normpath(f"{folder}/" + written.replace("\\", "/"))


def _require_language(file: str, statements: list[Statement]) -> None:
    if not statements or not isinstance(statements[0], syntax.Language | syntax.Broken):
        place = statements[0].place if statements else Place(file)
        hint = f"Make this its first line: language {LANGUAGE}"
        raise Mistake("language", "The file does not say which language version it is in.", place, hint)
    for statement in statements:
        if isinstance(statement, syntax.Language) and statement.version.text != LANGUAGE:
            message = f"This program reads language {LANGUAGE}, not {statement.version.text}."
            raise Mistake("language", message, statement.version.place, "Install a newer configurator.")
