"""The cache on disk saves time and never changes an answer. Each run is a process of its own."""

import re
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import PROJECT, replace, run_process, write

from configurator.files.roots import read_root


@pytest.mark.parametrize(
    ("kept", "more_entries_than"),
    [("roba-dx|common", 10), pytest.param("", 20, marks=pytest.mark.slow)],
    ids=["one family", "all"],
)
def test_the_cache_cannot_change_an_answer(tmp_path, tmp_path_factory, kept, more_entries_than):
    files = {name: data for name, data in read_root(PROJECT).items() if re.search(kept, name)}
    root = write(tmp_path_factory.mktemp("root"), files)

    def count(cache):
        return run_process("count", "roba-dx", cwd=root, CONFIGURATOR_CACHE=str(cache)).out

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(count, [tmp_path] * 2)) == ["2538\n"] * 2
    entries = list(tmp_path.iterdir())
    assert len(entries) > more_entries_than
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
            "{option.name} {values} can",
            "{option.name} {values.replace('to', 'up to')} can",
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
        cache = str(tmp_path / "cache")
        return run_process("check", cwd=root, PYTHONPATH=str(program), CONFIGURATOR_CACHE=cache).out

    assert "n 5 to 9 can never be ordered" in findings()
    replace(program / "configurator" / module, old, new)
    assert "n 5 up to 9 can never be ordered" in findings()
