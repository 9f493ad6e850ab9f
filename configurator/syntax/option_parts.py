"""The parts of an `option` statement that list its values and say how they are written."""

from configurator.records import record
from configurator.syntax.formulas import Formula, Name, Numeral, Quantity, Text
from configurator.syntax.source import Node


@record
class Value(Node):
    """`10 as oak "Oak"`"""

    spelling: Name | Text | Quantity
    name: Name | None
    label: Text | None


@record
class Range(Node):
    """`600 to 900 mm step 50 mm`"""

    low: Quantity
    high: Quantity
    step: Quantity | None


@record
class ColumnName(Node):
    """`colours.code`"""

    table: Name
    column: Name


@record
class Series(Node):
    """`1 Ω to 10 MΩ repeating e24.figure every decade`"""

    low: Quantity
    high: Quantity
    figures: tuple[ColumnName, ...]


@record
class ColumnValues(Node):
    """`values of colours.code labelled by name`"""

    source: ColumnName
    labels: Name | None


Item = Value | Range | Series | ColumnValues


@record
class Values(Node):
    """`a, b, 1 to 5`"""

    items: tuple[Item, ...]


@record
class AnyNumber(Node):
    """`made to measure in mm` for an option, `number in mm` for an input"""

    unit: Name | None


@record
class Characters(Node):
    """`"A" to "Z"`, `" -."`"""

    first: Text
    last: Text | None


@record
class AnyText(Node):
    """`free text of 1 to 12 characters from "A" to "Z"`"""

    shortest: Numeral
    longest: Numeral | None
    characters: tuple[Characters, ...]


@record
class Special(Node):
    """`special RAL followed by 9001 to 9018`"""

    heads: Values
    endings: Values | None


@record
class AnyOf(Node):
    """`any of H2, B2, B4 separated by "+"`"""

    members: Values
    separator: Text | None


@record
class Scale(Node):
    """`in pF`, `in 0.1 mm`"""

    amount: Numeral | None
    unit: Name | None


@record
class Styles(Node):
    """`with 3 digits and 1 decimal`"""

    digits: Numeral | None = None
    decimals: Numeral | None = None
    figures: Numeral | None = None
    letters: tuple[Text, ...] = ()
    has_zeros: bool = False
    has_comma: bool = False
    has_fractions: bool = False
    said_twice: Node | None = None


@record
class Writing(Node):
    """What follows `written`."""

    scale: Scale | None
    formula: Formula | None
    styles: Styles | None
