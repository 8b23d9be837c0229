-- A test or a cosmetic check of one unit. Times are microseconds since 1970 in UTC; values are in
-- SI units.
CREATE TABLE results (
    entry INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,             -- test, cosmetic
    lot_id TEXT,
    late INTEGER NOT NULL,          -- stored when its lot no longer took results: never counted
    serial TEXT NOT NULL,
    module TEXT NOT NULL,
    verdict TEXT NOT NULL,          -- pass, fail, error, aborted
    simulated INTEGER NOT NULL,
    visual_only INTEGER NOT NULL,
    marginal INTEGER NOT NULL,
    station TEXT NOT NULL,
    socket INTEGER NOT NULL,
    operator TEXT NOT NULL,
    time_us INTEGER NOT NULL,
    utc_offset_s INTEGER NOT NULL,
    software TEXT,
    bus TEXT,
    supply TEXT,
    sequence TEXT,
    profile_hash BLOB,
    sequence_hash BLOB,
    cause TEXT,
    message TEXT,
    calibration TEXT,
    bench_ms REAL,
    room_celsius REAL,
    room_humidity_percent REAL,
    room_out_of_range INTEGER NOT NULL,
    findings TEXT                   -- cosmetic: all that was entered, allowed or not
) STRICT;
CREATE INDEX results_by_lot ON results (lot_id);
CREATE INDEX cosmetic_checks_by_lot ON results (lot_id) WHERE kind = 'cosmetic';
CREATE INDEX results_by_serial ON results (serial, lot_id);
CREATE INDEX results_by_time ON results (time_us);
CREATE INDEX results_by_socket ON results (station, socket, time_us) WHERE kind = 'test';

CREATE TABLE measurements (
    entry INTEGER NOT NULL,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    step TEXT,
    unit TEXT,
    value REAL,
    min REAL,
    max REAL,
    result TEXT NOT NULL,           -- pass, fail, recorded, not_run
    marginal INTEGER NOT NULL,
    typed INTEGER NOT NULL,
    PRIMARY KEY (entry, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE defects (
    entry INTEGER NOT NULL,
    position INTEGER NOT NULL,
    class TEXT NOT NULL,
    severity TEXT NOT NULL,         -- major, minor
    x INTEGER,
    y INTEGER,
    detail TEXT,
    PRIMARY KEY (entry, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE steps (
    entry INTEGER NOT NULL,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    result TEXT NOT NULL,
    start_ms REAL,
    duration_ms REAL,
    note TEXT,
    PRIMARY KEY (entry, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE attachments (
    entry INTEGER NOT NULL,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    media_type TEXT,
    bytes BLOB NOT NULL,
    UNIQUE (entry, position)
) STRICT;

CREATE TABLE voids (
    entry INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    result_id TEXT NOT NULL,
    late INTEGER NOT NULL,          -- made after the lot was closed: its counts stay as they were
    reason TEXT NOT NULL,
    station TEXT NOT NULL,
    who TEXT NOT NULL,
    time_us INTEGER NOT NULL,
    utc_offset_s INTEGER NOT NULL
) STRICT;
CREATE INDEX voids_by_result ON voids (result_id);

-- The verdicts that count. A unit's first verdict is its lowest `entry` here, for each kind.
CREATE VIEW standing_results AS
SELECT * FROM results
WHERE verdict IN ('pass', 'fail') AND NOT late
    AND NOT EXISTS (SELECT 1 FROM voids WHERE result_id = results.id AND NOT voids.late);

-- The last number given to a unit without a serial. Local to this file.
CREATE TABLE serial_counters (prefix TEXT PRIMARY KEY, last INTEGER NOT NULL) STRICT;
