"""The commands: what they print, where, and how they exit."""

import json
import os
import shutil
import subprocess

import pytest
from support import COMMAND, environment, replace, run, run_process, write

DX = "2/931.311/Ød20/Ød25"


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["validate", DX], 0),
        (["validate", DX, "2/931.311/19.05/25"], 3),
        (["validate", "2/931.311/19.05/25", "screw"], 1),
        (["show", "2/931.311/20/26"], 1),
        (["show", DX, "--given", "speed=99999"], 1),
        (["select", "--given", "shaft1=200"], 1),
        (["select", "roba-dx"], 0),
        (["options", "roba-dx", "--set", "size=2", "--set", "type=343"], 0),
        (["--help"], 0),
    ],
)
def test_an_answer_goes_to_standard_output(arguments, status):
    done = run(*arguments)
    assert (done.returncode, done.err) == (status, "")
    assert done.out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["validate"], "Give either codes"),
        (["validate", "9" * 5000], "limit"),
        (["validate", "--file", "nowhere.csv"], "Cannot read nowhere.csv"),
        (["validate", "--file", "tests"], "Cannot read tests"),
        (["validate", "--file", "LICENSE", "--output", "x.pdf"], ".xlsx"),
        (["count", "--root", "docs"], "not a catalogue root"),
        (["count", "--set", "size"], "NAME=VALUE"),
        (["count", "--set", "size=1", "--set", "size=2"], "given twice"),
        (["enumerate", "--format", "cvs"], "Did you mean csv"),
        (["enumerate", "--with", "wieght"], "Did you mean weight"),
        (["enumerate", "--output", "no/such/folder.csv"], "Cannot write"),
        (["select", "--given", "torque=-1"], "must be above"),
        (["new", "../up"], "cannot name a family"),
        (["serve", "--edit", "--host", "0.0.0.0"], "loopback only"),
    ],
)
def test_a_question_that_cannot_be_answered(arguments, said):
    done = run(*arguments)
    assert (done.returncode, done.out) == (2, "")
    assert said in done.err


def test_the_json_of_the_interface():
    verdict = json.loads(run("validate", "2/931.311/20/26", "--json").out)
    assert list(verdict)[:8] == ["input", "status", "family", "code", "values", "reasons", "notes", "suggestions"]
    assert list(verdict["reasons"][0]) == ["rule", "message", "source", "file", "line"]
    assert verdict["values"] == {"size": "2", "type": "311", "bore1": "20", "bore2": "26", "atex": "no"}
    assert json.loads(run("count", "roba-dx", "--json").out) == {"roba-dx": 2538}
    assert run("count", "roba-dx").out == "2538\n"
    assert json.loads(run("families", "--json").out)[1].items() >= {"id": "roba-dx", "count": 2538}.items()
    assert json.loads(run("options", "roba-dx", "--set", "type=343", "--json").out)["options"]["size"] == ["3"]
    assert (
        json.loads(run("show", DX, "--json").out)["data"]["max_speed"].items() >= {"value": 9500, "unit": "rpm"}.items()
    )
    candidate = json.loads(run("select", "--given", "shaft1=9", "--given", "shaft2=9", "--json").out)["candidates"][0]
    assert candidate.keys() >= {"family", "code", "values", "checks", "data"}


