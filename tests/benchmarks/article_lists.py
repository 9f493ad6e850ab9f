"""What a new maker waits for: learning an article list, against checking the same list with what was learnt."""

import shutil
from itertools import product

from measuring import COMMAND, agree, heading, process, processes, report

import configurator


def measure(folder, paths=()):
    heading("Learning")
    for path in paths:
        learning, root = _learn(folder, path)
        (checking,) = processes([*COMMAND, "validate", "--file", path, "--root", root], repeat=3)
        agree(f"checking {path.name}", checking.status, 0)
        report(
            f"`learn` {path.name}, {configurator.load(root).count():,} codes", learning, "`validate --file`", checking
        )
    (few, _), (many, root) = (_learn(folder, _made_up_list(folder, rows)) for rows in (10_000, 100_000))
    agree("learning", configurator.load(root).count(), 100_000)
    report("100,000 articles with numbers and prices", many, "10,000", few)


def _learn(folder, path):
    """The cache would know the files of an earlier run, so each run gives the family another name."""
    root, runs = folder / "learnt", []
    for attempt in range(3):
        shutil.rmtree(root, ignore_errors=True)
        runs.append(process([*COMMAND, "learn", path, "--name", f"list-{attempt}", "--root", root]))
    return min(runs), root


def _made_up_list(folder, rows):
    """Larger tubes start at greater lengths, and one material has no coated version."""
    kinds = [("A", ""), ("A", "-X"), ("B", ""), ("B", "-X"), ("C", "")]
    lines = ["Article no.;Type;Size [mm];Length [mm];Price [EUR]"]
    for at, (size, step, (material, coating)) in enumerate(product(range(10, 50, 2), range(rows // 100), kinds)):
        length = size * 10 + step * 5
        lines.append(
            f"{at:07};TB-{size}-{length}-{material}{coating};{size};{length};{(size * length + at % 5) / 100:.2f}"
        )
    path = folder / f"tubes-{rows}.csv"
    path.write_text("\n".join(lines), "utf-8")
    return path
