"""Nothing outlives what it belongs to: not a catalogue in memory, and not a result in the cache."""

import gc
import shutil

import pytest
from support import PROJECT, replace, run_process, write

import configurator
from configurator.engine import Variants
from configurator.files.roots import read_root
from configurator.model.family import Family
from configurator.model.options import Option
from configurator.model.rules import Rule
from configurator.model.tables import Table

JOB = {"shaft1": 20, "shaft2": 25, "torque": 50}


def alive():
    gc.collect()
    gc.collect()  # What a weak dictionary held goes in the second round.
    return {id(thing) for thing in gc.get_objects() if type(thing) in (Family, Option, Rule, Table, Variants)}


def ask_everything(catalogue):
    for code in ("2/931.311/Ød20/Ød25", "2/931.311/20/26", "2/913.311/20/25", "2/931.311/19,05/25"):
        catalogue.show(code, JOB)
    catalogue.options("roba-dx", {"size": 2, "type": 343, "bore1": "19.05"})
    catalogue.select(JOB, "roba-dx")
    list(catalogue.enumerate("roba-dx", where="weight < 1 kg"))


def test_a_discarded_catalogue_is_freed():
    before = alive()
    catalogue = configurator.load(PROJECT)
    ask_everything(catalogue)
    assert alive() - before
    del catalogue
    assert alive() - before == set()


@pytest.mark.parametrize(
    ("module", "old", "new"),
    [
        ("wording.py", '"{texts[0]} to {texts[-1]}"', '"{texts[0]} up to {texts[-1]}"'),
        (
            "authoring/checks/whole_range.py",
            "{option.name} {values} can",
            "{option.name} {values.replace('to', 'up to')} can",
        ),
    ],
)
def test_findings_in_the_cache_do_not_outlive_an_upgrade(tmp_path, module, old, new):
    program = write(tmp_path / "program", read_root(PROJECT))
    for folder in ("configurator", "grammar"):
        shutil.copytree(PROJECT / folder, program / folder, ignore=shutil.ignore_patterns("__pycache__"))
    rules = 'language 1 family d "D" option n "N": 1 to 9 rule r "No." source "-" require n < 5'
    root = write(tmp_path / "root", {"rules/d.rules": rules})

    def findings():
        cache = str(tmp_path / "cache")
        return run_process("check", cwd=root, PYTHONPATH=str(program), CONFIGURATOR_CACHE=cache).out

    assert "n 5 to 9 can never be ordered" in findings()
    replace(program / "configurator" / module, old, new)
    assert "n 5 up to 9 can never be ordered" in findings()
