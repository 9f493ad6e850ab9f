"""`fmt`."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import EXAMPLES, PROJECT, run, write

from configurator import ConfiguratorError
from configurator.syntax import formatter
from configurator.syntax.formatter import lay_out
from configurator.syntax.source import SourceText

MESSY = """

language   1   # version
   # About the family
family demo"Demo"



for each side in 1,  2
option a "A  {side}":-1 , 2
 # Inside
rule r "No"
source "# not a comment"
        require max( a ,1 )>=- 1+t [ a ] . b # why
  and a!=2
    end
# The end
"""
TIDY = """language 1  # version
# About the family
family demo "Demo"

for each side in 1, 2
    option a "A  {side}": -1, 2
    # Inside
    rule r "No"
        source "# not a comment"
        require max(a, 1) >= -1 + t[a].b  # why
            and a != 2
end
# The end
"""


def laid_out(text):
    return lay_out(SourceText("demo.rules", text))


def test_layout_and_comments():
    assert laid_out(MESSY) == TIDY


@settings(max_examples=30)
@given(
    st.sampled_from(sorted([*(PROJECT / "rules").rglob("*.rules"), *EXAMPLES.rglob("*.rules")])),
    st.randoms(use_true_random=False),
    st.integers(0, 99),
)
def test_it_is_idempotent_and_keeps_every_comment(path, chance, start):
    gaps = chance.choices([" ", " ", "\n", "\t ", " # note\n", "\n\n\n"], k=7)
    turn = iter(range(start, 10**6))
    text = re.sub(r'("[^"\n]*"|#.*)| ', lambda match: match[1] or gaps[next(turn) % 7], path.read_text("utf-8"))
    once = laid_out(text)
    assert laid_out(once) == once
    assert once.count("#") == text.count("#")


def test_it_refuses_if_the_meaning_would_change(monkeypatch):
    monkeypatch.setattr(formatter, "_format", lambda text, _: text.replace("!=", "="))
    with pytest.raises(ConfiguratorError, match="would change its meaning"):
        laid_out(TIDY)


def test_the_command_checks_writes_and_leaves_a_broken_root_alone(tmp_path):
    write(
        tmp_path, {"rules/a.rules": MESSY.replace("\n", "\r\n").encode("utf-16"), "rules/b.rules": "language 1 option"}
    )
    before = (tmp_path / "rules" / "a.rules").read_bytes()
    assert run("fmt", cwd=tmp_path).returncode == 2
    (tmp_path / "rules" / "b.rules").unlink()
    assert (run("fmt", "--check", cwd=tmp_path).returncode, (tmp_path / "rules" / "a.rules").read_bytes()) == (
        1,
        before,
    )
    assert [run("fmt", cwd=tmp_path).returncode, run("fmt", "--check", cwd=tmp_path).returncode] == [0, 0]
    assert (tmp_path / "rules" / "a.rules").read_bytes() == TIDY.replace("\n", "\r\n").encode()
