"""Uses the workbench as its pages do.

The routes under /editor/draft may change. If they do, change this class: what it gives is what the records hold.
"""

from released.program import digest, files_in, server


def published_files(root):
    """Returns a digest of each file on disk, without the hidden ones."""
    return {name: digest(data) for name, data in files_in(root).items() if "/." not in f"/{name}"}


class Workbench:
    def __init__(self, root):
        self._client = server(root)

    def _ask(self, method, route, **more):
        response = self._client.request(method, f"/editor/draft/{route}", **more)
        assert response.status_code == 200, response.text
        return response

    def _files(self):
        return {each["path"]: each for each in self._ask("get", "files").json()["files"]}

    def _version(self, path):
        return self._files().get(path, {"version": ""})["version"]

    # The draft

    def text(self, path):
        return self._ask("get", "file", params={"path": path}).json()["text"]

    def write(self, path, text):
        self._ask("put", "file", json={"path": path, "text": text, "version": self._version(path)})

    def replace(self, path, old, new):
        assert old in self.text(path)
        self.write(path, self.text(path).replace(old, new))

    def delete(self, path):
        self._ask("delete", "file", params={"path": path, "version": self._version(path)})

    def upload_picture(self, name, data):
        path = f"catalog/pictures/{name}"
        replacing = {"path": path, "version": version} if (version := self._version(path)) else {}
        self._ask("put", "picture", params={"name": name, **replacing}, content=data)

    def start_family(self, name):
        self._ask("post", "families", json={"name": name})

    def draft(self):
        review = self._ask("get", "review").json()
        return {
            "sentence": review["sentence"],
            "changes": _changes(review["files"]),
            "conflicts": [each["on_disk"]["path"] for each in review["conflicts"]],
            "contents": self.contents(),
        }

    def contents(self):
        """Returns a digest of each file, as the draft has it."""
        files = [each for each in self._files().values() if each["status"] != "deleted"]
        return {each["path"]: digest(self._content(each)) for each in files}

    def _content(self, file):
        if file["is_picture"]:
            return self._ask("get", "picture", params={"path": file["path"]}).content
        return self.text(file["path"])

    # Past orders

    def keep_orders(self, data, **settings):
        self._ask("put", "orders", params=settings, content=data)

    def past_orders(self):
        effect = self._ask("get", "orders").json()["answer"]
        return effect and {
            **{key: effect[key] for key in ("name", "compared", "not_compared")},
            "broken": [[each["row"], each["after"]["input"]] for each in effect["broken"]],
            "changed": [[each["row"], each["code"]] for each in effect["changed"]],
        }

    # Publishing, and the history

    def publish(self, sentence):
        body = {"sentence": sentence, "version": self._ask("get", "review").json()["version"]}
        self._ask("post", "publish", json=body)

    def versions(self):
        """The newest comes first."""
        listed = self._ask("get", "history").json()["versions"]
        return [{key: each[key] for key in ("id", "sentence", "author", "time", "files")} for each in listed]

    def changes_of(self, version):
        return _changes(self._ask("get", f"history/{version}").json()["files"])

    def restore(self, version):
        self._ask("post", f"history/{version}/restore")


def _changes(files):
    return {each["path"]: each["status"] for each in files}
