"""Describes what the program makes of a root."""

import json
import re
from datetime import date, timedelta
from itertools import pairwise

from released.program import digest, files_in, loaded

_SHEETS_A_FAMILY = 150
_SHEETS_WRITTEN_OUT = 2
_MOST_CODES_LISTED = 1_000_000
_VALUES_AN_OPTION = 5
_DATE = re.compile(rb"\b20\d\d-\d\d-\d\d\b")


def _codes(catalogue, family):
    """A family that is too large to list gives the first code with each of some values."""
    if catalogue.count(family) <= _MOST_CODES_LISTED:
        return list(catalogue.enumerate(family))
    return [
        code
        for field in catalogue.fields(family)
        for value in list(field.values)[:: len(field.values) // _VALUES_AN_OPTION + 1]
        for code in catalogue.enumerate(family, {field.name: value}, limit=1)
    ]


def _figures(sheet):
    return {name: [figure.value, figure.unit] for name, figure in sheet.data.items()}


def _parts(sheet):
    return [[line.level, line.label, line.quantity, line.unit, line.code, line.status] for line in sheet.bom]


def _first(by_code):
    return {code: json.dumps(by_code[code]) for code in list(by_code)[:_SHEETS_WRITTEN_OUT]}


def _picture(catalogue, name):
    return name and [name, digest(catalogue.picture(name))]


def _presentation(catalogue, family):
    def about(each):
        return [each.description, each.group, _picture(catalogue, each.picture)]

    shown = catalogue.presentation(family)
    options = {name: about(each) for name, each in shown.options.items()}
    values = {name: {value: about(each) for value, each in said.items()} for name, said in shown.values.items()}
    return [about(shown.family), shown.order, options, values, dict(shown.sets)]


def family_answers(root, entry):
    """The entry is a family's id, or one such as `lamp on 2027-01-01`."""
    family, _, day = entry.partition(" on ")
    catalogue = loaded(root).on(day or None)
    codes = _codes(catalogue, family)
    sheets = {code: catalogue.show(code) for code in codes[:: len(codes) // _SHEETS_A_FAMILY + 1]}
    figures = {code: _figures(sheet) for code, sheet in sheets.items()}
    parts = {code: _parts(sheet) for code, sheet in sheets.items()}
    return {
        "valid": len(codes) if catalogue.count(family) <= _MOST_CODES_LISTED else catalogue.count(family),
        "with on request": catalogue.count(family, include_on_request=True),
        "digest of the codes": digest(codes),
        "digest of their meanings": digest({code: dict(sheet.values) for code, sheet in sheets.items()}),
        "first figures": _first(figures),
        "digest of the figures": digest(figures),
        "first parts": _first(parts),
        "digest of the parts": digest(parts),
        "digest of the presentation": digest(_presentation(catalogue, family)),
    }


def _days_of(root):
    """Returns each date in the root's files, with the day before and the day after."""
    dates = {date.fromisoformat(each.decode()) for data in files_in(root).values() for each in _DATE.findall(data)}
    return sorted({str(each + timedelta(days)) for each in dates for days in (-1, 0, 1)})


def root_answers(root):
    """A family that changes is recorded on the days on both sides of each change."""
    answers = {}
    for family in loaded(root).titles:
        dated = [(entry, family_answers(root, entry)) for entry in (f"{family} on {day}" for day in _days_of(root))]
        around_changes = [each for pair in pairwise(dated) if pair[0][1] != pair[1][1] for each in pair]
        answers |= dict(around_changes) or {family: family_answers(root, family)}
    return answers


def maker_answers(root):
    catalogue = loaded(root)
    maker = catalogue.maker
    steps = [step and [step.label, step.link, step.mail] for step in (maker.valid, maker.on_request)]
    return [maker.name, _picture(catalogue, maker.logo), maker.colour, maker.email, maker.phone, maker.website, *steps]
