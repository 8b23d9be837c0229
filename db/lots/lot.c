#include "db/lots/lot.h"

#include <glib/gi18n.h>
#include <math.h>

#include "common/stored_time.h"

const char *const qc_grade_names[] = { "major", "minor", NULL };
const char *const qc_lot_mode_names[] = { "incoming", "production", "outgoing", NULL };
const char *const qc_lot_state_names[] = { "open", "accepted", "rejected", NULL };
const char *const qc_severity_names[] = { "normal", "tightened", "reduced", "discontinued", NULL };
const char *const qc_decision_names[] = { "none", "return", "sort", "concession", NULL };
const char *const qc_lot_event_names[] = { "planned", "paused",  "resumed",   "stopped",  "room",
                                           "closed",  "decided", "cancelled", "deviated", NULL };

void qc_lot_free(QcLot *lot)
{
    if (!lot)
        return;
    char *strings[] = { lot->id,        lot->name,      lot->module,    lot->supplier,
                        lot->history,   lot->note,      lot->delivered, lot->resubmits_id,
                        lot->resubmits, lot->source_id, lot->source,    lot->decision_reason };
    for (gsize i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
    for (guint i = 0; i < QC_REFERENCE_COUNT; i++)
        g_free(lot->references[i]);
    g_clear_pointer(&lot->boxes, g_array_unref);
    g_free(lot->code);
    g_free(lot->corrects_id);
    g_free(lot->site_plan);
    g_free(lot->site_table);
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        g_free(lot->classes[i].reason);
    qc_stamp_clear(&lot->opened);
    qc_stamp_clear(&lot->closed);
    qc_stamp_clear(&lot->decided);
    g_free(lot->recipe_sequence);
    g_free(lot->serials);
    g_free(lot->duplicate_of);
    g_free(lot->also_opened_at);
    g_clear_pointer(&lot->failed_elsewhere, g_ptr_array_unref);
    g_clear_pointer(&lot->unresolved, g_ptr_array_unref);
    g_clear_pointer(&lot->set_aside, g_ptr_array_unref);
    g_clear_pointer(&lot->events, g_ptr_array_unref);
    g_free(lot);
}

QcCaveats qc_lot_caveats(const QcLot *lot)
{
    QcCaveats caveats = lot->simulated ? QC_CAVEAT_SIMULATED : 0;
    caveats |= lot->visual_only ? QC_CAVEAT_VISUAL_ONLY : 0;
    caveats |= lot->checked_in_part ? QC_CAVEAT_CHECKED_IN_PART : 0;
    caveats |= lot->deviation ? QC_CAVEAT_DEVIATION : 0;
    caveats |= lot->unreviewed ? QC_CAVEAT_NOT_REVIEWED : 0;
    caveats |= lot->offline ? QC_CAVEAT_OFFLINE : 0;
    caveats |= lot->failed_elsewhere && lot->failed_elsewhere->len ? QC_CAVEAT_FAILED_ELSEWHERE : 0;
    return caveats;
}

gboolean qc_lot_is_usable(const QcLot *lot)
{
    return !lot->duplicate_of &&
           (lot->state == QC_LOT_ACCEPTED || lot->decision == QC_DECISION_CONCESSION);
}

guint qc_lot_quantity(const QcLot *lot)
{
    return qc_lot_is_usable(lot) ? lot->released : lot->size;
}

gboolean qc_lot_is_unresolved(const QcLot *lot, const char *serial)
{
    return serial && g_ptr_array_find_with_equal_func(lot->unresolved, serial, g_str_equal, NULL);
}

char *qc_lot_departure_text(const char *departure)
{
    static const char *const titles[][2] = {
        { "profile ", N_("profile") },
        { "sequence ", N_("sequence") },
        { "bus ", N_("bus") },
        { "supply ", N_("supply") },
        { "level ", N_("level") },
        { "sampling ", N_("sampling") },
        { "major_aql ", N_("major AQL") },
        { "minor_aql ", N_("minor AQL") },
        { "settings ", N_("settings") },
        { "recipe ", N_("recipe") },
    };
    const char *digest = g_strrstr(departure, " #");
    g_autofree char *line = digest ? g_strndup(departure, digest - departure) : g_strdup(departure);
    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++) {
        if (!g_str_has_prefix(line, titles[i][0]))
            continue;
        const char *used = line + strlen(titles[i][0]);
        return g_strjoin(" ", _(titles[i][1]), *used ? _(used) : NULL, NULL);
    }
    return g_steal_pointer(&line);
}

