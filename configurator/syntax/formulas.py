"""The syntax tree of a formula: what is written, before any name is looked up."""

from configurator.records import record
from configurator.syntax.operators import Comparison, InBetween, Question, Sign
from configurator.syntax.source import Node


@record
class Name(Node):
    """`width`. Also the name of a rule, a family or a unit."""


@record
class Numeral(Node):
    """`20.5`. In a list of values also a fraction: `1-1/8`."""


@record
class Text(Node):
    """`"Oak"`. `content` has no quotes or escapes, and texts that follow each other are joined in it."""

    content: str


@record
class Quantity(Node):
    """`20 mm`, `3`, `-5 °C`"""

    is_negative: bool
    numeral: Numeral
    unit: Name | None

    @property
    def touches_unit(self) -> bool:
        return self.unit is not None and self.unit.span.start == self.numeral.span.end


@record
class Nothing(Node):
    """`nothing`"""


@record
class Brackets(Node):
    """`(a)`"""

    inner: "Formula"


@record
class If(Node):
    """`if a then b else c`"""

    condition: "Formula"
    then: "Formula"
    otherwise: "Formula"


@record
class Otherwise(Node):
    """`a otherwise b otherwise c`"""

    cases: tuple["Formula", ...]


@record
class Or(Node):
    """`a or b or c`"""

    conditions: tuple["Formula", ...]


@record
class And(Node):
    """`a and b and c`"""

    conditions: tuple["Formula", ...]


@record
class Not(Node):
    """`not a`. It also stands for the `not` in `a is not b`, `a is not one of (…)` and `a is not listed`."""

    condition: "Formula"


@record
class Compare(Node):
    """`a <= b`"""

    left: "Formula"
    comparison: Comparison
    right: "Formula"


@record
class Equal(Node):
    """`a = b`, `a is b`"""

    left: "Formula"
    right: "Formula"


@record
class Between(Node):
    """`a between 1 and 2`"""

    subject: "Formula"
    low: "Formula"
    high: "Formula"


@record
class OneOf(Node):
    """`a is one of (b, c)`"""

    subject: "Formula"
    choices: tuple["Formula", ...]


@record
class Approximately(Node):
    """`a is about 1.5 kg`"""

    subject: "Formula"
    target: Quantity


@record
class HasValue(Node):
    """`a is given`, `a is listed`, `a is known`"""

    subject: "Formula"
    question: Question


@record
class HasMember(Node):
    """`extras has B2`"""

    option: Name
    member: Name | Text | Numeral


@record
class HowMany(Node):
    """`at most 1 of (a, b)`, `at least …`, `exactly …`"""

    comparison: Comparison
    wanted: Numeral
    conditions: tuple["Formula", ...]


@record
class Sum(Node):
    """`a + b - c`. A sign stands between each two terms."""

    terms: tuple["Formula", ...]
    signs: tuple[Sign, ...]


@record
class Product(Node):
    """`a * b / c`. A sign stands between each two factors."""

    factors: tuple["Formula", ...]
    signs: tuple[Sign, ...]


@record
class Negative(Node):
    """`-a`"""

    number: "Formula"


@record
class Power(Node):
    """`a ^ 2`"""

    base: "Formula"
    exponent: "Formula"


@record
class Call(Node):
    """`min(a, b)`"""

    function: Name
    arguments: tuple["Formula", ...]


@record
class Key(Node):
    """One key of a look-up: `size`, `next above width`"""

    value: "Formula"
    in_between: InBetween | None


@record
class Lookup(Node):
    """`limits[size, width]`"""

    table: Name
    keys: tuple[Key, ...]


@record
class Column(Node):
    """`row.max`"""

    row: "Formula"
    name: Name


@record
class SumOfParts(Node):
    """`sum of parts.price`"""

    figure: Name


Atom = Name | Text | Quantity | Nothing | Brackets | Lookup | Column | SumOfParts
Case = If | Otherwise
Condition = Or | And | Not | Compare | Equal | Between | OneOf | Approximately | HasValue | HasMember | HowMany
Calculation = Sum | Product | Negative | Power | Call
Formula = Atom | Case | Condition | Calculation
