#include "db/chain/chain.h"
#include "db/lots/tally.h"
#include "db/results/result_rows.h"

/* A word that is not known reads as the zero value, which never passes. */
static QcOutcome read_outcome(QcStatement *row, int column)
{
    QcOutcome result = QC_OUTCOME_NOT_RUN;
    return qc_outcome_parse(qc_statement_text(row, column), &result) ? result : QC_OUTCOME_NOT_RUN;
}

static gboolean read_measurements(QcDb *db, gint64 entry, QcRecord *record, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    "SELECT name, step, unit, value, min, max, result, marginal, typed "
                    "FROM measurements WHERE entry = ? ORDER BY position",
                    entry);
    while (qc_statement_next(rows)) {
        QcMeasurement measurement = { .name = qc_statement_dup(rows, 0),
                                      .step = qc_statement_dup(rows, 1),
                                      .unit = qc_statement_dup(rows, 2),
                                      .value = qc_statement_double(rows, 3),
                                      .min = qc_statement_double(rows, 4),
                                      .max = qc_statement_double(rows, 5),
                                      .result = read_outcome(rows, 6),
                                      .marginal = qc_statement_int(rows, 7) != 0,
                                      .typed = qc_statement_int(rows, 8) != 0 };
        g_array_append_val(record->measurements, measurement);
    }
    return qc_statement_check(rows, error);
}

static gboolean read_defects(QcDb *db, gint64 entry, QcRecord *record, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    "SELECT class, coalesce(x, -1), coalesce(y, -1), detail, severity, "
                    "detail_phrase, contrast "
                    "FROM defects WHERE entry = ? ORDER BY position",
                    entry);
    while (qc_statement_next(rows)) {
        QcDefect *defect = qc_defects_add(
            record->defects, qc_statement_text(rows, 0), (int)qc_statement_int(rows, 1),
            (int)qc_statement_int(rows, 2), qc_statement_text(rows, 3));
        defect->severity = qc_statement_word(rows, 4, qc_grade_names);
        defect->detail_phrase = qc_statement_dup(rows, 5);
        defect->contrast = qc_statement_double(rows, 6);
    }
    return qc_statement_check(rows, error);
}

static gboolean read_steps(QcDb *db, gint64 entry, QcRecord *record, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(db,
                                              "SELECT name, result, start_ms, duration_ms, note, "
                                              "note_phrase "
                                              "FROM steps WHERE entry = ? ORDER BY position",
                                              entry);
    while (qc_statement_next(rows)) {
        QcStepRecord step = { .name = qc_statement_dup(rows, 0),
                              .result = read_outcome(rows, 1),
                              .start_ms = qc_statement_double(rows, 2),
                              .duration_ms = qc_statement_double(rows, 3),
                              .note = qc_statement_dup(rows, 4),
                              .note_phrase = qc_statement_dup(rows, 5) };
        g_array_append_val(record->steps, step);
    }
    return qc_statement_check(rows, error);
}

static gboolean read_attachments(QcDb *db, gint64 entry, QcRecord *record, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db, "SELECT name, media_type, bytes FROM attachments WHERE entry = ? ORDER BY position",
        entry);
    while (qc_statement_next(rows)) {
        g_autoptr(GBytes) bytes = qc_statement_bytes(rows, 2);
        qc_record_attach(record, qc_statement_text(rows, 0), qc_statement_text(rows, 1), bytes);
    }
    return qc_statement_check(rows, error);
}

static gboolean read_texts(QcDb *db, gint64 entry, QcRecord *record, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT (SELECT text FROM texts WHERE hash = profile_hash), "
        "(SELECT text FROM texts WHERE hash = sequence_hash) FROM results WHERE entry = ?",
        entry);
    if (qc_statement_next(row)) {
        record->profile_text = qc_statement_dup(row, 0);
        record->sequence_text = qc_statement_dup(row, 1);
    }
    return qc_statement_check(row, error);
}

#define RECORD_COLUMNS                                                                             \
    "r.id, deviation, serial, r.module, bus, supply, sequence, r.station, operator, software, "    \
    "offline, cause, "                                                                             \
    "message, calibration, message_phrase, calibration_phrase, "                                   \
    "verdict, socket, r.simulated, unreviewed, visual_only, marginal, r.time_us, "                 \
    "r.utc_offset_s, bench_ms, room_celsius, room_humidity_percent, "                              \
    "room_out_of_range, " QC_HAS_UNJUDGED_LIMITS
#define RECORD_COLUMN_COUNT 29

