"""The help speaks of codes and files, never of the types that Python or click give them."""

import re

import pytest
import typer.main
from typer.testing import CliRunner

from configurator.cli import app

PROGRAM = typer.main.get_command(app)
COMMANDS = {"": PROGRAM, **PROGRAM.commands}
TYPE_NAME = re.compile(
    r"(?i:<(?:str|text|int|float|bool|path|file|list)[^|>]*>)|\b(?:TEXT|INTEGER|FLOAT|BOOLEAN|PATH)\b"
)
COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def help_of(name):
    done = CliRunner().invoke(app, [*name.split(), "--help"], env={"COLUMNS": "200"})
    assert done.exit_code == 0
    return COLOUR.sub("", done.output)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_has_a_word_for_every_value_and_names_no_type(name):
    shown = help_of(name)
    assert TYPE_NAME.findall(shown) == []
    for parameter in COMMANDS[name].params:
        if parameter.param_type_name == "argument":
            assert re.search(rf"(?m)^ *{parameter.metavar}: (?!None)\w", shown), parameter.name
            assert parameter.metavar.isupper()
        else:
            # A flag with a fixed set of values lists them.
            word = "" if parameter.is_flag else parameter.metavar or r"\w+\|\w+"
            assert re.search(rf"{parameter.opts[0]} .*{word}", shown), parameter.name


def test_a_switch_takes_no_value_after_its_help_was_shown():
    help_of("validate")
    done = CliRunner().invoke(app, ["validate", "--json", "--no-suggest", "screw"])
    assert done.exit_code == 1
    assert '"input": "screw"' in done.output
