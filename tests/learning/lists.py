"""Makes up article lists, and learns them in memory."""

import io
from itertools import product
from typing import NamedTuple

from office_files import as_csv

from configurator import Catalogue
from configurator.catalogue import check_files, from_files
from configurator.learning.hints import LearnHints
from configurator.learning.lists import learn_list
from configurator.learning.report import Learnt

BODIES = {"BR": "Brass", "SS": "Stainless steel", "PV": "PVC"}
LENGTHS = {15: 55, 20: 65, 25: 75, 32: 85, 40: 95, 50: 110}


class Result(NamedTuple):
    report: Learnt
    files: dict
    catalogue: Catalogue

    @property
    def family(self):
        (only,) = self.report.families
        return only

    @property
    def text(self):
        return self.files["rules/part.rules"].decode()

    @property
    def codes(self):
        return sorted(self.catalogue.enumerate())

    def figures(self, code):
        return {name: figure.text for name, figure in self.catalogue.show(code).data.items()}


def learn(content, file_name="list.csv", others=None, **hints):
    """Takes a file's bytes, its rows, or its codes. Whatever is learnt must pass `check` without a warning."""
    if not isinstance(content, bytes):
        is_codes = isinstance(content[0], str)
        content = "\n".join(["Code", *content]).encode() if is_codes else as_csv(content)
    report, files = learn_list(io.BytesIO(content), file_name, "part", LearnHints(**hints), others or {})
    assert check_files(files) == []
    return Result(report, files, from_files(files))


def valves():
    """A header and 36 rows: a full grid of sizes, bodies and a drain, with a length for each size."""
    return [
        ["Type", "Size [mm]", "Body", "Length (mm)"],
        *(
            [f"BV-{size}-{body}{drain}", size, BODIES[body], LENGTHS[size]]
            for size, body, drain in product(LENGTHS, BODIES, ["", "-D"])
        ),
    ]


def codes_of(rows, column=0):
    return sorted(str(row[column]) for row in rows[1:])


def grid(pattern, *fields):
    return [pattern.format(*values) for values in product(*fields)]
