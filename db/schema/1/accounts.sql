-- Local to this file. Each change is also a chained document of kind `account`.
CREATE TABLE accounts (
    name_key TEXT PRIMARY KEY,      -- the name without letter case
    name TEXT NOT NULL,
    badge TEXT UNIQUE,
    role TEXT NOT NULL,
    pin_hash TEXT NOT NULL,         -- Argon2id
    disabled INTEGER NOT NULL,
    failures INTEGER NOT NULL,
    locked_until_us INTEGER NOT NULL
) STRICT;
