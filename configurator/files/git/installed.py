"""Works on a repository by running git, which alone knows all its formats, filters and settings."""

import os
import re
import subprocess
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from configurator.errors import ConfiguratorError
from configurator.files.git.repository import NAMELESS_ADDRESS, NAMELESS_AUTHOR, GitCommit, LeftAloneError, Repository
from configurator.files.roots import TOP_NAMES, is_root_file, require_size

_REGULAR_FILE = "100"
"""git's mode of a regular file begins like this, unlike that of a link or a submodule."""
_SUBMODULE = "160000"
_IN_PROGRESS = ("MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD", "SQUASH_MSG", "rebase-merge", "rebase-apply")
_SETTINGS = ("core.fsmonitor=", "core.safecrlf=false", "gc.auto=0", "maintenance.auto=0", "i18n.commitEncoding=UTF-8")
_SCRATCH_INDEX_SETTINGS = ("core.splitIndex=false", "core.sparseCheckout=false")
_VARIABLES = {"LC_ALL": "C", "GIT_LITERAL_PATHSPECS": "1", "GIT_OPTIONAL_LOCKS": "0", "GIT_TERMINAL_PROMPT": "0"}
_REDIRECTING = re.compile(r"GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|NAMESPACE|CONFIG|.*OBJECT_DIR.*|.*_PATHSPECS)")
"""These variables lead git to another repository or index, as they do inside a hook."""
_NAMES_FROM_INPUT = ("--pathspec-from-file=-", "--pathspec-file-nul")


class GitFailedError(ConfiguratorError):
    """git has ended with an error. The message holds its own words."""


class _TreeEntry(NamedTuple):
    mode: str
    id: str
    size: str


def _joined(names: Iterable[str]) -> bytes:
    return b"".join(os.fsencode(name) + b"\0" for name in names)


def _split(output: str) -> list[str]:
    return output.split("\0")[:-1]


