"""Freezes a release. Run it once, with the Python in which that release is installed; README.md has the steps."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from released import interface, roots, stored
from released.program import RECORDS, RELEASED, folder_digest, run
from released.questions import Couplings

import configurator


def _commit_of_the_program(checkout):
    """Refuses any program but the one in the checkout, whose version number need not tell them apart."""

    def git(*arguments):
        return subprocess.run(["git", *arguments], cwd=checkout, check=True, capture_output=True, text=True).stdout

    if git("--no-optional-locks", "status", "--porcelain"):
        sys.exit(f"{checkout} has uncommitted changes.")
    package = Path(configurator.__file__).parent
    for name in git("ls-files", "configurator", "catalog", "grammar", "rules").splitlines():
        installed = package.parent / name if name.startswith("configurator/") else package / "shipped" / name
        if not installed.is_file() or installed.read_bytes() != (checkout / name).read_bytes():
            sys.exit(f"The program in {package} is not an installation of {checkout}: {name} differs.")
    return git("rev-parse", "HEAD").strip()


def record(release, checkout, scratch):
    found = {"commit": _commit_of_the_program(checkout), **interface.describe(scratch)}
    more = interface.answers_to(Couplings(scratch / "couplings"))
    found["only with couplings"] = {part: sorted(set(lines) - set(found[part])) for part, lines in more.items()}
    assert run("copy", RELEASED / f"shipped-{release}").exit_code == 0
    shutil.copytree(checkout / "docs" / "examples", RELEASED / f"examples-{release}")
    stored.freeze(release, scratch)
    all_roots = sorted(folder.parent for folder in RELEASED.glob("*/rules"))
    new_roots = [root for root in all_roots if not any(root.name in each["roots"] for each in RECORDS.values())]
    return found | {
        "roots": {root.name: roots.root_answers(root) for root in new_roots},
        "makers": {root.name: roots.maker_answers(root) for root in new_roots},
        "stored": {entry: stored.answers(release, entry, scratch / entry) for entry in stored.ENTRIES},
        "folders": {each.name: folder_digest(each) for each in [*all_roots, RELEASED / f"stored-{release}"]},
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", help="its number, such as 0.3")
    parser.add_argument("checkout", type=Path, help="a clone at the release's commit")
    arguments = parser.parse_args()
    if arguments.release in RECORDS:
        sys.exit(f"Release {arguments.release} is frozen already.")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["CONFIGURATOR_CACHE"] = str(Path(scratch, "cache"))
        found = record(arguments.release, arguments.checkout, Path(scratch).resolve())
    text = json.dumps(found, indent=1, ensure_ascii=False) + "\n"
    (RELEASED / f"release-{arguments.release}.json").write_bytes(text.encode())


if __name__ == "__main__":
    main()