double qc_lot_first_pass_yield(const QcLot *lot)
{
    return lot->units ? (double)lot->first_passes / lot->units : NAN;
}

double qc_lot_final_yield(const QcLot *lot)
{
    return lot->units ? (double)lot->final_passes / lot->units : NAN;
}

char *qc_lot_warranty_end(const QcLot *lot)
{
    gint64 start_us = 0;
    if (!qc_time_of_date(lot->delivered, &start_us))
        start_us = lot->opened.time_us + lot->opened.utc_offset_s * G_TIME_SPAN_SECOND;
    g_autoptr(GDateTime) start = g_date_time_new_from_unix_utc(start_us / G_USEC_PER_SEC);
    if (!start || lot->warranty_months == 0)
        return NULL;
    g_autoptr(GDateTime) end = g_date_time_add_months(start, (int)lot->warranty_months);
    return end ? g_date_time_format(end, "%Y-%m-%d") : NULL;
}

static void write_letter(QcJson *json, const char *key, char letter)
{
    qc_json_string(json, key, letter ? (char[]){ letter, '\0' } : NULL);
}

void qc_plan_write_json(const QcPlan *plan, QcJson *json)
{
    gboolean samples = plan->reject > 0;
    qc_json_number(json, "aql", g_ascii_strtod(plan->aql, NULL));
    qc_json_string(json, "severity", qc_severity_names[plan->severity]);
    write_letter(json, "plan_letter", plan->letter);
    qc_json_int(json, "sample_size", plan->sample_size);
    qc_json_number(json, "accept", samples ? (double)plan->accept : NAN);
    qc_json_number(json, "reject", samples ? (double)plan->reject : NAN);
}

static void write_classes(const QcLot *lot, QcJson *json)
{
    qc_json_begin_object(json, "classes");
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        qc_json_begin_object(json, qc_grade_names[i]);
        qc_plan_write_json(&lot->classes[i].plan, json);
        qc_json_string(json, "severity_reason", lot->classes[i].reason);
        qc_json_int(json, "inspected", lot->classes[i].inspected);
        qc_json_int(json, "defectives", lot->classes[i].defectives);
        qc_json_end_object(json);
    }
    qc_json_end_object(json);
}

static void write_stamp(QcJson *json, const char *key, const QcStamp *stamp)
{
    if (!stamp->who) {
        qc_json_null(json, key);
        return;
    }
    qc_json_begin_object(json, key);
    qc_stamp_write_json(stamp, json);
    qc_json_end_object(json);
}

static void write_decision(const QcLot *lot, QcJson *json)
{
    if (lot->decision == QC_DECISION_NONE) {
        qc_json_null(json, "decision");
        return;
    }
    qc_json_begin_object(json, "decision");
    qc_json_string(json, "decision", qc_decision_names[lot->decision]);
    qc_json_string(json, "reason", lot->decision_reason);
    qc_stamp_write_json(&lot->decided, json);
    qc_json_end_object(json);
}

static void write_room(const QcLot *lot, QcJson *json)
{
    qc_json_begin_object(json, "room");
    qc_json_number(json, "min_celsius", lot->room_celsius.min);
    qc_json_number(json, "max_celsius", lot->room_celsius.max);
    qc_json_number(json, "min_humidity_percent", lot->room_humidity_percent.min);
    qc_json_number(json, "max_humidity_percent", lot->room_humidity_percent.max);
    qc_json_bool(json, "out_of_range", lot->room_out_of_range);
    qc_json_end_object(json);
}

