-- The three tables are local to this file, and follow from its records once it is in a plant.

-- One row from the first sync on. The plant's rules have been applied up to that entry.
CREATE TABLE plant_member (settled_through INTEGER NOT NULL) STRICT;

-- The other sets of accounts whose records take effect here.
CREATE TABLE trusted_rosters (
    roster TEXT PRIMARY KEY,
    mutual INTEGER NOT NULL         -- it trusts this one too
) STRICT, WITHOUT ROWID;

-- Lots that were opened once more at another station, each with the one that goes on.
CREATE TABLE duplicate_lots (id TEXT PRIMARY KEY, lead_id TEXT NOT NULL) STRICT, WITHOUT ROWID;
CREATE INDEX duplicates_by_lead ON duplicate_lots (lead_id);

-- In a plant, the results other than passes, whether or not their lot's closing saw them. A void
-- that the closing did not see takes out only a result of its own station. Here `drawn` also marks
-- a failure that counted in the sample where it was found.
CREATE VIEW plant_faults AS
SELECT * FROM results r INDEXED BY results_not_passed
WHERE verdict <> 'pass' AND EXISTS (SELECT 1 FROM plant_member)
    AND NOT EXISTS (SELECT 1 FROM valid_voids v WHERE result_id = r.id AND NOT v.late
        AND (NOT EXISTS (SELECT 1 FROM lot_events e
                WHERE e.lot_id = r.lot_id AND e.kind = 'closed' AND e.entry < v.entry)
            OR (SELECT chain FROM links WHERE entry = v.entry)
                = (SELECT chain FROM links WHERE entry = r.entry)));
