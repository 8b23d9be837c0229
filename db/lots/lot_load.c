#include <glib/gi18n.h>
#include <math.h>

#include "common/text.h"
#include "db/chain/chain.h"
#include "db/lots/lot.h"
#include "db/lots/sample.h"
#include "db/lots/shared.h"
#include "db/lots/tally.h"
#include "db/lots/units.h"

static QcLimit read_range(QcStatement *row, int column)
{
    return (QcLimit){ qc_statement_double(row, column), NAN, qc_statement_double(row, column + 1) };
}

static gboolean load_header(QcDb *db, gint64 entry, QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT name, module, supplier, history, note, size, mode, simulated, delivered, "
        "warranty_months, resubmits_id, (SELECT name FROM lots WHERE id = l.resubmits_id), "
        "source_id, (SELECT name FROM lots WHERE id = l.source_id), seed, stop_after, level, "
        "code_letter, common_letter, min_celsius, max_celsius, min_humidity_percent, "
        "max_humidity_percent, station, who, time_us, utc_offset_s, "
        "(SELECT NOT own FROM links JOIN chains USING (chain) WHERE links.entry = l.entry), "
        "code, corrects_id, site_plan, site_table, id FROM lots l WHERE entry = ?",
        entry);
    if (!qc_statement_next(row))
        return qc_statement_check(row, error) &&
               qc_fail(error, QC_ERROR_STORAGE, "a lot has gone; run oledqc verify");
    lot->name = qc_statement_dup(row, 0);
    lot->module = qc_statement_dup(row, 1);
    lot->supplier = qc_statement_dup(row, 2);
    lot->history = qc_statement_dup(row, 3);
    lot->note = qc_statement_dup(row, 4);
    lot->size = (guint)qc_statement_int(row, 5);
    lot->mode = qc_statement_word(row, 6, qc_lot_mode_names);
    lot->simulated = qc_statement_int(row, 7) != 0;
    lot->delivered = qc_statement_dup(row, 8);
    lot->warranty_months = (guint)qc_statement_int(row, 9);
    lot->resubmits_id = qc_statement_dup(row, 10);
    lot->resubmits = qc_statement_dup(row, 11);
    lot->source_id = qc_statement_dup(row, 12);
    lot->source = qc_statement_dup(row, 13);
    lot->seed = (guint32)qc_statement_int(row, 14);
    lot->stop_after = (guint)qc_statement_int(row, 15);
    g_strlcpy(lot->level, qc_statement_text(row, 16), sizeof lot->level);
    lot->code_letter = qc_statement_text(row, 17)[0];
    lot->common_letter = qc_statement_int(row, 18) != 0;
    lot->allowed_celsius = read_range(row, 19);
    lot->allowed_humidity_percent = read_range(row, 21);
    lot->opened = qc_statement_stamp(row, 23);
    lot->merged = qc_statement_int(row, 27) != 0;
    lot->code = qc_statement_dup(row, 28);
    lot->corrects_id = qc_statement_dup(row, 29);
    lot->site_plan = qc_statement_dup(row, 30);
    lot->site_table = qc_statement_dup(row, 31);
    lot->id = qc_statement_dup(row, 32);
    lot->boxes = qc_lot_boxes_new();
    return qc_statement_check(row, error) &&
           qc_db_references_read(db, entry, lot->references, lot->boxes, error);
}

/* The first of these documents is the pin, and any later one a deviation from it. */
static gboolean load_recipe(QcDb *db, QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT body ->> 'sequence', coalesce(body ->> 'revision', -1), body ->> 'serials', "
        "body ->> 'origin' = 'not_reviewed' FROM documents WHERE kind = 'lot_recipe' "
        "AND subject = ? AND id NOT IN (SELECT id FROM held_records) ORDER BY entry",
        lot->id);
    lot->recipe_revision = -1;
    for (gboolean first = TRUE; qc_statement_next(rows); first = FALSE) {
        g_free(lot->recipe_sequence);
        lot->recipe_sequence = qc_statement_dup(rows, 0);
        if (!first)
            continue;
        lot->recipe_revision = (int)qc_statement_int(rows, 1);
        lot->serials = qc_statement_dup(rows, 2);
        lot->unreviewed = qc_statement_int(rows, 3) != 0;
    }
    return qc_statement_check(rows, error);
}

