"""How much of the disk the store takes, and giving some back."""

from hearch.store.database import Database


def used_bytes(db: Database) -> int:
    return int(
        (db.value("PRAGMA page_count") - db.value("PRAGMA freelist_count")) * db.value("PRAGMA page_size")
    )


def file_bytes(db: Database) -> int:
    """With the pages that are free, and the write-ahead log."""
    try:
        log = db.path.with_name(f"{db.path.name}-wal").stat().st_size
    except FileNotFoundError:
        log = 0
    return int(db.value("PRAGMA page_count") * db.value("PRAGMA page_size")) + log


def drop_oldest_bodies(db: Database, limit: int) -> int:
    """Such pages stay searchable, and lose only their reader preview's markup."""
    return db.write(
        """DELETE FROM page_bodies WHERE page_id IN (
             SELECT page_id FROM page_bodies JOIN pages ON id = page_id
             WHERE source != 'import' ORDER BY page_id LIMIT ?)""",
        [limit],
    )


def release_free_pages(db: Database) -> None:
    db.connection.executescript("PRAGMA incremental_vacuum")
    db.empty_log()
