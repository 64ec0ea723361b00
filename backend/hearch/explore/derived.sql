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
