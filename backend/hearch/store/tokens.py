"""Named tokens, for the members of a shared server."""

import hashlib
import re
import secrets
import time
from enum import StrEnum

from hearch.errors import InputError, NotFoundError
from hearch.store.database import Database

_NAME = re.compile(r"[\w.@-]{1,64}")


class Role(StrEnum):
    READ = "read"
    CURATE = "curate"
    OWNER = "owner"


def issue(db: Database, name: str, role: Role) -> str:
    """Returns the token, which cannot be looked up again."""
    if not _NAME.fullmatch(name):
        raise InputError("a token's name has 1 to 64 letters, digits, dots, dashes or @")
    token = secrets.token_hex(24)
    if not db.write(
        "INSERT OR IGNORE INTO tokens VALUES (?, ?, ?, ?)", [name, _digest(token), role, time.time()]
    ):
        raise InputError(f"there is already a token named {name}; revoke it first")
    return token


def revoke(db: Database, name: str) -> None:
    if not db.write("DELETE FROM tokens WHERE name = ?", [name]):
        raise NotFoundError(f"there is no token named {name}")


def role_of(db: Database, token: str) -> Role | None:
    role = db.value("SELECT role FROM tokens WHERE digest = ?", [_digest(token)])
    return Role(role) if role else None


def every(db: Database) -> list[dict[str, str]]:
    rows = db.rows("SELECT name, role, date(created_at, 'unixepoch') AS created FROM tokens ORDER BY name")
    return [dict(row) for row in rows]


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
