"""Has the program store a draft, a journal and histories, and packs each folder as it was left.

They are zip files, since git would not take a repository inside its own, nor what .configurator/ tells it to ignore.
"""

import io
import multiprocessing
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import xlsxwriter
from released.program import RELEASED, json_lines, replace, run, write
from released.workbench import Workbench, published_files

import configurator

ROOT = "products"
"""Each zip file has its root in this folder."""

_PNG = (RELEASED / "made-up-0.2" / "catalog" / "pictures" / "dot.png").read_bytes()
_GIF = b"GIF89a\x01\0\x01\0\x80\0\0%b\xff\xff\xff,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;"
_RED_GIF, _BLUE_GIF = _GIF % b"\xff\0\0", _GIF % b"\0\0\xff"
_GIT_SETTINGS = b"[user]\nname = Example Shelves\nemail = rules@maker.example\n"
_AS_ON_WINDOWS = "Size;Größe\r\nS;klein\r\nM;mittel\r\nL;groß\r\n".encode("cp1252")
_KILLED = 9


# Making them


def _start(root):
    for name in ("shelf", "hook"):
        assert run("new", name, "--root", root).exit_code == 0
    pictures = {"catalog/pictures/logo.gif": _RED_GIF, "catalog/pictures/old.gif": _BLUE_GIF}
    write(root, {"catalog/names.csv": _AS_ON_WINDOWS, **pictures})


def _edit_in_every_way(bench):
    bench.replace("catalog/shelf.yaml", "[S, 100, 250, 10]", "[S, 150, 300, 12]")
    bench.replace("catalog/names.csv", "groß", "größer")
    bench.write("maker.yaml", 'name: Regale für alle\nlogo: logo.gif\ncolor: "#1f6f54"\ne-mail: sales@maker.example\n')
    bench.start_family("rail")
    for path in ("rules/hook.rules", "catalog/hook.yaml", "catalog/pictures/old.gif"):
        bench.delete(path)
    bench.upload_picture("logo.gif", _BLUE_GIF)
    bench.upload_picture("dot.png", _PNG)


