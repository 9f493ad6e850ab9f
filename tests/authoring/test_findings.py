"""Each file in findings/ holds a small root and what `check` says of it. UPDATE_SNAPSHOTS=1 rewrites the latter."""

import os
import re

import pytest
from support import PROJECT

from configurator import BrokenRulesError
from configurator.catalogue import check_files, from_files

CASES = sorted((PROJECT / "tests" / "authoring" / "findings").glob("*.txt"))


def parts(case):
    source, _, expected = case.read_text("utf-8").partition("--- findings\n")
    pieces = re.split(r"(?m)^--- (.*)\n", source)
    return source, {name: text.encode() for name, text in zip(pieces[1::2], pieces[2::2], strict=True)}, expected


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_snapshot(case):
    source, files, expected = parts(case)
    said = "\n".join(f"{finding}\n" for finding in check_files(files))
    if os.environ.get("UPDATE_SNAPSHOTS"):
        case.write_text(f"{source}--- findings\n{said}", "utf-8")
    assert said == expected


def test_every_kind_of_finding_has_a_snapshot():
    sources = "".join(path.read_text("utf-8") for path in (PROJECT / "configurator").rglob("*.py"))
    kinds = set(re.findall(r'(?:Mistake|CellError|report|warn|"error",|"warning",)\(?\s*"([a-z-]+)",', sources))
    shown = set(re.findall(r"\[([a-z-]+)\]\n", "".join(parts(case)[2] for case in CASES)))
    assert len(kinds) > 25
    # A snapshot is UTF-8 itself, so tests/tables has the finding about encodings.
    assert kinds - shown <= {"encoding"}


def test_nothing_is_answered_from_a_broken_root():
    files = parts(PROJECT / "tests" / "authoring" / "findings" / "names.txt")[1]
    with pytest.raises(BrokenRulesError) as raised:
        from_files(files | {"rules/sound.rules": b'language 1 family sound "Sound" option a "A": 1'})
    assert raised.value.findings[0].code == "unknown-name"
