CREATE TABLE sites (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    url TEXT NOT NULL,
    title TEXT NOT NULL DEFAULT '',
    origin TEXT NOT NULL,
    -- How the library had the site before the user added it too, so that the addition can be undone.
    former_origin TEXT NOT NULL DEFAULT '',
    state TEXT NOT NULL,
    preference TEXT NOT NULL DEFAULT 'normal',
    -- In plain words: how it came here, how it was assessed, and what is wrong just now.
    reason TEXT NOT NULL DEFAULT '',
    verdict TEXT NOT NULL DEFAULT '',
    problem TEXT NOT NULL DEFAULT '',
    warning TEXT NOT NULL DEFAULT '',
    -- The mean penalty of the pages sampled; NULL until one has been read.
    penalty REAL,
    -- PageRank over sites, scaled to 0..1.
    rank REAL NOT NULL DEFAULT 0,
    hops INTEGER NOT NULL DEFAULT 0,
    feed TEXT NOT NULL DEFAULT '',
    pages INTEGER NOT NULL DEFAULT 0,
    added_at REAL NOT NULL,
    assessed_at REAL NOT NULL DEFAULT 0,
    -- When the crawler next has something to do here, and how much that matters (lower first).
    due_at REAL,
    urgency INTEGER NOT NULL DEFAULT 9
);
CREATE INDEX sites_due ON sites (urgency, due_at) WHERE due_at IS NOT NULL;
CREATE INDEX sites_blocked ON sites (id) WHERE preference = 'block';

-- Start addresses that now lead to another site.
CREATE TABLE moves (
    key TEXT PRIMARY KEY,
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE
) WITHOUT ROWID;

-- Pages read since the site was last assessed. A body waits here while the site may not be shown yet.
CREATE TABLE samples (
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    url TEXT NOT NULL,
    penalty REAL NOT NULL,
    lang TEXT NOT NULL,
    signals TEXT NOT NULL,
    content_type TEXT NOT NULL,
    body BLOB,
    UNIQUE (site_id, url)
);

-- The parts of a site that the user added.
CREATE TABLE scopes (
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    kind TEXT NOT NULL,
    url TEXT NOT NULL,
    PRIMARY KEY (site_id, kind, url)
) WITHOUT ROWID;

CREATE TABLE icons (
    site_id INTEGER PRIMARY KEY REFERENCES sites ON DELETE CASCADE,
    media_type TEXT NOT NULL,
    content BLOB NOT NULL
);

-- Kept narrow, since every search reads a row for each candidate.
CREATE TABLE pages (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT NOT NULL UNIQUE,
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
    stored_at REAL NOT NULL
);
CREATE INDEX pages_by_site ON pages (site_id, fingerprint);

CREATE TABLE page_texts (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    signals TEXT NOT NULL,
    headings TEXT NOT NULL,
    text TEXT NOT NULL
);

-- The bytes as fetched, zlib-compressed, so that a better reader needs no new crawl.
CREATE TABLE page_bodies (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    content_type TEXT NOT NULL,
    body BLOB NOT NULL
);

-- The latest change of each page, in order. An index is up to date when it has read to the end.
CREATE TABLE page_changes (
    revision INTEGER PRIMARY KEY AUTOINCREMENT,
    page_id INTEGER NOT NULL UNIQUE
);

CREATE TRIGGER page_added AFTER INSERT ON pages BEGIN
    INSERT INTO page_changes (page_id) VALUES (new.id);
    UPDATE sites SET pages = pages + 1 WHERE id = new.site_id;
END;

CREATE TRIGGER page_changed AFTER UPDATE OF stored_at, site_id ON pages BEGIN
    DELETE FROM page_changes WHERE page_id = new.id;
    INSERT INTO page_changes (page_id) VALUES (new.id);
    UPDATE sites SET pages = pages - 1 WHERE id = old.site_id;
    UPDATE sites SET pages = pages + 1 WHERE id = new.site_id;
END;

CREATE TRIGGER page_removed AFTER DELETE ON pages BEGIN
    DELETE FROM page_changes WHERE page_id = old.id;
    INSERT INTO page_changes (page_id) VALUES (old.id);
    UPDATE sites SET pages = pages - 1 WHERE id = old.site_id;
END;

-- A page that has left must be read in full if it is visited again, and not pass as unchanged.
CREATE TRIGGER page_forgotten AFTER DELETE ON pages BEGIN
    UPDATE frontier SET etag = '', last_modified = '', digest = '' WHERE site_id = old.site_id AND key = old.key;
END;

-- Where a page links inside its site, as 64-bit hashes of page keys.
CREATE TABLE page_links (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    inner_keys BLOB NOT NULL
);

CREATE TABLE site_links (
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    target TEXT NOT NULL,
    PRIMARY KEY (site_id, target)
) WITHOUT ROWID;

