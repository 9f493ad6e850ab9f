"""One pass through a `for each` block, or through several that stand inside each other."""

from typing import NamedTuple


class BlockLevel(NamedTuple):
    variable: str
    value: str
    all_values: tuple[str, ...]


class Side(NamedTuple):
    levels: tuple[BlockLevel, ...]
    """The outermost first."""

    def enter(self, level: BlockLevel) -> "Side":
        return Side((*self.levels, level))

    def level(self, variable: str) -> BlockLevel | None:
        return next((each for each in self.levels if each.variable == variable), None)

    def qualify(self, name: str) -> str:
        """What a name from inside the block is called outside it: `width1`, `width_left` or `width1_2`."""
        suffix = "_".join(each.value for each in self.levels)
        if not suffix or self.levels[0].value.isdigit():
            return name + suffix
        return f"{name}_{suffix}"

    def stem(self, name: str) -> str:
        """What a name shares with those of the other sides, if a single block declares it."""
        return name if len(self.levels) == 1 else ""

    def filled_in(self, text: str) -> str:
        for variable, value, _ in self.levels:
            text = text.replace(f"{{{variable}}}", value)
        return text

    def lies_within(self, other: "Side") -> bool:
        """Whether it gives each variable of the other the same value."""
        return all((own := self.level(each.variable)) and own.value == each.value for each in other.levels)

    def agrees_on_outer_levels(self, other: "Side") -> bool:
        """Whether the other is among "all sides" from here: within a row, those are the columns of that row."""
        outer = other.levels[:-1]
        return all(own.value == each.value for each in outer if (own := self.level(each.variable)))


TOP_LEVEL = Side(())
"""Of a statement that stands in no block."""
