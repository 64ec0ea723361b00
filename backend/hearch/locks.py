"""Locks that allow a library one server and one of each stage. They are freed when a process dies."""

from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from hearch.files import make_private_folder

SERVER_LOCK = "server"
CRAWLER_LOCK = "crawler"
INDEXER_LOCK = "indexer"
EMBEDDER_LOCK = "embedder"
EVERY_LOCK = (SERVER_LOCK, CRAWLER_LOCK, INDEXER_LOCK, EMBEDDER_LOCK)

# is_held takes a free lock for an instant, which must not turn its rightful holder away.
_PATIENCE_SECONDS = 0.5


def path_of(home: Path, name: str) -> Path:
    return home / f"{name}.lock"


def take(home: Path, name: str, patience: float = _PATIENCE_SECONDS) -> BaseFileLock | None:
    """The lock, held until it is released or dropped; None if another process has it."""
    make_private_folder(home)
    lock = FileLock(path_of(home, name), thread_local=False)
    try:
        lock.acquire(timeout=patience)
    except Timeout:
        return None
    return lock


def is_held(home: Path, name: str) -> bool:
    lock = take(home, name, patience=0)
    if lock:
        lock.release()
    return lock is None
