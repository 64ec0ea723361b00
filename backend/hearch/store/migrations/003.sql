-- What the crawler needs to keep a large library fresh, and to tell a site's faults from the network's.

-- When the site's feed or front page is next due, whatever else waits there.
ALTER TABLE sites ADD COLUMN poll_at REAL;
CREATE INDEX sites_polled ON sites (poll_at) WHERE poll_at IS NOT NULL;
CREATE INDEX frontier_polled ON frontier (site_id, due_at) WHERE kind IN ('start', 'feed') AND outcome != '';
UPDATE sites SET poll_at = (
    SELECT min(due_at) FROM frontier WHERE site_id = sites.id AND kind IN ('start', 'feed') AND outcome != ''
) WHERE due_at IS NOT NULL AND state != 'refused';
-- Sites take turns to have their shallow pages fetched, in this order.
ALTER TABLE sites ADD COLUMN deepen_at REAL NOT NULL DEFAULT 0;
CREATE INDEX sites_listed ON sites (deepen_at) WHERE listed_pages > 0;
CREATE INDEX sites_shallow ON sites (deepen_at) WHERE listed_pages + brief_pages > 0;
-- Whether one of the user's own sites links here, or the user has opened a page here.
ALTER TABLE sites ADD COLUMN is_near INTEGER NOT NULL DEFAULT 0;
-- Sites that were dropped for space come back, since their pages now cost far less.
UPDATE sites SET due_at = 0 WHERE state = 'refused' AND due_at IS NOT NULL AND verdict LIKE '%disk budget%';
UPDATE frontier SET due_at = 0 WHERE site_id IN (SELECT id FROM sites WHERE state = 'refused' AND due_at = 0);

-- When the last visit failed in a way that being offline would explain, or 0.
ALTER TABLE frontier ADD COLUMN failed_at REAL NOT NULL DEFAULT 0;
CREATE INDEX frontier_failed ON frontier (failed_at) WHERE failed_at > 0;
-- Walls met since the last real page.
ALTER TABLE hosts ADD COLUMN walls INTEGER NOT NULL DEFAULT 0;
ALTER TABLE leads RENAME TO candidates;
CREATE INDEX candidates_by_hops ON candidates (hops) WHERE NOT followed;

-- The pace learnt for a domain or an address that several sites share.
CREATE TABLE paces (
    name TEXT PRIMARY KEY,
    gap REAL NOT NULL,
    paused_until REAL NOT NULL
) WITHOUT ROWID;

-- On how many days a page was among the results shown, and whether it was opened. No query is kept.
CREATE TABLE page_use (
    page_id INTEGER PRIMARY KEY REFERENCES pages ON DELETE CASCADE,
    shown INTEGER NOT NULL,
    opened INTEGER NOT NULL,
    last_day INTEGER NOT NULL
);
