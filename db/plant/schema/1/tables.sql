CREATE TABLE oledqc.versions (version bigint PRIMARY KEY, made timestamptz NOT NULL DEFAULT now());

-- One row for each record. Stations read only `bytes`, which `hash` covers. The columns from `kind`
-- on are copied out of those for the views, as db/plant/hub_row.c lists them.
CREATE TABLE oledqc.records (
    received timestamptz NOT NULL DEFAULT now(),
    origin text COLLATE "C" NOT NULL,
    position bigint NOT NULL,
    previous bytea NOT NULL,
    hash bytea NOT NULL,
    simulated boolean NOT NULL,
    record text NOT NULL,           -- its table in a station's database
    id text COLLATE "C" NOT NULL,
    subject text NOT NULL,
    order_us bigint NOT NULL,
    summary_size bigint NOT NULL,   -- how many of the bytes come before its parts
    kind text,
    station text,
    who text,
    operator text,
    time_us timestamptz,
    lot_id text COLLATE "C",
    result_id text COLLATE "C",
    resubmits_id text COLLATE "C",
    late boolean,
    serial text COLLATE "C",
    module text,
    verdict text,
    cause text,
    socket bigint,
    bench_ms float8,
    visual_only boolean,
    marginal boolean,
    unreviewed boolean,
    deviation text,
    offline text,
    drawn boolean,
    name text,
    supplier text,
    history text,
    size bigint,
    mode text,
    detail text,
    reason text,
    measurements_name text[],
    measurements_unit text[],
    measurements_value float8[],
    measurements_min float8[],
    measurements_max float8[],
    measurements_result text[],
    defects_class text[],
    defects_severity text[],
    defects_x bigint[],
    defects_y bigint[],
    defects_detail text[],
    lot_plans_severity text[],
    lot_plans_sample_size bigint[],
    lot_references_kind text[],
    lot_references_value text[],
    closing_basis_origin text[],
    closing_basis_length bigint[],
    bytes bytea NOT NULL,
    PRIMARY KEY (origin, position)
) WITH (toast_tuple_target = 4080);
CREATE INDEX real_records ON oledqc.records (origin, position) WHERE NOT simulated;
CREATE INDEX results_by_lot ON oledqc.records (lot_id) WHERE record = 'results';
CREATE INDEX results_by_serial ON oledqc.records (serial) WHERE record = 'results';
CREATE INDEX results_by_time ON oledqc.records (time_us) WHERE record = 'results';
CREATE INDEX lots_by_id ON oledqc.records (id) WHERE record = 'lots';
CREATE INDEX lots_by_name ON oledqc.records (name) WHERE record = 'lots';
CREATE INDEX events_by_lot ON oledqc.records (lot_id, kind) WHERE record = 'lot_events';
CREATE INDEX voids_by_result ON oledqc.records (result_id) WHERE record = 'voids';
CREATE INDEX drawn_failures ON oledqc.records (subject)
    WHERE record = 'documents' AND kind = 'drawn_failure';

DO $$ BEGIN
    ALTER TABLE oledqc.records ALTER bytes SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN
    NULL; -- this server was built without it
END $$;

-- Profiles and sequences, once each, under their SHA-256.
CREATE TABLE oledqc.texts (hash bytea PRIMARY KEY, text bytea NOT NULL);

-- What a station said of itself at a sync. They are no records: the owner may delete old ones.
CREATE TABLE oledqc.contacts (
    key text COLLATE "C" NOT NULL,
    time timestamptz NOT NULL DEFAULT now(),
    number bigint GENERATED ALWAYS AS IDENTITY,
    name text NOT NULL,
    software text NOT NULL,
    simulated boolean NOT NULL,
    blocks text NOT NULL,
    mes_waiting bigint NOT NULL,
    mes_parked bigint NOT NULL,
    PRIMARY KEY (key, number)
);
