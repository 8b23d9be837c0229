ALTER TABLE lots ADD COLUMN code TEXT;        -- what the supplier's label or list calls it
ALTER TABLE lots ADD COLUMN corrects_id TEXT; -- the mistyped lot that was cancelled for it
CREATE INDEX lots_by_code ON lots (code) WHERE code IS NOT NULL;

CREATE TABLE lot_references (
    entry INTEGER NOT NULL,
    position INTEGER NOT NULL,
    kind TEXT NOT NULL,             -- order, receipt, supplier_lot, date_code, work_order
    value TEXT NOT NULL,
    PRIMARY KEY (entry, position)
) STRICT, WITHOUT ROWID;
CREATE INDEX lot_references_by_value ON lot_references (value COLLATE NOCASE);

-- The boxes whose labels were scanned.
CREATE TABLE lot_boxes (
    entry INTEGER NOT NULL,
    position INTEGER NOT NULL,
    box TEXT NOT NULL,              -- its package number, or a digest of its label
    quantity INTEGER NOT NULL,
    PRIMARY KEY (entry, position)
) STRICT, WITHOUT ROWID;

-- A lot that got a verdict all the same, on another socket or station, is not cancelled.
CREATE VIEW cancelled_lots AS
SELECT lot_id AS id FROM lot_events JOIN lot_tallies USING (lot_id)
WHERE kind = 'cancelled' AND state = 'open' AND verdicts = 0;
