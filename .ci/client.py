"""Calls every route with a client that was generated from the OpenAPI description.

Usage: python client.py URL, in the folder that holds the generated package `generated`.
"""

import importlib
import io
import pkgutil
import sys

sys.path.insert(0, ".")

from generated import Client
from generated.api import default
from generated.models import Codes, Refusal
from generated.types import File

CODE, WRONG = "2/931.311/Ød20/Ød25", "2/931.311/Ød20/Ød26"
FAMILY = {"family": "roba-dx"}
BORE = FAMILY | {"name": "bore1", "set_": ["size=2"]}
JOB = ["shaft1=20", "shaft2=25", "torque=50"]


def orders():
    return File(io.BytesIO(f"Code;Quantity\n{CODE};2\n{WRONG};1\n".encode()))


# For each route its arguments, and what must hold of the typed answer.
CALLS = {
    "health": ({}, lambda answer: answer.status == "ok"),
    "status": ({}, lambda answer: answer.problem is None),
    "families": ({}, lambda answer: 2538 in [family.count for family in answer]),
    "fields": (FAMILY, lambda answer: answer["roba-dx"].options[0].order == list("012345")),
    "presentation": (FAMILY, lambda answer: answer.options["size"].group == "Coupling"),
    "maker": ({}, lambda answer: answer.valid.mail == "sales@maker.example"),
    "picture": ({"name": "logo.svg"}, lambda answer: answer.payload.read().startswith(b"<svg")),
    "validate": ({"body": Codes([WRONG])}, lambda answer: answer.results[0].reasons[0].rule == "bore-range"),
    "validate_file": ({"body": orders()}, lambda answer: answer.results[0].quantity == 2),
    "options": (FAMILY | {"set_": ["size=2"]}, lambda answer: answer.ruled_out["type"]["343"].message),
    "why": (FAMILY | {"name": "type", "value": "343", "set_": ["size=2"]}, lambda answer: not answer.possible),
    "nearest": (BORE | {"value": "60"}, lambda answer: answer.valid == ["32"]),
    "ruled_out": (BORE, lambda answer: answer[0].ranges == [["9", "14"], ["33", "55"]]),
    "repair": (FAMILY | {"set_": ["size=2", "type=343"]}, lambda answer: answer.give_up),
    "count": (FAMILY, lambda answer: answer["roba-dx"] == 2538),
    "enumerate_variants": (FAMILY, lambda answer: len(answer.splitlines()) == 2538),
    "show": ({"code": CODE, "given": JOB}, lambda answer: answer.checks and answer.data["nominal_torque"].value == 100),
    "bom": ({"code": CODE}, lambda answer: answer.bom[0].label),
    "bom_file": ({"body": orders()}, lambda answer: answer.named[0].verdict.status == "invalid"),
    "select": ({"given": JOB}, lambda answer: any(each.charts[0].x.unit for each in answer.candidates if each.charts)),
}


def main():
    client = Client(sys.argv[1].rstrip("/"), raise_on_unexpected_status=False)
    routes = [module.name for module in pkgutil.iter_modules(default.__path__)]
    for name in routes:
        arguments, holds = CALLS[name]
        answer = importlib.import_module(f"{default.__name__}.{name}").sync(client=client, **arguments)
        assert not isinstance(answer, Refusal), (name, answer)
        assert holds(answer), (name, answer)
    assert set(routes) == set(CALLS)
    print(f"The generated client works for all {len(routes)} routes.")


if __name__ == "__main__":
    main()
