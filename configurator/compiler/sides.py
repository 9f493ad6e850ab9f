"""One pass through a `for each` block."""

from typing import NamedTuple


class Side(NamedTuple):
    variable: str
    value: str
    all_values: tuple[str, ...]

    def full(self, name: str) -> str:
        """What a name from inside the block is called outside it: `width1` or `width_left`."""
        if not self.value:
            return name
        return f"{name}{self.value}" if self.value.isdigit() else f"{name}_{self.value}"

    def stem(self, name: str) -> str:
        """What a name declared here shares with those of the other sides."""
        return name if self.value else ""

    def filled_in(self, text: str) -> str:
        return text.replace(f"{{{self.variable}}}", self.value) if self.variable else text


OUTSIDE = Side("", "", ())
"""Of a statement that stands in no block."""