@pytest.mark.parametrize(
    "variables", [{"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}, {"PYTHONIOENCODING": "cp437"}]
)
def test_the_diameter_sign_survives_any_locale(variables):
    assert run_process("validate", DX, **variables).stdout.startswith(f"valid       {DX}".encode())
    listing = run_process("enumerate", "roba-dx", "--limit", "2", **variables)
    assert listing.out == "0/931.311/Ød9/Ød9\n0/931.311/Ød9/Ød10\n"


def test_a_listing_ends_quietly_when_its_reader_leaves():
    with subprocess.Popen(
        [*COMMAND, "enumerate"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment()
    ) as listing:
        assert listing.stdout.readline().decode() == "16/950.000/Ød16/Ød16\n"
        listing.stdout.close()
        assert (listing.stderr.read(), listing.wait()) == (b"", 0)


def test_a_list_from_a_pipe_ends_with_a_summary():
    done = run_process("validate", "--file", "-", "--json", feed=run("enumerate", "servoplus").stdout + b"screw\n")
    assert (done.returncode, len(done.out.splitlines())) == (1, 2020)
    assert done.err == "2020 rows: 2019 valid, 0 on request, 0 invalid, 1 unknown.\n"


def test_a_list_is_never_written_over_itself(tmp_path):
    write(tmp_path, {"a.csv": "GSP 30 S\n"})
    assert run("validate", "--file", "a.csv", "--output", "./a.csv", cwd=tmp_path).returncode == 2
    assert run("validate", "--file", "a.csv", "--output", "b.csv", cwd=tmp_path).returncode == 0
    assert [(tmp_path / name).read_text("utf-8-sig") for name in ("a.csv", "b.csv")] == [
        "GSP 30 S\n",
        "GSP 30 S,valid,GSP 30 S,,\n",
    ]


def test_typed_text_cannot_steer_the_terminal():
    assert "\x1b" not in run("validate", "\x1b[2Jscrew").out


def test_which_root_is_used(tmp_path):
    for name in ("flag", "variable", "here"):
        assert run("new", name, "--root", tmp_path / name).returncode == 0
    here, variable = tmp_path / "here", {"CONFIGURATOR_ROOT": str(tmp_path / "variable")}
    runs = [
        run("count", "--root", tmp_path / "flag", cwd=here, **variable),
        run("count", cwd=here, **variable),
        run("count", cwd=here),
        run("count", cwd=tmp_path),
    ]
    assert [each.out.split()[0] for each in runs] == ["flag", "variable", "here", "roba-ds"]


def test_a_new_family_is_sound_and_nothing_is_overwritten(tmp_path):
    assert [
        run(*command, cwd=tmp_path).returncode
        for command in (["copy", "."], ["new", "wall-shelf"], ["check", "--strict"], ["test"], ["fmt", "--check"])
    ] == [0] * 5
    assert [
        run(*command, cwd=tmp_path).returncode for command in (["copy", "."], ["new", "wall-shelf"], ["new", "roba-dx"])
    ] == [2] * 3


def test_a_broken_file_stops_every_answer_even_after_a_good_run(root):
    assert run_process("validate", DX, cwd=root).returncode == 0
    replace(root / "rules" / "smartflex.rules", "require size >= 1", "require sise >= 1")
    done = run_process("validate", DX, cwd=root)
    assert (done.returncode, done.out) == (2, "")
    assert "require sise >= 1" in done.err
    checked = run("check", "--json", cwd=root)
    assert (checked.returncode, json.loads(checked.out)["file"], json.loads(checked.out)["column"]) == (
        1,
        "rules/smartflex.rules",
        13,
    )


def test_a_failing_example_and_an_untested_rule(root):
    replace(root / "rules" / "roba-dx.rules", '"2/931.343/Ød16/Ød20" breaks', '"3/931.343/Ød16/Ød30" breaks')
    done = run("test", "roba-dx", cwd=root)
    assert done.returncode == 1
    assert "It does not break tapered-hub-size" in done.out
    assert "no example breaks the rule tapered-hub-size" in done.out


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_diff_against_git(tmp_path):
    run("new", "shelf", "--root", root := tmp_path / "products")
    assert "not in a git repository" in run("diff", cwd=root, GIT_CEILING_DIRECTORIES=str(tmp_path.parent)).err
    for command in ("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m start"):
        subprocess.run(["git", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    assert (run("diff", cwd=root).out, run("diff", "HEAD", "HEAD", cwd=root).returncode) == ("no change\n", 0)
    replace(root / "catalog" / "shelf.yaml", "[S, 100, 250", "[S, 100, 200")
    done = run("diff", "--json", cwd=root)
    assert (done.returncode, json.loads(done.out)["families"]["shelf"]["removed"]) == (1, 2)
    assert "neither a folder nor a git revision" in run("diff", "nonsense", cwd=root).err


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_only(tmp_path):
    arguments = ["enumerate", "roba-ds", "--output", tmp_path / "range.csv"]
    screen, terminal = os.openpty()
    subprocess.run([*COMMAND, *arguments], stderr=terminal, env=environment(TERM="xterm"), check=True)
    assert b"Variants" in os.read(screen, 9999)
    assert run_process(*arguments).err.startswith("Wrote 26685 variants")


def test_a_file_that_is_given_as_a_code_gets_a_hint():
    done = run("validate", "README.md")
    assert (done.returncode, "--file" in done.err) == (1, True)
