"""Asks the program questions whose answers bring out its fields and JSON keys.

The records name what they found by these questions. So add to them for a new release, and change none.
"""

import io
from typing import NamedTuple

from released.program import RELEASED, files_in, json_lines, loaded, replace, run, server, write

import configurator


class Reply(NamedTuple):
    name: str
    json: object
    status: int
    """It is an exit code or an HTTP status."""


def _each(flag, values):
    return [word for value in values for word in (flag, value)]


def _mapping(pairs):
    return dict(pair.split("=") for pair in pairs)


def _command_replies(root, questions):
    for name, arguments in questions:
        done = run("--root", root, *arguments)
        yield Reply(name, json_lines(done), done.exit_code)


def _reply(name, response):
    return Reply(name, response.json(), response.status_code)


class Couplings:
    """Asks the questions of release 0.1, on its shipped root."""

    root = RELEASED / "shipped-0.1"
    valid, wrong = "2/931.311/Ød18/Ød25", "2/931.311/Ød20/Ød26"
    job = ("shaft1=18", "shaft2=25", "torque=50")
    conflict = ("size=2", "type=343")
    orders = f"{valid}\n{wrong}\n".encode()

    def __init__(self, folder):
        """The folder gets one family with a narrower range, so that `diff` and `check` both have something to say."""
        files = {name: data for name, data in files_in(self.root).items() if "roba-dx" in name or "common" in name}
        self.edited = write(folder, {name: data.replace(b"15, 19, 25", b"19, 19, 25") for name, data in files.items()})
        write(folder, {"orders.txt": self.orders})

    def order_list(self):
        return loaded(self.root).order_list(io.BytesIO(self.orders), "orders.txt")

    def answers(self):
        catalogue, job, conflict = loaded(self.root), _mapping(self.job), _mapping(self.conflict)
        orders = self.order_list()
        return {
            "families": catalogue.families(),
            "fields": catalogue.fields("roba-dx"),
            "validate": catalogue.validate(self.wrong),
            "rows": list(orders.rows()),
            "options": [catalogue.options("roba-dx", conflict), catalogue.options("roba-dx", {"size": 2})],
            "repair": catalogue.repair("roba-dx", conflict),
            "show": [catalogue.show(self.valid, job)],
            "select": catalogue.select(job, "roba-dx"),
            "test": catalogue.test("roba-dx"),
            "diff": catalogue.diff(configurator.load(self.edited), orders=orders),
            "check": configurator.check(self.edited),
        }

    def command_replies(self):
        orders = self.edited / "orders.txt"
        questions = [
            ("validate", ["validate", self.wrong, self.valid]),
            ("validate --file", ["validate", "--file", orders]),
            ("families", ["families"]),
            ("count", ["count", "roba-dx"]),
            ("options", ["options", "roba-dx", *_each("--set", self.conflict)]),
            ("options", ["options", "roba-dx", "--set", "size=2"]),
            ("show", ["show", self.valid, *_each("--given", self.job)]),
            ("select", ["select", "roba-dx", *_each("--given", self.job)]),
            ("select --inputs", ["select", "roba-dx", "--inputs"]),
            ("test", ["test", "roba-dx"]),
            ("diff", ["diff", self.root, self.edited, "--orders", orders]),
            ("check", ["check", "--root", self.edited]),
        ]
        return _command_replies(self.root, [(name, [*arguments, "--json"]) for name, arguments in questions])

    def route_replies(self):
        client = server(self.edited)
        for route, parameters in [
            ("status", {}),
            ("families", {}),
            ("fields", {"family": "roba-dx"}),
            ("options", {"family": "roba-dx", "set": self.conflict}),
            ("repair", {"family": "roba-dx", "set": self.conflict}),
            ("count", {"family": "roba-dx"}),
            ("count", {"family": "none"}),
            ("enumerate", {"family": "roba-dx", "format": "jsonl", "limit": 1, "with": "weight"}),
            ("show", {"code": "2/931.311/Ød20/Ød25", "given": self.job}),
            ("select", {"family": "roba-dx", "given": ["shaft1=20", "shaft2=25"]}),
        ]:
            yield _reply(f"/{route}", client.get(f"/api/v1/{route}", params=parameters))
        yield _reply("/validate", client.post("/api/v1/validate", json={"codes": [self.wrong], "suggest": True}))
        yield _reply("/validate-file", client.post("/api/v1/validate-file", content=self.orders))
        path = client.get("/editor/files").json()[0]
        yield (opened := _reply("/editor/file", client.get("/editor/file", params={"path": path})))
        body = {"path": path, **opened.json}
        yield _reply("/editor/preview", client.post("/editor/preview", json={**body, "thorough": False}))
        yield _reply("put /editor/file", client.put("/editor/file", json=body))


