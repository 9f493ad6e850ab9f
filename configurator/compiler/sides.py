"""A side is one iteration of a `for each` block. In nested blocks it has a level for each, the outermost first."""

from typing import NamedTuple


class BlockLevel(NamedTuple):
    variable: str
    value: str
    all_values: tuple[str, ...]


class Side(NamedTuple):
    levels: tuple[BlockLevel, ...]

    def enter(self, level: BlockLevel) -> "Side":
        return Side((*self.levels, level))

    def level(self, variable: str) -> BlockLevel | None:
        return next((each for each in self.levels if each.variable == variable), None)

    def qualify(self, name: str) -> str:
        """Returns the full name of a name declared on this side: `width1`, `width_left` or `width1_2`."""
        suffix = "_".join(each.value for each in self.levels)
        if not suffix or self.levels[0].value.isdigit():
            return name + suffix
        return f"{name}_{suffix}"

    def stem(self, name: str) -> str:
        """Returns the name that all sides share, or "" unless exactly one block encloses it."""
        return name if len(self.levels) == 1 else ""

    def filled_in(self, text: str) -> str:
        for variable, value, _ in self.levels:
            text = text.replace(f"{{{variable}}}", value)
        return text

    def lies_within(self, other: "Side") -> bool:
        """Tells whether this side gives every variable of the other the same value."""
        return all((own := self.level(each.variable)) and own.value == each.value for each in other.levels)

    def agrees_on_outer_levels(self, other: "Side") -> bool:
        """Tells whether a sum over all sides includes the other. Within a row, it covers that row's columns."""
        outer = other.levels[:-1]
        return all(own.value == each.value for each in outer if (own := self.level(each.variable)))


TOP_LEVEL = Side(())
"""This is the side of a statement outside every block."""
