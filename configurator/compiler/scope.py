"""Gathers a family's statements from its files, and finds what a name refers to."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from posixpath import normpath
from typing import NamedTuple

from configurator.errors import Finding, Mistake, Place
from configurator.syntax.nodes import Node
from configurator.wording import did_you_mean

LANGUAGE = "1"
MAX_STATEMENTS = 50_000
MAX_SIDES = 100
_MAX_USE_DEPTH = 20


class AlreadyReported(Exception):
    """A statement leans on a broken one. Reporting it too would only hide the cause."""


class Side(NamedTuple):
    """One pass through a `for each` block."""

    variable: str = ""
    value: str = ""
    all_values: tuple[str, ...] = ()

    def full(self, name: str) -> str:
        return f"{name}{self.value}" if self.value.isdigit() or not self.value else f"{name}_{self.value}"


class Statement(NamedTuple):
    node: Node
    side: Side


class Declaration(NamedTuple):
    node: Node
    side: Side
    name_node: Node


class Scope:
    def __init__(self, main: str, statements_of: Callable[[str], list[Node]], rule_files: list[str]) -> None:
        self.findings: list[Finding] = []
        self.statements: list[Statement] = []
        self.declared: dict[str, Declaration] = {}
        self.used_files = {main}
        self.spoilt = False
        """Whether a whole file is missing, so that no name can be called unknown."""
        self.has_slips = False
        self._broken_words: set[str] = set()
        self._statements_of = statements_of
        self._rule_files = rule_files
        self._included: set[tuple[str, Side]] = set()
        with self.collecting(Place(main)):
            self._gather([main], Side())
        for node, side in self.statements:
            self._declare(node, side)
        self.own_units = frozenset(node[0].text for node, _ in self.of("unit"))

    @contextmanager
    def collecting(self, place: Place | Node) -> Iterator[None]:
        try:
            yield
        except Mistake as mistake:
            self.findings.append(mistake.finding)
        except AlreadyReported:
            pass
        except RecursionError:
            where = place if isinstance(place, Place) else place.place
            hint = "Shorten the chain of formulas that build on each other."
            self.findings.append(Finding("error", "limit", "This formula is nested too deeply.", where, hint))

    def warn(self, code: str, message: str, place: Place, hint: str) -> None:
        self.findings.append(Finding("warning", code, message, place, hint))

    def of(self, *kinds: str) -> list[Statement]:
        return [statement for statement in self.statements if statement.node.kind in kinds]

    def is_broken(self, word: str) -> bool:
        return self.spoilt or word in self._broken_words or word.rstrip("0123456789") in self._broken_words

    def find(self, word: str, side: Side) -> str | None:
        """Inside a block, `bore` means this side's bore if there is one."""
        return next((name for name in (side.full(word), word) if name in self.declared), None)

    def require(self, word: str, side: Side, place: Place, hint: str = "") -> str:
        if name := self.find(word, side):
            return name
        if self.is_broken(word):
            raise AlreadyReported
        known = [each.name_node.text if each.side == side else name for name, each in self.declared.items()]
        raise Mistake("unknown-name", f"Nothing is called {word}.", place, hint or did_you_mean(word, known, "names"))

    def _gather(self, chain: list[str], outer: Side) -> None:
        nodes = self._statements_of(chain[-1])
        self._require_language(chain[-1], nodes)
        block: Node | None = None
        body: list[Node] = []
        for node in nodes:
            if node.kind == "broken":
                self._note_broken(node)
            elif node.kind == "for_each" and (block or outer.value):
                self.spoilt = True
                hint = "Close the block above with end."
                raise Mistake("block", "A for each block cannot stand inside another.", node.place, hint)
            elif node.kind == "for_each":
                block, body = node, []
            elif node.kind == "end" and block:
                self._repeat(block, body, chain)
                block = None
            elif block:
                body.append(node)
            else:
                self._add(node, outer, chain)
        if block:
            self.findings.append(
                Finding("error", "block", "This block is never closed.", block.place, "Write end after its last rule.")
            )
            self.spoilt = True

    def _note_broken(self, node: Node) -> None:
        self.has_slips = True
        head = re.match(r"\s*(option|let|table|fact|input|unit|rule|check)\s+([\w\s,-]*)", node.text)
        if head:
            self._broken_words |= set(re.findall(r"[\w-]+", head[2])) | {head[2].strip().replace("-", "_")}
        elif re.match(r"\s*(use|for|end)\b", node.text):
            self.spoilt = True
        # The statement's first word may be the misspelt one.
        self._broken_words |= set(re.findall(r"^\s*\w+ +(\w+)(?= *[=,\"]| from)", node.text, re.MULTILINE))

    def _require_language(self, name: str, nodes: list[Node]) -> None:
        first = nodes[0] if nodes else None
        with self.collecting(Place(name)):
            if first is None or first.kind not in ("language", "broken"):
                place = first.place if first else Place(name)
                hint = f"Make this its first line: language {LANGUAGE}"
                raise Mistake("language", "The file does not say which language version it is in.", place, hint)
            for node in nodes:
                if node.kind == "language" and node[0].text != LANGUAGE:
                    message = f"This program reads language {LANGUAGE}, not {node[0].text}."
                    raise Mistake("language", message, node[0].place, "Install a newer configurator.")

    def _repeat(self, block: Node, body: list[Node], chain: list[str]) -> None:
        values = tuple(child.text for child in block.children[1:])
        if len(set(values)) < len(values) or len(values) > MAX_SIDES or any("." in value for value in values):
            self.spoilt = True
            hint = f"List up to {MAX_SIDES} different names or whole numbers."
            raise Mistake("block", "This block's list cannot be used.", block.place, hint)
        for value in values:
            for node in body:
                self._add(node, Side(block[0].text, value, values), chain)

    def _add(self, node: Node, side: Side, chain: list[str]) -> None:
        if len(self.statements) > MAX_STATEMENTS:
            self.spoilt = True
            raise Mistake("limit", f"A family may have {MAX_STATEMENTS} statements.", node.place, "Use tables.")
        with self.collecting(node):
            if node.kind == "end" and not self.spoilt:
                raise Mistake("block", "This end closes no block.", node.place, "Remove it, or add its for each.")
            if node.kind == "family" and len(chain) > 1:
                message = f"{chain[-2]} uses this file, so it cannot be a family itself."
                raise Mistake("use", message, node.place, "Move what both need into a third file.")
            if node.kind == "use":
                self._use(node, side, chain)
            else:
                self.statements.append(Statement(node, side))

    def _use(self, node: Node, side: Side, chain: list[str]) -> None:
        name = normpath("rules/" + node[0].word.replace("\\", "/"))
        if name in chain or len(chain) > _MAX_USE_DEPTH:
            message = f"These files use each other in a circle or too deeply: {' → '.join([*chain, name])}."
            raise Mistake("use", message, node[0].place, "Remove one of the use lines.")
        if name not in self._rule_files:
            self.spoilt = True
            hint = did_you_mean(node[0].word, [file.removeprefix("rules/") for file in self._rule_files], "files")
            raise Mistake("unknown-file", f"The rules folder holds no {node[0].word}.", node[0].place, hint)
        if (name, side) not in self._included:
            self._included.add((name, side))
            self.used_files.add(name)
            self._gather([*chain, name], side)

    def _declare(self, node: Node, side: Side) -> None:
        if node.kind not in ("table", "option", "let", "fact", "input"):
            return
        for name_node in node[0] if node[0].kind == "names" else [node[0]]:
            name = side.full(name_node.text)
            if earlier := self.declared.get(name):
                where = earlier.name_node.place
                hint = f"It is first declared in {where.file}, line {where.line}. Rename one."
                self.findings.append(
                    Finding("error", "duplicate-name", f"{name} is declared twice.", name_node.place, hint)
                )
            else:
                self.declared[name] = Declaration(node, side, name_node)
