-- Messages for the MES. Local to this file, and outside the hash chain.
CREATE TABLE outbox (
    number INTEGER PRIMARY KEY,
    key TEXT NOT NULL,              -- the idempotency key
    entry INTEGER NOT NULL,         -- of the event that it reports
    kind TEXT NOT NULL,             -- unit, cosmetic, lot, disposition, void, decision
    format TEXT NOT NULL,
    lot_id TEXT NOT NULL,           -- this and the next two are '' where there is none
    lot TEXT NOT NULL,
    serial TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    event_us INTEGER NOT NULL,
    carries_through INTEGER NOT NULL, -- a lot's message holds the lot's results up to this entry
    state TEXT NOT NULL DEFAULT 'waiting', -- waiting, parked, delivered, dismissed
    attempts INTEGER NOT NULL DEFAULT 0,
    due_us INTEGER NOT NULL DEFAULT 0, -- 0 until it has failed
    round INTEGER NOT NULL DEFAULT 0, -- the round of delivery that last tried it
    tried_us INTEGER NOT NULL DEFAULT 0,
    status INTEGER NOT NULL DEFAULT 0,
    answer TEXT,
    UNIQUE (entry, kind)
) STRICT;
CREATE INDEX outbox_due ON outbox (due_us, entry) WHERE state = 'waiting';
CREATE INDEX outbox_ahead ON outbox (lot_id, entry) WHERE state = 'waiting' AND due_us > 0;
CREATE INDEX outbox_undelivered ON outbox (number) WHERE state IN ('waiting', 'parked');
CREATE INDEX outbox_lots ON outbox (lot_id) WHERE kind = 'lot';

-- Apart, so that marking a message does not rewrite its bytes.
CREATE TABLE outbox_bodies (number INTEGER PRIMARY KEY, body BLOB NOT NULL) STRICT;

-- The state of the way to the MES: one row.
CREATE TABLE outbox_route (
    paused INTEGER NOT NULL,
    failures INTEGER NOT NULL,
    due_us INTEGER NOT NULL,
    problem TEXT,
    cure TEXT,
    backfilled_through INTEGER NOT NULL
) STRICT;
INSERT INTO outbox_route VALUES (0, 0, 0, NULL, NULL, 0);
