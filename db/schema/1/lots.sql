CREATE TABLE lots (
    entry INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,             -- unique but for merges
    module TEXT NOT NULL,
    supplier TEXT NOT NULL,         -- '' if none was given
    history TEXT NOT NULL,          -- whose switching history it follows
    size INTEGER NOT NULL,
    mode TEXT NOT NULL,             -- incoming, production, outgoing
    simulated INTEGER NOT NULL,
    level TEXT NOT NULL,
    code_letter TEXT NOT NULL,
    common_letter INTEGER NOT NULL,
    seed INTEGER NOT NULL,
    stop_after INTEGER NOT NULL,
    delivered TEXT,                 -- YYYY-MM-DD
    warranty_months INTEGER NOT NULL,
    note TEXT,
    resubmits_id TEXT,
    source_id TEXT,                 -- outgoing: the production lot
    profile_hash BLOB NOT NULL,
    min_celsius REAL,
    max_celsius REAL,
    min_humidity_percent REAL,
    max_humidity_percent REAL,
    station TEXT NOT NULL,
    who TEXT NOT NULL,
    time_us INTEGER NOT NULL,
    utc_offset_s INTEGER NOT NULL
) STRICT;
CREATE INDEX lots_by_name ON lots (name);
CREATE INDEX lots_by_history ON lots (history);

CREATE TABLE lot_events (
    entry INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    lot_id TEXT NOT NULL,
    kind TEXT NOT NULL,             -- planned, paused, resumed, stopped, room, closed, decided
    detail TEXT,                    -- the verdict, the decision, or what was resumed
    reason TEXT,
    room_celsius REAL,
    room_humidity_percent REAL,
    room_out_of_range INTEGER NOT NULL,
    station TEXT NOT NULL,
    who TEXT NOT NULL,
    time_us INTEGER NOT NULL,
    utc_offset_s INTEGER NOT NULL
) STRICT;
CREATE INDEX lot_events_by_lot ON lot_events (lot_id);

-- The plans of a `planned` event. The lot's last such event holds.
CREATE TABLE lot_plans (
    entry INTEGER NOT NULL,
    position INTEGER NOT NULL,      -- 0 Major, 1 Minor
    aql TEXT NOT NULL,
    severity TEXT NOT NULL,
    reason TEXT NOT NULL,
    plan_letter TEXT NOT NULL,
    sample_size INTEGER NOT NULL,
    accept INTEGER NOT NULL,
    reject INTEGER NOT NULL,
    PRIMARY KEY (entry, position)
) STRICT, WITHOUT ROWID;

-- What the switching rules read: each class's outcome of a lot, and supervisors' orders.
CREATE TABLE switching_events (
    entry INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    history TEXT NOT NULL,
    class TEXT NOT NULL,
    order_us INTEGER NOT NULL,      -- the time, but rising within a history whatever the clock did
    kind TEXT NOT NULL,
    severity TEXT NOT NULL,         -- the one in force for that lot or order
    lot TEXT,
    inspected INTEGER NOT NULL,
    defectives INTEGER NOT NULL,
    reason TEXT,
    station TEXT NOT NULL,
    who TEXT NOT NULL,
    time_us INTEGER NOT NULL,
    utc_offset_s INTEGER NOT NULL
) STRICT;
CREATE INDEX switching_events_in_order ON switching_events (history, class, order_us, id);

-- The next two tables only save time. `oledqc verify` works them out afresh and compares.
CREATE TABLE switching_states (
    history TEXT NOT NULL,
    class TEXT NOT NULL,
    severity TEXT NOT NULL,
    reason TEXT NOT NULL,
    accepted_run INTEGER NOT NULL,
    rejections INTEGER NOT NULL,
    last_rejected TEXT NOT NULL,
    PRIMARY KEY (history, class)
) STRICT;

CREATE TABLE lot_tallies (
    lot_id TEXT PRIMARY KEY,
    history TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'open',
    units INTEGER NOT NULL DEFAULT 0,
    first_passes INTEGER NOT NULL DEFAULT 0,
    final_passes INTEGER NOT NULL DEFAULT 0,
    cosmetic_units INTEGER NOT NULL DEFAULT 0,
    cosmetic_failures INTEGER NOT NULL DEFAULT 0,
    verdicts INTEGER NOT NULL DEFAULT 0,
    errors INTEGER NOT NULL DEFAULT 0,
    voids INTEGER NOT NULL DEFAULT 0,
    visual_tests INTEGER NOT NULL DEFAULT 0,
    room_flags INTEGER NOT NULL DEFAULT 0,
    min_celsius REAL,
    max_celsius REAL,
    min_humidity_percent REAL,
    max_humidity_percent REAL
) STRICT, WITHOUT ROWID;
CREATE INDEX lots_waiting ON lot_tallies (history) WHERE state = 'open' AND verdicts = 0;