class Winches:
    """Asks the questions of release 0.2, on its made-up root.

    Some cannot name a day, such as a `diff` of all days. All dates of the root are past, so any later day does.
    """

    root = RELEASED / "made-up-0.2"
    day = "2021-06-01"
    valid, on_request, wrong = "W-MH-20", "W-MH-15", "W-LH-20"
    codes = (valid, on_request, wrong)
    conflict = ("size=L", "drive=H")
    choices = (conflict, ("size=L",), ("size=M", "drive=H", "length=20"))
    job = ("load=4", "reach=20")
    jobs = (job, ("load=4", "reach=15"), ("load=400", "reach=20"), ("load=400", "reach=15"), ("load=4", "reach=900"))
    orders = f"Code;Quantity\n{valid};2\n{on_request};1\n{wrong};1\nW-SH-10;3\nW-ME-10;1\n".encode()
    unclear_orders = f"{valid};W-SH-10\nW-ME-10;{valid}\n".encode()
    rule_file = "rules/winch.rules"
    edits = (
        (rule_file, "size != L or drive", "size = S or drive"),
        (rule_file, "length * 0.1 kg/m", "length * 0.2 kg/m"),
        (rule_file, "length ≥ 30 m", "length ≥ 20 m"),
        (rule_file, "once a year", "twice a year"),
        ("catalog/winch.yaml", "[S, 100,", "[S, 105,"),
        ("maker.yaml", "Example Winches", "Example Hoists"),
    )

    def __init__(self, folder):
        """The folder gets the root with an edit of each kind, which also leaves something for `check` to warn of."""
        self.edited = write(folder, files_in(self.root) | {"orders.csv": self.orders})
        for name, old, new in self.edits:
            replace(folder / name, old, new)

    def order_list(self):
        return loaded(self.root).on(self.day).order_list(io.BytesIO(self.orders), "orders.csv")

    def answers(self):
        catalogue = loaded(self.root).on(self.day)
        choices, jobs = list(map(_mapping, self.choices)), list(map(_mapping, self.jobs))
        return {
            "maker": catalogue.maker,
            "presentation": catalogue.presentation("winch"),
            "families": catalogue.families(),
            "fields": catalogue.fields("winch"),
            "inputs": catalogue.inputs("winch"),
            "validate": [catalogue.validate(code) for code in self.codes],
            "rows": list(self.order_list().rows()),
            "annotate": list(self.order_list().annotate(io.BytesIO(), "csv")),
            "options": [catalogue.options("winch", each, alternatives=True) for each in choices],
            "why": catalogue.why("winch", "drive", "H", {"size": "L"}),
            "repair": catalogue.repair("winch", _mapping(self.conflict), keep="size"),
            "show": [catalogue.show(code, _mapping(self.job)) for code in self.codes],
            "select": [catalogue.select(job, "winch") for job in jobs],
            "bom": [catalogue.bom(code) for code in self.codes],
            "bom_total": catalogue.bom_total(self.order_list()),
            "test": catalogue.test(),
            "diff": loaded(self.root).diff(configurator.load(self.edited), orders=self.order_list()),
            "check": configurator.check(self.edited),
        }

    def command_replies(self):
        orders, job = self.edited / "orders.csv", _each("--given", self.job)
        on_a_day = [
            *(("validate", ["validate", code]) for code in self.codes),
            ("validate --file", ["validate", "--file", orders]),
            *(("bom", ["bom", code]) for code in self.codes),
            ("bom --file", ["bom", "--file", orders]),
            ("families", ["families"]),
            ("count", ["count"]),
            *(("options", ["options", "winch", *_each("--set", each)]) for each in self.choices),
            ("why", ["why", "winch", "drive=H", "--set", "size=L"]),
            *(("show", ["show", code, *job]) for code in self.codes),
            *(("select", ["select", "winch", *_each("--given", each)]) for each in self.jobs),
            ("select --inputs", ["select", "winch", "--inputs"]),
            ("test", ["test"]),
        ]
        listing = ["enumerate", "winch", "--format", "jsonl", "--limit", "1", "--with", "weight", "--bom"]
        questions = [
            *((name, [*arguments, "--json", "--on", self.day]) for name, arguments in on_a_day),
            ("enumerate", [*listing, "--on", self.day]),
            ("diff", ["diff", self.root, self.edited, "--orders", orders, "--json"]),
            ("check", ["check", "--root", self.edited, "--json"]),
        ]
        yield from _command_replies(self.root, questions)
        yield from self._replies_without_json()

    def _replies_without_json(self):
        """Their exit codes show that a flag still takes each of its values."""
        for command in [
            *(f"count cable --solver {solver}" for solver in ("tree", "search")),
            *(f"enumerate cable --solver {solver}" for solver in ("tree", "search")),
            *(f"enumerate cable --format {format}" for format in ("text", "csv", "jsonl", "xlsx")),
            *(f"bom C5,0-0100 --format {format}" for format in ("text", "csv", "xlsx")),
            "fmt --check",
        ]:
            yield Reply(command, None, run("--root", self.root, *command.split()).exit_code)

    def route_replies(self):
        client, on = server(self.root), {"on": self.day}
        for route, parameters in [
            ("families", {}),
            ("fields", {"family": "winch"}),
            ("presentation", {"family": "winch"}),
            ("maker", {}),
            *(("options", {"family": "winch", "set": each, "alternatives": True}) for each in self.choices),
            ("why", {"family": "winch", "name": "drive", "value": "H", "set": "size=L"}),
            ("repair", {"family": "winch", "set": self.conflict, "keep": "size"}),
            ("count", {}),
            ("enumerate", {"family": "winch", "format": "jsonl", "limit": 1, "with": "weight", "bom": True}),
            *(("show", {"code": code, "given": self.job}) for code in self.codes),
            *(("bom", {"code": code}) for code in self.codes),
            *(("select", {"family": "winch", "given": each}) for each in self.jobs),
        ]:
            yield _reply(f"/{route}", client.get(f"/api/v1/{route}", params=parameters | on))
        yield _reply("/validate", client.post("/api/v1/validate", params=on, json={"codes": self.codes}))
        for route in ("validate-file", "bom-file"):
            for orders in (self.orders, self.unclear_orders):
                form = {"file": ("orders.csv", orders)}
                yield _reply(f"/{route}", client.post(f"/api/v1/{route}", params=on, files=form))
        yield _reply("/status", client.get("/api/v1/status"))
        yield _reply("/health", client.get("/health"))
        yield from self._editor_replies()

    def _editor_replies(self):
        client = server(write(self.edited.with_name("saved"), files_in(self.root)))
        yield _reply("/editor/files", client.get("/editor/files"))
        yield (opened := _reply("/editor/file", client.get("/editor/file", params={"path": self.rule_file})))
        body = {"path": self.rule_file, **opened.json, "text": (self.edited / self.rule_file).read_text("utf-8")}
        yield _reply("/editor/preview", client.post("/editor/preview", json=body))
        yield _reply("put /editor/file", client.put("/editor/file", json=body | {"version": "another"}))
        yield _reply("put /editor/file", client.put("/editor/file", json=body))

    def csv_files(self):
        client, on, orders = server(self.root), {"on": self.day, "format": "csv"}, self.edited / "orders.csv"
        for route, parameters in [
            ("enumerate", {"family": "winch", "limit": 1, "with": "weight", "bom": True}),
            ("bom", {"code": self.valid}),
        ]:
            yield f"/{route}", client.get(f"/api/v1/{route}", params=parameters | on).content
        for route in ("validate-file", "bom-file"):
            yield f"/{route}", client.post(f"/api/v1/{route}", params=on, content=self.orders).content
        output = self.edited / "output.csv"
        for name, arguments in [
            ("enumerate", ["enumerate", "winch", "--limit", "1", "--with", "weight", "--bom"]),
            ("bom", ["bom", self.valid]),
            ("validate --file", ["validate", "--file", orders]),
            ("bom --file", ["bom", "--file", orders]),
        ]:
            run("--root", self.root, *arguments, "--on", self.day, "--output", output)
            yield name, output.read_bytes()
            output.unlink()
        export = loaded(self.root).on(self.day).export("winch", facts=["weight"], limit=1, bom=True)
        yield "export", b"".join(export.chunks())
