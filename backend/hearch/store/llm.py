"""What the LLM has answered, and how much of today's budget that took."""

import time

from hearch.store import facts
from hearch.store.database import Database

CACHE_ENTRIES = 5000
CACHE_SECONDS = 30 * 86_400

_CALLS, _TOKENS = "llm_calls", "llm_tokens"


def cached(db: Database, key: str) -> str | None:
    oldest = time.time() - CACHE_SECONDS
    reply: str | None = db.value("SELECT value FROM llm_cache WHERE key = ? AND stored_at > ?", [key, oldest])
    return reply


def remember(db: Database, key: str, reply: str) -> None:
    now = time.time()
    with db.transaction():
        db.write("INSERT OR REPLACE INTO llm_cache VALUES (?, ?, ?)", [key, reply, now])
        db.write(
            "DELETE FROM llm_cache WHERE stored_at <= ? OR rowid <= (SELECT max(rowid) FROM llm_cache) - ?",
            [now - CACHE_SECONDS, CACHE_ENTRIES],
        )


def take_call(db: Database, daily_calls: int) -> bool:
    """Counts one call if the budget has room; the server and the commands share that budget."""
    with db.transaction():
        if calls_today(db) >= daily_calls:
            return False
        facts.add_usage(db, _CALLS, 1)
    return True


def add_tokens(db: Database, tokens: int) -> None:
    facts.add_usage(db, _TOKENS, tokens)


def calls_today(db: Database) -> int:
    return facts.used_today(db, _CALLS)


def tokens_today(db: Database) -> int:
    return facts.used_today(db, _TOKENS)
