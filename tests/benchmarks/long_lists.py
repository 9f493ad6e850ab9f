"""What the order desk waits for with a long list or a long mail, against a script that looks each code up."""

import csv
import random
import sys
from statistics import fmean

import peers
from measuring import COMMAND, agree, heading, process, processes, report
from order_desk import wrong_codes

import configurator
from configurator.files.roots import SHIPPED

_ROWS = 100_000
_LINES = 3000
_LOOK_UP = """
import csv, sys
with open(sys.argv[1], encoding="utf-8") as file:
    known = set(file.read().splitlines())
with open(sys.argv[2], encoding="utf-8") as source, open(sys.argv[3], "w", encoding="utf-8") as target:
    rows, writer = csv.reader(source, delimiter=";"), csv.writer(target, delimiter=";")
    writer.writerow([*next(rows), "status"])
    for row in rows:
        writer.writerow([*row, "valid" if row[1] in known else "unknown"])
"""
# These articles are made up, in the forms that makers use.
_OTHER_ARTICLES = {
    "Ball bearing": "6###-2RS",
    "Screw": "DIN 912 M#x##",
    "Seal": "BA ##x##x#",
    "Sensor": "IF####",
    "Contactor": "3RT####-#AP0#",
    "Cylinder": "DSNU-##-###-PPV-A",
    "Spare part": "#######",
    "Terminal": "###.###.##",
}
_SENTENCES = (
    "Please send {count}x {code} by Friday.",
    "We also need {count} pcs {code}, as in our order 45{count}17.",
    "Thank you for your offer of last week.",
)


def measure(folder):
    heading("Long lists")
    chance = random.Random(1)
    valid = list(configurator.load(SHIPPED).enumerate("roba-es"))
    wrong = wrong_codes(peers.runtime_of(SHIPPED, "roba-es"), valid, _ROWS // 10)
    (folder / "range.txt").write_text("\n".join(valid), "utf-8")

    def ours(count):
        return [(code, "Coupling") for code in chance.choices(valid, k=count)]

    def foreign(count):
        return [_other_article(chance) for _ in range(count)]

    tenth = _ROWS // 10
    lists = {
        "100,000 rows, all valid": ours(_ROWS),
        "A tenth wrong, with reasons and suggestions": ours(9 * tenth) + [(code, "Coupling") for code in wrong],
        "Nine tenths other makers' articles": ours(tenth) + foreign(9 * tenth),
    }
    for title, articles in lists.items():
        _against_a_look_up(folder, title, chance.sample(articles, _ROWS))
    _growth(folder, ours)
    _mail(folder, chance.sample(valid, _LINES))


def _other_article(chance):
    name, form = chance.choice(list(_OTHER_ARTICLES.items()))
    return "".join(str(chance.randrange(10)) if sign == "#" else sign for sign in form), name


def _checking(folder, articles):
    """Writes the list, and returns the command that checks it."""
    chance = random.Random(1)
    with open(folder / "orders.csv", "w", encoding="utf-8") as file:
        file.write("Pos;Code;Description;Quantity;Price\n")
        for at, (code, name) in enumerate(articles, 1):
            file.write(f"{at};{code};{name};{chance.randint(1, 50)};{chance.uniform(5, 900):.2f}\n")
    return [*COMMAND, "validate", "--file", folder / "orders.csv", "--output", folder / "checked.csv"]


def _against_a_look_up(folder, title, articles):
    paths = (folder / name for name in ("range.txt", "orders.csv", "looked-up.csv"))
    ours, theirs = processes(_checking(folder, articles), [sys.executable, "-c", _LOOK_UP, *paths], repeat=3)
    agree(title, _valid_rows(folder / "checked.csv"), _valid_rows(folder / "looked-up.csv"))
    report(title, ours, "a look-up", theirs)


def _valid_rows(path):
    with open(path, encoding="utf-8-sig") as file:
        return [row["Pos"] for row in csv.DictReader(file, delimiter=";") if row["status"] == "valid"]


def _growth(folder, articles):
    """The long run meets the machine's busy moments too, so it is set against the mean of short ones around it."""
    before, long, after = (process(_checking(folder, articles(rows))) for rows in (_ROWS, 10 * _ROWS, _ROWS))
    agree("a million rows", long.errors.splitlines()[-1].split()[:4], ["1000000", "rows:", "1000000", "valid,"])
    report("A million valid rows", long, "100,000", after._replace(seconds=fmean([before.seconds, after.seconds])))


def _mail(folder, codes):
    lines = [_SENTENCES[at % len(_SENTENCES)].format(count=at % 9 + 1, code=code) for at, code in enumerate(codes)]
    (folder / "mail.txt").write_text("\n".join(lines), "utf-8")
    (run,) = processes([*COMMAND, "validate", "--find", "--file", folder / "mail.txt"], repeat=3)
    agree("a mail", run.errors.splitlines()[-1].split()[:4], ["2000", "rows:", "2000", "valid,"])
    report("`--find` in 3000 lines, two thirds with a code", run)