-- Every address that the crawler knows. A row outlives its visit, so nothing is queued twice.
CREATE TABLE frontier (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    key TEXT NOT NULL,
    url TEXT NOT NULL,
    -- Tried when url cannot be reached: plain http, for an address typed with no scheme.
    fallback TEXT NOT NULL DEFAULT '',
    kind TEXT NOT NULL,
    depth INTEGER NOT NULL,
    priority REAL NOT NULL,
    due_at REAL NOT NULL DEFAULT 0,
    -- Empty until the first visit has ended, then how the last one did.
    outcome TEXT NOT NULL DEFAULT '',
    detail TEXT NOT NULL DEFAULT '',
    failures INTEGER NOT NULL DEFAULT 0,
    redirects INTEGER NOT NULL DEFAULT 0,
    -- The key of another page that this one names as its canonical address.
    canonical TEXT NOT NULL DEFAULT '',
    interval REAL NOT NULL DEFAULT 0,
    etag TEXT NOT NULL DEFAULT '',
    last_modified TEXT NOT NULL DEFAULT '',
    digest TEXT NOT NULL DEFAULT '',
    UNIQUE (site_id, key)
);
CREATE INDEX frontier_waiting ON frontier (site_id, priority) WHERE outcome = '';
CREATE INDEX frontier_aliases ON frontier (site_id, canonical) WHERE canonical != '';
CREATE INDEX frontier_starts ON frontier (site_id) WHERE kind = 'start';
CREATE INDEX frontier_due ON frontier (site_id, due_at);

CREATE TABLE hosts (
    name TEXT PRIMARY KEY,
    next_at REAL NOT NULL DEFAULT 0,
    error_sum REAL NOT NULL DEFAULT 0,
    error_count REAL NOT NULL DEFAULT 0,
    error_at REAL NOT NULL DEFAULT 0,
    rests INTEGER NOT NULL DEFAULT 0,
    rest_until REAL NOT NULL DEFAULT 0,
    problem TEXT NOT NULL DEFAULT ''
) WITHOUT ROWID;

-- Sites that the user removed, which no list or link brings back.
CREATE TABLE removed_sites (
    name TEXT PRIMARY KEY
) WITHOUT ROWID;

CREATE TABLE robots (
    origin TEXT PRIMARY KEY,
    rules TEXT NOT NULL,
    fetched_at REAL NOT NULL
);

CREATE TABLE subscriptions (
    id INTEGER PRIMARY KEY,
    url TEXT NOT NULL UNIQUE,
    title TEXT NOT NULL,
    kind TEXT NOT NULL,
    entries INTEGER NOT NULL DEFAULT 0,
    due_at REAL NOT NULL DEFAULT 0,
    fetched_at REAL,
    etag TEXT NOT NULL DEFAULT '',
    last_modified TEXT NOT NULL DEFAULT '',
    problem TEXT NOT NULL DEFAULT ''
);

-- Sites named by a list or a link. They become rows of sites only when the crawler has room for them.
CREATE TABLE leads (
    key TEXT PRIMARY KEY,
    url TEXT NOT NULL,
    feed TEXT NOT NULL,
    origin TEXT NOT NULL,
    referrer TEXT NOT NULL,
    subscription_id INTEGER REFERENCES subscriptions ON DELETE CASCADE,
    hops INTEGER NOT NULL,
    priority REAL NOT NULL,
    followed INTEGER NOT NULL DEFAULT 0
) WITHOUT ROWID;
CREATE INDEX leads_waiting ON leads (priority) WHERE NOT followed;

-- A ranked list of the most visited sites, for the Million Short filter. Position 1 is the most visited.
CREATE TABLE popular_sites (
    name TEXT PRIMARY KEY,
    position INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE shown_pages (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE
);

CREATE TABLE llm_cache (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL,
    stored_at REAL NOT NULL
);

-- Amounts used on each local day, such as bytes downloaded and LLM calls.
CREATE TABLE usage (
    day TEXT NOT NULL,
    name TEXT NOT NULL,
    amount INTEGER NOT NULL,
    PRIMARY KEY (day, name)
) WITHOUT ROWID;

CREATE TABLE pairings (
    origin TEXT PRIMARY KEY,
    paired_at REAL NOT NULL
) WITHOUT ROWID;

-- Named tokens of a shared server. Only their SHA-256 is kept.
CREATE TABLE tokens (
    name TEXT PRIMARY KEY,
    digest TEXT NOT NULL UNIQUE,
    role TEXT NOT NULL,
    created_at REAL NOT NULL
) WITHOUT ROWID;

CREATE TABLE facts (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
) WITHOUT ROWID;

-- Tells an index made from this store from one made from another.
INSERT INTO facts VALUES ('store_id', lower(hex(randomblob(8))));
