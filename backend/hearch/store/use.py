"""Which pages were shown or opened. It holds no query and no time of day, and never leaves the machine."""

import time

from hearch.store.database import Database


def note(db: Database, page_id: int, opened: bool) -> None:
    db.write(
        """INSERT INTO page_use VALUES (?, 1, ?, ?) ON CONFLICT DO UPDATE SET
           shown = shown + (last_day != excluded.last_day), opened = opened OR excluded.opened,
           last_day = excluded.last_day""",
        [page_id, opened, int(time.time() // 86_400)],
    )


def mark_near_sites(db: Database) -> None:
    near = """id IN (
        SELECT linked.id FROM sites AS own JOIN site_links ON site_id = own.id
        JOIN sites AS linked ON linked.name = target WHERE own.origin = 'user'
        UNION SELECT site_id FROM page_use JOIN pages ON id = page_id WHERE opened AND site_id IS NOT NULL)"""
    db.write(f"UPDATE sites SET is_near = NOT is_near WHERE is_near != ({near})")


def clear(db: Database) -> None:
    with db.transaction():
        db.write("DELETE FROM page_use")
        mark_near_sites(db)
    db.empty_log()
