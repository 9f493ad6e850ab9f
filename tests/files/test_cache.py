"""The cache on disk saves time and never changes an answer."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import PROJECT, replace, run_process, write

from configurator.files import cache
from configurator.files.roots import read_root


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CONFIGURATOR_CACHE", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    "damaged", [lambda data: data[:-1], lambda data: data[:-1] + b"7", lambda _: b""], ids=["cut", "changed", "emptied"]
)
def test_a_damaged_entry_is_not_read(folder, damaged):
    cache.store("count", b"2538")
    assert cache.load("count") == b"2538"
    (entry,) = folder.iterdir()
    entry.write_bytes(damaged(entry.read_bytes()))
    assert cache.load("count") is None


def test_a_full_cache_drops_its_oldest_entries(folder, monkeypatch):
    monkeypatch.setattr(cache, "MAX_ENTRIES", 4)
    for key in "abcde":
        for entry in folder.iterdir():
            os.utime(entry, (0, entry.stat().st_mtime - 60))
        cache.store(key, b"kept")
    assert [key for key in "abcde" if cache.load(key)] == ["c", "d", "e"]


@pytest.mark.slow
def test_the_cache_cannot_change_an_answer(tmp_path):
    def count(folder):
        return run_process("count", "roba-dx", CONFIGURATOR_CACHE=str(folder)).out

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(count, [tmp_path] * 2)) == ["2538\n"] * 2
    entries = list(tmp_path.iterdir())
    assert len(entries) > 20
    for at, entry in enumerate(entries):
        data = entry.read_bytes()
        entry.write_bytes((data[: len(data) // 2], data[:-1] + b"7", b"")[at % 3])
    assert [count(tmp_path), count(tmp_path), count(PROJECT / "LICENSE" / "unwritable")] == ["2538\n"] * 3


@pytest.mark.parametrize(
    ("module", "old", "new"),
    [
        ("wording.py", '"{texts[0]} to {texts[-1]}"', '"{texts[0]} up to {texts[-1]}"'),
        pytest.param(
            "authoring/checks/whole_range.py",
            "{in_words(option, dead)} can",
            "{in_words(option, dead).replace('to', 'up to')} can",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_findings_in_the_cache_do_not_outlive_an_upgrade(tmp_path, module, old, new):
    program = write(tmp_path / "program", read_root(PROJECT))
    for folder in ("configurator", "grammar"):
        # The bytecode comes along, apart from a file that another process is still writing.
        shutil.copytree(PROJECT / folder, program / folder, ignore=shutil.ignore_patterns("*.pyc.*"))
    rules = 'language 1 family d "D" option n "N": 1 to 9 rule r "No." source "-" require n < 5'
    root = write(tmp_path / "root", {"rules/d.rules": rules})

    def findings():
        folder = str(tmp_path / "cache")
        return run_process("check", cwd=root, PYTHONPATH=str(program), CONFIGURATOR_CACHE=folder).out

    assert "n 5 to 9 can never be ordered" in findings()
    replace(program / "configurator" / module, old, new)
    assert "n 5 up to 9 can never be ordered" in findings()