static gboolean load_plans(QcDb *db, QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT aql, severity, reason, plan_letter, sample_size, accept, reject FROM lot_plans "
        "WHERE entry = " QC_PLAN_IN_FORCE " ORDER BY position",
        lot->id);
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        if (!qc_statement_next(rows))
            return qc_statement_check(rows, error) &&
                   qc_fail(error, QC_ERROR_STORAGE, "lot %s has lost its plan; run oledqc verify",
                           lot->name);
        QcPlan *plan = &lot->classes[i].plan;
        g_strlcpy(plan->aql, qc_statement_text(rows, 0), sizeof plan->aql);
        plan->severity = qc_statement_word(rows, 1, qc_severity_names);
        lot->classes[i].reason = qc_statement_dup(rows, 2);
        plan->letter = qc_statement_text(rows, 3)[0];
        plan->sample_size = (guint)qc_statement_int(rows, 4);
        plan->accept = (guint)qc_statement_int(rows, 5);
        plan->reject = (guint)qc_statement_int(rows, 6);
    }
    return qc_statement_check(rows, error);
}

static gboolean load_tally(QcDb *db, QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT units, first_passes, final_passes, cosmetic_units, cosmetic_failures, verdicts, "
        "errors, voids, visual_tests, room_flags, min_celsius, max_celsius, min_humidity_percent, "
        "max_humidity_percent, partial_passes, offline_tests FROM lot_tallies WHERE lot_id = ?1",
        lot->id);
    if (!qc_statement_next(row))
        return qc_statement_check(row, error) &&
               qc_fail(error, QC_ERROR_STORAGE, "lot %s has lost its totals; run oledqc verify",
                       lot->name);
    lot->units = (guint)qc_statement_int(row, 0);
    lot->first_passes = (guint)qc_statement_int(row, 1);
    lot->final_passes = (guint)qc_statement_int(row, 2);
    /* These stand for a production lot; a sampled one counts afresh. */
    lot->classes[QC_DEFECT_MAJOR].inspected = lot->units;
    lot->classes[QC_DEFECT_MAJOR].defectives = lot->units - lot->first_passes;
    lot->classes[QC_DEFECT_MINOR].inspected = (guint)qc_statement_int(row, 3);
    lot->classes[QC_DEFECT_MINOR].defectives = (guint)qc_statement_int(row, 4);
    lot->started = qc_statement_int(row, 5) > 0;
    lot->errors = (guint)qc_statement_int(row, 6);
    lot->voids = (guint)qc_statement_int(row, 7);
    lot->visual_only = qc_statement_int(row, 8) > 0;
    lot->room_out_of_range = qc_statement_int(row, 9) > 0;
    lot->room_celsius = read_range(row, 10);
    lot->room_humidity_percent = read_range(row, 12);
    lot->checked_in_part = qc_statement_int(row, 14) > 0;
    lot->offline = qc_statement_int(row, 15) > 0;
    return TRUE;
}

static void widen(QcLimit *range, double value)
{
    range->min = fmin(range->min, value);
    range->max = fmax(range->max, value);
}

static void replace_stamp(QcStamp *stamp, const QcStamp *with)
{
    qc_stamp_clear(stamp);
    *stamp = qc_stamp_copy(with);
}

#define DETAIL_COLUMN 2

static void apply_closing(QcLot *lot, const QcLotEvent *event, QcStatement *row)
{
    lot->state = qc_statement_word(row, DETAIL_COLUMN, qc_lot_state_names);
    lot->paused = lot->stopped = lot->cancelled = FALSE;
    replace_stamp(&lot->closed, &event->stamp);
}

static void apply_decision(QcLot *lot, const QcLotEvent *event, QcStatement *row)
{
    lot->decision = qc_statement_word(row, DETAIL_COLUMN, qc_decision_names);
    g_free(lot->decision_reason);
    lot->decision_reason = g_strdup(event->reason);
    replace_stamp(&lot->decided, &event->stamp);
}

static void apply_event(QcLot *lot, const QcLotEvent *event, QcStatement *row)
{
    switch (event->kind) {
    case QC_LOT_EVENT_PLANNED:
        break;
    case QC_LOT_EVENT_CANCELLED:
        lot->cancelled = !lot->started;
        break;
    case QC_LOT_EVENT_DEVIATED:
        lot->deviation = TRUE;
        break;
    case QC_LOT_EVENT_PAUSED:
        lot->paused = TRUE;
        break;
    case QC_LOT_EVENT_RESUMED:
        lot->paused = lot->stopped = FALSE;
        break;
    case QC_LOT_EVENT_STOPPED:
        lot->stopped = TRUE;
        break;
    case QC_LOT_EVENT_ROOM:
        widen(&lot->room_celsius, event->room_celsius);
        widen(&lot->room_humidity_percent, event->room_humidity_percent);
        lot->room_out_of_range |= event->room_out_of_range;
        break;
    case QC_LOT_EVENT_CLOSED:
        apply_closing(lot, event, row);
        break;
    case QC_LOT_EVENT_DECIDED:
        apply_decision(lot, event, row);
        break;
    }
}

static void free_event(gpointer data)
{
    QcLotEvent *event = data;
    g_free(event->id);
    g_free(event->detail);
    g_free(event->reason);
    qc_stamp_clear(&event->stamp);
    g_free(event);
}

