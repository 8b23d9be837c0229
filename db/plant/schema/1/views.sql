-- The last five views are for dashboards, and the others serve them. They state the rules of
-- db/chain/order.h and db/lots/shared.h a second time.

-- The closing that stands: a rejection, and otherwise the first.
CREATE VIEW oledqc.standing_closings AS
SELECT c.lot_id, c.origin, c.position, c.order_us, c.time_us, c.detail, c.station,
    c.closing_basis_origin, c.closing_basis_length
FROM oledqc.records c
WHERE c.record = 'lot_events' AND c.kind = 'closed' AND NOT EXISTS (
    SELECT FROM oledqc.records o
    WHERE o.record = 'lot_events' AND o.kind = 'closed' AND o.lot_id = c.lot_id
        AND (o.detail <> 'rejected', o.order_us, o.time_us, o.origin, o.position)
            < (c.detail <> 'rejected', c.order_us, c.time_us, c.origin, c.position));

-- Whether a record came before its lot's closing, if there is one. A closing of 0.1.0 has no
-- `order_us` and no basis, so the clock decides.
CREATE FUNCTION oledqc.is_timely(origin text, place bigint, made timestamptz,
    closing oledqc.standing_closings) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE
    WHEN (closing).origin IS NULL THEN true
    WHEN origin = ANY ((closing).closing_basis_origin) THEN place
        <= (closing).closing_basis_length[array_position((closing).closing_basis_origin, origin)]
    WHEN origin = (closing).origin THEN place < (closing).position
    ELSE (closing).order_us = 0 AND made <= (closing).time_us
END;

-- Tests and cosmetic checks. One that `counts` is a pass or a fail that is in its lot's totals.
CREATE VIEW oledqc.results AS
SELECT r.*, l.name AS lot, nullif(l.supplier, '') AS lot_supplier, v.voided,
    CASE WHEN v.voided THEN 'void' ELSE r.verdict END AS standing_verdict,
    r.late OR NOT oledqc.is_timely(r.origin, r.position, r.time_us, c) AS is_late,
    r.verdict IN ('pass', 'fail') AND NOT r.late AND NOT v.in_time
        AND oledqc.is_timely(r.origin, r.position, r.time_us, c) AS counts
FROM oledqc.records r
LEFT JOIN oledqc.records l ON l.record = 'lots' AND l.id = r.lot_id
LEFT JOIN oledqc.standing_closings c ON c.lot_id = r.lot_id
CROSS JOIN LATERAL (SELECT
    EXISTS (SELECT FROM oledqc.records v WHERE v.record = 'voids' AND v.result_id = r.id) AS voided,
    EXISTS (SELECT FROM oledqc.records v WHERE v.record = 'voids' AND v.result_id = r.id
        AND NOT v.late AND oledqc.is_timely(v.origin, v.position, v.time_us, c)) AS in_time) v
WHERE r.record = 'results';

-- Each unit of a lot once, by the results that count.
CREATE VIEW oledqc.unit_standings AS
SELECT lot_id, serial,
    (array_agg(verdict ORDER BY order_us, origin, position) FILTER (WHERE kind = 'test'))[1]
        AS first_test,
    (array_agg(verdict ORDER BY order_us DESC, origin DESC, position DESC)
        FILTER (WHERE kind = 'test'))[1] AS last_test,
    (array_agg(verdict ORDER BY order_us, origin, position) FILTER (WHERE kind = 'cosmetic'))[1]
        AS first_look
FROM oledqc.results WHERE counts GROUP BY lot_id, serial;

CREATE VIEW oledqc.lot_states AS
SELECT l.id, l.name, l.history, l.order_us, c.order_us AS closed_us, v.verdicts, v.begun_us,
    CASE WHEN c.detail IS NOT NULL THEN c.detail
        WHEN EXISTS (SELECT FROM oledqc.records e WHERE e.record = 'lot_events'
            AND e.lot_id = l.id AND e.kind = 'cancelled') AND v.verdicts = 0 THEN 'cancelled'
        ELSE 'open' END AS state
