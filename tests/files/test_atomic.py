"""A file is replaced whole or not at all."""

from pathlib import Path

import pytest
from support import run, write

from configurator import ConfiguratorError
from configurator.files import atomic


def test_an_interrupted_write_leaves_the_old_file_whole(tmp_path):
    def interrupted(path):
        with atomic.replacing(path) as file:
            file.write(b"half")
            raise KeyboardInterrupt

    (path := tmp_path / "range.csv").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt):
        interrupted(path)
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [("range.csv", b"old")]


def test_a_read_only_file_is_not_overwritten(tmp_path):
    write(tmp_path, {"a.csv": "2/931.311/20/25", "b.csv": "kept"})
    (tmp_path / "b.csv").chmod(0o444)
    done = run("validate", "--file", tmp_path / "a.csv", "--output", tmp_path / "b.csv")
    assert (done.returncode, "read-only" in done.err, (tmp_path / "b.csv").read_text()) == (2, True, "kept")


def refusing(monkeypatch, method, times):
    """Makes a method of `Path` fail as Windows does while another program reads the file."""
    real, calls = getattr(Path, method), iter(range(times))

    def refuse(path, *arguments):
        if next(calls, None) is None:
            return real(path, *arguments)
        error = PermissionError(13, "Access is denied")
        error.winerror = 5
        raise error

    monkeypatch.setattr(Path, method, refuse)
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)


def test_a_file_that_windows_holds_for_a_moment_is_replaced_and_removed(tmp_path, monkeypatch):
    (path := tmp_path / "range.csv").write_bytes(b"old")
    refusing(monkeypatch, "replace", 3)
    atomic.write(path, b"new")
    assert path.read_bytes() == b"new"
    refusing(monkeypatch, "unlink", 3)
    atomic.remove(path)
    assert not path.exists()


def test_a_file_that_windows_never_lets_go_of_stays_as_it_is(tmp_path, monkeypatch):
    (path := tmp_path / "range.csv").write_bytes(b"old")
    refusing(monkeypatch, "replace", 1000)
    with pytest.raises(ConfiguratorError, match="If another program has it open"):
        atomic.write(path, b"new")
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [("range.csv", b"old")]
