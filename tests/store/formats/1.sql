-- A small library as format 1 stored it. Never edit this file.
BEGIN TRANSACTION;
CREATE TABLE facts (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
) WITHOUT ROWID;
INSERT INTO "facts" VALUES('store_id','3fe4ef5b6a92512c');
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
INSERT INTO "frontier" VALUES(1,1,'bees.example/hives','https://bees.example/hives','','start',0,0.0,0.0,'','',0,0,'',0.0,'','','');
INSERT INTO "frontier" VALUES(2,2,'shop.example/hives','https://shop.example/hives','','start',0,0.0,0.0,'','',0,0,'',0.0,'','','');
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
CREATE TABLE icons (
    site_id INTEGER PRIMARY KEY REFERENCES sites ON DELETE CASCADE,
    media_type TEXT NOT NULL,
    content BLOB NOT NULL
);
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
CREATE TABLE llm_cache (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL,
    stored_at REAL NOT NULL
);
CREATE TABLE moves (
    key TEXT PRIMARY KEY,
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE
) WITHOUT ROWID;
CREATE TABLE page_bodies (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    content_type TEXT NOT NULL,
    body BLOB NOT NULL
);
INSERT INTO "page_bodies" VALUES(1,'text/html',X'789C25CBC10DC2300C05D055FE04740193357A6EE1A7B11AECC8B1E8FA20383F3D69F9EAE89B1D775A91D4EC2CAB5A32D40EE4E5D8C9A66F4E59FE2AA3ACC415DB187C62F76CF839D4F0F038BFA17A10D988AA3113357CE64D96513EEFB22861');
INSERT INTO "page_bodies" VALUES(2,'text/html',X'789C25CAC10980300C40D1553280DA05620E1EDC23D8608AB10D34086EAFE8F13F3E6A9C06C6759FA5124609135A44B45CD2A155E86C82E977745A8D6374DE0EC9F03D03742DEE6F46CB7C4F989C1E27FA1E5C');
CREATE TABLE page_changes (
    revision INTEGER PRIMARY KEY AUTOINCREMENT,
    page_id INTEGER NOT NULL UNIQUE
);
INSERT INTO "page_changes" VALUES(1,1);
INSERT INTO "page_changes" VALUES(2,2);
CREATE TABLE page_links (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    inner_keys BLOB NOT NULL
);
CREATE TABLE page_texts (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    signals TEXT NOT NULL,
    headings TEXT NOT NULL,
    text TEXT NOT NULL
);
INSERT INTO "page_texts" VALUES(1,'[["short_page", "Has very little text", 3.0], ["semantic_markup", "Is written in plain, meaningful HTML", -0.5]]','','We wrapped both hives in cork before the first frost.');
INSERT INTO "page_texts" VALUES(2,'[["short_page", "Has very little text", 3.0], ["semantic_markup", "Is written in plain, meaningful HTML", -0.5]]','','Flat-packed hives, shipped today.');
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
INSERT INTO "pages" VALUES(1,'bees.example/hives',1,'https://bees.example/hives','','fetch','Wintering two beehives','en','','','post',10,0,2.5,0,0,1,0,1.79774660880838608742e+09);
INSERT INTO "pages" VALUES(2,'shop.example/hives',2,'https://shop.example/hives','','fetch','Beehives on sale','en','','','post',4,0,2.5,0,0,1,0,1.79774660881931900983e+09);
CREATE TABLE pairings (
    origin TEXT PRIMARY KEY,
    paired_at REAL NOT NULL
) WITHOUT ROWID;
INSERT INTO "pairings" VALUES('chrome-extension://abc',1.79774660883127450948e+09);
CREATE TABLE popular_sites (
    name TEXT PRIMARY KEY,
    position INTEGER NOT NULL
) WITHOUT ROWID;
CREATE TABLE removed_sites (
    name TEXT PRIMARY KEY
) WITHOUT ROWID;
CREATE TABLE robots (
    origin TEXT PRIMARY KEY,
    rules TEXT NOT NULL,
    fetched_at REAL NOT NULL
);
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
CREATE TABLE scopes (
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    kind TEXT NOT NULL,
    url TEXT NOT NULL,
    PRIMARY KEY (site_id, kind, url)
) WITHOUT ROWID;
INSERT INTO "scopes" VALUES(1,'undecided','https://bees.example/hives');
INSERT INTO "scopes" VALUES(2,'undecided','https://shop.example/hives');
CREATE TABLE shown_pages (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE
);
CREATE TABLE site_links (
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    target TEXT NOT NULL,
    PRIMARY KEY (site_id, target)
) WITHOUT ROWID;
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
INSERT INTO "sites" VALUES(1,'bees.example','https://bees.example/hives','','user','','queued','normal','You added it.','','','',NULL,0.0,0,'',1,1.79774660877263140683e+09,0.0,0.0,0);
INSERT INTO "sites" VALUES(2,'shop.example','https://shop.example/hives','','user','','queued','block','You added it.','','','',NULL,0.0,0,'',1,1.79774660881376552581e+09,0.0,NULL,0);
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
INSERT INTO "subscriptions" VALUES(1,'https://lists.example/feeds.txt','lists.example/feeds.txt','sites',0,0.0,NULL,'','','');
CREATE TABLE tokens (
    name TEXT PRIMARY KEY,
    digest TEXT NOT NULL UNIQUE,
    role TEXT NOT NULL,
    created_at REAL NOT NULL
) WITHOUT ROWID;
INSERT INTO "tokens" VALUES('class','ecd095a98ba267cf4b49ca87794a9fdc912c2c52c0cde6a829ae13051dae63cd','read',0.0);
CREATE TABLE usage (
    day TEXT NOT NULL,
    name TEXT NOT NULL,
    amount INTEGER NOT NULL,
    PRIMARY KEY (day, name)
) WITHOUT ROWID;
CREATE INDEX sites_due ON sites (urgency, due_at) WHERE due_at IS NOT NULL;
CREATE INDEX sites_blocked ON sites (id) WHERE preference = 'block';
CREATE INDEX pages_by_site ON pages (site_id, fingerprint);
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
CREATE TRIGGER page_forgotten AFTER DELETE ON pages BEGIN
    UPDATE frontier SET etag = '', last_modified = '', digest = '' WHERE site_id = old.site_id AND key = old.key;
END;
CREATE INDEX frontier_waiting ON frontier (site_id, priority) WHERE outcome = '';
CREATE INDEX frontier_aliases ON frontier (site_id, canonical) WHERE canonical != '';
CREATE INDEX frontier_starts ON frontier (site_id) WHERE kind = 'start';
CREATE INDEX frontier_due ON frontier (site_id, due_at);
CREATE INDEX leads_waiting ON leads (priority) WHERE NOT followed;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('sites',2);
INSERT INTO "sqlite_sequence" VALUES('frontier',2);
INSERT INTO "sqlite_sequence" VALUES('page_changes',2);
INSERT INTO "sqlite_sequence" VALUES('pages',2);
COMMIT;
PRAGMA user_version = 1;
