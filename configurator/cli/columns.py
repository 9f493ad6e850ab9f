"""Lays rows of text out in columns."""


def aligned(rows: list[list[str]], right: tuple[int, ...] = ()) -> list[str]:
    """A line for each row. `right` has the positions of the columns that are flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]

    def padded(at: int, cell: str) -> str:
        return cell.rjust(widths[at]) if at in right else cell.ljust(widths[at])

    lines = []
    for row in rows:
        cells = [padded(at, cell) for at, cell in enumerate(row)]
        lines.append("  ".join(cells).rstrip())
    return lines
