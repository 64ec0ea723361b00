"""What exploring asks of the store."""

import json
from collections.abc import Sequence

from hearch.store.database import Database


def changes_in(
    db: Database, revision: int, languages: Sequence[str], limit: int
) -> list[tuple[int, int, bool]]:
    """Each later change's revision and page id, and whether that page is now in one of the languages."""
    rows = db.rows(
        """SELECT revision, page_id, lang IN (SELECT value FROM json_each(?))
           FROM page_changes LEFT JOIN pages ON id = page_id
           WHERE revision > ? ORDER BY revision LIMIT ?""",
        [json.dumps(list(languages)), revision, limit],
    )
    return [(revision, page_id, bool(is_wanted)) for revision, page_id, is_wanted in rows]