FROM oledqc.records l
LEFT JOIN oledqc.standing_closings c ON c.lot_id = l.id
CROSS JOIN LATERAL (SELECT count(*) AS verdicts, min(order_us) AS begun_us FROM oledqc.records r
    WHERE r.record = 'results' AND r.lot_id = l.id AND r.verdict IN ('pass', 'fail')
        AND NOT r.late) v
WHERE l.record = 'lots';

-- It steps from one station to the next in the index, and so does not read every contact.
CREATE VIEW oledqc.last_contacts AS
WITH RECURSIVE known (key) AS (
    SELECT min(key) FROM oledqc.contacts
    UNION ALL SELECT (SELECT min(key) FROM oledqc.contacts WHERE key > known.key)
    FROM known WHERE key IS NOT NULL)
SELECT latest.* FROM known, LATERAL (
    SELECT * FROM oledqc.contacts WHERE key = known.key ORDER BY number DESC LIMIT 1) latest;

CREATE VIEW oledqc.units AS
SELECT r.serial, r.lot, r.station, r.standing_verdict AS verdict, r.simulated, r.time_us AS time,
    r.module, r.lot_supplier AS supplier, r.socket, r.operator, r.counts,
    r.counts AND NOT EXISTS (SELECT FROM oledqc.results o WHERE o.serial = r.serial
        AND o.lot_id IS NOT DISTINCT FROM r.lot_id AND o.simulated = r.simulated
        AND o.kind = 'test' AND o.counts
        AND (o.order_us, o.origin, o.position) < (r.order_us, r.origin, r.position)) AS is_first,
    r.counts AND NOT EXISTS (SELECT FROM oledqc.results o WHERE o.serial = r.serial
        AND o.lot_id IS NOT DISTINCT FROM r.lot_id AND o.simulated = r.simulated
        AND o.kind = 'test' AND o.counts
        AND (o.order_us, o.origin, o.position) > (r.order_us, r.origin, r.position)) AS is_last,
    (SELECT min(o.verdict) FROM oledqc.results o WHERE o.serial = r.serial
        AND o.lot_id = r.lot_id AND o.kind = 'cosmetic' AND o.counts) AS cosmetic,
    r.is_late AS late, r.verdict AS recorded_verdict, r.cause, r.marginal, r.visual_only,
    coalesce('not_run' = ANY (r.measurements_result), false) AND NOT r.visual_only
        AS checked_in_part,
    coalesce(r.unreviewed, false) AS unreviewed, r.deviation, r.offline IS NOT NULL AS offline,
    r.bench_ms, r.id, r.lot_id
FROM oledqc.results r WHERE r.kind = 'test';

CREATE VIEW oledqc.measurements AS
SELECT r.serial, r.lot, r.station, m.name, m.value, m.unit, m.min, m.max, m.result, r.simulated,
    r.time_us AS time, r.module, r.socket, r.standing_verdict AS verdict, r.counts,
    r.id AS result_id, r.lot_id
FROM oledqc.results r, unnest(r.measurements_name, r.measurements_value, r.measurements_unit,
    r.measurements_min, r.measurements_max, r.measurements_result)
    AS m (name, value, unit, min, max, result);

CREATE VIEW oledqc.defects AS
SELECT r.serial, r.lot, r.station, d.class, d.severity, d.x, d.y, d.detail, r.kind AS found_by,
    r.simulated, r.time_us AS time, r.module, r.lot_supplier AS supplier,
    r.standing_verdict AS verdict, r.counts, r.id AS result_id, r.lot_id
FROM oledqc.results r, unnest(r.defects_class, r.defects_severity, r.defects_x, r.defects_y,
    r.defects_detail) AS d (class, severity, x, y, detail)
WHERE r.defects_class IS NOT NULL;

