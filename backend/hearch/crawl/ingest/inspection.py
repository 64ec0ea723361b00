"""Reads one address as the crawler would, and keeps nothing."""

import tempfile
from contextlib import closing
from pathlib import Path

from hearch.crawl.fetch.client import PoliteClient
from hearch.crawl.fetch.request import Fetched
from hearch.crawl.ingest.documents import WANTED
from hearch.errors import HearchError
from hearch.page.model import Page
from hearch.page.reader import read_page
from hearch.page.urls import typed_address
from hearch.settings import Settings
from hearch.store.database import Database
from hearch.store.frontier import JobKind


def fetch_page(settings: Settings, url: str) -> Page:
    with (
        tempfile.TemporaryDirectory() as scratch,
        closing(Database(Path(scratch), durable=False)) as db,
        closing(PoliteClient(db, lambda: settings)) as client,
    ):
        url, answer = client.get_now(typed_address(url), WANTED[JobKind.PAGE])
    if not isinstance(answer, Fetched):
        raise HearchError(getattr(answer, "reason", f"{url} sent no page"))
    return read_page(answer.content, url, answer.content_type)
