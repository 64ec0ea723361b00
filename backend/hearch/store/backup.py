"""A library in one zip file: the store and config.toml. Indexes are rebuilt, and secrets stay behind."""

import os
import secrets
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import IO

from hearch.errors import HearchError, InputError
from hearch.files import make_private_folder
from hearch.settings import CONFIG_NAME
from hearch.store import facts
from hearch.store.database import DATABASE_NAME, Database

Progress = Callable[[int, int], None]

_CHUNK_BYTES = 4 * 1024 * 1024


def write_backup(db: Database, target: Path, progress: Progress) -> None:
    """Safe during a crawl. The target appears whole or not at all."""
    if not target.parent.is_dir():
        raise InputError(f"the folder {target.parent} does not exist")
    if target.exists() and not zipfile.is_zipfile(target):
        raise InputError(f"{target} exists and is not a backup; choose another name")
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".hearch-backup-") as scratch:
        snapshot, packed = Path(scratch, DATABASE_NAME), Path(scratch, "backup.zip")
        db.connection.execute("VACUUM INTO ?", [str(snapshot)])
        packed.touch(mode=0o600)
        with packed.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                with (
                    snapshot.open("rb") as source,
                    archive.open(DATABASE_NAME, "w", force_zip64=True) as member,
                ):
                    _copy(source, member, snapshot.stat().st_size, progress)
                if (config := db.path.with_name(CONFIG_NAME)).exists():
                    archive.write(config, CONFIG_NAME)
            file.flush()
            os.fsync(file.fileno())
        packed.replace(target)


def restore_backup(source: Path, home: Path, progress: Progress) -> Path | None:
    """Checks the backup before it touches the library. Returns the folder that the old one was moved to."""
    make_private_folder(home)
    with tempfile.TemporaryDirectory(dir=home, prefix=".restoring-") as scratch:
        staged = Path(scratch)
        try:
            _unpack(source, staged, progress)
            _prepare(staged)
        except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, sqlite3.DatabaseError) as error:
            raise InputError(f"{source} is not a whole Hearch backup: {error}") from None
        except HearchError as error:
            raise InputError(str(error).replace(str(staged / DATABASE_NAME), str(source))) from None
        names = [name for name in (DATABASE_NAME, CONFIG_NAME) if (staged / name).exists()]
        kept = _set_aside(home, [f"{DATABASE_NAME}-wal", f"{DATABASE_NAME}-shm", *names])
        for name in names:
            (staged / name).replace(home / name)
    return kept


def _set_aside(home: Path, names: list[str]) -> Path | None:
    present = [name for name in names if (home / name).exists()]
    if not present:
        return None
    folder = Path(tempfile.mkdtemp(dir=home, prefix="before-restore-"))
    for name in present:
        (home / name).replace(folder / name)
    return folder


def _unpack(source: Path, folder: Path, progress: Progress) -> None:
    with zipfile.ZipFile(source) as archive:
        for name in [DATABASE_NAME, *({CONFIG_NAME} & set(archive.namelist()))]:
            size = archive.getinfo(name).file_size
            if size > shutil.disk_usage(folder).free:
                raise HearchError(f"restoring needs {size // 1_000_000:,} MB, and the disk has less free")
            with archive.open(name) as member, (folder / name).open("wb") as file:
                _copy(member, file, size, progress)
                file.flush()
                os.fsync(file.fileno())


def _prepare(folder: Path) -> None:
    if not (folder / DATABASE_NAME).stat().st_size:
        raise EOFError("its store is empty")
    with closing(Database(folder)) as db:
        if (verdict := db.value("PRAGMA quick_check")) != "ok":
            raise sqlite3.DatabaseError(verdict)
        db.connection.execute("PRAGMA journal_mode = WAL")
        # Under a new identity, every index made from the old store counts as foreign and is rebuilt.
        facts.put(db, "store_id", secrets.token_hex(8))


def _copy(source: IO[bytes], target: IO[bytes], size: int, progress: Progress) -> None:
    done = 0
    while chunk := source.read(_CHUNK_BYTES):
        done += target.write(chunk)
        progress(done // 1000, size // 1000)
