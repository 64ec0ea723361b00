from hearch.page.model import Page
from hearch.store import pages, sites, space, texts
from tests.support.site_server import prose


def fill(db, count):
    site = sites.for_imported_page(db, "https://a.example/")
    written = [Page(f"{site.url}{number}", "A", prose(number)) for number in range(count)]
    with db.transaction():
        return {pages.save(db, page, site.id, pages.Source.IMPORT): page for page in written}


def test_a_dictionary_is_trained_and_shrinks_the_pages_from_before_it_too(db):
    fill(db, 1)
    alone = db.value("SELECT length(content) FROM page_texts")
    written = fill(db, 700)
    assert db.value("SELECT max(length(content)) FROM page_texts") < alone
    texts._dictionaries.clear()
    assert {it.id: it.page for it in pages.load(db, list(written)).values()} == written


def test_the_space_of_scattered_deletions_is_given_back(db):
    written = fill(db, 500)
    before, doomed = space.used_bytes(db), list(written)[::2]
    rows = texts.row_ids(db, doomed)
    freed = db.value("SELECT total(length(content)) FROM page_texts") / 2
    db.write_many("DELETE FROM page_texts WHERE id = ?", [(row,) for row in rows])
    texts.close_gaps(db, rows)
    assert before - space.used_bytes(db) > 0.7 * freed
    assert pages.find(db, "https://a.example/1").page.text == prose(1)
