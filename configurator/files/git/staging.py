"""Changes git's index under git's own lock, in such a way that a lock left by a killed process can be told."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dulwich.index import Index
from dulwich.refs import Ref

from configurator.files.git.repository import Repository

_OWN_MARK = b"Locked by the configurator's workbench.\n"


@contextmanager
def locked(repository: Repository, branch: Ref) -> Iterator[Index]:
    """Raises `FileExistsError` if another program has the lock."""
    lock = Path(f"{repository.repo.index_path()}.lock")
    if lock.is_file() and lock.read_bytes() == _OWN_MARK:
        repository.remove_locks(branch)
        lock.unlink()
    with lock.open("xb", buffering=0) as file:
        file.write(_OWN_MARK)
    try:
        # dulwich refuses an index that is split or sparse.
        yield repository.repo.open_index()
    finally:
        lock.unlink()


def write(repository: Repository, index: Index) -> None:
    """For one who holds the lock. git's caches in the index are left out, and it makes them again."""
    path = Path(f"{repository.repo.index_path()}.workbench")
    Path(f"{path}.lock").unlink(missing_ok=True)
    new = Index(path, read=False, object_format=repository.repo.object_format)
    for name, entry in index.items():
        new[name] = entry
    new.write()
    path.replace(repository.repo.index_path())
