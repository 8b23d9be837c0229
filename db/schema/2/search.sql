-- Up to eight characters from each place in each lot's name and references, so that a part of one is
-- found without reading every lot. It only saves time.
CREATE TABLE lot_name_parts (
    part TEXT NOT NULL,
    lot_id TEXT NOT NULL,
    PRIMARY KEY (part, lot_id)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER index_lot_name AFTER INSERT ON lots BEGIN
    INSERT OR IGNORE INTO lot_name_parts SELECT * FROM (
        WITH RECURSIVE rest (text) AS (
            SELECT lower(new.name) UNION ALL SELECT substr(text, 2) FROM rest WHERE length(text) > 1)
        SELECT substr(text, 1, 8), new.id FROM rest);
END;

CREATE TRIGGER index_lot_reference AFTER INSERT ON lot_references BEGIN
    INSERT OR IGNORE INTO lot_name_parts SELECT * FROM (
        WITH RECURSIVE rest (text) AS (
            SELECT lower(new.value) UNION ALL SELECT substr(text, 2) FROM rest WHERE length(text) > 1)
        SELECT substr(text, 1, 8), id FROM rest, lots WHERE lots.entry = new.entry);
END;

WITH RECURSIVE rest (text, id) AS (
    SELECT lower(name), id FROM lots
    UNION ALL SELECT substr(text, 2), id FROM rest WHERE length(text) > 1)
INSERT OR IGNORE INTO lot_name_parts SELECT substr(text, 1, 8), id FROM rest ORDER BY 1, 2;

CREATE INDEX lots_by_supplier ON lots (supplier);
CREATE INDEX lots_by_source ON lots (source_id) WHERE source_id IS NOT NULL;