static void write_events(const QcLot *lot, QcJson *json)
{
    qc_json_begin_array(json, "events");
    for (guint i = 0; lot->events && i < lot->events->len; i++) {
        const QcLotEvent *event = lot->events->pdata[i];
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "id", event->id);
        qc_json_string(json, "event", qc_lot_event_names[event->kind]);
        qc_json_string(json, "detail", event->detail);
        qc_json_string(json, "reason", event->reason);
        qc_stamp_write_json(&event->stamp, json);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void write_serials(QcJson *json, const char *key, const GPtrArray *serials)
{
    qc_json_begin_array(json, key);
    for (guint i = 0; serials && i < serials->len; i++)
        qc_json_string(json, NULL, serials->pdata[i]);
    qc_json_end_array(json);
}

static void write_recipe(const QcLot *lot, QcJson *json)
{
    qc_json_begin_object(json, "recipe");
    qc_json_number(json, "revision", lot->recipe_revision < 0 ? NAN : (double)lot->recipe_revision);
    qc_json_string(json, "sequence", lot->recipe_sequence);
    qc_json_end_object(json);
}

void qc_lot_write_json(const QcLot *lot, QcJson *json)
{
    g_autofree char *warranty_end = qc_lot_warranty_end(lot);
    qc_json_string(json, "lot", lot->name);
    qc_json_string(json, "id", lot->id);
    qc_json_string(json, "module", lot->module);
    qc_json_string(json, "supplier", lot->supplier);
    qc_json_int(json, "size", lot->size);
    qc_json_string(json, "state", lot->cancelled ? "cancelled" : qc_lot_state_names[lot->state]);
    qc_json_string(json, "mode", qc_lot_mode_names[lot->mode]);
    qc_json_bool(json, "simulated", lot->simulated);
    qc_json_bool(json, "visual_only", lot->visual_only);
    qc_caveats_write_json(qc_lot_caveats(lot), json);
    qc_json_bool(json, "paused", lot->paused);
    qc_json_bool(json, "stopped", lot->stopped);
    qc_json_string(json, "level", lot->level);
    qc_json_string(json, "site_plan", lot->site_plan);
    write_letter(json, "code_letter", lot->code_letter);
    write_classes(lot, json);
    qc_json_int(json, "units", lot->units);
    qc_json_number(json, "first_pass_yield", qc_lot_first_pass_yield(lot));
    qc_json_number(json, "final_yield", qc_lot_final_yield(lot));
    qc_json_int(json, "errors", lot->errors);
    qc_json_int(json, "voids", lot->voids);
    write_serials(json, "unresolved", lot->unresolved);
    write_serials(json, "set_aside", lot->set_aside);
    qc_json_int(json, "released", lot->released);
    write_recipe(lot, json);
    qc_json_int(json, "seed", lot->seed);
    qc_json_string(json, "delivered", lot->delivered);
    qc_json_string(json, "warranty_end", warranty_end);
    qc_json_string(json, "note", lot->note);
    for (guint i = 0; i < QC_REFERENCE_COUNT; i++)
        qc_json_string(json, qc_reference_names[i], lot->references[i]);
    qc_json_string(json, "corrects", lot->corrects_id);
    qc_json_string(json, "resubmits", lot->resubmits);
    qc_json_string(json, "source", lot->source);
    if (lot->in_plant) {
        qc_json_string(json, "duplicate_of", lot->duplicate_of);
        qc_json_string(json, "also_opened_at", lot->also_opened_at);
        write_serials(json, "failed_elsewhere", lot->failed_elsewhere);
    }
    write_room(lot, json);
    write_stamp(json, "opened", &lot->opened);
    write_stamp(json, "closed", &lot->closed);
    write_decision(lot, json);
    write_events(lot, json);
}
