"""Gives a new library its starter sites and lists. What the user has since removed stays removed."""

import tomllib
from dataclasses import dataclass

from hearch.assets import asset_folder
from hearch.crawl.discovery.candidates import put_on_trial
from hearch.store import facts, subscriptions
from hearch.store.database import Database
from hearch.store.sites import Origin
from hearch.store.subscriptions import ListKind


@dataclass(frozen=True, slots=True)
class Seeded:
    sites: int
    lists: list[str]


def seed(db: Database) -> Seeded:
    """Returns what is new: everything on a first run, and later only what an upgrade brought."""
    folder = asset_folder("seeds")
    lines = (
        line.partition("#")[0].strip()
        for path in sorted(folder.glob("sites/*.txt"))
        for line in path.read_text(encoding="utf-8").splitlines()
    )
    titles = []
    with db.transaction():
        count = sum(put_on_trial(db, line, Origin.STARTER, "A starter site.") for line in lines if line)
        for listed in tomllib.loads((folder / "lists.toml").read_text(encoding="utf-8"))["lists"]:
            if not facts.get(db, offered := f"offered {listed['url']}"):
                facts.put(db, offered, "yes")
                subscriptions.add(db, listed["url"], listed["title"], ListKind(listed["kind"]))
                titles.append(listed["title"])
    return Seeded(count, titles)
