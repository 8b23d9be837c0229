-- The two tables only save time: a part of a name is found without reading every lot.
DROP TRIGGER index_lot_name;
DROP TRIGGER index_lot_reference;
DROP TABLE lot_name_parts;

-- Up to 32 characters from each place in each lot's name and references.
CREATE TABLE lot_name_parts (
    part TEXT NOT NULL,
    entry INTEGER NOT NULL,         -- of the lot
    PRIMARY KEY (part, entry)
) STRICT, WITHOUT ROWID;

CREATE TABLE lot_suppliers (name TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

WITH RECURSIVE rest (text, entry) AS (
    SELECT lower(name), entry FROM lots UNION ALL SELECT lower(value), entry FROM lot_references
    UNION ALL SELECT substr(text, 2), entry FROM rest WHERE length(text) > 1)
INSERT OR IGNORE INTO lot_name_parts SELECT substr(text, 1, 32), entry FROM rest ORDER BY 1, 2;
INSERT INTO lot_suppliers SELECT DISTINCT supplier FROM lots;

CREATE TRIGGER index_lot AFTER INSERT ON lots BEGIN
    INSERT OR IGNORE INTO lot_name_parts SELECT * FROM (
        WITH RECURSIVE rest (text) AS (
            SELECT lower(new.name) UNION ALL SELECT substr(text, 2) FROM rest WHERE length(text) > 1)
        SELECT substr(text, 1, 32), new.entry FROM rest);
    INSERT OR IGNORE INTO lot_suppliers VALUES (new.supplier);
END;

CREATE TRIGGER index_lot_reference AFTER INSERT ON lot_references BEGIN
    INSERT OR IGNORE INTO lot_name_parts SELECT * FROM (
        WITH RECURSIVE rest (text) AS (
            SELECT lower(new.value) UNION ALL SELECT substr(text, 2) FROM rest WHERE length(text) > 1)
        SELECT substr(text, 1, 32), new.entry FROM rest);
END;

CREATE INDEX lot_name_parts_by_lot ON lot_name_parts (entry);
CREATE TRIGGER index_moved_lot AFTER UPDATE OF entry ON lots BEGIN
    UPDATE lot_name_parts SET entry = new.entry WHERE entry = old.entry;
END;

CREATE INDEX lots_by_time ON lots (time_us);
CREATE INDEX open_lots ON lot_tallies (lot_id) WHERE state = 'open';
