"""Expands a family's file into a flat list of statements, each with its side.

Every `use` is replaced by that file's statements, and every `for each` block is unrolled once for each of its values.
"""

from collections.abc import Callable, Collection, Sequence
from posixpath import normpath
from typing import NamedTuple, TypeVar
from unicodedata import normalize

from configurator.compiler.report import Report
from configurator.compiler.sides import TOP_LEVEL, BlockLevel, Side
from configurator.errors import Mistake, Place
from configurator.syntax import statements as syntax
from configurator.syntax.formulas import Name, Numeral
from configurator.syntax.statements import Statement
from configurator.wording import Guess, did_you_mean

LANGUAGE = "1.1"
FIRST_LANGUAGE = "1"
"""It is read like the newest. But `check` says where release 0.2 read such a file differently."""
MAX_STATEMENTS = 50_000
MAX_SIDES = 100
MAX_USE_DEPTH = 20
MAX_BLOCK_DEPTH = 4
_MAX_UNROLLED = 10 * MAX_STATEMENTS
"""Blocks and `use` lines count towards this limit too, so that it also bounds nested empty blocks."""

S = TypeVar("S", bound=Statement)
IncludeChain = list[str]
"""This is the chain of `use` lines, from the family's own file to the current one."""


class _ForEachBlock(NamedTuple):
    head: syntax.ForEach
    body: list["Statement | _ForEachBlock"]


class Expansion:
    def __init__(
        self, main: str, statements_of: Callable[[str], list[Statement]], rule_files: Sequence[str], report: Report
    ) -> None:
        self.statements: list[tuple[Statement, Side]] = []
        self.files = {main}
        self._statements_of = statements_of
        self._rule_files = rule_files
        self._report = report
        self._unrolled = 0
        self._included: set[tuple[str, Side]] = set()
        with report.collecting(Place(main)):
            self._expand_file([main], TOP_LEVEL)

    def of(self, wanted: type[S]) -> list[tuple[S, Side]]:
        return [(statement, side) for statement, side in self.statements if isinstance(statement, wanted)]

    @property
    def may_be_from_earlier_release(self) -> bool:
        """The family's own file decides, and its statement comes first."""
        return all(statement.version.text == FIRST_LANGUAGE for statement, _ in self.of(syntax.Language)[:1])

    def _expand_file(self, chain: IncludeChain, outer: Side) -> None:
        statements = self._statements_of(chain[-1])
        with self._report.collecting(Place(chain[-1])):
            _require_language(chain[-1], statements)
        for item in self._nest_blocks(statements):
            self._unroll(item, outer, chain)

    def _nest_blocks(self, statements: list[Statement]) -> list["Statement | _ForEachBlock"]:
        top: list[Statement | _ForEachBlock] = []
        unclosed: list[_ForEachBlock] = []
        for statement in statements:
            body = unclosed[-1].body if unclosed else top
            if isinstance(statement, syntax.Broken):
                self._report.note_broken(statement)
            elif isinstance(statement, syntax.ForEach):
                unclosed.append(_ForEachBlock(statement, []))
                body.append(unclosed[-1])
            elif isinstance(statement, syntax.End) and unclosed:
                unclosed.pop()
            else:
                body.append(statement)
        if not unclosed:
            return top
        self._report.is_incomplete = True
        hint = "Write end after its last rule."
        self._report.error("block", "This block is never closed.", unclosed[0].head.place, hint)
        return top[:-1]

    def _fatal_mistake(self, code: str, message: str, place: Place, hint: str | Guess) -> Mistake:
        self._report.is_incomplete = True
        return Mistake(code, message, place, hint)

    def _unroll(self, item: "Statement | _ForEachBlock", side: Side, chain: IncludeChain) -> None:
        self._unrolled += 1
        if len(self.statements) > MAX_STATEMENTS or self._unrolled > _MAX_UNROLLED:
            place = item.head.place if isinstance(item, _ForEachBlock) else item.place
            raise self._fatal_mistake("limit", f"A family may have {MAX_STATEMENTS} statements.", place, "Use tables.")
        if not isinstance(item, _ForEachBlock):
            self._add(item, side, chain)
            return
        variable, values = item.head.variable, self._block_values(item.head)
        if side.level(variable.text):
            message = f"This block stands inside another for each {variable.text}."
            hint = "Close the block above with end, or rename one."
            raise self._fatal_mistake("block", message, item.head.place, hint)
        if len(side.levels) == MAX_BLOCK_DEPTH:
            message = f"Blocks may stand {MAX_BLOCK_DEPTH} deep inside each other."
            raise self._fatal_mistake("limit", message, item.head.place, "Close the block above with end.")
        for value in values:
            for inner in item.body:
                self._unroll(inner, side.enter(BlockLevel(variable.text, value, values)), chain)

    def _block_values(self, block: syntax.ForEach) -> tuple[str, ...]:
        listed = [_side_values(side) for side in block.sides]
        values = tuple(value for each in listed for value in each)
        if not all(listed) or len(set(values)) < len(values) or len(values) > MAX_SIDES:
            hint = f"List up to {MAX_SIDES} different names or whole numbers, or write a range such as 1 to 12."
            raise self._fatal_mistake("block", "This block's list cannot be used.", block.place, hint)
        return values

    def _add(self, statement: Statement, side: Side, chain: IncludeChain) -> None:
        match statement:
            case syntax.End() if not self._report.is_incomplete:
                hint = "Remove it, or add its for each."
                self._report.error("block", "This end closes no block.", statement.place, hint)
            case syntax.Family() if len(chain) > 1:
                message = f"{chain[-2]} uses this file, so it cannot be a family itself."
                self._report.error("use", message, statement.place, "Move what both need into a third file.")
            case syntax.Use():
                with self._report.collecting(statement):
                    self._include(statement, side, chain)
            case _:
                self.statements.append((statement, side))

    def _include(self, use: syntax.Use, side: Side, chain: IncludeChain) -> None:
        path = use.path
        name = resolve_path("rules", path.content, self._rule_files)
        if name in chain or len(chain) > MAX_USE_DEPTH:
            message = f"These files use each other in a circle or too deeply: {' → '.join([*chain, name])}."
            raise Mistake("use", message, path.place, "Remove one of the use lines.")
        if name not in self._rule_files:
            hint = did_you_mean(path.content, [file.removeprefix("rules/") for file in self._rule_files], "files")
            raise self._fatal_mistake("unknown-file", f"The rules folder holds no {path.content}.", path.place, hint)
        if (name, side) not in self._included:
            self._included.add((name, side))
            self.files.add(name)
            self._expand_file([*chain, name], side)


