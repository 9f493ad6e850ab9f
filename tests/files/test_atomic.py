"""A file is replaced whole or not at all."""

import pytest
from support import run, write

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
