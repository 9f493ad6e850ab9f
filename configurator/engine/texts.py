"""Joins a text for each variant of a block from pieces, each of which depends on a few options."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import prod
from typing import NamedTuple

import numpy as np

from configurator.engine.blocks import Block
from configurator.engine.domains import Domains
from configurator.engine.relations import Array, keys
from configurator.model.values import Values

_MAX_TEXTS_KEPT = 1 << 17


class TextPiece(NamedTuple):
    names: Sequence[str]
    text_for: Callable[[Values], str]


class TextJoiner:
    def __init__(self, pieces: Sequence[TextPiece], domains: Domains) -> None:
        runs: list[list[TextPiece]] = []
        for piece in pieces:
            if runs and prod(_sizes([*runs[-1], piece], domains).values()) <= _MAX_TEXTS_KEPT:
                runs[-1].append(piece)
            else:
                runs.append([piece])
        self._runs = [_Run(run, domains) for run in runs]

    def texts(self, block: Block) -> list[str]:
        found: list[str] = _joined([run.texts(block) for run in self._runs]).tolist()
        return found

    def columns(self, block: Block) -> list[list[str]]:
        """Gives the texts in a few parts, for a caller that joins them with others."""
        return [run.texts(block).tolist() for run in self._runs]

    def lines(self, block: Block) -> str:
        """Gives the texts, a line each. Texts that start alike are joined in one go, without a string for each."""
        if len(self._runs) != 2:
            return "\n".join([*self.texts(block), ""])
        first, second = self._runs
        starts = np.flatnonzero(np.diff(first.key(block), prepend=-1))
        heads, tails = first.texts(block[starts]).tolist(), second.texts(block).tolist()
        parts: list[str] = []
        for head, (start, end) in zip(heads, pairwise([*starts.tolist(), len(tails)]), strict=True):
            parts += (head, f"\n{head}".join(tails[start:end]), "\n")
        return "".join(parts)


def _sizes(pieces: Sequence[TextPiece], domains: Domains) -> dict[str, int]:
    return {name: len(domains[name]) for piece in pieces for name in piece.names}


def _joined(columns: Sequence[Array]) -> Array:
    """Joins by halves, so that a long text is not copied once for every piece."""
    middle = len(columns) // 2
    return np.asarray(_joined(columns[:middle]) + _joined(columns[middle:])) if middle else columns[0]


class _Run:
    """A run holds neighbouring pieces. Their joint text is made once and kept, so that a whole text takes few joins."""

    def __init__(self, pieces: list[TextPiece], domains: Domains) -> None:
        self._pieces = pieces
        self._sizes = _sizes(pieces, domains)
        combinations = prod(self._sizes.values())
        self._keeps = combinations <= _MAX_TEXTS_KEPT
        self._texts = np.empty(combinations if self._keeps else 0, object)
        self._is_made = np.zeros(len(self._texts), bool)

    def key(self, block: Block) -> Array:
        """Gives each variant a number that is equal where the text is. If texts are kept, it is their index."""
        if not self._keeps:
            (key,), _ = keys([block.positions], self._sizes)
            return key
        key = np.zeros(len(block), np.int32)
        for name, size in self._sizes.items():
            if size > 1:
                key *= size
                key += block.positions[name]
        return key.astype(np.intp)

    def texts(self, block: Block) -> Array:
        if not self._keeps:
            return self._made_for(block)
        key = self.key(block)
        lacking = np.flatnonzero(~self._is_made.take(key))
        if len(lacking):
            new_keys, firsts = np.unique(key[lacking], return_index=True)
            self._texts[new_keys] = self._made_for(block[lacking[firsts]])
            self._is_made[new_keys] = True
        return self._texts.take(key)

    def _made_for(self, block: Block) -> Array:
        return _joined([block.as_array(names, text_for) for names, text_for in self._pieces])