static gboolean load_events(QcDb *db, QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT id, kind, detail, reason, room_celsius, room_humidity_percent, room_out_of_range, "
        "station, who, time_us, utc_offset_s FROM lot_events e WHERE lot_id = ? AND iif(kind = "
        "'decided', "
        "id NOT IN (SELECT id FROM held_records), "
        "EXISTS (SELECT 1 FROM timely_lot_events WHERE entry = e.entry)) ORDER BY entry",
        lot->id);
    lot->events = g_ptr_array_new_with_free_func(free_event);
    while (qc_statement_next(rows)) {
        QcLotEvent *event = g_new(QcLotEvent, 1);
        *event = (QcLotEvent){ .id = qc_statement_dup(rows, 0),
                               .kind = qc_statement_word(rows, 1, qc_lot_event_names),
                               .detail = qc_statement_dup(rows, DETAIL_COLUMN),
                               .reason = qc_statement_dup(rows, 3),
                               .room_celsius = qc_statement_double(rows, 4),
                               .room_humidity_percent = qc_statement_double(rows, 5),
                               .room_out_of_range = qc_statement_int(rows, 6) != 0,
                               .stamp = qc_statement_stamp(rows, 7) };
        g_ptr_array_add(lot->events, event);
        apply_event(lot, event, rows);
    }
    return qc_statement_check(rows, error);
}

/* 0 after a failure. */
static gint64 find_entry(QcDb *db, const char *name_or_id, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(name_or_id, -1);
    g_autofree char *name = qc_text_trim(valid);
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT lots.id, lots.id = ?1 OR own AS preferred, station, lots.entry FROM lots "
        "LEFT JOIN links USING (entry) LEFT JOIN chains USING (chain) "
        "WHERE (lots.id = ?1 OR name = ?1 AND NOT EXISTS (SELECT 1 FROM cancelled_lots "
        "c WHERE c.id = lots.id) AND lots.id NOT IN (SELECT id FROM duplicate_lots)) "
        "AND " QC_HAS_ARRIVED("lots") " ORDER BY lots.id = ?1 DESC, preferred DESC, entry",
        name);
    g_autoptr(GString) choices = g_string_new(NULL);
    gint64 entry = 0;
    guint count = 0;
    while (qc_statement_next(rows)) {
        if (qc_statement_int(rows, 1))
            return qc_statement_int(rows, 3);
        if (count++ == 0)
            entry = qc_statement_int(rows, 3);
        g_string_append_printf(choices, "\n  %s (%s)", qc_statement_text(rows, 0),
                               qc_statement_text(rows, 2));
    }
    if (!qc_statement_check(rows, error))
        return 0;
    if (count == 1)
        return entry;
    g_autofree char *excerpt = qc_text_excerpt(name);
    if (count == 0)
        qc_fail(error, QC_ERROR_NOT_FOUND, _("there is no lot \"%s\""), excerpt);
    else
        qc_fail(error, QC_ERROR_INPUT, _("several stations have a lot \"%s\"; give its id:%s"),
                excerpt, choices->str);
    return 0;
}

QcLot *qc_db_lot_at(QcDb *db, gint64 entry, GError **error)
{
    g_autoptr(QcLot) lot = g_new0(QcLot, 1);
    if (!load_header(db, entry, lot, error) || !qc_shared_load(db, lot, error) ||
        !load_plans(db, lot, error) || !load_tally(db, lot, error) ||
        !load_events(db, lot, error) || !load_recipe(db, lot, error) ||
        !qc_units_load(db, lot, error) ||
        (lot->mode != QC_MODE_PRODUCTION && !qc_sample_count(db, lot, error)))
        return NULL;
    return g_steal_pointer(&lot);
}

QcLot *qc_db_lot_load(QcDb *db, const char *name_or_id, GError **error)
{
    g_autoptr(QcTransaction) view = qc_db_begin_read(db, error);
    gint64 entry = view ? find_entry(db, name_or_id, error) : 0;
    return entry ? qc_db_lot_at(db, entry, error) : NULL;
}

gboolean qc_db_lot_load_if_here(QcDb *db, const char *id, QcLot **lot, GError **error)
{
    g_autoptr(GError) failure = NULL;
    *lot = qc_db_lot_load(db, id, &failure);
    if (*lot || g_error_matches(failure, QC_ERROR, QC_ERROR_NOT_FOUND))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

char *qc_db_lot_profile_text(QcDb *db, const QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db, "SELECT text FROM lots JOIN texts ON hash = profile_hash WHERE id = ?", lot->id);
    if (qc_statement_next(row))
        return qc_statement_dup(row, 0);
    if (qc_statement_check(row, error))
        qc_fail(error, QC_ERROR_STORAGE, "lot %s has lost its profile; run oledqc verify",
                lot->name);
    return NULL;
}
