-- Both are hashed with the link, and NULL in the links of schema 1.
ALTER TABLE links ADD COLUMN order_us INTEGER; -- the time, but later than every record then present
ALTER TABLE links ADD COLUMN roster TEXT;      -- the id of the station's first `account` document

-- The bridge that a calibration or a golden check was made on, if its serial is known.
ALTER TABLE documents ADD COLUMN hardware TEXT;

-- What a `closed` event had before it: how far the lot's records went in each other chain.
CREATE TABLE closing_basis (
    entry INTEGER NOT NULL,
    position INTEGER NOT NULL,
    origin TEXT NOT NULL,
    length INTEGER NOT NULL,
    PRIMARY KEY (entry, position)
) STRICT, WITHOUT ROWID;
CREATE INDEX lot_closings ON lot_events (lot_id) WHERE kind = 'closed';

-- Merged records that this station's roles do not vouch for. They have no effect. Local to this file.
CREATE TABLE held_records (
    id TEXT PRIMARY KEY,
    role TEXT NOT NULL,             -- that can approve it
    roster TEXT
) STRICT, WITHOUT ROWID;

-- A merge puts whatever a lot's closing did not rest on after that closing, so that it is late.
CREATE VIEW timely_results AS
SELECT * FROM results r
WHERE NOT late AND NOT EXISTS (SELECT 1 FROM lot_events e
    WHERE e.lot_id = r.lot_id AND e.kind = 'closed' AND e.entry < r.entry);

CREATE VIEW timely_lot_events AS
SELECT * FROM lot_events r
WHERE NOT EXISTS (SELECT 1 FROM lot_events e
    WHERE e.lot_id = r.lot_id AND e.kind = 'closed' AND e.entry < r.entry);

CREATE VIEW valid_voids AS
SELECT * FROM voids WHERE id NOT IN (SELECT id FROM held_records);

CREATE VIEW unvoided_results AS
SELECT * FROM timely_results r
WHERE NOT EXISTS (SELECT 1 FROM valid_voids v WHERE result_id = r.id AND NOT v.late
    AND NOT EXISTS (SELECT 1 FROM lot_events e
        WHERE e.lot_id = r.lot_id AND e.kind = 'closed' AND e.entry < v.entry));

DROP VIEW standing_results;
CREATE VIEW standing_results AS
SELECT * FROM unvoided_results WHERE verdict IN ('pass', 'fail');
