"""A code that keeps its text and changes its meaning is a change."""

import pytest
from support import files_of, run, write


@pytest.mark.parametrize(
    ("rules", "old", "new", "said"),
    [
        ("10, 20 mm written in 1 mm", "10, 20 mm written in 1", "1, 2 mm written in 0.1", "10 stood for 10 mm"),
        ("made to measure in m written in 0.1 m", "0.1", "0.01", "every number stands for another size"),
        ("12, 24 V written as if a = 12 V then 1 else 2", "1 else 2", "2 else 1", "and now stands for 24 V"),
        ("special C1, C2 standard C1", "standard C1", "standard C2", "a, where none is written: C1 → C2"),
        ('B, D accept "K" for a D', "for a D", "for a B", "K stood for D, and now stands for B"),
    ],
)
def test_it_is_reported(tmp_path, rules, old, new, said):
    for name, text in (("old", rules), ("new", rules.replace(old, new))):
        write(tmp_path / name, files_of(f'option a "A": {text} code "X-{{a}}"'))
    done = run("diff", "old", "new", cwd=tmp_path)
    assert (done.returncode, said in done.out) == (1, True), done.out + done.err
