-- A small library as format 3 stored it. Never edit this file.
BEGIN TRANSACTION;
CREATE TABLE "candidates" (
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
CREATE TABLE dictionaries (
    id INTEGER PRIMARY KEY,
    is_bag INTEGER NOT NULL,
    -- The last row of page_texts at the time.
    trained_at INTEGER NOT NULL,
    content BLOB NOT NULL
);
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
    digest TEXT NOT NULL DEFAULT '', failed_at REAL NOT NULL DEFAULT 0,
    UNIQUE (site_id, key)
);
INSERT INTO "frontier" VALUES(1,1,'bees.example/hives','https://bees.example/hives','','start',0,0.0,0.0,'','',0,0,'',0.0,'','','',0.0);
INSERT INTO "frontier" VALUES(2,2,'shop.example/hives','https://shop.example/hives','','start',0,0.0,0.0,'','',0,0,'',0.0,'','','',0.0);
CREATE TABLE hosts (
    name TEXT PRIMARY KEY,
    next_at REAL NOT NULL DEFAULT 0,
    error_sum REAL NOT NULL DEFAULT 0,
    error_count REAL NOT NULL DEFAULT 0,
    error_at REAL NOT NULL DEFAULT 0,
    rests INTEGER NOT NULL DEFAULT 0,
    rest_until REAL NOT NULL DEFAULT 0,
    problem TEXT NOT NULL DEFAULT ''
, walls INTEGER NOT NULL DEFAULT 0) WITHOUT ROWID;
CREATE TABLE icons (
    site_id INTEGER PRIMARY KEY REFERENCES sites ON DELETE CASCADE,
    media_type TEXT NOT NULL,
    content BLOB NOT NULL
);
CREATE TABLE llm_cache (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL,
    stored_at REAL NOT NULL
);
CREATE TABLE moves (
    key TEXT PRIMARY KEY,
    site_id INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE
) WITHOUT ROWID;
CREATE TABLE paces (
    name TEXT PRIMARY KEY,
    gap REAL NOT NULL,
    paused_until REAL NOT NULL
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
    id INTEGER PRIMARY KEY,
    page_id INTEGER NOT NULL UNIQUE REFERENCES pages ON DELETE CASCADE,
    is_bag INTEGER NOT NULL,
    content BLOB NOT NULL
);
INSERT INTO "page_texts" VALUES(1,1,0,X'28B52FFD20A8A50400020A2225A0A5E9FFFFFFFFFF9FE0BF1B9165D9BB3B29B2DB166BBB89C3141721F4B5BA1731B3FB2F6A53D133727B4FDE76757DE5D874B9C391991AADBBEBB83CA1523296AE88694A92416104BE54C17038FEA0D6C0854C9F2FB8ECC9C33DD4EE65E993202187D9A330DB903D3A15F2951885E04B3580F6F575EF7B006BF4C90EF5A5B46152698E6E2A04090200445711BF060A0A');
INSERT INTO "page_texts" VALUES(2,2,0,X'28B52FFD209435040002491F23B0351D0CC3300C836762D69ABC67D3A664843493469A847A2404E295450DF7813C998A15A39489FACCBEC74EFC8A3BB173669F455FD1DA045595240166145F4928188E37E9D03876BAD097636DEF8EEFB69B21E271F0A4072AA42CDC4EA18D897C2506037C6527B6BFAD9BDB29B8D3A31EF995DBE8531A464E4C040901005F030505');
CREATE TABLE page_use (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    shown INTEGER NOT NULL,
    opened INTEGER NOT NULL,
    last_day INTEGER NOT NULL
);
CREATE TABLE "pages" (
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
INSERT INTO "pages" VALUES(1,657514125713872149,1,'https://bees.example/hives','','fetch','Wintering two beehives','en','','','post',10,0,2.5,0,0,1,0,1.79774660880838608742e+09,2);
INSERT INTO "pages" VALUES(2,-1692788350395579363,2,'https://shop.example/hives','','fetch','Beehives on sale','en','','','post',4,0,2.5,0,0,1,0,1.79774660881931900983e+09,2);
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
, listed_pages INTEGER NOT NULL DEFAULT 0, brief_pages INTEGER NOT NULL DEFAULT 0, poll_at REAL, deepen_at REAL NOT NULL DEFAULT 0, is_near INTEGER NOT NULL DEFAULT 0);
INSERT INTO "sites" VALUES(1,'bees.example','https://bees.example/hives','','user','','queued','normal','You added it.','','','',NULL,0.0,0,'',1,1.79774660877263140683e+09,0.0,0.0,0,0,0,NULL,0.0,0);
INSERT INTO "sites" VALUES(2,'shop.example','https://shop.example/hives','','user','','queued','block','You added it.','','','',NULL,0.0,0,'',1,1.79774660881376552581e+09,0.0,NULL,0,0,0,NULL,0.0,0);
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
CREATE INDEX frontier_waiting ON frontier (site_id, priority) WHERE outcome = '';
CREATE INDEX frontier_aliases ON frontier (site_id, canonical) WHERE canonical != '';
CREATE INDEX frontier_starts ON frontier (site_id) WHERE kind = 'start';
CREATE INDEX frontier_due ON frontier (site_id, due_at);
CREATE INDEX leads_waiting ON "candidates" (priority) WHERE NOT followed;
CREATE INDEX pages_by_site ON pages (site_id);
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
CREATE INDEX sites_polled ON sites (poll_at) WHERE poll_at IS NOT NULL;
CREATE INDEX frontier_polled ON frontier (site_id, due_at) WHERE kind IN ('start', 'feed') AND outcome != '';
CREATE INDEX sites_listed ON sites (deepen_at) WHERE listed_pages > 0;
CREATE INDEX sites_shallow ON sites (deepen_at) WHERE listed_pages + brief_pages > 0;
CREATE INDEX frontier_failed ON frontier (failed_at) WHERE failed_at > 0;
CREATE INDEX candidates_by_hops ON candidates (hops) WHERE NOT followed;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('sites',2);
INSERT INTO "sqlite_sequence" VALUES('frontier',2);
INSERT INTO "sqlite_sequence" VALUES('page_changes',2);
INSERT INTO "sqlite_sequence" VALUES('pages',2);
COMMIT;
PRAGMA user_version = 3;