def _order_book():
    """Its orders are found only by the stored sheet and column."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("Offers").write_column(0, 0, ["Ordered", "SHELF-L-300"])
        sheet = book.add_worksheet("Orders")
        sheet.write_column(0, 0, ["Code", *["SHELF-M-200"] * 5])
        sheet.write_column(0, 1, ["Ordered", "SHELF-S-100", "SHELF-S-200", "HOOK-M-200", "SHELF-M-300", "SHELF-S-500"])
    return file.getvalue()


def _publish_several(root):
    bench = Workbench(root)
    bench.replace("catalog/shelf.yaml", "[L, 250, 500, 40]", "[L, 250, 500, 45]")
    bench.publish("Let the large shelf carry more")
    replace(root / "rules" / "shelf.rules", '"Coating"', '"Powder coating"')
    _edit_in_every_way(bench)
    bench.publish("Replace hooks by rails – für alle Größen")
    return bench


def _draft(folder):
    """Nothing has been published yet, so there is no repository."""
    _start(folder / ROOT)
    bench = Workbench(folder / ROOT)
    bench.keep_orders(_order_book(), name="Aufträge.xlsx", sheet="Orders", column="Ordered")
    _edit_in_every_way(bench)


def _publish_until_killed(root):
    """The process ends as by a power cut, with some files changed and others still to come."""

    def watch(event, arguments):
        if event == "os.rename" and Path(os.fsdecode(arguments[1])) == root / "catalog" / "rail.yaml":
            os._exit(_KILLED)

    bench = Workbench(root)
    _edit_in_every_way(bench)
    sys.addaudithook(watch)
    bench.publish("Replace hooks by rails")


def _journal(folder):
    _start(folder / ROOT)
    process = multiprocessing.get_context("spawn").Process(target=_publish_until_killed, args=[folder / ROOT])
    process.start()
    process.join()
    assert process.exitcode == _KILLED


def _own_history(folder):
    """A restored version is left as the draft, since only such a draft has a sentence."""
    _start(folder / ROOT)
    bench = _publish_several(folder / ROOT)
    orders = "Code;Zboží\r\nSHELF-M-200;RAIL-M-200\r\nSHELF-M-200;SHELF-S-200\r\n".encode("cp1250")
    bench.keep_orders(orders, name="orders.csv", column="Zboží", encoding="cp1250")
    bench.restore(bench.versions()[-1]["id"])


def _users_repository(folder):
    """The root is a subfolder, git has packed the older commits, and the two branches have parted."""

    def git(*arguments):
        subprocess.run(["git", *arguments], cwd=folder, check=True, capture_output=True)

    _start(folder / ROOT)
    write(folder, {"README.txt": b"Made up.\n"})
    git("init", "--template=", "--initial-branch=main")
    git("add", ".")
    git("commit", "--message", "Describe shelves and hooks")
    replace(folder / ROOT / "catalog" / "hook.yaml", "[S, 100, 250, 10]", "[S, 100, 250, 5]")
    git("commit", "--all", "--message", "Lower the small hook's load")
    git("gc")
    _publish_several(folder / ROOT)
    write(folder, {"README.txt": b"Made up, and changed.\n"})
    git("commit", "--message", "Change the notes", "README.txt")


_MAKERS = {"draft": _draft, "journal": _journal, "own-history": _own_history, "users-repository": _users_repository}


def _pack(folder, path):
    """Empty folders are packed too, since git needs them."""
    with zipfile.ZipFile(path, "x") as packed:
        for each in sorted(folder.rglob("*")):
            name = each.relative_to(folder).as_posix()
            if each.is_dir():
                packed.mkdir(name)
            else:
                packed.writestr(zipfile.ZipInfo(name), each.read_bytes(), zipfile.ZIP_DEFLATED)


def freeze(release, scratch):
    """Changes the environment, so that the commits carry a made-up name."""
    home = write(scratch / "home", {".gitconfig": _GIT_SETTINGS})
    for name in [name for name in os.environ if name.startswith(("GIT_", "XDG_CONFIG"))]:
        del os.environ[name]
    os.environ.update(HOME=str(home), GIT_CONFIG_NOSYSTEM="1")
    (target := RELEASED / f"stored-{release}").mkdir()
    for name, make in _MAKERS.items():
        make(scratch / name)
        _pack(scratch / name, target / f"{name}.zip")


# Opening them


def _seen_by_commands(root):
    (counts,) = json_lines(run("count", "--json", "--root", root))
    (sheet,) = json_lines(run("show", "SHELF-S-200", "--json", "--root", root))
    return {"counts": counts, "load": sheet["data"]["max_load"]["value"], "maker": configurator.load(root).maker.name}


def _draft_answers(root):
    bench = Workbench(root)
    found = {"draft": bench.draft(), "past orders": bench.past_orders(), "commands before": _seen_by_commands(root)}
    bench.publish("Publish the draft")
    return found | {"files after": published_files(root), "commands after": _seen_by_commands(root)}


def _journal_answers(root):
    """The commands see the whole change at once. The workbench writes the rest of it when it starts."""
    found = {"commands": _seen_by_commands(root), "files before": published_files(root)}
    bench = Workbench(root)
    sentences = [each["sentence"] for each in bench.versions()]
    return found | {"files after": published_files(root), "sentences": sentences, "draft": bench.draft()}


def _codes_since(root, version):
    (diff,) = json_lines(run("diff", version, "--json", "--root", root))
    return {name: [each["added"], each["removed"]] for name, each in diff["families"].items()}


def _history_answers(root):
    """Each version is compared with the files, restored and published again, on top of the stored ones."""
    bench, found = Workbench(root), {}
    for version in bench.versions():
        name = version.pop("id")
        found[name] = version | {"changes": bench.changes_of(name), "codes": _codes_since(root, name)}
        bench.restore(name)
        if bench.draft()["changes"]:
            bench.publish("Go back")
        found[name]["restored"] = published_files(root)
    return found | {"sentences after": [each["sentence"] for each in bench.versions()]}


_READERS = {"draft": _draft_answers, "journal": _journal_answers, "history": _history_answers}
ENTRIES = (
    "draft in draft",
    "draft in own-history",
    "journal in journal",
    "history in own-history",
    "history in users-repository",
)


def answers(release, entry, folder):
    """Unpacks a zip file in the folder and uses it. The entry is one such as `draft in own-history`."""
    what, _, name = entry.partition(" in ")
    with zipfile.ZipFile(RELEASED / f"stored-{release}" / f"{name}.zip") as packed:
        packed.extractall(folder)
    return _READERS[what](folder / ROOT)