CREATE VIEW oledqc.lots AS
SELECT l.name AS lot, l.module, nullif(l.supplier, '') AS supplier, l.size, l.mode,
    s.state, d.detail AS decision, d.reason AS decision_reason, l.simulated, l.station,
    l.time_us AS opened, c.time_us AS closed,
    (SELECT count(*) FROM oledqc.records e WHERE e.record = 'lot_events' AND e.lot_id = l.id
        AND e.kind = 'closed') AS closings,
    p.lot_plans_severity[1] AS major_severity, p.lot_plans_severity[2] AS minor_severity,
    p.lot_plans_sample_size[1] AS major_sample_size,
    p.lot_plans_sample_size[2] AS minor_sample_size,
    t.units, t.first_passes, t.final_passes, t.cosmetic_units, t.cosmetic_failures,
    (SELECT count(DISTINCT serial) FROM oledqc.results r WHERE r.lot_id = l.id
        AND r.standing_verdict = 'fail' AND r.is_late AND (r.drawn OR EXISTS (
            SELECT FROM oledqc.records m WHERE m.record = 'documents' AND m.kind = 'drawn_failure'
                AND m.subject = 'drawn_failure ' || r.id))) AS late_failures,
    EXISTS (SELECT FROM oledqc.results r WHERE r.lot_id = l.id AND r.offline IS NOT NULL
        AND r.verdict IN ('pass', 'fail') AND NOT r.is_late) AS offline,
    l.lot_references_value[array_position(l.lot_references_kind, 'order')] AS purchase_order,
    split_part(l.history, E'\t', 4) AS supplier_key, l.id, l.resubmits_id,
    CASE WHEN l.order_us > 0 AND s.state <> 'cancelled' AND EXISTS (SELECT FROM oledqc.records o
        WHERE o.record = 'lots' AND o.name = l.name AND o.id <> l.id)
    THEN nullif((SELECT o.id FROM oledqc.lot_states o
        WHERE o.name = l.name AND o.history = l.history AND o.order_us > 0
            AND o.state <> 'cancelled'
        ORDER BY o.state <> 'rejected', o.state <> 'accepted', coalesce(o.closed_us, -o.verdicts),
            o.order_us LIMIT 1), l.id) END AS duplicate_of
FROM oledqc.records l
JOIN oledqc.lot_states s ON s.id = l.id
LEFT JOIN oledqc.standing_closings c ON c.lot_id = l.id
LEFT JOIN LATERAL (SELECT detail, reason FROM oledqc.records e
    WHERE e.record = 'lot_events' AND e.lot_id = l.id AND e.kind = 'decided'
    ORDER BY order_us DESC, origin DESC, position DESC LIMIT 1) d ON true
LEFT JOIN LATERAL (SELECT lot_plans_severity, lot_plans_sample_size FROM oledqc.records e
    WHERE e.record = 'lot_events' AND e.lot_id = l.id AND e.kind = 'planned'
        AND oledqc.is_timely(e.origin, e.position, e.time_us, c)
    -- The plan at its first verdict holds.
    ORDER BY coalesce(order_us <= s.begun_us AND 'discontinued' <> ALL (lot_plans_severity), false)
        DESC, order_us DESC, origin DESC, position DESC LIMIT 1) p ON true
LEFT JOIN LATERAL (SELECT count(first_test) AS units,
    count(*) FILTER (WHERE first_test = 'pass') AS first_passes,
    count(*) FILTER (WHERE last_test = 'pass') AS final_passes,
    count(first_look) AS cosmetic_units,
    count(*) FILTER (WHERE first_look = 'fail' AND first_test IS DISTINCT FROM 'fail')
        AS cosmetic_failures
    FROM oledqc.unit_standings WHERE lot_id = l.id) t ON true
WHERE l.record = 'lots';

CREATE VIEW oledqc.suppliers AS
SELECT (array_agg(supplier ORDER BY opened DESC))[1] AS supplier, module, simulated,
    count(*) AS lots,
    count(*) FILTER (WHERE state = 'accepted') AS accepted,
    count(*) FILTER (WHERE state = 'rejected') AS rejected,
    sum(size)::bigint AS delivered, sum(units)::bigint AS units,
    sum(units - first_passes)::bigint AS failed, sum(late_failures)::bigint AS late_failures,
    sum(cosmetic_failures)::bigint AS cosmetic_failures,
    (array_agg(major_severity ORDER BY opened DESC))[1] AS last_major_severity,
    (array_agg(minor_severity ORDER BY opened DESC))[1] AS last_minor_severity,
    max(opened) AS last_opened
FROM oledqc.lots
WHERE mode = 'incoming' AND supplier IS NOT NULL AND state <> 'cancelled' AND resubmits_id IS NULL
    AND duplicate_of IS NULL
GROUP BY supplier_key, module, simulated;
