"""The oldest dependencies that pyproject.toml admits.

`pins` prints them as constraints for pip. `check` fails unless exactly they are installed.
"""

import argparse
import re
import sys
import tomllib
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

PYPROJECT = Path(__file__).parent.parent / "pyproject.toml"


def lower_bounds() -> dict[str, str]:
    bounds = {}
    for requirement in tomllib.loads(PYPROJECT.read_text("utf-8"))["project"]["dependencies"]:
        match = re.fullmatch(r"([\w.-]+)>=(\d+(?:\.(?:dev)?\d+)*)(?:[,;].+)?", requirement)
        if not match:
            sys.exit(f"{PYPROJECT.name}: {requirement!r} must begin with NAME>=VERSION, so that its bound is tested.")
        bounds[match[1]] = match[2]
    return bounds


def installed(name: str) -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return "missing"


def shortest(release: str) -> str:
    """1.26.0 is the same release as 1.26."""
    return re.sub(r"(\.0)+$", "", release)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["pins", "check"])
    action = parser.parse_args().action
    bounds = lower_bounds()
    if action == "pins":
        print(*(f"{name}=={bound}" for name, bound in bounds.items()), sep="\n")
        return
    wrong = [
        f"{name} is {installed(name)}, but its lower bound is {bound}."
        for name, bound in bounds.items()
        if shortest(installed(name)) != shortest(bound)
    ]
    if wrong:
        sys.exit("\n".join(wrong))
    print("On the lower bounds:", ", ".join(f"{name} {bound}" for name, bound in bounds.items()))


if __name__ == "__main__":
    main()
