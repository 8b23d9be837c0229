#include "db/chain/chain.h"
#include "db/results/result_rows.h"
#include <math.h>

static gboolean write_measurements(QcDb *db, gint64 entry, const GArray *measurements,
                                   GError **error)
{
    for (guint i = 0; i < measurements->len; i++) {
        const QcMeasurement *m = &g_array_index(measurements, QcMeasurement, i);
        if (!qc_db_insert(
                db, error, "measurements",
                "entry, position, name, step, unit, value, min, max, result, marginal, typed",
                entry, i, m->name, m->step, m->unit, m->value, m->min, m->max,
                qc_outcome_name(m->result), !!m->marginal, !!m->typed))
            return FALSE;
    }
    return TRUE;
}

static gboolean write_defects(QcDb *db, gint64 entry, const GArray *defects, GError **error)
{
    for (guint i = 0; i < defects->len; i++) {
        const QcDefect *defect = &g_array_index(defects, QcDefect, i);
        if (!qc_db_run(db, error,
                       "INSERT INTO defects (entry, position, class, severity, x, y, detail, "
                       "detail_phrase, contrast) "
                       "VALUES (?, ?, ?, ?, nullif(?, -1), nullif(?, -1), ?, ?, ?)",
                       entry, i, defect->kind_name, qc_grade_names[defect->severity], defect->x,
                       defect->y, defect->detail, defect->detail_phrase, defect->contrast))
            return FALSE;
    }
    return TRUE;
}

static gboolean write_steps(QcDb *db, gint64 entry, const GArray *steps, GError **error)
{
    for (guint i = 0; i < steps->len; i++) {
        const QcStepRecord *step = &g_array_index(steps, QcStepRecord, i);
        if (!qc_db_insert(db, error, "steps",
                          "entry, position, name, result, start_ms, duration_ms, note, note_phrase",
                          entry, i, step->name, qc_outcome_name(step->result), step->start_ms,
                          step->duration_ms, step->note, step->note_phrase))
            return FALSE;
    }
    return TRUE;
}

static gboolean write_attachments(QcDb *db, gint64 entry, const GArray *attachments, GError **error)
{
    for (guint i = 0; i < attachments->len; i++) {
        const QcAttachment *attachment = &g_array_index(attachments, QcAttachment, i);
        if (!qc_db_insert(db, error, "attachments", "entry, position, name, media_type, bytes",
                          entry, i, attachment->name, attachment->media_type, attachment->bytes))
            return FALSE;
    }
    return TRUE;
}

/* NULL unless it is set. */
static double flag(gboolean set)
{
    return set ? 1 : NAN;
}

static gboolean write_head(QcDb *db, gint64 entry, const QcStoredRecord *result, GError **error)
{
    const QcRecord *r = result->record;
    g_autoptr(GBytes) profile_hash = NULL;
    g_autoptr(GBytes) sequence_hash = NULL;
    return qc_db_store_text(db, r->profile_text, &profile_hash, error) &&
           qc_db_store_text(db, r->sequence_text, &sequence_hash, error) &&
           qc_db_insert(
               db, error, "results",
               "deviation, offline, unreviewed, drawn, "
               "entry, id, kind, lot_id, late, serial, module, verdict, simulated, visual_only, "
               "marginal, station, socket, operator, time_us, utc_offset_s, software, bus, supply, "
               "sequence, profile_hash, sequence_hash, cause, message, calibration, bench_ms, "
               "room_celsius, room_humidity_percent, room_out_of_range, findings, "
               "message_phrase, calibration_phrase",
               r->deviation, r->offline, flag(r->unreviewed), flag(result->drawn), entry, r->id,
               qc_result_kind_names[result->kind], result->lot_id, !!result->late, r->serial,
               r->module, qc_verdict_name(r->verdict), !!r->simulated, !!r->visual_only,
               !!r->marginal, r->station, r->socket, r->operator_name, r->time_us, r->utc_offset_s,
               r->software, r->bus, r->supply, r->sequence, profile_hash, sequence_hash, r->cause,
               r->message, r->calibration, r->bench_ms, r->room_celsius, r->room_humidity_percent,
               !!r->room_out_of_range, result->findings, r->message_phrase, r->calibration_phrase);
}

gboolean qc_result_rows_write(QcDb *db, gint64 entry, const QcStoredRecord *result, GError **error)
{
    const QcRecord *record = result->record;
    return write_head(db, entry, result, error) &&
           write_measurements(db, entry, record->measurements, error) &&
           write_defects(db, entry, record->defects, error) &&
           write_steps(db, entry, record->steps, error) &&
           write_attachments(db, entry, record->attachments, error);
}
