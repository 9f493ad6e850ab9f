"""A draft that builds on the one before it gets the answers that it would get alone."""

import pytest
from random_models.edits import EDIT_SEEDS, random_versions
from random_models.writing import files_of
from support import as_bytes

from configurator import Catalogue
from configurator.authoring.incremental import IncrementalChecker
from configurator.catalogue import check_files, from_files


@pytest.fixture(autouse=True)
def without_the_cache(monkeypatch):
    monkeypatch.setenv("CONFIGURATOR_CACHE", "off")


def answers(catalogue):
    return catalogue.test().to_json(), list(catalogue.enumerate(include_on_request=True))


def check_in_turn(versions):
    drafts, seen = IncrementalChecker(), []
    for files in versions:
        findings, library = drafts.checked(files)
        assert findings == check_files(files)
        seen.append({finding.code for finding in findings})
        if all(finding.severity != "error" for finding in findings):
            assert answers(Catalogue(library)) == answers(from_files(files))
            seen[-1] |= {"example fails" for each in Catalogue(library).test().examples if not each.passed}
    return seen


@pytest.mark.slow
@pytest.mark.parametrize("seed", EDIT_SEEDS[:8])
def test_a_random_edit_and_its_reverse(seed):
    old, new = files_of(random_versions(seed).old), files_of(random_versions(seed).new)
    check_in_turn([old, new, old])


FILES = {
    "rules/a.rules": """
        language 1
        family a "A"
        use "common/limits.rules"
        option size "Size": 1, 2, 3
        code "K{size}"
        rule small "Too large." require size <= limits[size].most
        example "K1" is valid
        example "k 2" is valid
        """,
    "rules/b.rules": """
        language 1
        family b "B"
        use "common/limits.rules"
        option size "Size": 7, 8
        code "K{size}"
        example "K7" is valid
        """,
    "rules/common/limits.rules": 'language 1\ntable limits from "limits.csv" by size\n    source "made up"\n',
    "catalog/limits.csv": "size,most\n1,5\n2,5\n3,2\n",
}
SOUND = {name: as_bytes(text) for name, text in FILES.items()}


def edited(name, old, new):
    assert old in SOUND[name]
    return SOUND | {name: SOUND[name].replace(old, new)}


@pytest.mark.parametrize(
    ("draft", "news"),
    [
        (edited("rules/b.rules", b"7, 8", b"2, 7"), "duplicate-code"),
        (edited("rules/b.rules", b"family b", b"family A"), "duplicate-name"),
        (edited("rules/b.rules", b"option size", b"option : size"), "syntax"),
        (edited("rules/b.rules", b'"K{size}"', b'"L{size}"'), "example fails"),
        (edited("rules/a.rules", b"limits[size].most", b"2"), "unused-table"),
        (edited("catalog/limits.csv", b"1,5", b"1,0"), "example fails"),
        (edited("rules/common/limits.rules", b"limits.csv", b"other.csv"), "unknown-file"),
        (SOUND | {"catalog/new.csv": b"a,b\n"}, "unused-file"),
        ({name: data for name, data in SOUND.items() if name != "catalog/limits.csv"}, "unknown-file"),
    ],
)
def test_an_edit_shows_in_every_family_that_it_touches_and_goes_when_it_is_undone(draft, news):
    before, during, again, after = check_in_turn([SOUND, draft, draft, SOUND])
    assert news in during - before
    assert (again, after) == (during, before)


def test_a_family_that_an_edit_leaves_alone_is_not_compiled_again():
    drafts = IncrementalChecker()
    first, second = (drafts.checked(files).library for files in (SOUND, edited("rules/b.rules", b"7, 8", b"7, 9")))
    assert second.runtime("a") is first.runtime("a")
    assert second.runtime("b") is not first.runtime("b")