class InstalledGit(Repository):
    def __init__(self, root: Path, scratch: Path, place: str = "", follow_variables: bool = False) -> None:
        """For a submodule, `root` is its folder and `place` is that folder's name in the real root, with a slash."""
        self.root = root
        self._place = place
        self._scratch = scratch
        self._trees: dict[str, dict[str, _TreeEntry]] = {}
        self._variables = {
            name: value for name, value in os.environ.items() if follow_variables or not _REDIRECTING.fullmatch(name)
        }
        self._git_folder = Path(self._run("rev-parse", "--absolute-git-dir"))
        self.linked_worktree = self._git_folder.name if (self._git_folder / "commondir").exists() else None
        self.current_branch = self._ask("symbolic-ref", "--quiet", "HEAD")

    def _run(self, *arguments: str, feed: bytes = b"", on_scratch_index: bool = False) -> str:
        """Returns what the command prints. No hook runs, since one could change the files or wait for an answer."""
        settings = [*_SETTINGS, f"core.hooksPath={self._scratch / 'hooks'}"]
        variables = self._variables | _VARIABLES
        if on_scratch_index:
            settings += _SCRATCH_INDEX_SETTINGS
            variables["GIT_INDEX_FILE"] = str(self._scratch / "index")
        flags = [word for setting in settings for word in ("-c", setting)]
        command = ["git", "-C", str(self.root), *flags, *arguments]
        try:
            done = subprocess.run(command, input=feed, env=variables, capture_output=True, check=False)
        except (OSError, ValueError) as error:
            raise GitFailedError(f"git cannot be run: {error}") from error
        if done.returncode:
            words = (done.stderr or done.stdout).decode("utf-8", "replace").split()
            raise GitFailedError(f"git says: {' '.join(words)}")
        return os.fsdecode(done.stdout).removesuffix("\n")

    def _ask(self, *arguments: str) -> str | None:
        """Runs a command that fails where the answer is no."""
        with suppress(GitFailedError):
            return self._run(*arguments)
        return None

    def ignores_root(self) -> bool:
        return self._ask("--no-literal-pathspecs", "check-ignore", "--quiet", ".") is not None

    # Reading

    def tip(self, ref: str) -> str | None:
        return self._ask("rev-parse", "--quiet", "--verify", ref)

    def named(self, revision: str) -> GitCommit | None:
        # git would take a leading dash for a flag.
        commit = None if revision.startswith("-") else self.tip(f"{revision}^{{commit}}")
        return next(self._commits("--max-count=1", commit, "--"), None) if commit else None

    def log(self, commit: str) -> Iterator[GitCommit]:
        return self._commits("--first-parent", commit, "--", *TOP_NAMES)

    def _commits(self, *selection: str) -> Iterator[GitCommit]:
        listing = self._run("rev-list", "--encoding=UTF-8", "--format=%P%n%an%n%at%n%B%x00", *selection)
        for record in _split(os.fsencode(listing).decode("utf-8", "replace")):
            heading, parents, author, time, message = record.lstrip().split("\n", 4)
            first_parent = parents.partition(" ")[0] or None
            yield GitCommit(heading.removeprefix("commit "), first_parent, author, int(time or 0), message)

    def _tree(self, commit: str) -> dict[str, _TreeEntry]:
        if commit not in self._trees:
            listing = self._run("ls-tree", "-r", "-l", "-z", commit, "--", *(() if self._place else TOP_NAMES))
            self._trees[commit] = {}
            for line in _split(listing):
                facts, name = line.split("\t", 1)
                mode, _kind, object_id, size = facts.split()
                self._trees[commit][name] = _TreeEntry(mode, object_id, size)
        return self._trees[commit]

    def blobs(self, commit: str | None) -> dict[str, str]:
        tree = self._tree(commit) if commit else {}
        regular = {name: entry.id for name, entry in tree.items() if entry.mode.startswith(_REGULAR_FILE)}
        return {name: blob for name, blob in regular.items() if is_root_file(name)}

    def contents(self, commit: str) -> Iterator[tuple[str, bytes]]:
        """Has git write the files into the scratch folder, those of submodules too."""
        names = []
        total = 0
        for name, entry in self._tree(commit).items():
            full_name = self._place + name
            if entry.mode == _SUBMODULE and (self.root / name / ".git").exists():
                yield from InstalledGit(self.root / name, self._scratch, f"{full_name}/").contents(entry.id)
            elif is_root_file(full_name) and entry.mode.startswith(_REGULAR_FILE):
                total += int(entry.size)
                require_size(full_name, int(entry.size), total)
                names.append(name)
        top = self._scratch / commit
        self._run("read-tree", commit, on_scratch_index=True)
        checkout = ("checkout-index", "--force", f"--prefix={top.as_posix()}/", "-z", "--stdin")
        self._run(*checkout, feed=_joined(names), on_scratch_index=True)
        folder = top / self._run("rev-parse", "--show-prefix")
        for name in names:
            yield self._place + name, (folder / name).read_bytes()

    def is_stored_as(self, name: str, data: bytes, blob: str) -> bool:
        # git converts no line ends in a file that it has once stored with those of Windows.
        ways = (f"--path={name}", "--no-filters")
        return any(self._run("hash-object", "--stdin", way, feed=data) == blob for way in ways)

    def trackable(self, names: Collection[str]) -> set[str]:
        """git lists no file that is ignored, in a submodule or behind a link. A link itself is no root file to it."""
        listed = _split(self._run("ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", *TOP_NAMES))
        return {name for name in set(listed).intersection(names) if not (self.root / name).is_symlink()}

    def changed(self, commit: str | None, names: Collection[str]) -> list[str]:
        self._stage_in_scratch(commit, names, "--info-only")
        listing = self._run("ls-files", "-z", "--stage", "--", *TOP_NAMES, on_scratch_index=True)
        lines = [line.split("\t", 1) for line in _split(listing)]
        on_disk = {name: facts.split()[1] for facts, name in lines}
        stored = self.blobs(commit)
        return sorted(name for name in names if on_disk.get(name) != stored.get(name))

    def _stage_in_scratch(self, commit: str | None, names: Collection[str], *flags: str) -> None:
        self._run("read-tree", commit or "--empty", on_scratch_index=True)
        update = ("update-index", "--add", "--remove", "--replace", *flags, "-z", "--stdin")
        self._run(*update, feed=_joined(names), on_scratch_index=True)

    # Writing

    def require_writable(self, branch: str) -> None:
        worktree = self._run("for-each-ref", "--format=%(worktreepath)", branch)
        if worktree and branch != self.current_branch:
            raise LeftAloneError(f"The history's branch is checked out in {worktree}.")

    def commit(self, branch: str, parent: str | None, names: Collection[str], message: str, when: int) -> None:
        changed = self.changed(parent, names)
        self._set_author(when)
        feed = f"{message}\n".encode("utf-8", "replace")
        if branch == self.current_branch:
            if changed:
                self._commit_checkout(changed, feed)
            return
        new = parent
        if changed:
            self._stage_in_scratch(parent, changed)
            tree = self._run("write-tree", on_scratch_index=True)
            parents = ["-p", parent] if parent else []
            new = self._run("commit-tree", "--no-gpg-sign", *parents, tree, feed=feed)
        if new:
            # With the old value, git refuses if another program has moved the branch meanwhile.
            old = parent if parent and self.tip(branch) else ""
            self._run("update-ref", "-m", "workbench", branch, new, old)

    def _commit_checkout(self, names: list[str], message: bytes) -> None:
        """Commits only these files. Whatever else is staged stays so."""
        self._require_nothing_in_the_way(names)
        tracked = _split(self._run("ls-files", "-z", "--", *TOP_NAMES))
        new = [name for name in set(names).difference(tracked) if (self.root / name).exists()]
        (message_file := self._scratch / "message").write_bytes(message)
        commit = ("commit", "--only", "--no-gpg-sign", "--cleanup=verbatim", f"--file={message_file}")
        if new:
            self._run("add", "--intent-to-add", *_NAMES_FROM_INPUT, feed=_joined(new))
        try:
            self._run(*commit, *_NAMES_FROM_INPUT, feed=_joined(names))
        except GitFailedError:
            self._run("update-index", "--force-remove", "-z", "--stdin", feed=_joined(new))
            raise

    def _require_nothing_in_the_way(self, names: list[str]) -> None:
        # A reftable holds the head of a revert as a ref, not as a file.
        if any((self._git_folder / name).exists() for name in _IN_PROGRESS) or self.tip("REVERT_HEAD"):
            raise ConfiguratorError("A merge or the like is under way in git.")
        # git would leave such a file out without a word, and commit half a version.
        tagged = _split(self._run("ls-files", "-z", "-t", "--", *TOP_NAMES))
        if skipped := {f"S {name}" for name in names}.intersection(tagged):
            raise ConfiguratorError(f"git is told to skip {min(skipped).removeprefix('S ')}.")
        differences = ("diff", "--name-only", "--no-renames", "--relative", "-z")
        staged = set(_split(self._run(*differences, "--cached"))).intersection(names)
        # What is staged and not on disk exists nowhere else.
        if staged and (at_risk := staged.intersection(_split(self._run(*differences)))):
            raise ConfiguratorError(f"Other changes to {min(at_risk)} are staged in git.")

    def _set_author(self, when: int) -> None:
        """With one time, the same commit on two branches comes out identical."""
        for role in ("AUTHOR", "COMMITTER"):
            self._variables[f"GIT_{role}_DATE"] = f"@{when}"
            if not self._ask("var", f"GIT_{role}_IDENT"):
                self._variables[f"GIT_{role}_NAME"] = self._ask("config", "user.name") or NAMELESS_AUTHOR
                self._variables[f"GIT_{role}_EMAIL"] = self._ask("config", "user.email") or NAMELESS_ADDRESS
