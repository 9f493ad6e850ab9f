"""`learn` as a command and as a function."""

import io
import json

import pytest
from learning.lists import codes_of, grid, valves
from office_files import as_csv
from support import run, run_process, write

import configurator


@pytest.fixture
def folder(tmp_path):
    return write(tmp_path, {"valves.csv": as_csv(valves())})


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_creates_a_root_that_passes_every_check(folder):
    assert run("learn", "valves.csv", "--name", "valve", "--root", "new/root", cwd=folder).returncode == 0
    for command in (
        ["check", "--strict"],
        ["test"],
        ["fmt", "--check"],
        ["validate", "--file", "valves.csv"],
    ):
        assert run(*command, "--root", "new/root", cwd=folder).returncode == 0, command
    assert sorted(configurator.load(folder / "new/root").enumerate()) == codes_of(valves())


def test_it_reads_standard_input_and_reports_in_json(tmp_path):
    done = run_process(
        "learn", "-", "--name", "valve", "--json", cwd=tmp_path, feed=as_csv([*valves(), ["", 1, "", 2]])
    )
    report = json.loads(done.out)
    assert done.returncode == 1
    assert report["set_aside"] == [{"row": 38, "code": "", "message": "It has no code."}]
    assert report["files"] == ["rules/valve.rules", "catalog/valve.yaml"]


@pytest.mark.parametrize(
    ("name", "there", "message"),
    [
        ("valve", {"rules/other.rules": 'language 1.1\nfamily valve "Valve"\n'}, "already declares the family valve"),
        ("valve", {"catalog/valve.yaml": "# Mine\n"}, "exists already"),
        ("valve", {"rules/Valve.rules": "broken"}, "exists already"),
        ("../valve", {}, "cannot name a family"),
    ],
)
def test_it_never_overwrites(folder, name, there, message):
    before = files_in(write(folder, there))
    done = run("learn", "valves.csv", "--name", name, cwd=folder)
    assert (done.returncode, files_in(folder)) == (2, before)
    assert message in done.err


def test_it_joins_other_families_and_leaves_them_their_codes(folder):
    write(
        folder, {"more.txt": "\n".join(["BV-15-BR", *grid("P{}/{}", [1, 2], "AB")]), "rules/broken.rules": "nonsense"}
    )
    run("learn", "valves.csv", "--name", "valve", cwd=folder)
    done = run("learn", "more.txt", "--name", "pipe", cwd=folder)
    assert done.returncode == 1
    assert "row 1, BV-15-BR: The family valve has this code already." in done.out
    assert run("learn", "valves.csv", "--name", "again", cwd=folder).returncode == 2


def test_a_dry_run_writes_nothing_and_a_misspelt_name_is_refused(folder):
    before = files_in(folder)
    assert (
        "drain: no and yes"
        in run("learn", "valves.csv", "--name", "v", "--dry-run", "--label", "d=Drain", cwd=folder).out
    )
    assert "Did you mean length?" in run("learn", "valves.csv", "--name", "v", "--unit", "lenght=cm", cwd=folder).err
    assert files_in(folder) == before


def test_the_function_writes_the_root(tmp_path):
    learnt = configurator.learn(io.BytesIO(as_csv(valves())), "valves.csv", name="valve", root=tmp_path, ignore="Body")
    assert [column.role for column in learnt.columns] == ["code", "option", "not used", "fact"]
    assert configurator.load(tmp_path).count() == 36


@pytest.mark.parametrize("first_column", [0, 1])
def test_the_list_itself_is_valid_and_a_row_that_contradicts_its_code_is_not(tmp_path, first_column):
    rows = [["Type", "Article", *valves()[0][1:], "Drain", "Seal", "Food safe"]]
    for at, (code, size, body, length) in enumerate(valves()[1:]):
        seal, is_safe = ("special PTFE", "ja") if size < 30 else ("Viton 75", "nein")
        rows.append([code, 7000 + at, size, body, length, "yes" if "-D" in code else "no", seal, is_safe])
    rows = [row[first_column:] for row in rows]
    configurator.learn(io.BytesIO(as_csv(rows)), "list.csv", name="valve", root=tmp_path)
    rows[1][-2], rows[2][-1], rows[3][-3] = "Viton 75", "nein", "yes"
    orders = configurator.load(tmp_path).order_list(io.BytesIO(as_csv(rows)), "list.csv", quantity="none")
    assert [row.verdict.status for row in orders.rows() if row.verdict] == ["on_request"] * 3 + ["valid"] * 33
