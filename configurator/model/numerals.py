"""Reads numbers as people write them, with either decimal mark."""

import re

from configurator.model.values import Number, number

TWO_READINGS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


class CellError(Exception):
    """Holds the code, the message and the hint."""


def read_number(text: str, mark: str | None) -> Number | None:
    """`None` if the text is no number."""
    digits = re.sub(r"[ '’+](?=[0-9])", "", text).replace("−", "-")
    if mark is None:
        if TWO_READINGS.fullmatch(digits):
            whole, decimals = re.split("[.,]", digits)
            raise CellError(
                "ambiguous-number",
                f"Does {text} mean {whole}{decimals} or {f'{whole}.{decimals}'.rstrip('0').rstrip('.')}?",
                "Add decimal comma or decimal point to the table's statement in the rule file.",
            )
        mark = "," if digits.count(".") > 1 or digits.rfind(",") > digits.rfind(".") else "."
        mark = "." if digits.count(",") > 1 else mark
    group = "," if mark == "." else "."
    whole = rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+)"
    if len(digits) > 30 or not re.fullmatch(
        rf"-?(?=[{mark}]?[0-9]){whole}(?:[{mark}][0-9]+)?(?:[eE]-?[0-9]+)?", digits
    ):
        return None
    return number(digits.replace(group, "").replace(mark, "."))
