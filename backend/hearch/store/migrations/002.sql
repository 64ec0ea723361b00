-- Pages have depths, their keys are hashes, and their text is compressed. migrating.py has the functions.

CREATE TABLE new_pages (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    -- 64 bits of a hash of the key that unites the address's twins.
    key INTEGER NOT NULL UNIQUE,
    -- NULL for an imported document with no web address.
    site_id INTEGER REFERENCES sites ON DELETE CASCADE,
    url TEXT NOT NULL,
    external_id TEXT NOT NULL DEFAULT '',
    source TEXT NOT NULL,
    title TEXT NOT NULL,
    lang TEXT NOT NULL,
    author TEXT NOT NULL,
    published TEXT NOT NULL,
    kind TEXT NOT NULL,
    words INTEGER NOT NULL,
    fingerprint INTEGER NOT NULL,
    penalty REAL NOT NULL,
    has_scripts INTEGER NOT NULL,
    has_trackers INTEGER NOT NULL,
    text_only INTEGER NOT NULL,
    -- How many other pages of the same site link here.
    inlinks INTEGER NOT NULL DEFAULT 0,
    stored_at REAL NOT NULL,
    -- 0 listed, 1 brief, 2 full.
    depth INTEGER NOT NULL DEFAULT 2
);
INSERT INTO new_pages
SELECT id, key_hash(key), site_id, url, external_id, source, title, lang, author, published, kind, words,
       fingerprint, penalty, has_scripts, has_trackers, text_only, inlinks, stored_at, 2
FROM pages;
-- More kinds of visitor id are left out of keys. Where two pages now share one, both stay.
UPDATE OR IGNORE new_pages SET key = key_hash(url_key(url))
WHERE site_id IS NOT NULL AND (instr(url, '?') OR instr(url, ';'));
DELETE FROM sqlite_sequence WHERE name = 'new_pages';
UPDATE sqlite_sequence SET name = 'new_pages' WHERE name = 'pages';
DROP TABLE pages;
ALTER TABLE new_pages RENAME TO pages;
CREATE INDEX pages_by_site ON pages (site_id);

ALTER TABLE sites ADD COLUMN listed_pages INTEGER NOT NULL DEFAULT 0;
ALTER TABLE sites ADD COLUMN brief_pages INTEGER NOT NULL DEFAULT 0;

CREATE TRIGGER page_added AFTER INSERT ON pages BEGIN
    INSERT INTO page_changes (page_id) VALUES (new.id);
    UPDATE sites SET pages = pages + 1, listed_pages = listed_pages + (new.depth = 0),
        brief_pages = brief_pages + (new.depth = 1) WHERE id = new.site_id;
END;

CREATE TRIGGER page_changed AFTER UPDATE OF stored_at, site_id, depth ON pages BEGIN
    DELETE FROM page_changes WHERE page_id = new.id;
    INSERT INTO page_changes (page_id) VALUES (new.id);
    UPDATE sites SET pages = pages - 1, listed_pages = listed_pages - (old.depth = 0),
        brief_pages = brief_pages - (old.depth = 1) WHERE id = old.site_id;
    UPDATE sites SET pages = pages + 1, listed_pages = listed_pages + (new.depth = 0),
        brief_pages = brief_pages + (new.depth = 1) WHERE id = new.site_id;
END;

CREATE TRIGGER page_removed AFTER DELETE ON pages BEGIN
    DELETE FROM page_changes WHERE page_id = old.id;
    INSERT INTO page_changes (page_id) VALUES (old.id);
    UPDATE sites SET pages = pages - 1, listed_pages = listed_pages - (old.depth = 0),
        brief_pages = brief_pages - (old.depth = 1) WHERE id = old.site_id;
END;

-- zstd dictionaries, under the id that their frames name. Prose and bags of words each have their own.
CREATE TABLE dictionaries (
    id INTEGER PRIMARY KEY,
    is_bag INTEGER NOT NULL,
    -- The last row of page_texts at the time.
    trained_at INTEGER NOT NULL,
    content BLOB NOT NULL
);
CREATE TEMP TABLE sampled AS SELECT take_sample(text) FROM page_texts
WHERE page_id IN (SELECT id FROM pages ORDER BY random() LIMIT 2000);
CREATE TEMP TABLE trained AS SELECT train_dictionary() AS content;
INSERT INTO dictionaries
SELECT dictionary_id(), 0, (SELECT count(*) FROM pages), content FROM trained WHERE content IS NOT NULL;
DROP TABLE sampled;
DROP TABLE trained;

ALTER TABLE page_texts RENAME TO old_texts;
-- A listed page with no summary has no row. texts.py says what a frame holds.
CREATE TABLE page_texts (
    id INTEGER PRIMARY KEY,
    page_id INTEGER NOT NULL UNIQUE REFERENCES pages ON DELETE CASCADE,
    is_bag INTEGER NOT NULL,
    content BLOB NOT NULL
);
INSERT INTO page_texts SELECT NULL, page_id, 0, packed_text(signals, headings, text) FROM old_texts;
DROP TABLE old_texts;
