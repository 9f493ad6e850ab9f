"""Uses the workbench's routes as its pages do."""

import subprocess

from fastapi.testclient import TestClient
from support import files_of, write

from configurator.web.server import Settings, create_app

RULES = "rules/shelf.rules"
TABLES = "catalog/shelf.yaml"


def bench_with(folder, rules, tables):
    return Bench(write(folder, files_of(rules, tables)))


def rename_the_table(bench):
    """Any part of this alone leaves the root broken."""
    bench.create("catalog/new/limits.yaml", bench.text(TABLES).replace("[S, 100, 250, 10]", "[S, 100, 250, 12]"))
    bench.delete(TABLES)
    bench.edit(RULES, '"shelf.yaml"', '"new/limits.yaml"')


def git(folder, *arguments):
    command = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", *arguments]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


class Bench:
    def __init__(self, root, **settings):
        self.root = root
        app = create_app(Settings(str(root), **{"edit": True} | settings))
        self.client = TestClient(app, base_url="http://127.0.0.1:8000")

    def ask(self, method, route, body=None, content=None, **parameters):
        return self.client.request(method, f"/editor/draft/{route}", json=body, content=content, params=parameters)

    def do(self, *arguments, **parameters):
        answer = self.ask(*arguments, **parameters)
        assert answer.status_code == 200, answer.text
        return answer.json()

    def get(self, route, **parameters):
        return self.do("GET", route, **parameters)

    def text(self, path):
        return self.get("file", path=path)["text"]

    def edit(self, path, old, new):
        opened = self.get("file", path=path)
        assert old in opened["text"]
        self.do("PUT", "file", {"path": path, "text": opened["text"].replace(old, new), "version": opened["version"]})

    def create(self, path, text):
        return self.ask("PUT", "file", {"path": path, "text": text, "version": ""})

    def delete(self, path):
        self.do("DELETE", "file", path=path, version=self.get("file", path=path)["version"])

    def change_table(self, path, table, change, **more):
        """`change` gets the headings and the rows as one list of lines."""
        opened = self.get("table", path=path, table=table)
        lines = [opened["headings"], *opened["rows"]]
        change(lines)
        body = {"path": path, "table": table, "version": opened["version"], "headings": lines[0], "rows": lines[1:]}
        return self.ask("PUT", "table", body | more)

    def set_cell(self, path, table, line, column, text, **more):
        """Line 0 holds the headings."""
        return self.change_table(path, table, lambda lines: lines[line].__setitem__(column, text), **more)

    def upload(self, path, table, data, name="table.xlsx"):
        (version,) = [each["version"] for each in self.get("files")["files"] if each["path"] == path]
        return self.ask("PUT", "workbook", content=data, path=path, table=table, version=version, name=name)

    def statuses(self):
        return {each["path"]: each["status"] for each in self.get("files")["files"] if each["status"]}

    def findings(self):
        return self.get("findings")["findings"]

    def publish(self, sentence="A change", **more):
        return self.ask("POST", "publish", {"sentence": sentence, "version": self.get("review")["version"]} | more)

    def sentences(self):
        return [version["sentence"] for version in self.get("history")["versions"]]

    def count(self):
        return sum(self.client.get("/api/v1/count").json().values())
