-- Passage vectors of pages in other languages. A changed page gets a new `turn`, so readers follow by it.
CREATE TABLE foreign_pages (
    turn INTEGER PRIMARY KEY AUTOINCREMENT,
    page_id INTEGER NOT NULL UNIQUE,
    lang TEXT NOT NULL,
    digest BLOB NOT NULL,
    signs BLOB NOT NULL,
    vectors BLOB NOT NULL
);

-- English words at large: how common each is (log10 of uses in a billion words), and its likely class.
CREATE TABLE dictionary (
    word TEXT PRIMARY KEY,
    zipf REAL NOT NULL,
    class TEXT NOT NULL
) WITHOUT ROWID;

-- How spaCy's tagger has read each word in this library.
CREATE TABLE tagged (
    word TEXT PRIMARY KEY,
    seen INTEGER NOT NULL,
    nouns INTEGER NOT NULL,
    modifiers INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE facts (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
) WITHOUT ROWID;

INSERT INTO facts VALUES ('edition', lower(hex(randomblob(8))));
