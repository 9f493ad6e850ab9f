"""Tells a comma between cells from one inside a code, such as a decimal comma."""

from typing import NamedTuple

from configurator.orders.lists.code_cells import filled
from configurator.orders.lists.spotting import CodeSpotter
from configurator.results import Reason, Verdict


class CommaResolver(NamedTuple):
    spotter: CodeSpotter
    are_printed: bool
    """This is true if some family prints a comma in its codes."""

    def are_part_of_codes(self, rows: list[list[str]], is_csv: bool) -> bool | None:
        """Tells whether the file has one code a line, some with a comma. Returns `None` if that cannot be told."""
        rows = [row for row in rows if filled(row)]
        split = [row for row in rows if len(row) > 1]
        whole = [row for row in split if self.spotter.is_whole(",".join(row)) or self._is_a_number(row)]
        others = [row for row in split if row not in whole]
        if not whole or any(self.spotter.is_whole(cell) for row in others for cell in row):
            return False
        if len(rows[0]) > 1 and self._verdict(rows[0][0]).family is None and not self._is_a_number(rows[0]):
            return False
        if all("," in (self._verdict(",".join(row)).code or "") for row in whole):
            return True
        could_be_columns = is_csv and len(split) == len(rows) and all(self.spotter.is_whole(row[0]) for row in whole)
        return None if could_be_columns else True

    def _is_a_number(self, cells: list[str]) -> bool:
        """A spreadsheet may have turned the article number 100.206 into 100,206."""
        return bool(self.spotter.numbers.readings(",".join(cells)))

    def rejoin(self, cells: list[str], at: int, width: int) -> tuple[list[str], Verdict | None]:
        """Rejoins a code in column `at` that was split at its comma. Also returns a verdict if the row is ambiguous."""
        if len(cells) <= width:
            return cells, self._doubt_if_printed(cells[at : at + 2])
        for end in range(min(len(cells), at + 1 + len(cells) - width), at + 1, -1):
            joined = ",".join(cells[at:end])
            if not self.spotter.is_whole(joined):
                continue
            if self.spotter.is_whole(cells[at]):
                return cells, self.ambiguous_verdict(cells[at], joined, "This row has a cell too many, so its code")
            return [*cells[:at], joined, *cells[end:]], None
        return cells, None

    def _doubt_if_printed(self, pair: list[str]) -> Verdict | None:
        if len(pair) < 2 or not self.are_printed:
            return None
        together = self._verdict(",".join(pair))
        is_printed = together.status != "invalid" and (together.code or "").count(",") > pair[0].count(",")
        return self.ambiguous_verdict(pair[0], ",".join(pair), "The code in this row") if is_printed else None

    def ambiguous_verdict(self, cell: str, joined: str, subject: str) -> Verdict:
        reasons = (Reason("ambiguous-row", f"{subject} may be {cell} or {joined}. Put it in quotes.", "", None, None),)
        return Verdict(cell, "invalid", self._verdict(joined).family, None, {}, reasons)

    def _verdict(self, text: str) -> Verdict:
        return self.spotter.judged(text.strip()).verdict
