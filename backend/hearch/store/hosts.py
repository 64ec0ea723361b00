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
    walls: int = 0

    @property
    def ready_at(self) -> float:
        return max(self.next_at, self.rest_until)


def get(db: Database, name: str) -> Host:
    row = db.row("SELECT * FROM hosts WHERE name = ?", [name])
    return Host(**row) if row else Host(name)


def save(db: Database, host: Host) -> None:
    db.write("INSERT OR REPLACE INTO hosts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", astuple(host))


def end_rest(db: Database, name: str) -> None:
    db.write("UPDATE hosts SET rest_until = 0, error_sum = 0, error_count = 0 WHERE name = ?", [name])


def forget_unless_shared(db: Database, name: str) -> None:
    """Leaves no trace of a host that no site of the library is on."""
    if not db.value("SELECT 1 FROM sites WHERE name = ?1 OR name BETWEEN ?1 || '/' AND ?1 || '0'", [name]):
        db.write("DELETE FROM hosts WHERE name = ?", [name])
        origins = [f"{scheme}://{www}{name}" for scheme in ("http", "https") for www in ("", "www.")]
        db.write("DELETE FROM robots WHERE origin IN (?, ?, ?, ?)", origins)
        db.write("DELETE FROM candidates WHERE referrer = ? AND origin = 'discovered'", [name])
        db.write("DELETE FROM facts WHERE instr(value, '://' || ?1) OR instr(value, '://www.' || ?1)", [name])


def clear_walls(db: Database, name: str) -> None:
    db.write("UPDATE hosts SET walls = 0 WHERE name = ? AND walls", [name])


def pardon(db: Database, since: float) -> None:
    """Forgets the errors of the hosts that have been asked since then."""
    db.write(
        """UPDATE hosts SET error_sum = 0, error_count = 0, rests = 0, rest_until = 0, problem = '', walls = 0
           WHERE error_at >= ?""",
        [since],
    )


def pace(db: Database, name: str, since: float) -> tuple[float, float]:
    """The gap learnt for a shared domain or address since then, and the end of its last pause."""
    row = db.row("SELECT gap, paused_until FROM paces WHERE name = ? AND paused_until > ?", [name, since])
    return (row[0], row[1]) if row else (0, 0)


def save_pace(db: Database, name: str, gap: float, paused_until: float) -> None:
    db.write("INSERT OR REPLACE INTO paces VALUES (?, ?, ?)", [name, gap, paused_until])


def robots(db: Database, origin: str) -> tuple[str, float] | None:
    """The rules, and when they were fetched."""
    row = db.row("SELECT rules, fetched_at FROM robots WHERE origin = ?", [origin])
    return (row["rules"], row["fetched_at"]) if row else None


def save_robots(db: Database, origin: str, rules: str, fetched_at: float) -> None:
    db.write("INSERT OR REPLACE INTO robots VALUES (?, ?, ?)", [origin, rules, fetched_at])


def expire_robots(db: Database, origin: str) -> None:
    db.write("UPDATE robots SET fetched_at = 0 WHERE origin = ?", [origin])


def expire_robots_page(db: Database, origin: str) -> None:
    """Only if what came for robots.txt was a web page."""
    db.write(
        "UPDATE robots SET fetched_at = 0 WHERE origin = ? AND ltrim(rules, char(9, 10, 13, 32)) LIKE '<%'",
        [origin],
    )