static QcRecord *read_record(QcStatement *row)
{
    QcRecord *record = qc_record_new();
    char **strings[] = { &record->id,
                         &record->deviation,
                         &record->serial,
                         &record->module,
                         &record->bus,
                         &record->supply,
                         &record->sequence,
                         &record->station,
                         &record->operator_name,
                         &record->software,
                         &record->offline,
                         &record->cause,
                         &record->message,
                         &record->calibration,
                         &record->message_phrase,
                         &record->calibration_phrase };
    int column = 0;
    for (; column < (int)G_N_ELEMENTS(strings); column++) {
        g_free(*strings[column]);
        *strings[column] = qc_statement_dup(row, column);
    }
    if (!qc_verdict_parse(qc_statement_text(row, column++), &record->verdict))
        record->verdict = QC_VERDICT_ERROR;
    record->socket = (guint)qc_statement_int(row, column++);
    record->simulated = qc_statement_int(row, column++) != 0;
    record->unreviewed = qc_statement_int(row, column++) != 0;
    record->visual_only = qc_statement_int(row, column++) != 0;
    record->marginal = qc_statement_int(row, column++) != 0;
    record->time_us = qc_statement_int(row, column++);
    record->utc_offset_s = (int)qc_statement_int(row, column++);
    record->bench_ms = qc_statement_double(row, column++);
    record->room_celsius = qc_statement_double(row, column++);
    record->room_humidity_percent = qc_statement_double(row, column++);
    record->room_out_of_range = qc_statement_int(row, column++) != 0;
    record->unjudged_limits = qc_statement_int(row, column) != 0;
    return record;
}

static gboolean read_head(QcDb *db, QcStoredRecord *result, gboolean with_standing, GError **error)
{
    g_autoptr(QcStatement) row =
        qc_db_query(db,
                    "SELECT " RECORD_COLUMNS ", kind, findings, lot_id, l.name, l.supplier, "
                    "iif(?2, NOT EXISTS (SELECT 1 FROM timely_results WHERE entry = r.entry), 0), "
                    "iif(?2, (SELECT entry FROM standing_results s WHERE s.serial = r.serial AND "
                    "s.lot_id IS r.lot_id "
                    " AND s.kind = r.kind ORDER BY entry LIMIT 1), 0), "
                    "v.id, v.reason, v.station, v.who, v.time_us, v.utc_offset_s FROM results r "
                    "LEFT JOIN lots l ON l.id = lot_id LEFT JOIN voids v ON result_id = r.id "
                    "AND v.id NOT IN (SELECT id FROM held_records) "
                    "WHERE r.entry = ?1 ORDER BY v.entry",
                    result->entry, with_standing);
    if (!qc_statement_next(row))
        return qc_statement_check(row, error) &&
               qc_fail(error, QC_ERROR_STORAGE, "a result has gone; run oledqc verify");
    result->record = read_record(row);
    int column = RECORD_COLUMN_COUNT;
    result->kind = qc_statement_word(row, column++, qc_result_kind_names);
    result->findings = qc_statement_dup(row, column++);
    result->lot_id = qc_statement_dup(row, column++);
    result->lot = qc_statement_dup(row, column++);
    result->supplier = qc_statement_dup(row, column++);
    result->late = qc_statement_int(row, column++) != 0;
    gint64 first_entry = qc_statement_int(row, column++);
    result->first = first_entry == result->entry;
    result->retest = first_entry > 0 && first_entry < result->entry;
    result->void_id = qc_statement_dup(row, column++);
    result->void_reason = qc_statement_dup(row, column++);
    result->voided = qc_statement_stamp(row, column);
    return qc_statement_check(row, error);
}

QcStoredRecord *qc_result_rows_read_brief(QcDb *db, gint64 entry, GError **error)
{
    g_autoptr(QcStoredRecord) result = g_new0(QcStoredRecord, 1);
    result->entry = entry;
    return read_head(db, result, FALSE, error) ? g_steal_pointer(&result) : NULL;
}

QcStoredRecord *qc_result_rows_read(QcDb *db, gint64 entry, QcLoad load, GError **error)
{
    g_autoptr(QcStoredRecord) result = g_new0(QcStoredRecord, 1);
    result->entry = entry;
    if (!read_head(db, result, TRUE, error) || !read_defects(db, entry, result->record, error))
        return NULL;
    QcRecord *record = result->record;
    if (((load & QC_LOAD_MEASUREMENTS) && !read_measurements(db, entry, record, error)) ||
        ((load & QC_LOAD_STEPS) && !read_steps(db, entry, record, error)) ||
        ((load & QC_LOAD_ATTACHMENTS) && !read_attachments(db, entry, record, error)) ||
        ((load & QC_LOAD_TEXTS) && !read_texts(db, entry, record, error)))
        return NULL;
    return g_steal_pointer(&result);
}
