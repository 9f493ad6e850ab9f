"""A made-up family that uses most of the language, and what a customer can learn about it."""

from itertools import product

from support import files_of

from configurator import ConfiguratorError
from configurator.catalogue import from_files

RULES = """
    table leaves, factors from "door.yaml"
    option leaf "Leaf": 10 as oak "Oak", 20 as glass "Glass"
    option width "Width": 600 to 900 mm step 100 mm
        in between on request
        dear to change
    option height "Height": 600 to 800 mm step 100 mm
        default 700 mm
    option fireproof "Fire rating": no, yes
        never changed
        mentioned as "T30", "T90"
    option slot "Letter slot": made to measure in mm
        only when leaf is oak and width = 900 mm
    option colour "Colour": special R1, R2, R3, R4
        standard if leaf is oak then "R1" else "R2"
    code "D{leaf}/W{width}x{height}[/S{slot}][/{colour}]"
        then "/EI" when fireproof
    accept "B" or nothing for "W"
    accept "Door" in front

    let limits = leaves[leaf]
    rule widest "A leaf of {leaf} is {limits.widest} wide at most." source "Page 1"
        require width <= limits.widest
    rule short-slot "The slot is too long." source "Page 2"
        require slot <= 400 mm
    rule no-red "Glass is never red." source "Page 3"
        forbid leaf is glass and colour is R3
    rule fireproof-glass "Made to order." source "Page 4"
        when leaf is glass
        on request when fireproof
    rule long-fire "Oak holds for 30 minutes." source "Page 4"
        if the order says "T90"
        forbid leaf is oak
    rule narrow "It is narrow." source "Page 5"
        note when width < 650 mm

    fact weight "Weight" in kg = width * height * limits.mass * 70 %
        remark "Heavy." when weight > 8 kg
    fact cutout "Cut-out" in mm = slot + 20 mm
        when leaf is oak
    chart "Weight over width" of weight over width
    keep at most weight
    keep at least cutout as a note
    fact short_text "Short text" = "Door {width}"
        at most 14 characters

    part hinge "Hinge": if height > 700 mm then 3 else 2 of hinges with finish = if leaf is oak then brass else steel
        source "Page 8"
    part seal "Seal for {height}": 2 * height + width
        when fireproof or width > 650 mm
        source "Page 8"

    input load "Load of the hinges": number in kg
        above 0 kg
        assume 9 kg
    input heat "Temperature": number in °C
        at most 200 °C
        usually 70 °C
    input opening "Opening": number in mm
    match width to opening
    check hinges "The hinges hold." source "Page 6"
        require load >= weight * factors[up to heat]
    check cool "It is not too hot." source "Page 7"
        when not fireproof
        require heat <= 60 °C
    select only when not fireproof
    select one for each leaf ranked by weight
"""
HINGES = b'language 1 family hinges "Hinges" option finish "Finish": brass, steel code "H-{finish}"'
TABLES = """
    leaves:
      source: Made up
      columns: [leaf, widest in mm, mass in kg/m²]
      rows:
        - [oak,   900, 22]
        - [glass, 800, 25]
    factors:
      source: Made up
      columns: [heat in °C, factor]
      rows:
        - [40, 1]
        - [90, 1.5]
"""
_ENDINGS = ["", "/EI", "/S40", "/S400", "/S401", "/S900/R2", "/R1", "/R3"]
CODES = [
    *(f"D{leaf}/W{width}x600{end}" for leaf, width, end in product((10, 20), (600, 625, 850, 900), _ENDINGS)),
    *("D10/B700x800", "D10/700x700", "Door D20/W800x800", "D10/W1000x600", "D30/W600x600", "D10/W700x650"),
    *("D10/W700x600 T30", "D10/W700x600 T90"),
]
JOBS = [
    {},
    {"heat": "40"},
    {"heat": "60", "load": "12"},
    {"heat": "70", "opening": "700"},
    {"heat": "150"},
    {"load": "1"},
]
_WORDING = {"message", "source", "file", "line", "label", "title", "meaning", "text", "remarks", "changes", "rule"}
_WORKING = {"steps", "calculations", "formula", "in_words", "numbers", "reason", "assumed", "file", "line"}


def root_of(rules, tables):
    return files_of(rules, {"door.yaml": tables}) | {"rules/hinges.rules": HINGES}


def catalogue_of(rules, tables):
    return from_files(root_of(rules, tables))


def answers(catalogue, with_wording):
    """The working of a check repeats the formulas as they are written, so it is never compared."""
    shown = [(code, None) for code in CODES] + [(code, job) for code in CODES[:30:5] for job in JOBS]
    found = [list(catalogue.enumerate("demo", include_on_request=True))]
    found += [_asked(catalogue.show, code, job) for code, job in shown]
    found += [_asked(catalogue.select, job) for job in JOBS]
    found += [catalogue.options("demo", reasons_for=[]).to_json()]
    found += [[line.label for line in catalogue.bom(code).bom if not line.code] for code in CODES]
    return _without(found, _WORKING if with_wording else _WORKING | _WORDING | {"reasons", "obstacles", "name"})


def _asked(question, *arguments):
    try:
        return question(*arguments).to_json()
    except ConfiguratorError:
        return "refused"


def _without(answer, keys):
    if isinstance(answer, dict):
        return {key: _without(each, keys) for key, each in answer.items() if key not in keys}
    return [_without(each, keys) for each in answer] if isinstance(answer, list) else answer
