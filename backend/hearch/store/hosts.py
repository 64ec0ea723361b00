"""What the crawler remembers of each server: its robots.txt, its pace and its recent errors."""

from dataclasses import astuple, dataclass

from hearch.store.database import Database


@dataclass(frozen=True, slots=True)
class Host:
    name: str
    next_at: float = 0
    """The earliest time that politeness, or the server itself, allows."""
    error_sum: float = 0
    error_count: float = 0
    error_at: float = 0
    rests: int = 0
    rest_until: float = 0
    problem: str = ""

    @property
    def ready_at(self) -> float:
        return max(self.next_at, self.rest_until)


def get(db: Database, name: str) -> Host:
    row = db.row("SELECT * FROM hosts WHERE name = ?", [name])
    return Host(**row) if row else Host(name)


def save(db: Database, host: Host) -> None:
    db.write("INSERT OR REPLACE INTO hosts VALUES (?, ?, ?, ?, ?, ?, ?, ?)", astuple(host))


def end_rest(db: Database, name: str) -> None:
    db.write("UPDATE hosts SET rest_until = 0, error_sum = 0, error_count = 0 WHERE name = ?", [name])


def robots(db: Database, origin: str) -> tuple[str, float] | None:
    """The rules, and when they were fetched."""
    row = db.row("SELECT rules, fetched_at FROM robots WHERE origin = ?", [origin])
    return (row["rules"], row["fetched_at"]) if row else None


def save_robots(db: Database, origin: str, rules: str, fetched_at: float) -> None:
    db.write("INSERT OR REPLACE INTO robots VALUES (?, ?, ?)", [origin, rules, fetched_at])


def expire_robots(db: Database, origin: str) -> None:
    db.write("UPDATE robots SET fetched_at = 0 WHERE origin = ?", [origin])
