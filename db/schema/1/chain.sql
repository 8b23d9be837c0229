-- One hash chain for each database that ever wrote a record held here.
CREATE TABLE chains (
    chain INTEGER PRIMARY KEY,
    origin TEXT NOT NULL UNIQUE,    -- UUID
    own INTEGER NOT NULL,           -- 0 if it came by a merge
    home TEXT,                      -- the host and path that may extend it
    length INTEGER NOT NULL,
    head BLOB NOT NULL
) STRICT;

-- One link for each record. `entry` is the order of arrival in this file and the key of the
-- record's rows; it differs between files, so it is not hashed.
CREATE TABLE links (
    entry INTEGER PRIMARY KEY,
    chain INTEGER NOT NULL,
    position INTEGER NOT NULL,
    kind TEXT NOT NULL,             -- the record's table
    id TEXT NOT NULL,               -- with `subject`, names a record that has been removed
    subject TEXT NOT NULL,
    hash BLOB NOT NULL,
    UNIQUE (chain, position)
) STRICT;

-- Profiles and sequences, once each, under their SHA-256.
CREATE TABLE texts (hash BLOB PRIMARY KEY, text TEXT NOT NULL) STRICT;

CREATE TABLE documents (
    entry INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    station TEXT NOT NULL,
    who TEXT NOT NULL,
    time_us INTEGER NOT NULL,
    utc_offset_s INTEGER NOT NULL,
    body TEXT NOT NULL,
    attachment BLOB
) STRICT;
CREATE INDEX documents_by_subject ON documents (kind, subject, simulated);
