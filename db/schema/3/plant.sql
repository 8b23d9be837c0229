-- A partial link stands for a record of which this file has less than its station wrote. Its `hash`
-- is the whole record's, as it was told, and this is the hash of what is kept.
ALTER TABLE links ADD COLUMN kept_hash BLOB;

-- Placeholders for simulated records, in a chain that also has real ones.
CREATE TABLE withheld (entry INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE) STRICT;

-- The rest is what the last sync learnt of the plant's hub. Local to this file.
CREATE TABLE plant_hub (
    address TEXT PRIMARY KEY,
    tried_us INTEGER NOT NULL,
    contact_us INTEGER NOT NULL,
    level_us INTEGER NOT NULL,
    problem TEXT                    -- a phrase
) STRICT, WITHOUT ROWID;

CREATE TABLE plant_chains (
    origin TEXT PRIMARY KEY,
    at_hub INTEGER NOT NULL,        -- its length there
    wanted INTEGER NOT NULL,        -- how far it is to be pulled
    held_through INTEGER NOT NULL   -- the records after `at_hub`, up to this one, are simulated
) STRICT, WITHOUT ROWID;

CREATE TABLE plant_stations (
    key TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    software TEXT NOT NULL,
    is_this INTEGER NOT NULL,
    simulated INTEGER NOT NULL,
    contact_us INTEGER NOT NULL,
    blocks TEXT NOT NULL,           -- phrases, one to a line
    mes_waiting INTEGER NOT NULL,
    mes_parked INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