def _side_values(side: Name | Numeral | syntax.SideRange) -> list[str]:
    """Returns an empty list unless the values are names or whole numbers."""
    if not isinstance(side, syntax.SideRange):
        return [] if "." in side.text else [side.text]
    if not (side.first.text + side.last.text).isdigit():
        return []
    numbers = range(int(side.first.text), int(side.last.text) + 1)
    return [str(number).zfill(len(side.first.text)) for number in numbers[: MAX_SIDES + 1]]


def resolve_path(folder: str, written: str, held: Collection[str]) -> str:
    """Turns a path that a statement gives into the file's name within the root.

    A Mac may store the ö of a name as an o with two dots after it, so such a name is looked for among those `held`.
    """
    name = normpath(f"{folder}/" + written.replace("\\", "/"))
    if name.isascii() or name in held:
        return name
    return next((each for each in held if normalize("NFC", each) == normalize("NFC", name)), name)


def _require_language(file: str, statements: list[Statement]) -> None:
    if not statements or not isinstance(statements[0], syntax.Language | syntax.Broken):
        place = statements[0].place if statements else Place(file)
        hint = f"Make this its first line: language {LANGUAGE}"
        raise Mistake("language", "The file does not say which language version it is in.", place, hint)
    for statement in statements:
        if isinstance(statement, syntax.Language) and statement.version.text not in (FIRST_LANGUAGE, LANGUAGE):
            message = f"This program reads language {FIRST_LANGUAGE} and {LANGUAGE}, not {statement.version.text}."
            raise Mistake("language", message, statement.version.place, "Install a newer configurator.")
